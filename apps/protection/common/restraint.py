"""What differential elements share: the unbalance, the restraint current, the slope, the characteristic.

Currents are per unit of the element's base current. Each source numbers these formulas in its own way,
so the caller supplies the clause.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from operator import mul

from apps.calc.errors import CalculationError
from apps.calc.formula import Expr, cos, greatest, sqrt, total
from apps.calc.note import Note
from apps.calc.numbers import format_number
from apps.calc.result import Plot, Series

PER_UNIT = "о.е."
Point = tuple[float, float]  # restraint current, differential current


def unbalance_share(
    ct_error: Expr,
    *,
    sameness: Expr | None = None,
    transient: Expr | None = None,
    input_error: Expr | None = None,
    tap_range: Expr | None = None,
    matching: Expr | None = None,
) -> Expr:
    """kодн·kпер·(ε + εвх) + ΔUрпн + fвыр: unbalance per unit of through current. Absent terms drop out."""
    error = ct_error if input_error is None else ct_error + input_error
    of_cts = reduce(mul, [factor for factor in (sameness, transient, error) if factor is not None])
    return total(term for term in (of_cts, tap_range, matching) if term is not None)


def unbalance_current(
    note: Note, share: Expr, through: Expr, title: str, *, ref: str, symbol: str = "I_нб"
) -> Expr:
    return note.step(symbol, share * through, title, unit=PER_UNIT, ref=ref)


def restraint_current(note: Note, through: Expr, unbalance: Expr, angle_deg: Expr, *, ref: str) -> Expr:
    """The geometric mean of the arms' currents, when one arm's CT loses the whole unbalance."""
    if unbalance.value >= through.value:
        raise CalculationError(
            f"Ток небаланса ({format_number(unbalance.value)} о.е.) не меньше сквозного тока "
            f"({format_number(through.value)} о.е.): тормозной ток не определён. "
            "Проверьте погрешность ТТ и коэффициенты небаланса."
        )
    current = sqrt(through * (through - unbalance) * cos(angle_deg))
    return note.step("I_т", current, "Тормозной ток при наибольшем сквозном токе", unit=PER_UNIT, ref=ref)


def least_slope(
    margin: Expr, unbalance: Expr, restraint: Expr, *, knee: tuple[Expr, Expr] | None = None
) -> Expr:
    """The slope that passes above the unbalance: from the origin, or from `knee` = (its Iт, its Iд)."""
    if knee is None:
        return margin * unbalance / restraint
    start, pickup = knee
    if restraint.value <= start.value:
        raise CalculationError(
            f"Тормозной ток внешнего КЗ ({format_number(restraint.value)} о.е.) не больше тока начала "
            f"торможения ({format_number(start.value)} о.е.): коэффициент торможения не определён. "
            "Проверьте ток внешнего КЗ и базисный ток."
        )
    return (margin * unbalance - pickup) / (restraint - start)


@dataclass(frozen=True)
class Slope:
    start: Expr  # the restraint current at which it begins
    factor: Expr


@dataclass(frozen=True)
class Characteristic:
    """A shelf at `pickup`, then slopes, each continuing from where the one before it ends."""

    pickup: Expr
    slopes: Sequence[Slope]
    high_set: Expr | None = None
    from_origin: bool = False  # the first slope, if extended, passes through the origin

    @classmethod
    def through_origin(
        cls, pickup: Expr, factor: Expr, *later: Slope, high_set: Expr | None = None
    ) -> "Characteristic":
        """For terminals that have no setting for the first knee: it lies at pickup / factor."""
        return cls(pickup, [Slope(pickup / factor, factor), *later], high_set, from_origin=True)

    def _in_order(self) -> list[Slope]:
        """A slope set to begin before the previous one takes over at the previous one's start."""
        ordered: list[Slope] = []
        for slope in self.slopes:
            early = ordered and slope.start.value < ordered[-1].start.value
            ordered.append(Slope(ordered[-1].start, slope.factor) if early else slope)
        return ordered

    def operating(self, restraint: Expr) -> Expr:
        """The differential current at which the restrained element operates. The high set is not counted."""
        slopes = self._in_order()
        reached = [slope for slope in slopes if slope.start.value < restraint.value]
        if self.from_origin:
            reached = reached or slopes[:1]
        ends = [*(slope.start for slope in reached[1:]), restraint]
        rises = [slope.factor * (end - slope.start) for slope, end in zip(reached, ends, strict=False)]
        if self.from_origin:
            return greatest([self.pickup, total([reached[0].factor * ends[0], *rises[1:]])])
        return total([self.pickup, *rises])

    def polyline(self, end: float) -> list[Point]:
        """The corners, from zero restraint to `end`."""
        knees = [slope.start for slope in self._in_order() if slope.start.value < end]
        corners = [(at.value, self.operating(at).value) for at in (*knees, Expr("number", end))]
        return [(0, self.pickup.value), *corners]

    def plot(
        self,
        title: str,
        label: str,
        points: dict[str, list[Point]],
        *,
        caption: str = "",
        key: str = "restraint",
        high_set_label: str = "Отсечка (ДТО)",
    ) -> Plot:
        """The characteristic, named `label`, with labelled operating points; wide enough for them all."""
        marked = [restraint for group in points.values() for restraint, _ in group]
        end = 1.25 * max(3, *marked, *(slope.start.value for slope in self.slopes))
        series = [Series(label, self.polyline(end))]
        if self.high_set is not None:
            level = self.high_set.value
            series.append(Series(high_set_label, [(0, level), (end, level)], "dashed"))
        series += [Series(name, group, "points") for name, group in points.items()]
        return Plot(key, title, "Тормозной ток, о.е.", "Дифференциальный ток, о.е.", series, caption)
