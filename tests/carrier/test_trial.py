"""Settings that pass the standard's formulas and fail on the network. Right values are worked out here."""

import cmath
import math

import numpy as np
import pytest
from pytest import approx

from tests.carrier.support import check, fault, value
from tests.simulation.lines import Line, failures, findings

pytestmark = pytest.mark.django_db
HEALTHY_PHASE = "Излишнее срабатывание: Избиратель фазы"


def three_ends(terminal):
    line = Line(terminal, 220, 60, 400, 600, (9, 10, 11, 12), (11, 12, 14, 15))
    line.third_end(28, 2, (62, 62, 72, 72))
    return line


@pytest.mark.parametrize("terminal", ["she2607-081", "she2607-031"])
def test_a_current_that_leaves_at_the_third_end_fails_the_card(terminal):
    line = three_ends(terminal)
    line.line("Л2", "C", "B", 32, 400)
    result = line.tried()
    # For a fault at B, A would hold the tap at 13.4 / 34.2 of the voltage, and C its bus at 13.4 / 75.4.
    assert "у шин B" in findings(result)["КЗ не отключается"].advice
    assert "outfeed_c" in failures(result) and "у шин B" in check(result, "outfeed_c").advice


def test_without_the_bypass_no_current_leaves():
    result = three_ends("she2607-081").tried()
    assert check(result, "outfeed_c").passed and "КЗ не отключается" not in findings(result)


@pytest.mark.parametrize("terminal", ["she2607-081", "she2710-581"])
def test_with_four_ends_the_increments_allow_for_a_current_divided_by_three(terminal):
    line = Line(terminal, 330, 60, 400, 1000, (20, 20, 24, 24), (20, 20, 24, 24))
    line.third_end(28, 28, (20, 20, 24, 24))
    line.third_end(32, 28, (20, 20, 24, 24), "D")
    result = line.tried()
    for name in ("di1", "di2"):
        assert value(result, f"{name}_trip") == approx(3 * 2 * value(result, f"{name}_block"))
    assert "Излишнее срабатывание: ДФЗ" not in findings(result)


def test_the_starters_are_not_coarsened_past_a_line_that_is_tested_from_one_end():
    line = Line("she2607-031", 220, 100, 400, 600, (20, 20, 30, 30), (20, 5, 30, 8))
    line.system("B", "С2", (20, 5, 30, 8))
    result = line.tried()
    alone_a = 230_000 / math.sqrt(3) / abs(90j + 100 * (2 * (0.075 + 0.42j) + 0.225 + 1.26j))
    found = next(
        each for each in result.of_kind("fault") if each.source.endswith("A:i2_single_phase_a_one_sided")
    )
    assert found.value == approx(alone_a, rel=0.03)  # the line's capacitance is left out here
    assert value(result, "i2_trip") <= found.value / 2
    assert not findings(result) and not findings(result, "B")


def test_nor_past_a_regime_that_is_worse_than_the_standard_s():
    line = Line("she2607-081", 220, 69, 300, 600, (20, 30, 34, 50), (14, 26, 24, 45))
    line.system("A", "С2", (24, 18, 40, 30))
    line.system("B", "С2", (22, 16, 34, 24))
    line.second_circuit(0.7)
    line.tap(55, 0.5, 63, 40, False)
    result = line.tried()
    assert value(result, "m0_voltage") <= 1000 * fault(result, "u0_min_kv_one_sided", "B") / 2
    by_the_standard = min(
        fault(result, key, role) for key in ("i2_single_phase_a", "i2_double_earth_a") for role in "AB"
    )
    assert value(result, "i2_trip") < 0.99 * by_the_standard / 2
    assert not findings(result) and not findings(result, "B")


def test_a_tripping_starter_below_the_far_blocking_one_trips_for_a_weak_external_fault():
    line = Line("she2607-081", 220, 60, 400, 600, (9, 10, 11, 12), (11, 12, 14, 15))
    line.force("A", i2_block=240, di2_block=240, i2_trip=150)
    assert "слабом внешнем КЗ" in findings(line.tried())["Излишнее срабатывание: ДФЗ"].advice


def strong_end():
    return Line(
        "she2710-582",
        500,
        190,
        1200,
        2000,
        (14, 9, 25, 16),
        (20, 16, 45, 36),
        (0.02, 0.301, 0.17, 1.03, 2e-3, 1e-3),
    )


def healthy_loops_ohm(reduction):
    """Phases B and C at A for a fault of A there through 0 to 10 Ω, with 1200 A either way or none."""
    emf, line = 515_000 / math.sqrt(3), [190 * (0.17 + 1.03j), 190 * (0.02 + 0.301j)]
    own, far = [9j, 14j], [line[0] + 16j, line[1] + 20j]
    share = [far[n] / (own[n] + far[n]) for n in (0, 1)]
    widest = 2 * math.asin(1200 * abs(own[1] + far[1]) / (2 * emf))
    for angle in (-widest, 0, widest):
        load = emf * (cmath.exp(1j * angle) - 1) / (own[1] + far[1])
        before = emf + load * far[1]
        for r_ohm in np.linspace(0, 10, 201):
            total = before / (2 * own[1] * share[1] + own[0] * share[0] + 3 * r_ohm)
            i0, i2 = total * share[0], total * share[1]
            for turn in (cmath.rect(1, -2 * math.pi / 3), cmath.rect(1, 2 * math.pi / 3)):
                voltage = -own[0] * i0 + (before - own[1] * i2) * turn - own[1] * i2 / turn
                current = i0 + (load + i2) * turn + i2 / turn
                yield voltage / (current + reduction * (line[0] / line[1] - 1) * i0)


def widest_lower_ohm(x_ohm, reduction):
    """The R at which the lower characteristic meets the first box of ±20 %."""
    sides = []
    for z in healthy_loops_ohm(reduction):
        box = [(z.real * r, z.imag * x) for r in (0.8, 1.2) for x in (0.8, 1.2)]
        rays = (all(x + x_ohm / 8 < r * math.tan(math.radians(deg)) for r, x in box) for deg in (-15, 115))
        if not any(rays) and 0.8 * z.imag <= x_ohm:
            sides.append(min(abs(r - x * 0.02 / 0.301) for r, x in box))
    return min(sides)


def test_a_healthy_phase_enters_the_selector_through_a_resistance():
    line = strong_end()
    line.force("A", x_selector=98.075, reduction=1, r_reduced=9.625)
    result = line.tried()
    assert widest_lower_ohm(98.075, 1) == approx(6.1, abs=0.15)
    assert "на неповреждённой фазе B" in findings(result)[HEALTHY_PHASE].advice
    assert "selector_security" in failures(result)


def test_the_selector_is_set_clear_of_it():
    result = strong_end().tried()
    widest = widest_lower_ohm(value(result, "x_selector"), value(result, "reduction"))
    assert value(result, "r_reduced") == approx(widest, rel=0.01)
    for role in "AB":
        assert not findings(result, role) and not any("selector" in key for key in failures(result, role))


def double_circuit():
    line = Line("she2710-582", 500, 200, 1300, 2000, (22, 20, 50, 45), (25, 22, 55, 48))
    line.second_circuit(0.45)
    return line


def test_a_double_circuit_is_measured_with_the_other_one_earthed_and_at_the_maximum():
    line = double_circuit()
    result = line.tried()
    governing = {each.source: each.text for each in result.of_kind("fault")}
    assert "отключена и заземлена, все системы в минимуме" in governing["selector:A:в:R"]
    assert "все системы в максимуме" in governing["selector:A:н:R"]
    assert value(result, "r_selector") == approx(129.4, rel=0.002) and value(result, "r_reduced") < 15.1
    assert not any("Избиратель" in name for name in findings(result))
    line.force("A", r_selector=144.775, r_reduced=16.225)
    result = line.tried()
    assert HEALTHY_PHASE in findings(result) and "selector_security" in failures(result)

    # With its only system out, A is fed round from B, and blocks B for a fault near it.
    assert "С A отключена" in findings(result)["КЗ не отключается"].advice
    assert "С A отключена" in check(result, "own_supply_a").advice
