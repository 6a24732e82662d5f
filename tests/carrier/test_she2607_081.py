"""Section 6. Expected values are the standard's formulas, worked out here apart from the product."""

from math import atan, cos, hypot, radians, sin, sqrt

import pytest
from pytest import approx

from tests.carrier.support import PLAIN, TAPPED, THREE_ENDED, Project, check, failed, limits, value
from tests.support import step, steps

pytestmark = pytest.mark.django_db
UNBALANCE = hypot(0.03 / 3, 0.23 * 0.03, 0.005, 0.02)


def parallel(one, other):
    return 1 / (1 / one + 1 / other)


def test_the_220_kv_case(shipped):
    result = shipped(PLAIN)
    expected = {"il_block": 1384.8, "il_trip": 1800.2, "i2_trip": 371, "i2_block": 185.5, "di2_block": 129.85}
    expected |= {"di2_trip": 259.7, "di1_block": 519.4, "di1_trip": 1038.8, "filter": 6, "blocking_angle": 60}
    expected |= {"r_trip": 90.12, "x_trip": 74.99}
    for role in "AB":
        assert {key: value(result, key, role) for key in expected} == approx(expected, rel=0.003)
    assert [check(result, "keying_unbalanced", role).value for role in "AB"] == approx(
        [1.92, 2.58], abs=0.011
    )
    assert check(result, "keying_balanced").value == approx(2870 / (6 * 185))
    assert step(result, "I_2бл.расч") == approx(1.3 * 1385 / sqrt(3) * UNBALANCE / 0.9)
    assert limits(result, "i2_trip")[:2] == approx([2 * 50, 2 * 0.13 * 87.4])
    assert check(result, "arc").value == approx(1.5 * (0.098 * 87.4 + 5 * (1 + 9400 / 3050)))
    assert check(result, "arc").limit == approx(0.7 * 90.112)
    assert check(result, "arc_r").limit == approx(0.8 * (90.112 + 38.2 * 0.098 / 0.429))
    assert check(result, "arc_x").limit == approx(0.8 * 74.998)
    assert [value(result, key) for key in ("i0_start", "i0_block", "i0_trip")] == ["выведен", 1000, 2000]
    assert result.holds


@pytest.mark.parametrize(
    ("length_km", "angle", "reach"), [(59.99, 50, 2), (60, 60, 2), (149.99, 60, 2), (150, 65, 1.5)]
)
def test_the_length_sets_the_blocking_angle_and_the_reach(length_km, angle, reach):
    project = Project(PLAIN)
    project.line["length_km"] = length_km
    result = project.calculate()
    assert value(result, "blocking_angle") == angle
    assert limits(result, "x_trip") == approx([reach * 0.429 * length_km])


@pytest.mark.parametrize(
    ("needed", "accepted"), [(6, 6), (6.01, 8), (8, 8), (8.01, 10), (10, 10), (10.01, None)]
)
def test_the_filter_takes_the_next_of_6_8_and_10(needed, accepted):
    project = Project(PLAIN)
    project.faults["B"] |= {"i2_double_earth_a": 750, "i1_double_earth_a": needed * 750 / 1.5 - 615}
    row = project.calculate().card("A").row("filter")
    if accepted:
        assert (row.status, row.primary) == ("ok", accepted)
    else:
        assert row.status == "conflict" and "с учётом нагрузки" in row.message


def test_currents_with_load_and_mixed_protections():
    project = Project(PLAIN)
    project.inputs |= {"currents_with_load": True, "mixed_protections": True}
    assert "i1_single_phase_a" in project.refusal()
    project.faults["all"] = {"i1_single_phase_a": 3500}
    result = project.calculate()
    assert step(result, "K_расч.A") == approx(1.5 * 3500 / 805)
    assert (value(result, "filter"), value(result, "blocking_angle")) == (8, 65)


def test_a_weak_end_is_advised_the_load_current_and_that_helps():
    project = Project(PLAIN)
    project.line["max_load_a"] = 1500
    project.faults["A"] |= {"i2_single_phase_a": 240}
    weak = check(project.calculate(), "i2_sensitivity")
    assert not weak.passed and "от тока нагрузки" in weak.advice
    project.inputs |= {"load_current_a": 900, "start_above_load": True}
    result = project.calculate()
    assert limits(result, "il_block") == approx([sqrt(3) * 1.3 * 900])
    assert check(result, "i2_sensitivity").passed


def test_desensitising_stops_at_the_range():
    project = Project(PLAIN)
    for role in "AB":
        project.faults[role] |= {"i2_double_earth_a": 2200, "i2_single_phase_a": 2300}
    result = project.calculate()
    assert (value(result, "i2_trip"), value(result, "i2_block")) == (1000, 500)


def test_an_overridden_blocking_element_carries_the_others():
    project = Project(PLAIN)
    project.override("B", i2_block=200)
    result = project.calculate()
    assert [value(result, key) for key in ("i2_block", "i2_trip", "di2_block", "di1_trip")] == [
        200,
        400,
        140,
        1120,
    ]
    assert failed(result) == {"i2_sensitivity"}


def test_traction_takes_the_i2_element_out():
    project = Project(PLAIN)
    project.inputs["traction"] = True
    result = project.calculate()
    assert result.card("A").row("traction").code == 0
    assert result.card("A").row("i2_trip").status == "unused"
    assert check(result, "di2_sensitivity").value == approx(742 / 260)


def test_an_untabulated_voltage_asks_for_its_coefficient():
    project = Project(PLAIN)
    project.at_voltage(330)
    assert limits(project.calculate(), "i2_trip")[1] == approx(2 * 0.26 * 87.4)
    project.at_voltage(110)
    assert "только для 220, 330 кВ" in project.refusal()
    project.inputs["charging_a_per_km"] = 0.07
    assert limits(project.calculate(), "i2_trip")[1] == approx(2 * 0.07 * 87.4)


def test_the_starting_elements_of_a_tapped_line(shipped):
    result = shipped(TAPPED)
    assert limits(result, "il_trip") == approx([1.3 * (1083 + sqrt(3) * 240)])
    factor = 1 + 0.02 * 240 / 51
    assert limits(result, "i2_trip")[:3] == approx(
        [factor * 2 * 51, factor * 2 * 0.13 * (58 + 6 + 9), 720 / 2]
    )
    assert value(result, "i2_block") == 174  # 360 / 2 − 0.02 · 240 = 175.2, on a common step of 3 A
    assert limits(result, "m0_current")[:2] == approx([2 * (0.1 + 0.02) * 480 / 0.9, 1260 / 3])
    assert limits(result, "m0_voltage")[:2] == approx([0.02 * 220_000, 34_000 / 3])
    for key in ("il_block", "il_trip", "i2_block", "i2_trip", "di1_trip", "m0_current"):
        first, second = (card.row(key) for card in result.cards)
        assert (
            first.primary
            == second.primary
            == approx(first.secondary * 1000)
            == approx(second.secondary * 120)
        )


def test_the_impedance_relays_of_a_tapped_line(shipped):
    result, x1, angle, base = shipped(TAPPED), 0.435, atan(0.435 / 0.118), (230 * 0.88) ** 2 / 100
    quarry, elevator = 11.6 * base / 40 / 2 + 6 * x1, 11.1 * base / 63 + 9 * x1
    quarry_1, elevator_1 = (
        (12.7 + 12) / 1.35 * base / 40 / 2 + 6 * x1,
        (21.4 + 11.5) / 1.35 * base / 63 + 9 * x1,
    )
    for role, behind, folded, current_a in (
        (
            "A",
            min(21 * x1 + quarry, 40 * x1 + elevator),
            21 * x1 + parallel(quarry_1, 19 * x1 + elevator_1),
            3600,
        ),
        (
            "B",
            min(37 * x1 + quarry, 18 * x1 + elevator),
            18 * x1 + parallel(elevator_1, 19 * x1 + quarry_1),
            3300,
        ),
    ):
        system = 220_000 / (sqrt(3) * current_a) - 58 * x1
        expected = [0.85 * behind, 1.55 * (folded + system) - system]
        assert limits(result, "x_tap", role) == approx(expected)
        assert min(expected) - 0.2 < value(result, "x_tap", role) <= min(expected)
    assert limits(result, "x_trip") == approx([2 * 58 * x1, 1.5 * sin(angle) * 28.5])
    assert step(result, "R_чувст") == approx(1.5 * (cos(angle) * 28.5 + 4 * (1 + 8200 / 3600)))
    load = 0.9 * 220_000 / (sqrt(3) * 480)
    assert value(result, "r_tap") == approx(load * (cos(radians(30)) - 0.5 * 0.118 / x1) / 1.6, abs=0.03)
    assert [value(result, key) for key in ("slope_tap", "lower_side", "left_side")] == [75, -15, 115]


@pytest.mark.parametrize(
    ("is_auto", "power_mva", "a", "b"),
    [(False, 60, 12.7, 1.35), (False, 60.1, 21.4, 1.35), (True, 125, 25.7, 1.3), (True, 125.1, 35, 1.28)],
)
def test_the_power_classes_of_inrush(is_auto, power_mva, a, b):
    project = Project(TAPPED)
    project.data["transformers"][2]["power_mva"] = power_mva
    if is_auto:
        project.data["transformers"][2] |= {
            "vector_group": "Ya0d11",
            "u_mv_kv": 121,
            "hv_neutral_earthed": True,
        }
        project.data["transformers"][2] |= {
            "uk_percent": 31,
            "uk_hv_mv_percent": 11.5,
            "uk_mv_lv_percent": 19,
        }
    assert step(project.calculate(), "x_тр(1).2") == approx((a + 11.5) / b)


def test_a_set_on_the_tap_is_advised_and_then_counted():
    project = Project(TAPPED)
    project.data["transformers"][2]["power_mva"] = 400
    name = f"{project.line['name']} / на ПС Элеватор"
    assert (
        "неполный комплект защиты на ответвлении «на ПС Элеватор»"
        in check(project.calculate(), "tap_reach").advice
    )
    project.calculation["tables"] = {"tap_sets": [{"tap": name, "kind": "partial"}]}
    project.inputs["inrush_factor"] = 1.2
    short = check(project.calculate(), "tap_reach")
    assert (
        not short.passed
        and "отдельный комплект защиты на самом мощном ответвлении «на ПС Элеватор»" in short.advice
    )
    project.calculation["tables"]["tap_sets"][0]["kind"] = "full"
    result = project.calculate()
    assert step(result, "X_экв(1)") == approx(24.7 / 1.35 * 202.4**2 / 100 / 80 + 27 * 0.435)
    assert result.holds


def test_a_three_ended_line(shipped):
    result = shipped(THREE_ENDED)
    assert [limits(result, "il_trip", role)[0] for role in "ABC"] == approx(
        [1.3 * k * 1173 for k in (2, 2, 1.4)]
    )
    assert limits(result, "i2_trip") == approx([2 * 2 * 51, 2 * 2 * 0.13 * 119, 1.05 * 51])
    assert value(result, "i2_trip", "C") == 132.75  # 1.3 · 2 · 51 = 132.6, and not desensitised
    assert check(result, "i2_sensitivity", "C").value == approx(350 / 132.75)
    assert {value(result, "i2_block", role) for role in "ABC"} == {51}
    assert limits(result, "x_trip", "C") == approx([2 * 0.42 * (23 + 54), 1.5 * sin(atan(0.42 / 0.075)) * 67])
    assert steps(result, "L") == [96]


def test_a_weak_third_end_is_advised_its_true_coefficient():
    project = Project(THREE_ENDED)
    del project.faults["C"]["i2_tap_factor"]
    weak = check(project.calculate(), "i2_sensitivity", "C")
    assert weak.value == approx(350 / 204) and "действительный коэффициент ответвления" in weak.advice


def test_contradictory_data_are_refused():
    project = Project(THREE_ENDED)
    del project.inputs["terminal_c"], project.faults["C"], project.calculation["overrides"]["C"]
    assert "выберите его терминал" in project.refusal()
    project = Project(PLAIN)
    project.faults["A"] |= {"i1_double_earth_a": 700, "three_phase_max_a": 2000, "i2_tap_factor": 1.5}
    message = project.refusal()
    assert all(words in message for words in ("не бывает меньше", "меньше наименьшего", "тремя и более"))


def test_a_coefficient_below_one_does_not_lower_the_margin_over_the_charging_current():
    project = Project(THREE_ENDED)
    project.faults["C"]["i2_tap_factor"] = 0.4
    assert limits(project.calculate(), "i2_trip", "C") == approx([0.4 * 2 * 51, 2 * 0.13 * 119, 1.05 * 51])


@pytest.mark.parametrize(("typed", "factor"), [(1.3, 2), (2.5, 2.5)])
def test_the_increments_must_outlast_the_division_of_current(typed, factor):
    project = Project(THREE_ENDED)
    project.faults["C"]["i2_tap_factor"] = typed  # A and B have n − 1
    result = project.calculate()
    for name in ("di1", "di2"):
        assert value(result, f"{name}_trip") == approx(2 * factor * value(result, f"{name}_block"), abs=3)


def test_keying_by_the_load_alone_is_no_sensitivity():
    """I2 is 100 A against 615 / 4 A of I1: at 400 A of load the two cancel."""
    project = Project(PLAIN)
    project.faults["A"]["i2_single_phase_a"] = 100
    project.inputs |= {"load_current_a": 150, "start_above_load": True}
    project.data["current_transformers"][0]["primary_a"] = 500
    project.data["current_transformers"][1]["primary_a"] = 500
    project.override("A", filter=4, i2_block=25)
    keying = check(project.calculate(), "keying_unbalanced")
    assert keying.fails and keying.value == approx((100 - 615 / 4) / 25)


def test_a_wider_i2_margin_leaves_the_idle_3i0_start_alone():
    project = Project(PLAIN)
    project.calculation["coefficients"] = {"i2_trip_margin": 2.5}
    result = project.calculate()
    assert value(result, "i2_block") == 148  # 371 / 2.5
    assert result.card("A").row("i0_trip").status == "ok"


def test_the_engineers_m0_and_tap_relay_are_judged_by_sensitivity():
    project = Project(TAPPED)
    project.override("A", m0_current=600)  # kч = 1260 / 600 = 2.1
    assert failed(project.calculate()) == set()
    project.override("A", m0_current=660, r_tap=22)
    assert failed(project.calculate()) == {"m0_current_sensitivity", "r_tap_reach"}
