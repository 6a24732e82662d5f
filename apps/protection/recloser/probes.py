"""Faults in a zone that is fed backwards, or through a tie, as questions to the network model."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from apps.calc.errors import CalculationError
from apps.faults.fault import AtNode, BranchEnd
from apps.faults.search.queries import Measure, Query, Sense
from apps.faults.zones.scheme import Kind
from apps.faults.zones.transfers import devices_above
from apps.faults.zones.zone import Zone
from apps.network.model import NetworkModel
from apps.protection.common.distribution import probes
from apps.protection.common.probes import (
    Probe,
    Spot,
    at_spots,
    far_spots,
    own_part,
    reserve_spots,
    spots_behind,
    three_phase_currents,
)
from apps.protection.common.rings import has_two_supplies, is_fed_backwards, ties_beyond

Look = tuple[
    BranchEnd, bool, str
]  # where a zone begins, whether on the bus's side, and the tie that feeds it
Looks = Callable[[Any, NetworkModel], list[Look]]


def forward_looks(inputs: Any, network: NetworkModel) -> list[Look]:
    return [(network.relay(inputs.subject, inputs.bus), False, "")]


def reverse_looks(inputs: Any, network: NetworkModel) -> list[Look]:
    if not inputs.reverse:
        return []
    scheme, start = network.switchgear.scheme, network.relay(inputs.subject, inputs.bus)
    if scheme.kind(start) == Kind.COUPLER:
        return [(start, True, scheme.element(start))]
    ties = [""] if has_two_supplies(network, start) else ties_beyond(network, start)
    if not ties:
        raise CalculationError(
            f"Обратного питания по линии «{inputs.line}» в модели сети нет. Внесите за ней нормально "
            "отключённый выключатель с сетевым АВР или отключите в исходных данных обратное направление."
        )
    return [(start, True, tie) for tie in ties]


def probe(looks: Looks, ask: Callable[[NetworkModel, Zone], list[Query]]) -> Probe:
    def queries(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
        zones = (network.zone(start, into_bus=into, tie=tie) for start, into, tie in looks(inputs, network))
        return [query for zone in zones for query in ask(network, zone)]

    return queries


def _first_spot(zone: Zone) -> Spot:
    node, way = next(iter(zone.nodes.items()))
    return Spot(AtNode(node), way.tie)


def near_max(network: NetworkModel, zone: Zone) -> list[Query]:
    return three_phase_currents(Sense.MAX, zone.start, [_first_spot(zone)])


def far_min(network: NetworkModel, zone: Zone) -> list[Query]:
    return probes.at_far_ends(network, zone) or three_phase_currents(
        Sense.MIN, zone.start, [_first_spot(zone)]
    )


def _past_devices(network: NetworkModel, zone: Zone) -> list[Spot]:
    """The ends of the sections that the back-feed reaches through the devices at this zone's ends."""
    points = (
        p
        for p in own_part(network, zone).far_points
        if p.has_device and is_fed_backwards(network, p.end, p.way)
    )
    zones = (network.zone(point.end, into_bus=True, tie=point.way.tie) for point in points)
    return [spot for each in zones for spot in far_spots(own_part(network, each).far_points)]


def reserve_min(network: NetworkModel, zone: Zone) -> list[Query]:
    further = three_phase_currents(Sense.MIN, zone.start, _past_devices(network, zone))
    return probes.in_reserve(network, zone) + further


def _residual(network: NetworkModel, zone: Zone, spots: Iterable[Spot]) -> list[Query]:
    """The other supply is kept off: it would feed a fault that an open device parts from the relay."""
    scheme = network.switchgear.scheme
    if zone.start.node in zone.nodes:
        apart = devices_above(scheme, zone.start.node)[-1:] if zone.nodes[zone.start.node].tie else []
        return at_spots(Measure.U_PHASE_TO_PHASE, Sense.MAX, zone.start, spots, open_ends=tuple(apart))
    ties = [network.network.branches_of(tie)[0] for tie in ties_beyond(network, zone.start)]
    return [
        replace(each, open_ends=tuple(BranchEnd(t.key, t.from_node) for t in ties if t.element != each.tie))
        for each in at_spots(Measure.U_PHASE_TO_PHASE, Sense.MAX, zone.start, spots)
    ]


def _both_ways(inputs: Any, network: NetworkModel) -> list[Look]:
    return forward_looks(inputs, network) + reverse_looks(inputs, network)


def _at_ends(network: NetworkModel, zone: Zone) -> list[Query]:
    return _residual(network, zone, far_spots(own_part(network, zone).far_points))


def _in_reserve(network: NetworkModel, zone: Zone) -> list[Query]:
    behind = spots_behind(network, probes.backed_up(network, zone))
    return _residual(network, zone, [*reserve_spots(network, zone), *_past_devices(network, zone), *behind])


residual_max, reserve_residual_max = probe(_both_ways, _at_ends), probe(_both_ways, _in_reserve)
