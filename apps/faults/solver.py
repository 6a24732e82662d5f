"""The engine's front door: prepare a network once, then solve faults on it."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, cached_property, lru_cache, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array, csr_array

from apps.faults import gaps
from apps.faults.errors import MissingData, NetworkError
from apps.faults.factorised import Factorised
from apps.faults.fault import BranchEnd, Fault
from apps.faults.local import LIVE_V, LocalSystem, Outcome, touched
from apps.faults.network import EARTH, Network
from apps.faults.places import describe_place
from apps.faults.readings import Phasors, Reading
from apps.faults.reduction import reduce_to_core
from apps.faults.regime import NORMAL, Level, Regime, describe
from apps.faults.stamps import POSITIVE, SEQUENCES, SWITCH_PU
from apps.faults.terms import Terms, stamp_network, turn_emfs
from apps.faults.topology import EARTH_INDEX, Complexes, Status, Topology
from apps.faults.zones.upstream import radial_supply_nodes

REGIMES_KEPT = 32


class VariableSources(NamedTuple):
    elements: list[str]
    nodes: NDArray[np.intp]
    admittance_changes: NDArray[np.float64]  # (sequence 0 or 1, source), from maximum to minimum


class PreparedNetwork:
    """Keep one per network and process: it holds the factorisations of the regimes last used."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.topology = Topology(network)
        self.radial_supply_nodes = cache(partial(radial_supply_nodes, network))
        self._factorised: Callable[[Regime], Factorised] = lru_cache(REGIMES_KEPT)(self._factorise)
        self._plain_terms: Callable[[Level], Terms] = cache(
            lambda level: stamp_network(self.topology, self.topology.states(Regime(level=level)))
        )

    def _factorise(self, regime: Regime) -> Factorised:
        topology = self.topology
        turned = [index for element, _ in regime.angles_deg for index in topology.members(element)]
        if turned and all(len(topology.block_of[index]) == 1 for index in turned):
            base = self.factorised(replace(regime, angles_deg=()))
            changes = topology.changes(Regime(angles_deg=regime.angles_deg), base.states)
            return base.with_other_emfs(regime, turn_emfs(topology, base.terms, changes))
        terms = stamp_network(topology, topology.states(regime), self._plain_terms(regime.level))
        return Factorised(topology, regime, terms)

    def factorised(self, regime: Regime = NORMAL) -> Factorised:
        return self._factorised(replace(regime, name=""))

    def solve(self, fault: Fault, regime: Regime = NORMAL) -> "Solution":
        """Raises MissingData if a gap moves any current by a noticeable share of the greatest one."""
        solution = self._solve(fault, regime)
        if gaps.may_matter(self.network, [fault]) and solution.differs_from(self.twin._solve(fault, regime)):
            raise self.request(fault, regime)
        return solution

    @cached_property
    def twin(self) -> "PreparedNetwork":
        """Of a network with gaps: the one with the other guesses."""
        assert self.network.other_guess
        return PreparedNetwork(self.network.other_guess)

    def request(self, fault: Fault, regime: Regime) -> MissingData:
        """For the data that this case lacks most."""
        return gaps.blame(self.topology, self._solve(fault, regime).referred_currents_a())

    def _solve(self, fault: Fault, regime: Regime) -> "Solution":
        branches, nodes = touched(self.topology, fault)
        core = reduce_to_core(self.factorised(regime), branches, nodes)
        ends = [2 * index + side for block in core.blocks for index in block for side in (0, 1)]
        system = LocalSystem(core, fault, ends)
        expect_live(system, fault, [regime])
        return Solution(system, fault, regime)

    @cached_property
    def sources(self) -> list[tuple[str, int]]:
        """The element and the node's number of each source that is normally in service."""
        index = self.topology.node_index
        supplies = (b for b in self.network.branches if b.emf_kv and b.closed and b.is_supply)
        return [(branch.element, index[branch.nodes[-1]]) for branch in supplies]

    @cached_property
    def variable_sources(self) -> VariableSources:
        elements, nodes, changes = [], [], []
        for branch in self.network.branches:
            if (low := branch.minimum) and branch.closed and branch.z1_ohm:
                node = self.topology.node_index[branch.nodes[-1]]
                zero = abs(
                    (1 / branch.z0_ohm if branch.z0_ohm else 0) - (1 / low.z0_ohm if low.z0_ohm else 0)
                )
                # A lower EMF counts as an admittance that would lower the short-circuit current as much.
                positive = (
                    abs(1 / branch.z1_ohm - 1 / low.z1_ohm)
                    + abs(1 / (branch.z2_ohm or branch.z1_ohm) - 1 / (low.z2_ohm or low.z1_ohm)) / 2
                    + abs(
                        (branch.emf_kv - low.emf_kv) / (max(branch.emf_kv, low.emf_kv, 1e-9) * branch.z1_ohm)
                    )
                )
                elements.append(branch.element)
                nodes.append(node)
                changes.append(np.array([zero, positive]) * self.topology.scale[node] ** 2)
        return VariableSources(elements, np.array(nodes, int), np.array(changes).reshape(-1, 2).T)

    @cached_property
    def distances(self) -> csr_array:
        """The normal scheme as a graph whose lengths are positive-sequence impedances."""
        topology = self.topology
        lengths: dict[tuple[int, int], float] = {}
        for index, (branch, ends) in enumerate(zip(topology.branches, topology.ends, strict=True)):
            if branch.closed and branch.carries_load and EARTH_INDEX not in ends:
                length = abs(branch.z1_ohm or 0) / topology.scale_of_branch(index) ** 2 + SWITCH_PU
                for pair in (ends, (ends[1], ends[0])):
                    lengths[pair] = min(length, lengths.get(pair, length))
        rows, columns = np.array(list(lengths), np.int32).reshape(-1, 2).T
        return coo_array((list(lengths.values()), (rows, columns)), shape=(topology.node_count,) * 2).tocsr()


def expect_live(system: LocalSystem, fault: Fault, regimes: list[Regime]) -> None:
    if fault.place is not None and not (live := system.live).all():
        network, regime = system.topology.network, regimes[int(live.argmin())]
        raise NetworkError(
            f"Место КЗ ({describe_place(network, fault.place)}) обесточено "
            f"в режиме «{describe(network, regime)}»: у него нет связи с источниками питания."
        )


class Solution:
    """One fault in one regime, readable anywhere in the network."""

    def __init__(self, system: LocalSystem, fault: Fault, regime: Regime) -> None:
        self.fault, self.regime = fault, regime
        self._system, self._base, self._topology = system, system.core.base, system.topology
        self.network = self._topology.network
        self._during = _NetworkState(system, system.during(fault.kind, fault.r_fault_ohm, fault.phase))

    @cached_property
    def _before(self) -> "_NetworkState":
        return _NetworkState(self._system, self._system.before())

    @property
    def at_fault(self) -> Reading:
        """The total current into the fault, and the voltage there."""
        if self.fault.place is None:
            raise NetworkError("В этом расчёте нет места КЗ.")
        system, outcome = self._system, self._during.outcome
        return Reading(
            Phasors.of(system.fault_currents_a(outcome)[0]), Phasors.of(system.fault_voltages_v(outcome)[0])
        )

    def at(self, end: BranchEnd, *, with_load: bool = True, line_side_voltage: bool = False) -> Reading:
        """Without load, the current is only what the short circuit adds to the flow before it."""
        index = self._topology.index_of_end(end)
        current = self._during.current_a(index)
        if not with_load:
            current = current - self._before.current_a(index)
        return Reading(Phasors.of(current), Phasors.of(self._during.end_voltage_v(index, line_side_voltage)))

    def before(self, end: BranchEnd, *, line_side_voltage: bool = False) -> Reading:
        index = self._topology.index_of_end(end)
        return Reading(
            Phasors.of(self._before.current_a(index)),
            Phasors.of(self._before.end_voltage_v(index, line_side_voltage)),
        )

    def voltage_v(self, node: str) -> Phasors:
        index = EARTH_INDEX if node == EARTH else self._topology.index_of_node(node)
        return Phasors.of(self._during.voltage_v(index))

    def referred_currents_a(self) -> Complexes:
        """(sequence, branch end), all at 10 kV."""
        return self._during.referred_currents_a()

    def differs_from(self, other: "Solution") -> bool:
        if self.fault.place:
            own_a, other_a = (np.array(each.at_fault.current_a.abc) for each in (self, other))
            if gaps.differ(own_a, other_a):
                return True
        return gaps.differ(self.referred_currents_a(), other.referred_currents_a())

    def is_live(self, node: str) -> bool:
        return bool(abs(self._before.unknowns[POSITIVE, self._topology.index_of_node(node)]) > LIVE_V)

    def in_service(self, branch: str) -> bool:
        return self._base.states[self._topology.index_of_branch(branch)].status is Status.ON


class _NetworkState:
    """Spreads a local outcome over the whole network with one more solve per sequence."""

    def __init__(self, system: LocalSystem, outcome: Outcome) -> None:
        self.system, self.outcome, self.topology = system, outcome, system.topology
        base = system.core.base
        fed = np.zeros((3, self.topology.size), complex)
        fed[:, system.core.unknowns] = system.injections(outcome)[0]
        self.unknowns = np.array([base.solve(sequence, fed[sequence]) for sequence in SEQUENCES])
        self.unknowns[POSITIVE] += base.prefault
        self._currents = np.array([base.flows[sequence] @ self.unknowns[sequence] for sequence in SEQUENCES])
        self._currents[POSITIVE] += base.flow_offsets

    def current_a(self, end: int) -> Complexes:
        if end in self.system.row_of_end:
            return self.system.currents_a(self.outcome, end)[0]
        return self._currents[:, end] * self.topology.rotation_of_end(end, self.system.reference)

    def referred_currents_a(self) -> Complexes:
        currents: Complexes = self._currents.copy()
        for end in self.system.row_of_end:
            currents[:, end] = self.current_a(end)
        nodes = np.array(self.topology.ends)
        nodes = np.where(nodes == EARTH_INDEX, nodes[:, ::-1], nodes)
        currents *= np.array(self.topology.scale)[nodes.ravel()]
        return currents

    def voltage_v(self, node: int) -> Complexes:
        if node == EARTH_INDEX:
            return np.zeros(3, complex)
        turn = self.topology.rotation(node, self.system.reference)
        return self.unknowns[:, node] * self.topology.scale[node] * turn

    def end_voltage_v(self, end: int, line_side: bool) -> Complexes:
        if line_side and end in self.system.cuts.breakers:
            return self.system.voltages_v(self.outcome, end, line_side)[0]
        return self.voltage_v(self.topology.node_of_end(end))
