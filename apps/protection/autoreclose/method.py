from functools import cache
from pathlib import Path

from apps.calc.declarations import Coefficient, FaultQuantity
from apps.calc.menu import load_menu
from apps.cards.methods import Method, Role, declared, register
from apps.cards.worksheet import Worksheet
from apps.grid.models import Line, Tap
from apps.protection.autoreclose import breaker, proposal, quantities, timing, voltage
from apps.protection.autoreclose.end import End
from apps.protection.autoreclose.logic import set_logic
from apps.protection.autoreclose.models import AutorecloseInputs
from apps.protection.common.taps import check_unlisted_taps, survey

MENU = load_menu(Path(__file__).parent / "menus" / "she2710-511.yaml")


def calculate(inputs: AutorecloseInputs, sheet: Worksheet) -> None:
    with sheet.note.section("Деионизация среды"):
        deionisation = timing.deionisation_time(inputs, sheet)

    @cache
    def fed_taps(line: Line) -> list[Tap]:
        check_unlisted_taps(sheet, line)
        return [
            tap for tap in line.taps.all() if sheet.read_choice(tap, "is_fed") or survey(sheet, tap).sources
        ]

    ends = [End(inputs, sheet, role, fed_taps) for role in sheet.devices]
    for end in ends:
        with end.section("логика работы"):
            set_logic(end)
        with end.section("выдержки времени УТАПВ и ТАПВ-ОН"):
            timing.set_dead_times(end, deionisation)
        with end.section("контроль напряжения"):
            voltage.set_supervision(end)
        with end.section("контроль синхронизма"):
            voltage.set_synchronism(end)
        with end.section("готовность ТАПВ"):
            timing.set_readiness(end)
        with end.section("параметры линий и УРОВ"):
            breaker.set_breaker_failure(end)
        with end.section("ЗНФ, ЗНФР и ускорение при включении"):
            breaker.set_pole_protection(end)
    first, *others = sorted(ends, key=lambda end: not end.is_first)
    for other in others if first.is_first else ():
        with sheet.note.section("Время разрыва передачи"):
            timing.state_break_time(first, other, f" к концу {other.role}" * (len(others) > 1))


register(
    Method(
        key="autoreclose",
        title="Трёхфазное АПВ и автоматика выключателя 330 кВ и выше",
        short_title="ТАПВ",
        version=4,
        source="СТО 56947007-29.120.70.032-2009",
        inputs=AutorecloseInputs,
        roles=(
            Role("A", "Выключатель A", "terminal_a", (MENU,)),
            Role("B", "Выключатель B", "terminal_b", (MENU,)),
            Role("C", "Выключатель C", "terminal_c", (MENU,)),
        ),
        calculate=calculate,
        propose=proposal.breaker,
        coefficients=declared(quantities, Coefficient),
        faults=declared(quantities, FaultQuantity),
    )
)
