"""An organ that compares the negative sequence of the current with the positive one."""

import numpy as np

from apps.simulation.organs.base import KINDS, Asked, Floats, Kind, share


def _multiples(asked: Asked) -> Floats:
    current_a: Floats = np.abs(asked.seen[0].current_a)
    return share(current_a[:, 2:], asked.values["level"] * current_a[:, 1:2])


# A ratio has no bound in amperes, so it has no guard: the least current beside it supplies one.
KINDS["unbalance"] = Kind(_multiples, lambda of: "отношение I2 к I1 выше уставки", needs=("level",))
