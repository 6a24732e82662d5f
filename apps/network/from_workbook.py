"""A workbook's network joined to the register by the ties."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from typing import Any

from django.db.models import Q

from apps.faults import places
from apps.faults.builder import nameplate as plate
from apps.faults.builder.build import build_network
from apps.faults.errors import MissingData, NetworkError
from apps.faults.network import BranchKind, Element, Network, SourceLevel
from apps.faults.rows import from_rows
from apps.faults.voltages import with_voltages
from apps.grid import models as grid
from apps.grid.models.machines import VectorGroup
from apps.grid.models.stations import same_voltage_class
from apps.network import ties
from apps.network.from_register import Island, key_of
from apps.network.models import Rereading, Tie, Workbook
from apps.network.nameplates.guesses import Guesses
from apps.network.nameplates.transformers import transformer_plates

BY_NAMEPLATE = "по паспортным данным из реестра"


def workbook_network(workbook: Workbook) -> Network:
    if workbook.pk is None:
        return with_voltages(from_rows(workbook.rows))
    reread_at = Rereading.objects.filter(workbook=workbook, refusal="").values_list("at", flat=True).first()
    return _stored_network(workbook.pk, workbook.uploaded_at, reread_at)


@lru_cache(maxsize=2)
def _stored_network(pk: int, uploaded_at: object, reread_at: object) -> Network:
    stored: Any = Rereading.objects.filter(workbook=pk) if reread_at else Workbook.objects.filter(pk=pk)
    return with_voltages(from_rows(stored.values_list("rows", flat=True).get()))


def counterparts(network: Network) -> dict[bool, dict[str, str]]:
    """What a tie's number stands for, among the nodes (True) and the elements. A branch means its element."""
    elements = {key: branch.element for branch in network.branches for key in (branch.key, branch.element)}
    return {True: {node.key: node.key for node in network.nodes}, False: elements}


class Tied:
    """Each tied object with its node or element, or with the reason why it cannot be used."""

    def __init__(self, network: Network, all_ties: Iterable[Tie]) -> None:
        self.network = network
        self.keys: dict[Any, str] = {}
        self.problems: dict[Any, str] = {}
        known = counterparts(network)
        for tie in all_ties:
            item = tie.target
            if key := known[ties.is_node(item)].get(tie.number):
                self.keys[item] = key
                if problem := ties.voltage_problem(network, item, key):
                    self.problems[item] = problem

    def problem_of(self, item: Any) -> str:
        """Also what only shows beside the other ties."""
        network, key = self.network, self.keys[item]
        if item in self.problems or isinstance(item, grid.Bus):
            return self.problems.get(item, "")
        if isinstance(item, grid.Tap):
            return (
                ties.tap_problem(network, item, self.keys[item.line], key) if item.line in self.keys else ""
            )
        return ties.kind_problem(network, item, key) or ties.ends_problem(network, item, key, self.keys)

    def remark_on(self, item: Any) -> str:
        if not isinstance(item, grid.Line) or self.problem_of(item):
            return ""
        if untied := [bus for bus in ties.buses_of(item) if bus not in self.keys]:
            return f"Не привязаны шины «{untied[0]}»."
        if not item.bus_to:
            return ""
        start, finish = (self.keys[bus] for bus in ties.buses_of(item))
        try:
            remarks = [ties.reactance_remark(self.network, item, self.keys[item], start, finish)]
            return " ".join(filter(None, [*remarks, *self._unlisted(item)]))
        except NetworkError as error:
            return str(error)

    def _unlisted(self, line: grid.Line) -> Iterator[str]:
        """What the workbook shows on the line and the register does not, so that no method asks about it."""
        network, element = self.network, self.keys[line]
        taps = list(line.taps.all())
        parts = [*ties.buses_of(line), *taps, *(tap.bus for tap in taps)]
        nodes = [self.keys[part] for part in parts if part in self.keys]
        for transformer in (each for tap in taps for each in tap.transformers if each in self.keys):
            nodes += ties.end_nodes(network, self.keys[transformer])
        known = {ties.joint(network, element, node) for node in nodes}
        if unlisted := [node for node in ties.tap_places(network, element) if node not in known]:
            yield f"В модели есть отпайки, к которым ничего не привязано: {ties.listed(network, unlisted)}."
        listed = {self.keys.get(other) for each in line.couplings() for other in (each.line_a, each.line_b)}
        if partners := [
            network.element_name(key) for key in network.coupled_with(element) if key not in listed
        ]:
            yield (
                f"Взаимоиндукция с «{'», «'.join(partners)}» входит в токи, но КЗ на этих линиях "
                "рассматриваются, только если они привязаны и их сближение внесено в реестр."
            )

    def complete(self) -> None:
        """Adds what the register knows and a workbook does not say."""
        spurs = {key for item in self.keys if isinstance(item, grid.Line) for key in self._spurs(item)}
        branches = [replace(b, is_spur=True) if b.key in spurs else b for b in self.network.branches]
        nodes, elements = list(self.network.nodes), list(self.network.elements)
        for transformer, node in dict(self._absent_transformers()).items():
            try:
                own = _dead_end(transformer, node, self.network.node(node).u_nom_kv or transformer.u_hv_kv)
            except NetworkError as error:
                self.problems[transformer] = f"В модели АРМ СРЗА нет обмоток трансформатора. {error}"
                continue
            if transformer not in self.keys:
                self.keys[transformer] = key_of(transformer)
                elements += own.elements
            nodes += own.nodes
            branches += [replace(branch, element=self.keys[transformer]) for branch in own.branches]
        self.network = Network(tuple(nodes), tuple(branches), tuple(elements), self.network.mutuals)

    def _spurs(self, line: grid.Line) -> set[str]:
        """Off the route between the line's buses, what leads to no source is a tap with no breaker."""
        network, element = self.network, self.keys[line]
        ends = ties.end_nodes(network, element)
        own = [
            ties.joint(network, element, self.keys[bus]) for bus in ties.buses_of(line) if bus in self.keys
        ]
        if len(ends) < 3 or len(set(own) & set(ends)) < 2:
            return set()
        fed = [node for node in ends if node not in own and has_source(network, node, element)]
        try:
            main = {b.key for node in (own[1], *fed) for b in places.route(network, element, own[0], node)}
        except NetworkError:
            return set()
        return {branch.key for branch in network.branches_of(element)} - main

    def _absent_transformers(self) -> Iterator[tuple[grid.Transformer, str]]:
        """A workbook leaves out transformers that feed no fault, or keeps only their path to earth."""
        network, keys = self.network, self.keys
        candidates: dict[grid.Transformer, str] = {}
        for tap in grid.Tap.with_references().filter(line__in=Tie.objects.values("line"), is_fed=False):
            if node := keys.get(tap) or keys.get(tap.bus):
                candidates |= dict.fromkeys(tap.transformers, node)
        on_tied_buses = Q(bus_hv__in=Tie.objects.values("bus")) | Q(pk__in=Tie.objects.values("transformer"))
        for transformer in grid.Transformer.with_references().filter(on_tied_buses):
            candidates[transformer] = keys.get(transformer.bus_hv) or candidates.get(transformer, "")
        tied = set(Tie.objects.exclude(transformer=None).values_list("transformer", flat=True))
        taken = {key for item, key in keys.items() if not ties.is_node(item)}
        for transformer, node in candidates.items():
            if transformer.vector_group == VectorGroup.AUTO or transformer in self.problems:
                continue
            if transformer in keys:
                members = [b for b in network.branches_of(keys[transformer]) if b.kind != BranchKind.BREAKER]
                if members and not any(branch.carries_load for branch in members):
                    yield transformer, members[0].nodes[0]
            elif (
                node
                and transformer.pk not in tied
                and not any(bus in keys for bus in (transformer.bus_mv, transformer.bus_lv))
                and not step_downs_at(network, node) - taken  # or it may be one of those
            ):
                yield transformer, node


def elements_at_bus(network: Network, node: str) -> set[str]:
    """At this node or beyond closed breakers. From a tap on a line's route, that is not the line's ends."""
    nodes = [node]
    for each in nodes:
        for branch in network.branches_at(each):
            if branch.kind == BranchKind.BREAKER and branch.closed and branch.carries_load:
                nodes += [other for other in branch.nodes if other not in nodes]
    return {branch.element for each in nodes for branch in network.branches_at(each)}


def step_downs_at(network: Network, node: str) -> set[str]:
    """The transformers whose HV side is at this node or beyond a closed coupler."""
    found, own_kv = set(), network.node(node).u_nom_kv
    for element in elements_at_bus(network, node):
        members = network.branches_of(element)
        highest_kv = max(network.node(each).u_nom_kv for branch in members for each in branch.nodes)
        has_windings = any(b.kind == BranchKind.TRANSFORMER and b.carries_load for b in members)
        if has_windings and same_voltage_class(highest_kv, own_kv):
            found.add(element)
    return found


def has_source(network: Network, start: str, without: str) -> bool:
    queue, seen = [start], {start}
    for node in queue:
        for branch in network.branches_at(node):
            if branch.element != without and branch.closed and branch.carries_load:
                if branch.emf_kv:
                    return True
                queue += [other for other in branch.nodes if other not in seen]
                seen.update(branch.nodes)
    return False


def _dead_end(transformer: grid.Transformer, node: str, node_kv: float) -> Network:
    """Its windings with no load and no zero sequence, so that it changes no current of the workbook."""
    guesses, level = Guesses(high=False), SourceLevel(node_kv, 1j, None)
    (own,) = transformer_plates(Island([transformer]), guesses)
    if lacking := [gap for gap in guesses.gaps if not gap.zero_only]:
        raise MissingData(*lacking)
    joined = (replace(winding, bus=None if order else node) for order, winding in enumerate(own.windings))
    own = replace(own, name=f"{own.name} ({BY_NAMEPLATE})", windings=tuple(joined))
    built = build_network([plate.Bus(node, node, node_kv), plate.System("", "", node, level, level), own])
    windings = (
        replace(branch, z0_ohm=None, taps=tuple(replace(tap, z0_ohm=None) for tap in branch.taps))
        for branch in built.branches_of(own.key)
        if branch.carries_load
    )
    nodes = tuple(each for each in built.nodes if each.key != node)
    return Network(nodes, tuple(windings), (Element(own.key, own.name),))
