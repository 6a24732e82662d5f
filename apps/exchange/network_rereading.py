"""Reads stored workbooks again once the reader's rules have changed, and says what that changes."""

from collections.abc import Callable, Iterator
from typing import Any

from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.models import F

from apps.cards import recheck
from apps.cards.models import Revision, RunState, Stage
from apps.core import audit
from apps.faults.errors import NetworkError
from apps.faults.network import Branch, Network
from apps.faults.rows import from_rows, to_rows
from apps.network.changes import renew_stamp
from apps.network.models import READER_VERSION, Rereading, Source, Workbook

MOST_NAMED = 20


def _carries(branch: Branch) -> tuple[object, ...]:
    return branch.kind, branch.closed, branch.z1_ohm, branch.z2_ohm, branch.ratio, branch.emf_kv


# The first that fits a branch describes it.
CAUSES: dict[str, Callable[[Branch, Branch], bool]] = {
    "Выключатель с R1 = X1 = 9999 заземляет нейтраль, а не замыкает узел во всех последовательностях": (
        lambda old, new: new.is_neutral_switch != old.is_neutral_switch
    ),
    "R0 = X0 = 0 означает разрыв в нулевой последовательности, а не Z0 = Z1": (
        lambda old, new: new.z0_ohm is None and old.z0_ohm is not None
    ),
    "У трансформатора учтён собственный коэффициент K0": lambda old, new: new.ratio0 != old.ratio0,
    "Сопротивления или проводимости прочитаны иначе": lambda old, new: (
        (*_carries(new), new.z0_ohm, new.b1_us, new.b0_us, new.angle_deg)
        != (*_carries(old), old.z0_ohm, old.b1_us, old.b0_us, old.angle_deg)
    ),
    "Прочитана длина, и место КЗ на линии отсчитывается по ней, а не по сопротивлению": (
        lambda old, new: new.length_km != old.length_km
    ),
}


def differences(old: Network, new: Network) -> Iterator[str]:
    before, after = ({branch.key: branch for branch in each.branches} for each in (old, new))
    by_cause: dict[str, list[str]] = {cause: [] for cause in CAUSES}
    for key in (key for key in after if key in before):
        if cause := next((words for words, fits in CAUSES.items() if fits(before[key], after[key])), None):
            by_cause[cause].append(key)
    by_cause["Прочитаны только в одном из двух прочтений"] = sorted(before.keys() ^ after.keys())
    by_cause["Отнесены к другому элементу"] = [
        key for key, branch in after.items() if key in before and branch.element != before[key].element
    ]
    old_pairs, new_pairs = ({(m.first, m.second, m.z0_ohm) for m in each.mutuals} for each in (old, new))
    by_cause["Взаимоиндукция прочитана иначе"] = sorted({k for m in old_pairs ^ new_pairs for k in m[:2]})
    for cause, keys in by_cause.items():
        if keys:
            more = f" и ещё {len(keys) - MOST_NAMED}" if len(keys) > MOST_NAMED else ""
            yield f"{cause}: {'ветви' if keys[1:] else 'ветвь'} {', '.join(keys[:MOST_NAMED])}{more}."


def after_migration(apps: Any = None, **kwargs: Any) -> None:
    """Every start migrates, so no calculation runs on a reading that is known to be wrong."""
    try:
        apps.get_model("network", "Rereading")
    except (AttributeError, LookupError):  # tables were only emptied, or stand at an earlier schema
        return
    if _outdated().exists():
        executor = MigrationExecutor(connection)
        if not executor.migration_plan(executor.loader.graph.leaf_nodes()):
            reread_outdated()


def _outdated() -> Any:
    """A refused one is tried again, since the cause may have been a busy machine."""
    return Workbook.objects.filter(reader_version__lt=READER_VERSION)


def reread_outdated() -> None:
    for pk in list(_outdated().values_list("pk", flat=True)):
        _reread(Workbook.objects.get(pk=pk))


def _reread(workbook: Workbook) -> None:
    from apps.exchange.network_import import read_checked  # brings the spreadsheet parsers, seldom needed

    try:
        imported = read_checked(bytes(workbook.content))
        found = Rereading(
            rows=to_rows(imported.network),
            remarks=[str(remark) for remark in imported.remarks],
            differences=list(differences(from_rows(workbook.rows), imported.network)),
        )
    except NetworkError as error:
        found = Rereading(refusal=str(error))
    with transaction.atomic():
        is_due = _outdated().select_for_update().filter(pk=workbook.pk).exists()
        earlier = Rereading.objects.filter(workbook=workbook)
        was_refused = earlier.exclude(refusal="").exists()
        if not is_due or (found.refusal and was_refused):
            return
        earlier.delete()
        found.workbook = workbook
        found.save()
        if not found.refusal:
            Workbook.objects.filter(pk=workbook.pk).update(reader_version=READER_VERSION)
        if workbook == Workbook.current() and (found.refusal or found.differences or was_refused):
            outcome = found.refusal or " ".join(found.differences) or "отличий нет"
            audit.record(None, "Модель сети прочитана заново", workbook, {}, {"Итог": outcome})
            _follow()


def _follow() -> None:
    """Only notes the work in the database. The server or a worker takes it up as it starts."""
    renew_stamp(Source.WORKBOOK)
    resting = Revision.objects.filter(fault_source=Source.WORKBOOK).exclude(status=Stage.SUPERSEDED)
    resting.filter(status=Stage.DRAFT).update(version=F("version") + 1, run_state=RunState.QUEUED)
    for revision in resting.exclude(status=Stage.DRAFT).defer("stored_result"):
        recheck.open_mark(revision)
