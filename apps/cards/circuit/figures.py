"""Rounds the solver's numbers to what the note prints, so that its noise never shows."""

import cmath
import math

from apps.calc.circuit import Pair, Polar
from apps.calc.numbers import SHOWN_DIGITS

# Sums of typed decimals often end in an exact 5. Rounded at this digit first, they all go the same way.
GUARD_DIGITS = 3


def pair(value: complex, most_places: int = 9) -> Pair:
    """Both parts to the last shown digit of the magnitude."""
    if not value:
        return 0.0, 0.0
    places = min(most_places, max(0, SHOWN_DIGITS - 1 - math.floor(math.log10(abs(value)) + 1e-9)))
    real, imaginary = (round(round(x, places + GUARD_DIGITS), places) + 0.0 for x in (value.real, value.imag))
    return real, imaginary


def polar(value: complex, most_places: int) -> Polar:
    size, degrees = pair(abs(value), most_places)[0], pair(math.degrees(cmath.phase(value)), 2)[0]
    return size, 0.0 if not size else 180.0 if degrees == -180 else degrees


def figure(value: float) -> float:
    return pair(value)[0]


def impedance(z_ohm: complex | None) -> Pair | None:
    return None if z_ohm is None else pair(z_ohm)
