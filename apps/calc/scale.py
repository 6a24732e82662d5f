"""The values that a terminal can hold for one setting, and the choice among them.

All arithmetic here is exact. A point of the grid is a whole number of steps.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from apps.calc.menu import MenuRow
from apps.calc.numbers import decimal_places, format_decimal, format_in_full, to_decimal, with_unit

# Where no source gives a range, these still cannot be negative. A signed row must state its range.
UNSIGNED_UNITS = ("А", "В", "Ом", "с")
ONE = Fraction(1)
MOST_DERIVED_DIGITS = 6  # a step of a microampere would print a primary value with ten


@dataclass(frozen=True)
class Channel:
    """How a measured quantity reaches the terminal."""

    ratio: Fraction = Fraction(1)  # primary / secondary
    rated_a: Fraction = Fraction(1)  # the CT's rated secondary current


@dataclass(frozen=True)
class Grid:
    """Multiples of `step` from `low` to `high`, in primary values. None is an unknown end."""

    step: Fraction
    low: Fraction | None = None
    high: Fraction | None = None

    def up(self, value: Fraction, strictly: bool = False) -> Fraction:
        steps = value / self.step
        return (math.floor(steps) + 1 if strictly else math.ceil(steps)) * self.step

    def down(self, value: Fraction, strictly: bool = False) -> Fraction:
        return -self.up(-value, strictly)

    def nearest(self, value: Fraction) -> Fraction:
        return self.down(value + self.step / 2)

    def in_range(self, value: Fraction) -> bool:
        return (self.low is None or value >= self.low) and (self.high is None or value <= self.high)

    def on_step(self, value: Fraction) -> bool:
        return value % self.step == 0

    def pick(
        self, floors: Sequence[Fraction], ceilings: Sequence[Fraction], target: Fraction
    ) -> Fraction | None:
        """The point nearest the target within the range and these limits, if there is one."""
        floors = [*floors, *([] if self.low is None else [self.low])]
        ceilings = [*ceilings, *([] if self.high is None else [self.high])]
        point = self.nearest(target)
        if floors:
            point = max(point, self.up(max(floors)))
        if ceilings:
            point = min(point, self.down(min(ceilings)))
        return point if all(point >= floor for floor in floors) else None


def common_grid(grids: Sequence[Grid]) -> Grid:
    """The primary values that every one of these terminals can hold exactly."""
    step = Fraction(
        math.lcm(*(grid.step.numerator for grid in grids)),
        math.gcd(*(grid.step.denominator for grid in grids)),
    )
    return Grid(
        step,
        max((grid.low for grid in grids if grid.low is not None), default=None),
        min((grid.high for grid in grids if grid.high is not None), default=None),
    )


@dataclass(frozen=True)
class Scale:
    """A menu row in a terminal that is wired to particular CTs and VTs."""

    row: MenuRow
    channel: Channel
    default_rated_a: Decimal

    def _factor(self, rated_a: Fraction) -> Fraction:
        if self.row.scales is None:
            return ONE
        return rated_a if self.row.scales == "times_rated" else 1 / rated_a

    @property
    def _to_primary(self) -> Fraction:
        """From the values in which the terminal takes this row."""
        return self.channel.ratio if self.row.entered_in == "secondary" else ONE

    @cached_property
    def _entered_range(self) -> list[Fraction]:
        ends = self.row.range or ([] if self.row.least is None else [self.row.least])
        return [Fraction(end) * self._factor(self.channel.rated_a) for end in ends]

    @cached_property
    def grid(self) -> Grid:
        ends = [end * self._to_primary for end in self._entered_range]
        if not ends and self.row.unit in UNSIGNED_UNITS:
            ends = [Fraction(0)]
        return Grid(Fraction(self.row.effective_step) * self._to_primary, *ends)

    @cached_property
    def default_primary(self) -> Fraction | None:
        if self.row.entered_in == "primary" and self.row.default_primary is not None:
            return Fraction(self.row.default_primary)
        if self.row.default is None:
            return None
        rescale = self._factor(self.channel.rated_a) / self._factor(Fraction(self.default_rated_a))
        return Fraction(self.row.default) * rescale * self.channel.ratio

    def in_entered(self, primary: Fraction) -> Fraction:
        return primary / self._to_primary

    def _entered_text(self, value: Fraction) -> str:
        rounded = to_decimal(value, decimal_places(self.row.effective_step))
        return format_decimal(rounded) if rounded == value else format_in_full(value)

    def texts(self, primary: Fraction) -> tuple[str, str]:
        """The primary and the secondary value, each with the digits that its step resolves."""
        entered = self._entered_text(self.in_entered(primary))
        if self.row.entered_in == "primary":
            places = decimal_places(self.row.effective_step)
            return entered, format_decimal(to_decimal(primary / self.channel.ratio, places))
        if self.channel.ratio == 1:
            return entered, entered
        places = max(0, 1 - math.floor(math.log10(self.grid.step)))
        if primary:
            places = min(places, max(0, MOST_DERIVED_DIGITS - 1 - math.floor(math.log10(abs(primary)))))
        return format_decimal(to_decimal(primary, places).normalize()), entered

    def describe(self, primary: Fraction) -> str:
        primary_text, secondary_text = (with_unit(text, self.row.unit) for text in self.texts(primary))
        return f"{primary_text} (втор. {secondary_text})" if self.row.channel else primary_text

    @property
    def range_text(self) -> str:
        if self.row.fixed:
            return "не регулируется"
        ends = "…".join(self._entered_text(end) for end in self._entered_range) or "диапазон не указан"
        if len(self._entered_range) == 1:
            ends = f"от\u00a0{ends}"
        text = f"{ends}; шаг\u00a0{format_in_full(self.row.effective_step)}"
        if self.row.recommended:
            text += f"; рек.\u00a0{'…'.join(map(format_in_full, self.row.recommended))}"
        return text

    @property
    def default_text(self) -> str:
        printed = (self.row.default_primary, self.row.default)
        return " / ".join(format_decimal(value) for value in printed if value is not None)
