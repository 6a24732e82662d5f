"""A revision's input data as one value, and its validation, common to forms, the API and import."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.text import capfirst

from apps.calc.declarations import FaultQuantity
from apps.calc.menu import Menu
from apps.calc.numbers import format_in_full, with_unit
from apps.calc.result import Result
from apps.cards import links
from apps.cards.keeping import kept_by
from apps.cards.methods import Method
from apps.cards.models import ALL_TERMINALS, Calculation, Revision
from apps.cards.placing import seat_problems
from apps.core.fields import limits_problem
from apps.core.records import Problem, describe, entered_fields, label_of
from apps.network.models import Source


@dataclass
class InputData:
    method: Method
    inputs: Any  # the method's MethodInputs
    coefficients: dict[str, float] = field(default_factory=dict)
    faults: dict[str, dict[str, float]] = field(default_factory=dict)  # by role, then by key
    title: str = ""
    number: str = ""
    basis: str = ""
    fault_source: str = Source.TYPED
    sealed_menus: dict[str, Menu] = field(default_factory=dict)  # by type: in place of today's
    calculation: Calculation | None = None  # None until it is stored
    foreseen: Mapping[str, dict[str, Any]] = field(default_factory=dict)  # offers by reference, in a sketch
    found: set[str] = field(default_factory=set)  # what a run has met around it, as references
    # Primary values in force, by role and then by row: each stays where it meets every condition.
    kept: dict[str, dict[str, Fraction | str]] = field(default_factory=dict)
    among: int | None = None  # a package whose drafts it reads as their fellow, without being a member
    supposed: dict[int, Result] = field(default_factory=dict)  # by calculation: read in place of its own

    @classmethod
    def of(cls, revision: Revision) -> "InputData":
        faults: dict[str, dict[str, float]] = {}
        for fault in revision.faults.all():
            faults.setdefault(fault.role, {})[fault.key] = fault.value
        calculation = revision.calculation
        coefficients = {row.key: row.value for row in revision.coefficients.all()}
        return cls(
            revision.method,
            revision.load_inputs(),
            coefficients,
            faults,
            calculation.title,
            calculation.number,
            revision.basis,
            revision.fault_source,
            calculation=calculation,
            kept=kept_by(revision),
        )

    @property
    def effective_title(self) -> str:
        return self.title or f"{self.method.short_title} {self.inputs.subject.name}"[:200]

    def fault_column(self, quantity: FaultQuantity, role: str) -> str:
        """Where the terminal's value stands: under its own role, or among those common to all."""
        return role if quantity.key in self.faults.get(role, {}) else ALL_TERMINALS

    def fault_value(self, quantity: FaultQuantity, role: str) -> float | None:
        return self.faults.get(self.fault_column(quantity, role), {}).get(quantity.key)

    def describe(self) -> dict[str, str]:
        values = {"Наименование": self.title, "Номер": self.number, "Основание": self.basis}
        values |= {"Токи КЗ": str(Source(self.fault_source).label), **describe(self.inputs)}
        for rows in self.inputs.rows.values():
            for number, row in enumerate(rows, 1):
                cells = "; ".join(f"{label}: {text}" for label, text in describe(row).items() if text)
                values[f"{capfirst(row._meta.verbose_name)} {number}"] = cells
        for coefficient in self.method.coefficients:
            if coefficient.key in self.coefficients:
                values[coefficient.title] = format_in_full(self.coefficients[coefficient.key])
        places = {role.key: f" ({role.title})" for role in self.method.roles}
        for role, typed in self.faults.items():
            for quantity in self.method.faults:
                if quantity.key in typed:
                    text = with_unit(format_in_full(typed[quantity.key]), quantity.unit)
                    values[quantity.title + places.get(role, "")] = text
        return values

    def validate(self, calculation: Calculation | None = None) -> None:
        """Raises with paths such as `inputs.line` or `faults.A.i0_min_a` for keys."""
        self.validate_against_equipment()
        _raise_any(self._name_problems(calculation))
        is_free = self.method.settles_rings and self.fault_source != Source.TYPED
        below = [] if is_free else self.inputs.calculations_below()
        if calculation and below and (loop := links.loop_through(calculation, below)):
            raise ValidationError({"inputs": links.loop_message(loop)})

    def validate_against_equipment(self) -> None:
        problems: list[Problem] = []
        self.inputs.fault_source = self.fault_source
        try:
            # Whoever filled in a reference has found its object, and the database keeps it there.
            linked = [
                f.name
                for f in entered_fields(self.inputs)
                if f.is_relation and f.value_from_object(self.inputs)
            ]
            self.inputs.full_clean(exclude=["revision", *linked])
        except ValidationError as error:
            problems = [(f"inputs.{name}", " ".join(texts)) for name, texts in error.message_dict.items()]
        further = []
        if not problems:
            further += [(f"tables.{name}", message) for name, message in self.inputs.table_problems()]
            further += [*self._terminal_problems(), *seat_problems(self.method, self.inputs)]
            further += self.inputs.problems_without_model() if self.fault_source == Source.TYPED else ()
            further += self._fault_problems()
        _raise_any([*problems, *self.limit_problems(), *further])

    def in_words(self, error: ValidationError) -> list[str]:
        labels = {field.name: label_of(field) for field in entered_fields(self.inputs)}
        labels |= {declared.key: declared.title for declared in self.method.coefficients}
        labels |= {declared.key: declared.title for declared in self.method.faults}
        labels |= {name: capfirst(row._meta.verbose_name_plural) for name, row in self.inputs.tables.items()}
        return [
            f"{labels.get(path.rpartition('.')[2], path)}: {' '.join(texts)}"
            for path, texts in error.message_dict.items()
        ]

    def limit_problems(self) -> Iterator[Problem]:
        coefficients = {declared.key: declared for declared in self.method.coefficients}
        quantities = {declared.key: declared for declared in self.method.faults}
        tables: list[tuple[str, dict[str, float], dict[str, Any]]] = [
            ("coefficients", self.coefficients, coefficients),
            *((f"faults.{role}", values, quantities) for role, values in self.faults.items()),
        ]
        for prefix, values, known in tables:
            for key, value in values.items():
                if key not in known:
                    yield f"{prefix}.{key}", f"В методике нет такой величины. Есть: {', '.join(known)}."
                elif problem := limits_problem(value, known[key].limits, known[key].unit):
                    yield f"{prefix}.{key}", problem

    def _terminal_problems(self) -> Iterator[Problem]:
        seen = set()
        for role, terminal in self.method.placed(self.inputs):
            if terminal.type not in role.types:
                fitting = " или ".join(role.types.values()) or "тип, добавленный администратором"
                yield f"inputs.{role.field}", f"Это терминал {terminal.menu.title}, а нужен {fitting}."
            if terminal in seen:
                yield f"inputs.{role.field}", "Этот терминал уже выбран в другом поле."
            seen.add(terminal)

    def _name_problems(self, calculation: Calculation | None) -> Iterator[Problem]:
        others = Calculation.objects.exclude(pk=calculation.pk) if calculation else Calculation.objects.all()
        if others.filter(title=self.effective_title).exists():
            yield (
                "title",
                f"Расчёт «{self.effective_title}» уже есть. Откройте его или дайте другое наименование.",
            )
        if self.number and others.filter(number=self.number).exists():
            yield "number", "Этот номер занят другим расчётом."

    def _fault_problems(self) -> Iterator[Problem]:
        roles = [role.key for role, _ in self.method.placed(self.inputs)]
        for role, values in self.faults.items():
            if role not in (ALL_TERMINALS, *roles):
                for key in values:
                    yield f"faults.{role}.{key}", f"В расчёте нет терминала с ролью «{role}»."
        for quantity in self.method.faults:
            needing = [role for role in roles if self.inputs.needs_fault(quantity, role)]
            missing = [role for role in needing if self.fault_value(quantity, role) is None]
            is_modelled = quantity.probe and self.fault_source != Source.TYPED
            if missing and not is_modelled and quantity.required(self.inputs):
                for role in [ALL_TERMINALS] if missing == needing else missing:
                    yield f"faults.{role}.{quantity.key}", "Укажите значение: оно нужно для расчёта."
        for role in roles:
            for quantity, message in self.inputs.fault_problems(partial(self.fault_value, role=role)):
                yield f"faults.{self.fault_column(quantity, role)}.{quantity.key}", message


def _raise_any(problems: Iterable[Problem]) -> None:
    """The first problem of a field is its cause; the rest follow from it."""
    errors: dict[str, str] = {}
    for path, message in problems:
        errors.setdefault(path, message)
    if errors:
        raise ValidationError(errors)
