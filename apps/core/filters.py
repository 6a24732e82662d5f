from collections.abc import Sequence
from typing import Any

import django_filters
from django import forms
from django.db.models import F, Q, QuerySet, TextField, Value
from django.db.models.functions import Replace
from django.db.models.lookups import Contains

from apps.core.letters import SEARCHED_AS
from apps.core.models import Event
from apps.core.records import fold

MOST_WORDS = 12
_LOOK_ALIKES = {ord(sign): meant for sign, meant in SEARCHED_AS.items()}
_CALENDAR = forms.DateInput({"type": "date"}, "%Y-%m-%d")


def search_key(text: str) -> str:
    return fold(text).translate(_LOOK_ALIKES)


def search_words(text: str) -> list[str]:
    return search_key(text).split()[:MOST_WORDS]


def _holds(path: str, word: str) -> Contains:
    """Look-alikes are replaced in the query, since the trail's stored text can never be rewritten."""
    text: Any = F(path)
    for sign, meant in SEARCHED_AS.items():
        if meant in word:
            text = Replace(text, Value(sign), Value(meant), output_field=TextField())
    return Contains(text, word)


def matching(queryset: QuerySet[Any], paths: Sequence[str], words: Sequence[str]) -> QuerySet[Any]:
    """Every word must occur in one of the paths, columns that hold folded text."""
    return queryset.filter(*(Q(*(_holds(path, word) for path in paths), _connector=Q.OR) for word in words))


class SearchFilterSet(django_filters.FilterSet):
    search_in: tuple[str, ...] = ("search_text",)
    q = django_filters.CharFilter(label="Поиск", method="search")

    def search(self, queryset: QuerySet[Any], name: str, text: str) -> QuerySet[Any]:
        return matching(queryset, self.search_in, search_words(text))


class EventFilter(SearchFilterSet):
    since = django_filters.DateFilter("at", "date__gte", label="С даты", widget=_CALENDAR)
    until = django_filters.DateFilter("at", "date__lte", label="По дату", widget=_CALENDAR)

    class Meta:
        model = Event
        fields = ["user"]
