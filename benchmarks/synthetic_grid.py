"""A seeded regional grid of any size: a 220 kV mesh with double circuits, and radial 110 kV feeders."""

import math
import random
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

from openpyxl import Workbook

from apps.exchange.arm_srza import layout as arm_srza
from apps.faults.network import EARTH, Branch, BranchKind, Element, Mutual, Network, Node, SourceLevel

MESH_SHARE = 0.39
CROSS_LINK_SHARE = 0.45
DOUBLE_CIRCUIT_SHARE = 0.24
NODES_PER_SOURCE = 5
# Per km: Z1, Z0, mutual Z0, B1, B0.
WIRE_220 = (0.098 + 0.429j, 0.26 + 1.31j, 0.15 + 0.78j, 2.7, 1.8)
WIRE_110 = (0.204 + 0.42j, 0.36 + 1.39j, 0.15 + 0.85j, 0.0, 0.0)


def synthetic_grid(node_count: int, seed: int = 1) -> Network:
    return _Grid(node_count, seed).network()


class _Grid:
    def __init__(self, node_count: int, seed: int) -> None:
        self.random = random.Random(seed)
        self.node_count = node_count
        self.nodes: list[Node] = []
        self.branches: list[Branch] = []
        self.elements: list[Element] = []
        self.mutuals: list[Mutual] = []

    def network(self) -> Network:
        side = max(2, round(math.sqrt(MESH_SHARE * self.node_count)))
        mesh = [self._node(220) for _ in range(side * side)]
        for number, node in enumerate(mesh):
            if (number + 1) % side:
                self._line(node, mesh[number + 1], WIRE_220, self.random.uniform(25, 120))
            if number + side < len(mesh) and (number % side == 0 or self.random.random() < CROSS_LINK_SHARE):
                self._line(node, mesh[number + side], WIRE_220, self.random.uniform(25, 120))
            if number % NODES_PER_SOURCE == 0:
                self._source(node)
        while (left := self.node_count - len(self.nodes)) > 0:
            self._feeder(self.random.choice(mesh), min(left, self.random.randint(4, 5)))
        return Network(tuple(self.nodes), tuple(self.branches), tuple(self.elements), tuple(self.mutuals))

    def _node(self, kv: int) -> str:
        key = str(len(self.nodes) + 1)
        self.nodes.append(Node(key, f"ПС {key} {kv} кВ"))
        return key

    def _add(self, noun: str, parallel: int, branch: Branch) -> str:
        key, element = (
            arm_srza.branch_key(parallel, branch.from_node, branch.to_node),
            str(len(self.elements) + 1),
        )
        self.elements.append(Element(element, f"{noun} {key}"))
        self.branches.append(replace(branch, key=key, element=element))
        return key

    def _line(
        self, start: str, finish: str, wire: tuple[complex, complex, complex, float, float], km: float
    ) -> None:
        z1, z0, mutual, b1, b0 = wire
        line = Branch("", BranchKind.LINE, start, finish, "", z1 * km, None, z0 * km, b1 * km, b0 * km)
        if self.random.random() < DOUBLE_CIRCUIT_SHARE:
            self.mutuals.append(Mutual(self._add("ВЛ", 1, line), self._add("ВЛ", 2, line), mutual * km))
        else:
            self._add("ВЛ", 0, line)

    def _source(self, node: str) -> None:
        z, emf_kv = (0.05 + 1j) * self.random.uniform(15, 60), self.random.uniform(226, 238)
        source = Branch("", BranchKind.SOURCE, EARTH, node, "", z, 1.15 * z, 0.8 * z, emf_kv=emf_kv)
        minimum = SourceLevel(emf_kv, 1.5 * z, 1.2 * z, 1.7 * z)
        self._add("Система", 0, replace(source, angle_deg=self.random.uniform(-5, 5), minimum=minimum))

    def _feeder(self, high: str, length: int) -> None:
        nodes, x = [self._node(110) for _ in range(length)], self.random.uniform(30, 60)
        impedances = (0.5 + 1j * x, None, 0.5 + 0.9j * x)
        self._add(
            "АТ", 0, Branch("", BranchKind.TRANSFORMER, high, nodes[0], "", *impedances, ratio=230 / 121)
        )
        if length > 1:
            self._add("Выключатель", 0, Branch("", BranchKind.BREAKER, nodes[0], nodes[1], ""))
        for start, finish in pairwise(nodes[1:]):
            self._line(start, finish, WIRE_110, self.random.uniform(5, 40))
            if self.random.random() < 0.5:
                z0 = 2 + 1j * self.random.uniform(70, 120)
                self._add(
                    "Трансформатор", 0, Branch("", BranchKind.LINE, EARTH, finish, "", 99999j, None, z0)
                )
        if length > 2:
            self._add("Выключатель", 1, Branch("", BranchKind.BREAKER, nodes[0], nodes[-1], "", closed=False))


def write_workbook(network: Network, path: Path) -> None:
    """In the layout of АРМ СРЗА, which has no place for the sources' minimum."""
    groups: list[list[object]] = []
    for mutual in network.mutuals:
        groups += [["Ветвей: 2"], ["Пар", "Узел1", "Узел2", "R", "X", "R", "X"]]
        for key, order in ((mutual.first, 1), (mutual.second, -1)):
            branch = network.branch(key)
            first, second = (_parts(branch.z0_ohm), _parts(mutual.z0_ohm))[::order]
            groups.append([*_identity(branch), *first, *second])
    sheets = {
        arm_srza.BRANCHES: [list(arm_srza.COLUMNS), *map(_branch_row, network.branches)],
        arm_srza.GROUPS: groups,
        arm_srza.NODES: [
            ["Узел", "Наименование", "Признак"],
            *([int(n.key), n.name, 0] for n in network.nodes),
        ],
        arm_srza.ELEMENTS: [["Элемент", "Наименование"], *([int(e.key), e.name] for e in network.elements)],
    }
    workbook = Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        sheet.append([name])
        for row in rows:  # type: ignore[attr-defined]
            sheet.append(row)
    workbook.save(path)


def _parts(z_ohm: complex | None) -> tuple[float, float]:
    return (z_ohm.real, z_ohm.imag) if z_ohm else (0, 0)


def _identity(branch: Branch) -> tuple[int, int, int]:
    return int(branch.key.split()[0]), int(branch.from_node or 0), int(branch.to_node or 0)


def _branch_row(branch: Branch) -> list[object]:
    code, value = {
        BranchKind.LINE: (arm_srza.LINE if branch.b1_us else arm_srza.IMPEDANCE, branch.b1_us),
        BranchKind.BREAKER: (arm_srza.CLOSED_BREAKER if branch.closed else arm_srza.OPEN_BREAKER, 0),
        BranchKind.TRANSFORMER: (arm_srza.TRANSFORMER, branch.ratio),
        BranchKind.SOURCE: (arm_srza.SOURCE, branch.emf_kv),
    }[branch.kind]
    positive, zero = (*_parts(branch.z1_ohm), value, branch.angle_deg), (*_parts(branch.z0_ohm), branch.b0_us)
    return [code, *_identity(branch), int(branch.element), *positive, *zero, *_parts(branch.z2_ohm)]
