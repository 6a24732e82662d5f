"""The regime search against hand calculations, the dense solver, and each regime solved afresh."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from apps.faults.builder import nameplate as plate
from apps.faults.builder.build import build_network
from apps.faults.errors import NetworkError
from apps.faults.fault import EARTH_KINDS, AtNode, BranchEnd, Fault, FaultKind
from apps.faults.network import BranchKind, SourceLevel
from apps.faults.places import along, end_of
from apps.faults.regime import Level, Regime, describe
from apps.faults.search.queries import AtFault, Measure, Query, Reason, Scope, Sense, Sources
from apps.faults.search.run import find_extremes
from apps.faults.solver import PreparedNetwork
from benchmarks.synthetic_grid import synthetic_grid
from tests.faults import district
from tests.faults.phase_domain import FORTESCUE

THREE_PHASE, TWO_PHASE = (FaultKind.THREE_PHASE,), (FaultKind.TWO_PHASE,)
E_V = 115e3 / 3**0.5
NAMES = district.NAMES


def two_circuits(*, system_at_b=False, b1_us_per_km=0.0, more=()):
    """Each circuit is 20 Ω; the system at A is 10 or 15 Ω, the one at B 30 or 50 Ω."""
    wire = (plate.Section(50, 0, 0.4, 0, 1.2, b1_us_per_km),)
    items = [
        plate.Bus("A", "ПС А", 110),
        plate.Bus("B", "ПС Б", 110),
        plate.System("SA", "Система А", "A", SourceLevel(115, 10j, 10j), SourceLevel(115, 15j, 15j)),
        *(plate.Line(key, name, "A", "B", wire) for key, name in NAMES.items()),
        *more,
    ]
    if system_at_b:
        items.append(
            plate.System("SB", "Система Б", "B", SourceLevel(115, 30j, 30j), SourceLevel(115, 50j, 50j))
        )
    return PreparedNetwork(build_network(items))


def query(prepared, measure, sense, bus="A", kinds=THREE_PHASE, places=(AtNode("B"),), **options):  # noqa: B008
    return Query(measure, sense, end_of(prepared.network, "L1", bus), places, kinds, **options)


def find(prepared, *args, scope=Scope(), **options):  # noqa: B008
    return find_extremes(prepared, [query(prepared, *args, **options)], scope)[0]


def test_extremes_come_with_their_regimes_in_words():
    prepared = two_circuits()
    greatest = find(prepared, Measure.I1, Sense.MAX).extreme
    assert greatest.value == pytest.approx(E_V / 30)
    assert greatest.regime_words == "ВЛ 110 кВ А – Б № 2 отключена, система в максимуме"
    least = find(prepared, Measure.I1, Sense.MIN).extreme
    assert least.value == pytest.approx(E_V / 25 / 2)
    assert (least.regime_words, least.place_words) == ("нормальная схема, система в минимуме", "ПС Б")
    total = find_extremes(
        prepared, [Query(Measure.I1, Sense.MIN, AtFault.POINT, (AtNode("B"),), THREE_PHASE, keep=("L1",))]
    )[0]
    assert total.extreme.value == pytest.approx(E_V / 35)
    assert total.extreme.regime_words == "ВЛ 110 кВ А – Б № 2 отключена, система в минимуме"


def test_outages_are_sought_up_a_radial_supply_path():
    wire = (plate.Section(10, 0, 0.4, 0, 1.2),)
    chain = [plate.Bus(key, key, 110) for key in "CDE"]
    chain += [plate.Line(one + other, one + other, one, other, wire) for one, other in ("BC", "CD", "DE")]
    prepared = two_circuits(more=chain)
    assert prepared.network.supply_path("E") == ["D", "C", "B", "A"]
    assert two_circuits(system_at_b=True, more=chain).network.supply_path("E") == ["D", "C", "B"]
    relay = end_of(prepared.network, "DE", "D")
    found = find_extremes(prepared, [Query(Measure.I1, Sense.MIN, relay, (AtNode("E"),), THREE_PHASE)])[0]
    assert found.extreme.value == pytest.approx(E_V / (15 + 20 + 3 * 4))
    assert {each.regime.out for each in found.skipped} == {("CD",)}


def test_an_element_can_be_kept_in_service():
    assert find(two_circuits(), Measure.I1, Sense.MAX, keep=("L2",)).extreme.value == pytest.approx(
        E_V / 20 / 2
    )


def test_own_side_at_minimum_and_the_other_at_maximum():
    prepared = two_circuits(system_at_b=True)
    options = {"sources": Sources.OWN_SIDE_MIN, "keep": ("SA", "SB")}
    at_a = find(prepared, Measure.I2, Sense.MIN, kinds=TWO_PHASE, **options).extreme
    assert at_a.value == pytest.approx(E_V / (2 * 25) / 2)
    assert at_a.regime_words == "нормальная схема, Система А в минимуме, Система Б в максимуме"
    at_b = find(prepared, Measure.I2, Sense.MIN, "B", TWO_PHASE, (AtNode("A"),), **options).extreme
    assert at_b.value == pytest.approx(E_V / (2 * 60) / 2)


def test_voltages_with_all_systems_at_maximum():
    found = find(
        two_circuits(system_at_b=True), Measure.U2, Sense.MIN, kinds=TWO_PHASE, sources=Sources.ALL_MAX
    )
    assert found.extreme.value == pytest.approx(E_V / 2 * 10 / 30)
    assert found.extreme.regime == Regime(out=("L2",))


def test_cascade_and_ratio_of_currents():
    prepared = two_circuits(system_at_b=True)
    far_end = (along(prepared.network, "L1", "A", "B", 1),)
    cascade = find(prepared, Measure.I1, Sense.MAX, places=far_end, cascade=True).extreme
    assert cascade.value == pytest.approx(E_V / (20 + 10 * 50 / 60))
    assert cascade.place_words == "ВЛ 110 кВ А – Б № 1, у шин ПС Б, при отключении со стороны ПС Б"
    share = find(prepared, Measure.I1, Sense.MIN, divided_by=AtFault.POINT, keep=("SA",)).extreme
    assert share.value == pytest.approx(1 / 25 / 2 / (1 / 25 + 1 / 30))


@pytest.mark.parametrize("b1_us_per_km", [0, 2.8])
def test_an_unfed_relay_is_reported_and_does_not_give_zero(b1_us_per_km):
    behind = [
        plate.Bus("C", "ПС В", 110),
        plate.Line("L3", "ВЛ Б – В", "B", "C", (plate.Section(150, 0, 0.4, 0, 1.2, b1_us_per_km),)),
    ]
    prepared = two_circuits(system_at_b=True, b1_us_per_km=b1_us_per_km, more=behind)
    arguments = (prepared, Measure.I2, Sense.MIN, "B", TWO_PHASE, (AtNode("A"),))
    found = find(*arguments)
    assert found.extreme.value == pytest.approx(E_V / (2 * 60) / 2, rel=0.05)
    assert [(item.reason, item.regime.out) for item in found.skipped] == [(Reason.UNFED, ("SB",))]
    assert "Система Б отключена" in str(found.skipped[0])
    assert find(*arguments, count_unfed=True).extreme.value < 30


def test_a_relay_fed_round_the_parallel_line_is_not_unfed():
    prepared = two_circuits()
    found = find(prepared, Measure.I1, Sense.MIN, "B", places=(along(prepared.network, "L1", "A", "B", 0.1),))
    assert found.extreme.value == pytest.approx(E_V / (15 + 2 * 38 / 40) * 2 / 40, rel=1e-5)
    assert {(item.reason, item.regime.out) for item in found.skipped} == {
        (Reason.UNFED, ("L2",)),
        (Reason.PLACE_DEAD, ("SA",)),
    }


def test_no_usable_regime_gives_no_value():
    found = find(two_circuits(), Measure.I1, Sense.MIN, "B", places=(AtNode("A"),))
    assert found.extreme is None
    assert {item.reason for item in found.skipped} == {Reason.UNFED, Reason.PLACE_DEAD}


@pytest.mark.parametrize("length_km", [0.001, 0.004, 0.02, 0.3, 1])
def test_taking_out_a_very_short_line_leaves_its_bus_dead(length_km):
    stub = plate.Line("L3", "Ошиновка", "B", "C", (plate.Section(length_km, 0.2, 0.4, 0.4, 1.2),))
    prepared = two_circuits(more=[plate.Bus("C", "ПС В", 110), stub])
    found = find(prepared, Measure.I1, Sense.MIN, places=(AtNode("C"),))
    assert found.extreme.value == pytest.approx(E_V / abs(25j + (0.2 + 0.4j) * length_km) / 2)
    assert {(item.reason, *item.regime.out) for item in found.skipped} == {
        (Reason.PLACE_DEAD, "L3"),
        (Reason.PLACE_DEAD, "SA"),
    }


def test_named_regimes():
    named = (Regime("Ремонт № 1", out=("L1",)), Regime("Ремонт № 2", Level.MIN, out=("L2",)))
    found = find(two_circuits(), Measure.I1, Sense.MIN, scope=Scope(named, automatic=False))
    assert found.extreme.value == pytest.approx(E_V / 35)
    assert found.extreme.regime_words == "Ремонт № 2 (ВЛ 110 кВ А – Б № 2 отключена, система в минимуме)"
    assert [(item.reason, item.regime) for item in found.skipped] == [(Reason.OUT_OF_SERVICE, named[0])]


def test_a_quantity_that_the_fault_does_not_produce_is_refused():
    with pytest.raises(NetworkError, match="3I0 не возникает"):
        find(two_circuits(), Measure.I0_X3, Sense.MIN, kinds=(*EARTH_KINDS, *TWO_PHASE))


@pytest.fixture(scope="module")
def dense_readings():
    """The district's schemes in which both transformers and both systems work, with an earth fault at B."""
    off = (0, 1, 2)
    l2_off = {"L2@A": off, "L2@B2": off}
    schemes = [{}, {"opened": {"Q@B": off}}, {"opened": l2_off}, {"opened": l2_off, "earth_l2": True}]
    readings = []
    for scheme, levels, taps in product(
        schemes, product(("max", "min"), repeat=2), [(0, 0), (-6, -9), (6, 9)]
    ):
        circuit = district.wired(levels=levels, taps=taps, **scheme)
        circuit.short("B", "1ph", 4)
        readings.append((circuit.solve().currents("L1@A"), circuit.voltages("A")))
    return readings


DEFINITIONS = {
    Measure.I1: lambda i, u: abs(np.linalg.solve(FORTESCUE, i)[1]),
    Measure.I2: lambda i, u: abs(np.linalg.solve(FORTESCUE, i)[2]),
    Measure.I0_X3: lambda i, u: abs(i.sum()),
    Measure.I_PHASE: lambda i, u: abs(i).max(),
    Measure.I_PHASE_DIFFERENCE: lambda i, u: abs(i - i[[1, 2, 0]]).max(),
    Measure.U1: lambda i, u: abs(np.linalg.solve(FORTESCUE, u)[1]),
    Measure.U2: lambda i, u: abs(np.linalg.solve(FORTESCUE, u)[2]),
    Measure.U0_X3: lambda i, u: abs(u.sum()),
    Measure.U_PHASE: lambda i, u: abs(u).min(),
    Measure.U_PHASE_TO_PHASE: lambda i, u: abs(u - u[[1, 2, 0]]).min(),
}


@pytest.mark.parametrize("measure", DEFINITIONS)
def test_every_measure_against_the_dense_solver(measure, dense_readings):
    prepared = PreparedNetwork(district.network())
    values = [DEFINITIONS[measure](*reading) for reading in dense_readings]
    for sense, pick in ((Sense.MIN, min), (Sense.MAX, max)):
        found = find(
            prepared,
            measure,
            sense,
            kinds=(FaultKind.PHASE_TO_EARTH,),
            r_fault_ohm=4,
            keep=("AT", "T", "S1", "S2", "G"),
        )
        assert found.faults_compared == len(values)
        assert found.extreme.value == pytest.approx(pick(values), rel=2e-3)


def test_on_a_mesh_the_result_is_reproducible_and_no_single_source_makes_it_much_worse():
    network = synthetic_grid(250, seed=3)
    prepared = PreparedNetwork(network)
    lines = [branch for branch in network.branches if branch.kind == BranchKind.LINE and branch.b1_us][
        30:110:20
    ]
    queries = [
        Query(Measure.I0_X3, sense, BranchEnd(line.key, line.from_node), (AtNode(line.to_node),), EARTH_KINDS)
        for line in lines
        for sense in Sense
    ]
    for finding in find_extremes(prepared, queries):
        found, relay = finding.extreme, finding.query.at
        assert find_extremes(prepared, [finding.query])[0].extreme.regime == found.regime
        assert abs(prepared.solve(found.fault, found.regime).at(relay).current_a.residual) == pytest.approx(
            found.value
        )
        levels = dict.fromkeys(network.variable_sources, found.regime.level) | dict(found.regime.levels)
        for source, level in levels.items():
            flipped = levels | {source: Level.MAX if level == Level.MIN else Level.MIN}
            solution = prepared.solve(found.fault, replace(found.regime, levels=tuple(flipped.items())))
            change = abs(solution.at(relay).current_a.residual) / found.value - 1
            assert (change if finding.query.sense == Sense.MAX else -change) < 0.002


def test_on_a_mesh_the_search_comes_near_trying_every_combination_of_levels(monkeypatch):
    network = synthetic_grid(125, seed=5)
    prepared = PreparedNetwork(network)
    queries = [
        Query(Measure.I2, Sense.MIN, BranchEnd(line.key, near), (AtNode(far),), EARTH_KINDS, with_load=False)
        for line in network.branches_at("19")[:2]
        for near, far in (line.nodes, line.nodes[::-1])
    ]
    found = [finding.extreme.value for finding in find_extremes(prepared, queries)]
    monkeypatch.setattr("apps.faults.search.regimes.MOST_SOURCES_COMBINED", len(network.variable_sources))
    assert found == pytest.approx(
        [finding.extreme.value for finding in find_extremes(prepared, queries)], rel=5e-3
    )


def test_a_regime_turns_the_flow_of_power():
    prepared = two_circuits(system_at_b=True)
    regime = Regime(angles_deg=(("SB", 30),), earthed=("L2",))
    current = prepared.solve(Fault(), regime).at(end_of(prepared.network, "L1", "A")).current_a.positive
    assert current == pytest.approx(E_V * (1 - np.exp(1j * np.pi / 6)) / 60j)
    assert describe(prepared.network, regime) == (
        "ВЛ 110 кВ А – Б № 2 отключена и заземлена, угол ЭДС «Система Б» 30°, все системы в максимуме"
    )


def test_where_nothing_flows_the_value_is_zero_and_no_outage_is_blamed():
    spur = plate.Line("L3", "Тупиковая", "B", "C", (plate.Section(7, 0.1, 0.4, 0.3, 1.2),))
    prepared = two_circuits(system_at_b=True, more=(plate.Bus("C", "ПС В", 110), spur))
    reverse = Query(
        Measure.I_PHASE, Sense.MAX, end_of(prepared.network, "L3", "B"), (AtNode("B"),), THREE_PHASE
    )
    extreme = find_extremes(prepared, [reverse])[0].extreme
    assert (extreme.value, extreme.regime) == (0, Regime())


def test_of_many_sources_the_words_name_the_smaller_group():
    network = synthetic_grid(200)
    strong, *weak = sorted(network.variable_sources)
    assert len(weak) > 4
    words = describe(network, Regime(levels=tuple((key, Level.MIN) for key in weak)))
    assert (
        words == f"нормальная схема, {network.element_name(strong)} в максимуме, остальные системы в минимуме"
    )
