"""Section 3: the voltage relays that permit tripping instead of the impedance relay."""

from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common.optional import when_one_sided
from apps.protection.line_differential import quantities as q

BEHIND_TAP = "отстройка от КЗ за трансформатором"
USE_IMPEDANCE = "Рассмотрите контроль по РС (раздел 2 методики)."


def set_voltage(sheet: Worksheet, role: str) -> None:
    blank = sheet.blank(role)
    with sheet.note.section(f"{sheet.devices[role].title}: реле напряжения"):
        lowest = sheet.fault(q.U2_BEHIND_TAP, role) * 1000 / sheet.coefficient(q.U2_MARGIN)
        u2_set = blank.choose(
            "u2_max", at_least=[Condition(BEHIND_TAP, lowest, "(20)")], advice=USE_IMPEDANCE
        )

        margin = sheet.coefficient(q.U1_MARGIN)
        ceilings = [Condition(BEHIND_TAP, sheet.fault(q.U1_BEHIND_TAP, role) * 1000 / margin, "(21)")]
        if sheet.has_fault(q.U1_SELF_START, role):
            self_start = sheet.fault(q.U1_SELF_START, role) * 1000 / margin
            ceilings.append(Condition("отстройка от самозапуска двигателей", self_start, "(22)"))
        else:
            sheet.note.warn("Напряжение самозапуска не задано: РН1 не отстроено от него по условию (22).")
        u1_set = blank.choose("u1_min", at_most=ceilings, advice=USE_IMPEDANCE)

        for row, relay, quantity in (("u2_max", "РН2", q.U2_IN_ZONE), ("u1_min", "РН1", q.U1_IN_ZONE)):
            closed = sheet.fault(quantity, role) if sheet.has_fault(quantity, role) else None
            for key, when, voltage, norm in (
                ("sensitivity", "к КЗ в зоне", closed, q.VOLTAGE_SENSITIVITY),
                (
                    "one_sided",
                    "при опробовании",
                    when_one_sided(sheet, quantity, role),
                    q.ONE_SIDED_SENSITIVITY,
                ),
            ):
                if voltage:
                    blank.check(
                        f"{row}_{key}",
                        f"Чувствительность {relay} {when}",
                        voltage * 1000 / u2_set if row == "u2_max" else u1_set / (voltage * 1000),
                        "≥",
                        sheet.coefficient(norm),
                        symbol="k_ч",
                        ref=PRACTICE,
                        advice=USE_IMPEDANCE,
                        row=row,
                    )
