"""The greatest current of a power swing through the protection."""

from apps.calc.formula import Expr
from apps.calc.note import symbol_of
from apps.calc.result import PRACTICE
from apps.cards.fault_sheet import as_printed
from apps.cards.worksheet import Worksheet
from apps.faults.regime import describe
from apps.protection.common.two_sides import TwoSides
from apps.protection.common.working_current import working_current
from apps.protection.line_backup import quantities as q
from apps.protection.line_backup.ahead import Ahead
from apps.protection.line_backup.models import LineBackupInputs

ROUNDING = 0.95  # a typed current may fall this far short of the model's


def swing_current(inputs: LineBackupInputs, sheet: Worksheet) -> Expr | None:
    """The greater of the typed one and the model's. None if neither knows of sources on both sides."""
    typed = None if inputs.swing_current_a is None else sheet.read(inputs, "swing_current_a")
    found = _modelled(sheet, inputs.ahead(sheet.network), bool(typed)) if sheet.network else None
    if typed and found:
        sheet.blank().require(
            "swing_agrees",
            "Заданный ток качаний не меньше, чем по модели сети",
            typed.value >= ROUNDING * found.value,
            ref=PRACTICE,
            advice="Принят ток по модели. Очистите поле в исходных данных.",
        )
    elif not (typed or sheet.network):
        back, load = sheet.fault(q.BACK_MAX, q.ROLE), working_current(sheet, inputs.line)
        if back.value > load.value:
            advice = "Линия питается с двух сторон: задайте ток качаний или выберите модель сети."
            name = "Отсечка отстроена от качаний"
            sheet.blank().require(
                "swing_known", name, False, ref=PRACTICE, advice=advice, row="cutoff_current"
            )
    return max(filter(None, (typed, found)), key=lambda current: current.value, default=None)


def _modelled(sheet: Worksheet, ahead: Ahead, is_typed_too: bool) -> Expr | None:
    sides = TwoSides(ahead.network, ahead.start, [end.node for end in ahead.fed_ends])
    if not sides.are_both_fed:
        return None
    current_a, regime = sides.greatest_swing()
    entry = sheet.note.given(
        f"fault:{q.ROLE}:swing_current_a",
        "Наибольший ток качаний",
        "fault",
        symbol="I_кач.мод" if is_typed_too else "I_кач",
        value=as_printed(current_a, "А"),
        unit="А",
        text=f"{ahead.network.title}: ЭДС в противофазе; {describe(ahead.network.network, regime)}",
        owner=sheet.devices[q.ROLE].title,
    )
    return symbol_of(entry)
