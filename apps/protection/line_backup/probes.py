"""Fault quantities and distribution coefficients as questions to the network model."""

from dataclasses import replace
from typing import Any

from apps.faults.fault import ALL_KINDS, EARTH_KINDS, AtNode, BranchEnd, FaultKind, Place
from apps.faults.network import EARTH
from apps.faults.search.queries import AtFault, Measure, Query, Sense
from apps.grid.models import Line, Transformer
from apps.network.model import NetworkModel
from apps.protection.common.lines import other_end
from apps.protection.common.probes import THREE_PHASE, TWO_PHASE, line_ends

ZONE_END = 0.85  # about where the first stage of an adjacent line's protection ends


def _relay(inputs: Any, network: NetworkModel) -> BranchEnd:
    return network.relay(inputs.line, inputs.own_bus)


def _line_ends(inputs: Any, network: NetworkModel) -> tuple[Place, ...]:
    return line_ends(network, inputs.line, inputs.own_bus, inputs.taps)


def _current(
    sense: Sense, kinds: tuple[FaultKind, ...], inputs: Any, network: NetworkModel, *places: Place
) -> list[Query]:
    return [Query(Measure.I_PHASE, sense, _relay(inputs, network), places, kinds)]


def _with_cascade(queries: list[Query]) -> list[Query]:
    return [*queries, *(replace(query, cascade=True) for query in queries)]


def near_max(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _current(Sense.MAX, THREE_PHASE, inputs, network, network.inside(inputs.line, inputs.own_bus))


def near_min(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _current(Sense.MIN, TWO_PHASE, inputs, network, network.inside(inputs.line, inputs.own_bus))


def far_max(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _current(Sense.MAX, ALL_KINDS, inputs, network, network.at_bus(inputs.far_bus))


def back_max(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _current(Sense.MAX, ALL_KINDS, inputs, network, network.at_bus(inputs.own_bus))


def far_two_phase_min(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _current(Sense.MIN, TWO_PHASE, inputs, network, *_line_ends(inputs, network))


def far_min(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _current(Sense.MIN, ALL_KINDS, inputs, network, *_line_ends(inputs, network))


def total_max(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    """All the current in the arc, from both ends."""
    ends = tuple(network.inside(inputs.line, bus) for bus in (inputs.own_bus, inputs.far_bus))
    return [Query(Measure.I_PHASE, Sense.MAX, AtFault.POINT, ends, ALL_KINDS)]


def behind_tap_max(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    places = [place for tap in inputs.taps for place in network.behind_tap(tap)]
    return _with_cascade(_current(Sense.MAX, THREE_PHASE, inputs, network, *places)) if places else []


def external_max(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    places: list[Place] = [
        network.inside(row.line, other_end(row.line, inputs.far_bus)) for row in inputs.rows["adjacent"]
    ]
    for row in inputs.rows["transformers"]:
        places += _windings(inputs, row.transformer, network)[1]
    return _current(Sense.MAX, THREE_PHASE, inputs, network, *(places or [network.at_bus(inputs.far_bus)]))


def earth_max(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    """Also for a fault on a coupled line that has opened at one end: coupling then adds to the current."""
    on_bus = Query(
        Measure.I0_X3, Sense.MAX, _relay(inputs, network), (network.at_bus(inputs.far_bus),), EARTH_KINDS
    )
    queries = [on_bus]
    for coupling in inputs.line.couplings():
        is_second = coupling.line_a == inputs.line
        other = coupling.line_b if is_second else coupling.line_a
        if not network.knows(other):
            continue
        start_km = coupling.start_b_km if is_second else coupling.start_a_km
        edges = (km / other.length_km for km in (start_km, start_km + coupling.length_km))
        inner = [network.along(other, share) for share in edges if 0 < round(share, 6) < 1]
        ends = other.buses
        # A fault fed from this bus lies behind the relay, so a line that starts here is opened here.
        for bus in [inputs.own_bus] if inputs.own_bus in ends else [b for b in ends if b != inputs.far_bus]:
            places = (network.inside(other, bus), *inner)
            queries.append(replace(on_bus, places=places, open_ends=(network.relay(other, bus),)))
    return queries


def earth_behind_max(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    queries = []
    for transformer in inputs.autotransformers:
        earthed_side = _windings(inputs, transformer, network)[1][-1]
        query = Query(Measure.I0_X3, Sense.MAX, _relay(inputs, network), (earthed_side,), EARTH_KINDS)
        queries += _with_cascade([query]) if inputs.tap_of(transformer) else [query]
    return queries


def earth_min(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return [
        Query(Measure.I0_X3, Sense.MIN, _relay(inputs, network), _line_ends(inputs, network), EARTH_KINDS)
    ]


def _closes_a_loop(inputs: Any, line: Line, network: NetworkModel) -> bool:
    """Whether an adjacent line's far end is joined to the relay's bus by another way."""
    queue = [network.relay(line, other_end(line, inputs.far_bus)).node]
    seen = {*queue, EARTH, network.key(inputs.far_bus)}
    for node in queue:
        for branch in network.network.branches_at(node):
            if branch.closed:
                queue += [other for other in branch.nodes if other not in seen]
                seen.update(branch.nodes)
    return network.key(inputs.own_bus) in queue


def _at_adjacent_end(measure: Measure, inputs: Any, line: Line, network: NetworkModel) -> Query:
    """In a loop this current may vanish or reverse, so back-up counts once the other end has tripped."""
    beyond = other_end(line, inputs.far_bus)
    return Query(
        measure,
        Sense.MIN,
        _relay(inputs, network),
        (network.inside(line, beyond),),
        EARTH_KINDS if measure == Measure.I0_X3 else THREE_PHASE,
        open_ends=(network.relay(line, beyond),) if _closes_a_loop(inputs, line, network) else (),
        with_load=False,
    )


def _greatest_share(measure: Measure, inputs: Any, line: Line, network: NetworkModel) -> list[Query]:
    """At the end of the adjacent stage's reach, with that line's far end closed and open."""
    beyond = other_end(line, inputs.far_bus)
    zone_end = network.along(line, line.share_of_length(ZONE_END if beyond == line.bus_to else 1 - ZONE_END))
    closed = replace(
        _at_adjacent_end(measure, inputs, line, network),
        sense=Sense.MAX,
        places=(zone_end,),
        divided_by=network.relay(line, inputs.far_bus),
        open_ends=(),
    )
    opened = replace(
        closed, places=(zone_end, network.inside(line, beyond)), open_ends=(network.relay(line, beyond),)
    )
    return [closed, opened]


def line_share_max(inputs: Any, line: Line, network: NetworkModel) -> list[Query]:
    return _greatest_share(Measure.I1, inputs, line, network)


def earth_share_max(inputs: Any, line: Line, network: NetworkModel) -> list[Query]:
    return _greatest_share(Measure.I0_X3, inputs, line, network)


def line_share_min(inputs: Any, line: Line, network: NetworkModel) -> list[Query]:
    query = _at_adjacent_end(Measure.I1, inputs, line, network)
    return [replace(query, divided_by=network.relay(line, inputs.far_bus))]


def earth_reserve_min(inputs: Any, line: Line, network: NetworkModel) -> list[Query]:
    return [_at_adjacent_end(Measure.I0_X3, inputs, line, network)]


def _windings(inputs: Any, transformer: Transformer, network: NetworkModel) -> tuple[BranchEnd, list[AtNode]]:
    """The side that faces the line, and the terminals of the others, the lowest voltage first."""
    tap = inputs.tap_of(transformer)
    facing = network.tap_winding(tap, transformer) if tap else network.relay(transformer, inputs.far_bus)
    others = network.behind(transformer, facing)
    return facing, sorted(others, key=lambda place: network.network.node(place.node).u_nom_kv)


def transformer_share_max(inputs: Any, transformer: Transformer, network: NetworkModel) -> list[Query]:
    facing, behind = _windings(inputs, transformer, network)
    relay = _relay(inputs, network)
    queries = [Query(Measure.I1, Sense.MAX, relay, tuple(behind), THREE_PHASE, facing, with_load=False)]
    return _with_cascade(queries) if inputs.tap_of(transformer) else queries


def transformer_share_min(inputs: Any, transformer: Transformer, network: NetworkModel) -> list[Query]:
    query = transformer_share_max(inputs, transformer, network)[0]
    return [replace(query, sense=Sense.MIN, places=query.places[:1])]
