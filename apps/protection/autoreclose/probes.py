"""Each fault quantity as a question to the network model."""

from typing import Any

from apps.faults.fault import ALL_KINDS, EARTH_KINDS, UNBALANCED_KINDS, FaultKind
from apps.faults.search.queries import Measure, Query, Sense
from apps.network.model import NetworkModel
from apps.protection.common.lines import own_and_far_bus


def _on_open_line(
    measure: Measure, kinds: tuple[FaultKind, ...], inputs: Any, role: str, network: NetworkModel
) -> list[Query]:
    """What the line's VT sees while this end is open and the other end feeds the fault."""
    relay = network.relay(inputs.line, own_and_far_bus(inputs.line, role)[0])
    places = tuple(network.along(inputs.line, share) for share in (0, 0.5, 1))
    return [Query(measure, Sense.MIN, relay, places, kinds, open_ends=(relay,), line_side_voltage=True)]


def u2_on_line(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _on_open_line(Measure.U2, UNBALANCED_KINDS, inputs, role, network)


def u0_on_line(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _on_open_line(Measure.U0_X3, EARTH_KINDS, inputs, role, network)


def far_current(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    own, far = own_and_far_bus(inputs.line, role)
    relay, place = network.relay(inputs.line, own), network.inside(inputs.line, far)
    return [Query(Measure.I_PHASE, Sense.MIN, relay, (place,), ALL_KINDS)]
