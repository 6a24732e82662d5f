import math

import pytest

from apps.calc.curves import OPERATING_CURVES, TABULATED, Stage, reset_time_s
from apps.calc.errors import CalculationError

POINTS = ((1.1, 100), (1.5, 40), (2, 20), (4, 5), (10, 1), (20, 0.5))


def test_the_manual_has_seventeen_operating_curves():
    assert list(OPERATING_CURVES) == list(range(1, 18))


@pytest.mark.parametrize(
    ("curve", "seconds"),
    [
        (1, 1),
        (2, 2.9706),
        (3, 13.5 / 9),
        (4, 80 / 99),
        (5, 315 / 315.228),
        (6, 0.05 / 0.096478),
        (7, 120 / 9),
        *((number, 0.0086 / 0.047129 + 0.0185) for number in (8, 9, 10)),
        (11, 0.0515 / 0.047129 + 0.114),
        (12, 19.61 / 99 + 0.491),
        (13, 28.2 / 99 + 0.1217),
        (14, 1 + 1 / (30 * 729)),
        (15, 1 + 1 / (20 * 2.07474)),
        (16, 5 / (9.5**2 - 0.2) + 0.3),
        (17, 1),
    ],
)
def test_time_at_ten_times_the_pickup(curve, seconds):
    stage = Stage("МТЗ", 100, 1, curve, constants=(5, 0.3, 0.5, 0.2, 2), points=POINTS)
    assert stage.time_s(1000) == pytest.approx(seconds, rel=2e-5)
    assert stage.traced_time(10).value == pytest.approx(seconds, rel=2e-5)
    assert stage.setting_for(10, seconds) == pytest.approx(1, rel=2e-5)


def test_k_multiplies_the_standard_curves_and_adds_to_those_of_old_relays():
    assert Stage("МТЗ", 100, 0.2, 3).time_s(200) == pytest.approx(2.7)
    assert Stage("МТЗ", 100, 0.7, 14).time_s(200) == pytest.approx(0.7 + 1 / 30)


def test_a_dependent_curve_is_flat_near_the_pickup_and_limited_from_below():
    stage = Stage("МТЗ", 100, 1, 3, min_time_s=2)
    assert stage.time_s(99.9) == math.inf
    assert stage.time_s(100) == stage.time_s(105) == pytest.approx(135)
    assert stage.traced_time(1.05).value == pytest.approx(135)
    assert stage.time_s(1000) == stage.traced_time(10).value == 2


def test_a_spline_passes_through_its_points_and_never_rises():
    stage = Stage("МТЗ", 1, 1, 17, points=POINTS)
    assert [stage.time_s(multiple) for multiple, _ in POINTS] == pytest.approx([time for _, time in POINTS])
    times = [stage.time_s(1 + n / 10) for n in range(300)]
    assert times == sorted(times, reverse=True)


def test_catalogue_points_are_joined_by_straight_lines_on_log_axes():
    fuse = Stage("Вставка", 100, 1, TABULATED, points=((1, 10), (4, 0.1)))
    assert [fuse.time_s(current) for current in (100, 200, 4000)] == pytest.approx([10, 1, 0.1])


def test_impossible_user_curves_are_refused():
    with pytest.raises(CalculationError, match="6–9"):
        Stage("МТЗ", 1, 1, 17, points=POINTS[:5])
    with pytest.raises(CalculationError, match="расти"):
        Stage("МТЗ", 1, 1, 17, points=POINTS[::-1])
    with pytest.raises(CalculationError, match="не определена"):
        Stage("МТЗ", 1, 1, 16, constants=(1, 0, 2, 1, 0.5)).time_s(1.5)


@pytest.mark.parametrize(
    ("curve", "seconds"),
    [(1, 2), (2, 0.92 / 0.75), (3, 9.7 / 0.75), (4, 43.2 / 0.75), (5, 58.2 / 0.75), (6, 8), (7, 4.60517)],
)
def test_reset_at_half_the_pickup(curve, seconds):
    assert reset_time_s(curve, 0.5, 2, constant=3, level_ratio=0.1) == pytest.approx(seconds)
    assert reset_time_s(curve, 1, 2) == math.inf
