"""Each fault quantity as a question to the network model. Its search covers the extreme taps."""

from typing import Any

from apps.faults import places
from apps.faults.fault import ALL_KINDS, AtNode, BranchEnd, FaultKind, Place
from apps.faults.search.queries import AtFault, Measure, Query, Sense
from apps.grid.models.instruments import EARTHED_FROM_KV
from apps.network.model import NetworkModel
from apps.protection.common.probes import THREE_PHASE, TWO_PHASE, outgoing_ends, three_phase_currents
from apps.protection.transformer.sides import HV, LV, Side


def _relay(side: Side, inputs: Any, network: NetworkModel) -> BranchEnd:
    if bus := side.bus(inputs):
        return network.relay(inputs.transformer, bus)
    # A winding whose bus the register does not name still ends in a node of its own voltage.
    ends = places.ends_of(network.network, network.key(inputs.transformer))
    return min(ends, key=lambda end: abs(network.network.node(end.node).u_nom_kv - side.voltage_kv(inputs)))


def _bus(side: Side, inputs: Any, network: NetworkModel) -> AtNode:
    return AtNode(_relay(side, inputs, network).node)


def _reserve_zone(side: Side, inputs: Any, network: NetworkModel) -> tuple[Place, ...]:
    """The far ends of the lines that leave this side's bus, and of their taps."""
    bus = side.bus(inputs)
    return tuple(outgoing_ends(network, [bus])) if bus else ()


def through(side: Side, inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    if side not in inputs.sides:
        return []
    # A fault on the HV bus is external too, and is fed through the transformer if anything stands behind it.
    faults = tuple(_bus(each, inputs, network) for each in inputs.sides)
    return three_phase_currents(Sense.MAX, _relay(side, inputs, network), faults)


def least_at_bus(relay: Side, side: Side, inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    if side not in inputs.sides:
        return []
    place = _bus(side, inputs, network)
    return three_phase_currents(Sense.MIN, _relay(relay, inputs, network), [place])


def least_in_reserve(relay: Side, side: Side, inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    zone = _reserve_zone(side, inputs, network) if side in inputs.sides else ()
    return three_phase_currents(Sense.MIN, _relay(relay, inputs, network), zone) if zone else []


def _voltage(
    measure: Measure,
    sense: Sense,
    kinds: tuple[FaultKind, ...],
    side: Side,
    inputs: Any,
    network: NetworkModel,
) -> list[Query]:
    zone = _reserve_zone(side, inputs, network) if side in inputs.sides else ()
    return [Query(measure, sense, _relay(side, inputs, network), zone, kinds)] if zone else []


def residual_voltage(side: Side, inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _voltage(Measure.U_PHASE_TO_PHASE, Sense.MAX, THREE_PHASE, side, inputs, network)


def negative_voltage(side: Side, inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _voltage(Measure.U2, Sense.MIN, TWO_PHASE, side, inputs, network)


def back_feed(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    """With the HV breaker open, as when a generator is run up together with its transformer."""
    if not inputs.fed_from_lv:
        return []
    high = _relay(HV, inputs, network)
    kinds = ALL_KINDS if inputs.transformer.hv_neutral_earthed else THREE_PHASE + TWO_PHASE
    place = places.just_inside(network.network, high)
    return [
        Query(Measure.I_PHASE, Sense.MIN, _relay(LV, inputs, network), (place,), kinds, open_ends=(high,))
    ]


def _on_bus(sense: Sense, inputs: Any, network: NetworkModel) -> list[Query]:
    kinds = ALL_KINDS if inputs.bus.voltage_kv >= EARTHED_FROM_KV else THREE_PHASE + TWO_PHASE
    return [Query(Measure.I_PHASE, sense, AtFault.POINT, (network.at_bus(inputs.bus),), kinds)]


def bus_greatest(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _on_bus(Sense.MAX, inputs, network)


def bus_least(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _on_bus(Sense.MIN, inputs, network)
