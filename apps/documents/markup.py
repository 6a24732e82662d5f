"""The blank and the note as HTML. The PDF and the Word file are both made from it, so they cannot differ."""

import base64
from typing import Any

from django.template.loader import render_to_string

from apps.calc.result import Card, Result, Status
from apps.documents import layout
from apps.documents.circuit_drawing import render_circuit
from apps.documents.circuit_text import circuit_context
from apps.documents.heading import Heading
from apps.documents.plots import render_png, render_svg


def blank_html(result: Result, card: Card, heading: Heading) -> str:
    context = {
        "result": result,
        "card": card,
        "heading": heading,
        "failed": [(check, heading.justification(check)) for check in card.checks if check.fails],
        "changes": [change for change in heading.changes if change.role == card.role],
        "has_assumed": any(row.assumed for row in card.rows),
    }
    return render_to_string("documents/blank.html", context)


def inline(content: bytes, raster: bool) -> str:
    return f"data:image/{'png' if raster else 'svg+xml'};base64,{base64.b64encode(content).decode()}"


def circuit_section(result: Result, raster: bool = False) -> dict[str, Any]:
    """The context of documents/circuit.html, for the page and the documents alike."""
    if result.circuit is None:
        return {}
    drawn = inline(render_circuit(result.circuit, raster), raster)
    return circuit_context(result.circuit) | {"circuit_picture": drawn}


def note_html(result: Result, heading: Heading, raster: bool = False) -> str:
    def summary(card: Card) -> dict[str, Any]:
        explained = [row for row in card.rows if row.entry is not None and result.entries[row.entry].section]
        return {
            "card": card,
            "rows": [row for row in explained if row.status != Status.UNUSED],
            "checks": [(check, heading.justification(check)) for check in card.checks],
        }

    draw = render_png if raster else render_svg
    context = {
        "result": result,
        "heading": heading,
        "sections": layout.sections_of(result),
        "summaries": [summary(card) for card in result.cards],
        "is_tried": any(card.tried and card.tried.cases for card in result.cards),
        "plots": [(plot, inline(draw(plot), raster)) for plot in result.plots],
        **circuit_section(result, raster),
        **layout.inputs_of(result),
    }
    return render_to_string("documents/note.html", context)
