"""The selector's measurements in every regime and through every fault resistance, as arrays.

They are too many for the search and the note, which get only those that a candidate does not satisfy.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from apps.faults.topology import Complexes
from apps.protection.carrier.selector_search import CASCADE, Measurement, Outcome, Selector

MUST_OPERATE = ("z4", "z5")


class Series(NamedTuple):
    """One phase at one place of a fault: a measurement for each regime and each of `throughs`."""

    case: str
    words: str
    percent: int | None
    regimes: list[str]
    throughs: list[str]
    z_ohm: Complexes  # (regime, resistance); not a number where the loop has no current
    earth_share: Complexes


class Sweep:
    def __init__(self, series: list[Series]) -> None:
        self._series, self._taken = series, set[int]()
        self._starts = np.cumsum([0, *(each.z_ohm.size for each in series)])
        self._owner = np.repeat(np.arange(len(series)), np.diff(self._starts))
        self._z_ohm = np.concatenate([each.z_ohm.ravel() for each in series])
        self._share = np.concatenate([each.earth_share.ravel() for each in series])
        self._is_measured = np.isfinite(self._z_ohm)
        self._z_ohm[~self._is_measured] = self._share[~self._is_measured] = 0

    def __len__(self) -> int:
        return int(self._is_measured.sum())

    def _of(self, cases: tuple[str, ...]) -> np.ndarray:
        return (
            np.array([each.case.startswith(cases) for each in self._series])[self._owner] & self._is_measured
        )

    def against(self, selector: Selector, found: Outcome) -> list[Measurement]:
        """The worst of those that tell against these settings. None is given twice."""
        new = [each for each in dict.fromkeys(self._worst(selector, found)) if each not in self._taken]
        self._taken.update(new)
        return [self._measurement(each) for each in new]

    def _worst(self, selector: Selector, found: Outcome) -> Iterator[int]:
        at, is_barred = found.settings, self._is_measured & ~self._of(MUST_OPERATE)
        shortfall = np.full(len(self._z_ohm), np.inf)
        for plane, r_ohm in zip(selector.planes(at), (at.r_selector, at.r_reduced), strict=True):
            divisor = 1 + (plane.reduction - 1) * self._share
            z_ohm = np.asarray(self._z_ohm / np.where(divisor == 0, 1e-9, divisor), complex)
            clearances, needs = plane.shape.clearances_and_needs_ohm(z_ohm, plane.error)
            clearances = np.where(is_barred, clearances, np.inf)
            if clearances.min() <= r_ohm:
                yield int(clearances.argmin())
            shortfall = np.minimum(shortfall, needs - r_ohm)
        heights = np.where(self._of(found.cases + CASCADE), self._z_ohm.imag, 0)
        if selector.reach_margin * heights.max() > at.x_selector:
            yield int(heights.argmax())
        # Z4 counts even in cascade: at each place some end has to trip first.
        missed = np.flatnonzero(self._of(("z4", *found.cases)) & (shortfall > 0))
        for owner in np.unique(self._owner[missed]):
            own = missed[self._owner[missed] == owner]
            yield int(own[shortfall[own].argmax()])

    def _measurement(self, number: int) -> Measurement:
        series = self._series[self._owner[number]]
        regime, through = divmod(number - int(self._starts[self._owner[number]]), len(series.throughs))
        words = f"{series.words}{series.throughs[through]}; {series.regimes[regime]}"
        z_ohm, share = complex(self._z_ohm[number]), complex(self._share[number])
        return Measurement(0, series.case, words, z_ohm, share, series.percent)
