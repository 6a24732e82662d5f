"""A network ready for questions that are put in terms of registered equipment."""

import threading
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache, partial

from apps.faults import places
from apps.faults import regime as engine
from apps.faults.errors import NetworkError
from apps.faults.fault import AtNode, BranchEnd, Fault, OnBranch
from apps.faults.network import Network
from apps.faults.relays import Readings, read_relays
from apps.faults.search.queries import Finding, Query, Scope
from apps.faults.search.run import Search
from apps.faults.solver import PreparedNetwork, Solution
from apps.faults.zones.zone import Zone, find_zone
from apps.grid import models as grid
from apps.network import ties
from apps.network.from_register import far_node, key_of
from apps.network.models import Source
from apps.network.switchgear import BayTable, Switchgear
from apps.simulation.ports import Ports

READINGS_KEPT = 1024  # an edit of a card repeats the same questions


class NetworkModel:
    """Raises NetworkError, with a message for the engineer, whenever it cannot answer."""

    def __init__(
        self,
        network: Network,
        title: str,
        keys: dict[str, str],
        absence: str,
        problems: dict[str, str] | None = None,
    ) -> None:
        self.network, self.title = network, title
        self._keys, self._absence = keys, absence  # the register's keys to the network's
        self._problems = problems or {}  # why an object's tie cannot be used
        self.prepared = PreparedNetwork(network)
        self._solving = threading.Lock()
        self.bays = BayTable()  # the loader keeps it current
        self._switchgear: Switchgear | None = None
        self._search: Search | None = None
        self._read = lru_cache(READINGS_KEPT)(partial(read_relays, self.prepared))

    def knows(self, item: grid.Equipment) -> bool:
        return key_of(item) in self._keys

    def key(self, item: grid.Equipment) -> str:
        """A bus's node, or the element of anything else."""
        if problem := self._problems.get(key_of(item)):
            raise NetworkError(problem)
        if not self.knows(item):
            raise NetworkError(f"Объекта «{item}» нет в модели сети. {self._absence}")
        return self._keys[key_of(item)]

    @property
    def keys(self) -> dict[str, str]:
        return self._keys

    def key_for(self, register_key: str) -> str:
        return self._keys.get(register_key, "")

    @property
    def is_built_from_register(self) -> bool:
        return self.title == Source.REGISTER.label

    @property
    def voltages_kv(self) -> dict[str, float]:
        return self.prepared.topology.voltages_kv

    @cached_property
    def ports(self) -> Ports:
        return Ports(self.prepared.topology)

    @property
    def scope(self) -> Scope:
        return Scope(named=self.named_regimes, transfers=self.switchgear.transfers)

    @property
    def switchgear(self) -> Switchgear:
        if self._switchgear is None or self._switchgear.table is not self.bays:
            closable = frozenset(key for regime in self.named_regimes for key in regime.closed)
            self._switchgear = Switchgear(self, self.bays, closable)
        return self._switchgear

    def zone(
        self, start: BranchEnd, *, into_bus: bool = False, breakers: Collection[BranchEnd] = (), tie: str = ""
    ) -> Zone:
        switchgear = self.switchgear
        return find_zone(
            switchgear.scheme, switchgear.transfers, start, into_bus=into_bus, breakers=breakers, tie=tie
        )

    def at_bus(self, bus: grid.Bus) -> AtNode:
        return AtNode(self.key(bus))

    def relay(self, item: grid.Equipment, bus: grid.Bus | None) -> BranchEnd:
        """The end of a line, the side of a transformer or the terminals of a generator at this bus.

        With no bus, the far end of a line that ends in a load.
        """
        if bus is None:
            return self._open_end(item)
        element, node = self.key(item), self.key(bus)
        try:
            return self.end_at(element, node)
        except NetworkError:
            if self.network.is_imported and node not in ties.end_nodes(self.network, element):
                raise NetworkError(ties.not_an_end(self.network, element, bus, node)) from None
            raise

    def end_at(self, element: str, node: str) -> BranchEnd:
        return places.end_of(self.network, element, ties.joint(self.network, element, node))

    def _open_end(self, line: grid.Equipment) -> BranchEnd:
        assert isinstance(line, grid.Line)
        if far_node(line) in self._keys:
            return places.end_of(self.network, self.key(line), far_node(line))
        ends = places.far_ends(self.network, self.relay(line, line.bus_from))
        if len(ends) != 1:
            raise NetworkError(f"В модели сети не определить конец линии «{line}»: укажите шины в конце.")
        return ends[0]

    def inside(self, item: grid.Equipment, bus: grid.Bus | None) -> OnBranch:
        """On the element, right behind its breaker at this bus."""
        return places.just_inside(self.network, self.relay(item, bus))

    def along(self, line: grid.Line, fraction: float) -> OnBranch:
        """At a share of the length, counted from the line's beginning."""
        start, finish = (self.relay(line, bus).node for bus in (line.bus_from, line.bus_to))
        return places.along(self.network, self.key(line), start, finish, fraction)

    def tap_relay(self, tap: grid.Tap) -> BranchEnd:
        """The line's end at the tap's substation."""
        return places.end_of(self.network, self.key(tap.line), self.tap_end(tap).node)

    def tap_end(self, tap: grid.Tap) -> AtNode:
        """The HV bus of the tap's substation: the end of a spur, or a node that the line runs through."""
        network, line = self.network, self.key(tap.line)
        if placed := next((each for each in (tap, tap.bus) if each and self.knows(each)), None):
            nodes = [self.key(placed)]
            problem = ties.tap_problem(network, tap, line, nodes[0])
        elif tap.transformer and self.knows(tap.transformer):
            nodes = [end.node for end in places.ends_of(network, self.key(tap.transformer))]
            problem = f"В модели сети трансформатор «{tap.transformer}» не присоединён к линии «{tap.line}»."
        else:
            raise NetworkError(f"Ответвления «{tap}» нет в модели сети. {self._absence}")
        on_line = ties.tap_places(network, line)
        for node in nodes:
            if (joint := ties.joint(network, line, node)) in on_line:
                return AtNode(joint)
        raise NetworkError(problem)

    def tap_winding(self, tap: grid.Tap, transformer: grid.Transformer) -> BranchEnd:
        """The side of a tap's transformer that faces the line."""
        element = self.key(transformer)
        node = ties.joint(self.network, element, self.tap_end(tap).node)
        if transformer.bus_hv and not self.network.is_imported:  # a second one may have a section of its own
            node = self.key(transformer.bus_hv)
        return places.end_of(self.network, element, node)

    def behind(self, transformer: grid.Transformer, facing: BranchEnd) -> tuple[AtNode, ...]:
        """The terminals of the other windings."""
        ends = places.ends_of(self.network, self.key(transformer))
        if nodes := dict.fromkeys(end.node for end in ends if end.node != facing.node):
            return tuple(map(AtNode, nodes))
        raise NetworkError(
            f"В модели сети нет других обмоток трансформатора «{transformer}»: "
            "введите токи КЗ за ним и коэффициенты токораспределения вручную."
        )

    def behind_tap(self, tap: grid.Tap) -> tuple[AtNode, ...]:
        """The MV and LV terminals of the tap's transformers."""
        return tuple(
            node for each in tap.transformers for node in self.behind(each, self.tap_winding(tap, each))
        )

    def regime(self, named: grid.Regime) -> engine.Regime:
        """Switchings of what this network does not hold have no bearing on it."""
        by_state: dict[str, list[str]] = {}
        elements = {branch.element for branch in self.network.branches}
        for switching in named.switchings.all():
            target = switching.target
            key = self._keys.get(key_of(target)) if target else switching.element_number
            if key in elements:
                by_state.setdefault(switching.state, []).append(key)
        levels = tuple((key, level) for level in engine.Level for key in by_state.get(level.value, ()))
        out, earthed, closed = (tuple(by_state.get(state, ())) for state in ("out", "earthed", "closed"))
        return engine.Regime(named.name, engine.Level(named.levels[0]), levels, out, earthed, closed)

    @cached_property
    def named_regimes(self) -> tuple[engine.Regime, ...]:
        return tuple(
            replace(self.regime(named), level=engine.Level(level))
            for named in grid.Regime.objects.filter(in_search=True).prefetch_related("switchings")
            for level in named.levels
        )

    def find(self, queries: Sequence[Query]) -> list[Finding]:
        """The worst case of each query, over the automatic regimes, the transfers and the named regimes."""
        with self._solving:
            scope = self.scope
            if self._search is None or self._search.scope != scope:
                self._search = Search(self.prepared, scope)
            return self._search.find(queries)

    def solve(self, fault: Fault, regime: engine.Regime = engine.NORMAL) -> Solution:
        with self._solving:
            return self.prepared.solve(fault, regime)

    def read(
        self, faults: Sequence[Fault], regimes: Sequence[engine.Regime], relays: Sequence[BranchEnd]
    ) -> list[list[Readings]]:
        """By regime, then by fault. Much faster than `solve` where only a few relays are read."""
        with self._solving:
            return self._read(tuple(faults), tuple(regimes), tuple(relays))

    def read_one(self, fault: Fault, regime: engine.Regime, relay: BranchEnd) -> Readings:
        return self.read([fault], [regime], [relay])[0][0]
