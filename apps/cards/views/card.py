"""The card page. An edit answers with all its live parts; the browser replaces those that changed."""

import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from hashlib import blake2s
from typing import Any, Literal

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import connection
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from apps.accounts.access import user_of
from apps.calc.device import Override
from apps.calc.numbers import parse_number
from apps.calc.result import Card, Row, join_options
from apps.cards import drafts, workflow
from apps.cards.forms import TextForm
from apps.cards.models import Revision
from apps.cards.models.revisions import UNFINISHED
from apps.cards.trying.links import DRAFTS, IN_FORCE, sequence_url
from apps.cards.views.context import get_revision, page_context
from apps.core.errors import Refused

RESULT_WAIT_S, RESULT_POLL_S = 0.8, 0.005


@dataclass
class Attempt:
    """An edit that was not saved, shown back with all that was typed."""

    key: str
    side: str = ""
    value: str = ""
    text: str = ""
    errors: dict[str, list[str]] = field(default_factory=dict)


def _digest(*parts: Any) -> str:
    return blake2s(repr(parts).encode(), digest_size=6).hexdigest()


def _replays(revision: Revision, card: Card) -> dict[str, str]:
    """The page of each finding's case, by the check's key."""
    cases = {check.key: check.case for check in card.checks if check.case}
    if not cases:
        return {}
    anchor, settings = revision.load_inputs().network_anchor, IN_FORCE if revision.is_frozen else DRAFTS
    terminal = revision.cards.get(role=card.role).terminal.label
    return {
        key: sequence_url(revision.fault_source, anchor, case, settings, terminal)
        for key, case in cases.items()
    }


def _blank_context(
    revision: Revision, card: Card, editable: bool, justified: dict[tuple[str, str], str]
) -> dict[str, Any]:
    assert revision.result
    comments = Counter(revision.comments.values_list("role", "key"))

    def shown(row: Row) -> dict[str, Any]:
        count = sum(comments[role, row.key] for role in row.roles)
        is_open = editable and row.editable
        return {
            "row": row,
            "comments": count,
            "open": is_open,
            "digest": _digest(row.__dict__ | {"entry": 0}, count, is_open),
        }

    replays = _replays(revision, card)
    checks = [
        (check, justified.get((check.lead_role, check.key), ""), replays.get(check.key))
        for check in card.checks
    ]
    checks.sort(key=lambda pair: (not pair[0].fails, not pair[0].active))
    plots = [
        (plot, _digest(plot)) for plot in revision.result.plots if card.role in (plot.roles or [card.role])
    ]
    return {
        "card": card,
        "groups": [(group, [shown(row) for row in group.rows]) for group in card.groups],
        "has_assumed": any(row.assumed for row in card.rows),
        "checks": checks,
        "checks_digest": _digest(checks, editable, revision.is_trial_due),
        "plots": plots,
        "plots_digest": _digest(plots),
    }


def _context(request: HttpRequest, pk: int, role: str) -> dict[str, Any]:
    revision = get_revision(pk)
    context = page_context(user_of(request), revision, tab=role)
    if not (placed := [card for card, _ in context["tabs"] if card.role == role]):
        raise Http404
    context |= {"role": role, "placed": placed[0]}
    if revision.result and (card := revision.result.card(role)):
        context |= _blank_context(revision, card, context["editable"], context["justified"])
    return context


def first_card(request: HttpRequest, pk: int) -> HttpResponse:
    return redirect(get_revision(pk).cards.all()[0])


def card(request: HttpRequest, pk: int, role: str) -> HttpResponse:
    return render(request, "cards/card.html", _context(request, pk, role))


def live(request: HttpRequest, pk: int, role: str, status: int = 200, **attempts: Attempt) -> HttpResponse:
    # A long blank has hundreds of rows, and an edit changes a few: the page says which ones it already has.
    context = _context(request, pk, role) | attempts
    context |= {"oob": True, "known": set(request.POST.get("known", "").split())}
    response = render(request, "cards/live.html", context, status=status)
    response["HX-Trigger-After-Settle"] = "card-updated"
    return response


def live_once_tried(request: HttpRequest, pk: int, role: str) -> HttpResponse:
    """A trial takes seconds, and until it ends there is nothing new to render."""
    is_waiting = Revision.objects.filter(pk=pk, is_trial_due=True).exists()
    return HttpResponse(status=204) if is_waiting else live(request, pk, role)


def _live_once_calculated(request: HttpRequest, pk: int, role: str) -> HttpResponse:
    """A worker is usually done in a moment, and then the page need not poll for the result."""
    calculating = Revision.objects.filter(pk=pk, run_state__in=UNFINISHED)
    query = calculating.order_by().values("pk").query.sql_with_params()  # compiling costs more than asking
    started = time.monotonic()
    with connection.cursor() as cursor:
        while (waited_s := time.monotonic() - started) < RESULT_WAIT_S:
            cursor.execute(*query)
            if not cursor.fetchall():
                break
            time.sleep(max(RESULT_POLL_S, waited_s / 16))
    return live(request, pk, role)


def _errors_of(change: Callable[[], Any]) -> dict[str, list[str]]:
    try:
        change()
    except ValidationError as error:
        return error.message_dict
    except (Refused, PermissionDenied) as error:
        return {"refused": [str(error)]}
    return {}


def _status(errors: dict[str, list[str]]) -> int:
    return 409 if "refused" in errors else 422


@require_POST
def edit_row(request: HttpRequest, pk: int, role: str, key: str) -> HttpResponse:
    revision, user = get_object_or_404(Revision.objects.only("pk"), pk=pk), user_of(request)
    side = next((name for name in ("primary", "secondary", "option") if name in request.POST), "secondary")
    attempt = Attempt(key, side, request.POST.get(side, "").strip(), request.POST.get("text", ""))
    if "ticks" in request.POST:
        attempt.side, attempt.value = "option", join_options(filter(None, request.POST.getlist("ticks")))

    def change() -> None:
        form = TextForm(request.POST).values()
        if not attempt.value:
            drafts.clear_override(user, revision, role, key, form["version"])
        else:
            drafts.set_override(user, revision, role, key, _override(attempt, form["text"]), form["version"])

    attempt.errors = _errors_of(change)
    if not attempt.errors:
        return _live_once_calculated(request, pk, role)
    return live(request, pk, role, _status(attempt.errors), attempt=attempt)


def _override(attempt: Attempt, reason: str) -> Override:
    if attempt.side == "option":
        return Override(attempt.value, reason=reason)
    side: Literal["primary", "secondary"] = "primary" if attempt.side == "primary" else "secondary"
    try:
        return Override(parse_number(attempt.value), side, reason)
    except ValueError as error:
        raise ValidationError({"value": str(error)}) from None


@require_POST
def justify(request: HttpRequest, pk: int, role: str, key: str) -> HttpResponse:
    def change() -> None:
        form = TextForm(request.POST).values()
        drafts.justify(user_of(request), get_revision(pk), role, key, form["text"], form["version"])

    if errors := _errors_of(change):
        attempt = Attempt(key, text=request.POST.get("text", ""), errors=errors)
        return live(request, pk, role, _status(errors), check_attempt=attempt)
    return _live_once_calculated(request, pk, role)


def row_details(request: HttpRequest, pk: int, role: str, key: str) -> HttpResponse:
    """A row's derivation and comments. A POST adds a comment."""
    revision = get_revision(pk)
    try:
        _, row = drafts.find_row(revision, role, key)
    except Refused:
        raise Http404 from None
    assert revision.result
    errors = {}
    if request.method == "POST":
        errors = _errors_of(
            lambda: workflow.add_comment(
                user_of(request), revision, TextForm(request.POST).values()["text"], role, key
            )
        )
    entries = revision.result.derivation([row.entry])
    context = {
        "revision": revision,
        "role": role,
        "row": row,
        "inputs": [entry for entry in entries if entry.source],
        "lines": [entry for entry in entries if not entry.source],
        "comments": revision.comments.filter(role__in=row.roles, key=key).select_related("author"),
        "errors": errors,
        "typed": request.POST.get("text", "") if errors else "",
    }
    response = render(request, "cards/row_details.html", context, status=_status(errors) if errors else 200)
    if request.method == "POST" and not errors:
        response["HX-Trigger"] = "comment-added"
    return response
