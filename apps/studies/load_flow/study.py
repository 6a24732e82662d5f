"""Section 2 of the thesis: voltages, line currents and transformer loading at the greatest and least load."""

from typing import Any

from apps.calc.formula import Expr, Operand
from apps.calc.result import PRACTICE
from apps.faults.regime import Level
from apps.grid import models as grid
from apps.network.from_register import key_of
from apps.studies.load_flow.case import LEVEL_TITLES, Case, items_of
from apps.studies.load_flow.readings import FULL_PERCENT, TITLES, Reading, Solved, solve_level
from apps.studies.load_flow.scheme import power_text, rounded, scheme_of
from apps.studies.load_flow.summary import figures_of, plot, tabulate
from apps.studies.load_flow.working_currents import offer_currents
from apps.studies.models import LoadFlow, TapPosition
from apps.studies.sheet import Sheet
from apps.studies.surroundings import bays_of

REFS = {Level.MAX: "п. 2.2", Level.MIN: "п. 2.3"}
FIGURE_KEYS = {Level.MAX: "maximum", Level.MIN: "minimum"}


def basis(study: LoadFlow) -> list[Any]:
    items = items_of(study)
    return [*items, *bays_of(item for item in items if isinstance(item, grid.Line))]


def calculate(study: LoadFlow, sheet: Sheet) -> None:
    case = Case(study)
    solved = {level: solve_level(case, level) for level in Level}
    with sheet.section("Расчётная модель"):
        _describe(case, sheet)
    for level, regime in solved.items():
        with sheet.section(TITLES[level]):
            sheet.figures[FIGURE_KEYS[level]] = _balance(case, sheet, level, regime) | figures_of(regime)
            _check_limits(case, sheet, level, regime)
        sheet.draw(scheme_of(case, level, regime.flow, regime.beyond_limits))
    with sheet.section("Напряжения и загрузка"):
        tabulate(sheet, solved[Level.MAX], solved[Level.MIN])
    with sheet.section("Наибольшие рабочие токи"):
        offer_currents(case, sheet)
    plot(study, sheet, solved)


def _describe(case: Case, sheet: Sheet) -> None:
    sheet.mention(case.study, "bus", "scheme_max", "scheme_min", "with_outages")
    sheet.remark(
        "Режим найден методом Ньютона по сопротивлениям прямой последовательности из реестра. Нагрузки "
        "и генераторы заданы постоянной мощностью, системы — ЭДС за сопротивлением. Потери холостого хода "
        "трансформаторов не учтены.",
        PRACTICE,
    )
    if any(each.is_split or each.lv_power_mva for each in case.transformers):
        sheet.remark(
            "Нагрузка обмотки НН меньшей мощности пересчитана на номинальную мощность трансформатора."
        )
    for text in case.assumptions:
        sheet.warn(text)
    if unrated := [f"«{line}»" for line in case.known(grid.Line) if not line.permitted_current_a]:
        sheet.warn(f"Загрузка не проверена, так как не задан допустимый ток: {', '.join(unrated)}.")
    rows = [(f"Нагрузка: {each.name}", each.powers_mva) for each in case.consumers]
    rows += [(f"Генератор: {each}", case.outputs[key_of(each)]) for each in case.known(grid.Generator)]
    cells = [[name, *(power_text(powers[level]) for level in Level)] for name, powers in rows]
    sheet.table("Заданные мощности, МВ·А", ["Объект", "В максимуме", "В минимуме"], cells)
    if taps := [(str(tap.transformer), tap.step_max, tap.step_min) for tap in case.data.of(TapPosition)]:
        sheet.table(
            "Ступени РПН; у остальных — средняя", ["Трансформатор", "В максимуме", "В минимуме"], taps
        )


def _balance(case: Case, sheet: Sheet, level: Level, solved: Solved) -> dict[str, Any]:
    flow, consumers = solved.flow, case.connected(case.scheme(level))
    sheet.remark(f"Условия: {case.in_words(level, case.scheme(level))}.")
    generated = sum((power for key, power in flow.supplied_mva.items() if key in case.outputs), 0j)
    parts = {
        "generation": ("Выработка генераторов", generated),
        "systems": ("Поступает из системы", sum(flow.supplied_mva.values(), 0j) - generated),
        "load": (
            "Нагрузка",
            sum((c.powers_mva[level] for c in consumers if flow.voltage_kv[c.node]), 0j),
        ),
        "losses": ("Потери за вычетом зарядной мощности", flow.losses_mva),
    }
    generated, imported, consumed, lost = (power for _, power in parts.values())
    compensating = sum(flow.shunts_mva.values(), 0j)
    if flow.shunts_mva:
        parts["shunts"] = "Шунтирующие реакторы и батареи конденсаторов", compensating
    parts["imbalance"] = "Небаланс", generated + imported - consumed - lost - compensating
    rows = [(title, rounded(power.real, 3), rounded(power.imag, 3)) for title, power in parts.values()]
    sheet.table("Баланс мощности", ["Статья", "P, МВт", "Q, Мвар"], rows, REFS[level])
    cut_off = [each.name for each in consumers if not flow.voltage_kv[each.node] and each.powers_mva[level]]
    cut_off += [
        str(each)
        for each in case.known(grid.Generator)
        if key_of(each) in flow.supplied_mva and not flow.voltage_kv[key_of(each.bus)]
    ]
    if cut_off:
        name = f"Связь нагрузок и генераторов с системой, {LEVEL_TITLES[level]}"
        sheet.require(f"supply.{level}", name, False, advice=f"Отделены от системы: {'; '.join(cut_off)}.")
    return {"balance": {key: {"p_mw": power.real, "q_mvar": power.imag} for key, (_, power) in parts.items()}}


def _check_limits(case: Case, sheet: Sheet, level: Level, solved: Solved) -> None:
    """The note works out the worst element of each kind; the tables hold the rest."""
    ref = REFS[level]

    def worst(readings: list[Reading]) -> Reading | None:
        return max(
            (r for r in readings if r.percent is not None), key=lambda r: abs(r.percent or 0), default=None
        )

    def check(key: str, name: str, readings: list[Reading], value: Expr, limit: Operand, advice: str) -> None:
        most = limit.value if isinstance(limit, Expr) else limit
        beyond = [each.item for each in readings if abs(each.percent or 0) > most]
        solved.beyond_limits |= set(map(key_of, beyond))
        advice = f"За пределом: {'; '.join(map(str, beyond))}. {advice}" if beyond else ""
        sheet.check(
            f"{key}.{level}", f"{name}, {LEVEL_TITLES[level]}", value, "≤", limit, ref=ref, advice=advice
        )

    if bus := worst(solved.buses):
        voltage = sheet.step(
            "U", bus.value, f"Напряжение шин «{bus.item}», самое далёкое от номинального", unit="кВ"
        )
        rated = sheet.read(bus.item, "voltage_kv")
        deviation = sheet.step("δU", abs(voltage - rated) / rated * 100, "Его отклонение", unit="%", ref=ref)
        allowed = sheet.read(case.study, "deviation_percent")
        advice = "Измените положение РПН или реактивную мощность."
        check("voltage", "Отклонение напряжения", solved.buses, deviation, allowed, advice)
    for key, name, readings, symbol, unit, rating in (
        ("lines", "Загрузка линий", solved.lines, "I", "А", "permitted_current_a"),
        ("transformers", "Загрузка трансформаторов", solved.transformers, "S", "МВ·А", "power_mva"),
    ):
        if found := worst(readings):
            carried = sheet.step(symbol, found.value, f"{name} наибольшая у «{found.item}»", unit=unit)
            loading = carried / sheet.read(found.item, rating) * 100
            loading = sheet.step("k_з", loading, "В процентах от допустимой", unit="%", ref=ref)
            check(key, name, readings, loading, FULL_PERCENT, "Перераспределите нагрузку.")
