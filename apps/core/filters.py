from collections.abc import Sequence
from typing import Any

import django_filters
from django import forms
from django.db.models import Q, QuerySet

from apps.core.models import Event
from apps.core.records import fold

MOST_WORDS = 12
_CALENDAR = forms.DateInput({"type": "date"}, "%Y-%m-%d")


def search_words(text: str) -> list[str]:
    return fold(text).split()[:MOST_WORDS]


def matching(queryset: QuerySet[Any], paths: Sequence[str], words: Sequence[str]) -> QuerySet[Any]:
    """Every word must occur in one of the paths, columns that hold folded text."""
    return queryset.filter(
        *(Q(*((f"{path}__contains", word) for path in paths), _connector=Q.OR) for word in words)
    )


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
