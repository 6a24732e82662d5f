"""Calculations run here, in a worker or in process. Running a task twice does no harm."""

import logging
from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.db.models import F, QuerySet

from apps.calc.device import Override
from apps.calc.errors import CalculationError
from apps.cards import links, recheck
from apps.cards.data import InputData
from apps.cards.models import STAGES_IN_FORCE, Calculation, Card, Recheck, Reliance, Revision, RunState, Stage
from apps.cards.models.revisions import UNFINISHED
from apps.cards.worksheet import evaluate, reference
from apps.core.errors import INTERNAL_ERROR
from apps.core.jobs import celery, enqueue, resumes
from apps.grid.models import Equipment
from apps.grid.services import with_all_they_rest_on

logger = logging.getLogger(__name__)


def overrides_of(revision: Revision) -> dict[str, dict[str, Override]]:
    overrides: dict[str, dict[str, Override]] = {}
    for row in revision.overrides.all():
        overrides.setdefault(row.role, {})[row.key] = row.override
    return overrides


def note_reliances(revision: Revision, inputs: Any) -> None:
    wanted = {reference(item) for item in with_all_they_rest_on(inputs.equipment())}
    wanted |= {reference(below) for below in inputs.calculations_below()}
    stored = set(revision.reliances.values_list("reference", flat=True))
    if stored - wanted:
        revision.reliances.filter(reference__in=stored - wanted).delete()
    Reliance.objects.bulk_create(Reliance(revision=revision, reference=name) for name in wanted - stored)


def _draft_at(revision_id: int, version: int) -> Any:
    """Empty once the draft has moved on, so a late result never overwrites a newer one."""
    return Revision.objects.filter(pk=revision_id, version=version, status=Stage.DRAFT)


@celery.task
def calculate_draft(revision_id: int, version: int) -> None:
    draft = _draft_at(revision_id, version)
    revision = (
        draft.exclude(run_state=RunState.DONE).select_related("calculation").defer("stored_result").first()
    )
    if revision is None:
        return
    draft.exclude(run_state=RunState.DONE).update(run_state=RunState.RUNNING)
    try:
        result = evaluate(InputData.of(revision), overrides_of(revision))
    except CalculationError as error:
        draft.update(run_state=RunState.FAILED, run_error=str(error))
    except Exception:
        logger.exception("Revision %s could not be calculated", revision_id)
        draft.update(run_state=RunState.FAILED, run_error=INTERNAL_ERROR)
    else:
        draft.update(run_state=RunState.DONE, run_error="", stored_result=result.to_text())
    follow_calculation(revision.calculation, Stage.DRAFT, Stage.REVIEW)


@celery.task
def recheck_revision(revision_id: int) -> None:
    if revision := recheck.update_mark(revision_id):
        follow_calculation(revision.calculation, *STAGES_IN_FORCE)


@celery.task
def calculate_queued() -> None:
    queued = Revision.objects.filter(run_state=RunState.QUEUED, status=Stage.DRAFT).order_by("pk")
    for revision_id, version in queued.values_list("pk", "version"):
        enqueue(calculate_draft, revision_id, version, long=True)


def start_calculation(revision: Revision, long: bool = False) -> None:
    """Call in the transaction that changed the draft or what it rests on."""
    Revision.objects.filter(pk=revision.pk).update(version=F("version") + 1, run_state=RunState.QUEUED)
    revision.refresh_from_db(fields=["version", "run_state"])
    enqueue(calculate_draft, revision.pk, revision.version, long=long)


def start_recheck(revision: Revision) -> None:
    recheck.open_mark(revision)
    enqueue(recheck_revision, revision.pk, long=True)


def start_update(revision: Revision) -> None:
    if revision.is_draft:
        start_calculation(revision, long=True)
    else:
        start_recheck(revision)


def follow_calculation(calculation: Calculation, *stages: str) -> None:
    """Bring up to date the revisions, in these stages, that stand directly above the calculation."""
    for above in links.resting_on(calculation):
        if above.status in stages:
            with transaction.atomic():
                start_update(above)


def follow_equipment(affected: Sequence[Equipment], **kwargs: Any) -> None:
    resting = Reliance.objects.filter(reference__in=[reference(item) for item in affected])
    revisions = Revision.objects.filter(pk__in=resting.values("revision")).exclude(status=Stage.SUPERSEDED)
    for revision in revisions.select_for_update().defer("stored_result").order_by("pk"):
        note_reliances(revision, revision.load_inputs())
        start_update(revision)


def follow_network(source: str, **kwargs: Any) -> None:
    """Drafts follow at once. Approved cards wait for the re-check, started by a user who is done editing."""
    _queue_all(Revision.objects.filter(status=Stage.DRAFT, fault_source=source))


def follow_menu(key: str, **kwargs: Any) -> None:
    cards = Card.objects.filter(terminal__type=key)
    _queue_all(Revision.objects.filter(status=Stage.DRAFT, pk__in=cards.values("revision")))


def _queue_all(drafts: QuerySet[Revision]) -> None:
    if drafts.update(version=F("version") + 1, run_state=RunState.QUEUED):
        enqueue(calculate_queued, long=True)


@resumes
def resume_unfinished() -> None:
    unfinished = Revision.objects.filter(run_state__in=UNFINISHED, status=Stage.DRAFT)
    for revision_id, version in unfinished.values_list("pk", "version"):
        enqueue(calculate_draft, revision_id, version, long=True)
    for revision_id in Recheck.objects.filter(still_passes=None).values_list("revision", flat=True):
        enqueue(recheck_revision, revision_id, long=True)
