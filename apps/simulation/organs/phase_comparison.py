"""Phase comparison: each end keys its carrier for half a cycle, and a long pause in the channel trips."""

import numpy as np

from apps.faults.topology import Complexes
from apps.simulation.organs.base import (
    I1,
    I2,
    KINDS,
    U1,
    U2,
    Asked,
    Floats,
    Guard,
    Kind,
    Plain,
    number,
    share,
)


def _keying_a(asked: Asked) -> Complexes:
    """(reading, place): I1 / K + I2, so that the level is one of I2."""
    currents = np.stack([seen.less_charging(asked.values["b1_s"]) for seen in asked.seen], axis=1)
    return currents[..., 1] / np.maximum(asked.values["factor"], 1) + currents[..., 2]


def _keying_guards(of: str, values: Plain) -> list[Guard]:
    part, b1_s = 1 / max(number(values, "factor"), 1), abs(number(values, "b1_s"))
    return [Guard(0, {I1: part, I2: 1, U1: part * b1_s, U2: b1_s}, number(values, "level"))]


def pause_deg(asked: Asked) -> Floats:
    """(reading, 1): the longest silence between the packets of the ends that have a current to key with."""
    keying_a = _keying_a(asked)
    strongest = np.take_along_axis(keying_a, abs(keying_a).argmax(axis=1)[:, None], axis=1)
    # An error that ends a continuous signal must also bring that end's packets.
    is_keyed = abs(keying_a) * (1 + asked.ct_error) >= asked.values["level"]
    starts = np.sort(np.angle(np.where(is_keyed, keying_a, strongest), deg=True), axis=1)
    between = np.diff(starts, axis=1, append=starts[:, :1] + 360).max(axis=1, keepdims=True)
    return (between - 180).clip(0)


def _multiples(asked: Asked) -> Floats:
    """A CT that loses a share of its current can turn the rest by the arcsine of that share."""
    return share(pause_deg(asked) + np.degrees(np.arcsin(asked.ct_error)), asked.values["angle_deg"])


KINDS["keying"] = Kind(
    lambda asked: share(np.abs(_keying_a(asked)), asked.values["level"]),
    lambda of: "ток I1 + K·I2 достаточен для манипуляции",
    needs=("factor", "level"),
    defaults={"b1_s": 0},
    guards=_keying_guards,
)
KINDS["phase_comparison"] = Kind(
    _multiples,
    lambda of: "пауза в ВЧ-сигнале больше угла блокировки",
    needs=("factor", "level", "angle_deg"),
    defaults={"b1_s": 0},
    has_many_places=True,
)
