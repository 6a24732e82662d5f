"""A stage that an override has switched off, or so coarsened that it does nothing, is tried as a loss.

The calculated stage is put back, to find the jobs that nothing else does as soon. The card has lost a job if
the stage as it is set helps in none of its cases. So a value that merely differs is no finding.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from apps.calc.elements import Element
from apps.calc.functions import Function
from apps.faults.fault import FaultKind, Place
from apps.faults.places import just_inside
from apps.faults.zones.scheme import Kind
from apps.simulation.areas import BUS, Area
from apps.simulation.breaker_failure import stuck_cases
from apps.simulation.cases import AS_IT_IS, Case, Outcome
from apps.simulation.conditions import CONDITIONS, operating
from apps.simulation.findings import Finding, Flaw
from apps.simulation.judge import seconds
from apps.simulation.organs.base import Floats
from apps.simulation.plan import Plan, Setting, Settings, in_each
from apps.simulation.programme import PLACES_IN_ZONE, PLACES_OUTSIDE, STEPS_TRIED, is_worth_faulting
from apps.simulation.protections import Plant, Protection
from apps.simulation.rights import Arbiter
from apps.simulation.simulator import Simulator, State

# Beyond the zone, or through a great resistance, a fault at the edge of a stage's reach is no job of it.
BACKING_UP, THROUGH_EARTH = 1.2, 2.0
EARTH_OHM = 100.0  # assumed: a conductor on the ground
LEAST_GAIN_S = 0.105  # a loss of 0.1 s or less is not worth a justification
UNCLEARED = "известными защитами не отключается"
BY_CONDITIONS = (Function.UNDERVOLTAGE, Function.OVERVOLTAGE)
BY_VOLTAGE = ("polygon", "circle", "direction", "selector", "under")


class Job(NamedTuple):
    words: str  # the subject of «отключается»
    area: Area
    cases: list[Case]
    sensitivity: float = 1.0  # what the calculated stage must have, for a case to count


class Mishap(NamedTuple):
    """What takes other stages of the zone out of action, and leaves a fault to the one that stands in."""

    words: str
    stops: Callable[[Protection, Element], bool]


def harm_of_lost(
    plan: Plan, arbiter: Arbiter, calculated: Protection, settings: Settings
) -> Iterator[Finding]:
    same = (each for each in plan.plant.protections if _is_same(each, calculated))
    own = next(same, replace(calculated, elements=()))
    for stage in calculated.elements:
        if stage.organ and stage.trips and stage not in own.elements:
            loss = _Loss(plan, arbiter, own, stage)
            if finding := loss.in_a_condition() or loss.in_a_fault(settings):
                yield finding


def _is_same(one: Protection, other: Protection) -> bool:
    return all(getattr(one, key) == getattr(other, key) for key in ("name", "scheme", "end", "faces_bus"))


def _is_main(element: Element) -> bool:
    return (element.is_unit or element.function == Function.BUS_LOGIC) and element.is_always_armed


def _needs_voltage(element: Element) -> bool:
    return element.organ is not None and element.organ.first(*BY_VOLTAGE) is not None


def _without_stopped(protection: Protection, mishap: Mishap | None) -> Protection:
    if mishap is None:
        return protection
    return replace(
        protection, elements=tuple(e for e in protection.elements if not mishap.stops(protection, e))
    )


class _Variant(NamedTuple):
    simulator: Simulator
    own: Protection


class _Loss:
    def __init__(self, plan: Plan, arbiter: Arbiter, own: Protection, stage: Element) -> None:
        self.plan, self.arbiter, self.own, self.stage = plan, arbiter, own, stage
        self.as_set = next((each for each in own.elements if each.name == stage.name), None)
        self.variants: dict[tuple[object, ...], _Variant] = {}
        restored = self._variant(stage)
        self.zones = restored.simulator.plant.zones[restored.own]
        self.opens = set(restored.simulator.plant.opens(restored.own, stage))

    def _variant(self, stage: Element | None, mishap: Mishap | None = None) -> _Variant:
        """The plant with this in the stage's place."""
        key = (id(stage), mishap and mishap.words)
        if key not in self.variants:
            plant, working = self.plan.plant, _without_stopped(self.own, mishap).elements
            others = [each for each in working if each is not self.as_set]
            own = replace(self.own, elements=(*others, stage) if stage else tuple(others))
            rest = (_without_stopped(each, mishap) for each in plant.protections if each is not self.own)
            varied = Plant(plant.areas, [own, *rest], plant.known_times, plant.limits)
            self.variants[key] = _Variant(Simulator(self.plan.simulator.solver.ports, varied), own)
        return self.variants[key]

    @property
    def _state(self) -> str:
        return "Ступень выведена" if not (self.as_set and self.as_set.trips) else "Ступень бездействует"

    def in_a_condition(self) -> Finding | None:
        """One that is still in use answers for its conditions itself."""
        if self.as_set and self.as_set.trips:
            return None
        for condition in (each for each in CONDITIONS if each.must_trip):
            tripping = [each for each, trips in operating(*self._variant(self.stage), condition) if trips]
            if tripping == [self.stage]:
                what = f"{self._state}: защита не срабатывает {condition.words}"
                return Finding(Flaw.INSENSITIVE, self.own, self.stage, None, Case(None), what)
        return None

    def in_a_fault(self, settings: Settings) -> Finding | None:
        """The job that takes least to arise is named."""
        if not self.opens or self.stage.function in BY_CONDITIONS:
            return None
        jobs = [
            each for each in map(self._seen, self._jobs(settings)) if each.cases and not self._keeps(each)
        ]
        harms = (self._harm(job, mishap) for mishap in self._mishaps() for job in jobs)
        return next(filter(None, harms), None)

    def _mishaps(self) -> Iterator[Mishap | None]:
        stage, near = self.stage, [p for zone in self.zones for p in self.plan.plant.guarding.get(zone, ())]

        def is_main(protection: Protection, element: Element) -> bool:
            is_own_half = protection.scheme == self.own.scheme and _is_main(stage)
            return protection in near and _is_main(element) and bool(element.trips) and not is_own_half

        def is_restrained(protection: Protection, element: Element) -> bool:
            return is_main(protection, element) or (protection is self.own and _is_main(element))

        def is_blind(protection: Protection, element: Element) -> bool:
            return is_main(protection, element) or (protection is self.own and _needs_voltage(element))

        yield None
        if stage.is_high_set:
            yield Mishap(", когда ТТ насыщены и гармоники держат ступень с торможением,", is_restrained)
        elif stage.function != Function.BREAKER_FAILURE:
            has_main = any(is_main(each, element) for each in near for element in each.elements)
            if has_main:
                yield Mishap(" при выведенной основной защите", is_main)
            if not _needs_voltage(stage) and any(map(_needs_voltage, self.own.elements)):
                also = " и выведенной основной защите" if has_main else ""
                yield Mishap(f" при неисправности цепей напряжения{also}", is_blind)

    def _jobs(self, settings: Settings) -> Iterator[Job]:
        plan, stage, own = self.plan, self.stage, self.plan.areas.breaker(self.own.end)
        regimes = plan.in_service(own, settings)
        if stage.function == Function.BREAKER_FAILURE:
            for zone in self.zones:
                yield Job("КЗ с отказом выключателя", zone, stuck_cases(plan, self.own, zone, settings))
            return
        for zone in self.zones:
            spots = [*self._ends(zone), *plan.along(zone, PLACES_IN_ZONE)]
            bolted = list(in_each(plan.bolted(spots), regimes, zone))
            if stage.is_always_armed:
                yield Job("КЗ в зоне", zone, bolted)
                yield Job("КЗ через дугу", zone, list(in_each(plan.arcs(spots), regimes, zone)))
            else:
                others = tuple(each for each in plan.switched(zone) if each != own)
                closing = [case._replace(opened=(*case.opened, *others), closing=(own,)) for case in bolted]
                yield Job("КЗ, на которое включён выключатель,", zone, closing)
        if stage.is_always_armed and not stage.is_unit:
            yield from self._as_backup(regimes)
        for zone in self.zones if stage.is_always_armed and not stage.is_high_set else ():
            fading = [case for place in plan.ends(zone)[-1:] for case in plan.fading(place)]
            yield Job("КЗ с малым током", zone, list(in_each(fading, regimes[:1], zone)), BACKING_UP)
            if stage.function == Function.ZERO_SEQUENCE:
                faults = [case._replace(rf_ohm=EARTH_OHM) for case in plan.bolted(plan.ends(zone))]
                faults = [case for case in faults if case.kind == FaultKind.PHASE_TO_EARTH]
                yield Job("замыкание на землю", zone, list(in_each(faults, regimes, zone)), THROUGH_EARTH)

    def _as_backup(self, regimes: list[Setting]) -> Iterator[Job]:
        plan = self.plan
        for area in plan.areas.within(self.zones, STEPS_TRIED):
            if area not in self.zones and is_worth_faulting(plan, area):
                names = dict.fromkeys(each.name for each in plan.plant.guarding.get(area, ()))
                failed = tuple(e for name in names if name != self.own.name for e in plan.plant.by_name[name])
                faults = [case._replace(failed=failed) for case in plan.bolted(self._ends(area))]
                has_own = bool(failed) or area.kind != BUS
                words = "КЗ на смежном участке" + ", защита которого отказала," * has_own
                yield Job(words, area, list(in_each(faults, regimes, area)), BACKING_UP)

    def _ends(self, area: Area) -> list[Place]:
        """A distance zone of any size holds a fault at its own bus, so points along the line stand in."""
        plan, ends = self.plan, self.plan.ends(area)
        if self.stage.function != Function.DISTANCE or area.kind != Kind.LINE:
            return ends
        near = {just_inside(plan.network, each) for each in area.bounds if each.node == self.own.end.node}
        inner = plan.along(area, PLACES_OUTSIDE) if near and area not in self.zones else []
        return [*(each for each in ends if each not in near), *inner]

    def _multiples(self, stage: Element, cases: Sequence[Case]) -> Floats:
        simulator, own = self._variant(stage)
        states = [State.first(case._replace(failed=())) for case in cases]
        found: Floats = simulator.multiples(states, simulator.relays.of[own][-1:])[0].max(axis=(1, 2))
        return found * ~simulator.leaks(states)

    def _seen(self, job: Job) -> Job:
        cases = [case for case in job.cases if case.kind.value in self.stage.faults or not self.stage.faults]
        is_seen = (self._multiples(self.stage, cases) if cases else np.zeros(0)) >= job.sensitivity
        return job._replace(cases=[case for case, seen in zip(cases, is_seen, strict=True) if seen])

    def _keeps(self, job: Job) -> bool:
        """As it is set it sees every case and is no slower, which spares running them."""
        stage, as_set = self.stage, self.as_set
        if not as_set or as_set.curve or stage.curve or as_set.trips != stage.trips:
            return False
        is_as_soon = as_set.delay_s <= stage.delay_s + LEAST_GAIN_S
        return is_as_soon and bool((self._multiples(as_set, job.cases) >= 1).all())

    def _harm(self, job: Job, mishap: Mishap | None) -> Finding | None:
        def times_s(stage: Element | None, cases: Sequence[Case]) -> Floats:
            return self._times_s(self._variant(stage, mishap), job.area, cases)

        with_s, now_s = times_s(self.stage, job.cases), times_s(self.as_set, job.cases)
        if not (now_s > with_s + LEAST_GAIN_S).any():
            return None
        without_s = times_s(None, job.cases) if self.as_set else now_s
        is_job = without_s > with_s + LEAST_GAIN_S
        if not is_job.any() or (now_s < without_s)[is_job].any():
            return None
        worst = max(np.flatnonzero(is_job).tolist(), key=lambda each: now_s[each] - with_s[each])
        flaw, harm = Flaw.UNCLEARED, f"{UNCLEARED}, а отключалось бы за {seconds(with_s[worst])}"
        if now_s[worst] < math.inf:
            flaw, harm = Flaw.SLOW, f"отключается за {seconds(now_s[worst])} вместо {seconds(with_s[worst])}"
        what = f"{self._state}: {job.words}{mishap.words if mishap else ''} {harm}".replace(",,", ",")
        return Finding(flaw, self.own, self.stage, job.area, job.cases[worst], what, count=int(is_job.sum()))

    def _times_s(self, variant: _Variant, area: Area, cases: Sequence[Case]) -> Floats:
        """Until the fault is cleared or the stage's breakers are open: beyond the zone, its own alone."""
        simulator, by_name = variant.simulator, variant.simulator.plant.by_name
        own = self.plan.areas.breaker(self.own.end)
        wanted = {own} if own in self.opens and area not in self.zones else self.opens

        def time_s(outcome: Outcome) -> float:
            opened_s = dict.fromkeys(outcome.case.opened, 0.0) | {
                e.breaker: e.time_s for e in outcome.switchings
            }
            last_s = max(opened_s.get(each, math.inf) for each in wanted)
            return min(last_s, math.inf if outcome.cleared_s is None else outcome.cleared_s)

        stances = [self.arbiter.rights(case).exact if area in self.zones else AS_IT_IS for case in cases]
        varied = [
            case._replace(failed=tuple(e for each in case.failed for e in by_name[each.name]))
            for case in cases
        ]
        return np.array([time_s(outcome) for outcome in simulator.run(varied, stances)])
