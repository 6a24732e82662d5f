"""A part of `python -m benchmarks.mutation`: the spoils that no trial may miss."""

import json

import pytest

from benchmarks.mutation import EXAMPLES, Fate, mutants
from tests.zones.support import revisions


@pytest.mark.django_db
def test_spoils_of_a_feeder():
    found = revisions(json.loads((EXAMPLES / "switchgear-10kv.json").read_text(encoding="utf-8")))
    spoilt = list(mutants(found["Защиты Л-3 ПС Берёзовка"]))
    left = {(each.element, each.spoil): each.fate for each in spoilt if each.fate != Fate.CAUGHT}
    assert len(spoilt) == 11 and not left
