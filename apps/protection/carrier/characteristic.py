"""The phase selector's two characteristics, and whether a measurement with its error lies in them.

Each is a strip along the line's angle, `r_ohm` to either side, cut by borders that do not depend on R.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise, product

import numpy as np
from numpy.typing import NDArray

from apps.faults.topology import Complexes
from apps.protection.common.impedance import LEFT_SIDE_DEG, LOWER_SIDE_DEG, Point

OFFSET_SHARE = 1 / 8  # of X уст ипф: how far below the origin the lower characteristic reaches
Floats = NDArray[np.float64]
Border = tuple[float, float, float]  # inside is where a·R + b·X ≤ c


def _above(angle_deg: float, x_ohm: float) -> Border:
    """Above a line that crosses the X axis at `x_ohm`."""
    return math.tan(math.radians(angle_deg)), -1, -x_ohm


_RAYS = (_above(LEFT_SIDE_DEG, 0), _above(LOWER_SIDE_DEG, 0))


def _excess(border: Border, point: Point) -> float:
    return border[0] * point[0] + border[1] * point[1] - border[2]


def error_box(z_ohm: complex, error: float) -> list[Point]:
    """The corners, in order round the box."""
    low, high = 1 - error, 1 + error
    return [(z_ohm.real * r, z_ohm.imag * x) for r, x in ((low, low), (high, low), (high, high), (low, high))]


def offset_needed_ohm(box: list[Point]) -> float:
    """How far below the origin the lower characteristic must reach to hold this box."""
    return max(_excess(border, corner) for border, corner in product(_RAYS, box))


@dataclass(frozen=True)
class Shape:
    """A characteristic whose R is yet to be chosen."""

    angle_deg: float
    borders: tuple[Border, ...]

    @classmethod
    def upper(cls, angle_deg: float, x_ohm: float, bottom_ohm: float) -> "Shape":
        return cls(angle_deg, ((0, 1, x_ohm), _above(0, bottom_ohm), _above(LEFT_SIDE_DEG, 0)))

    @classmethod
    def lower(cls, angle_deg: float, x_ohm: float, upper_x_ohm: float) -> "Shape":
        vertex = -OFFSET_SHARE * upper_x_ohm
        return cls(angle_deg, ((0, 1, x_ohm), _above(LOWER_SIDE_DEG, vertex), _above(LEFT_SIDE_DEG, vertex)))

    @cached_property
    def _cot(self) -> float:
        return 1 / math.tan(math.radians(self.angle_deg))

    def aside(self, point: Point) -> float:
        """How far to the right of the line's direction, along R."""
        return point[0] - point[1] * self._cot

    def misses(self, box: list[Point]) -> bool:
        """Whether one border keeps the whole box out, whatever R is."""
        return any(all(_excess(border, corner) > 0 for corner in box) for border in self.borders)

    def clearance_ohm(self, box: list[Point]) -> float:
        """The R at which a side reaches the box. Not above zero if the line's direction crosses it."""
        sides = [self.aside(corner) for corner in box]
        return max(min(sides), -max(sides))

    def needed_ohm(self, box: list[Point]) -> float:
        """The least R that holds the whole box; infinite if a border cuts it."""
        if any(_excess(border, corner) > 0 for border, corner in product(self.borders, box)):
            return math.inf
        return max(abs(self.aside(corner)) for corner in box)

    def clearances_and_needs_ohm(self, z_ohm: Complexes, error: float) -> tuple[Floats, Floats]:
        """`clearance_ohm`, infinite for a box that `misses`, and `needed_ohm`, of many measurements."""
        r, x = np.array(error_box(1 + 1j, error)).T[..., None] * np.array([z_ohm.real, z_ohm.imag])[:, None]
        is_beyond = np.array([a * r + b * x > c for a, b, c in self.borders])  # (border, corner, measurement)
        sides = r - x * self._cot
        clearances = np.maximum(sides.min(axis=0), -sides.max(axis=0))
        return (
            np.where(is_beyond.all(axis=1).any(axis=0), np.inf, clearances),
            np.where(is_beyond.any(axis=(0, 1)), np.inf, abs(sides).max(axis=0)),
        )

    def polygon(self, r_ohm: float) -> list[Point]:
        far = 100 * (abs(r_ohm) + max(abs(border[2]) for border in self.borders))
        points: list[Point] = [(-far, -far), (far, -far), (far, far), (-far, far)]
        for border in (*self.borders, (1, -self._cot, r_ohm), (-1, self._cot, r_ohm)):
            kept: list[Point] = []
            for one, other in pairwise(points + points[:1]):
                first, second = _excess(border, one), _excess(border, other)
                if first <= 0:
                    kept.append(one)
                if first * second < 0:
                    share = first / (first - second)
                    kept.append((one[0] + share * (other[0] - one[0]), one[1] + share * (other[1] - one[1])))
            points = kept
        return points
