"""What every page of a revision shows."""

from functools import partial
from typing import Any

from django.shortcuts import get_object_or_404

from apps.accounts.models import User
from apps.cards import links, workflow
from apps.cards.models import Revision, RunState, Stage
from apps.cards.printing import justifications_of


def get_revision(pk: int) -> Revision:
    return get_object_or_404(Revision.objects.select_related("calculation", "recheck", "snapshot"), pk=pk)


def page_context(user: User, revision: Revision, tab: str) -> dict[str, Any]:
    titles = {role.key: role.title for role in revision.method.roles}
    cards = list(revision.cards.select_related("terminal__substation"))
    in_review = revision.status == Stage.REVIEW
    is_editor = in_review and workflow.is_editor(user, revision)
    latest = revision
    if revision.is_frozen:  # an open revision is always the last
        latest = revision.calculation.revisions.defer("stored_result").order_by("-number")[0]
    justified = justifications_of(revision)
    is_calculated = revision.is_draft and revision.run_state == RunState.DONE
    obstacles = workflow.obstacles(revision, justified) if is_calculated else []
    moved, mark = workflow.moved_since_submission(revision), getattr(revision, "recheck", None)
    # Under review a mark adds only what the trial has found, which a page does not run.
    shows_mark = revision.is_frozen or (in_review and not moved and mark and mark.failures)
    return {
        "revision": revision,
        "result": revision.result,
        "justified": justified,
        "tab": tab,
        "tabs": [(card, titles[card.role]) for card in cards],
        "editable": revision.is_draft and user.can_edit,
        "obstacles": [text for text in obstacles if text != workflow.BEING_TRIED],
        "in_review": in_review,
        "is_editor": is_editor,
        "newer": latest if latest != revision else None,
        "can_revise": user.can_edit and revision.is_frozen and latest == revision,
        "neighbours": partial(links.neighbours, revision),  # an edit's answer does not ask for them
        "moved": moved,
        "mark": mark if shows_mark else None,
        "remarks": revision.comments.filter(key="").select_related("author"),
    }
