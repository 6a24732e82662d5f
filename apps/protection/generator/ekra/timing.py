"""The operating and reset curves of МТЗ-2 and МТЗ-3 (tables 14 and 15), and their two timers."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import accumulate

from apps.calc import curves
from apps.calc.blank import Blank
from apps.calc.curves import Stage
from apps.calc.errors import CalculationError
from apps.calc.formula import Expr
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.generator import quantities as q
from apps.protection.generator.ekra.matrix import ALARM, WARNING, outputs_of
from apps.protection.generator.ekra.settings import entered

NOT_NEGATIVE = Condition("время не отрицательно", 0)
SAMPLES = [1.1 * 1.12**n for n in range(45)]  # multiples of the pickup, up to 160
LEAST_K = 0.01


@dataclass(frozen=True)
class Timing:
    stage: Stage  # up to the second timer, for the chart
    longest: Expr  # its time at the least fault current that it must clear
    first: Expr  # the same, up to the first timer


def _code(blank: Blank, key: str, why: str) -> int:
    """Proposes the first option, the definite one."""
    row = blank.lead.menu.rows[key]
    return dict(zip(row.options, row.codes, strict=True)).get(
        blank.switch(key, row.options[0], why), row.codes[0]
    )


def _zero(blank: Blank, key: str, why: str) -> Expr:
    return blank.choose(key, at_least=[NOT_NEGATIVE], prefer=Condition(why, 0, PRACTICE))


def _dependent(blank: Blank, key: str, name: str, pickup_a: float, curve: int) -> Stage | None:
    """At k = 1. None while the engineer's own curve is incomplete or impossible."""
    keys: list[str] = []
    if curve == curves.USER_EQUATION:
        keys = [f"{key}_{letter}" for letter in "abcde"]
    elif curve == curves.USER_POINTS:
        count = int(blank.switch(f"{key}_points", "6", "наименьшее число точек"))
        keys = [f"{key}_{axis}_{n}" for n in range(1, count + 1) for axis in ("current", "time")]
    if (found := entered(blank, *keys)) is None:
        return None
    numbers = tuple(each.value for each in found)
    points = tuple(zip(numbers[::2], numbers[1::2], strict=True)) if curve == curves.USER_POINTS else ()
    try:
        stage = Stage(name, pickup_a, 1, curve, constants=() if points else numbers, points=points)
        problem = curves.points_problem(tuple((m, round(stage.time_s(m * pickup_a), 9)) for m in SAMPLES))
    except CalculationError as error:
        problem = str(error)
    except ArithmeticError:
        problem = "Время по уравнению не вычисляется: проверьте коэффициенты."
    if keys:
        blank.require(
            f"{key}_curve_shape",
            f"Пользовательская кривая {name} убывает и определена при всех токах",
            not problem,
            ref="табл. 14",
            advice=problem,
            row=f"{key}_curve",
        )
    return None if problem else stage


def set_timing(
    sheet: Worksheet,
    key: str,
    name: str,
    pickup: Expr,
    greatest: Expr,
    conditions: Callable[[Stage], list[Condition]],
) -> Timing:
    """`conditions` gives the lower bounds of a stage's delay or k; `greatest` is the greatest current."""
    note, blank = sheet.note, sheet.blank()
    curve = _code(
        blank, f"{key}_curve", "ток генератора при КЗ затухает, а время защиты не должно от него зависеть"
    )
    definite = Stage(name, pickup.value, 0)
    element = None if curve == curves.DEFINITE else _dependent(blank, key, name, pickup.value, curve)
    bottom = blank.lead.menu.rows[f"{key}_t1"].recommended
    assert bottom
    first = [Condition("нижняя граница рекомендуемого диапазона", float(bottom[0]), "табл. 9")]
    with note.section(""):
        shortest = _zero(blank, f"{key}_least", "без ограничения снизу")
    if element is None:
        with note.section(""):
            own = _zero(blank, f"{key}_definite", "выдержку задают таймеры t1 и t2")
        counted = own.value and curve == curves.DEFINITE
        first += [replace(each, value=each.value - own) if counted else each for each in conditions(definite)]
    else:
        setting: Expr | float = 1
        if curve != curves.USER_POINTS:
            setting = blank.choose(
                f"{key}_k", at_least=[Condition("k больше нуля", LEAST_K), *conditions(element)]
            )
        element = replace(
            element, setting=setting.value if isinstance(setting, Expr) else 1, min_time_s=shortest.value
        )
        if curve == curves.USER_POINTS:
            fastest = note.step(
                "t_ИО.мин",
                element.traced_time(greatest / pickup),
                "Время органа при наибольшем токе",
                unit="с",
                ref="табл. 14",
            )
            first += [replace(each, value=each.value - fastest) for each in conditions(definite)]
        least_current = sheet.fault(q.BACKUP_MIN, q.ROLE)
        own = note.step(
            "t_ИО",
            element.traced_time(least_current / pickup, setting),
            "Время органа при КЗ в конце зоны резервирования",
            unit="с",
            ref="табл. 14",
        )
    t1 = blank.choose(f"{key}_t1", at_least=first)
    if outputs_of(sheet, f"{key}_t1") <= {WARNING, ALARM}:
        second = Condition("деления шин по t1 нет, поэтому без дополнительной ступени", t1, PRACTICE)
    else:
        step = sheet.coefficient(q.GRADING_STEP)
        second = Condition("ступень после деления шин по t1", t1 + step, PRACTICE)
    t2 = blank.choose(f"{key}_t2", at_least=[second])
    _set_reset(sheet, key, name)
    if element is None:
        longest = own + t2 if own.value else t2
        return Timing(replace(definite, setting=longest.value), longest, own + t1 if own.value else t1)
    # The chart must survive a k that the engineer has set below zero; the row's own check reports that.
    times = accumulate((max(element.time_s(m * pickup.value) + t2.value, 0.001) for m in SAMPLES), min)
    points = tuple(zip(SAMPLES, times, strict=True))
    return Timing(Stage(name, pickup.value, 1, curves.TABULATED, points=points), own + t2, own + t1)


def _set_reset(sheet: Worksheet, key: str, name: str) -> None:
    blank = sheet.blank()
    with sheet.note.section(""):
        curve = _code(blank, f"{key}_reset_curve", "возврат без задержки")
        _zero(blank, f"{key}_reset_time", "возврат без задержки")
    if curve == curves.RESET_DEFINITE:
        return
    names = {
        curves.RESET_USER_EQUATION: ["m", "f"],
        curves.RESET_COOLING: ["cooling", "reset_level", "trip_level"],
    }.get(curve, ["m"])
    if (found := entered(blank, *(f"{key}_{each}" for each in names))) is None:
        return
    setting, *others = (each.value for each in found)
    possible = min(setting, *others, 1) > 0 and others == sorted(others)
    advice = "Все коэффициенты должны быть больше нуля, а уровень возврата — не выше уровня срабатывания."
    blank.require(
        f"{key}_reset_shape",
        f"Кривая возврата {name} определена",
        possible,
        ref="табл. 15",
        advice=advice,
        row=f"{key}_reset_curve",
    )
    if possible:
        time = curves.reset_time_s(
            curve,
            0,
            setting,
            constant=others[0] if others else 0,
            level_ratio=others[0] / others[-1] if others else 0,
        )
        departure = (
            ""
            if curve == curves.RESET_COOLING
            else "В знаменателе взято 1 − M²: с напечатанным M² − 1 время отрицательно."
        )
        sheet.note.step(
            "t_воз",
            time,
            "Время возврата при исчезновении тока",
            unit="с",
            ref="табл. 15",
            departure=departure,
        )
