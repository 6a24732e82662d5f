"""Whether any source feeds a fault through a relay, judged by connections alone.

Size cannot tell: the charging current of lines behind an unfed relay may exceed a weak infeed.
"""

from collections.abc import Callable

from apps.faults.fault import AtNode, BranchEnd, Fault, OnBranch
from apps.faults.network import EARTH, Branch, Network


def is_fed(network: Network, relay: BranchEnd, fault: Fault, in_service: Callable[[str], bool]) -> bool:
    opened = {end.branch for end in fault.open_ends}
    faulted_node = fault.place.node if isinstance(fault.place, AtNode) else None
    faulted_branch = fault.place.branch if isinstance(fault.place, OnBranch) else None

    def conducts(branch: Branch) -> bool:
        return branch.carries_load and branch.key not in opened and in_service(branch.key)

    def explore(start: str) -> tuple[bool, bool]:
        """Whether this side has a source short of the fault; if not, whether it has the fault."""
        queue, seen, meets_fault = [start], {start, EARTH}, False
        for node in queue:
            if node == faulted_node:
                meets_fault = True
                continue
            for branch in network.branches_at(node):
                if branch.key == relay.branch:
                    continue
                if branch.key == faulted_branch:
                    meets_fault = True
                elif conducts(branch):
                    if branch.emf_kv and branch.is_supply:
                        return True, meets_fault
                    queue += [other for other in branch.nodes if other not in seen]
                    seen.update(branch.nodes)
        return False, meets_fault

    own = network.branch(relay.branch)
    is_source = bool(own.emf_kv) and own.is_supply
    source_behind, fault_behind = explore(relay.node) if relay.node != EARTH else (is_source, False)
    if source_behind or not fault_behind or own.key == faulted_branch or not conducts(own):
        return source_behind
    return is_source or any(explore(node)[0] for node in own.nodes if node != relay.node)
