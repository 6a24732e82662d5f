"""Section 4.1 of СТО 34.01-2.2-032-2017 for the feeder as it is and for each variant."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from apps.calc.errors import CalculationError
from apps.calc.numbers import format_number
from apps.calc.result import PRACTICE, Plot, Series
from apps.network.diagram import Link, Stop
from apps.network.loading import register_islands
from apps.studies.models import Feeder, FeederSection
from apps.studies.outcome import Scheme
from apps.studies.reliability.devices import present_devices
from apps.studies.reliability.indices import Indices, Plan, Scores
from apps.studies.reliability.placement import best_places
from apps.studies.reliability.tree import HEAD, Section, Tree
from apps.studies.sheet import Sheet
from apps.studies.surroundings import bays_of

HEADER = ["SAIFI, откл./год", "SAIDI, ч/год", "RNRE, %", "CIE, руб.", "ARIE, руб./%", "RDCO, %"]


@dataclass(frozen=True)
class Scored:
    name: str
    plan: Plan
    scores: Scores


def basis(feeder: Feeder) -> list[Any]:
    lines = {row.line for row in feeder.sections.select_related("line") if row.line}
    islands = [island for island in register_islands() if not lines.isdisjoint(island.items)] if lines else []
    return [*(item for island in islands for item in island.items), *bays_of(lines)]


def calculate(feeder: Feeder, sheet: Sheet) -> None:
    rows = list(feeder.sections.select_related("line"))
    tree = Tree(feeder.head, [_section(row) for row in rows])
    if not any(row.consumers for row in rows):
        raise CalculationError(
            "На фидере нет потребителей, а показатели надёжности считаются на одного из них."
        )
    with sheet.section("Фидер"):
        present = present_devices(feeder, rows, sheet)
        _describe(feeder, sheet, tree, present)
        indices = Indices(feeder, sheet, tree)
    with sheet.section("До реконструкции"):
        before = Scored("До реконструкции", present, indices.before(present))
    variants = _variants(feeder, sheet, tree, indices, present)
    chosen = before
    if variants:
        with sheet.section("Сравнение вариантов"):
            compared = [[each.name, *_cells(each.scores)] for each in (before, *variants)]
            sheet.main_table("Показатели вариантов", ["Вариант", *HEADER], compared, "п. 4.1.3")
            chosen = _choose(sheet, variants) or before
    else:
        sheet.main_table("Показатели фидера", HEADER[:2], [_cells(before.scores)[:2]], "п. 4.1.1")
    with sheet.section("Лучшие места для реклоузеров"):
        placed = _place(feeder, sheet, tree, indices, present)
    _plot(sheet, variants, placed)
    sheet.draw(_scheme(tree, chosen, present))
    sheet.figures |= (chosen if chosen is not before or not variants else variants[0]).scores.to_json() | {
        "chosen": None if chosen is before else chosen.name,
        "before": before.scores.to_json(),
        "variants": [{"name": each.name, **each.scores.to_json()} for each in variants],
        "placements": [
            {"sections": _names(tree, each.plan.reclosers - present.reclosers), **each.scores.to_json()}
            for each in placed
        ],
    }


def _section(row: FeederSection) -> Section:
    length_km = row.line.length_km if row.line else row.length_km
    return Section(row.name, row.start, row.end, length_km, row.consumers)


def _names(tree: Tree, numbers: Collection[int]) -> list[str]:
    return [tree.sections[number].name for number in tree.order if number in numbers]


def _cells(scores: Scores) -> list[str | float]:
    return ["—" if value is None else format_number(value, 4) for value in scores.to_json().values()]


def _devices(plan: Plan, number: int) -> list[str]:
    return ["реклоузер"] * (number in plan.reclosers) + ["АВР"] * (number in plan.back_feeds)


def _describe(feeder: Feeder, sheet: Sheet, tree: Tree, present: Plan) -> None:
    sheet.mention(feeder, "head", "reclosing")
    rows = []
    for number in tree.order:
        section, ends = tree.sections[number], (tree.far_end[tree.parent[number]], tree.far_end[number])
        devices = ", ".join(_devices(present, number)) or "—"
        rows.append((section.name, *ends, section.length_km, section.consumers, devices))
    sheet.table("Участки", ["Участок", "От узла", "До узла", "Длина, км", "Потребителей", "Аппараты"], rows)
    if feeder.reclosing:
        sheet.warn(
            "На фидере уже есть АПВ, и формула (4.2) учитывает его. Поэтому в число отключений "
            "должны входить и успешные АПВ; иначе SAIFI и SAIDI занижены во всех вариантах."
        )


def _variants(feeder: Feeder, sheet: Sheet, tree: Tree, indices: Indices, present: Plan) -> list[Scored]:
    numbers = {section.name: number for number, section in enumerate(tree.sections)}
    scored = []
    for variant in feeder.variants.all():
        for _, problem in variant.section_problems():
            raise CalculationError(f"Исправьте вариант «{variant.name}». {problem}")
        reclosers, back_feeds = ({numbers[n] for n in variant.named(f)} for f in ("reclosers", "back_feeds"))
        if standing := _names(tree, reclosers & present.reclosers | back_feeds & present.back_feeds):
            sheet.warn(
                f"Вариант «{variant.name}»: по реестру такой аппарат уже стоит, но его стоимость учтена: "
                f"{'; '.join(standing)}."
            )
        plan = Plan(present.reclosers | reclosers, present.back_feeds | back_feeds, variant.reclosing)
        sheet.mention(variant, "reclosers", "back_feeds", "reclosing")
        with sheet.section(f"Вариант «{variant.name}»"):
            other_cost = sheet.read(variant, "other_cost_rub")
            scores = indices.after(sheet, plan, len(reclosers) + len(back_feeds), other_cost)
        scored.append(Scored(variant.name, plan, scores))
    return scored


def _choose(sheet: Sheet, variants: list[Scored]) -> Scored | None:
    useful = [each for each in variants if each.scores.improves]
    if not useful:
        sheet.verdict("Ни один вариант не снижает SAIFI.", "п. 4.1.3")
        return None
    if any(each.scores.arie is None for each in useful):
        best = min(useful, key=lambda each: each.scores.saifi)
        sheet.verdict(
            f"Наименьший SAIFI даёт вариант «{best.name}». Для выбора по ARIE и RDCO задайте стоимости."
        )
        return best
    best = min(useful, key=lambda each: (each.scores.arie, -(each.scores.rdco or 0)))
    thriftiest = max(useful, key=lambda each: (each.scores.rdco or 0, each is best))
    if best.scores.rdco is None:
        text = f"Наименьший ARIE у варианта «{best.name}». Для RDCO не хватает данных об издержках."
    elif best is thriftiest:
        text = f"Наиболее выгоден вариант «{best.name}»: у него наименьший ARIE и наибольший RDCO."
    else:
        text = (
            f"Критерии расходятся: наименьший ARIE у варианта «{best.name}», наибольший RDCO — у варианта "
            f"«{thriftiest.name}». Принят первый; "
            "окончательный выбор зависит от категории потребителей и местности."
        )
    sheet.verdict(text, "п. 4.1.3")
    if not best.scores.investment:
        sheet.warn(
            f"У варианта «{best.name}» нет инвестиций, поэтому его ARIE равен нулю при любом эффекте. "
            "Если АПВ требует затрат, укажите их в прочих инвестициях варианта."
        )
    if (best.scores.rdco or 0) < 0:
        sheet.warn(f"Вариант «{best.name}» повышает стоимость владения сетью: RDCO отрицателен.")
    return best


def _place(feeder: Feeder, sheet: Sheet, tree: Tree, indices: Indices, present: Plan) -> list[Scored]:
    placed = []
    for places in best_places(tree, feeder.most_reclosers, present.reclosers, present.back_feeds):
        plan = Plan(present.reclosers.union(places), present.back_feeds, feeder.planned_reclosing)
        # The formulas are those of any variant, so their trace is not printed again.
        scores = indices.after(Sheet(), plan, len(places))
        placed.append(Scored("; ".join(_names(tree, places)), plan, scores))
    if placed:
        sheet.mention(feeder, "planned_reclosing")
        sheet.remark(
            "Для каждого числа новых реклоузеров найдено размещение с наименьшим SAIFI среди всех возможных. "
            "Существующие аппараты остаются на местах. Селективность защит здесь не проверяется.",
            PRACTICE,
        )
        rows = [[str(count), each.name, *_cells(each.scores)] for count, each in enumerate(placed, 1)]
        sheet.main_table("Лучшие размещения", ["Реклоузеров", "В начале участков", *HEADER], rows, PRACTICE)
    return placed


def _plot(sheet: Sheet, variants: list[Scored], placed: list[Scored]) -> None:
    priced = all(each.scores.investment is not None for each in (*variants, *placed))

    def point(each: Scored) -> tuple[float, float]:
        scores = each.scores
        return (scores.investment or 0) / 1e6 if priced else scores.devices, scores.rnre or 0

    series = [Series(each.name, [point(each)], "points") for each in variants]
    if placed:
        best = list(map(point, placed))
        series += [Series("Лучшие размещения", best, "points"), Series("", [(0, 0), *best], "dashed")]
    if series:
        cost = "Инвестиции CIE, млн руб." if priced else "Число новых реклоузеров"
        caption = "Чем выше и левее точка, тем выгоднее решение."
        sheet.plot(Plot("benefit", "Эффект и затраты", cost, "Снижение SAIFI (RNRE), %", series, caption))


def _scheme(tree: Tree, shown: Scored, present: Plan) -> Scheme:
    stops, links = [Stop(str(HEAD), tree.far_end[HEAD], "питание")], []
    for number in tree.order:
        section, reserve = tree.sections[number], number in shown.plan.back_feeds
        is_new = reserve and number not in present.back_feeds
        stops.append(Stop(str(number), tree.far_end[number], "АВР" * reserve, is_marked=is_new))
        link = Link(str(tree.parent[number]), str(number), section.name, section.name)
        if number in shown.plan.reclosers:
            link.caption, link.is_marked = f"[Р] {section.name}", number not in present.reclosers
        links.append(link)
    caption = "[Р] — реклоузер в начале участка; новые аппараты выделены цветом."
    return Scheme(f"Схема фидера: {shown.name}", stops, links, caption)
