"""Measures over many cases at once: (case, sequence) in, a magnitude per case out."""

import numpy as np
from numpy.typing import NDArray

from apps.faults.fault import ALL_KINDS, EARTH_KINDS, UNBALANCED_KINDS, FaultKind
from apps.faults.readings import LEAST_CURRENT_A, between_phases, phases
from apps.faults.search.queries import Measure
from apps.faults.stamps import NEGATIVE, POSITIVE, ZERO
from apps.faults.topology import Complexes

UNSEEN_OHM = 1e5  # stands for a fault that a directional zone sees behind it
SOURCE_ANGLE_DEG = 70  # of the zero-sequence impedance behind a directional relay


def magnitude(measure: Measure, sequences: Complexes) -> NDArray[np.float64]:
    match measure:
        case Measure.I1 | Measure.U1:
            return np.abs(sequences[:, POSITIVE])
        case Measure.I2 | Measure.U2:
            return np.abs(sequences[:, NEGATIVE])
        case Measure.I0_X3 | Measure.U0_X3:
            return 3 * np.abs(sequences[:, ZERO])
        case Measure.I_PHASE:
            return np.abs(phases(sequences)).max(axis=1)
        case Measure.I_PHASE_DIFFERENCE:
            return np.abs(between_phases(sequences)).max(axis=1)
        case Measure.U_PHASE:
            return np.abs(phases(sequences)).min(axis=1)
        case Measure.U_PHASE_TO_PHASE:
            return np.abs(between_phases(sequences)).min(axis=1)
        case Measure.X1:
            raise ValueError("A reactance needs both voltages and currents.")


def reactance(voltages_v: Complexes, currents_a: Complexes) -> NDArray[np.float64]:
    voltage, current = voltages_v[:, POSITIVE], currents_a[:, POSITIVE]
    ohms = (voltage * current.conj()).imag / np.maximum(np.abs(current), LEAST_CURRENT_A) ** 2
    return np.where(ohms > 0, np.minimum(ohms, UNSEEN_OHM), UNSEEN_OHM)


def is_earth_fault_ahead(voltages_v: Complexes, currents_a: Complexes) -> NDArray[np.bool_]:
    """Ahead, U0 = −Z0·I0 of the network behind the relay."""
    drop = currents_a[:, ZERO] * np.exp(1j * np.radians(SOURCE_ANGLE_DEG))
    return np.less_equal((voltages_v[:, ZERO] * drop.conj()).real, 0)


def kinds_that_produce(measure: Measure) -> tuple[FaultKind, ...]:
    if measure in (Measure.I0_X3, Measure.U0_X3):
        return EARTH_KINDS
    if measure == Measure.X1:
        return (FaultKind.THREE_PHASE,)
    return UNBALANCED_KINDS if measure in (Measure.I2, Measure.U2) else ALL_KINDS
