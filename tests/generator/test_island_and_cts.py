"""Sets on an island, a resistor in the neutral, CTs, the rotor's converter and the alarm of I2."""

import cmath
from math import atan, degrees, hypot, sqrt

import numpy as np
import pytest
from pytest import approx

from apps.calc.errors import CalculationError
from apps.protection.generator.ekra.cts import HALF_LOST
from tests import support
from tests.generator.cases import OFF, ON, Case, bound, checked, failing, row, values
from tests.support import step
from tests.zones.support import wrong

RATED_A, BASE_OHM, EMF = 2500 / sqrt(3) / 10.5, 10.5**2 / 2.5, hypot(1 + 0.6 * 0.16, 0.8 * 0.16)
LINE_FACTOR = 20 * hypot(0.12 + 0.48, 0.36) / (0.12 + 0.0175 * 8 / 4 + 0.12)
LINE_MULTIPLE = 3 * RATED_A / 0.16 / 200


@pytest.fixture
def island(db):
    return Case(support.example("generator-island"))


def warns(result, words):
    return any(words in text for text in result.warnings)


def test_the_other_sets_stand_for_the_system(island):
    result = island()
    assert step(result, "I_АХ") == approx((EMF + 1) / (0.16 + 0.16 / 3))
    assert bound(result, "slip1_reach1") == approx(0.16 * BASE_OHM / 3)
    assert values(result, "field", "slip1", "slip2", "slip1_offset2") == [ON, ON, OFF, 0]
    assert checked(result, "input_range_line").value == approx((3 + EMF) * RATED_A / 0.16 / 40)


def test_a_transformer_of_an_islands_load_is_not_between_its_sets(db):
    project = wrong("generator-ct")
    del project["systems"], project["calculations"][0]["inputs"]["scheme"]
    case = Case(project)
    result = case()
    assert step(result, "X_с") == approx(0.16 * 10.5**2 / 1.875) and values(result, "slip1_offset2") == [0]
    assert result.holds
    assert step(case(inputs={"scheme": "island", "other_sets": 4}), "X_с") == approx(step(result, "X_с") / 4)


def test_an_island_is_not_believed_beside_a_system(db):
    project = wrong("generator-ct")
    del project["generators"][1]
    assert "register_scheme" in failing(Case(project)(inputs={"scheme": "island"}))


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        ({"other_sets": None}, "Задайте число других генераторов"),
        ({"other_sets": 1.5}, "целое число"),
        ({"x_transformer_ohm": 0.3}, "трансформатора нет"),
        ({"neutral": "isolated"}, "резистора нет"),
        ({"field_air_gap_a": None}, "преобразователь не рассчитать"),
        ({"field_short_circuit_a": 130}, "меньше номинального тока ротора"),
    ],
)
def test_inputs_that_contradict_each_other(island, inputs, words):
    with pytest.raises(CalculationError, match=words):
        island(inputs=inputs)


def test_the_own_resistor_feeds_an_outside_fault_and_not_its_own(island):
    result = island()
    assert step(result, "I_ОЗЗ") == approx(4)
    assert bound(result, "earth_alarm_pickup") == approx(1.1 * (hypot(6, 0.3) + 0.1))
    lead = degrees(atan(0.3 / 6))
    assert values(result, "earth_directional", "earth_direction_angle") == ["предусмотрена", 133.6]
    assert checked(result, "earth_direction_margin").value == approx(133.6 + lead - 90, abs=0.1)
    assert failing(island(earth_direction_angle=90)) == {"earth_direction_margin"}
    assert "earth_sensitivity" in failing(island(earth_directional="не предусмотрена"))


def test_resistors_elsewhere_can_spare_the_direction(island):
    result = island(inputs={"resistor_current_a": 18})
    assert values(result, "earth_directional") == ["не предусмотрена"]
    assert checked(result, "earth_sensitivity").value == approx(hypot(18, 4) / 6.725)


def test_the_stage_for_double_faults_stays_above_a_low_resistor(island):
    result = island(inputs={"neutral": "low_resistance", "own_resistor_a": 120})
    assert row(result, "double_core_pickup").primary == approx(1.1 * 120.1, abs=0.03)


def test_the_converter_follows_the_machines_characteristics(island):
    result = island()
    keys = (
        "rotor_xd",
        "rotor_xd_transient",
        "rotor_potier",
        "rotor_linear_slope",
        "rotor_short_circuit_slope",
    )
    assert values(result, *keys) == [2.1, 0.25, 0.2, 0.3, approx(76 / 120 - 0.3 * 0.2, abs=1e-3)]
    current, reaction = cmath.rect(1, -np.arccos(0.8)), row(result, "rotor_short_circuit_slope").secondary
    potier = abs(0.3 * (1 + 0.2j * current) + 1j * reaction * current)
    assert checked(result, "rotor_reading").value == approx(potier)
    assert "rotor_reading" in failing(island(rotor_linear_slope=0.9, rotor_short_circuit_slope=0.55))
    assert failing(island(inputs={"field_short_circuit_a": 90})) == {"rotor_short_circuit_slope"}


def test_i2_above_the_continuous_limit_raises_an_alarm_as_far_as_the_range_allows(ekra):
    result = ekra()
    assert values(result, "unbalance_ratio") == [10] and result.holds
    assert warns(result, "Ток ОП от 0,08 до 0,1 о.е.") and step(result, "t_доп.I2") == approx(20 / 0.01)
    sturdy = ekra(inputs={"i2_continuous_pu": 0.15})
    assert values(sturdy, "unbalance_ratio") == [15] and not warns(sturdy, "ни сигнала")


@pytest.mark.parametrize(
    ("rows", "level"),
    [
        ({"unbalance_ratio": 25}, 0.25),
        ({"act_unbalance": "Отключить"}, 0.25),
        ({"unbalance": OFF}, sqrt(20 / 120)),
        ({"act_unbalance": "нет"}, sqrt(20 / 120)),
    ],
)
def test_a_silent_band_of_i2_fails(ekra, rows, level):
    result = ekra(**rows)
    assert failing(result) == {"negative_noticed"}
    assert checked(result, "negative_noticed").value == approx(level, abs=1e-3)


def test_each_arm_is_held_to_10_percent_outside_and_50_inside(island):
    result = island()
    outside, inside = checked(result, "ct_error_line"), checked(result, "ct_zone_error_line")
    assert (outside.value, outside.limit) == approx(((EMF + 1) / (0.16 * 4 / 3) * RATED_A / 200, LINE_FACTOR))
    assert (inside.value, inside.limit) == approx((LINE_MULTIPLE, HALF_LOST * LINE_FACTOR))
    assert checked(result, "ct_voltage_line").value == approx(LINE_MULTIPLE * 5 * 0.155)


def test_a_sharply_saturating_core_loses_half_at_the_stated_multiple():
    angle = np.linspace(0, np.pi, 200_001)
    is_lost = HALF_LOST * (1 - np.cos(angle)) > 2  # the flux has gone from one limit to the other
    error = sqrt((np.sin(angle[is_lost]) ** 2).sum() / (np.sin(angle) ** 2).sum())
    assert 0.495 < error <= 0.5


@pytest.mark.parametrize("remanence", [0.86, 0.1])
def test_a_long_offset_needs_the_time_to_saturation(island, remanence):
    result = island(inputs={"offset_time_s": 0.2}, coefficients={"remanence": remanence})
    time_s = np.linspace(0, 0.2, 200_001)
    flux = 1 + 100 * np.pi * 0.2 * (1 - np.exp(-time_s / 0.2))
    expected_s = time_s[np.argmax(flux >= LINE_FACTOR / LINE_MULTIPLE * (1 - remanence))]
    assert checked(result, "ct_saturation_line").value == approx(expected_s, abs=1e-5)
    assert checked(result, "ct_saturation_line").fails


def test_what_is_unknown_of_the_cts_is_named(island, ekra):
    assert warns(island(inputs={"offset_time_s": None}), "Время до насыщения ТТ не проверено")
    assert warns(ekra(), "Без данных о ТТ «ТТ выводов Г-1»")
