"""A real workbook against the currents that АРМ СРЗА printed on its first sheets."""

import os
import re
from pathlib import Path

import pytest

from apps.exchange.arm_srza import read_network
from apps.exchange.workbooks import read_sheets, text
from apps.faults.fault import AtNode, Fault, FaultKind, Phase
from apps.faults.regime import Regime
from apps.faults.solver import PreparedNetwork

FOLDER = os.environ.get("USTAVKA_OUTSIDE_FILES")
pytestmark = pytest.mark.skipif(not FOLDER, reason="USTAVKA_OUTSIDE_FILES is not set")
KINDS = (FaultKind.THREE_PHASE, FaultKind.TWO_PHASE, FaultKind.TWO_PHASE_TO_EARTH, FaultKind.PHASE_TO_EARTH)


def printed_cases(network, sheet):
    """The node, the elements out, and four currents, for each row of a sheet of results."""
    node = text(sheet.rows[0][0]).split()[1]
    by_name = {element.name: element.key for element in network.elements}
    at_bus = {branch.element for branch in network.branches_at(node)}
    by_name |= {f"{network.node_name(b.to_node)} - 0": b.key for b in network.branches if b.element == b.key}
    fed_by_one = {}
    for row in sheet.rows:
        if not (match := re.fullmatch(r"\[(\d+) ?(\d*)\] (.+)", text(row[0]))):
            continue
        number, base, words = match.groups()
        opened, out = set(), set()
        if base:
            opened, out = fed_by_one[base], {by_name[words.removeprefix("+Откл ")]}
        elif words.startswith("-"):
            out = {by_name[words[1:]]}
        elif feeder := re.search(r"\((.+)\)$", words):
            others = at_bus - {by_name[feeder[1]]}
            opened = fed_by_one[number] = {b.key for b in network.branches_at(node) if b.element in others}
        earthed = {key for key in out if network.coupled_with(key)}
        regime = Regime(out=tuple(out - earthed), earthed=tuple(earthed), branches_out=tuple(opened))
        yield text(row[0]), node, regime, row[1:5]


def test_every_printed_current_is_matched():
    path = Path(FOLDER) / "goroda.xls"
    imported = read_network(path)
    assert imported.remarks == ()
    prepared, compared = PreparedNetwork(imported.network), 0
    for sheet in read_sheets(path)[:2]:
        for title, node, regime, currents in printed_cases(imported.network, sheet):
            for kind, printed_a in zip(KINDS, currents, strict=True):
                solution = prepared.solve(Fault(AtNode(node), kind), regime)
                phase = Phase.A if kind == FaultKind.PHASE_TO_EARTH else Phase.C
                found_a = abs(solution.at_fault.current_a.abc[phase])
                assert found_a == pytest.approx(printed_a, rel=1e-3), (title, kind)
                compared += 1
    assert compared == 148
