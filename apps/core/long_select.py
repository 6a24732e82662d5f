"""Drop-down lists that stay usable when there are thousands of options."""

import copy
import json
from typing import Any

from django import forms
from django.urls import reverse

MOST_LISTED = 100
LONGEST_ID = 18


class LongSelect(forms.Select):
    """A long list holds only the chosen object; the page adds a search box that asks the API for others."""

    def __init__(self, field: Any) -> None:
        super().__init__(field.widget.attrs, field.choices)
        self.is_required = field.required
        self.selections: list[str] = [""]  # API filters that together give the field's own objects

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        choices: Any = self.choices
        objects = choices.field.queryset
        if not objects.order_by()[MOST_LISTED:].exists():
            return super().get_context(name, value, attrs)
        ids = [text for text in self.format_value(value) or () if text.isdecimal() and len(text) < LONGEST_ID]
        short = copy.copy(self)
        short.choices = [("", choices.field.empty_label), *map(choices.choice, objects.filter(pk__in=ids))]
        address = reverse(f"api-{objects.model.slug}-list")
        sources = json.dumps([f"{address}?{selection}" for selection in self.selections])
        return forms.Select.get_context(short, name, value, {**(attrs or {}), "data-sources": sources})


class LongChoices(forms.Select):
    """The same for options that the API does not list: they all come with the page, as data to search in."""

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        choices: Any = self.choices
        labels: dict[str, str] = {}
        for key, label in choices:
            labels.update(label if isinstance(label, list) else [(key, label)])
        empty_label = labels.pop("", "— выберите —")
        if len(labels) <= MOST_LISTED:
            return super().get_context(name, value, attrs)
        short = copy.copy(self)
        chosen = [(key, labels[key]) for key in self.format_value(value) or () if key in labels]
        short.choices = [("", empty_label), *chosen]
        data = json.dumps(list(labels.items()), ensure_ascii=False, separators=(",", ":"))
        return forms.Select.get_context(short, name, value, {**(attrs or {}), "data-choices": data})


def shorten_long_lists(form: forms.BaseForm) -> None:
    for field in form.fields.values():
        if hasattr(getattr(getattr(field, "queryset", None), "model", None), "slug"):
            field.widget = LongSelect(field)
