"""The elements that start on the compensated negative-sequence voltage, U2."""

from functools import partial

from apps.calc.formula import SQRT3, Expr, least
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.protection.carrier import coefficients as k
from apps.protection.carrier import quantities as q
from apps.protection.carrier.starting.shared import NEEDS_SET, lowest_block, unbalance_share
from apps.protection.carrier.study import Study, choose_up_to
from apps.protection.common.optional import when_one_sided

U2_COMPENSATION = 0.5  # (7-12), (8-10): to the middle of the line


def u2_floor(s: Study) -> Condition:
    share = unbalance_share(s, s.k(k.VT_ERROR), s.k(k.U2_FREQUENCY_ERROR))
    unbalance = s.step(
        "U_2нб", s.voltage_v / SQRT3 * share, "Расчётное напряжение небаланса", "В", "(7-9), (8-7)"
    )
    lowest = s.step(
        "U_2бл.расч",
        s.k(k.U2_MARGIN) * unbalance / s.k(k.U2_RESET),
        "Отстройка от небаланса",
        "В",
        "(7-8), (8-6)",
    )
    return s.condition("отстройка от небаланса", lowest, "(7-8), (8-6)")


def set_negative_voltage(s: Study, compensation: Expr | float) -> dict[str, Expr]:
    """Returns each end's sensitivity; the cabinets differ in what follows from a low one."""
    floor, margin = u2_floor(s), s.k(k.U2_TRIP_MARGIN)
    block = lowest_block(s, "u2_block", floor, "U_2бл.предв", "В")

    s.note.remark(
        "Наименьшее U2 сложено с наименьшим I2, хотя режимы у них разные: это даёт запас.", PRACTICE
    )
    voltages = {}
    for role in s.roles:
        reactance = s.path(role, s.inputs.opposite(role).role, "x1_ohm_per_km")
        pairs = [
            (read(voltage, role), read(current, role))
            for read in (s.sheet.fault, partial(when_one_sided, s.sheet))
            for voltage, current in ((q.U2_DOUBLE, q.I2_DOUBLE), (q.U2_SINGLE, q.I2_SINGLE))
        ]
        compensated = least(
            voltage * 1000 + current * compensation * reactance
            for voltage, current in pairs
            if voltage and current
        )
        title = f"{s.title(role)}: наименьшее компенсированное напряжение"
        voltages[role] = s.step(f"U_2мин.{role}", compensated, title, "В", "(7-13), (8-11)")

    limit = least(voltages.values()) / s.k(k.SENSITIVITY)
    trip = choose_up_to(
        s.all,
        "u2_trip",
        [s.condition("согласование с U2бл", margin * block, "(7-10), (8-8)"), *s.floors["u2_trip"]],
        s.condition("загрубление до требуемой чувствительности", limit, "(7-11), (8-9)"),
        advice=NEEDS_SET if s.floors["u2_trip"] else "",
    )
    choose_up_to(
        s.all,
        "u2_block",
        [floor],
        s.condition("согласование с принятым U2от", trip / margin, "(7-14), (8-12)"),
    )
    return {role: voltage / trip for role, voltage in voltages.items()}


def check_negative_voltage(s: Study, role: str, factor: Expr, advice: str) -> None:
    s.sheet.blank(role).check(
        "u2_sensitivity",
        f"Чувствительность U2от, конец {role}",
        factor,
        "≥",
        s.k(k.SENSITIVITY),
        symbol="k_ч",
        ref=s.ref("(7-11), (8-9)"),
        advice=advice,
        row="u2_trip",
    )
