"""Notes what the fast parser drops from an .xls."""

import io
import struct

import xlrd
from xlrd.compdoc import CompDoc

from apps.exchange.excel.common import Marks, suffix_of

FORMULA_RECORD = 0x0006
EMPTY_RESULT = b"\x03\0\0\0\0\0\xff\xff"


def _is_uncalculated(content: bytes) -> bool:
    """A program that cannot calculate gives every formula an empty text for its result."""
    container = CompDoc(content, logfile=io.StringIO())
    stream = container.get_named_stream("Workbook") or container.get_named_stream("Book") or b""
    position, has_formulas = 0, False
    while position + 4 <= len(stream):
        record, length = struct.unpack_from("<HH", stream, position)
        if record == FORMULA_RECORD:
            if stream[position + 10 : position + 18] != EMPTY_RESULT:
                return False
            has_formulas = True
        position += 4 + length
    return has_formulas


def read_marks(content: bytes) -> dict[str, Marks]:
    """By the sheet's name."""
    book = xlrd.open_workbook(
        file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    formats = {key: suffix_of(each.format_str or "") for key, each in book.format_map.items()}
    suffixes = [formats.get(style.format_key, "") for style in book.xf_list]
    found, is_uncalculated = {}, _is_uncalculated(content)
    for page in book.sheets():
        found[page.name] = marks = Marks(
            hidden_rows={row for row, info in page.rowinfo_map.items() if info.hidden},
            hidden_columns={at for at, info in page.colinfo_map.items() if info.hidden or not info.width},
        )
        for row in range(page.nrows):
            for column, cell in enumerate(page.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    marks.errors[row, column] = xlrd.error_text_from_code.get(int(cell.value), "")
                elif cell.ctype == xlrd.XL_CELL_NUMBER and (suffix := suffixes[cell.xf_index or 0]):
                    marks.suffixes[row, column] = suffix
                elif cell.ctype == xlrd.XL_CELL_TEXT and cell.value == "" and is_uncalculated:
                    marks.formulas[row, column] = ""
    return found
