from collections.abc import Iterator
from typing import Any, cast

from django import forms
from django.db import models
from django.db.models.fields import BLANK_CHOICE_DASH
from django.http import HttpRequest, QueryDict

from apps.core.errors import Conflict, Refused
from apps.core.long_select import shorten_long_lists
from apps.core.records import entered_fields


class PlainForm(forms.Form):
    use_required_attribute = False  # the server's messages are in Russian whatever the browser's language


class RecordForm(forms.ModelForm):
    """A model's form, laid out by the model's own `fieldsets`."""

    use_required_attribute = PlainForm.use_required_attribute

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            if isinstance(field, forms.ModelChoiceField):
                field.empty_label = "— выберите —" if field.required else "— нет —"
            elif isinstance(field, forms.ChoiceField):
                blank, choices = "— выберите —" if field.required else "— нет —", cast(Any, field.choices)
                field.choices = [("", blank) if each in BLANK_CHOICE_DASH else each for each in choices]
            if isinstance(field.widget, forms.Textarea):
                field.widget.attrs["rows"] = 2
        shorten_long_lists(self)

    def sections(self) -> Iterator[tuple[str, list[forms.BoundField]]]:
        fieldsets = getattr(self.instance, "fieldsets", {})
        placed = {name for names in fieldsets.values() for name in names}
        if rest := [field for field in self.visible_fields() if field.name not in placed]:
            yield "", rest
        for title, names in fieldsets.items():
            yield title, [self[name] for name in names]


class VersionedForm(RecordForm):
    """Carries the version that the user opened, so that a save over somebody else's is noticed."""

    version = forms.IntegerField(widget=forms.HiddenInput, required=False)

    def __init__(self, *args: Any, version: int, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["version"] = self._current_version = version

    @property
    def seen_version(self) -> int | None:
        return self.cleaned_data.get("version")

    def refuse(self, error: Refused) -> None:
        """Show the refusal. Once told of a conflict, the user may save the same form again."""
        self.add_error(None, str(error))
        if isinstance(error, Conflict):
            data = cast(QueryDict, self.data).copy()
            data[self.add_prefix("version")] = str(self._current_version)
            self.data = data


def form_for(model: type[models.Model], base: type[RecordForm] = RecordForm) -> type[Any]:
    return forms.modelform_factory(model, form=base, fields=[field.name for field in entered_fields(model)])


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None
