from dataclasses import replace
from datetime import date

import pytest
from django.db import transaction

from apps.core import audit
from apps.core.errors import Conflict, Refused
from apps.core.models import Event
from apps.core.records import describe
from apps.core.spreadsheet import workbook
from apps.exchange import table_import
from apps.exchange.errors import BadFile
from apps.exchange.project_export import export_all
from apps.exchange.project_format import SECTIONS
from apps.exchange.project_import import import_project
from apps.exchange.table_export import sheets_of
from apps.exchange.tables import read_sheets
from apps.exchange.targets import all_targets, recognise
from apps.grid.models import Bus, CurrentTransformer, Line, Substation, Terminal, VoltageTransformer
from apps.network.models import ModelState, Tie
from tests import support
from tests.exchange.files import as_text, as_xls, as_xlsx

pytestmark = pytest.mark.django_db

LINE = "ВЛ 110 кВ Никольское – Парусное"
CTS = [
    ["Подстанция", "Наименование", "Ктт", "Класс точности"],
    ["ПС Южная", "ТТ-1", "600/5", "10Р"],
    ["ПС Южная", "ТТ-2", "1 500 / 1 А", "5p"],
]


def load(source, user=None, **options):
    pending = table_import.upload(user, "таблица", source, **options)
    table_import.accept(user, pending)
    return pending.plan


def problems(source, **options):
    with pytest.raises(BadFile) as refusal:
        load(source, **options)
    return refusal.value.problems


@pytest.fixture
def south():
    return Substation.objects.create(name="ПС Южная")


@pytest.mark.parametrize(
    "source",
    [
        as_text([["Ведомость ТТ"], [], *CTS]).encode("cp1251"),
        as_text(CTS, "\t").encode("utf-16"),
        as_text(CTS, "\t"),
        as_xls({"Лист1": CTS}),
        as_xlsx({"ТРАНСФОРМАТОРЫ ТОКА": [row[::-1] for row in CTS]}),
        "ПС;Название;Первичный ток;Класс\nпс южная;ТТ-1;600/5;\nПC Южнaя;ТТ-2;1500/1;5P",
        "ПС;Название;I1, кА;I2, А;Класс\nПС Южная;ТТ-1;0,6;5,0;10P\nПС Южная;ТТ-2;1,5;1А;5P",
    ],
    ids=["1251", "UTF-16", "pasted", "xls", "xlsx", "ratio as primary", "two columns"],
)
def test_current_transformers_in_any_form(south, source):
    load(source)
    stored = CurrentTransformer.objects.values_list(
        "substation", "name", "primary_a", "secondary_a", "accuracy_class"
    )
    assert list(stored) == [(south.pk, "ТТ-1", 600, 5, "10P"), (south.pk, "ТТ-2", 1500, 1, "5P")]


@pytest.mark.parametrize(
    "ratio", ["110000/100", "110/0,1", "110 кВ/100 В", "110 000:√3/100:√3", "(110/√3)/(0,1/√3)"]
)
def test_a_voltage_ratio(south, ratio):
    load(f"ПС;Наименование;Ктн\nПС Южная;ТН;{ratio}")
    assert VoltageTransformer.objects.values_list("primary_kv", "secondary_v").get() == (110, 100)


@pytest.mark.parametrize(
    ("header", "cells", "message"),
    [
        (["Ктт"], [date(2000, 5, 1)], "столбец C «Коэффициент трансформации»: В ячейке дата (01.05.2000)"),
        (["Ктт"], [120], "Excel пересчитал"),
        (["Ктт"], ["600/2"], "1 или 5 А"),
        (["Ктт"], ["300-600/5"], "не число"),
        (["Ктт", "Вторичный ток"], ["600/5", 1], "расходится с коэффициентом «600/5»"),
        (["Ктн"], ["380/100"], "вольты или киловольты"),
        (["Коэффициент трансформации"], ["600/5"], "неясно, что на листе"),
    ],
)
def test_a_doubtful_ratio_is_refused(south, header, cells, message):
    [problem] = problems(as_xlsx({"Лист1": [["ПС", "Наименование", *header], ["ПС Южная", "Т", *cells]]}))
    assert message in problem


def test_every_error_has_its_place_and_nothing_is_loaded():
    sheets = {
        "Шины": [
            ["Подстанция", "Наименование", "Напряжение, кВ"],
            ["ПС А", "1 СШ", 110],
            ["ПС А", "2 СШ", 110_000],
            ["ПС А", "3 СШ", 10],
            ["ПС Б", "1 СШ", "много"],
            ["ПС А", "1 СШ", 110],
        ],
        "Подстанции": [["Наименование"], ["ПС А"]],
        "Секционные выключатели": [
            ["Подстанция", "Наименование", "Первые шины", "Вторые шины"],
            ["ПС А", "СВ-1", "1 СШ", "2 СШ"],  # only an echo of the error in those buses
            ["ПС А", "СВ-2", "1 СШ", "3 СШ"],
            ["ПС А", "СВ-3", "1 СШ", None],
        ],
    }
    expected = [
        "Лист «Шины», строка 3, столбец C «Номинальное напряжение»: Допустимо от 0,1 до 1200",
        "Лист «Шины», строка 5, столбец A «Подстанция»: Нет ни в реестре, ни в файле",
        "Лист «Шины», строка 5, столбец C «Номинальное напряжение»: «много» — не число",
        "Лист «Шины», строка 6, столбец B «Наименование»: «ПС А / 1 СШ» уже есть в файле",
        "Лист «Секционные выключатели», строка 3, столбец D «Вторые шины»: Нужны другие шины",
        "Лист «Секционные выключатели», строка 4, столбец D «Вторые шины»: Нужно значение",
    ]
    found = problems(as_xlsx(sheets))
    assert [text[: len(start)] for text, start in zip(found, expected, strict=True)] == expected
    assert not Substation.objects.exists() and not Event.objects.exists()


def test_a_preview_changes_nothing_and_neither_does_a_second_import(engineer):
    pending = table_import.upload(engineer, "тт.csv", as_text(CTS), add_substations=True)
    assert [each["label"] for each in pending.plan["objects"]] == [
        "ПС Южная",
        "ПС Южная / ТТ-1",
        "ПС Южная / ТТ-2",
    ]
    assert not Substation.objects.exists() and not Event.objects.exists()
    table_import.accept(engineer, pending)
    first = CurrentTransformer.objects.get(search_text="тт-1")
    [event] = audit.trail_of(first)
    assert (event.user, event.changes) == (engineer, audit.differences({}, describe(first)))
    assert ModelState.objects.exists() and audit.trail_of(pending).exists()
    with pytest.raises(Refused, match="уже загружена"):
        table_import.accept(engineer, pending)
    events = Event.objects.count()
    assert load(as_text(CTS))["totals"] == {"created": 0, "updated": 0, "revised": 0, "unchanged": 2}
    assert Event.objects.count() == events and {ct.version for ct in CurrentTransformer.objects.all()} == {1}


def test_an_update_touches_only_its_columns_and_drafts_follow(draft):
    plan = load(f"Линия\tДлина, м\tb1\n{LINE.replace('–', '-')}\t21 500\t")
    assert [(each["what"], each["before"], each["after"]) for each in plan["objects"][0]["changes"]] == [
        ("Длина линии", "19\u00a0км", "21,5\u00a0км"),
        ("Удельная ёмкостная проводимость ПП", "2,7\u00a0мкСм/км", ""),
    ]
    assert f"принято за «{LINE}»" in plan["remarks"][0]
    line = Line.objects.get()
    assert (line.name, line.length_km, line.b1_us_per_km, line.max_load_a, line.version) == (
        LINE,
        21.5,
        None,
        580,
        2,
    )
    assert support.fresh(draft).version > draft.version


def test_a_change_must_fit_the_objects_that_use_it(draft):
    header, rows = "ПС;Шины;Напряжение\n", ["ПС Никольское;СШ 110 кВ;220\n", "ПС Парусное;СШ 110 кВ;220\n"]
    [problem] = problems(header + rows[0], target="buses")
    assert problem.startswith(f"Строка 2: Изменение противоречит объекту «{LINE}»")
    load(header + "".join(rows), target="buses")
    assert set(Bus.objects.values_list("voltage_kv", flat=True)) == {220}


def test_a_rule_sees_the_rows_above(draft):
    rows = f"Номер в модели АРМ СРЗА;Линия;Трансформатор\n7;{LINE};\n%s;;ПС Отпаечная-1/Т-1"
    assert "уже привязан объект" in problems(rows % 7)[0]
    load(rows % 8)
    assert list(Tie.objects.values_list("name", "number")) == [
        (f"линия {LINE}", "7"),
        ("трансформатор ПС Отпаечная-1 / Т-1", "8"),
    ]
    assert load(rows % 8)["totals"]["unchanged"] == 2


def test_only_what_was_previewed_is_loaded(south):
    pending = table_import.upload(None, "", as_text(CTS))
    CurrentTransformer.objects.create(substation=south, name="ТТ-1", primary_a=300, secondary_a=5)
    with pytest.raises(Conflict, match="После предпросмотра"):
        table_import.accept(None, pending)
    assert CurrentTransformer.objects.get().primary_a == 300 and pending.plan["totals"]["updated"] == 1
    table_import.accept(None, pending)
    assert CurrentTransformer.objects.get(name="ТТ-1").primary_a == 600


def test_the_exported_register_loads_into_an_empty_one():
    with transaction.atomic():
        for name in support.EXAMPLES:
            sections = ("format", "version", *SECTIONS)
            import_project(
                None, {k: v for k, v in support.example(name).items() if k in sections}, update=True
            )
        for name in ("=1+1", "01.05.2024", "-", "007", "пс Южная", "ПС Южная"):
            station = Substation.objects.create(name=name, district="@район")
            bus = Bus.objects.create(substation=station, name="1-2", voltage_kv=0.1 + 0.2)
        Tie.objects.create(number="1 12-19", bus=bus)
        before, content = export_all(), workbook(sheets_of("register", {}))
        assert not load(content)["objects"]
        transaction.set_rollback(True)
    assert not Substation.objects.exists()
    load(content)
    assert export_all() == before and Terminal.objects.count() > 5


def test_every_template_is_recognised_in_full():
    targets = all_targets()
    for key, target in targets.items():
        [sheet] = read_sheets(workbook(sheets_of(key, {}, is_template=True)))
        found, table = recognise(replace(sheet, name="Лист1") if target.kind else sheet, targets)
        assert (found.key, table.problems, table.remarks) == (key, [], [])
        assert set(table.header.positions) == {column.key for column in target.columns} - {"ratio"}
