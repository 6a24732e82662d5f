"""Directional relays. Forward is from the bus into the element."""

import numpy as np

from apps.faults.readings import between_phases
from apps.simulation.organs.base import (
    I0,
    I2,
    KINDS,
    SURE,
    Asked,
    Floats,
    Guard,
    Kind,
    Plain,
    number,
    share,
    turn,
)

# Below these a relay with no stated levels has nothing to compare.
LEAST_A, LEAST_V = 0.1, 1.0
MEMORY_BELOW = 0.05  # of the rated voltage
TITLES = {
    "zero": "направление мощности нулевой последовательности",
    "negative": "направление мощности обратной последовательности",
    "phase": "направление мощности",
    "positive": "направление мощности прямой последовательности",
}


def _multiples(asked: Asked) -> Floats:
    """`angle_deg` is that of the impedance behind the relay, or ahead of it for `phase` and `positive`."""
    seen, values = asked.seen[0], asked.values
    if asked.of == "phase":  # the 90° connection: Ia with Ubc
        is_lost = abs(seen.loop_v) < MEMORY_BELOW * seen.rated_v[:, None]
        voltage = 1j * np.where(is_lost, between_phases(seen.remembered_v), seen.loop_v)[:, [1, 2, 0]]
        current = seen.phase_a
    elif asked.of == "positive":
        current, voltage = seen.current_a[:, 1:2], seen.remembered_v[:, 1:2]
    else:
        columns, times = (slice(0, 1), 3) if asked.of == "zero" else (slice(2, 3), 1)
        current = times * seen.current_a[:, columns]
        voltage = (
            current * values["offset_ohm"] * turn(values["angle_deg"]) - times * seen.voltage_v[:, columns]
        )
    power = (voltage * (current * turn(values["angle_deg"])).conj()).real
    levels = np.minimum(share(np.abs(current), values["least_a"]), share(np.abs(voltage), values["least_v"]))
    return np.where(np.where(values["reverse"] != 0, -power, power) > 0, np.minimum(levels, SURE), 0.0)


def _guards(of: str, values: Plain) -> list[Guard] | None:
    weights = {"zero": {I0: 3.0}, "negative": {I2: 1.0}}.get(of)
    return [Guard(0, weights, number(values, "least_a"))] if weights else None


KINDS["direction"] = Kind(
    _multiples,
    TITLES.__getitem__,
    needs=("angle_deg",),
    defaults={"reverse": 0, "least_a": LEAST_A, "least_v": LEAST_V, "offset_ohm": 0},
    quantities=TITLES,
    guards=_guards,
)
