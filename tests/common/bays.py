"""Helpers for the tests of calculations that have one terminal each."""

from functools import cache

import pytest

from apps.exchange.errors import BadFile
from apps.exchange.project_import import import_project
from tests import support


def only(name, count=1):
    """An example cut down to its first calculations."""
    project = support.example(name)
    del project["calculations"][count:]
    return project


def drafts_of(project, user=None):
    return [support.fresh(each) for each in import_project(user, project).revisions]


def results_of(project):
    drafts = drafts_of(project)
    assert [each.run_error for each in drafts] == [""] * len(drafts)
    return [each.result for each in drafts]


@cache
def shipped(name):
    """An example's results, calculated once for all the tests that only read them."""
    return results_of(support.example(name))


def row(result, key):
    return result.cards[0].row(key)


def values(result, *keys):
    return [row(result, key).primary for key in keys]


def limits(result, key):
    """A row's conditions before rounding, in the method's order."""
    return list(support.bounds(result, row(result, key)).values())


def check(result, key):
    return support.check(result.cards[0], key)


def refusal(project):
    with pytest.raises(BadFile) as caught:
        import_project(None, project)
    return str(caught.value)
