"""What a new release does to stored work when it first serves: bays for old cards, and a look at each card
whose method it has corrected. No approved card changes."""

from functools import reduce
from operator import or_

from django.db import IntegrityError, transaction
from django.db.models import F, Q, QuerySet

from apps.cards import placing, recheck_runs
from apps.cards.methods import METHODS
from apps.cards.models import STAGES_IN_FORCE, Outcome, RecheckRun, Revision, RunState, Stage
from apps.cards.tasks import calculate_queued, start_recheck
from apps.core.jobs import enqueue, resumes


def outdated() -> QuerySet[Revision]:
    """Those that an earlier version of their method calculated."""
    older = (Q(calculation__method_key=key, method_version__lt=each.version) for key, each in METHODS.items())
    return Revision.objects.filter(reduce(or_, older))


def release_signature() -> str:
    return ",".join(f"{key}:{METHODS[key].version}" for key in sorted(METHODS))


@resumes
def follow_upgrade() -> None:
    placing.place_unplaced()
    with transaction.atomic():
        drafts = outdated().filter(status=Stage.DRAFT, run_state__in=[RunState.DONE, RunState.FAILED])
        if drafts.update(version=F("version") + 1, run_state=RunState.QUEUED):
            enqueue(calculate_queued, long=True)
    watched = outdated().filter(status__in=[Stage.REVIEW, *STAGES_IN_FORCE])
    if RecheckRun.objects.filter(upgrade=release_signature()).exists() or not watched.exists():
        return
    try:
        with transaction.atomic():
            recheck_runs.start(None, upgrade=release_signature(), among=watched)
            for revision in watched.filter(status=Stage.REVIEW).defer("stored_result"):
                start_recheck(revision)
    except IntegrityError:
        pass  # another worker was first


def awaiting_attention() -> RecheckRun | None:
    """The re-check after the last upgrade, while it runs or a card that failed it is still in force."""
    run = RecheckRun.objects.exclude(upgrade="").first()
    open_items = Q(outcome=Outcome.WAITING) | Q(outcome=Outcome.FAILS, revision__status__in=STAGES_IN_FORCE)
    return run if run and run.items.filter(open_items).exists() else None
