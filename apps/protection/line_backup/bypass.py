"""Section 3.1.8: the set of a bypass breaker, which has a card for each line that it may take over."""

from apps.calc.formula import Expr
from apps.calc.result import PRACTICE
from apps.cards.breakers import breaker_time
from apps.cards.worksheet import Worksheet
from apps.grid.models import Bay
from apps.protection.common.working_current import working_current
from apps.protection.line_backup.models import LineEndInputs
from apps.protection.line_backup.quantities import ROLE

REF = "п. 3.1.8"


def breaker_of(inputs: LineEndInputs, sheet: Worksheet) -> Bay | None:
    """The bay of the breaker that the terminal controls."""
    bay = sheet.bays[ROLE]
    return bay.bypass if bay and bay.is_bypassed_by(inputs.terminal) else bay


def own_time(inputs: LineEndInputs, sheet: Worksheet, name: str, assumed_s: float | None = None) -> Expr:
    return breaker_time(sheet, [breaker_of(inputs, sheet)], name, typed=name, assumed_s=assumed_s)


def describe(inputs: LineEndInputs, sheet: Worksheet) -> None:
    bay, breaker = sheet.bays[ROLE], breaker_of(inputs, sheet)
    if not (bay and breaker) or breaker == bay:
        return
    sheet.devices[ROLE].facts.append(("Режим", f"«{breaker.name}» заменяет выключатель «{bay.name}»"))
    with sheet.note.section("Работа через обходной выключатель"):
        sheet.note.verdict(
            f"Уставки действуют, только пока «{inputs.line}» переведена на обходной выключатель: "
            "держите их в отдельной группе уставок.",
            REF,
        )
        if breaker.rated_current_a and inputs.line.max_load_a:
            sheet.blank().check(
                "bypass_rating",
                "Обходной выключатель выдерживает рабочий ток линии",
                working_current(sheet, inputs.line),
                "≤",
                sheet.read(breaker, "rated_current_a"),
                unit="А",
                ref=PRACTICE,
                advice="На время замены выключателя нагрузку линии придётся ограничить.",
            )
