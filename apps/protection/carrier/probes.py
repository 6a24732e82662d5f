"""Each fault quantity as a question to the network model, in the regimes of clauses 5.3 and 5.4."""

from dataclasses import replace
from typing import Any

from apps.faults.fault import EARTH_KINDS, BranchEnd, FaultKind, Place
from apps.faults.search.queries import AtFault, Measure, Query, Reason, Sense, Sources
from apps.network.model import NetworkModel
from apps.protection.common.probes import THREE_PHASE, Probe, at_spots, one_sided
from apps.protection.common.taps import spots_behind_tap


def relay(inputs: Any, role: str, network: NetworkModel) -> BranchEnd:
    return network.relay(inputs.line, inputs.ends[role].bus)


def inside(inputs: Any, role: str, network: NetworkModel) -> Place:
    return network.inside(inputs.line, inputs.ends[role].bus)


def zone(inputs: Any, role: str, network: NetworkModel) -> tuple[Place, ...]:
    """Table 5-1: the other ends, and the buses of the taps."""
    ends = (inside(inputs, other, network) for other in inputs.ends if other != role)
    return (*ends, *map(network.tap_end, inputs.load_taps))


def least(measure: Measure, *kinds: FaultKind) -> Probe:
    def probe(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
        return [
            Query(
                measure,
                Sense.MIN,
                relay(inputs, role, network),
                zone(inputs, role, network),
                kinds,
                with_load=getattr(inputs, "currents_with_load", False),
                sources=Sources.OWN_SIDE_MIN if measure.is_current else Sources.ALL_MAX,
            )
        ]

    return probe


def _far_end(inputs: Any, role: str, network: NetworkModel) -> tuple[Place]:
    return (inside(inputs, inputs.opposite(role).role, network),)


def greatest_at_far_end(measure: Measure, kind: FaultKind) -> Probe:
    def probe(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
        at, places = relay(inputs, role, network), _far_end(inputs, role, network)
        return [Query(measure, Sense.MAX, at, places, (kind,), with_load=False, sources=Sources.ALL_MAX)]

    return probe


def greatest_total(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    places = _far_end(inputs, role, network)
    return [Query(Measure.I1, Sense.MAX, AtFault.POINT, places, THREE_PHASE, sources=Sources.ALL_MAX)]


def _weakest_at_each_place(inputs: Any, role: str, network: NetworkModel, r_ohm: float) -> list[Query]:
    """The relay measures most where its own share of the fault current is least."""
    at = relay(inputs, role, network)
    return [
        Query(
            Measure.I1, Sense.MIN, at, (place,), THREE_PHASE, r_fault_ohm=r_ohm, sources=Sources.OWN_SIDE_MIN
        )
        for place in zone(inputs, role, network)
    ]


def bolted_faults(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    queries = _weakest_at_each_place(inputs, role, network, 0)
    return queries if inputs.is_multi_ended else queries[1:]  # the line itself has its own condition


def outfeed(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    """A fault that lies behind the relay measures as infinitely far."""
    ends = tuple(inside(inputs, other, network) for other in inputs.ends if other != role)
    return [Query(Measure.X1, Sense.MAX, relay(inputs, role, network), ends, THREE_PHASE)]


def regimes_fed_round(inputs: Any, role: str, network: NetworkModel) -> list[str]:
    """Those that the search leaves out as unfed for a fault at the far end, but not for a near one."""
    at, places = (
        relay(inputs, role, network),
        (*_far_end(inputs, role, network), inside(inputs, role, network)),
    )
    queries = [
        Query(Measure.I1, Sense.MIN, at, (each,), THREE_PHASE, sources=Sources.OWN_SIDE_MIN)
        for each in places
    ]
    far, near = (
        [each.regime_words for each in finding.skipped if each.reason == Reason.UNFED]
        for finding in network.find(queries)
    )
    return [words for words in far if words not in near]


def least_i2_anywhere(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    """An earth fault's I2 may be least in another regime than that of 5.3, along the line, or fed one way."""
    places = zone(inputs, role, network)
    if not regimes_fed_round(inputs, role, network):  # else it falls to zero, and a check of its own fails
        places += tuple(network.along(inputs.line, tenths / 10) for tenths in range(1, 10))
    closed = Query(Measure.I2, Sense.MIN, relay(inputs, role, network), places, EARTH_KINDS, with_load=False)
    return [closed, *one_sided([replace(closed, places=zone(inputs, role, network))])]


def arcing_faults(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _weakest_at_each_place(inputs, role, network, inputs.arc_ohm)


def shares(measure: Measure, kind: FaultKind) -> Probe:
    """For a fault on the bus behind each end, this end's current over that of each of the others."""

    def probe(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
        at = relay(inputs, role, network)
        return [
            Query(
                measure,
                Sense.MAX,
                at,
                (network.at_bus(end.bus),),
                (kind,),
                relay(inputs, other, network),
                with_load=False,
            )
            for end in inputs.ends.values()
            for other in inputs.ends
            if other != role and inputs.is_multi_ended
        ]

    return probe


def own_feed(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    at, places = relay(inputs, role, network), (inside(inputs, role, network),)
    return [Query(Measure.I1, Sense.MAX, at, places, THREE_PHASE)]


def behind_taps(measure: Measure, kinds: tuple[FaultKind, ...]) -> Probe:
    def probe(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
        spots = [spot for tap in inputs.open_taps for spot in spots_behind_tap(network, tap)]
        closed = at_spots(measure, Sense.MAX, relay(inputs, role, network), spots, kinds, with_load=False)
        return closed + one_sided(closed)

    return probe


def asked_otherwise(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    """For a quantity that the model gives, though not as the extreme of a fault."""
    return []
