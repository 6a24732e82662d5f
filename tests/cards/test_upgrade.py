"""A release that corrects a method looks at the cards that the earlier one calculated."""

from dataclasses import replace

import pytest

from apps.calc.result import PRACTICE
from apps.cards import upgrade
from apps.cards.methods import METHODS
from apps.cards.models import Placement, RecheckRun
from apps.grid.models import Bay
from tests import support
from tests.zones.support import Grid, latest, revisions

pytestmark = pytest.mark.django_db
SOURCE = "ПС / 10"


def correct(monkeypatch, key):
    """The next version of the method finds fault with lines longer than 3 km."""
    old = METHODS[key]

    def calculate(inputs, sheet):
        old.calculate(inputs, sheet)
        sheet.blank().require("short", "Линия коротка", inputs.line.length_km < 3, ref=PRACTICE)

    monkeypatch.setitem(METHODS, key, replace(old, version=old.version + 1, calculate=calculate))


@pytest.fixture
def stored(engineer, reviewer, pdf_engine):
    grid = Grid().system(SOURCE)
    for name, km in (("Л1", 2), ("Л2", 4), ("Л3", 5), ("Л4", 6)):
        grid.line(name, SOURCE, f"{name} / 10", km)
        (grid.recloser if name == "Л4" else grid.feeder)(name, SOURCE, opening_s=0.07)
    found = revisions(grid.project)
    for name in ("Л1", "Л2", "Л4"):
        support.approve(found[name], engineer, reviewer)
    return latest()


def test_the_cards_of_a_corrected_method_are_rechecked_once_and_listed(stored, monkeypatch, client, engineer):
    upgrade.follow_upgrade()
    assert not RecheckRun.objects.exists()
    correct(monkeypatch, "feeder")
    upgrade.follow_upgrade()
    upgrade.follow_upgrade()
    run, now = RecheckRun.objects.get(), latest()
    outcomes = {item.revision.calculation.title: item.outcome for item in run.items.all()}
    assert outcomes == {"Л1": "passes", "Л2": "fails"}
    assert "Линия коротка" in now["Л2"].recheck.failures[0]
    assert now["Л2"].snapshot.sha256 == stored["Л2"].snapshot.sha256 and now["Л2"].result.holds
    assert not now["Л3"].result.holds
    client.force_login(engineer)
    assert "перепроверены, не проходят: 1" in client.get("/").text
    assert "Линия коротка" in client.get(run.get_absolute_url()).text


def test_cards_stored_without_bays_get_them_and_are_not_marked(stored):
    Placement.objects.all().delete()
    Bay.objects.all().delete()
    upgrade.follow_upgrade()
    assert sorted(Bay.objects.values_list("line__name", "device", "opening_s")) == [
        *((name, "breaker", 0.07) for name in ("Л1", "Л2", "Л3")),
        ("Л4", "recloser", 0.07),
    ]
    assert not any(hasattr(each, "recheck") for each in latest().values())
