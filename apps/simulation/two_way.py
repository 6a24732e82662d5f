"""A terminal with a set of stages for each direction, as two protections."""

from collections.abc import Iterator
from dataclasses import replace

from apps.simulation.protections import Protection


def by_direction(whole: Protection) -> Iterator[Protection]:
    """The reverse stages guard the area on the bus's side. All else stays with the forward ones."""
    reverse = tuple(each for each in whole.elements if each.is_reverse_set)
    if whole.faces_bus or not reverse:
        yield whole
        return
    whole = replace(whole, is_one_way=True)
    yield replace(whole, elements=tuple(each for each in whole.elements if not each.is_reverse_set))
    yield replace(whole, elements=reverse, faces_bus=True, load_a=whole.reverse_load_a)
