"""An organ that operates, with the trial's errors, has a guard that holds: the screen loses no relay."""

import numpy as np
import pytest

from apps.simulation.metering import HEADROOM
from apps.simulation.organs.base import KINDS, Asked, Seen
from apps.simulation.organs.levels import QUANTITIES
from apps.simulation.simulator import CT_ERROR, LEVEL_ERROR

COUNT = 20_000
ZONE = {"x_ohm": 30, "r_ohm": 20, "slope_deg": 65}
EARTH = {"k0_re": 0.7, "k0_im": 0.1}
ORGANS = [
    *(("over", of, {"level": 900 if "I" in of else 30_000}) for of in QUANTITIES),
    *(("under", of, {"level": 30_000}) for of in ("U", "Uab", "U1")),
    *(("direction", of, {"angle_deg": 70, "least_a": 300}) for of in ("zero", "negative")),
    ("polygon", "phases", ZONE | {"tilt_deg": -15}),
    ("polygon", "phases", ZONE | {"behind_ohm": 50, "reverse": 1}),
    ("polygon", "earth", ZONE | EARTH),
    ("circle", "phases", {"reach_ohm": 30, "angle_deg": 70, "behind_ohm": 5}),
    ("circle", "earth", {"reach_ohm": 30, "angle_deg": 70} | EARTH),
    ("differential", "product", {"pickup": 3, "slope": 0.1, "base_a": (500.0, 800.0)}),
]


def readings(chance):
    def phasors(size, shape):
        return size * chance.random(shape) ** 4 * np.exp(2j * np.pi * chance.random(shape))

    before = phasors(300, COUNT), phasors(66_000, COUNT)
    return Seen(
        phasors(3000, (COUNT, 3)),
        phasors(66_000, (COUNT, 3)),
        *before,
        np.full(COUNT, 66e3),
        np.zeros(COUNT, int),
    )


@pytest.mark.parametrize(("name", "of", "given"), ORGANS)
def test_a_guard_holds_wherever_the_organ_operates(name, of, given):
    kind, chance = KINDS[name], np.random.default_rng(1)
    values, seen = {**kind.defaults, **given}, [readings(chance) for _ in given.get("base_a", [0])]
    arrays = {key: np.tile(np.array(value, float), (COUNT, 1)) for key, value in values.items()}
    multiples = kind.multiples(Asked(seen, of, arrays, np.full((COUNT, 1), CT_ERROR)))
    operates, holds = multiples.max(axis=1) * (1 + LEVEL_ERROR) >= 1, np.zeros(COUNT, bool)
    for place, weights, least in kind.guards(of, values):
        own = seen[place]
        sizes = abs(
            np.column_stack([own.current_a, own.voltage_v, own.current_a[:, 1] - own.current_before_a])
        )
        total = sum(
            weight * (HEADROOM if weight > 0 else 1) * sizes[:, each] for each, weight in weights.items()
        )
        holds |= total >= least * (HEADROOM if least < 0 else 1)
    assert operates.sum() > 100 and (~holds).sum() > 100
    assert not (operates & ~holds).any()
