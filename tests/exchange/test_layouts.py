"""Tables laid out for people to read: tiers of headers, totals, signatures, and hidden parts."""

from decimal import Decimal

import pytest

from apps.exchange.cells import units_named
from apps.exchange.errors import BadFile
from apps.exchange.menu_files import read_menu
from apps.exchange.tables import Column, read_table
from apps.exchange.terminal_files import read_terminal_file
from apps.grid.models import CurrentTransformer, Substation, Terminal, Transformer
from tests.exchange.files import as_text, as_xls, as_xlsx
from tests.exchange.test_equipment_tables import load, problems
from tests.exchange.test_fault_tables import TITLE, faults

COLUMNS = [
    Column("name", "Наименование", required=True),
    Column("near_a", "Ток в начале", ("I1",), "А"),
    Column("far_a", "Ток в конце", ("I2",), "А"),
    Column("voltage_kv", "Напряжение", unit="кВ"),
]
HEADER, ROW = ["Наименование", "I1", "I2", "Напряжение"], ["Л-1", 2.95, 1.5, 110]
KINDS = ("xlsx", "xls", "csv")


def saved(kind, rows, merged=()):
    """`merged` holds top, bottom, left and right. A CSV loses them."""
    if kind == "csv":
        return as_text(rows).encode()

    def merge(page):
        for top, bottom, left, right in merged:
            if kind == "xls":
                page.merged_ranges.append((top, bottom, left, right))
            else:
                page.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)

    return (as_xls if kind == "xls" else as_xlsx)({"Лист1": rows}, merge)


def read(source):
    table = read_table(source, COLUMNS)
    rows = [(row.text("name"), *(row.number(column.key) for column in COLUMNS[1:])) for row in table]
    table.raise_problems()
    return rows, table.remarks


TIERS = {
    "a group over two columns": ([["", "Токи КЗ, кА", "", ""], HEADER], [(0, 0, 1, 2)]),
    "single titles in the upper tier": (
        [["Наименование", "Токи (кА)", "", "Напряжение"], ["", "I1", "I2", ""]],
        [(0, 0, 1, 2), (0, 1, 0, 0), (0, 1, 3, 3)],
    ),
    "a title split between the tiers": (
        [["Наименование", "Ток, кА", "", "Напряжение"], ["", "в начале", "в конце", ""]],
        [(0, 0, 1, 2)],
    ),
    "three tiers": (
        [
            ["Наименование", "Токи, кА", "", "Напряжение"],
            ["", "Ток", "", ""],
            ["", "в начале", "в конце", ""],
        ],
        [(0, 0, 1, 2), (1, 1, 1, 2), (0, 2, 0, 0)],
    ),
    "the table's title": ([["Токи ВЛ-110 кВ в килоамперах"], [], HEADER], []),
    "units above": ([["", "кА", "кА", "кВ"], HEADER], []),
    "the column's own unit first": (
        [["", "Токи, А", "", ""], ["Наименование", "I1, кА", "I2, кА", "Напряжение"]],
        [(0, 0, 1, 2)],
    ),
}


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("case", TIERS)
def test_a_unit_in_an_upper_tier_applies(case, kind):
    rows, merged = TIERS[case]
    assert read(saved(kind, [*rows, ROW], merged))[0] == [("Л-1", 2950, 1500, 110)]


def test_a_merged_heading_ends_where_it_ends_and_the_user_is_told():
    rows = [["", "Токи, кА"], ["Наименование", "Вид", "I1", "Напряжение", "I2"], ["а", "", 2, 6, 3]]
    values, remarks = read(saved("xlsx", rows, [(0, 0, 1, 2)]))
    assert values == [("а", 2000, 3, 6)]
    assert "столбец C «Ток в начале»: единица «кА» взята из надписи «Токи, кА»." in remarks[-2]
    assert "столбец E «Ток в конце»: единица не указана, принята «А»." in remarks[-1]


def test_a_heading_over_the_end_of_a_group_leaves_its_start_in_doubt():
    with pytest.raises(BadFile, match="столбец B «Ток в начале»: неясно, относится ли к нему"):
        read(as_text([["", "", "Токи, кА", ""], HEADER, ROW]))


def test_a_unit_in_the_sheets_name_applies():
    assert read(as_xlsx({"Токи, кА": [HEADER, ROW]}))[0] == [("Л-1", 2950, 1500, 110)]


def test_tiers_repeated_on_a_new_page_are_no_data():
    rows, _ = TIERS["single titles in the upper tier"]
    assert len(read(as_text([*rows, ROW, *rows, ROW]))[0]) == 2


@pytest.mark.parametrize("heading", ["Токи, о.е.", "Токи, тыс. А", "Токи, А и кА", "Сопротивление, мОм"])
def test_a_unit_above_that_does_not_fit_is_refused(heading):
    with pytest.raises(BadFile, match="столбец B «Ток в начале»: единица из надписи"):
        read(as_text([["", heading, "", ""], HEADER, ROW]))


@pytest.mark.parametrize(
    "heading", ["ВЛ 110 кВ", "РУ-0,4 кВ", "Конец В", "Вт. величины", "Токи, мин", "Реестр, с изменениями"]
)
def test_words_that_only_look_like_units(heading):
    assert units_named(heading, "А") == []


def test_minutes_above_a_time_are_not_taken_for_seconds():
    with pytest.raises(BadFile, match="единица из надписи"):
        read_table(";Выдержка, мин\nНаименование;t\nа;5", [COLUMNS[0], Column("t", "Время", unit="с")])


@pytest.mark.parametrize("kind", KINDS[:2])
def test_a_unit_in_the_cells_format_applies(kind):
    def label(page):
        page["B2"].number_format = '0.00" кА"'

    if kind == "xls":
        content = as_xls({"Л": [HEADER, ["Л-1", (2.95, "0.00\\ \\к\\А"), (1.5, '0.0" шт."'), 110]]})
    else:
        content = as_xlsx({"Л": [HEADER, ROW]}, label)
    assert read(content)[0] == [("Л-1", 2950, Decimal("1.5"), 110)]


@pytest.mark.parametrize("kind", KINDS)
def test_fault_currents_under_a_heading_in_kiloamperes(draft, kind):
    rows = [["", "", "Токи КЗ, кА", ""], ["Расчёт", "Токи для терминала", "Iмин.к", "3I0КЗ.мин"]]
    load(saved(kind, [*rows, [TITLE, "все", 0.95, 1.3325]], [(0, 0, 2, 3)]))
    typed = faults(draft)["all"]
    assert (typed["far_current_min_a"], typed["i0_min_a"]) == (950, 1332.5)


def test_a_rating_under_a_heading_in_kilovolt_amperes(db):
    header = ["Подстанция", "Наименование", "Мощность", "Uвн", "Uнн"]
    rows = [["", "", "Данные, кВА"], header, ["ПС Южная", "Т-1", 630, 10, 0.4]]
    load(saved("xlsx", rows), add_substations=True)
    assert list(Transformer.objects.values_list("power_mva", "u_hv_kv")) == [(0.63, 10)]


def test_a_comparison_and_a_menu_take_the_unit_from_above(db):
    [held] = read_terminal_file("ID;Значение, кА;\n;первичное;вторичное\n101231;2,4;0,003".encode()).settings
    assert {side: (value.number, value.unit) for side, value in held.values.items()} == {
        "primary": (Decimal("2.4"), "кА"),
        "secondary": (Decimal("0.003"), "кА"),
    }
    table = ";;Диапазон, мс;\nНаименование;Единица;Минимум;Максимум\nВремя;с;50;2000\nИтого уставок: 1;;;"
    menu = read_menu(table.encode(), None, key="own", title="Учебный", source="РЭ").menu
    assert [row.range for row in menu.rows.values()] == [(Decimal("0.05"), 2)]


ASIDES = [
    "Итого по Южному РЭС",
    "Всего подстанций: 1",
    "ИТОГО:",
    "Итoгo пo филиaлy",  # with Latin letters
    "Южный РЭС Итог",
    "в т. ч. 110 кВ",
    "Начальник СРЗА Иванов И.И.",
    "Исп. И.И. Иванов",
    "Примечание: без абонентских",
]
NAMES = ["ПС Итоговая", "Итогово", "ПС им. Кирова С.М.", "Инженерная", "Нач. участок", "Всеволожская"]


@pytest.mark.parametrize("kind", KINDS)
def test_totals_and_signatures_are_skipped_with_a_remark(db, kind):
    rows = [
        ["Наименование", "Район"],
        *([name, "Южный РЭС"] for name in NAMES),
        *([each, ""] for each in ASIDES),
    ]
    plan = load(saved(kind, rows), target="substations")
    assert sorted(Substation.objects.values_list("name", flat=True)) == sorted(NAMES)
    assert [remark.split("(«")[1][:-3] for remark in plan["remarks"]] == ASIDES


def test_a_total_under_a_merged_substation_and_a_caption_are_no_objects(db):
    rows = [["Подстанция", "Наименование", "Ктт"], ["Южный РЭС"], ["ПС А", "ТТ-1", "600/5"], ["", "Итого", 1]]
    plan = load(saved("xlsx", rows, [(1, 1, 0, 2), (2, 3, 0, 0)]), add_substations=True)
    assert (plan["totals"]["created"], str(CurrentTransformer.objects.get().substation)) == (2, "ПС А")
    assert ["подзаголовок" in plan["remarks"][0], "итогов" in plan["remarks"][1]] == [True, True]


def test_a_unit_in_a_note_and_a_value_merged_across_are_refused():
    with pytest.raises(BadFile, match="Строка 3: Единицу измерения"):
        read(as_text([HEADER, ROW, ["Примечание: токи в кА"]]))
    with pytest.raises(BadFile, match="столбец C «Ток в конце»: Ячейка объединена со столбцом B"):
        read(saved("xlsx", [HEADER, ROW], [(1, 1, 1, 2)]))


@pytest.mark.parametrize("kind", KINDS[:2])
def test_hidden_rows_columns_and_sheets_are_read_with_a_remark(kind):
    def hide(page):
        if kind == "xls":
            page.row(2).hidden = page.row(3).hidden = page.col(2).hidden = True
            page.visibility = page.name == "Л"
        else:
            page.row_dimensions[3].hidden = page.row_dimensions[4].hidden = True
            page.column_dimensions["C"].hidden = True
            page.sheet_state = "hidden" if page.title == "Л" else "visible"

    save = as_xls if kind == "xls" else as_xlsx
    rows, remarks = read(save({"Титул": [["Отчёт"]], "Л": [HEADER, *[ROW] * 4]}, hide))
    assert len(rows) == 4
    assert remarks[:3] == [
        "Лист «Л»: лист скрыт, но прочитан.",
        "Лист «Л»: прочитаны и скрытые строки: 3–4.",
        "Лист «Л»: прочитаны и скрытые столбцы: C.",
    ]


def test_the_preview_names_a_hidden_row(db):
    def hide(page):
        page.row_dimensions[3].hidden = True

    rows = [["Подстанция", "Наименование", "Ктт"], ["ПС А", "ТТ-1", "600/5"], ["ПС А", "ТТ-2", "300/5"]]
    plan = load(as_xlsx({"Л": rows}, hide), add_substations=True)
    assert plan["remarks"] == ["Лист «Л»: прочитаны и скрытые строки: 3."]


def test_a_space_between_digits_makes_another_name(draft):
    table = "Подстанция;Наименование;Тип терминала;ТН\nПС Парусное;Защита ввода;ШЭ2607 091 (БЭ2704);"
    [problem] = problems(table + "ТН 1 10 кВ", target="terminals")
    assert "Нет ни в реестре, ни в файле" in problem
    load("Подстанция;Наименование;Ктн\nПС Парусное;ТН 1 10 кВ;10000/100", target="voltage-transformers")
    load(table + "тн1 10кВ", target="terminals")
    station = Terminal.objects.get(name="Защита ввода").substation
    assert {each.vt.name: each.vt.primary_kv for each in Terminal.objects.filter(substation=station)} == {
        "ТН 110 кВ": 110,
        "ТН 1 10 кВ": 10,
    }


@pytest.mark.parametrize("typed", ["1,25 с", "1 25 с", "125 с"])
def test_an_option_keeps_its_digits_apart(typed):
    [row] = read_table(f"Наименование;I1\n{typed};1", COLUMNS)
    assert row.choice("name", {1: "12,5 с"}) is None and row.faulty
