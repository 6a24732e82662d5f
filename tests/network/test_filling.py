"""A workbook's lines become objects of the register."""

import os
from pathlib import Path

import pytest

from apps.core.errors import Conflict, Refused
from apps.core.models import Event
from apps.exchange import network_import
from apps.exchange.filling.names import split_name
from apps.exchange.filling.service import Choice, fill, preview
from apps.exchange.project_export import export_all
from apps.exchange.project_import import import_project
from apps.faults.network import BranchKind
from apps.grid import models as grid
from apps.grid.batch import Batch
from apps.grid.services import save_equipment
from apps.network.from_workbook import workbook_network
from apps.network.loading import model_around
from apps.network.models import Tie, Workbook
from tests.faults.made_up_workbook import ELEMENTS, GROUPS, NODES, as_xlsx, branch_rows, sheets
from tests.network.on_workbook import LINE, NAMEPLATE, accept, register, with_card
from tests.support import example, load

OUTSIDE = os.environ.get("USTAVKA_OUTSIDE_FILES")
PAGE = "/network/workbook/fill/"
FIRST, SECOND, RADIAL = "ВЛ-110 ЗАРЯ-ЛУГОВАЯ 1", "ВЛ-110 ЗАРЯ-ЛУГОВАЯ 2", "ВЛ-110 ЛУГОВАЯ-БОРОК"
EMPTY = {"format": "ustavka-project", "version": 1}


@pytest.fixture
def model(engineer):
    accept(engineer, as_xlsx(sheets()))


def filled(user, **choice):
    workbook, choice = Workbook.current(), Choice(**choice)
    return fill(user, workbook, choice, preview(workbook, choice).digest)


def with_radial(user, *rows):
    """Line 22 is made of these branches instead."""
    book = sheets([row for row in branch_rows() if row[4] != 22] + list(rows))
    book[NODES] += [[node, ""] for node in (212, 213, 303)]
    accept(user, as_xlsx(book))


def wire(start, finish, km, z1=0.16 + 0.41j, z0=0.31 + 1.35j, stated_km=None, element=22):
    z1, z0, stated_km = z1 * km, z0 * km, km if stated_km is None else stated_km
    return [0, 0, start, finish, element, z1.real, z1.imag, 0, stated_km, z0.real, z0.imag, 0, 0, 0]


def values(model, *names):
    return list(model.objects.values_list(*names))


def test_the_lines_arrive_with_their_taps_coupling_bays_and_ties(model, engineer):
    assert preview(Workbook.current(), Choice()).objects and not grid.Substation.objects.exists()
    filled(engineer)
    assert [(x.name, x.bus_from.label, x.bus_to.label, x.length_km) for x in grid.Line.objects.all()] == [
        (FIRST, "ЗАРЯ / СШ 110-1", "ЛУГОВАЯ / СШ 110-1", 32),
        (SECOND, "ЗАРЯ / СШ 110-2", "ЛУГОВАЯ / СШ 110-2", 33),
        (RADIAL, "ЛУГОВАЯ / СШ 110-2", "БОРОК / СШ 110", 20),
    ]
    per_km = ("r1_ohm_per_km", "x1_ohm_per_km", "r0_ohm_per_km", "x0_ohm_per_km")
    assert set(values(grid.Line, *per_km)) == {(0.16, 0.41, 0.31, 1.35)}
    assert set(values(grid.Bus, "voltage_kv")) == {(110,)} and not grid.LineSection.objects.exists()
    assert values(grid.Tap, "name", "distance_km", "length_km", "is_fed") == [
        ("КЛЮЧИ 110", 15, 0, False),
        ("ОЗЕРКИ 110", 22, 3, False),
        ("ЯСНАЯ 110", 15, 0, False),
    ]
    coupled = ("start_a_km", "start_b_km", "length_km", "direction", "r0m_ohm_per_km", "x0m_ohm_per_km")
    assert values(grid.LineCoupling, *coupled) == [(0, 0, 15, "same", 0.15, 0.8)]
    assert {(bay.line, bay.bus) for bay in grid.Bay.objects.all()} == {
        (line, bus) for line in grid.Line.objects.all() for bus in line.buses
    }
    assert set(values(grid.Bay, "ct", "vt", "opening_s", "is_derived")) == {(None, None, None, False)}
    assert set(values(grid.Line, "max_load_a") + values(grid.Tap, "max_load_a")) == {(None,)}
    states = network_import.preview(Workbook.current()).ties
    assert len(states) == 11 and all(s.counterpart and not s.problem and not s.remark for s in states)
    added = Event.objects.filter(action="Объект добавлен", user=engineer)
    assert added.count() == 6 + 5 + 3 + 3 + 1 + 6 + 11
    assert "линии — 3" in str(Event.objects.get(action="Реестр заполнен из модели сети").changes)
    assert import_project(None, export_all()).created == 0


def test_repeating_changes_nothing_and_keeps_the_engineers_edits(model, engineer):
    (entry,) = filled(engineer, q="луговая 2 заря 21").entries
    assert "не вносится, пока той линии нет" in entry.remarks[-1]
    grid.Substation.objects.filter(name="ЛУГОВАЯ").update(name="ПС 110 кВ Новая")
    grid.Line.objects.update(name="Вторая цепь", max_load_a=400)
    assert [entry.state for entry in filled(engineer).entries] == ["new", "tied", "new"]
    assert grid.Line.objects.get(name=FIRST).bus_to.label == "ПС 110 кВ Новая / СШ 110-1"
    assert values(grid.LineCoupling, "line_b__name", "line_b__max_load_a", "length_km") == [
        ("Вторая цепь", 400, 15)
    ]
    before, events = export_all(), Event.objects.count()
    assert not filled(engineer).objects
    assert (export_all(), Event.objects.count()) == (before, events)


def test_what_the_register_has_untied_is_not_duplicated(model, engineer):
    import_project(engineer, register())
    entries = filled(engineer).entries
    assert [entry.state for entry in entries] == ["left_out"] * 3
    assert "непривязанные шины «ПС Заря / 1 СШ 110 кВ»" in entries[0].reason
    assert grid.Substation.objects.count() == 4 and not Tie.objects.exists()
    ties = with_card(register())["ties"]
    import_project(engineer, EMPTY | {"ties": ties[1:3]})
    assert f"непривязанная линия «{LINE}»" in preview(Workbook.current(), Choice()).entries[0].reason
    import_project(engineer, EMPTY | {"ties": ties})
    assert [entry.state for entry in filled(engineer).entries] == ["tied", "new", "new"]
    assert grid.Line.objects.get(name=SECOND).bus_from.label == "ПС Заря / СШ 110-2"


def test_a_cable_becomes_a_section_and_a_source_makes_a_fed_tap(engineer):
    source = [4, 0, 0, 213, 50, 1, 30, 115, 0, 1, 40, 0, 0, 0]
    cable = wire(212, 211, 2, 0.03 + 0.14j, 0.2 + 0.08j)
    onward = [wire(301, 303, 5, element=23), [4, 0, 0, 303, 51, *source[5:]]]
    with_radial(engineer, wire(202, 211, 12), cable, wire(212, 301, 6), wire(211, 213, 1), source, *onward)
    filled(engineer, elements=["22"])
    line, tap = grid.Line.objects.get(), grid.Tap.objects.get()
    assert (line.length_km, line.x1_ohm_per_km) == (20, 0.41)
    assert values(grid.LineSection, "start_km", "length_km", "x1_ohm_per_km", "x0_ohm_per_km") == [
        (12, 2, 0.14, 0.08)
    ]
    assert (tap.distance_km, tap.length_km, tap.is_fed, tap.bus.substation.name) == (12, 1, True, "Узел 213")
    assert grid.Bay.objects.count() == 3


def test_lines_that_run_against_each_other_are_coupled_in_opposition(engineer):
    book = sheets()
    book[ELEMENTS] = [[21, "ЛУГОВАЯ-ЗАРЯ"] if row[0] == 21 else row for row in book[ELEMENTS]]
    accept(engineer, as_xlsx(book))
    filled(engineer)
    assert values(
        grid.LineCoupling, "line_a__name", "start_a_km", "start_b_km", "length_km", "direction"
    ) == [(FIRST, 0, 18, 15, "opposite")]


def test_a_missing_length_is_asked_for_and_then_said_to_be_assumed(client, engineer):
    with_radial(engineer, wire(202, 211, 12), wire(211, 301, 8, stated_km=0))
    client.force_login(engineer)
    page = client.get(PAGE).text
    assert "В книге не задана длина" in page and "Удельное x1" in page
    assert "Проверьте число" in client.get(PAGE, {"x1_ohm_per_km": "400"}).text
    (entry,) = filled(engineer, elements=["22"], x1_ohm_per_km=0.4).entries
    assert grid.Line.objects.get().length_km == pytest.approx(12 + 8 * 0.41 / 0.4)
    assert "0 211-301 в книге не задана и принята по x1 = 0,4" in entry.remarks[0]


def test_a_line_that_the_register_cannot_hold_is_named_and_leaves_nothing_behind(engineer):
    with_radial(engineer, wire(202, 301, 20, stated_km=0.02))
    *_, entry = filled(engineer).entries
    assert entry.state == "left_out" and "Удельное активное сопротивление ПП" in entry.reason
    assert grid.Line.objects.count() == 2 and not grid.Substation.objects.filter(name="БОРОК").exists()


def test_a_workbook_without_names_still_keeps_a_substations_buses_together(engineer):
    accept(engineer, as_xlsx({name: rows for name, rows in sheets().items() if name not in (NODES, GROUPS)}))
    filled(engineer)
    first, second = (grid.Line.objects.get(name=name) for name in (FIRST, SECOND))
    assert {bus.substation for bus in first.buses} == {bus.substation for bus in second.buses}
    assert len({*first.buses, *second.buses}) == 4


@pytest.mark.parametrize(
    ("name", "station", "bus"),
    [
        ("ЗАРЯ 110-1", "ЗАРЯ", "110-1"),
        ("ЗАРЯ-110", "ЗАРЯ", "110"),
        ("ЗАРЯ_ТЯГ 2Р", "ЗАРЯ ТЯГ", "2Р"),
        ("1 СШ 110 кВ ПС Заря", "ПС Заря", "1 СШ 110 кВ"),
        ("ТЭЦ-10 110-2", "ТЭЦ-10", "110-2"),
        ("ПС 220 кВ Заря II СШ", "ПС Заря", "220 кВ II СШ"),
        ("ЗАРЯ-2 Т-1 110", "ЗАРЯ-2", "Т-1 110"),
    ],
)
def test_a_nodes_name_holds_a_substation_and_a_bus(name, station, bus):
    assert split_name(name) == (station, bus)


def test_nothing_is_added_but_what_was_shown_and_then_all_of_it(model, engineer, monkeypatch):
    workbook = Workbook.current()
    digest = preview(workbook, Choice()).digest
    import_project(engineer, EMPTY | {"substations": [{"name": "ПС Борок"}]})
    with pytest.raises(Conflict):
        fill(engineer, workbook, Choice(), digest)

    def fail(batch):
        raise Refused("сбой")

    monkeypatch.setattr(Batch, "announce", fail)
    with pytest.raises(Refused, match="сбой"):
        filled(engineer)
    assert grid.Substation.objects.count() == 1 and not Tie.objects.exists()


def test_the_api_previews_and_fills(model, api, engineer, viewer):
    address, choice = f"/api/workbooks/{Workbook.current().pk}/fill/", {"voltage_kv": 110, "q": "борок"}
    assert api(viewer).get(address, {"voltage_kv": 220}).json()["lines"] == []
    assert len(api(viewer).get(address, {"elements": ["20", "21"]}).json()["lines"]) == 2
    assert "нет линии с номером «10»" in api(viewer).get(address, {"elements": "10"}).text
    shown = api(viewer).get(address, choice).json()
    assert shown["counts"] == {"substations": 2, "buses": 2, "lines": 1, "bays": 2, "ties": 3}
    body = choice | {"digest": shown["digest"]}
    assert api(viewer).post(address, body, format="json").status_code == 403
    assert api(engineer).post(address, body | {"q": ""}, format="json").status_code == 409
    (line,) = api(engineer).post(address, body, format="json").json()["lines"]
    assert {"kind": "lines", "id": grid.Line.objects.get().pk, "label": RADIAL} in line["objects"]
    accept(engineer, as_xlsx(sheets()))
    assert "только из действующей модели" in api(engineer).get(address).text


def test_a_tap_on_the_route_is_not_taken_for_the_buses_at_the_lines_ends(engineer):
    accept(engineer, as_xlsx(sheets([row for row in branch_rows() if row[4] != 32])))
    filled(engineer)
    tap, station = grid.Tap.objects.get(name="ЯСНАЯ 110"), grid.Substation.objects.get(name="ЯСНАЯ")
    assert tap.bus is None
    tap.transformer = grid.Transformer.objects.create(substation=station, name="Т-1", **NAMEPLATE)
    save_equipment(engineer, tap)
    assert model_around("workbook").knows(tap.transformer)


def test_a_method_that_needs_a_taps_load_asks_for_it(db):
    project = example()
    del project["taps"][0]["max_load_a"]
    assert "нужно заполнить поле «Максимальный ток нагрузки»" in load(project).run_error


@pytest.mark.skipif(not OUTSIDE, reason="USTAVKA_OUTSIDE_FILES is not set")
def test_every_line_of_a_real_workbook_arrives_with_its_impedance(engineer):
    accept(engineer, (Path(OUTSIDE) / "goroda.xls").read_bytes())
    plan, network = filled(engineer), workbook_network(Workbook.current())
    assert {entry.element for entry in plan.new} == {b.element for b in network.branches if b.length_km}
    for entry in plan.new:
        line = grid.Line.objects.get(pk=entry.line.pk)
        members = [b for b in network.branches_of(entry.element) if b.kind == BranchKind.LINE]
        for name, sequence in (("x1_ohm_per_km", "z1_ohm"), ("x0_ohm_per_km", "z0_ohm")):
            spurs_ohm = sum(tap.length_km * (getattr(tap, name) or 0) for tap in line.taps.all())
            expected_ohm = sum(getattr(branch, sequence).imag for branch in members)
            assert line.mean_per_km(name) * line.length_km + spurs_ohm == pytest.approx(
                expected_ohm, rel=1e-4
            )
    assert not any(state.problem for state in network_import.preview(Workbook.current()).ties)
    assert not filled(engineer).objects
