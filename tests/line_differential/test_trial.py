"""Settings that pass the source's formulas and fail on the network. Right values are worked out here."""

import math

import pytest
from pytest import approx

from apps.documents.circuit_text import circuit_context
from tests import support
from tests.simulation.lines import Line, failures, findings
from tests.support import calculate, check

pytestmark = pytest.mark.django_db
TERMINAL, TRIPS = "she2607-091", "Излишнее срабатывание: ДЗЛ"
PHASE_110_V = 115_000 / math.sqrt(3)


def value(result, key):
    return result.card("A").row(key).primary


def is_right(result):
    return result.holds and not findings(result) and not findings(result, "B")


def tapped(is_earthed):
    line = Line(TERMINAL, 110, 12, 300, 400, (9, 13, 10, 14), (9, 13, 10, 14))
    line.tap(6, 1, 25, 90, is_earthed)
    return line


def test_an_earthed_tap_trips_a_line_that_is_controlled_by_voltage():
    line = tapped(True)
    line.force("A", id0=0.4, tap_control="по U")
    result = line.tried()
    assert "однофазное КЗ" in findings(result)[TRIPS].advice
    assert "earthed_tap_control" in failures(result)


def test_an_earthed_tap_lifts_the_pickup_and_takes_the_impedance_relay():
    line = tapped(True)
    line.calculation["coefficients"] = {"vt_unbalance": 0.01, "voltage_asymmetry": 0.02}
    result = line.tried()
    # A fault of one phase on bus A at the maximum, with B open: the tap's branch stands beside the system.
    tap_ohm = 7 * (0.312 + 1.36j) + 0.105j * 115**2 / 25
    residual = next(each for each in result.of_kind("fault") if each.symbol == "3I_0отв").value
    zero_ohm = 1 / (1 / 13j + 1 / tap_ohm)
    assert residual == approx(3 * abs(PHASE_110_V / (18j + zero_ohm) * zero_ohm / tap_ohm), rel=0.01)
    assert value(result, "id0") == approx(1.2 * (residual / 3 + 0.08 * 300 + 90 + 2.3) / 400, abs=0.01)
    assert value(result, "tap_control") == "по РС" and is_right(result)
    assert "Im(U_1 / I_1) = " in str(circuit_context(result.circuit))  # the reach with infeed is worked out


def test_an_unearthed_tap_moves_nothing():
    result = tapped(False).tried()
    assert (value(result, "id0"), value(result, "tap_control")) == (0.4, "по U")
    assert TRIPS not in findings(result)


def test_typed_currents_must_give_that_of_an_earthed_neutral(project):
    project["transformers"][0]["hv_neutral_earthed"] = True
    assert check(calculate(project).cards[0], "tap_residual_known").fails


def cable():
    return Line(
        TERMINAL, 220, 32, 600, 750, (8, 10, 12, 16), (10, 12, 14, 18), (0.03, 0.19, 0.15, 0.1, 75, 75)
    )


def test_a_cable_trips_on_its_charging_current():
    line = cable()
    line.force("A", id0=0.4, ct_supervision=0.29, capacitive_compensation="не предусмотрена")
    result = line.tried()
    assert any("без КЗ" in each.name for each in result.card("A").checks if each.fails)
    assert {key.split(".")[0] for key in failures(result)} == {"id0", "ct_supervision"}


def test_a_cable_is_compensated_or_set_above_its_whole_charging_current():
    line = cable()
    result = line.tried()
    assert (value(result, "capacitive_compensation"), value(result, "id0")) == ("предусмотрена", 0.4)
    assert is_right(result)
    line.force("A", capacitive_compensation="не предусмотрена")
    result = line.tried()
    charging_a = 220_000 / math.sqrt(3) * 75e-6 * 32  # 304.8 A, or 0.406
    lowest = 1.2 * (0.08 * 600 + charging_a) / 750
    assert lowest <= value(result, "ct_supervision") == value(result, "id0") < lowest + 0.01
    assert is_right(result)


def test_a_long_line_is_set_by_the_fault_of_one_phase():
    line = Line(TERMINAL, 110, 100, 400, 1000, (8, 10, 12, 16), (10, 12, 14, 18))
    result = line.tried()
    assert value(result, "id0") == 0.36 and is_right(result)
    line.force("A", id0=0.4)
    result = line.tried()
    for role, x1, x0 in (("A", 12, 16), ("B", 14, 18)):  # 1.87 and 1.83; the line's capacitance takes 1 % off
        loop_ohm = 100 * (2 * (0.162 + 0.413j) + 0.312 + 1.36j) + (2 * x1 + x0) * 1j
        by_hand = approx(3 * PHASE_110_V / abs(loop_ohm) / 400, rel=0.02)
        assert findings(result, role)["Недостаточная чувствительность: ДЗЛ"].value == by_hand
        assert check(result.card(role), "differential_sensitivity").value == by_hand
        assert "differential_sensitivity" in failures(result, role)


def short_line(ct_a):
    return Line(TERMINAL, 110, 3, 100, ct_a, (1.8, 2, 3, 4), (2, 2.5, 3, 4))


def test_the_high_set_clears_the_error_of_small_cts():
    line = short_line(200)
    result = line.tried()
    error = 0.1 * PHASE_110_V / abs(1.8j + 3 * (0.162 + 0.413j)) / 200  # 10.8
    assert value(result, "high_set") == approx(1.2 * 2 * error, abs=0.02) and is_right(result)
    line.force("A", high_set=8)
    result = line.tried()
    assert "Малый запас: ДТО" in findings(result)
    assert {key.split(".")[0] for key in failures(result)} == {"high_set"}


def test_the_high_set_comes_down_from_its_default_where_little_passes_through():
    result = Line(TERMINAL, 110, 30, 200, 400, (8, 10, 12, 16), (10, 12, 14, 18)).tried()
    through = PHASE_110_V / abs(8j + 30 * (0.162 + 0.413j)) / 400  # 7.9
    assert value(result, "high_set") == approx(0.5 * through, abs=0.02) and is_right(result)


def test_the_high_set_clears_the_surge_of_a_cables_charging_current():
    result = cable().tried()
    floors = support.bounds(result, result.card("A").row("high_set"))
    charging = 220_000 / math.sqrt(3) * 75e-6 * 32 / 750
    assert floors["отстройка от броска ёмкостного тока при включении"] == approx(1.2 * 4 * charging)
    assert floors["отстройка от обрыва цепей тока под нагрузкой"] == approx(1.2 * 600 / 750)


def test_compensation_comes_on_where_sensitivity_leaves_no_room_for_the_charging_current():
    """70 A of unbalance is far below the default Iд0 of 400 A, but above half of the least fault."""
    line = Line(TERMINAL, 110, 150, 400, 1000, (8, 10, 12, 16), (10, 12, 14, 18))
    assert value(line.tried(), "capacitive_compensation") == "не предусмотрена"
    line.calculation["faults"] = {"all": {"far_current_min_a": 130}}
    result = line.tried()
    charging_a = 110_000 / math.sqrt(3) * 2.75e-6 * 150
    assert support.step(result, "I_д0.бк") == approx(1.2 * (0.08 * 400 + charging_a))
    assert value(result, "capacitive_compensation") == "предусмотрена"


def test_a_high_set_that_cannot_clear_it_is_switched_out():
    result = short_line(100).tried()
    assert value(result, "high_set_switch") == "не предусмотрена" and is_right(result)
