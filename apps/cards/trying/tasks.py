"""Drafts are tried in tasks of their own, once no calculation is left to change their neighbours.

A draft that is due gets a ticket when its task is sent. Any later change takes the ticket away, so only the
trial that saw the last change is stored. A trial is no edit, and leaves the revision's version alone.
"""

import time
from uuid import uuid4

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from apps.calc.result import TRIAL, Result
from apps.cards.models import Revision, RunState, Stage
from apps.cards.models.revisions import UNFINISHED
from apps.cards.trying import trial
from apps.core.jobs import all_tasks, celery, enqueue_all, resumes
from apps.network.models import Source

ANSWER_S = 0.5  # in one process with the pages, a trial lets the answer to the edit go first


def is_tried(source: str) -> bool:
    return bool(settings.TRIES_CARDS) and source != Source.TYPED


def before_trial(revision: Revision, result: Result) -> Result:
    """A new result as it is stored. The last findings stay until the next trial, and can be justified."""
    if revision.fault_source == Source.TYPED:
        return trial.tried(revision, result)[0]
    with_findings = Revision.objects.filter(pk=revision.pk, stored_result__contains=f'"key":"{TRIAL}_')
    for text in with_findings.values_list("stored_result", flat=True) if settings.TRIES_CARDS else ():
        for earlier in Result.from_text(text).cards:
            if card := result.card(earlier.role):
                card.checks += [check for check in earlier.checks if check.case]
    return result


def _calculated() -> QuerySet[Revision]:
    return Revision.objects.filter(status=Stage.DRAFT, run_state=RunState.DONE)


def _holding(revision_id: int, version: int, ticket: str) -> QuerySet[Revision]:
    return _calculated().filter(pk=revision_id, version=version, trial_ticket=ticket)


def _store(draft: QuerySet[Revision], result: Result) -> None:
    draft.update(stored_result=result.to_text(), is_trial_due=False, trial_ticket="")


def _fail(message: str, revision_id: int, version: int, ticket: str) -> None:
    draft = _holding(revision_id, version, ticket)
    if (revision := draft.first()) and revision.result:
        _store(draft, trial.refused(revision.result, message))


@celery.task(give_up=_fail)
def try_draft(revision_id: int, version: int, ticket: str) -> None:
    draft = _holding(revision_id, version, ticket)
    for changed_at in draft.values_list("changed_at", flat=True) if settings.LONG_TASKS_IN_THREAD else ():
        time.sleep(min(max(ANSWER_S - (timezone.now() - changed_at).total_seconds(), 0), ANSWER_S))
    if (revision := draft.select_related("calculation").first()) and revision.result:
        _store(draft, trial.tried(revision, revision.result, watches=True)[0])


def _issue_tickets(drafts: QuerySet[Revision]) -> list[tuple[int, int, str]]:
    ticket = uuid4().hex
    if not drafts.update(trial_ticket=ticket):
        return []
    issued = Revision.objects.filter(is_trial_due=True, trial_ticket=ticket)
    return list(issued.values_list("pk", "version", "trial_ticket"))  # the last to be edited comes first


def _send(calls: list[tuple[int, int, str]]) -> None:
    with all_tasks(long=True):
        enqueue_all(try_draft, calls)


def start_trials() -> None:
    """Call after the commit of anything that makes a trial due or ends a calculation."""
    waiting = _calculated().filter(is_trial_due=True, trial_ticket="")
    if not settings.TRIES_CARDS or not waiting.exists():
        return
    if not Revision.objects.filter(status=Stage.DRAFT, run_state__in=UNFINISHED).exists():
        _send(_issue_tickets(waiting))


def try_again(revisions: QuerySet[Revision]) -> None:
    """Of these, the calculated drafts. One that is still being calculated will be due anyway."""
    drafts = _calculated().filter(pk__in=revisions.values("pk")).exclude(fault_source=Source.TYPED)
    if drafts.exclude(is_trial_due=True, trial_ticket="").update(is_trial_due=True, trial_ticket=""):
        transaction.on_commit(start_trials)


def try_at_once(revision: Revision) -> None:
    """If its trial is due, without waiting for the queue."""
    for call in _issue_tickets(_calculated().filter(pk=revision.pk, is_trial_due=True)):
        try_draft.apply(call)


@resumes
def resume_trials() -> None:
    sent = _calculated().filter(is_trial_due=True).exclude(trial_ticket="")
    _send(list(sent.values_list("pk", "version", "trial_ticket")))
    start_trials()
