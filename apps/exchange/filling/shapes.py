"""A workbook's line as the register sees it: two ends, a main route in kilometres, and taps."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

from apps.faults import places
from apps.faults.errors import NetworkError
from apps.faults.network import Branch, BranchKind, Network
from apps.grid.models.lines import SAME_POINT_KM
from apps.grid.models.stations import same_voltage_class
from apps.network import ties
from apps.network.from_workbook import elements_at_bus, has_source

SAME_CONDUCTOR = 0.03  # a workbook rounds its ohms, so one wire never gives quite the same figures twice
NOMINAL_KV = (0.4, 3, 6, 10, 20, 35, 110, 150, 220, 330, 400, 500, 750, 1150)
NO_LENGTH = "В книге не задана длина. Укажите, по какому удельному сопротивлению её определить."


def nominal_kv(no_load_kv: float) -> float:
    return next((kv for kv in NOMINAL_KV if 0.9 <= no_load_kv / kv <= 1.2), no_load_kv)


def line_kv(network: Network, element: str) -> float:
    nodes = (node for branch in network.branches_of(element) for node in branch.nodes)
    return nominal_kv(max(network.node(node).u_nom_kv for node in nodes))


def rounded(value: float) -> float:
    return float(f"{value:.5g}")


@dataclass(frozen=True)
class Piece:
    """A branch at its place on a route."""

    branch: Branch
    start_km: float
    length_km: float
    is_forward: bool


def per_km(pieces: Sequence[Piece]) -> dict[str, float | None]:
    """The register's fields that give these pieces' total impedance."""
    branches, length_km = [each.branch for each in pieces], sum(each.length_km for each in pieces)
    z1, z0 = sum((b.z1_ohm or 0j for b in branches), 0j), sum((b.z0_ohm or 0j for b in branches), 0j)
    has_z0 = all(branch.z0_ohm for branch in branches)
    totals = {
        "r1_ohm_per_km": z1.real,
        "x1_ohm_per_km": z1.imag,
        "b1_us_per_km": sum(branch.b1_us for branch in branches) or None,
        "r0_ohm_per_km": z0.real if has_z0 else None,
        "x0_ohm_per_km": z0.imag if has_z0 else None,
        "b0_us_per_km": sum(branch.b0_us for branch in branches) or None,
    }
    return {name: None if total is None else rounded(total / length_km) for name, total in totals.items()}


def _is_close(one: complex, other: complex) -> bool:
    return abs(one - other) <= SAME_CONDUCTOR * abs(one)


def _same_conductor(one: Piece, other: Piece) -> bool:
    return all(
        _is_close(*((getattr(each.branch, name) or 0) / each.length_km for each in (one, other)))
        for name in ("z1_ohm", "z0_ohm", "b1_us", "b0_us")
    )


class Route:
    """Between two nodes of an element. `x1_ohm_per_km` gives a length to a branch that has none."""

    def __init__(
        self, network: Network, element: str, start: str, finish: str, x1_ohm_per_km: float | None
    ) -> None:
        self.branches = places.route(network, element, start, finish)
        self.pieces: list[Piece] = []
        self.km_at = {start: 0.0}
        node, reached_km = start, 0.0
        for branch in self.branches:
            is_forward = node == branch.from_node
            node = branch.to_node if is_forward else branch.from_node
            if branch.kind == BranchKind.TRANSFORMER:
                raise NetworkError(f"Ветвь «{branch.key}» на трассе линии — трансформатор.")
            if branch.kind == BranchKind.LINE:
                length_km = branch.length_km or _assumed_km(branch, x1_ohm_per_km)
                self.pieces.append(Piece(branch, reached_km, length_km, is_forward))
                reached_km = round(reached_km + length_km, 6)
            self.km_at[node] = reached_km
        self.length_km = reached_km

    def conductors(self) -> tuple[list[Piece], list[list[Piece]]]:
        """The pieces of the longest conductor, and each unbroken run of another."""
        kinds: list[list[Piece]] = []
        for piece in self.pieces:
            if kind := next((each for each in kinds if _same_conductor(each[0], piece)), None):
                kind.append(piece)
            else:
                kinds.append([piece])
        main = max(kinds, key=lambda kind: sum(piece.length_km for piece in kind))
        runs = groupby(self.pieces, lambda piece: next(kind for kind in kinds if piece in kind))
        return main, [list(run) for kind, run in runs if kind is not main]


def _assumed_km(branch: Branch, x1_ohm_per_km: float | None) -> float:
    x1_ohm = (branch.z1_ohm or 0j).imag
    if x1_ohm <= 0:
        raise NetworkError(f"У ветви «{branch.key}» нет ни длины, ни индуктивного сопротивления.")
    if not x1_ohm_per_km:
        raise NetworkError(NO_LENGTH)
    return max(round(x1_ohm / x1_ohm_per_km, 3), SAME_POINT_KM)


@dataclass(frozen=True)
class Spur:
    node: str  # where the tap ends
    distance_km: float
    pieces: list[Piece]  # none where the line runs through the node
    is_fed: bool
    has_lines: bool


class Shape:
    """Raises NetworkError, with the reason, for an element that cannot be a line of the register."""

    def __init__(self, network: Network, element: str, x1_ohm_per_km: float | None) -> None:
        self.network, self.element, self._x1_ohm_per_km = network, element, x1_ohm_per_km
        self.voltage_kv = line_kv(network, element)
        if not self.voltage_kv:
            raise NetworkError("Линия не связана ни с одним источником: её напряжение неизвестно.")
        ends = [node for node in ties.end_nodes(network, element) if self._is_own_class(node)]
        if len(ends) < 2:
            raise NetworkError("У элемента не найдены два конца одного напряжения.")
        self.ends = self._main_ends(ends)
        self.route = self._route(*self.ends)
        if not self.route.pieces:
            raise NetworkError("Между концами элемента нет ветвей с сопротивлением.")

    def _route(self, start: str, finish: str) -> Route:
        return Route(self.network, self.element, start, finish, self._x1_ohm_per_km)

    def _is_own_class(self, node: str) -> bool:
        return same_voltage_class(self.network.node(node).u_nom_kv, self.voltage_kv)

    def _is_fed(self, node: str) -> bool:
        return has_source(self.network, node, self.element)

    def _has_lines(self, node: str) -> bool:
        return any(map(self.network.is_line, elements_at_bus(self.network, node) - {self.element}))

    def _main_ends(self, ends: list[str]) -> tuple[str, str]:
        """Ends with a source come first, then those where the network goes on, then the farthest apart."""
        ends = sorted(ends)
        rank = {node: 2 * self._is_fed(node) + self._has_lines(node) for node in ends} if ends[2:] else {}
        pairs = [(start, finish) for at, start in enumerate(ends) for finish in ends[at + 1 :]]
        return max(
            pairs, key=lambda pair: (sum(rank.get(node, 0) for node in pair), self._route(*pair).length_km)
        )

    def turn(self) -> None:
        self.ends = self.ends[1], self.ends[0]
        self.route = self._route(*self.ends)

    @cached_property
    def spurs(self) -> list[Spur]:
        found = []
        for node in dict.fromkeys(ties.tap_places(self.network, self.element)):
            if node not in self.ends and self._is_own_class(node):
                way = self._route(self.ends[0], node)
                distance_km = max(km for each, km in self.route.km_at.items() if each in way.km_at)
                pieces = [piece for piece in way.pieces if piece.branch not in self.route.branches]
                found.append(Spur(node, distance_km, pieces, self._is_fed(node), self._has_lines(node)))
        return sorted(found, key=lambda spur: (spur.distance_km, spur.node))

    @property
    def pieces(self) -> list[Piece]:
        """A piece that two taps share is listed twice."""
        return [*self.route.pieces, *(piece for spur in self.spurs for piece in spur.pieces)]


@dataclass(frozen=True)
class Common:
    """A stretch that two routes share. `z0_ohm` is positive whichever way they run."""

    start_a_km: float
    start_b_km: float
    length_km: float
    z0_ohm: complex
    is_opposite: bool

    def continues(self, earlier: "Common") -> bool:
        lower, upper = (self, earlier) if self.is_opposite else (earlier, self)
        return (
            self.is_opposite == earlier.is_opposite
            and abs(earlier.start_a_km + earlier.length_km - self.start_a_km) < SAME_POINT_KM
            and abs(lower.start_b_km + lower.length_km - upper.start_b_km) < SAME_POINT_KM
            and _is_close(self.z0_ohm / self.length_km, earlier.z0_ohm / earlier.length_km)
        )


def common_stretches(network: Network, first: Route, second: Route) -> list[Common]:
    joined: list[Common] = []
    for each in sorted(_coupled_pieces(network, first, second), key=lambda each: each.start_a_km):
        if joined and each.continues(last := joined[-1]):
            joined[-1] = replace(
                last,
                start_b_km=min(last.start_b_km, each.start_b_km),
                length_km=round(last.length_km + each.length_km, 6),
                z0_ohm=last.z0_ohm + each.z0_ohm,
            )
        else:
            joined.append(each)
    return joined


def _coupled_pieces(network: Network, first: Route, second: Route) -> Iterator[Common]:
    own, other = ({piece.branch.key: piece for piece in route.pieces} for route in (first, second))
    for mutual in network.mutuals:
        for key_a, key_b in ((mutual.first, mutual.second), (mutual.second, mutual.first)):
            if key_a in own and key_b in other:
                a, b, is_negative = own[key_a], other[key_b], mutual.z0_ohm.imag < 0
                yield Common(
                    a.start_km,
                    b.start_km,
                    min(a.length_km, b.length_km),
                    -mutual.z0_ohm if is_negative else mutual.z0_ohm,
                    (a.is_forward != b.is_forward) != is_negative,
                )
