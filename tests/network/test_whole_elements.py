"""A line of many branches with taps: tied, switched and faulted as one object."""

import math
import os
from pathlib import Path

import pytest

from apps.exchange.errors import BadFile
from apps.exchange.project_export import export_all
from apps.exchange.project_import import import_project
from apps.exchange.workbooks import read_sheets
from apps.grid import models as grid
from apps.grid.services import save_equipment
from apps.network.from_register import key_of
from apps.network.loading import model_around
from apps.network.models import Tie
from tests.faults.made_up_workbook import as_xlsx, branch_rows, made_up_workbook, sheets
from tests.faults.nodal import Nodal, greatest_phase_a, residual_a
from tests.network.on_workbook import LINE, accept, expected_quantities, quantities, register, with_card
from tests.support import fresh, load

OUTSIDE = os.environ.get("USTAVKA_OUTSIDE_FILES")
PAGE = "/network/workbook/"


@pytest.fixture
def model(client, engineer):
    client.force_login(engineer)
    accept(engineer, made_up_workbook(as_xlsx))


def test_a_card_takes_its_currents_from_a_tapped_and_coupled_line(model):
    found = quantities(load(with_card(register())))
    out = ["1", "2", "10", "21", "22", "30", "31", "40", "99 90-202"]
    expected = expected_quantities(sheets(), "20", "101", "201", ["112", "131"], out, ["21"])
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=2e-4)
    # In cascade the far end opens, and the spur with no breaker stays on.
    schemes = [Nodal(sheets(), out=key, opened=[("20", "201")]) for key in [(), *zip(out)]]
    currents = (s.at_relay(n, "3ph", "20", "101") for s in schemes for n in ("114", "132") if s.is_live(n))
    assert found["behind_tap_max_a"] == pytest.approx(max(map(greatest_phase_a, currents)), rel=2e-4)
    network = model_around("workbook").network
    assert [branch.key for branch in network.branches if branch.is_spur] == ["0 113-131"]
    assert import_project(None, export_all()).created == 0


@pytest.mark.parametrize("tied_to", [(), ("32",)], ids=["untied", "tied to its path to earth"])
def test_a_transformer_that_the_workbook_leaves_out_comes_from_its_nameplate(model, engineer, tied_to):
    project = with_card(register(33, [("Ясная", 15, 0)]), "21", "102", "202", ["122"], tied_to)
    draft = load(project)
    cascade = Nodal(sheets(), opened=[("21", "202")])
    supply_ohm = 115_000 / math.sqrt(3) / cascade.at_fault("122", "3ph")[1]
    for uk_percent in (10.4, 8):
        transformer = grid.Transformer.objects.get()
        transformer.uk_percent = uk_percent
        save_equipment(engineer, transformer)
        expected_a = 115_000 / math.sqrt(3) / abs(supply_ohm + 1j * uk_percent / 100 * 115**2 / 16)
        assert quantities(fresh(draft))["behind_tap_max_a"] == pytest.approx(expected_a, rel=2e-4)
    assert any("по паспортным данным" in entry.text for entry in fresh(draft).result.of_kind("fault"))


def test_a_transformer_that_the_workbook_has_must_be_tied(model):
    assert "«ПС Ключи / Т-1» нет в модели" in load(with_card(register(), transformers=())).run_error


@pytest.mark.parametrize(
    ("ties", "message"),
    [
        (
            {"far": "301"},
            "не является концом элемента «ВЛ-110 ЗАРЯ-ЛУГОВАЯ 1». Его концы: 101 «ЗАРЯ 110-1», 201",
        ),
        ({"far": "112"}, "узлу 112 «КЛЮЧИ 110», а он не является концом"),
        ({"taps": ("122", "131")}, "не лежит на линии"),
    ],
)
def test_a_wrong_tie_is_named_on_the_card_and_on_the_page(client, model, ties, message):
    assert message in load(with_card(register(), **ties)).run_error
    assert message in client.get(PAGE).text


def test_a_tie_across_voltage_classes_is_refused_or_else_stops_the_card(client, model, engineer):
    with pytest.raises(BadFile, match=r"110\sкВ, а у узла 90 «ЗАРЯ 220» в модели — 230\sкВ"):
        load(with_card(register(), own="90"))
    draft = load(with_card(register()))
    raised = [[*row[:7], 460, *row[8:]] if row[4] == 9 else row for row in branch_rows() if row[4] != 41]
    accept(engineer, as_xlsx(sheets(raised)))
    assert "Класс напряжения не совпадает" in fresh(draft).run_error
    assert "Класс напряжения не совпадает" in client.get(PAGE).text


def test_one_page_ties_a_line_with_its_buses_and_taps(client, model):
    import_project(None, register())
    assert f"{PAGE}tie/?element=20" in client.get(PAGE, {"q": "луговая заря"}).text
    page = client.get(f"{PAGE}tie/?element=20")
    assert f"{PAGE}fill/?element=20" in page.text and "112 «КЛЮЧИ 110»" in page.text
    address = f"{PAGE}tie/?item={key_of(grid.Line.objects.get())}&element="
    assert "не является линией" in client.get(f"{address}30").text
    suggested = {field.name: field.initial for field in client.get(f"{address}20").context["form"]}
    assert list(suggested.values()) == ["101", "201", "112", "131"]
    far = list(suggested)[1]
    assert "одному и тому же концу" in client.post(f"{address}20", suggested | {far: "101"}).text
    assert "конец самой линии" in client.post(f"{address}20", suggested | {far: "131"}).text
    assert not Tie.objects.exists()
    page = client.post(f"{address}20", suggested, follow=True)
    assert sorted(Tie.objects.values_list("number", flat=True)) == ["101", "112", "131", "20", "201"]
    assert not any(state.problem for state in page.context["preview"].ties)
    assert "Взаимоиндукция с «ВЛ-110 ЗАРЯ-ЛУГОВАЯ 2»" in page.text
    assert "отпайки, к которым" not in page.text and "X1 линии" not in page.text
    Tie.objects.filter(number="131").delete()
    assert "ничего не привязано: 131 «ОЗЕРКИ 110»" in client.get(PAGE).text
    grid.Line.objects.update(x1_ohm_per_km=0.2)
    assert "а в модели — 13,12" in client.get(PAGE).text


def test_faults_along_a_line_at_its_taps_and_with_its_neighbour_earthed(api, model, engineer):
    def ask(place, **more):
        answer = api(engineer).post(
            "/api/faults/", {"model": "workbook", "place": place, "kind": "1ph", **more}
        )
        return answer.json()["points"][0]["3I0"]

    def expected(node, **switched):
        return pytest.approx(residual_a(Nodal(sheets(), **switched).at_fault(node, "1ph")), rel=1e-4)

    assert ask("line/20/201", percent=100 * 22 / 32) == expected("113")
    assert ask("line/20/131", percent=100, earthed="21") == expected("131", earthed=("21",))
    assert ask("line/21", percent=100, breakers="finish") == expected("21@202", opened=[("21", "202")])
    assert ask("node/122", out="20") == expected("122", out=("20",))
    assert ask("branch/0 111-112", percent=100) == expected("112")
    load(with_card(register()))
    assert ask("line/20", percent=100 * 15 / 32) == expected("112")
    switching = {"regime": "Ремонт", "name": "ВЛ", "state": "earthed", "line": LINE}
    import_project(None, register() | {"regimes": [{"name": "Ремонт"}], "switchings": [switching]})
    assert ask("node/202", regime=str(grid.Regime.objects.get().pk)) == expected("202", earthed=("20",))


def _around(cells, element):
    """The elements to take out, and those to earth, read from the cells."""
    rows = [[str(int(cell)) for cell in row[:5]] for row in cells["Таблица ветвей"][2:]]
    rows = [[*row[:4], f"{row[1]} {row[2]}-{row[3]}" if row[4] == "0" else row[4]] for row in rows]
    owner = {tuple(row[1:4]): row[4] for row in rows}
    groups = []
    for row in cells["Индуктивные группы"][1:]:
        if str(row[0]).startswith("ИГ"):
            groups.append(set())
        elif row[0] != "Пар":
            groups[-1].add(owner[tuple(str(int(cell)) for cell in row[:3])])
    nodes = {node for row in rows if row[4] == element for node in row[2:4]}
    couplers = {row[4] for row in rows} - {row[4] for row in rows if row[0] != "1"}
    for _ in range(2):
        nodes |= {n for row in rows if row[4] in couplers and nodes & {*row[2:4]} for n in row[2:4]} - {"0"}
    out = {row[4] for row in rows if nodes & {*row[2:4]}}.union(*(each for each in groups if element in each))
    return out - {element}, out.intersection(set().union(*groups)) - {element}


@pytest.mark.skipif(not OUTSIDE, reason="USTAVKA_OUTSIDE_FILES is not set")
@pytest.mark.parametrize(
    ("element", "own", "far", "taps", "transformers", "cascades"),
    [  # a cascade is listed where it gives a greater 3I0 than a fault on the far bus
        ("2", "3", "202", (), (), [("201", "2")]),
        ("264", "52", "265", (), (), []),
        ("231", "472", "402", ("233",), ("4232",), []),
        ("294", "3", "247", ("228",), (), [("290", "291")]),
    ],
    ids=["coupled", "coupled with 220 kV", "a tap on the route", "a tap on a spur"],
)
def test_cards_of_a_real_workbook(engineer, element, own, far, taps, transformers, cascades):
    content = (Path(OUTSIDE) / "goroda.xls").read_bytes()
    accept(engineer, content)
    project = register(10, [("Ключи", 3, 0)] if taps else [])
    found = quantities(load(with_card(project, element, own, far, taps, transformers)))
    cells = {sheet.name: sheet.rows for sheet in read_sheets(content)}
    expected = expected_quantities(cells, element, own, far, taps, *_around(cells, element), cascades)
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=1e-3)
