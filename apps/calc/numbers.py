"""Numbers as Russian engineers type and read them."""

import math
import re
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from functools import lru_cache

NBSP = "\u00a0"
MINUS = "\u2212"
SHOWN_DIGITS = 5
# Arithmetic noise lives past this digit: 0.1 + 0.2 must not climb a step of the grid.
TRUSTED_DIGITS = 12

_NUMBER = re.compile(r"[+-]?(([0-9]{1,3}( [0-9]{3})+|[0-9]+)(\.[0-9]*)?|\.[0-9]+)(e[+-]?[0-9]{1,2})?", re.I)
NUMBERS_KEPT = 8192  # exact arithmetic is slow, and a draft's next run meets the same numbers
_LONGEST_NUMBER = 40
_WIDE = Context(prec=400, rounding=ROUND_HALF_UP)


def parse_number(text: str) -> Decimal:
    """Read «0,42», «0.42» or «1 030». Spaces count only between groups of three digits."""
    plain = " ".join(text.split()).replace(",", ".").replace(MINUS, "-").replace("–", "-")
    if len(plain) > _LONGEST_NUMBER or not _NUMBER.fullmatch(plain):
        shown = text.strip()[:_LONGEST_NUMBER]
        raise ValueError(f"«{shown}» — не число. Введите число, например 0,42 или 1 030.")
    return Decimal(plain.replace(" ", ""))


@lru_cache(NUMBERS_KEPT)
def exact(value: float) -> Fraction:
    """The decimal number that a float stands for."""
    return Fraction(f"{value:.{TRUSTED_DIGITS}g}")


def to_decimal(value: Fraction, places: int) -> Decimal:
    quotient = _WIDE.divide(Decimal(value.numerator), Decimal(value.denominator))
    return _WIDE.quantize(quotient, Decimal(1).scaleb(-places))


def decimal_places(step: Decimal) -> int:
    return max(0, -int(step.normalize().as_tuple().exponent))


def format_decimal(value: Decimal) -> str:
    """Every digit of the value, trailing zeros included: they show the terminal's step."""
    whole, _, fraction = f"{value.copy_abs():f}".partition(".")
    if len(whole) > 4:
        whole = f"{int(whole):,}".replace(",", NBSP)
    return (MINUS if value < 0 else "") + whole + ("," + fraction if fraction else "")


def format_number(value: float | Fraction | Decimal, digits: int = SHOWN_DIGITS) -> str:
    """Round to significant digits, but never inside the whole part."""
    return _rounded_text(float(value), digits) if value else "0"


@lru_cache(NUMBERS_KEPT)
def _rounded_text(value: float, digits: int) -> str:
    places = max(0, digits - 1 - math.floor(math.log10(abs(value))))
    return format_decimal(to_decimal(exact(value), places).normalize(_WIDE))


def format_in_full(value: float | Fraction | Decimal) -> str:
    return format_number(value, TRUSTED_DIGITS)


def with_unit(text: str, unit: str) -> str:
    if not unit:
        return text
    return text + unit if unit == "°" else f"{text}{NBSP}{unit}"


def format_quantity(value: float | Fraction | Decimal, unit: str) -> str:
    return with_unit(format_number(value), unit)
