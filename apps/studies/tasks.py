"""Studies run here, in a worker or in process. Running a task twice does no harm."""

from hashlib import sha256
from typing import Any

from django.db import transaction

from apps.accounts.access import Actor, require
from apps.accounts.models import Role
from apps.calc.errors import CalculationError
from apps.calc.result import Result
from apps.cards.links import reference
from apps.cards.models import RunState
from apps.cards.models.revisions import UNFINISHED
from apps.core import audit
from apps.core.jobs import celery, enqueue, resumes
from apps.faults.errors import NetworkError
from apps.grid.services import with_all_they_rest_on
from apps.network.changes import announce_change
from apps.network.models import Source
from apps.studies.catalogue import TYPES
from apps.studies.models import Dispatch, Load, Run, Study, TapPosition
from apps.studies.outcome import Outcome
from apps.studies.sheet import Sheet


def fingerprint(study: Study) -> str:
    """Changes whenever anything that the study reads is edited, added, removed or approved."""
    items = [*with_all_they_rest_on([study]), *TYPES[study.slug].basis(study)]
    marks = {
        f"{reference(item)} {item.version} {getattr(item, 'status', '')} {getattr(item, 'run_state', '')}"
        for item in items
    }
    return sha256("\n".join(sorted(marks)).encode()).hexdigest()


def is_outdated(run: Run) -> bool:
    return not run.is_calculating and bool(run.fingerprint) and run.fingerprint != fingerprint(run.study)


def evaluate(study: Study) -> Outcome:
    study_type, sheet = TYPES[study.slug], Sheet()
    # The objects that it refers to may have changed since it was saved.
    if problems := [message for _, message in study.problems()]:
        raise CalculationError("Исправьте исходные данные. " + " ".join(problems))
    try:
        study_type.calculate(study, sheet)
    except NetworkError as error:
        raise CalculationError(f"Модель сети: {error}") from None
    result = Result(
        *(study.slug, study_type.kind.title, 1, study_type.source, study.name, sheet.entries, []),
        plots=sheet.plots,
        verdicts=sheet.verdicts,
        warnings=sheet.warnings,
    )
    return Outcome(result, sheet.figures, sheet.checks, sheet.summary, sheet.schemes, sheet.currents)


def _fail_run(message: str, run_id: int) -> None:
    Run.objects.filter(pk=run_id, state__in=UNFINISHED).update(state=RunState.FAILED, error=message)


@celery.task(give_up=_fail_run)
def run_study(run_id: int) -> None:
    waiting = Run.objects.filter(pk=run_id, state__in=UNFINISHED)
    if (run := waiting.first()) is None:
        return
    try:
        waiting.update(state=RunState.RUNNING, fingerprint=fingerprint(run.study))
        outcome = evaluate(run.study)
        waiting.update(state=RunState.DONE, holds=outcome.holds, stored_outcome=outcome.to_json())
    except CalculationError as error:
        _fail_run(str(error), run_id)


def start(user: Actor, study: Study) -> Run:
    require(user, Role.ENGINEER)
    with transaction.atomic():
        run = Run.objects.create(type=study.slug, study_id=study.pk, started_by=user)
        audit.record(user, "Запущено исследование", study)
        enqueue(run_study, run.pk, long=True)
    return Run.objects.get(pk=run.pk)


@resumes
def resume_unfinished_studies() -> None:
    for run_id in Run.objects.filter(state__in=UNFINISHED).values_list("pk", flat=True):
        enqueue(run_study, run_id, long=True)


def follow_loads(sender: Any, **kwargs: Any) -> None:
    """Cards find their working currents from these, so they are a part of the register's network."""
    if sender in (Load, Dispatch, TapPosition):
        announce_change(Source.REGISTER)


def forget_deleted(sender: Any, **kwargs: Any) -> None:
    if issubclass(sender, Study):
        Run.objects.filter(type=sender.slug).exclude(study_id__in=sender.objects.values("pk")).delete()
