"""ДТО: it has no restraint, so it must lie above all that an external fault can leave unbalanced."""

from apps.calc.formula import SQRT3, Expr, greatest, least
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition, make_bounds, select
from apps.cards.worksheet import Worksheet
from apps.protection.common.optional import beside
from apps.protection.common.working_current import working_current
from apps.protection.line_differential import quantities as q
from apps.protection.line_differential.models import (
    HIGHEST_VOLTAGE,
    NOT_PROVIDED,
    PROVIDED,
    LineDifferentialInputs,
)


def set_high_set(
    inputs: LineDifferentialInputs, sheet: Worksheet, base: Expr, reactances: list[Expr], charging: Expr
) -> Expr | None:
    """`reactances` are those of the taps' transformers. Returns None if the element is out."""
    both, margin, floors = sheet.blank(), sheet.coefficient(q.HIGH_SET_MARGIN), []
    through = [
        each for role in sheet.devices if (each := beside(sheet, q.FAR_CURRENT, q.THROUGH_CURRENT, role))
    ]
    if through:
        error = sheet.coefficient(q.TRANSIENT) * sheet.coefficient(q.FAULT_CT_ERROR)
        unbalance = sheet.note.step(
            "I_нб.КЗ", error * greatest(through) / base, "Небаланс при внешнем КЗ", unit="о.е.", ref=PRACTICE
        )
        floors.append(Condition("отстройка от небаланса при внешнем КЗ", margin * unbalance, PRACTICE))
    if reactances:
        voltage = HIGHEST_VOLTAGE * sheet.read(inputs.line.bus_from, "voltage_kv") * 1000
        behind = sheet.note.step(
            "I_КЗ.отв",
            voltage / (SQRT3 * least(reactances) * base),
            "Верхняя оценка тока КЗ за трансформатором ответвления",
            unit="о.е.",
            ref=PRACTICE,
        )
        floors.append(Condition("отстройка от КЗ за трансформатором", margin * behind, PRACTICE))
    if charging.value:
        surge = sheet.coefficient(q.CHARGING_SURGE) * charging / base
        floors.append(
            Condition("отстройка от броска ёмкостного тока при включении", margin * surge, PRACTICE)
        )
    load = working_current(sheet, inputs.line) / base
    floors.append(Condition("отстройка от обрыва цепей тока под нагрузкой", margin * load, PRACTICE))
    if not select(both.lead.scale("high_set").grid, make_bounds(floors, [], None)).found:
        why = "диапазон уставки не позволяет отстроить её от внешних КЗ"
        option = both.switch("high_set_switch", NOT_PROVIDED, why, ref=PRACTICE)
    else:
        option = both.switch("high_set_switch")
    is_known = len(through) == len(sheet.devices)  # else only the default can be trusted to be high enough
    advice = "Увеличьте базисный ток или выведите ДТО (ХВ3)."
    if is_known:
        # It goes below the maker's default only with room for a saturated CT.
        saturated = sheet.coefficient(q.SATURATION) * greatest(through) / base
        usual = least([saturated, float(both.lead.scale("high_set").default_primary or 0)])
        prefer = Condition("запас на насыщение ТТ, в пределах значения по умолчанию", usual, PRACTICE)
        level = both.choose("high_set", at_least=floors, prefer=prefer, advice=advice)
    else:
        level = both.enter("high_set", at_least=floors, advice=advice)
    if option == PROVIDED and not is_known:
        sheet.note.warn(
            f"Отстройка ДТО от внешних КЗ не проверена: задайте величину «{q.THROUGH_CURRENT.title}»."
        )
    return level if option == PROVIDED else None
