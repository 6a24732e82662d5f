"""The organs of line protections against values worked out by hand."""

import cmath
import math

import numpy as np
import pytest
from pytest import approx

from apps.simulation.organs import KINDS, Seen
from apps.simulation.organs.base import DI1, I0, U0, Asked


def polar(size, degrees):
    return cmath.rect(size, math.radians(degrees))


def seen(currents, voltages=(0, 0, 0)):
    """Zero, positive and negative sequence."""
    currents, voltages = np.atleast_2d(np.array(currents, complex), np.array(voltages, complex))
    none = np.zeros(len(currents))
    return Seen(currents, voltages, none + 0j, none + 0j, none + 127_000, none.astype(np.intp))


def multiples(kind, of, places, ct_error=0.0, **values):
    known, count = KINDS[kind], len(places[0].current_a)
    values = {
        name: np.full((count, len(places) if name in known.by_place else 1), float(value))
        for name, value in {**known.defaults, **values}.items()
    }
    return known.multiples(Asked(places, of, values, np.full((count, 1), ct_error)))


def test_u2_is_taken_at_a_point_of_the_line():
    # 200 A through a source of 5 Ω give 1000 V at the bus, and 3000 V 10 Ω into the line.
    ahead = seen((0, 0, -200j), (0, 0, -1000))
    assert multiples("negative", "U2", [ahead], level=1500, x_ohm=10) == approx(2)
    behind = seen((0, 0, 200j), (0, 0, -5000))
    assert multiples("negative", "U2", [behind], level=1500, x_ohm=10) == approx(2)
    assert multiples("negative", "U2", [seen((0, 0, 0), (0, 0, 9000))], level=1500) == 0


def test_i2_loses_the_charging_current_and_is_restrained_above_the_knee():
    charged = seen((0, 0, 130j), (0, 0, 100_000))
    assert multiples("negative", "I2", [charged], level=50, b1_s=300e-6) == approx(2)
    for positive_a, level_a in ((500, 100), (2600, 200)):
        found = multiples("negative", "I2", [seen((0, positive_a, 400))], level=100, slope=0.05, knee_a=600)
        assert found == approx(400 / level_a)


def test_keying_is_by_i1_plus_k_i2():
    assert multiples("keying", "", [seen((0, 600, -300))], factor=6, level=100) == approx(2)


@pytest.mark.parametrize(
    ("angles_deg", "pause_deg"),
    [((0, 0), 180), ((-80, 100), 0), ((170, -60), 50), ((0, 30, 100), 80), ((0, 120, -120), 0)],
)
def test_the_pause_is_what_all_the_packets_leave(angles_deg, pause_deg):
    ends = [seen((0, 0, polar(500, angle))) for angle in angles_deg]
    found = multiples("phase_comparison", "", ends, factor=8, level=100, angle_deg=60)
    assert found == approx(pause_deg / 60, abs=1e-9)


def test_an_end_with_too_little_current_sends_no_packets_and_an_error_widens_the_pause():
    values = {"factor": 8, "level": 100, "angle_deg": 60}
    assert multiples("phase_comparison", "", [seen((0, 0, 500)), seen((0, 0, -90))], **values) == approx(3)
    through = [seen((0, 0, 96)), seen((0, 0, -96))]
    assert multiples("phase_comparison", "", through, 0.1, **values) == approx(5.739 / 60, rel=1e-3)


def test_each_closed_end_compensates_its_half_of_the_charging_current():
    values = {"pickup": 0.4, "base_a": 750, "b1_s": 2400e-6}  # 300 A at 125 kV
    live = (0, 125_000, 0)
    assert multiples("differential", "sum", [seen((0, 150j, 0), live)] * 2, **values) == approx(0, abs=1e-9)
    energised = [seen((0, 300j, 0), live), seen((0, 0, 0), live)]
    assert multiples("differential", "sum", energised, **values) == approx(0.5)


def test_restraint_by_the_difference_of_the_vectors():
    ends = [seen((0, 3000, 0)), seen((0, 1000, 0))]
    found = multiples("differential", "difference", ends, pickup=0.5, base_a=1000, slope=0.5, knee=1)
    assert found == approx(4 / (0.5 + 0.5 * (2 - 1)))


LINE = {"r1": 0.0, "x1": 0.3, "r0": 0.0, "x0": 1.2}  # K = 1, and the sides are upright
SELECTOR = {"x_ohm": 80, "r_ohm": 30, "bottom_ohm": 8, "lower_x_ohm": 80, "lower_r_ohm": 10, **LINE}


def earth_fault(z_ohm, loop_a=2000):
    """1000 A in phase A alone."""
    return seen([1000 / 3] * 3, [z_ohm * loop_a / 3] * 3)


@pytest.mark.parametrize(
    ("z_ohm", "multiple"),
    [
        (64j, 80 / 64),  # the top
        (20 + 40j, 30 / 20),  # the upper one's side
        (20 + 4j, 0.5),  # under its bottom, and beyond the lower one's side
        (5 + 0j, 2),
        (-5j, 2),  # the lower one reaches 10 Ω below the origin
        (-8 + 4j, 10 / (8 * math.tan(math.radians(65)) - 4)),  # its ray at 115°
    ],
)
def test_the_selector_s_two_characteristics(z_ohm, multiple):
    assert multiples("selector", "", [earth_fault(z_ohm)], **SELECTOR)[0, 0] == approx(multiple)


def test_the_selector_reduces_its_compensation_and_counts_the_parallel_line():
    reduced = multiples("selector", "", [earth_fault(5, 1500)], **SELECTOR, reduction=0.5)
    assert reduced[0, 0] == approx(2)
    beside = seen((500, 0, 0))  # Kм = 0.6 / 0.9, so its 3I0 of 1500 A adds 1000 A
    assert multiples("selector", "", [earth_fault(64j, 3000), beside], **SELECTOR, x0m=0.6)[0, 0] == approx(
        1.25
    )


@pytest.mark.parametrize(
    ("kind", "of", "places", "values"),
    [
        ("negative", "U2", 1, {"level": 40_000, "x_ohm": 30}),
        ("negative", "I2", 1, {"level": 600, "b1_s": 0.004, "slope": 0.05}),
        ("keying", "", 1, {"level": 600, "factor": 4, "b1_s": 0.004}),
        ("differential", "difference", 2, {"pickup": 3, "base_a": 750, "b1_s": 0.02, "b0_s": 0.01}),
    ],
)
def test_a_guard_holds_wherever_its_organ_operates(kind, of, places, values):
    random = np.random.default_rng(1)

    def phasors(size):
        return size * random.random((4000, 3)) ** 3 * np.exp(2j * np.pi * random.random((4000, 3)))

    ends = [seen(phasors(1200), phasors(120_000)) for _ in range(places)]
    operates = multiples(kind, of, ends, **values).max(axis=1) >= 1
    plain = {**KINDS[kind].defaults, **values}
    plain |= {name: (plain[name],) * places for name in KINDS[kind].by_place}
    holds = np.zeros(4000, bool)
    for place, weights, least in KINDS[kind].guards(of, plain):
        sizes = np.zeros((4000, DI1))
        sizes[:, I0:U0], sizes[:, U0:] = abs(ends[place].current_a), abs(ends[place].voltage_v)
        holds |= sum(weight * sizes[:, name] for name, weight in weights.items()) >= least
    assert operates.sum() > 100 and not holds.all()
    assert holds[operates].all()
