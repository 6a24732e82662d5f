"""Clauses 7.14–7.19 as a search: the variants are tried in the standard's order until one fits."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache

from apps.calc.numbers import exact
from apps.calc.scale import Grid
from apps.protection.carrier.characteristic import OFFSET_SHARE, Shape, error_box, offset_needed_ohm
from apps.protection.common.impedance import Point

LOAD = "z6"
BOTTOM_SHARE = 0.1  # (7-32)
LOW_POINT_SHARE = 0.4  # 7.19: X уст ипф1 is raised only over a point below this share of X уст ипф
REDUCTION_STEPS = 10
PLACES = 3  # the search works with the very figures that the note prints
# What must lie in a characteristic: first without cascade, then with it for far faults, then for all.
DIRECT, FAR_CASCADE, CASCADE = ("z4",), ("z4-near", "z5"), ("z5",)


@dataclass(eq=False)
class Measurement:
    number: int
    case: str
    words: str
    z_ohm: complex  # at kум = 1
    earth_share: complex = 0  # of K·3I0 in the current that the voltage is divided by
    percent: int | None = None  # of the length from end A, for the model's faults between the ends

    def __post_init__(self) -> None:
        # Each candidate of the search asks for the same points again.
        self._seen: dict[float, complex] = {}
        self._boxes: dict[tuple[float, float], list[Point]] = {}

    @property
    def must_operate(self) -> bool:
        return self.case.startswith(DIRECT + CASCADE)

    def at(self, reduction: float) -> complex:
        """The current is linear in kум, so one share gives the measurement at any kум."""
        if reduction not in self._seen:
            z_ohm = self.z_ohm / (1 + (reduction - 1) * self.earth_share or 1e-9)
            self._seen[reduction] = complex(round(z_ohm.real, PLACES), round(z_ohm.imag, PLACES))
        return self._seen[reduction]

    def box(self, reduction: float, error: float) -> list[Point]:
        if (reduction, error) not in self._boxes:
            self._boxes[reduction, error] = error_box(self.at(reduction), error)
        return self._boxes[reduction, error]


@dataclass(frozen=True)
class Settings:
    """Named as the menu's rows."""

    x_selector: float
    x_selector_bottom: float
    x_reduced: float
    reduction: float
    r_selector: float = 0
    r_reduced: float = 0


@dataclass(frozen=True)
class Plane:
    """One characteristic with the measurements as it sees them."""

    shape: Shape
    reduction: float
    error: float

    def box(self, point: Measurement) -> list[Point]:
        return point.box(self.reduction, self.error)

    def clearance_ohm(self, point: Measurement) -> float:
        # Load that passes over or under a characteristic would enter it at another angle.
        is_export = point.case == LOAD and point.z_ohm.real > 0
        box = self.box(point)
        return math.inf if self.shape.misses(box) and not is_export else self.shape.clearance_ohm(box)

    def needed_ohm(self, point: Measurement) -> float:
        return self.shape.needed_ohm(self.box(point))


@dataclass(frozen=True)
class Outcome:
    settings: Settings
    cases: tuple[str, ...]
    is_selective: bool
    missed: int


class Selector:
    """`grids` and `pinned`, the engineer's own values, are by the menu's rows."""

    def __init__(
        self,
        points: Sequence[Measurement],
        *,
        angle_deg: float,
        error: float,
        reach_ohm: float,
        reach_margin: float,
        least_reduction: float,
        grids: dict[str, Grid],
        pinned: dict[str, float],
    ) -> None:
        self.points, self.angle_deg, self.error = points, angle_deg, error
        self.reach_ohm, self.reach_margin, self.least_reduction = reach_ohm, reach_margin, least_reduction
        self.grids, self.pinned = grids, pinned
        self.barred = [point for point in points if not point.must_operate]
        self.nearest, self.wanted = cache(self._nearest), cache(self._wanted)

    def planes(self, at: Settings) -> tuple[Plane, Plane]:
        return (
            Plane(Shape.upper(self.angle_deg, at.x_selector, at.x_selector_bottom), 1, self.error),
            Plane(Shape.lower(self.angle_deg, at.x_reduced, at.x_selector), at.reduction, self.error),
        )

    def _wanted(self, cases: tuple[str, ...]) -> list[Measurement]:
        return [point for point in self.points if point.case.startswith(cases)]

    def highest(self, cases: tuple[str, ...]) -> Measurement:
        """Of (7-30). A measurement that cascade operation has replaced no longer counts."""
        return max(self.wanted(cases + CASCADE), key=lambda point: point.at(1).imag)

    def _nearest(self, plane: Plane) -> Measurement:
        """The measurement that limits this characteristic's R."""
        return min(self.barred, key=plane.clearance_ohm)

    def covers(self, at: Settings, point: Measurement) -> bool:
        return not self.uncovered(at, [point])

    def uncovered(self, at: Settings, points: Sequence[Measurement]) -> list[Measurement]:
        upper, lower = self.planes(at)
        return [
            point
            for point in points
            if lower.needed_ohm(point) > at.r_reduced and upper.needed_ohm(point) > at.r_selector
        ]

    def threatens(self, at: Settings, point: Measurement) -> bool:
        upper, lower = self.planes(at)
        return upper.clearance_ohm(point) <= at.r_selector or lower.clearance_ohm(point) <= at.r_reduced

    def search(self) -> Outcome:
        """The first that fits; failing that, the selective one that misses the fewest faults."""
        tried = []
        for cases in (DIRECT, FAR_CASCADE, CASCADE) if self.wanted(CASCADE) else (DIRECT,):
            seen = set()
            for candidate in self._candidates(cases):
                if candidate in seen:
                    continue
                seen.add(candidate)
                for outcome in self._with_resistances(candidate, cases):
                    if outcome.is_selective and not outcome.missed:
                        return outcome
                    if cases == DIRECT:
                        tried.append(outcome)
        return min(tried, key=lambda outcome: (not outcome.is_selective, outcome.missed))

    def settable(self, key: str, floor: float, target: float | None = None) -> float:
        if key in self.pinned:
            return self.pinned[key]
        grid = self.grids[key]
        point = grid.pick([exact(floor)], [], exact(floor if target is None else target))
        return float((grid.high or 0) if point is None else point)

    def _candidate(self, x_ohm: float, reduction: float, bottom_ohm: float = 0) -> Settings:
        x_ohm = self.settable("x_selector", x_ohm)
        return Settings(
            x_ohm,
            self.settable("x_selector_bottom", bottom_ohm, BOTTOM_SHARE * x_ohm),
            self.settable("x_reduced", 0, x_ohm),
            self.pinned.get("reduction", reduction),
        )

    def _candidates(self, cases: tuple[str, ...]) -> Iterator[Settings]:
        least_x = max(self.reach_ohm, self.reach_margin * self.highest(cases).at(1).imag)
        tenths = (step / REDUCTION_STEPS for step in range(REDUCTION_STEPS, -1, -1))
        reductions = [each for each in tenths if each > self.least_reduction] + [self.least_reduction]
        reductions = [self.settable("reduction", each) for each in reductions]
        first = [(least_x, reduction) for reduction in reductions]  # 7.16 and 7.17
        yield from (self._candidate(*pair) for pair in first)
        deeper = sorted(  # 7.18
            (
                (x_ohm * 1.001, reduction)  # clear of the border, not on it
                for reduction in reductions
                for point in self.wanted(cases)
                if (x_ohm := offset_needed_ohm(point.box(reduction, self.error)) / OFFSET_SHARE) > least_x
            ),
            key=lambda pair: pair[0],
        )
        yield from (self._candidate(*pair) for pair in deeper)
        for x_ohm, reduction in first + deeper:  # 7.19
            yield from self._lifted(x_ohm, reduction)

    def _lifted(self, x_ohm: float, reduction: float) -> Iterator[Settings]:
        """The upper characteristic over the point that limits its R, then over the next one."""
        at = self._candidate(x_ohm, reduction)
        while (critical := self.nearest(self.planes(at)[0])).case != LOAD:
            height = critical.at(1).imag
            lifted = self._candidate(x_ohm, reduction, (1 + self.error) * height + 1e-6)
            if height >= LOW_POINT_SHARE * x_ohm or lifted.x_selector_bottom <= at.x_selector_bottom:
                return
            at = lifted
            yield at

    def _with_resistances(self, at: Settings, cases: tuple[str, ...]) -> Iterator[Outcome]:
        """Each R as great as selectivity allows. In one plane the two are first kept equal, as in 7.15."""
        upper, lower = (plane.clearance_ohm(self.nearest(plane)) for plane in self.planes(at))
        r_upper, upper_fits = self._below("r_selector", upper)
        r_lower, lower_fits = self._below("r_reduced", lower)
        may_tie = at.reduction == 1 and r_lower < r_upper and "r_selector" not in self.pinned
        for r_ohm in [r_lower, r_upper] if may_tie else [r_upper]:
            settings = replace(at, r_selector=r_ohm, r_reduced=r_lower)
            missed = len(self.uncovered(settings, self.wanted(cases)))
            yield Outcome(settings, cases, upper_fits and lower_fits, missed)

    def _below(self, key: str, limit_ohm: float) -> tuple[float, bool]:
        grid = self.grids[key]
        value = grid.down(exact(limit_ohm), strictly=True)
        r_ohm = self.pinned.get(key, float(max(min(value, grid.high or value), grid.low or 0)))
        return r_ohm, r_ohm < limit_ohm
