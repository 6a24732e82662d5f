"""Both load levels as figures, tables and plots."""

from collections.abc import Iterable
from typing import Any

from apps.calc.numbers import format_number
from apps.calc.result import Plot, Series
from apps.faults.regime import Level
from apps.network.from_register import key_of
from apps.studies.load_flow.case import LEVEL_TITLES
from apps.studies.load_flow.readings import FULL_PERCENT, Reading, Solved
from apps.studies.load_flow.scheme import rounded
from apps.studies.models import LoadFlow
from apps.studies.sheet import Sheet


def figures_of(solved: Solved) -> dict[str, Any]:
    def listed(readings: list[Reading], value: str, percent: str) -> dict[str, Any]:
        return {each.item.label: {value: each.value, percent: each.percent} for each in readings}

    return {
        "buses": listed(solved.buses, "voltage_kv", "deviation_percent"),
        "lines": listed(solved.lines, "current_a", "loading_percent"),
        "transformers": listed(solved.transformers, "power_mva", "loading_percent"),
    }


def tabulate(sheet: Sheet, greatest: Solved, least: Solved) -> None:
    def rows(kind: str, rating: str, places: int) -> Iterable[list[str]]:
        for number, pair in enumerate(zip(getattr(greatest, kind), getattr(least, kind), strict=True), 1):
            rated = getattr(pair[0].item, rating)
            cells = [str(number), str(pair[0].item), format_number(rated) if rated else "—"]
            for reading, solved in zip(pair, (greatest, least), strict=True):
                flag = " !" * (key_of(reading.item) in solved.beyond_limits)
                percent = "—" if reading.percent is None else rounded(reading.percent, 1) + flag
                cells += [rounded(reading.value, places), percent]
            yield cells

    for kind, title, columns, rating, places, quantity, share in (
        ("buses", "Напряжения шин", ["Шины", "Uном, кВ"], "voltage_kv", 2, "U {}, кВ", "Отклонение, %"),
        ("lines", "Токи линий", ["Линия", "Iдоп, А"], "permitted_current_a", 1, "I {}, А", "Загрузка, %"),
        (
            "transformers",
            "Загрузка трансформаторов",
            ["Трансформатор", "Sном, МВ·А"],
            "power_mva",
            2,
            "S {}, МВ·А",
            "Загрузка, %",
        ),
    ):
        if getattr(greatest, kind):
            header = [
                "№",
                *columns,
                quantity.format("в максимуме"),
                share,
                quantity.format("в минимуме"),
                share,
            ]
            sheet.main_table(title, header, rows(kind, rating, places), "п. 2.2, 2.3")


def plot(study: LoadFlow, sheet: Sheet, solved: dict[Level, Solved]) -> None:
    for kind, title, x_label, y_label, limits in (
        (
            "buses",
            "Отклонения напряжения",
            "№ шин в таблице",
            "δU, %",
            (study.deviation_percent, -study.deviation_percent),
        ),
        ("lines", "Загрузка линий", "№ линии в таблице", "I / Iдоп, %", (FULL_PERCENT,)),
    ):
        series = []
        for level, regime in solved.items():
            points = [(n, r.percent) for n, r in enumerate(getattr(regime, kind), 1) if r.percent is not None]
            series.append(Series(LEVEL_TITLES[level].capitalize(), list(points), "points"))
        if series[0].points:
            edges = [(x, limit) for limit in limits for x in (0, len(getattr(solved[Level.MAX], kind)) + 1)]
            series.append(Series("Предел", list(edges), "dashed", list(range(2, len(edges), 2))))
            sheet.plot(Plot(kind, title, x_label, y_label, series))
