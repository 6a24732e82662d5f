"""A network model with the protections that stand on it: cards, typed stages, fuses and a fund."""

import copy
import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from django.db.models import Q

from apps.calc.element_rules import Declared
from apps.calc.elements import Element
from apps.calc.functions import Function
from apps.calc.result import Result
from apps.cards import links
from apps.cards.breakers import opening_s
from apps.cards.limits.register import limits_on
from apps.cards.methods import METHODS
from apps.cards.models import Card, Placement, Revision, RunState
from apps.faults.fault import BranchEnd
from apps.faults.zones.scheme import Device
from apps.grid.models import Bay, Bus, ProtectionStage
from apps.network.model import NetworkModel
from apps.network.models import Fund
from apps.simulation import typed
from apps.simulation.areas import Area, Areas
from apps.simulation.fund import FundSet, Placed, place_fund, protections_of
from apps.simulation.plan import Plan
from apps.simulation.protections import ASSUMED_CLOSING_S, ASSUMED_OPENING_S, Plant, Protection, Times
from apps.simulation.simulator import Simulator
from apps.simulation.two_way import by_direction
from apps.simulation.windings import by_winding

LOAD_SYMBOLS = ("I_раб.макс", "I_нагр")  # among the data of a card: its own working current
SELF_START = "inputs:self_start"
REVERSE_LOAD_SYMBOLS = tuple(f"{each}.обр" for each in LOAD_SYMBOLS)
OWN_CAPACITIVE = "inputs:own_capacitive_a"
LINE_CAPACITIVE, NETWORK_CAPACITIVE = "capacitive_a", "inputs:network_capacitive_a"  # an offer, and a datum
MOST_BAYS_LISTED = 500  # in a query


@dataclass(frozen=True)
class Standing:
    """The card behind a protection."""

    revision: Revision
    role: str
    declared: Declared
    card_id: int = 0


@dataclass(frozen=True)
class Held:
    """Of these calculations just these cards stand, whatever the stage of their revisions."""

    calculations: Collection[int] = ()
    cards: Collection[int] = ()


class Stand:
    """Of each calculation it takes the last revision in one of `stages`.

    `instead` puts a result in place of what is stored for that calculation. `within` limits the protections
    to those at the bounds of these areas, so that one card's trial does not read the whole department.
    `held` names the cards of some calculations, as before, during or after the installation of a package.
    A bypass breaker's card stands in place of the bay's own, if it is `instead` or its terminal is `asked`.
    """

    def __init__(
        self,
        model: NetworkModel,
        stages: Sequence[str] = links.FOR_DRAFT,
        *,
        instead: tuple[Revision, Result] | None = None,
        within: Iterable[Area] | None = None,
        held: Held | None = None,
        asked: str = "",
    ) -> None:
        self._held, self._asked = held or Held(), asked
        self.spare: list[Card] = []  # of bypass breakers, out of service
        self._relieved: set[tuple[int, Function]] = set()  # a bay's functions that a bypass has taken over
        self.model, self.areas, self._stages, self._instead = model, areas_of(model), stages, instead
        bay_at = model.switchgear.bay_at
        areas = None if within is None else list(within)
        self._nodes = None if areas is None else {node for area in areas for node in area.nodes}
        ends = bay_at if areas is None else (end for area in areas for end in self._ends_in(area))
        self._ends: dict[int, list[BranchEnd]] = {}
        for end in dict.fromkeys(end for end in ends if end in bay_at):
            self._ends.setdefault(bay_at[end], []).append(end)
        bays = Bay.objects.select_related(
            "substation", "fuse", "bypass", "bus", "line", "transformer", "generator"
        )
        self._bays = bays.in_bulk(list(self._ends))
        self._limits = limits_on(model, self._bays.values())
        self._wholes: dict[tuple[int, str], Protection] = {}  # by revision and role
        self.cards: dict[Protection, Standing] = dict(self._of_cards())
        self.bays: dict[Protection, Bay] = dict(self._of_bays())
        self._times = {self.end_of(bay): _times(bay) for bay in self._bays.values()}
        self._raise_plant(areas)

    def _raise_plant(self, within: list[Area] | None) -> None:
        self.fund: dict[Protection, FundSet] = dict(self._of_fund(within))
        protections = sorted([*self.cards, *self.bays, *self.fund], key=lambda each: each.name)
        self.plant = Plant(self.areas, protections, self._times, self._limits)

    def with_only(self, protections: Collection[Protection], within: list[Area]) -> "Stand":
        """A copy with some of its cards and typed stages, and the fund's sets in these areas."""
        part = copy.copy(self)
        vars(part).pop("simulator", None)
        part.cards = {each: self.cards[each] for each in protections if each in self.cards}
        part.bays = {each: self.bays[each] for each in protections if each in self.bays}
        part._raise_plant(within)
        return part

    @cached_property
    def simulator(self) -> Simulator:
        return Simulator(self.model.ports, self.plant)

    def plan(self) -> Plan:
        return Plan(self.simulator, self.model.prepared, self.model.scope)

    def with_stages(self, revision: Revision, stages: dict[str, list[Element]]) -> list[Protection]:
        """The revision's terminals, each holding the stages given for its role in place of its own."""
        wholes = (
            replace(self._wholes[revision.pk, role], elements=tuple(own))
            for role, own in stages.items()
            if (revision.pk, role) in self._wholes
        )
        return [each for whole in wholes for each in self._parts(whole)]

    def _parts(self, whole: Protection) -> list[Protection]:
        return [each for part in by_winding(self.areas, whole, self._load_at) for each in by_direction(part)]

    def _ends_in(self, area: Area) -> Iterator[BranchEnd]:
        yield from (BranchEnd(branch.key, node) for branch in area.branches for node in branch.nodes)
        yield from (end for bound in area.bounds for end in (bound, self.areas.scheme.opposite(bound)))

    def end_of(self, bay: Bay) -> BranchEnd:
        """A coupler's bay stands at both its ends; its CT is taken at the bus that the bay names."""
        ends, node = self._ends[bay.pk], self.model.key_for(f"{Bus.slug}:{bay.bus_id}")
        return next((end for end in ends if end.node == node), ends[0])

    def _of_cards(self) -> Iterator[tuple[Protection, Standing]]:
        seats = self._seats()
        cards = Card.objects.filter(revision__in={revision for revision, _ in seats})
        found = list(cards.select_related("terminal__substation", "revision__calculation").order_by("pk"))
        numbers = Revision.objects.filter(
            calculation__in={card.revision.calculation_id for card in found}, status__in=self._stages
        )
        latest = dict(numbers.order_by("number").values_list("calculation", "pk"))
        results: dict[int, Result | None] = {}
        if self._instead:
            revision, results[revision.pk] = self._instead
            latest[revision.calculation_id] = revision.pk
        named, held = set(self._held.calculations), set(self._held.cards)
        seated = []
        for card in found:
            revision, seat = card.revision, seats.get((card.revision_id, card.role))
            is_last = latest.get(revision.calculation_id) == revision.pk
            if seat is not None and (card.pk in held if revision.calculation_id in named else is_last):
                seated.append((card, seat))
        for card, seat in self._in_service(seated):
            revision = card.revision
            if revision.pk not in results:
                results[revision.pk] = None if revision.run_state == RunState.FAILED else revision.result
            if (result := results[revision.pk]) and (own := result.card(card.role)):
                declared = card.terminal.menu.declared(own)
                if isinstance(seat, Bay) and seat.is_bypassed_by(card.terminal):
                    self._relieved |= {(seat.pk, each.function) for each in declared.elements}
                whole = self._wholes[revision.pk, card.role] = self._protection(card, seat, declared, result)
                for each in self._parts(whole):
                    yield each, Standing(revision, card.role, declared, card.pk)

    def _in_service(self, seated: list[tuple[Card, Bay | str]]) -> Iterator[tuple[Card, Bay | str]]:
        """Two sets on one bay would cover for each other, though they never work together."""
        spare = {
            card: seat
            for card, seat in seated
            if isinstance(seat, Bay) and seat.is_bypassed_by(card.terminal)
        }
        tried = self._instead and self._instead[0].pk
        bypassed = {
            seat
            for card, seat in spare.items()
            if card.revision_id == tried or card.terminal.label == self._asked
        }
        replaced = {
            (seat, card.revision.calculation.method_key) for card, seat in spare.items() if seat in bypassed
        }
        for card, seat in seated:
            if card in spare and seat not in bypassed:
                self.spare.append(card)
            elif card in spare or (seat, card.revision.calculation.method_key) not in replaced:
                yield card, seat

    def _load_at(self, end: BranchEnd) -> float | None:
        bay = self._bays.get(self.model.switchgear.bay_at.get(end, 0))
        return _load_a(bay) if bay else None

    def _protection(self, card: Card, seat: Bay | str, declared: Declared, result: Result) -> Protection:
        role = next(each for each in card.revision.method.roles if each.key == card.role)
        known = (tuple(declared.elements), declared.answers_for)
        scheme = str(card.revision.calculation_id)
        if isinstance(seat, Bay):
            stated = (each.value or 0 for each in result.of_kind("given") if each.symbol in LOAD_SYMBOLS)
            end, load_a = self.end_of(seat), max(stated, default=_load_a(seat))
            given = {each.source: each.value for each in result.of_kind("given")}
            data: dict[str, Any] = {
                "load_a": load_a,
                "capacitive_a": given.get(OWN_CAPACITIVE) or 0,
                "leak_a": (result.offers.get(LINE_CAPACITIVE) or 0, given.get(NETWORK_CAPACITIVE) or 0),
                "self_start": given.get(SELF_START) or 0,
            }
            back = (
                each.value or 0 for each in result.of_kind("given") if each.symbol in REVERSE_LOAD_SYMBOLS
            )
            data["reverse_load_a"] = max(back, default=load_a)
            return Protection(card.terminal.label, end, *known, role.faces_bus, scheme, **data)
        ends = self.areas.bays_of(self.areas.of_node(seat))
        most_a = max(self._load_at(end) or 0 for end in ends)
        return Protection(
            card.terminal.label, ends[0], *known, True, scheme, {"bus": ends}, bay_load_a=most_a
        )

    def _seats(self) -> dict[tuple[int, str], Bay | str]:
        """By revision and role: a card's bay or, if it serves a whole bus, that node."""
        wanted = Q(revision__status__in=self._stages) | Q(
            revision=(self._instead and self._instead[0].pk) or 0
        )
        if self._held.cards:
            wanted |= Q(revision__in=Card.objects.filter(pk__in=self._held.cards).values("revision"))
        cards = Card.objects.filter(wanted)
        unseated = [key for key, method in METHODS.items() if not method.inputs.has_seats()]
        rows = [
            *cards.filter(
                revision__calculation__method_key__in=unseated, terminal__bay__isnull=False
            ).values_list("revision", "role", "terminal__bay"),
            *_placements(wanted, list(self._bays)),
        ]
        seats: dict[tuple[int, str], Bay | str] = {
            (revision, role): self._bays[bay] for revision, role, bay in rows if bay in self._bays
        }
        for method in (each for each in METHODS.values() if each.inputs.bus_field):
            for revision, bus in method.inputs.objects.filter(wanted).values_list(
                "revision", method.inputs.bus_field
            ):
                node = self.model.key_for(f"{Bus.slug}:{bus}")
                if node and (self._nodes is None or node in self._nodes) and self.areas.of_node(node).bounds:
                    seats[revision, method.roles[0].key] = node
        return seats

    def _of_bays(self) -> Iterator[tuple[Protection, Bay]]:
        stages: dict[int, list[tuple[Element, str]]] = {}
        for stage in ProtectionStage.objects.order_by("function", "time_s", "name").filter(
            bay__in=list(self._bays) if self._nodes is not None else Bay.objects.all()
        ):
            if stage.bay_id in self._bays and (stage.bay_id, stage.function) not in self._relieved:
                stages.setdefault(stage.bay_id, []).append((self._element(stage), stage.direction))
        for pk, bay in self._bays.items():
            if bay.device == Device.FUSE and bay.fuse:
                stages.setdefault(pk, []).append((typed.fuse(bay.fuse.stage), "forward"))
            for each in typed.standing(
                self.areas, bay.label, self.end_of(bay), stages.get(pk, ()), _load_a(bay)
            ):
                yield each, bay

    def _of_fund(self, within: list[Area] | None) -> Iterator[tuple[Protection, FundSet]]:
        """Earth stages in the register replace the fund's, or an old copy of a relay would cover for it."""
        replaced = {
            self.areas.breaker(each.end)
            for each in (*self.cards, *self.bays)
            if any(own.function == Function.ZERO_SEQUENCE for own in each.elements)
        }
        near = None if within is None else {end for area in within for end in area.bounds}
        for own, end in placed_fund(self.model).sets:
            if (breaker := self.areas.breaker(end)) not in replaced and (near is None or breaker in near):
                yield from ((each, own) for each in protections_of(self.areas, own, end))

    def _element(self, stage: ProtectionStage) -> Element:
        if stage.function == Function.DIFFERENTIAL:
            return typed.ideal(stage.name, stage.time_s or 0.0)
        if stage.function == Function.DISTANCE:
            line = self.model.network.branch(self._ends[stage.bay_id][0].branch)
            return typed.by_reach(stage.name, stage.reach_ohm, stage.time_s, stage.direction, line.z1_ohm)
        return typed.by_current(Function(stage.function), stage.stage, stage.direction)


def _placements(wanted: Q, bays: list[int]) -> list[Any]:
    found = Placement.objects.filter(wanted)
    return list(
        (found.filter(bay__in=bays) if len(bays) <= MOST_BAYS_LISTED else found).values_list(
            "revision", "role", "bay"
        )
    )


def areas_of(model: NetworkModel) -> Areas:
    derived = model.switchgear.derived
    if Areas not in derived:
        derived[Areas] = Areas(model.switchgear.scheme)
    areas: Areas = derived[Areas]
    return areas


def placed_fund(model: NetworkModel) -> Placed:
    """Accepting a fund renews the model, and so this too."""
    derived = model.switchgear.derived
    if Placed not in derived:
        fund = None if model.is_built_from_register else Fund.current()
        derived[Placed] = place_fund(areas_of(model), fund.sets) if fund else Placed()
    placed: Placed = derived[Placed]
    return placed


def _times(bay: Bay) -> Times:
    return Times(opening_s(bay) or ASSUMED_OPENING_S, bay.closing_s or ASSUMED_CLOSING_S)


def _load_a(bay: Bay) -> float | None:
    """As the register states it, or the rated current of a machine."""
    if stated := bay.max_load_a or (bay.line and bay.line.max_load_a):
        return float(stated)
    if bay.transformer and bay.bus:
        return 1000 * bay.transformer.winding_power_mva(bay.bus) / (math.sqrt(3) * 1.05 * bay.bus.voltage_kv)
    if machine := bay.generator:
        return float(1000 * machine.power_mw / (math.sqrt(3) * machine.voltage_kv * machine.cos_phi))
    return None
