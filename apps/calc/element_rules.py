"""How a menu's rows become elements. docs/adding-a-terminal.md describes the format."""

import ast
import math
import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, model_validator

from apps.calc.curves import DEFINITE, OPERATING_CURVES, Stage
from apps.calc.elements import (
    CLOSING_FUNCTIONS,
    OWN,
    USUAL_FAULTS,
    Duty,
    Element,
    Organ,
    Value,
    Voltages,
    When,
)
from apps.calc.functions import Function
from apps.calc.result import Card, Row, Status, split_options

LONGEST_FORMULA = 200
Switches = dict[str, list[str]]
_OPERATIONS: dict[type, Callable[[float, float], float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}
_FUNCTIONS: dict[str, Callable[..., float]] = {"min": min, "max": max, "sqrt": math.sqrt}
_OF_A_ROW: dict[str, Callable[[Row], Fraction | int]] = {
    "number": lambda row: row.options.index(row.secondary_text),  # of a switch's position, from 0
    "ratio": lambda row: Fraction(row.channel[0]),
    "rated": lambda row: Fraction(row.channel[0]) * Fraction(row.channel[1]),  # its CT's primary amperes
}
_CURVES = {curve.name: number for number, curve in reversed(OPERATING_CURVES.items())}


class BadElement(ValueError):
    """A declaration that cannot stand. The message is for the user."""


class _Unused(Exception):
    """A row that the element needs is out of use."""


class _Unset(Exception):
    """A row that the element needs is in use, but has no value."""


@cache
def _parsed(formula: str) -> ast.expr:
    """Arithmetic over numbers and the keys of rows. A department's file is data, so nothing is executed."""
    try:
        tree = ast.parse(formula.strip() if len(formula) <= LONGEST_FORMULA else "", mode="eval").body
    except (SyntaxError, ValueError):
        raise BadElement(f"это не формула: {formula[:LONGEST_FORMULA]}") from None
    list(_keys_in(tree))
    return tree


def _keys_in(node: ast.expr) -> Iterator[str]:
    match node:
        case ast.Name(key):
            yield key
        case ast.Constant(int() | float()):
            pass
        case ast.UnaryOp(ast.USub(), inner):
            yield from _keys_in(inner)
        case ast.BinOp(left, operation, right) if type(operation) in _OPERATIONS:
            yield from (*_keys_in(left), *_keys_in(right))
        case ast.Call(ast.Name(name), [ast.Name(key)], []) if name in _OF_A_ROW:
            yield key
        case ast.Call(ast.Name(name), [_, *_] as arguments, []) if name in _FUNCTIONS:
            yield from (key for argument in arguments for key in _keys_in(argument))
        case _:
            raise BadElement(f"в формуле недопустимо {ast.unparse(node)}")


def _is_named(option: str, curve: str) -> bool:
    """Menus differ in the case, and in what they add in brackets."""
    return option.partition(" (")[0].lower() == curve.partition(" (")[0].lower()


class _Rows:
    def __init__(self, card: Card) -> None:
        self.rows = {row.key: row for row in card.rows}

    def in_use(self, key: str) -> Row:
        row = self.rows.get(key)
        if row is None or row.status == Status.UNUSED:  # a card of an earlier menu lacks the later rows
            raise _Unused
        return row

    def allow(self, switches: Switches, unless: Switches) -> bool:
        def stands_at(key: str, options: list[str]) -> bool:
            row = self.rows.get(key)
            if row is None or row.status == Status.UNUSED:
                return False
            chosen = split_options(row.secondary_text) if row.multiple else [row.secondary_text]
            return not set(chosen).isdisjoint(options)

        return all(stands_at(*each) for each in switches.items()) and not any(
            stands_at(*each) for each in unless.items()
        )

    def number(self, formula: str) -> float:
        try:
            value = float(self._value(_parsed(formula)))
        except (ArithmeticError, TypeError, ValueError):
            raise _Unset(formula) from None
        if not math.isfinite(value):
            raise _Unset(formula)
        return value

    def _value(self, node: Any) -> Any:
        match node:
            case ast.Name(key):
                if (row := self.in_use(key)).primary is None:
                    raise _Unset(row.name)
                return float(str(row.primary).replace(",", "."))  # a rated current is chosen from a list
            case ast.Constant(value):
                return value
            case ast.UnaryOp(_, inner):
                return -self._value(inner)
            case ast.BinOp(left, operation, right):
                return _OPERATIONS[type(operation)](self._value(left), self._value(right))
            case ast.Call(ast.Name(name), [ast.Name(key)]) if name in _OF_A_ROW:
                if key not in self.rows:
                    raise _Unused
                return _OF_A_ROW[name](self.rows[key])
        return _FUNCTIONS[node.func.id](*map(self._value, node.args))

    def value(self, formulas: str | list[str]) -> Value:
        """In a list, a place that this object lacks has its rows out of use."""
        if isinstance(formulas, str):
            return self.number(formulas)
        found: list[float | None] = []
        for formula in formulas:
            try:
                found.append(self.number(formula))
            except _Unused:
                found.append(None)
        return tuple(found)


class _Rule(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True)

    only_if: Switches = {}  # every switch stands at one of its options
    unless: Switches = {}  # none does

    @property
    def switches(self) -> list[Switches]:
        return [self.only_if, self.unless]


class OrganRule(_Rule):
    kind: str
    of: str = ""
    at: list[str] = [OWN]
    name: str = ""
    parts: list["OrganRule"] = []
    values: dict[str, str | list[str]] = {}

    @model_validator(mode="before")
    @classmethod
    def _other_keys_are_values(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        known = {key: value for key, value in given.items() if key in cls.model_fields}
        if others := {key: value for key, value in given.items() if key not in known}:
            known["values"] = others
        return known | ({"at": [known["at"]]} if isinstance(known.get("at"), str) else {})

    def walk(self) -> Iterator["OrganRule"]:
        yield self
        for part in self.parts:
            yield from part.walk()

    @property
    def formulas(self) -> list[str]:
        lists = ([value] if isinstance(value, str) else value for value in self.values.values())
        return [formula for each in lists for formula in each]

    def organ(self, rows: _Rows) -> Organ | None:
        if not rows.allow(self.only_if, self.unless):
            return None
        parts = tuple(filter(None, (part.organ(rows) for part in self.parts)))
        if self.parts and not parts:
            return None
        if len(parts) == 1 and self.kind in ("all", "any") and not self.name:
            return parts[0]
        values = {name: rows.value(formulas) for name, formulas in self.values.items()}
        return Organ(self.kind, self.of, tuple(self.at), values, parts, self.name)


class TripRule(_Rule):
    place: str

    @model_validator(mode="before")
    @classmethod
    def _a_word_is_a_place(cls, given: Any) -> Any:
        return {"place": given} if isinstance(given, str) else given


class NeedRule(_Rule):
    voltages: Voltages


class ElementRule(_Rule):
    function: Function
    name: str
    organ: OrganRule | None = None
    delay: str = "0"
    curve: str = ""  # the switch whose options are named as the curves are
    factor: str = ""  # k of a dependent curve
    least_time: str = "0"
    after: str = "0"  # a timer that adds to the delay or to the curve's time
    when: When = When.ALWAYS
    trips: list[TripRule] = [TripRule(place=OWN)]
    needs: list[NeedRule] = []  # of reclosing or a transfer; the first that its switches allow
    sends: str = ""
    faults: list[str] | None = None  # None: those usual for the function
    duty: Duty = Duty.NONE
    margin: float = 1.0
    reserve_margin: float = 0.0
    outside_start: Switches = {}  # with these, УРОВ is also started by trips that need no fault current

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if (self.organ is None) != (self.function in CLOSING_FUNCTIONS):
            raise BadElement(f"«{self.name}»: organ нужен всем ступеням, кроме АПВ и АВР, а им не нужен")
        if bool(self.curve) != bool(self.factor):
            raise BadElement(f"«{self.name}»: curve и factor задают вместе")
        return self

    @property
    def organs(self) -> list[OrganRule]:
        return list(self.organ.walk()) if self.organ else []

    @property
    def switches(self) -> list[Switches]:
        inner = (each for rule in (*self.organs, *self.trips, *self.needs) for each in rule.switches)
        curve: Switches = {self.curve: []} if self.curve else {}
        return [*super().switches, *inner, curve, self.outside_start]

    @property
    def keys(self) -> list[str]:
        """Of the rows that its formulas read, the main setting first."""
        formulas = [*(f for organ in self.organs for f in organ.formulas), self.delay, self.least_time]
        return [
            key for each in (*formulas, self.after, self.factor or "0") for key in _keys_in(_parsed(each))
        ]

    @property
    def meant_for(self) -> tuple[str, ...]:
        return USUAL_FAULTS.get(self.function, ()) if self.faults is None else tuple(self.faults)

    def element(self, rows: _Rows) -> Element | None:
        organ = self.organ.organ(rows) if self.organ and rows.allow(self.only_if, self.unless) else None
        if not (organ if self.organ else rows.allow(self.only_if, self.unless)):
            return None
        curve, after_s = self._curve(rows, organ), rows.number(self.after)
        main = rows.rows.get(key := next(iter(self.keys), ""))
        return Element(
            self.function,
            self.name,
            organ,
            after_s + (curve.time_s(10 * curve.pickup_a) if curve else rows.number(self.delay)),
            curve,
            self.when,
            tuple(trip.place for trip in self.trips if rows.allow(trip.only_if, trip.unless)),
            self.sends,
            self.meant_for,
            self.duty,
            self.margin,
            key,
            self.reserve_margin,
            after_s if curve else 0.0,
            float(_OF_A_ROW["rated"](main)) if main and main.converts and main.unit == "А" else 0.0,
            bool(self.outside_start) and rows.allow(self.outside_start, {}),
            needs=next((n.voltages for n in self.needs if rows.allow(n.only_if, n.unless)), Voltages.ANY),
        )

    def _curve(self, rows: _Rows, organ: Organ | None) -> Stage | None:
        if not self.curve:
            return None
        row = rows.in_use(self.curve)
        number = next((n for name, n in _CURVES.items() if _is_named(row.secondary_text, name)), None)
        level = organ.first("over") if organ else None
        if number == DEFINITE:
            return None
        if number is None or OPERATING_CURVES[number].shape is None or level is None:
            raise _Unset(row.name)
        pickup = level.values["level"]
        assert isinstance(pickup, float)
        return Stage(self.name, pickup, rows.number(self.factor), number, rows.number(self.least_time))


class UntriedRule(_Rule):
    """A function that the terminal may perform and the simulation does not know."""

    name: str
    row: str = ""  # it counts only while this row is in use


@dataclass
class Declared:
    """What a card's accepted settings make of its terminal."""

    elements: list[Element] = field(default_factory=list)
    untried: list[str] = field(default_factory=list)
    unset: list[str] = field(default_factory=list)  # elements in use that lack a value
    answers_for: frozenset[str] = frozenset()  # the kinds of fault that this type of terminal is there for


def declared_by(rules: list[ElementRule], untried: list[UntriedRule], card: Card) -> Declared:
    rows = _Rows(card)
    tripping = (rule for rule in rules if rule.trips and rule.function != Function.BREAKER_FAILURE)
    found = Declared(answers_for=frozenset(kind for rule in tripping for kind in rule.meant_for))
    for rule in rules:
        try:
            found.elements += filter(None, [rule.element(rows)])
        except _Unused:
            pass
        except _Unset:
            found.unset.append(rule.name)
    for each in untried:
        is_used = not each.row or (each.row in rows.rows and rows.rows[each.row].status != Status.UNUSED)
        if is_used and rows.allow(each.only_if, each.unless):
            found.untried.append(each.name)
    return found


def reference_problems(
    rules: list[ElementRule], untried: list[UntriedRule], options: Mapping[str, list[str]]
) -> Iterator[str]:
    """`options` are those of each row of the menu, by its key."""
    named: list[tuple[ElementRule | UntriedRule, list[str]]] = [(rule, rule.keys) for rule in rules]
    for rule, keys in named + [(rule, [rule.row] if rule.row else []) for rule in untried]:
        yield from (f"«{rule.name}»: нет строки {key}" for key in keys if key not in options)
        for key, chosen in (pair for switches in rule.switches for pair in switches.items()):
            if not options.get(key) or not set(chosen) <= set(options[key]):
                yield f"«{rule.name}»: нет переключателя {key} или его положений: {', '.join(chosen)}"
