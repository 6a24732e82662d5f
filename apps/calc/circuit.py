"""The equivalent circuit behind a calculation, and the figures from which its fault quantities follow.

It is a part of `Result`, so a field may be added, with a default, but not removed or renamed.
"""

from dataclasses import dataclass
from typing import Literal

Pair = tuple[float, float]  # the real and the imaginary part
Polar = tuple[float, float]  # the magnitude, and the angle in degrees
EARTH_NODE = 0


@dataclass(frozen=True)
class CircuitNode:
    number: int
    name: str
    u_kv: float | None
    beyond: tuple[str, ...] = ()  # the elements by which the network goes on, out of the circuit


@dataclass(frozen=True)
class BranchValues:
    """None is no path, or no such value. Impedances are at the voltage of the first node that they join."""

    when: str = ""  # a source's level or a tap position
    z1_ohm: Pair | None = None
    z2_ohm: Pair | None = None  # only where it differs from Z1
    z0_ohm: Pair | None = None
    emf_kv: float | None = None  # between phases
    ratio: float | None = None


@dataclass(frozen=True)
class CircuitBranch:
    number: int
    name: str
    kind: Literal["line", "breaker", "transformer", "source"]
    start: int
    finish: int
    values: tuple[BranchValues, ...]
    element: str = ""
    z0_earths: int | None = None  # the node that Z0 joins to earth, in place of the branch's own two
    lacks: Literal["", "zero", "all"] = ""  # what the register does not give
    is_open: bool = False
    remarks: tuple[str, ...] = ()


@dataclass(frozen=True)
class CircuitCoupling:
    first: int
    second: int | None  # None: the other branch lies out of the circuit
    second_name: str
    z0_ohm: Pair | None  # None: not known


@dataclass(frozen=True)
class FaultPoint:
    number: int
    node: int | None = None
    branch: int | None = None
    position: float = 0.0  # a share of the branch, from its start


@dataclass(frozen=True)
class Component:
    """One sequence at a relay: what was there before, plus `share` times the change at the fault."""

    sequence: int
    share: Polar
    before: Polar
    value: Polar


@dataclass(frozen=True)
class RelayPoint:
    branch: int
    node: int
    currents_a: tuple[Component, ...] = ()
    voltages_v: tuple[Component, ...] = ()


@dataclass(frozen=True)
class Working:
    """How one fault quantity of the note follows from its fault."""

    title: str
    symbol: str
    owner: str
    value: float
    unit: str
    measure: str  # as the search names it; empty where the method has a formula of its own
    points: tuple[RelayPoint | None, ...]  # None is the place of the fault; two points make a ratio
    with_load: bool = True
    stands_for_zero: bool = False  # the model gives zero, which a formula may not divide by
    formula: str = ""  # in place of a measure


@dataclass(frozen=True)
class FaultCase:
    """Triples go by sequence: 0, 1, 2. Angles count from the voltage before the fault."""

    point: int
    kind: str
    place: str
    regime: str
    r_fault_ohm: float
    prefault_v: float  # phase to earth
    z_ohm: tuple[Pair | None, ...]
    currents_a: tuple[Polar, ...]
    voltages_v: tuple[Polar, ...]
    total_a: float  # in the phase that carries most
    workings: tuple[Working, ...]


@dataclass(frozen=True)
class Circuit:
    model: str
    has_zero_sequence: bool
    nodes: tuple[CircuitNode, ...]
    branches: tuple[CircuitBranch, ...]
    couplings: tuple[CircuitCoupling, ...] = ()
    points: tuple[FaultPoint, ...] = ()
    cases: tuple[FaultCase, ...] = ()
    unexplained: tuple[str, ...] = ()  # quantities of the model that have no working
