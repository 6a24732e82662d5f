"""How long a relay sees each earth fault on another line, and with what current.

One greatest kток cannot tell that. It belongs to a regime in which the currents may never come near the other
relay's pickup, and in a ring it would leave no stage sensitive.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from apps.grading.survey import CLOSED, FAR_OPEN, NEAR_OPEN, Floats

AT_ONCE_S = 0.05  # such a delay, like a breaker's opening, is part of the grading step
NEVER_S = 1e3
PARTS_OF_PLACES, RESISTANCES, PARTS_BEYOND = 8, 3, 40  # between two faults that were solved
GOLDEN = 0.618034
Stages = Sequence[tuple[float, float]]  # of one relay: 3I0 and time


class Step(NamedTuple):
    """Once it waits this long, a relay need only stay above this current."""

    time_s: float
    seen_a: float
    case: tuple[int, ...]  # of `Faults.case`: the nearest that was solved
    stages: tuple[tuple[int, int], ...]  # that make up the time: which relay, and which of its stages


def _between(places: int) -> Floats:
    """Weights as (dense, solved). Nothing lies between a line's end and its bus."""
    at = np.array([0, *np.linspace(1, places - 2, (places - 3) * PARTS_OF_PLACES + 1), places - 1])
    return np.asarray(np.maximum(1 - abs(at[:, None] - np.arange(places)), 0))


class _Grid(NamedTuple):
    """Currents are taken to change evenly between the faults that were solved."""

    weights: Floats  # (dense, resistance, place)

    @staticmethod
    @cache
    def along(places: int) -> "_Grid":
        """Each place gets a bolted fault and resistances of its own, so that together they leave no gap."""
        along = _between(places)
        shifts = 1 - np.arange(len(along)) * GOLDEN % 1
        resisted = np.maximum(np.arange(-1, RESISTANCES) + shifts[:, None], 0) / RESISTANCES
        resisted[:, 0] = 0
        weights = np.stack([1 - resisted, resisted], axis=2)[..., None] * along[:, None, None]
        return _Grid(weights.reshape(-1, 2, places).astype(np.float32))

    @staticmethod
    @cache
    def beyond(places: int) -> "_Grid":
        """Past the far bus all currents are taken to fade in proportion."""
        weights = np.zeros((PARTS_BEYOND, 2, places), np.float32)
        weights[:, 0, -1] = 0.94 ** np.arange(PARTS_BEYOND)
        return _Grid(weights)

    def fill(self, currents_a: Floats) -> Floats:
        flat = currents_a.reshape(-1, self.weights[0].size) @ self.weights.reshape(len(self.weights), -1).T
        return np.asarray(flat.reshape(*currents_a.shape[:-2], -1))

    def nearest(self, point: int) -> tuple[int, int]:
        resistance, place = divmod(int(self.weights[point].argmax()), self.weights.shape[2])
        return resistance, place


def _times_s(currents_a: Floats, stages: Stages) -> Floats:
    times_s = np.full(currents_a.shape, NEVER_S, np.float32)
    for pickup_a, time_s in sorted(stages, key=lambda stage: -stage[1]):
        np.putmask(times_s, currents_a >= pickup_a, time_s if time_s > AT_ONCE_S else 0)
    return np.asarray(times_s)


def until_cleared(currents_a: Floats, ends: Sequence[Stages]) -> list[Step]:
    """The currents are the relay's own and those of the line's ends. One end opens, then the other."""
    grid, on_bus = _Grid.along(currents_a.shape[-1]), RESISTANCES + 1
    seen_a, near_a, far_a = grid.fill(currents_a)
    near_s, far_s = _times_s(near_a, ends[0]), _times_s(far_a, ends[1])
    seen_a[..., :on_bus] = 0  # the bus before the line is another line's far bus
    seen_a[FAR_OPEN:, ..., -on_bus:], far_s[CLOSED, ..., -on_bus:] = 0, NEVER_S
    spells = [(CLOSED, seen_a[CLOSED], np.minimum(near_s[CLOSED], far_s[CLOSED]))]
    for state, first_s, last_s in ((FAR_OPEN, far_s[CLOSED], near_s), (NEAR_OPEN, near_s[CLOSED], far_s)):
        after_a = seen_a[state] * (first_s < last_s[CLOSED])
        cleared_s = np.minimum(np.maximum(last_s[CLOSED], last_s[state]), first_s + last_s[state])
        # A stage that is picked up from the start, and one that sees the fault only with that end open.
        spells += [
            (state, np.minimum(seen_a[CLOSED], after_a), cleared_s),
            (state, seen_a[state], last_s[state]),
        ]
    return _steps(grid, spells, ends)


def behind_adjacent(currents_a: Floats, adjacent: Sequence[Stages]) -> list[Step]:
    """As if the line's own protections had failed. The relay's currents come before the adjacent ones'."""
    return _behind(_Grid.along(currents_a.shape[-1]), currents_a, adjacent)


def beyond_adjacent(currents_a: Floats, adjacent: Sequence[Stages]) -> list[Step]:
    """The same for all faults past the line's far bus."""
    return _behind(_Grid.beyond(currents_a.shape[-1]), currents_a[:, :FAR_OPEN], adjacent)


def _behind(grid: _Grid, currents_a: Floats, adjacent: Sequence[Stages]) -> list[Step]:
    seen_a, *others_a = grid.fill(currents_a)
    times_s = np.min([_times_s(*each) for each in zip(others_a, adjacent, strict=True)], axis=0)
    return _steps(
        grid, [(state, *each) for state, each in enumerate(zip(seen_a, times_s, strict=True))], adjacent
    )


def _steps(grid: _Grid, spells: Sequence[tuple[int, Floats, Floats]], relays: Sequence[Stages]) -> list[Step]:
    """Each spell is a state of the line, with the currents in it and how long they last."""
    seen_a, lasts_s = np.array([each[1] for each in spells]), np.array([each[2] for each in spells])
    shape, left = seen_a.shape, np.arange(seen_a.size)
    seen_a, lasts_s, waited_s, steps = seen_a.ravel(), lasts_s.ravel(), 0.0, list[Step]()
    while True:
        stays = (lasts_s > waited_s + 1e-4) & (seen_a > 0)
        seen_a, lasts_s, left = seen_a[stays], lasts_s[stays], left[stays]
        worst = int(seen_a.argmax()) if len(left) else None
        spell, regime, kind, point = map(int, np.unravel_index(0 if worst is None else left[worst], shape))
        case = (spells[spell][0], regime, kind, *grid.nearest(point))
        most_a = 0.0 if worst is None else float(seen_a[worst])
        steps.append(Step(waited_s, most_a, case, _stages_of(waited_s, relays)))
        if worst is None or lasts_s[worst] >= NEVER_S:
            return steps
        waited_s = round(float(lasts_s[worst]), 4)


def _stages_of(time_s: float, relays: Sequence[Stages]) -> tuple[tuple[int, int], ...]:
    """One stage of this time, or two that trip in cascade."""
    stages = [
        ((relay, number), stage_s)
        for relay, each in enumerate(relays)
        for number, (_, stage_s) in enumerate(each)
        if stage_s > AT_ONCE_S
    ]
    ways: list[tuple[tuple[tuple[int, int], ...], float]] = [((one,), one_s) for one, one_s in stages]
    ways += [
        ((two, one), one_s + two_s) for one, one_s in stages for two, two_s in stages if one[0] != two[0]
    ]
    return next((way for way, way_s in ways if abs(way_s - time_s) < 1e-3), ())
