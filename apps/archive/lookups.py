"""Questions about the whole archive: what is where, what was in force, whether a paper is current."""

import re
from dataclasses import dataclass
from datetime import date, datetime, time
from typing import Any

from django.db.models import QuerySet, Value
from django.urls import reverse
from django.utils import timezone

from apps.cards.filters import RevisionFilter
from apps.cards.models import Card, Revision, Stage
from apps.core.filters import matching, search_key, search_words
from apps.grid.kinds import KINDS
from apps.grid.models import Substation

LONGEST_SEARCH = 200
MOST_FOUND = 10
SHORTEST_CHECKSUM = 8
_HEX_LOOK_ALIKES = str.maketrans("авсеоoіl", "abce0011")


@dataclass
class Found:
    title: str
    items: list[Any]
    has_more: bool
    url: str  # of the list that shows them all


def search(text: str) -> list[Found]:
    current = Revision.objects.for_lists().exclude(status=Stage.SUPERSEDED)
    places: list[tuple[str, Any, QuerySet[Any], str]] = [
        ("расчёты", RevisionFilter, current, reverse("revisions"))
    ]
    places += [
        (kind.plural, kind.filter_class, kind.objects(), reverse("equipment-list", args=[kind.slug]))
        for kind in KINDS.values()
    ]
    words = search_words(text)
    if not words:
        return []
    # Most kinds have no match. One query finds them out, with none of the joins that the labels need.
    probes = [
        matching(queryset.model._base_manager.all(), filter_class.search_in, words)
        .order_by()
        .values_list(Value(number))
        .distinct()
        for number, (_, filter_class, queryset, _) in enumerate(places)
    ]
    found = []
    for (number,) in sorted(probes[0].union(*probes[1:])):
        title, filter_class, queryset, url = places[number]
        if items := list(matching(queryset, filter_class.search_in, words)[: MOST_FOUND + 1]):
            found.append(Found(title, items[:MOST_FOUND], len(items) > MOST_FOUND, url))
    return found


@dataclass
class InForce:
    card: Card
    is_installed: bool

    @property
    def state(self) -> str:
        return "выставлен в терминале" if self.is_installed else "утверждён, не выставлен"


def in_force(substation: Substation, day: date | None = None) -> list[InForce]:
    """At the end of the day: what each terminal held, and what was approved and waiting to be set."""
    moment = timezone.make_aware(datetime.combine(day, time.max)) if day else timezone.now()
    cards = (
        Card.objects.filter(terminal__substation=substation, revision__approved_at__lte=moment)
        .exclude(revision__superseded_at__lte=moment)
        .select_related("revision__calculation", "terminal__substation", "installed_by")
        .order_by("terminal__name", "revision__calculation", "-revision__number")
    )
    found, settled = [], set()
    for card in cards:
        place = (card.terminal_id, card.revision.calculation_id)
        if place not in settled:
            found.append(InForce(card, bool(card.installed_at and card.installed_at <= moment)))
            if found[-1].is_installed:
                settled.add(place)
    return found


@dataclass
class PaperCheck:
    outcome: str  # current, awaiting, outdated, superseded or unknown
    words: str
    revision: Revision | None = None
    newest: Revision | None = None


def checksum_prefix(typed: str) -> str:
    prefix = re.sub(r"[\s-]", "", typed).lower().removeprefix("sha256:").translate(_HEX_LOOK_ALIKES)
    if not re.fullmatch(f"[0-9a-f]{{{SHORTEST_CHECKSUM},64}}", prefix):
        raise ValueError(
            f"Нужно не меньше {SHORTEST_CHECKSUM} первых знаков: цифры и латинские буквы от a до f."
        )
    return prefix


def check_paper(number: str, prefix: str) -> PaperCheck:
    """`number` is the calculation's or, as the blank prints it, with the terminal's role after a slash."""
    number = number.strip().removeprefix("№")
    numbers = {search_key(number), search_key(number.rpartition("/")[0])}
    sealed = Revision.objects.for_lists().filter(snapshot__sha256__startswith=prefix)
    revision = next((each for each in sealed if search_key(each.calculation.number) in numbers), None)
    if revision is None:
        return PaperCheck(
            "unknown", "Бланка с такими номером и контрольной суммой нет. Проверьте, верно ли они введены."
        )
    newest = revision.calculation.revisions.for_lists().exclude(approved_at=None).order_by("-number")[0]
    if revision.status == Stage.SUPERSEDED:
        return PaperCheck("superseded", "Бланк заменён. Выставлять по нему уставки нельзя.", revision, newest)
    if newest != revision:
        words = "Бланк устарел: утверждена новая редакция, но она выставлена ещё не во всех терминалах."
        return PaperCheck("outdated", words, revision, newest)
    if revision.status == Stage.APPROVED:
        words = "Бланк действует. Уставки ещё не отмечены выставленными во всех терминалах."
        return PaperCheck("awaiting", words, revision)
    return PaperCheck("current", "Бланк действует, уставки выставлены.", revision)
