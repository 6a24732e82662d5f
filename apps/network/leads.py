"""Words of advice that a page turns into links. Advice is stored, and printed, as plain text."""

import re
from collections.abc import Iterator

from django.urls import reverse

from apps.grid.models import Bay
from apps.grid.models.base import LABEL_SEPARATOR

TIE = "Привяжите этот элемент модели"
NEW_BAY = "новое присоединение в реестре"


def to_bay(bay: Bay) -> str:
    return f"присоединение «{bay}»"


def found_in(text: str, can_edit: bool) -> Iterator[tuple[str, str]]:
    """The words, each with its address."""
    if TIE in text:
        yield TIE, reverse("workbook") + "#contents"
    if NEW_BAY in text and can_edit:
        yield NEW_BAY, reverse("equipment-new", args=[Bay.slug])
    for station in re.findall(f"присоединение «(.+?){LABEL_SEPARATOR}", text):
        for bay in Bay.objects.filter(substation__name=station):
            if to_bay(bay) in text:
                yield to_bay(bay), bay.get_absolute_url()
