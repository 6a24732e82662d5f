"""What the number in a tie means in a workbook, and why a tie may be wrong."""

from collections.abc import Iterable
from typing import Any

from apps.calc.numbers import format_quantity
from apps.faults import places
from apps.faults.network import BranchKind, Network
from apps.grid import models as grid
from apps.grid.models.stations import same_voltage_class

# The register's reactance sets the distance zones and the workbook's sets the currents, so they should agree.
REACTANCE_MISMATCH = 0.1


def is_node(item: grid.Equipment) -> bool:
    return isinstance(item, grid.Bus | grid.Tap)


def node_title(network: Network, node: str) -> str:
    name = network.node(node).name
    return f"{node} «{name}»" if name else node


def listed(network: Network, nodes: Iterable[str]) -> str:
    return ", ".join(node_title(network, node) for node in nodes)


def end_nodes(network: Network, element: str) -> list[str]:
    """Where a bus of this element may be."""
    is_line = network.is_line(element)
    ends = places.terminals_of(network, element) if is_line else places.ends_of(network, element)
    return list(dict.fromkeys(end.node for end in ends))


def tap_places(network: Network, element: str) -> list[str]:
    """Where a tap of this line may be: on its route, or at the end of a spur."""
    return [*places.tap_nodes(network, element), *end_nodes(network, element)]


def joint(network: Network, element: str, node: str) -> str:
    """The element's node that stands for a bus. A breaker between them is often an element of its own."""
    touched = {each for branch in network.branches_of(element) for each in branch.nodes}
    breakers = (
        b for b in network.branches_at(node) if b.kind == BranchKind.BREAKER and b.closed and b.carries_load
    )
    beyond = (other for breaker in breakers for other in breaker.nodes if other in touched)
    return node if node in touched else next(beyond, node)


def not_an_end(network: Network, element: str, bus: grid.Bus, node: str) -> str:
    return (
        f"Шины «{bus}» привязаны к узлу {node_title(network, node)}, а он не является концом элемента "
        f"«{network.element_name(element)}». Его концы: {listed(network, end_nodes(network, element))}."
    )


def voltage_problem(network: Network, item: grid.Equipment, key: str) -> str:
    """`key` is the node or the element that the object is tied to."""
    nodes = [key] if is_node(item) else end_nodes(network, key)
    model_kv = max((network.node(node).u_nom_kv for node in nodes), default=0)
    owner: Any = item.line if isinstance(item, grid.Tap) else item
    own_kv = owner.u_hv_kv if isinstance(owner, grid.Transformer) else owner.voltage_kv
    # A generator's element may hold its step-up transformer too.
    if not model_kv or isinstance(item, grid.Generator) or same_voltage_class(own_kv, model_kv):
        return ""
    place = f"узла {node_title(network, key)}" if is_node(item) else f"элемента «{network.element_name(key)}»"
    return (
        f"Класс напряжения не совпадает: у «{item}» — {format_quantity(own_kv, 'кВ')}, "
        f"а у {place} в модели — {format_quantity(model_kv, 'кВ')}."
    )


def kind_problem(network: Network, item: grid.Equipment, element: str) -> str:
    members, name = network.branches_of(element), network.element_name(element)
    if isinstance(item, grid.Line) and not network.is_line(element):
        return f"Элемент «{name}» не является линией."
    if isinstance(item, grid.Generator) and not any(branch.emf_kv for branch in members):
        return f"В элементе «{name}» нет источника."
    has_windings = any(branch.kind == BranchKind.TRANSFORMER for branch in members)
    if isinstance(item, grid.Transformer) and not has_windings and any(b.length_km for b in members):
        return f"Элемент «{name}» — линия, а не трансформатор."
    return ""


def buses_of(item: Any) -> list[grid.Bus]:
    names = ("bus_from", "bus_to", "bus_hv", "bus_mv", "bus_lv", "bus_lv2", "bus")
    return [bus for name in names if (bus := getattr(item, name, None))]


def ends_problem(network: Network, item: grid.Equipment, element: str, nodes: dict[Any, str]) -> str:
    """`nodes` holds the nodes of the buses that are tied."""
    joints = {bus: joint(network, element, nodes[bus]) for bus in buses_of(item) if bus in nodes}
    for bus, node in joints.items():
        if node not in end_nodes(network, element):
            return not_an_end(network, element, bus, nodes[bus])
    if len(set(joints.values())) < len(joints):
        return f"Разные шины «{item}» привязаны к одному и тому же концу элемента."
    return ""


def tap_problem(network: Network, tap: grid.Tap, element: str, node: str) -> str:
    if joint(network, element, node) in tap_places(network, element):
        return ""
    return (
        f"Ответвление «{tap.name}» привязано к узлу {node_title(network, node)}, "
        f"а он не лежит на линии «{network.element_name(element)}»."
    )


def reactance_remark(network: Network, line: grid.Line, element: str, start: str, finish: str) -> str:
    way = places.route(network, element, joint(network, element, start), joint(network, element, finish))
    model_ohm = sum((branch.z1_ohm or 0j).imag for branch in way)
    own_ohm = (line.mean_per_km("x1_ohm_per_km") or 0) * line.length_km
    if abs(own_ohm - model_ohm) <= REACTANCE_MISMATCH * abs(model_ohm):
        return ""
    own, modelled = (format_quantity(value, "Ом") for value in (own_ohm, model_ohm))
    return f"X1 линии «{line}» в реестре — {own}, а в модели — {modelled}. Проверьте данные и привязку."
