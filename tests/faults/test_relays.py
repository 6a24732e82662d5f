"""Relays read in many regimes at once, against the dense solver and against each regime factorised afresh."""

from dataclasses import replace

import numpy as np
import pytest

from apps.faults import relays
from apps.faults.errors import NetworkError
from apps.faults.factorised import Factorised
from apps.faults.fault import ALL_KINDS, AtNode, Fault, FaultKind, OpenPhase
from apps.faults.places import at_distance, end_of
from apps.faults.regime import NORMAL, Level, Regime
from apps.faults.relays import read_relays
from apps.faults.solver import PreparedNetwork
from apps.faults.terms import stamp_network
from tests.faults import district

NETWORK = district.network()
RELAYS = {name: end_of(NETWORK, *name.split("@")) for name in ("L1@A", "L1@B", "L2@A", "T@D")}
ON_L1 = at_distance(NETWORK, "L1", "A", "B", 9)
REGIMES = [
    NORMAL,
    Regime(levels=(("S1", Level.MIN), ("S2", Level.MIN))),
    Regime(level=Level.MIN, levels=(("S2", Level.MAX),), earthed=("L2",)),
    Regime(out=("Q",), taps=(("AT", 6), ("T", -9))),
    Regime(out=("S2",), angles_deg=(("S1", 40), ("S2", 10))),
    Regime(levels=(("S1", Level.MIN),), angles_deg=(("G", -25), ("S2", 168))),
]


@pytest.fixture(params=[16, 0], ids=["folded", "factorised"])
def prepared(request, monkeypatch):
    monkeypatch.setattr(relays, "MOST_SOURCES_FOLDED", request.param)
    return PreparedNetwork(NETWORK)


class Afresh(PreparedNetwork):
    def factorised(self, regime=NORMAL):
        return Factorised(self.topology, regime, stamp_network(self.topology, self.topology.states(regime)))


def test_as_the_phase_by_phase_solution(prepared):
    regime = Regime(levels=(("S1", Level.MIN),), earthed=("L2",))
    faults = [Fault(AtNode("C"), kind, 2.5) for kind in ALL_KINDS]
    _, found = read_relays(prepared, faults, [NORMAL, regime], list(RELAYS.values()))
    for fault, readings in zip(faults, found, strict=True):
        circuit = district.wired(
            levels=("min", "max"), opened=dict.fromkeys(("L2@A", "L2@B2"), (0, 1, 2)), earth_l2=True
        )
        circuit.short("C", fault.kind, 2.5)
        circuit.solve()
        for name in ("L1@A", "L1@B", "T@D"):
            reading = readings.at(RELAYS[name])
            assert np.array(reading.current_a.abc) == pytest.approx(
                circuit.currents(name), rel=1e-5, abs=0.02
            )
            assert np.array(reading.voltage_v.abc) == pytest.approx(
                circuit.voltages(name[-1]), rel=1e-5, abs=1
            )


def test_as_each_regime_solved_alone(prepared):
    arcing, far = Fault(ON_L1, FaultKind.PHASE_TO_EARTH, 5), RELAYS["L1@B"]
    faults = [Fault(), Fault(open_phases=(OpenPhase(far),)), Fault(AtNode("D"), FaultKind.TWO_PHASE), arcing]
    faults += [replace(arcing, open_phases=(OpenPhase(far),)), replace(arcing, open_ends=(far,))]
    found = read_relays(prepared, faults, REGIMES, list(RELAYS.values()))
    for regime, by_fault in zip(REGIMES, found, strict=True):
        for fault, readings in zip(faults, by_fault, strict=True):
            alone = Afresh(NETWORK).solve(fault, regime)
            for relay in RELAYS.values():
                for with_load in (True, False):
                    seen, expected = (each.at(relay, with_load=with_load) for each in (readings, alone))
                    assert seen.current_a.abc == pytest.approx(expected.current_a.abc, rel=1e-5, abs=0.02)
                    assert seen.voltage_v.abc == pytest.approx(expected.voltage_v.abc, rel=1e-5, abs=1)
            if fault.place:
                expected_a = alone.at_fault.current_a.abc
                assert readings.fault_current_a.abc == pytest.approx(expected_a, rel=1e-5, abs=0.02)


def test_a_dead_place_is_refused_with_its_regime(prepared):
    with pytest.raises(NetworkError, match="обесточено в режиме «АТ-1 отключён"):
        read_relays(prepared, [Fault(AtNode("N"))], [NORMAL, Regime(out=("AT",))], [RELAYS["L1@A"]])
