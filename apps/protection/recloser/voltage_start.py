"""Voltage blocking: МТЗ acts only if a line voltage is low or there is a negative sequence."""

from apps.calc.result import PRACTICE
from apps.cards.worksheet import Worksheet
from apps.protection.common.distribution import automation
from apps.protection.common.distribution import quantities as shared
from apps.protection.common.distribution.line import LineProtection
from apps.protection.common.distribution.reaches import optional_fault
from apps.protection.common.overcurrent import check_voltage_sensitivity
from apps.protection.common.switches import enable, has_rows
from apps.protection.recloser import quantities as q
from apps.protection.recloser.models import RecloserInputs

ZONES = (
    ("voltage_sensitivity", "в конце участка", q.RESIDUAL_MAX, shared.MAIN_SENSITIVITY),
    ("voltage_reserve", "в зоне резервирования", q.RESERVE_RESIDUAL_MAX, shared.RESERVE_SENSITIVITY),
)


def set_voltage_start(inputs: RecloserInputs, sheet: Worksheet, line: LineProtection) -> bool:
    """Returns whether it is on. One pair of settings serves both directions."""
    blank, wanted = sheet.blank(), inputs.voltage_start
    with sheet.note.section("Пуск МТЗ по напряжению"):
        if not (has_rows(blank, "voltage_start", wanted=wanted) and enable(blank, "voltage_start", wanted)):
            return False
        rated = automation.rated_volts(sheet, line.graded.voltage)
        pickup = automation.set_combined_start(sheet, rated, q.START_SHARE, q.NEGATIVE_SHARE)
        for key, zone, quantity, required in ZONES:
            name = f"Чувствительность пуска по напряжению {zone}"
            if residual := optional_fault(sheet, quantity):
                check_voltage_sensitivity(
                    blank,
                    key,
                    name,
                    pickup=pickup,
                    residual=1000 * residual,
                    required=sheet.coefficient(required),
                    ref=PRACTICE,
                    row="start_voltage",
                )
            elif quantity is q.RESIDUAL_MAX:
                advice = "Задайте остаточное напряжение среди токов КЗ."
                blank.require(
                    key, f"{name} проверена", False, ref=PRACTICE, advice=advice, row="start_voltage"
                )
            elif not sheet.network:
                sheet.note.warn(f"{name} не проверена: остаточное напряжение не задано.")
        if not inputs.measures_voltage:
            name, advice = "Пуск по напряжению получает напряжение", "Укажите у терминала в реестре ТН."
            blank.require("start_measured", name, False, ref=PRACTICE, advice=advice, row="start_voltage")
        return True
