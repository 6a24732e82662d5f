"""4.5.3, 4.5.4 and the switches of the gas and tap-changer protections."""

from apps.calc.formula import Expr, greatest
from apps.calc.result import PRACTICE, Origin
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common import breaker_failure, overcurrent
from apps.protection.transformer import quantities as q
from apps.protection.transformer.models import TransformerInputs
from apps.protection.transformer.wiring import BySide, high_opening_time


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


def set_breaker_failure(inputs: TransformerInputs, sheet: Worksheet, rated: Expr) -> None:
    blank, value, ref = sheet.blank(), sheet.coefficient, q.BREAKER_FAILURE
    blank.switch("failure")
    current = breaker_failure.set_current(
        blank, "failure_current", share=value(q.FAILURE_SHARE), rated=rated, ref=ref
    )
    delay = breaker_failure.set_delay(
        blank,
        "failure_delay",
        opening=high_opening_time(inputs, sheet),
        reset=value(q.RESET_TIME),
        timer_error=value(q.TIMER_ERROR),
        margin=value(q.TIME_MARGIN),
        recommended=value(q.FAILURE_TIME),
        ref=ref,
    )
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
    blank = sheet.blank()
    if blank.switch("gas_trip") != "на отключение":
        sheet.note.warn("Отключающая ступень газовой защиты переведена на сигнал.")
    has_changer = sheet.read_choice(inputs, "has_tap_changer")
    option, why = ("предусмотрено", "есть устройство РПН") if has_changer else ("не предусмотрено", "РПН нет")
    for key in ("tap_changer_gas", "tap_changer_pressure"):
        blank.switch(key, option, why, Origin.EQUIPMENT, ref="п. 3.1.2")
