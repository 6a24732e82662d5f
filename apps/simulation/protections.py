"""Protections as they stand in a network: what each measures, opens and answers for."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from apps.calc.elements import CLOSING_FUNCTIONS, OWN, Element
from apps.calc.functions import Function
from apps.calc.policy import Policy
from apps.calc.time_limits import CriticalTime
from apps.calc.withstand import Withstand
from apps.faults.fault import BranchEnd
from apps.faults.network import EARTH
from apps.faults.zones.scheme import Device, Kind, Scheme
from apps.simulation.areas import BUS, Area, Areas

ASSUMED_OPENING_S, ASSUMED_CLOSING_S = 0.06, 0.1
OWN_TIME_S = 0.02  # no relay gives its command sooner
FAR, BUS_BAYS, ADJACENT, FEEDERS, NEUTRAL, ZONE = "far", "bus", "adjacent", "feeders", "neutral", "zone"
PARALLEL, COUPLERS = "parallel", "couplers"
WINDINGS = ("hv", "mv", "lv")
PLACES = (OWN, FAR, BUS_BAYS, ADJACENT, FEEDERS, NEUTRAL, ZONE, PARALLEL, COUPLERS, *WINDINGS)


@dataclass(frozen=True, eq=False)
class Protection:
    name: str  # «substation / terminal»
    end: BranchEnd  # its CT and its breaker
    elements: tuple[Element, ...]
    answers_for: frozenset[str]  # the kinds of fault that it is there for, whether it is set for them or not
    faces_bus: bool = False
    scheme: str = ""  # shared by the cards of one calculation; empty for typed stages
    places: Mapping[str, tuple[BranchEnd, ...]] = field(
        default_factory=dict
    )  # where the usual ones are wrong
    load_a: float | None = None  # the greatest working current through it
    reverse_load_a: float | None = None  # the same towards its bus, for the stages that look there
    is_one_way: bool = False  # on a coupler it then guards one side only
    bay_load_a: float = 0.0  # of a bus's protection: that of the most loaded bay
    capacitive_a: float = 0.0  # what its object gives to an earth fault outside, where the card states it
    self_start: float = 0.0  # what its motors draw as they restart, in working currents; likewise
    leak_a: tuple[float, float] = (0.0, 0.0)  # the capacitive current of its line, and of the whole network


@dataclass(frozen=True)
class Times:
    opening_s: float = ASSUMED_OPENING_S
    closing_s: float = ASSUMED_CLOSING_S


@dataclass(frozen=True)
class Limits:
    """On the time that a fault may last."""

    policy: Policy = field(default_factory=Policy)
    withstands: Mapping[BranchEnd, Withstand] = field(default_factory=dict)  # of the current at these ends
    critical: Mapping[str, CriticalTime] = field(default_factory=dict)  # by the line's element


class Plant:
    """A network's areas, breakers and protections."""

    def __init__(
        self,
        areas: Areas,
        protections: Sequence[Protection],
        times: Mapping[BranchEnd, Times] | None = None,
        limits: Limits | None = None,
    ) -> None:
        self.areas, self.scheme, self.network = areas, areas.scheme, areas.network
        self.protections, self.limits = list(protections), limits or Limits()
        self.known_times = {areas.breaker(end): own for end, own in (times or {}).items()}
        self.zones = {each: self._zones(each) for each in self.protections}
        self.guarding: dict[Area, list[Protection]] = {}
        self.on_breaker: dict[BranchEnd, list[Protection]] = {}
        self._of_scheme: dict[str, list[Protection]] = {}
        for each in self.protections:
            for area in self.zones[each]:
                self.guarding.setdefault(area, []).append(each)
            self.on_breaker.setdefault(areas.breaker(each.end), []).append(each)
            self._of_scheme.setdefault(each.scheme, []).append(each)

    @cached_property
    def by_name(self) -> dict[str, list[Protection]]:
        """One terminal may hold the settings of two calculations."""
        found: dict[str, list[Protection]] = {}
        for each in self.protections:
            found.setdefault(each.name, []).append(each)
        return found

    def is_fuse(self, breaker: BranchEnd) -> bool:
        return self.scheme.switching.devices.get(breaker) == Device.FUSE

    def times(self, breaker: BranchEnd) -> Times:
        return Times(0, 0) if self.is_fuse(breaker) else self.known_times.get(breaker) or Times()

    def breaker_name(self, breaker: BranchEnd) -> str:
        name = self.network.element_name(self.scheme.element(breaker))
        if not breaker.node:
            return f"{name}, гашение поля"
        is_coupler = self.scheme.kind(breaker) == Kind.COUPLER
        return name if is_coupler else f"{name}, {self.network.node_name(breaker.node)}"

    def _zones(self, protection: Protection) -> list[Area]:
        end = protection.end
        if self.scheme.kind(end) == Kind.COUPLER and BUS_BAYS not in protection.places:
            nodes = [end.node, self.scheme.opposite(end).node]
            nodes = [nodes[not protection.faces_bus]] if protection.is_one_way else nodes
            return list(dict.fromkeys(map(self.areas.of_node, nodes)))
        return [self.areas.of_node(end.node) if protection.faces_bus else self.areas.of_branch(end.branch)]

    def peers(self, protection: Protection, place: str) -> list[Protection]:
        """Those whose signals it gets from this place."""
        if place == OWN:
            return [protection]
        own, zones = self.areas.breaker(protection.end), self.zones[protection]
        if place == FEEDERS:
            if zones[0].kind == Kind.SOURCE:  # a generator's terminal may guard its bus too
                zones = [self.areas.of_node(protection.end.node)]
            found = [
                each for zone in zones for bound in zone.bounds for each in self.on_breaker.get(bound, ())
            ]
            if self.scheme.kind(protection.end) == Kind.COUPLER:  # a section's supply is none of its feeders
                found = [each for each in found if not each.faces_bus]
        else:
            found = self._of_scheme[protection.scheme] if protection.scheme else []
            found = found if found[1:] else [each for zone in zones for each in self.guarding[zone]]
        return [each for each in dict.fromkeys(found) if self.areas.breaker(each.end) != own]

    def ends(self, protection: Protection, place: str) -> tuple[BranchEnd, ...]:
        """Where a place lies for this protection; nowhere if its object has no such place."""
        end = protection.end
        if place in protection.places:
            return protection.places[place]
        if place == FAR:
            return tuple(dict.fromkeys(each.end for each in self.peers(protection, FAR)))
        if place == BUS_BAYS:
            return self.areas.bays_of(self.areas.of_node(end.node))
        if place == COUPLERS:
            bounds = self.areas.of_node(end.node).bounds
            return tuple(each for each in bounds if self.scheme.kind(each) == Kind.COUPLER)
        if place == ADJACENT:
            sides = (self.areas.of_node(end.node), self.areas.of_branch(end.branch))
            around = self.zones[protection] if self.scheme.kind(end) == Kind.COUPLER else sides
            near = (each for area in around if area.kind != Kind.LINE for each in area.bounds)
            return tuple(each for each in dict.fromkeys(near) if each != self.areas.breaker(end))
        if place == ZONE:
            return tuple(each for area in self.zones[protection] for each in area.bounds)
        if place == NEUTRAL:
            members = self.network.branches_of(self.scheme.element(end))
            return tuple(BranchEnd(each.key, EARTH) for each in members if each.emf_kv)
        if place in WINDINGS:
            return winding_ends(self.scheme, end, place)
        if place == PARALLEL:
            return self._parallel(end)
        return (end,) if place == OWN else ()

    def _parallel(self, end: BranchEnd) -> tuple[BranchEnd, ...]:
        """The most strongly coupled line, if it leaves the same bus or one joined to it."""
        own, coupling_ohm = self.scheme.element(end), dict[str, float]()
        for mutual in self.network.mutuals:
            pair = {self.network.branch(key).element for key in (mutual.first, mutual.second)}
            for other in pair - {own} if own in pair else ():
                coupling_ohm[other] = coupling_ohm.get(other, 0) + abs(mutual.z0_ohm.imag)
        strongest = max(coupling_ohm, key=coupling_ohm.__getitem__, default=None)
        beside = (each for node in self.scheme.bus_group(end.node) for each in self.scheme.connections(node))
        return tuple(each for each in beside if self.scheme.element(each) == strongest)[:1]

    def opens(self, protection: Protection, element: Element) -> tuple[BranchEnd, ...]:
        """Where a place has no breaker, those that bound the area beyond it are tripped."""
        ends = (self.areas.breaker(end) for place in element.trips for end in self.ends(protection, place))
        found: list[BranchEnd] = []
        for end in ends:
            if not end.node or self.areas.has_breaker(end):
                found.append(end)
            elif end == protection.end:
                found += filter(self.areas.has_breaker, self.areas.of_node(end.node).bounds)
        return tuple(dict.fromkeys(found))


def winding_ends(scheme: Scheme, end: BranchEnd, side: str) -> tuple[BranchEnd, ...]:
    """Both halves of a split winding are its LV side."""
    volts = scheme.voltages_kv
    top, *others = sorted([end, *scheme.terminals_beyond(end)], key=lambda each: -volts[each.node])
    if side == "hv":
        return (top,)
    low = [each for each in others if scheme.same_level(each.node, others[-1].node)]
    return tuple(each for each in others if (each in low) == (side == "lv"))


def clears_faults(element: Element) -> bool:
    is_automation = element.function in (*CLOSING_FUNCTIONS, Function.BREAKER_FAILURE, Function.UNDERVOLTAGE)
    return bool(element.trips) and not is_automation


def faces_its_bus(areas: Areas, end: BranchEnd) -> bool:
    """For a stage with no direction: whether it stands where the bus gets its supply."""
    scheme = areas.scheme
    supplying = areas.network.supplying(end.node)
    if scheme.element(end) not in supplying or scheme.element(end) in scheme.switching.generators:
        return False
    is_step_down = scheme.kind(end) == Kind.TRANSFORMER and scheme.steps_up(end)
    has_feeders = areas.of_node(end.node).kind == BUS
    return has_feeders and (is_step_down or scheme.kind(end) == Kind.SOURCE or len(supplying) == 1)


def answering(elements: Iterable[Element]) -> frozenset[str]:
    """Of typed stages: what they are there for is all that is known of them."""
    return frozenset(kind for element in elements if clears_faults(element) for kind in element.faults)
