"""Impedance zones and the reactances that they are set against."""

import math

from apps.calc.formula import Expr, cos, cot, greatest, least, sin
from apps.calc.note import indexed, symbol_of
from apps.calc.result import PRACTICE
from apps.cards.around import Post
from apps.cards.worksheet import Worksheet
from apps.grid.models import Transformer
from apps.grid.models.machines import MIDDLE_EXTREMES

Point = tuple[float, float]
LOWER_SIDE_DEG = -15
LEFT_SIDE_DEG = 115
WIDEST_TAP_RANGE_PERCENT = 16  # of the serial tap changers: ±9 × 1.78 %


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


def tap_range(sheet: Worksheet, transformer: Transformer, index: str = "") -> Expr | None:
    """In per cent; None with no taps. An empty field fails the card, and the widest range is assumed."""
    if transformer.tap_range_percent is not None:
        percent = sheet.read(transformer, "tap_range_percent", index)
        return percent if percent.value else None
    sheet.around.watch(transformer)
    key = f"tap_range_{Post(str(transformer), transformer, None).key}"
    if all(check.key != key for device in sheet.devices.values() for check in device.checks):
        advice = (
            "Заполните в реестре поле «Диапазон регулирования, ±»; если регулирования нет, укажите 0. "
            f"Пока принято ±{WIDEST_TAP_RANGE_PERCENT} %."
        )
        name = f"Задан диапазон регулирования трансформатора «{transformer}»"
        sheet.blank().require(key, name, False, ref=PRACTICE, advice=advice)
    entry = sheet.note.given(
        f"assumed:{key}",
        f"Диапазон регулирования трансформатора «{transformer}», ±",
        symbol=indexed("ΔU", index),
        value=WIDEST_TAP_RANGE_PERCENT,
        unit="%",
        owner="Принято без данных",
    )
    return symbol_of(entry)


def has_tap_tests(transformer: Transformer) -> bool:
    """Whether its reactances must be taken pair by pair at each extreme tap."""
    given = any(getattr(transformer, name) for name in MIDDLE_EXTREMES)
    return transformer.tap_range_percent != 0 and (given or transformer.tap_side != "hv")


def reactances_over_taps(sheet: Worksheet, item: Transformer, index: str, side: str, pair: str) -> list[Expr]:
    """Of a pair of windings ("hv_mv_", "mv_lv_", or "" for HV–LV), seen from a side, at three taps."""
    power, voltage = sheet.read(item, "power_mva", index), sheet.read(item, f"u_{side}_kv", index)
    uk, regulated = sheet.read(item, f"uk_{pair}percent", index), sheet.read_choice(item, "tap_side")
    found = [uk / 100 * voltage**2 / power]
    if not (range_percent := tap_range(sheet, item, index)):
        return found
    for tap in ("lowest", "highest"):
        name, at_tap = f"uk_{pair}{tap}_tap_percent", voltage
        if regulated in (side, "neutral"):
            base = sheet.read(item, "u_hv_kv" if regulated == "hv" else "u_mv_kv", index)
            added = base * range_percent / 100
            at_tap = voltage - added if tap == "lowest" else voltage + added
        if not getattr(item, name):
            sheet.note.warn(
                f"«{item}»: незаданные напряжения КЗ на крайних ответвлениях приняты номинальными."
            )
        found.append((sheet.read(item, name, index) if getattr(item, name) else uk) / 100 * at_tap**2 / power)
    return found


def least_reactance(sheet: Worksheet, transformer: Transformer, index: str) -> Expr:
    """From the nameplate, on the HV side: the nearest other winding, at the lowest tap if that is less.

    The halves of a split winding are taken in parallel.
    """
    if has_tap_tests(transformer):
        each = [
            x for pair in ("hv_mv_", "") for x in reactances_over_taps(sheet, transformer, index, "hv", pair)
        ]
        title = f"Наименьшее сопротивление трансформатора «{transformer}» по всем ответвлениям"
        return sheet.note.step(indexed("X_тр", index), least(each), title, unit="Ом", ref=PRACTICE)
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
    if range_percent := tap_range(sheet, transformer, index):
        lowest_uk = nearest
        if transformer.uk_lowest_tap_percent:
            lowest_uk = sheet.read(transformer, "uk_lowest_tap_percent", index)
            if transformer.has_three_windings:
                lowest_uk = lowest_uk * nearest / uk
        else:
            sheet.note.warn(
                f"«{transformer}»: напряжение КЗ на нижнем ответвлении принято равным номинальному."
            )
        lowest_voltage = voltage * (1 - range_percent / 100)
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
    range_percent = tap_range(sheet, transformer, index)
    if has_tap_tests(transformer):
        reactance = greatest(reactances_over_taps(sheet, transformer, index, "hv", ""))
    elif range_percent:
        if transformer.uk_highest_tap_percent:
            uk = sheet.read(transformer, "uk_highest_tap_percent", index)
        highest_voltage = voltage * (1 + range_percent / 100)
        reactance = max(reactance, uk / 100 * highest_voltage**2 / power, key=lambda each: each.value)
    title = f"Наибольшее сопротивление трансформатора «{transformer}»"
    if transformer.is_split:
        highest = 1 + range_percent / 100 if range_percent else None
        added = (
            sheet.read(transformer, "split_factor", index)
            * sheet.read(transformer, "uk_percent", index)
            / 400
        )
        reactance += added * (voltage * highest if highest else voltage) ** 2 / power
        title += ", до одной ветви расщеплённой обмотки"
    return sheet.note.step(indexed("X_тр.макс", index), reactance, title, unit="Ом", ref=PRACTICE)
