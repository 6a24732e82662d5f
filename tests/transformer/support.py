"""The examples of this family, changed as a test needs."""

import pytest

from apps.exchange.errors import BadFile
from apps.exchange.project_import import import_project
from tests import support

TYPED, NETWORK = "transformer-35kv", "transformer-tables"


def only(name, method):
    """The example with just its calculation by this method, and that calculation."""
    project = support.example(name)
    project["calculations"] = [each for each in project["calculations"] if each["method"] == method]
    return project, project["calculations"][0]


def override(calculation, role, **values):
    calculation["overrides"] = {
        role: {
            key: {"option" if isinstance(value, str) else "secondary": value, "reason": "Проверка"}
            for key, value in values.items()
        }
    }


def failed(card):
    return {check.key for check in card.checks if check.fails}


def refusal(project):
    with pytest.raises(BadFile) as caught:
        import_project(None, project)
    return str(caught.value)


def fault(result, key):
    return next(entry for entry in result.of_kind("fault") if entry.source.endswith(f":{key}"))
