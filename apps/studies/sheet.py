"""What a study works on: it reads the register and writes its note, checks and figures here."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from django.utils.text import capfirst

from apps.calc.errors import CalculationError
from apps.calc.formula import Expr, Operand
from apps.calc.note import Note, indexed, symbol_of
from apps.calc.result import Check, Relation
from apps.cards.conductors import Conductors
from apps.cards.links import reference
from apps.cards.worksheet import INPUTS_OWNER
from apps.core.records import label_of, shown_value
from apps.grid.models import Equipment, Line
from apps.grid.models.lines import PER_KM
from apps.studies.models import Study
from apps.studies.outcome import Offer, Scheme

MOST_DRAWN_NODES = 60


class Sheet(Note):
    def __init__(self) -> None:
        super().__init__()
        self.figures: dict[str, Any] = {}
        self.checks: list[Check] = []
        self.summary: list[int] = []
        self.schemes: list[Scheme] = []
        self.currents: list[Offer] = []
        self._conductors = Conductors(self, self._read_stored)

    def read(self, item: Equipment, name: str) -> Expr:
        """A line's per-kilometre value is its mean over the whole route."""
        if isinstance(item, Line) and name in PER_KM:
            return self._conductors.mean(item, name)
        return self._read_stored(item, name, "")

    def _read_stored(self, item: Equipment, name: str, index: str) -> Expr:
        field: Any = item._meta.get_field(name)
        value = getattr(item, name)
        if value is None:
            raise CalculationError(
                f"Для расчёта нужно заполнить поле «{label_of(field)}» у объекта «{item}»."
            )
        details = {
            "symbol": indexed(getattr(field, "symbol", "n"), index),
            "unit": getattr(field, "unit", ""),
        }
        return symbol_of(self._given(item, field, value=float(value), **details))

    def mention(self, item: Equipment, *names: str) -> None:
        """Inputs that are not quantities."""
        for name in names:
            field: Any = item._meta.get_field(name)
            if text := shown_value(item, field):
                self._given(item, field, text=text)

    def _given(self, item: Equipment, field: Any, **details: Any) -> Any:
        owner = INPUTS_OWNER if isinstance(item, Study) else f"{capfirst(item._meta.verbose_name)} «{item}»"
        return self.given(f"{reference(item)}:{field.name}", label_of(field), owner=owner, **details)

    def check(
        self, key: str, name: str, value: Expr, relation: Relation, limit: Operand, *, ref: str, advice: str
    ) -> bool:
        """`value` is a named step, so it has a symbol and a unit."""
        check = self.compare(key, name, value, relation, limit, unit=value.unit, ref=ref, advice=advice)
        self.checks.append(replace(check, waivable=False))
        return check.passed

    def require(self, key: str, name: str, passed: bool, *, ref: str = "", advice: str = "") -> None:
        """A check with no number behind it."""
        self.remark(f"{name}: {'выполняется.' if passed else f'не выполняется. {advice}'}", ref)
        self.checks.append(Check(key, name, passed, ref=ref, advice=advice, waivable=False))

    def main_table(
        self, title: str, header: Sequence[str], rows: Iterable[Sequence[str | float]], ref: str = ""
    ) -> None:
        """A table of the note that is also the answer, and so stands on the study's page."""
        self.summary.append(len(self.entries))
        self.table(title, header, rows, ref)

    def draw(self, scheme: Scheme) -> None:
        if len(scheme.stops) <= MOST_DRAWN_NODES:
            self.schemes.append(scheme)
        else:
            self.warn(
                f"Схема не показана: в ней больше {MOST_DRAWN_NODES} узлов. Все результаты есть в таблицах."
            )
