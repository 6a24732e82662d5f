"""Every line of a network: four kinds of fault at both ends, intact and with each neighbour out.

A neighbour goes out as a whole element and, if it is coupled, is also tried earthed.

It is the update of reduction.py, laid out so that thousands of tiny systems are solved in one call.
"""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from apps.faults import boundary
from apps.faults.factorised import ANCHOR_PU, COLUMNS_AT_ONCE, Factorised
from apps.faults.fault import ALL_KINDS, EARTH_KINDS, UNBALANCED_KINDS, BranchEnd, FaultKind
from apps.faults.local import LIVE_V
from apps.faults.network import BranchKind
from apps.faults.reduction import LEAK_PU, Block, dense_blocks
from apps.faults.regime import NORMAL, Regime
from apps.faults.solver import PreparedNetwork
from apps.faults.stamps import NEGATIVE, POSITIVE, SEQUENCES, ZERO, Dense
from apps.faults.topology import Complexes, Status

# Each current with its sequence, its multiple, and the kinds of fault that produce it at all.
QUANTITIES = {
    "I1": (POSITIVE, 1, ALL_KINDS),
    "I2": (NEGATIVE, 1, UNBALANCED_KINDS),
    "3I0": (ZERO, 3, EARTH_KINDS),
}
FAULTS_PER_CASE = 2 * len(ALL_KINDS)
INTACT = None
ENTRIES_AT_ONCE = 200_000


class Outage(NamedTuple):
    element: str
    earthed: bool = False

    @property
    def regime(self) -> Regime:
        return Regime(earthed=(self.element,)) if self.earthed else Regime(out=(self.element,))


class SweepValue(NamedTuple):
    current_a: float
    node: str
    kind: FaultKind
    branch_out: str | None  # the first branch of the element that is out
    outage: Outage | None = None


@dataclass(frozen=True)
class EndExtremes:
    """By "I1", "I2" and "3I0"; empty if the line is dead in every case."""

    end: BranchEnd
    least: dict[str, SweepValue]
    greatest: dict[str, SweepValue]


@dataclass(frozen=True)
class Sweep:
    lines: int
    faults: int
    dead_faults: int  # of `faults`, those at a node with no voltage; they take no part in the extremes
    ends: list[EndExtremes]


class _Case(NamedTuple):
    line: int
    out: Outage | None
    unknowns: list[int]  # of the line's block, of the outage's blocks, then anchors; repeats do no harm
    fault_slots: tuple[int, int]
    flows: Complexes  # (sequence, end, unknown of the line's block)
    change: Complexes  # (sequence, unknown, unknown) of the outage's block
    injection_change: Complexes


def sweep(prepared: PreparedNetwork, regime: Regime = NORMAL, lines: Collection[str] | None = None) -> Sweep:
    """`lines` narrows the sweep to the lines among these branches."""
    base = prepared.factorised(regime)
    indices = [
        index
        for index, branch in enumerate(prepared.network.branches)
        if branch.kind == BranchKind.LINE
        and len(branch.nodes) == 2
        and branch.carries_load
        and (lines is None or branch.key in lines)
    ]
    planner = _Planner(base)
    cases = [case for index in indices for case in planner.cases(index)]
    if not cases:
        return Sweep(0, 0, 0, [])
    shapes: dict[tuple[int, int, int], list[int]] = {}
    for number, case in enumerate(cases):
        shapes.setdefault((len(case.unknowns), case.flows.shape[-1], case.change.shape[-1]), []).append(
            number
        )
    batches = []
    for (size, _, _), numbers in shapes.items():
        step = max(1, ENTRIES_AT_ONCE // size**2)
        batches += [numbers[start : start + step] for start in range(0, len(numbers), step)]
    unknowns = [np.array([cases[number].unknowns for number in batch]) for batch in batches]
    inverse = _SelectedInverse(base, unknowns)
    currents = np.empty((len(cases), 2, len(ALL_KINDS), 2, 3))
    live = np.empty((len(cases), 2), bool)
    for batch, batch_unknowns in zip(batches, unknowns, strict=True):
        batch_cases = [cases[number] for number in batch]
        currents[batch], live[batch] = _solve(
            base, batch_cases, batch_unknowns, inverse.among(batch_unknowns)
        )
    return Sweep(
        lines=len(indices),
        faults=len(cases) * FAULTS_PER_CASE,
        dead_faults=int((~live).sum()) * len(ALL_KINDS),
        ends=_extremes(base, cases, currents, live),
    )


class _Planner:
    def __init__(self, base: Factorised) -> None:
        self.base, self.topology, self.network = base, base.topology, base.topology.network
        self._around = cache(self._outages_around)
        self._difference = cache(self._difference_of)
        self._dense = cache(self._dense_of)

    def cases(self, line: int) -> list[_Case]:
        topology, base = self.topology, self.base
        block = topology.block_of[line]
        own = topology.unknowns_of(block)
        start, finish = topology.ends[line]
        slots = (own.index(start), own.index(finish))
        rows = slice(2 * block.index(line), 2 * block.index(line) + 2)
        cases = []
        for out in (INTACT, *self._around(topology.branches[line].element)):
            unknowns, change, injection_change = self._difference(out)
            flows = self._dense((block,), out if block in self._blocks_of(out) else INTACT).flows[:, rows]
            held = base.anchors_near(own + unknowns)
            cases.append(_Case(line, out, own + unknowns + held, slots, flows, change, injection_change))
        return cases

    def _outages_around(self, element: str) -> list[Outage]:
        """The elements at any node of the line and those coupled with it; the coupled ones earthed too."""
        network, topology = self.network, self.topology
        nodes = {node for branch in network.branches_of(element) for node in branch.nodes}
        near = {branch.element for node in nodes for branch in network.branches_at(node)}
        near = near.union(network.coupled_with(element)) - {element}
        out = [
            key
            for key in sorted(near, key=topology.members)
            if any(
                topology.branches[index].kind != BranchKind.BREAKER
                and self.base.states[index].status is Status.ON
                for index in topology.members(key)
            )
        ]
        return [*map(Outage, out), *(Outage(key, earthed=True) for key in out if network.coupled_with(key))]

    def _blocks_of(self, out: Outage | None) -> tuple[Block, ...]:
        members = self.topology.members(out.element) if out else ()
        return tuple(dict.fromkeys(self.topology.block_of[index] for index in members))

    def _unknowns_of(self, blocks: tuple[Block, ...]) -> list[int]:
        return list(dict.fromkeys(each for block in blocks for each in self.topology.unknowns_of(block)))

    def _dense_of(self, blocks: tuple[Block, ...], out: Outage | None) -> Dense:
        slot_of = {unknown: slot for slot, unknown in enumerate(self._unknowns_of(blocks))}
        members = [index for block in blocks for index in block]
        row_of_end = {
            2 * index + side: 2 * row + side for row, index in enumerate(members) for side in (0, 1)
        }
        changes = self.topology.changes(out.regime, self.base.states) if out else {}
        return dense_blocks(self.base, blocks, changes, slot_of, row_of_end)

    def _difference_of(self, out: Outage | None) -> tuple[list[int], Complexes, Complexes]:
        if out is INTACT:
            return [], np.zeros((3, 0, 0), complex), np.zeros(0, complex)
        blocks = self._blocks_of(out)
        before, after = self._dense(blocks, INTACT), self._dense(blocks, out)
        return self._unknowns_of(blocks), after.matrix - before.matrix, after.injections - before.injections


class _SelectedInverse:
    """Those entries of the inverse matrices that the cases need, gathered a few columns at a time."""

    def __init__(self, base: Factorised, batches: list[NDArray[np.intp]]) -> None:
        self._size = base.topology.size
        self._codes = np.unique(np.concatenate([np.unique(self._encode(batch)) for batch in batches]))
        columns, rows = np.divmod(self._codes, self._size)
        needed, order = np.unique(columns, return_inverse=True)
        self._values = np.empty((3, len(self._codes)), complex)
        for start in range(0, len(needed), COLUMNS_AT_ONCE):
            part = slice(*np.searchsorted(order, [start, start + COLUMNS_AT_ONCE]))
            for sequence in SEQUENCES:
                solved = base.columns(sequence, needed[start : start + COLUMNS_AT_ONCE])
                self._values[sequence, part] = solved[rows[part], order[part] - start]

    def among(self, unknowns: NDArray[np.intp]) -> Complexes:
        """(case, sequence, unknown, unknown)"""
        return self._values[:, np.searchsorted(self._codes, self._encode(unknowns))].transpose(1, 0, 2, 3)

    def _encode(self, unknowns: NDArray[np.intp]) -> NDArray[np.intp]:
        # Each entry comes from its own column: mixing in mirror images would mix their rounding errors.
        return unknowns[:, None, :] * self._size + unknowns[:, :, None]


def _solve(
    base: Factorised, cases: list[_Case], unknowns: NDArray[np.intp], impedances: Complexes
) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
    """Magnitudes by (case, faulted end, kind, measuring end, sequence), and which faulted ends are live."""
    count, size = unknowns.shape
    own = cases[0].flows.shape[-1]
    outage = slice(own, own + cases[0].change.shape[-1])
    diagonal = np.tile(LEAK_PU * (unknowns < base.topology.node_count)[:, None], (1, 3, 1))
    diagonal[:, :, outage.stop :] -= ANCHOR_PU * base.anchored[:, unknowns[:, outage.stop :]].transpose(
        1, 0, 2
    )
    matrices = np.eye(size) + impedances * diagonal[:, :, None, :]
    matrices[..., outage] += impedances[..., outage] @ np.array([case.change for case in cases])
    slots = np.array([case.fault_slots for case in cases])
    sides = np.zeros((count, 3, size, 3), complex)
    sides[..., :2] = np.take_along_axis(impedances, slots[:, None, None, :], axis=3)
    injected = np.array([case.injection_change for case in cases])
    sides[:, POSITIVE, :, 2] = base.prefault[unknowns]
    sides[:, POSITIVE, :, 2] += (impedances[:, POSITIVE, :, outage] * injected[:, None]).sum(axis=-1)
    solved = base.solve_dense(matrices, sides)

    flows = np.array([case.flows for case in cases]) @ solved[:, :, :own]
    each = np.arange(count)
    currents = np.empty((count, 2, len(ALL_KINDS), 2, 3))
    live = np.empty((count, 2), bool)
    for side in (0, 1):
        thevenin = solved[each, :, slots[:, side], side]
        voltage = solved[each, POSITIVE, slots[:, side], 2]
        live[:, side] = abs(voltage) > LIVE_V
        for order, kind in enumerate(ALL_KINDS):
            on_voltage, on_current, _ = boundary.short_circuit(kind)
            fault = base.solve_dense(
                on_voltage * thevenin[:, None, :] - on_current,
                (voltage[:, None] * on_voltage[:, POSITIVE])[..., None],
            )
            currents[:, side, order] = abs(flows[..., 2] - flows[..., side] * fault).transpose(0, 2, 1)
    return currents, live


def _extremes(
    base: Factorised, cases: list[_Case], currents: NDArray[np.float64], live: NDArray[np.bool_]
) -> list[EndExtremes]:
    branches = base.topology.branches
    starts = np.array([number for number, case in enumerate(cases) if case.out is INTACT])
    lines = [branches[cases[start].line] for start in starts]
    line_of_fault = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(cases)) * FAULTS_PER_CASE)
    numbers = np.arange(len(line_of_fault))
    results = [[EndExtremes(BranchEnd(line.key, node), {}, {}) for node in line.nodes] for line in lines]
    for name, (sequence, multiple, kinds) in QUANTITIES.items():
        counted = (live[:, :, None] & np.array([kind in kinds for kind in ALL_KINDS])).ravel()
        for end, sign in ((0, 1), (0, -1), (1, 1), (1, -1)):
            signed = np.where(counted, sign * multiple * currents[..., end, sequence].ravel(), np.inf)
            best = np.minimum.reduceat(signed, starts * FAULTS_PER_CASE)
            matching = np.where(signed == best[line_of_fault], numbers, len(numbers))
            first = np.minimum.reduceat(matching, starts * FAULTS_PER_CASE)
            for line, ends, value, fault in zip(lines, results, best.tolist(), first.tolist(), strict=True):
                if value != np.inf:
                    case, rest = divmod(fault, FAULTS_PER_CASE)
                    side, kind = divmod(rest, len(ALL_KINDS))
                    out = cases[case].out
                    key = branches[base.topology.members(out.element)[0]].key if out else None
                    found = SweepValue(
                        abs(value), line.to_node if side else line.from_node, ALL_KINDS[kind], key, out
                    )
                    (ends[end].least if sign > 0 else ends[end].greatest)[name] = found
    return [extremes for ends in results for extremes in ends]
