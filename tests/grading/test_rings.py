"""Rings of 110 kV lines with a ШЭ2607 021 at every end."""

import math
from decimal import Decimal
from itertools import pairwise

import pytest
from django.db import transaction
from pytest import approx

from apps.calc.device import Override
from apps.cards import drafts, links, recheck, settling, tasks
from apps.cards.data import InputData
from apps.cards.models import Package, Revision, Sketch
from apps.cards.trying.trial import tried
from apps.exchange.project_export import export_all
from apps.exchange.project_import import import_project
from benchmarks import meshes
from benchmarks.grading import audit_with_no_failure
from tests import support
from tests.zones.support import latest, wrong

pytestmark = pytest.mark.django_db
PER_KM = complex(0.162, 0.413)


def graded(project):
    with support.queued_tasks():
        import_project(None, project)
    found = latest()
    assert [each.run_error for each in found.values() if each.run_state != "done"] == []
    return found


def settings_of(found):
    return {
        title: [(row.key, row.primary) for row in each.result.cards[0].rows] for title, each in found.items()
    }


def settings_apart(project):
    with transaction.atomic():
        found = settings_of(graded(project))
        transaction.set_rollback(True)
    return found


def failures(card):
    """Back-up behind a transformer is more than any ring's load allows."""
    return [check for check in card.checks if check.fails and "_reserve_" not in check.key]


def assert_in_order(found):
    for offer in (each.result.offers["line_backup"] for each in found.values()):
        for one, later in pairwise(offer["zones"]):
            assert one[1] < later[1] and one[2] <= later[2]
        for one, later in pairwise(offer["earth"]):
            assert one[1] >= later[1] and one[2] <= later[2]


def test_a_ring_is_graded_as_one_package(engineer):
    found = graded(meshes.ring().project)
    assert {each.package for each in found.values()} == {Package.objects.get()}
    assert [failures(each.result.cards[0]) for each in found.values()] == [[]] * 8
    assert_in_order(found)
    quality = audit_with_no_failure()
    assert quality.cases > 5000 and (quality.wrong, quality.late) == (0, 0)

    # With «Т» at «Б» out, the whole current of the 30 km line goes on along the next one, of 22 km.
    card, next_ohm = (
        found["А–Б на А"].result.cards[0],
        found["Б–В на Б"].result.offers["line_backup"]["zones"][0][1],
    )
    assert 0.5 * 22 * abs(PER_KM) < next_ohm < 22 * abs(PER_KM) / 1.15
    second_ohm = 0.85 * (30 * abs(PER_KM) + 0.9 * next_ohm)
    assert card.row("x_2").primary == approx(second_ohm * math.sin(math.atan2(0.413, 0.162)), rel=1e-3)
    assert card.row("zone_delay_2").primary == 0.5
    assert {
        round(each.result.cards[0].row(key).primary) for each in found.values() for key in ("r_1", "r_2")
    } == {15}

    for each in found.values():
        assert recheck.examine(each.result, InputData.of(each), links.FOR_DRAFT).failures == []
    before = settings_of(found)
    with support.queued_tasks():
        for each in found.values():
            drafts.recalculate(engineer, each)
    assert settings_of(latest()) == before

    weak = found["Г–А на Г"]
    card = tried(weak, weak.result)[0].cards[0]
    assert card.trial_failures == [] and any("«С А»" in each for each in card.tried.conceded)

    with support.queued_tasks():
        slower = Override(Decimal(2), "secondary", "По заданию")
        drafts.set_override(engineer, latest()["Б–В на Б"], "A", "zone_delay_2", slower)
    behind = latest()["А–Б на А"].result.offers["line_backup"]["zones"]
    assert next(time_s for _, reach_ohm, time_s, *_ in behind if reach_ohm > 1.001 * second_ohm) >= 2.5
    assert audit_with_no_failure().wrong == 0


def test_a_file_whose_rows_name_one_another_is_graded_in_any_order(monkeypatch):
    project = wrong("ring")
    expected = settings_apart(project)
    project["calculations"].reverse()
    monkeypatch.setattr(settling, "LEAST_FORESEEN", 1000)
    found = graded(project)
    assert settings_of(found) == expected
    assert_in_order(found)
    assert all("С" in check.name for each in found.values() for check in failures(each.result.cards[0]))
    assert import_project(None, export_all()).updated == 0


def test_a_named_regime_that_no_stages_can_serve_shows_the_loop():
    built = meshes.ring()
    for system in ("А", "В"):
        built.project.setdefault("regimes", []).append({"name": f"Без {system}", "in_search": True})
        switching = {"regime": f"Без {system}", "system": f"{system} / С", "state": "out", "name": "С"}
        built.project.setdefault("switchings", []).append(switching)
    card = graded(built.project)["А–Б на А"].result.cards[0]
    check = support.check(card, "earth_ring")
    assert check.fails and "«А–Б» → «Б–В» → «В–Г» → «Г–А» → «А–Б»" in check.advice
    assert "основная защита" in check.advice


def test_drafts_that_never_come_to_rest_fail_and_say_so(monkeypatch):
    changes = iter(range(10**6))
    monkeypatch.setattr(tasks, "_offered", lambda result: str(next(changes)))
    monkeypatch.setattr(tasks.foresight, "has_come_true", lambda *offers: False)
    monkeypatch.setattr(settling, "MOST_RERUNS", 2)
    with support.queued_tasks():
        import_project(None, meshes.ring((30, 22, 35)).project)
    assert settling.RESTLESS in {each.run_error for each in latest().values()}
    assert not any(each.is_calculating for each in latest().values())


def test_coupled_circuits_are_selective():
    found = graded(meshes.double_circuit().project)
    assert [failures(each.result.cards[0]) for each in found.values()] == [[]] * 6
    quality = audit_with_no_failure()
    assert (quality.wrong, quality.late) == (0, 0)


@pytest.mark.tour
@pytest.mark.parametrize("seed", [1, 2])
def test_a_mesh_is_selective_or_shows_where_it_is_not(seed):
    found = graded(meshes.mesh(seed, 12).project)
    assert_in_order(found)
    looped = [check for each in found.values() for check in failures(each.result.cards[0])]
    quality = audit_with_no_failure()
    assert all(check.key.endswith("_ring") for check in looped)
    assert quality.affected < (0.01 * quality.cases if looped else 1)


@pytest.mark.parametrize("sketches", [0, 6])
def test_looking_for_lost_work_does_not_break_into_the_rounds(monkeypatch, sketches):
    """A worker looks for it whenever its queue is empty, as it is while one long task runs."""
    found = graded(meshes.ring((30, 22, 35)).project)
    before, runs, evaluate = settings_of(found), [], tasks.evaluate
    monkeypatch.setattr(
        tasks, "evaluate", lambda data, *rest: runs.append(data.title) or evaluate(data, *rest)
    )
    Revision.objects.update(run_state="queued", sent_version=None, offers={}, offered="")
    with support.queued_tasks() as waiting:
        tasks.resume_unfinished()
        while not Revision.objects.exclude(lot=None).exists() or Sketch.objects.count() < sketches:
            waiting.popleft()()
        waiting.clear()  # the sketching, or the foresight after it, is lost with its worker
        tasks.resume_unfinished()
    assert sorted(runs) == sorted(found) and settings_of(latest()) == before
    assert not Sketch.objects.exists()
