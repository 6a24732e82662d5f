"""ШЭ2710 has no relay that tells a fault behind a tap from one on the line, so its starters must not see it.

Section 7 knows no unfed taps: this is the practice of older phase-comparison sets.
"""

from apps.calc.formula import SQRT3, Expr
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.protection.carrier import coefficients as k
from apps.protection.carrier import quantities as q
from apps.protection.carrier.study import Study


def _add_floor(s: Study, key: str, role: str, seen: Expr) -> None:
    title = f"отстройка от КЗ за трансформатором, конец {role}"
    s.floors[key].append(Condition(title, s.k(k.BEHIND_TAP_MARGIN) * seen, PRACTICE))


def keep_currents_above(s: Study) -> None:
    """A two-phase fault gives half the three-phase current as I2. Inrush is less than either."""
    for role in s.roles if s.inputs.open_taps else ():
        current = s.sheet.fault(q.I3_BEHIND_TAP, role)
        _add_floor(s, "il_trip", role, SQRT3 * (current + s.line("max_load_a")))
        _add_floor(s, "di1_trip", role, current)
        for key in ("i2_trip", "di2_trip"):
            _add_floor(s, key, role, current / 2)


def keep_voltage_above(s: Study, compensation: Expr) -> None:
    for role in s.roles if s.inputs.open_taps else ():
        reactance = compensation * s.path(role, s.inputs.opposite(role).role, "x1_ohm_per_km")
        drop = s.sheet.fault(q.I3_BEHIND_TAP, role) / 2 * reactance
        _add_floor(s, "u2_trip", role, s.sheet.fault(q.U2_BEHIND_TAP, role) * 1000 + drop)


def check_arc_is_not_fed(s: Study, roles: list[str]) -> None:
    if s.inputs.load_taps:
        s.sheet.blank(*roles).require(
            "arc_not_fed",
            "В паузе ОАПВ трансформаторы ответвлений не подпитывают дугу",
            False,
            ref=PRACTICE,
            advice="Трансформатор восстанавливает напряжение отключённой фазы от двух других, и расчётная "
            "пауза неприменима. Обоснуйте отключение фазы на ответвлении либо примените ШЭ2710 581 с ТАПВ.",
            row="pause",
        )
