"""How long the line's protections let a three-phase fault stand."""

from apps.calc.formula import Expr, greatest
from apps.calc.note import indexed, symbol_of
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE
from apps.cards.breakers import opening_s
from apps.studies.installed import Installed, installed_at
from apps.studies.models import Stability
from apps.studies.sheet import Sheet
from apps.studies.surroundings import bays_of

USUAL_OPENING_S = 0.07
NOT_CHECKED = "Время отключения КЗ не проверено: "


def protection_delay(study: Stability, sheet: Sheet) -> Expr | None:
    """The fault lasts until the slower end trips, each by its fastest stage that covers the line."""
    if study.protection_delay_s is not None:
        sheet.warn("Выдержка времени защиты введена вручную, а не взята из утверждённого расчёта.")
        return sheet.read(study, "protection_delay_s")
    if study.line is None:
        sheet.warn(NOT_CHECKED + "выберите линию или задайте выдержку времени её защиты.")
        return None
    delays = []
    for number, substation in enumerate(study.line_ends(), 1):
        own = (each for each in installed_at(substation) if each.item == study.line and not each.bypass)
        stages = [each for each in own if each.delay_s is not None]
        if not stages:
            sheet.warn(
                NOT_CHECKED + f"на «{substation}» нет расчёта защиты, охватывающей всю линию. "
                "Выполните его или задайте выдержку времени."
            )
            return None
        fastest = min(stages, key=lambda stage: (not stage.is_approved, stage.delay_s))
        if (awaited := min(stages, key=lambda stage: stage.delay_s or 0)).delay_s != fastest.delay_s:
            sheet.warn(
                f"На «{substation}» не учтена более быстрая защита из расчёта {awaited.revision}: "
                "до его утверждения принята действующая."
            )
        delays.append(_given(sheet, fastest, str(number)))
    return sheet.step(
        "t_с.з", greatest(delays), "Выдержка времени на более медленном конце", unit="с", ref=PRACTICE
    )


def breaker_time(study: Stability, sheet: Sheet) -> Expr:
    """Of the slowest breaker at any end of the line."""
    bays = bays_of([study.line]) if study.line else []
    known = [(time_s, bay) for bay in bays if (time_s := opening_s(bay))]
    times = [
        _opening(sheet, str(number), time_s, f"Присоединение «{bay}»")
        for number, (time_s, bay) in enumerate(known, 1)
    ]
    slowest_s = max((time_s for time_s, _ in known), default=0)
    if study.breaker_time_s is not None:
        times.append(sheet.read(study, "breaker_time_s"))
        if study.breaker_time_s < slowest_s:
            advice = f"В реестре {format_quantity(slowest_s, 'с')}; принято большее. Очистите поле."
            name = "Время отключения выключателя не меньше, чем в реестре"
            sheet.require("register_breaker_time", name, False, ref=PRACTICE, advice=advice)
    elif not known or len(known) < len(study.line_ends()):
        usual = format_quantity(USUAL_OPENING_S, "с")
        sheet.warn(f"Время отключения выключателей задано не на всех концах линии: там принято {usual}.")
        times.append(_opening(sheet, "", USUAL_OPENING_S, "Принято без данных"))
    return greatest(times) if times[1:] else times[0]


def _opening(sheet: Sheet, index: str, time_s: float, owner: str) -> Expr:
    title, symbol = "Время отключения выключателя", indexed("t_выкл", index)
    return symbol_of(
        sheet.given(f"opening:{index}", title, symbol=symbol, value=time_s, unit="с", owner=owner)
    )


def _given(sheet: Sheet, stage: Installed, index: str) -> Expr:
    if not stage.is_approved:
        sheet.warn(f"Выдержка времени взята из расчёта {stage.revision} до его утверждения.")
    entry = sheet.given(
        f"delay:{index}",
        f"Выдержка времени: {stage.title}",
        symbol=indexed("t_с.з", index),
        value=stage.delay_s,
        unit="с",
        owner=f"{stage.device}; расчёт {stage.revision}" if stage.revision else stage.device,
    )
    return symbol_of(entry)
