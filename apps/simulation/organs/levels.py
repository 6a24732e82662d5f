"""Organs that compare one current or voltage with a level."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from apps.faults.readings import phases
from apps.faults.topology import Complexes
from apps.simulation.organs.base import (
    DI1,
    I0,
    I1,
    I2,
    KINDS,
    U0,
    U1,
    U2,
    Asked,
    Floats,
    Guard,
    Kind,
    Plain,
    Seen,
    number,
    share,
)

ROOT3 = math.sqrt(3)


class Quantity(NamedTuple):
    title: str
    unit: str
    of: Callable[[Seen], Complexes]
    at_most: dict[int, float]  # its greatest magnitude is no more than this sum
    at_least: dict[int, float]  # its least one is no less


QUANTITIES = {
    "I": Quantity("фазный ток", "А", lambda seen: seen.phase_a, {I0: 1, I1: 1, I2: 1}, {}),
    "Iac": Quantity("ток фаз A и C", "А", lambda seen: seen.phase_a[:, ::2], {I0: 1, I1: 1, I2: 1}, {}),
    "Iab": Quantity("разность фазных токов", "А", lambda seen: seen.loop_a, {I1: ROOT3, I2: ROOT3}, {}),
    "I-I0": Quantity(
        "фазный ток без нулевой последовательности",
        "А",
        lambda seen: phases(seen.current_a * np.array([0, 1, 1])),
        {I1: 1, I2: 1},
        {},
    ),
    "I1": Quantity("ток I1", "А", lambda seen: seen.current_a[:, 1:2], {I1: 1}, {}),
    "I2": Quantity("ток I2", "А", lambda seen: seen.current_a[:, 2:], {I2: 1}, {}),
    "3I0": Quantity("ток 3I0", "А", lambda seen: 3 * seen.current_a[:, :1], {I0: 3}, {}),
    "dI1": Quantity(
        "приращение тока I1",
        "А",
        lambda seen: seen.current_a[:, 1:2] - seen.current_before_a[:, None],
        {DI1: 1},
        {},
    ),
    "dI2": Quantity("приращение тока I2", "А", lambda seen: seen.current_a[:, 2:], {I2: 1}, {}),
    "U": Quantity(
        "фазное напряжение", "В", lambda seen: seen.phase_v, {U0: 1, U1: 1, U2: 1}, {U0: -1, U1: 1, U2: -1}
    ),
    "Uab": Quantity(
        "междуфазное напряжение",
        "В",
        lambda seen: seen.loop_v,
        {U1: ROOT3, U2: ROOT3},
        {U1: ROOT3, U2: -ROOT3},
    ),
    "U1": Quantity("напряжение U1", "В", lambda seen: seen.voltage_v[:, 1:2], {U1: 1}, {U1: 1}),
    "U2": Quantity("напряжение U2", "В", lambda seen: seen.voltage_v[:, 2:], {U2: 1}, {}),
    "3U0": Quantity("напряжение 3U0", "В", lambda seen: 3 * seen.voltage_v[:, :1], {U0: 3}, {}),
}


def _magnitudes(asked: Asked) -> Floats:
    return np.abs(QUANTITIES[asked.of].of(asked.seen[0]))


def _under_guards(of: str, values: Plain) -> list[Guard] | None:
    weights = {name: -weight for name, weight in QUANTITIES[of].at_least.items()}
    return [Guard(0, weights, -number(values, "level"))] if weights else None


KINDS["over"] = Kind(
    lambda asked: share(_magnitudes(asked), asked.values["level"]),
    lambda of: f"{QUANTITIES[of].title} выше уставки",
    needs=("level",),
    quantities=QUANTITIES,
    guards=lambda of, values: [Guard(0, QUANTITIES[of].at_most, number(values, "level"))],
)
KINDS["under"] = Kind(
    lambda asked: share(asked.values["level"], _magnitudes(asked)),
    lambda of: f"{QUANTITIES[of].title} ниже уставки",
    needs=("level",),
    quantities=QUANTITIES,
    guards=_under_guards,
)
