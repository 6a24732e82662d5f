"""The stages of one relay in a ring: distance zones, or earth-fault stages with 1 / current for their reach.

A stage is graded only with its neighbours' faster stages. Nothing then waits for itself, and a whole mesh has
one set of stages, in whatever order its relays are set.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple

WORTHWHILE = 1.1  # times the reach of the stage before
SOME = 1.05  # likewise, for a stage that meets a need other than covering the line
LEAST_GAIN, GAIN_PER_LEVEL = 1.03, 0.13  # likewise, for one that falls short of the line's end
SLACK = 0.2  # of a step: a terminal's least delay must not cost a whole level
NOISE = 1e-9


class Purpose(StrEnum):
    GRADED = "graded"  # selective with every neighbour by its reach and its time
    FORCED = "forced"  # covers the line, late, where no graded stage does; it waits for no other such stage
    LAST = "last"  # backs up what the others do not reach, and is slower than all that cover a line


class Bound(NamedTuple):
    """How far a stage may reach once it waits for something that takes `time_s`."""

    time_s: float
    reach: float
    is_lenient: bool = False  # selective only while all goes well; taken only to cover the line


class Held(NamedTuple):
    """What has been decided of a stage beforehand."""

    is_on: bool | None = None
    reach: float | None = None
    time_s: float | None = None
    is_firm: bool = True  # False: its reach gives way where the neighbours demand it


@dataclass(frozen=True)
class Relay:
    numbers: Sequence[int]  # of the delayed stages that may be used
    first_reach: float  # of the instantaneous stage; 0 with none
    neighbours: Sequence[Sequence[Bound]]  # for each stretch ahead, the choices of what to wait for
    barriers: Sequence[Bound]  # a stage that reaches farther than one of these waits for it
    least_reach: float  # by the terminal's range
    most_reach: float  # by the load, the unbalance and the range
    line_reach: float  # covers the line with the required sensitivity
    lenient_reach: float  # covers it with room to spare, so that the relays behind can be graded in turn
    next_reach: float  # backs up the adjacent lines
    full_reach: float  # backs up the transformers too
    step_s: float
    ceiling_s: float  # for a stage that covers the line
    held: Mapping[int, Held] = field(default_factory=dict)

    @property
    def forced_s(self) -> float:
        return self.ceiling_s + self.step_s

    @property
    def last_s(self) -> float:
        return self.forced_s + self.step_s


class Rung(NamedTuple):
    number: int
    purpose: Purpose
    level_s: float  # it may wait this long
    reach: float
    partners: tuple[int | None, ...]  # for each neighbour, the stage that it is graded with
    awaited: tuple[int, ...]  # the barriers that it passes


def climb(relay: Relay) -> list[Rung]:
    """Each level of time gets a stage that reaches usefully farther, until the next lines are backed up."""
    rungs, is_done = list[Rung](), False
    numbers = [number for number in relay.numbers if relay.held.get(number, Held()).is_on is not False]
    for number in numbers:
        held, before = relay.held.get(number, Held()), rungs[-1] if rungs else None
        if held.is_on or held.reach or held.time_s is not None:
            rungs.append(_as_held(relay, number, held, before))
        elif not is_done:
            rung = _next(relay, number, before, len(numbers) - 1 - numbers.index(number))
            rungs += [rung] if rung else []
            is_done = not rung
        is_done = is_done or rungs[-1].purpose == Purpose.LAST
    return rungs


def plan(relay: Relay, kept: Mapping[int, Held]) -> list[Rung]:
    """The stages in force keep their places and times, for as long as one of them can cover the line."""
    if any(each.is_on for each in kept.values()):
        for staying in (kept, {number: each._replace(reach=None) for number, each in kept.items()}):
            held = {n: staying[n] if each == Held() else each for n, each in relay.held.items()}
            rungs = climb(replace(relay, held=held))
            reaches = [relay.first_reach, *(each.reach for each in rungs if each.purpose == Purpose.GRADED)]
            is_ordered = reaches == sorted(reaches) and all(r >= relay.least_reach for r in reaches[1:])
            if is_ordered and reaches[-1] >= min(relay.line_reach, relay.most_reach):
                return rungs
    return climb(relay)


def _levels_s(relay: Relay, before: Rung | None) -> Iterator[float]:
    for count in range(1, math.floor(relay.ceiling_s / relay.step_s + NOISE) + 1):
        if count * relay.step_s > (before.level_s if before else 0) + (1 - SLACK) * relay.step_s:
            yield count * relay.step_s


def _allowed(relay: Relay, latest_s: float, with_lenient: bool = True) -> float:
    """The reach of a stage that waits for all that takes no longer than this."""
    ahead = (
        max(
            (b.reach for b in own if b.time_s <= latest_s and (with_lenient or not b.is_lenient)), default=0.0
        )
        for own in relay.neighbours
    )
    return min([relay.most_reach, *ahead, *(each.reach for each in relay.barriers if each.time_s > latest_s)])


def _graded(relay: Relay, number: int, level_s: float, slack_s: float, reach: float | None = None) -> Rung:
    """It reaches as far as its level allows, and waits for no more than that reach demands.

    A lenient bound counts only up to `lenient_reach`.
    """
    latest_s = level_s - relay.step_s + slack_s + NOISE
    if not reach:
        reach = max(_allowed(relay, latest_s, False), min(_allowed(relay, latest_s), relay.lenient_reach))
    partners = []
    for own in relay.neighbours:
        timely = [n for n, each in enumerate(own) if each.time_s <= latest_s]
        enough = min(reach, max((own[n].reach for n in timely), default=0.0)) * (1 - NOISE)
        fitting = (n for n in timely if own[n].reach >= enough)
        partners.append(min(fitting, key=lambda n: (own[n].is_lenient, own[n].time_s), default=None))
    passed = (n for n, each in enumerate(relay.barriers) if each.time_s <= latest_s and each.reach < reach)
    return Rung(number, Purpose.GRADED, level_s, reach, tuple(partners), tuple(passed))


def _candidates(relay: Relay, number: int, before: Rung | None) -> Iterator[Rung]:
    for level_s in _levels_s(relay, before):
        if (rung := _graded(relay, number, level_s, SLACK * relay.step_s)).reach >= relay.least_reach:
            yield rung


def _gain_asked(relay: Relay, rung: Rung, spare: int) -> float:
    """Even a small gain lets the relays behind reach farther, so the bar falls as the levels run out.

    `spare` stages, this one among them, are left besides the two that must cover the line and back up.
    """
    levels = math.floor((relay.ceiling_s - rung.level_s) / relay.step_s + NOISE) + 1
    return LEAST_GAIN + GAIN_PER_LEVEL * max(levels - spare, 0) / spare


def _next(relay: Relay, number: int, before: Rung | None, left: int) -> Rung | None:
    """`left` stages remain after this one."""
    reached = max(before.reach if before else 0, relay.first_reach)
    line, adjacent, full = (
        min(each, relay.most_reach) for each in (relay.line_reach, relay.next_reach, relay.full_reach)
    )
    unmet = [each for each in (line, min(relay.lenient_reach, relay.most_reach), adjacent) if each > reached]
    for rung in _candidates(relay, number, before) if unmet else ():
        if line > reached:
            asked = min(line, _gain_asked(relay, rung, left - 1) * reached) if left > 1 else line
        elif left:
            asked = min(WORTHWHILE * reached, max(min(unmet), SOME * reached))
        else:
            asked = max(full, WORTHWHILE * reached)
        if rung.reach >= asked:
            return rung
    if line > reached:
        return _graded(relay, number, relay.forced_s, SLACK * relay.step_s, line)._replace(
            purpose=Purpose.FORCED
        )
    return _last(relay, number, full) if full > reached else None


def _last(relay: Relay, number: int, reach: float) -> Rung:
    rung = _graded(relay, number, math.inf, 0, reach)
    return rung._replace(purpose=Purpose.LAST, level_s=relay.last_s)


def _as_held(relay: Relay, number: int, held: Held, before: Rung | None) -> Rung:
    """A held time says which of the neighbours' stages may be waited for, and a held reach which must be."""
    full, slack_s = min(relay.full_reach, relay.most_reach), SLACK * relay.step_s
    if held.time_s is None:
        for level_s in _levels_s(relay, before):
            if _allowed(relay, level_s - relay.step_s + slack_s + NOISE) >= (held.reach or relay.least_reach):
                return _graded(relay, number, level_s, slack_s, held.reach)
        return _last(relay, number, held.reach or full)
    last = _last(relay, number, held.reach or full)._replace(level_s=held.time_s)
    if held.time_s >= relay.last_s - NOISE:
        return last
    allowed = _allowed(relay, held.time_s - relay.step_s + NOISE)
    rung = _graded(relay, number, held.time_s, 0, held.reach)
    if rung.reach <= allowed * (1 + NOISE):
        return rung
    if not held.is_firm:
        return _graded(relay, number, held.time_s, 0)
    if held.time_s >= relay.forced_s - NOISE and relay.line_reach > (before.reach if before else 0):
        return rung._replace(purpose=Purpose.FORCED)
    # One that outwaits all that its neighbours have is graded by time alone, as on a radial line.
    slowest_s = max((each.time_s for own in relay.neighbours for each in own), default=0)
    is_top = not any(other.is_on for later, other in relay.held.items() if later > number)
    return last if is_top and before and held.time_s >= slowest_s + relay.step_s - NOISE else rung
