"""What is read off a solved regime: each bus, line and transformer against its rating."""

from dataclasses import dataclass, field
from typing import Any

from apps.calc.errors import CalculationError
from apps.faults.regime import Level
from apps.grid import models as grid
from apps.network.from_register import key_of
from apps.studies.load_flow.case import Case
from apps.studies.load_flow.solver import Flow, NoSolution

TITLES = {Level.MAX: "Режим максимальных нагрузок", Level.MIN: "Режим минимальных нагрузок"}
FULL_PERCENT = 100


@dataclass(frozen=True)
class Reading:
    item: Any
    value: float  # kV, A or MV·A
    percent: float | None  # a deviation or a loading


@dataclass
class Solved:
    flow: Flow
    buses: list[Reading]
    lines: list[Reading]
    transformers: list[Reading]
    beyond_limits: set[str] = field(default_factory=set)


def solve_level(case: Case, level: Level) -> Solved:
    try:
        flow = case.solve(level, case.scheme(level))
    except NoSolution:
        raise CalculationError(
            f"{TITLES[level]} не сошёлся: скорее всего, сеть не может передать заданную мощность. "
            "Проверьте нагрузки и выработку (они задаются в МВт и Мвар), схему и сопротивления."
        ) from None
    if not any(flow.voltage_kv.values()):
        raise CalculationError(f"{TITLES[level]}: все эквиваленты системы отключены, напряжения в сети нет.")
    solved = Solved(flow, [], [], [])
    for bus in case.known(grid.Bus):
        kv = flow.voltage_kv[key_of(bus)]
        solved.buses.append(Reading(bus, kv, (kv / bus.voltage_kv - 1) * 100 if kv else None))
    for line in case.known(grid.Line):
        amperes, permitted = case.current_a(flow, line), line.permitted_current_a
        solved.lines.append(Reading(line, amperes, amperes / permitted * 100 if permitted else None))
    for transformer in case.transformers:
        mva = case.power_mva(flow, transformer)
        solved.transformers.append(Reading(transformer, mva, mva / transformer.power_mva * 100))
    return solved
