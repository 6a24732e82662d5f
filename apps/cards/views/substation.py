"""All of a substation's calculations on one page, and the action that recalculates them."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from apps.accounts.access import user_of
from apps.cards import drafts, links, recheck_runs, workflow
from apps.cards.models import Revision
from apps.core.errors import Refused
from apps.grid.models import Substation


def _recalculate(request: HttpRequest, substation: Substation) -> None:
    try:
        opened = drafts.recalculate_substation(user_of(request), substation)
    except Refused as error:
        messages.error(request, str(error))
        return
    count = sum(each.is_draft for each in opened)
    done = f"Запущен пересчёт снизу вверх. Черновиков: {count}." if count else "Пересчитывать нечего."
    messages.success(request, done)


def overview(request: HttpRequest, pk: int) -> HttpResponse:
    substation = get_object_or_404(Substation, pk=pk)
    if request.method == "POST":
        _recalculate(request, substation)
        return redirect(request.path)
    ordered = links.at_substation(substation)
    found = Revision.objects.for_lists().filter(calculation__in=ordered).order_by("number")
    latest = {each.calculation_id: each for each in found}
    revisions = [latest[pk] for pk in ordered if pk in latest]
    waiting = sum(each.is_calculating or each.awaits_trial for each in revisions)
    # Results are large, so the page reads them once all are in and not at each poll.
    rows = [(each, [] if waiting or each.is_frozen else workflow.obstacles(each)) for each in revisions]
    context = {"substation": substation, "rows": rows, "waiting": waiting}
    context |= {"troubled": sum(bool(found) for _, found in rows), "recheck_is_due": recheck_runs.is_due()}
    # A calculation is done a moment before those above it are queued again, so the page looks once more.
    context["polls"] = waiting or "settling" in request.GET
    return render(request, "cards/substation.html", context)
