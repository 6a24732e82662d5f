"""The rest of the menu, for which the standard gives ranges but no rules: УРОВ, ЗНФ, ЗНФР, line data."""

from apps.calc.formula import greatest
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.protection.autoreclose import quantities as q
from apps.protection.autoreclose.charging import describe_line, set_compensation
from apps.protection.autoreclose.end import End
from apps.protection.autoreclose.single_pole import longest_cycle
from apps.protection.common import breaker_failure
from apps.protection.common.overcurrent import load_condition
from apps.protection.common.working_current import working_current


def set_breaker_failure(end: End) -> None:
    sheet, blank, ct = end.sheet, end.blank, end.sheet.terminals[end.role].wired_ct
    assert ct
    lines = [describe_line(end, side) for side in end.sides if side.line]
    margin, reset = sheet.coefficient(q.CURRENT_MARGIN), sheet.coefficient(q.RESET_RATIO)
    share, rated = sheet.coefficient(q.FAILURE_SHARE), sheet.read(ct, "primary_a", end.role)
    charging = set_compensation(end, lines, (share * rated * reset / margin).value)
    pickup = breaker_failure.set_current(
        blank,
        "failure_current",
        share=share,
        rated=rated,
        ref=PRACTICE,
        at_least=(load_condition(margin, reset, charging, PRACTICE, title="отстройка от ёмкостного тока"),),
    )
    if ct.secondary_a != 1:
        sheet.note.warn(
            f"{end.device.title}: стандарт даёт диапазоны реле тока в амперах, не называя Iном. "
            "Для ТТ на 5 А они приняты впятеро большими: сверьте их с документацией шкафа."
        )
    breaker_failure.check_sensitivity(
        sheet,
        end.role,
        least_current=q.FAR_CURRENT,
        pickup=pickup,
        required=q.FAILURE_SENSITIVITY,
        advice="Уменьшите ток УРОВ в долях номинального тока ТТ, насколько позволяет ёмкостный ток линии.",
    )
    for phase in "abc":
        breaker_failure.set_delay(
            blank,
            f"failure_delay_{phase}",
            opening=end.opening,
            reset=sheet.coefficient(q.FAILURE_RESET),
            timer_error=sheet.coefficient(q.TIMER_ERROR),
            margin=sheet.coefficient(q.TIME_MARGIN),
            ref=PRACTICE,
        )


def set_pole_protection(end: End) -> None:
    sheet, blank, margin = end.sheet, end.blank, end.sheet.coefficient(q.TIME_MARGIN)
    load = greatest(working_current(sheet, side.line, index=side.index) for side in end.sides if side.line)
    unbalance = load_condition(
        sheet.coefficient(q.CURRENT_MARGIN),
        sheet.coefficient(q.RESET_RATIO),
        sheet.coefficient(q.CURRENT_UNBALANCE) * load,
        PRACTICE,
        title="отстройка от небаланса при нагрузке",
    )
    blank.choose("open_phase_current", at_least=[unbalance])

    travel = greatest([end.closing, end.opening]) + margin
    poles = blank.choose("pole_delay", at_least=[Condition("переключение всех фаз", travel, PRACTICE)])
    cleared = Condition("отключение выключателя от ЗНФ", poles + end.opening + margin, PRACTICE)
    for side in end.sides:
        blank.choose(f"open_phase_delay_{side.number}", at_least=[cleared])
    unblock = Condition("ОАПВ нет: наименьшее значение", blank.lowest("pole_unblock"), PRACTICE)
    if cycle := longest_cycle(end):
        unblock = Condition("отстройка от цикла ОАПВ", cycle + margin, PRACTICE)
    blank.choose("pole_unblock", at_least=[unblock], advice="Сократите цикл ОАПВ.")
    window = Condition("срабатывание ускоряемых защит", sheet.coefficient(q.ACCELERATION), PRACTICE)
    for side in end.sides:
        blank.choose(f"acceleration_{side.number}", prefer=window)
