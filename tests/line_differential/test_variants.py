"""What the source's example does not reach. Expected values are worked out here."""

import math

import pytest
from pytest import approx

from apps.calc.result import Status
from tests.support import calculate, check, load, step, steps

pytestmark = pytest.mark.django_db


@pytest.fixture
def calculation(project):
    return project["calculations"][0]


def test_load_unbalance_moves_the_defaults_above_it(project, calculation):
    calculation["inputs"] |= {"channel_asymmetry": 0.3, "capacitive_current_a": 8}
    del calculation["overrides"]
    result = calculate(project)
    assert step(result, "I_нб") == approx(
        ((0.06 + 0.02 + 0.3) * 580 + 95 + 4) / 800
    )  # 0.39925; × 1.2 = 0.4791
    assert [result.cards[1].row(key).secondary for key in ("id0", "ct_supervision", "k2")] == [
        0.48,
        0.48,
        0.75,
    ]


def test_capacitive_current_comes_from_the_susceptance(project):
    assert step(calculate(project), "I_емк") == approx(110_000 / math.sqrt(3) * 2.7e-6 * (19 + 12.5))


def test_an_assumed_zero_is_told(project):
    del project["lines"][0]["b1_us_per_km"]
    assert any("Ёмкостный ток линии принят равным нулю" in text for text in calculate(project).warnings)


def test_the_far_end_counts_taps_from_its_own_side(project):
    result = calculate(project)
    assert steps(result, "X″_отв.уст")[1] == approx(1.5 * 0.42 * (12 + 6.5))
    assert steps(result, "X_отв")[1] == approx((0.42 * 18.5 + 139) / 1.2)


def test_an_end_may_have_fault_quantities_of_its_own(project, calculation):
    calculation["faults"]["B"] = {"u2_max_kv": 5.28}
    assert [card.row("u2_max").secondary for card in calculate(project).cards] == [4.21, 6.0]


def test_5_a_and_unlike_cts(project):
    project["current_transformers"][1] |= {"primary_a": 1000, "secondary_a": 5, "accuracy_class": "5P"}
    result = calculate(project)
    first, second = result.cards
    # Steps of 80 A and 20 A: 960 and 1040 are equally near the greater rating.
    assert first.row("base_current").primary == second.row("base_current").primary == 1040
    assert second.row("base_current").secondary == 5.2
    assert second.row("x_tap").secondary == 2.177  # 11.97 · 200 / 1100 = 2.1764
    assert second.row("x_tap").range_text.startswith("0,200…50,000")
    assert steps(result, "3I_0нб.ТТ") == approx([3 * 0.03 * 580, 3 * 0.01 * 580])


def test_the_slope_of_formula_13(project, calculation):
    calculation["inputs"]["slope_by_arc"] = True
    result = calculate(project)
    x_ohm, growth_ohm = 11.97075, 0.5 * 3675 / 0.8 * (1 / 950 - 1 / 1030)
    assert step(result, "φ_1расч") == approx(math.degrees(math.atan2(x_ohm, x_ohm * 0.3 / 0.42 + growth_ohm)))
    assert any(entry.departure for entry in result.entries if entry.symbol == "φ_1расч")


def test_a_line_flatter_than_the_range_gets_a_wider_zone(project):
    project["lines"][0]["r1_ohm_per_km"] = 0.85
    card = calculate(project).cards[0]
    assert card.row("slope").secondary == 45 and "граница диапазона" in card.row("slope").message
    assert card.row("r_tap").primary == approx((0.85 - 0.42) * 19 + 2.4178, abs=0.002)


@pytest.mark.parametrize(
    ("nameplate", "reactance_ohm"),
    [
        ({"uk_percent": 10.5}, 0.105 * 115**2 / 10),
        ({"uk_percent": 10.5, "tap_range_percent": 16, "uk_lowest_tap_percent": 8.7}, 0.087 * 96.6**2 / 10),
        ({"tap_range_percent": 16}, 139 * 0.84**2),
        (
            {
                "vector_group": "Yy0d11",
                "u_mv_kv": 38.5,
                "uk_percent": 17,
                "uk_hv_mv_percent": 10,
                "uk_mv_lv_percent": 6,
            },
            0.10 * 115**2 / 10,
        ),
    ],
)
def test_a_transformer_counts_at_its_least_reactance(project, nameplate, reactance_ohm):
    project["transformers"][0] |= nameplate
    assert step(calculate(project), "X_тр.1") == approx(reactance_ohm)


def test_two_transformers_of_a_tap_work_in_parallel(project):
    project["transformers"].append(project["transformers"][0] | {"name": "Т-2", "power_mva": 16})
    project["taps"][0]["second_transformer"] = "ПС Отпаечная-1 / Т-2"
    assert step(calculate(project), "X_тр.1") == approx(139 * 87 / (139 + 87))


def test_a_power_outside_table_a1_asks_for_the_nameplate(project):
    project["transformers"][0]["power_mva"] = 7.5
    assert "напряжение КЗ трансформатора «ПС Отпаечная-1 / Т-1»" in load(project).run_error


@pytest.mark.parametrize(
    ("coefficients", "chosen"), [({}, "по U"), ({"vt_unbalance": 0.01, "voltage_asymmetry": 0.02}, "по РС")]
)
def test_left_to_itself_the_method_takes_the_variant_that_fits(project, calculation, coefficients, chosen):
    del calculation["inputs"]["tap_control"]
    calculation["coefficients"] = coefficients
    result = calculate(project)
    assert result.holds and result.cards[1].row("tap_control").secondary == chosen
    assert any("рекомендуется 0,03" in text for text in result.warnings) == bool(coefficients)


def test_3u0_from_the_open_delta_has_its_own_ratio(project, calculation):
    calculation["inputs"]["u0_from_open_delta"] = True
    calculation["coefficients"] = {"vt_unbalance": 0.01, "voltage_asymmetry": 0.02}
    row = calculate(project).cards[0].row("u0_direction")
    assert row.secondary == 4.2  # 1.25 · 0.03 · 100 V / 0.9 = 4.17 V
    assert row.primary == approx(4.2 * 110_000 / 173.203)


def test_a_line_without_taps_needs_one_current(project, calculation):
    del project["taps"], calculation["inputs"]["tap_control"]
    calculation["faults"] = {"all": {"far_current_min_a": 950}}
    result = calculate(project)
    assert result.holds and result.cards[0].row("tap_control").secondary == "не предусмотрена"
    assert result.cards[0].row("x_tap").status == Status.UNUSED


def test_coupling_over_part_of_the_line_is_spread_over_all_of_it(project):
    line = project["lines"][0]
    project["lines"].append(line | {"name": "Соседняя"})
    pair = {"name": "Сближение", "line_a": "Соседняя", "line_b": line["name"], "length_km": 9.5}
    project["line_couplings"] = [pair | {"r0m_ohm_per_km": 0.15, "x0m_ohm_per_km": 0.9}]
    card = calculate(project).cards[0]
    assert (card.row("r0m").primary, card.row("x0m").primary) == (0.075, 0.45)


@pytest.mark.parametrize(
    ("overrides", "key", "value"),
    [
        ({"id0": {"secondary": 0.6}}, "differential_sensitivity", 950 / 800 / 0.6),
        ({"k2": {"secondary": 3}, "is2": {"secondary": 0.4}}, "above_restraint", 1.1875 / (0.4 + 3 * 0.3875)),
        ({"tap_control": {"option": "не предусмотрена"}}, "taps_controlled", None),
        ({"u1_min": {"secondary": 41}}, "u1_min.1", 45_100),
    ],
)
def test_checks_follow_what_the_engineer_sets(project, calculation, overrides, key, value):
    calculation["overrides"] = {"B": overrides}
    failed = check(calculate(project).cards[1], key)
    assert failed.fails and failed.value == approx(value)


def test_voltage_relays_are_checked_when_in_zone_voltages_are_given(project, calculation):
    calculation["faults"]["all"] |= {"u2_in_zone_min_kv": 9, "u1_in_zone_max_kv": 35}
    card = calculate(project).cards[0]
    assert check(card, "u2_max_sensitivity").value == approx(9000 / 4631)
    assert check(card, "u1_min_sensitivity").fails and check(card, "u1_min_sensitivity").value == approx(
        44825 / 35000
    )


def test_a_ratio_row_cannot_disagree_with_the_register(project, calculation):
    calculation["overrides"]["A"]["ia_b1_primary"] = {"secondary": 1200, "reason": "—"}
    assert "берётся из реестра" in load(project).run_error


@pytest.mark.parametrize(("power_mvar", "is_compensated"), [(25, True), (63, False)])
def test_compensation_does_not_hide_a_reactor_in_the_zone(project, calculation, power_mvar, is_compensated):
    line = project["lines"][0]
    project["shunt_reactors"] = [
        {"substation": line["bus_to"].partition(" / ")[0], "name": "Р", "bus": line["bus_to"]}
        | {"line": line["name"], "power_mvar": power_mvar, "voltage_kv": 121}
    ]
    calculation["inputs"] |= {"channel_asymmetry": 0.02, "capacitive_current_a": 260}
    del calculation["overrides"]
    reactor_a = 110_000 / math.sqrt(3) / (121**2 / power_mvar)  # 108 A and 273 A
    left_a = 130 + reactor_a if is_compensated else reactor_a
    assert step(calculate(project), "I_нб") == approx((0.1 * 580 + 95 + left_a) / 800)
