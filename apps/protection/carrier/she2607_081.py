"""Section 6: phase comparison in ШЭ2607 081."""

from apps.calc.declarations import FaultQuantity
from apps.calc.formula import SQRT3, Expr, least
from apps.calc.result import PRACTICE, Origin
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.carrier import coefficients as k
from apps.protection.carrier import impedance, keying, service
from apps.protection.carrier import quantities as q
from apps.protection.carrier.blocking_sets import allow_for_sets, set_blocking_sets
from apps.protection.carrier.bypass import check_bypasses
from apps.protection.carrier.customary import set_customary
from apps.protection.carrier.models import PhaseComparisonInputs
from apps.protection.carrier.reactors import keep_starters_above
from apps.protection.carrier.starting.increments import (
    check_increment_under_traction,
    set_increments,
)
from apps.protection.carrier.starting.negative_current import set_checked_negative_current
from apps.protection.carrier.starting.phase_current import set_phase_current
from apps.protection.carrier.study import Study, grid_of
from apps.protection.carrier.tap_limits import TapLimits, remedy
from apps.protection.common.impedance import LEFT_SIDE_DEG, LOWER_SIDE_DEG
from apps.protection.common.optional import when_one_sided

I0_TRIP_RATIO = 2  # that of the two ranges, so their tops always agree
CUSTOMARY: dict[str, str | float] = {
    "phase_shift": 0,
    "delay": 0.02,
    "carrier_when_out": "предусмотрен",
    "start_signal": "не предусмотрена",
    "check_inversion": "не предусмотрена",
    "exchange": "не манипулированный",
    "bf_confirmation": "предусмотрено",
    "locator_delay": 0.02,
}


def calculate(inputs: PhaseComparisonInputs, sheet: Worksheet) -> None:
    s = Study(inputs, sheet, 6)
    for role in s.roles:
        service.wire_u0(s, role, bool(inputs.load_taps) and s.flag("u0_from_open_delta"))
    angle = service.set_line_data(s)
    traction = service.set_line_switches(s)

    check_bypasses(s)
    keep_starters_above(s, "di2_trip" if traction else "i2_trip")
    allow_for_sets(s)
    phase_block = set_phase_current(s)
    set_checked_negative_current(s, phase_block / SQRT3)
    set_increments(s)
    if traction:
        check_increment_under_traction(s)
    _set_zero_sequence_start(s)
    if inputs.load_taps:
        _set_direction(s)
    keying.set_filter(s)
    keying.set_blocking_angle(s, _is_mixed(s))

    load, limits = impedance.load_impedance(s), TapLimits(s)
    for role in s.roles:
        _set_impedance(s, role, angle, load, limits)
    service.set_breaker_failure(s)
    service.set_keys(s)
    set_customary(s, CUSTOMARY)
    set_blocking_sets(s)


def _is_mixed(s: Study) -> bool:
    if s.flag("mixed_protections"):
        return True  # which electromechanical type it is, XB11 and XB13, is the engineer's to say
    with s.note.section(""):
        options = [
            s.sheet.blank(role).switch(
                key, service.NOT_PROVIDED, "защиты по концам однотипные", Origin.EQUIPMENT
            )
            for role in s.roles
            for key in ("with_dfz201", "dfz504_phasing")
        ]
    return service.PROVIDED in options


def _set_zero_sequence_start(s: Study) -> None:
    with s.note.section("Пусковые органы по току нулевой последовательности"):
        why = "пуск по 3I0 без манипуляции может заблокировать защиту при внутреннем КЗ"
        if s.all.switch("i0_start", "выведен", why, ref="п. 6.10") != "выведен":
            s.note.warn(f"ПО Io введён вопреки п. 6.10: {why}. Его чувствительность не проверена.")
        coarsest = {
            key: Condition("самая грубая уставка", float(grid_of(s.all, key).high or 0), "п. 6.10")
            for key in ("i0_block", "i0_trip")
        }
        block = s.all.choose("i0_block", prefer=coarsest["i0_block"])
        above = Condition("согласование с 3Iо бл", I0_TRIP_RATIO * block, PRACTICE)
        s.all.choose("i0_trip", at_least=[above], prefer=coarsest["i0_trip"])


def _least_of_all(s: Study, quantity: FaultQuantity) -> Expr:
    closed = [s.sheet.fault(quantity, role) for role in s.roles]
    return least([*closed, *filter(None, (when_one_sided(s.sheet, quantity, role) for role in s.roles))])


def _set_direction(s: Study) -> None:
    with s.note.section("Орган направления мощности нулевой последовательности"):
        margin, reset = s.k(k.M0_MARGIN), s.k(k.M0_RESET)
        current = margin * (s.k(k.M0_CT_ERROR) * s.load_a + s.k(k.M0_ASYMMETRY) * s.load_a) / reset
        voltage = margin * s.k(k.M0_UNBALANCE) * s.voltage_v / reset
        currents, voltages = _least_of_all(s, q.I0_MIN), _least_of_all(s, q.U0_MIN) * 1000
        for key, name, floor, floor_ref, fault, ref in (
            ("m0_current", "току", current, "(6-13)", currents, "(6-14)"),
            ("m0_voltage", "напряжению", voltage, "(6-15)", voltages, "(6-16)"),
        ):
            # Only a preference: the standard accepts any sensitivity from 2 up.
            accepted = s.all.choose(
                key,
                at_least=[Condition("отстройка от небаланса", floor, floor_ref)],
                prefer=Condition("загрубление по чувствительности", fault / s.k(k.M0_SENSITIVITY), ref),
            )
            s.all.check(
                f"{key}_sensitivity",
                f"Чувствительность М0 по {name}",
                fault / accepted,
                "≥",
                s.k(k.SENSITIVITY),
                symbol="k_ч",
                ref=ref,
                row=key,
                advice="Уточните ток нагрузки и коэффициенты небаланса органа М0.",
            )


def _set_impedance(s: Study, role: str, angle: Expr, load: tuple[Expr, Expr], limits: TapLimits) -> None:
    blank = s.sheet.blank(role)
    with s.note.section(f"{s.title(role)}: реле сопротивления Zоткл"):
        r_trip = blank.choose("r_trip", at_most=[impedance.clear_of_load(s, load, angle)])
        x_trip = blank.choose("x_trip", at_least=impedance.reach_conditions(s, role, angle))
        impedance.check_arc(s, role, angle, r_trip, x_trip)
    zones = {"Zоткл": (r_trip, x_trip, angle)}
    if s.inputs.load_taps:
        with s.note.section(f"{s.title(role)}: реле сопротивления Zотв"):
            slope = blank.choose("slope_tap", prefer=Condition("угол линии", angle, "(6-47)"))
            is_tilted = abs(slope.value - angle.value) > 0.5  # by more than rounding to a degree
            r_tap = blank.choose(
                "r_tap",
                at_most=[impedance.clear_of_load(s, load, slope if is_tilted else angle)],
                prefer=Condition("как у Zоткл", r_trip, "(6-37)"),
            )
            impedance.check_not_narrower(s, role, "r_tap", r_tap, r_trip, "(6-37)")
            if own := limits.at(role):
                x_tap = blank.choose("x_tap", at_most=[limit.condition for limit in own], advice=remedy(own))
                name = "Чувствительность Zотв: охват линии и ответвлений"
                blank.check(
                    "tap_reach",
                    name,
                    x_tap,
                    "≥",
                    x_trip,
                    unit="Ом",
                    ref="(6-46)",
                    advice=remedy(own),
                    row="x_tap",
                )
            else:
                x_tap = blank.choose("x_tap", at_least=[Condition("не меньше X Zоткл", x_trip, "(6-46)")])
            for key, side_deg in (("lower_side", LOWER_SIDE_DEG), ("left_side", LEFT_SIDE_DEG)):
                blank.choose(key, prefer=Condition("значение по стандарту", side_deg, "п. 6.9.3"))
        zones["Zотв"] = (r_tap, x_tap, slope)
    impedance.plot_zones(s, role, load, zones)
