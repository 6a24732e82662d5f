"""Holds a finished card of any family to the department's ceilings, to stability and to heat."""

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from apps.calc.ceilings import Ceiling, VoltageClass
from apps.calc.declarations import ZoneFault
from apps.calc.elements import Element
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE, Card
from apps.calc.time_limits import is_outrun, time_at_s
from apps.cards.limits.heat import check_heat
from apps.cards.limits.register import studied
from apps.cards.limits.seen import Seen
from apps.grid.models import Line, Transformer
from apps.grid.services import with_all_they_rest_on
from apps.simulation.windings import side_of

if TYPE_CHECKING:
    from apps.cards.worksheet import Worksheet

SECTION = "Предельное время отключения"
REVERSE = "reverse"
SIDE_TITLES = {"mv": "сторона СН", "lv": "сторона НН", REVERSE: "обратное направление"}
TWO_PHASE = math.sqrt(3) / 2
SHORTEN = (
    "Ускорьте нижестоящие защиты, повысьте ток срабатывания или смените характеристику. "
    "Предел задаёт политика службы."
)


def check_time_limits(sheet: "Worksheet", cards: Sequence[Card]) -> None:
    for card in cards:
        seen = Seen(sheet, card)
        if seen.stages or seen.reverse_stages:
            with sheet.note.section(f"{SECTION}: {card.title}" if cards[1:] else SECTION):
                for side, voltage_kv, stages in _sides(seen):
                    _check_ceilings(seen, side, sheet.policy.voltage_class(voltage_kv), stages)
                _check_stability(seen)
                check_heat(seen)


def _sides(seen: Seen) -> Iterator[tuple[str, float, list[Element]]]:
    """A transformer's stage on the MV or LV side is a protection of that side's bus."""
    inputs, item = seen.sheet.data.inputs, seen.item
    if isinstance(item, Transformer):
        for side, voltage_kv in (("", item.u_hv_kv), ("mv", item.u_mv_kv), ("lv", item.u_lv_kv)):
            if stages := [each for each in seen.stages if side_of(each) == side]:
                yield side, voltage_kv or item.u_hv_kv, stages
        return
    bus = getattr(inputs, inputs.bus_field) if inputs.bus_field else seen.bus
    if voltage_kv := getattr(bus or item, "voltage_kv", None):
        sides = (("", seen.stages), (REVERSE, seen.reverse_stages))
        yield from ((side, voltage_kv, stages) for side, stages in sides if stages)
    else:
        seen.note.warn("Предельное время не проверено: у терминала в реестре не указано присоединение.")


def _check_ceilings(seen: Seen, side: str, ceilings: VoltageClass, stages: list[Element]) -> None:
    least_a = None
    if curves := [each.name for each in stages if each.curve]:
        if least := seen.current(ZoneFault.REVERSE_LEAST if side == REVERSE else ZoneFault.LEAST):
            title = "Наименьший ток двухфазного КЗ в своей зоне"
            least_a = seen.note.step("I_к.мин(2)", TWO_PHASE * least, title, unit="А").value
        else:
            seen.note.warn(
                f"Предельное время зависимых ступеней ({', '.join(curves)}) проверено лишь при десятикратном "
                "токе срабатывания: наименьшего тока КЗ в зоне в этом расчёте нет."
            )

    def timed(each: Element) -> tuple[float, str]:
        """A stage that is blind to the least fault fails its own check of sensitivity."""
        if each.curve and least_a and math.isfinite(time_s := time_at_s(each, least_a)):
            return time_s, f"{each.name} при токе {format_quantity(round(least_a), 'А')}"
        return each.delay_s, each.name

    def check(key: str, name: str, found: tuple[float, str], ceiling: Ceiling, symbol: str) -> None:
        time = seen.note.step(symbol, round(found[0], 6), f"Время срабатывания ({found[1]})", unit="с")
        title = f"Предел для сети {ceilings.title} ({ceiling.origin})"
        limit = seen.note.step(f"{symbol}.доп", ceiling.time_s, title, unit="с")
        name += f", {SIDE_TITLES[side]}" if side else ""
        name += f" (предел {ceiling.origin})" if ceiling.is_assumed else ""
        ref = PRACTICE if ceiling.is_assumed else ceiling.origin
        seen.check(f"{key}_{side}".rstrip("_"), name, time, limit, ref=ref, advice=f"{found[1]}. {SHORTEN}")

    covering = seen.covering(stages)
    by_kind = [
        min(timed(each) for each in covering if kind in each.faults)
        for kind in {kind for each in covering for kind in each.faults}
    ]
    slowest = max(timed(each) for each in stages if not any(is_outrun(each, other) for other in stages))
    if by_kind:
        check("time_own", "Время срабатывания при КЗ в своей зоне", max(by_kind), ceilings.own, "t_осн")
    if not by_kind or slowest[0] > max(by_kind)[0]:
        check("time_backup", "Время самой медленной ступени", slowest, ceilings.backup, "t_рез")


def _check_stability(seen: Seen) -> None:
    """As the study does, by the fastest stage that covers the whole line."""
    if not isinstance(seen.item, Line):
        return
    seen.sheet.around.watch(seen.item)
    studies = studied([seen.item])
    seen.sheet.around.watch(*with_all_they_rest_on(each.study for each in studies))
    for each in studies:
        if each.critical is None:
            seen.note.warn(f"Предельное время по исследованию «{each.study}» не проверено. {each.why_not}")
    critical = min((each.critical for each in studies if each.critical), key=lambda c: c.time_s, default=None)
    covering = [each for each in seen.covering(seen.stages) if "3ph" in each.faults]
    if critical is None or not covering:
        return
    if seen.main_protection:
        seen.note.remark(f"Устойчивость обеспечивает основная защита «{seen.main_protection}».", PRACTICE)
        return
    least = seen.current(ZoneFault.LEAST) if any(each.curve for each in covering) else None
    time_s, name = seen.fastest(covering, least.value if least else None)
    if math.isinf(time_s):
        time_s, name = seen.fastest(covering, None)
    step = seen.note.step
    delay = step("t_с.з", time_s, f"Выдержка при трёхфазном КЗ на линии ({name})", unit="с")
    relay = step("t_РЗ", critical.relay_s, "Собственное время защиты, как в исследовании", unit="с")
    lasts = step("t_КЗ", delay + relay + seen.opening, "Длительность КЗ", unit="с")
    limit = step("t_пр", critical.time_s, f"Предельное время по исследованию «{critical.study}»", unit="с")
    advice = "Нужна быстродействующая защита всей линии, меньшая выдержка времени или разгрузка генератора."
    name = "Время отключения трёхфазного КЗ по условию устойчивости"
    seen.check("time_stability", name, lasts, limit, ref=PRACTICE, advice=advice)
