"""The cases worth trying in an area: places, kinds of fault, arcs and regimes."""

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from apps.calc.functions import Function
from apps.faults import places
from apps.faults.errors import Gap, MissingData, NetworkError
from apps.faults.fault import ALL_KINDS, EARTH_KINDS, AtNode, BranchEnd, Fault, FaultKind, OnBranch, Place
from apps.faults.network import Branch, BranchKind
from apps.faults.regime import Level, Regime
from apps.faults.search.queries import AtFault, Measure, Query, Scope, Sense
from apps.faults.search.regimes import Planner, Site
from apps.faults.solver import PreparedNetwork
from apps.faults.stamps import POSITIVE
from apps.faults.zones.scheme import TRANSMISSION_KV, Kind
from apps.simulation.areas import BUS, Area
from apps.simulation.cases import Case
from apps.simulation.rights import LOW_VOLTAGE_KV, has_isolated_neutral, node_of
from apps.simulation.simulator import Simulator, State

# Assumed, for want of data on towers and switchgear.
ARC_V_PER_M = 1050
ARC_LENGTHS_M = ((20, 0.5), (50, 3), (170, 5), (270, 7), (400, 9), (600, 12), (math.inf, 18))  # up to this kV
TOWER_OHM, LOW_VOLTAGE_ARC_OHM = 10.0, 0.015
MOST_COMPOUND_REGIMES = 120
FADING_A = [20_000 / 1.25**step for step in range(35)]  # what a resistance alone would let flow, down to 10 A
_ANY = Query(Measure.I1, Sense.MAX, AtFault.POINT, (), ())


class Setting(NamedTuple):
    """A regime with the breakers that a back-feed opens."""

    regime: Regime
    opened: tuple[BranchEnd, ...] = ()


class Settings(NamedTuple):
    plain: list[Setting]  # the intact network at its maximum and its minimum
    single: list[
        Setting
    ]  # one departure from those: an outage, mixed levels, taps, a transfer, a named regime
    compound: list[Setting]  # the rest of the search's regimes

    @property
    def usual(self) -> list[Setting]:
        return [*self.plain, *self.single]

    @property
    def all(self) -> list[Setting]:
        return [*self.plain, *self.single, *self.compound]


class Plan:
    def __init__(self, simulator: Simulator, prepared: PreparedNetwork, scope: Scope) -> None:
        self.simulator, self.prepared, self.scope = simulator, prepared, scope
        self.plant, self.areas, self.network = simulator.plant, simulator.plant.areas, prepared.network
        self.gaps: dict[
            Gap, bool
        ] = {}  # the data that earth faults lacked: whether they are short circuits there
        self._has_zero_data = cache(self._find_zero_data)
        self._trips_for_leaks = any(
            relay.element.function == Function.EARTH_FAULT and relay.opens for relay in simulator.relays.all
        )

    def settings(self, area: Area) -> Settings:
        own = area.elements if area.kind != BUS else []
        nodes = frozenset(node for node in area.all_nodes if not self.network.is_internal(node))
        site = Site(own[0] if own else None, frozenset(own), nodes or frozenset(area.all_nodes))
        planner = Planner(self.prepared, site, self.scope)
        found: tuple[list[Setting], ...] = ([], [], [])
        for regime in planner.regimes(_ANY):
            departures = bool(regime.out or regime.earthed) + bool(regime.levels) + bool(regime.taps)
            found[min(departures, 2)].append(Setting(regime))
        for transfer in planner.transfers:
            for regime in planner.after_transfer(_ANY, transfer):
                found[2 if regime.levels or regime.taps else 1].append(Setting(regime, transfer.opened))
        found[1].extend(map(Setting, self.scope.named))
        plain, single, compound = (list(dict.fromkeys(each)) for each in found)
        return Settings(plain, single, compound[:: math.ceil(len(compound) / MOST_COMPOUND_REGIMES) or 1])

    def ends(self, area: Area) -> list[Place]:
        """Right inside each bound, and at each dead end."""
        if area.kind == BUS:
            return [AtNode(node) for node in area.nodes[:1]]
        own = {branch.key for branch in area.branches}
        found: list[Place] = [
            places.just_inside(self.network, bound) if bound.branch in own else AtNode(bound.node)
            for bound in area.bounds
        ]
        for node in area.nodes:
            through = [
                each for each in self.network.branches_at(node) if each.carries_load and len(each.nodes) == 2
            ]
            if len(through) == 1:
                found.append(AtNode(node))
        if area.kind == Kind.LINE:
            top = max(area.all_nodes, key=self.plant.scheme.voltages_kv.__getitem__)
            found = [each for each in found if self.plant.scheme.same_level(top, node_of(self.areas, each))]
            # A blocking set on a tap has no breaker. It uses the transformers' CTs: their bus is in the zone.
            for end in (each.end for each in self.plant.guarding.get(area, ()) if each.scheme):
                if not self.areas.has_breaker(end):
                    inside = places.just_inside(self.network, end)
                    found = [inside if each == AtNode(end.node) else each for each in found]
        return list(dict.fromkeys(found))

    def along(self, area: Area, count: int) -> list[Place]:
        """About this many places inside its lines, evenly by impedance."""
        lines = [each for each in area.branches if _is_section(each)] if area.kind == Kind.LINE else []
        sizes = [abs(each.z1_ohm or 0) for each in lines]
        return [
            OnBranch(line.key, number / parts)
            for line, size in zip(lines, sizes, strict=True)
            for parts in [round((count + 1) * size / sum(sizes))]
            for number in range(1, parts)
        ]

    def kinds(self, place: Place) -> tuple[FaultKind, ...]:
        node = node_of(self.areas, place)
        if not has_isolated_neutral(self.areas, place):
            return ALL_KINDS if self._has_zero_data(node) else ALL_KINDS[:2]
        is_tried = self._trips_for_leaks and self.areas.of(place).kind != BUS and self._has_zero_data(node)
        return ALL_KINDS[: 3 if is_tried else 2]

    def _find_zero_data(self, node: str) -> bool:
        if not self.network.gaps:
            return True
        try:
            self.prepared.solve(Fault(AtNode(node), FaultKind.PHASE_TO_EARTH))
        except MissingData as lack:
            for gap in lack.gaps:
                self.gaps[gap] = self.gaps.get(gap) or self.plant.scheme.voltages_kv[node] >= TRANSMISSION_KV
            return False
        except NetworkError:  # dead in the normal scheme
            pass
        return True

    def arcs(self, spots: Sequence[Place]) -> list[Case]:
        """Each kind through the arc that the least current at the place would keep up."""
        weakest = [
            State.first(Case(place, FaultKind.TWO_PHASE, regime=Regime(level=Level.MIN))) for place in spots
        ]
        found = []
        for place, fault_a in zip(spots, self.simulator.read(weakest, ())[2], strict=True):
            kv, amperes = (
                self.plant.scheme.voltages_kv[node_of(self.areas, place)],
                abs(fault_a[POSITIVE]) * 3**0.5,
            )
            length_m = next(length for top_kv, length in ARC_LENGTHS_M if kv <= top_kv)
            arc_ohm = LOW_VOLTAGE_ARC_OHM if kv < LOW_VOLTAGE_KV else ARC_V_PER_M * length_m / max(amperes, 1)
            is_on_towers = kv >= TRANSMISSION_KV and self.areas.of(place).kind == Kind.LINE
            for kind in self.kinds(place) if amperes else ():
                if kind in EARTH_KINDS and has_isolated_neutral(self.areas, place):
                    continue
                ohm = arc_ohm / 2 if kind == FaultKind.THREE_PHASE else arc_ohm
                found.append(
                    Case(
                        place,
                        kind,
                        float(f"{TOWER_OHM if kind in EARTH_KINDS and is_on_towers else ohm:.2g}"),
                    )
                )
        return found

    def bolted(self, spots: Iterable[Place]) -> list[Case]:
        return [Case(place, kind) for place in spots for kind in self.kinds(place)]

    def fading(self, place: Place) -> list[Case]:
        """Each kind through ever more resistance, which stands for any fault that draws little current."""
        kv = self.plant.scheme.voltages_kv[node_of(self.areas, place)]
        ohms = [float(f"{1000 * kv / 3**0.5 / current_a:.2g}") for current_a in FADING_A]
        return [case._replace(rf_ohm=ohm) for case in self.bolted([place]) for ohm in ohms]

    def cases(self, area: Area, settings: Settings, count: int, is_thorough: bool) -> list[Case]:
        """`count` places along its lines. Unless `is_thorough`, arcs and compound regimes are tried less."""
        ends, inner = self.ends(area), self.along(area, count)
        usual, arcs = settings.usual, self.arcs([*ends, *inner])
        return [
            *in_each(self.bolted([*ends, *inner]), usual, area),
            *in_each(arcs, usual if is_thorough else settings.plain, area),
            *in_each(self.bolted(ends), settings.compound if is_thorough else (), area),
        ]

    def in_service(self, end: BranchEnd, settings: Settings) -> list[Setting]:
        """The plain regimes or, for a breaker that is normally open, those that close it."""
        if self.plant.scheme.is_closed(end):
            return settings.plain
        return [each for each in settings.single if self.plant.scheme.element(end) in each.regime.closed]

    def switched(self, area: Area) -> list[BranchEnd]:
        """The bounds of a line or a machine that can be opened and that have a supply behind them."""
        if area.kind == BUS:
            return []
        bounds = (
            each for each in area.bounds if self.areas.has_breaker(each) and self.plant.scheme.is_closed(each)
        )
        return [each for each in bounds if not self.plant.is_fuse(each)]

    def one_sided(self, area: Area, settings: Settings) -> Iterator[Case]:
        """Energising from each end, with and without a fault, and faults with each end open."""
        switched = self.switched(area)
        faults = self.bolted([*self.ends(area), *self.along(area, 1)])
        for own in switched if len(switched) > 1 else ():
            others = tuple(each for each in switched if each != own)
            for regime, _ in settings.plain:
                yield Case(None, regime=regime, opened=others, closing=(own,))
                yield from (each._replace(regime=regime, opened=(own,)) for each in faults)
        for own in switched if len(switched) == 1 else ():
            yield from (Case(None, regime=regime, closing=(own,)) for regime, _ in settings.plain)


def in_each(faults: Sequence[Case], settings: Iterable[Setting], area: Area | None = None) -> Iterator[Case]:
    """Without the regimes in which the faulted object is out."""
    own = set(area.elements if area and area.kind != BUS else ())
    for regime, opened in settings:
        if own.isdisjoint((*regime.out, *regime.earthed)):
            for place, kind, rf_ohm, _, failed, stuck, *_ in faults:
                yield Case(place, kind, rf_ohm, regime, failed, stuck, opened)


def _is_section(branch: Branch) -> bool:
    return (
        branch.kind == BranchKind.LINE
        and len(branch.nodes) == 2
        and branch.ratio == 1
        and bool(branch.z1_ohm)
    )
