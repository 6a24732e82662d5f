"""Each fault quantity as a question to the network model."""

from typing import Any

from apps.faults.fault import ALL_KINDS, EARTH_KINDS, UNBALANCED_KINDS, FaultKind, Place
from apps.faults.search.queries import Measure, Query, Sense
from apps.network.model import NetworkModel
from apps.protection.common.taps import is_modelled, place_on_tap


def _tap_ends(inputs: Any, network: NetworkModel) -> tuple[Place, ...]:
    return tuple(place_on_tap(network, tap) for tap in inputs.line.taps.all() if is_modelled(network, tap))


def _on_open_line(
    measure: Measure, kinds: tuple[FaultKind, ...], inputs: Any, role: str, network: NetworkModel
) -> list[Query]:
    """What the line's VT sees while this end is open and the other end feeds the fault."""
    relay = network.relay(inputs.line, inputs.buses[role])
    places: tuple[Place, ...] = tuple(network.along(inputs.line, share) for share in (0, 0.5, 1))
    places += _tap_ends(inputs, network)
    return [Query(measure, Sense.MIN, relay, places, kinds, open_ends=(relay,), line_side_voltage=True)]


def u2_on_line(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _on_open_line(Measure.U2, UNBALANCED_KINDS, inputs, role, network)


def u0_on_line(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _on_open_line(Measure.U0_X3, EARTH_KINDS, inputs, role, network)


def far_current(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    own = inputs.buses[role]
    relay = network.relay(inputs.line, own)
    ends = (network.inside(inputs.line, bus) for bus in inputs.line.buses if bus != own)
    return [Query(Measure.I_PHASE, Sense.MIN, relay, (*ends, *_tap_ends(inputs, network)), ALL_KINDS)]
