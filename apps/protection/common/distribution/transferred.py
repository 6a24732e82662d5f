"""A working current is the greatest of any scheme, so it holds what a network transfer adds."""

from collections.abc import Iterator
from hashlib import blake2s
from typing import NamedTuple

from apps.calc.formula import Expr, greatest
from apps.calc.note import indexed, symbol_of
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE
from apps.protection.common.distribution.graded import GradedStage
from apps.protection.common.distribution.inputs import LineInputs
from apps.protection.common.offers import offered
from apps.protection.common.rings import ties_beyond
from apps.protection.common.working_current import ROUNDING

TRANSFERRED = "transferred"  # a key in `note.offers`, by which the reclosers pass these up to the head
OWNER = "Нагрузка после АВР"


class Transferred(NamedTuple):
    name: str  # of a tie, or of a recloser that it feeds backwards
    onward_a: float  # what it carries away from this feeder
    back_a: float = 0  # what a tie gives to this feeder: loads that the feeder's head normally carries


def _below(graded: GradedStage) -> Iterator[Transferred]:
    for below in (each.origin for each in graded.grading.neighbours):
        own, result = below.protection, below.result
        if below.is_transferred and own.load_a:
            back = offered(result, reverse=not below.is_reverse) if result and below.is_tie else None
            yield Transferred(own.name, own.load_a, (back and back.load_a) or 0)
        elif result and not (below.is_reverse or any(spot.tie for spot in below.spots)):  # one at a time
            yield from (Transferred(*each) for each in result.offers.get(TRANSFERRED, ()))


def check_carried(graded: GradedStage, passed_back: Expr | float | None = None) -> list[Transferred]:
    """`passed_back` is the part of a tie's back-feed that goes on through this device; None if unknown."""
    found, note = sorted(set(_below(graded))), graded.note
    for number, each in enumerate(found, 1):
        key = blake2s(f"{each.name} {number}".encode(), digest_size=4).hexdigest()

        def given(what: str, title: str, symbol: str, value: float, key: str = key) -> Expr:
            source = f"transferred:{graded.oc}:{key}:{what}"
            return symbol_of(note.given(source, title, symbol=symbol, value=value, unit="А", owner=OWNER))

        index = f"{'обр.' if graded.is_reverse else ''}{number}"
        with graded.section(OWNER):
            needed = given("onward", f"Ток через «{each.name}»", indexed("I_АВР", index), each.onward_a)
            parts = f"{_amperes(each.onward_a)} идёт через «{each.name}»"
            if each.back_a and passed_back is not None:
                title = f"Ток через «{each.name}» в сторону этой линии"
                own = given("back", title, indexed("I_АВР.встр", index), each.back_a)
                own = greatest([own - passed_back, 0]) if isinstance(passed_back, Expr) else own
                needed += own
                if own.value:
                    parts += (
                        f" и ещё {_amperes(own.value)} — к своей нагрузке, судя по токам обратного питания"
                    )
            title = f"Наименьший возможный ток после АВР через «{each.name}»"
            needed = note.step(indexed("I_после", index), needed, title, unit="А", ref=PRACTICE)
            graded.blank.check(
                f"transferred_{key}",
                f"Рабочий ток включает нагрузку после АВР через «{each.name}»",
                graded.load,
                "≥",
                (1 - ROUNDING) * needed,
                unit="А",
                ref=PRACTICE,
                advice=f"Принято {_amperes(graded.load.value)}, а после АВР {parts}. МТЗ может отключить "
                "исправную линию. Задайте рабочий ток как сумму своей нагрузки и подключаемой при АВР.",
            )
    return found


def check_line(inputs: LineInputs, graded: GradedStage, reverse_load: Expr | None = None) -> None:
    passed_back: Expr | float | None = reverse_load
    feeds_tie = False
    if network := graded.sheet.network:
        relay = network.relay(inputs.line, inputs.bus)
        feeds_tie = any(relay in each.opened for each in network.switchgear.transfers)
        if feeds_tie and not (reverse_load or ties_beyond(network, relay)):
            passed_back = 0  # the head of the feeder
    if found := check_carried(graded, passed_back):
        graded.note.offers[TRANSFERRED] = [list(each) for each in found]
    if inputs.line.max_load_a and (found or feeds_tie):
        added = f" (не менее {_amperes(max(each.onward_a for each in found))})" if found else ""
        graded.note.warn(
            f"Принято, что заданный рабочий ток линии {_amperes(inputs.line.max_load_a)} уже включает "
            f"нагрузку, подключаемую при АВР{added}. Если это ток нормальной схемы, увеличьте его."
        )


def _amperes(current_a: float) -> str:
    return format_quantity(round(current_a, 1), "А")
