"""Contradictions in the inputs that several families look for."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any

from apps.calc.declarations import FaultQuantity
from apps.calc.numbers import format_quantity
from apps.core.records import Problem, label_of
from apps.grid.models import Bus, Line, Tap, Terminal
from apps.grid.models.lines import PER_KM
from apps.grid.models.stations import same_voltage_class

ValueOf = Callable[[FaultQuantity], float | None]
FaultProblems = Iterator[tuple[FaultQuantity, str]]


def out_of_order(value_of: ValueOf, pairs: Sequence[tuple[FaultQuantity, FaultQuantity]]) -> FaultProblems:
    """Each pair is a quantity and one that it cannot exceed."""
    for lesser, greater in pairs:
        low, high = value_of(lesser), value_of(greater)
        if low and high and low > high:
            yield lesser, f"Не может быть больше величины «{greater.title}»."


def above_phase_voltage(
    value_of: ValueOf,
    line: Line,
    *,
    phase: Sequence[FaultQuantity],
    tripled: Sequence[FaultQuantity],
    excess: float = 1,
) -> FaultProblems:
    """Catches volts typed for kilovolts. `tripled` are values of 3U0; `excess` is the permitted multiple."""
    phase_kv = line.voltage_kv / math.sqrt(3)
    shown = format_quantity(round(phase_kv, 1), "кВ")
    for quantity in phase:
        if (value_of(quantity) or 0) > excess * phase_kv:
            yield quantity, f"Больше фазного напряжения сети ({shown}). Нужно фазное значение в киловольтах."
    for quantity in tripled:
        if (value_of(quantity) or 0) > 3 * excess * phase_kv:
            yield quantity, f"Больше утроенного фазного напряжения сети ({shown}). Нужны киловольты."


def line_data_problems(
    field: str, line: Line, needed: Sequence[str], *, allow_zero: bool = True
) -> Iterator[Problem]:
    """`needed` are the line's fields that the register leaves optional and the method cannot do without."""
    absent = (None,) if allow_zero else (None, 0)
    conductors = dict.fromkeys(stretch.conductor for stretch in line.stretches())
    for item in dict.fromkeys([line, *conductors]):
        names = [name for name in needed if (item in conductors if name in PER_KM else item is line)]
        empty: list[Any] = [Line._meta.get_field(name) for name in names if getattr(item, name) in absent]
        if empty:
            whose = "линии" if item is line else f"участка «{item}»"
            yield field, f"Заполните у {whose} в реестре: {', '.join(f'«{label_of(f)}»' for f in empty)}."


def load_tap_problems(taps: Iterable[Tap], *, finds_transformers: bool = False) -> Iterator[Problem]:
    """For a method that knows only taps with a transformer and no source."""
    for tap in taps:
        if tap.is_fed:
            yield "line", f"Методика охватывает только ответвления без питания, а «{tap.name}» не такое."
        elif not (tap.transformer or (tap.bus and finds_transformers)):
            yield "line", f"Методике нужен трансформатор ответвления «{tap.name}»: укажите его в реестре."


def line_end_problem(item: Any, bus: Bus) -> str:
    """Empty if the terminal or instrument transformer stands at this end of the line."""
    if item.substation_id == bus.substation_id:
        return ""
    return f"Этот конец линии — на подстанции «{bus.substation}», а выбран «{item}»."


def instruments_problem(terminal: Terminal, voltage_kv: float, of_what: str = "линии") -> str:
    """Empty if the terminal has a CT, and a VT for this voltage."""
    if not (terminal.wired_ct and terminal.wired_vt):
        return "Укажите у терминала в реестре трансформаторы тока и напряжения."
    if not same_voltage_class(terminal.wired_vt.primary_kv, voltage_kv):
        return f"ТН терминала ({terminal.wired_vt.ratio_text}) не подходит к напряжению {of_what}."
    return ""


def open_delta_problem(terminal: Terminal) -> str:
    """For a terminal that is to take 3U0 from the open delta."""
    if terminal.wired_vt and not terminal.wired_vt.open_delta_v:
        return f"У ТН «{terminal.wired_vt}» не задано напряжение разомкнутого треугольника."
    return ""
