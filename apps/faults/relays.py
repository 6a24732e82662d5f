"""What a few relays see in many faults and regimes. Gives what `solve` gives, with few factorisations."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from apps.faults import gaps
from apps.faults.errors import NetworkError
from apps.faults.fault import BranchEnd, Fault
from apps.faults.local import LocalSystem, Outcome, touched_by_all
from apps.faults.network import Network
from apps.faults.readings import Phasors, Reading
from apps.faults.reduction import reduce_to_core
from apps.faults.regime import Level, Regime
from apps.faults.solver import PreparedNetwork, expect_live
from apps.faults.topology import Complexes

# A longer list of sources is cheaper to factorise than to fold in.
MOST_SOURCES_FOLDED = 16


@dataclass(frozen=True)
class Readings:
    """One fault in one regime, at the relays that were asked about."""

    _case: int
    _fault_current_a: Complexes | None
    _relays: dict[BranchEnd, tuple[Complexes, Complexes, Complexes]]  # current, that before, bus voltage

    @property
    def fault_current_a(self) -> Phasors:
        if self._fault_current_a is None:
            raise NetworkError("В этом расчёте нет места КЗ.")
        return Phasors.of(self._fault_current_a[self._case])

    def at(self, relay: BranchEnd, *, with_load: bool = True) -> Reading:
        current, before, voltage = (each[self._case] for each in self._relays[relay])
        return Reading(Phasors.of(current if with_load else current - before), Phasors.of(voltage))

    def phasors(self, relay: BranchEnd) -> tuple[Complexes, Complexes]:
        """The current and the voltage by sequence, for those who read thousands."""
        current, _, voltage = self._relays[relay]
        return current[self._case], voltage[self._case]

    def differs_from(self, other: "Readings") -> bool:
        return any(gaps.differ(*pair) for pair in zip(self._values(), other._values(), strict=True))

    def _values(self) -> list[Complexes]:
        total = [] if self._fault_current_a is None else [self._fault_current_a]
        return [each[self._case] for seen in (total, *self._relays.values()) for each in seen]


def read_relays(
    prepared: PreparedNetwork, faults: Sequence[Fault], regimes: Sequence[Regime], relays: Sequence[BranchEnd]
) -> list[list[Readings]]:
    """By regime, then by fault. Raises MissingData if a reading depends on a gap."""
    found = _read(prepared, faults, regimes, relays)
    if gaps.may_matter(prepared.network, faults):
        twin = prepared.twin
        for regime, own, others in zip(regimes, found, _read(twin, faults, regimes, relays), strict=True):
            for fault, one, other in zip(faults, own, others, strict=True):
                if one.differs_from(other):
                    raise prepared.request(fault, regime)
    return found


def _read(
    prepared: PreparedNetwork, faults: Sequence[Fault], regimes: Sequence[Regime], relays: Sequence[BranchEnd]
) -> list[list[Readings]]:
    topology = prepared.topology
    ends = {relay: topology.index_of_end(relay) for relay in relays}
    branches, nodes = touched_by_all(topology, faults, ends.values())
    groups: dict[Regime, dict[int, Regime]] = {}
    for number, regime in enumerate(regimes):
        wide, local = _split(prepared.network, regime)
        groups.setdefault(wide, {})[number] = local

    found: list[list[Readings]] = [[] for _ in regimes]
    for wide, cases in groups.items():
        base = prepared.factorised(wide)
        changes = [topology.changes(local, base.states) for local in cases.values()]
        core = reduce_to_core(base, branches, nodes, changes)
        systems: dict[Fault, tuple[LocalSystem, Outcome]] = {}
        for fault in faults:
            if fault.layout not in systems:
                system = LocalSystem(core, fault.layout, list(ends.values()))
                expect_live(system, fault, [regimes[number] for number in cases])
                systems[fault.layout] = system, system.before()
            system, before = systems[fault.layout]
            during = system.during(fault.kind, fault.r_fault_ohm, fault.phase)
            seen = {
                relay: (
                    system.currents_a(during, end),
                    system.currents_a(before, end),
                    system.voltages_v(during, end),
                )
                for relay, end in ends.items()
            }
            total_a = system.fault_currents_a(during) if fault.place else None
            for case, number in enumerate(cases):
                found[number].append(Readings(case, total_a, seen))
    return found


def _split(network: Network, regime: Regime) -> tuple[Regime, Regime]:
    """The part of a regime that is factorised, and the rest, which is folded in."""
    level, variable = regime.level, network.variable_sources
    departing = {key for key, own in dict(regime.levels).items() if own != level}
    if departing <= variable and 2 * len(departing) > len(variable):
        level, departing = level.opposite, set(variable - departing)
    levels: tuple[tuple[str, Level], ...] = tuple((key, level.opposite) for key in sorted(departing))
    wide = Regime(level=level, with_motors=regime.with_motors)
    local = replace(regime, level=level, levels=levels)
    if len(levels) > MOST_SOURCES_FOLDED:
        wide, local = replace(wide, levels=levels), replace(local, levels=())
    if len(regime.angles_deg) > MOST_SOURCES_FOLDED:
        wide, local = replace(wide, angles_deg=regime.angles_deg), replace(local, angles_deg=())
    return wide, local
