"""Ties each element's organ to points of the network and to the terminals whose signals it gets."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from apps.calc.elements import Element, Organ
from apps.calc.functions import Function
from apps.faults.errors import NetworkError
from apps.faults.fault import BranchEnd
from apps.simulation.line_data import with_line_data
from apps.simulation.organs.base import COMBINATIONS, INSIDE, KINDS, SIGNAL, Guard, Plain, organ_problem
from apps.simulation.protections import FAR, Plant, Protection

FROM = "from"  # holds only while the terminal that it comes from works
SILENCE = "silence"  # a signal that nobody sends
BLOCKING_S = 0.04  # assumed: a feeder's pickup reaches the bus's logic protection no sooner
MOST_RELAYED = 4  # a signal that is passed on more often than this is going round in a circle


class Wired(NamedTuple):
    kind: str
    of: str = ""
    points: tuple[BranchEnd, ...] = ()
    values: Plain = {}
    parts: tuple["Wired", ...] = ()
    sender: Protection | None = None
    name: str = ""

    @property
    def shape(self) -> tuple[object, ...]:
        """Organs of one shape are evaluated together."""
        return self.kind, self.of, len(self.points), tuple(part.shape for part in self.parts)

    def walk(self) -> Iterator["Wired"]:
        yield self
        for part in self.parts:
            yield from part.walk()

    def guards(self) -> list[tuple[BranchEnd, Guard]] | None:
        """It cannot operate unless one of these holds. None if nothing bounds it."""
        if self.kind in KINDS:
            own = KINDS[self.kind].guards(self.of, self.values)
            return None if own is None else [(self.points[guard.place], guard) for guard in own]
        if self.kind == "not":
            return None
        found = [part.guards() for part in self.parts]
        if self.kind in ("any", SILENCE):
            return None if None in found else [guard for each in found for guard in each or ()]
        return next((each for each in found if each is not None), None)


def wire(plant: Plant, protection: Protection, element: Element) -> Wired:
    assert element.organ
    try:
        is_hasty = element.function == Function.BUS_LOGIC and element.delay_s < BLOCKING_S
        return _wire(plant, protection, _unblocked(element.organ) if is_hasty else element.organ, 0)
    except ValueError as error:
        raise NetworkError(f"«{protection.name}», {element.name}: {error}.") from None


def _unblocked(organ: Organ) -> Organ:
    return replace(
        organ, at=() if organ.kind == SIGNAL else organ.at, parts=tuple(map(_unblocked, organ.parts))
    )


def _wire(plant: Plant, protection: Protection, organ: Organ, relayed: int) -> Wired:
    if problem := organ_problem(organ.kind, organ.of, organ.values, len(organ.parts)):
        raise ValueError(problem)
    if organ.kind in COMBINATIONS:
        parts = tuple(_wire(plant, protection, part, relayed) for part in organ.parts)
        return Wired(organ.kind, parts=parts, name=organ.name)
    if organ.kind == SIGNAL:
        return _signal(plant, protection, organ, relayed)
    if organ.kind == INSIDE:  # nothing is measured: the sequence knows where the fault is
        return Wired(SILENCE, name="КЗ в зоне защиты")
    kind, organ = KINDS[organ.kind], with_line_data(plant, protection, organ)
    found = [(number, end) for number, place in enumerate(organ.at) for end in plant.ends(protection, place)]
    if not found:
        return Wired(SILENCE, name=organ.name)
    if not kind.has_many_places and found[1:]:  # as on the two halves of a split winding
        each_place = (_leaf(organ, [each]) for each in found)
        return Wired("any", parts=tuple(each_place), name=organ.name)
    wired = _leaf(organ, found)
    for peer in plant.peers(protection, FAR) if FAR in organ.at else ():
        if peer.scheme == protection.scheme:
            wired = Wired(FROM, parts=(wired,), sender=peer)
    return wired


def _leaf(organ: Organ, found: list[tuple[int, BranchEnd]]) -> Wired:
    kind, values = KINDS[organ.kind], dict[str, float | tuple[float, ...]]()
    for name, value in {**kind.defaults, **organ.values}.items():
        given = [value[number] if isinstance(value, tuple) else value for number, _ in found]
        known = tuple(float(each) for each in given if each is not None)
        if len(known) < len(given):
            raise ValueError(f"не задано «{name}» для одной из сторон")
        values[name] = known if name in kind.by_place else known[0]
    return Wired(organ.kind, organ.of, tuple(end for _, end in found), values, name=organ.name)


def _signal(plant: Plant, protection: Protection, organ: Organ, relayed: int) -> Wired:
    """The senders' own organs stand in for the signal, so one evaluation settles the whole scheme."""
    if relayed >= MOST_RELAYED:
        raise ValueError(f"сигнал «{organ.of}» зависит сам от себя")
    parts = tuple(
        Wired(FROM, parts=(_wire(plant, peer, element.organ, relayed + 1),), sender=peer, name=element.name)
        for place in organ.at
        for peer in plant.peers(protection, place)
        for element in peer.elements
        if element.sends == organ.of and element.organ
    )
    return Wired("any" if parts else SILENCE, parts=parts, name=organ.name)
