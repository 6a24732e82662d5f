"""What the families' questions to the network model share: kinds of fault and places along lines."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from apps.faults.fault import FaultKind, Place
from apps.faults.search.queries import Measure, Point, Query, Sense
from apps.grid.models import Bus, Line, Tap
from apps.network.model import NetworkModel
from apps.protection.common.lines import lines_at, other_end

Probe = Callable[[Any, str, NetworkModel], Sequence[Query]]  # of the inputs and a role
THREE_PHASE, TWO_PHASE = (FaultKind.THREE_PHASE,), (FaultKind.TWO_PHASE,)


def three_phase_currents(sense: Sense, at: Point, where: Iterable[Place]) -> list[Query]:
    """Nothing to ask where there is no such place."""
    found = tuple(where)
    return [Query(Measure.I_PHASE, sense, at, found, THREE_PHASE)] if found else []


def line_ends(network: NetworkModel, line: Line, fed_from: Bus, taps: Iterable[Tap]) -> tuple[Place, ...]:
    """The points of a line that lie farthest from its source: the other end and the ends of its taps."""
    return (network.inside(line, other_end(line, fed_from)), *map(network.tap_end, taps))


def outgoing_ends(network: NetworkModel, buses: Sequence[Bus], but: Line | None = None) -> list[Place]:
    lines = [(line, bus) for bus in buses for line in lines_at(bus, but) if network.knows(line)]
    return [end for line, bus in lines for end in line_ends(network, line, bus, line.taps.all())]
