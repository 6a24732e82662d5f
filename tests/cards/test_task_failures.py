"""Every kind of task ends in words that the user sees: when it never stops, and when it dies."""

import pytest

from apps.archive import tasks as archive_tasks
from apps.cards import drafts, recheck, recheck_runs, tasks
from apps.cards.models import Outcome
from apps.core import jobs
from apps.core.models import TaskAttempt
from apps.exchange.project_import import import_project
from apps.grid.models import Line, Substation
from apps.network.models import Source
from apps.studies import tasks as study_tasks
from apps.studies.catalogue import TYPES
from apps.studies.models import Run
from tests import support
from tests.cards.test_following_data import change
from tests.support import fresh


def calculation(request, engineer):
    draft = request.getfixturevalue("draft")
    return (tasks, "evaluate"), lambda: drafts.recalculate(engineer, draft), lambda: fresh(draft).run_error


def mark(request, engineer):
    approved = request.getfixturevalue("approved")
    return (
        (recheck, "evaluate"),
        lambda: change(Line, length_km=20),
        lambda: " ".join(fresh(approved).recheck.failures),
    )


def recheck_run(request, engineer):
    request.getfixturevalue("approved")
    return (
        (recheck, "evaluate"),
        lambda: recheck_runs.start(engineer, Source.REGISTER),
        lambda: " ".join(recheck_runs.RecheckItem.objects.get().failures),
    )


def study(request, engineer):
    import_project(engineer, support.example("generator-stability"))
    (found,) = [each for known in TYPES.values() for each in known.kind.model.objects.all()]
    return (
        (study_tasks, "evaluate"),
        lambda: study_tasks.start(engineer, found),
        lambda: Run.objects.get().error,
    )


def bundle(request, engineer):
    request.getfixturevalue("approved")
    return (
        (archive_tasks, "pdf_of"),
        lambda: archive_tasks.start_bundle(engineer, Substation.objects.get(name="ПС Никольское")),
        lambda: archive_tasks.Bundle.objects.get().error,
    )


@pytest.fixture(autouse=True)
def _no_pdfs(monkeypatch):
    monkeypatch.setattr("apps.cards.printing.render", lambda *args: b"%PDF")


def endless(*args):
    while True:
        pass


@pytest.mark.parametrize("kind", [calculation, mark, recheck_run, study, bundle])
def test_a_task_that_never_ends_is_stopped(request, engineer, monkeypatch, settings, kind):
    inner, start, failure = kind(request, engineer)
    monkeypatch.setattr(*inner, endless)
    settings.TASK_LIMIT_S = 1
    start()
    assert "не уложилась в отведённые 1 с" in failure() and not TaskAttempt.objects.exists()


def test_one_card_that_stops_a_recheck_does_not_take_the_others_along(engineer, reviewer, monkeypatch):
    for draft in import_project(engineer, support.example("network-110-220")).revisions:
        support.approve(draft, engineer, reviewer)
    evaluate = recheck.evaluate

    def crash_once(*args):
        monkeypatch.setattr(recheck, "evaluate", evaluate)
        raise MemoryError

    monkeypatch.setattr(recheck, "evaluate", crash_once)
    outcomes = [item.outcome for item in recheck_runs.start(engineer).items.all()]
    assert outcomes == [Outcome.UNCHECKED, Outcome.PASSES]


@pytest.mark.parametrize(("deaths", "state"), [(2, "done"), (3, "failed")])
def test_a_task_found_unfinished_is_tried_three_times(draft, deaths, state):
    type(draft).objects.update(run_state="running")
    TaskAttempt.objects.create(key=f"{tasks.calculate_draft.name}{draft.pk, draft.version}", count=deaths)
    jobs.resume_all()
    assert fresh(draft).run_state == state and not TaskAttempt.objects.exists()
