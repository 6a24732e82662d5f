"""Calculations that take the accepted settings of other calculations: the protections below them."""

from collections.abc import Iterable, Sequence
from graphlib import CycleError, TopologicalSorter

from django.db.models import Model, Prefetch, Q, QuerySet, prefetch_related_objects

from apps.calc.errors import CalculationError
from apps.calc.result import Result
from apps.cards.models import (
    OPEN_STAGES,
    STAGES_IN_FORCE,
    Calculation,
    Card,
    Placement,
    Reliance,
    Revision,
    RunState,
    Snapshot,
    Stage,
)
from apps.grid.models import Substation

PREFIX = "cards.calculation:"
LOOPED = "looped:"  # a calculation that this one would rest on, did that not rest on this one
TRIED = "tried:"  # before a reference: its trial had that within reach


def reference(item: Model) -> str:
    return f"{item._meta.label_lower}:{item.pk}"


def looped(calculation: Calculation) -> str:
    return f"{LOOPED}{calculation.pk}"


def protections_on(bay_id: int) -> str:
    """Stands for whatever cards a bay has, or will have."""
    return f"protections:{bay_id}"


def tables_naming(calculation_id: int | str) -> str:
    """Stands for whatever calculations name this one in their inputs, or will."""
    return f"above:{calculation_id}"


def latest(calculation: Calculation, stages: Sequence[str], is_light: bool = False) -> Revision | None:
    """A light one loads its result only if that is asked for."""
    found = calculation.revisions.filter(status__in=stages).select_related("recheck", "snapshot")
    found = found.defer("stored_result") if is_light else found
    return found.defer("snapshot__content").order_by("-number").first()


def latest_of_each(calculations: Sequence[int], stages: Sequence[str]) -> dict[int, Revision]:
    """Light ones, by calculation."""
    found = Revision.objects.filter(status__in=stages, calculation__in=calculations).defer("stored_result")
    latest = {each.calculation_id: each for each in found.order_by("number")}
    snapshots = Prefetch("snapshot", Snapshot.objects.defer("content"))
    prefetch_related_objects([each for each in latest.values() if each.is_frozen], "recheck", snapshots)
    return latest


def revision_below(calculation: Calculation, stages: Sequence[str]) -> Revision:
    revision = latest(calculation, stages)
    if revision is None:
        raise CalculationError(f"Нижестоящий расчёт {calculation} ещё не утверждён.")
    return revision


def below(revision: Revision) -> list[Calculation]:
    """The calculations that it was graded with, whether its inputs name them or its last run found them."""
    references = revision.reliances.filter(reference__startswith=PREFIX).values_list("reference", flat=True)
    return list(Calculation.objects.filter(pk__in=[each.removeprefix(PREFIX) for each in references]))


def wanted_by(start: int) -> set[int]:
    """All the calculations that this one rests on or would rest on, through any number of others."""
    found, waiting = set[int](), {start}
    while waiting:
        rows = Reliance.objects.filter(
            Q(reference__startswith=PREFIX) | Q(reference__startswith=LOOPED),
            revision__calculation__in=waiting,
        ).exclude(revision__status=Stage.SUPERSEDED)
        waiting = {int(each.partition(":")[2]) for each in rows.values_list("reference", flat=True)} - found
        found |= waiting
    return found


def depends_on(one: Calculation, other: Calculation) -> bool:
    return other.pk in wanted_by(one.pk)


def fellows(one: Calculation, others: Sequence[int], supposed: int | None = None) -> set[int]:
    """Those whose open revisions are graded together with its own, or would be with it in that package."""
    found = Revision.objects.filter(calculation__in=[one.pk, *others], status__in=OPEN_STAGES)
    packages = dict(found.exclude(package=None).order_by().values_list("calculation", "package"))
    own = supposed or packages.get(one.pk)
    return {pk for pk in others if own and packages.get(pk) == own}


def taken_before_approval(below: Calculation) -> str:
    return f"Уставки нижестоящего расчёта {below} взяты до его утверждения."


def result_of(revision: Revision) -> Result:
    if revision.run_state == RunState.FAILED or revision.result is None:
        raise CalculationError(f"Нижестоящий расчёт {revision.calculation} не выполнен.")
    return revision.result


def _links(named_only: bool = False) -> dict[int, set[int]]:
    """Each calculation's id to those below it, by all its revisions that still count."""
    links: dict[int, set[int]] = {}
    rows = Reliance.objects.filter(reference__startswith=PREFIX).exclude(revision__status=Stage.SUPERSEDED)
    rows = rows.filter(is_found=False) if named_only else rows
    for above, other in rows.values_list("revision__calculation", "reference"):
        links.setdefault(above, set()).add(int(other.removeprefix(PREFIX)))
    return links


def loop_through(calculation: Calculation, below: Iterable[Calculation]) -> list[str]:
    """The titles around the loop that these references would close, or nothing."""
    links = _links(named_only=True) | {calculation.pk: {other.pk for other in below}}
    try:
        TopologicalSorter(links).prepare()
    except CycleError as error:
        titles = dict(Calculation.objects.filter(pk__in=error.args[1]).values_list("pk", "title"))
        return [f"«{titles[pk]}»" for pk in reversed(error.args[1])]
    return []


def loop_message(titles: Sequence[str]) -> str:
    return f"Расчёты ссылаются друг на друга по кругу: {' → '.join(titles)}."


def _reachable(start: set[int], links: dict[int, set[int]]) -> set[int]:
    found, waiting = set(start), list(start)
    while waiting:
        new = links.get(waiting.pop(), set()) - found
        found |= new
        waiting += new
    return found


def chain_of(calculation: Calculation) -> list[int]:
    """This calculation, all above it, and all that those rest on; bottom first."""
    links, upward = _links(), dict[int, set[int]]()
    for above, below in links.items():
        for other in below:
            upward.setdefault(other, set()).add(above)
    return _bottom_first(_reachable({calculation.pk}, upward), links)


def at_substation(substation: Substation) -> list[int]:
    """The calculations with a terminal there, and all that those rest on; bottom first."""
    cards = Card.objects.filter(terminal__substation=substation).exclude(revision__status=Stage.SUPERSEDED)
    return _bottom_first(set(cards.values_list("revision__calculation", flat=True)), _links())


def _bottom_first(start: set[int], links: dict[int, set[int]]) -> list[int]:
    members = _reachable(start, links)
    members &= set(Calculation.objects.filter(pk__in=members).values_list("pk", flat=True))
    graph = {pk: links.get(pk, set()) & members for pk in sorted(members)}
    while True:
        try:
            return list(TopologicalSorter(graph).static_order())
        except CycleError as error:  # found links close a ring until its drafts have been recalculated
            graph[error.args[1][1]].discard(error.args[1][0])


def naming(calculation: Calculation) -> list[Revision]:
    """The revisions whose inputs refer to it."""
    named = Reliance.objects.filter(reference=reference(calculation), is_found=False)
    return _revisions(named)


def resting_on(calculation: Calculation, bays: Iterable[int] = ()) -> list[Revision]:
    """Those that have read it, or have looked at its bays or at these."""
    placed = Placement.objects.filter(revision__calculation=calculation).values_list("bay", flat=True)
    references = [reference(calculation), *map(protections_on, {*placed, *bays})]
    named = Reliance.objects.filter(
        revision__calculation=calculation, reference__startswith=PREFIX, is_found=False
    )
    references += [
        tables_naming(each.removeprefix(PREFIX)) for each in named.values_list("reference", flat=True)
    ]
    return _revisions(
        Reliance.objects.filter(reference__in=references).exclude(revision__calculation=calculation)
    )


def _revisions(reliances: QuerySet[Reliance]) -> list[Revision]:
    revisions = Revision.objects.filter(pk__in=reliances.values("revision")).exclude(status=Stage.SUPERSEDED)
    return list(revisions.defer("stored_result").order_by("pk"))


def neighbours(revision: Revision) -> list[tuple[str, Revision]]:
    """The latest revisions directly below and above this one."""
    references = revision.reliances.filter(reference__startswith=PREFIX).values_list("reference", flat=True)
    sides = {int(each.removeprefix(PREFIX)): "ниже" for each in references}
    above = Reliance.objects.filter(reference=f"{PREFIX}{revision.calculation_id}")
    above = above.exclude(revision__status=Stage.SUPERSEDED).order_by("revision")
    sides |= dict.fromkeys(above.values_list("revision__calculation", flat=True), "выше")
    if not sides:
        return []
    found = Revision.objects.filter(calculation__in=sides).select_related("calculation")
    newest = {
        each.calculation_id: each for each in found.only("status", "calculation__title").order_by("number")
    }
    return [(side, newest[pk]) for pk, side in sides.items() if pk in newest]


# Which revision of a calculation below is read, by the stage of the one that reads it.
FOR_DRAFT = (Stage.DRAFT, Stage.REVIEW, *STAGES_IN_FORCE)
FOR_APPROVED = STAGES_IN_FORCE


def store(revision: Revision, wanted: set[str], *, is_found: bool) -> set[str]:
    """Replace what the revision's inputs name, or what its run has found. Returns the references added."""
    own = revision.reliances.filter(is_found=is_found).exclude(reference__startswith=TRIED)
    return _replace(revision, own, wanted, is_found)


def store_tried(revision: Revision, wanted: set[str]) -> None:
    own = revision.reliances.filter(reference__startswith=TRIED)
    _replace(revision, own, {TRIED + each for each in wanted}, True)


def _replace(revision: Revision, own: QuerySet[Reliance], wanted: set[str], is_found: bool) -> set[str]:
    stored = set(own.values_list("reference", flat=True))
    if stored - wanted:
        own.filter(reference__in=stored - wanted).delete()
    Reliance.objects.bulk_create(
        Reliance(revision=revision, reference=name, is_found=is_found) for name in wanted - stored
    )
    return wanted - stored
