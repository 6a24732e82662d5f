from typing import Any

from apps.calc.errors import CalculationError
from apps.calc.result import Plot, Series
from apps.studies.installed import installed_basis
from apps.studies.models import ProtectionSurvey
from apps.studies.required.rules import LARGE_TRANSFORMER_MVA
from apps.studies.required.survey import Finding, Surveyed, islands_of, survey
from apps.studies.sheet import Sheet

REF = "п. 3.1"
BAR = 0.3  # half of a bar's width


def basis(study: ProtectionSurvey) -> list[Any]:
    items = [item for island in islands_of(study.substation) for item in island.items]
    return [*items, *installed_basis([study.substation])]


def calculate(study: ProtectionSurvey, sheet: Sheet) -> None:
    sheet.mention(study, "substation")
    everything = survey(study.substation)
    objects = [each for each in everything if each.findings]
    if not objects:
        raise CalculationError(
            f"На «{study.substation}» нет оборудования выше 1 кВ. Сначала внесите его в реестр."
        )
    with sheet.section("Сводка"):
        rows = [
            (number, each.title, each.rating, "; ".join(f.rule.title for f in each.missing) or "—")
            for number, each in enumerate(objects, 1)
        ]
        sheet.main_table(
            "Недостающие защиты", ["№", "Объект", "Номинальные данные", "Чего не хватает"], rows, REF
        )
    with sheet.section("Требования по объектам"):
        for each in objects:
            header = ["Защита", "Основание", "Состояние", "Устройство"]
            sheet.table(f"{each.title}, {each.rating}", header, map(_cells, each.findings))
        missing = sum(len(each.missing) for each in objects)
        advice = (
            f"Не хватает защит: {missing}. Устройства без расчёта внесите в реестр как «Защиты без расчёта»."
        )
        sheet.require("complete", "Полнота состава защит", not missing, ref=REF, advice=advice)
    _warn(sheet, everything)
    sheet.figures |= {"missing": missing, "objects": [_json(each) for each in objects]}
    sheet.plot(_plot(objects))


def _cells(finding: Finding) -> list[str]:
    rule = finding.rule
    return [
        rule.title[0].upper() + rule.title[1:] + " (рекомендуется)" * rule.is_advice,
        "; ".join(filter(None, (rule.clause, f"ВКР, п. {rule.section}"))),
        finding.state,
        "; ".join(dict.fromkeys(each.device for each in finding.working or finding.devices)) or "—",
    ]


def _warn(sheet: Sheet, objects: list[Surveyed]) -> None:
    sheet.warn(
        "Перечень и номера пунктов взяты из выпускной работы, а не из самих ПУЭ и других документов, "
        "на которые она ссылается. Условия и исключения норм он не учитывает."
    )
    if any(each.rests_on_drafts for each in objects):
        sheet.warn("Часть защит засчитана по расчётам, которые ещё не утверждены.")
    if any(
        getattr(each.item, "power_mva", LARGE_TRANSFORMER_MVA) < LARGE_TRANSFORMER_MVA for each in objects
    ):
        sheet.warn(
            "Источник рассматривает только крупные трансформаторы. При мощности менее 6,3 МВ·А его перечень, "
            "кроме МТЗ и защит стороны 110 кВ, показан как рекомендация."
        )
    if skipped := [each.title for each in objects if not each.findings]:
        sheet.warn(f"Источник не устанавливает требований для: {'; '.join(skipped)}.")


def _json(surveyed: Surveyed) -> dict[str, Any]:
    protections = [
        {
            "name": each.rule.title,
            "function": each.rule.functions[0].value,
            "clause": each.rule.clause,
            "required": not each.rule.is_advice,
            "provided": bool(each.working),
        }
        for each in surveyed.findings
    ]
    return {"kind": surveyed.item.slug, "name": surveyed.item.name, "protections": protections}


def _plot(objects: list[Surveyed]) -> Plot:
    present, missing = Series("Есть", [], "area"), Series("Не хватает", [], "area")
    for number, each in enumerate(objects, 1):
        required = sum(not finding.rule.is_advice for finding in each.findings)
        held = required - len(each.missing)
        for series, low, high in ((present, 0, held), (missing, held, required)):
            if high > low:
                series.breaks += [len(series.points)] if series.points else []
                left, right = number - BAR, number + BAR
                series.points += [(left, low), (left, high), (right, high), (right, low)]
    return Plot(
        "coverage", "Требуемые защиты по объектам", "№ объекта в сводке", "Число защит", [present, missing]
    )
