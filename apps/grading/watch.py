"""A line ahead of a relay in a ring, and the ways to be selective with the earth faults on it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from apps.grading.exposure import Stages, Step, behind_adjacent, beyond_adjacent, until_cleared
from apps.grading.ladder import Bound
from apps.grading.survey import CLOSED, Faults, Floats

LEAST_A = 0.001  # stands for no current
SEEN_DIGITS = 5  # as the note prints a current
OWN, NEAR, FAR, FIRST_ADJACENT = range(4)  # the relays at which the faults are read
Exposure = Callable[[Floats, Sequence[Stages]], list[Step]]


class Way(NamedTuple):
    """It waits for the line's two ends with `until_cleared`, and else the adjacent ones."""

    exposure: Exposure
    step: Step
    bound: Bound


class Watch:
    def __init__(self, faults: Faults, margin: float, is_adjacent: bool, may_concede: bool) -> None:
        """Only in a ring may a regime with a whole system out have to be given up."""
        self.faults, self._margin, self._is_adjacent = faults, margin, is_adjacent
        self._may_concede = may_concede and faults.usual_count < len(faults.regimes)
        self._last: dict[tuple[Exposure, bool], tuple[Sequence[Stages], list[Step]]] = {}

    def seen_a(self) -> tuple[float, float]:
        """The relay's greatest current for a fault anywhere on the line, and for one on its far bus."""
        seen_a = self.faults.currents_a(OWN, self._may_concede)
        return float(seen_a.max()), float(seen_a[CLOSED, ..., -1].max())

    def ways(self, ends: Sequence[Stages], adjacent: Sequence[Stages], is_farthest: bool) -> list[list[Way]]:
        """For the line itself and, if no line past it is watched, for all that lies there."""
        lenient = self._ways(until_cleared, ends, True)
        strict = self._ways(*((until_cleared, ends) if self._is_adjacent else (behind_adjacent, adjacent)))
        if not is_farthest:
            return [lenient + strict]
        past = self._ways(beyond_adjacent, adjacent) + self._ways(beyond_adjacent, adjacent, True)
        return [lenient + strict, past]

    def _ways(self, exposure: Exposure, stages: Sequence[Stages], is_lenient: bool = False) -> list[Way]:
        key = exposure, is_lenient and self._may_concede
        if key not in self._last or self._last[key][0] != stages:
            others = range(FIRST_ADJACENT, len(self.faults.shares))
            relays = (OWN, NEAR, FAR) if exposure is until_cleared else (OWN, *others)
            steps = exposure(np.array([self.faults.currents_a(relay, key[1]) for relay in relays]), stages)
            printed = (max(float(f"{each.seen_a:.{SEEN_DIGITS}g}"), LEAST_A) for each in steps)
            self._last[key] = stages, [s._replace(seen_a=a) for s, a in zip(steps, printed, strict=True)]
        return [
            Way(exposure, step, Bound(step.time_s, 1 / (self._margin * step.seen_a), is_lenient))
            for step in self._last[key][1]
        ]
