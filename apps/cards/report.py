"""A result as the JSON that the command line and the API promise to keep."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from apps.calc.elements import element_json
from apps.calc.menu import Menu
from apps.calc.notation import chain
from apps.calc.result import Card, Check, Entry, Result, Row


def row_json(row: Row) -> dict[str, Any]:
    return {
        "id": row.id,
        "key": row.key,
        "maker_id": row.maker_id,
        "name": row.name,
        "unit": row.unit,
        "primary": row.primary,
        "secondary": row.secondary,
        "status": row.status.value,
        "settable": row.settable,
        "origin": row.origin.value,
        "message": row.message,
        "reason": row.reason,
    }


def check_json(check: Check) -> dict[str, Any]:
    return {
        "key": check.key,
        "name": check.name,
        "value": check.value,
        "relation": check.relation,
        "limit": check.limit,
        "unit": check.unit,
        "passed": check.passed,
        "active": check.active,
        "margin_percent": check.margin_percent,
        "ref": check.ref,
        "advice": check.advice,
        "case": check.case,
    }


def card_json(card: Card, menu: Menu) -> dict[str, Any]:
    return {
        "device": card.device,
        "terminal": card.terminal,
        "substation": card.substation,
        "role": card.role,
        "holds": card.holds,
        "settings": [row_json(row) for row in card.rows],
        "checks": [check_json(check) for check in card.checks],
        "elements": [element_json(element) for element in menu.declared(card).elements],
        "tried": asdict(card.tried) if card.tried else None,
    }


def entry_json(entry: Entry) -> dict[str, Any]:
    return {
        "kind": entry.kind,
        "section": entry.section,
        "title": entry.title,
        "symbol": entry.symbol,
        "value": entry.value,
        "unit": entry.unit,
        "formula": chain(entry.formula, entry.unit) if entry.formula else "",
        "conditions": [
            {
                "title": bound.title,
                "relation": bound.relation,
                "value": bound.formula.value,
                "formula": chain(bound.formula, entry.unit),
                "ref": bound.ref,
                "governs": bound.governs,
                "met": bound.met,
            }
            for bound in entry.bounds
        ],
        "ref": entry.ref,
        "text": entry.text,
        "departure": entry.departure,
    }


def result_json(result: Result, menus: Mapping[str, Menu]) -> dict[str, Any]:
    """`menus` are by role."""
    return {
        "cards": [card_json(card, menus[card.role]) for card in result.cards],
        "verdicts": result.verdicts,
        "warnings": result.warnings,
        "trace": [entry_json(entry) for entry in result.entries],
        "circuit": asdict(result.circuit) if result.circuit else None,
    }
