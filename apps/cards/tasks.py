"""Calculations run here, in a worker or in process. Running a task twice does no harm."""

import json
from collections.abc import Iterable, Sequence
from hashlib import blake2s
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import F, QuerySet

from apps.calc.device import Override
from apps.calc.errors import CalculationError
from apps.calc.result import Result
from apps.cards import foresight, links, recheck, settling
from apps.cards.data import InputData
from apps.cards.links import reference
from apps.cards.models import (
    STAGES_IN_FORCE,
    Calculation,
    Card,
    Recheck,
    Reliance,
    Revision,
    RunState,
    Sketch,
    Stage,
)
from apps.cards.models.revisions import OPEN_STAGES, UNFINISHED
from apps.cards.trying import watching
from apps.cards.trying.tasks import before_trial, is_tried, start_trials, try_again
from apps.cards.worksheet import evaluate
from apps.core.jobs import celery, enqueue, enqueue_all, resumes
from apps.grid.models import Bay, Coupler, Equipment, FuseType, ProtectionStage
from apps.grid.services import with_all_they_rest_on

PROTECTIVE = (Bay, Coupler, FuseType, ProtectionStage)  # what a trial reads besides cards and the network


def overrides_of(revision: Revision) -> dict[str, dict[str, Override]]:
    overrides: dict[str, dict[str, Override]] = {}
    for row in revision.overrides.all():
        overrides.setdefault(row.role, {})[row.key] = row.override
    return overrides


def note_reliances(revision: Revision, inputs: Any) -> None:
    wanted = {reference(item) for item in with_all_they_rest_on(inputs.equipment())}
    wanted |= {reference(below) for below in inputs.calculations_below()}
    links.store(revision, wanted, is_found=False)


def _draft_at(revision_id: int, version: int) -> Any:
    """Empty once the draft has moved on, so a late result never overwrites a newer one."""
    return Revision.objects.filter(pk=revision_id, version=version, status=Stage.DRAFT)


def _waiting_draft(revision_id: int, version: int) -> Any:
    waiting = _draft_at(revision_id, version).filter(run_state__in=UNFINISHED)
    return waiting.select_related("calculation").defer("stored_result").first()


@transaction.atomic
def _finish_draft(revision: Revision, data: InputData | None, result: Result | None, error: str = "") -> None:
    """In one transaction, or a task that stops halfway would leave those above out of date."""
    traces = watching.traces_of(revision, data) if data and settings.TRIES_CARDS else set()
    outcome: dict[str, Any] = {
        "offers": {},
        "run_state": RunState.FAILED,
        "run_error": error,
        "offered": "failed",
        "armed": "failed",
    }
    if data and result:
        outcome |= {
            "run_state": RunState.DONE,
            "offers": result.offers,
            "offered": _offered(result),
            "armed": watching.digest_of(result, data, traces) if traces else "",
            "stored_result": before_trial(revision, result).to_text(),
        }
    if not _draft_at(revision.pk, revision.version).update(
        **outcome,
        method_version=revision.method.version,
        is_trial_due=result is not None and is_tried(revision.fault_source),
        trial_ticket="",
    ):
        _go_on_after(revision)
        return
    met = links.store(revision, data.found, is_found=True) if data else set()
    is_foreseen = bool(revision.method.placeholder) and foresight.has_come_true(
        revision.offers, outcome["offers"]
    )
    if outcome["offered"] != revision.offered or (revision.method.placeholder and not is_foreseen):
        _follow_draft(revision, is_foreseen)
    if any(each.startswith(links.LOOPED) for each in met):
        _follow_loop(revision.calculation)
    if outcome["armed"] != revision.armed:
        follow_protections(revision.calculation, traces, Stage.DRAFT, Stage.REVIEW)
    _go_on_after(revision)
    transaction.on_commit(start_trials)


def _go_on_after(revision: Revision) -> None:
    """It may have been moved to another package while it ran."""
    now = Revision.objects.filter(pk=revision.pk).values_list("package", flat=True)
    for package_id in {revision.package_id, *now}:
        settling.go_on(package_id)


def _follow_draft(revision: Revision, is_foreseen: bool) -> None:
    """Its fellows of the same method have been reading what was foreseen of it."""
    above = [each for each in links.resting_on(revision.calculation) if each.status in OPEN_STAGES]
    if is_foreseen and revision.package_id:
        fellows = Revision.objects.filter(pk__in=[each.pk for each in above], package=revision.package_id)
        alike = fellows.filter(calculation__method_key=revision.calculation.method_key)
        informed = set(alike.values_list("pk", flat=True))
        above = [each for each in above if each.pk not in informed]
    for each in above:
        start_update(each)


def _fail_draft(message: str, revision_id: int, version: int, data: InputData | None = None) -> None:
    if revision := _waiting_draft(revision_id, version):
        _finish_draft(revision, data, None, message)


@celery.task(give_up=_fail_draft)
def calculate_draft(revision_id: int, version: int) -> None:
    if (revision := _waiting_draft(revision_id, version)) is None:
        return
    queued = _draft_at(revision_id, version).filter(run_state=RunState.QUEUED)
    queued.update(run_state=RunState.RUNNING, lot=None)
    data = InputData.of(revision)
    try:
        if revision.reruns > settling.MOST_RERUNS:
            raise CalculationError(settling.RESTLESS)
        result = evaluate(data, overrides_of(revision))
    except CalculationError as error:
        _fail_draft(str(error), revision_id, version, data)
    else:
        _finish_draft(revision, data, result)


def _follow_at_rest(calculation: Calculation) -> None:
    for above in links.resting_on(calculation):
        if above.is_draft and not above.is_calculating:
            start_update(above)


def _of_lot(lot: int) -> QuerySet[Revision]:
    return Revision.objects.filter(settling.SENT, lot=lot, status=Stage.DRAFT)


def _drafts_of(lot: int) -> list[Revision]:
    return list(settling.by_place(_of_lot(lot)).select_related("calculation").defer("stored_result"))


def _end_lot(message: str, package_id: int, lot: int) -> None:
    _of_lot(lot).update(sent_version=None, lot=None)
    settling.go_on(package_id)


@celery.task(give_up=_end_lot)
def sketch_drafts(package_id: int, lot: int) -> None:
    foreseen = foresight.placeholders(package_id)
    sketches = [foresight.sketch_of(each, overrides_of(each), foreseen) for each in _drafts_of(lot)]
    with transaction.atomic():
        unmoved = set(_of_lot(lot).select_for_update().order_by("pk").values_list("pk", flat=True))
        Sketch.objects.filter(revision__in=unmoved).delete()
        Sketch.objects.bulk_create(each for each in sketches if each and each.revision_id in unmoved)
        _end_lot("", package_id, lot)


def _end_foresight(message: str, package_id: int, lot: int) -> None:
    Sketch.objects.filter(revision__package=package_id).delete()
    _end_lot(message, package_id, lot)


@celery.task(give_up=_end_foresight)
def foresee_drafts(package_id: int, lot: int) -> None:
    if not (drafts := _drafts_of(lot)):
        settling.go_on(package_id)
        return
    sketches = Sketch.objects.in_bulk([each.pk for each in drafts])
    foreseen = foresight.foresee(drafts, (sketches[each.pk] for each in drafts if each.pk in sketches))
    with transaction.atomic():
        is_any_at_rest = (
            Revision.objects.filter(status=Stage.DRAFT).exclude(run_state__in=UNFINISHED).exists()
        )
        for each in drafts:
            if offers := foreseen.get(each.pk):
                _of_lot(lot).filter(pk=each.pk).update(offers=offers)
                if is_any_at_rest and not foresight.has_come_true(offers, each.offers):
                    _follow_at_rest(each.calculation)  # they have read something else
        _end_foresight("", package_id, lot)


def _offered(result: Result) -> str:
    """Neighbours are recalculated only when this changes, so cards that read each other come to rest."""
    is_unset = any(row.blocks for card in result.cards for row in card.rows)
    text = json.dumps([result.offers, result.subject, is_unset], sort_keys=True)
    return blake2s(text.encode(), digest_size=16).hexdigest()


def _follow_loop(calculation: Calculation) -> None:
    """The link that closes a ring is found last; the drafts before it took the ring for a chain."""
    members = [pk for pk in links.wanted_by(calculation.pk) if calculation.pk in links.wanted_by(pk)]
    graded = Reliance.objects.filter(reference__in=[f"{links.PREFIX}{pk}" for pk in members], is_found=True)
    drafts = Revision.objects.filter(calculation__in=members, status=Stage.DRAFT)
    for draft in drafts.filter(pk__in=graded.values("revision")).defer("stored_result"):
        start_update(draft)


@transaction.atomic
def _finish_mark(mark: Recheck, findings: recheck.Findings) -> None:
    if recheck.close_mark(mark, findings):
        follow_calculation(mark.revision.calculation, *STAGES_IN_FORCE)


def fail_mark(message: str, revision_id: int) -> None:
    if mark := recheck.waiting_mark(revision_id):
        _finish_mark(mark, recheck.Findings(failures=[f"{recheck.NOT_CALCULABLE} {message}"]))


@celery.task(give_up=fail_mark)
def recheck_revision(revision_id: int) -> None:
    if mark := recheck.waiting_mark(revision_id):
        _finish_mark(mark, recheck.examine_revision(mark.revision))


@celery.task
def calculate_queued() -> None:
    queued = Revision.objects.filter(run_state=RunState.QUEUED, status=Stage.DRAFT)
    for package_id in set(queued.values_list("package", flat=True)):
        settling.go_on(package_id)


def _mark_queued(revision: Revision, **more: Any) -> None:
    Revision.objects.filter(pk=revision.pk).update(
        version=F("version") + 1, run_state=RunState.QUEUED, **more
    )
    revision.refresh_from_db(fields=["version", "run_state", "package"])


def start_calculation(revision: Revision, long: bool = False) -> None:
    """Call in the transaction that changed the draft. It waits for no round."""
    is_sent = not settling.is_deferred()
    _mark_queued(revision, reruns=0, lot=None, sent_version=F("version") + 1 if is_sent else None)
    if is_sent:
        enqueue(calculate_draft, revision.pk, revision.version, long=long)


def start_together(revisions: Sequence[Revision]) -> None:
    """Of drafts that were changed while settling was deferred: these run in order, and the rest follow."""
    queued = Revision.objects.filter(
        pk__in=[each.pk for each in revisions], run_state=RunState.QUEUED, package=None
    )
    versions = dict(queued.values_list("pk", "version"))
    queued.update(sent_version=F("version"), lot=None)
    enqueue_all(calculate_draft, [(each.pk, versions[each.pk]) for each in revisions if each.pk in versions])
    if Revision.objects.filter(settling.WAITING, status=Stage.DRAFT).exists():
        enqueue(calculate_queued, long=True)


def start_recheck(revision: Revision) -> None:
    recheck.open_mark(revision)
    enqueue(recheck_revision, revision.pk, long=True)


def start_update(revision: Revision) -> None:
    """Call in the transaction that changed what it rests on."""
    if revision.is_draft:
        _mark_queued(revision)
        settling.go_on(revision.package_id)
    else:
        start_recheck(revision)


def follow_calculation(calculation: Calculation, *stages: str, bays: Iterable[int] = ()) -> None:
    """Bring up to date the revisions, in these stages, that read the calculation or have looked at `bays`."""
    for above in links.resting_on(calculation, bays):
        if above.status in stages:
            with transaction.atomic():
                start_update(above)


def _try_again(revisions: QuerySet[Revision]) -> None:
    for revision in revisions.exclude(status=Stage.DRAFT).defer("stored_result").order_by("pk"):
        start_recheck(revision)
    try_again(revisions)


def follow_protections(calculation: Calculation, traces: set[str], *stages: str) -> None:
    """Its elements have changed: try again the revisions, in these stages, whose trials meet them."""
    if settings.TRIES_CARDS:
        met = watching.watchers({reference(calculation), *traces}).exclude(calculation=calculation)
        _try_again(met.filter(status__in=stages))


def follow_equipment(affected: Sequence[Equipment], **kwargs: Any) -> None:
    references = [reference(item) for item in affected]
    watched = [*references, *(links.TRIED + each for each in references)]
    if not Reliance.objects.filter(reference__in=watched).exists():
        return
    resting = Reliance.objects.filter(reference__in=references)
    revisions = Revision.objects.filter(pk__in=resting.values("revision")).exclude(status=Stage.SUPERSEDED)
    for revision in revisions.select_for_update().defer("stored_result").order_by("pk"):
        note_reliances(revision, revision.load_inputs())
        start_update(revision)
    if isinstance(affected[0], PROTECTIVE):
        _try_again(watching.watchers(references).exclude(pk__in=resting.values("revision")))


def follow_network(source: str, **kwargs: Any) -> None:
    """Drafts follow at once. Approved cards wait for the re-check, started by a user who is done editing."""
    _queue_all(Revision.objects.filter(status=Stage.DRAFT, fault_source=source))


def follow_menu(key: str, **kwargs: Any) -> None:
    cards = Card.objects.filter(terminal__type=key)
    _queue_all(Revision.objects.filter(status=Stage.DRAFT, pk__in=cards.values("revision")))


def follow_policy(recalculated: Sequence[str], rechecked: Sequence[str]) -> None:
    """By the keys of methods: whose drafts, and whose submitted and approved revisions."""
    _queue_all(Revision.objects.filter(status=Stage.DRAFT, calculation__method_key__in=recalculated))
    watched = Revision.objects.filter(status__in=[Stage.REVIEW, *STAGES_IN_FORCE])
    for revision in (
        watched.filter(calculation__method_key__in=rechecked).defer("stored_result").order_by("pk")
    ):
        start_recheck(revision)


def _queue_all(drafts: QuerySet[Revision]) -> None:
    if drafts.update(version=F("version") + 1, run_state=RunState.QUEUED):
        enqueue(calculate_queued, long=True)


@resumes
def resume_unfinished() -> None:
    """Each task is sent as it was, so that a copy of one that still runs does nothing."""
    unfinished = Revision.objects.filter(run_state__in=UNFINISHED, status=Stage.DRAFT)
    foreseen = unfinished.filter(settling.SENT).exclude(lot=None).exclude(package=None)
    held_back = unfinished.filter(settling.WAITING).exclude(package=None)
    alone = unfinished.exclude(pk__in=foreseen.values("pk")).exclude(pk__in=held_back.values("pk"))
    enqueue_all(calculate_draft, list(alone.values_list("pk", "version")), long=True)
    sketched = set(foreseen.exclude(sketch=None).values_list("package", "lot"))
    enqueue_all(sketch_drafts, sorted(set(foreseen.values_list("package", "lot")) - sketched), long=True)
    enqueue_all(foresee_drafts, sorted(sketched), long=True)
    # A package that is still being filled is resumed by its own job.
    for package_id in set(
        held_back.exclude(package__run_state__in=UNFINISHED).values_list("package", flat=True)
    ):
        settling.go_on(package_id)
    for revision_id in Recheck.objects.filter(still_passes=None).values_list("revision", flat=True):
        enqueue(recheck_revision, revision_id, long=True)
