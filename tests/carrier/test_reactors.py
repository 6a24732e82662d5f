"""A 750 kV line with shunt reactors. The open phase is solved here in phase quantities."""

import cmath
import math

import numpy as np
import pytest
from pytest import approx

from tests.carrier.support import SINGLE_POLE, Project, check, failed, limits, value
from tests.simulation.lines import Line, failures, findings
from tests.support import step

pytestmark = pytest.mark.django_db
REACTORS, PHASE_V, X_OHM = "reactors-750", 750_000 / math.sqrt(3), 787**2 / 330
HEALTHY_V = PHASE_V * np.exp([-2j * math.pi / 3, 2j * math.pi / 3])


def reactor_s(x_ohm, neutral_ohm):
    return np.linalg.inv(1j * (x_ohm * np.eye(3) + neutral_ohm))


def line_s(b1_us, b0_us):
    return 1e-6j * (b1_us * np.eye(3) + (b0_us - b1_us) / 3)


def test_the_starter_ignores_a_reactor_with_one_pole_open(shipped):
    closed_a = np.linalg.solve(1j * (X_OHM * np.eye(2) + 300), HEALTHY_V)
    negative_a = abs(closed_a @ np.exp([-2j * math.pi / 3, 2j * math.pi / 3])) / 3
    assert limits(shipped(REACTORS), "i2_trip")[1] == approx(2 * negative_a)


def test_the_pause_with_and_without_the_neutral_reactors(shipped):
    result = shipped(REACTORS)
    whole_s = line_s(4.13 * 400, 3 * 400) + 2 * reactor_s(X_OHM, 300)
    static_a = math.sqrt(2) * abs(whole_s[0, 1:] @ HEALTHY_V)
    far_s = (line_s(4.13 * 200, 3 * 200) + reactor_s(X_OHM, 300))[0, 0]
    induced_a = math.sqrt(2) * 1600 * 400 * (0.85 - 0.286) / 3 * abs(far_s)
    arc_a = abs(1j * static_a + cmath.rect(induced_a, math.radians(15)))
    assert step(result, "I_д.АКР") == approx(arc_a)
    assert limits(result, "pause_compensated") == approx([0.4 + 2.86e-4 * arc_a**2])
    assert limits(result, "pause") == approx([0.4 + 0.098e-4 * 400**2], rel=0.002)  # (9-14)
    assert value(result, "pause_compensated") < value(result, "pause") < value(result, "three_pole_delay")
    forced = abs(whole_s[0, 1:] @ HEALTHY_V / whole_s[0, 0]) / PHASE_V
    assert check(result, "open_phase_voltage").value == approx(forced) and result.holds


def typed_line(count, **reactor):
    project = Project(SINGLE_POLE)
    place = {"substation": "ПС Еловая", "bus": project.line["bus_to"], "line": project.line["name"]}
    plate = {"power_mvar": 140, "voltage_kv": 525} | reactor
    project.data["shunt_reactors"] = [{"name": f"Р-{n}"} | place | plate for n in range(count)]
    return project


def test_reactors_in_resonance_with_the_open_phase_fail_the_card():
    assert not failed(typed_line(1).calculate())
    result = typed_line(2).calculate()
    whole_s = line_s(3.68 * 312, 2.66 * 312) + 2 * reactor_s(525**2 / 140, 0)
    assert check(result, "open_phase_voltage").value == approx(abs(whole_s[0, 1] / whole_s[0, 0]))
    assert failed(result) == {"open_phase_voltage"}


def test_a_neutral_reactor_earns_nothing_while_the_other_end_has_none():
    result = typed_line(1, neutral_x_ohm=300).calculate()
    assert value(result, "pause_compensated") == value(result, "pause") == 0.88


def test_the_switch_must_agree_with_the_register(shipped):
    assert any("нет шунтирующих реакторов" in text for text in shipped(SINGLE_POLE).warnings)
    project = typed_line(1)
    project.override("A", reactors="нет")
    assert "reactors_set" in failed(project.calculate())


def test_a_line_that_leads_nowhere_is_reported_and_a_named_regime_is_judged():
    conductor = (0.015, 0.286, 0.16, 0.85, 4.13, 3)
    line = Line("she2710-582", 750, 400, 1600, 3000, (35, 30, 60, 50), (45, 40, 80, 65), conductor)
    result = line.tried()
    assert not findings(result) and "reactors_known" not in failures(result)
    assert "«С B» ДФЗ может отключить" in result.card("A").tried.conceded[0]
    line.add("regimes", name="Без B")
    line.add("switchings", regime="Без B", name="С", system="B / С", state="out")
    assert "Излишнее срабатывание: ДФЗ" in findings(line.tried())
