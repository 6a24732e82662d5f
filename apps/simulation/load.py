"""The fault model carries no load, so each stage is shown the working current directly."""

import math
from collections.abc import Iterator

import numpy as np

from apps.calc.functions import Function
from apps.calc.numbers import format_quantity
from apps.simulation.cases import Case
from apps.simulation.findings import Finding, Flaw
from apps.simulation.organs.base import KINDS, Asked, Seen, share
from apps.simulation.organs.differential import RESTRAINTS, threshold
from apps.simulation.ports import Indexes
from apps.simulation.protections import Plant, Protection, clears_faults
from apps.simulation.relays import Relay, Source
from apps.simulation.simulator import LEVEL_ERROR, Simulator

VOLTAGE = 0.95  # of the rated one
ANGLES_DEG = (0, 30, 180)  # by which the current lags
CT_MISMATCH = 0.06  # assumed: two CTs of class 10P, each 3 % off at its rated current
UNBALANCE = 0.03  # assumed: the 3I0 that three CTs make of a balanced current


def under_load(simulator: Simulator, protection: Protection) -> Iterator[Finding]:
    if protection.load_a:
        yield from _one_sided(simulator, protection, protection.load_a)
        for number in simulator.relays.of[protection]:
            yield from _differential(simulator.relays.all[number], protection.load_a)


def _differential(relay: Relay, load_a: float) -> Iterator[Finding]:
    """The load comes in at the terminal's own place and leaves at another, where the CT errs."""
    organ = next((each for each in relay.organ.walk() if each.kind in KINDS), None)
    if not (organ and organ.kind == "differential" and relay.opens and relay.protection.end in organ.points):
        return
    values = {name: np.array(value, float, ndmin=2) for name, value in organ.values.items()}
    through = np.full((1, 1), load_a / values["base_a"][0, organ.points.index(relay.protection.end)])
    restraint = RESTRAINTS[organ.of](np.array([through, -through], complex))
    least = threshold(Asked([], organ.of, values, np.zeros((1, 1))), restraint)
    if (multiple := float(share(CT_MISMATCH * through, least)[0, 0])) >= 1:
        what = f"Пускается от небаланса рабочего тока {format_quantity(round(load_a), 'А')}"
        yield Finding(Flaw.UNSELECTIVE, relay.protection, relay.element, None, Case(None), what, multiple)


def _one_sided(simulator: Simulator, protection: Protection, load_a: float) -> Iterator[Finding]:
    """A current stage must stay below its pickup whatever else permits it, since a VT may fail."""
    plant, relays, points = simulator.plant, simulator.relays, simulator.screen.points
    numbers = [number for number in relays.of[protection] if _meets_load(plant, relays.all[number])]
    if not numbers:
        return
    load_va = load_a * plant.scheme.voltages_kv[protection.end.node] * 1000 / math.sqrt(3)
    each_relay = np.repeat(numbers, len(ANGLES_DEG))
    power_va = load_va * np.tile(np.exp(-1j * np.radians(ANGLES_DEG)), len(numbers))
    by_residual = [relays.all[number].element.function == Function.ZERO_SEQUENCE for number in each_relay]
    shares = np.where(np.array(by_residual)[:, None], [UNBALANCE / 3, 1, 0], [0, 1, 0])

    def source_of(pairs: Indexes) -> Source:
        def seen(at: Indexes) -> Seen:
            rated_v = points.rated_v[at]
            current, voltage = power_va[pairs] / rated_v, VOLTAGE * rated_v + 0j
            sequences = current[:, None] * shares[pairs], voltage[:, None] * np.array([0, 1, 0])
            return Seen(*sequences, current, voltage, rated_v, points.clock[at])

        return Source(seen, lambda senders: senders >= 0, np.zeros((len(pairs), 1)))

    main = relays.multiples(each_relay, source_of)[1].reshape(len(numbers), -1).max(axis=1)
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
