"""Cells of .xls and .xlsx workbooks. A process of its own parses them, so no file can take a server down."""

import json
import logging
import pickle
import re
import subprocess
import sys
import threading
import unicodedata
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from apps.exchange.excel.common import MAX_CELLS_PER_SHEET as MAX_CELLS_PER_SHEET
from apps.exchange.excel.common import MAX_ROWS as MAX_ROWS
from apps.exchange.excel.common import TOO_HEAVY
from apps.exchange.excel.common import XLS_SIGNATURE as XLS_SIGNATURE
from apps.exchange.excel.common import Formula as Formula
from apps.exchange.excel.common import WorkbookError as WorkbookError

MAX_FILE_BYTES = 30 * 2**20
MAX_UNPACKED_BYTES = 200 * 2**20
PARSER_MEMORY_BYTES = 2**30
PARSER_SECONDS = 60
MOST_RANGES_NAMED = 20
INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
MAYBE_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
SPACED_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2}( \d{3})+(\.\d*)?")
NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_START_PARSER = (
    "import json, sys; sys.path[:], *limits = json.loads(sys.argv[1]); "
    "from apps.exchange.excel.process import serve; serve(*limits)"
)
logger = logging.getLogger(__name__)
_parsers = threading.BoundedSemaphore(2)  # or each of a server's threads could claim the memory limit


@dataclass(frozen=True)
class Sheet:
    name: str  # empty for CSV and pasted text
    rows: list[list[object]]  # rows[0] is row 1, whether or not it is empty
    merged_down: Sequence[Sequence[int]] = ()  # of top row, column, bottom row
    delimiter: str = ""
    merged_across: Sequence[Sequence[int]] = ()  # of row, left column, right column
    is_hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()

    def origin(self, index: int) -> str:
        return f"Лист «{self.name}», строка {index + 1}" if self.name else f"Строка {index + 1}"

    def hidden_parts(self, first_row: int = 0, columns: Collection[int] | None = None) -> list[str]:
        """Remarks on what is read, from this row down and in these columns, although it is not shown."""
        rows = [i for i in self.hidden_rows if i >= first_row and any(map(text, self.rows[i]))]
        unseen = [
            i
            for i in self.hidden_columns
            if (columns is None or i in columns) and any(row[i] != "" for row in self.rows)
        ]
        remarks = ["лист скрыт, но прочитан."] if self.is_hidden else []
        if rows:
            remarks.append(f"прочитаны и скрытые строки: {_ranges(rows, lambda i: str(i + 1))}.")
        if unseen:
            remarks.append(f"прочитаны и скрытые столбцы: {_ranges(unseen, letter)}.")
        return remarks


def letter(position: int) -> str:
    rest, last = divmod(position, 26)
    return (letter(rest - 1) if rest else "") + chr(ord("A") + last)


def _ranges(positions: Iterable[int], name: Callable[[int], str]) -> str:
    """«3, 7–12»."""
    groups = groupby(enumerate(sorted(positions)), lambda pair: pair[1] - pair[0])
    runs = [[position for _, position in run] for _, run in groups]
    named = [name(run[0]) + (f"–{name(run[-1])}" if run[1:] else "") for run in runs[:MOST_RANGES_NAMED]]
    return ", ".join(named) + (" и другие" if len(runs) > MOST_RANGES_NAMED else "")


def read_sheets(source: Path | bytes) -> list[Sheet]:
    """The format is told by content, not by the file's name."""
    content = source if isinstance(source, bytes) else _read_file(source)
    if len(content) > MAX_FILE_BYTES:
        raise WorkbookError(f"Файл больше {MAX_FILE_BYTES // 2**20} МБ.")
    answer = pickle.loads(_run_parser(content))  # written by our own code, not taken from the file
    if isinstance(answer, str):
        raise WorkbookError(answer)
    return [Sheet(**fields) for fields in answer]


def _run_parser(content: bytes) -> bytes:
    """A new interpreter: a fork is unsafe among threads, and Celery's workers may not use multiprocessing."""
    limits = (PARSER_MEMORY_BYTES, PARSER_SECONDS, MAX_UNPACKED_BYTES)
    command = [sys.executable, "-P", "-c", _START_PARSER, json.dumps([list(map(str, sys.path)), *limits])]
    try:
        with _parsers:
            done = subprocess.run(command, input=content, capture_output=True, timeout=PARSER_SECONDS)
    except subprocess.TimeoutExpired:
        raise WorkbookError(TOO_HEAVY) from None
    except OSError as error:
        raise WorkbookError("Серверу не хватило ресурсов, чтобы прочитать книгу. Повторите позже.") from error
    if done.returncode:
        logger.warning("The parser of workbooks ended with %s: %r", done.returncode, done.stderr[:300])
        raise WorkbookError(TOO_HEAVY)
    return done.stdout


def text(cell: object) -> str:
    """A cell as it reads: 12.0 is «12», and spaces of every sort are tidied."""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return " ".join(unicodedata.normalize("NFC", INVISIBLE.sub("", str(cell))).split())


def texts_of(row: Sequence[object]) -> dict[int, str]:
    """Of the cells that hold anything, by position."""
    return {at: spelled for at, cell in enumerate(row) if cell != "" and (spelled := text(cell))}


def number(cell: object) -> float | None:
    """A number, also one typed as text with a decimal comma; None for anything else."""
    if isinstance(cell, str):
        spelled = text(cell).replace(",", ".").replace("−", "-")
        spelled = spelled.replace(" ", "") if SPACED_THOUSANDS.fullmatch(spelled) else spelled
        cell = float(spelled) if NUMBER.fullmatch(spelled) else None
    if isinstance(cell, bool) or not isinstance(cell, int | float) or not abs(cell) <= sys.float_info.max:
        return None
    return float(cell)


def doubtful_number(sheet: Sheet) -> tuple[int, str, bool] | None:
    """The first text like «99,999» whose separator no other text of the sheet shows to be decimal.

    Gives its row, the text, and whether the sheet's decimal separator is known to be the other one.
    """
    proven: set[str] = set()
    doubtful: dict[str, tuple[int, str]] = {}
    for index, row in enumerate(sheet.rows):
        for cell in row:
            if (
                isinstance(cell, str)
                and (marks := {",", "."}.intersection(cell))
                and number(cell) is not None
            ):
                if MAYBE_THOUSANDS.fullmatch(text(cell)):
                    doubtful.setdefault(marks.pop(), (index, text(cell)))
                else:
                    proven |= marks
    return next(((*found, bool(proven)) for mark, found in doubtful.items() if mark not in proven), None)


def _read_file(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        reason = "его нет" if isinstance(error, FileNotFoundError) else "нет доступа или это не файл"
        raise WorkbookError(f"Не удаётся открыть файл «{path}»: {reason}.") from error
