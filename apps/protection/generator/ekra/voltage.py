"""Reverse power (1.5.28), frequency (1.5.29), under-voltage (1.5.11) and voltage presence (1.5.13)."""

from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common.overcurrent import undervoltage_condition
from apps.protection.common.switches import enable
from apps.protection.generator import quantities as q
from apps.protection.generator.ekra import quantities as eq
from apps.protection.generator.ekra.inputs import EkraInputs
from apps.protection.generator.ekra.overcurrent import Times
from apps.protection.generator.machine import Machine

RATED_HZ = 50


def set_reverse_power(inputs: EkraInputs, sheet: Worksheet, *, is_isolated: bool) -> None:
    blank, has_data = sheet.blank(), inputs.motoring_power_pu is not None
    with sheet.note.section("Защита обратной мощности"):
        enable(
            blank, "reverse", has_data, "защита турбины" if has_data else "нет данных турбины", "п. 1.5.28.1"
        )
        if has_data:
            power = sheet.coefficient(eq.REVERSE_SHARE) * sheet.read(inputs, "motoring_power_pu")
            advice = (
                "Мощность двигательного режима слишком мала для этого органа: нужна другая защита турбины."
            )
            blank.choose(
                "reverse_pickup",
                at_most=[Condition("чувствительность к двигательному режиму", power, PRACTICE)],
                advice=advice,
            )
        elif not is_isolated:
            sheet.note.warn(
                "Защита обратной мощности не рассчитана: не задана мощность двигательного режима."
            )


def set_frequency(sheet: Worksheet) -> None:
    blank = sheet.blank()
    sides = {"low": (eq.LOW_FREQUENCY1, eq.LOW_FREQUENCY2), "high": (eq.HIGH_FREQUENCY1, eq.HIGH_FREQUENCY2)}
    with sheet.note.section("Защита от изменения частоты"):
        for side, frequencies in sides.items():
            nearer = Condition("за пределами номинальной частоты", RATED_HZ, "п. 1.5.29.2", strict=True)
            for number, frequency in enumerate(frequencies, 1):
                key = f"{side}_frequency{number}"
                with sheet.note.section(""):
                    enable(blank, key, True, "сигнальная ступень" if number == 1 else "отключающая ступень")
                pickup = blank.choose(
                    f"{key}_pickup",
                    at_least=[nearer] if side == "high" else [],
                    at_most=[nearer] if side == "low" else [],
                    prefer=Condition("принятое значение", sheet.coefficient(frequency), PRACTICE),
                )
                nearer = Condition(
                    "дальше от номинальной частоты, чем первая ступень", pickup, PRACTICE, strict=True
                )
    sheet.note.warn("Уставки по частоте типовые: согласуйте их с изготовителем турбины и с настройкой АЧР.")


def set_undervoltage(sheet: Worksheet, machine: Machine, times: Times) -> None:
    note, blank, k = sheet.note, sheet.blank(), sheet.coefficient
    with note.section("Защита минимального напряжения и контроль напряжения"):
        working = note.step(
            "U_раб.мин",
            k(eq.LEAST_VOLTAGE) * machine.rated_v,
            "Наименьшее рабочее напряжение",
            unit="В",
            ref=PRACTICE,
        )
        after_faults = Condition("отстройка от защит от КЗ", times.slowest + k(q.GRADING_STEP), PRACTICE)
        deep = Condition("глубокое снижение напряжения", k(eq.DEEP_UNDERVOLTAGE) * machine.rated_v, PRACTICE)
        for key, also in (("under1", []), ("under2", [deep])):
            enable(
                blank,
                key,
                False,
                "нужна генератору без нулевых выводов; уставки даны для справки",
                "п. 1.5.11.1",
            )
            returns = undervoltage_condition(
                working, k(eq.VOLTAGE_MARGIN), blank.enter(f"{key}_reset"), PRACTICE
            )
            blank.choose(f"{key}_pickup", at_most=[returns, *also])
            blank.enter(f"{key}_time", at_least=[after_faults])
        enable(blank, "presence", True, "сигналы наличия и отсутствия напряжения", "п. 1.5.13.1")
        blank.switch("presence_source", "по аналоговому сигналу", "терминал подключён к ТН")
        blank.choose(
            "presence_pickup",
            at_most=[
                Condition(
                    "срабатывание при наименьшем рабочем напряжении", working / k(eq.VOLTAGE_MARGIN), PRACTICE
                )
            ],
        )
