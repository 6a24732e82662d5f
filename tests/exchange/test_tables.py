import csv
import io
import zipfile
from datetime import date
from decimal import Decimal

import pytest

from apps.exchange import workbooks
from apps.exchange.errors import BadFile
from apps.exchange.tables import MAX_FILE_BYTES, Column, read_table
from tests.exchange.files import as_text, as_xls, as_xlsx

COLUMNS = [
    Column("name", "Наименование", required=True),
    Column("current_a", "Ток нагрузки", ("I_раб",), "А", required=True),
    Column("range_percent", "Диапазон", unit="%"),
]
HEADER = ["Наименование", "Ток нагрузки, А", "Диапазон, %"]
NORTH, SOUTH = 'ВЛ "Северная"; цепь 1', "Южная, ёлка"
NUMBERS = [HEADER, [NORTH, 1250.5, 16], [SOUTH, 0.42, ""]]
TYPED = [HEADER, [NORTH, "1250,5", "16"], [SOUTH, "0,42", ""]]
EXPECTED = [(NORTH, Decimal("1250.5"), 16), (SOUTH, Decimal("0.42"), None)]


def read(source):
    table = read_table(source, COLUMNS)
    rows = [(row.text("name"), row.number("current_a"), row.number("range_percent")) for row in table]
    table.raise_problems()
    return rows


def with_header(*titles):
    return as_text([titles, *TYPED[1:]])


def with_currents(first, second, header=HEADER):
    return as_text([header, [NORTH, first, "16"], [SOUTH, second, "—"]])


def shown_as_percent(page):
    page["C2"], page["C2"].number_format = 0.16, "0%"


def repacked(content, change):
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content)) as old,
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name.endswith("sheet1.xml") else old.read(name))
    return packed.getvalue()


ENCODINGS = ("utf-8", "utf-8-sig", "cp1251", "cp866", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
FORMS = {
    **{encoding: as_text(TYPED).encode(encoding) for encoding in ENCODINGS},
    "xlsx": as_xlsx({"Лист1": NUMBERS}),
    "xlsx with numbers as text": as_xlsx({"Лист1": TYPED}),
    "xlsx with a percent format": as_xlsx({"Лист1": NUMBERS}, shown_as_percent),
    "xlsx after a cover sheet": as_xlsx(
        {"Титул": [["Отчёт"]], "Данные": [[], *([None, *r] for r in NUMBERS)]}
    ),
    "xls": as_xls({"Лист1": NUMBERS}),
    "xls with a percent format": as_xls({"Лист1": [HEADER, [NORTH, 1250.5, (0.16, "0%")], NUMBERS[2]]}),
    "commas and points": as_text(NUMBERS, ",").encode(),
    "commas and quoted decimal commas": as_text(TYPED, ",").encode(),
    "pasted": as_text(TYPED, "\t", "\n"),
    "declared delimiter": "sep=;\r\n" + as_text(TYPED),
    "old Mac line ends": as_text(TYPED, newline="\r"),
    "all quoted": as_text(TYPED, quoting=csv.QUOTE_ALL),
    "title and empty rows": as_text(
        [["Нагрузки, зима"], [], HEADER, ["", "", ""], TYPED[1], [], TYPED[2], []]
    ),
    "dashes and a total": as_text([HEADER, ["", "-", "-"], *TYPED[1:], ["Итого:", "1250,92", "16"]]),
    "header repeated": as_text([*TYPED[:2], HEADER, TYPED[2]]),
    "columns numbered": as_text([HEADER, [1, 2, 3], *TYPED[1:]]),
    "other column order": as_text([row[::-1] for row in TYPED]),
    "capitals": as_text([[title.upper() for title in HEADER], *TYPED[1:]]).encode("cp1251"),
    "Latin look-alikes": with_header("Haимeнoвaниe", "Toк нaгpyзки, A", "Диaпaзoн"),
    "symbols and keys": with_header("name", "Iраб (А)", " Диапазон\n% *"),
    "spaces in numbers": with_currents("1\u00a0250,5", " 0,42 "),
    "English thousands": with_currents("1,250.5", "0.42"),
    "units in cells": with_currents("1,2505 кА", "0,42А"),
    "kiloamperes in the header": with_currents(
        "1,2505", "0,00042", [HEADER[0], "Ток нагрузки, кА", HEADER[2]]
    ),
    "row of units": as_text(
        [["Наименование", "Iраб", "Диапазон"], ["", "кА", "%"], [NORTH, "1,2505", 16], [SOUTH, "4,2e-4", ""]]
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_values(form):
    assert read(FORMS[form]) == EXPECTED


def one(cell, save=as_xlsx):
    return save({"Токи": [HEADER, ["Л-1", cell, 5]]})


REFUSED = {
    "date in xlsx": (
        one(date(2026, 5, 10)),
        "Лист «Токи», строка 2, столбец B «Ток нагрузки»: В ячейке дата",
    ),
    "date in xls": (one(date(2026, 5, 10), as_xls), "В ячейке дата"),
    "date in CSV": (with_currents("10.май", "1"), "Строка 2, столбец B «Ток нагрузки»: В ячейке дата"),
    "error value": (one("#DIV/0!"), "ошибка Excel «#DIV/0!»"),
    "formula without a result": (one("=1+2"), "Формула сохранена без результата"),
    "thousands or a fraction": (with_currents("1,250", "0.42"), "«1,250» неоднозначно"),
    "the same with no evidence": (one("1.250"), "Запишите 1250 или 1.2500"),
    "two numbers": (with_currents("12 50", "1"), "не число"),
    "foreign unit in a cell": (with_currents("5 кВ", "1"), "«кВ» не подходит"),
    "foreign unit in a header": (
        with_header(HEADER[0], "Ток нагрузки, о.е.", HEADER[2]),
        "«о.е.» не подходит",
    ),
    "error value in xls": (one("#REF!", as_xls), "ошибка Excel «#REF!»"),
    "unquoted decimal comma": ("Наименование,Iраб,Диапазон\nЛ-1,12,5,16\n", "больше ячеек"),
    "cut short": ("Наименование;Iраб;Диапазон\nЛ-1;12", "меньше ячеек"),
    "open quote": ('Наименование;Iраб\n"Л-1;12\nЛ-2;13\n', "Строка 2: не закрыта кавычка"),
    "control character": ("Наименование;Iраб\n\x1bЛ-1;5", "управляющий знак"),
    "rounded number": ("Наименование;Iраб\n1,23E+11;5", "округлил длинный номер"),
    "misspelt header": (with_header(*HEADER[:2], "Диапозон, %"), "похож на «Диапазон, %»"),
    "column twice": (with_header(*HEADER[:2], "Iраб"), "повторяет столбец B"),
    "column missing": ("Наименование\nЛ-1", "нет столбца «Ток нагрузки, А»"),
    "no header": (as_text(TYPED[1:]), "Не найдена строка заголовков"),
    "two fitting sheets": (as_xlsx({"Зима": NUMBERS, "Лето": NUMBERS}), "на нескольких листах"),
    "KOI8": (as_text(TYPED).encode("koi8-r"), "Кодировка"),
    "two encodings": (as_text(TYPED).encode() + "Ещё;1;1".encode("cp1251"), "Кодировка"),
    "HTML named xls": (b"<html><table></table></html>", "HTML"),
    "empty": (b"", "пуста"),
    "damaged": (FORMS["xlsx"][:900], "повреждён"),
    "entities": (repacked(one(1), lambda xml: b'<!DOCTYPE w [<!ENTITY a "1">]>' + xml), "DOCTYPE"),
    "far cell": (repacked(one(1), lambda xml: xml.replace(b'"C2"', b'"C300000"')), "до 200000 строк"),
    "too many rows": ("а;б\n" * 200_001, "больше 200000 строк"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_doubt_is_refused_with_its_cause(case):
    source, message = REFUSED[case]
    with pytest.raises(BadFile) as refusal:
        read(source)
    assert message in str(refusal.value)


def test_sizes_are_limited(monkeypatch):
    with pytest.raises(BadFile, match="больше 30 МБ"):
        read(b"1" * (MAX_FILE_BYTES + 1))
    monkeypatch.setattr(workbooks, "MAX_UNPACKED_BYTES", 2**20)
    with pytest.raises(BadFile, match="в распакованном виде больше 1 МБ"):
        read(repacked(one(1), lambda xml: xml + b" " * 2**20))


def test_three_decimals_are_read_where_the_table_shows_its_decimal_mark():
    assert read("Наименование\tIраб\nа\t1,250\nб\t0,5")[0][1] == Decimal("1.25")
    assert read("Наименование;Iраб\nа;1,250")[0][1] == Decimal("1.25")


def test_a_merged_cell_holds_for_all_its_rows():
    rows = read(as_xlsx({"Л": NUMBERS}, lambda page: page.merge_cells("C2:C3")))
    assert [row[2] for row in rows] == [16, 16]


def test_a_formula_that_gave_an_empty_text_is_an_empty_cell():
    content = repacked(
        as_xlsx({"Л": [HEADER, ["Л-1", 1, '=""']]}), lambda xml: xml.replace(b'r="C2"', b'r="C2" t="str"')
    )
    assert read(content) == [("Л-1", 1, None)]


def test_every_bad_cell_and_every_skipped_column_is_reported():
    table = read_table("Наименование;Iраб;Примечание\nа;x;\n\nб;y;ремонт", COLUMNS)
    assert [row.number("current_a") for row in table] == [None, None]
    assert [problem.split(",")[0] for problem in table.problems] == ["Строка 2", "Строка 4"]
    assert table.remarks == ["Строка 1, столбец C «Примечание»: заголовок не распознан, столбец пропущен."]


def test_a_unit_may_hold_brackets():
    price = Column("price", "Цена", unit="руб./(кВт·ч)")
    [row] = read_table(f"Наименование;{price.heading}\nа;4,5", [COLUMNS[0], price])
    assert row.number("price") == Decimal("4.5")
