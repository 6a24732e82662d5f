"""Relay points and fault places in terms of whole elements, whatever branches those consist of."""

from collections import Counter

from apps.faults.errors import NetworkError
from apps.faults.fault import AtNode, BranchEnd, OnBranch, Place
from apps.faults.network import Branch, BranchKind, Network


def end_of(network: Network, element: str, node: str) -> BranchEnd:
    """The end of a line, or the side of a transformer, at the given bus."""
    found = [branch for branch in network.branches_of(element) if node in branch.nodes]
    found = [branch for branch in found if len(branch.nodes) == 2] or found
    found = [branch for branch in found if branch.carries_load] or found
    name, bus = network.element_name(element), network.node_name(node)
    if not found:
        raise NetworkError(f"«{name}» не присоединяется к узлу «{bus}».")
    if len(found) > 1:
        raise NetworkError(f"К узлу «{bus}» подходят несколько ветвей «{name}»: укажите ветвь.")
    return BranchEnd(found[0].key, node)


def ends_of(network: Network, element: str) -> list[BranchEnd]:
    """All outer ends of an element, those of its taps included."""
    return [
        BranchEnd(branch.key, node)
        for branch in network.branches_of(element)
        for node in branch.nodes
        if not network.is_internal(node)
    ]


def terminals_of(network: Network, element: str) -> list[BranchEnd]:
    """The ends where the element stops. Where it runs on through a node, something is only tapped off it."""
    members = [branch for branch in network.branches_of(element) if len(branch.nodes) == 2]
    paths = [branch for branch in members if branch.carries_load] or members
    degrees = Counter(node for branch in paths for node in branch.nodes)
    keys = {branch.key for branch in paths}
    return [end for end in ends_of(network, element) if end.branch in keys and degrees[end.node] == 1]


def tap_nodes(network: Network, element: str) -> list[str]:
    """The nodes that a line runs through and that have a name or something else connected."""
    degrees = Counter(n for b in network.branches_of(element) if len(b.nodes) == 2 for n in b.nodes)
    passed = (node for node, degree in degrees.items() if degree > 1)
    return [node for node in passed if network.node(node).name or not network.is_internal(node)]


def far_ends(network: Network, relay: BranchEnd) -> tuple[BranchEnd, ...]:
    """The breakers that trip before the relay's own in cascade operation."""
    ends = terminals_of(network, network.branch(relay.branch).element)
    return tuple(end for end in ends if end.node != relay.node and not network.branch(end.branch).is_spur)


def route(network: Network, element: str, start: str, finish: str) -> list[Branch]:
    """The element's branches between two of its nodes, in order."""
    return [branch for branch, _ in _route(network, element, start, finish)]


def just_inside(network: Network, end: BranchEnd) -> OnBranch:
    """The place right behind the breaker at this end."""
    branch = network.branch(end.branch)
    if end.node not in branch.nodes:
        name, bus = network.branch_name(end.branch), network.node_name(end.node)
        raise NetworkError(f"«{name}» не присоединяется к узлу «{bus}».")
    return OnBranch(end.branch, 0.0 if end.node == branch.from_node else 1.0)


def along(network: Network, element: str, start: str, finish: str, fraction: float) -> OnBranch:
    """The place at a fraction of the way between two buses: by length, or by impedance if none is known."""
    if not 0 <= fraction <= 1:
        raise NetworkError(f"Место КЗ лежит за пределами «{network.element_name(element)}».")
    way = _route(network, element, start, finish)
    lines = [(branch, forward) for branch, forward in way if branch.kind == BranchKind.LINE]
    if not lines:
        raise NetworkError(f"«{network.element_name(element)}» не является линией.")
    by_length = all(branch.length_km > 0 for branch, _ in lines)
    lengths = [branch.length_km if by_length else abs(branch.z1_ohm or 0) for branch, _ in lines]
    remaining = fraction * sum(lengths)
    for (branch, forward), length in zip(lines, lengths, strict=True):
        if remaining < length and fraction < 1:
            return OnBranch(branch.key, remaining / length if forward else 1 - remaining / length)
        remaining -= length
    return OnBranch(branch.key, 1.0 if forward else 0.0)


def at_distance(network: Network, element: str, start: str, finish: str, distance_km: float) -> OnBranch:
    lines = [
        branch for branch, _ in _route(network, element, start, finish) if branch.kind == BranchKind.LINE
    ]
    if not lines or not all(branch.length_km > 0 for branch in lines):
        raise NetworkError(
            f"Длина «{network.element_name(element)}» неизвестна: задайте место КЗ долей длины."
        )
    # Rounded, so that the stated length of a line is its end although the sections' sum may differ by a bit.
    return along(network, element, start, finish, round(distance_km / sum(b.length_km for b in lines), 12))


def describe_place(network: Network, place: Place) -> str:
    if isinstance(place, AtNode):
        return network.node_name(place.node)
    branch = network.branch(place.branch)
    name = network.element_name(branch.element)
    if place.position in (0, 1):
        node = branch.to_node if place.position else branch.from_node
        if node and not network.is_internal(node):
            return f"{name}, у шин {network.node_name(node)}"
    ends = terminals_of(network, branch.element)
    main_ends = [end.node for end in ends if not network.branch(end.branch).is_spur]
    start = main_ends[0] if main_ends else branch.from_node
    routes = _routes_from(network, branch.element, start)
    ways = [[part for part, _ in routes[node]] for node in branch.nodes if node in routes]
    sections = [part for way in ways for part in way if part.kind == BranchKind.LINE]
    if branch.length_km and len(ways) == 2 and all(part.length_km for part in sections):
        near, far = (sum(part.length_km for part in way) for way in ways)
        distance = f"{near + (far - near) * place.position:.2f}".rstrip("0").rstrip(".").replace(".", ",")
        # Past a fork one distance fits two places.
        name = network.branch_name(branch.key) if len(main_ends) > 2 else name
        return f"{name}{', отпайка' if branch.is_spur else ''}, {distance} км от {network.node_name(start)}"
    percent = f"{100 * place.position:.3g}".replace(".", ",")
    return f"{network.branch_name(place.branch)}, {percent} % длины от {network.node_name(branch.from_node)}"


def _route(network: Network, element: str, start: str, finish: str) -> list[tuple[Branch, bool]]:
    way = _routes_from(network, element, start).get(finish)
    if not way:
        raise NetworkError(
            f"«{network.element_name(element)}» не соединяет узлы "
            f"«{network.node_name(start)}» и «{network.node_name(finish)}»."
        )
    return way


def _routes_from(network: Network, element: str, start: str) -> dict[str, list[tuple[Branch, bool]]]:
    """Per node, the element's branches that lead to it, each with whether it is passed forwards."""
    routes: dict[str, list[tuple[Branch, bool]]] = {start: []}
    queue = [start]
    for node in queue:
        for branch in network.branches_at(node):
            forward = branch.from_node == node
            other = branch.to_node if forward else branch.from_node
            if branch.element == element and branch.carries_load and other and other not in routes:
                routes[other] = [*routes[node], (branch, forward)]
                queue.append(other)
    return routes
