"""To drive power along a line, or to swing it, the sources behind one end are turned against the rest."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from scipy.sparse.csgraph import dijkstra

from apps.cards.fault_sheet import as_printed
from apps.faults.fault import BranchEnd, Fault
from apps.faults.regime import NORMAL, Regime
from apps.faults.zones.scheme import is_supply
from apps.network.model import NetworkModel

Angles = tuple[tuple[str, float], ...]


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
        self._nearest = nearest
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
    def _opposed(self) -> list[Angles]:
        return [self.turned(NORMAL, deg).angles_deg for deg in (0, 180)]

    def _parts(
        self, regimes: list[Regime], opposed: list[Angles] | None = None
    ) -> list[tuple[complex, complex, complex, complex]]:
        """Current and voltage are each a·e^(jδ) + b. Returns a and b of the current, then of the voltage."""
        pairs = [replace(regime, angles_deg=each) for regime in regimes for each in opposed or self._opposed]
        seen = [each[0].at(self.relay) for each in self.model.read([Fault()], pairs, [self.relay])]
        parts = []
        for ahead, behind in zip(seen[::2], seen[1::2], strict=True):
            i_one, i_other = ahead.current_a.positive, behind.current_a.positive
            u_one, u_other = ahead.voltage_v.positive, behind.voltage_v.positive
            parts.append(
                ((i_one - i_other) / 2, (i_one + i_other) / 2, (u_one - u_other) / 2, (u_one + u_other) / 2)
            )
        return parts

    def _swing_regimes(self) -> list[Regime]:
        """The normal scheme, one connection of the ends' buses out, the transfers, and the named regimes."""
        switchgear, nodes = self.model.switchgear, set(self.nodes)
        scheme, line = switchgear.scheme, switchgear.scheme.element(self.relay)
        beside = {
            scheme.element(e) for node in nodes for e in scheme.connections(node) if scheme.is_closed(e)
        }
        regimes = [NORMAL, *(Regime(out=(key,)) for key in sorted(beside - {*self.own, *self.rest}))]
        regimes += [
            Regime(out=each.out, closed=(each.tie,), branches_out=tuple(end.branch for end in each.opened))
            for each in switchgear.transfers
            if nodes & each.region
        ]
        return [
            each for each in (*regimes, *self.model.named_regimes) if line not in (*each.out, *each.earthed)
        ]

    def _swinging_groups(self) -> list[list[Angles]]:
        """A source that the normal scheme does not join to the line is tried on either side of it."""
        index_of = self.model.prepared.topology.index_of_node
        own, apart = dict[str, float](), dict[str, float]()
        for branch in filter(is_supply, self.model.network.branches):
            seed = self._nearest[index_of(branch.nodes[-1])]
            if seed == self._nearest[index_of(self.relay.node)]:
                own.setdefault(branch.element, branch.angle_deg)
            elif seed < 0:
                apart.setdefault(branch.element, branch.angle_deg)
        return [
            [tuple((key, round(deg + turn, 1)) for key, deg in sorted(group.items())) for turn in (0, 180)]
            for group in ([own, own | apart] if apart else [own])
        ]

    def greatest_swing(self) -> tuple[float, Regime]:
        regimes = self._swing_regimes()
        swings = [
            (sum(map(abs, parts[:2])), regime)
            for opposed in self._swinging_groups()
            for parts, regime in zip(self._parts(regimes, opposed), regimes, strict=True)
        ]
        return max(swings, key=lambda pair: as_printed(pair[0], "А"))  # of equals, the first
