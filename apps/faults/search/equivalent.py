"""The network as one fault sees it: what a hand calculation of that fault starts from and arrives at."""

from dataclasses import dataclass

import numpy as np

from apps.faults import gaps
from apps.faults.fault import EARTH_KINDS, BranchEnd, Fault, FaultKind
from apps.faults.local import LocalSystem, Outcome
from apps.faults.readings import Phasors, Reading
from apps.faults.stamps import NEGATIVE, POSITIVE, ZERO
from apps.faults.topology import Complexes


@dataclass(frozen=True)
class AtRelay:
    end: BranchEnd
    before: Reading
    during: Reading


@dataclass(frozen=True)
class Equivalent:
    """Angles count from the voltage at the place before the fault. Triples go by sequence: 0, 1, 2."""

    prefault_v: float  # phase to earth
    z_ohm: tuple[complex | None, ...]  # None: the fault has no such sequence, or the sequence has no path
    at_fault: Reading
    relays: tuple[AtRelay, ...]

    def agrees_with(self, other: "Equivalent") -> bool:
        impedances = zip(self.z_ohm, other.z_ohm, strict=True)
        if any(gaps.differ(one or 0, twin or 0, 0) for one, twin in impedances):
            return False
        return not any(gaps.differ(*pair) for pair in zip(self._phasors(), other._phasors(), strict=True))

    def _phasors(self) -> list[Complexes]:
        readings = [self.at_fault, *(each for relay in self.relays for each in (relay.before, relay.during))]
        return [np.array(each.abc) for reading in readings for each in (reading.current_a, reading.voltage_v)]


def sequences_of(kind: FaultKind) -> tuple[int, ...]:
    if kind == FaultKind.THREE_PHASE:
        return (POSITIVE,)
    return (POSITIVE, NEGATIVE, ZERO) if kind in EARTH_KINDS else (POSITIVE, NEGATIVE)


def equivalent_of(
    system: LocalSystem, during: Outcome, case: int, fault: Fault, relays: list[BranchEnd], line_side: bool
) -> Equivalent | None:
    """Of a case that is already solved. An open phase joins the sequences, and no three impedances do."""
    if fault.open_phases or fault.place is None:
        return None
    before = system.before()
    prefault_v = complex(system.fault_voltages_v(before)[case, POSITIVE])
    turn = abs(prefault_v) / prefault_v

    def reading(currents_a: Complexes, voltages_v: Complexes) -> Reading:
        return Reading(Phasors.of(currents_a[case] * turn), Phasors.of(voltages_v[case] * turn))

    def at(relay: BranchEnd, outcome: Outcome) -> Reading:
        end = system.topology.index_of_end(relay)
        return reading(system.currents_a(outcome, end), system.voltages_v(outcome, end, line_side))

    used = sequences_of(fault.kind)
    return Equivalent(
        abs(prefault_v),
        tuple(z if sequence in used else None for sequence, z in enumerate(system.impedances_ohm(case))),
        reading(system.fault_currents_a(during), system.fault_voltages_v(during)),
        tuple(AtRelay(relay, at(relay, before), at(relay, during)) for relay in relays),
    )
