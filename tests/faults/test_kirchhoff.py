"""Laws that hold on any network, also with dead islands, isolated neutrals and rings of breakers."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from apps.faults.errors import NetworkError
from apps.faults.fault import AtNode, BranchEnd, Fault, FaultKind, OnBranch, OpenPhase, Phase
from apps.faults.network import EARTH, Branch, BranchKind, Mutual, Network, Node
from apps.faults.regime import Regime
from apps.faults.search.queries import Measure, Query, Reason, Sense
from apps.faults.search.run import find_extremes
from apps.faults.solver import PreparedNetwork
from apps.faults.sweep import Outage, sweep

impedances = st.builds(complex, st.floats(0.05, 10), st.floats(0.5, 60))
repeatable = settings(max_examples=250, deadline=None, derandomize=True, database=None)


@st.composite
def networks(draw):
    nodes = [f"n{number}" for number in range(draw(st.integers(2, 7)))]
    branches = []
    for number in range(draw(st.integers(1, 3))):
        key, bus, angle = f"s{number}", draw(st.sampled_from(nodes)), draw(st.floats(-30, 30))
        values = (draw(impedances), draw(st.none() | impedances), draw(st.none() | impedances))
        branches.append(Branch(key, BranchKind.SOURCE, EARTH, bus, key, *values, emf_kv=115, angle_deg=angle))
    for number in range(draw(st.integers(1, 10))):
        key, (start, finish) = f"b{number}", draw(st.permutations(nodes))[:2]
        if number and draw(st.integers(0, 3)) == 0:
            branches.append(Branch(key, BranchKind.BREAKER, start, finish, key, closed=draw(st.booleans())))
        else:
            z, b_us = (
                draw(impedances) * draw(st.sampled_from([1, 1, 0.05, 1e-4])),
                draw(st.sampled_from([0, 90])),
            )
            branches.append(Branch(key, BranchKind.LINE, start, finish, key, z, None, 3 * z, b_us, b_us / 2))
    lines = [branch for branch in branches if branch.kind == BranchKind.LINE]
    mutuals = [
        Mutual(first.key, second.key, draw(st.floats(-0.6, 0.6)) * min(first.z0_ohm, second.z0_ohm, key=abs))
        for first, second in zip(lines[::2], lines[1::2], strict=False)
    ]
    return Network(tuple(map(Node, nodes)), tuple(branches), mutuals=tuple(mutuals))


@st.composite
def cases(draw):
    network = draw(networks())
    lines = [branch for branch in network.branches if branch.kind == BranchKind.LINE]
    ends = st.sampled_from(
        [BranchEnd(branch.key, node) for branch in network.branches for node in branch.nodes]
    )
    place = draw(
        st.builds(AtNode, st.sampled_from([node.key for node in network.nodes]))
        | st.builds(OnBranch, st.sampled_from([line.key for line in lines]), st.floats(0, 1))
    )
    open_ends = tuple(draw(st.lists(ends, max_size=1)))
    open_phases = tuple(draw(st.lists(st.builds(OpenPhase, ends), max_size=2)))
    fault = Fault(
        place,
        draw(st.from_type(FaultKind)),
        draw(st.floats(0, 30)),
        draw(st.from_type(Phase)),
        open_ends,
        open_phases,
    )
    keys = st.lists(st.sampled_from([branch.key for branch in network.branches]), max_size=1).map(tuple)
    return network, fault, Regime(out=draw(keys), earthed=draw(keys))


@repeatable
@given(cases())
def test_currents_balance_at_every_node_and_voltages_along_every_line(case):
    network, fault, regime = case
    try:
        solution = PreparedNetwork(network).solve(fault, regime)
    except NetworkError as error:
        assert "обесточено" in str(error)
        return
    into_fault = np.array(solution.at_fault.current_a.abc)
    for node in network.nodes:
        leaving = [
            solution.at(BranchEnd(b.key, node.key)).current_a.abc for b in network.branches_at(node.key)
        ]
        total = np.sum(leaving, axis=0) + into_fault * (fault.place == AtNode(node.key))
        assert np.abs(total).max() < 0.05

    for opened in fault.open_phases:
        assert abs(solution.at(opened.end).current_a.abc[opened.phase]) < 0.05
    for line in network.branches:
        if line.kind != BranchKind.LINE or line.b1_us or not solution.in_service(line.key):
            continue
        start, finish = (
            solution.at(BranchEnd(line.key, node), line_side_voltage=True) for node in line.nodes
        )
        is_faulted = isinstance(fault.place, OnBranch) and fault.place.branch == line.key
        entering = np.add(start.current_a.abc, finish.current_a.abc)
        assert entering == pytest.approx(into_fault * is_faulted, abs=0.05)
        if not is_faulted:
            drop = start.voltage_v.positive - finish.voltage_v.positive
            assert drop == pytest.approx(start.current_a.positive * line.z1_ohm, abs=1)


@settings(repeatable, max_examples=25)
@given(networks())
def test_sweep_finds_what_solving_every_fault_afresh_finds(network):
    prepared = PreparedNetwork(network)
    result = sweep(prepared, lines=["b0"])
    line = network.branch("b0")
    near = {
        b.element for node in line.nodes for b in network.branches_at(node) if b.kind != BranchKind.BREAKER
    }
    coupled = {key for mutual in network.mutuals for key in (mutual.first, mutual.second)}
    near |= {key for m in network.mutuals if "b0" in (m.first, m.second) for key in (m.first, m.second)}
    outages = [*map(Outage, near - {"b0"}), *(Outage(key, True) for key in near & coupled - {"b0"})]
    solutions, dead = {}, 0
    for out in (None, *outages):
        for node in line.nodes:
            for kind in FaultKind:
                try:
                    regime = out.regime if out else Regime()
                    solutions[node, kind, out] = prepared.solve(Fault(AtNode(node), kind), regime)
                except NetworkError:
                    dead += 1
    assert (result.faults, result.dead_faults) == (len(solutions) + dead, dead)
    for extremes in result.ends if solutions else ():
        for name, absent in (("I1", ()), ("I2", ("3ph",)), ("3I0", ("3ph", "2ph"))):
            values = {
                key: s.at(extremes.end).magnitudes()[name]
                for key, s in solutions.items()
                if key[1] not in absent
            }
            for found, pick in ((extremes.least[name], min), (extremes.greatest[name], max)):
                assert found.current_a == pytest.approx(pick(values.values()), rel=1e-5, abs=0.05)
                case = found.node, found.kind, found.outage
                assert found.current_a == pytest.approx(values[case], rel=1e-5, abs=0.05)


@settings(repeatable, max_examples=100)
@given(cases(), st.sampled_from(Sense), st.sampled_from(["I1", "U1"]), st.booleans())
def test_search_reports_what_solving_its_regimes_afresh_gives(case, sense, measure, with_load):
    network, fault, _ = case
    prepared, relay = PreparedNetwork(network), BranchEnd("b0", network.branch("b0").from_node)
    options = {"r_fault_ohm": fault.r_fault_ohm, "open_ends": fault.open_ends, "with_load": with_load}
    (finding,) = find_extremes(
        prepared, [Query(Measure(measure), sense, relay, (fault.place,), (fault.kind,), **options)]
    )
    if found := finding.extreme:
        reading = prepared.solve(found.fault, found.regime).at(relay, with_load=with_load)
        assert found.value == pytest.approx(reading.magnitudes()[measure], rel=1e-4, abs=0.05)
    for skipped in finding.skipped:
        if skipped.reason == Reason.PLACE_DEAD:
            with pytest.raises(NetworkError, match="обесточено"):
                prepared.solve(replace(fault, open_phases=()), skipped.regime)
