"""The notation escapes every name and unit itself, which is why its output is marked safe."""

import re

from django import template
from django.utils.html import escape
from django.utils.safestring import SafeString, mark_safe

from apps.calc.formula import Expr
from apps.calc.notation import HtmlNotation, chain
from apps.calc.result import PRACTICE

register = template.Library()


@register.filter
def symbol(name: str) -> SafeString:
    return mark_safe(HtmlNotation().symbol(name))


@register.filter
def formulas(line: str) -> SafeString:
    """A line of plain text in which `Z_1Σ` is a symbol with its subscript."""
    return mark_safe(re.sub(r"[A-Z]_[\w′]+", lambda found: HtmlNotation().symbol(found[0]), escape(line)))


@register.filter
def worked(expr: Expr, unit: str) -> SafeString:
    return mark_safe(f'<span class="math">{chain(expr, unit, HtmlNotation)}</span>')


@register.filter
def clause(ref: str) -> str:
    return "инженерная практика" if ref == PRACTICE else ref


@register.filter
def negation_attached(text: str) -> str:
    """A «не» left at the end of a line is easily missed, and the option then reads as its opposite."""
    return re.sub(r"\b([Нн]е) ", "\\1\u00a0", text)
