"""Impedance zones and the reactances that they are set against."""

import math

from apps.calc.formula import Expr, cos, cot, least, sin
from apps.calc.note import indexed
from apps.calc.result import PRACTICE
from apps.cards.worksheet import Worksheet
from apps.grid.models import Transformer

Point = tuple[float, float]
LOWER_SIDE_DEG = -15
LEFT_SIDE_DEG = 115


def _cot(angle_deg: float) -> float:
    return 1 / math.tan(math.radians(angle_deg))


def zone_polygon(
    r_ohm: float,
    x_ohm: float,
    slope_deg: float,
    lower_deg: float = LOWER_SIDE_DEG,
    left_deg: float = LEFT_SIDE_DEG,
) -> list[Point]:
    """A directional zone: its right side crosses the R axis at `r_ohm`, its top lies at `x_ohm`."""
    lowest_x = r_ohm / (_cot(lower_deg) - _cot(slope_deg))
    return [
        (0, 0),
        (lowest_x * _cot(lower_deg), lowest_x),
        (r_ohm + x_ohm * _cot(slope_deg), x_ohm),
        (x_ohm * _cot(left_deg), x_ohm),
    ]


def in_parallel(one: Expr, other: Expr) -> Expr:
    return one * other / (one + other)


def resistive_reach_to(impedance: Expr, angle_deg: Expr, slope_deg: Expr) -> Expr:
    """The R setting at which a zone's right side passes through this point, such as the load."""
    return impedance * (cos(angle_deg) - sin(angle_deg) * cot(slope_deg))


def least_reactance(sheet: Worksheet, transformer: Transformer, index: str) -> Expr:
    """From the nameplate, on the HV side: the nearest other winding, at the lowest tap if that is less."""
    power = sheet.read(transformer, "power_mva", index)
    voltage = sheet.read(transformer, "u_hv_kv", index)
    uk = sheet.read(transformer, "uk_percent", index)
    nearest = (
        least([uk, sheet.read(transformer, "uk_hv_mv_percent", index)])
        if transformer.has_three_windings
        else uk
    )
    reactance = nearest / 100 * voltage**2 / power
    title = f"Сопротивление трансформатора «{transformer}» по паспортным данным"
    if transformer.tap_range_percent:
        lowest_uk = nearest
        if transformer.uk_lowest_tap_percent:
            lowest_uk = sheet.read(transformer, "uk_lowest_tap_percent", index)
            if transformer.has_three_windings:
                lowest_uk = lowest_uk * nearest / uk
        else:
            sheet.note.warn(
                f"«{transformer}»: напряжение КЗ на нижнем ответвлении принято равным номинальному."
            )
        lowest_voltage = voltage * (1 - sheet.read(transformer, "tap_range_percent", index) / 100)
        at_lowest_tap = lowest_uk / 100 * lowest_voltage**2 / power
        if at_lowest_tap.value < reactance.value:
            reactance, title = at_lowest_tap, f"{title}, на нижнем ответвлении"
    return sheet.note.step(indexed("X_тр", index), reactance, title, unit="Ом", ref=PRACTICE)


def greatest_reactance(sheet: Worksheet, transformer: Transformer, index: str) -> Expr:
    """From the nameplate, from the HV side to the LV winding, at the highest tap if that is greater."""
    power = sheet.read(transformer, "power_mva", index)
    voltage = sheet.read(transformer, "u_hv_kv", index)
    uk = sheet.read(transformer, "uk_percent", index)
    reactance = uk / 100 * voltage**2 / power
    if transformer.tap_range_percent:
        if transformer.uk_highest_tap_percent:
            uk = sheet.read(transformer, "uk_highest_tap_percent", index)
        highest_voltage = voltage * (1 + sheet.read(transformer, "tap_range_percent", index) / 100)
        reactance = max(reactance, uk / 100 * highest_voltage**2 / power, key=lambda each: each.value)
    title = f"Наибольшее сопротивление трансформатора «{transformer}»"
    return sheet.note.step(indexed("X_тр.макс", index), reactance, title, unit="Ом", ref=PRACTICE)
