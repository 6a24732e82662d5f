"""Each function of ЭКРА 217 against a separate calculation."""

import math

import pytest
from pytest import approx

from tests import support
from tests.generator.cases import OFF, ON, RATED_A, blocking, bound, checked, failing, row, values
from tests.support import step

TWO_PHASE_A = 3**0.5 / 0.32 * RATED_A


def test_loss_of_excitation_circle(ekra):
    result = ekra()
    assert (bound(result, "field_reach"), bound(result, "field_offset")) == approx((1.1 * 14.47, -0.4 * 1.85))
    heights = {plot.key: [x for _, x in plot.series[0].points] for plot in result.plots}
    assert (min(heights["field"]), max(heights["field"])) == approx((-15.917, -0.74), abs=0.003)
    assert (min(heights["slip1"]), max(heights["slip1"])) == approx((-1.85, 0.439), abs=0.003)
    assert failing(ekra(field_offset=1)) == failing(ekra(field_angle=90)) == {"field_covers"}


def test_block_schemes(ekra):
    enlarged = ekra(inputs={"scheme": "enlarged", "neighbour_xd_ohm": 12})
    assert bound(enlarged, "slip2_offset2") == approx(0.319 * 12 / 12.439)
    assert values(ekra(inputs={"scheme": "joined"}), "slip1", "slip2", "slip1_reach1") == [ON, OFF, 0.84]
    alone = ekra(
        inputs={"scheme": "isolated", "x_system_ohm": None, "x_transformer_ohm": None, "xd_ohm": None}
    )
    assert values(alone, "field", "slip1", "slip2") == [OFF] * 3
    assert step(alone, "I_скв") == approx(6.25) and alone.holds
    unset = ekra(inputs={"scheme": "isolated", "xd_ohm": None}, field=ON, slip1=ON)
    assert failing(unset) == {"field_calculated", "slip1_calculated"}


def test_overcurrent_stages_and_what_waits_for_them(ekra):
    result = ekra()
    assert bound(result, "oc1_pickup") == approx(1.2 * RATED_A / (0.16 + 0.319 / 7.938))
    assert values(result, "oc1", "oc1_t1", "oc2_pickup", "oc3_pickup") == [OFF, 0.4, 1.264, 2.274]
    assert values(result, "oc2_t1", "oc2_t2", "oc3_t1", "oc3_t2") == [1.2, 1.5, 1.8, 2.1]
    assert values(result, "unbalance_ratio", "unbalance_time", "stator_alarm_time") == [10, 2.6, 2.4]
    assert checked(result, "oc2_pickup_main").value == approx(TWO_PHASE_A / (1.264 * 458.2))
    assert checked(result, "oc2_pickup_backup").value == approx(2250 / (1.264 * 458.2))
    assert checked(result, "start_voltage_sensitivity").value == approx(3780 / 1400)
    assert row(result, "bus_logic_pickup").primary == math.floor(TWO_PHASE_A / 1.5)
    assert values(result, "bus_logic_time", "failure_current", "failure_time") == [0.235, 0.382, 0.3]
    assert bound(result, "failure_time") == approx(0.08 + 0.065 + 0.02 + 0.1)

    weak_tie = ekra(faults={"backup_max_a": 1500}, oc2_voltage_start="не предусмотрен")
    assert values(weak_tie, "oc1", "oc1_pickup", "oc2_pickup", "voltage_start") == [ON, 18, 2.274, OFF]
    assert failing(ekra(oc1=ON)) == {"oc1_sensitivity"}
    assert checked(ekra(voltage_start_mode="по РН ПпН"), "start_voltage_sensitivity").value == approx(2.7)


def test_time_follows_the_listed_protections(ekra):
    below = [{"name": "Фидер 3", "relay": "rt80", "pickup_a": 300, "time_s": 1}]
    assert values(ekra(inputs={"feeder_time_s": None}, rows={"below": below}), "oc2_t1") == [1.6]


def test_the_cut_off_waits_for_a_feeder_that_has_none(ekra):
    def warned(result):
        return any("только с быстродействующими" in text for text in result.warnings)

    weak_tie = {"backup_max_a": 1500}
    below = [
        {"name": "Фидер 3", "relay": "digital", "pickup_a": 300, "time_s": 1},
        {"name": "Дальний", "relay": "digital", "pickup_a": 300, "time_s": 1.1, "max_fault_a": 1500},
    ]
    listed = ekra(inputs={"feeder_time_s": None}, rows={"below": below}, faults=weak_tie)
    assert values(listed, "oc1", "oc1_t1", "oc2_t1") == [ON, 1.3, 1.4] and not warned(listed)
    assert warned(ekra(faults=weak_tie))


def test_negative_sequence_lets_the_buses_split_first(ekra):
    assert values(ekra(), "oc2_t1", "negative_time") == [1.2, 1.5]
    assert values(ekra(act_oc2_t1="Отключить"), "negative_time") == [1.2]
    no_data = {"i2_heating_s": None, "i2_continuous_pu": None}
    assert values(ekra(inputs=no_data, negative=ON), "negative_time") == [1.5]


def test_a_long_fault_is_not_taken_for_a_failure_of_the_vt(ekra):
    assert values(ekra(inputs={"feeder_time_s": 3}), "oc3_t2", "vt_failure_time") == [4.2, 4.5]


def test_an_input_that_does_not_span_the_rated_current(ekra):
    result = ekra(inputs={"core_ct_ratio": 25}, double_core=ON, ct_balance=ON)
    assert values(result, "double_base", "double_ratio") == [1, 25]
    assert {"double_core_input", "ct_balance_input"} <= failing(result)


def test_doubtful_instrument_transformers_are_warnings(db):
    project = support.example("generator-ekra-217")
    project["voltage_transformers"][0]["open_delta_v"] = 100
    warnings = " ".join(support.calculate(project).warnings)
    assert "обычно оно 100/3 или 100 В" in warnings and "приняты однотипными" in warnings


def test_points_added_on_the_blank_count(ekra):
    added = {"opening_4_current": 40, "opening_4_allowed": 10, "opening_4_initial_a": 1}
    added |= {"opening_points": "4", "opening_4_initial_b": 0, "opening_4_initial_c": 0}
    result = ekra(**added, rotor_points="5", rotor_current_5=2.5, rotor_time_5=500)
    assert (step(result, "R_доп"), step(result, "R_ост.B") - step(result, "R_ост.A")) == approx((10, 10))
    assert failing(result) == {"rotor_shape"}


def test_dependent_curves(ekra):
    most, fewest = 6.25 * RATED_A / (1.264 * 458.2), 2250 / (1.264 * 458.2)
    result = ekra(oc2_curve="сильно инверсная МЭК", oc2_reset_curve="сильно инверсная ANSI", oc2_m=0.5)
    k = math.ceil(100 * 1.2 * (most - 1) / 13.5) / 100
    assert values(result, "oc2_k", "oc2_t1", "oc2_t2") == [k, 0.1, 0.4]
    assert bound(result, "oc3_t1", 1) == approx(k * 13.5 / (fewest - 1) + 0.4 + 0.3)
    assert step(result, "t_воз") == approx(10.8)
    assert bound(result, "negative_time", 1) == approx(k * 13.5 / (fewest - 1) + 0.1 + 0.3)
    assert failing(result) == {"negative_heating"}  # 2.1 s at 3.125 per unit is more than the rotor's 20 s

    curve = {"oc2_curve": "пользовательская по точкам"}
    assert len(blocking(ekra(**curve))) == 12
    for n, (current, time) in enumerate([(1.1, 9), (1.5, 5), (2, 3), (3, 1), (4, 0.5), (10, 0.5)], 1):
        curve |= {f"oc2_current_{n}": current, f"oc2_time_{n}": time}
    assert values(ekra(**curve), "oc2_t1") == [0.7]
    assert failing(ekra(**curve | {"oc2_time_3": 7})) == {"oc2_curve_shape"}

    equation = {
        "oc2_curve": "пользовательская по уравнению",
        "oc2_a": 13.5,
        "oc2_b": 0,
        "oc2_c": 0,
        "oc2_d": 1,
    }
    assert values(ekra(**equation, oc2_e=1), "oc2_k") == [k]
    for power in (0, 100_000):
        assert failing(ekra(**equation, oc2_e=power)) == {"oc2_curve_shape"}


@pytest.mark.parametrize(
    ("inputs", "directional", "fault_a", "pickup_a"),
    [
        ({}, False, 6.6, 1.1 * (1.2 + 0.3)),
        ({"own_capacitive_a": 1.08}, False, 6.12, 1.1 * (2.16 + 0.3)),  # exactly 15 %
        ({"own_capacitive_a": 1.1}, True, 6.1, 1.1 * 0.3),
        (
            {"neutral": "high_resistance", "resistor_current_a": 8, "own_capacitive_a": 2.1},
            False,
            math.hypot(5.1, 8),
            1.1 * 2.4,
        ),
        (
            {"neutral": "high_resistance", "resistor_current_a": 5, "own_capacitive_a": 2.2},
            True,
            math.hypot(5, 5),
            1.1 * 0.3,
        ),
        (
            {"neutral": "low_resistance", "resistor_current_a": 40, "own_capacitive_a": 4.2},
            False,
            math.hypot(3, 40),
            1.1 * 4.5,
        ),
        ({"neutral": "compensated", "resistor_current_a": 10}, False, 10, 1.1 * 1.5),
    ],
)
def test_earth_faults(ekra, inputs, directional, fault_a, pickup_a):
    result = ekra(inputs={"core_ct_ratio": 25, **inputs})
    assert values(result, "earth_directional") == ["предусмотрена" if directional else "не предусмотрена"]
    assert (step(result, "I_ОЗЗ"), bound(result, "earth_trip_pickup")) == approx((fault_a, pickup_a))
    if directional:
        assert values(result, "earth_direction_angle") == [135 if "neutral" in inputs else 90]
    assert result.holds


def test_the_direction_relay_limits_sensitivity(ekra):
    result = ekra(inputs={"own_capacitive_a": 2})
    assert checked(result, "earth_sensitivity").value == approx(5.2 / (0.05 * 150))
    assert failing(result) == {"earth_sensitivity"}
    assert "earth_share" in failing(
        ekra(inputs={"own_capacitive_a": 2}, earth_directional="не предусмотрена")
    )


def test_without_a_usable_earth_current_only_the_alarm_is_left(ekra):
    compensated = ekra(inputs={"neutral": "compensated"})
    assert values(compensated, "earth", "u0_measured_pickup") == [OFF, 40]
    assert any("ЗОЗЗ-1 не рассчитана" in text for text in compensated.warnings)
    bare = ekra(inputs={"core_ct_ratio": None})
    assert values(bare, "earth", "double_core", "double_sum", "ct_balance", "double_sum_pickup") == [
        OFF,
        OFF,
        ON,
        OFF,
        0.833,
    ]
    assert row(bare, "double_sum_pickup").assumed  # table 32 leaves its unit in doubt
    assert bare.holds and "needs_core_ct" in failing(ekra(inputs={"core_ct_ratio": None}, earth=ON))
    assert values(ekra(), "double_core", "double_core_pickup") == [ON, 0.667]
    assert values(ekra(inputs={"double_input_a": 0.05}), "double_core", "double_sum") == [OFF, ON]


def test_overloads_power_frequency_and_voltage(ekra):
    result = ekra()
    assert bound(result, "stator_alarm") == approx(1.05 / 0.95)
    assert values(result, "stator_points", "stator_current_6", "stator_time_6") == ["6", 2, 60]
    assert values(
        result, "stator_high_set", "stator_least", "stator_longest", "rotor_least", "rotor_cooling"
    ) == [2, 60, 3600, 20, 700]
    assert [bound(result, "negative_pickup", n) for n in (0, 1)] == approx(
        [1.2 / 0.95 * 0.08 * RATED_A, (20 / 120) ** 0.5 * RATED_A]
    )
    assert checked(result, "negative_sensitivity").value == approx(1125 / 187)
    assert checked(result, "negative_heating").value == approx((1 / 0.32) ** 2 * (0.9 + 2 * 0.3 + 0.08))
    assert values(result, "reverse_pickup", "over_pickup", "under2_pickup") == [0.05, 120, 50]
    assert bound(result, "under1_pickup") == approx(0.9 * 6300 / (1.1 * 1.15))
    assert bound(result, "presence_pickup") == approx(0.9 * 6300 / 1.1)
    assert failing(ekra(inputs={"feeder_time_s": 2})) == {"negative_heating"}
    assert failing(ekra(low_frequency2_pickup=49.5, stator_time_2=100)) == {
        "low_frequency2_pickup.1",
        "stator_shape",
    }


@pytest.mark.parametrize(
    ("overrides", "failed"),
    [
        ({"slip_current_hold": 0.55}, {"slip1_current_hold"}),
        (
            {"oc2_acceleration": "предусмотрено", "acceleration_time": 0.5, "open_position_hold": 0.5},
            {"open_position_acceleration"},
        ),
        (
            {"oc1": ON, "oc1_coarsening": "предусмотрено", "open_position_hold": 0.7},
            {"oc1_sensitivity", "open_position_coarsening"},
        ),
        ({"failure_input_time": 1.2}, {"failure_input"}),
        ({"stator": OFF, "failure": OFF}, {"needs_slip_current", "needs_slip_permission"}),
        (
            {"voltage_start": OFF, "u0_measured": OFF, "double_core": OFF},
            {"needs_voltage_start", "needs_u0", "needs_double"},
        ),
        (
            {"oc2_directional": "предусмотрен", "direction": OFF, "open_delta": OFF},
            {"needs_direction", "needs_open_delta"},
        ),
        ({"act_diff": "Гашение поля"}, {"diff_trips"}),
        ({"act_diff": "Отключить"}, {"diff_trips"}),
        ({"act_oc2_t2": "Гашение поля", "oc3": OFF}, {"overcurrent_in_use"}),
        ({"diff": OFF}, {"differential_in_use"}),
    ],
)
def test_rules_between_settings(ekra, overrides, failed):
    assert failing(ekra(**overrides)) == failed


def test_the_hold_of_the_open_position_follows_what_it_must_cover(ekra):
    result = ekra(oc3_acceleration="предусмотрено", acceleration_time=0.8)
    assert values(result, "open_position_hold") == [0.9] and result.holds


def test_a_function_that_acts_on_nothing_is_a_warning(ekra):
    def silent(result):
        return [text for text in result.warnings if "ни на что не действует" in text]

    assert silent(ekra()) == silent(ekra(act_over="нет", over=OFF, act_acceleration="нет")) == []
    first, second = silent(ekra(act_over="нет", act_u0="нет"))
    assert "3U0_Сигн" in first and "ЗПН_Сраб_t" in second


def test_every_function_can_be_switched_off_and_on(ekra):
    switches = [each.key for each in ekra().cards[0].rows if each.options == [ON, OFF]]
    off = ekra(**dict.fromkeys(switches, OFF))
    assert failing(off) == {"differential_in_use", "overcurrent_in_use", "negative_noticed"}
    assert not blocking(off)
    assert row(off, "diff_pickup").status == "unused" and off.plots == []
    waiting = {"spare1_pickup", "spare2_pickup", "ferro_measured", "ferro_derived"}
    assert blocking(ekra(**dict.fromkeys(switches, ON))) == waiting


def test_breaker_wear(ekra):
    result = ekra()
    shared = 2 * 240 / 300 + 2 * 100 / (30_000 / 2.9**2) + 60 / 300  # N = 30 000 / I² between 1 and 10 kA
    assert [step(result, f"R_ост.{phase}") for phase in "ABC"] == approx(
        [100 - shared - own for own in (1, 1, 0.01)]
    )
    assert step(result, "R_доп") == approx(2)
    assert step(ekra(faults={"breaker_max_a": 5000}), "R_доп") == approx(100 / 1200)

    heavy = {"operation": "opening", "current_a_ka": 20, "current_b_ka": 10, "current_c_ka": 0, "count": 49}
    worn = ekra(inputs={"initial_life_percent": 90}, rows={"operations": [heavy]})
    assert [step(worn, f"R_ост.{phase}") for phase in "AB"] == approx([88.4 - 98, 88.4 - 49 / 3])
    assert [text.partition("; ")[2].replace("\u00a0", " ") for text in worn.verdicts[-3:]] == [
        "пройдена ступень 0 %.",
        "пройдена ступень 75 %.",
        "ни одна ступень не пройдена.",
    ]
    assert failing(worn) == {"wear_a"}
    beyond = ekra(
        rows={"operations": [heavy | {"current_a_ka": 25, "count": 1}]}, faults={"breaker_max_a": 30_000}
    )
    assert failing(beyond) == {"wear_currents", "wear_breaking", "input_range_line"}
    assert failing(ekra(opening_2_allowed=0, wear_initial=500)) == {"opening_shape", "wear_shares"}
    assert "wear_breaking" in failing(ekra(opening_points="1"))  # 1 kA against the generator's own 2.86
    assert "A — 97,1\u00a0%; B — 97,1\u00a0%; C — 98,1\u00a0%" in row(result, "wear").remark


def test_cts_that_do_not_suit_the_terminal(db):
    project = support.example("generator-ekra-217")
    project["current_transformers"][1]["primary_a"] = 8000
    result = support.calculate(project)
    assert checked(result, "amplitude_correction_line").value == approx(600 / 8000)
    assert failing(result) == {"amplitude_correction_line", "stator_matching", "rotor_matching"}
