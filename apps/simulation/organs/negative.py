"""Starters on the negative sequence that allow for the line, or for the positive sequence."""

import numpy as np

from apps.simulation.organs.base import I2, KINDS, U2, Asked, Floats, Guard, Kind, Plain, number, share

TITLES = {"I2": "ток I2 выше уставки", "U2": "компенсированное напряжение U2 выше уставки"}


def _multiples(asked: Asked) -> Floats:
    seen, values = asked.seen[0], asked.values
    if asked.of == "U2":
        voltage = seen.voltage_v[:, 2:] - 1j * values["x_ohm"] * seen.current_a[:, 2:]
        return share(np.abs(voltage) * seen.is_closed, values["level"])
    restraint = values["slope"] * (abs(seen.current_a[:, 1:2]) - values["knee_a"]).clip(0)
    return share(np.abs(seen.less_charging(values["b1_s"])[:, 2:]), values["level"] + restraint)


def _guards(of: str, values: Plain) -> list[Guard]:
    x_ohm, b1_s = (abs(number(values, name)) for name in ("x_ohm", "b1_s"))
    return [Guard(0, {U2: 1, I2: x_ohm} if of == "U2" else {I2: 1, U2: b1_s}, number(values, "level"))]


KINDS["negative"] = Kind(
    _multiples,
    TITLES.__getitem__,
    needs=("level",),
    defaults={"x_ohm": 0, "b1_s": 0, "slope": 0, "knee_a": 0},
    quantities=TITLES,
    guards=_guards,
)
