"""An element: one measuring stage of a protection in primary values. docs/simulation.md describes it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from apps.calc.curves import Stage
from apps.calc.functions import Function

OWN = "own"  # the place of the terminal's own CT and breaker
Value = float | tuple[float | None, ...]  # a tuple has a value for each of the organ's places

PHASE_FAULTS = ("3ph", "2ph", "2ph-g")
EARTH_FAULTS = ("1ph", "2ph-g")
ALL_FAULTS = ("3ph", "2ph", "1ph", "2ph-g")
USUAL_FAULTS = {
    Function.DIFFERENTIAL: ALL_FAULTS,
    Function.BUS_DIFFERENTIAL: ALL_FAULTS,
    Function.PILOT: ALL_FAULTS,
    Function.DISTANCE: PHASE_FAULTS,
    Function.CUTOFF: PHASE_FAULTS,
    Function.DELAYED_CUTOFF: PHASE_FAULTS,
    Function.OVERCURRENT: PHASE_FAULTS,
    Function.BUS_LOGIC: PHASE_FAULTS,
    Function.ZERO_SEQUENCE: EARTH_FAULTS,
}
UNIT_FUNCTIONS = frozenset((Function.DIFFERENTIAL, Function.BUS_DIFFERENTIAL, Function.PILOT))
CLOSING_FUNCTIONS = frozenset((Function.RECLOSING, Function.TRANSFER))


class When(StrEnum):
    ALWAYS = "always"
    CLOSING = "closing"  # for a moment after its breaker has closed
    SIGNAL = "signal"  # on a signal from another terminal


class Voltages(StrEnum):
    """What reclosing or a transfer must find on the two sides of its breaker."""

    ANY = "any"
    LINE_DEAD = "line_dead"  # and the bus live
    BUS_DEAD = "bus_dead"  # and the line, or a coupler's other bus, live
    ONE_DEAD = "one_dead"
    BOTH_LIVE = "both_live"


class Duty(StrEnum):
    """What an element must see by itself, whatever the terminal's other elements do."""

    NONE = "none"
    NEAR = "near"  # a fault right at the relay, in the most favourable regime
    ZONE = "zone"  # every bolted fault in its zone, in every regime
    CASCADE = "cascade"  # the same, if only after the other ends have opened
    SHARED = "shared"  # as CASCADE, by any one of the stages of its function that have this duty
    PHASE = "phase"  # of an earth fault of one phase in its zone: that phase, and no healthy one


@dataclass(frozen=True, slots=True)
class Organ:
    """A comparison, or a combination of comparisons. `apps.simulation.organs` holds the kinds."""

    kind: str
    of: str = ""  # the quantity, or the name of a signal
    at: tuple[str, ...] = (OWN,)
    values: Mapping[str, Value] = field(default_factory=dict)
    parts: tuple["Organ", ...] = ()
    name: str = ""  # for people, where the kind's own words would not do

    def walk(self) -> Iterator["Organ"]:
        yield self
        for part in self.parts:
            yield from part.walk()

    def first(self, *kinds: str) -> "Organ | None":
        return next((organ for organ in self.walk() if organ.kind in kinds), None)


@dataclass(frozen=True, slots=True)
class Element:
    function: Function
    name: str
    organ: Organ | None = None  # None for reclosing and transfer, which a breaker's opening starts
    delay_s: float = 0.0
    curve: Stage | None = None  # a dependent characteristic, in place of the delay
    when: When = When.ALWAYS
    trips: tuple[str, ...] = (OWN,)  # places; none for an element that only signals
    sends: str = ""  # the signal that other terminals get while it is picked up
    faults: tuple[str, ...] = ()  # the kinds of fault that it is meant for
    duty: Duty = Duty.NONE
    margin: float = 1.0  # the sensitivity that its duty requires
    row: str = ""  # the key of its main setting on the card
    reserve_margin: float = 0.0  # the sensitivity that it needs as a back-up; 0 if it need not be one
    after_s: float = 0.0  # a timer that follows the curve
    ct_rated_a: float = 0.0  # the primary rating of the CT behind its main setting; 0 if that is unknown
    has_outside_start: bool = False  # of УРОВ: by a trip that needs no fault current, as a gas relay's
    needs: Voltages = Voltages.ANY

    @property
    def is_unit(self) -> bool:
        """Whether it must never trip for a fault outside its zone, not even as a back-up."""
        return self.function in UNIT_FUNCTIONS

    @property
    def is_high_set(self) -> bool:
        """A differential stage with no restraint."""
        organs = [each for each in self.organ.walk() if each.kind == "differential"] if self.organ else []
        return bool(organs) and all("slope" not in each.values for each in organs)

    @property
    def is_reverse_set(self) -> bool:
        """A МТЗ that looks at its bus. At a generator's neutral, reverse means away from the bus."""
        relay = (
            self.organ.first("direction") if self.organ and self.function == Function.OVERCURRENT else None
        )
        return bool(self.organ and relay and relay.at == (OWN,) and direction_of(self.organ) == "reverse")

    @property
    def pickup(self) -> float:
        """The level of its first maximum relay; 0 if it has none."""
        organ = self.organ.first("over") if self.organ else None
        level = organ.values["level"] if organ else 0.0
        return float(level) if isinstance(level, int | float) else 0.0

    @property
    def is_always_armed(self) -> bool:
        return self.when == When.ALWAYS


def direction_of(organ: Organ) -> str:
    """Of a stage that is also released by the silence of a reverse relay, the side that it permits."""
    if organ.kind == "direction":
        return "reverse" if organ.values.get("reverse") else "forward"
    found = [each for each in map(direction_of, organ.parts) if each != "none"]
    if organ.kind == "not" and found:
        return "forward" if found[0] == "reverse" else "reverse"
    return found[0] if found else "none"


def _organ_json(organ: Organ) -> dict[str, Any]:
    if organ.parts:
        return {"kind": organ.kind, "parts": [_organ_json(part) for part in organ.parts]}
    return {"kind": organ.kind, "of": organ.of, "at": list(organ.at), **organ.values}


def element_json(element: Element) -> dict[str, Any]:
    """The keys that programs rely on, and the whole organ for those that want more."""
    found: dict[str, Any] = {
        "function": element.function.value,
        "name": element.name,
        "delay_s": element.delay_s,
        "when": element.when.value,
        "trips": list(element.trips),
    }
    if element.needs != Voltages.ANY:
        found["needs"] = element.needs.value
    if curve := element.curve:
        found["curve"] = {"name": curve.curve_name, "factor": curve.setting}
    if organ := element.organ:
        if (level := organ.first("over")) and "I" in level.of:
            found |= {"pickup_a": level.values["level"], "direction": direction_of(organ)}
        if element.function == Function.DISTANCE and (zone := organ.first("polygon")):
            keys = ("x_ohm", "r_ohm", "slope_deg", "lower_deg", "left_deg")
            found |= {key: zone.values.get(key) for key in keys}
            found["direction"] = "reverse" if zone.values.get("reverse") else "forward"
        found["organ"] = _organ_json(organ)
    return found
