"""The part of an equipment form that fills it in from a catalogue."""

from itertools import groupby
from typing import Any

from django import forms

from apps.core.fields import NumberField, limits_problem
from apps.core.forms import PlainForm
from apps.grid.catalogues import Entry, catalogue_for

SPACING_LIMITS_M = (0.3, 40)


class CatalogueForm(PlainForm):
    prefix = "catalogue"

    entry = forms.ChoiceField(label="Марка", required=False)
    spacing_m = NumberField(
        label="Среднегеометрическое расстояние между фазами",
        unit="м",
        required=False,
    )

    def __init__(self, model: Any, data: Any = None) -> None:
        super().__init__(data)
        self.model = model
        self.entries = {entry.title: entry for entry in catalogue_for(model)}
        groups = groupby(self.entries.values(), lambda entry: entry.group)
        field: Any = self.fields["entry"]
        field.choices = [("", "— выберите —")] + [
            (group, [(entry.title, entry.title) for entry in entries]) for group, entries in groups
        ]
        if not any(entry.diameter_mm for entry in self.entries.values()):
            del self.fields["spacing_m"]

    def clean(self) -> None:
        entry, spacing_m = (
            self.entries.get(self.cleaned_data.get("entry", "")),
            self.cleaned_data.get("spacing_m"),
        )
        if self.errors:
            return
        if not entry:
            self.add_error("entry", "Выберите марку.")
        elif entry.diameter_mm and spacing_m is None:
            self.add_error("spacing_m", "Укажите расстояние: от него зависит реактивное сопротивление.")
        elif entry.diameter_mm and (problem := limits_problem(spacing_m or 0, SPACING_LIMITS_M, "м")):
            self.add_error("spacing_m", problem)

    def fill(self, form: forms.BaseForm) -> None:
        """Into an unbound form. What another entry would fill is reset, so two types never mix."""
        entry: Entry = self.entries[self.cleaned_data["entry"]]
        values = entry.values_at(self.cleaned_data.get("spacing_m"))
        covered = {name for each in self.entries.values() for name in each.values_at(1)}
        for name in covered & form.fields.keys():
            value, origin = values.get(name, (self.model._meta.get_field(name).get_default(), ""))
            form.initial[name] = value
            form.fields[name].help_text = f"Источник: {origin}." if origin else "В справочнике нет."
