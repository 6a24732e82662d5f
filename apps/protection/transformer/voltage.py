"""The combined voltage start. Each far side's elements start its own stage and that of the HV side."""

from apps.calc.errors import CalculationError
from apps.calc.formula import Expr
from apps.calc.result import PRACTICE
from apps.cards.worksheet import Worksheet
from apps.protection.common import overcurrent as common
from apps.protection.transformer import quantities as q
from apps.protection.transformer.models import TransformerInputs
from apps.protection.transformer.sides import HV, Side


def set_voltage_start(inputs: TransformerInputs, sheet: Worksheet, started: set[Side]) -> None:
    """`started` are the sides whose stage waits for the voltage to fall."""
    blank, value = sheet.blank(), sheet.coefficient
    for side in inputs.far_sides:
        vt, is_needed = side.vt(inputs), bool(started & {HV, side})
        if not vt:
            if is_needed:
                raise CalculationError(f"Введён пуск МТЗ по напряжению, а ТН стороны {side.title} не указан.")
            continue
        rated = 1000 * sheet.read(vt, "primary_kv", side.title)
        resets = common.undervoltage_condition(
            value(q.LEAST_VOLTAGE) * rated, value(q.LOAD_MARGIN), value(q.VOLTAGE_RESET), PRACTICE
        )
        under = common.set_voltage_start(
            blank,
            f"undervoltage_{side.key}",
            share=value(q.UNDERVOLTAGE),
            rated=rated,
            ref=PRACTICE,
            at_most=[resets],
        )
        negative = common.set_negative_sequence_start(
            blank, f"negative_{side.key}", share=value(q.NEGATIVE_VOLTAGE), rated=rated, ref=PRACTICE
        )
        if is_needed:
            _check_sensitivity(sheet, side, under, negative)


def _check_sensitivity(sheet: Worksheet, side: Side, under: Expr, negative: Expr) -> None:
    """No source says that this terminal's U2 element picks U< up, so the reset ratio gets no credit."""
    blank, required = sheet.blank(), sheet.coefficient(q.RESERVE_SENSITIVITY)
    name = f"Чувствительность пуска по напряжению {side.title} в зоне резервирования"
    if sheet.has_fault(q.RESIDUAL[side], q.ROLE):
        common.check_voltage_sensitivity(
            blank,
            f"undervoltage_{side.key}",
            name,
            pickup=under,
            residual=1000 * sheet.fault(q.RESIDUAL[side], q.ROLE),
            required=required,
            ref=PRACTICE,
        )
    else:
        sheet.note.warn(f"{name} не проверена: остаточное напряжение не задано.")
    name = f"Чувствительность пуска по напряжению ОП {side.title} в зоне резервирования"
    if sheet.has_fault(q.NEGATIVE[side], q.ROLE):
        common.check_negative_sequence_sensitivity(
            blank,
            f"negative_{side.key}",
            name,
            voltage=1000 * sheet.fault(q.NEGATIVE[side], q.ROLE),
            pickup=negative,
            required=required,
        )
    else:
        sheet.note.warn(f"{name} не проверена: напряжение ОП не задано.")
