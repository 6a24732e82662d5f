"""`ustavka faults`: one fault on an АРМ СРЗА workbook."""

import argparse
import json
import sys
from pathlib import Path

from apps.cli.main import BadInput
from apps.exchange.arm_srza import read_network
from apps.exchange.arm_srza.layout import node_key
from apps.exchange.workbooks import number, text
from apps.faults import places
from apps.faults.errors import NetworkError
from apps.faults.fault import AtNode, BranchEnd, Fault, FaultKind, Place
from apps.faults.neighbourhood import nodes_of, steps_from
from apps.faults.network import Network
from apps.faults.regime import Regime, describe
from apps.faults.solver import PreparedNetwork, Solution

CURRENTS = ("I1", "I2", "3I0")
HEADINGS = ("I1, А", "I2, А", "3I0, А", "U1, В", "U2, В", "3U0, В")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("model", type=Path, metavar="MODEL.xlsx", help="книга АРМ СРЗА (.xls или .xlsx)")
    parser.add_argument("--at", required=True, metavar="NODE", help="узел КЗ")
    parser.add_argument("--kind", required=True, choices=[kind.value for kind in FaultKind], help="вид КЗ")
    parser.add_argument("--rf", default="0", metavar="OHM", help="переходное сопротивление, Ом")
    for flag, words in (
        ("--off", "отключить ветвь, например «1 12-19», или по номеру — весь элемент"),
        ("--earthed", "отключить и заземлить всю линию, заданную номером элемента или любой её ветвью"),
    ):
        parser.add_argument(flag, action="append", default=[], metavar="BRANCH", help=words)
    parser.add_argument("--on", metavar="ELEMENT", help="КЗ на этой линии; отсчёт от её конца в узле --at")
    parser.add_argument("--towards", metavar="NODE", help="к какому концу, если их больше двух")
    distance = parser.add_mutually_exclusive_group()
    distance.add_argument("--percent", help="место КЗ на линии, %% длины")
    distance.add_argument("--km", help="место КЗ на линии, км")
    parser.add_argument("--json", action="store_true", help="вывести все ветви в формате JSON")


def run(args: argparse.Namespace) -> int:
    r_fault_ohm = _number(args.rf, "Переходное сопротивление")
    try:
        network = load(args.model)
        regime, place = _regime(network, args), _place(network, args)
        solution = PreparedNetwork(network).solve(Fault(place, FaultKind(args.kind), r_fault_ohm), regime)
    except NetworkError as error:
        raise BadInput(str(error)) from error
    print(json.dumps(_as_json(solution), ensure_ascii=False) if args.json else _as_table(solution, place))
    return 0


def load(path: Path) -> Network:
    """Reads the workbook, and tells on standard error what was not understood."""
    imported = read_network(path)
    for remark in imported.remarks:
        print(f"Замечание. {remark}", file=sys.stderr)
    return imported.network


def decimal(value: float) -> str:
    return f"{value:.1f}".replace(".", ",")


def _number(spelled: str, title: str) -> float:
    value = number(spelled)
    if value is None:
        raise BadInput(f"{title} должно быть числом, а задано «{spelled}».")
    return value


def _node(spelled: str) -> str:
    return node_key(spelled) or text(spelled)


def _regime(network: Network, args: argparse.Namespace) -> Regime:
    out = [_element(network, key) for key in args.off if _is_number(key)]
    branches_out = [_branch(network, key) for key in args.off if not _is_number(key)]
    earthed = dict.fromkeys(_line(network, key) for key in args.earthed)
    return Regime(
        out=tuple(key for key in dict.fromkeys(out) if key not in earthed),
        earthed=tuple(earthed),
        branches_out=tuple(key for key in branches_out if network.branch(key).element not in earthed),
    )


def _place(network: Network, args: argparse.Namespace) -> Place:
    start = _node(args.at)
    if args.on is None:
        if (args.towards, args.percent, args.km) != (None, None, None):
            raise BadInput("Для КЗ на линии укажите её: --on ЭЛЕМЕНТ.")
        return AtNode(start)
    line = _line(network, args.on)
    ends = [end.node for end in places.terminals_of(network, line)]
    others = [_node(args.towards)] if args.towards else [node for node in ends if node != start]
    if start not in ends or len(others) != 1:
        raise NetworkError(
            f"Концы «{network.element_name(line)}» — узлы {', '.join(ends)}. "
            "Укажите в --at начало отсчёта, а если концов больше двух, то и --towards."
        )
    if args.km is not None:
        return places.at_distance(network, line, start, others[0], _number(args.km, "Расстояние"))
    return places.along(network, line, start, others[0], _number(args.percent or "0", "Место КЗ") / 100)


def _is_number(spelled: str) -> bool:
    """An element's number has no space in it; a branch's key has."""
    return " " not in text(spelled) and "-" not in spelled


def _element(network: Network, spelled: str) -> str:
    if _is_number(spelled):
        return network.branches_of(_node(spelled))[0].element
    return network.branch(_branch(network, spelled)).element


def _line(network: Network, spelled: str) -> str:
    element = _element(network, spelled)
    if not network.is_line(element):
        raise NetworkError(f"«{network.element_name(element)}» не является линией.")
    return element


def _branch(network: Network, spelled: str) -> str:
    """The nodes of a branch may be named in either order."""
    key = text(spelled)
    for branch in network.branches:
        parallel = branch.key.partition(" ")[0]
        if key in (branch.key, f"{parallel} {branch.to_node or 0}-{branch.from_node or 0}"):
            return branch.key
    raise NetworkError(f"Ветви «{key}» нет в модели сети. Ветвь задаётся параллелью и узлами: «1 12-19».")


def _as_json(solution: Solution) -> dict[str, object]:
    def rounded(values: dict[str, float]) -> dict[str, float]:
        return {name: round(value, 3) for name, value in values.items()}

    total = rounded(solution.at_fault.magnitudes())
    regime = solution.regime
    branches = [
        branch
        for branch in solution.network.branches
        if branch.key not in regime.branches_out and branch.element not in (*regime.out, *regime.earthed)
    ]
    return {
        "fault": {name: total[name] for name in CURRENTS},
        "end1": {b.key: rounded(solution.at(BranchEnd(b.key, b.from_node)).magnitudes()) for b in branches},
        "end2": {b.key: rounded(solution.at(BranchEnd(b.key, b.to_node)).magnitudes()) for b in branches},
    }


def _as_table(solution: Solution, place: Place) -> str:
    network = solution.network
    rows = [("Место КЗ", place.node if isinstance(place, AtNode) else "", solution.at_fault)]
    for node in steps_from(network, nodes_of(network, place), 1):
        for branch in network.branches_at(node):
            if solution.in_service(branch.key):
                rows.append((branch.key, node, solution.at(BranchEnd(branch.key, node))))
    width = max(len(name) for name, _, _ in rows) + 2
    resistance = f"{solution.fault.r_fault_ohm:g}".replace(".", ",")
    lines = [
        f"{places.describe_place(network, place)}: {solution.fault.kind.label}, Rп = {resistance} Ом",
        f"Режим: {describe(network, solution.regime)}",
        "",
        f"{'Ветвь':<{width}}{'Узел':<8}" + "".join(f"{heading:>11}" for heading in HEADINGS),
    ]
    for name, node, reading in rows:
        values = "".join(f"{decimal(value):>11}" for value in reading.magnitudes().values())
        lines.append(f"{name:<{width}}{node:<8}{values}")
    return "\n".join([*lines, "", "Показаны ветви у места КЗ и у соседних узлов; все ветви выводит --json."])
