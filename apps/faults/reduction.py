"""Reduces the network, in many regimes at once, to the few unknowns around the relays and the fault.

With Z the inverse of the factorised matrix, a change ΔA, Δb among a few unknowns gives
(1 + Z·ΔA)·x = x₀ + Z·Δb over those unknowns alone, so no regime needs a new factorisation.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from apps.faults.factorised import ANCHOR_PU, Factorised
from apps.faults.stamps import (
    NEGATIVE,
    NO_CUTS,
    POSITIVE,
    ZERO,
    Cuts,
    Dense,
    densify,
    new_stamps,
    stamp_block,
)
from apps.faults.topology import Complexes, State

# An outage may leave an island floating. This conductance at its nodes fixes their voltage;
# it draws 0.06 mA at 10 kV.
LEAK_PU = 1e-8
STAMPS_KEPT = 4096  # each source level, and each neighbouring object, meets the same outages again

Block = tuple[int, ...]
Changes = Mapping[int, State]
Updates = dict[tuple[Block, tuple[tuple[int, State], ...]], list[int]]  # a block's change: the cases with it


@dataclass(frozen=True)
class Core:
    """The network seen from `unknowns`, with the `blocks` still as factorised and `anchors` still on."""

    base: Factorised
    unknowns: list[int]
    blocks: list[Block]
    impedances: Complexes  # (case, sequence, unknown, unknown)
    prefault: Complexes  # (case, unknown)
    anchors: NDArray[np.float64]  # (sequence, unknown)
    variants: list[Changes]  # the distinct states that the cases give to the blocks
    variant_of_case: NDArray[np.intp]

    @cached_property
    def is_alike(self) -> bool:
        """Only machines make the negative sequence differ from the positive one."""
        return np.array_equal(self.impedances[:, POSITIVE], self.impedances[:, NEGATIVE])


def dense_blocks(
    base: Factorised,
    blocks: Iterable[Block],
    changes: Changes,
    slot_of: Mapping[int, int],
    row_of_end: Mapping[int, int] | None = None,
    cuts: Cuts = NO_CUTS,
) -> Dense:
    """The arrays are shared between callers: do not write to them."""
    stated = tuple((block, tuple(changes.get(i, base.states[i]) for i in block)) for block in blocks)
    key = (stated, tuple(slot_of.items()), tuple((row_of_end or {}).items()), cuts.key)
    kept = base.topology.dense_stamps
    if key not in kept:
        stamps = new_stamps()
        for block, states in stated:
            stamp_block(stamps, base.topology, block, states, cuts)
        if len(kept) >= STAMPS_KEPT:
            kept.clear()
        kept[key] = densify(stamps, slot_of, row_of_end or {})
    dense: Dense = kept[key]
    return dense


def reduce_to_core(
    base: Factorised, branches: Iterable[int], nodes: Iterable[int], cases: Sequence[Changes] = ({},)
) -> Core:
    """Keeps the given branches and nodes open to further change, and folds in the cases' other changes."""
    topology = base.topology
    blocks = list(dict.fromkeys(topology.block_of[index] for index in branches))
    variants: dict[tuple[tuple[int, State], ...], int] = {}
    updates: Updates = {}
    variant_of_case = []
    for case, changes in enumerate(cases):
        by_block: dict[Block, list[tuple[int, State]]] = {}
        for index, state in changes.items():
            if state != base.states[index]:
                by_block.setdefault(topology.block_of[index], []).append((index, state))
        inside = tuple(change for block in blocks for change in by_block.pop(block, ()))
        variant_of_case.append(variants.setdefault(inside, len(variants)))
        for block, block_changes in by_block.items():
            updates.setdefault((block, tuple(block_changes)), []).append(case)

    inner = [*nodes, *(unknown for block in blocks for unknown in topology.unknowns_of(block))]
    outer = [unknown for block, _ in updates for unknown in topology.unknowns_of(block)]
    inner = list(dict.fromkeys(inner + base.anchors_near(inner + outer)))
    unknowns = list(dict.fromkeys(inner + outer))
    size, kept = len(unknowns), len(inner)
    impedances, prefault = base.impedances(unknowns)[None], base.prefault[unknowns][None]
    anchors = base.anchored[:, inner] * ANCHOR_PU
    if updates:
        slot_of = {unknown: slot for slot, unknown in enumerate(unknowns)}
        # The kept nodes get anchors of their own, so that the reduced matrix is moderate in every case.
        held = np.where(np.arange(size) < kept, ANCHOR_PU, LEAK_PU) * (
            np.array(unknowns) < topology.node_count
        )
        anchors = anchors + held[:kept]
        impedances, prefault = _fold(
            base, impedances[0], prefault[0], held, slot_of, kept, updates, len(cases)
        )
    else:
        impedances, prefault = impedances.repeat(len(cases), axis=0), prefault.repeat(len(cases), axis=0)
    return Core(
        base,
        inner,
        blocks,
        impedances,
        prefault,
        anchors,
        [dict(v) for v in variants],
        np.array(variant_of_case),
    )


def _difference(
    base: Factorised, block: Block, changed: tuple[tuple[int, State], ...]
) -> tuple[Complexes, Complexes]:
    """What the change does to the block's matrix and injections."""
    kept, key = base.topology.dense_stamps, (block, changed, *(base.states[index] for index in block))
    if key not in kept:
        own = {unknown: slot for slot, unknown in enumerate(base.topology.unknowns_of(block))}
        before, after = (dense_blocks(base, [block], changes, own) for changes in ({}, dict(changed)))
        kept[key] = after.matrix - before.matrix, after.injections - before.injections
    difference: tuple[Complexes, Complexes] = kept[key]
    return difference


def _fold(
    base: Factorised,
    impedances: Complexes,
    prefault: Complexes,
    held: NDArray[np.float64],
    slot_of: Mapping[int, int],
    kept: int,
    updates: Updates,
    count: int,
) -> tuple[Complexes, Complexes]:
    """The impedances and the voltages among the first `kept` unknowns, in each of `count` cases."""
    size = len(slot_of)
    # The last update is common to all cases; the last column is the change of the injections.
    terms = np.zeros((len(updates) + 1, 3, size, size + 1), complex)
    applies, involves = np.zeros((count, len(terms))), np.zeros((len(terms), size))
    slots = [[slot_of[unknown] for unknown in base.topology.unknowns_of(block)] for block, _ in updates]
    differences = [_difference(base, *update) for update in updates]
    for width in set(map(len, slots)):
        numbers = [number for number, own in enumerate(slots) if len(own) == width]
        matrices, injections = map(np.array, zip(*(differences[number] for number in numbers), strict=True))
        at, row = np.array([slots[number] for number in numbers], np.intp), np.array(numbers)[:, None]
        columns = impedances[:, :, at].transpose(2, 0, 1, 3)
        terms[row, :, :, at] = (columns @ matrices).transpose(0, 3, 1, 2)
        terms[numbers, POSITIVE, :, size] = (columns[:, POSITIVE] @ injections[..., None])[..., 0]
        involves[row, at] = 1
    cases = [case for affected in updates.values() for case in affected]
    applies[cases, np.repeat(np.arange(len(updates)), list(map(len, updates.values())))] = 1
    terms[-1, :, :, :size] = np.eye(size) + impedances * held
    terms[-1, POSITIVE, :, size] = prefault
    applies[:, -1] = involves[-1, :kept] = 1
    is_alike = all(np.array_equal(*each[-2:]) for each in (impedances, terms[..., :size].swapaxes(0, 1)))
    distinct = 2 if is_alike else 3
    systems = (applies @ terms[:, :distinct].reshape(len(terms), -1).view(float)).view(complex)

    # An unknown that a case does not change has no bearing on the others, so its equation is left out.
    involved = applies @ involves > 0
    rows = np.argsort(~involved, axis=1, kind="stable")[:, : involved.sum(axis=1).max()]
    starts = (np.arange(distinct * count).reshape(count, distinct, 1) * size + rows[:, None]) * (size + 1)
    sides = np.empty((*starts.shape, kept + 1), complex)
    sides[..., :kept] = impedances[:distinct, rows, :kept].swapaxes(0, 1)
    sides[..., kept] = systems.take(starts + size)
    solved = base.solve_dense(systems.take(starts[..., None] + rows[:, None, None]), sides)
    return solved[:, [ZERO, POSITIVE, -1], :kept, :kept], solved[:, POSITIVE, :kept, kept]
