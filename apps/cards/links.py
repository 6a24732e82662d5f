"""Calculations that take the accepted settings of other calculations: the protections below them."""

from collections.abc import Iterable, Sequence
from graphlib import CycleError, TopologicalSorter

from apps.calc.errors import CalculationError
from apps.calc.result import Result
from apps.cards.models import STAGES_IN_FORCE, Calculation, Card, Reliance, Revision, RunState, Stage
from apps.grid.models import Substation

PREFIX = "cards.calculation:"


def revision_below(calculation: Calculation, stages: Sequence[str]) -> Revision:
    found = calculation.revisions.filter(status__in=stages).select_related("recheck", "snapshot")
    revision = found.defer("snapshot__content").order_by("-number").first()
    if revision is None:
        raise CalculationError(f"Нижестоящий расчёт {calculation} ещё не утверждён.")
    return revision


def result_of(revision: Revision) -> Result:
    if revision.run_state == RunState.FAILED or revision.result is None:
        raise CalculationError(f"Нижестоящий расчёт {revision.calculation} не выполнен.")
    return revision.result


def _links() -> dict[int, set[int]]:
    """Each calculation's id to those below it, by all its revisions that still count."""
    links: dict[int, set[int]] = {}
    rows = Reliance.objects.filter(reference__startswith=PREFIX).exclude(revision__status=Stage.SUPERSEDED)
    for above, reference in rows.values_list("revision__calculation", "reference"):
        links.setdefault(above, set()).add(int(reference.removeprefix(PREFIX)))
    return links


def loop_through(calculation: Calculation, below: Iterable[Calculation]) -> list[str]:
    """The titles around the loop that these references would close, or nothing."""
    links = _links() | {calculation.pk: {other.pk for other in below}}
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
    return list(TopologicalSorter({pk: links.get(pk, set()) for pk in sorted(members)}).static_order())


def resting_on(calculation: Calculation) -> list[Revision]:
    revisions = Revision.objects.filter(reliances__reference=f"{PREFIX}{calculation.pk}")
    return list(revisions.exclude(status=Stage.SUPERSEDED).defer("stored_result").order_by("pk"))


def neighbours(revision: Revision) -> list[tuple[str, Revision]]:
    """The latest revisions directly below and above this one."""
    references = revision.reliances.filter(reference__startswith=PREFIX).values_list("reference", flat=True)
    sides = {int(reference.removeprefix(PREFIX)): "ниже" for reference in references}
    above = Reliance.objects.filter(reference=f"{PREFIX}{revision.calculation_id}")
    above = above.exclude(revision__status=Stage.SUPERSEDED).order_by("revision")
    sides |= dict.fromkeys(above.values_list("revision__calculation", flat=True), "выше")
    if not sides:
        return []
    found = Revision.objects.filter(calculation__in=sides).select_related("calculation")
    latest = {
        each.calculation_id: each for each in found.only("status", "calculation__title").order_by("number")
    }
    return [(side, latest[pk]) for pk, side in sides.items() if pk in latest]


# Which revision of a calculation below is read, by the stage of the one that reads it.
FOR_DRAFT = (Stage.DRAFT, Stage.REVIEW, *STAGES_IN_FORCE)
FOR_APPROVED = STAGES_IN_FORCE
