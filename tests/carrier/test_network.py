"""The model's quantities against the sequence networks of a line between two sources, solved here."""

from cmath import exp
from math import pi, sqrt

import pytest
from pytest import approx

from tests.carrier.support import NETWORK, Project, fault, limits, value
from tests.support import step

pytestmark = pytest.mark.django_db
THREE_ENDED, SINGLE_POLE, DIRECTIONAL = range(3)


def impedance(system, sequence, level=""):
    return complex(system[f"r{sequence}_ohm"], system[f"x{sequence}{level}_ohm"])


class TwoSources:
    """A fault at end B, with A's system at `level`. The line has no capacitance."""

    def __init__(self, project, level):
        del project.line["b0_us_per_km"]
        project.line["b1_us_per_km"] = 0.001
        ends = project.line["bus_from"], project.line["bus_to"]
        own, far = (next(each for each in project.data["systems"] if each["bus"] == bus) for bus in ends)
        self.own_system, self.far_system = own, far
        self.emf = own["emf_kv"] * 1000 / sqrt(3)
        self.line = [
            complex(project.line[f"r{n}_ohm_per_km"], project.line[f"x{n}_ohm_per_km"])
            * project.line["length_km"]
            for n in (0, 1)
        ]
        self.own = [impedance(own, n, level) for n in (0, 1)]
        self.far = [impedance(far, n) for n in (0, 1)]
        self.share = [self.far[n] / (self.own[n] + self.line[n] + self.far[n]) for n in (0, 1)]
        self.z0, self.z1 = ((self.own[n] + self.line[n]) * self.share[n] for n in (0, 1))


@pytest.fixture
def single_pole():
    project = Project(NETWORK, SINGLE_POLE)
    project.inputs["has_reactors"] = True
    return project


def test_the_currents_and_the_measurements(single_pole):
    net = TwoSources(single_pole, "_min")
    result, e, z1, z0, share = single_pole.calculate(), net.emf, net.z1, net.z0, net.share[1]
    single, double = e / (2 * z1 + z0), e / (z1 + z1 * z0 / (z1 + z0))
    expected = {
        "i1_three_phase_a": e / z1 * share,
        "i2_two_phase_a": e / z1 / 2 * share,
        # Least with the far system out; the others are least with it at its maximum.
        "i2_single_phase_a": e / (2 * (net.own[1] + net.line[1]) + net.own[0] + net.line[0]),
        "i1_double_earth_a": double * share,
        "i2_double_earth_a": double * z0 / (z1 + z0) * share,
        "i0_single_phase_a": 3 * single * net.share[0],
        "u0_single_phase_kv": 3 * single * net.share[0] * net.own[0] / 1000,
    }
    assert {key: fault(result, key) for key in expected} == approx(
        {k: abs(v) for k, v in expected.items()}, rel=0.002
    )

    # Power flows out of A, then into it. The fault is through 10 Ω at B.
    table = next(each.table for each in result.of_kind("table") if each.title.startswith("Замеры"))
    for regime, sign in ((1, 1), (2, -1)):
        flows = (
            (e * (exp(1j * sign * deg / 100 * pi / 180) - 1) / (net.own[1] + net.line[1] + net.far[1]))
            for deg in range(6000)
        )
        load = next(current for current in flows if abs(current) >= 1200)
        total = (e + load * net.far[1]) / (2 * z1 + z0 + 30)
        loop = load + 2 * total * share + total * net.share[0] * net.line[0] / net.line[1]
        seen = net.line[1] + 30 * total / loop
        row = next(row for row in table if row[1] == f"Z4: КЗ через Rп в конце; фаза A, режим {regime}")
        assert complex(*(float(cell.replace(",", ".")) for cell in row[2:4])) == approx(seen, abs=0.15)


def test_currents_with_load_get_a_power_flow(single_pole):
    net = TwoSources(single_pole, "_min")
    single_pole.inputs["currents_with_load"] = True
    unloaded = abs(net.emf / (2 * net.z1 + net.z0) * net.share[1])
    assert 1.3 * unloaded < fault(single_pole.calculate(), "i1_single_phase_a") < unloaded + 1200


def test_the_swing_the_source_and_the_arc():
    project = Project(NETWORK, DIRECTIONAL)
    net = TwoSources(project, "")
    project.data["taps"] = [tap for tap in project.data["taps"] if tap["line"] != project.line["name"]]
    result = project.calculate()
    assert fault(result, "swing_max_a") == approx(
        2 * net.emf / abs(net.own[1] + net.line[1] + net.far[1]), rel=0.002
    )
    assert fault(result, "source_ohm") == approx(abs(net.own[1]), rel=0.002)
    assert fault(result, "three_phase_max_a") == approx(net.emf / abs(net.own[1] + net.line[1]), rel=0.002)
    assert fault(result, "infeed_max_a") == approx(net.emf / abs(net.far[1]), rel=0.002)
    weak = impedance(net.own_system, 1, "_min") + net.line[1]
    assert fault(result, "arc_r_ohm") == approx((net.line[1] + 3 * (1 + weak / net.far[1])).real, rel=0.002)


def test_the_true_tap_coefficient_of_a_three_ended_line(shipped):
    result, per_km = shipped(NETWORK, THREE_ENDED), 0.075 + 0.42j
    # Behind B, its current divides between A and C; it exceeds A's most with A weak and C strong.
    through_a, through_c = 0.9 + 19j + 54 * per_km, 1.3 + 20j + 23 * per_km
    by_a = abs(1 + through_a / through_c)
    by_c = abs(1 + (1.3 + 26j + 23 * per_km) / (0.9 + 14j + 54 * per_km))
    assert fault(result, "i2_tap_factor", "B") == approx(min(by_a, by_c), rel=0.01)
    assert step(result, "k_отв.I2.A") == 2


def test_three_ends_of_cabinet_582_start_by_voltage():
    project = Project(NETWORK, THREE_ENDED)
    for terminal in project.data["terminals"]:
        if f"{terminal['substation']} / {terminal['name']}" in project.inputs.values():
            terminal["type"] = "she2710-581"
    del project.inputs["arc_ohm"]
    project.inputs["earth_fault_ohm"] = 3
    project.calculation |= {"method": "phase-comparison-single-pole", "overrides": {}}
    result = project.calculate()
    assert value(result, "i2_trip", "C") == 600 and value(result, "u2_start") == "в работе"
    assert limits(result, "x_selector", "C")[0] == approx(2 * 0.42 * (54 + 23))
    for card in result.cards:
        keys = {check.key for check in card.checks}
        assert {"u2_sensitivity", "selector_security"} <= keys and "i2_sensitivity" not in keys


def test_the_parallel_line_is_compensated(single_pole):
    """With its 3I0 in the measurement, a bolted fault at the far end reads the line's own impedance."""
    line, data = single_pole.line, single_pole.data
    net = TwoSources(single_pole, "")
    data["lines"].append(line | {"name": "Цепь 2"})
    data["line_couplings"] = [
        {"name": "Сближение", "line_a": line["name"], "line_b": "Цепь 2", "length_km": 140}
        | {"r0m_ohm_per_km": 0.14, "x0m_ohm_per_km": 0.4}
    ]
    single_pole.inputs["earth_fault_ohm"] = 0
    result = single_pole.calculate()
    assert value(result, "x0m") == 0.4
    table = next(each.table for each in result.of_kind("table") if each.title.startswith("Замеры"))
    reactances = [
        float(row[3].replace(",", ".")) for row in table if row[1].startswith("Z4: КЗ через Rп в конце")
    ]
    assert reactances[:4] == approx([net.line[1].imag] * 4, abs=0.1)
