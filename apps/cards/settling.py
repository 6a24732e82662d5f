"""Drafts that read each other come to rest in rounds.

A draft whose neighbour has changed is only marked as queued. When no draft of its package has a task, all the
queued ones are sent together. The drafts outside any package are one more such group.
"""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial

from django.db import transaction
from django.db.models import F, Min, Q, QuerySet
from django.dispatch import Signal

from apps.cards import rings
from apps.cards.methods import METHODS
from apps.cards.models import Package, Revision, RunState, Sketch, Stage
from apps.cards.models.revisions import UNFINISHED
from apps.core.jobs import celery, enqueue, enqueue_all
from apps.network.models import Source

TASKS = "apps.cards.tasks"
MOST_RERUNS = 60
LEAST_FORESEEN, SKETCHED_AT_ONCE = 6, 10  # drafts
RESTLESS = (
    "Уставки не устанавливаются: этот расчёт и соседние пересчитывают друг друга по кругу. "
    "Задайте вручную уставки одной из защит кольца."
)
SENT = Q(run_state=RunState.RUNNING) | Q(run_state=RunState.QUEUED, sent_version=F("version"))
WAITING = Q(run_state=RunState.QUEUED) & (Q(sent_version=None) | Q(sent_version__lt=F("version")))
settled = Signal()  # with `package`, once none of its drafts is left to calculate
_is_deferred = ContextVar("is_deferred", default=False)
_advancing = threading.local()


@contextmanager
def deferred() -> Iterator[None]:
    """Drafts that change inside are only marked, and wait for `go_on`."""
    token = _is_deferred.set(True)
    try:
        yield
    finally:
        _is_deferred.reset(token)


def is_deferred() -> bool:
    return _is_deferred.get()


def go_on(package_id: int | None) -> None:
    """Calculates its queued drafts, once the present transaction commits."""
    if not is_deferred():
        transaction.on_commit(partial(_advance, package_id))


def progress(package: Package) -> tuple[int, int]:
    """The drafts that are calculated, and all of them."""
    states = list(package.revisions.values_list("run_state", flat=True))
    return sum(state not in UNFINISHED for state in states), len(states)


def _drafts(package_id: int | None) -> QuerySet[Revision]:
    return Revision.objects.filter(package=package_id, status=Stage.DRAFT)


def _advance(package_id: int | None) -> None:
    """Where tasks run in this very thread, each round would otherwise nest inside the one before."""
    if waiting := getattr(_advancing, "groups", None):
        waiting += [package_id] if package_id not in waiting[1:] else []
        return
    _advancing.groups = waiting = [package_id]
    try:
        while waiting:
            _send_round(waiting[0])
            waiting.pop(0)
    finally:
        _advancing.groups = None


def _send_round(package_id: int | None) -> None:
    drafts = _drafts(package_id)
    if drafts.filter(SENT).exists():
        return
    for package in rings.gather():
        go_on(package.pk)
    queued = drafts.filter(WAITING)
    if not queued.exists():
        _come_to_rest(package_id)
        return
    with transaction.atomic():
        calls = list(queued.select_for_update().order_by("pk").values_list("pk", "version"))
        if unforeseen := _unforeseen(queued) if package_id else []:
            Sketch.objects.filter(revision__in=unforeseen).delete()
            for start in range(0, len(unforeseen), SKETCHED_AT_ONCE):
                _send_lot("sketch_drafts", package_id, unforeseen[start : start + SKETCHED_AT_ONCE])
        elif sketched := _keys(queued.exclude(sketch=None)) if package_id else []:
            _send_lot("foresee_drafts", package_id, sketched)
        else:
            versions, placed = dict(calls), _keys(_foreseeable(queued)) if package_id else []
            ordered = [*sorted(versions.keys() - placed), *(pk for pk in placed if pk in versions)]
            _mark_sent(ordered, None)
            enqueue_all(
                celery.tasks[f"{TASKS}.calculate_draft"], [(pk, versions[pk]) for pk in ordered], long=True
            )


def _send_lot(task: str, package_id: int | None, ids: list[int]) -> None:
    _mark_sent(ids, ids[0])
    enqueue(celery.tasks[f"{TASKS}.{task}"], package_id, ids[0], long=True)


def _mark_sent(ids: list[int], lot: int | None) -> None:
    Revision.objects.filter(pk__in=ids).update(sent_version=F("version"), reruns=F("reruns") + 1, lot=lot)


def by_place(drafts: QuerySet[Revision]) -> QuerySet[Revision]:
    """Those of one substation come together, as they ask much the same of the network."""
    return drafts.alias(place=Min("cards__terminal__substation")).order_by("place", "pk")


def _keys(drafts: QuerySet[Revision]) -> list[int]:
    return list(by_place(drafts).values_list("pk", flat=True))


def _foreseeable(drafts: QuerySet[Revision]) -> QuerySet[Revision]:
    keys = [key for key, method in METHODS.items() if method.placeholder]
    return drafts.filter(calculation__method_key__in=keys).exclude(fault_source=Source.TYPED)


def _unforeseen(queued: QuerySet[Revision]) -> list[int]:
    """Those that start anew, if they are enough to be worth foreseeing."""
    found = _keys(_foreseeable(queued).filter(reruns=0))
    return found if len(found) >= LEAST_FORESEEN else []


def _come_to_rest(package_id: int | None) -> None:
    Sketch.objects.filter(revision__in=_drafts(package_id)).delete()
    _drafts(package_id).filter(reruns__gt=0).update(reruns=0)
    for package in Package.objects.filter(pk=package_id) if package_id else ():
        settled.send(Package, package=package)
