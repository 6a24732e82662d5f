"""Arc protection (ЗДЗ). Tables 9–11 say where it stands and what it trips; its settings are practice."""

from apps.calc.formula import Expr, greatest
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.faults.zones.scheme import Device
from apps.grid.models import Transformer
from apps.protection.common import overcurrent
from apps.protection.common.distribution import quantities as shared
from apps.protection.common.distribution.graded import GradedStage, opening_time
from apps.protection.common.distribution.line import LineProtection
from apps.protection.common.switches import assume, enable
from apps.protection.switchgear import quantities as q
from apps.protection.switchgear.models import FeederInputs, IncomerInputs, SectionInputs

TITLE = "Защита от дуговых замыканий"
RELIES_ON_INCOMERS = "arc_by_incomers"  # a key in `note.offers`
WITH_HV_SIDE = "на отключение ввода и стороны ВН трансформатора"


def set_on_feeder(inputs: FeederInputs, sheet: Worksheet, line: LineProtection) -> None:
    with sheet.note.section(TITLE):
        if enable(sheet.blank(), "arc", inputs.arc):
            is_known = sheet.has_fault(shared.NEAR_MIN, shared.ROLE)
            _set_current(
                sheet, line.graded, sheet.fault(shared.NEAR_MIN, shared.ROLE) if is_known else line.far_min
            )
            _set_action(sheet)


def set_on_section(inputs: SectionInputs, sheet: Worksheet) -> None:
    with sheet.note.section(TITLE):
        if enable(sheet.blank(), "arc", inputs.arc):
            why = "через отключённый выключатель ток дуги не идёт"
            assume(sheet.blank(), "arc_control", "по току вводов", why, "arc_delay")
            _set_action(sheet)
            sheet.note.verdict("ЗДЗ пускают токовые органы ЗДЗ вводов обеих секций.", "таблица 11")
            sheet.note.offers[RELIES_ON_INCOMERS] = True


def set_on_incomer(inputs: IncomerInputs, sheet: Worksheet, graded: GradedStage) -> None:
    blank = graded.blank
    with sheet.note.section(TITLE):
        is_on = enable(blank, "arc", inputs.arc)
        below = (each.origin.result for each in graded.grading.neighbours)
        if any(result and result.offers.get(RELIES_ON_INCOMERS) for result in below):
            name = "ЗДЗ секционного выключателя получает контроль по току от этого ввода"
            blank.require("arc_for_section", name, is_on, ref="таблица 11", advice="Введите ЗДЗ ввода.")
        if not is_on:
            return
        _set_current(sheet, graded, sheet.fault(q.BUS_MIN, shared.ROLE))
        _set_action(sheet, _hv_opening(sheet, inputs.transformer) if inputs.transformer else None)
        if inputs.transformer:
            why = "дугу до выключателя ввода питает трансформатор"
            assume(blank, "arc_action", WITH_HV_SIDE, why, "arc_delay", "таблица 10")
        else:
            blank.switch("arc_action", "на отключение ввода", "секция питается по линии", ref=PRACTICE)
            sheet.note.warn("Дугу в ячейке ввода до его выключателя отключит только защита питающей линии.")


def _hv_opening(sheet: Worksheet, transformer: Transformer) -> Expr | None:
    """Only the HV side's breaker puts out an arc ahead of the incomer's own."""
    bay = sheet.around.post(transformer, transformer.bus_hv).bay if transformer.bus_hv else None
    if bay:
        sheet.blank().require(
            "arc_hv_breaker",
            "На стороне ВН трансформатора есть выключатель, на который действует ЗДЗ",
            bay.device in (Device.BREAKER, Device.RECLOSER),
            ref="таблица 10",
            advice=f"У присоединения «{bay}» нет выключателя. Обоснуйте, чем отключается дуга до выключателя "
            "ввода: короткозамыкателем, телеотключением или защитой питающей линии.",
            row="arc_delay",
        )
    if bay and bay.opening_s:
        return sheet.read(bay, "opening_s", "ВН")
    sheet.note.warn("Время горения дуги проверено только для ввода: время выключателя ВН неизвестно.")
    return None


def _set_current(sheet: Worksheet, graded: GradedStage, least_fault: Expr) -> None:
    """Light must come too, so a self-start may pick it up; the load may not, or it would check nothing."""
    k = sheet.coefficient
    highest = overcurrent.two_phase_current(least_fault) / k(q.ARC_SENSITIVITY)
    graded.blank.choose(
        "arc_pickup",
        at_least=[overcurrent.load_condition(k(q.LOAD_MARGIN), k(q.RESET_RATIO), graded.load, PRACTICE)],
        at_most=[Condition("чувствительность к двухфазному КЗ в ячейке", highest, PRACTICE)],
        prefer=Condition("ток срабатывания МТЗ", graded.pickup, PRACTICE),
        advice="Ток КЗ слишком близок к рабочему: нужен контроль по напряжению.",
    )


def _set_action(sheet: Worksheet, hv_opening: Expr | None = None) -> None:
    opening = greatest([opening_time(sheet), hv_opening]) if hv_opening else opening_time(sheet)
    blank, longest = sheet.blank(), sheet.coefficient(q.ARC_WITHSTAND) - opening
    blank.choose(
        "arc_delay",
        at_least=[Condition("защита без выдержки времени", 0, PRACTICE)],
        at_most=[Condition("дуга гаснет, пока ячейка её выдерживает", longest, PRACTICE)],
        prefer=Condition("без выдержки времени", 0, PRACTICE),
        advice="Выключатель слишком медленный: уточните по паспорту КРУ, сколько ячейка выдерживает дугу.",
    )
    assume(blank, "arc_ban", "предусмотрен", "на повреждённую ячейку напряжение не подают", "arc_delay")
