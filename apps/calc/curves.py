"""Time-current curves: tables 14 and 15 of ЭКРА.656122.036/217 0101 РЭ, under the numbers they have there.

M is the current as a multiple of the pickup. Each formula is written once and serves both plain numbers
(`Stage.time_s`, for searches and plots) and traced ones (`Stage.traced_time`, for the note).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import Any

from apps.calc.errors import CalculationError
from apps.calc.formula import Expr, Operand, as_expr, greatest
from apps.calc.numbers import format_number

Point = tuple[float, float]

DEFINITE, USER_EQUATION, USER_POINTS = 1, 16, 17
TABULATED = 0  # not a terminal's curve: a fuse's or a relay's catalogue points, straight on log axes
FLAT_BELOW = 1.1  # up to this multiple a terminal's dependent curve holds the time that it has there
USER_POINT_COUNTS = range(6, 10)


@dataclass(frozen=True)
class Curve:
    name: str
    shape: Callable[[Any], Any] | None = None  # of M; None where the stage's own data define it
    adds_setting: bool = False  # t = k + shape, with k in seconds; otherwise t = k · shape


def _iec(a: float, power: float) -> Callable[[Any], Any]:
    return lambda m: a / ((m if power == 1 else m**power) - 1)


def _ansi(a: float, b: float, power: float) -> Callable[[Any], Any]:
    return lambda m: a / (m**power - 1) + b


_ANSI_NORMAL = Curve("Нормально инверсная ANSI", _ansi(0.0086, 0.0185, 0.02))
OPERATING_CURVES = {
    DEFINITE: Curve("Независимая"),
    2: Curve("Нормально инверсная МЭК", _iec(0.14, 0.02)),
    3: Curve("Сильно инверсная МЭК", _iec(13.5, 1)),
    4: Curve("Чрезвычайно инверсная МЭК", _iec(80, 2)),
    5: Curve("Ультра инверсная МЭК", _iec(315, 2.5)),
    6: Curve("Быстро инверсная МЭК", _iec(0.05, 0.04)),
    7: Curve("Длительно инверсная МЭК", _iec(120, 1)),
    8: _ANSI_NORMAL,  # the manual prints types 8, 9 and 10 alike
    9: _ANSI_NORMAL,
    10: _ANSI_NORMAL,
    11: Curve("Умеренно инверсная ANSI", _ansi(0.0515, 0.114, 0.02)),
    12: Curve("Сильно инверсная ANSI", _ansi(19.61, 0.491, 2)),
    13: Curve("Чрезвычайно инверсная ANSI", _ansi(28.2, 0.1217, 2)),
    14: Curve("Крутая (типа реле РТВ-I)", lambda m: 1 / (30 * (m - 1) ** 3), True),
    15: Curve("Пологая (типа реле РТВ-IV и РТ-80)", lambda m: 1 / (20 * ((m - 1) / 6) ** 1.8), True),
    USER_EQUATION: Curve("Пользовательская, по уравнению"),
    USER_POINTS: Curve("Пользовательская, по точкам"),
}
_CURVES = {**OPERATING_CURVES, TABULATED: Curve("По точкам")}


@lru_cache(maxsize=64)
def _log_interpolator(points: tuple[Point, ...], smooth: bool) -> Callable[[float], Any]:
    # scipy is slow to import, and most calculations have no curve given by points.
    from scipy.interpolate import PchipInterpolator, make_interp_spline

    xs, ys = ([math.log(point[axis]) for point in points] for axis in (0, 1))
    # The manual says only «cubic splines». This kind never swings beyond its points.
    return PchipInterpolator(xs, ys) if smooth else make_interp_spline(xs, ys, k=1)


def points_problem(points: tuple[Point, ...]) -> str:
    """Why these (current, time) points are no time-current curve; empty if they are one."""
    if len(points) < 2:
        return "Нужны хотя бы две точки."
    if min(min(point) for point in points) <= 0:
        return "Ток и время в каждой точке должны быть больше нуля."
    if any(b[0] <= a[0] or b[1] > a[1] for a, b in pairwise(points)):
        return "От точки к точке ток должен расти, а время — не увеличиваться."
    return ""


@dataclass(frozen=True)
class Stage:
    """One overcurrent stage. `Stage("МТЗ", 480, 0.8)` is definite; `Stage("МТЗ", 480, 0.1, 2)` is inverse."""

    name: str
    pickup_a: float
    setting: float  # the delay in seconds of a definite stage; k of any other
    curve: int = DEFINITE  # a key of OPERATING_CURVES, or TABULATED
    min_time_s: float = 0  # Тмин: limits dependent curves only
    constants: tuple[float, ...] = ()  # A, B, C, D, E of USER_EQUATION
    points: tuple[Point, ...] = ()  # (M, seconds at k = 1); beyond its ends the curve is flat

    def __post_init__(self) -> None:
        if self.curve == USER_POINTS and len(self.points) not in USER_POINT_COUNTS:
            raise CalculationError(f"{self.name}: пользовательская кривая задаётся 6–9 точками.")
        if self.curve in (USER_POINTS, TABULATED) and (problem := points_problem(self.points)):
            raise CalculationError(f"{self.name}: {problem}")

    @property
    def is_definite(self) -> bool:
        return self.curve == DEFINITE

    @property
    def curve_name(self) -> str:
        return _CURVES[self.curve].name

    @property
    def corners_a(self) -> list[float]:
        """The currents at which the curve starts or may bend sharply."""
        return [self.pickup_a * multiple for multiple in (1, FLAT_BELOW, *(m for m, _ in self.points))]

    def scaled(self, ratio: float) -> "Stage":
        """As seen where the current is `ratio` times greater."""
        return replace(self, pickup_a=self.pickup_a * ratio)

    def _shape(self, multiple: Any) -> Any:
        plain = multiple.value if isinstance(multiple, Expr) else multiple
        if plain < FLAT_BELOW and self.curve != TABULATED:
            multiple, plain = as_expr(FLAT_BELOW) if isinstance(multiple, Expr) else FLAT_BELOW, FLAT_BELOW
        if shape := _CURVES[self.curve].shape:
            return shape(multiple)
        if self.curve == USER_EQUATION:
            a, b, c, d, e = self.constants
            if plain <= c or (plain - c) ** e <= d:
                raise CalculationError(
                    f"{self.name}: пользовательская кривая не определена при кратности тока "
                    f"{format_number(plain)}. Проверьте коэффициенты C, D и E."
                )
            return a / ((multiple - c) ** e - d) + b
        within = min(max(plain, self.points[0][0]), self.points[-1][0])
        return math.exp(_log_interpolator(self.points, self.curve == USER_POINTS)(math.log(within)))

    def _time(self, multiple: Any, setting: Any) -> Any:
        if self.is_definite:
            return setting
        shape = self._shape(multiple)
        return setting + shape if _CURVES[self.curve].adds_setting else setting * shape

    def time_s(self, current_a: float) -> float:
        """Infinite below the pickup."""
        if current_a < self.pickup_a:
            return math.inf
        time = float(self._time(current_a / self.pickup_a, self.setting))
        return time if self.is_definite else max(time, self.min_time_s)

    def times_s(self, multiples: Any) -> Any:
        """`time_s` of a dependent curve for an array of multiples, none of them under 1."""
        if shape := _CURVES[self.curve].shape:
            shaped = shape(multiples.clip(FLAT_BELOW))
            times = self.setting + shaped if _CURVES[self.curve].adds_setting else self.setting * shaped
            return times.clip(self.min_time_s)
        times = multiples.copy()
        times[:] = [self.time_s(multiple * self.pickup_a) for multiple in multiples.tolist()]
        return times

    def traced_time(self, multiple: Operand, setting: Operand | None = None) -> Expr:
        """The time at M ≥ 1 as a formula for the note. Pass `setting` to show its symbol."""
        time = as_expr(self._time(as_expr(multiple), as_expr(self.setting if setting is None else setting)))
        return greatest([time, self.min_time_s]) if self.min_time_s and not self.is_definite else time

    def setting_for(self, multiple: Any, time_s: Any) -> Any:
        """The `setting` that gives this time at this M, Тмин aside. Takes numbers or `Expr`s."""
        if self.is_definite:
            return time_s
        shape = self._shape(multiple)
        return time_s - shape if _CURVES[self.curve].adds_setting else time_s / shape


RESET_DEFINITE, RESET_USER_EQUATION, RESET_COOLING = 1, 6, 7
# The ANSI curves: normal, moderate, very and extremely inverse.
_RESET_CONSTANTS = {2: 0.46, 3: 4.85, 4: 21.6, 5: 29.1}


def reset_time_s(
    curve: int, multiple: float, setting: float, *, constant: float = 0, level_ratio: float = 0
) -> float:
    """The time to reset at M < 1; infinite otherwise.

    `setting` is Твоз for type 1, m for types 2–6 and Rостыв for type 7. Type 6 takes F as `constant`;
    type 7 takes Qвоз / Qсраб as `level_ratio`. The printed M² − 1 would give a negative time: it is 1 − M².
    """
    if multiple >= 1:
        return math.inf
    if curve == RESET_DEFINITE:
        return setting
    if curve == RESET_COOLING:
        if not 0 < level_ratio <= 1:
            raise CalculationError("Уровень возврата должен быть больше нуля и не выше уровня срабатывания.")
        return -setting * math.log(level_ratio)
    factor = constant if curve == RESET_USER_EQUATION else _RESET_CONSTANTS[curve]
    return setting * factor / (1 - multiple**2)
