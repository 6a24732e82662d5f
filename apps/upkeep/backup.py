"""The whole installation as one zip file that any supported database can load.

The manifest names the migrations that the data were written under. A later release loads the rows into
that schema and then migrates, so an old backup needs no converter of its own.
"""

import base64
import json
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date
from hashlib import sha256
from typing import IO, Any

from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DatabaseError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from apps.core.errors import Refused
from apps.upkeep import guards, schema

FORMAT, VERSION = "ustavka-backup", 1
MANIFEST = "manifest.json"
REBUILT_APPS = {"auth", "contenttypes", "sessions", "axes"}  # made anew by `migrate`, or short-lived
BATCH_ROWS, BATCH_BYTES = 1000, 8 * 2**20
LARGE_COLUMNS = {"content", "stored_result", "stored_outcome"}
DAMAGED = "Резервная копия повреждена или это не копия «Уставки»"


def _models_at(executor: MigrationExecutor, migrations: list[Any]) -> dict[str, Any]:
    """By label, as the models were after these migrations."""
    state = executor.loader.project_state([tuple(each) for each in migrations]) if migrations else None
    return {
        model._meta.label_lower: model
        for model in (state.apps.get_models(include_auto_created=True) if state else [])
        if model._meta.app_label not in REBUILT_APPS and not model._meta.proxy
    }


def _applied(executor: MigrationExecutor) -> list[Any]:
    """The last migration of each app."""
    applied = executor.loader.applied_migrations
    return sorted(dict(sorted(key for key in applied if key in executor.loader.graph.nodes)).items())


def _plain(value: Any) -> str:
    if isinstance(value, bytes | memoryview):
        return base64.b64encode(value).decode()
    return value.isoformat() if isinstance(value, date) else str(value)


@contextmanager
def _one_moment() -> Iterator[None]:
    """Reads see the database as it was at the start, and nobody who writes has to wait."""
    with connection.cursor() as cursor:
        cursor.execute("BEGIN" if connection.vendor == "sqlite" else "BEGIN ISOLATION LEVEL REPEATABLE READ")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _rows(model: Any, columns: list[str]) -> Iterator[tuple[Any, ...]]:
    """In pages by key, small ones where rows hold files or results."""
    rows = model._base_manager.order_by("pk").values_list("pk", *columns)
    size = 10 if LARGE_COLUMNS.intersection(columns) else BATCH_ROWS
    page = list(rows[:size])
    while page:
        yield from (row[1:] for row in page)
        page = list(rows.filter(pk__gt=page[-1][0])[:size])


def write_backup(file: IO[bytes]) -> dict[str, Any]:
    """Returns the manifest."""
    with _one_moment(), zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        executor = MigrationExecutor(connection)
        migrations, tables = _applied(executor), {}
        if not migrations:
            raise Refused("База пуста: копировать нечего. Проверьте USTAVKA_DATA_DIR и DATABASE_URL.")
        for label, model in _models_at(executor, migrations).items():
            digest, count = sha256(), 0
            columns = [field.attname for field in model._meta.concrete_fields]
            with archive.open(f"{label}.jsonl", "w", force_zip64=True) as table:
                for row in _rows(model, columns):
                    line = (
                        json.dumps(row, default=_plain, ensure_ascii=False, sort_keys=True).encode() + b"\n"
                    )
                    table.write(line)
                    digest.update(line)
                    count += 1
            tables[label] = {"columns": columns, "rows": count, "sha256": digest.hexdigest()}
        manifest = {
            "format": FORMAT,
            "version": VERSION,
            "made_at": timezone.now().isoformat(),
            "migrations": migrations,
            "tables": tables,
        }
        archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
    return manifest


def _checked_manifest(archive: zipfile.ZipFile, executor: MigrationExecutor) -> dict[str, Any]:
    manifest: dict[str, Any] = json.loads(archive.read(MANIFEST))
    if manifest["format"] != FORMAT:
        raise ValueError
    known = executor.loader.graph.nodes
    if manifest["version"] != VERSION or any(tuple(each) not in known for each in manifest["migrations"]):
        raise Refused("Копия сделана более новой версией программы. Обновите программу.")
    for label, table in manifest["tables"].items():
        digest = sha256()
        with archive.open(f"{label}.jsonl") as lines:
            while chunk := lines.read(BATCH_BYTES):
                digest.update(chunk)
        if digest.hexdigest() != table["sha256"]:
            raise Refused(f"{DAMAGED}: не сходится контрольная сумма таблицы {label}.")
    return manifest


def _load(model: Any, columns: list[str], lines: IO[bytes]) -> None:
    fields = [model._meta.get_field(column) for column in columns]
    for field in fields:
        field.auto_now = field.auto_now_add = False  # these models are the migration state's own copies
    batch, size = [], 0
    for line in lines:
        values = zip(fields, json.loads(line), strict=True)
        batch.append(model(**{field.attname: field.to_python(value) for field, value in values}))
        size += len(line)
        if len(batch) >= BATCH_ROWS or size > BATCH_BYTES:
            model._base_manager.bulk_create(batch)
            batch, size = [], 0
    model._base_manager.bulk_create(batch)


def _drop_tables(executor: MigrationExecutor) -> None:
    """An empty database may have a later schema than the backup, and not every migration can be undone."""
    state = executor.loader.project_state(_applied(executor))
    ours = {model._meta.db_table for model in state.apps.get_models(include_auto_created=True)}
    with connection.schema_editor() as editor:
        for table in ours.intersection(connection.introspection.table_names()):
            editor.execute(editor.sql_delete_table % {"table": editor.quote_name(table)})
        executor.recorder.flush()


def restore(file: IO[bytes]) -> dict[str, Any]:
    """Into an empty database, whole or not at all. Returns the manifest."""
    executor = MigrationExecutor(connection)
    if any(model._base_manager.exists() for model in _models_at(executor, _applied(executor)).values()):
        raise Refused("В базе уже есть данные. Восстановить копию можно только в пустую базу.")
    try:
        archive = zipfile.ZipFile(file)
        manifest = _checked_manifest(archive, executor)
        stored = _models_at(executor, manifest["migrations"])
        if stored.keys() != manifest["tables"].keys():
            raise ValueError
    except Refused:
        raise
    except Exception:  # zipfile, zlib and json each fail in several ways of their own
        raise Refused(f"{DAMAGED}.") from None
    guards.remove()
    try:
        if executor.loader.applied_migrations:
            _drop_tables(executor)
        schema.create_tables(MigrationExecutor(connection), [tuple(each) for each in manifest["migrations"]])
        with transaction.atomic(), connection.cursor() as cursor:
            for label, table in manifest["tables"].items():
                with archive.open(f"{label}.jsonl") as lines:
                    _load(stored[label], table["columns"], lines)
            for statement in connection.ops.sequence_reset_sql(no_style(), list(stored.values())):
                cursor.execute(statement)
    except DatabaseError as error:
        raise Refused(f"Копия не восстановлена, база осталась пустой: {error}") from None
    finally:
        call_command("migrate", verbosity=0, interactive=False)
    return manifest
