"""Each fault quantity as a question to the network model. Its search covers the extreme taps."""

from dataclasses import replace
from typing import Any

from apps.faults import places
from apps.faults.fault import ALL_KINDS, EARTH_KINDS, AtNode, BranchEnd, FaultKind
from apps.faults.search.queries import AtFault, Measure, Query, Sense
from apps.faults.zones.zone import Connection, Zone
from apps.grid.models.instruments import EARTHED_FROM_KV
from apps.network.model import NetworkModel
from apps.protection.common.back_feed import sources_behind_winding
from apps.protection.common.probes import (
    THREE_PHASE,
    TWO_PHASE,
    Spot,
    at_spots,
    closed_couplers,
    far_spots,
    own_part,
    reserve_spots,
    spots_behind,
    three_phase_currents,
)
from apps.protection.transformer.sides import HV, LV, Side


def relay(side: Side, inputs: Any, network: NetworkModel) -> BranchEnd:
    if bus := side.bus(inputs):
        return network.relay(inputs.transformer, bus)
    # A winding whose bus the register does not name still ends in a node of its own voltage.
    ends = places.ends_of(network.network, network.key(inputs.transformer))
    return min(ends, key=lambda end: abs(network.network.node(end.node).u_nom_kv - side.voltage_kv(inputs)))


def _bus(side: Side, inputs: Any, network: NetworkModel) -> AtNode:
    return AtNode(relay(side, inputs, network).node)


def _zone(side: Side, inputs: Any, network: NetworkModel) -> Zone:
    return network.zone(relay(side, inputs, network), into_bus=True)


def _reserve_zone(side: Side, inputs: Any, network: NetworkModel) -> list[Spot]:
    return reserve_spots(network, _zone(side, inputs, network)) if side in inputs.sides else []


def sources(side: Side, inputs: Any, network: NetworkModel) -> list[str]:
    """Those that can feed the HV network through this winding."""
    return sources_behind_winding(network, relay(side, inputs, network), relay(HV, inputs, network))


def is_live_alone(side: Side, inputs: Any, network: NetworkModel) -> bool:
    """Whether its bus has any supply but this transformer: a source, or a transformer in parallel."""
    end = relay(side, inputs, network)
    return bool(network.switchgear.scheme.sources_behind(end) or sources(side, inputs, network))


def _only_supply(inputs: Any, network: NetworkModel) -> tuple[str, ...]:
    """With these out, only the other windings feed the HV bus, and МТЗ has no supply of its own to cut."""
    if not any(sources(side, inputs, network) for side in inputs.far_sides):
        return ()
    scheme, high = network.switchgear.scheme, relay(HV, inputs, network)
    blocked = {node for side in inputs.sides for node in scheme.bus_group(relay(side, inputs, network).node)}
    feeding: dict[str, list[str]] = {}
    for end in scheme.connections(high.node):
        if scheme.is_closed(end) and scheme.element(end) != scheme.element(high):
            beyond = scheme.sources_at(scheme.reach([scheme.opposite(end).node], blocked))
            feeding[scheme.element(end)] = (
                [*beyond] if scheme.opposite(end).node else [*scheme.sources_beyond(end)]
            )
    ways = {element for element, own in feeding.items() if own}
    origins = {source for own in feeding.values() for source in own}
    return tuple(sorted({key for group in (ways, origins) if len(group) == 1 for key in group}))


def _least(at: Side, spots: list[Spot], inputs: Any, network: NetworkModel) -> list[Query]:
    keep = _only_supply(inputs, network)
    return at_spots(Measure.I_PHASE, Sense.MIN, relay(at, inputs, network), spots, keep=keep)


def through(side: Side, inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    if side not in inputs.sides:
        return []
    # A fault on the HV bus is external too, and is fed through the transformer if anything stands behind it.
    faults = tuple(_bus(each, inputs, network) for each in inputs.sides)
    return three_phase_currents(Sense.MAX, relay(side, inputs, network), faults)


def least_at_bus(at: Side, side: Side, inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    """And at the ends of whatever hangs on the bus with no device of its own."""
    if side not in inputs.sides:
        return []
    unswitched = far_spots(own_part(network, _zone(side, inputs, network)).far_points)
    return _least(at, [Spot(_bus(side, inputs, network)), *unswitched], inputs, network)


def least_in_reserve(at: Side, side: Side, inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    spots = _reserve_zone(side, inputs, network)
    return _least(at, spots, inputs, network) if spots else []


def _voltage(
    measure: Measure,
    sense: Sense,
    kinds: tuple[FaultKind, ...],
    side: Side,
    inputs: Any,
    network: NetworkModel,
) -> list[Query]:
    if not (spots := _reserve_zone(side, inputs, network)):
        return []
    keep = closed_couplers(network, _zone(side, inputs, network))
    return at_spots(measure, sense, relay(side, inputs, network), spots, kinds, keep=keep)


def residual_voltage(side: Side, inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _voltage(Measure.U_PHASE_TO_PHASE, Sense.MAX, THREE_PHASE, side, inputs, network)


def negative_voltage(side: Side, inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _voltage(Measure.U2, Sense.MIN, TWO_PHASE, side, inputs, network)


def _ends_but(side: Side, inputs: Any, network: NetworkModel) -> tuple[BranchEnd, ...]:
    return tuple(relay(each, inputs, network) for each in inputs.sides if each != side)


def fed_alone(source: Side, faulted: Side, inputs: Any, network: NetworkModel) -> list[Query]:
    """A fault at a winding's terminals with only one side's breaker closed: that side carries it all."""
    kinds: tuple[FaultKind, ...] = THREE_PHASE
    if faulted == HV:
        kinds = ALL_KINDS if inputs.transformer.hv_neutral_earthed else THREE_PHASE + TWO_PHASE
    place = places.just_inside(network.network, relay(faulted, inputs, network))
    at, opened = relay(source, inputs, network), _ends_but(source, inputs, network)
    return [Query(Measure.I_PHASE, Sense.MIN, at, (place,), kinds, open_ends=opened)]


def earth_fed_alone(source: Side, faulted: Side, inputs: Any, network: NetworkModel) -> list[Query]:
    asked = fed_alone(source, faulted, inputs, network)
    return [replace(each, measure=Measure.I_PHASE_DIFFERENCE, kinds=EARTH_KINDS) for each in asked]


def back_feed(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    """As when a generator is run up together with its transformer."""
    is_fed = inputs.fed_from_lv or is_live_alone(LV, inputs, network)
    return fed_alone(LV, HV, inputs, network) if is_fed else []


def fed_back(at: Side, faulted: Side, inputs: Any, network: NetworkModel) -> list[Query]:
    place, kinds = _bus(faulted, inputs, network), THREE_PHASE + TWO_PHASE
    return [Query(Measure.I_PHASE, Sense.MAX, relay(at, inputs, network), (place,), kinds)]


def from_neutral(inputs: Any, network: NetworkModel) -> list[Query]:
    """An earthed HV neutral feeds an earth fault of the network with no source behind it."""
    place = _bus(HV, inputs, network)
    return [Query(Measure.I_PHASE, Sense.MAX, relay(HV, inputs, network), (place,), EARTH_KINDS)]


def behind_peer(at: Side, peer: Connection, inputs: Any, network: NetworkModel) -> list[Query]:
    """With the HV bus supplied: an island of the two is no scheme to grade for."""
    scheme, high = network.switchgear.scheme, relay(HV, inputs, network)
    supplies = [scheme.element(end) for end in scheme.supplies(high.node)]
    keep = (peer.element, *(supplies if len(supplies) == 1 else ()))
    spots, kinds = spots_behind(network, [peer]), THREE_PHASE + TWO_PHASE
    return at_spots(Measure.I_PHASE, Sense.MAX, relay(at, inputs, network), spots, kinds, keep=keep)


def _on_bus(sense: Sense, inputs: Any, network: NetworkModel) -> list[Query]:
    kinds = ALL_KINDS if inputs.bus.voltage_kv >= EARTHED_FROM_KV else THREE_PHASE + TWO_PHASE
    return [Query(Measure.I_PHASE, sense, AtFault.POINT, (network.at_bus(inputs.bus),), kinds)]


def bus_greatest(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _on_bus(Sense.MAX, inputs, network)


def bus_least(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _on_bus(Sense.MIN, inputs, network)
