"""JSON in and out of models, for the API and for project files alike."""

import copy
from collections.abc import Iterable, Mapping
from typing import Any, ClassVar

from django.core.exceptions import ValidationError as ModelValidationError
from django.db import models
from rest_framework import serializers

from apps.calc.numbers import parse_number
from apps.core.fields import QuantityField
from apps.core.letters import alike, without_zero_fraction
from apps.core.records import entered_fields


class NumberField(serializers.FloatField):
    """A JSON number, or text such as «0,42»."""

    def to_internal_value(self, data: Any) -> float:
        if isinstance(data, bool) or not isinstance(data, int | float | str):
            raise serializers.ValidationError("Нужно число.")
        try:
            return float(parse_number(data) if isinstance(data, str) else data)
        except ValueError as error:
            raise serializers.ValidationError(str(error)) from None
        except OverflowError:
            raise serializers.ValidationError("Нужно конечное число.") from None


class ChoiceField(serializers.ChoiceField):
    """Scripts write 5 as 5.0, and people type the class 10P with a Cyrillic letter."""

    def to_internal_value(self, data: Any) -> Any:
        spelled = without_zero_fraction(str(data))
        similar = [key for key in self.choices if alike(str(key)) == alike(spelled)]
        return super().to_internal_value(similar[0] if len(similar) == 1 else data)


class IdField(serializers.PrimaryKeyRelatedField):
    def to_internal_value(self, data: Any) -> Any:
        return super().to_internal_value(serializers.IntegerField().run_validation(data))


class StrictSerializer(serializers.Serializer):
    """Refuses unknown keys: a misspelt one must not silently leave a default in force."""

    def to_internal_value(self, data: Any) -> Any:
        errors: dict[str, Any] = {}
        if isinstance(data, Mapping):
            errors = {
                printable(key): [unknown("Неизвестное поле.", key, self.fields)]
                for key in data
                if key not in self.fields
            }
        try:
            values = super().to_internal_value(data)
        except serializers.ValidationError as error:
            raise serializers.ValidationError({**errors, **serializers.as_serializer_error(error)}) from None
        if errors:
            raise serializers.ValidationError(errors)
        return values


def unknown(message: str, key: object, known: Iterable[str]) -> str:
    """Names the cause where the key looks just like a known one."""
    twin = next((name for name in known if alike(name) == alike(str(key))), None)
    return f"{message} Нужно «{twin}»: строчными латинскими буквами, без пробелов." if twin else message


def printable(text: object) -> str:
    """JSON may hold half of a surrogate pair, which cannot be sent back in a message."""
    return str(text).encode("utf-8", "replace").decode()


class RecordSerializer(StrictSerializer, serializers.ModelSerializer):
    """Leaves validation to the model. `candidate` is the checked object, not yet saved."""

    serializer_field_mapping = {
        **serializers.ModelSerializer.serializer_field_mapping,
        QuantityField: NumberField,
    }
    serializer_related_field: ClassVar[Any] = IdField
    serializer_choice_field = ChoiceField
    candidate: Any

    def get_validators(self) -> list[Any]:
        return []

    def get_uniqueness_extra_kwargs(self, *args: Any) -> Any:
        return {}, {}

    def build_standard_field(self, field_name: str, model_field: Any) -> Any:
        field_class, kwargs = super().build_standard_field(field_name, model_field)
        kwargs.pop("validators", None)
        if model_field.choices:
            allowed = ", ".join(f"«{value}»" for value, _ in model_field.flatchoices)
            kwargs["error_messages"] = {"invalid_choice": f"Допустимые значения: {allowed}."}
        if unit := getattr(model_field, "unit", ""):
            kwargs["label"] = f"{kwargs.get('label', field_name)}, {unit}"
        return field_class, kwargs

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        model: Any = self.Meta.model
        self.candidate = copy.copy(self.instance) if self.instance else model()
        for name, value in attrs.items():
            setattr(self.candidate, name, value)
        internal = [field.name for field in self.candidate._meta.fields if not field.editable]
        try:
            self.candidate.clean_fields(exclude=internal)
            self.candidate.full_clean(exclude=internal)
        except ModelValidationError as error:
            raise serializers.ValidationError(serializers.as_serializer_error(error)) from None
        return attrs


def serializer_for(
    model: type[models.Model], base: type[RecordSerializer] = RecordSerializer, extra: tuple[str, ...] = ()
) -> type[Any]:
    fields = [*extra, *(field.name for field in entered_fields(model))]
    return type(
        f"{model.__name__}Serializer", (base,), {"Meta": type("Meta", (), {"model": model, "fields": fields})}
    )


def validated(serializer_class: type[Any], data: Any) -> dict[str, Any]:
    serializer = serializer_class(data=data)
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)
