"""What the families' questions to the network model share: kinds of fault, and the points of a zone."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from apps.faults.fault import AtNode, FaultKind, Place
from apps.faults.search.queries import Measure, Point, Query, Sense
from apps.faults.zones.scheme import Device, Kind
from apps.faults.zones.zone import Connection, FarPoint, Zone
from apps.network.model import NetworkModel

Probe = Callable[[Any, str, NetworkModel], Sequence[Query]]  # of the inputs and a role
THREE_PHASE, TWO_PHASE = (FaultKind.THREE_PHASE,), (FaultKind.TWO_PHASE,)


class Spot(NamedTuple):
    """A fault's place, and the normally open element that must close for the relay to feed it."""

    place: Place
    tie: str = ""


def at_spots(
    measure: Measure,
    sense: Sense,
    at: Point,
    spots: Iterable[Spot],
    kinds: tuple[FaultKind, ...] = THREE_PHASE,
    **details: Any,
) -> list[Query]:
    """Nothing to ask where there is no such place."""
    by_tie: dict[str, list[Place]] = {}
    for place, tie in dict.fromkeys(spots):
        by_tie.setdefault(tie, []).append(place)
    return [Query(measure, sense, at, tuple(each), kinds, tie=tie, **details) for tie, each in by_tie.items()]


def one_sided(queries: Iterable[Query]) -> list[Query]:
    """The same with the other ends open, as when the line is tested."""
    return [replace(each, cascade=True) for each in queries]


def three_phase_currents(sense: Sense, at: Point, where: Iterable[Place | Spot]) -> list[Query]:
    return at_spots(Measure.I_PHASE, sense, at, (p if isinstance(p, Spot) else Spot(p) for p in where))


def far_spots(points: Iterable[FarPoint]) -> list[Spot]:
    return [Spot(point.place, point.way.tie) for point in points]


def own_part(network: NetworkModel, zone: Zone) -> Zone:
    """Short of the couplers whose bay has a device: what lies behind one is its own protection's zone."""
    devices = network.switchgear.scheme.switching.devices
    near = zone.short_of(e.element for e in zone.couplers if devices.get(e.end, Device.NONE) != Device.NONE)
    if loops := returning(network, near):
        # A fault back at its own bus sends nothing through the relay: the loop's junctions stand for its end.
        junctions = [FarPoint(AtNode(e.end.node), e.end, e.way, False) for e in near.lines if e.way.route]
        near.far_points = [point for point in near.far_points if point not in loops] + junctions
    return near


def returning(network: NetworkModel, zone: Zone) -> list[FarPoint]:
    """The ends by which a line's zone comes back to the bus that it leaves."""
    own = () if zone.start.node in zone.nodes else network.switchgear.scheme.bus_group(zone.start.node)
    return [point for point in zone.far_points if point.end.node in own]


def closed_couplers(network: NetworkModel, zone: Zone) -> tuple[str, ...]:
    """To `keep` in a query of voltage: with one open, a fault behind it is no longer this relay's."""
    return tuple(each.element for each in zone.couplers if network.switchgear.scheme.is_closed(each.end))


def next_lines(network: NetworkModel, zone: Zone, *, supplies_too: bool = True) -> list[Connection]:
    """Those that leave the zone through a device. `supplies_too` keeps the ones that lead to a system."""
    scheme = network.switchgear.scheme
    lines = zone.leaving(Kind.LINE)
    return [each for each in lines if supplies_too or not scheme.systems(scheme.sources_beyond(each.end))]


def reserve_spots(network: NetworkModel, zone: Zone, *, supplies_too: bool = True) -> list[Spot]:
    """The farthest points of the next protections' zones, which this one backs up."""
    near = own_part(network, zone).far_points
    spots = far_spots(point for point in zone.far_points if point not in near)
    for line in next_lines(network, zone, supplies_too=supplies_too):
        points = own_part(network, network.zone(line.end)).far_points
        spots += [
            Spot(p.place, line.way.tie or p.way.tie) for p in points if not (line.way.tie and p.way.tie)
        ]
    if zone.start.node in zone.nodes:
        return spots
    own = network.switchgear.scheme.bus_group(zone.start.node)
    return [spot for spot in spots if _node_of(network, spot.place) not in own]


def _node_of(network: NetworkModel, place: Place) -> str:
    """Of a far point, which lies at a node or at the very end of a branch."""
    if isinstance(place, AtNode):
        return place.node
    branch = network.network.branch(place.branch)
    return branch.to_node if place.position else branch.from_node


def fed_transformers(network: NetworkModel, zone: Zone) -> list[Connection]:
    """The zone's step-down transformers: one entered from a lower winding feeds the zone instead."""
    return [e for e in zone.leaving(Kind.TRANSFORMER) if not network.switchgear.scheme.steps_up(e.end)]


def spots_behind(network: NetworkModel, transformers: Iterable[Connection]) -> list[Spot]:
    """The terminals of their other windings."""
    scheme = network.switchgear.scheme
    return [Spot(AtNode(end.node), e.way.tie) for e in transformers for end in scheme.terminals_beyond(e.end)]


def zones_fed_through(network: NetworkModel, zone: Zone) -> list[Zone]:
    """This zone and all that hang on it at its own voltage."""
    zones, entered = [zone], {zone.start.branch}
    for each in zones:
        entered.update(line.end.branch for line in each.lines)
        for line in next_lines(network, each, supplies_too=False):
            if line.end.branch not in entered and zone.start.node not in network.zone(line.end).nodes:
                entered.add(line.end.branch)
                zones.append(network.zone(line.end))
    return zones
