"""The part of the network around a fault, with its currents and voltages."""

from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass

from apps.faults.fault import AtNode, BranchEnd, Place
from apps.faults.network import Branch, BranchKind, Network
from apps.faults.readings import Phasors, Reading
from apps.faults.solver import Solution

CLEARANCE = 0.15
SIDESTEPS = ((0.0, 0.0), (0.0, 0.3), (0.0, -0.3), (0.3, 0.0), (0.3, 0.3))


@dataclass(frozen=True)
class NearNode:
    key: str
    name: str
    voltage_v: Phasors
    is_live: bool
    is_internal: bool  # a tap point or a star point, not a bus
    hidden_branches: int  # those that lead out of the picture
    is_named_tap: bool = False  # a substation that a workbook names on a line, with nothing connected


@dataclass(frozen=True)
class NearBranch:
    key: str
    element: str
    name: str
    kind: BranchKind
    from_node: str  # EARTH at one end of a source or a shunt
    to_node: str
    at_from: Reading
    at_to: Reading
    in_service: bool


@dataclass(frozen=True)
class Neighbourhood:
    nodes: tuple[NearNode, ...]
    branches: tuple[NearBranch, ...]


def nodes_of(network: Network, place: Place) -> list[str]:
    if isinstance(place, AtNode):
        return [network.node(place.node).key]
    members = network.branches_of(network.branch(place.branch).element)
    return list(dict.fromkeys(node for branch in members for node in branch.nodes))


def steps_from(network: Network, start: Iterable[str], steps: int) -> dict[str, int]:
    """Nodes by how many elements away they are. A closed coupler is no step."""
    found: dict[str, int] = {}
    queue = deque((node, 0) for node in start)
    while queue:
        node, distance = queue.popleft()
        if found.get(node, steps + 1) <= distance:
            continue
        found[node] = distance
        inside = network.is_internal(node)
        for branch in network.branches_at(node):
            for other in branch.nodes:
                if other != node:
                    queue.append((other, distance + (not (inside or _is_link(network, branch, other)))))
    return found


def _is_link(network: Network, branch: Branch, beyond: str) -> bool:
    """A coupler or a tap of no length. The breaker at an element's own end is the step into it."""
    if branch.kind != BranchKind.BREAKER or not branch.closed:
        return False
    own = [b for b in network.branches_of(branch.element) if b.kind != BranchKind.BREAKER]
    return not own or sum(b.kind == BranchKind.LINE and beyond in b.nodes for b in own) > 1


def neighbourhood(
    solution: Solution, steps: int = 2, around: Place | None = None, max_nodes: int = 60
) -> Neighbourhood:
    """Around the fault unless told otherwise. The outermost steps are dropped to stay within `max_nodes`."""
    network, place = solution.network, around or solution.fault.place
    centre = nodes_of(network, place) if place else [network.nodes[0].key]
    shown = steps_from(network, centre, steps)
    while len(shown) > max_nodes and (steps := max(shown.values())) > 0:
        shown = steps_from(network, centre, steps - 1)
    touching = {branch.key: branch for node in shown for branch in network.branches_at(node)}
    branches = [branch for branch in touching.values() if all(node in shown for node in branch.nodes)]
    inside = {branch.key for branch in branches}
    return Neighbourhood(
        nodes=tuple(
            NearNode(
                node,
                network.node_name(node),
                voltage_v=solution.voltage_v(node),
                is_live=solution.is_live(node),
                is_internal=network.is_internal(node),
                hidden_branches=sum(branch.key not in inside for branch in network.branches_at(node)),
                is_named_tap=network.is_imported
                and bool(network.node(node).name)
                and all(network.is_line(branch.element) for branch in network.branches_at(node)),
            )
            for node in shown
        ),
        branches=tuple(
            NearBranch(
                branch.key,
                branch.element,
                network.element_name(branch.element),
                branch.kind,
                branch.from_node,
                branch.to_node,
                at_from=solution.at(BranchEnd(branch.key, branch.from_node)),
                at_to=solution.at(BranchEnd(branch.key, branch.to_node)),
                in_service=solution.in_service(branch.key),
            )
            for branch in branches
        ),
    )
