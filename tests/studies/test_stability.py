import cmath
import math
import random

import numpy as np
import pytest

from apps.exchange.errors import BadFile
from apps.studies import tasks
from apps.studies.models import Stability
from tests.studies.support import failing, failure, outcome, run
from tests.support import example, step

pytestmark = pytest.mark.django_db
SLUG = "stability-studies"
SINGLE = dict.fromkeys(("tie_x_pu", "system_x_pu", "system_inertia_s", "load_p_pu", "load_q_pu"))


def case(**changes):
    project = example("generator-stability")
    project["stability_studies"][0] |= changes
    return project


def test_the_named_case():
    result = outcome(case(), SLUG)
    assert result.figures["load_angle"] == pytest.approx(40.70, abs=0.005)
    assert result.figures["static_margin"] == pytest.approx(53.4, abs=0.05)
    assert result.figures["critical_time_integrated"] == pytest.approx(
        result.figures["critical_time"], rel=1e-3
    )
    assert result.figures["clearing_time"] == pytest.approx(0.02 + 0.045 + 0.07)
    assert result.holds


def test_the_two_machine_circuit_against_nodal_reduction():
    result = outcome(case(), SLUG).result
    load, x_2 = (0.1 - 0.075j) / 0.95**2, 3.441 + 0.048
    e_1 = 0.95 + 1j * (5.2 + 1.66 + 0.0405) * (0.04 - 0.03j) / 0.95
    e_2 = 0.95 + 1j * x_2 * (0.06 - 0.045j) / 0.95

    def acceleration(x_1, first):
        bus = (first / (1j * x_1) + abs(e_2) / (1j * x_2)) / (1 / (1j * x_1) + 1 / (1j * x_2) + load)
        p_1, p_2 = ((e * ((e - bus) / (1j * x)).conjugate()).real for e, x in ((first, x_1), (abs(e_2), x_2)))
        return 18000 * ((0.04 - p_1) / 0.4 - (0.06 - p_2) / 4.5)

    assert step(result, "δ′_0") == pytest.approx(math.degrees(cmath.phase(e_1 / e_2)))
    assert step(result, "a_II") == pytest.approx(acceleration(0.0405, 0j))

    def cleared(angle_deg):
        return acceleration(5.2 + 1.66 + 0.081, cmath.rect(abs(e_1), math.radians(angle_deg)))

    assert [cleared(step(result, name)) for name in ("δ′_уст", "δ′_кр")] == pytest.approx([0, 0], abs=1e-6)
    angles = np.linspace(step(result, "δ′_пр"), step(result, "δ′_кр"), 2000)
    braking = np.trapezoid([cleared(angle) for angle in angles], angles)
    assert (step(result, "F_уск"), step(result, "F_торм")) == pytest.approx((-braking, braking), rel=1e-5)


def test_a_single_machine_matches_the_closed_form():
    figures = outcome(case(**SINGLE), SLUG).figures
    emf = 0.95 + 1j * (5.2 + 1.66 + 0.0405) * (0.04 - 0.03j) / 0.95
    start, peak = cmath.phase(emf), abs(emf) * 0.95 / (5.2 + 1.66 + 0.081)
    critical = math.pi - math.asin(0.04 / peak)
    clearing = math.acos(0.04 / peak * (critical - start) + math.cos(critical))
    time_s = math.sqrt(2 * 0.4 * (clearing - start) / (100 * math.pi * 0.04))
    angles = (figures["critical_angle"], figures["clearing_angle"])
    assert angles == pytest.approx((math.degrees(critical), math.degrees(clearing)))
    assert figures["critical_time"] == pytest.approx(time_s)
    assert figures["critical_time_integrated"] == pytest.approx(time_s, rel=1e-3)


@pytest.mark.parametrize("seed", range(12))
def test_equal_areas_and_integration_agree(seed):
    """A light system runs ahead of the generator, so the angle may swing either way."""
    draw = random.Random(seed)
    varied = {
        "circuit_x_pu": draw.uniform(0.05, 3),
        "system_x_pu": draw.uniform(0.2, 3.5),
        "system_inertia_s": draw.choice([0.1, 0.3, 2, 20]),
        "load_p_pu": draw.uniform(0.02, 0.15),
        "inertia_s": draw.uniform(4, 12),
    }
    figures = tasks.evaluate(Stability(**case(**varied)["stability_studies"][0])).figures
    assert figures["critical_time_integrated"] == pytest.approx(figures["critical_time"], rel=0.01)


def test_slow_protection_and_a_thin_margin_fail_their_checks():
    assert failing(outcome(case(protection_delay_s=0.5), SLUG)) == ["clearing"]
    assert failing(outcome(case(q_pu=0), SLUG)) == ["static"]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"circuits": 1}, "одна цепь"),
        ({"circuit_x_pu": 80, "q_pu": 0.001, **SINGLE}, "устойчивого режима нет"),
        ({"circuit_x_pu": 22, "q_pu": 0.005, **SINGLE}, "даже при мгновенном отключении"),
    ],
)
def test_no_clearing_time_is_explained(changes, words):
    result = outcome(case(**changes), SLUG)
    assert "dynamic" in failing(result) and "critical_time" not in result.figures
    assert words in result.result.verdicts[-1]


def test_no_stable_operating_point_is_explained():
    assert "нет устойчивой рабочей точки" in failure(case(q_pu=-0.02), SLUG)


def test_what_is_neither_typed_nor_in_the_register_is_named():
    with pytest.raises(BadFile, match="circuit_x_pu: Задайте значение или выберите"):
        run(case(circuit_x_pu=None), SLUG)


def test_without_inertia_only_the_static_margin_is_given():
    result = outcome(case(inertia_s=None), SLUG)
    assert [check.key for check in result.checks] == ["static"] and "не оценена" in result.result.warnings[0]
