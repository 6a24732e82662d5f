"""The example's half-set A: CT 800/1, VT 1100, Iд0 0.59, U2 4.21 V (4631 V), ХВ1 «по U»."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.cards import printing, workflow
from apps.core import audit
from apps.exchange.as_left import compare
from apps.exchange.errors import BadFile
from apps.exchange.terminal_files import read_terminal_file
from tests import support
from tests.archive.files import configuration, setting, upload, xml_of
from tests.cli.commands import ustavka


@pytest.fixture
def card(draft):
    return draft.result.card("A")


def outcome(card, key, content, group=1):
    report = compare(
        card, read_terminal_file(content.encode() if isinstance(content, str) else content, group)
    )
    found = (
        (name, line["note"])
        for name in ("equal", "different", "missing")
        for line in report[name]
        if line["key"] == key
    )
    return next(found)


def test_numbers_in_xml(card):
    number = card.row("u2_max").maker_id
    for values, attributes, group, expected in [
        (["4.21"], {}, 1, "equal"),
        (["4,2099996"], {}, 1, "equal"),
        (["4.22"], {}, 1, "different"),
        (["4631"], {}, 1, "different"),
        (["4.21", "5"], {}, 2, "different"),
        (["5", "4.21"], {}, 2, "equal"),
        (["4.21"], {"Ratio": "1100"}, 1, "equal"),
        (["4.21"], {"Ratio": "2200"}, 1, "different"),
        (["4.21"], {"Ratio": "3:1"}, 1, "equal"),
        (["4.21"], {"Ratio": "3:2"}, 1, "different"),
        (["4.21"], {"Unit": "кВ"}, 1, "different"),
        (["4.21"], {"Unit": "А"}, 1, "different"),
        (["NaN"], {}, 1, "different"),
    ]:
        ratios = '<Ratios><Ratio ID="3:1" Value="1100"/><Ratio ID="3:2" Value="635"/></Ratios>'
        content = configuration(setting(number, *values, **attributes), rest=ratios)
        assert outcome(card, "u2_max", content, group)[0] == expected, (values, attributes)
    assert "9262" in outcome(card, "u2_max", configuration(setting(number, 4.21, Ratio=2200)))[1]


def test_an_option_is_an_index_from_zero_into_the_files_own_list(card):
    number, own_order = card.row("tap_control").maker_id, ["по РС", "ПО U", "не предусмотрена"]
    expander = (
        '<Expanders><Expander Name="x"><Item Value="по U"/><Item Value="по РС"/></Expander></Expanders>'
    )
    for content, expected in [
        (configuration(setting(number, 1, options=own_order)), "equal"),
        (configuration(setting(number, 0, options=own_order)), "different"),
        (configuration(setting(number, 3, options=own_order)), "different"),
        (configuration(setting(number, -2, options=own_order)), "different"),
        (configuration(setting(number, 0, PossibleValuesExpander="x"), rest=expander), "equal"),
        (configuration(setting(number, 1, PossibleValuesExpander="x"), rest=expander), "different"),
    ]:
        assert outcome(card, "tap_control", content)[0] == expected, content


def test_tables(card):
    voltage, switch = card.row("u2_max"), card.row("tap_control")
    for key, text, expected in [
        ("u2_max", f"Идентификатор;Значение\n{voltage.maker_id};4,21", "equal"),
        ("u2_max", f"ID;Первичное\n{voltage.maker_id};4 631", "equal"),
        ("u2_max", f"ID;Первичное\n{voltage.maker_id};4,6310 кВ", "equal"),
        ("u2_max", f"ID;Первичное\n{voltage.maker_id};4642", "different"),
        ("u2_max", f"ID;Первичное;Вторичное\n{voltage.maker_id};9262;4,21", "different"),
        ("u2_max", f"Наименование;Значение\nU2 [{voltage.maker_id}];4,21", "equal"),
        ("u2_max", f"ID;Значение\n{voltage.maker_id};4,21\n{voltage.maker_id};4,3", "different"),
        ("id0", f"ID;Значение\n{voltage.maker_id};4,21", "missing"),
        ("tap_control", f"ID;Значение\n{switch.maker_id};По U", "equal"),
        ("tap_control", f"ID;Значение\n{switch.maker_id};{switch.options.index('по U')}", "different"),
    ]:
        assert outcome(card, key, text.encode("cp1251"))[0] == expected, text
    switch.codes = [code + 1 for code in range(len(switch.options))]
    for code, expected in ((switch.code, "equal"), (switch.code - 1, "different")):
        assert outcome(card, "tap_control", f"ID;Значение\n{switch.maker_id};{code}")[0] == expected


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_a_whole_terminal_with_one_wrong_value_and_one_foreign_row(card, encoding):
    content = xml_of(card, id0=0.6).replace("</Node>", setting(999999, 1) + "</Node>", 1)
    report = compare(card, read_terminal_file(content.encode(encoding, "xmlcharrefreplace")))
    assert [(line["key"], line["secondary"], line["terminal"]) for line in report["different"]] == [
        ("id0", 0.59, "0,6")
    ]
    assert ([line["id"] for line in report["extra"]], report["missing"]) == (["999999"], [])


def test_the_blank_in_excel_compares_equal_to_its_own_card(draft, card):
    report = compare(card, read_terminal_file(printing.excel_of(draft, "A")))
    assert len(report["equal"]) > 30 and report["different"] == report["missing"] == report["extra"] == []


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', "сущности"),
        (configuration(setting(1, 1))[:-20], "повреждён или обрезан"),
        ("<html><body/></html>", "нет уставок"),
        ("<a><Settings>" + "<Node>" * 5000 + "</Node>" * 5000 + "</Settings></a>", "глубже"),
        ("<a>" + "<b/>" * 300_001 + "</a>", "элементов"),
        ("Идентификатор;Наименование\n1;2", "Нужны столбцы"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_file_is_refused_with_its_cause(content, cause):
    with pytest.raises(BadFile, match=cause):
        read_terminal_file(content.encode())


def test_an_absent_group_and_another_terminals_file_are_refused(card):
    content = configuration(setting(999999, 1)).encode()
    with pytest.raises(BadFile, match="группы уставок 3"):
        read_terminal_file(content, 3)
    with pytest.raises(BadFile, match="тот ли это файл"):
        compare(card, read_terminal_file(content))


def test_a_damaged_file_is_compared_or_refused(card):
    whole = xml_of(card).encode()

    @settings(max_examples=150, derandomize=True, deadline=None, database=None)
    @given(
        st.integers(0, len(whole)),
        st.integers(0, 40),
        st.binary(max_size=6) | st.sampled_from([b"1e99", b"-", b"9" * 50]),
    )
    def damage(start, length, patch):
        try:
            report = compare(card, read_terminal_file(whole[:start] + patch + whole[start + length :]))
        except BadFile as error:
            assert error.problems
        else:
            assert sum(len(report[name]) for name in ("equal", "different", "missing", "skipped")) == len(
                card.rows
            )

    damage()


def test_installation_records_the_comparison_that_stood_behind_it(approved, engineer, viewer, api):
    def send(user, **wrong):
        file = upload(xml_of(approved.result.card("A"), **wrong))
        return api(user).post(
            "/api/readings/", {"revision": approved.pk, "role": "A", "file": file}, "multipart"
        )

    assert send(viewer).status_code == 403
    assert send(engineer, k1=0.7).json()["confirms"] is False
    good = send(engineer).json()
    assert good["confirms"] and api(viewer).get(f"/api/readings/{good['id']}/file/").content.startswith(
        b"<?xml"
    )
    for role in "AB":
        workflow.mark_installed(engineer, approved, role)
    send(engineer, k1=0.7)

    assert [card.backing() and card.backing().pk for card in approved.cards.all()] == [good["id"], None]
    events = audit.trail_of(approved.calculation).filter(action__startswith="Уставки выставлены")
    unbacked, backed = (event.changes[-1]["after"] for event in events)
    assert unbacked == "не выполнялась" and "все уставки совпадают" in backed


def test_the_command(card, tmp_path):
    project, file = support.ROOT / "examples" / "line-differential.json", tmp_path / "terminal.xml"
    file.write_text(xml_of(card, id0=0.6), encoding="utf-8")
    done = ustavka("compare", project, file, "--json")
    assert done.returncode == 1
    assert [line["id"] for line in json.loads(done.stdout)["different"]] == [card.row("id0").maker_id]
    file.write_text(xml_of(card), encoding="utf-8")
    done = ustavka("compare", project, file, "--device", "ПС Никольское / ДЗЛ ВЛ на Парусное")
    assert (done.returncode, "Отличаются: 0" in done.stdout) == (0, True)
