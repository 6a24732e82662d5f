"""The greatest load of each line and transformer, over load levels, outages, transfers and named regimes."""

import math

from apps.calc.result import PRACTICE
from apps.faults.regime import Level
from apps.grid import models as grid
from apps.studies.load_flow.case import Case
from apps.studies.load_flow.solver import NoSolution
from apps.studies.outcome import Offer
from apps.studies.sheet import Sheet

MOST_SCHEMES = 1000


def offer_currents(case: Case, sheet: Sheet) -> None:
    lines = case.known(grid.Line)
    greatest: dict[int, Offer] = {}
    heaviest: dict[grid.Transformer, tuple[float, str]] = {}
    schemes = [(level, case.scheme(level)) for level in Level]
    if case.study.with_outages:
        schemes += [(level, scheme) for level in Level for scheme in case.other_schemes(level)]
    if len(schemes) > MOST_SCHEMES:
        sheet.warn(
            "Наибольшие рабочие токи не найдены: сеть слишком велика для перебора отключений. "
            "Выключите перебор и выберите расчётную схему сами."
        )
        return
    for level, scheme in schemes:
        try:
            flow = case.solve(level, scheme)
        except NoSolution:
            sheet.warn(
                f"Режим не сошёлся и в наибольших рабочих токах не учтён: {case.in_words(level, scheme)}."
            )
            continue
        for transformer in case.transformers:
            power_mva = round(case.power_mva(flow, transformer), 3)
            if power_mva > heaviest.get(transformer, (0, ""))[0]:
                heaviest[transformer] = power_mva, case.in_words(level, scheme)
        for line in lines:
            amperes = case.current_a(flow, line)
            if case.carries_load(flow, line) and (
                line.pk not in greatest or math.ceil(amperes) > greatest[line.pk].current_a
            ):
                greatest[line.pk] = Offer(
                    line.pk, line.name, math.ceil(amperes), case.in_words(level, scheme)
                )
    rows = []
    for line in (each for each in lines if each.pk in greatest):
        offer = greatest[line.pk]
        sheet.currents.append(offer)
        rows.append((line.name, offer.current_a, offer.regime, line.max_load_a or "—"))
        if offer.current_a > (line.max_load_a or math.inf):
            sheet.warn(
                f"Рабочий ток линии «{line}» достигает {offer.current_a} А: больше, чем указано в реестре."
            )
        if offer.current_a > (line.permitted_current_a or math.inf):
            sheet.warn(f"Ток линии «{line}» выше допустимого: {offer.regime}.")
    sheet.figures["working_currents"] = {offer.name: offer.current_a for offer in sheet.currents}
    if rows:
        header = ["Линия", "Iраб.макс, А", "В каком режиме", "В реестре, А"]
        sheet.table("Токи для выбора уставок, с округлением вверх", header, rows, PRACTICE)
    sheet.figures["working_powers_mva"] = {each.label: power_mva for each, (power_mva, _) in heaviest.items()}
    if heaviest:
        header = ["Трансформатор", "Sмакс, МВ·А", "В каком режиме", "Sном, МВ·А"]
        cells = [(str(each), *worst, each.power_mva) for each, worst in heaviest.items()]
        sheet.table("Наибольшая нагрузка трансформаторов", header, cells, PRACTICE)
