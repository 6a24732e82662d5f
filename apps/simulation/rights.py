"""Whose fault it is: the breakers that may open for it, and the protections that must open them."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache, lru_cache

from apps.calc.elements import Element
from apps.calc.functions import Function
from apps.faults.fault import AtNode, BranchEnd, FaultKind, Place
from apps.faults.zones.scheme import TRANSMISSION_KV, Kind
from apps.simulation.areas import BUS, Area, Areas
from apps.simulation.cases import Case, Outcome, Stance, Trip
from apps.simulation.protections import COUPLERS, FAR, Plant, Protection, clears_faults
from apps.simulation.relays import Relays

LOW_VOLTAGE_KV = 1
RIGHTS_KEPT = 4096  # an audit meets thousands of areas, and returns to none
MOST_STEPS_BACK = 3  # lines and transformers between a fault and the last protection that may back it up


def node_of(areas: Areas, place: Place) -> str:
    """One at the voltage of the place."""
    if isinstance(place, AtNode):
        return place.node
    branch = areas.network.branch(place.branch)
    return branch.to_node if place.position == 1 or not branch.from_node else branch.from_node


def has_isolated_neutral(areas: Areas, place: Place) -> bool:
    """From 6 to 35 kV a fault of one phase is no short circuit, and may be left on."""
    return LOW_VOLTAGE_KV < areas.scheme.voltages_kv[node_of(areas, place)] < TRANSMISSION_KV


def _is_plain_overcurrent(element: Element) -> bool:
    organs = element.organ.walk() if element.organ else ()
    return element.function == Function.OVERCURRENT and all(each.kind != "direction" for each in organs)


@dataclass(eq=False)
class Rights:
    area: Area
    allowed: set[BranchEnd] = field(default_factory=set)
    owing: dict[BranchEnd, list[Protection]] = field(default_factory=dict)  # who must open each breaker
    stand_ins: list[BranchEnd] = field(default_factory=list)  # bounds whose protection is unknown
    unknown_behind: list[BranchEnd] = field(default_factory=list)  # likewise, of the back-ups
    fault_side: dict[BranchEnd, Area] = field(default_factory=dict)  # of each allowed bound
    tried: Stance = field(default_factory=Stance)  # everything acts, with errors
    exact: Stance = field(default_factory=Stance)  # everything acts
    alone: Stance = field(default_factory=Stance)  # only those act that may


class Arbiter:
    """With `assumes`, an unknown protection of a line or a machine is taken to be instantaneous."""

    def __init__(self, relays: Relays, assumes: bool) -> None:
        self.relays, self.assumes = relays, assumes
        self.plant: Plant = relays.plant
        self.areas = self.plant.areas
        self._opens: dict[tuple[Protection, bool], set[BranchEnd]] = {}
        for relay in relays.all:
            if clears_faults(relay.element):
                self._opens.setdefault((relay.protection, relay.element.is_unit), set()).update(relay.opens)
        self._rights, self._annexing = lru_cache(RIGHTS_KEPT)(self._find_rights), cache(self._find_annexing)
        self._spot = lru_cache(RIGHTS_KEPT)(
            lambda place: (self.areas.of(place), has_isolated_neutral(self.areas, place))
        )

    def rights(self, case: Case) -> Rights:
        if case.place is None:
            return self._rights(None, "", (), (), False)
        area, is_isolated = self._spot(case.place)
        is_leak = is_isolated and case.kind == FaultKind.PHASE_TO_EARTH
        kind = "" if is_leak else case.kind.value
        return self._rights(area, kind, case.failed, case.stuck, bool(case.regime.closed))

    def feeding(self, rights: Rights, bounds: Iterable[BranchEnd]) -> list[str]:
        """The names of those that the fault can be fed through: not a dead end's."""

        def brings_supply(bound: BranchEnd) -> bool:
            element, supplying = self.plant.scheme.element(bound), self.plant.network.supplying(bound.node)
            # A breaker at the area's own node belongs to the next element, as a recloser's does.
            is_of_next = bound.node in rights.fault_side[bound].nodes
            if is_of_next and self.plant.network.branch(bound.branch).is_spur:  # part of its line's element
                return self.plant.scheme.is_fed_beyond(bound)
            return element in supplying if is_of_next else supplying != {element}

        return sorted({self.plant.breaker_name(each) for each in bounds if brings_supply(each)})

    def _find_rights(
        self,
        area: Area | None,
        kind: str,
        failed: tuple[Protection, ...],
        stuck: tuple[BranchEnd, ...],
        has_tie: bool,
    ) -> Rights:
        """With no `kind`, nobody has to trip."""
        rights, guarding = Rights(area or Area()), self.plant.guarding
        if kind:
            self._spread(rights, kind, failed, stuck, has_tie)
        elif area:
            buses = (each for each in self.areas.neighbours(area) if each.kind == BUS)
            incomers = (each.end for bus in buses for each in guarding.get(bus, ()))
            rights.allowed = {*area.bounds, *map(self.areas.breaker, incomers)}
        own, stand_ins = frozenset(guarding.get(rights.area, ())), tuple(rights.stand_ins)
        rightful = own.union(*(self.plant.on_breaker.get(each, ()) for each in rights.allowed))
        rights.tried, rights.exact = Stance(stand_ins, True, own, rightful), Stance(stand_ins)
        rights.alone = Stance((*stand_ins, *rights.unknown_behind), only=rightful)
        return rights

    def _spread(
        self,
        rights: Rights,
        kind: str,
        failed: tuple[Protection, ...],
        stuck: tuple[BranchEnd, ...],
        has_tie: bool,
    ) -> None:
        """Outwards, across every bound that nothing will open. `has_tie`: a normally open one is closed."""
        steps, splitting = {rights.area: 0}, list[BranchEnd]()
        queue = [rights.area]
        for area in queue:
            is_origin = area is rights.area
            if area.kind == Kind.SOURCE and not is_origin:
                self._meet_source(rights, area, kind, failed)
            for bound in [each for each in area.bounds if each not in rights.allowed]:
                rights.allowed.add(bound)
                known = self._answering(area, bound, kind, as_backup=not is_origin)
                undirected = self._undirected(area, bound, kind) if is_origin and not known else []
                if undirected and self._has_supply_beyond(area, bound):
                    known = undirected
                    splitting += self.plant.ends(known[0], COUPLERS) if known[0].faces_bus else ()
                elif undirected and self.assumes and not has_tie:
                    continue  # nothing comes this way
                working = [each for each in known if not self._is_disabled(each, failed)]
                is_fused = self._is_left_to_fuse(area, bound)
                is_unknown = not is_fused and (not (known or undirected) or self._lacks_main(area))
                is_assumed = self.assumes and is_origin and area.kind != BUS and is_unknown
                rights.fault_side[bound] = area
                if is_assumed:
                    rights.stand_ins.append(bound)
                elif not (known or undirected or is_fused) and area.kind != BUS:
                    rights.unknown_behind.append(bound)
                if bound not in stuck and (working or is_assumed):
                    if working and not is_assumed and steps[area] <= 1:
                        rights.owing[bound] = working
                elif (other := self.areas.beyond(area, bound)) not in steps:
                    steps[other] = steps[area] + (other.kind != BUS)
                    queue += [other] if steps[other] <= MOST_STEPS_BACK else []
        rights.allowed.update(splitting)  # parting two supplied sections loses nobody

    def _is_left_to_fuse(self, area: Area, bound: BranchEnd) -> bool:
        """A transformer with no device of its own, on a spur that has a fuse at its head."""
        if area.kind != Kind.TRANSFORMER or self.areas.has_breaker(bound):
            return False
        guarding = self.plant.guarding.get(self.areas.beyond(area, bound), ())
        return any(self.plant.is_fuse(each.end) for each in guarding)

    def _undirected(self, area: Area, bound: BranchEnd, kind: str) -> list[Protection]:
        """An incomer or a recloser that ends a line: it faces away, yet measures what flows back."""
        if area.kind != Kind.LINE or self.areas.beyond(area, bound).kind not in (BUS, Kind.LINE):
            return []
        return [
            each
            for each in self.plant.on_breaker.get(bound, ())
            if kind in each.answers_for and any(map(_is_plain_overcurrent, each.elements))
        ]

    def _has_supply_beyond(self, area: Area, bound: BranchEnd) -> bool:
        """In the normal scheme, by any way but through the area."""
        scheme, own = self.plant.scheme, [each.key for each in area.branches]
        start = bound.node if bound.branch in own else scheme.opposite(bound).node
        return scheme.is_closed(bound) and scheme.has_source([start], area.nodes, own)

    def _is_disabled(self, protection: Protection, failed: tuple[Protection, ...]) -> bool:
        """A half-set with no back-up stages of its own is not to blame once the other half has failed."""
        if protection in failed:
            return True
        if not (failed and protection.scheme) or (protection, False) in self._opens:
            return False
        organs = (part for each in protection.elements if each.organ for part in each.organ.walk())
        has_lost_peer = any(each.scheme == protection.scheme for each in failed)
        return has_lost_peer and any(FAR in organ.at for organ in organs)

    def _lacks_main(self, area: Area) -> bool:
        """Of a machine only back-up stages have been typed; it is sure to have a faster protection."""
        typed = self.plant.guarding.get(area, ())
        if area.kind not in (Kind.TRANSFORMER, Kind.SOURCE) or any(each.scheme for each in typed):
            return False
        is_swift = (self.relays.is_swift[number] for each in typed for number in self.relays.of[each])
        return not any(is_swift) and not any(map(self.plant.is_fuse, area.bounds))

    def _meet_source(self, rights: Rights, area: Area, kind: str, failed: tuple[Protection, ...]) -> None:
        """A generator's back-up opens the very breaker by which the fault is reached."""
        for bound in (each for each in area.bounds if each in rights.allowed and each not in rights.owing):
            known = self._answering(area, bound, kind, as_backup=True)
            if not known:
                rights.unknown_behind.append(bound)
            elif bound in rights.area.bounds and (working := [each for each in known if each not in failed]):
                rights.owing[bound] = working

    def _answering(self, area: Area, bound: BranchEnd, kind: str, as_backup: bool) -> list[Protection]:
        """Those of the area that are there to open this bound. One with every stage switched off counts."""
        found = []
        for each in self.plant.guarding.get(area, ()):
            graded, unit = self._opens.get((each, False), ()), self._opens.get((each, True), ())
            is_own = self.areas.breaker(each.end) == bound
            if as_backup:
                does = bound in graded or (is_own and not unit)
            else:
                does = is_own or bound in graded or bound in unit
            if does and kind in each.answers_for and (not as_backup or self._backs(each, kind) or not unit):
                found.append(each)
        return found

    @staticmethod
    def _backs(protection: Protection, kind: str) -> bool:
        return any(
            kind in each.faults and clears_faults(each) and not each.is_unit for each in protection.elements
        )

    def wrongful(self, trips: list[Trip], outcome: Outcome) -> list[Trip]:
        rights = self.rights(outcome.case)
        return [trip for trip in trips if not self._is_rightful(trip, outcome, rights)]

    def _is_rightful(self, trip: Trip, outcome: Outcome, rights: Rights) -> bool:
        case, protection, function = outcome.case, trip.protection, trip.element.function
        if function == Function.UNDERVOLTAGE:
            return self._has_lost_supply(protection, outcome, rights.area)
        if case.place is None:
            return False
        own = self.areas.breaker(protection.end)
        if function == Function.BREAKER_FAILURE:
            return own in case.stuck
        zones = self.plant.zones[protection]
        if rights.area in zones:
            return True
        if trip.element.is_unit or (self.relays.is_swift[trip.relay] and not (case.failed or case.stuck)):
            is_back_fed = (
                own in rights.area.bounds and rights.area.kind == Kind.LINE and not trip.element.is_unit
            )
            is_level = self.plant.scheme.same_level(protection.end.node, node_of(self.areas, case.place))
            return (is_back_fed and bool(case.regime.closed)) or (
                is_level and not self._annexing(rights.area).isdisjoint(zones)
            )
        return all(each in rights.allowed or not each.node for each in trip.opens)

    def _has_lost_supply(self, protection: Protection, outcome: Outcome, area: Area) -> bool:
        case, node = outcome.case, protection.end.node
        if case.regime.out or case.regime.earthed or case.opened or case.failed or case.stuck:
            return True
        if case.place is None:
            return False
        above = {node, *self.plant.network.supply_path(node)}
        return outcome.cleared_s is None or len(above.intersection(area.all_nodes)) > (area.kind == Kind.LINE)

    def _find_annexing(self, area: Area) -> frozenset[Area]:
        """The lines whose instantaneous stages cannot help seeing a fault here, and lose nobody by it."""
        found: set[Area] = set()
        for bound in area.bounds:
            other = self.areas.beyond(area, bound)
            is_tapped = area.kind in (Kind.TRANSFORMER, Kind.SHUNT) or self.plant.is_fuse(bound)
            if is_tapped and other.kind == Kind.LINE:
                found.add(other)
            elif is_tapped and other.kind == BUS:
                found |= self._annexing(other)
        if area.kind == BUS:
            around = [each for each in self._around_bus(area) if each.kind in (Kind.LINE, Kind.SOURCE)]
            found |= set(around) if len(around) == 1 else set()
        return frozenset(found)

    def _around_bus(self, bus: Area) -> list[Area]:
        """Across closed couplers."""
        found = [bus]
        for area in (each for each in found if each.kind == BUS):
            closed = (each for each in area.bounds if self.plant.scheme.is_closed(each))
            found += [other for each in closed if (other := self.areas.beyond(area, each)) not in found]
        return found
