"""The survey's currents against the fault engine, which solves each case by itself."""

import random

import numpy as np
import pytest
from pytest import approx

from apps.exchange.project_import import import_project
from apps.faults.errors import NetworkError
from apps.faults.fault import Fault
from apps.grading import survey
from apps.grid.models import Line
from apps.network.loading import model_around
from apps.protection.line_backup.surveying import survey_of
from benchmarks import meshes

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize("is_turned", [False, True])
def test_each_relay_reads_what_the_engine_gives_for_the_named_case(is_turned):
    import_project(None, meshes.ring(has_cards=False).project)
    line, before = Line.objects.get(name="Б–В"), Line.objects.get(name="А–Б")
    model = model_around("register", line)
    near, far = (model.relay(line, bus) for bus in line.buses)
    inner = [model.inside(line, line.bus_from), model.along(line, 0.4), model.inside(line, line.bus_to)]
    places = (model.at_bus(line.bus_from), *inner, model.at_bus(line.bus_to))
    relays = [model.relay(before, before.bus_from), near, far]
    faults = survey_of(model).faults(survey.Line((model.key(line),), places, near, (far,), 50), relays)
    faults = faults._replace(is_turned=is_turned)
    assert {position for each in faults.regimes for _, position in each.taps} == {-9, 9}  # «Т» at «Б»

    currents_a, chance = np.array([faults.currents_a(n) for n in range(3)]), random.Random(1)
    for _ in range(60):
        at = [chance.randrange(size) for size in currents_a.shape[1:]]
        case = faults.case(*at)
        fault = Fault(case.place, case.kind, case.rf_ohm, open_ends=case.opened)
        try:
            expected_a = [abs(model.solve(fault, case.regime).at(r).current_a.residual) for r in relays]
        except NetworkError as error:
            assert "обесточено" in str(error)
            expected_a = [0, 0, 0]
        assert abs(currents_a[(slice(None), *at)]) == approx(expected_a, rel=1e-4, abs=0.05)

    # On the bus beyond its line a relay sees the fault ahead, and the other end's sees it behind.
    ahead, behind = currents_a[1:, survey.CLOSED, 0, 0, 0, 0 if is_turned else -1]
    assert ahead > 0 > behind
