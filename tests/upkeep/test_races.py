"""Each actor has a thread and a database connection of its own."""

import threading
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest
from django.db import connections

from apps.calc.device import Override
from apps.cards import drafts, snapshots, tasks, workflow
from apps.cards.models import Revision, Snapshot
from apps.core.errors import Refused
from apps.core.models import Event
from apps.upkeep.verify import verify
from tests.support import fresh

pytestmark = pytest.mark.usefixtures("transactional_db", "pdf_engine", "short_notes")


def at_once(*actions):
    """The refusal that each met, or None."""

    def attempt(action):
        try:
            action()
        except Refused as error:
            return error
        finally:
            connections.close_all()

    with ThreadPoolExecutor(len(actions)) as pool:
        return list(pool.map(attempt, actions))


def after_sealing(monkeypatch, pause):
    seal = snapshots.seal
    monkeypatch.setattr(snapshots, "seal", lambda revision: (seal(revision), pause())[0])


def set_k1(user, revision, value, version=None):
    drafts.set_override(user, revision, "A", "k1", Override(Decimal(value)), version)


def test_of_two_reviewers_at_once_one_approves(draft, engineer, reviewer, administrator, monkeypatch):
    workflow.submit(engineer, draft)
    both_rendered = threading.Barrier(2, timeout=120)
    after_sealing(monkeypatch, both_rendered.wait)
    refusals = at_once(
        *(lambda user=user: workflow.approve(user, draft) for user in (reviewer, administrator))
    )
    assert refusals.count(None) == 1
    assert fresh(draft).approved_by == (reviewer, administrator)[refusals.index(None)]
    assert Snapshot.objects.count() == Event.objects.filter(action__startswith="Утверждён").count() == 1
    assert verify().faults == []


def test_an_edit_that_overtakes_an_approval_is_not_approved_unseen(draft, engineer, reviewer, monkeypatch):
    def edit_and_resubmit():
        workflow.withdraw(engineer, draft)
        set_k1(engineer, draft, "0.45")
        workflow.submit(engineer, draft)

    workflow.submit(engineer, draft)
    after_sealing(monkeypatch, lambda: at_once(edit_and_resubmit))
    with pytest.raises(Refused, match="изменились"):
        workflow.approve(reviewer, draft)
    assert (fresh(draft).status, Snapshot.objects.count()) == ("review", 0)
    assert fresh(draft).result.card("A").row("k1").secondary == 0.45


def test_of_two_edits_of_one_version_one_is_saved(draft, engineer, colleague):
    values = {engineer: "0.45", colleague: "0.4"}
    refusals = at_once(
        *(lambda user=user: set_k1(user, draft, values[user], draft.version) for user in values)
    )
    assert refusals.count(None) == 1
    assert fresh(draft).result.card("A").row("k1").secondary == (0.45, 0.4)[refusals.index(None)]


def test_a_late_result_for_old_inputs_does_not_replace_a_newer_one(draft, engineer, monkeypatch):
    evaluate = tasks.evaluate

    def overtaken(*args):
        monkeypatch.setattr(tasks, "evaluate", evaluate)
        result = evaluate(*args)
        assert at_once(lambda: set_k1(engineer, draft, "0.4")) == [None]
        return result

    monkeypatch.setattr(tasks, "evaluate", overtaken)
    set_k1(engineer, draft, "0.45")
    revision = Revision.objects.get()
    assert (revision.run_state, revision.result.card("A").row("k1").secondary) == ("done", 0.4)
