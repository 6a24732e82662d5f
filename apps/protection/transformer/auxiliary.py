"""4.5.3, 4.5.4, the gas protections, and the relays that block the tap changer and start the cooling."""

from apps.calc.formula import Expr, greatest
from apps.calc.result import PRACTICE, Origin
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common import breaker_failure, overcurrent
from apps.protection.common.switches import enable
from apps.protection.transformer import quantities as q
from apps.protection.transformer.models import TransformerInputs
from apps.protection.transformer.sides import LV
from apps.protection.transformer.wiring import BySide, high_opening_time

GAS, CABINET = "п. 3.1.2", "п. 3.2.6"


def set_overload(sheet: Worksheet, rated: BySide, delays: list[Expr], step: Expr) -> None:
    blank, value = sheet.blank(), sheet.coefficient
    blank.switch("overload")
    for side, current in rated.items():
        overcurrent.set_overload(
            blank,
            f"overload_{side.key}",
            margin=value(q.OVERLOAD_MARGIN),
            reset=value(q.RESET),
            rated=current,
            ref=q.OVERLOAD,
        )
    blank.choose(
        "overload_delay",
        at_least=[
            Condition(
                "отстройка от КЗ, отключаемых МТЗ", greatest(delays) + step if delays else step, PRACTICE
            )
        ],
        prefer=Condition("рекомендуемое значение", value(q.OVERLOAD_TIME), PRACTICE),
    )


def set_failure_stage(sheet: Worksheet, rated: Expr, opening: Expr) -> tuple[Expr, Expr]:
    """Returns its current and its delay."""
    blank, value, ref = sheet.blank(), sheet.coefficient, q.BREAKER_FAILURE
    current = breaker_failure.set_current(
        blank, "failure_current", share=value(q.FAILURE_SHARE), rated=rated, ref=ref
    )
    delay = breaker_failure.set_delay(
        blank,
        "failure_delay",
        opening=opening,
        reset=value(q.RESET_TIME),
        timer_error=value(q.TIMER_ERROR),
        margin=value(q.TIME_MARGIN),
        recommended=value(q.FAILURE_TIME),
        ref=ref,
    )
    return current, delay


def set_breaker_failure(inputs: TransformerInputs, sheet: Worksheet, rated: Expr) -> None:
    blank = sheet.blank()
    blank.switch("failure")
    current, delay = set_failure_stage(sheet, rated, high_opening_time(inputs, sheet))
    blank.enter(
        "failure_retrip_delay",
        at_least=[Condition("время не отрицательно", 0)],
        at_most=[Condition("раньше действия УРОВ", delay, PRACTICE, strict=True)],
    )
    blank.check(
        "failure_sensitivity",
        "Реле тока УРОВ чувствительнее ДЗТ",
        current,
        "≤",
        blank.accepted("pickup") * blank.accepted("base_hv"),
        unit="А",
        ref=PRACTICE,
        advice="Уменьшите ток УРОВ или примените ТТ с меньшим коэффициентом трансформации.",
        row="failure_current",
    )


def set_gas_protection(inputs: TransformerInputs, sheet: Worksheet) -> None:
    blank, advice = sheet.blank(), "На сигнал её переводят только на время работ: обоснуйте это."
    name = "Отключающая ступень газовой защиты действует на отключение"
    blank.require("gas_trips", name, blank.switch("gas_trip") == "на отключение", ref=GAS, advice=advice)
    has_changer = sheet.read_choice(inputs, "has_tap_changer")
    option, why = ("предусмотрено", "есть устройство РПН") if has_changer else ("не предусмотрено", "РПН нет")
    jet = blank.switch("tap_changer_gas", option, why, Origin.EQUIPMENT, ref=GAS)
    blank.switch("tap_changer_pressure", option, why, Origin.EQUIPMENT, ref=GAS)
    if has_changer:
        name = "Газовая защита РПН действует на отключение"
        blank.require("tap_changer_gas_trips", name, jet == option, ref=GAS, advice=advice)


def set_tap_blocking(inputs: TransformerInputs, sheet: Worksheet, current: Expr) -> None:
    """`current` is the greatest at which the taps must still move."""
    blank, value = sheet.blank(), sheet.coefficient
    if not enable(blank, "tap_blocking", inputs.has_tap_changer, ref=CABINET):
        return
    above_load = overcurrent.load_condition(value(q.OVERLOAD_MARGIN), value(q.RESET), current, PRACTICE)
    blank.choose("tap_blocking_current", at_least=[above_load])
    if vt := LV.vt(inputs):
        rated = 1000 * sheet.read(vt, "primary_kv", LV.title)
        overcurrent.set_voltage_start(
            blank, "tap_blocking_voltage", share=value(q.TAP_VOLTAGE), rated=rated, ref=PRACTICE
        )


def set_cooling(sheet: Worksheet, rated: Expr) -> None:
    """Off until the engineer turns it on: the register does not say how the transformer is cooled."""
    if sheet.blank().switch("cooling") == "предусмотрен":
        start = Condition(
            "нагрузка, допустимая без обдува", sheet.coefficient(q.COOLING_SHARE) * rated, PRACTICE
        )
        sheet.blank().choose("cooling_current", at_most=[start])
