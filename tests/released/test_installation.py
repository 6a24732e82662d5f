"""The release's database and backup open whole."""

import io
import json
import os
import sqlite3
import zipfile
from contextlib import closing

import pytest

from tests.cli.conftest import department  # noqa: F401
from tests.cli.test_backup import only_with_sqlite, succeeded
from tests.released import unpacked

VERIFIED = "утверждённых редакций: 4, файлов: 4"
# Columns that a data migration rewrites on purpose, as "app.model.column". Its own test says to what.
MIGRATED_COLUMNS = {"network.modelstate.stamp", "network.modelstate.changed_at"}  # a workbook is read again


def cells_of(backup):
    """Every value of a backup, by table and column, and then by the row's key."""
    archive, found = zipfile.ZipFile(io.BytesIO(backup)), {}
    for label, table in json.loads(archive.read("manifest.json"))["tables"].items():
        rows = [json.loads(line) for line in archive.open(f"{label}.jsonl")]
        key = next((table["columns"].index(name) for name in ("id", "key") if name in table["columns"]), 0)
        for position, column in enumerate(table["columns"]):
            found[f"{label}.{column}"] = {row[key]: row[position] for row in rows}
    return found


@pytest.fixture(scope="module")
def released():
    return cells_of(unpacked("backup.zip"))


def lost_values(released, folder, **installation):
    succeeded("backup", folder / "again.zip", **installation)
    present = cells_of((folder / "again.zip").read_bytes())
    return [
        f"{column} of row {key}"
        for column, values in released.items()
        if column not in MIGRATED_COLUMNS
        for key, value in values.items()
        if present.get(column, {}).get(key, ...) != value
    ]


def schema_of(folder):
    """Tables, indexes, triggers and applied migrations, whatever the order of a table's columns."""
    with closing(sqlite3.connect(folder / "ustavka.sqlite3")) as database:
        found = set(database.execute("SELECT app, name FROM django_migrations"))
        for kind, name, sql in database.execute(
            "SELECT type, name, sql FROM sqlite_master WHERE sql NOT NULL"
        ):
            parts = sql[sql.index("(") + 1 : -1].split(", ") if kind == "table" else [sql]
            found |= {(name, part) for part in parts}
    return found


@pytest.fixture(scope="module")
def opened(tmp_path_factory, released):
    if "DATABASE_URL" in os.environ:
        pytest.skip("the run on SQLite covers it")
    folder = tmp_path_factory.mktemp("released")
    (folder / "ustavka.sqlite3").write_bytes(unpacked("ustavka.sqlite3"))
    installation = {"USTAVKA_DATA_DIR": str(folder)}
    succeeded("migrate", **installation)
    found = {"verify": succeeded("verify", **installation), "schema": schema_of(folder)}
    found["lost"] = lost_values(released, folder, **installation)
    script = "from tests.released.probe import probe; probe()"
    return found | json.loads(succeeded("shell", "-c", script, **installation).splitlines()[-1])


def test_the_database_opens_whole(opened, released, tmp_path):
    """One test, since each worker of a parallel run would open the database again."""
    assert VERIFIED in opened["verify"]
    assert opened["lost"] == []
    succeeded("migrate", USTAVKA_DATA_DIR=str(tmp_path))  # a new database does not replay the migrations
    assert opened["schema"] == schema_of(tmp_path)
    assert opened["access"] == [True, 200]
    assert opened["states"] == [
        ["approved", False],
        ["draft", False],
        ["draft", True],
        ["installed", False],
        ["review", False],
        ["superseded", False],
    ]
    assert set(opened["served"]) == {
        *released["cards.snapshot.sha256"].values(),
        *released["cards.document.sha256"].values(),
    }
    assert opened["upgrade"] == {"unplaced": [], "outcomes": [], "has_bays": True}
    wrong = {part: opened[part] for part in ("pages", "answers", "drafts") if opened[part]}
    assert not wrong, json.dumps(wrong, ensure_ascii=False, indent=1)


def restores_whole(released, folder, **installation):
    (folder / "backup.zip").write_bytes(unpacked("backup.zip"))
    assert VERIFIED in succeeded("restore", folder / "backup.zip", **installation)
    assert lost_values(released, folder, **installation) == []


@only_with_sqlite
def test_the_backup_restores_into_sqlite_that_already_has_the_latest_schema(released, tmp_path):
    succeeded("migrate", USTAVKA_DATA_DIR=str(tmp_path))
    restores_whole(released, tmp_path, USTAVKA_DATA_DIR=str(tmp_path))


@pytest.mark.services
def test_the_backup_restores_into_postgresql(released, department, tmp_path):  # noqa: F811
    succeeded("migrate", **department)
    restores_whole(released, tmp_path, **department)
