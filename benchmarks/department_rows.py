"""Copies rows inside PostgreSQL, with the references among them."""

from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.models import Max

from apps.cards.models import Calculation, Placement, Reliance, Revision, Snapshot
from apps.cards.snapshots import is_entered_part
from apps.core.models import Event
from apps.grid.models import Bay, Equipment, Substation

MODELS: list[Any] = [
    model
    for model in apps.get_models(include_auto_created=True)
    if issubclass(model, Equipment | Calculation | Revision | Placement | Reliance | Snapshot | Event)
    or is_entered_part(model)
]
Marks = dict[Any, int]


def last_ids() -> Marks:
    return {model: model._base_manager.aggregate(last=Max("pk"))["last"] or 0 for model in MODELS}


@dataclass
class _Copier:
    """Writes SQL in which `n` is the number of the copy."""

    sizes: Marks
    rotate_over: int

    def shifted(self, label: str, number: str) -> str:
        sizes = {model._meta.label_lower: size for model, size in self.sizes.items()}
        sizes |= {"protections": self.sizes.get(Bay, 0), "looped": self.sizes.get(Calculation, 0)}
        cases = (f"WHEN '{name}' THEN {size}" for name, size in sizes.items())
        return f"({number} + n * CASE {label} {' '.join(cases)} ELSE 0 END)"

    def value(self, model: Any, field: Any) -> str:
        column, target = f'"{field.column}"', model if field.primary_key else field.related_model
        if target is Substation and self.rotate_over:
            return f"mod({column} - 1 + n, {self.rotate_over}) + 1"
        if target in self.sizes:
            return f"{column} + n * {self.sizes[target]}"
        if model is Event and field.name == "object_id":
            return self.shifted("object_type", column)
        if model is Reliance and field.name == "reference":
            label, number = f"split_part({column}, ':', 1)", f"split_part({column}, ':', 2)::int"
            return f"{label} || ':' || {self.shifted(label, number)}"
        names = ("name", "title", "number", "search_text")
        if issubclass(model, Equipment | Calculation) and field.name in names:
            return f"{column} || '{'/' if self.rotate_over else '-'}' || n"
        return column


@transaction.atomic
def multiply(since: Marks, times: int, rotate_over: int = 0) -> None:
    """Repeat the rows added after `since`. With `rotate_over`, they move round that many substations."""
    sizes = {model: last - since[model] for model, last in last_ids().items() if last > since[model]}
    if rotate_over:
        sizes.pop(Substation, None)
    copier = _Copier(sizes, rotate_over)
    with connection.cursor() as cursor:
        for model in sizes:
            table, fields = model._meta.db_table, model._meta.concrete_fields
            columns = ", ".join(f'"{field.column}"' for field in fields)
            values = ", ".join(copier.value(model, field) for field in fields)
            cursor.execute(
                f"INSERT INTO {table} ({columns}) SELECT {values} "
                f"FROM generate_series(1, {times - 1}) n, {table} WHERE id > {since[model]}"
            )
        for statement in connection.ops.sequence_reset_sql(no_style(), list(sizes)):
            cursor.execute(statement)
