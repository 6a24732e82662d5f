"""Short ways to settle the rows that recur all over this menu."""

from apps.calc.blank import Blank
from apps.calc.errors import CalculationError
from apps.calc.formula import Expr, Operand
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.generator import quantities as q


def recommend(
    blank: Blank,
    key: str,
    value: Operand,
    ref: str,
    title: str = "рекомендуемое значение",
    departure: str = "",
) -> Expr:
    return blank.choose(key, prefer=Condition(title, value, ref), departure=departure)


def set_reset_ratio(sheet: Worksheet, key: str) -> Expr:
    """For the elements whose table gives no default."""
    return recommend(sheet.blank(), key, sheet.coefficient(q.RESET_RATIO), q.RESET_RATIO.ref)


def entered(blank: Blank, *keys: str) -> list[Expr] | None:
    """Rows that only the engineer can fill in; None until all of them are. An empty one blocks by itself."""
    values = []
    for key in keys:
        try:
            values.append(blank.enter(key))
        except CalculationError:
            continue
    return values if len(values) == len(keys) else None


def is_provided(blank: Blank, key: str) -> bool:
    """A software switch that is set, in a function that is on."""
    return blank.lead.is_used(key) and not str(blank.lead.rows[key].secondary).startswith("не ")


def check_within(
    sheet: Worksheet, key: str, name: str, value: Expr, ends: tuple[float, float], ref: str, row: str
) -> None:
    """Against the nearer end: one line says as much as two."""
    low = value.value < sum(ends) / 2
    advice = "Терминал на такое значение не рассчитан: согласуйте применение с изготовителем."
    sheet.blank().check(
        key,
        name,
        value,
        "≥" if low else "≤",
        ends[0] if low else ends[1],
        unit="о.е.",
        ref=ref,
        advice=advice,
        row=row,
    )
