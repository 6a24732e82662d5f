"""Places a circuit on a grid: a column for each step from the supply, and a lane for each branch.

A node is a bar across the lanes of its branches. A branch that closes a ring leaves both its nodes by lanes
of its own, which meet beyond everything between them, so no wire ever runs through a symbol.
"""

from dataclasses import dataclass, field

from apps.calc.circuit import EARTH_NODE, Circuit, CircuitBranch

TURN_GAP = 0.14  # between the wires that close rings, in columns


@dataclass
class Wire:
    """It leaves `node` along `lane` and is one column long. With no branch, it leads out of the circuit."""

    branch: CircuitBranch | None
    node: int
    lane: int
    step: int = 1  # −1: against the columns
    return_lane: int | None = None
    turn: float = 0.0  # the column at which it turns to the return lane


@dataclass
class Grid:
    columns: dict[int, int] = field(default_factory=dict)  # by node
    lanes: dict[int, list[int]] = field(default_factory=dict)  # by node
    wires: list[Wire] = field(default_factory=list)
    reach: list[float] = field(default_factory=list)  # by lane, the last column that it occupies


def far_node(branch: CircuitBranch, node: int) -> int:
    return branch.finish if branch.start == node else branch.start


def lay_out(circuit: Circuit) -> Grid:
    grid, parents = Grid(), dict[int, int]()
    beyond = {node.number for node in circuit.nodes if node.beyond}
    at = {
        node.number: [branch for branch in circuit.branches if node.number in (branch.start, branch.finish)]
        for node in circuit.nodes
    }
    rings: dict[int, Wire] = {}

    def new_lane(node: int) -> int:
        grid.lanes[node].append(len(grid.reach))
        grid.reach.append(grid.columns[node] + 1)
        return len(grid.reach) - 1

    def place(node: int, own: list[CircuitBranch]) -> None:
        first_lane, grid.lanes[node] = len(grid.reach), []
        ends = {branch.number: far_node(branch, node) for branch in own}
        for child in dict.fromkeys(end for end in ends.values() if parents.get(end) == node):
            start, bundle = len(grid.reach), [branch for branch in own if ends[branch.number] == child]
            place(child, [branch for branch in at[child] if branch not in bundle])
            for lane, branch in enumerate(bundle, start):
                if lane == len(grid.reach):
                    new_lane(node)
                grid.wires.append(Wire(branch, node, lane))
                grid.lanes[node].append(lane)
                grid.lanes[child].append(lane)
        for branch in own:
            if branch.number in rings:
                rings[branch.number].return_lane = new_lane(node)
            elif parents.get(ends[branch.number]) != node:
                grid.wires.append(Wire(branch, node, new_lane(node)))
                if ends[branch.number] != EARTH_NODE:
                    rings[branch.number] = grid.wires[-1]
        if node in beyond:
            grid.wires.append(Wire(None, node, new_lane(node)))
        if len(grid.reach) == first_lane:
            new_lane(node)
            grid.reach[-1] -= 1

    for root in at:
        if root in grid.columns:
            continue
        grid.columns[root], queue = 1, [root]
        for node in queue:
            for other in (far_node(branch, node) for branch in at[node]):
                if other != EARTH_NODE and other not in grid.columns:
                    grid.columns[other], parents[other] = grid.columns[node] + 1, node
                    queue.append(other)
        supply = next((branch for branch in at[root] if branch.kind == "source"), None)
        if supply or root in beyond:
            grid.wires.append(Wire(supply, root, len(grid.reach), step=-1))
            beyond -= set() if supply else {root}
        place(root, [branch for branch in at[root] if branch is not supply])
    for wire in sorted(rings.values(), key=lambda wire: (wire.return_lane or 0) - wire.lane):
        crossed = range(wire.lane, (wire.return_lane or 0) + 1)
        wire.turn = max(grid.reach[lane] for lane in crossed) + TURN_GAP
        for lane in crossed:
            grid.reach[lane] = wire.turn
    return grid
