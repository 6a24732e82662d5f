"""Shapes of answers for the schema, and the pages' errors as answers of the API."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from drf_spectacular.types import OpenApiTypes
from rest_framework import serializers

from apps.exchange.errors import BadFile

FILE = {(200, "application/octet-stream"): OpenApiTypes.BINARY}
LIST = {200: {"type": "array", "items": {"type": "object"}}}


@contextmanager
def file_problems() -> Iterator[None]:
    try:
        yield
    except BadFile as error:
        raise serializers.ValidationError({"file": error.problems}) from None


def cleaned(form: Any) -> dict[str, Any]:
    if not form.is_valid():
        raise serializers.ValidationError(form.errors)
    return dict(form.cleaned_data)
