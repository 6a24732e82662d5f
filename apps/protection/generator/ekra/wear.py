"""Breaker wear (1.5.30): the terminal's tables and the life left in each phase."""

import math
from dataclasses import dataclass

import numpy as np

from apps.calc.curves import Point, points_problem
from apps.calc.formula import Expr, greatest
from apps.calc.numbers import format_number, format_quantity
from apps.calc.result import Origin
from apps.cards.worksheet import Worksheet
from apps.protection.common.switches import enable
from apps.protection.generator.ekra import quantities as eq
from apps.protection.generator.ekra.inputs import EkraInputs
from apps.protection.generator.ekra.settings import entered
from apps.protection.generator.machine import Machine, known
from apps.protection.generator.rows import CLOSING, OPENING, OPERATIONS

PHASES = "abc"
REF = "п. 1.5.30"
SPENDING = {OPENING: ("откл", "отключения", "(48)"), CLOSING: ("вкл", "включения", "(49)")}


@dataclass(frozen=True)
class Endurance:
    points: tuple[Point, ...]  # kA, operations allowed
    spent_percent: dict[str, float]  # by phase, before the listed operations

    def allowed(self, current_ka: float) -> float:
        """Straight between the points on log axes, as makers draw it; flat beyond them."""
        logs = np.log(self.points)
        return math.exp(np.interp(math.log(max(current_ka, self.points[0][0])), logs[:, 0], logs[:, 1]))


def _set_table(inputs: EkraInputs, sheet: Worksheet, operation: str) -> Endurance | None:
    """None if the engineer's edits on the blank have left no curve."""
    blank = sheet.blank()
    rows = [row for row in inputs.rows["wear"] if row.operation == operation]
    with sheet.note.section(""):
        count = int(
            blank.switch(f"{operation}_points", str(len(rows)), "по числу заданных точек", Origin.EQUIPMENT)
        )
        lines = []
        for n, row in enumerate(rows, 1):
            sheet.read_choice(row, "operation")
            values = {
                "current": sheet.read(row, "current_ka").value,
                "allowed": sheet.read_choice(row, "allowed"),
            }
            values |= {
                f"initial_{phase}": sheet.read_choice(row, f"initial_{phase}") or 0 for phase in PHASES
            }
            lines.append(
                [blank.take(f"{operation}_{n}_{name}", value).value for name, value in values.items()]
            )
        for n in range(len(rows) + 1, count + 1):  # added on the blank
            if line := entered(blank, *(f"{operation}_{n}_{name}" for name in values)):
                lines.append([each.value for each in line])
    lines = lines[:count]
    points = tuple((line[0], line[1]) for line in lines)
    sound = all(min(line[:2]) > 0 <= min(line[2:]) for line in lines) and (
        len(points) == 1 or not points_problem(points)
    )
    if not sound:
        advice = "Токи должны расти, а допустимые количества — быть больше нуля и не увеличиваться."
        blank.require(
            f"{operation}_shape",
            f"Таблица ресурса «{OPERATIONS[operation]}» задаёт кривую",
            False,
            ref=REF,
            advice=advice,
            row="wear_initial",
        )
        return None
    return Endurance(
        points, {phase: sum(100 * line[2 + n] / line[1] for line in lines) for n, phase in enumerate(PHASES)}
    )


def set_wear(inputs: EkraInputs, sheet: Worksheet, machine: Machine) -> None:
    note, blank, has_data = sheet.note, sheet.blank(), bool(inputs.rows["wear"])
    with note.section("Ресурс выключателя"):
        enable(
            blank,
            "wear",
            has_data,
            "задан ресурс выключателя" if has_data else "ресурс выключателя не задан",
            REF,
        )
        if not has_data:
            return
        with note.section(""):
            initial = blank.take("wear_initial", sheet.read(inputs, "initial_life_percent"))
            stages = [blank.enter(f"wear_stage{n}").value for n in range(1, 5)]
        blank.require(
            "wear_shares",
            "Начальный ресурс и ступени сигнализации лежат в пределах 0–100 %",
            all(0 <= share <= 100 for share in (initial.value, *stages)),
            ref="п. 1.5.30.6",
            advice="Исправьте значения в процентах.",
            row="wear_initial",
        )
        opening, closing = (_set_table(inputs, sheet, operation) for operation in (OPENING, CLOSING))
        if not (opening and closing):
            return
        spent = _spend(inputs, sheet, {OPENING: opening, CLOSING: closing})
        reserve = _reserve(sheet, machine, opening)
        lives = []
        for phase in PHASES:
            letter, life = phase.upper(), initial
            for operation, (index, whose, ref) in SPENDING.items():
                life -= note.step(
                    f"ΣR_{index}.{letter}",
                    spent[operation][phase],
                    f"Фаза {letter}: расход на {whose}",
                    unit="%",
                    ref=ref,
                )
            life = note.step(
                f"R_ост.{letter}", life, f"Фаза {letter}: остаточный ресурс", unit="%", ref="(47)"
            )
            blank.check(
                f"wear_{phase}",
                f"Ресурса фазы {letter} хватит на отключение наибольшего тока",
                life,
                "≥",
                reserve,
                unit="%",
                ref="(46)",
                advice="Выведите выключатель в ремонт.",
                row="wear_initial",
            )
            passed = [stage for stage in stages if round(life.value, 9) <= stage]
            state = (
                f"пройдена ступень {format_quantity(min(passed), '%')}"
                if passed
                else "ни одна ступень не пройдена"
            )
            note.verdict(
                f"Остаточный ресурс выключателя, фаза {letter}: {format_number(life.value, 3)} %; {state}.",
                "п. 1.5.30.7",
            )
            lives.append(f"{letter} — {format_number(life.value, 3)}\u00a0%")
        blank.annotate("wear", f"Остаточный ресурс по расчёту, по фазам: {'; '.join(lives)}.")


def _spend(inputs: EkraInputs, sheet: Worksheet, tables: dict[str, Endurance]) -> dict[str, dict[str, float]]:
    """Per cent of life, by operation and phase."""
    spent = {operation: dict(table.spent_percent) for operation, table in tables.items()}
    lines: list[list[str | float]] = [
        [f"{OPERATIONS[operation]}: начальные количества", "", "", *shares.values()]
        for operation, shares in spent.items()
    ]
    within = True
    for row in inputs.rows["operations"]:
        operation, count = sheet.read_choice(row, "operation"), sheet.read_choice(row, "count")
        currents = [sheet.read(row, f"current_{phase}_ka").value for phase in PHASES]
        shares = [100 * count / tables[operation].allowed(current) for current in currents]
        for phase, share in zip(PHASES, shares, strict=True):
            spent[operation][phase] += share
        within &= max(currents) <= tables[operation].points[-1][0]
        lines.append([OPERATIONS[operation], count, "; ".join(map(format_number, currents)), *shares])
    header = ["Операция", "Раз", "Токи фаз, кА", *(f"Расход {phase.upper()}, %" for phase in PHASES)]
    sheet.note.table("Расход ресурса: 100 % / N на каждую коммутацию", header, lines, "(48), (49)")
    sheet.note.warn(
        "Допустимое число коммутаций между точками таблицы найдено по прямой в логарифмических осях; "
        "терминал может считать иначе."
    )
    advice = "Расход на такую коммутацию занижен: осмотрите выключатель или дополните таблицу."
    sheet.blank().require(
        "wear_currents",
        "Токи коммутаций не выходят за таблицы ресурса",
        within,
        ref=REF,
        advice=advice,
        row="wear_initial",
    )
    return spent


def _reserve(sheet: Worksheet, machine: Machine, opening: Endurance) -> Expr:
    """Rдоп of (46): what one opening of the greatest possible current costs."""
    note, current_ka = sheet.note, opening.points[-1][0]
    from_network = known(sheet, eq.BREAKER_CURRENT)
    most = note.step(
        "I_откл.макс",
        greatest([*([from_network] if from_network else []), machine.terminal_max_a]) / 1000,
        "Наибольший ток через выключатель" + ("" if from_network else " со стороны генератора"),
        unit="кА",
    )
    sheet.blank().check(
        "wear_breaking",
        "Наибольший ток не выходит за таблицу отключений",
        most,
        "≤",
        current_ka,
        unit="кА",
        ref=REF,
        advice="Проверьте отключающую способность выключателя.",
        row="wear_initial",
    )
    if from_network:
        current_ka = most.value
    allowed = note.step(
        "N_доп",
        opening.allowed(current_ka),
        f"Допустимое число отключений тока {format_quantity(current_ka, 'кА')}",
        ref="табл. 72",
    )
    return note.step("R_доп", 100 / allowed, "Расход на одно такое отключение", unit="%", ref="(46)")
