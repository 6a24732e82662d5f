"""The buses that a wrong trip leaves without supply."""

from collections.abc import Collection

from apps.faults.fault import BranchEnd
from apps.faults.network import Network
from apps.faults.regime import Regime
from apps.faults.zones.scheme import far_node, is_supply


def needlessly_lost(
    network: Network, regime: Regime, rightful: Collection[BranchEnd], wrong: Collection[BranchEnd]
) -> list[str]:
    """The nodes that keep a source if the rightful breakers alone open, and lose it with the wrong ones."""
    sides = [node for end in wrong for node in network.branch(end.branch).nodes]
    lost = _dead(network, regime, {*rightful, *wrong}, sides) - _dead(network, regime, set(rightful), sides)
    return sorted(node for node in lost if not network.is_internal(node))


def _dead(network: Network, regime: Regime, opened: set[BranchEnd], starts: list[str]) -> set[str]:
    """Of the islands that hold these nodes, those with no source."""
    cut, out = {end.branch for end in opened}.union(regime.branches_out), {*regime.out, *regime.earthed}

    def island(start: str) -> set[str]:
        seen, queue = {start}, [start]
        for node in queue:
            for branch in network.branches_at(node):
                is_on = (branch.closed or branch.element in regime.closed) and branch.element not in out
                if not (is_on and branch.carries_load) or branch.key in cut:
                    continue
                if is_supply(branch):
                    return set()
                if (other := far_node(branch, node)) and other not in seen:
                    seen.add(other)
                    queue.append(other)
        return seen

    return set().union(*map(island, starts))
