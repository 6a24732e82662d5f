"""The process that parses workbooks: what it sees however the XML is spelt, and what it withstands."""

import io
import multiprocessing
import re
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest
import xlwt

from apps.exchange import workbooks
from apps.exchange.arm_srza import read_network
from apps.exchange.errors import BadFile
from apps.exchange.menu_files import read_menu
from apps.exchange.terminal_files import read_terminal_file
from apps.faults.errors import NetworkError
from tests.exchange.files import as_xls, as_xlsx
from tests.exchange.test_equipment_tables import load
from tests.exchange.test_tables import EXPECTED, FORMS, HEADER, one, read, repacked

only_on_linux = pytest.mark.skipif(sys.platform != "linux", reason="other systems set no limit on memory")
NO_RESULT = "Формула сохранена без результата"


def prefixed(xml):
    return re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x=")


def with_cell(written, spell=bytes):
    """In place of B2."""
    return repacked(one(1), lambda xml: spell(re.sub(rb'<c r="B2".*?</c>', written, xml)))


def without_addresses(xml):
    return re.sub(rb' r="\w+"', b"", xml)


@pytest.mark.parametrize("spell", [bytes, prefixed, without_addresses])
@pytest.mark.parametrize(
    ("written", "message"),
    [
        (b'<c r="B2"><f>1+2</f></c>', NO_RESULT),
        (b'<c r="B2">\n <f>1+2</f>\n <v></v>\n</c>', NO_RESULT),
        (b'<c r="B2" t="str"><f t="shared" si="0"/></c>', NO_RESULT),
        (b'<c r="B2"><f>1+2</f><v>0</v></c>', NO_RESULT),  # the book asks to be calculated on opening
        (b"<c r=\"B2\" t = 'e'><f>1/0</f><v>#DIV/0!</v></c>", "ошибка Excel «#DIV/0!»"),
    ],
    ids=["no value", "indented", "shared", "placeholder", "error"],
)
def test_a_broken_cell_is_refused_in_any_spelling(written, message, spell):
    with pytest.raises(BadFile, match=f"строка 2, столбец B.*{message}"):
        read(with_cell(written, spell))


@pytest.mark.parametrize("spell", [prefixed, without_addresses])
def test_results_and_percentages_are_read_in_any_spelling(spell):
    assert read(with_cell(b'<c r="B2"><f>1+2</f><v>3</v></c>', spell)) == [("Л-1", 3, 5)]
    assert read(repacked(FORMS["xlsx with a percent format"], spell)) == EXPECTED


def test_a_last_row_of_nothing_but_formulas_is_not_lost():
    with pytest.raises(BadFile, match=f"строка 3.*{NO_RESULT}"):
        read(as_xlsx({"Л": [HEADER, ["Л-1", 1, 5], ["=A2", "=B2", "=C2"]]}))


def test_a_formula_that_no_program_calculated_is_refused_in_xls():
    with pytest.raises(BadFile, match=NO_RESULT):
        read(one(xlwt.Formula("1+2"), as_xls))


def network(r0="", adjust=None):
    rows = [
        ["Ветви"],
        ["Тип", "Пар"],
        [4, 0, 0, 1, 1, 0, 10, 115, 0, r0, 20],
        [0, 0, 1, 2, 2, 1, 8, 0, 0, 3, 24],
    ]
    return as_xlsx({"Таблица ветвей": rows}, adjust)


def test_a_network_workbook_refuses_such_a_formula_and_names_what_is_hidden():
    with pytest.raises(NetworkError, match=f"строка 3.*«R0».*{NO_RESULT}"):
        read_network(repacked(network("=F3*2"), prefixed))

    def hide(page):
        page.row_dimensions[4].hidden = True

    imported = read_network(network(adjust=hide))
    assert len(imported.network.branches) == 2
    assert "Лист «Таблица ветвей»: прочитаны и скрытые строки: 4." in map(str, imported.remarks)


def far_row(number):
    row = b'<row r="%d">%s</row></sheetData>' % (number, b"<c><v>1</v></c>" * 200)
    return repacked(one(1), lambda xml: xml.replace(b"</sheetData>", row))


@pytest.mark.parametrize(
    "reader",
    [
        load,
        read_terminal_file,
        read_network,
        lambda content: read_menu(content, None, key="a", title="б", source="в"),
    ],
    ids=["table", "comparison", "network", "menu"],
)
def test_far_cells_with_no_addresses_are_refused_by_every_reader(db, reader):
    with pytest.raises((BadFile, NetworkError), match="слишком велик: строк 1048576"):
        reader(far_row(1_048_576))


def with_one_text_everywhere(rows):
    """A few kilobytes that stand for 32,000 characters in each cell."""
    cells = b"<row>%s</row>" % (b'<c t="s"><v>0</v></c>' * 10) * rows
    content = io.BytesIO(repacked(one(1), lambda xml: xml.replace(b"</sheetData>", cells + b"</sheetData>")))
    with zipfile.ZipFile(content) as old, zipfile.ZipFile(packed := io.BytesIO(), "w") as new:
        for name in set(old.namelist()) - {"xl/sharedStrings.xml"}:
            new.writestr(name, old.read(name))
        new.writestr("xl/sharedStrings.xml", f"<sst><si><t>{'a' * 32_000}</t></si></sst>")
    return packed.getvalue()


@only_on_linux
def test_a_parser_that_runs_out_of_memory_ends_alone(monkeypatch):
    with pytest.raises(BadFile, match="больше 50 млн знаков"):
        read(with_one_text_everywhere(160))
    monkeypatch.setattr(workbooks, "PARSER_MEMORY_BYTES", 100 * 2**20)
    assert read(FORMS["xlsx"]) == EXPECTED
    with pytest.raises(BadFile, match="в отведённых памяти и времени"):
        read(with_one_text_everywhere(1000))


def test_a_parser_that_hangs_is_ended(monkeypatch):
    monkeypatch.setattr(workbooks, "_START_PARSER", "import time; time.sleep(600)")
    monkeypatch.setattr(workbooks, "PARSER_SECONDS", 0.1)
    with pytest.raises(BadFile, match="в отведённых памяти и времени"):
        read(FORMS["xlsx"])


def test_overlapping_merges_and_endless_sheets_and_cells_are_refused():
    merges = b"".join(b'<mergeCell ref="A%d:C100000"/>' % row for row in range(2, 100))
    tail = (
        b'<row r="100000"><c r="A100000"><v>1</v></c></row></sheetData><mergeCells>%s</mergeCells>' % merges
    )
    for content, message in (
        (repacked(one(1), lambda xml: xml.replace(b"</sheetData>", tail)), "повреждён"),
        (as_xls({f"Л{number}": [] for number in range(201)}), "больше 200 листов"),
        (f"Наименование;Iраб\nа;{'1' * 40_000}", "Строка 2: ячейка длиннее"),
    ):
        with pytest.raises(BadFile, match=message):
            read(content)


def test_open_document_is_named():
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", "<a/>")
    with pytest.raises(BadFile, match=r"\.ods.*Сохраните книгу как \.xlsx"):
        read(packed.getvalue())


@only_on_linux
def test_threads_and_daemonic_workers_can_start_the_parser():
    books = [FORMS["xlsx"], FORMS["xls"]] * 2
    with multiprocessing.get_context("fork").Pool(1) as daemonic:
        assert daemonic.map(read, books[:2]) == [EXPECTED] * 2
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(read, books)) == [EXPECTED] * 4
