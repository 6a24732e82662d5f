"""States that the fault model cannot make. Each is shown directly to the stages that it concerns.

Every figure here is an assumption, and docs/simulation.md lists them.
"""

import cmath
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from apps.calc.elements import Element
from apps.calc.functions import Function
from apps.calc.numbers import format_number, format_quantity
from apps.faults.zones.scheme import Kind
from apps.simulation.cases import Case
from apps.simulation.findings import Finding, Flaw
from apps.simulation.load import main_multiples, one_sided_multiple
from apps.simulation.protections import Plant, Protection
from apps.simulation.simulator import Simulator

REACTIVE = cmath.rect(1, math.radians(-70))
STATOR_EARTH_A = 5.0
# A fault of some turns, in parts of the machine's rated current.
WINDING_FAULTS = {Kind.SOURCE: (0.5, "обмотки вблизи нейтрали"), Kind.TRANSFORMER: (1.0, "части витков")}
CURRENT_STAGES = (Function.CUTOFF, Function.DELAYED_CUTOFF, Function.OVERCURRENT, Function.BUS_LOGIC)


def _anywhere(plant: Plant, protection: Protection) -> bool:
    return True


def _on_generator(plant: Plant, protection: Protection) -> bool:
    return plant.scheme.element(protection.end) in plant.scheme.switching.generators


def _feeds_load(plant: Plant, protection: Protection) -> bool:
    """Its breaker energises consumers: those of a bus, or of a line with no source beyond it."""
    return protection.faces_bus or not plant.scheme.is_fed_beyond(protection.end)


class Condition(NamedTuple):
    words: str  # follows «срабатывает»
    functions: tuple[Function, ...]
    must_trip: bool = False
    voltage: float = 1.0  # of the rated one
    positive: complex = 0  # this and the next in parts of the working current
    negative: float = 0
    earth_a: float = 0  # 3I0
    own_earth: float = 0  # 3I0, in parts of the object's own capacitive current
    restarting: complex = 0  # I1, in parts of the self-start current that the card states
    lasts_s: float = math.inf
    arises: Callable[[Plant, Protection], bool] = _anywhere


CONDITIONS = (
    Condition("при сбросе нагрузки, когда напряжение растёт до 1,6 Uном", (Function.OVERVOLTAGE,), True, 1.6),
    Condition("при рабочем напряжении 1,05 Uном", (Function.OVERVOLTAGE,), voltage=1.05),
    Condition("при потере питания, пока двигатели держат 0,2 Uном", (Function.UNDERVOLTAGE,), True, 0.2),
    Condition("при рабочем напряжении 0,9 Uном", (Function.UNDERVOLTAGE,), voltage=0.9),
    Condition(
        "при замыкании обмотки статора на землю с током 5 А",
        (Function.EARTH_FAULT,),
        True,
        earth_a=STATOR_EARTH_A,
        arises=_on_generator,
    ),
    Condition(
        "от собственного ёмкостного тока при внешнем замыкании на землю",
        (Function.EARTH_FAULT,),
        own_earth=1,
    ),
    Condition(
        "от броска ёмкостного тока при внешнем замыкании на землю: четыре собственных тока в течение 0,05 с",
        (Function.EARTH_FAULT,),
        own_earth=4,
        lasts_s=0.05,
    ),
    Condition(
        "при длительно допустимой несимметрии: I2 равен 6 % рабочего тока",
        (Function.NEGATIVE_SEQUENCE,),
        positive=1,
        negative=0.06,
    ),
    Condition(
        "от броска тока намагничивания: три рабочих тока в течение 0,1 с",
        CURRENT_STAGES,
        positive=3 * REACTIVE,
        lasts_s=0.1,
        arises=_feeds_load,
    ),
    Condition(
        "при пуске двигателей: два рабочих тока в течение 0,6 с",
        (Function.DISTANCE,),
        voltage=0.9,
        positive=2 * REACTIVE,
        lasts_s=0.6,
        arises=_feeds_load,
    ),
    Condition(
        "при самозапуске двигателей: рабочий ток отстаёт на 70°",
        (Function.DISTANCE,),
        voltage=0.95,
        positive=REACTIVE,
        arises=_feeds_load,
    ),
    Condition(
        "при самозапуске двигателей, когда защиты присоединений не пускаются и её не блокируют",
        (Function.BUS_LOGIC,),
        restarting=REACTIVE,
    ),
    Condition("от рабочего тока, и засветка датчика отключит выключатель", (Function.ARC,), positive=1),
)


def operating(
    simulator: Simulator, protection: Protection, condition: Condition
) -> list[tuple[Element, bool]]:
    """The stages that the condition concerns, and whether each trips in it."""
    relays, load_a = simulator.relays, protection.load_a or 0
    numbers = [
        number
        for number in relays.of[protection]
        if (own := relays.all[number].element).function in condition.functions
        if relays.all[number].opens or own.function == Function.ARC  # its sensor is no part of the model
        if not (condition.own_earth and own.organ and own.organ.first("direction"))  # it flows backwards
    ]
    if not (numbers and condition.arises(simulator.plant, protection)):
        return []
    each, earth_a = (
        np.array(numbers, np.intp),
        condition.earth_a + condition.own_earth * protection.capacitive_a,
    )
    positive = condition.positive + condition.restarting * protection.self_start
    currents_a = [earth_a / 3, positive * load_a, condition.negative * load_a]
    shown = np.tile(np.array(currents_a, complex), (len(each), 1))
    main = main_multiples(simulator, protection, each, shown, condition.voltage)
    trips = (main >= 1) & (relays.operate_times_s(each, main) < condition.lasts_s)
    return [(relays.all[n].element, bool(own)) for n, own in zip(numbers, trips, strict=True)]


def without_short_circuit(simulator: Simulator, protection: Protection) -> Iterator[Finding]:
    for condition in CONDITIONS:
        for element, trips in operating(simulator, protection, condition):
            if trips != condition.must_trip:
                flaw, verb = (
                    (Flaw.UNSELECTIVE, "Срабатывает") if trips else (Flaw.INSENSITIVE, "Не срабатывает")
                )
                yield Finding(flaw, protection, element, None, Case(None), f"{verb} {condition.words}")
    yield from _winding_fault(simulator, protection)
    yield from _open_circuit(simulator, protection)


def _open_circuit(simulator: Simulator, protection: Protection) -> Iterator[Finding]:
    """A broken wire of one bay's CT must not cost a whole bus."""
    for relay in (simulator.relays.all[number] for number in simulator.relays.of[protection]):
        if relay.element.function == Function.BUS_DIFFERENTIAL:
            load_a = protection.bay_load_a
            if (multiple := one_sided_multiple(relay, current_a=load_a)) >= 1:
                what = f"Срабатывает при обрыве цепи ТТ с рабочим током {format_quantity(round(load_a), 'А')}"
                yield Finding(Flaw.UNSELECTIVE, protection, relay.element, None, Case(None), what, multiple)


def _winding_fault(simulator: Simulator, protection: Protection) -> Iterator[Finding]:
    """The model has a machine's terminals only, where a fault draws many times as much."""
    zone = simulator.plant.zones[protection][0]
    for number in simulator.relays.of[protection] if zone.kind in WINDING_FAULTS else ():
        relay, (share, words) = simulator.relays.all[number], WINDING_FAULTS[zone.kind]
        element = relay.element
        is_restrained = element.function == Function.DIFFERENTIAL and not element.is_high_set
        if is_restrained and 0 < (multiple := one_sided_multiple(relay, share)) < 1:
            what = f"Не срабатывает при замыкании {words} с током {format_number(share)} Iном"
            yield Finding(Flaw.INSENSITIVE, protection, element, zone, Case(None), what, -multiple)
