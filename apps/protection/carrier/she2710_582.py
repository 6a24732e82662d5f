"""Section 7: phase comparison in ШЭ2710 581 and 582."""

from apps.calc.formula import SQRT3, Expr, greatest
from apps.calc.numbers import format_number
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.carrier import behind_taps, impedance, keying, reactors, reclosing, selector, service
from apps.protection.carrier import coefficients as k
from apps.protection.carrier import quantities as q
from apps.protection.carrier.blocking_sets import allow_for_sets, set_blocking_sets
from apps.protection.carrier.bypass import check_bypasses
from apps.protection.carrier.customary import set_customary
from apps.protection.carrier.models import SinglePoleInputs
from apps.protection.carrier.starting.increments import set_increments
from apps.protection.carrier.starting.negative_current import (
    check_negative_current,
    i2_floor,
    set_negative_current,
)
from apps.protection.carrier.starting.negative_voltage import (
    U2_COMPENSATION,
    check_negative_voltage,
    set_negative_voltage,
)
from apps.protection.carrier.starting.phase_current import set_phase_current
from apps.protection.carrier.starting.shared import NEEDS_SET, USE_LOAD, ends_factor, is_sensitive
from apps.protection.carrier.study import Study, grid_of
from apps.protection.common.single_pole import CYCLE_ROW, SINGLE_POLE, WITH_RECLOSING

IN_SERVICE = "в работе"
WEAK_U2 = "Увеличьте Kвын ТН или уточните коэффициенты небаланса."
CUSTOMARY: dict[str, str | float] = {
    "delay": 0.02,
    "out_on_vt_failure": "не предусмотрен",
    "carrier_when_out": "предусмотрен",
    "start_signal": "не предусмотрена",
    "check_inversion": "не предусмотрена",
    "exchange": "не манипулированный",
    "key_channel_check": "действие на сигнал",
    "key_breakers": "В1 и В2 в работе",
    "independent_start": "не предусмотрен",
    "close_latch": "от ОКПДУВ или РП",
    "three_pole_ban": "от ФКВ",
    "u0_channel_block": "не предусмотрена",
    "arc_three_pole": "предусмотрено",
    "leading_breaker": "В1",
    "arc_check_ban": "нет",
}


def calculate(inputs: SinglePoleInputs, sheet: Worksheet) -> None:
    s = Study(inputs, sheet, 7)
    angle = service.set_line_data(s)
    for row in inputs.rows["tap_sets"]:
        sheet.read_choice(row, "tap")
    with s.note.section("Параметры линии"):
        susceptance = s.all.take("b1", s.line("b1_us_per_km"))
        has_reactors = reactors.set_reactor_switch(s)
    with s.note.section(""):
        sheet.blank().switch("carrier_phase")  # one channel, so one phase at every end

    check_bypasses(s)
    reactors.keep_starters_above(s, "i2_trip")
    behind_taps.keep_currents_above(s)
    allow_for_sets(s)
    phase_block = set_phase_current(s)
    with s.note.section("Пусковые органы по току обратной последовательности"):
        by_current = _set_negative_current(s, i2_floor(s, phase_block / SQRT3), susceptance)
    with s.note.section("Пусковые органы по напряжению обратной последовательности"):
        why = (
            "единственный пуск многоконцевой линии по обратной последовательности"
            if inputs.is_multi_ended
            else "дополняет пуск по току I2"
        )
        has_voltage = s.all.switch("u2_start", IN_SERVICE, why, ref="пп. 7.2, 7.3") == IN_SERVICE
        middle = Condition("вынос в середину линии", U2_COMPENSATION, "(7-12)")
        compensation = s.all.choose("u2_compensation", prefer=middle)
        behind_taps.keep_voltage_above(s, compensation)
        by_voltage = set_negative_voltage(s, compensation)
    with s.note.section("Чувствительность пусковых органов"):
        _check_start(s, by_current, by_voltage, has_voltage)
    set_increments(s)
    keying.set_filter(s)
    keying.set_blocking_angle(s, s.flag("mixed_protections"))

    selector.set_selectors(s, angle, impedance.load_impedance(s))
    if roles := [role for role in s.roles if sheet.terminals[role].type == WITH_RECLOSING]:
        reclosing.set_reclosing(s, roles, has_reactors)
        behind_taps.check_arc_is_not_fed(s, roles)
    sheet.note.offers[SINGLE_POLE] = sheet.blank(*roles).accepted(CYCLE_ROW).value if roles else None
    service.set_keys(s)
    set_customary(s, CUSTOMARY)
    set_blocking_sets(s)


def _set_negative_current(s: Study, floor: Condition, susceptance: Expr) -> dict[str, Expr]:
    if s.inputs.is_multi_ended:
        s.note.verdict(
            "На многоконцевой линии орган I2от не используется: защиту пускает орган U2.", "п. 7.2"
        )
        block = s.all.choose("i2_block", at_least=[floor], advice=USE_LOAD)
        coarsest = float(grid_of(s.all, "i2_trip").high or 0)
        factor = greatest(ends_factor(s, q.I2_FACTOR, role, PRACTICE) for role in s.roles)
        above = Condition("согласование с I2бл", factor * s.k(k.I2_TRIP_MARGIN) * block, PRACTICE)
        s.all.choose(
            "i2_trip",
            at_least=[above, *s.floors["i2_trip"]],
            prefer=Condition("самая грубая уставка: вывести орган нечем", coarsest, "п. 7.2"),
        )
        return {}
    currents = {}
    for role in s.roles:
        u2_kv = s.derived(
            q.U2_AT_LEAST_I2,
            role,
            lambda readings, relay: abs(readings.at(relay).voltage_v.negative),
            "|U_2|",
        )
        charging = s.step(
            f"I_2емк.{role}",
            u2_kv * susceptance * s.all.accepted("length") / 2 / 1000,
            f"{s.title(role)}: компенсируемый ёмкостный ток",
            "А",
            "(7-7)",
            "Напряжение умножается на половину проводимости линии, а не делится на неё.",
        )
        title = f"{s.title(role)}: наименьший ток I2 за вычетом ёмкостного"
        currents[role] = s.step(f"I_2мин.{role}", s.least_i2(role) - charging, title, "А", "(7-6)")
    return set_negative_current(s, floor, currents)


def _check_start(
    s: Study, by_current: dict[str, Expr], by_voltage: dict[str, Expr], has_voltage: bool
) -> None:
    """Either element starts the protection, so an end needs only one of them to be sensitive."""
    if not by_current:
        s.all.require(
            "u2_provided", "Введён орган U2", has_voltage, ref="п. 7.2", advice="Введите ПО U2 (XB4)."
        )
    for role in s.roles:
        current_ok = role in by_current and is_sensitive(s, by_current[role])
        voltage_ok = has_voltage and is_sensitive(s, by_voltage[role])
        if role in by_current:
            if current_ok or not voltage_ok:
                check_negative_current(s, role, by_current[role])
            else:
                _warn_weak(s, role, "I2от", by_current[role], "U2от")
        if voltage_ok or not current_ok:
            check_negative_voltage(s, role, by_voltage[role], NEEDS_SET if s.inputs.open_taps else WEAK_U2)
        elif has_voltage:
            _warn_weak(s, role, "U2от", by_voltage[role], "I2от")


def _warn_weak(s: Study, role: str, weak: str, factor: Expr, other: str) -> None:
    s.step("k_ч", factor, f"{s.title(role)}: чувствительность {weak}", "", "(7-6), (7-11)")
    shown = format_number(factor.value, 3)
    s.note.warn(f"{s.title(role)}: у органа {weak} kч = {shown}; пуск обеспечивает орган {other}.")
