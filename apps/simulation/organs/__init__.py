"""The kinds of organ. Importing a module here registers its kinds."""

from apps.simulation.organs import differential, direction, impedance, levels  # noqa: F401
from apps.simulation.organs.base import KINDS, Kind, Seen, organ_problem

__all__ = ["KINDS", "Kind", "Seen", "organ_problem"]
