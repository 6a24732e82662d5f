"""Arranges a result's trace into the parts of the note, for the page and the PDF alike."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from apps.calc.result import Entry, Result


def _grouped(entries: Iterable[Entry], key: Callable[[Entry], str]) -> list[tuple[str, list[Entry]]]:
    groups: dict[str, list[Entry]] = {}
    for entry in entries:
        groups.setdefault(key(entry), []).append(entry)
    return list(groups.items())


def inputs_of(result: Result) -> dict[str, Any]:
    return {
        "givens": _grouped(result.of_kind("given"), lambda entry: entry.owner),
        "faults": _grouped(result.of_kind("fault"), lambda entry: entry.owner),
        "coefficients": list(result.of_kind("coefficient")),
    }


def sections_of(result: Result) -> list[tuple[str, list[Entry]]]:
    """Rows that only copy data or keep a default stand outside any section, and only on the blank."""
    lines = (entry for entry in result.of_kind("step", "choice", "check", "remark", "table") if entry.section)
    return _grouped(_namesakes_told_apart(result, lines), lambda entry: entry.section)


def _namesakes_told_apart(result: Result, entries: Iterable[Entry]) -> Iterable[Entry]:
    """A setting that one section chooses for each terminal in turn gets that terminal as its owner."""
    uses = Counter((entry.section, entry.title) for entry in result.of_kind("choice"))
    for entry in entries:
        owners = []
        if entry.kind == "choice" and uses[entry.section, entry.title] > 1:
            owners = [card.title for card in result.cards if any(row.entry == entry.id for row in card.rows)]
        yield replace(entry, owner=", ".join(owners)) if 0 < len(owners) < len(result.cards) else entry
