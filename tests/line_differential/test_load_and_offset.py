"""The VT's offset along the line, and the tap relay's distance from the load."""

import math

import numpy as np
import pytest
from pytest import approx

from tests.support import calculate, check

pytestmark = pytest.mark.django_db
DROP_V = 332 * math.hypot(0.39, 1.46) * 19 * math.cos(math.radians(20))


@pytest.fixture
def calculation(project):
    calculation = project["calculations"][0]
    del calculation["inputs"]["tap_control"]
    calculation["coefficients"] = {"vt_unbalance": 0.01, "voltage_asymmetry": 0.02}
    return calculation


@pytest.mark.parametrize(("u0_kv", "chosen"), [(26.5, "по РС"), (7, "по РС"), (0.5, "по U")])
def test_the_vt_is_moved_only_as_far_as_sensitivity_needs(project, calculation, u0_kv, chosen):
    calculation["faults"]["all"]["u0_min_kv"] = u0_kv
    card = calculate(project).cards[0]
    pickup_v = card.row("u0_direction").primary
    needed = math.ceil(100 * (2 * pickup_v - 1000 * u0_kv) / DROP_V) / 100
    offset = needed if 0 < needed <= 0.5 else 0
    assert (card.row("vt_offset").primary, card.row("tap_control").primary) == (offset, chosen)
    assert bool(offset) == (u0_kv == 7)
    assert check(card, "u0_sensitivity").value == approx((1000 * u0_kv + offset * DROP_V) / pickup_v)


@pytest.mark.parametrize(("r_ohm", "clears"), [(10, True), (80, False)])
def test_the_tap_relay_stays_short_of_the_load(project, calculation, r_ohm, clears):
    calculation["overrides"]["A"]["r_tap"] = {"primary": r_ohm, "reason": "По опыту"}
    calculation["inputs"]["tap_control"] = "по РС"
    card = calculate(project).cards[0]
    r, x, slope = (card.row(key).primary for key in ("r_tap", "x_tap", "slope"))
    angles = np.radians(np.linspace(0.001, 40, 40_000))
    to_side = r / (np.cos(angles) - np.sin(angles) / math.tan(math.radians(slope)))
    found = check(card, "load_clearance")
    assert found.value == approx(np.minimum(to_side, x / np.sin(angles)).max(), rel=1e-3)
    assert (found.limit, found.passed) == (approx(99_000 / math.sqrt(3) / 580 / 1.25), clears)
