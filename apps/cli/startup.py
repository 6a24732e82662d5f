"""Brings Django up for a command."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypedDict

import django
from django.core.management import call_command
from django.db import OperationalError, connection

from apps.cli.main import BadInput

if TYPE_CHECKING:
    from apps.exchange.project_import import Imported


class Failure(TypedDict):
    title: str
    error: str


def open_database(migrate: bool = True) -> None:
    """The installation's own database, brought up to date."""
    try:
        django.setup()
        connection.ensure_connection()
        if migrate:
            call_command("migrate", verbosity=0, interactive=False)
    except OperationalError as error:
        raise BadInput(f"База данных недоступна: {error}") from None
    except OSError as error:
        raise BadInput(f"Каталог данных недоступен: {error.filename}. Проверьте USTAVKA_DATA_DIR.") from None


def open_scratch_database() -> None:
    """An empty one in memory: a file then takes the same path as in the web application."""
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.offline_settings"
    django.setup()
    from django.apps import apps

    # Straight from the models, which is several times faster than replaying the migrations.
    with connection.schema_editor() as editor:
        for model in apps.get_models():
            if model._meta.managed and not model._meta.proxy:
                editor.create_model(model)


def read_file(path: Path) -> bytes:
    from apps.exchange.json_text import BYTES_TO_READ

    try:
        with path.open("rb") as file:
            return file.read(BYTES_TO_READ)
    except OSError:
        raise BadInput(f"Не удаётся прочитать файл {path}: его нет, это папка или нет доступа.") from None


def load_project(path: Path, update: bool = False) -> "Imported":
    from apps.exchange.errors import BadFile
    from apps.exchange.project_import import import_file

    try:
        return import_file(None, read_file(path), update)
    except BadFile as error:
        raise BadInput(f"Файл {path} не загружен.\n{error}") from None


def project_revisions(path: Path) -> list[Any]:
    if revisions := load_project(path).revisions:
        return revisions
    raise BadInput(f"В файле {path} нет расчётов (раздел calculations).")


def by_outcome(loaded: list[Any]) -> tuple[list[Any], list[Failure]]:
    """Those that have been calculated, and why the others have not."""
    from apps.cards.models import Revision, RunState

    revisions = [Revision.objects.get(pk=each.pk) for each in loaded]
    done = [each for each in revisions if each.run_state == RunState.DONE]
    left = (each for each in revisions if each.run_state != RunState.DONE)
    return done, [Failure(title=each.calculation.title, error=each.run_error) for each in left]


def refuse_failures(failed: list[Failure]) -> None:
    if failed:
        raise BadInput("\n".join(f"{each['title']}: {each['error']}" for each in failed))


def require_calculated(loaded: list[Any]) -> list[Any]:
    done, failed = by_outcome(loaded)
    refuse_failures(failed)
    return done


def write_file(path: Path, content: bytes) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
    except OSError:
        raise BadInput(f"Не удаётся записать файл {path}: проверьте путь и права.") from None
