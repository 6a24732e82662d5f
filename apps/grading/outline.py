"""A relay in a ring as bare numbers: enough to tell its stages from its neighbours', with no note written.

A card states the same rules as conditions. Where the two differ, the card is right and costs another round.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import NamedTuple

from apps.calc.numbers import exact
from apps.calc.scale import Grid
from apps.calc.selection import Condition, holds, make_bounds, select
from apps.faults.fault import BranchEnd
from apps.grading.exposure import Stages
from apps.grading.ladder import NOISE, Bound, Held, Purpose, Relay, Rung, plan
from apps.grading.survey import Line, Survey
from apps.grading.watch import LEAST_A, Watch

CHOICES_KEPT = 4096


class Stage(NamedTuple):
    numeral: str
    pickup: float  # ohms along the line, or amperes
    time_s: float
    is_last: bool = False  # such stages do not wait for one another


Known = Callable[[str], Sequence[Stage] | None]  # the stages that are foreseen of a source, if any are


class Protection(NamedTuple):
    source: str
    stages: Sequence[Stage]  # as they were read

    def awaited(self, known: Known) -> list[Stage]:
        foreseen = known(self.source)
        return [each for each in (self.stages if foreseen is None else foreseen) if not each.is_last]


class Shares(NamedTuple):
    """The limit that a neighbour's stage sets is `start` and so many times its pickup."""

    start: float
    of_first: float
    of_later: float
    longer_s: float = 0.0  # than the ring's step, the step after it
    blind: Bound | None = None  # the way to see no fault there


class Neighbour(NamedTuple):
    protection: Protection
    last_step_s: float  # after its slowest stage, for the last one here
    shares: Shares | None  # None: the survey places it


class Watched(NamedTuple):
    line: Line
    is_turned: bool
    relays: Sequence[BranchEnd]
    adjacent: int | None  # its number among the surveyed neighbours, if it is one's line
    near: Sequence[Protection]
    far: Sequence[Protection]
    is_farthest: bool


class Setting(NamedTuple):
    """A row of the blank."""

    grid: Grid
    fixed: float | None
    kept: float | None

    def accepted(self, least: float | None, most: float | None = None, best: float | None = None) -> float:
        if self.fixed is not None:
            return self.fixed
        limits = [(sign, limit) for sign, limit in (("≥", least), ("≤", most)) if limit is not None]
        if self.kept is not None and all(holds(exact(self.kept), *each) for each in limits):
            return self.kept
        return _selected(self.grid, least, most, best)


@lru_cache(CHOICES_KEPT)
def _selected(grid: Grid, *values: float | None) -> float:
    least, most, best = ([] if value is None else [Condition("", value)] for value in values)
    return float(select(grid, make_bounds(least, most, next(iter(best), None))).value)


class Rows(NamedTuple):
    numeral: str
    pickup: Setting
    delay: Setting


@dataclass(frozen=True)
class Outline:
    """Of the distance zones, or of the earth-fault stages."""

    relay: Relay  # with no neighbours
    kept: dict[int, Held]
    rows: dict[int, Rows]
    first: Stage
    neighbours: Sequence[Neighbour]
    is_in_ring: bool
    forced_reach: float
    last_wait_s: float  # for transformers and couplers
    sine: float | None = None  # of the line's angle; None for earth-fault stages
    watched: Sequence[Watched] = ()
    margin: float = 1.0  # above the currents of the survey


class Forecast:
    def __init__(self, outline: Outline, survey: Survey) -> None:
        self.outline, self._watches = outline, list[Watch]()
        for each in outline.watched:
            faults = survey.faults(each.line, each.relays)._replace(is_turned=each.is_turned)
            self._watches.append(Watch(faults, outline.margin, each.adjacent is not None, outline.is_in_ring))
        self._last: tuple[object, list[Stage]] = None, []

    def stages(self, known: Known) -> list[Stage]:
        """The delayed ones."""
        outline = self.outline
        near = [(each, each.protection.awaited(known)) for each in outline.neighbours]
        bounds = [self._by_shares(each.shares, stages) for each, stages in near if each.shares]
        surveyed = [_values(stages) for each, stages in near if not each.shares]
        stretches = [*filter(None, bounds), *self._by_survey(surveyed, known)]
        waits_s = [stage.time_s + each.last_step_s for each, stages in near for stage in stages]
        if (given := (stretches, max([outline.last_wait_s, *waits_s]))) != self._last[0]:
            self._last = given, self._climb(replace(outline.relay, neighbours=stretches), given[1])
        return self._last[1]

    def _by_shares(self, shares: Shares, stages: Sequence[Stage]) -> list[Bound]:
        bounds = [shares.blind] if shares.blind else []
        for each in stages:
            limit = shares.start + (shares.of_first if each.numeral == "I" else shares.of_later) * each.pickup
            reach = limit if self.outline.sine else 1 / max(limit, LEAST_A)
            bounds.append(Bound(each.time_s + shares.longer_s, reach))
        return bounds

    def _by_survey(self, adjacent: list[Stages], known: Known) -> Iterator[list[Bound]]:
        for each, watch in zip(self.outline.watched, self._watches, strict=True):
            near, far = (_values([s for p in end for s in p.awaited(known)]) for end in (each.near, each.far))
            ends = [near if each.adjacent is None else adjacent[each.adjacent], far]
            yield from ([way.bound for way in own] for own in watch.ways(ends, adjacent, each.is_farthest))

    def _climb(self, relay: Relay, last_wait_s: float) -> list[Stage]:
        outline, stages = self.outline, [self.outline.first]
        for rung in plan(relay, outline.kept):
            rows, before, is_last = outline.rows[rung.number], stages[-1], rung.purpose == Purpose.LAST
            pickup = self._pickup(rows.pickup, relay, rung, before)
            delay_s = rows.delay.accepted(max(_delay_s(relay, rung), is_last * last_wait_s, before.time_s))
            stages.append(Stage(rows.numeral, pickup, delay_s, is_last and outline.is_in_ring))
        return stages[1:]

    def _pickup(self, row: Setting, relay: Relay, rung: Rung, before: Stage) -> float:
        sine, limit, need, best = self.outline.sine, relay.most_reach, None, None
        if rung.purpose != Purpose.GRADED:
            need = relay.full_reach if rung.purpose == Purpose.LAST else self.outline.forced_reach
            need = best = need if need < relay.most_reach else None
        else:
            is_covering = (before.pickup if sine else 1 / before.pickup) < relay.line_reach <= rung.reach
            need = relay.line_reach if is_covering and row.kept else None
            is_spare = not sine and rung.reach == relay.lenient_reach
            limit, best = (limit, rung.reach) if is_spare else (rung.reach, None)
        if sine:
            return row.accepted(need and need * sine, limit * sine) / sine
        return row.accepted(1 / limit, need and 1 / need, best and 1 / best)


def _values(stages: Sequence[Stage]) -> Stages:
    return [(each.pickup, each.time_s) for each in stages]


def _delay_s(relay: Relay, rung: Rung) -> float:
    waits_s = [0, *(relay.barriers[number].time_s for number in rung.awaited)]
    if rung.purpose == Purpose.LAST:
        return max(max(waits_s) + relay.step_s, relay.last_s * (rung.level_s >= relay.last_s - NOISE))
    for own, number in zip(relay.neighbours, rung.partners, strict=True):
        waits_s += [own[number or 0].time_s] if number is not None or rung.purpose == Purpose.GRADED else []
    return max(*waits_s, relay.ceiling_s * (rung.purpose == Purpose.FORCED)) + relay.step_s
