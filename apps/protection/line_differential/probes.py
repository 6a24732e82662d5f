"""Each fault quantity as a question to the network model."""

from typing import Any

from apps.faults.fault import ALL_KINDS, EARTH_KINDS, UNBALANCED_KINDS, BranchEnd, FaultKind, Place
from apps.faults.search.queries import Measure, Query, Sense, Sources
from apps.network.model import NetworkModel
from apps.protection.common.lines import own_and_far_bus
from apps.protection.common.probes import THREE_PHASE, at_spots, one_sided
from apps.protection.common.taps import spots_behind_tap

PHASE_FAULTS = (FaultKind.TWO_PHASE, FaultKind.THREE_PHASE)


def _relay(inputs: Any, role: str, network: NetworkModel) -> BranchEnd:
    return network.relay(inputs.line, own_and_far_bus(inputs.line, role)[0])


def _zone(inputs: Any, role: str, network: NetworkModel) -> tuple[Place, ...]:
    """The other half-set and the taps' buses bound it, whatever breakers the line has."""
    far = network.inside(inputs.line, own_and_far_bus(inputs.line, role)[1])
    return (far, *map(network.tap_end, inputs.taps))


def far_current(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    """With the far end open: (10) takes the arc under one-sided supply."""
    relay, places = _relay(inputs, role, network), _zone(inputs, role, network)
    return [Query(Measure.I_PHASE, Sense.MIN, relay, places, PHASE_FAULTS, cascade=True)]


def earth_current(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    relay, places = _relay(inputs, role, network), _zone(inputs, role, network)
    return [Query(Measure.I_PHASE, Sense.MIN, relay, places, EARTH_KINDS, cascade=True)]


def through_current(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    far_bus = network.at_bus(own_and_far_bus(inputs.line, role)[1])
    return [Query(Measure.I_PHASE, Sense.MAX, _relay(inputs, role, network), (far_bus,), ALL_KINDS)]


def tap_residual(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    """For a fault on the end's own bus: with the far end open, and where its 3U0 is greatest."""
    relay, bus = _relay(inputs, role, network), (network.at_bus(own_and_far_bus(inputs.line, role)[0]),)
    keep = tuple(network.key(each) for tap in inputs.taps for each in tap.transformers if network.knows(each))
    return [
        Query(Measure.I0_X3, Sense.MAX, relay, bus, EARTH_KINDS, cascade=True),
        Query(Measure.U0_X3, Sense.MAX, relay, bus, EARTH_KINDS, keep=keep),
    ]


def tap_reactance(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    places = tuple(network.tap_end(tap) for tap in inputs.taps if tap.length_km)  # infeed acts on a spur only
    return (
        [Query(Measure.X1, Sense.MAX, _relay(inputs, role, network), places, THREE_PHASE)] if places else []
    )


def near_current(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    place = network.inside(inputs.line, own_and_far_bus(inputs.line, role)[0])
    return [
        Query(Measure.I_PHASE, Sense.MIN, _relay(inputs, role, network), (place,), PHASE_FAULTS, cascade=True)
    ]


def i0_in_zone(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    relay, places = _relay(inputs, role, network), _zone(inputs, role, network)
    return [
        Query(
            Measure.I0_X3,
            Sense.MIN,
            relay,
            places,
            EARTH_KINDS,
            cascade=cascade,
            sources=Sources.OWN_SIDE_MIN,
        )
        for cascade in (False, True)
    ]


def _in_zone(measure: Measure, sense: Sense, kinds: tuple[FaultKind, ...], *site: Any) -> list[Query]:
    # The search covers the regime of СТО 56947007-29.120.70.032-2009, 5.4, and any that is worse.
    return [Query(measure, sense, _relay(*site), _zone(*site), kinds)]


def u0_in_zone(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    closed = _in_zone(Measure.U0_X3, Sense.MIN, EARTH_KINDS, inputs, role, network)
    return closed + one_sided(closed)


def u2_in_zone(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _in_zone(Measure.U2, Sense.MIN, UNBALANCED_KINDS, inputs, role, network)


def u1_in_zone(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _in_zone(Measure.U1, Sense.MAX, THREE_PHASE, inputs, role, network)


def _behind_taps(
    measure: Measure,
    sense: Sense,
    kinds: tuple[FaultKind, ...],
    inputs: Any,
    role: str,
    network: NetworkModel,
) -> list[Query]:
    """Also with the far end open, when this end feeds the whole fault."""
    spots = [spot for tap in inputs.taps for spot in spots_behind_tap(network, tap)]
    relay = _relay(inputs, role, network)
    return [
        each
        for cascade in (False, True)
        for each in at_spots(measure, sense, relay, spots, kinds, cascade=cascade)
    ]


def u2_behind_tap(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _behind_taps(Measure.U2, Sense.MAX, UNBALANCED_KINDS, inputs, role, network)


def u1_behind_tap(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _behind_taps(Measure.U1, Sense.MIN, ALL_KINDS, inputs, role, network)
