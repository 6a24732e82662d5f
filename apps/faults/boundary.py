"""The conditions that a short circuit or an open phase imposes, as V·y + W·w = 0 over the sequences 0, 1, 2.

At a short circuit y is the voltage and w the current into the fault. At an open phase y is the current
through the breaker and w the voltage across it.
"""

from functools import cache

import numpy as np

from apps.faults.fault import FaultKind, Phase
from apps.faults.topology import Complexes

_A = np.exp(2j * np.pi / 3)
TO_PHASES: Complexes = np.array([[1, 1, 1], [1, _A.conjugate(), _A], [1, _A, _A.conjugate()]])


@cache
def short_circuit(kind: FaultKind, phase: Phase = Phase.A) -> tuple[Complexes, Complexes, Complexes]:
    """V, W, and what each ohm of fault resistance adds to W."""
    a, b, c = np.roll(TO_PHASES, -phase, axis=0)
    none, earth = np.zeros(3), np.array([3, 0, 0])
    # Each row: (voltages, currents, currents through the fault resistance).
    rows = {
        FaultKind.THREE_PHASE: [(a - b, none, a - b), (b - c, none, b - c), (none, earth, none)],
        FaultKind.TWO_PHASE: [(none, a, none), (none, earth, none), (b - c, none, b)],
        FaultKind.PHASE_TO_EARTH: [(a, none, a), (none, b, none), (none, c, none)],
        FaultKind.TWO_PHASE_TO_EARTH: [(none, a, none), (b - c, none, none), (b, none, earth)],
    }[kind]
    voltages, currents, resisted = np.array(rows, complex).transpose(1, 0, 2)
    return voltages, currents, -resisted


@cache
def open_phases(phases: frozenset[Phase]) -> tuple[Complexes, Complexes]:
    is_open = np.array([[phase in phases] for phase in Phase])
    return TO_PHASES * is_open, TO_PHASES * ~is_open
