"""Files in the layout that a БЭ2704 really exports, and the units of settings. All values are made up."""

import io
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest

from apps.calc.menu import MENUS
from apps.cards import printing
from apps.exchange.as_left import compare, with_identifiers_of
from apps.exchange.errors import BadFile
from apps.exchange.menu_files import read_menu
from apps.exchange.terminal_files import read_terminal_file
from apps.grid.models.menus import in_force
from tests import support
from tests.archive.files import upload, xml_of

pytestmark = pytest.mark.django_db
OWN = {"key": "свой", "title": "Свой", "source": "файлу терминала"}


def sample(name):
    return (Path(__file__).parent / "data" / name).read_text(encoding="utf-8")


def report_of(card, text, group=None):
    return compare(card, read_terminal_file(text.encode(), group))


def ids(report, outcome):
    return [line.get("maker_id") or line["id"] for line in report[outcome]]


@pytest.fixture
def differential(draft):
    return draft.result.card("A")


@pytest.fixture
def backup():
    project = support.example("line-backup-110")
    del project["calculations"][1:]
    return support.load(project)


def test_shared_values_ratings_and_the_active_group(differential):
    text = sample("ekra-091.xml")
    report = report_of(differential, text)
    assert ids(report, "equal") == ["050201", "050202", "050251", "050341", "050343", "101323", "101353"]
    assert (report["different"], ids(report, "extra"), report["group"]) == ([], ["203103"], 2)

    text = text.replace('Value1="10.00"', 'Value1="9.00"')
    assert report_of(differential, text)["different"] == []
    named = report_of(differential, text, group=1)
    assert ids(named, "different") == ["101323"] and "активна группа 2" in named["remarks"][0]
    with pytest.raises(BadFile, match="«0» не распознана"):
        report_of(differential, text.replace('ActiveGroup="2"', 'ActiveGroup="0"'))


@pytest.mark.parametrize(("primary_a", "differing"), [("799.95", []), ("750.000", ["050201"])])
def test_a_rating_may_be_rounded_but_not_another(differential, primary_a, differing):
    text = sample("ekra-091.xml").replace("800.000", primary_a)
    assert ids(report_of(differential, text), "different") == differing


def test_another_terminals_file_is_named(differential):
    text = sample("ekra-091.xml").replace("<Device ", '<Device Type="21" ')
    card = replace(differential, facts=[("Заводской номер", "77")])
    kind, number = report_of(card, text)["remarks"]
    assert "типа 021" in kind and "в файле — 1, а в бланке — 77" in number


def test_the_021_is_matched_by_the_makers_identifiers(backup):
    """Zone I is 12 · 0.435 / 1.15 / 18.33 = 0.2476 Ω, and the file holds 0.240."""
    card = backup.result.cards[0]
    report = report_of(card, sample("ekra-021.xml"))
    assert ids(report, "equal") == ["050201", "050202", "108201", "111251"]
    assert [(line["id"], line["secondary"]) for line in report["different"]] == [("x_1", 0.247)]

    for row in card.rows:
        row.maker_id = ""
    assert report_of(with_identifiers_of(MENUS["she2607-021"], card), sample("ekra-021.xml")) == report


def test_an_approved_021_card_against_its_own_terminal(backup, engineer, reviewer, api):
    approved = support.approve(backup, engineer, reviewer)

    def send(**wrong):
        sent = {
            "revision": approved.pk,
            "role": "A",
            "file": upload(xml_of(approved.result.cards[0], **wrong)),
        }
        return api(engineer).post("/api/readings/", sent, "multipart").json()

    assert send()["confirms"]
    wrong = {
        "x_2": 0.475,
        "earth_direction_3": "не предусмотрен",
        "zone_1_off_signal": "[300001] Логический сигнал '1'",
    }
    assert ids(send(**wrong)["report"], "different") == ["106206", "108355", "106709"]


def test_the_021_blank_in_excel_compares_equal_to_its_card(backup):
    report = compare(backup.result.cards[0], read_terminal_file(printing.excel_of(backup, "A")))
    assert (
        "106201" in ids(report, "equal") and report["different"] == report["missing"] == report["extra"] == []
    )


def test_every_settings_element_is_read(differential):
    report = report_of(differential, sample("two-settings.xml"))
    assert [(line["id"], line["terminal"]) for line in report["different"]] == [("101271", "99")]


def test_units_of_a_table(differential):
    """The card holds 10 s, 40.75 V, 8.706 Ω, and 0.14 A at a rated current of 1 A."""
    report = report_of(differential, sample("units.csv"))
    assert (sorted(ids(report, "different")), ids(report, "equal")) == (
        ["101273", "101301", "101323"],
        ["108252"],
    )
    assert ("10\u00a0мин", "Это 600\u00a0с.") in [
        (line["terminal"], line["note"]) for line in report["different"]
    ]


@pytest.mark.parametrize(
    ("number", "value", "unit", "outcome"),
    [
        ("101301", "8706", "мОм", "equal"),
        ("101301", "8706", "МОм", "different"),
        ("101301", "0,008706", "кОм", "equal"),
        ("101301", "8,7060", "Ом/км", "different"),
        ("101301", "8,7060", "попугаев", "different"),
        ("101323", "10000", "мс", "equal"),
        ("101323", "10", "c", "equal"),
        ("101323", "10", "ч", "different"),
        ("101323", "10", "Iном", "different"),
        ("108252", "140", "мА", "equal"),
        ("108252", "140", "МА", "different"),
        ("101232", "59", "%", "equal"),
        ("101232", "0,59", "%", "different"),
        ("101232", "0,59", "А", "different"),
    ],
)
def test_a_unit_counts_wherever_it_is_written(differential, number, value, unit, outcome):
    for text in (
        f"ID;Единица;Значение\n{number};{unit};{value}",
        f"ID;Значение\n{number};{value} {unit}",
        f'<a><Settings><Setting ID="3:{number}" Unit="{unit}" Value="{value}"/></Settings></a>',
    ):
        assert ids(report_of(differential, text), outcome) == [number], text


def test_a_unit_in_the_header_and_another_in_the_row_are_refused(differential):
    with pytest.raises(BadFile, match="расходится"):
        report_of(differential, "ID;Единица;Значение, с\n101323;мин;10")


def test_units_of_an_uploaded_menu():
    head = "Наименование;Единица;Минимум;Максимум;Шаг;Пересчёт\n"
    text = (
        head + "Время;c;50 мс;14 мин;0,01 c;\nХ;Ом;200 мОм;0,1 кОм;0,01;сопротивление\nТок;Iном;1 Iном;2;1;"
    )
    time, reach, _ = read_menu(text.encode(), None, **OWN).menu.rows.values()
    assert (time.unit, time.range, reach.range) == ("с", (Decimal("0.05"), 840), (Decimal("0.2"), 100))
    for row, cause in (("Время;с;1 А;2;1;", "не подходит"), ("Ток;Iном;1;2;1;ток", "нельзя пересчитать")):
        with pytest.raises(BadFile, match=cause):
            read_menu((head + row).encode(), None, **OWN)


def test_a_menu_from_xml_keeps_ranges_and_steps_for_either_rated_current():
    menu = read_menu(sample("ekra-021.xml").encode(), None, **OWN).menu
    assert [(row.id, row.name, row.unit, row.range, row.scales, row.step) for row in menu.rows.values()] == [
        ("106201", "X первой зоны", "Ом", (1, 500), "per_rated", Decimal("0.001")),
        ("108201", "Ток первой ступени", "А", (Decimal("0.04"), 30), "times_rated", Decimal("0.00001")),
        ("111251", "Выдержка УРОВ", "с", (Decimal("0.1"), Decimal("0.6")), None, Decimal("0.01")),
    ]
    assert (menu.groups[0].title, menu.default_rated_a) == ("Раздел", 5)
    assert not any(row.assumed for row in menu.rows.values())

    unrated = sample("ekra-021.xml").replace("050202", "050204").encode()
    rows = read_menu(unrated, None, **OWN).menu.rows.values()
    assert [(row.range[1], row.assumed) for row in rows] == [
        (100, True),
        (150, True),
        (Decimal("0.6"), False),
    ]


def test_a_menu_from_xml_takes_the_codes_of_options_and_leaves_signals_out(backup):
    read = read_menu(xml_of(backup.result.cards[0]).encode(), None, **OWN)
    rows = {row.id: row for row in read.menu.rows.values()}
    assert (rows["108355"].codes, rows["108355"].default_option) == ([1, 2, 3], "от РНМр")
    assert "106709" not in rows and "ДЗ / Уставки РС(МФ)" in [group.title for group in read.menu.groups]


def test_an_xml_corrects_only_the_ranges_and_steps_of_a_built_in_menu():
    base, text = MENUS["she2607-021"], sample("ekra-021.xml").replace('Min="0.200"', 'Min="0.100"')
    menu = in_force(read_menu(text.encode(), base, key=base.key, title=base.title, source="файлу").menu, 1)
    changed = [
        row
        for key, row in menu.rows.items()
        if row.model_dump(exclude={"used_when"}) != base.rows[key].model_dump(exclude={"used_when"})
    ]
    assert [(row.id, row.maker_id, row.range, row.default) for row in changed] == [
        ("", "106201", (Decimal("0.5"), 500), None)
    ]


@pytest.mark.parametrize("written", ["50 341", "50,341", "50341.0", "3:050341"])
def test_an_identifier_that_a_spreadsheet_took_for_a_number(differential, written):
    assert ids(report_of(differential, f"ID;Значение\n{written};19"), "equal") == ["050341"]


@pytest.mark.parametrize(("value", "unit", "outcome"), [(10, "мин", "different"), (10000, "мс", "equal")])
def test_a_unit_in_a_cells_number_format(differential, value, unit, outcome):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["ID", "Значение"])
    book.active.append(["101323", value])
    book.active["B2"].number_format = f'0" {unit}"'
    book.save(content)
    assert ids(compare(differential, read_terminal_file(content.getvalue())), outcome) == ["101323"]
