"""A card that holds by its method passes its trial, but for the causes that docs/simulation.md lists."""

import pytest

from apps.cards.trying.trial import tried, untried
from tests.simulation.generated import distribution, transit
from tests.zones.support import revisions

pytestmark = pytest.mark.django_db


def findings_on_green_cards(project):
    results = {title: (each, untried(each.result)) for title, each in revisions(project).items()}
    cards = {title: tried(*pair)[0].cards[0] for title, pair in results.items() if pair[1].holds}
    assert len(cards) >= 1 and all(card.tried.cases > 100 for card in cards.values())
    return {
        title: names for title, card in cards.items() if (names := [c.name for c in card.checks if c.fails])
    }


@pytest.mark.parametrize(("network", "seed"), [(distribution, 4), (transit, 2)])
def test_green_cards_pass(network, seed):
    assert findings_on_green_cards(network(seed)) == {}


def test_a_first_zone_that_a_strong_infeed_makes_overreach_is_caught():
    found = findings_on_green_cards(transit(7))
    assert "Излишнее срабатывание: I ст. ДЗ (КЗ: шины А, 110)" in found["АБ Б"]
