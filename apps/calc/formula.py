"""Arithmetic that remembers how it was done.

An `Expr` is a number and the tree of operations that gave it. Angles are in degrees.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import reduce

from apps.calc.errors import CalculationError
from apps.calc.numbers import format_number


@dataclass(frozen=True, slots=True)
class Expr:
    op: str
    value: float
    args: tuple[Expr, ...] = ()
    name: str = ""  # of a symbol; what follows «_» is its subscript
    unit: str = ""
    entry: int | None = None  # the trace entry that defines a symbol

    def __add__(self, other: Operand) -> Expr:
        return _apply("+", operator.add, self, other)

    def __radd__(self, other: float) -> Expr:
        return _apply("+", operator.add, other, self)

    def __sub__(self, other: Operand) -> Expr:
        return _apply("-", operator.sub, self, other)

    def __rsub__(self, other: float) -> Expr:
        return _apply("-", operator.sub, other, self)

    def __mul__(self, other: Operand) -> Expr:
        return _apply("*", operator.mul, self, other)

    def __rmul__(self, other: float) -> Expr:
        return _apply("*", operator.mul, other, self)

    def __truediv__(self, other: Operand) -> Expr:
        return _apply("/", operator.truediv, self, other)

    def __rtruediv__(self, other: float) -> Expr:
        return _apply("/", operator.truediv, other, self)

    def __pow__(self, other: Operand) -> Expr:
        return _apply("^", math.pow, self, other)

    def __neg__(self) -> Expr:
        return _apply("neg", operator.neg, self)

    def __abs__(self) -> Expr:
        return _apply("abs", abs, self)

    def symbols(self) -> Iterator[Expr]:
        if self.op == "symbol":
            yield self
        for arg in self.args:
            yield from arg.symbols()


Operand = Expr | float


def as_expr(operand: Operand) -> Expr:
    return operand if isinstance(operand, Expr) else Expr("number", float(operand))


def _apply(op: str, function: Callable[..., float], *operands: Operand) -> Expr:
    args = tuple(as_expr(operand) for operand in operands)
    try:
        value = function(*(arg.value for arg in args))
    except (ZeroDivisionError, ValueError, OverflowError):
        value = math.nan
    if not math.isfinite(value):
        cause = {"/": "деление на ноль", "sqrt": "корень из отрицательного числа"}.get(op, "нет результата")
        values = [f"{s.name} = {format_number(s.value)}" for arg in args for s in arg.symbols()]
        raise CalculationError(f"Формула не вычисляется ({cause}) при {'; '.join(values) or 'этих данных'}.")
    return Expr(op, value, args)


def sqrt(x: Operand) -> Expr:
    return _apply("sqrt", math.sqrt, x)


def ln(x: Operand) -> Expr:
    return _apply("ln", math.log, x)


def sin(angle_deg: Operand) -> Expr:
    return _apply("sin", lambda a: math.sin(math.radians(a)), angle_deg)


def cos(angle_deg: Operand) -> Expr:
    return _apply("cos", lambda a: math.cos(math.radians(a)), angle_deg)


def tan(angle_deg: Operand) -> Expr:
    return _apply("tg", lambda a: math.tan(math.radians(a)), angle_deg)


def cot(angle_deg: Operand) -> Expr:
    return _apply("ctg", lambda a: 1 / math.tan(math.radians(a)), angle_deg)


def atan(x: Operand) -> Expr:
    return _apply("arctg", lambda a: math.degrees(math.atan(a)), x)


def asin(x: Operand) -> Expr:
    return _apply("arcsin", lambda a: math.degrees(math.asin(a)), x)


def acos(x: Operand) -> Expr:
    return _apply("arccos", lambda a: math.degrees(math.acos(a)), x)


def _extreme(op: str, pick: Callable[..., float], operands: Iterable[Operand]) -> Expr:
    args = list(dict.fromkeys(operands))
    return as_expr(args[0]) if len(args) == 1 else _apply(op, pick, *args)


def greatest(operands: Iterable[Operand]) -> Expr:
    return _extreme("max", max, operands)


def least(operands: Iterable[Operand]) -> Expr:
    return _extreme("min", min, operands)


def total(operands: Iterable[Expr]) -> Expr:
    terms = list(operands)
    return reduce(operator.add, terms) if terms else as_expr(0)


SQRT3 = sqrt(3)
