"""Faults on a bus section and at the ends of its feeders, as questions to the network model."""

from typing import Any

from apps.faults.fault import AtNode, BranchEnd
from apps.faults.search.queries import Measure, Query, Sense
from apps.network.model import NetworkModel
from apps.protection.common.probes import Spot, at_spots, closed_couplers, far_spots, own_part, reserve_spots


def starts(inputs: Any, network: NetworkModel) -> list[tuple[BranchEnd, bool]]:
    """Where each zone begins, and whether it lies on the bus's side. A coupler may feed either section."""
    switchgear, ends = network.switchgear, [network.relay(inputs.element, bus) for bus in inputs.buses]
    scheme, element = switchgear.scheme, network.key(inputs.element)
    if not inputs.feeds_own_bus:
        fed = {each.toward for each in switchgear.transfers if each.tie == element}
        is_tied = not scheme.is_closed(ends[0]) and element not in scheme.switching.closable
        feeding = [
            e for e in ends if (scheme.opposite(e).node in fed if is_tied else scheme.sources_behind(e))
        ]
        ends = feeding or ends
    return [(end, inputs.feeds_own_bus) for end in ends]


def _ask(
    measure: Measure, sense: Sense, inputs: Any, network: NetworkModel, *, at_feeder_ends: bool
) -> list[Query]:
    queries = []
    for start, into_bus in starts(inputs, network):
        zone = network.zone(start, into_bus=into_bus)
        if at_feeder_ends:
            spots = reserve_spots(network, zone, supplies_too=False)
        else:
            # What hangs on the bus with no device of its own is this breaker's to clear.
            own = own_part(network, zone)
            spots = [Spot(AtNode(node), way.tie) for node, way in own.nodes.items()][:1]
            spots += far_spots(own.far_points) if sense == Sense.MIN else []
        keep = () if measure.is_current else closed_couplers(network, zone)
        queries += at_spots(measure, sense, start, spots, keep=keep)
    return queries


def bus_max(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _ask(Measure.I_PHASE, Sense.MAX, inputs, network, at_feeder_ends=False)


def bus_min(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _ask(Measure.I_PHASE, Sense.MIN, inputs, network, at_feeder_ends=False)


def reserve_min(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _ask(Measure.I_PHASE, Sense.MIN, inputs, network, at_feeder_ends=True)


def residual_max(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _ask(Measure.U_PHASE_TO_PHASE, Sense.MAX, inputs, network, at_feeder_ends=True)
