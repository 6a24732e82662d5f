"""Three-phase currents along a radial line, as questions to the network model."""

from collections.abc import Iterable
from typing import Any

from apps.faults import places
from apps.faults.fault import AtNode, Place
from apps.faults.search.queries import Query, Sense
from apps.network.model import NetworkModel
from apps.protection.common.probes import line_ends, outgoing_ends, three_phase_currents


def _on_line(sense: Sense, inputs: Any, network: NetworkModel, where: Iterable[Place]) -> list[Query]:
    return three_phase_currents(sense, network.relay(inputs.line, inputs.bus), where)


def near_max(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _on_line(Sense.MAX, inputs, network, [network.inside(inputs.line, inputs.bus)])


def near_min(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _on_line(Sense.MIN, inputs, network, [network.inside(inputs.line, inputs.bus)])


def far_max(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _on_line(Sense.MAX, inputs, network, [network.inside(inputs.line, inputs.far_bus)])


def far_min(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    ends = line_ends(network, inputs.line, inputs.bus, inputs.line.taps.all())
    return _on_line(Sense.MIN, inputs, network, ends)


def back_max(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _on_line(Sense.MAX, inputs, network, [network.at_bus(inputs.bus)])


def reserve_min(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _on_line(Sense.MIN, inputs, network, outgoing_ends(network, [inputs.far_bus], inputs.line))


def _behind_transformers(inputs: Any, network: NetworkModel) -> list[Place]:
    high = {end.node for end in places.ends_of(network.network, network.key(inputs.line))}
    high.add(network.key(inputs.far_bus))
    known = [network.key(each) for each in inputs.fed_transformers if network.knows(each)]
    ends = [end.node for key in known for end in places.ends_of(network.network, key)]
    return [AtNode(node) for node in dict.fromkeys(ends) if node and node not in high]


def behind_max(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _on_line(Sense.MAX, inputs, network, _behind_transformers(inputs, network))


def behind_min(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _on_line(Sense.MIN, inputs, network, _behind_transformers(inputs, network))
