"""Fault quantities for a method: as typed or, where none is typed, the worst that the network model finds."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from apps.calc.circuit import Circuit
from apps.calc.declarations import FaultQuantity
from apps.calc.errors import CalculationError
from apps.calc.formula import Expr
from apps.calc.note import Note, indexed, symbol_of
from apps.calc.numbers import format_quantity
from apps.cards.circuit.workings import Found, circuit_of
from apps.cards.data import InputData
from apps.cards.models import ALL_TERMINALS
from apps.faults.errors import NetworkError
from apps.faults.fault import BranchEnd
from apps.faults.search.queries import Extreme, Finding, Query, Reason, Sense
from apps.grid.models import Bus
from apps.network.from_register import key_of
from apps.network.loading import model_around
from apps.network.model import NetworkModel
from apps.network.models import Source

TYPED_ORIGIN = "введено инженером"
UNIT_SCALES = {"кВ": 1000, "кА": 1000}
# The note's arithmetic can be repeated from its printed figures, and solver noise marks no card.
MODEL_DIGITS = 5
NEARLY_ZERO = 0.001  # in any unit; stands for a zero that a formula may divide by


def as_printed(value: float, unit: str) -> float:
    """Of the model's amperes, volts or ohms."""
    return float(f"{value / UNIT_SCALES.get(unit, 1):.{MODEL_DIGITS}g}")


class FaultSheet:
    def __init__(self, data: InputData, note: Note) -> None:
        self.data, self.note = data, note
        self._asked: dict[tuple[FaultQuantity, str], Sequence[Query]] = {}
        self._read: dict[tuple[FaultQuantity, str], Expr] = {}
        self._found: dict[int, Found] = {}  # by entry
        self._titles = {role.key: role.title for role, _ in data.method.placed(data.inputs)}

    @cached_property
    def network(self) -> NetworkModel | None:
        """None where the engineer types every quantity."""
        source = self.data.fault_source
        return None if source == Source.TYPED else model_around(source, self.data.inputs.network_anchor)

    def _queries(self, quantity: FaultQuantity, role: str) -> Sequence[Query]:
        if quantity.probe is None or self.data.fault_value(quantity, role) is not None or not self.network:
            return ()
        if (quantity, role) not in self._asked:
            self._asked[quantity, role] = quantity.probe(self.data.inputs, role, self.network)
        return self._asked[quantity, role]

    @cached_property
    def _required_findings(self) -> dict[Query, Finding]:
        """Queries asked together share their solutions. One that fails is met again when it is read."""
        queries: list[Query] = []
        try:
            for quantity in self.data.method.faults:
                if quantity.required(self.data.inputs):
                    for role in self._titles:
                        if self.data.inputs.needs_fault(quantity, role):
                            queries += self._queries(quantity, role)
            return dict(zip(queries, self.network.find(queries), strict=True)) if self.network else {}
        except NetworkError:
            return {}

    def has_fault(self, quantity: FaultQuantity, role: str) -> bool:
        return self.data.fault_value(quantity, role) is not None or bool(self._queries(quantity, role))

    def fault(self, quantity: FaultQuantity, role: str) -> Expr:
        if (quantity, role) not in self._read:
            self._read[quantity, role] = self._fault(quantity, role)
        return self._read[quantity, role]

    def _fault(self, quantity: FaultQuantity, role: str) -> Expr:
        value, column = self.data.fault_value(quantity, role), self.data.fault_column(quantity, role)
        is_common = value is not None and column == ALL_TERMINALS
        is_alone = len(self._titles) == 1
        details: dict[str, Any] = {
            "source": f"fault:{ALL_TERMINALS if is_common else role}:{quantity.key}",
            "title": quantity.title,
            "symbol": indexed(quantity.symbol, "" if is_common or is_alone else role),
            "unit": quantity.unit,
            "owner": "Все терминалы" if is_common and not is_alone else self._titles[role],
        }
        if value is not None:
            return symbol_of(self.note.given(kind="fault", value=value, text=TYPED_ORIGIN, **details))
        if queries := self._queries(quantity, role):
            return self.measure(queries, may_be_zero=quantity.limits[0] == 0, **details)
        raise CalculationError(f"В исходных данных не указано: {quantity.title} ({self._titles[role]}).")

    def measure(
        self,
        queries: Sequence[Query],
        source: str,
        title: str,
        *,
        symbol: str,
        unit: str,
        owner: str,
        may_be_zero: bool = False,
    ) -> Expr:
        """The worst answer to these queries, as an input of the note. `source` is its lasting key."""
        assert self.network
        known = self._required_findings
        findings = (
            [known[q] for q in queries] if all(q in known for q in queries) else self.network.find(queries)
        )
        skipped = [each for finding in findings for each in finding.skipped]
        extremes = [finding.extreme for finding in findings if finding.extreme]
        if not extremes:
            cause = f" {skipped[0]}" if skipped else ""
            raise CalculationError(
                f"Модель сети не даёт величину «{title}» ({owner}): введите её вручную.{cause}"
            )
        pick = min if queries[0].sense == Sense.MIN else max
        worst = pick(extremes, key=lambda extreme: as_printed(extreme.value, unit))  # of equals, the first
        for each in skipped:
            if each.reason in (Reason.UNFED, Reason.RELAY_DEAD) and queries[0].sense == Sense.MIN:
                self.note.warn(f"{owner}: режим «{each.regime_words}» не учтён — {each.reason.label}.")
        value = as_printed(worst.value, unit)
        case = f"{worst.fault.kind.label}, {worst.place_words}; {worst.regime_words}"
        text = f"{self.network.title}: {case}"
        if not (value or may_be_zero):
            value = NEARLY_ZERO
            text += f"; модель даёт нуль, в формулы введено {format_quantity(value, unit)}"
        entry = self.note.given(
            source, title, "fault", symbol=symbol, value=value, unit=unit, text=text, owner=owner
        )
        self.explain(symbol_of(entry), worst, next(each.query for each in findings if each.extreme is worst))
        return symbol_of(entry)

    def explain(self, quantity: Expr, case: Extreme, asked: Query | BranchEnd, formula: str = "") -> None:
        """Has the note work this case out: up to a query's measure, or to `formula` of a relay's phasors."""
        assert quantity.entry is not None
        entry, equivalent = self.note.entries[quantity.entry], case.equivalent
        if equivalent and (isinstance(asked, Query) or asked in (each.end for each in equivalent.relays)):
            named = entry.title, entry.symbol, entry.owner, quantity.value, entry.unit
            self._found.setdefault(entry.id, Found(*named, case, asked, formula))

    def circuit(self) -> Circuit | None:
        """Of the part of the model that the method has used; None if it has used none."""
        network: NetworkModel | None = vars(self).get("network")
        if network is None:
            return None
        modelled = (e for e in self.note.entries if e.kind == "fault" and e.text.startswith(network.title))
        others = [f"{entry.title} ({entry.owner})" for entry in modelled if entry.id not in self._found]
        item = self.data.inputs.network_anchor
        anchor = network.key_for(key_of(item)) if item and not isinstance(item, Bus) else ""
        if not any(branch.element == anchor and branch.carries_load for branch in network.network.branches):
            anchor = ""
        found = list(self._found.values())
        return circuit_of(network, found, anchor, others) if found or anchor else None
