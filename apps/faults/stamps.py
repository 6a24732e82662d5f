"""What branches contribute to the equations of each sequence. The only place that knows their circuits."""

import cmath
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from apps.faults.errors import NetworkError
from apps.faults.network import Branch, BranchKind, ZeroPath
from apps.faults.topology import EARTH_INDEX, Complexes, State, Status, Topology

ZERO, POSITIVE, NEGATIVE = SEQUENCES = (0, 1, 2)
NO_END = -1
# Shares the current between breakers that form a ring; far below anything measurable.
SWITCH_PU = 1e-8


class Terminal(NamedTuple):
    unknown: int
    scale: float
    end: int = NO_END  # the branch end whose current flows here


class Split(NamedTuple):
    position: float
    node: int
    current: int | None  # of the second piece, if the branch's current is an unknown


@dataclass
class Cuts:
    """Extra unknowns that a fault needs inside branches."""

    breakers: dict[int, tuple[int, int]] = field(default_factory=dict)  # end: (node behind it, its current)
    opened: set[int] = field(default_factory=set)
    splits: dict[int, Split] = field(default_factory=dict)  # by branch

    @property
    def key(self) -> object:
        return tuple(self.breakers.items()), frozenset(self.opened), tuple(self.splits.items())


NO_CUTS = Cuts()


@dataclass
class Stamp:
    """Sparse terms of one sequence: A·x = b, and the currents at branch ends, F·x + f in amperes."""

    matrix: list[tuple[int, int, complex]] = field(default_factory=list)
    injections: list[tuple[int, complex]] = field(default_factory=list)
    flows: list[tuple[int, int, complex]] = field(default_factory=list)
    flow_offsets: list[tuple[int, complex]] = field(default_factory=list)
    links: list[tuple[int, int, float]] = field(default_factory=list)  # galvanic paths with their admittance
    fed_nodes: list[int] = field(default_factory=list)


class Dense(NamedTuple):
    """The stamps of all three sequences over a few unknowns and ends; EMFs are positive-sequence only."""

    matrix: Complexes
    injections: Complexes
    flows: Complexes
    flow_offsets: Complexes


class _Piece(NamedTuple):
    branch: int
    share: float
    z_ohm: complex
    emf_v: complex
    terminals: tuple[tuple[Terminal, float], ...]  # each with the multiple of the series current it takes
    scale: float
    current: int | None


def new_stamps() -> list[Stamp]:
    return [Stamp() for _ in SEQUENCES]


def stamp_block(
    stamps: list[Stamp],
    topology: Topology,
    block: Sequence[int],
    states: Sequence[State],
    cuts: Cuts = NO_CUTS,
) -> None:
    """Adds a lone branch, or a group of coupled ones, in the given states."""
    coupled: list[_Piece] = []
    for index, state in zip(block, states, strict=True):
        split = cuts.splits.get(index)
        currents = [
            c for c in (topology.current_unknown.get(index), split and split.current) if c is not None
        ]
        for stamp, pieces in zip(stamps, _pieces(stamps, topology, index, state, cuts), strict=True):
            for piece in pieces:
                _stamp_own(stamp, piece, is_coupled=stamp is stamps[ZERO] and len(block) > 1)
            for current in currents[len(pieces) :]:
                stamp.matrix.append((current, current, 1.0))  # no path, so no current
            if stamp is stamps[ZERO] and len(block) > 1:
                coupled += pieces
    if coupled:
        _stamp_coupling(stamps[ZERO], topology, coupled)


def densify(stamps: list[Stamp], slot_of: Mapping[int, int], row_of_end: Mapping[int, int]) -> Dense:
    size, ends = len(slot_of), len(row_of_end)
    shapes = ((3, size, size), (size,), (3, ends, size), (ends,))
    dense = Dense(*(np.zeros(shape, complex) for shape in shapes))
    for sequence, stamp in enumerate(stamps):
        for row, column, value in stamp.matrix:
            dense.matrix[sequence, slot_of[row], slot_of[column]] += value
        for end, column, value in stamp.flows if ends else ():
            if end in row_of_end:
                dense.flows[sequence, row_of_end[end], slot_of[column]] += value
    for row, value in stamps[POSITIVE].injections:
        dense.injections[slot_of[row]] += value
    for end, value in stamps[POSITIVE].flow_offsets:
        if end in row_of_end:
            dense.flow_offsets[row_of_end[end]] += value
    return dense


def _pieces(
    stamps: list[Stamp], topology: Topology, index: int, state: State, cuts: Cuts
) -> list[list[_Piece]]:
    """The branch's series impedances in each sequence; stamps its capacitance and cut-in breakers."""
    pieces: list[list[_Piece]] = [[], [], []]
    terminals = _terminals(stamps, topology, index, state.status, cuts)
    if terminals is None:
        return pieces
    branch, scale = topology.branches[index], topology.scale_of_branch(index)
    impedances, ratio, emf_v = parameters_of(branch, state)
    start, finish = terminals
    current = topology.current_unknown.get(index)
    spans = [(start, finish, 1.0, current)]
    if (split := cuts.splits.get(index)) and state.status is Status.ON:
        middle = Terminal(split.node, scale)
        spans = [
            (start, middle, split.position, current),
            (middle, finish, 1 - split.position, split.current),
        ]
    for start, finish, share, current in spans:
        for sequence, z_ohm in enumerate(impedances):
            if b_us := branch.b0_us if sequence == ZERO else branch.b1_us:
                _stamp_shunts(stamps[sequence], (start, finish), 0.5e-6j * b_us * share)
            if z_ohm is not None:
                turns = branch.ratio0 if sequence == ZERO and branch.ratio0 else ratio
                joined: tuple[tuple[Terminal, float], ...] = ((start, 1.0), (finish, -turns))
                if sequence == ZERO and branch.zero_path != ZeroPath.THROUGH:
                    joined = joined[:1] if branch.zero_path == ZeroPath.FROM_TO_EARTH else joined[1:]
                emf = emf_v if sequence == POSITIVE else 0j
                pieces[sequence].append(_Piece(index, share, z_ohm * share, emf, joined, scale, current))
    return pieces


def parameters_of(branch: Branch, state: State) -> tuple[Sequence[complex | None], float, complex]:
    if branch.kind == BranchKind.BREAKER:
        return (0j, None, None) if branch.is_neutral_switch else (0j, 0j, 0j), 1.0, 0j
    if state.idle:
        return (None, None, None), 1.0, 0j
    values = branch.minimum if state.at_minimum and branch.minimum else branch
    z0, z1, z2, ratio = values.z0_ohm, values.z1_ohm, values.z2_ohm, branch.ratio
    if state.tap is not None:
        tap = next(tap for tap in branch.taps if tap.position == state.tap)
        z0, z1, z2, ratio = tap.z0_ohm, tap.z1_ohm, None, tap.ratio
    emf_v = 0j
    if values.emf_kv:
        # A source raises its node above earth whichever way round the branch is written.
        sign = 1 if branch.to_node else -1
        emf_v = sign * cmath.rect(values.emf_kv * 1000 / math.sqrt(3), math.radians(state.angle_of(branch)))
    return (z0, z1, z1 if z2 is None else z2), ratio, emf_v


def _terminals(
    stamps: list[Stamp], topology: Topology, index: int, status: Status, cuts: Cuts
) -> list[Terminal] | None:
    """Where the branch is attached, behind the breakers that the cuts put in; None if it is out."""
    terminals = []
    for end, node in enumerate(topology.ends[index], start=2 * index):
        terminal = Terminal(node, topology.scale[node], end)
        if end in cuts.breakers:
            inner, current = cuts.breakers[end]
            behind = Terminal(inner, terminal.scale)
            contact = _Piece(index, 1.0, 0j, 0j, ((terminal, 1.0), (behind, -1.0)), terminal.scale, current)
            for stamp in stamps:
                if status is Status.ON and end not in cuts.opened:
                    _stamp_own(stamp, contact, is_coupled=False)
                else:
                    stamp.matrix.append((current, current, 1.0))
            terminal = behind
        terminals.append(terminal)
    if status is Status.ON:
        return terminals
    branch = topology.branches[index]
    if status is Status.OFF or branch.kind not in (BranchKind.LINE, BranchKind.BREAKER):
        return None
    # Earthing switches stand at the element's ends; the joints of its sections stay as they are.
    earthed = [
        Terminal(node if key and topology.network.is_internal(key) else EARTH_INDEX, topology.scale[node])
        for key, node in zip((branch.from_node, branch.to_node), topology.ends[index], strict=True)
    ]
    # A line is earthed on its own side of a breaker, so one that stands open at its end is no gap.
    is_end_breaker = branch.kind == BranchKind.BREAKER and any(t.unknown == EARTH_INDEX for t in earthed)
    return earthed if branch.closed or is_end_breaker else None


def _stamp_own(stamp: Stamp, piece: _Piece, is_coupled: bool) -> None:
    z_pu = piece.z_ohm / piece.scale**2
    z_pu = z_pu if abs(z_pu) > SWITCH_PU else SWITCH_PU
    first = piece.terminals[0][0].unknown
    second = piece.terminals[1][0].unknown if len(piece.terminals) > 1 else EARTH_INDEX
    stamp.links.append((first, second, 1 / abs(z_pu)))
    if piece.emf_v:
        stamp.fed_nodes.append(max(first, second))
    if piece.current is None:
        if not is_coupled:
            _stamp_series(stamp, piece, piece, 1 / piece.z_ohm)
        return
    stamp.matrix.append((piece.current, piece.current, -z_pu))
    if piece.emf_v:
        stamp.injections.append((piece.current, -piece.emf_v / piece.scale))
    for (node, scale, end), multiple in piece.terminals:
        if end != NO_END:
            stamp.flows.append((end, piece.current, multiple / piece.scale))
        if node != EARTH_INDEX:
            value = multiple * scale / piece.scale
            stamp.matrix += [(node, piece.current, value), (piece.current, node, value)]


def _stamp_shunts(stamp: Stamp, terminals: Sequence[Terminal], y_s: complex) -> None:
    for node, scale, end in terminals:
        if node != EARTH_INDEX:
            stamp.matrix.append((node, node, y_s * scale**2))
            stamp.links.append((node, EARTH_INDEX, abs(y_s) * scale**2))
            if end != NO_END:
                stamp.flows.append((end, node, y_s * scale))


def _stamp_series(stamp: Stamp, carrier: _Piece, driver: _Piece, y_s: complex) -> None:
    """The current that the voltage across `driver` sends through `carrier`."""
    for (node, scale, end), multiple in carrier.terminals:
        for (other, other_scale, _), other_multiple in driver.terminals:
            if other != EARTH_INDEX:
                amperes = multiple * y_s * other_multiple * other_scale
                if end != NO_END:
                    stamp.flows.append((end, other, amperes))
                if node != EARTH_INDEX:
                    stamp.matrix.append((node, other, amperes * scale))
        if driver.emf_v:
            amperes = multiple * y_s * driver.emf_v
            if end != NO_END:
                stamp.flow_offsets.append((end, amperes))
            if node != EARTH_INDEX:
                stamp.injections.append((node, -amperes * scale))


def _stamp_coupling(stamp: Stamp, topology: Topology, pieces: list[_Piece]) -> None:
    # Only one branch is ever split, so the product of shares is the part of the route that two pieces share.
    z_ohm = [
        [
            row.z_ohm
            if row is column
            else topology.mutual_ohm.get((row.branch, column.branch), 0) * row.share * column.share
            for column in pieces
        ]
        for row in pieces
    ]
    # In a block either every branch has its current as an unknown or none has.
    if pieces[0].current is not None:
        for row, impedances in zip(pieces, z_ohm, strict=True):
            for column, mutual_ohm in zip(pieces, impedances, strict=True):
                if row is not column and row.current is not None and column.current is not None:
                    stamp.matrix.append(
                        (row.current, column.current, -mutual_ohm / (row.scale * column.scale))
                    )
        return
    try:
        y_s = np.linalg.inv(z_ohm).tolist()
    except np.linalg.LinAlgError:
        branch = topology.branches[pieces[0].branch]
        raise NetworkError(
            f"Сопротивления индуктивной группы с ветвью «{branch.key}» противоречат друг другу.",
            branch.origin,
        ) from None
    for carrier, admittances in zip(pieces, y_s, strict=True):
        for driver, admittance in zip(pieces, admittances, strict=True):
            _stamp_series(stamp, carrier, driver, admittance)
