"""A revision's other pages, its documents, and the steps of the workflow."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.cache import patch_cache_control
from django.views.decorators.http import require_POST

from apps.accounts.access import user_of
from apps.cards import drafts, printing, workflow
from apps.cards.comparison import changed_inputs, changed_rows
from apps.cards.forms import TextForm
from apps.cards.models import Revision
from apps.cards.views.context import get_revision, page_context
from apps.core import audit
from apps.core.errors import Refused
from apps.core.filters import EventFilter
from apps.core.paging import filtered_page
from apps.documents import layout
from apps.documents.markup import circuit_section
from apps.documents.plots import render_svg

DAY_S = 24 * 3600


def note(request: HttpRequest, pk: int) -> HttpResponse:
    revision = get_revision(pk)
    sections = layout.sections_of(revision.result) if revision.result else []
    context = page_context(user_of(request), revision, "note") | {"sections": sections}
    return render(
        request, "cards/note.html", context | (circuit_section(revision.result) if revision.result else {})
    )


def history(request: HttpRequest, pk: int, **extra: Any) -> HttpResponse:
    revision = get_revision(pk)
    siblings = list(revision.calculation.revisions.for_lists().order_by("-number"))
    chosen = (
        other for other in siblings if str(other.number) == request.GET.get("against") and other != revision
    )
    against = next(chosen, None) or revision.previous()
    context = page_context(user_of(request), revision, "history") | {"siblings": siblings, "against": against}
    if against and against.result and revision.result:
        context["changed_rows"] = changed_rows(against.result, revision.result)
        context["changed_inputs"] = changed_inputs(against.result, revision.result)
    names = (
        {row.key: row.name for card in revision.result.cards for row in card.rows} if revision.result else {}
    )
    context["comments"] = [
        (comment, names.get(comment.key)) for comment in revision.comments.select_related("author")
    ]
    context |= filtered_page(request, EventFilter, audit.trail_of(revision.calculation))
    return render(request, "cards/history.html", context | extra)


def plot(request: HttpRequest, pk: int, key: str) -> HttpResponse:
    result = get_revision(pk).result
    found = next((plot for plot in result.plots if plot.key == key), None) if result else None
    if found is None:
        raise Http404
    response = HttpResponse(render_svg(found), content_type="image/svg+xml")
    if request.GET:  # the page puts the plot's digest in the address
        patch_cache_control(response, private=True, max_age=DAY_S)
    return response


def document(
    request: HttpRequest, pk: int, role: str = printing.NOTE, extension: str = "pdf"
) -> HttpResponse:
    revision = get_revision(pk)
    try:
        return printing.download_of(revision, role, extension)
    except Refused as error:
        messages.error(request, str(error))
        return redirect(revision)


def _chain_message(opened: list[Revision]) -> str:
    done, waiting = (
        ", ".join(str(each.calculation) for each in opened if each.is_draft == is_draft)
        for is_draft in (True, False)
    )
    parts = [f"Цепочка пересчитана снизу вверх: {done}."] if done else []
    parts += [f"На проверке и потому не пересчитаны: {waiting}."] if waiting else []
    return " ".join(parts) or "Все расчёты цепочки актуальны."


def _perform(request: HttpRequest, revision: Revision, action: str) -> tuple[str, Any]:
    """Returns what to tell the user and where to go."""
    user, form = user_of(request), TextForm(request.POST).values()
    match action:
        case "submit":
            workflow.submit(user, revision, form["version"])
            return "Расчёт отправлен на проверку.", revision
        case "withdraw":
            workflow.withdraw(user, revision, form["version"])
            return "Расчёт отозван с проверки.", revision
        case "return":
            workflow.send_back(user, revision, form["text"], form["version"])
            return "Расчёт возвращён на доработку.", revision
        case "approve":
            workflow.approve(user, revision, form["version"])
            return "Расчёт утверждён.", revision
        case "install":
            workflow.mark_installed(user, revision, request.POST.get("role", "").replace("\0", ""))
            return "Отмечено, что уставки выставлены в терминале.", revision
        case "comment":
            workflow.add_comment(user, revision, form["text"])
            return "Замечание добавлено.", reverse("revision-history", args=[revision.pk])
        case "recalculate":
            drafts.recalculate(user, revision)
            return "", revision
        case "chain":
            opened = drafts.recalculate_chain(user, revision)
            own = next((each for each in opened if each.calculation_id == revision.calculation_id), revision)
            return _chain_message(opened), own
        case "revise":
            return "Создана новая редакция. Укажите её основание в исходных данных.", drafts.revise(
                user, revision
            )
        case "discard":
            drafts.discard(user, revision)
            return "Черновик удалён.", "revisions"
    raise Http404


@require_POST
def act(request: HttpRequest, pk: int, action: str) -> HttpResponse:
    revision = get_revision(pk)
    try:
        done, destination = _perform(request, revision, action)
    except (Refused, PermissionDenied, ValidationError) as error:
        messages.error(
            request, " ".join(error.messages) if isinstance(error, ValidationError) else str(error)
        )
        if typed := request.POST.get("text"):
            return history(request, pk, typed=typed)
        return redirect(revision)
    if done:
        messages.success(request, done)
    return redirect(destination)
