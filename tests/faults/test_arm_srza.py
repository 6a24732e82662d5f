"""The workbook reader: other spellings of the same model, remarks, refusals, damaged files."""

import io
import random
import struct
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from apps.exchange import workbooks
from apps.exchange.arm_srza import read_network
from apps.exchange.arm_srza.layout import BRANCHES, ELEMENTS, GROUPS, NODES
from apps.faults.errors import NetworkError
from apps.faults.fault import AtNode, Fault, FaultKind
from apps.faults.rows import from_rows, to_rows
from apps.faults.solver import PreparedNetwork
from tests.faults.made_up_workbook import as_xls, as_xlsx

MODEL = Path(__file__).parent / "data" / "grid-small.xlsx"
ORIGINAL = read_network(MODEL)
CELLS = {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(MODEL)}
REFERENCE_3I0_A = 3962.25  # a phase-to-earth fault at node 12, from grid-small.expected.json


def cells():
    return {name: [list(row) for row in rows] for name, rows in CELLS.items()}


def earth_fault_a(network):
    solution = PreparedNetwork(network).solve(Fault(AtNode("12"), FaultKind.PHASE_TO_EARTH))
    return abs(solution.at_fault.current_a.residual)


def test_clean_workbook_has_no_remarks_and_survives_plain_rows():
    network = ORIGINAL.network
    assert ORIGINAL.remarks == ()
    assert (len(network.nodes), len(network.branches), len(network.mutuals)) == (42, 73, 10)
    assert from_rows(to_rows(network)) == network


@pytest.mark.parametrize("save", [as_xls, as_xlsx])
def test_numbers_as_text_with_commas_and_spaces(save):
    def typed(value):
        return f"{value} ".replace(".", ",") if isinstance(value, int | float) else value

    sheets = {name: [[typed(value) for value in row] for row in rows] for name, rows in cells().items()}
    assert read_network(save(sheets)) == ORIGINAL


def test_other_titles_margins_and_blank_rows():
    sheets = cells()
    for rows in sheets.values():
        rows[0] = ["Model"]
        rows.insert(2, [])
    sheets[BRANCHES][1] = list("abcdefghijklmn")
    moved = {name.upper() + " ": [[], *([None, *row] for row in rows)] for name, rows in sheets.items()}
    imported = read_network(as_xlsx(moved))
    assert imported.remarks == ()
    assert earth_fault_a(imported.network) == pytest.approx(REFERENCE_3I0_A, rel=1e-4)


def test_nodes_named_by_strings():
    sheets = cells()
    for name, columns in ((BRANCHES, (2, 3)), (GROUPS, (1, 2)), (NODES, (0,))):
        for row in sheets[name][2:]:
            for column in columns:
                row[column] = f"У{row[column]}  " if row[column] in (1, 5, 8) else row[column]
    network = read_network(as_xlsx(sheets)).network
    assert network.branch("1 У1-У5").nodes == ("У1", "У5")
    assert earth_fault_a(network) == pytest.approx(REFERENCE_3I0_A, rel=1e-4)


def test_branches_written_the_other_way_round():
    sheets = cells()
    for row in sheets[BRANCHES][2:]:
        if row[:2] == [5, 2] or row[:4] == [4, 0, 0, 11]:
            row[2], row[3] = row[3], row[2]
    assert earth_fault_a(read_network(as_xlsx(sheets)).network) == pytest.approx(REFERENCE_3I0_A, rel=1e-4)


def test_what_was_passed_over_is_reported():
    sheets = cells()
    sheets["Заметки"] = [["проверить"]]
    sheets[BRANCHES][31][6] = 0.1
    sheets[BRANCHES].pop()
    sheets[BRANCHES].append(["Конец таблицы"])
    sheets[GROUPS][3][4] = 120
    sheets[NODES].append([77, "Резерв"])
    del sheets[ELEMENTS]
    imported = read_network(as_xlsx(sheets))
    report = "\n".join(map(str, imported.remarks))
    for words in (
        "Заметки",
        "строка 32: у ветви «0 17-18»",
        "73, а прочитано 72",
        "строка 75",
        "«77»",
        ELEMENTS,
        "Z0",
    ):
        assert words in report
    assert imported.network.branch("1 1-5") == replace(ORIGINAL.network.branch("1 1-5"), z0_ohm=21.955 + 120j)


@pytest.mark.parametrize(
    ("sheet", "row", "column", "value", "message"),
    [
        (BRANCHES, 3, 3, 555, "узла «555»"),
        (BRANCHES, 3, 3, None, "не указан узел"),
        (BRANCHES, 3, 3, 1, "одному узлу"),
        (BRANCHES, 5, 1, 1, "«1 1-5» задана дважды.*строка 4"),
        (BRANCHES, 3, 0, 7, "неизвестный тип"),
        (BRANCHES, 3, 0, None, "неизвестный тип"),
        (BRANCHES, 3, 6, "3З,9", "«X1» не число"),
        (BRANCHES, 3, 5, "#REF!", "«R1» не число: «#REF!»"),
        (BRANCHES, 3, 7, "=F3*2", "без результата"),
        (BRANCHES, 6, 13, None, "«X2» пуст"),
        (BRANCHES, 3, 6, 1e300, "слишком большое"),
        (BRANCHES, 31, 7, 0, "коэффициент трансформации"),
        (BRANCHES, 6, 7, 236000, "в киловольтах"),
        (GROUPS, 4, 0, 9, "ветви «9 1-5» нет"),
        (GROUPS, 5, 4, 30, "различно"),
        (GROUPS, 2, 0, "Ветвей: 3", "указано ветвей: 3"),
    ],
)
def test_errors_name_sheet_and_row(sheet, row, column, value, message):
    sheets = cells()
    sheets[sheet][row - 1][column] = value
    with pytest.raises(NetworkError, match=f"Лист «{sheet}», строка {row}: .*{message}"):
        read_network(as_xlsx(sheets))


def test_a_comma_that_may_separate_thousands():
    sheets = cells()
    sheets[BRANCHES][35][6] = "99,999"
    assert "строка 36: текст «99,999»" in str(read_network(as_xlsx(sheets)).remarks[0])
    sheets[BRANCHES][2][7] = "207.0948"
    with pytest.raises(NetworkError, match="строка 36: число «99,999» неоднозначно"):
        read_network(as_xlsx(sheets))


def test_no_source_and_no_branch_table():
    sheets = cells()
    sheets[BRANCHES] = [row for row in sheets[BRANCHES] if row[0] != 4]
    with pytest.raises(NetworkError, match="нет ни одного источника"):
        read_network(as_xlsx(sheets))
    del sheets[BRANCHES]
    with pytest.raises(NetworkError, match=f"нет листа «{BRANCHES}»"):
        read_network(as_xlsx(sheets))


def test_size_limits(monkeypatch):
    workbook, content = openpyxl.Workbook(), io.BytesIO()
    workbook.active["A1"] = workbook.active["XFD1048576"] = 1
    workbook.save(content)
    with pytest.raises(NetworkError, match="слишком велик"):
        read_network(content.getvalue())
    for limit, message in (("MAX_UNPACKED_BYTES", "в распакованном виде"), ("MAX_FILE_BYTES", "Файл больше")):
        monkeypatch.setattr(workbooks, limit, 1000)
        with pytest.raises(NetworkError, match=message):
            read_network(MODEL)


def test_xls_that_claims_billions_of_cells_does_not_end_the_process():
    content = as_xls(cells())
    start = content.index(struct.pack("<HHII", 0x0200, 14, 0, len(CELLS[BRANCHES])))  # the DIMENSIONS record
    with pytest.raises(NetworkError, match="повреждён"):
        read_network(content[: start + 8] + struct.pack("<I", 2**31) + content[start + 12 :])


@pytest.mark.parametrize(("save", "count"), [(as_xls, 20), (as_xlsx, 30)])
def test_damaged_files_give_a_network_or_a_message(save, count):
    content, generator = save(cells()), random.Random(1)
    for _ in range(count):
        damaged = bytearray(content[: generator.choice([len(content), generator.randrange(1, len(content))])])
        for _ in range(3):
            damaged[generator.randrange(len(damaged))] = generator.randrange(256)
        with suppress(NetworkError):
            assert read_network(bytes(damaged)).network.branches
