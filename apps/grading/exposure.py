"""How long a relay sees each earth fault on another line, and with what current.

One greatest kток cannot tell that. It belongs to a regime in which the currents may never come near the other
relay's pickup, and in a ring it would leave no stage sensitive.
"""

from collections.abc import Iterator, Sequence
from functools import cache, reduce
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from apps.grading.survey import CLOSED, FAR_OPEN, NEAR_OPEN, Floats

AT_ONCE_S = 0.05  # such a delay, like a breaker's opening, is part of the grading step
NEVER_MS = 30_000  # twice this fits 16 bits, in which the times are compared fastest
PARTS_OF_PLACES, RESISTANCES, PARTS_BEYOND = 8, 3, 40  # between two faults that were solved
LEAST_SEEN_A = 0.005
SAME_S = 0.0015  # times are counted in whole milliseconds
GOLDEN = 0.618034
Stages = Sequence[tuple[float, float]]  # of one relay: 3I0 and time
Times = NDArray[np.uint16]  # in milliseconds


class Step(NamedTuple):
    """Once it waits this long, a relay need only stay above this current."""

    time_s: float
    seen_a: float
    case: tuple[int, ...]  # of `Faults.case`: the nearest that was solved


def _between(places: int) -> NDArray[np.float64]:
    """Weights as (dense, solved). Nothing lies between a line's end and its bus."""
    at = np.array([0, *np.linspace(1, places - 2, (places - 3) * PARTS_OF_PLACES + 1), places - 1])
    return np.asarray(np.maximum(1 - abs(at[:, None] - np.arange(places)), 0))


class _Grid(NamedTuple):
    """Currents are taken to change evenly between the faults that were solved."""

    weights: Floats  # (resistance and place, dense)
    nearest: list[tuple[int, int]]  # to each dense fault, the resistance and the place that were solved

    @staticmethod
    def of(weights: NDArray[np.float64]) -> "_Grid":
        """From (dense, resistance, place)."""
        nearest = [divmod(int(each.argmax()), weights.shape[2]) for each in weights]
        return _Grid(np.ascontiguousarray(weights.reshape(len(weights), -1).T, np.float32), nearest)

    @staticmethod
    @cache
    def along(places: int) -> "_Grid":
        """Each place gets a bolted fault and resistances of its own, so that together they leave no gap."""
        along = _between(places)
        shifts = 1 - np.arange(len(along)) * GOLDEN % 1
        resisted = np.maximum(np.arange(-1, RESISTANCES) + shifts[:, None], 0) / RESISTANCES
        resisted[:, 0] = 0
        weights = np.stack([1 - resisted, resisted], axis=2)[..., None] * along[:, None, None]
        return _Grid.of(weights.reshape(-1, 2, places))

    @staticmethod
    @cache
    def beyond(places: int) -> "_Grid":
        """Past the far bus all currents are taken to fade in proportion."""
        weights = np.zeros((PARTS_BEYOND, 2, places))
        weights[:, 0, -1] = 0.94 ** np.arange(PARTS_BEYOND)
        return _Grid.of(weights)

    def fill(self, currents_a: Floats) -> Floats:
        flat = currents_a.reshape(-1, len(self.weights)) @ self.weights
        return flat.reshape(*currents_a.shape[:-2], -1)


def _times_ms(currents_a: Floats, stages: Stages) -> Times:
    """Each stage that is faster than the finer ones takes its gain off the time."""
    times_ms, slower_ms = np.full(currents_a.shape, NEVER_MS, np.uint16), NEVER_MS
    for pickup_a, time_s in sorted(stages):
        if (time_ms := round(1000 * time_s) if time_s > AT_ONCE_S else 0) < slower_ms:
            times_ms -= (currents_a >= pickup_a) * np.uint16(slower_ms - time_ms)
            slower_ms = time_ms
    return times_ms


def until_cleared(currents_a: Floats, ends: Sequence[Stages]) -> list[Step]:
    """The currents are the relay's own and those of the line's ends. One end opens, then the other."""
    grid, on_bus = _Grid.along(currents_a.shape[-1]), RESISTANCES + 1
    seen_a = grid.fill(currents_a[0])
    near_ms = _times_ms(grid.fill(currents_a[1, :NEAR_OPEN]), ends[0])
    far_ms = _times_ms(grid.fill(currents_a[2, ::NEAR_OPEN]), ends[1])  # each: both closed, and alone
    seen_a[..., :on_bus] = 0  # the bus before the line is another line's far bus
    seen_a[FAR_OPEN:, ..., -on_bus:], far_ms[CLOSED, ..., -on_bus:] = 0, NEVER_MS
    spells = [(CLOSED, seen_a[CLOSED], np.minimum(near_ms[CLOSED], far_ms[CLOSED]))]
    for state, first_ms, (last_ms, alone_ms) in (
        (FAR_OPEN, far_ms[0], near_ms),
        (NEAR_OPEN, near_ms[0], far_ms),
    ):
        after_a = seen_a[state] * (first_ms < last_ms)
        cleared_ms = np.minimum(np.maximum(last_ms, alone_ms), first_ms + alone_ms)
        # A stage that is picked up from the start, and one that sees the fault only with that end open.
        spells += [(state, np.minimum(seen_a[CLOSED], after_a), cleared_ms), (state, seen_a[state], alone_ms)]
    return _steps(grid, spells)


def behind_adjacent(currents_a: Floats, adjacent: Sequence[Stages]) -> list[Step]:
    """As if the line's own protections had failed. The relay's currents come before the adjacent ones'."""
    return _behind(_Grid.along(currents_a.shape[-1]), currents_a, adjacent)


def beyond_adjacent(currents_a: Floats, adjacent: Sequence[Stages]) -> list[Step]:
    """The same for all faults past the line's far bus."""
    return _behind(_Grid.beyond(currents_a.shape[-1]), currents_a[:, :FAR_OPEN], adjacent)


def _behind(grid: _Grid, currents_a: Floats, adjacent: Sequence[Stages]) -> list[Step]:
    seen_a, *others_a = grid.fill(currents_a)
    times_ms = reduce(np.minimum, map(_times_ms, others_a, adjacent))
    return _steps(grid, [(n, *each) for n, each in enumerate(zip(seen_a, times_ms, strict=True))])


def _steps(grid: _Grid, spells: Sequence[tuple[int, Floats, Times]]) -> list[Step]:
    """Each spell is a state of the line, with the currents in it and how long they last."""
    seen_a, lasts_ms = np.array([each[1] for each in spells]), np.array([each[2] for each in spells])
    shape, seen_a, lasts_ms = seen_a.shape, seen_a.ravel(), lasts_ms.ravel()
    # What no stage ends is a floor under every step, and few faults rise above it.
    floor_a = max(float((seen_a * (lasts_ms >= NEVER_MS)).max()), LEAST_SEEN_A)
    left = np.flatnonzero((seen_a >= floor_a) & (lasts_ms > 0))
    seen_a, lasts_ms, waited_ms, steps = seen_a.take(left), lasts_ms.take(left), 0, list[Step]()
    while True:
        seen_a *= lasts_ms > waited_ms
        worst = int(seen_a.argmax()) if len(left) else 0
        most_a = float(seen_a[worst]) if len(left) else 0.0
        rest, point = divmod(int(left[worst]) if most_a else 0, shape[-1])
        rest, kind = divmod(rest, shape[2])
        spell, regime = divmod(rest, shape[1])
        case = (spells[spell][0], regime, kind, *grid.nearest[point])
        steps.append(Step(waited_ms / 1000, most_a, case))
        if not most_a or lasts_ms[worst] >= NEVER_MS:
            return steps
        waited_ms = int(lasts_ms[worst])


def stages_of(time_s: float, relays: Sequence[Stages]) -> tuple[tuple[int, int], ...]:
    """One stage of this time, or two that trip in cascade: which relay, and which of its stages."""
    stages = [
        ((relay, number), stage_s)
        for relay, each in enumerate(relays)
        for number, (_, stage_s) in enumerate(each)
        if stage_s > AT_ONCE_S
    ]
    ways: Iterator[tuple[tuple[int, int], ...]] = chain(
        ((one,) for one, one_s in stages if abs(one_s - time_s) < SAME_S),
        (
            (two, one)
            for one, one_s in stages
            for two, two_s in stages
            if one[0] != two[0] and abs(one_s + two_s - time_s) < SAME_S
        ),
    )
    return next(ways, ())
