"""Writes a case as CASES.json gives it, so that any finding can be simulated again."""

from typing import Any

from apps.audits.case_reading import BREAKERS, NO_FAULT, SWITCHED, line_ends
from apps.audits.names import Names
from apps.faults import places
from apps.faults.errors import NetworkError
from apps.faults.fault import AtNode, BranchEnd, OnBranch, Place
from apps.faults.network import BranchKind
from apps.simulation.cases import Case

SAME_PLACE = 1e-6  # of a branch's length


def named_case(names: Names, case: Case, terminal: str) -> dict[str, Any]:
    """With no fault, the terminal says which network is meant."""
    regime, element = case.regime, names.elements.name
    found: dict[str, Any] = {"near": terminal, "kind": NO_FAULT}
    if case.place:
        found = {**_place(names, case.place), "kind": case.kind.value, "rf_ohm": case.rf_ohm}
    rest = {
        "level": regime.level.value,
        **{key: list(map(element, getattr(regime, own))) for key, own in SWITCHED.items()},
        "levels": {element(key): level.value for key, level in regime.levels},
        "taps": {element(key): position for key, position in regime.taps},
        "with_motors": regime.with_motors,
        "failed": list(dict.fromkeys(each.name for each in case.failed)),
        **{key: [names.breakers.name(end) for end in getattr(case, key)] for key in BREAKERS},
    }
    return found | {key: value for key, value in rest.items() if value}


def _place(names: Names, place: Place) -> dict[str, Any]:
    if isinstance(place, AtNode):
        return {"bus": names.nodes.name(place.node)}
    for way in (_on_line, _at_side):
        try:
            if found := way(names, place):
                return found
        except NetworkError:
            continue
    return {"branch": place.branch, "position": place.position}


def _on_line(names: Names, place: OnBranch) -> dict[str, Any] | None:
    network, line = names.network, names.network.branch(place.branch).element
    if not network.is_line(line):
        return None
    start, *ends = line_ends(names, line)
    for finish in dict.fromkeys([*ends, *(end.node for end in places.terminals_of(network, line))]):
        route = places.route(network, line, start, finish) if finish != start else []
        sections = [each for each in route if each.kind == BranchKind.LINE]
        if (own := network.branch(place.branch)) not in sections:
            continue
        by_length = all(each.length_km for each in sections)
        sizes = [each.length_km if by_length else abs(each.z1_ohm or 0) for each in sections]
        index = sections.index(own)
        for share in (place.position, 1 - place.position):
            size = sum(sizes[:index]) + share * sizes[index]
            key, whole = ("km", round(sum(sizes), 9)) if by_length else ("percent", 100)
            value = min(round(whole * size / sum(sizes), 9), whole)
            again = places.along(network, line, start, finish, round(value / whole, 12))
            if again.branch == place.branch and abs(again.position - place.position) < SAME_PLACE:
                towards = {} if ends == [finish] else {"towards": names.nodes.name(finish)}
                return {"line": names.elements.name(line), key: value, **towards}
    return None


def _at_side(names: Names, place: OnBranch) -> dict[str, Any] | None:
    branch = names.network.branch(place.branch)
    node = {0.0: branch.from_node, 1.0: branch.to_node}.get(place.position)
    if not node or places.end_of(names.network, branch.element, node) != BranchEnd(branch.key, node):
        return None
    return {"element": names.elements.name(branch.element), "side": names.nodes.name(node)}
