"""Each fault quantity as a question to the network model."""

from typing import Any

from apps.faults.fault import FaultKind
from apps.faults.search.queries import AtFault, Measure, Query, Sense
from apps.network.model import NetworkModel
from apps.protection.common.probes import THREE_PHASE, Probe


def at_terminals(sense: Sense, kinds: tuple[FaultKind, ...]) -> Probe:
    """The generator's own current into a fault on its bus."""

    def probe(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
        if not (bus := inputs.generator.bus):
            return []
        relay = network.relay(inputs.generator, bus)
        return [Query(Measure.I_PHASE, sense, relay, (network.at_bus(bus),), kinds)]

    return probe


def behind_transformer(measure: Measure, sense: Sense, kinds: tuple[FaultKind, ...]) -> Probe:
    """At the generator, for a fault at the end of the backup zone."""

    def probe(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
        generator, transformer = inputs.generator, inputs.transformer
        if not (generator.bus and transformer and transformer.bus_hv):
            return []
        relay, place = network.relay(generator, generator.bus), network.at_bus(transformer.bus_hv)
        return [Query(measure, sense, relay, (place,), kinds, keep=(network.key(transformer),))]

    return probe


def system_current(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    """On the HV bus with the block's breaker open: what is left is the system's share."""
    transformer = inputs.transformer
    if not (transformer and transformer.bus_hv) or inputs.x_system_ohm is not None or inputs.is_isolated:
        return []
    place, breaker = network.at_bus(transformer.bus_hv), network.relay(transformer, transformer.bus_hv)
    return [Query(Measure.I_PHASE, Sense.MAX, AtFault.POINT, (place,), THREE_PHASE, open_ends=(breaker,))]


def breaker_current(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    """With the generator's breaker open: what the rest of the network sends into a fault behind it."""
    if not (bus := inputs.generator.bus) or inputs.is_isolated:
        return []
    place, breaker = network.at_bus(bus), network.relay(inputs.generator, bus)
    return [Query(Measure.I_PHASE, Sense.MAX, AtFault.POINT, (place,), THREE_PHASE, open_ends=(breaker,))]
