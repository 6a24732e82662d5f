"""The voltages of nodes in a network that states only its sources' EMFs and its ratios."""

from dataclasses import replace

from apps.faults.network import Network
from apps.faults.validation import EMF_RANGE_KV


def with_voltages(network: Network) -> Network:
    """At no load, so 115 kV rather than 110. A node that no source can reach keeps none."""
    found = {branch.nodes[-1]: branch.emf_kv for branch in network.branches if branch.emf_kv}
    queue = list(found)
    for node in queue:
        for branch in network.branches_at(node):
            for other in branch.nodes:
                if branch.carries_load and other not in found:
                    found[other] = found[node] * branch.ratio ** (1 if other == branch.from_node else -1)
                    queue.append(other)
    usable = {node: float(f"{kv:.3g}") for node, kv in found.items() if kv <= EMF_RANGE_KV[1]}
    nodes = (replace(node, u_nom_kv=node.u_nom_kv or usable.get(node.key, 0)) for node in network.nodes)
    return replace(network, nodes=tuple(nodes))
