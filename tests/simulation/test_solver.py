"""The port solver against the fault engine, which is itself checked phase by phase."""

import numpy as np
import pytest

from apps.faults import topology
from apps.faults.fault import ALL_KINDS, AtNode, Fault
from apps.faults.places import at_distance, end_of, just_inside
from apps.faults.regime import NORMAL, Level, Regime
from apps.simulation.cases import Case
from apps.simulation.simulator import State
from tests.faults import district
from tests.simulation.support import plan_on

NETWORK = district.network()
ENDS = {
    name: end_of(NETWORK, *name.split("@"))
    for name in ("L1@A", "L1@B", "L2@A", "L2@B2", "Q@B", "AT@H", "AT@A", "T@C", "T@D", "G@D")
}
PLACES = [
    at_distance(NETWORK, "L1", "A", "B", 9),
    just_inside(NETWORK, ENDS["L1@B"]),
    just_inside(NETWORK, ENDS["T@D"]),
    just_inside(NETWORK, ENDS["G@D"]),
    AtNode("A"),
    AtNode("D"),
]
REGIMES = [
    NORMAL,
    Regime(level=Level.MIN, out=("L2",)),
    Regime(levels=(("S2", Level.MIN),), earthed=("L2",)),
    Regime(level=Level.MIN, levels=(("S2", Level.MAX),), out=("Q",), taps=(("AT", 6), ("T", -9))),
    Regime(out=("S2",), angles_deg=(("S1", 40),)),
]


@pytest.mark.parametrize("stiff_pu", [topology.STIFF_PU, 1e3], ids=["admittances", "currents as unknowns"])
@pytest.mark.parametrize("opened", [(), ("L1@B",), ("L1@B", "L1@A")])
def test_readings_are_those_of_the_engine(opened, stiff_pu, monkeypatch):
    monkeypatch.setattr(topology, "STIFF_PU", stiff_pu)
    plan, ends = plan_on(NETWORK), tuple(ENDS[name] for name in opened)
    cases = [
        Case(place, kind, 2.5, regime, opened=ends)
        for place in PLACES
        for kind in ALL_KINDS
        for regime in REGIMES
    ]
    found = plan.simulator.read([State.first(case) for case in cases], list(ENDS.values()))
    for case, currents, voltages, fault_a in zip(cases, *found, strict=True):
        solution = plan.prepared.solve(Fault(case.place, case.kind, 2.5, open_ends=ends), case.regime)
        readings = [solution.at(end) for end in ENDS.values()]
        expected = [
            [list(vars(getattr(each, name)).values())[:3] for each in readings]
            for name in ("current_a", "voltage_v")
        ]
        total = solution.at_fault.current_a
        # A line that is out keeps its capacitance here, and takes about 0.1 A by induction.
        near = {"rtol": 1e-5, "atol": 0.2 if case.regime.out else 0.02}
        np.testing.assert_allclose(fault_a, [total.zero, total.positive, total.negative], **near)
        np.testing.assert_allclose(currents, expected[0], **near)
        np.testing.assert_allclose(voltages, expected[1], rtol=1e-4, atol=2)


def test_a_line_cut_off_at_every_end_is_dead():
    opened = tuple(ENDS[name] for name in ("L1@A", "L1@B", "T@C"))
    cases = [Case(PLACES[0], kind, opened=opened[:count]) for kind in ALL_KINDS for count in (2, 3)]
    outcomes = plan_on(NETWORK).simulator.run(cases)
    assert [each.is_dead for each in outcomes] == [False, True] * 4  # the generator at the tap feeds it
