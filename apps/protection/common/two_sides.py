"""To drive power along a line, or to swing it, the sources behind one end are turned against the rest."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from scipy.sparse.csgraph import dijkstra

from apps.faults.fault import BranchEnd, Fault
from apps.faults.regime import NORMAL, Regime
from apps.network.model import NetworkModel


class TwoSides:
    """`ends` are the nodes where the line ends. A source belongs to the electrically nearest."""

    def __init__(self, model: NetworkModel, relay: BranchEnd, ends: Iterable[str]) -> None:
        self.model, self.relay, self.nodes = model, relay, list(dict.fromkeys([*ends, relay.node]))
        prepared = model.prepared
        seeds = {node: prepared.topology.index_of_node(node) for node in self.nodes}
        nearest = dijkstra(
            prepared.distances, indices=list(seeds.values()), min_only=True, return_predecessors=True
        )[2].tolist()
        sources = [(key, nearest[node]) for key, node in prepared.sources]
        self.own = sorted({key for key, seed in sources if seed == seeds[relay.node]})
        self.rest = sorted({key for key, seed in sources if seed >= 0} - set(self.own))
        self.are_both_fed = bool(self.own and self.rest)

    @cached_property
    def _own_angles_deg(self) -> dict[str, float]:
        network = self.model.network
        return {key: next(b.angle_deg for b in network.branches_of(key) if b.emf_kv) for key in self.own}

    def turned(self, regime: Regime, angle_deg: float) -> Regime:
        turned = {own: round(own + angle_deg, 1) for own in set(self._own_angles_deg.values())}
        return replace(
            regime, angles_deg=tuple((key, turned[own]) for key, own in self._own_angles_deg.items())
        )

    @cached_property
    def _opposed(self) -> list[tuple[tuple[str, float], ...]]:
        return [self.turned(NORMAL, deg).angles_deg for deg in (0, 180)]

    def _parts(self, regimes: list[Regime]) -> list[tuple[complex, complex, complex, complex]]:
        """Current and voltage are each a·e^(jδ) + b. Returns a and b of the current, then of the voltage."""
        pairs = [replace(regime, angles_deg=each) for regime in regimes for each in self._opposed]
        seen = [each[0].at(self.relay) for each in self.model.read([Fault()], pairs, [self.relay])]
        parts = []
        for ahead, behind in zip(seen[::2], seen[1::2], strict=True):
            i_one, i_other = ahead.current_a.positive, behind.current_a.positive
            u_one, u_other = ahead.voltage_v.positive, behind.voltage_v.positive
            parts.append(
                ((i_one - i_other) / 2, (i_one + i_other) / 2, (u_one - u_other) / 2, (u_one + u_other) / 2)
            )
        return parts

    def greatest_swing(self) -> tuple[float, Regime]:
        """With the sources at their maximum, in the normal scheme and with one element at the ends out."""
        network = self.model.network
        line = network.branch(self.relay.branch).element
        beside = {b.element for node in self.nodes for b in network.branches_at(node) if b.closed}
        regimes = [NORMAL, *(Regime(out=(key,)) for key in sorted(beside - {line, *self.own, *self.rest}))]
        swings = [sum(map(abs, parts[:2])) for parts in self._parts(regimes)]
        return max(zip(swings, regimes, strict=True), key=lambda pair: pair[0])
