"""Whether an answer rests on data that the network lacks, and on which.

A network with gaps holds a low guess for each and has a twin with a high one. An answer that is the same in
both needs no guess.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np

from apps.faults.errors import Gap, MissingData
from apps.faults.fault import EARTH_KINDS, Fault
from apps.faults.network import Network
from apps.faults.topology import Complexes, Topology

TOLERANCE = 1e-3
NOISE = 0.01  # amperes or volts
LEAST_WEIGHT, MOST_NAMED = 0.05, 5  # beside the weightiest gap


def may_matter(network: Network, faults: Iterable[Fault]) -> bool:
    if not all(gap.zero_only for gap in network.gaps):
        return True
    return bool(network.gaps) and any(
        fault.open_phases or (fault.place and fault.kind in EARTH_KINDS) for fault in faults
    )


def differ(one: Any, other: Any, noise: float = NOISE) -> bool:
    """Two numbers, or two arrays by their greatest member."""
    return bool(np.max(np.abs(one - other)) > TOLERANCE * np.max(np.abs(one)) + noise)


def blame(topology: Topology, currents: Complexes) -> MissingData:
    """By the power that the unknown impedances take. `currents` are (sequence, branch end), at 10 kV."""
    network, twin = topology.network, topology.network.other_guess
    assert twin

    def weight(gap: Gap) -> float:
        power = 0.0
        for index in (index for element in gap.elements for index in topology.members(element)):
            branch = topology.branches[index]
            other = twin.branch(branch.key)
            doubts = [abs((getattr(branch, z) or 0) - (getattr(other, z) or 0)) for z in ("z0_ohm", "z1_ohm")]
            if len(gap.elements) > 1:  # the coupling between them is what is unknown
                doubts = [abs(branch.z0_ohm or 0), 0]
            greatest = np.abs(currents[:2, 2 * index : 2 * index + 2]).max(axis=1)
            power += float(greatest**2 @ doubts) / topology.scale_of_branch(index) ** 2
        return power

    weights = {gap: weight(gap) for gap in network.gaps}
    ranked = sorted(weights, key=lambda gap: (-weights[gap], gap.zero_only))
    return MissingData(
        *[gap for gap in ranked if weights[gap] >= LEAST_WEIGHT * weights[ranked[0]]][:MOST_NAMED]
    )
