"""What a protection method asks of the network, and what it gets back."""

from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property

from apps.faults.fault import BranchEnd, Fault, FaultKind, OpenPhase, Place
from apps.faults.regime import Regime
from apps.faults.search.equivalent import Equivalent
from apps.faults.zones.transfers import Transfer


class Measure(StrEnum):
    """Magnitudes in primary amperes and volts. Voltages are phase to earth unless the name says otherwise."""

    I1 = "I1"
    I2 = "I2"
    I0_X3 = "3I0"
    I_PHASE = "I_phase"  # the greatest of the three
    I_PHASE_DIFFERENCE = "I_phase_difference"  # the greatest of Ia − Ib, Ib − Ic, Ic − Ia
    U1 = "U1"
    U2 = "U2"
    U0_X3 = "3U0"
    U_PHASE = "U_phase"  # the least of the three
    U_PHASE_TO_PHASE = "U_phase_to_phase"  # the least of the three
    X1 = "X1"  # ohms: what a distance relay measures in a three-phase fault

    @cached_property
    def is_current(self) -> bool:
        return self.startswith(("I", "3I"))


class Sense(StrEnum):
    MIN = "min"
    MAX = "max"


class Sources(StrEnum):
    SEARCH = "search"
    OWN_SIDE_MIN = "own_side_min"  # the others at maximum: СТО 56947007-29.120.70.032-2009, 5.3
    ALL_MAX = "all_max"  # the same standard, 5.4
    ALL_MIN = "all_min"


class AtFault(StrEnum):
    """Stands in for a relay point: the total current into the fault, or the voltage there."""

    POINT = "fault"


Point = BranchEnd | AtFault


@dataclass(frozen=True)
class Query:
    measure: Measure
    sense: Sense
    at: Point
    places: tuple[Place, ...]
    kinds: tuple[FaultKind, ...]
    divided_by: Point | None = None  # the value is then the ratio of the same measure at two points
    r_fault_ohm: float = 0.0
    cascade: bool = False  # the far ends of the relay's element are open
    open_ends: tuple[BranchEnd, ...] = ()
    open_phases: tuple[OpenPhase, ...] = ()
    with_load: bool = True  # False: currents are the fault components
    line_side_voltage: bool = False
    sources: Sources = Sources.SEARCH
    keep: tuple[str, ...] = ()  # elements that must stay in service
    count_unfed: bool = False  # let a regime with no source behind the relay give the least current
    forward_only: bool = False  # 3I0 counts as zero where a directional relay sees the fault behind it
    tie: str = ""  # a normally open element: only the regimes that close it count


@dataclass(frozen=True)
class Scope:
    named: tuple[Regime, ...] = ()  # tried as they are, whatever a query's `sources`
    automatic: bool = True
    # 1: outages at the buses of the object, of the fault and of their radial supply path;
    # 2: at the neighbours of the first two as well; 0: none
    depth: int = 1
    tap_extremes: bool = True
    transfers: tuple[Transfer, ...] = ()  # tried, with the automatic levels and taps, where they matter


class Reason(StrEnum):
    OUT_OF_SERVICE = "out_of_service"
    PLACE_DEAD = "place_dead"
    RELAY_DEAD = "relay_dead"
    UNFED = "unfed"

    @property
    def label(self) -> str:
        return {
            Reason.OUT_OF_SERVICE: "отключён элемент, который должен быть в работе",
            Reason.PLACE_DEAD: "место КЗ обесточено",
            Reason.RELAY_DEAD: "место установки защиты обесточено",
            Reason.UNFED: "через защиту нет подпитки места КЗ",
        }[self]


@dataclass(frozen=True)
class Extreme:
    """`PreparedNetwork.solve(fault, regime)` gives everything else about this very case."""

    value: float
    fault: Fault
    regime: Regime
    place_words: str
    regime_words: str
    # None under an open phase, and where its figures would rest on a guess although the value does not.
    equivalent: Equivalent | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True)
class Skipped:
    """A scheme that gave no value. It is listed once per place, not for every source level and tap."""

    reason: Reason
    place: Place
    regime: Regime
    place_words: str
    regime_words: str

    def __str__(self) -> str:
        return f"Режим «{self.regime_words}», КЗ: {self.place_words} — не учтён: {self.reason.label}."


@dataclass(frozen=True)
class Finding:
    query: Query
    extreme: Extreme | None  # None if every regime was skipped
    skipped: tuple[Skipped, ...]
    faults_compared: int
