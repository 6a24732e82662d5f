"""The lines whose earth faults a relay in a ring can see, each with the stages that it may wait for there."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import count
from typing import TYPE_CHECKING

from apps.calc.formula import Expr, as_expr
from apps.calc.note import indexed
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.around import Post
from apps.faults.fault import BranchEnd
from apps.faults.zones.scheme import Kind
from apps.grading import outline
from apps.grading.exposure import Stages, beyond_adjacent, stages_of, until_cleared
from apps.grading.ladder import Bound
from apps.grading.watch import LEAST_A, Watch, Way
from apps.grid.models import Line as RegisteredLine
from apps.protection.line_backup import grading
from apps.protection.line_backup import quantities as q
from apps.protection.line_backup.ahead import Span
from apps.protection.line_backup.neighbours import Graded
from apps.protection.line_backup.reading import posts_at
from apps.protection.line_backup.ring import Option
from apps.protection.line_backup.rows import OFFER
from apps.protection.line_backup.stages import EARTH, Known, Stage, StageReader
from apps.protection.line_backup.surveying import faults_on, surveyed
from apps.simulation.cases import Case

if TYPE_CHECKING:
    from apps.protection.line_backup.earth import EarthFault

MOST_LINES_AHEAD = 4


@dataclass(frozen=True)
class _Guard:
    """The protections of a line's end."""

    name: str = ""
    stages: Sequence[Known] = ()

    @cached_property
    def values(self) -> Stages:
        return tuple((each.pickup, each.time_s) for each in self.stages)

    @property
    def outlined(self) -> list[outline.Protection]:
        found: dict[str, list[outline.Stage]] = {}
        for each in self.stages:
            found.setdefault(each.source, []).append(outline.Stage(each.numeral, each.pickup, each.time_s))
        return [outline.Protection(*each) for each in found.items()]


@dataclass(frozen=True)
class _Watched:
    """A line ahead. Its faults are read at this relay, at the line's two ends, and at the adjacent relays."""

    span: Span
    first: Span  # the adjacent line that leads to it
    relays: list[BranchEnd]
    watch: Watch
    adjacent: int | None  # its number among the adjacent protections, if it is one's line
    near: BranchEnd | None  # here and below: None where the protection need not be read
    far: BranchEnd | None
    is_farthest: bool


def _is_surveyed(each: Graded) -> bool:
    return bool(each.line.span and not (each.line.span.tie or each.line.has_typed_earth_share))


class Sight:
    """The survey goes on as far as a stage with `finest_a` for its pickup sees."""

    def __init__(self, earth: "EarthFault", step: Expr, finest_a: float) -> None:
        assert earth.around.ahead
        self.earth, self.sheet, self.ahead = earth, earth.sheet, earth.around.ahead
        self.step, self._cascades = step, earth.above_next_lines(q.EARTH_COORDINATION)
        self.margin = self.sheet.coefficient(q.EARTH_COORDINATION)
        self._remotes, self._symbols = count(1), dict[str, int]()
        spans = [each.line.span for each in earth.lines if each.line.span and _is_surveyed(each)]
        self._watched = list(self._walk(spans, finest_a / self.margin.value))
        ends = [end for each in self._watched for end in (each.near, each.far) if end]
        posts = posts_at(self.sheet, ends, RegisteredLine)
        self.sheet.around.expect(card.calculation for post in posts for card in post.offering(OFFER))
        self._guards: dict[BranchEnd | None, _Guard] = {None: _Guard()}
        self._guards.update(zip(ends, map(self._guard, ends, posts), strict=True))

    def options(self, lines: Sequence[Graded]) -> list[list[Option]]:
        """For each stretch ahead. A neighbour that the survey cannot place is graded with by its kток."""
        nearest = [
            _Guard(each.name, list(map(Known.of, each.stages))) for each in lines if _is_surveyed(each)
        ]
        found = [self._by_share(each) for each in lines if not _is_surveyed(each)]
        for each in self._watched:
            near = self._guards[each.near] if each.adjacent is None else nearest[each.adjacent]
            ends = [near, self._guards[each.far]]
            stages = ([guard.values for guard in guards] for guards in (ends, nearest))
            found += [
                [self._option(each, way, ends if way.exposure is until_cleared else nearest) for way in ways]
                for ways in each.watch.ways(next(stages), next(stages), each.is_farthest)
            ]
        return found

    def outlined(self) -> list[outline.Watched]:
        return [
            outline.Watched(
                each.watch.faults.line,
                each.watch.faults.is_turned,
                each.relays,
                each.adjacent,
                self._guards[each.near].outlined,
                self._guards[each.far].outlined,
                each.is_farthest,
            )
            for each in self._watched
        ]

    def shares(self, line: Graded) -> outline.Shares | None:
        if _is_surveyed(line):
            return None
        units = (Stage(numeral, as_expr(1), as_expr(0)) for numeral in ("I", "II"))
        first, later = (as_expr(self.earth.coordination(line, each).value).value for each in units)
        return outline.Shares(0, first, later, self._longer_s, self._by_share(line)[0].bound)

    @property
    def _longer_s(self) -> float:
        """The usual step holds for a neighbour that the survey cannot place."""
        return self.earth.step.value - self.step.value

    def _by_share(self, line: Graded) -> list[Option]:
        def option(stage: Stage | None, limit: Condition) -> Option:
            time_s = stage.time.value + self._longer_s if stage else 0
            bound = Bound(time_s, 1 / max(as_expr(limit.value).value, LEAST_A))
            wait = partial(grading.after, stage, line.name, self.earth.step, PRACTICE) if stage else None
            return Option(bound, line.name, wait, lambda _: limit, line.line.span)

        far_bus = self.margin * self.sheet.fault(q.EARTH_MAX, q.ROLE)
        limits = [
            Condition("отстройка от КЗ на шинах противоположного конца", far_bus, PRACTICE),
            *self._cascades,
        ]
        blind = option(None, max(limits, key=lambda each: as_expr(each.value).value))
        return [blind, *(option(stage, self.earth.coordination(line, stage)) for stage in line.stages)]

    def _walk(self, adjacent: list[Span], unseen_a: float) -> Iterator[_Watched]:
        """Line after line, nearest first."""
        met, queue = {span.element for span in adjacent}, [(span, span, 1) for span in adjacent]
        for number, (span, first, depth) in enumerate(queue):
            ends = [self.ahead.start, span.start, span.end.end, *(each.start for each in adjacent)]
            watch = Watch(
                faults_on(self.sheet, span, ends), self.margin.value, depth == 1, self.ahead.is_in_ring
            )
            anywhere_a, far_bus_a = watch.seen_a()
            is_seen = depth == 1 or anywhere_a > unseen_a
            near = span.start if is_seen and depth > 1 else None
            far = span.end.end if is_seen and span.is_in_ring and len(span.bounds) == 1 else None
            goes_on = far_bus_a > unseen_a and depth < MOST_LINES_AHEAD
            yield _Watched(span, first, ends, watch, number if depth == 1 else None, near, far, not goes_on)
            for end in self._onward(span) if goes_on else ():
                if (element := span.scheme.element(end)) not in met:
                    met.add(element)
                    queue.append((Span(span.network, end, span.breakers), first, depth + 1))

    def _onward(self, span: Span) -> list[BranchEnd]:
        zone, scheme = self.sheet.around.zone(span.network, span.start, breakers=span.breakers), span.scheme
        ends = (e.end for e in zone.leaving(Kind.LINE) if not e.way.tie and scheme.is_closed(e.end))
        others = (end for end in ends if scheme.element(end) not in self.ahead.zone.elements)
        return sorted(others, key=lambda end: span.network.network.element_name(scheme.element(end)))

    def _guard(self, end: BranchEnd, post: Post) -> _Guard:
        """One that is unknown is taken never to trip, which leaves its line to the adjacent protections."""
        reader = StageReader(self.sheet, post, f"д{next(self._remotes)}", None, str)
        name = f"«{post.name}» у шин «{self.ahead.network.network.node_name(end.node)}»"
        return _Guard(name, reader.known(EARTH))

    def _option(self, watched: _Watched, way: Way, guards: list[_Guard]) -> Option:
        line = f"«{watched.span.network.network.element_name(watched.span.element)}»"
        place, step = f"{'за' if way.exposure is beyond_adjacent else 'на'} {line}", way.step
        stages = stages_of(step.time_s, [each.values for each in guards])
        awaited = [(guards[guard].name, guards[guard].stages[stage]) for guard, stage in stages]
        case = partial(watched.watch.faults.case, *step.case)
        limit = partial(self._limit, place, awaited, step.seen_a, case)
        return Option(
            way.bound, line, partial(self._wait, awaited) if awaited else None, limit, watched.first
        )

    def _wait(self, awaited: list[tuple[str, Known]]) -> Condition:
        *others, (name, stage) = awaited
        condition = grading.after(stage.read(), name, self.step, PRACTICE)
        for name, first in others:
            title = f"{condition.title} в каскаде после {first.numeral} ступени {name}"
            condition = Condition(title, first.read().time + condition.value, PRACTICE)
        return condition

    def _limit(
        self,
        place: str,
        awaited: list[tuple[str, Known]],
        seen_a: float,
        case: Callable[[], Case],
        numeral: str,
    ) -> Condition:
        title, missed = f"отстройка от КЗ {place}, не отключаемого мгновенно", "не отключается мгновенно"
        for name, stage in awaited[-1:]:
            title = f"согласование {stage.read().mentioned(name)} при КЗ {place}"
            missed = f"не отключается за время {stage.numeral} ступени {name}"
        key = f"{title}:{len(awaited)}:{seen_a}"
        symbol = indexed("3I_0согл", str(self._symbols.setdefault(key, len(self._symbols) + 1)))
        what = f"Наибольший ток 3I0 при КЗ {place}, которое {missed}"
        return Condition(
            title, self.margin * surveyed(self.sheet, symbol, what, symbol, seen_a, "А", case()), PRACTICE
        )
