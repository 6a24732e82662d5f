"""Whose fault it is on a line that is fed from both ends."""

import pytest

from apps.faults.fault import BranchEnd, OnBranch
from apps.faults.network import EARTH, Branch, BranchKind, Network, Node
from apps.faults.regime import Regime
from apps.simulation.cases import Case
from apps.simulation.findings import Flaw
from apps.simulation.judge import Judge
from apps.simulation.rights import Arbiter
from tests.simulation.support import plan_on
from tests.simulation.test_sequence import NETWORK, line, mtz, on

SYSTEM = Branch("System", BranchKind.SOURCE, EARTH, "S", "System", 0.5j, emf_kv=10.5)
FAULT = Case(OnBranch("One", 0.9))


def parallel(*, with_coupler):
    """Two cables to one bus, or to two joined sections."""
    branches = [SYSTEM, line("One", "S", "I", 1), line("Two", "S", "II" if with_coupler else "I", 1)]
    branches += [Branch("Tie", BranchKind.BREAKER, "I", "II", "Tie")] if with_coupler else []
    return Network(tuple(map(Node, ("S", "I", "II")[: 2 + with_coupler])), tuple(branches))


def judged(network, case, *protections):
    simulator = plan_on(network, protections).simulator
    outcome = simulator.run([case])[0]
    wrong = [each.protection for each in Arbiter(simulator.relays, False).wrongful(outcome.trips, outcome)]
    return wrong, Judge(simulator).examine([case])[1]


def test_undirected_incomers_of_parallel_cables_black_out_their_bus():
    """Both carry 45 % of the fault's 6093 A, and time out together. No speed of the head could help."""
    one, two = (on(name, "I", mtz(500, 0.6), faces_bus=True) for name in ("One", "Two"))
    wrong, findings = judged(parallel(with_coupler=False), FAULT, on("One", "S", mtz(600, 0.9)), one, two)
    assert wrong == [two]
    assert [(each.flaw, each.protection, each.outrun) for each in findings] == [
        (Flaw.UNSELECTIVE, two, (one,))
    ]


def test_a_coupler_may_part_the_sections_first():
    incomers = (on(*place, mtz(500, 0.6), faces_bus=True) for place in (("One", "I"), ("Two", "II")))
    others = on("One", "S", mtz(600, 0.9)), on("Tie", "I", mtz(400, 0.3))
    assert judged(parallel(with_coupler=True), FAULT, *incomers, *others) == ([], [])


@pytest.mark.parametrize(("pickup_a", "expected"), [(900, []), (9000, [Flaw.UNCLEARED])])
def test_a_back_fed_fault_must_be_seen_by_a_real_relay(pickup_a, expected):
    """The fault takes 6062 V / 1.25 Ω = 4850 A through the tie and the incomer."""
    case = Case(OnBranch("In1", 0.5), regime=Regime(closed=("Tie",)), opened=(BranchEnd("In1", "S"),))
    incomer, tie = on("In1", "I", mtz(9000, 0.9), faces_bus=True), on("Tie", "I", mtz(pickup_a, 0.5))
    findings = judged(NETWORK, case, on("In1", "S", mtz(900, 1.2)), incomer, tie)[1]
    assert [each.flaw for each in findings if each.protection is tie] == expected
