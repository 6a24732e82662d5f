"""Works out in memory where a package's drafts will come to rest, so that each is then calculated once.

It is only a guess. A draft whose calculation gives something else has its neighbours calculated again.
"""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any

from django.db.models import Q

from apps.calc.errors import CalculationError
from apps.cards import links
from apps.cards.data import InputData
from apps.cards.methods import METHODS, Foresight, Published
from apps.cards.models import Revision, Sketch
from apps.cards.worksheet import Overrides, sketch
from apps.faults.errors import NetworkError

MOST_SWEEPS = 12
Offers = dict[str, Any]


def placeholders(package_id: int) -> dict[str, Offers]:
    """For the drafts that are being sketched, or have been."""
    drafts = Revision.objects.filter(Q(lot__isnull=False) | Q(sketch__isnull=False), package=package_id)
    return {
        f"{links.PREFIX}{pk}": dict(METHODS[key].placeholder)
        for pk, key in drafts.values_list("calculation", "calculation__method_key")
    }


def sketch_of(draft: Revision, overrides: Overrides, foreseen: Published) -> Sketch | None:
    """None if it cannot be calculated."""
    data = InputData.of(draft)
    data.foreseen = foreseen
    try:
        text = sketch(data, overrides)
    except CalculationError:
        return None
    return Sketch(revision=draft, text=text, reads=sorted(data.found & foreseen.keys()))


def foresee(drafts: Sequence[Revision], sketches: Iterable[Sketch]) -> dict[int, Offers]:
    """What each draft will offer, by its key. One that has no sketch is left out."""
    references = {each.pk: links.reference(each.calculation) for each in drafts}
    published = {references[each.pk]: dict(each.method.placeholder) for each in drafts}
    by_key, foresights, readers = (
        {each.pk: each for each in drafts},
        dict[str, Foresight](),
        dict[str, list[str]](),
    )
    for each in sketches:
        draft, own = by_key[each.revision_id], references[each.revision_id]
        assert draft.method.foresight_from
        with suppress(NetworkError):  # the network has changed since
            foresights[own] = draft.method.foresight_from(each.text, draft.fault_source)
        for other in each.reads:
            readers.setdefault(other, []).append(own)
    waiting = set(foresights)
    for _ in range(MOST_SWEEPS):
        for own in (each for each in foresights if each in waiting):
            waiting.discard(own)
            if (offers := foresights[own](published)) != published[own]:
                published[own] = offers
                waiting.update(readers.get(own, ()))
    return {pk: published[own] for pk, own in references.items() if own in foresights}


def has_come_true(foreseen: Offers, offers: Offers) -> bool:
    parts = ((key, name, value) for key, offer in foreseen.items() for name, value in offer.items())
    return bool(foreseen) and all(offers.get(key, {}).get(name) == value for key, name, value in parts)
