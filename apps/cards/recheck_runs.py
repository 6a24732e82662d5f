"""Re-checks every approved card after the network has changed. The work is cut into tasks for all workers."""

from dataclasses import replace

from django.db import transaction
from django.db.models import QuerySet

from apps.accounts.access import Actor, require
from apps.accounts.models import Role
from apps.cards import recheck
from apps.cards.data import InputData
from apps.cards.models import STAGES_IN_FORCE, Outcome, RecheckItem, RecheckRun, Revision
from apps.cards.tasks import fail_mark, recheck_revision
from apps.core import audit
from apps.core.jobs import celery, enqueue, enqueue_all, resumes
from apps.network.models import ModelState, Source

CARDS_PER_TASK = 20


@transaction.atomic
def start(
    user: Actor,
    typed_against: str = "",
    *,
    upgrade: str = "",
    among: QuerySet[Revision] | None = None,
) -> RecheckRun:
    require(user, Role.ENGINEER)
    run = RecheckRun.objects.create(started_by=user, typed_against=typed_against, upgrade=upgrade)
    in_force = (Revision.objects.all() if among is None else among).filter(status__in=STAGES_IN_FORCE)
    revisions = in_force.order_by("pk").values_list("pk", flat=True)
    RecheckItem.objects.bulk_create(RecheckItem(run=run, revision_id=pk) for pk in revisions)
    audit.record(user, "Запущена перепроверка", run)
    dispatch()
    return run


@resumes
def dispatch() -> None:
    """An item always falls in the same batch, so a batch that is sent twice is known for a copy."""
    waiting = RecheckItem.objects.filter(outcome=Outcome.WAITING).values_list("pk", flat=True)
    batches = sorted({pk // CARDS_PER_TASK for pk in waiting})
    enqueue_all(recheck_items, [(batch,) for batch in batches], long=True)


def is_due() -> bool:
    """Whether a network under approved cards has changed since the last re-check began."""
    last = RecheckRun.objects.filter(upgrade="").first()
    changes = ModelState.objects.filter(source__in=Source.values)
    changes = changes.filter(changed_at__gt=last.started_at) if last else changes
    approved = Revision.objects.filter(status__in=STAGES_IN_FORCE)
    return any(approved.filter(fault_source=c.source, approved_at__lt=c.changed_at).exists() for c in changes)


def _waiting_in(batch: int) -> QuerySet[RecheckItem]:
    first = batch * CARDS_PER_TASK
    return RecheckItem.objects.filter(pk__range=(first, first + CARDS_PER_TASK - 1), outcome=Outcome.WAITING)


def _fail_item(message: str, batch: int) -> None:
    """Items go in order, so the first that waits is the one at fault. The rest get a task of their own."""
    if item := _waiting_in(batch).first():
        _waiting_in(batch).filter(pk=item.pk).update(outcome=Outcome.UNCHECKED, failures=[message])
        fail_mark(message, item.revision_id)
        enqueue(recheck_items, batch, long=True)


@celery.task(give_up=_fail_item)
def recheck_items(batch: int) -> None:
    items = _waiting_in(batch)
    loaded = items.select_related("run", "revision__calculation", "revision__recheck", "revision__snapshot")
    for item in loaded:
        outcome, failures = _examine(item.revision, item.run)
        items.filter(pk=item.pk).update(outcome=outcome, failures=failures)


def _examine(revision: Revision, run: RecheckRun) -> tuple[Outcome, list[str]]:
    typed_against = run.typed_against
    if revision.fault_source != Source.TYPED or run.upgrade:
        findings = recheck.examine_revision(revision)
        # Any change of the network moves every current a little, so only a failure earns a new mark.
        if findings.failures or hasattr(revision, "recheck"):
            recheck.open_mark(revision)
            recheck_revision.run(revision.pk)  # here, where its faults have just been solved
    elif typed_against:
        assert revision.result
        findings = recheck.examine(
            revision.result, _from_model(recheck.approved_data(revision), typed_against)
        )
        # The card never claimed that this model describes its object.
        if any(failure.startswith(recheck.NOT_CALCULABLE) for failure in findings.failures):
            return Outcome.UNCHECKED, findings.failures
    else:
        return Outcome.UNCHECKED, ["Токи КЗ введены вручную и от модели сети не зависят."]
    if not findings.failures:
        return Outcome.PASSES, []
    return Outcome.FAILS, findings.failures


def _from_model(data: InputData, source: str) -> InputData:
    modelled = {quantity.key for quantity in data.method.faults if quantity.probe}
    kept = {
        role: {k: v for k, v in typed.items() if k not in modelled} for role, typed in data.faults.items()
    }
    return replace(data, fault_source=source, faults=kept)
