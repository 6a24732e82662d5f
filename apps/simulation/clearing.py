"""How long a fault lasts at each place along a line."""

from collections.abc import Sequence

from apps.faults.fault import AtNode, Place
from apps.faults.network import Branch, BranchKind
from apps.faults.places import describe_place
from apps.faults.zones.scheme import far_node
from apps.simulation.areas import Area
from apps.simulation.audit_report import Clearing, LineTimes
from apps.simulation.cases import Outcome
from apps.simulation.protections import Plant


class _Ruler:
    """Distances from a line's first end, and the way from there to its farthest breaker."""

    def __init__(self, plant: Plant, area: Area) -> None:
        self.network, volts = plant.network, plant.scheme.voltages_kv
        top = max(area.all_nodes, key=volts.__getitem__)
        own = [each for each in area.branches if len(each.nodes) == 2]
        own = [each for each in own if all(plant.scheme.same_level(top, node) for node in each.nodes)]
        self.has_length = all(each.length_km for each in own if each.kind == BranchKind.LINE)
        nodes = list(dict.fromkeys(node for each in own for node in each.nodes)) or [top]
        ends = [each.node for each in area.bounds if each.node in nodes and plant.areas.has_breaker(each)]
        self.start = min(
            ends or nodes, key=lambda node: (len(self.network.supply_path(node)), nodes.index(node))
        )
        self.at: dict[str, float] = {self.start: 0.0}
        ways: dict[str, tuple[str, ...]] = {self.start: ()}
        queue = [self.start]
        for node in queue:
            for branch in own:
                if node in branch.nodes and (other := far_node(branch, node)) not in self.at:
                    self.at[other], ways[other] = (
                        self.at[node] + self._size(branch),
                        (*ways[node], branch.key),
                    )
                    queue.append(other)
        self.finish = max(queue, key=lambda node: (node != self.start, node in ends, self.at[node]))
        self.way = ways[self.finish]

    def _size(self, branch: Branch) -> float:
        return branch.length_km if self.has_length else abs(branch.z1_ohm or 0)

    def distance(self, place: Place) -> float:
        if isinstance(place, AtNode):
            size = self.at.get(place.node, 0.0)
        else:
            branch = self.network.branch(place.branch)
            near, far = self.at.get(branch.from_node, 0.0), self.at.get(branch.to_node, 0.0)
            size = near + (far - near) * place.position
        return round(size if self.has_length else 100 * size / (self.at[self.finish] or 1), 3)

    def is_aside(self, place: Place) -> bool:
        if isinstance(place, AtNode):
            return all(place.node not in self.network.branch(key).nodes for key in self.way)
        return place.branch not in self.way


def line_times(plant: Plant, area: Area, outcomes: Sequence[Outcome], assumed: Sequence[str]) -> LineTimes:
    longest: dict[Place, dict[str, float | None]] = {}
    for outcome in outcomes:
        if outcome.case.place and not outcome.is_dead:
            times, kind = longest.setdefault(outcome.case.place, {}), outcome.case.kind.value
            known, own = times.get(kind, 0.0), outcome.cleared_s
            times[kind] = None if known is None or own is None else max(known, round(own, 3))
    ruler, network = _Ruler(plant, area), plant.network
    points = (
        Clearing(describe_place(network, place), ruler.distance(place), ruler.is_aside(place), times)
        for place, times in longest.items()
    )
    return LineTimes(
        plant.areas.name(area),
        network.node_name(ruler.start),
        network.node_name(ruler.finish),
        "км" if ruler.has_length else "%",
        tuple(sorted(points, key=lambda each: (each.is_on_tap, each.distance))),
        tuple(assumed),
    )
