"""Builds calculations through the product's own import, as a user's file would."""

import io
import json
import os
from collections import deque
from contextlib import contextmanager
from pathlib import Path
from unittest import mock

import pytest
from django.db import transaction
from pypdf import PdfReader

from apps.cards import printing, workflow
from apps.cards.models import Revision
from apps.exchange.project_import import import_project

ROOT = Path(__file__).resolve().parent.parent
PASSWORD = "test-only-password"


def missing(what):
    """Skip on a bare machine; fail where everything is meant to be installed."""
    if os.environ.get("USTAVKA_TEST_EVERYTHING") == "1":
        pytest.fail(what)
    pytest.skip(what)


def example(name="line-differential"):
    """A shipped example, or one of the tests' own project files."""
    paths = (ROOT / folder / f"{name}.json" for folder in ("examples", "tests/projects"))
    return json.loads(next(path for path in paths if path.exists()).read_text(encoding="utf-8"))


def fresh(revision):
    return Revision.objects.get(pk=revision.pk)


@contextmanager
def as_one_commit():
    """Tasks wait for the block's end, as in an installation. Or each saved object reruns the drafts."""
    waiting = []
    with mock.patch.object(transaction, "on_commit", lambda function, **kwargs: waiting.append(function)):
        yield
    for function in waiting:
        function()


def load(project, user=None):
    """The first calculation's draft."""
    return fresh(import_project(user, project).revisions[0])


@contextmanager
def queued_tasks():
    """Tasks wait, as behind a commit and a queue. Yields them; those still there at the end run in order."""
    waiting = deque()
    with mock.patch.object(transaction, "on_commit", lambda function, **kwargs: waiting.append(function)):
        yield waiting
        while waiting:
            waiting.popleft()()


def calculate(project):
    revision = load(project)
    assert revision.run_state == "done", revision.run_error
    return revision.result


def steps(result, symbol):
    """The values of every step with this symbol, in the note's order."""
    return [entry.value for entry in result.of_kind("step") if entry.symbol == symbol]


def step(result, symbol):
    return steps(result, symbol)[0]


def bounds(result, row):
    """A row's conditions before rounding, by title."""
    return {bound.title: bound.formula.value for bound in result.entries[row.entry].bounds}


def check(card, key):
    return next(each for each in card.checks if each.key == key)


def short_notes():
    """A whole note takes seconds to render, which a test that does not read it can spare."""
    return mock.patch.object(printing, "note_html", return_value="<title>Записка</title><p>Записка</p>")


def approve(revision, engineer, reviewer):
    workflow.submit(engineer, revision)
    with short_notes():
        workflow.approve(reviewer, revision)
    return fresh(revision)


def pdf_text(content):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages).split())


EXAMPLES = sorted(path.stem for path in (ROOT / "examples").glob("*.json"))
