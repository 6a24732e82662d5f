"""The parsing process: a file on standard input, its sheets or a refusal on standard output."""

import io
import pickle
import sys
from contextlib import suppress
from typing import Any

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from apps.exchange.excel import xlsx
from apps.exchange.excel.common import (
    MAX_CELL_CHARACTERS,
    MAX_CELLS_PER_SHEET,
    PERCENTAGE,
    TOO_HEAVY,
    UNREADABLE,
    XLS_SIGNATURE,
    Formula,
    Labelled,
    Marks,
    WorkbookError,
    check_extent,
)

MAX_SHEETS = 200
MAX_CELLS = 10_000_000
MAX_CHARACTERS = 50_000_000  # one long text, stored once, may stand in every cell


def serve(memory_bytes: int, seconds: int, max_unpacked_bytes: int) -> None:
    _limit_resources(memory_bytes, seconds)
    answer: object
    try:
        answer = _parse(sys.stdin.buffer.read(), max_unpacked_bytes)
    except WorkbookError as error:
        answer = str(error)
    except MemoryError:
        answer = TOO_HEAVY
    except BaseException:  # a panic of the Rust parser on a damaged file is not an Exception
        answer = UNREADABLE
    pickle.dump(answer, sys.stdout.buffer)


def _limit_resources(memory_bytes: int, seconds: int) -> None:
    """The limit on the processor ends a process whose parent was killed."""
    if sys.platform == "linux":
        import resource

        for kind, limit in (
            (resource.RLIMIT_CORE, 0),
            (resource.RLIMIT_AS, memory_bytes),
            (resource.RLIMIT_CPU, seconds + 1),
        ):
            with suppress(ValueError):  # a lower limit is in force already
                resource.setrlimit(kind, (limit, limit))


def _parse(content: bytes, max_unpacked_bytes: int) -> list[dict[str, Any]]:
    """The fields of each `workbooks.Sheet`."""
    if content.startswith(XLS_SIGNATURE):
        from apps.exchange.excel import xls

        marks = xls.read_marks(content)
    else:
        marks = xlsx.read_marks(content, max_unpacked_bytes)
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    if len(workbook.sheet_names) > MAX_SHEETS:
        raise WorkbookError(f"В книге больше {MAX_SHEETS} листов. Оставьте нужные.")
    sheets, cells, characters = [], 0, 0
    for about in workbook.sheets_metadata:
        sheet, own = workbook.get_sheet_by_name(about.name), marks.get(about.name, Marks())
        corners = [*own.errors, *own.formulas, *([sheet.end] if sheet.end else [])]
        height, width = (max((corner[axis] + 1 for corner in corners), default=0) for axis in (0, 1))
        check_extent(height, width)
        if (cells := cells + height * width) > MAX_CELLS:
            raise WorkbookError(f"В книге больше {MAX_CELLS // 10**6} млн ячеек. Разделите её.")
        rows: list[list[Any]] = sheet.to_python(skip_empty_area=False)
        rows += [[] for _ in range(height - len(rows))]
        for row in rows:
            row += [""] * (width - len(row))
        _restore_cells(rows, own)
        if (characters := characters + _count_characters(about.name, rows)) > MAX_CHARACTERS:
            raise WorkbookError(f"В книге больше {MAX_CHARACTERS // 10**6} млн знаков текста. Разделите её.")
        sheets.append(
            {
                "name": about.name,
                "rows": rows,
                "is_hidden": about.visible != SheetVisibleEnum.Visible,
                "hidden_rows": frozenset(row for row in own.hidden_rows if row < height),
                "hidden_columns": frozenset(column for column in own.hidden_columns if column < width),
                **_merged(sheet.merged_cell_ranges or [], height, width),
            }
        )
    return sheets


def _restore_cells(rows: list[list[Any]], marks: Marks) -> None:
    """The fast parser gives a broken cell as a blank, which would pass for zero, and «16 %» as 0.16."""
    for (row, column), error in marks.errors.items():
        rows[row][column] = error or "#N/A"
    for (row, column), formula in marks.formulas.items():
        if rows[row][column] == "" or (marks.zero_is_no_result and rows[row][column] == 0):
            rows[row][column] = Formula(f"={formula or '…'}")
    for (row, column), suffix in marks.suffixes.items():
        value = rows[row][column] if row < len(rows) and column < len(rows[row]) else ""
        if type(value) not in (int, float):
            continue
        if suffix == PERCENTAGE:
            rows[row][column] = f"{value * 100:.12g}%"
        else:
            rows[row][column] = labelled = Labelled(value)
            labelled.label = suffix


def _count_characters(name: str, rows: list[list[Any]]) -> int:
    lengths = [len(cell) for row in rows for cell in row if isinstance(cell, str) and cell]
    if max(lengths, default=0) > MAX_CELL_CHARACTERS:
        raise WorkbookError(f"На листе «{name}» есть ячейка длиннее {MAX_CELL_CHARACTERS} знаков.")
    return sum(lengths)


def _merged(ranges: list[Any], height: int, width: int) -> dict[str, list[tuple[int, int, int]]]:
    inside = sorted(
        (top, left, min(bottom, height - 1), min(right, width - 1))
        for (top, left), (bottom, right) in set(ranges)
        if top <= bottom and left <= right and top < height and left < width
    )
    if sum((b - t + 1) * (r - left + 1) for t, left, b, r in inside) > MAX_CELLS_PER_SHEET:
        raise WorkbookError(UNREADABLE)  # they overlap, and filling them would take for ever
    return {
        "merged_down": [(top, left, bottom) for top, left, bottom, _ in inside if bottom > top],
        "merged_across": [(top, left, right) for top, left, _, right in inside if right > left],
    }
