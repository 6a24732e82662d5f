"""The kinds of organ. Importing a module here registers its kinds."""

from apps.simulation.organs import (  # noqa: F401
    differential,
    direction,
    impedance,
    levels,
    negative,
    phase_comparison,
    selector,
    unbalance,
)
from apps.simulation.organs.base import KINDS, Kind, Seen, organ_problem

__all__ = ["KINDS", "Kind", "Seen", "organ_problem"]
