"""A physical quantity as one definition: column, constraint, form field and line of the note."""

import math
from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models

from apps.calc.numbers import format_in_full, parse_number, with_unit

Limits = tuple[float, float]


def limits_problem(value: float, limits: Limits, unit: str) -> str:
    low, high = limits
    if not math.isfinite(value):
        return "Нужно конечное число."
    if value <= 0 < low:
        return "Значение должно быть больше нуля."
    if value < 0 == low:
        return "Значение не может быть отрицательным."
    if not low <= value <= high:
        ends = with_unit(f"от {format_in_full(low)} до {format_in_full(high)}", unit)
        return f"Допустимо {ends}".rstrip(".") + ". Проверьте число и единицы измерения."
    return ""


def as_typed(value: float) -> str:
    """Every digit that the float has, so that saving a form unchanged changes nothing."""
    text = format_in_full(value)
    with suppress(ValueError):  # a tiny value has more zeros than a typed number may
        if float(parse_number(text)) == value:
            return text
    return repr(value).replace(".", ",")


class NumberField(forms.Field):
    """Reads a comma or a point. A text box, because browsers drop what `type=number` dislikes."""

    widget = forms.TextInput(attrs={"inputmode": "decimal", "class": "number", "autocomplete": "off"})

    def __init__(self, *, unit: str = "", symbol: str = "", **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.unit, self.symbol = unit, symbol

    def to_python(self, value: Any) -> float | None:
        if value is None or not str(value).strip():
            return None
        try:
            return float(parse_number(str(value)))
        except ValueError as error:
            raise ValidationError(str(error)) from None

    def prepare_value(self, value: Any) -> Any:
        return as_typed(value) if isinstance(value, int | float) else value


if TYPE_CHECKING:
    _FloatField = models.FloatField[Any, Any]
else:
    _FloatField = models.FloatField


class QuantityField(_FloatField):
    """`limits` bound what is physically sensible; the database enforces them too."""

    non_db_attrs = (*models.FloatField.non_db_attrs, "unit", "symbol")

    def __init__(
        self,
        verbose_name: str | None = None,
        symbol: str = "",
        unit: str = "",
        limits: Sequence[float] = (0, 1e9),
        *,
        optional: bool = False,
        **kwargs: Any,
    ) -> None:
        self.symbol, self.unit, self.limits = symbol, unit, (limits[0], limits[1])
        if optional:
            kwargs.update(null=True, blank=True)
        super().__init__(verbose_name, **kwargs)

    def deconstruct(self) -> Any:
        name, path, args, kwargs = super().deconstruct()
        return name, path, args, {**kwargs, "limits": self.limits}

    def db_check(self, connection: Any) -> str:
        return f"{connection.ops.quote_name(self.column)} BETWEEN {self.limits[0]!r} AND {self.limits[1]!r}"

    def validate(self, value: Any, model_instance: models.Model | None) -> None:
        super().validate(value, model_instance)
        if value is not None and (problem := limits_problem(value, self.limits, self.unit)):
            raise ValidationError(problem)

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        return super().formfield(
            **{"form_class": NumberField, "unit": self.unit, "symbol": self.symbol, **kwargs}
        )
