"""The sets of an АРМ СРЗА settings fund, and the ends of a workbook's elements where they stand."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from apps.calc.curves import Stage
from apps.calc.functions import Function
from apps.faults import places
from apps.faults.fault import BranchEnd
from apps.faults.network import BranchKind, Network
from apps.simulation import typed
from apps.simulation.areas import Areas
from apps.simulation.protections import Protection


@dataclass(frozen=True)
class FundStage:
    name: str
    pickup_a: float  # 3I0, primary
    delay_s: float
    direction: str
    relay: Mapping[str, float] = field(default_factory=dict)  # the values of its directional organ


@dataclass(frozen=True)
class FundSet:
    number: int  # the element's, with one more digit for its end
    part: int
    names: tuple[str, ...]  # of the node where it stands, the nearer first
    origin: str
    stages: tuple[FundStage, ...]

    @property
    def title(self) -> str:
        return set_title(self.number, self.part)


def set_title(number: int, part: int) -> str:
    return f"защита {number}" + (f", комплект {part}" if part != 1 else "")


@dataclass
class Placed:
    sets: list[tuple[FundSet, BranchEnd]] = field(default_factory=list)
    refused: list[tuple[FundSet, str]] = field(default_factory=list)  # each with the cause
    by_number: list[FundSet] = field(default_factory=list)  # no name confirms their ends


def place_fund(areas: Areas, sets: Sequence[FundSet]) -> Placed:
    """A set whose end is in doubt is left out: its breaker then counts as having an unknown protection."""
    network, placed = areas.network, Placed()
    known = {_folded(node.name) for node in network.nodes}
    elements = {branch.element for branch in network.branches}
    at: dict[BranchEnd, list[tuple[FundSet, bool]]] = {}
    for each in sets:
        try:
            if str(each.number // 10) not in elements:
                raise ValueError(f"в модели нет элемента {each.number // 10}")
            end, is_named = _end_of(network, each, known)
            if not areas.has_breaker(areas.breaker(end)):
                raise ValueError(f"в узле «{network.node_name(end.node)}» у элемента нет выключателя")
            at.setdefault(end, []).append((each, is_named))
        except ValueError as error:
            placed.refused.append((each, str(error)))
    for end, found in at.items():
        numbers = sorted({str(each.number) for each, _ in found})
        for each, is_named in found:
            if numbers[1:]:
                cause = f"защиты {' и '.join(numbers)} попадают в один узел «{network.node_name(end.node)}»"
                placed.refused.append((each, cause))
            else:
                placed.sets.append((each, end))
                placed.by_number += [] if is_named else [each]
    return placed


def protections_of(areas: Areas, own: FundSet, end: BranchEnd) -> Iterator[Protection]:
    stages = (
        (
            typed.by_current(
                Function.ZERO_SEQUENCE,
                Stage(each.name, each.pickup_a, each.delay_s),
                each.direction,
                **each.relay,
            ),
            each.direction,
        )
        for each in own.stages
    )
    return typed.standing(areas, f"{areas.network.node_name(end.node)} / {own.title}", end, stages)


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())


def _end_of(network: Network, own: FundSet, known: set[str]) -> tuple[BranchEnd, bool]:
    """By the name of its node. The fund does not say in which order it numbers the ends."""
    element = str(own.number // 10)
    is_line = network.is_line(element)
    ends = places.terminals_of(network, element) if is_line else places.ends_of(network, element)
    ends = [each for each in ends if network.branch(each.branch).carries_load]
    for name in map(_folded, own.names):
        exact = [each for each in ends if name in (_folded(network.node(each.node).name), each.node)]
        found = exact or [each for each in ends if name in _names_around(network, each.node)]
        if len(found) == 1:
            return found[0], True
    listed = ", ".join(f"«{network.node_name(each.node)}»" for each in ends) or "нет"
    own_names = {name for each in ends for name in _names_around(network, each.node)}
    if foreign := [name for name in own.names if _folded(name) in known - own_names]:
        raise ValueError(f"«{foreign[0]}» — не конец элемента {element}; его концы: {listed}")
    if not 1 <= own.number % 10 <= len(ends) <= 2:
        raise ValueError(f"не определить конец {own.number % 10} элемента {element}; его концы: {listed}")
    return ends[own.number % 10 - 1], False


def _names_around(network: Network, node: str) -> set[str]:
    """A line may begin at a node of its own, behind a breaker from the bus."""
    breakers = (each for each in network.branches_at(node) if each.kind == BranchKind.BREAKER and each.closed)
    nodes = {node, *(other for each in breakers for other in each.nodes)}
    return {_folded(network.node(each).name) for each in nodes}
