"""Models that people fill in, and how their values read on a page and in the trail."""

from collections.abc import Iterator
from typing import Any, ClassVar

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.text import capfirst

from apps.calc.numbers import format_in_full, with_unit
from apps.core.fields import QuantityField, limits_problem

Problem = tuple[str, str]  # a field's name and what is wrong with it


class Record(models.Model):
    """Forms, the API and import all validate through `full_clean`."""

    # Sections of the form: title, field names. Without them, one section in the model's order.
    fieldsets: ClassVar[dict[str, list[str]]] = {}

    class Meta:
        abstract = True

    def clean(self) -> None:
        if all(_is_usable(field, field.value_from_object(self)) for field in entered_fields(self)):
            errors: dict[str, list[str]] = {}
            for name, message in self.problems():
                errors.setdefault(name, []).append(message)
            if errors:
                raise ValidationError(errors)

    def problems(self) -> Iterator[Problem]:
        """Contradictions between fields. Runs only when required values are given and within limits."""
        return iter(())


def _is_usable(field: "models.Field[Any, Any]", value: Any) -> bool:
    """A form runs the rules even after a field has failed, and a rule may divide by a typed zero."""
    if value in (None, ""):
        return field.blank
    return not (isinstance(field, QuantityField) and limits_problem(value, field.limits, field.unit))


def entered_fields(model: type[models.Model] | models.Model) -> list["models.Field[Any, Any]"]:
    return [field for field in model._meta.fields if field.editable and not field.primary_key]


def label_of(field: "models.Field[Any, Any]") -> str:
    return str(capfirst(field.verbose_name))


def shown_value(instance: models.Model, field: "models.Field[Any, Any]") -> str:
    value = getattr(instance, field.name)
    if field.choices:
        return str(dict(field.flatchoices).get(value, value or ""))
    if value is None:
        return ""
    if isinstance(field, QuantityField):
        return with_unit(format_in_full(value), field.unit)
    if isinstance(value, bool):
        return "да" if value else "нет"
    return str(value)


def describe(instance: models.Model) -> dict[str, str]:
    return {label_of(field): shown_value(instance, field) for field in entered_fields(instance)}


def fold(text: str) -> str:
    """The form in which text is searched. SQLite cannot ignore the case of Cyrillic by itself."""
    return " ".join(text.replace("\0", "").casefold().replace("ё", "е").split())
