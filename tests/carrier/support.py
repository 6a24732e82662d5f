"""The examples of this family, changed as a test needs."""

from unittest.mock import patch

import pytest
from django.db import transaction

from apps.cards.data import InputData
from apps.cards.tasks import overrides_of
from apps.cards.worksheet import evaluate
from apps.exchange.errors import BadFile
from apps.exchange.project_import import import_project
from tests import support

PLAIN, TAPPED, THREE_ENDED = "phase-comparison-220", "phase-comparison-tapped", "phase-comparison-three-ended"
SINGLE_POLE, DIRECTIONAL, NETWORK = "phase-comparison-500", "directional-carrier", "carrier-network"


class Project:
    def __init__(self, name, number=0):
        self.data = support.example(name)
        self.calculation = self.data["calculations"][number]
        self.data["calculations"] = [self.calculation]
        self.inputs, self.faults = self.calculation["inputs"], self.calculation.get("faults")
        self.line = next(line for line in self.data["lines"] if line["name"] == self.inputs["line"])

    def override(self, role, **values):
        self.calculation["overrides"].setdefault(role, {}).update(
            {
                key: {"option" if isinstance(value, str) else "primary": value, "reason": "Проверка"}
                for key, value in values.items()
            }
        )

    def at_voltage(self, kv):
        for section, field in (("buses", "voltage_kv"), ("voltage_transformers", "primary_kv")):
            for item in self.data[section]:
                item[field] = kv

    def calculate(self):
        """Leaves nothing in the database, so a test may change the project and call again."""
        # Without its background runs an import takes half the time.
        with transaction.atomic(), patch.object(transaction, "on_commit"):
            revision = support.load(self.data)
            result = evaluate(InputData.of(revision), overrides_of(revision))
            transaction.set_rollback(True)
        return result

    def refusal(self):
        with pytest.raises(BadFile) as caught:
            import_project(None, self.data)
        return str(caught.value)


def value(result, key, role="A"):
    return result.card(role).row(key).primary


def limits(result, key, role="A"):
    """A row's conditions before rounding, in the note's order."""
    return [bound.formula.value for bound in result.entries[result.card(role).row(key).entry].bounds]


def check(result, key, role="A"):
    return support.check(result.card(role), key)


def failed(result, role="A"):
    return {each.key for each in result.card(role).checks if each.fails}


def fault(result, key, role="A"):
    return next(each.value for each in result.of_kind("fault") if each.source == f"fault:{role}:{key}")
