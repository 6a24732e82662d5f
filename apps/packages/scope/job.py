"""Takes a package through the steps, in slices of limited time.

Each slice ends in one transaction, which holds both its work and the place reached, so a killed worker loses
only that slice. A task goes on only while the report names its turn, so a copy of it does nothing.
"""

import time
from collections import Counter
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from django.conf import settings
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.dispatch import receiver

from apps.accounts.access import Actor, require
from apps.accounts.models import Role
from apps.cards import first_drafts, settling
from apps.cards.models import Package, PackageStage, RunState
from apps.cards.models.revisions import UNFINISHED
from apps.cards.tasks import calculate_queued
from apps.core import audit
from apps.core.errors import Refused
from apps.core.fields import limits_problem
from apps.core.jobs import all_tasks, celery, enqueue, resumes
from apps.network.models import Source
from apps.packages import editing
from apps.packages.scope.choice import Scope
from apps.packages.scope.dropping import DROP
from apps.packages.scope.gathering import CREATE, TAKE
from apps.packages.scope.releasing import RELEASE
from apps.packages.scope.state import Action, Report, Run, as_json, report_of
from apps.packages.scope.widening import REOPEN, TEST

STEPS = {"take": TAKE, "create": CREATE, "test": TEST, "reopen": REOPEN, "release": RELEASE, "drop": DROP}
GATHERING = ("take", "create")
# Once the drafts are at rest. A step that moves any has them calculated, and then these begin again.
REVIEWS = {False: ("drop",), True: ("test", "reopen", "release", "drop")}  # by whether settings are kept
SLICE_S, MOST_IN_A_SLICE = 1.0, 25  # SQLite keeps every other writer waiting while a slice is stored
SHARE_OF_TIME_LIMIT = 0.25
NOTHING_CHOSEN = "Выберите подстанцию, район или присоединения."


def _mode(keeps_settings: bool) -> str:
    return "наименьшее число изменений" if keeps_settings else "полный расчёт"


def _check_answers(answers: Mapping[str, float]) -> None:
    fields = first_drafts.asked_fields()
    for name, value in answers.items():
        if name not in fields:
            raise ValidationError({"answers": f"Такой величины нет. Есть: {', '.join(fields)}."})
        if problem := limits_problem(value, fields[name].limits, fields[name].unit):
            raise ValidationError({"answers": f"{name}: {problem}"})


@transaction.atomic
def start(
    user: Actor,
    scope: Scope,
    *,
    keeps_settings: bool = False,
    fault_source: str = "",
    answers: Mapping[str, float] | None = None,
    title: str = "",
    basis: str = "",
) -> Package:
    """The package of this scope: the one that is still a draft, calculated again, or else a new one.

    `fault_source` and `answers` serve the drafts that it creates.
    """
    require(user, Role.ENGINEER)
    if scope.is_empty:
        raise ValidationError(NOTHING_CHOSEN)
    _check_answers(answers or {})
    drafts = Package.objects.select_for_update().filter(status=PackageStage.DRAFT).order_by("-pk")
    package = next((each for each in drafts if each.report.get("scope") == asdict(scope)), None)
    if package is None:
        package = Package(title=scope.title, created_by=user, report=as_json(Report(scope)))
    elif package.is_gathering:
        if package.keeps_settings != keeps_settings:
            raise Refused(f"{package} уже рассчитывается в другом режиме. Дождитесь окончания.")
        return package
    package.title, package.basis = title or package.title, basis or package.basis
    package.keeps_settings = keeps_settings
    report = report_of(package)
    assert report
    report.fault_source, report.answers = (
        fault_source or report.fault_source,
        {**report.answers, **(answers or {})},
    )
    _begin(user, package, report)
    return package


@transaction.atomic
def repeat(user: Actor, package: Package) -> None:
    """With the scope and the mode that it had: after the register was mended, or after a failure."""
    require(user, Role.ENGINEER)
    current = editing.lock(package)
    if (report := report_of(current)) is None:
        raise Refused("Этот пакет собран из готовых черновиков: они пересчитываются сами.")
    if not current.is_gathering:
        _begin(user, current, report)


def _begin(user: Actor, package: Package, earlier: Report) -> None:
    editing.expect(package, PackageStage.DRAFT)
    if package.pk:
        editing.expect_idle(package)
    report = earlier.again()
    report.user, report.step, report.turn = user.pk if user else None, GATHERING[0], report.turn + 1
    package.run_state, package.run_error, package.report = RunState.QUEUED, "", as_json(report)
    asked = {"Что": report.scope.title, "Режим": _mode(package.keeps_settings)}
    editing.note(user, package, "Запущен расчёт пакета", None, asked)
    enqueue(advance, package.pk, report.turn, long=True)


def _at_work(package_id: int) -> QuerySet[Package]:
    return Package.objects.filter(pk=package_id, run_state__in=UNFINISHED, status=PackageStage.DRAFT)


def _run_of(packages: QuerySet[Package], turn: int | None = None) -> Run | None:
    package = packages.first()
    report = report_of(package) if package else None
    return Run(package, report) if package and report and turn in (None, report.turn) else None


def _store(run: Run, **more: Any) -> None:
    run.package.run_state, run.package.report = RunState.RUNNING, as_json(run.report)
    for name, value in more.items():
        setattr(run.package, name, value)
    run.package.save(update_fields={"run_state", "report", "changed_at", *more})


def _fail(message: str, package_id: int, turn: int) -> None:
    """The drafts that it has left queued are still calculated."""
    if _at_work(package_id).filter(report__turn=turn).update(run_state=RunState.FAILED, run_error=message):
        enqueue(calculate_queued, long=True)


@celery.task(give_up=_fail)
def advance(package_id: int, turn: int) -> None:
    until = time.monotonic() + SHARE_OF_TIME_LIMIT * settings.TASK_LIMIT_S
    try:
        while (run := _run_of(_at_work(package_id), turn)) and not run.report.is_settling:
            _slice(run, is_last=time.monotonic() > until)
    except PermissionDenied as error:  # whoever started it has lost the role since
        _fail(str(error), package_id, turn)


def _slice(run: Run, is_last: bool) -> None:
    report, step, begun = run.report, STEPS[run.report.step], time.monotonic()
    place = report.place
    if report.todo is None:
        report.todo = step.plan(run)
        report.total = len(report.todo)
    actions: list[Action | None] = []
    while (
        report.todo and len(actions) < MOST_IN_A_SLICE and (not actions or time.monotonic() - begun < SLICE_S)
    ):
        actions.append(step.weigh(run, report.todo.pop(0)))
    with transaction.atomic(), all_tasks(long=True):
        stored = _run_of(_at_work(run.package.pk).select_for_update())
        if not stored or stored.report.place != place:
            return
        with settling.deferred():
            for action in filter(None, actions):
                action()
        if not report.todo and not _next_step(run):
            _finish(run, stored.package.version + 1)
            return
        report.turn += is_last
        _store(run)
        if report.is_settling:
            _settle(run.package)
        elif is_last:
            enqueue(advance, run.package.pk, report.turn)


def _next_step(run: Run) -> bool:
    """False after the last one."""
    report, reviews = run.report, REVIEWS[run.package.keeps_settings]
    report.todo = None
    if report.has_moved and report.step not in GATHERING[:-1]:
        report.step, report.is_settling, report.has_moved = reviews[0], True, False
        return True
    order = [*GATHERING, *reviews, ""]
    report.step = order[order.index(report.step) + 1]
    return bool(report.step)


def _settle(package: Package) -> None:
    """Drafts outside the package may have been queued too."""
    enqueue(calculate_queued, long=True)
    settling.go_on(package.pk)


def _finish(run: Run, version: int) -> None:
    sources = Counter(run.package.revisions.values_list("fault_source", flat=True))
    modelled = [source for source, _ in sources.most_common() if source != Source.TYPED]
    source = next(iter(modelled), Source.TYPED if sources else run.package.fault_source)
    run.report.seen, run.report.weighed = {}, {}
    _store(run, run_state=RunState.DONE, fault_source=source, version=version)
    audit.record(run.user, "Пакет рассчитан", run.package, None, {"Расчётов": str(sources.total())})


@receiver(settling.settled)
@transaction.atomic
def _go_on(package: Package, **kwargs: Any) -> None:
    run = _run_of(_at_work(package.pk).select_for_update())
    if run and run.report.is_settling and not package.revisions.filter(run_state__in=UNFINISHED).exists():
        run.report.is_settling, run.report.turn = False, run.report.turn + 1
        _store(run)
        enqueue(advance, package.pk, run.report.turn, long=True)


@resumes
def resume_grading() -> None:
    for package in Package.objects.filter(run_state__in=UNFINISHED, status=PackageStage.DRAFT):
        if (report := report_of(package)) and report.is_settling:
            _settle(package)
        elif report:
            enqueue(advance, package.pk, report.turn, long=True)
