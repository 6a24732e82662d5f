"""The single-pole reclosing of the breaker's lines, which other terminals perform."""

from dataclasses import replace

from apps.calc.formula import Expr, greatest
from apps.calc.note import symbol_of
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE
from apps.cards.around import Post
from apps.grid.models import Terminal
from apps.protection.autoreclose.end import End
from apps.protection.autoreclose.far_ends import fed_ends
from apps.protection.common.single_pole import SINGLE_POLE, WITH_RECLOSING, offered_cycle_s


def longest_cycle(end: End) -> Expr | None:
    """None if no pole of this breaker is ever reclosed alone."""
    sheet, found = end.sheet, _found_cycles(end)
    if end.inputs.single_pole_cycle_s is None:
        return greatest(found) if found else None
    typed = sheet.read(end.inputs, "single_pole_cycle_s")
    if found and typed.value < (cycle_s := greatest(found).value):
        advice = (
            f"В исходных данных {format_quantity(typed.value, 'с')}, а схема ОАПВ возвращается через "
            f"{format_quantity(cycle_s, 'с')}; принято большее. Очистите поле в исходных данных."
        )
        name = "Заданный цикл ОАПВ не короче, чем в расчёте ОАПВ"
        end.blank.require("single_pole_agrees", name, False, ref=PRACTICE, advice=advice)
    return greatest([typed, *found])


def _found_cycles(end: End) -> list[Expr]:
    sheet, cycles = end.sheet, []
    for side in end.sides:
        if not side.line:
            continue
        posts = [sheet.around.post(side.line, each.bus) for each in fed_ends(end, side.line)]
        calculations = dict.fromkeys(
            card.calculation for post in posts for card in post.offering(SINGLE_POLE)
        )
        if not calculations and end.inputs.single_pole_cycle_s is None:
            _check_for_a_terminal(end, posts)
        for calculation in calculations:
            settings, post = sheet.around.settings(calculation), replace(posts[0], name=calculation.title)
            if not settings.result:
                sheet.around.lacks(
                    end.blank, posts[0], "ОАПВ", settings.why_not, kind=f"single_pole_{post.key}"
                )
            elif cycle_s := offered_cycle_s(settings.result):
                entry = sheet.note.given(
                    f"single_pole:{post.key}",
                    "Наибольшая длительность цикла ОАПВ: время сброса фиксации пуска",
                    symbol=f"t_ОАПВ.Э{side.number}",
                    value=cycle_s,
                    unit="с",
                    owner=f"Расчёт {calculation}",
                )
                cycles.append(symbol_of(entry))
    return cycles


def _check_for_a_terminal(end: End, posts: list[Post]) -> None:
    """One that the register puts on the line, and that has no card yet."""
    bays = [post.bay for post in posts if post.bay]
    if terminal := Terminal.objects.filter(bay__in=bays, type=WITH_RECLOSING).first():
        end.sheet.around.watch(terminal)
        why = f"у терминала «{terminal}» нет расчёта: создайте его или задайте длительность цикла ОАПВ"
        end.sheet.around.lacks(end.blank, posts[0], "ОАПВ", why, kind="single_pole")
