"""A network as plain rows of strings, numbers and None, for database tables and JSON.

A complex field such as `z1_ohm` becomes the pair `r1_ohm`, `x1_ohm`.
"""

from collections.abc import Iterable, Mapping
from dataclasses import fields, is_dataclass
from enum import Enum
from typing import Any

from apps.faults.errors import NetworkError
from apps.faults.network import (
    Branch,
    BranchKind,
    Element,
    Mutual,
    Network,
    Node,
    SourceLevel,
    TapSetting,
    ZeroPath,
)
from apps.faults.validation import validate

Row = dict[str, Any]
IMPEDANCES = ("z1_ohm", "z2_ohm", "z0_ohm")
TABLES = {"nodes": Node, "branches": Branch, "elements": Element, "mutuals": Mutual}


def to_rows(network: Network) -> dict[str, list[Row]]:
    return {table: [to_row(item) for item in getattr(network, table)] for table in TABLES}


def from_rows(tables: Mapping[str, Iterable[Mapping[str, Any]]]) -> Network:
    """Columns that are left out take their defaults; unknown ones, such as a row's id, are ignored."""
    parts: Row = {
        name: tuple(from_row(cls, row) for row in tables.get(name, ())) for name, cls in TABLES.items()
    }
    network = Network(**parts)
    validate(network)
    return network


def to_row(item: Any) -> Row:
    row: Row = {}
    for field in fields(item):
        name, value = field.name, getattr(item, field.name)
        if name in IMPEDANCES:
            row["r" + name[1:]] = None if value is None else float(value.real)
            row["x" + name[1:]] = None if value is None else float(value.imag)
        elif isinstance(value, tuple):
            row[name] = [to_row(part) for part in value]
        elif is_dataclass(value):
            row[name] = to_row(value)
        else:
            row[name] = value.value if isinstance(value, Enum) else value
    return row


def from_row(cls: type, row: Mapping[str, Any]) -> Any:
    values: Row = {}
    try:
        for field in fields(cls):
            name = field.name
            if name in IMPEDANCES:
                r, x = row.get("r" + name[1:]), row.get("x" + name[1:])
                values[name] = None if r is None and x is None else complex(r or 0, x or 0)
            elif row.get(name) is not None:
                values[name] = _field_value(name, field.type, row[name])
        return cls(**values)
    except (TypeError, ValueError) as error:
        name = row.get("key") or row.get("first") or cls.__name__
        raise NetworkError(
            f"Запись «{name}» модели сети неполна или повреждена.",
            row.get("origin") or "",
        ) from error


def _field_value(name: str, annotation: Any, value: Any) -> Any:
    if name == "minimum":
        return from_row(SourceLevel, value)
    if name == "taps":
        return tuple(from_row(TapSetting, tap) for tap in value)
    if annotation in (float, int, str, BranchKind, ZeroPath):
        return annotation(value)
    return value
