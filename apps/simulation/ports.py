"""A factorised network, seen through ports: places where a voltage is inserted or a current is drawn.

Opening a breaker, taking a line out, earthing it and lowering a source are each a condition on one port. So
a step of a sequence costs a small dense system, and the factorisation serves every step of every case.

    port                its variable w                     its reading y
    series, of an end   the drop across the breaker        the current from the bus into the branch
    terminal, of an end the current drawn behind it        the voltage there
    node                the current drawn from the node    its voltage

Volts and amperes are primary, and are not turned by the vector groups.
"""

import copy
import threading
from collections import OrderedDict
from collections.abc import Sequence
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import bmat, coo_array, csr_array, diags_array, eye_array

from apps.faults.factorised import as_sparse, as_vector, factorise, unsolvable
from apps.faults.regime import Level, Regime
from apps.faults.stamps import POSITIVE, SEQUENCES
from apps.faults.terms import Terms, stamp_network
from apps.faults.topology import EARTH_INDEX, Complexes, Topology

Indexes = NDArray[np.intp]
# Each branch end leaks this much to earth, so that an island which a breaker cuts off has a voltage: zero.
LEAK_PU = 1e-8
BASES_KEPT, UNKNOWNS_KEPT = (4, 24), 25_000  # a base takes about 6 kB for each unknown
COLUMNS_BYTES = 128 * 2**20
COLUMNS_AT_ONCE = 32


class Rows(NamedTuple):
    """Some rows of a sparse matrix for three sequences, ready to be applied to column after column."""

    unknowns: Indexes
    values: Complexes  # (sequence, term)
    starts: Indexes
    direct: Indexes  # for a term that takes a port's own variable, that port; else −1

    def of(self, columns: Sequence[Complexes], ports: Indexes) -> Complexes:
        """(sequence, port, row)"""
        terms = np.array([column.take(self.unknowns, axis=1) for column in columns]).transpose(1, 0, 2)
        terms += ports[:, None] == self.direct
        return np.add.reduceat(terms * self.values[:, None], self.starts, axis=2)


class Base:
    """One regime's three sequence networks."""

    def __init__(self, ports: "Ports", regime: Regime, terms: Terms) -> None:
        self.regime, self.states = regime, terms.states
        self.network, size, ends = ports.topology.network, ports.topology.size, ports.end_count
        joints, scale, apart = ports.joints, ports.scale_apart, ports.joints.shape[0]
        per_volt = eye_array(apart, ends).tocsr() @ diags_array(1 / scale[:ends])
        leak = eye_array(apart, ends) @ eye_array(ends, apart) * LEAK_PU
        nodes = eye_array(ports.topology.node_count, size) @ diags_array(ports.scale_joined)
        terminals = diags_array(scale[:ends]) @ joints[:ends]
        self._factors, self._inputs, readings = [], [], []
        for sequence in SEQUENCES:
            matrix = as_sparse(terms.of(sequence, "matrix"), (apart, apart)) + leak
            flows = as_sparse(terms.of(sequence, "flows"), (ends, apart)) + per_volt.T @ leak
            lone = LEAK_PU * eye_array(size, nodes.shape[0]) @ eye_array(nodes.shape[0], size)
            try:
                self._factors.append(factorise(csr_array(joints.T @ matrix @ joints + lone)))
            except RuntimeError:
                raise unsolvable(self.network, regime) from None
            self._inputs.append(bmat([[joints.T @ matrix @ per_volt, -terminals.T, -nodes.T]], "csc"))
            blocks = [
                [flows @ joints, -flows @ per_volt, eye_array(ends)],
                [terminals, -eye_array(ends), None],
                [nodes, None, None],
            ]
            readings.append(bmat(blocks, "csr"))
        self._store(readings, size)
        injections = joints.T @ as_vector(terms.of(POSITIVE, "injections"), apart)
        self.before: Complexes = readings[POSITIVE][:, :size] @ self._solve(POSITIVE, injections)
        self.before[:ends] += as_vector(terms.of(POSITIVE, "flow_offsets"), ends)

    def _store(self, readings: list[Any], size: int) -> None:
        """The three sequences on one pattern. The diagonal keeps a row of an earthed end from being empty."""
        pattern = csr_array(sum(abs(each) for each in readings) + eye_array(*readings[0].shape))
        self._starts, self._columns = pattern.indptr, pattern.indices.astype(np.intp)
        rows = np.repeat(np.arange(pattern.shape[0]), np.diff(self._starts))
        self._values = np.array([each[rows, self._columns] for each in readings], complex)
        self._size = size

    def rows(self, ports: Indexes) -> Rows:
        """What gives the readings of these ports."""
        counts = self._starts[ports + 1] - self._starts[ports]
        starts = np.cumsum(counts) - counts
        terms = np.arange(counts.sum()) + np.repeat(self._starts[ports] - starts, counts)
        columns = self._columns[terms]
        direct = np.maximum(columns - self._size, -1)
        return Rows(np.minimum(columns, self._size), self._values[:, terms], starts, direct)

    def solve_columns(self, ports: list[int]) -> list[Complexes]:
        """The unknowns for a unit of each port's variable: (sequence, unknown), with a zero at the end."""
        solved = np.zeros((len(ports), 3, self._size + 1), complex)
        for sequence, inputs in enumerate(self._inputs):
            sides = np.zeros((self._size, len(ports)), complex, order="F")
            for place, port in enumerate(ports):
                terms = slice(inputs.indptr[port], inputs.indptr[port + 1])
                sides[inputs.indices[terms], place] = inputs.data[terms]
            solved[:, sequence, :-1] = self._solve(sequence, sides).T
        return [column.copy() for column in solved]

    def _solve(self, sequence: int, sides: Complexes) -> Complexes:
        solution: Complexes = self._factors[sequence].solve(sides)
        if not np.isfinite(solution).all():
            raise unsolvable(self.network, self.regime)
        return solution


class Ports:
    """Keep one per network and process: it holds the factorisations and the columns last used."""

    def __init__(self, topology: Topology) -> None:
        self.topology, self.end_count = topology, 2 * len(topology.branches)
        self.node_of_end = np.array(topology.ends, np.intp).reshape(-1)
        self.base = lru_cache(int(np.clip(UNKNOWNS_KEPT // topology.size, *BASES_KEPT)))(self._base)
        self._plain = lru_cache(len(Level))(self._plain_terms)
        self._kept: OrderedDict[tuple[Regime, int], Complexes] = OrderedDict()
        self._most_kept = COLUMNS_BYTES // (3 * 16 * (topology.size + 1))
        self._lock = threading.Lock()

    def terminal(self, end: int) -> int:
        return self.end_count + end

    def node(self, node: int) -> int:
        return 2 * self.end_count + node

    def columns(self, base: Base, ports: list[int]) -> list[Complexes]:
        with self._lock:
            kept, regime = self._kept, base.regime
            missing = [port for port in ports if (regime, port) not in kept]
            for start in range(0, len(missing), COLUMNS_AT_ONCE):
                part = missing[start : start + COLUMNS_AT_ONCE]
                kept.update(zip([(regime, port) for port in part], base.solve_columns(part), strict=True))
            for port in ports:
                kept.move_to_end((regime, port))
            found = [kept[regime, port] for port in ports]
            while len(kept) > self._most_kept:
                kept.popitem(last=False)
            return found

    def _base(self, regime: Regime) -> Base:
        terms = stamp_network(self._apart, self.topology.states(regime), self._plain(regime.level))
        return Base(self, regime, terms)

    def _plain_terms(self, level: Level) -> Terms:
        return stamp_network(self._apart, self.topology.states(Regime(level=level)))

    @cached_property
    def _apart(self) -> Topology:
        """The same branches, each with nodes of its own: the stamps then tell one end from another."""
        topology, apart = self.topology, copy.copy(self.topology)
        apart.ends = [(end, end + 1) for end in range(0, self.end_count, 2)]
        apart.scale = self.scale_apart.tolist()
        shift = self.end_count - topology.node_count
        apart.current_unknown = {index: own + shift for index, own in topology.current_unknown.items()}
        return apart

    @cached_property
    def scale_apart(self) -> NDArray[np.float64]:
        """An earthed end takes the voltage level of its own side of the branch."""
        topology = self.topology
        scale = np.array(topology.scale)[self.node_of_end]
        for end in np.flatnonzero(self.node_of_end == EARTH_INDEX).tolist():
            scale[end] = topology.scale_of_branch(end // 2) / (topology.branches[end // 2].ratio ** (end % 2))
        return scale

    @cached_property
    def scale_joined(self) -> NDArray[np.float64]:
        scale = np.ones(self.topology.size)
        scale[: self.topology.node_count] = self.topology.scale[:-1]
        return scale

    @cached_property
    def joints(self) -> csr_array:
        """From the network's unknowns to those of the branches taken apart."""
        topology = self.topology
        joined = np.concatenate([self.node_of_end, np.arange(topology.node_count, topology.size)])
        rows = np.flatnonzero(joined != EARTH_INDEX)
        return coo_array((np.ones(len(rows)), (rows, joined[rows])), (len(joined), topology.size)).tocsr()
