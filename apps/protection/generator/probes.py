"""Each fault quantity as a question to the network model."""

from typing import Any

from apps.faults.fault import AtNode, BranchEnd, FaultKind
from apps.faults.search.queries import AtFault, Measure, Query, Sense
from apps.network.model import NetworkModel
from apps.protection.common.probes import (
    THREE_PHASE,
    Probe,
    at_spots,
    closed_couplers,
    far_spots,
    reserve_spots,
    spots_behind,
)
from apps.protection.generator.site import Site, find_site, high_end, only_step_up


def at_terminals(sense: Sense, kinds: tuple[FaultKind, ...]) -> Probe:
    """The generator's own current into a fault on its bus."""

    def probe(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
        if not (bus := inputs.generator.bus):
            return []
        relay = network.relay(inputs.generator, bus)
        return [Query(Measure.I_PHASE, sense, relay, (network.at_bus(bus),), kinds)]

    return probe


def behind_transformer(measure: Measure, sense: Sense, kinds: tuple[FaultKind, ...]) -> Probe:
    """At the generator, for a fault behind each step-up transformer of its bus."""

    def probe(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
        if not (site := find_site(inputs, network)):
            return []
        relay, couplers, queries = site.zone.start, closed_couplers(network, site.zone), []
        for each in site.step_ups:
            spots = spots_behind(network, [each])
            queries += at_spots(measure, sense, relay, spots, kinds, keep=(each.element, *couplers))
        return queries

    return probe


def in_backup_zone(measure: Measure, sense: Sense, kinds: tuple[FaultKind, ...]) -> Probe:
    """Behind the step-up transformers, and at the ends of the lines that leave the generator's bus."""
    behind = behind_transformer(measure, sense, kinds)

    def probe(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
        if not (site := find_site(inputs, network)):
            return []
        spots = [*reserve_spots(network, site.zone), *far_spots(site.zone.far_points)]
        along = at_spots(
            measure, sense, site.zone.start, spots, kinds, keep=closed_couplers(network, site.zone)
        )
        return [*behind(inputs, role, network), *along]

    return probe


def system_current(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    """On the HV bus with the block's breaker open: what is left is the system's share."""
    if inputs.x_system_ohm is not None:
        return []
    if site := find_site(inputs, network):
        step_up = only_step_up(site, network)
        breaker = high_end(network, step_up) if step_up else None
    elif inputs.transformer and inputs.transformer.bus_hv and not inputs.is_isolated:
        breaker = network.relay(inputs.transformer, inputs.transformer.bus_hv)
    else:
        breaker = None
    return [_total_current(breaker.node, (breaker,))] if breaker else []


def _total_current(node: str, open_ends: tuple[BranchEnd, ...]) -> Query:
    return Query(Measure.I_PHASE, Sense.MAX, AtFault.POINT, (AtNode(node),), THREE_PHASE, open_ends=open_ends)


def from_outside(site: Site) -> list[Query]:
    """On the generator's bus with its generators off. In an island the others are all that there is."""
    own = site.zone.start
    return [_total_current(own.node, (own, *(each.end for each in site.neighbours if site.ties)))]


def breaker_current(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    """With the generator's breaker open: what the rest of the network sends into a fault behind it."""
    site = find_site(inputs, network)
    return [_total_current(site.zone.start.node, (site.zone.start,))] if site and not site.is_isolated else []
