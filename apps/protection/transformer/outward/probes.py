"""Questions to the network model about faults in the network of the winding `inputs.outward_side`."""

from dataclasses import replace
from typing import Any

from apps.faults.fault import EARTH_KINDS, AtNode, BranchEnd
from apps.faults.search.queries import AtFault, Measure, Query, Sense
from apps.faults.zones.scheme import Kind
from apps.faults.zones.zone import Connection, FarPoint
from apps.network.model import NetworkModel
from apps.protection.common.back_feed import sources_behind_winding
from apps.protection.common.probes import THREE_PHASE, Spot, at_spots, far_spots, own_part, spots_behind
from apps.protection.transformer import probes
from apps.protection.transformer.sides import Side


def relay(inputs: Any, network: NetworkModel) -> BranchEnd:
    return probes.relay(inputs.outward_side, inputs, network)


def is_fed_behind(side: Side, inputs: Any, network: NetworkModel) -> bool:
    """Whether a source behind another winding can feed this side's network."""
    own, others = probes.relay(side, inputs, network), (each for each in inputs.sides if each != side)
    return any(sources_behind_winding(network, probes.relay(each, inputs, network), own) for each in others)


def is_answered(network: NetworkModel, queries: list[Query]) -> bool:
    """False where no regime sends current to these faults through the relay."""
    return any(finding.extreme and finding.extreme.value for finding in network.find(queries))


def _kinds(measure: Measure) -> Any:
    return THREE_PHASE if measure == Measure.I1 else EARTH_KINDS


def _ends_of(line: Connection, network: NetworkModel) -> list[tuple[FarPoint, Spot]]:
    points = own_part(network, network.zone(line.end)).far_points
    return [(p, Spot(p.place, line.way.tie or p.way.tie)) for p in points if not (line.way.tie and p.way.tie)]


def _in_cascade(measure: Measure, sense: Sense, at: BranchEnd, point: FarPoint, spot: Spot) -> list[Query]:
    opened = (point.end,) if point.has_device else ()
    return at_spots(measure, sense, at, [spot], _kinds(measure), open_ends=opened)


def share_max(measure: Measure, at: BranchEnd, leaving: Connection, network: NetworkModel) -> list[Query]:
    """Of this relay's current to a neighbour's: behind a transformer, or at a line's ends, closed or open."""
    if leaving.kind == Kind.TRANSFORMER:
        queries = at_spots(measure, Sense.MAX, at, spots_behind(network, [leaving]))
    else:
        ends = _ends_of(leaving, network)
        queries = at_spots(measure, Sense.MAX, at, [spot for _, spot in ends], _kinds(measure))
        queries += [each for end in ends for each in _in_cascade(measure, Sense.MAX, at, *end)]
    return [replace(each, divided_by=leaving.end, with_load=False) for each in queries]


def reactance_min(transformer: Connection, network: NetworkModel) -> list[Query]:
    return at_spots(Measure.X1, Sense.MIN, transformer.end, spots_behind(network, [transformer]))


def _on_bus(measure: Measure, inputs: Any, network: NetworkModel) -> list[Query]:
    """And at the ends of whatever hangs on the bus with no device of its own."""
    at = relay(inputs, network)
    unswitched = far_spots(own_part(network, network.zone(at, into_bus=True)).far_points)
    return at_spots(measure, Sense.MIN, at, [Spot(AtNode(at.node)), *unswitched], _kinds(measure))


def _at_line_ends(measure: Measure, inputs: Any, network: NetworkModel) -> list[Query]:
    """Once the far breaker has opened, which is when a back-up has to see the fault."""
    at = relay(inputs, network)
    lines = network.zone(at, into_bus=True).leaving(Kind.LINE)
    ends = (end for line in lines for end in _ends_of(line, network))
    return [each for end in ends for each in _in_cascade(measure, Sense.MIN, at, *end)]


def earth_on_bus(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _on_bus(Measure.I0_X3, inputs, network)


def earth_at_line_ends(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _at_line_ends(Measure.I0_X3, inputs, network)


def voltage_at_line_ends(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return _at_line_ends(Measure.U0_X3, inputs, network) or _on_bus(Measure.U0_X3, inputs, network)


def farthest_faults(inputs: Any, network: NetworkModel) -> list[Query]:
    """A relay measures the most where its current, or its share of the fault's, is the least."""
    at = relay(inputs, network)
    least = [*_at_line_ends(Measure.I1, inputs, network), *_on_bus(Measure.I1, inputs, network)]
    least = [each for each in least if each.places != (AtNode(at.node),)]
    return [*least, *(replace(each, divided_by=AtFault.POINT) for each in least)]


def nearest_spots(leaving: Connection, network: NetworkModel) -> list[Spot]:
    """Of the faults that its back-up protections may be left to clear."""
    if leaving.kind == Kind.TRANSFORMER:
        return spots_behind(network, [leaving])
    return [Spot(AtNode(leaving.end.node), leaving.way.tie)]


def nearest_faults(at: BranchEnd, spots: list[Spot]) -> list[Query]:
    """It measures the least where they are the greatest."""
    most = at_spots(Measure.I1, Sense.MAX, at, spots)
    return [*most, *(replace(each, divided_by=AtFault.POINT) for each in most)]


def through(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    return probes.through(inputs.outward_side, inputs, role, network)
