from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from apps.calc.device import Override
from apps.calc.menu import MENUS
from apps.cards import drafts, workflow
from apps.cards.models import Recheck
from apps.core.errors import Refused
from apps.core.spreadsheet import workbook
from apps.exchange.errors import BadFile
from apps.exchange.menu_files import menu_sheet, read_menu
from apps.exchange.project_export import export_all, to_bytes
from apps.exchange.project_import import import_project
from apps.grid.menu_services import describe_menu, save_menu
from apps.grid.models import Line, MenuVersion
from apps.grid.models.menus import in_force, menu_of
from apps.grid.services import save_equipment
from tests import support
from tests.archive.files import MENU_CSV, configuration, setting, upload
from tests.cli.commands import ustavka

pytestmark = pytest.mark.django_db
OWN = {"key": "учебный-1", "title": "Учебный-1", "source": "РЭ, версия 2"}
BUILT_IN = "she2607-091"


def own_menu(text=MENU_CSV):
    return read_menu(text.encode("cp1251"), None, **OWN).menu


def own_project():
    station = {"substation": "ПС"}
    return {
        "format": "ustavka-project",
        "version": 1,
        "substations": [{"name": "ПС"}],
        "current_transformers": [{**station, "name": "ТТ", "primary_a": 400, "secondary_a": 5}],
        "terminals": [{**station, "name": "Ввод", "type": OWN["key"], "ct": "ПС / ТТ"}],
        "calculations": [
            {"method": "any-terminal", "inputs": {"terminal": "ПС / Ввод", "calculated_in": "Письмо"}}
        ],
    }


def corrected(change):
    """The built-in menu, downloaded, edited in its rows of cells, and read back."""
    menu = menu_of(BUILT_IN)
    sheet = menu_sheet(menu)
    change(sheet.rows)
    return read_menu(workbook([sheet]), menu, key=BUILT_IN, title=menu.title, source="РЭ").menu


def narrow_k1_and_add_a_row(rows):
    next(row for row in rows if row[-1] == "k1")[4:8] = [0.6, 0.9, 0.05, 0.6]
    rows.append(["Регистратор", "170001", "Время записи", "с", 1, 10, 0.1])


def test_an_own_type_gets_a_blank_with_ranges_and_conversion(administrator, engineer):
    save_menu(administrator, own_menu())
    draft = support.load(own_project(), engineer)
    switch, current, delay, pause = draft.result.cards[0].rows
    assert (switch.secondary, switch.code, current.secondary, current.primary) == ("введена", 2, 5, 400)
    assert (pause.secondary, pause.assumed, current.assumed) == (0.125, True, False)
    assert workflow.obstacles(draft) == ["Терминал: «Время МТЗ» — не задано."]
    for value, cause in (("101", "вне диапазона"), ("5.03", "не кратно шагу")):
        with pytest.raises(ValidationError, match=cause):
            drafts.set_override(engineer, draft, "A", current.key, Override(Decimal(value)))
    drafts.set_override(engineer, draft, "A", delay.key, Override(Decimal("0.5")))
    assert workflow.obstacles(support.fresh(draft)) == []


def test_a_project_file_carries_its_types(administrator, engineer, tmp_path):
    save_menu(administrator, own_menu())
    import_project(engineer, own_project())
    exported = export_all()
    assert import_project(engineer, exported).created == 0 and MenuVersion.objects.count() == 1
    (tmp_path / "own.json").write_bytes(to_bytes(exported))
    done = ustavka("calc", tmp_path / "own.json")
    assert "Учебный-1" in done.stdout and "0,125" in done.stdout
    exported["terminal_types"][0]["notice"] = "Иное"
    with pytest.raises(BadFile, match="администратор"):
        import_project(engineer, exported, update=True)


def test_only_an_administrator_adds_a_type(administrator, reviewer, api):
    with pytest.raises(PermissionDenied):
        save_menu(reviewer, own_menu())
    sent = {"title": "Учебный-1", "source": "РЭ", "file": upload(MENU_CSV, "menu.csv")}
    assert api(administrator).post("/api/terminal-types/", sent, "multipart").status_code == 201
    assert api(reviewer).get("/api/terminal-types/учебный-1/").json()["groups"][1]["title"] == "АПВ"


def test_a_menu_from_xml_invents_no_range_and_converts_only_by_the_usual_ratio():
    content = configuration(
        setting(1, "2.5", Unit="А", Ratio=80),
        setting(2, "0.0625", Unit="А", Ratio=80),
        setting(3, "0.2", Unit="А", Ratio=25),
        setting(4, 1, options=["нет", "да"]),
        setting(5, "ПС Север"),
    )
    read = read_menu(content.encode(), None, **OWN)
    rows = read.menu.groups[0].rows
    assert [(row.id, row.channel, row.default) for row in rows[:3]] == [
        ("000001", "I", Decimal("2.5")),
        ("000002", "I", Decimal("0.0625")),
        ("000003", "", Decimal("0.2")),
    ]
    assert (rows[1].step, rows[3].default_option, len(rows)) == (Decimal("0.0001"), "да", 4)
    assert all(row.assumed and row.range is None for row in rows[:3]) and "ПС Север" in read.remarks[-1]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("0,5;100", "100;0,5", "Строка 4, столбец F «Максимум»: Максимум меньше"),
        ("0,5;100", "0,5;", "обе границы"),
        ("0,05;5", "0,05;5,01", "Строка 4.*не кратно шагу"),
        ("0,05;5", "0,05;500", "вне диапазона"),
        ("0,05;5", "0;5", "Шаг должен"),
        ("101003", "101002", "Строка 5.*повторяет.*Строка 4"),
        (";введена;", ";включена;", "Допустимы"),
        ('"1; 2"', "1", "на каждый вариант"),
        ('"1; 2"', '"1; 123456789x"', "на каждый вариант"),
        (";ток", ";мощность", "пересчёт бывает"),
    ],
)
def test_a_wrong_menu_is_refused_at_its_cell(old, new, cause):
    with pytest.raises(BadFile, match=cause):
        own_menu(MENU_CSV.replace(old, new))


@pytest.mark.parametrize("key", MENUS)
def test_a_built_in_menu_comes_back_from_its_spreadsheet_unchanged(key):
    menu = MENUS[key]
    read = read_menu(
        workbook([menu_sheet(menu)]), menu, key=key, title=menu.title, source="РЭ", notice=menu.notice
    )
    merged = in_force(read.menu, 1)
    assert describe_menu(merged) == describe_menu(menu) and merged.switches == menu.switches


def test_a_correction_cannot_take_away_what_the_method_needs():
    with pytest.raises(BadFile, match="удалять нельзя"):
        corrected(lambda rows: rows.pop())
    with pytest.raises(BadFile, match="единицу измерения"):
        corrected(lambda rows: next(row for row in rows if row[-1] == "u2_max").__setitem__(3, "кВ"))


def test_a_correction_reaches_drafts_and_leaves_approved_cards_alone(approved, administrator, engineer):
    save_menu(administrator, corrected(narrow_k1_and_add_a_row))
    line = Line.objects.get()
    line.max_load_a += 1
    save_equipment(engineer, line)
    assert Recheck.objects.get().failures == []
    assert support.fresh(approved).result.card("A").row("k1").secondary == 0.5

    card = support.fresh(drafts.revise(engineer, approved)).result.card("A")
    assert (card.row("k1").secondary, card.rows[-1].name, card.rows[-1].status) == (
        0.6,
        "Время записи",
        "missing",
    )
    assert "с правками подразделения (версия 1) по РЭ" in card.menu_source


def test_a_revision_under_review_is_not_approved_with_a_replaced_menu(
    draft, administrator, engineer, reviewer
):
    workflow.submit(engineer, draft)
    save_menu(administrator, corrected(lambda rows: rows[0].__setitem__(2, "Другое имя")))
    with pytest.raises(Refused, match="Версия меню терминала: было"):
        workflow.approve(reviewer, draft)
