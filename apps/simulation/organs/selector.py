"""The phase selector of single-pole reclosing: two characteristics on the loops from phase to earth."""

import math

import numpy as np

from apps.simulation.organs.base import KINDS, SURE, TINY, Asked, Floats, Kind, share
from apps.simulation.organs.impedance import LEAST_A

LOWER_DEG, LEFT_DEG = -15, 115
OFFSET_SHARE = 1 / 8  # of `x_ohm`: how far below the origin the lower characteristic reaches


def _size(asked: Asked, is_lower: bool) -> Floats:
    """(reading, phase): 1 on the characteristic's border, less inside."""
    own, values = asked.seen[0], asked.values
    z1 = values["r1"] + 1j * values["x1"]
    residual = (values["r0"] + 1j * values["x0"] - z1) * own.current_a[:, :1]
    residual = residual * (values["reduction"] if is_lower else 1)
    for parallel in asked.seen[1:]:
        residual = residual + (values["r0m"] + 1j * values["x0m"]) * parallel.current_a[:, :1]
    current = own.phase_a + residual / np.where(abs(z1) > TINY, z1, TINY)
    is_measured = own.is_closed & (abs(current) >= LEAST_A)
    z = own.phase_v / np.where(is_measured, current, 1)
    aside = abs(z.real - z.imag * values["r1"] / np.maximum(values["x1"], TINY))
    left, lower = (z.real * math.tan(math.radians(deg)) - z.imag for deg in (LEFT_DEG, LOWER_DEG))
    if is_lower:
        sizes = [share(z.imag, values["lower_x_ohm"]), share(aside, values["lower_r_ohm"])]
        sizes.append(share(np.maximum(left, lower), OFFSET_SHARE * values["x_ohm"]))
    else:
        sizes = [share(z.imag, values["x_ohm"]), share(aside, values["r_ohm"])]
        sizes.append(np.where(left > 0, np.inf, share(values["bottom_ohm"], z.imag)))
    return np.where(is_measured, np.max(sizes, axis=0), np.inf)


def _multiples(asked: Asked) -> Floats:
    return 1 / np.maximum(np.minimum(_size(asked, False), _size(asked, True)), 1 / SURE)


# No guard: the parallel line's current alone can bring a loop inside.
KINDS["selector"] = Kind(
    _multiples,
    lambda of: "сопротивление фазы в характеристике избирателя",
    needs=("x_ohm", "r_ohm", "bottom_ohm", "lower_x_ohm", "lower_r_ohm", "r1", "x1", "r0", "x0"),
    defaults={"reduction": 1, "r0m": 0, "x0m": 0},
    has_many_places=True,
)
