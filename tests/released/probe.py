"""Runs inside a copy of the released installation, in a process of its own, and prints what is wrong."""

import json
from hashlib import sha256

from django.conf import settings
from django.contrib.auth.hashers import check_password
from django.test import Client
from django.urls import reverse

from apps.accounts.models import User
from apps.cards import drafts
from apps.cards.models import Document, Reading, RecheckRun, Revision, RunState
from apps.core.jobs import resume_all
from apps.grid.models import Bay
from apps.network.models import Workbook
from apps.studies.models.base import Run
from tests import support
from tests.released import TOKEN, promises, surface

CONDITIONS = ".used_when."  # below it stand the rows that switch a part of a menu on: values, not keys


def _addresses():
    yield from ("/", "/calculations/", "/network/workbook/")
    for revision in Revision.objects.all():
        yield from (f"/revisions/{revision.pk}/{part}/" for part in ("inputs", "history"))
        yield from (f"/revisions/{revision.pk}/cards/{card.role}/" for card in revision.cards.all())
        if revision.is_frozen:
            yield f"/revisions/{revision.pk}/note/"
    yield from (reverse("reading", args=[reading.pk]) for reading in Reading.objects.all())
    yield from (f"/studies/{run.type}/{run.study_id}/" for run in Run.objects.all())
    yield from (f"/network/workbook/{workbook.pk}/" for workbook in Workbook.objects.all())


def _pages(client):
    return [f"{each}: {status}" for each in _addresses() if (status := client.get(each).status_code) != 200]


def _served(client):
    found = []
    for document in Document.objects.all():
        revision = f"/api/revisions/{document.snapshot.revision_id}"
        for part in ("snapshot", f"blank/{document.role}" if document.role else "note"):
            found.append(sha256(client.get(f"{revision}/{part}/").content).hexdigest())
    return found


def _answers():
    for request, status, keys in promises()["answers"]:
        new_status, new_keys = surface.answer(*request)
        # Below `used_when` stand the names of switches: a menu's content, which may be regrouped.
        keys = [key for key in keys if ".used_when." not in key]
        if new_status != status:
            yield f"{request[:3]}: {new_status} in place of {status}"
        elif lost := sorted(key for key in set(keys) - set(new_keys) if CONDITIONS not in key):
            yield f"{request[:3]}: lost {lost}"


def _drafts(engineer):
    for draft in Revision.objects.filter(status="draft").order_by("pk"):
        drafts.recalculate(engineer, draft)
        if (draft := support.fresh(draft)).run_state != RunState.DONE:
            yield f"{draft}: {draft.run_error}"


def _upgrade():
    """What the first `serve` does."""
    resume_all()
    run = RecheckRun.objects.exclude(upgrade="").get()
    placed = Revision.objects.filter(calculation__method_key__in=["feeder", "recloser", "transformer"])
    return {
        "unplaced": [str(each) for each in placed.filter(placements=None).exclude(status="superseded")],
        "outcomes": sorted(set(run.items.values_list("outcome", flat=True)) - {"passes", "fails"}),
        "has_bays": Bay.objects.exists(),
    }


def probe():
    settings.LONG_TASKS_IN_THREAD, settings.HEAVY_PER_MINUTE = False, 1000
    engineer, client = User.objects.get(username="engineer"), Client(SERVER_NAME="localhost")
    by_token = client.get("/api/users/me/", headers={"Authorization": f"Token {TOKEN}"})
    client.force_login(engineer)
    found = {
        "access": [check_password(support.PASSWORD, engineer.password), by_token.status_code],
        "states": sorted({(each.status, each.was_returned) for each in Revision.objects.all()}),
        "pages": _pages(client),
        "served": _served(client),
        "answers": list(_answers()),
        "upgrade": _upgrade(),
        "drafts": list(_drafts(engineer)),
    }
    print(json.dumps(found))
