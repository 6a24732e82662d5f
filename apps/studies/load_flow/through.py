"""The greatest load current through one end of an element, for a card that has no study to rest on.

Behind a radial element the loads are added up. A load flow is solved only where a sum says nothing: in a
mesh, and where generators stand behind. Answers are kept until the network, its bays or its loads change.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache

from apps.calc.errors import CalculationError
from apps.calc.numbers import format_number, format_quantity
from apps.faults.errors import NetworkError
from apps.faults.fault import BranchEnd
from apps.faults.network import Branch, BranchKind
from apps.faults.regime import Level, Regime
from apps.faults.zones.scheme import Closing, Kind, far_node, is_supply
from apps.grid.models import Bus, Generator
from apps.network.from_register import key_of
from apps.network.model import NetworkModel
from apps.studies.load_flow.case import IDLE_MW, Case, Consumer
from apps.studies.load_flow.solver import NoSolution, is_on
from apps.studies.models import Load, LoadFlow

NEAREST_BUSES = 30  # in a mesh, outages and transfers are tried at so many buses around the element
FLOWS_KEPT, MOST_NAMED = 256, 5


@dataclass(frozen=True)
class Found:
    current_a: float
    origin: str  # for the note
    doubt: str = ""  # why the real current may be greater
    loads: tuple[Load, ...] = ()  # those that were added up
    is_sum: bool = False


class Through:
    def __init__(self, case: Case) -> None:
        self.case, self.network, self.scheme = case, case.network, case.model.switchgear.scheme
        self.consumers: dict[str, list[Consumer]] = {}
        for consumer in case.consumers:
            self.consumers.setdefault(consumer.node, []).append(consumer)
        self.greatest, self.by_load_flow = cache(self._greatest), cache(self._by_load_flow)
        self._currents = lru_cache(FLOWS_KEPT)(self._solve)

    @classmethod
    def of(cls, model: NetworkModel) -> "Through | None":
        """None where this part of the register has no system or no loads."""
        kept = model.switchgear.derived
        if cls not in kept:
            nodes = (node.key for node in model.network.nodes if node.key.startswith(f"{Bus.slug}:"))
            bus = Bus.objects.get(pk=next(nodes).partition(":")[2])
            try:
                case = Case(LoadFlow(bus=bus))
                kept[cls] = cls(case) if any(each.is_stated for each in case.consumers) else None
            except CalculationError:
                kept[cls] = None
        found: Through | None = kept[cls]
        return found

    def _greatest(self, end: BranchEnd, into_bus: bool | None = None) -> Found | None:
        """None where the register holds no load that this end would carry. A sum may be of one direction."""
        if not self.scheme.opposite(end).node:
            return None  # a source or a shunt: its own rating tells its current
        base = self.case.scheme(Level.MAX)
        normal = self._behind(end, base)
        if normal is None:
            return self.by_load_flow(end)
        around = {end.node, self.scheme.opposite(end).node, *normal}
        sums: list[Found | None] = []
        for regime in (base, *self.case.transfers(base, around), *self.case.named_schemes(Level.MAX)):
            nodes = normal if regime is base else self._behind(end, regime)
            if nodes is None:
                return _greatest_of([*sums, self.by_load_flow(end)])
            if into_bus in (None, end.node in nodes):
                sums.append(self._sum(end, regime, nodes))
        return _greatest_of(sums)

    def _branches(self, node: str, regime: Regime) -> list[Branch]:
        return [b for b in self.network.branches_at(node) if b.carries_load and is_on(b, regime)]

    def _joined(self, start: str, regime: Regime, cut: str = "") -> Iterator[str]:
        """Nearest first, and lazily: the side of the supply is left at its first source."""
        found, seen = [start], {"", start}
        for node in found:
            yield node
            for branch in self._branches(node, regime):
                if branch.key != cut and (other := far_node(branch, node)) not in seen:
                    seen.add(other)
                    found.append(other)

    def _behind(self, end: BranchEnd, regime: Regime) -> list[str] | None:
        """The nodes that have no supply but through this end. None if both its sides have one."""
        branch = self.network.branch(end.branch)
        if not is_on(branch, regime):
            return []
        unfed = [
            side
            for side in branch.nodes
            if not any(
                is_supply(each)
                for node in self._joined(side, regime, branch.key)
                for each in self._branches(node, regime)
            )
        ]
        if not unfed:
            return None
        return [] if unfed[1:] else list(self._joined(unfed[0], regime, branch.key))

    def _drawing(self, nodes: Iterable[str], regime: Regime) -> list[Consumer]:
        consumers = (each for node in nodes for each in self.consumers.get(node, ()))
        return [c for c in consumers if not c.element or is_on(self.network.branch(c.element), regime)]

    def _sum(self, end: BranchEnd, regime: Regime, nodes: list[str]) -> Found | None:
        """Of apparent powers, as if all peaked at once and at one power factor."""
        consumers = self._drawing(nodes, regime)
        if not any(each.is_stated for each in consumers):
            doubt = self._unloaded(nodes) or ("нагрузки известны только по токам линий" if consumers else "")
            return Found(0, "", doubt) if doubt else None
        powers = [(each.name, abs(each.powers_mva[Level.MAX])) for each in consumers]
        powers += [
            (self.network.element_name(b.element), self.network.node(node).u_nom_kv ** 2 / abs(b.z1_ohm))
            for node in nodes
            for b in self._branches(node, regime)
            if b.z1_ohm and len(b.nodes) == 1 and b.kind != BranchKind.SOURCE
        ]
        power_mva = math.fsum(mva for _, mva in powers)
        voltage_kv = self.network.node(end.node).u_nom_kv
        powers.sort(key=lambda each: (-each[1], each[0]))
        origin = (
            f"сумма нагрузок {format_number(power_mva, 4)} МВ·А при {format_quantity(voltage_kv, 'кВ')}: "
            f"{_listed([f'«{name}» {format_number(mva, 4)}' for name, mva in powers])}; "
            f"{self.case.in_words(Level.MAX, regime)}"
        )
        loads = tuple(each.load for each in consumers if each.load)
        current_a = 1000 * power_mva / (math.sqrt(3) * voltage_kv)
        return Found(current_a, origin, self._unloaded(nodes), loads, is_sum=True)

    def _unloaded(self, nodes: list[str]) -> str:
        """Names the dead ends that have no load: nobody builds a line or a transformer for nothing."""
        taps = [node for node in nodes if any(each.is_tap for each in self.consumers.get(node, ()))]
        covered = {
            node
            for tap in taps
            for end in self.scheme.ends_at(tap)
            if self.scheme.kind(end) == Kind.TRANSFORMER and not self.scheme.sources_beyond(end)
            for node in self.scheme.reach([self.scheme.opposite(end).node], [tap])
        }
        names = set()
        for node in nodes:
            ends = [end for end in self.scheme.ends_at(node) if self._leads_on(end)]
            if len(ends) != 1 or node in self.consumers or node in covered:
                continue
            element, kind = self.scheme.element(ends[0]), self.scheme.kind(ends[0])
            own = (each for branch in self.network.branches_of(element) for each in branch.nodes)
            if kind == Kind.LINE or (kind == Kind.TRANSFORMER and self.consumers.keys().isdisjoint(own)):
                names.add(f"«{self.network.element_name(element)}»")
        return f"не задана нагрузка за {_listed(sorted(names))}" if names else ""

    def _leads_on(self, end: BranchEnd) -> bool:
        """A trunk may end at a tie with no load of its own; a bus section may not."""
        return self.scheme.is_closed(end) or self.scheme.closing(self.scheme.element(end)) == Closing.NETWORK

    def _by_load_flow(self, end: BranchEnd) -> Found | None:
        nodes = list(self._joined(end.node, self.case.scheme(Level.MAX)))
        buses = [node for node in nodes if not self.network.is_internal(node)][:NEAREST_BUSES]
        near = {*buses, self.scheme.opposite(end).node}
        side = int(self.network.branch(end.branch).to_node == end.node)
        doubt, found = self._unloaded(nodes) or self._unset_flow(end), []
        for level in Level:
            for regime in (self.case.scheme(level), *self.case.other_schemes(level, near)):
                currents, words = self._currents(level, regime), self.case.in_words(level, regime)
                if currents is None:
                    doubt = doubt or f"не удалось рассчитать режим: {words}"
                elif end.branch in currents:
                    found.append(Found(currents[end.branch][side], f"расчёт установившегося режима: {words}"))
        return _greatest_of([*found, Found(0, "", doubt)])

    def _unset_flow(self, end: BranchEnd) -> str:
        """What sources may send through here beyond what the register says that they do."""
        sides = (self.scheme.sources_beyond(end), self.scheme.sources_behind(end))
        beyond, behind = (set(self.scheme.systems(sources)) for sources in sides)
        angles = {self.network.branch(system).angle_deg for system in beyond | behind}
        if beyond and behind and len(beyond | behind) > 1 and len(angles) == 1:
            return "не задан переток между системами: углы их ЭДС равны"
        for generator in self.case.known(Generator):
            key = key_of(generator)
            is_held_back = self.case.outputs[key][Level.MAX].real < 0.99 * generator.power_mw
            if is_held_back and any(key in side and not self.scheme.systems(side) for side in sides):
                return f"выработка генератора «{generator}» задана ниже номинальной"
        return ""

    def _solve(self, level: Level, regime: Regime) -> dict[str, tuple[float, float]] | None:
        """By branch, without those that draw only their charging current."""
        try:
            flow = self.case.solve(level, regime)
        except (NoSolution, NetworkError):
            return None
        return {
            key: (start.current_a, finish.current_a)
            for key, (start, finish) in flow.ends.items()
            if abs(start.power_mva.real) > IDLE_MW
        }


def _greatest_of(candidates: Iterable[Found | None]) -> Found | None:
    """A doubt about any scheme is a doubt about the greatest."""
    known = [each for each in candidates if each]
    best = max(known, key=lambda each: round(each.current_a, 3), default=None)
    if best is None or not best.current_a:
        return None
    doubt = best.doubt or next((each.doubt for each in known if each.doubt), "")
    return replace(best, doubt=doubt, loads=tuple({load for each in known for load in each.loads}))


def greatest_through(
    model: NetworkModel, ends: Iterable[BranchEnd], *, solved: bool = False, into_bus: bool | None = None
) -> Found | None:
    """`solved` asks for a load flow even where a sum would do. `into_bus` keeps the sums of one direction."""
    if not (through := Through.of(model)):
        return None
    return _greatest_of(through.by_load_flow(e) if solved else through.greatest(e, into_bus) for e in ends)


def _listed(names: list[str]) -> str:
    more = f" и ещё {len(names) - MOST_NAMED}" if names[MOST_NAMED:] else ""
    return ", ".join(names[:MOST_NAMED]) + more
