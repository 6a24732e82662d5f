"""A damaged file is read or refused with a message; it never ends in another error."""

import io
import json
import zipfile

import pytest
from django.db import transaction
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.core.spreadsheet import Sheet, workbook
from apps.exchange import table_import
from apps.exchange.errors import BadFile
from apps.exchange.menu_files import read_menu
from apps.exchange.project_import import import_file
from apps.exchange.terminal_files import read_terminal_file
from tests import support
from tests.archive.files import MENU_CSV, configuration, setting

PATCHES = st.binary(max_size=5) | st.sampled_from(
    [b"1e99", b"-", b"9" * 50, b'"', b";", b"\n", b"null", b"[]"]
)
BUSES = [
    ["Подстанция", "Наименование", "Напряжение, кВ"],
    ["ПС Южная", "СШ 1", 110],
    ["ПС Южная", "СШ 2", 10],
]


def as_table(content):
    table_import.upload(None, "шины", content, "buses", True)


def as_menu(content):
    read_menu(content, None, key="own", title="Учебный", source="РЭ")


def as_project(content):
    import_file(None, content)


def sheet_xml():
    return zipfile.ZipFile(io.BytesIO(workbook([Sheet("Шины", BUSES[0], BUSES[1:])]))).read(
        "xl/worksheets/sheet1.xml"
    )


def as_sheet_in_a_sound_zip(content):
    whole, packed = zipfile.ZipFile(io.BytesIO(workbook([Sheet("Шины", BUSES[0], BUSES[1:])]))), io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name in whole.namelist():
            archive.writestr(name, content if name.endswith("sheet1.xml") else whole.read(name))
    as_table(packed.getvalue())


READERS = {
    "csv": (as_table, lambda: "\n".join(";".join(map(str, row)) for row in BUSES).encode()),
    "xlsx": (as_table, lambda: workbook([Sheet("Шины", BUSES[0], BUSES[1:])])),
    "sheet": (as_sheet_in_a_sound_zip, sheet_xml),
    "menu": (as_menu, MENU_CSV.encode),
    "menu-xml": (as_menu, configuration(setting(1, 2.5, Ratio=80), setting(2, 0, options=["a", "b"])).encode),
    "terminal": (read_terminal_file, "ID;Значение\n101232;4,21\n101351;по U".encode),
    "project": (
        as_project,
        lambda: json.dumps(support.example("recloser-10kv"), ensure_ascii=False).encode(),
    ),
}


@pytest.mark.parametrize("kind", READERS)
def test_a_damaged_file_is_read_or_refused(db, kind):
    read, make = READERS[kind]
    whole, refusals = make(), []

    @settings(max_examples=60, derandomize=True, deadline=None, database=None)
    @given(st.integers(0, len(whole)), st.integers(0, 12), PATCHES)
    def damage(start, length, patch):
        with transaction.atomic():
            try:
                read(whole[:start] + patch + whole[start + length :])
            except BadFile as error:
                refusals.append(error.problems)
            transaction.set_rollback(True)

    damage()
    read(whole)
    assert refusals and all(refusals)
