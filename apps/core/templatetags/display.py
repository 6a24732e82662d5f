from typing import Any

from django import template

from apps.calc import numbers
from apps.core import watch

register = template.Library()


@register.filter
def number(value: float | None, digits: int = numbers.SHOWN_DIGITS) -> str:
    return "" if value is None else numbers.format_number(value, digits)


@register.filter
def quantity(value: float | None, unit: str) -> str:
    return "" if value is None else numbers.format_quantity(value, unit)


@register.filter
def percent(value: float | None) -> str:
    if value is None:
        return ""
    # A margin of −0,04 % must not read as zero.
    shown = round(value, 1) or float(f"{value:.1g}") * (abs(value) > 1e-6)
    return numbers.with_unit(("+" if shown > 0 else "") + numbers.format_number(shown, 4), "%")


@register.filter
def item(mapping: Any, key: Any) -> Any:
    return mapping.get(key)


@register.filter
def labelled(field: Any) -> Any:
    """For a field in a table's cell, where the column's header is its only visible label."""
    return field.as_widget(attrs={"aria-label": field.label})


@register.filter
def listed(texts: list[str]) -> str:
    """As the end of a sentence."""
    return "; ".join(text.rstrip(".") for text in texts) + "." if texts else ""


@register.filter
def whole(value: float) -> str:
    return numbers.format_number(round(value))


@register.filter
def impedance(value: complex | None) -> str:
    if value is None:
        return "—"
    real, imaginary = round(value.real, 2), round(value.imag, 2)
    sign = numbers.MINUS if imaginary < 0 else "+"
    return f"{numbers.format_number(real)} {sign} j{numbers.format_number(abs(imaginary))}"


@register.simple_tag
def queue_trouble() -> str:
    """For a page that waits for a task."""
    trouble = watch.TROUBLES.get(watch.queue_state())
    return f"{trouble} Данные сохранены, работа продолжится сама. Сообщите администратору." if trouble else ""
