"""Faults on a bus section and at the ends of its feeders, as questions to the network model."""

from typing import Any

from apps.faults.fault import Place
from apps.faults.search.queries import AtFault, Measure, Point, Query, Sense
from apps.network.model import NetworkModel
from apps.protection.common.probes import THREE_PHASE, outgoing_ends, three_phase_currents


def _relay(inputs: Any, network: NetworkModel) -> Point:
    """An open section breaker, once closed, carries all that the other section's source gives to a fault."""
    return AtFault.POINT if inputs.is_normally_open else network.relay(inputs.element, inputs.bus)


def _feeder_ends(inputs: Any, network: NetworkModel) -> list[Place]:
    return outgoing_ends(network, inputs.buses, inputs.element)


def bus_max(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return three_phase_currents(Sense.MAX, _relay(inputs, network), map(network.at_bus, inputs.buses))


def bus_min(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return three_phase_currents(Sense.MIN, _relay(inputs, network), map(network.at_bus, inputs.buses))


def reserve_min(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return three_phase_currents(Sense.MIN, _relay(inputs, network), _feeder_ends(inputs, network))


def residual_max(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    ends, relay = tuple(_feeder_ends(inputs, network)), _relay(inputs, network)
    return [Query(Measure.U_PHASE_TO_PHASE, Sense.MAX, relay, ends, THREE_PHASE)] if ends else []
