"""The order in which a file's calculations are loaded: those below before those that refer to them."""

from graphlib import CycleError, TopologicalSorter
from typing import Any

from apps.cards.links import loop_message
from apps.cards.methods import METHODS
from apps.cards.models import Calculation
from apps.core.records import entered_fields
from apps.exchange.errors import BadFile


def _part(value: Any, kind: type) -> Any:
    """The file is not validated yet: what has the wrong shape is reported when its record is read."""
    return value if isinstance(value, kind) else kind()


def _title(value: Any) -> str:
    return " ".join(_part(value, str).split())


def _titles_below(row: dict[str, Any]) -> set[str]:
    method = METHODS.get(_part(row.get("method"), str))
    if method is None:
        return set()
    records, tables = [(method.inputs, row.get("inputs"))], _part(row.get("tables"), dict)
    for name, model in method.inputs.tables.items():
        records += [(model, each) for each in _part(tables.get(name), list)]
    return {
        _title(_part(values, dict).get(field.name))
        for model, values in records
        for field in entered_fields(model)
        if field.related_model is Calculation
    }


def bottom_up(rows: list[dict[str, Any]]) -> list[int]:
    """Positions in `rows`. A file that is already in order keeps it."""
    titles = [_title(row.get("title")) for row in rows]
    position = {title: number for number, title in enumerate(titles) if title}
    below = {n: [position[t] for t in _titles_below(row) if t in position] for n, row in enumerate(rows)}
    if all(other < number for number, others in below.items() for other in others):
        return list(below)
    try:
        return list(TopologicalSorter({n: sorted(others) for n, others in below.items()}).static_order())
    except CycleError as error:
        raise BadFile(loop_message([f"«{titles[n]}»" for n in reversed(error.args[1])])) from None
