"""The neighbourhood of a fault, reduced to what a single-line diagram shows."""

import re
from collections import Counter

from apps.calc.numbers import format_number, with_unit
from apps.faults.fault import AtNode, OnBranch, Place
from apps.faults.neighbourhood import NearBranch, Neighbourhood
from apps.faults.network import BranchKind
from apps.faults.readings import Reading
from apps.network.diagram import Link, Stop, draw

IDLE_A = 0.5


def _amperes(reading: Reading) -> float:
    return max(map(abs, reading.current_a.abc))


def _shown(reading: Reading) -> str:
    return with_unit(format_number(round(_amperes(reading))), "А")


def idle_windings(surroundings: Neighbourhood, place: Place) -> set[str]:
    """The nodes of transformer windings that lead nowhere and carry nothing."""
    degrees = Counter(node for branch in surroundings.branches for node in (branch.from_node, branch.to_node))
    leaves = {node.key for node in surroundings.nodes if degrees[node.key] == 1 and not node.hidden_branches}
    return {
        branch.from_node
        for branch in surroundings.branches
        if branch.kind == BranchKind.TRANSFORMER
        and branch.from_node in leaves
        and _amperes(branch.at_from) < IDLE_A
        and place != AtNode(branch.from_node)
    }


def _link(branch: NearBranch, place: Place, stops: dict[str, Stop]) -> Link:
    link = Link(branch.from_node, branch.to_node, branch.name, is_off=not branch.in_service)
    if branch.kind == BranchKind.TRANSFORMER:
        star = stops[branch.to_node]
        if star.name and not star.is_transformer:
            link.is_transformer = True
        else:
            star.is_transformer, star.attached = True, [branch.name.split()[0]]
    circuit = re.search(r"№\s*\d+$", branch.name)
    # A transformer's ray shows the current at its winding, not the one referred to the inner node.
    current = _shown(branch.at_from) if branch.in_service else "отключено"
    if isinstance(place, OnBranch) and place.branch == branch.key:
        link.fault_at = place.position
        current = " и ".join((_shown(branch.at_from), _shown(branch.at_to)))
    link.caption = f"{circuit[0]}: {current}" if circuit else current
    return link


def fault_diagram(surroundings: Neighbourhood, place: Place) -> dict[str, object]:
    idle = idle_windings(surroundings, place)
    stops = {}
    for node in surroundings.nodes:
        if node.key not in idle:
            stop = stops[node.key] = Stop(node.key, has_fault=place == AtNode(node.key))
            if not node.is_internal or node.is_named_tap:
                lowest_kv = format_number(round(min(map(abs, node.voltage_v.abc)) / 1000, 1))
                stop.name, stop.caption = (
                    node.name,
                    with_unit(lowest_kv, "кВ") if node.is_live else "обесточено",
                )
                stop.attached = [f"ещё ветвей: {node.hidden_branches}"] if node.hidden_branches else []
    links = []
    for branch in surroundings.branches:
        if branch.from_node in idle:
            continue
        if branch.from_node and branch.to_node:
            links.append(_link(branch, place, stops))
        else:
            state = (
                _shown(branch.at_from if branch.from_node else branch.at_to) if branch.in_service else "откл."
            )
            stops[branch.from_node or branch.to_node].attached.append(f"{state} — {branch.name}")
    return draw(list(stops.values()), links)
