"""A directional earth-fault stage in a network with an isolated neutral.

A model seldom has the whole network's capacitance, so the stage is shown the currents that its card states.
"""

from collections.abc import Iterator

import numpy as np

from apps.calc.functions import Function
from apps.calc.numbers import format_quantity
from apps.simulation.cases import Case
from apps.simulation.findings import Finding, Flaw
from apps.simulation.load import shown_multiples
from apps.simulation.protections import Protection
from apps.simulation.relays import Flags
from apps.simulation.simulator import Simulator

SHIFT = 2 / 3  # assumed: of the neutral, in parts of the phase voltage, for a fault through some resistance
SURGE = 4  # assumed: of a sound line's current in an intermittent fault
ANGLE_ERRORS = np.exp(1j * np.radians([-20, 20]))  # assumed: of a cable's CT at a few amperes


def with_isolated_neutral(simulator: Simulator, protection: Protection) -> Iterator[Finding]:
    own_a, network_a = protection.leak_a
    for number in simulator.relays.of[protection] if network_a else ():
        element = simulator.relays.all[number].element
        if not (
            element.function == Function.EARTH_FAULT and element.organ and element.organ.first("direction")
        ):
            continue
        # A sound line's current leads 3U0 by 90°. The rest of the network's returns through the faulted one.
        if not _operates(simulator, protection, number, -1j * SHIFT * (network_a - own_a), SHIFT).all():
            amperes = format_quantity(round(SHIFT * (network_a - own_a), 2), "А")
            what = f"Не срабатывает при замыкании на землю на своей линии с током {amperes}"
            yield Finding(Flaw.INSENSITIVE, protection, element, None, Case(None), what)
        if _operates(simulator, protection, number, 1j * SURGE * own_a, 1).any():
            what = "Срабатывает от собственного ёмкостного тока при внешнем замыкании на землю"
            yield Finding(Flaw.UNSELECTIVE, protection, element, None, Case(None), what)


def _operates(
    simulator: Simulator, protection: Protection, relay: int, current_a: complex, shift: float
) -> Flags:
    """With each error of the angle. `current_a` is 3I0, against 3U0."""
    currents_a = np.outer(current_a * ANGLE_ERRORS / 3, [-1, 0, 0]).astype(complex)
    relays, voltages = np.full(len(ANGLE_ERRORS), relay, np.intp), np.array([-shift, 1, 0j])
    return np.asarray(
        shown_multiples(simulator, protection, relays, currents_a, voltages)[0].max(axis=1) >= 1
    )
