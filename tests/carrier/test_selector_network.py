"""The selectors at faults along a line between two sources, solved here."""

from cmath import exp
from math import radians

import pytest
from pytest import approx

from tests.carrier.support import NETWORK, Project, check, failed
from tests.carrier.test_network import SINGLE_POLE, TwoSources

pytestmark = pytest.mark.django_db


def test_a_fault_that_each_end_leaves_to_the_other_fails_the_card():
    project = Project(NETWORK, SINGLE_POLE)
    project.inputs |= {"earth_fault_ohm": 80, "has_reactors": True}
    result = project.calculate()
    assert failed(result) == {"selector_first_along", "reactors_known"}  # the ends alone show nothing wrong
    assert "50" in check(result, "selector_first_along").advice


def test_a_line_without_reactors_gets_no_warning_of_them(shipped):
    assert not any("реактор" in text for text in shipped(NETWORK, SINGLE_POLE).warnings)


def test_the_measurement_of_a_fault_along_the_line():
    project = Project(NETWORK, SINGLE_POLE)
    project.inputs |= {"earth_fault_ohm": 300, "has_reactors": True}  # nothing fits, so the point is listed
    net = TwoSources(project, "_min")
    table = next(
        each.table for each in project.calculate().of_kind("table") if each.title.startswith("Замеры")
    )

    near = [net.own[n] + 0.3 * net.line[n] for n in (0, 1)]
    far = [net.far[n] + 0.7 * net.line[n] for n in (0, 1)]
    share = [far[n] / (near[n] + far[n]) for n in (0, 1)]
    flows = (net.emf * (exp(1j * radians(deg / 10)) - 1) / (near[1] + far[1]) for deg in range(600))
    load = next(current for current in flows if abs(current) >= 1200)
    total = (net.emf + load * far[1]) / (2 * near[1] * share[1] + near[0] * share[0] + 900)
    loop = load + 2 * total * share[1] + total * share[0] * net.line[0] / net.line[1]
    row = next(row for row in table if row[1] == "Z4: КЗ через Rп на линии, 30 % от конца A; фаза A, режим 1")
    seen = complex(*(float(cell.replace(",", ".").replace("−", "-")) for cell in row[2:4]))
    assert seen == approx(0.3 * net.line[1] + 900 * total / loop, abs=0.15)
