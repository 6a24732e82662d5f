"""Branches of one sequence, neutral switches, own K0; a line of many branches as one object."""

import io
import json
import math

import openpyxl
import pytest

from apps.cli.main import main
from apps.exchange.arm_srza import read_network
from apps.exchange.arm_srza.layout import BRANCHES, GROUPS
from apps.faults import places
from apps.faults.fault import EARTH_KINDS, AtNode, Fault, FaultKind, OnBranch
from apps.faults.neighbourhood import steps_from
from apps.faults.regime import Regime
from apps.faults.rows import from_rows, to_rows
from apps.faults.search.queries import AtFault, Measure, Query, Scope, Sense
from apps.faults.search.regimes import Planner, Site
from apps.faults.solver import PreparedNetwork
from apps.faults.sweep import Outage, sweep
from tests.faults.made_up_workbook import as_xls, as_xlsx, branch_rows, made_up_workbook, sheets
from tests.faults.nodal import Nodal, residual_a

IMPORTED = read_network(made_up_workbook(as_xlsx))
NETWORK = IMPORTED.network
PREPARED = PreparedNetwork(NETWORK)
PHASE_V = 115_000 / math.sqrt(3)
SYSTEM = [4, 0, 0, 1, 1, 0, 10, 115, 0, 0, 20]


def small(*rows):
    return read_network(as_xlsx({BRANCHES: [["Ветви"], ["Тип"], SYSTEM, *rows]}))


def phase_a(network, node, kind):
    return abs(PreparedNetwork(network).solve(Fault(AtNode(node), FaultKind(kind))).at_fault.current_a.abc[0])


def parallel(one, other):
    return one * other / (one + other)


def test_a_branch_of_the_zero_sequence_only():
    network = small([0, 0, 1, 2, 3, 0, 10, 0, 25, 0, 30], [0, 0, 2, 0, 2, 0, 0, 0, 0, 0, 50]).network
    assert phase_a(network, "2", "1ph") == pytest.approx(3 * PHASE_V / (2 * 20 + parallel(50, 50)))
    assert phase_a(network, "2", "1ph") == pytest.approx(3064.4, abs=0.05)
    assert network.branch("0 1-2").length_km == 25


@pytest.mark.parametrize(("code", "x0_ohm"), [(1, parallel(20, 40)), (101, 20)])
def test_a_neutral_switch_earths_the_zero_sequence_alone(code, x0_ohm):
    network = small([3, 0, 1, 2, 2, 0, 40, 11, 0, 0, 40, 11], [code, 0, 0, 2, 0, 9999, 9999]).network
    assert phase_a(network, "1", "1ph") == pytest.approx(3 * PHASE_V / (20 + x0_ohm))  # 5975.6 A if closed
    assert phase_a(network, "2", "3ph") == pytest.approx(11 * PHASE_V / 50)  # 14 607 A


def test_no_z0_is_no_path_in_the_zero_sequence():
    network = small([3, 0, 1, 2, 2, 0, 40, 11], [4, 0, 0, 2, 3, 0, 0.3, 10.4545]).network
    x1_ohm = parallel(10, 40 + 0.3 * 11**2)
    assert phase_a(network, "1", "1ph") == pytest.approx(
        3 * PHASE_V / (2 * x1_ohm + 20), rel=1e-5
    )  # 5285.9 A
    assert phase_a(network, "2", "1ph") == pytest.approx(0, abs=0.05)


@pytest.mark.parametrize(("x1_ohm", "k1", "k0"), [(0, 0, 2), (300, 2, 2.5), (300, 2, 0)])
def test_a_transformer_with_its_own_k0(x1_ohm, k1, k0):
    network = small(
        [4, 0, 0, 2, 2, 0, 20, 230, 0, 0, 30], [3, 99, 2, 1, 0, 0, x1_ohm, k1, 0, 0, 200, k0]
    ).network
    z1_ohm = parallel(10, (20 + x1_ohm) / k1**2) if x1_ohm else 10
    expected_a = 3 * PHASE_V / (2 * z1_ohm + parallel(20, 230 / (k0 or k1) ** 2))  # first 5717.4 A
    assert phase_a(network, "1", "1ph") == pytest.approx(expected_a)
    assert from_rows(to_rows(network)) == network


def test_a_value_merged_over_two_circuits_belongs_to_both():
    book = openpyxl.Workbook()
    book.active.title = BRANCHES
    for row in [["Ветви"], ["Тип"], SYSTEM, [0, 1, 1, 2, 2, 0, 8, 0, 0, 0, 30], [0, 2, 1, 2, 3, 0, 8]]:
        book.active.append(row)
    for cells in ("J4:J5", "K4:K5"):
        book.active.merge_cells(cells)
    book.save(content := io.BytesIO())
    network = read_network(content.getvalue()).network
    assert phase_a(network, "2", "1ph") == pytest.approx(3 * PHASE_V / (2 * 14 + 35))


def test_a_line_without_z0_and_an_odd_node_get_remarks():
    report = " ".join(map(str, small([0, 0, 1, "ПС Южная", 2, 1, 4, 0, 10]).remarks))
    assert "R0 = X0 = 0" in report and "узла «ПС Южная» необычно" in report


def test_a_coupled_branch_takes_a_missing_z0_from_its_group():
    rows = [[*row[:9], 0, 0, *row[11:]] if row[2:4] == [111, 112] else row for row in branch_rows()]
    imported = read_network(as_xlsx(sheets(rows)))
    assert imported.network == NETWORK and "взято из группы" in str(imported.remarks)


def test_the_size_of_a_group_is_not_taken_from_the_branches_in_its_heading():
    cells = sheets()
    cells[GROUPS][1] = ["ИГ Порядок=3", "", "", "2 1011-111"]
    with pytest.raises(ValueError, match="указано ветвей: 3"):
        read_network(as_xlsx(cells))


def test_the_made_up_workbook_is_understood_whole():
    assert IMPORTED.remarks == () and read_network(made_up_workbook(as_xls)) == IMPORTED


@pytest.mark.parametrize("switched", [{}, {"out": ("20",)}, {"earthed": ("20",)}, {"earthed": ("21",)}])
def test_currents_agree_with_nodal_matrices(switched):
    nodal = Nodal(sheets(), **switched)
    for node in ("101", "202", "301", "Г1"):
        for kind in FaultKind:
            found = PREPARED.solve(Fault(AtNode(node), kind), Regime(**switched)).at_fault.current_a
            expected = nodal.at_fault(node, kind)
            assert [found.zero, found.positive, found.negative] == pytest.approx(expected, rel=1e-4, abs=0.5)


def test_a_line_is_earthed_behind_its_open_breaker():
    rows = [[101, *row[1:]] if row[2:4] == [101, 1011] else row for row in branch_rows()]
    prepared = PreparedNetwork(read_network(as_xlsx(sheets(rows))).network)
    solution = prepared.solve(Fault(AtNode("202"), FaultKind.PHASE_TO_EARTH), Regime(earthed=("20",)))
    expected_a = residual_a(Nodal(sheets(), earthed=("20",)).at_fault("202", "1ph"))
    assert abs(solution.at_fault.current_a.residual) == pytest.approx(expected_a, rel=1e-4)


def test_ends_taps_and_places_along_a_tree():
    assert [end.node for end in places.terminals_of(NETWORK, "20")] == ["101", "201", "131"]
    assert places.tap_nodes(NETWORK, "20") == ["112"]
    assert [end.node for end in places.ends_of(NETWORK, "32")] == ["122"]
    place = places.at_distance(NETWORK, "20", "101", "201", 16.75)
    assert place == OnBranch("0 113-112", pytest.approx(0.75))
    assert places.describe_place(NETWORK, place).endswith("16,75 км от ЗАРЯ 110-1")
    assert NETWORK.is_line("20") and not NETWORK.is_line("10") and not NETWORK.is_line("32")


def test_a_line_behind_its_own_breaker_is_a_step_away():
    assert set(steps_from(NETWORK, ["101"], 0)) == {"101", "102"}


def test_the_sweep_takes_neighbours_out_whole():
    result = sweep(PREPARED, lines=["0 121-122"])
    outages = [{"out": (key,)} for key in ("20", "22", "32", "99 90-202")]
    schemes = [Nodal(sheets(), **each) for each in ({}, *outages, {"earthed": ("20",)})]
    assert result.faults == 8 * len(schemes)
    currents_a = [residual_a(each.at_relay("122", k, "21", "102")) for each in schemes for k in EARTH_KINDS]
    assert result.ends[0].greatest["3I0"].current_a == pytest.approx(max(currents_a), rel=1e-4)


def test_a_fault_on_a_bus_is_also_tried_with_its_coupled_lines_earthed():
    query = Query(Measure.I0_X3, Sense.MAX, AtFault.POINT, (AtNode("201"),), EARTH_KINDS)
    regimes = Planner(PREPARED, Site(None, frozenset(), frozenset(["201"])), Scope()).regimes(query)
    assert {regime.earthed for regime in regimes} == {(), ("20",), ("21",)}


def test_the_greatest_current_of_a_sweep_may_need_the_other_circuit_earthed(tmp_path):
    lines = [[0, number, 1, 2, number + 1, 0, 20, 0, 50, 0, 60] for number in (1, 2)]
    group = [["Группы"], [2], ["Пар"], [1, 1, 2, 0, 60, 0, 40], [2, 1, 2, 0, 40, 0, 60]]
    far = [4, 0, 0, 2, 4, 0, 1e6, 115]
    model = tmp_path / "model.xlsx"
    model.write_bytes(as_xlsx({BRANCHES: [["Ветви"], ["Тип"], SYSTEM, far, *lines], GROUPS: group}))
    greatest = sweep(PreparedNetwork(read_network(model).network)).ends[0].greatest["3I0"]
    expected_a = 3 * PHASE_V / (2 * 30 + 20 + 60 - 40**2 / 60)
    assert greatest.current_a == pytest.approx(expected_a, rel=1e-3) and greatest.outage == Outage("3", True)
    assert main(["sweep", str(model), "--json", "--out", str(tmp_path / "all.json")]) == 0
    records = json.loads((tmp_path / "all.json").read_text(encoding="utf-8"))["extremes"]
    record = next(each for each in records if each["earthed"])
    assert record["off"] == "2 1-2" and record["regime"].endswith("отключена и заземлена")


@pytest.fixture
def faults(tmp_path, capsys):
    (tmp_path / "model.xlsx").write_bytes(made_up_workbook(as_xlsx))

    def run(*words):
        status = main(["faults", str(tmp_path / "model.xlsx"), "--kind", "1ph", *words])
        printed = capsys.readouterr()
        return printed.err if status else json.loads(printed.out) if "--json" in words else printed.out

    return run


@pytest.mark.parametrize(
    ("words", "switched"),
    [
        (["--earthed", "0 112-111"], {"earthed": ("20",)}),
        (["--earthed", "20", "--earthed", "0 111-112", "--earthed", "22"], {"earthed": ("20", "22")}),
        (["--off", "20"], {"out": ("20",)}),
        (["--off", "0 111-112"], {"out": ("0 111-112",)}),
    ],
)
def test_the_command_switches_whole_lines(faults, words, switched):
    printed = faults("--at", "202", "--json", *words)
    expected = Nodal(sheets(), **switched).at_relay("202", "1ph", "21", "102")
    assert printed["end1"]["0 102-121"]["3I0"] == pytest.approx(residual_a(expected), rel=1e-4)
    assert "0 111-112" not in printed["end1"]


def test_the_command_faults_a_line_along_its_length(faults):
    expected_a = residual_a(Nodal(sheets()).at_fault("113", "1ph"))
    for distance in (["--km", "10"], ["--percent", "31,25"]):
        printed = faults("--on", "20", "--at", "201", "--towards", "101", *distance, "--json")
        assert printed["fault"]["3I0"] == pytest.approx(expected_a, rel=1e-4)
    assert "3 км от ЗАРЯ 110-2" in faults("--on", "21", "--at", "102", "--km", "3")
    assert "узлы 101, 201, 131" in faults("--on", "20", "--at", "201", "--km", "1")
    assert "за пределами" in faults("--on", "21", "--at", "102", "--km", "34")
    assert "не является линией" in faults("--at", "201", "--earthed", "10")
    assert "Элемента «77» нет" in faults("--at", "201", "--off", "77")
    assert "--on" in faults("--at", "201", "--km", "1")
