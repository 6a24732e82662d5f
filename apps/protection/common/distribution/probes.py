"""Currents along a line's zone, as questions to the network model."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from apps.faults.fault import AtNode, BranchEnd, FaultKind, Place
from apps.faults.search.queries import Measure, Query, Sense
from apps.faults.zones.scheme import Closing, Device, Kind
from apps.faults.zones.zone import Connection, FarPoint, Zone
from apps.grid.models.machines import VectorGroup
from apps.network.model import NetworkModel
from apps.protection.common.probes import (
    Spot,
    at_spots,
    far_spots,
    fed_transformers,
    next_lines,
    own_part,
    reserve_spots,
    spots_behind,
    three_phase_currents,
)
from apps.protection.common.rings import fed_part, has_two_supplies

LOW_VOLTAGE_KV = 1  # below it a star's neutral is solidly earthed


def zone_of(inputs: Any, network: NetworkModel) -> Zone:
    return fed_part(network, network.zone(network.relay(inputs.line, inputs.bus)))


def supplied_ends(network: NetworkModel, points: Iterable[FarPoint]) -> list[FarPoint]:
    """Those through whose own device a fault on the line is fed too."""
    scheme = network.switchgear.scheme
    return [
        each for each in points if each.has_device and not each.way.tie and scheme.sources_behind(each.end)
    ]


def _in_cascade(network: NetworkModel, sense: Sense, relay: BranchEnd, points: list[FarPoint]) -> list[Query]:
    """In a ring a fault at a supplied end draws little or nothing from this side until that end opens."""
    supplied = supplied_ends(network, points) if has_two_supplies(network, relay) else []
    queries = three_phase_currents(sense, relay, far_spots(each for each in points if each not in supplied))
    for point in supplied:
        queries += [
            replace(each, open_ends=(point.end,))
            for each in three_phase_currents(sense, relay, [point.place])
        ]
    return queries


def _on_line(sense: Sense, inputs: Any, network: NetworkModel, where: Iterable[Place | Spot]) -> list[Query]:
    return three_phase_currents(sense, network.relay(inputs.line, inputs.bus), where)


def near_max(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _on_line(Sense.MAX, inputs, network, [network.inside(inputs.line, inputs.bus)])


def near_min(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _on_line(Sense.MIN, inputs, network, [network.inside(inputs.line, inputs.bus)])


def far_max(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    """Where the trunk ends, or another protection begins. A spur's end is no limit to a cut-off."""
    zone = own_part(network, zone_of(inputs, network))
    trunk = [point for point in zone.far_points if not point.way.on_spur or point.has_device]
    device = network.switchgear.scheme.device
    switched = [each for each in zone.leaving(Kind.LINE) if device(each.end) != Device.FUSE]
    spots = [
        Spot(AtNode(e.end.node), e.way.tie) for e in switched if all(p.end.node != e.end.node for p in trunk)
    ]
    queries = _on_line(Sense.MAX, inputs, network, [*far_spots(trunk or zone.far_points), *spots])
    if has_two_supplies(network, zone.start):
        queries += _in_cascade(network, Sense.MAX, zone.start, supplied_ends(network, trunk))
    return queries


def at_far_ends(network: NetworkModel, zone: Zone) -> list[Query]:
    return _in_cascade(network, Sense.MIN, zone.start, own_part(network, zone).far_points)


def far_min(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return at_far_ends(network, zone_of(inputs, network))


def back_max(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _on_line(Sense.MAX, inputs, network, [network.at_bus(inputs.bus)])


def in_reserve(network: NetworkModel, zone: Zone, *, supplies_too: bool = True) -> list[Query]:
    spots = reserve_spots(network, zone, supplies_too=supplies_too)
    is_two_sided = zone.start.node not in zone.nodes and has_two_supplies(network, zone.start)
    lines = next_lines(network, zone) if is_two_sided else []
    points = [point for line in lines for point in own_part(network, network.zone(line.end)).far_points]
    supplied = [point for point in supplied_ends(network, points) if Spot(point.place) in spots]
    rest = [spot for spot in spots if spot not in far_spots(supplied)]
    return three_phase_currents(Sense.MIN, zone.start, rest) + _in_cascade(
        network, Sense.MIN, zone.start, supplied
    )


def reserve_min(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return in_reserve(network, zone_of(inputs, network))


def backed_up(network: NetworkModel, zone: Zone) -> list[Connection]:
    """The zone's transformers, but for those that it feeds only through a tie with a protection."""
    own = fed_transformers(network, own_part(network, zone))
    scheme = network.switchgear.scheme
    return [
        each
        for each in fed_transformers(network, zone)
        if each in own or not each.way.tie or scheme.closing(each.way.tie) != Closing.NETWORK
    ]


def behind_transformers(network: NetworkModel, zone: Zone, sense: Sense = Sense.MIN) -> list[Query]:
    transformers = backed_up(network, zone) if sense == Sense.MIN else fed_transformers(network, zone)
    return three_phase_currents(sense, zone.start, spots_behind(network, transformers))


def behind_max(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return behind_transformers(network, zone_of(inputs, network), Sense.MAX)


def behind_min(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return behind_transformers(network, zone_of(inputs, network))


def earthed_behind(network: NetworkModel, zone: Zone) -> list[Query]:
    transformers = backed_up(network, zone)
    items = network.switchgear.items(each.element for each in transformers)
    groups = {key: getattr(item, "vector_group", "") for key, item in items.items()}
    starred = [e for e in transformers if groups.get(e.element) in (VectorGroup.DY11, VectorGroup.YY0)]
    spots = [
        spot
        for each in starred
        for spot, end in zip(
            spots_behind(network, [each]), network.switchgear.scheme.terminals_beyond(each.end), strict=True
        )
        if network.voltages_kv[end.node] < LOW_VOLTAGE_KV
    ]
    return at_spots(Measure.I_PHASE, Sense.MIN, zone.start, spots, (FaultKind.PHASE_TO_EARTH,))


def behind_earth_min(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return earthed_behind(network, zone_of(inputs, network))
