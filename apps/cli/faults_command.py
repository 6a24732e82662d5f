"""`ustavka faults`: one fault on an АРМ СРЗА workbook."""

import argparse
import json
import sys
from pathlib import Path

from apps.cli.main import BadInput
from apps.exchange.arm_srza import read_network
from apps.exchange.arm_srza.layout import node_key
from apps.exchange.workbooks import number, text
from apps.faults.errors import NetworkError
from apps.faults.fault import AtNode, BranchEnd, Fault, FaultKind
from apps.faults.neighbourhood import steps_from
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
    parser.add_argument(
        "--off", action="append", default=[], metavar="BRANCH", help="отключить ветвь, например «1 12-19»"
    )
    parser.add_argument("--json", action="store_true", help="вывести все ветви в формате JSON")


def run(args: argparse.Namespace) -> int:
    r_fault_ohm = number(args.rf)
    if r_fault_ohm is None:
        raise BadInput(f"Переходное сопротивление должно быть числом, а задано «{args.rf}».")
    try:
        network = load(args.model)
        regime = Regime(branches_out=tuple(_branch(network, key) for key in args.off))
        place = AtNode(node_key(args.at) or text(args.at))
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
    branches = [
        branch for branch in solution.network.branches if branch.key not in solution.regime.branches_out
    ]
    return {
        "fault": {name: total[name] for name in CURRENTS},
        "end1": {b.key: rounded(solution.at(BranchEnd(b.key, b.from_node)).magnitudes()) for b in branches},
        "end2": {b.key: rounded(solution.at(BranchEnd(b.key, b.to_node)).magnitudes()) for b in branches},
    }


def _as_table(solution: Solution, place: AtNode) -> str:
    network = solution.network
    rows = [("Место КЗ", place.node, solution.at_fault)]
    for node in steps_from(network, [place.node], 1):
        for branch in network.branches_at(node):
            if solution.in_service(branch.key):
                rows.append((branch.key, node, solution.at(BranchEnd(branch.key, node))))
    width = max(len(name) for name, _, _ in rows) + 2
    resistance = f"{solution.fault.r_fault_ohm:g}".replace(".", ",")
    lines = [
        f"{network.node_name(place.node)}: {solution.fault.kind.label}, Rп = {resistance} Ом",
        f"Режим: {describe(network, solution.regime)}",
        "",
        f"{'Ветвь':<{width}}{'Узел':<8}" + "".join(f"{heading:>11}" for heading in HEADINGS),
    ]
    for name, node, reading in rows:
        values = "".join(f"{decimal(value):>11}" for value in reading.magnitudes().values())
        lines.append(f"{name:<{width}}{node:<8}{values}")
    return "\n".join([*lines, "", "Показаны ветви у места КЗ и у соседних узлов; все ветви выводит --json."])
