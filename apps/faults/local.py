"""Solves a fault on a reduced network, for all of its cases at once."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from apps.faults import boundary
from apps.faults.errors import NetworkError
from apps.faults.fault import AtNode, Fault, FaultKind, OnBranch, Phase
from apps.faults.network import BranchKind
from apps.faults.reduction import LEAK_PU, Core, dense_blocks
from apps.faults.stamps import NEGATIVE, POSITIVE, ZERO, Cuts, Split
from apps.faults.topology import EARTH_INDEX, REFERENCE_KV, Complexes, Topology
from apps.faults.validation import LARGEST_VALUE

# Below 2 % of its rated voltage a node counts as dead.
LIVE_V = 0.02 * REFERENCE_KV * 1000 / math.sqrt(3)
# A fault nearer than this to the end of a line is put at the end.
SHORTEST_PIECE_PU = 1e-6
# A resistance beyond this is only the leak that keeps a matrix regular: the sequence has no path.
NO_PATH_PU = 1e-3 / LEAK_PU


@dataclass(frozen=True)
class Outcome:
    """All are (case, sequence, …), referred to 10 kV and not yet turned by the vector groups."""

    unknowns: Complexes
    port_values: Complexes  # the fault current first, then the voltages across open phases


def touched(topology: Topology, fault: Fault) -> tuple[list[int], list[int]]:
    """The branches and nodes that a core must keep for this fault."""
    ends = [*fault.open_ends, *(opened.end for opened in fault.open_phases)]
    branches = [topology.index_of_end(end) // 2 for end in ends]
    if isinstance(fault.place, OnBranch):
        branches.append(topology.index_of_branch(fault.place.branch))
    return branches, [topology.index_of_node(fault.place.node)] if isinstance(fault.place, AtNode) else []


def touched_by_all(
    topology: Topology, faults: Iterable[Fault], ends: Iterable[int]
) -> tuple[list[int], list[int]]:
    """What a core must keep for these faults to be read at these branch ends."""
    branches, nodes = {end // 2 for end in ends}, set[int]()
    for fault in faults:
        own_branches, own_nodes = touched(topology, fault)
        branches.update(own_branches)
        nodes.update(own_nodes)
    return sorted(branches), sorted(nodes)


class LocalSystem:
    """A core with the place and the open breakers of a fault built in; any kind can then be applied."""

    def __init__(self, core: Core, fault: Fault, ends: Sequence[int]) -> None:
        self.core = core
        self.topology = topology = core.base.topology
        self.row_of_end = {end: row for row, end in enumerate(dict.fromkeys(ends))}
        self.slot_of = {unknown: slot for slot, unknown in enumerate(core.unknowns)}
        self._is_node = [unknown < topology.node_count for unknown in core.unknowns]
        self.cuts = Cuts(opened={topology.index_of_end(end) for end in fault.open_ends})
        for end in sorted(self.cuts.opened):
            self._breaker(end)
        self._open_phases: dict[int, set[Phase]] = {}
        for opened in fault.open_phases:
            if (end := topology.index_of_end(opened.end)) not in self.cuts.opened:
                self._open_phases.setdefault(end, set()).add(opened.phase)
        ports = [self._breaker(end)[1] for end in self._open_phases]
        # The node whose phases name the fault, and whose voltage level it is on.
        self.reference = topology.node_of_end(next(iter(self._open_phases))) if ports else 0
        self.has_place = fault.place is not None
        if fault.place is not None:
            unknown, self.reference = self._locate(fault.place)
            ports.insert(0, unknown)
        self.ports = [self.slot_of[unknown] for unknown in ports]
        self._solve_network()

    @property
    def live(self) -> NDArray[np.bool_]:
        """Per case, whether the place of the fault has voltage."""
        return self.has_voltage(self.ports[0])

    def has_voltage(self, slot: int) -> NDArray[np.bool_]:
        result: NDArray[np.bool_] = abs(self.prefault[:, POSITIVE, slot]) > LIVE_V
        return result

    def before(self) -> Outcome:
        """The state that the short circuit strikes: load flow with the open phases already open."""
        if not self._open_phases:
            return Outcome(self.prefault, np.zeros((len(self.prefault), 3, len(self.ports)), complex))
        return self._apply((np.zeros((3, 3), complex), np.eye(3, dtype=complex)))

    def during(self, kind: FaultKind, r_fault_ohm: float, phase: Phase = Phase.A) -> Outcome:
        if not 0 <= r_fault_ohm < LARGEST_VALUE:
            raise NetworkError("Переходное сопротивление должно быть неотрицательным числом.")
        voltages, currents, per_ohm = boundary.short_circuit(kind, phase)
        return self._apply(
            (voltages, currents + per_ohm * r_fault_ohm / self.topology.scale[self.reference] ** 2)
        )

    def currents_a(self, outcome: Outcome, end: int) -> Complexes:
        """(case, sequence)"""
        row = self.row_of_end[end]
        currents: Complexes = np.einsum("csu,csu->cs", self._flows[:, :, row], outcome.unknowns)
        currents[:, POSITIVE] += self._flow_offsets[:, row]
        return currents * self.topology.rotation_of_end(end, self.reference)

    def voltage_slot(self, end: int, line_side: bool) -> int:
        behind_breaker = line_side and end in self.cuts.breakers
        return self.slot_of[self.cuts.breakers[end][0] if behind_breaker else self.topology.node_of_end(end)]

    def voltages_v(self, outcome: Outcome, end: int, line_side: bool = False) -> Complexes:
        node = self.topology.node_of_end(end)
        factor = self.topology.scale[node] * self.topology.rotation(node, self.reference)
        return outcome.unknowns[:, :, self.voltage_slot(end, line_side)] * factor

    def fault_currents_a(self, outcome: Outcome) -> Complexes:
        return outcome.port_values[:, :, 0] / self.topology.scale[self.reference]

    def fault_voltages_v(self, outcome: Outcome) -> Complexes:
        return outcome.unknowns[:, :, self.ports[0]] * self.topology.scale[self.reference]

    def impedances_ohm(self, case: int) -> list[complex | None]:
        """Of the whole network as the fault sees it, by sequence; None where there is no path."""
        per_unit, scale = (
            self._responses[case, :, self.ports[0], 0].tolist(),
            self.topology.scale[self.reference],
        )
        return [None if z.real > max(NO_PATH_PU, abs(z.imag)) else z * scale**2 for z in per_unit]

    def injections(self, outcome: Outcome) -> Complexes:
        """What the factorised network must be fed at the core's unknowns to come to the same state."""
        fed = -(self._change @ outcome.unknowns[..., None])[..., 0]
        fed[:, POSITIVE] += self._injection_change
        fed[:, :, self.ports] -= outcome.port_values
        return fed[:, :, : len(self.core.unknowns)]

    def _new_unknown(self, is_node: bool) -> int:
        unknown = self.topology.size + len(self.slot_of)
        self.slot_of[unknown] = len(self.slot_of)
        self._is_node.append(is_node)
        return unknown

    def _breaker(self, end: int) -> tuple[int, int]:
        if self.topology.node_of_end(end) == EARTH_INDEX:
            name = self.topology.network.branch_name(self.topology.branches[end // 2].key)
            raise NetworkError(f"У «{name}» этот конец соединён с землёй: укажите другой.")
        if end not in self.cuts.breakers:
            self.cuts.breakers[end] = (self._new_unknown(is_node=True), self._new_unknown(is_node=False))
        return self.cuts.breakers[end]

    def _locate(self, place: AtNode | OnBranch) -> tuple[int, int]:
        topology = self.topology
        if isinstance(place, AtNode):
            node = topology.index_of_node(place.node)
            return node, node
        index, position = topology.index_of_branch(place.branch), place.position
        branch, name = topology.branches[index], topology.network.branch_name(place.branch)
        if not 0 <= position <= 1:
            raise NetworkError(f"Место КЗ на «{name}» задаётся долей длины от 0 до 1.")
        if 0 < position < 1:
            if branch.kind != BranchKind.LINE or len(branch.nodes) < 2 or branch.z1_ohm is None:
                raise NetworkError(f"«{name}» не является линией: КЗ возможно только на выводах.")
            shorter_pu = (
                min(position, 1 - position) * abs(branch.z1_ohm) / topology.scale_of_branch(index) ** 2
            )
            if shorter_pu > SHORTEST_PIECE_PU:
                node = self._new_unknown(is_node=True)
                current = self._new_unknown(is_node=False) if index in topology.current_unknown else None
                self.cuts.splits[index] = Split(position, node, current)
                return node, topology.ends[index][0]
        end = 2 * index + round(position)
        return self._breaker(end)[0], topology.node_of_end(end)

    def _solve_network(self) -> None:
        core, size, kept = self.core, len(self.slot_of), len(self.core.unknowns)
        factorised = dense_blocks(core.base, core.blocks, {}, self.slot_of)
        variants = [
            dense_blocks(core.base, core.blocks, changes, self.slot_of, self.row_of_end, self.cuts)
            for changes in core.variants
        ]
        matrix, injections, flows, flow_offsets = map(np.array, zip(*variants, strict=True))
        diagonal, variant = np.arange(size), core.variant_of_case
        change = matrix - factorised.matrix
        change[..., diagonal[:kept], diagonal[:kept]] -= core.anchors
        change[..., diagonal, diagonal] += LEAK_PU * np.array(self._is_node)
        self._change, self._injection_change = change[variant], (injections - factorised.injections)[variant]
        self._flows, self._flow_offsets = flows[variant], flow_offsets[variant]

        # The core's rows are multiplied through by its impedances; those of new unknowns stand as they are.
        is_alike = core.is_alike and np.array_equal(change[:, POSITIVE], change[:, NEGATIVE])
        own = slice(NEGATIVE if is_alike else None)
        system = np.zeros((len(variant), 3 - is_alike, size, size + len(self.ports) + 1), complex)
        system[..., :size] = self._change[:, own]
        system[:, :, self.ports, size + np.arange(len(self.ports))] = 1
        system[:, POSITIVE, :, -1] = self._injection_change
        system[:, :, :kept] = core.impedances[:, own] @ system[:, :, :kept] + np.eye(kept, system.shape[-1])
        system[:, POSITIVE, :kept, -1] += core.prefault
        solved = core.base.solve_dense(system[..., :size], system[..., size:])
        solved = solved.take([ZERO, POSITIVE, -1], axis=1)
        solved[:, NEGATIVE, :, -1] = 0
        self._responses, self.prefault = solved[..., :-1], solved[..., -1]

    def _apply(self, at_place: tuple[Complexes, Complexes]) -> Outcome:
        conditions = [at_place] if self.has_place else []
        for end, phases in self._open_phases.items():
            turn = self.topology.rotation_of_end(end, self.reference)
            on_current, on_voltage = boundary.open_phases(frozenset(phases))
            conditions.append((on_current * turn, on_voltage * turn))
        cases, count = len(self.prefault), len(self.ports)
        matrices = np.zeros((cases, count, 3, 3, count), complex)
        sides = np.zeros((cases, count, 3), complex)
        for port, (on_response, on_value) in enumerate(conditions):
            slot = self.ports[port]
            matrices[:, port] = on_response[:, :, None] * self._responses[:, None, :, slot]
            matrices[:, port, :, :, port] -= on_value
            sides[:, port] = self.prefault[:, :, slot] @ on_response.T
        values = self.core.base.solve_dense(
            matrices.reshape(cases, 3 * count, 3 * count), sides.reshape(cases, 3 * count, 1)
        ).reshape(cases, 3, count)
        return Outcome(self.prefault - np.einsum("csup,csp->csu", self._responses, values), values)
