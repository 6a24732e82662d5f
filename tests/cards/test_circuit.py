"""The note's equivalent circuit: a reviewer's arithmetic on the printed figures gives the printed values."""

import cmath
import io
import json
import math
import re
from dataclasses import replace

import docx
import lxml.html
import pytest
from django.template.loader import render_to_string
from pytest import approx

from apps.calc.circuit import Circuit
from apps.calc.result import Result
from apps.cards import printing, staleness
from apps.cards.circuit.extent import MOST_BRANCHES, MOST_NODES
from apps.cards.circuit.workings import Found, circuit_of
from apps.cards.models import Revision
from apps.documents.circuit_layout import lay_out
from apps.documents.circuit_text import circuit_context
from apps.exchange.project_import import import_project
from apps.faults.builder import nameplate as plate
from apps.faults.builder.build import build_network
from apps.faults.errors import Gap
from apps.faults.fault import ALL_KINDS, AtNode, FaultKind
from apps.faults.network import SourceLevel
from apps.faults.places import along, end_of
from apps.faults.search.measures import kinds_that_produce
from apps.faults.search.queries import AtFault, Measure, Query, Sense
from apps.faults.search.run import find_extremes
from apps.network.model import NetworkModel
from tests import support
from tests.faults.made_up_workbook import made_up_workbook
from tests.network import on_workbook
from tests.network.radial import two_systems

A = cmath.rect(1, 2 * math.pi / 3)
WIRE = (0.16, 0.41, 0.31, 1.35)
NUMBER = r"-?[\d.]+"


def printed(circuit):
    return lxml.html.fromstring(
        re.sub("</(div|td)>", r" \g<0>", render_to_string("documents/circuit.html", circuit_context(circuit)))
    )


def plain(element):
    text = re.sub(r"(?<=\d)\xa0(?=\d)", "", element.text_content()).replace("−", "-")
    return " ".join(re.sub(r"(?<=\d),(?=\d)", ".", text).split())


def read(text, name, absent=None):
    """A figure that the note gives outright: «Z1Σ = 1 + j2», «C1 = 0.5∠30°»."""
    found = re.search(rf"(?:^|[ :]){name} = (∞|[-\d.j +∠]+)", text)
    if not found:
        return absent
    value = found[1].replace(" ", "")
    if "∠" in value:
        size, degrees = map(float, value.split("∠"))
        return cmath.rect(size, math.radians(degrees))
    return 1e12 if value == "∞" else complex(re.sub(r"j([\d.]+)", r"\1j", value))


def by_textbook(text):
    """Currents and voltages at the fault, by sequence 0, 1, 2."""
    u, z1, z2, z0, r = (read(text, name, 0) for name in ("Uф", "Z1Σ", "Z2Σ", "Z0Σ", "Rп"))
    if "трёхфазное" in text:
        currents = 0, u / (z1 + r), 0
    elif "однофазное" in text:
        currents = (u / (z1 + z2 + z0 + 3 * r),) * 3
    elif "КЗ на землю" in text:
        i1 = u / (z1 + 1 / (1 / z2 + 1 / (z0 + 3 * r)))
        currents = -(u - z1 * i1) / (z0 + 3 * r), i1, -(u - z1 * i1) / z2
    else:
        currents = 0, u / (z1 + z2 + r), -u / (z1 + z2 + r)
    return currents, (-z0 * currents[0], u - z1 * currents[1], -z2 * currents[2])


def measured(measure, zero, first, second):
    abc = [zero + first + second, zero + A**2 * first + A * second, zero + A * first + A**2 * second]
    between = [abs(abc[n] - abc[n - 1]) for n in range(3)]
    pick = max if measure.startswith(("I", "3I")) else min
    if "phase" in measure:
        return pick(map(abs, abc)) if measure.endswith("_phase") and "to" not in measure else pick(between)
    return abs({"1": first, "2": second, "0": 3 * zero}[measure[-1]])


def loop_ohm(i, v):
    return ((1 - A**2) * v[1] + (1 - A) * v[2]) / ((1 - A**2) * i[1] + (1 - A) * i[2])


OWN_FORMULAS = {
    "3 · |U_0|": lambda i, v, load: abs(3 * v[0]),
    "|U_2|": lambda i, v, load: abs(v[2]),
    "|U_2| / |I_2|": lambda i, v, load: abs(v[2] / i[2]),
    "|C_1 · I_к1|": lambda i, v, load: abs(i[1] - load),
    "|(U_A − U_B) / (I_A − I_B)|": lambda i, v, load: abs(loop_ohm(i, v)),
    "Re((U_A − U_B) / (I_A − I_B))": lambda i, v, load: loop_ohm(i, v).real,
    "Im((U_A − U_B) / (I_A − I_B))": lambda i, v, load: loop_ohm(i, v).imag,
}


def checked_by_hand(circuit):
    """Returns how many quantities it has repeated."""
    workings, count = iter([each for case in circuit.cases for each in case.workings]), 0
    for block in printed(circuit).find_class("entry-line"):
        text = plain(block)
        if "fault-case" in block.classes:
            u, (currents, voltages) = read(text, "Uф"), by_textbook(text)
            total = float(re.search(rf"полный ток КЗ .*? = ({NUMBER}) А", text)[1])
            assert measured("I_phase", *currents) == approx(total, rel=3e-4, abs=0.02), text
            continue
        working, sides = next(workings), []
        for point, part, mark in zip(working.points, (text.split("C′")[0], text), ("", "′"), strict=False):
            i, v = currents, voltages
            if point:
                i = [read(part, f"C{mark}{n}", 0) * currents[n] for n in range(3)]
                v = [read(part, f"D{mark}{n}", 0) * (voltages[n] - u * (n == 1)) for n in range(3)]
                i[1] += read(part, f"Iнагр{mark}", 0)
                v[1] += read(part, "Uдо", 0)
            if working.measure:
                sides.append(measured(working.measure, *(i if "I" in working.measure else v)))
            else:
                sides.append(OWN_FORMULAS[working.formula](i, v, read(part, "Iнагр", 0)))
        value = sides[0] / math.prod(sides[1:]) / (1000 if working.unit.startswith("к") else 1)
        shown = float(re.findall(rf"= ({NUMBER})", text)[-1])
        assert shown == (0 if working.stands_for_zero else working.value)
        assert value == approx(shown, rel=1e-3, abs=1 if working.unit == "В" else 2e-3), text
        count += 1
    return count


def circuit_for(network, queries):
    model = NetworkModel(network, "Модель", {}, "")
    found = [
        Found("Величина", "X", "", float(f"{each.extreme.value:.5g}"), unit, each.extreme, each.query)
        for each in find_extremes(model.prepared, queries)
        for unit in ["" if each.query.divided_by else "А" if each.query.measure.is_current else "В"]
        if each.extreme.equivalent
    ]
    return circuit_of(model, found, "", [])


def radial(wire=WIRE):
    """A system, 20 km of line, 16 MVA of Yн/Δ, 4 km of feeder; and a second feeder that plays no part."""
    windings = plate.Winding("b", 115, 0j), plate.Winding("c", 11)
    return [
        *(plate.Bus(key, f"ПС {key}", 110) for key in "ab"),
        *(plate.Bus(key, f"ПС {key}", 10) for key in "cde"),
        plate.System(
            "s", "Система", "a", SourceLevel(115, 1 + 8j, 2 + 12j), SourceLevel(115, 2 + 16j, 3 + 20j)
        ),
        plate.Line("l", "ВЛ 110 кВ", "a", "b", (plate.Section(20, *WIRE),)),
        plate.Transformer("t", "Т-1", 16, windings, (plate.WindingPair(10.5),), "YNd11"),
        plate.Line("f", "Л-1", "c", "d", (plate.Section(4, *wire),)),
        plate.Line("g", "Л-2", "c", "e", (plate.Section(7, *WIRE),)),
    ]


def least_at_feeders_end(network, kind=FaultKind.TWO_PHASE):
    return [Query(Measure.I_PHASE, Sense.MIN, end_of(network, "f", "c"), (AtNode("d"),), (kind,))]


def test_z1_of_a_radial_feeder_is_the_sum_of_its_printed_branches():
    network = build_network(radial())
    circuit = circuit_for(network, least_at_feeders_end(network))
    system, line, transformer, feeder = 2 + 16j, 20 * (0.16 + 0.41j), 0.105j * 115**2 / 16, 4 * (0.16 + 0.41j)
    text = plain(printed(circuit))
    assert read(text.split("К1, ")[1], "Z1Σ") == approx(
        (system + line + transformer) * (11 / 115) ** 2 + feeder, rel=1e-4
    )
    assert read(text.split("К1, ")[1], "Uф") == approx(11000 / math.sqrt(3), rel=1e-4)
    assert [(b.element, b.start, b.finish) for b in circuit.branches] == [
        ("Система", 0, 1),
        ("ВЛ 110 кВ", 1, 2),
        ("Т-1", 2, 3),
        ("Л-1", 3, 4),
    ]
    rows = [complex(*values.z1_ohm) for branch in circuit.branches for values in branch.values]
    assert rows == approx([1 + 8j, system, line, transformer, feeder], rel=1e-4)
    assert "K = 10.455; группа 11" in text and "Z0, Ом" not in text and "Показана часть сети" not in text


def test_z0_of_a_transformer_with_a_delta_goes_to_earth():
    network = build_network(radial())
    query = Query(Measure.I0_X3, Sense.MAX, end_of(network, "l", "a"), (AtNode("b"),), ALL_KINDS[2:3])
    circuit = circuit_for(network, [replace(query, keep=("t",))])
    transformer, supply = 0.105j * 115**2 / 16, 2 + 12j + 20 * (0.31 + 1.35j)
    (own,) = (branch for branch in circuit.branches if branch.element == "Т-1")
    assert (own.z0_earths, complex(*own.values[0].z0_ohm)) == (2, approx(transformer, rel=1e-4))
    assert complex(*circuit.cases[0].z_ohm[0]) == approx(1 / (1 / transformer + 1 / supply), rel=1e-4)


@pytest.mark.parametrize("r_fault_ohm", [0, 4])
def test_every_measure_and_kind_follows_from_the_printed_figures(r_fault_ohm):
    """With load flowing, coupled lines, a vector group between relay and fault, and an isolated neutral."""
    far = plate.System("z", "Станция", "b", SourceLevel(118, 30j, 25j, 36j), None, angle_deg=12)
    second = plate.Line("m", "ВЛ 110 кВ № 2", "a", "b", (plate.Section(20, *WIRE),))
    network = build_network([*radial(), far, second, plate.Coupling("l", "m", 0.15, 0.85)])
    relay, middle = end_of(network, "l", "a"), along(network, "l", "a", "b", 0.7)
    queries = [
        Query(measure, Sense.MAX, at, (place,), (kind,), r_fault_ohm=r_fault_ohm, with_load=with_load)
        for measure in Measure
        if measure != Measure.X1  # its working is a formula of the relay's phasors
        for kind in kinds_that_produce(measure)
        for at, with_load in ((relay, True), (relay, False), (AtFault.POINT, True))
        for place in (middle, AtNode("d"))
    ]
    queries.append(
        Query(Measure.I1, Sense.MIN, relay, (AtNode("d"),), ALL_KINDS[:1], end_of(network, "t", "c"))
    )
    queries.append(Query(Measure.I_PHASE, Sense.MIN, relay, (middle,), ALL_KINDS, cascade=True))
    circuit = circuit_for(network, queries)
    assert checked_by_hand(circuit) == len(queries)
    assert [complex(*each.z0_ohm) for each in circuit.couplings] == approx([20 * (0.15 + 0.85j)])


def with_gap(element, zero_only):
    gap = Gap((element,), ("x0_ohm_per_km",), "Заполните.", zero_only)
    other = (0.16, 0.41, 0.9, 3) if zero_only else (0.5, 0.9, 0.9, 3)
    return replace(build_network(radial()), gaps=(gap,), other_guess=build_network(radial(other)))


def test_a_guess_is_never_printed():
    network = with_gap("f", zero_only=True)
    earth = Query(Measure.I0_X3, Sense.MAX, end_of(network, "l", "a"), (AtNode("b"),), ALL_KINDS[2:3])
    circuit = circuit_for(network, [*least_at_feeders_end(network), earth])
    (row,) = (plain(row) for row in printed(circuit).iter("tr") if "Л-1" in plain(row))
    assert "0.64 + j1.64 нет данных" in row
    assert circuit.branches[-1].values[0].z0_ohm is None


def test_a_value_that_needs_no_guess_gets_no_impedances_that_do():
    network = with_gap("f", zero_only=False)
    idle = Query(Measure.I_PHASE, Sense.MAX, end_of(network, "g", "c"), (AtNode("d"),), ALL_KINDS[:1])
    (finding,) = find_extremes(NetworkModel(network, "", {}, "").prepared, [idle])
    assert (finding.extreme.value, finding.extreme.equivalent) == (0, None)


def mesh(side=9):
    keys = [(row, column) for row in range(side) for column in range(side)]
    items = [plate.Bus(str(key), f"ПС {key}", 110) for key in keys]
    items += [
        plate.System(f"s{key}", f"Система {key}", str(key), SourceLevel(115, 9j, 9j), None)
        for key in keys[::20]
    ]
    pairs = [(a, b) for a in keys for b in keys if (b[0] - a[0], b[1] - a[1]) in ((0, 1), (1, 0))]
    return items + [
        plate.Line(f"l{n}", f"ВЛ {a} – {b}", str(a), str(b), (plate.Section(10 + n % 17, *WIRE),))
        for n, (a, b) in enumerate(pairs)
    ]


def of_mesh(items):
    network = build_network(items)
    start, finish = network.branches_of("l70")[0].nodes
    query = Query(Measure.I0_X3, Sense.MIN, end_of(network, "l70", start), (AtNode(finish),), ALL_KINDS[2:])
    return circuit_for(network, [query])


def test_a_large_grid_is_cut_where_the_note_says_and_alike_in_any_order():
    circuit = of_mesh(mesh())
    assert len(circuit.nodes) <= MOST_NODES and len(circuit.branches) <= MOST_BRANCHES
    for node in circuit.nodes:
        shown = {each.element for each in circuit.branches if node.number in (each.start, each.finish)}
        lines = {each.name for each in mesh() if isinstance(each, plate.Line) and node.name[3:] in each.name}
        assert lines - shown == set(node.beyond)
    assert "Показана часть сети" in plain(printed(circuit))
    assert circuit == of_mesh(mesh()[::-1])


def test_the_drawing_has_every_branch_once_and_no_two_things_in_one_place():
    circuit = of_mesh(mesh())
    grid = lay_out(circuit)
    assert sorted(wire.branch.number for wire in grid.wires if wire.branch) == [
        b.number for b in circuit.branches
    ]
    cells = [(grid.columns[wire.node] + wire.step / 2, wire.lane) for wire in grid.wires]
    cells += [
        (grid.columns[n], lane) for n, own in grid.lanes.items() for lane in range(min(own), max(own) + 1)
    ]
    assert len(cells) == len(set(cells))


@pytest.mark.parametrize("name", ["switchgear-10kv", "carrier-network"])
def test_each_modelled_quantity_of_an_example_is_worked_out_or_listed(db, name):
    results = [support.fresh(each).result for each in import_project(None, support.example(name)).revisions]
    for result in results:
        circuit = result.circuit or Circuit("", False, (), ())
        modelled = [each for each in result.of_kind("fault") if each.text.startswith("модель")]
        assert sum(len(case.workings) for case in circuit.cases) + len(circuit.unexplained) == len(modelled)
    assert sum(checked_by_hand(result.circuit) for result in results if result.circuit) > 3


def test_a_workbooks_circuit_names_its_nodes_and_branches(db, engineer):
    on_workbook.accept(engineer, made_up_workbook())
    circuit = support.calculate(on_workbook.with_card(on_workbook.register())).circuit
    assert checked_by_hand(circuit) > 5
    assert any(node.name.startswith("узел 101 модели") for node in circuit.nodes)


def test_the_page_word_and_the_api_hold_the_circuit(db, client, api, engineer):
    project = two_systems()
    project["systems"][0]["name"] = "Система <b>А_1</b> $x$"
    revision = support.load(project, engineer)
    client.force_login(engineer)
    page = client.get(f"/revisions/{revision.pk}/note/").text
    assert "Система &lt;b&gt;А_1&lt;/b&gt; $x$" in page and "data:image/svg+xml" in page
    word = docx.Document(io.BytesIO(printing.word_of(revision, printing.NOTE)))
    assert any("<b>А_1</b> $x$" in cell.text for table in word.tables for cell in table._cells)
    served = api(engineer).get(f"/api/revisions/{revision.pk}/result/").json()["circuit"]
    assert served == revision.result.to_json()["circuit"] and served["cases"]


def test_a_result_of_the_release_has_no_circuit_and_is_not_stale_for_that(db, engineer):
    revision = support.load(two_systems(), engineer)
    assert staleness.what_moved(revision) == []
    stored = revision.result.to_json()

    def moved():
        Revision.objects.filter(pk=revision.pk).update(stored_result=json.dumps(stored))
        return [change["what"] for change in staleness.what_moved(support.fresh(revision))]

    stored["circuit"]["branches"][0]["values"][0]["z1_ohm"] = [0, 77]
    assert moved() == ["Схема замещения"]
    del stored["circuit"]
    assert moved() == []
    old = Result.from_text(json.dumps(stored))
    assert "Схема замещения" not in printing.note_html(old, printing.heading_of(revision))
