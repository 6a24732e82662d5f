"""The fault model carries no load, so each stage is shown the working current directly."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from apps.calc.functions import Function
from apps.calc.numbers import format_quantity
from apps.faults.stamps import POSITIVE
from apps.faults.topology import Complexes
from apps.simulation.cases import Case
from apps.simulation.findings import Finding, Flaw
from apps.simulation.organs.base import KINDS, Asked, Floats, Seen, share
from apps.simulation.organs.differential import RESTRAINTS, threshold
from apps.simulation.ports import Indexes
from apps.simulation.protections import Plant, Protection, clears_faults
from apps.simulation.relays import Relay, Source
from apps.simulation.simulator import LEVEL_ERROR, Simulator

VOLTAGE = 0.95  # of the rated one
ANGLES_DEG = (0, 30, 180, 210)  # by which the current lags, flowing either way
CT_MISMATCH = 0.06  # assumed: two CTs of class 10P, each 3 % off at its rated current
LOAD_PARTS = np.linspace(0.02, 1, 50)
UNBALANCE = 0.03  # assumed: the 3I0 that three CTs make of a balanced current


def under_load(simulator: Simulator, protection: Protection) -> Iterator[Finding]:
    if protection.load_a:
        yield from _one_sided(simulator, protection, protection.load_a)
    for relay in (simulator.relays.all[number] for number in simulator.relays.of[protection]):
        # Its base current is the rating of its object or its CT. A lighter load restrains less.
        load_a = max(protection.load_a or 0, found[1]) if (found := _differential(relay)) else 0
        if (multiple := differential_multiple(relay, load_a * LOAD_PARTS, CT_MISMATCH)) >= 1:
            what = f"Пускается от небаланса при нагрузке до {format_quantity(round(load_a), 'А')}"
            yield Finding(Flaw.UNSELECTIVE, protection, relay.element, None, Case(None), what, multiple)


def _differential(relay: Relay) -> tuple[Asked, float] | None:
    """Its main comparison, if that is a differential one, with the base current of its own side."""
    organ = next((each for each in relay.organ.walk() if each.kind in KINDS), None)
    if not (organ and organ.kind == "differential" and relay.opens and relay.protection.end in organ.points):
        return None
    values = {name: np.array(value, float, ndmin=2) for name, value in organ.values.items()}
    base_a = float(values["base_a"][0, organ.points.index(relay.protection.end)])
    return Asked([], organ.of, values, np.zeros((1, 1))), base_a


def differential_multiple(relay: Relay, through_a: ArrayLike, mismatch: float) -> float:
    """The greatest, as each current comes in at the terminal's own place and leaves where the CT errs."""
    if not (found := _differential(relay)):
        return 0.0
    through = np.array(through_a, float, ndmin=2) / found[1]
    restraint = RESTRAINTS[found[0].of](np.array([through, -through], complex))
    return float(share(mismatch * through, threshold(found[0], restraint)).max())


def one_sided_multiple(relay: Relay, part: float = 0, current_a: float = 0) -> float:
    """As this part of the rated current, or this current, comes in and does not leave."""
    if not (found := _differential(relay)):
        return 0.0
    # An organ that is set in amperes has a base of 1 A, which is no rating.
    rated_a = max(found[1] * (found[1] > 1), relay.protection.load_a or 0)
    current = np.full((1, 1), (current_a or part * rated_a) / found[1])
    restraint = RESTRAINTS[found[0].of](np.array([current, 0 * current], complex))
    return float(share(current, threshold(found[0], restraint)).max())


def main_multiples(
    simulator: Simulator, protection: Protection, relays: Indexes, currents_a: Complexes, voltage: float
) -> Floats:
    """Each relay is shown its row of sequence currents, as at the terminal's CT, and a sound voltage."""
    return shown_multiples(simulator, protection, relays, currents_a, np.array([0, voltage, 0j]))[1]


def shown_multiples(
    simulator: Simulator, protection: Protection, relays: Indexes, currents_a: Complexes, parts: Complexes
) -> tuple[Floats, Floats]:
    """Of the whole organ and of its main comparison. `parts` are sequence voltages, of the rated one."""
    points = simulator.screen.points
    own_v = simulator.plant.scheme.voltages_kv[protection.end.node] * 1000 / math.sqrt(3)

    def source_of(pairs: Indexes) -> Source:
        def seen(at: Indexes) -> Seen:
            rated_v = points.rated_v[at]
            currents = currents_a[pairs] * (own_v / rated_v)[:, None]
            voltages = rated_v[:, None] * parts
            before = currents[:, POSITIVE], voltages[:, POSITIVE]
            return Seen(currents, voltages, *before, rated_v, points.clock[at])

        return Source(seen, lambda senders: senders >= 0, np.zeros((len(pairs), 1)))

    return simulator.relays.multiples(relays, source_of)


def _one_sided(simulator: Simulator, protection: Protection, load_a: float) -> Iterator[Finding]:
    """A current stage must stay below its pickup whatever else permits it, since a VT may fail."""
    plant, relays = simulator.plant, simulator.relays
    numbers = [number for number in relays.of[protection] if _meets_load(plant, relays.all[number])]
    if not numbers:
        return
    each_relay = np.repeat(numbers, len(ANGLES_DEG))
    current_a = load_a * np.tile(np.exp(-1j * np.radians(ANGLES_DEG)), len(numbers))
    by_residual = [relays.all[number].element.function == Function.ZERO_SEQUENCE for number in each_relay]
    shares = np.where(np.array(by_residual)[:, None], [UNBALANCE / 3, 1, 0], [0, 1, 0])
    shown_a = np.array(current_a[:, None] * shares, complex)
    main = main_multiples(simulator, protection, each_relay, shown_a, VOLTAGE)
    main = main.reshape(len(numbers), -1).max(axis=1)
    for number, multiple in zip(numbers, main.tolist(), strict=True):
        if multiple * (1 + LEVEL_ERROR) >= 1:
            element, amperes = relays.all[number].element, format_quantity(round(load_a), "А")
            cause = (
                "небаланса рабочего тока" if element.function == Function.ZERO_SEQUENCE else "рабочего тока"
            )
            flaw, what = Flaw.UNSELECTIVE, f"Пускается от {cause} {amperes}"
            if multiple < 1:
                flaw, what = Flaw.MARGIN, f"{what} при погрешности {round(100 * LEVEL_ERROR)} %"
            yield Finding(flaw, protection, element, None, Case(None), what, multiple)


def _meets_load(plant: Plant, relay: Relay) -> bool:
    """A stage that looks towards the supply may be set below the load, which flows the other way."""
    end, element = relay.protection.end, relay.element
    is_directed = any(organ.kind == "direction" and organ.of == "phase" for organ in relay.organ.walk())
    if is_directed and plant.scheme.element(end) in plant.network.supplying(end.node):
        return False
    return clears_faults(element) and not element.is_unit
