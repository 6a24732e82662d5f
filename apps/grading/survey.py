"""Earth faults along the lines of a network, as any relay measures them."""

import threading
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from apps.faults.fault import ALL_KINDS, EARTH_KINDS, BranchEnd, FaultKind, Place
from apps.faults.regime import Regime
from apps.faults.search.measures import is_earth_fault_ahead
from apps.faults.search.queries import AtFault, Measure, Query, Scope, Sense, Sources
from apps.faults.search.regimes import Planner, Site
from apps.faults.solver import PreparedNetwork
from apps.faults.stamps import ZERO
from apps.faults.zones.meshed import lacks_system
from apps.faults.zones.scheme import Kind, Scheme
from apps.simulation.areas import Areas
from apps.simulation.cases import Case
from apps.simulation.metering import Points
from apps.simulation.ports import Ports
from apps.simulation.protections import Plant
from apps.simulation.solver import Layout, Solver, numbered

Floats = NDArray[np.float32]
LINES_KEPT, LINES_AROUND = 400, 3  # a line takes about 300 kB
SHARE_DIGITS = 6  # the solver's noise must not give a relay a current
STATES = CLOSED, FAR_OPEN, NEAR_OPEN = range(3)
_ANY = Query(Measure.I0_X3, Sense.MAX, AtFault.POINT, (), ())
_AT_MAXIMUM = replace(_ANY, sources=Sources.ALL_MAX)


class Line(NamedTuple):
    """A line from one of its ends to the others."""

    elements: tuple[str, ...]
    places: tuple[Place, ...]  # in order; the first and the last are the buses at its ends
    near_end: BranchEnd
    far_ends: tuple[BranchEnd, ...]
    resistance_ohm: float

    def site(self, state: int, place: int) -> tuple[tuple[BranchEnd, ...], Place]:
        """What is open, and where the fault is. With an end open, the line's ends stand in for the buses."""
        place = place if state == CLOSED else min(max(place, 1), len(self.places) - 2)
        return ((), self.far_ends, (self.near_end,))[state], self.places[place]

    def case(self, state: int, regime: Regime, kind: FaultKind, has_resistance: int, place: int) -> Case:
        opened, at = self.site(state, place)
        return Case(at, kind, has_resistance * self.resistance_ohm, regime, opened=opened)

    def turned(self) -> "Line":
        return self._replace(places=self.places[::-1], near_end=self.far_ends[0], far_ends=(self.near_end,))


class Faults(NamedTuple):
    """A relay's share of 3I0 depends neither on the kind of a fault nor on its resistance."""

    line: Line
    regimes: Sequence[Regime]  # those with every system in service come first
    usual_count: int  # of those
    total_a: Floats  # 3I0 in the fault as (state, regime, kind, bolted or not, place)
    shares: Sequence[Floats]  # each relay's as (state, regime, place); negative for a fault behind it
    is_turned: bool = False  # it is asked about from the far end of `line`, which has two ends

    def case(self, state: int, regime: int, kind: int, has_resistance: int, place: int) -> Case:
        line = self.line.turned() if self.is_turned else self.line
        return line.case(state, self.regimes[regime], EARTH_KINDS[kind], has_resistance, place)

    def currents_a(self, relay: int, is_usual: bool = False) -> Floats:
        """As `total_a`, from the end that asks."""
        regimes = slice(self.usual_count if is_usual else None)
        found = self.total_a[:, regimes] * self.shares[relay][:, regimes, None, None]
        return found[[CLOSED, NEAR_OPEN, FAR_OPEN], ..., ::-1] if self.is_turned else found


class Survey:
    def __init__(self, ports: Ports, prepared: PreparedNetwork, scheme: Scheme, scope: Scope) -> None:
        self.prepared, self.scope = prepared, scope
        self.plant = Plant(Areas(scheme), [])
        self._solver, self._lock = Solver(ports), threading.Lock()
        self._kept = lru_cache(LINES_KEPT)(self._start)

    def _regimes(self, line: Line) -> list[Regime]:
        """An outage at its buses with any levels, one a bus farther at the extremes, and named regimes.

        With the systems at their maximum, the taps at its buses go to their extremes too.
        """
        network, own = self.prepared.network, frozenset(line.elements)
        nodes = (node for key in own for branch in network.branches_of(key) for node in branch.nodes)
        site = Site(line.elements[0], own, frozenset(node for node in nodes if not network.is_internal(node)))
        planned = Planner(self.prepared, site, replace(self.scope, depth=2, tap_extremes=False)).regimes(_ANY)
        near = {(), *((each.element,) for node in site.nodes for each in network.branches_at(node))}
        tried = (each for each in planned if not each.levels or (*each.out, *each.earthed) in near)
        tapped = filter(self._moves_earthing, Planner(self.prepared, site, self.scope).regimes(_AT_MAXIMUM))
        found = (*tried, *tapped, *self.scope.named)
        return [each for each in found if own.isdisjoint((*each.out, *each.earthed))]

    def _moves_earthing(self, regime: Regime) -> bool:
        """Whether it changes the tap of a transformer that carries 3I0."""
        moved = (self.prepared.network.branches_of(key) for key, _ in regime.taps if key not in regime.out)
        return any(tap.z0_ohm for branches in moved for branch in branches for tap in branch.taps)

    def _start(self, line: Line) -> tuple[list[Regime], int, Floats, dict[BranchEnd, Floats]]:
        regimes = {each: lacks_system(self.plant.scheme, each) for each in self._regimes(line)}
        total_a = np.empty((len(STATES), len(regimes), len(EARTH_KINDS), 2, len(line.places)), np.float32)
        return sorted(regimes, key=regimes.__getitem__), len(regimes) - sum(regimes.values()), total_a, {}

    def _solve(self, line: Line, regimes: list[Regime], relays: list[BranchEnd], total_a: Floats) -> Floats:
        """Fills in `total_a`, and returns the relays' shares."""
        solver, by_base = self._solver, dict[Regime, list[int]]()
        sites, site_of = numbered([line.site(*each) for each in product(STATES, range(len(line.places)))])
        site_of = site_of.reshape(len(STATES), -1)
        ends = [(frozenset(e for bay in opened for e in solver.ends_of_bay(bay)), at) for opened, at in sites]
        ports, starts = Points(solver, relays).readings(range(len(relays)))
        kinds = np.repeat([ALL_KINDS.index(kind) for kind in EARTH_KINDS], 2)
        resistances_ohm = np.tile([0, line.resistance_ohm], len(EARTH_KINDS))
        shares = np.empty((len(relays), len(STATES), len(regimes), len(line.places)), np.float32)
        for number, regime in enumerate(regimes):
            by_base.setdefault(solver.split(regime)[0], []).append(number)
        for wide, numbers in by_base.items():
            layouts = [Layout(regimes[number], *each) for number in numbers for each in ends]
            solved, count = solver.solve(wide, layouts, ports), len(layouts)
            cases = (
                np.arange(count).repeat(len(kinds)),
                np.tile(kinds, count),
                np.tile(resistances_ohm, count),
            )
            own_a = 3 * abs(solved.fault_currents_a(*cases)[:, ZERO]).reshape(len(numbers), len(sites), -1, 2)
            total_a[:, numbers] = own_a[:, site_of].transpose(1, 0, 3, 4, 2)
            read = solved.transfers(ports, starts)[ZERO] @ solved.per_ampere[ZERO].T
            currents, voltages = read[0::2].reshape(-1, 1), read[1::2].reshape(-1, 1)
            signed = np.where(is_earth_fault_ahead(voltages, currents), 1, -1) * abs(currents[:, ZERO])
            signed = signed.round(SHARE_DIGITS).reshape(len(relays), len(numbers), len(sites))
            shares[:, :, numbers] = signed[:, :, site_of].swapaxes(1, 2)
        return shares

    def _around(self, line: Line) -> list[BranchEnd]:
        """The relays that are likely to ask next. Reading them at once saves solving the line again."""
        areas = self.plant.areas
        near = areas.within([areas.of_branch(line.near_end.branch)], LINES_AROUND)
        return [bound for area in near if area.kind == Kind.LINE for bound in area.bounds]

    def faults(self, line: Line, relays: Sequence[BranchEnd]) -> Faults:
        with self._lock:
            regimes, usual_count, total_a, read = self._kept(line)
            if not all(each in read for each in relays):
                unread = [each for each in dict.fromkeys([*relays, *self._around(line)]) if each not in read]
                shares = self._solve(line, regimes, unread, total_a)
                read.update(zip(unread, map(np.copy, shares), strict=True))  # a view would keep them all
            return Faults(line, regimes, usual_count, total_a, [read[each] for each in relays])
