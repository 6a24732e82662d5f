"""Currents along a radial line's zone, as questions to the network model."""

from collections.abc import Iterable
from typing import Any

from apps.faults.fault import AtNode, FaultKind, Place
from apps.faults.search.queries import Measure, Query, Sense
from apps.faults.zones.scheme import Device, Kind
from apps.faults.zones.zone import Connection, Zone
from apps.grid.models.machines import VectorGroup
from apps.network.model import NetworkModel
from apps.protection.common.probes import (
    Spot,
    at_spots,
    far_spots,
    fed_transformers,
    own_part,
    reserve_spots,
    spots_behind,
    three_phase_currents,
)

LOW_VOLTAGE_KV = 1  # below it a star's neutral is solidly earthed


def zone_of(inputs: Any, network: NetworkModel) -> Zone:
    return network.zone(network.relay(inputs.line, inputs.bus))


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
    return _on_line(Sense.MAX, inputs, network, [*far_spots(trunk or zone.far_points), *spots])


def far_min(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    zone = own_part(network, zone_of(inputs, network))
    return _on_line(Sense.MIN, inputs, network, far_spots(zone.far_points))


def back_max(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _on_line(Sense.MAX, inputs, network, [network.at_bus(inputs.bus)])


def reserve_min(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _on_line(Sense.MIN, inputs, network, reserve_spots(network, zone_of(inputs, network)))


def _transformers(inputs: Any, network: NetworkModel) -> list[Connection]:
    return fed_transformers(network, zone_of(inputs, network))


def behind_max(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _on_line(Sense.MAX, inputs, network, spots_behind(network, _transformers(inputs, network)))


def behind_min(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _on_line(Sense.MIN, inputs, network, spots_behind(network, _transformers(inputs, network)))


def behind_earth_min(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    transformers = _transformers(inputs, network)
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
    relay = network.relay(inputs.line, inputs.bus)
    return at_spots(Measure.I_PHASE, Sense.MIN, relay, spots, (FaultKind.PHASE_TO_EARTH,))
