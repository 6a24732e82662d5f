"""A case's course between two changes of the network: commands, breakers, and what they start."""

import heapq
import math
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from apps.calc.elements import Element, Voltages, When
from apps.calc.functions import Function
from apps.faults.fault import BranchEnd
from apps.faults.zones.scheme import Kind
from apps.faults.zones.transfers import devices_above
from apps.simulation.areas import Area
from apps.simulation.cases import Case, Outcome, Stance, Step, Switching, Trip
from apps.simulation.organs.base import INSIDE
from apps.simulation.protections import OWN_TIME_S, Protection
from apps.simulation.relays import RESERVE_S, Relays
from apps.simulation.voltage_check import finds

HORIZON_S = 120.0
CLOSING_WINDOW_S = 1.0  # an accelerated stage stays in use this long after its breaker has closed
SAME_MOMENT_S = 1e-9
PLACES_KEPT = 4096
_NO_RECLOSING_AFTER = (Function.BREAKER_FAILURE, Function.BUS_DIFFERENTIAL, Function.UNDERVOLTAGE)
_TRANSFER_AFTER = (Function.UNDERVOLTAGE, Function.DIFFERENTIAL)


class Automation:
    """The elements that measure nothing, by the breaker or the area that starts them."""

    def __init__(self, relays: Relays) -> None:
        plant = relays.plant
        self.backups: dict[BranchEnd, list[int]] = {}
        self.shots: dict[BranchEnd, list[tuple[Protection, Element]]] = {}
        self.transfers: dict[BranchEnd, list[tuple[Protection, Element]]] = {}
        self.ties: dict[BranchEnd, list[tuple[Protection, Element]]] = {}  # that lose their voltage with it
        self.ideal: dict[Area, list[int]] = {}
        self.opening_s = cache(lambda breaker: plant.times(breaker).opening_s)
        self.area_of = lru_cache(PLACES_KEPT)(lambda place: plant.areas.of(place) if place else None)
        self.isolating = lru_cache(PLACES_KEPT)(plant.areas.isolating)
        self.is_accelerated = [relay.element.when == When.CLOSING for relay in relays.all]
        self.seldom: dict[BranchEnd, list[int]] = {}
        for number, relay in enumerate(relays.all):
            if relays.is_seldom[number]:
                self.seldom.setdefault(plant.areas.breaker(relay.protection.end), []).append(number)
            if relay.element.organ and relay.element.organ.kind == INSIDE:
                for zone in plant.zones[relay.protection]:
                    self.ideal.setdefault(zone, []).append(number)
            if relay.element.function == Function.BREAKER_FAILURE:
                self.backups.setdefault(plant.areas.breaker(relay.protection.end), []).append(number)
        for protection, element in ((each, own) for each in plant.protections for own in each.elements):
            if element.function == Function.RECLOSING:
                self.shots.setdefault(plant.areas.breaker(protection.end), []).append((protection, element))
            elif element.function == Function.TRANSFER and element.needs != Voltages.ANY:
                for side in (protection.end, plant.scheme.opposite(protection.end)):
                    for device in devices_above(plant.scheme, side.node):
                        self.ties.setdefault(device, []).append((protection, element))
            elif element.function == Function.TRANSFER:
                for bound in (bound for zone in plant.zones[protection] for bound in zone.bounds):
                    if plant.scheme.element(bound) in plant.network.supplying(bound.node):
                        self.transfers.setdefault(bound, []).append((protection, element))


class Start(NamedTuple):
    """All that a course knows of its case and its stance. The rest acts only through what picks up."""

    area: Area | None  # of the fault
    failed: tuple[Protection, ...]
    stuck: tuple[BranchEnd, ...]
    opened: tuple[BranchEnd, ...]
    closing: tuple[BranchEnd, ...]
    closed: tuple[str, ...]
    out: tuple[str, ...]  # empty unless it `closes`: only a transfer asks
    stand_ins: tuple[BranchEnd, ...]
    only: frozenset[Protection] | None


def first_courses(
    relays: Relays, started: Automation, cases: Sequence[Case], stances: Sequence[Stance], closes: bool
) -> list["Course"]:
    """One for each case; those that start alike share it."""
    begin, area_of = cache(lambda *start: Course(relays, started, Start(*start), closes)), started.area_of
    return [
        begin(
            area_of(place),
            failed,
            stuck,
            opened,
            closing,
            regime.closed,
            regime.out if closes else (),
            stance.stand_ins,
            stance.only,
        )
        for (place, _, _, regime, failed, stuck, opened, closing), stance in zip(cases, stances, strict=True)
    ]


class Course:
    """Of all the cases that have started alike and had the same relays pick up so far.

    Unless it `closes`, breakers are never closed again, and it ends when the fault is cleared.
    """

    def __init__(self, relays: Relays, started: Automation, start: Start, closes: bool) -> None:
        self.relays, self.plant, self.started, self.closes = relays, relays.plant, started, closes
        self.start, self.goes_on = start, True
        self.time_s, self.closed, self.opened = 0.0, start.closed, frozenset(start.opened)
        self._trips, self._close_calls = list[Trip](), list[Trip]()
        self._switchings, self._steps = list[Switching](), list[Step]()
        self._cleared_s: float | None = None
        self._closed_at = dict.fromkeys(start.closing, 0.0)
        self._order, self._fed_since_s = 0, 0.0
        self._changes: list[tuple[float, int, Switching]] = []
        self._checks: list[tuple[float, int, BranchEnd]] = []  # a breaker's back-up and the time that it ends
        self._commanded: set[tuple[Protection | None, BranchEnd]] = set()
        self._shots: dict[BranchEnd, int] = {}
        self._waiting: tuple[Switching, ...] = ()  # reclosings that found no voltage on the line
        for breaker in start.stand_ins:
            self._command(OWN_TIME_S, breaker, None)

    @property
    def unusual(self) -> tuple[BranchEnd, ...]:
        """The breakers that are stuck or have closed."""
        return (*self.start.stuck, *self._closed_at)

    def outcome(self, case: Case, is_exact: bool) -> Outcome:
        lists = self._trips, self._switchings, self._steps, self._close_calls
        return Outcome(case, *lists, self._cleared_s, is_exact)

    def is_over_by(self, time_s: float) -> bool:
        """Whether a relay that needs this long could not even have come close to tripping."""
        return self._cleared_s is not None and self._cleared_s + RESERVE_S < time_s

    def after(self, is_fed: bool, picked: Sequence[int], due_s: Sequence[float], keep: bool) -> "Course":
        """As at the next change of the network. `picked` come in the order of their times to trip."""
        later = object.__new__(Course)
        later.__dict__ = self.__dict__.copy()
        later._trips, later._close_calls = self._trips.copy(), self._close_calls.copy()
        later._switchings, later._steps = self._switchings.copy(), self._steps.copy()
        later._changes, later._checks = self._changes.copy(), self._checks.copy()
        later._commanded, later._shots = self._commanded.copy(), self._shots.copy()
        later._closed_at = self._closed_at.copy()
        later.goes_on = later._advance(is_fed, picked, due_s, keep)
        return later

    def _advance(self, is_fed: bool, picked: Sequence[int], due_s: Sequence[float], keep: bool) -> bool:
        if not is_fed or not self._steps or not self._steps[-1].is_fed:
            self._fed_since_s = self.time_s
        if is_fed and self.started.ideal:
            picked, due_s = self._with_ideal(picked, due_s)
        self._steps.append(Step(self.time_s, self.closed, self.opened, is_fed, tuple(picked) if keep else ()))
        if self.start.area and not is_fed and self._cleared_s is None:
            self._cleared_s = self.time_s
            if not (self.time_s and self.closes):  # a place that is dead from the first has no sequel
                return False
        changes, checks, position, timers = self._changes, self._checks, 0, len(due_s)
        while True:
            change_s = changes[0][0] if changes else HORIZON_S
            timer_s = due_s[position] if position < timers else math.inf
            check_s = checks[0][0] if checks else math.inf
            if timer_s > change_s + SAME_MOMENT_S and check_s > change_s + SAME_MOMENT_S:
                break
            if timer_s <= check_s:
                self._trip(timer_s, picked[position])
                position += 1
            elif (check := heapq.heappop(checks))[1] in picked and check[2] not in self.opened:
                self._trip(check_s, check[1])
        if not changes:
            return False
        if timer_s < change_s + RESERVE_S or check_s < change_s + RESERVE_S:
            late = [(due_s[n], picked[n]) for n in range(position, min(position + 8, timers))]
            late += [(time_s, relay) for time_s, relay, _ in checks if relay in picked]
            self._close_calls += [
                self._as_trip(*each)
                for each in late
                if each[0] < change_s + RESERVE_S and self._is_armed(*each)
            ]
        self._switch(change_s)
        if not (keep or self.closes) and self._is_isolated():  # the last step needs no solving
            return self._advance(False, (), (), keep)
        return True

    def _is_isolated(self) -> bool:
        bounds = self.started.isolating(self.start.area) if self.start.area else None
        return bounds is not None and bounds <= self.opened and not self.closed

    def _with_ideal(self, picked: Sequence[int], due_s: Sequence[float]) -> tuple[list[int], list[float]]:
        assert self.start.area
        found, only = list(zip(due_s, picked, strict=True)), self.start.only
        for number in self.started.ideal.get(self.start.area, ()):
            protection = self.relays.all[number].protection
            if protection not in self.start.failed and (only is None or protection in only):
                found.append(
                    (max(self._fed_since_s + float(self.relays.delay_s[number]), self.time_s), number)
                )
        found.sort()
        return [number for _, number in found], [time_s for time_s, _ in found]

    def _as_trip(self, time_s: float, number: int) -> Trip:
        relay = self.relays.all[number]
        return Trip(time_s, number, relay.protection, relay.element, relay.opens)

    def _is_armed(self, time_s: float, number: int) -> bool:
        if not self.started.is_accelerated[number]:
            return True
        relay = self.relays.all[number]
        closed_s = self._closed_at.get(self.plant.areas.breaker(relay.protection.end), -math.inf)
        return time_s - relay.element.delay_s <= closed_s + CLOSING_WINDOW_S

    def _trip(self, time_s: float, number: int) -> None:
        """A protection's later stages add nothing to a command that it has already given."""
        protection, element, _, opens = self.relays.all[number]
        is_new = False
        for breaker in opens:
            if breaker in self.opened or (protection, breaker) in self._commanded:
                continue
            if not is_new:
                if not self._is_armed(time_s, number):
                    return
                self._trips.append(Trip(time_s, number, protection, element, opens))
                is_new = True
            self._commanded.add((protection, breaker))
            self._command(time_s, breaker, element)

    def _command(self, time_s: float, breaker: BranchEnd, cause: Element | None) -> None:
        if (None, breaker) in self._commanded or breaker in self.opened:
            return
        self._commanded.add((None, breaker))
        if breaker not in self.start.stuck:
            self._schedule(Switching(time_s + self.started.opening_s(breaker), breaker, False, cause))
        for relay in self.started.backups.get(breaker, ()):
            heapq.heappush(self._checks, (time_s + self.relays.all[relay].element.delay_s, relay, breaker))

    def _schedule(self, change: Switching) -> None:
        self._order += 1
        heapq.heappush(self._changes, (change.time_s, self._order, change))

    def _switch(self, time_s: float) -> None:
        self.time_s = time_s
        while self._changes and self._changes[0][0] <= time_s + SAME_MOMENT_S:
            change = heapq.heappop(self._changes)[2]
            if change.closes and not self._may_close(change):
                continue
            self._switchings.append(change)
            if change.closes:
                self._close(change.breaker)
            else:
                self.opened |= {change.breaker}
                if self._checks:
                    self._checks = [check for check in self._checks if check[2] != change.breaker]
                    heapq.heapify(self._checks)
                if self.closes and change.cause:
                    self._start_closing(change.breaker, change.cause)
        if self._waiting and time_s in self._closed_at.values():
            self._resume_waiting()

    def _resume_waiting(self) -> None:
        """Their pauses start anew, since the line may have got its voltage."""
        for each in self._waiting:
            assert each.cause
            time_s = self.time_s + each.cause.delay_s + self.plant.times(each.breaker).closing_s
            self._schedule(Switching(time_s, each.breaker, True, each.cause))
        self._waiting = ()

    def _may_close(self, change: Switching) -> bool:
        if change.cause is None or (needs := change.cause.needs) == Voltages.ANY:
            return True
        on_breaker = self.plant.on_breaker[change.breaker]
        own = next(each.end for each in on_breaker if change.cause in each.elements)
        before = self._steps[-1]  # a breaker that closes at this very moment has brought no voltage yet
        is_found = finds(self.plant.scheme, needs, own, before.opened, before.closed, self.start.out)
        if needs == Voltages.BOTH_LIVE and (not is_found or before.is_fed):
            self._waiting += (change,)
            return False
        return is_found

    def _close(self, breaker: BranchEnd) -> None:
        self.opened -= {breaker}
        self._closed_at[breaker] = self.time_s
        self._commanded = {each for each in self._commanded if each[1] != breaker}
        if not self.plant.scheme.is_closed(breaker):
            self.closed = tuple(dict.fromkeys((*self.closed, self.plant.scheme.element(breaker))))

    def _start_closing(self, breaker: BranchEnd, cause: Element) -> None:
        started = []
        if cause.function not in _NO_RECLOSING_AFTER:
            shot = self._shots[breaker] = self._shots.get(breaker, -1) + 1
            started += self.started.shots.get(breaker, [])[shot : shot + 1]
        if cause.function in _TRANSFER_AFTER:
            started += [
                each for each in self.started.transfers.get(breaker, ()) if self._is_spare(each[0].end)
            ]
        started += [each for each in self.started.ties.get(breaker, ()) if self._is_spare(each[0].end)]
        for protection, element in started:
            if protection not in self.start.failed:
                own = self.plant.areas.breaker(protection.end)
                time_s = self.time_s + element.delay_s + self.plant.times(own).closing_s
                self._schedule(Switching(time_s, own, True, element))

    def _is_spare(self, tie: BranchEnd) -> bool:
        """A transfer acts once."""
        scheme = self.plant.scheme
        is_pending = any(each[2].breaker.branch == tie.branch for each in self._changes)
        is_open = not scheme.is_closed(tie) and scheme.element(tie) not in (*self.closed, *self.start.out)
        return scheme.kind(tie) == Kind.COUPLER and is_open and not is_pending
