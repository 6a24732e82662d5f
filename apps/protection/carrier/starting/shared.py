"""What the starting elements have in common: the unbalance, the taps and the advice."""

from apps.calc.declarations import FaultQuantity
from apps.calc.formula import Expr, as_expr, sqrt, total
from apps.calc.numbers import exact
from apps.calc.selection import Condition, holds
from apps.protection.carrier import coefficients as k
from apps.protection.carrier.study import Study, grid_of, overridden
from apps.protection.carrier.transfers import tap_factor

USE_LOAD = (
    "Отстройте пусковые органы от тока нагрузки вместо максимального рабочего (флажок в исходных данных)."
)
TRUE_FACTOR = "Рассчитайте действительный коэффициент ответвления и задайте его в исходных данных."
NEEDS_SET = "Установите на ответвлении отдельный комплект защиты и укажите его в исходных данных."
WEAK_END = "Если один из концов почти не питает линию, укажите его в исходных данных как слабый."
LEAST_TRIP_RATIO = 1.05  # of I2от to I2бл in one terminal, whatever the tap coefficient


def unbalance_share(s: Study, error: Expr, frequency: Expr) -> Expr:
    parts = (error / 3, s.k(k.FREQUENCY_SLOPE) * frequency, s.k(k.FILTER_ERROR), s.k(k.ASYMMETRY))
    return sqrt(total(part**2 for part in parts))


def tap_load(s: Study) -> Expr | None:
    loads = [s.tap(tap, "max_load_a") for tap in s.inputs.load_taps]
    return total(loads) if loads else None


def ends_factor(s: Study, quantity: FaultQuantity, role: str, ref: str) -> Expr:
    """How far this end's current can exceed the greatest of the others' in an external fault."""
    if not s.inputs.is_multi_ended:
        return as_expr(1)
    if s.sheet.data.fault_value(quantity, role) is not None:
        return s.sheet.fault(quantity, role)
    if modelled := tap_factor(s, quantity, role):
        return modelled
    title = f"{s.title(role)}: предельный коэффициент ответвления, n − 1"
    return s.step(f"{quantity.symbol}.{role}", as_expr(len(s.inputs.ends)) - 1, title, "", ref)


def lowest_block(s: Study, key: str, floor: Condition, symbol: str, unit: str) -> Expr:
    """The blocking element at its least: the tripping one is set against it before either settles."""
    own, grid = overridden(s.all, key), grid_of(s.all, key)
    if own is not None:
        return s.step(symbol, own, "Уставка блокирующего органа, заданная инженером", unit, floor.ref)
    value = grid.up(exact(max(as_expr(floor.value).value, float(grid.low or 0))))
    title = "Предварительная уставка блокирующего органа: с учётом диапазона и шага терминала"
    return s.step(symbol, float(value), title, unit, floor.ref)


def remedy(s: Study) -> str:
    if s.section == 7 and s.inputs.open_taps:
        return NEEDS_SET
    advice = f"{USE_LOAD} {TRUE_FACTOR}" if s.inputs.is_multi_ended else USE_LOAD
    return advice if s.section == 7 or s.inputs.weak_role else f"{advice} {WEAK_END}"


def is_sensitive(s: Study, factor: Expr) -> bool:
    return holds(exact(factor.value), "≥", s.k(k.SENSITIVITY).value)
