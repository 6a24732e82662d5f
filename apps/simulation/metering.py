"""What the relays' points read in solved layouts, and which relays can be awake at all.

A guard is a sum of magnitudes that a relay needs in order to operate. It is tested with the most that any
case of a batch can do at each point, which spares the distant points; then by layout; then case by case.
"""

from collections import OrderedDict
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import coo_array, csr_array

from apps.faults.fault import BranchEnd
from apps.faults.regime import Regime
from apps.faults.stamps import POSITIVE
from apps.faults.topology import REFERENCE_KV, Complexes
from apps.simulation.organs.base import DI1, I1, MAGNITUDES, U1, Floats, Seen
from apps.simulation.ports import Indexes
from apps.simulation.relays import Flags, Relays
from apps.simulation.solver import Solved, Solver

IDLE = 3
HEADROOM = 1.16  # covers the errors that a trial applies
REACH_BYTES = 48 * 2**20
_CLOCKS = np.arange(12)
_SHIFT = np.exp(-1j * np.pi / 6 * (_CLOCKS[:, None] - _CLOCKS))
_TURNS = np.stack([(-1.0) ** (_CLOCKS[:, None] // 2 - _CLOCKS // 2), _SHIFT, _SHIFT.conj()], axis=2)


class Points:
    """Branch ends as readings of ports: the bay's current, and the voltage of its bus."""

    def __init__(self, solver: Solver, ends: Sequence[BranchEnd]) -> None:
        topology, ports = solver.topology, solver.ports
        bays = [solver.ends_of_bay(end) for end in ends]
        # A generator's neutral has no bus of its own, and takes the voltage of the terminals.
        nodes = [
            topology.node_of_end(bay[0] if end.node else bay[0] ^ 1)
            for end, bay in zip(ends, bays, strict=True)
        ]
        self.of_point = [(*bay, ports.node(node)) for bay, node in zip(bays, nodes, strict=True)]
        self.rated_v = ports.scale_joined[nodes] * REFERENCE_KV * 1000 / np.sqrt(3)
        self.clock = np.array([topology.clock[node] for node in nodes], np.intp)

    def readings(self, points: Iterable[int]) -> tuple[Indexes, Indexes]:
        """The ports, and where each sum starts: a current and then a voltage for each point."""
        ports, starts = list[int](), list[int]()
        for point in points:
            starts += [len(ports), len(ports) + len(self.of_point[point]) - 1]
            ports += self.of_point[point]
        return np.array(ports, np.intp), np.array(starts, np.intp)


class Meters:
    """Some points, in the cases of one solved base."""

    def __init__(
        self, all_points: Points, points: Indexes, solved: Solved, layouts: Indexes, fault_a: Complexes
    ):
        self._all, self._solved, self._layouts, self._fault_a = all_points, solved, layouts, fault_a
        self._slot = np.zeros(len(all_points.clock), np.intp)
        self._slot[points] = np.arange(len(points))
        self._count = len(points)
        ports, starts = all_points.readings(points.tolist())
        transfers = np.add.reduceat(solved.transfers(ports), starts, axis=2)
        idle = np.add.reduceat(solved.base.before[ports], starts) + solved.idle @ transfers[POSITIVE]
        # (layout, point, current or voltage, three sequences per ampere of the fault and then the idle value)
        self._table = np.empty((len(idle), len(points), 2, 4), complex)
        self._table[..., IDLE] = idle.reshape(len(idle), -1, 2)
        for sequence, per_ampere in enumerate(solved.per_ampere @ transfers):
            self._table[..., sequence] = per_ampere.reshape(len(idle), -1, 2)
        clock = all_points.clock[points]
        if np.ptp(np.concatenate([clock, solved.clock])):
            self._table *= _TURNS[clock, solved.clock[:, None]][:, :, None, [0, 1, 2, POSITIVE]]

    def seen(self, cases: Indexes, points: Indexes, was_dead: Flags | None = None) -> Seen:
        """`was_dead`: the case begins with a closing, so all its current is an increment."""
        rows = self._layouts[cases] * self._count + self._slot[points]
        read = self._table.reshape(-1, 2, 4).take(rows, axis=0)
        values, idle = read[..., :IDLE] * self._fault_a.take(cases, axis=0)[:, None], read[..., IDLE]
        values[..., POSITIVE] += idle
        before_a = idle[:, 0] if was_dead is None else idle[:, 0] * ~was_dead[cases]
        known = self._all.rated_v[points], self._all.clock[points]
        return Seen(values[:, 0], values[:, 1], before_a, idle[:, 1], *known)

    def holding(
        self, points: Indexes, weights: Floats, least: Floats, was_dead: Flags
    ) -> tuple[Indexes, Indexes]:
        """The pairs of a case and a guard that holds in it, in order. Single precision is within HEADROOM."""
        table, fault_a = self._table.astype(np.complex64), self._fault_a.astype(np.complex64)
        sizes, slots = np.abs(table), self._slot[points]
        # First for the greatest current of each layout, which leaves few points to look at case by case.
        most_a = np.zeros((len(table), 3), np.float32)
        np.maximum.at(most_a, self._layouts, np.abs(fault_a))
        change = (sizes[..., :IDLE] * most_a[:, None, None]).reshape(len(table), -1, 6)
        before = sizes[..., IDLE]
        most = np.concatenate([change, before], axis=2)
        signed = np.column_stack([np.abs(weights[:, :DI1]), weights[:, [I1, U1]]])
        signed[:, [I1, DI1]] += weights[:, DI1:]
        guard, term = np.nonzero(signed)
        terms = (signed[guard, term].astype(np.float32), (guard, slots[guard] * 8 + term))
        matrix: csr_array = coo_array(terms, shape=(len(least), 8 * self._count)).tocsr()
        layouts, guards = np.nonzero((matrix @ most.reshape(len(table), -1).T >= least[:, None]).T)

        counts = np.bincount(layouts, minlength=len(table))
        each = counts[self._layouts]
        cases = np.repeat(np.arange(len(each)), each)
        firsts = (np.cumsum(counts) - counts)[self._layouts] - (np.cumsum(each) - each)
        candidates = np.arange(len(cases)) + firsts[cases]
        rows, own = layouts * self._count + slots[guards], weights[guards].astype(np.float32)
        per_ampere = sizes.reshape(-1, 2, 4)[rows, :, :IDLE]
        # What grows in proportion to each sequence of the fault's current, and then the positive sequence.
        scaled = own[:, :3] * per_ampere[:, 0] + own[:, 3:DI1] * per_ampere[:, 1]
        scaled[:, POSITIVE] = own[:, DI1] * per_ampere[:, 0, POSITIVE]
        sums = np.einsum("ij,ij->i", scaled.take(candidates, axis=0), np.abs(fault_a).take(cases, axis=0))
        positive_a = fault_a[:, POSITIVE].take(cases)
        for side, name in enumerate((I1, U1)):
            rising, idle = (
                table.reshape(-1, 2, 4)[rows, side, column].take(candidates) for column in (POSITIVE, IDLE)
            )
            sums += own[:, name].take(candidates) * np.abs(rising * positive_a + idle)
        holds = (sums >= least[guards].take(candidates)) | was_dead[cases]
        return cases[holds], guards[candidates[holds]]


class Screen:
    def __init__(self, solver: Solver, relays: Relays) -> None:
        self.relays, self.points = relays, Points(solver, list(relays.points))
        self._ports, self._starts = self.points.readings(range(len(relays.points)))
        self._reach: OrderedDict[tuple[Regime, int], NDArray[np.float32]] = OrderedDict()
        self._most_kept = REACH_BYTES // (24 * len(relays.points) + 1)
        self._weights = np.where(relays.guard_weights > 0, HEADROOM, 1) * relays.guard_weights
        self._least = np.where(relays.guard_least < 0, HEADROOM, 1) * relays.guard_least

    def awake(
        self, solved: Solved, layouts: Indexes, fault_a: Complexes, was_dead: Flags, with_seldom: bool
    ) -> tuple[Indexes, Indexes, Meters | None]:
        """The pairs of a case and a relay that may operate, in order, and the meters for them."""
        relays = self.relays
        guards = self._may_hold(solved, layouts, fault_a) if len(self._least) else np.zeros(0, np.intp)
        guards = guards if with_seldom else guards[~relays.is_seldom[relays.guard_relay[guards]]]
        if not len(guards):
            return guards, guards, None
        stirred = set(relays.guard_relay[guards].tolist())
        points = np.array(sorted({point for relay in stirred for point in relays.points_of[relay]}), np.intp)
        meters = Meters(self.points, points, solved, layouts, fault_a)
        own = self._weights[guards], self._least[guards]
        cases, held = meters.holding(relays.guard_point[guards], *own, was_dead)
        awake = relays.guard_relay[guards][held]
        is_first = np.diff(cases * len(relays.all) + awake, prepend=-1) != 0
        return cases[is_first], awake[is_first], meters

    def _may_hold(self, solved: Solved, layouts: Indexes, fault_a: Complexes) -> Indexes:
        most_a = np.zeros((len(solved.idle), 3))
        np.maximum.at(most_a, layouts, abs(fault_a))
        most = (abs(solved.per_ampere) * most_a.T[..., None]).max(axis=1)
        most[POSITIVE] += abs(solved.idle).max(axis=0)
        change = np.zeros((3, len(self._starts)), np.float32)
        for reach, size in zip(self._reaches(solved), most.T.astype(np.float32), strict=True):
            change += reach * size[:, None]
        change = change.reshape(3, -1, 2).transpose(1, 2, 0).reshape(-1, 6)  # I0, I1, I2, U0, U1, U2
        before = np.zeros((len(change), MAGNITUDES))
        before[:, POSITIVE:DI1:3] = abs(
            np.add.reduceat(solved.base.before[self._ports], self._starts)
        ).reshape(-1, 2)
        before[:, DI1] = before[:, POSITIVE]
        change, at = np.column_stack([change, change[:, POSITIVE]]), self.relays.guard_point
        most_sum = (self._weights * before[at] + abs(self._weights) * change[at]).sum(axis=1)
        return np.flatnonzero(most_sum >= self._least)

    def _reaches(self, solved: Solved) -> list[NDArray[np.float32]]:
        """For each port, the magnitude of every point's reading for a unit of its variable."""
        keys = [(solved.base.regime, port) for port in solved.ports.tolist()]
        missing = [number for number, key in enumerate(keys) if key not in self._reach]
        rows = solved.base.rows(self._ports) if missing else None
        for number in missing:
            assert rows
            readings = rows.of([solved.columns[number]], solved.ports[number : number + 1])[:, 0]
            self._reach[keys[number]] = abs(np.add.reduceat(readings, self._starts, axis=1)).astype(
                np.float32
            )
        for key in keys:
            self._reach.move_to_end(key)
        found = [self._reach[key] for key in keys]
        while len(self._reach) > self._most_kept:
            self._reach.popitem(last=False)
        return found
