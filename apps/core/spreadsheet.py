"""Writes .xlsx. Text stays text, whatever it starts with: no cell of ours is ever a formula.

sheet = Sheet("Линии", ["Наименование", Column("Длина, км", width=12)], rows, heading=["Сети 110 кВ"])
content = workbook([sheet])  # or: return download_workbook([sheet], "lines.xlsx")
"""

import io
import math
import re
import textwrap
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from itertools import chain, islice
from typing import Any

from django.http import HttpResponse
from django.utils import timezone

from apps.core.views import download

CONTENT_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
LONGEST_CELL, LONGEST_SHEET_NAME, LONGEST_PROMPT, LAST_ROW = 32_767, 31, 255, 1_048_576  # Excel's own
WIDTHS = (12, 50)
ROWS_MEASURED = 200
LINE_HEIGHT_PT, TALLEST_ROW_PT = 13.5, 409
PAGE_WIDTH = 230  # in characters; a wider table would be too small to read on one sheet of paper
GREY = "E8ECF0"
_UNWRITABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LOOKS_ESCAPED = re.compile(r"_(?=x[0-9A-Fa-f]{4}_)")

# A Decimal is shown with its own number of places, a bool as «да» or «нет».
Value = str | int | float | Decimal | bool | date | datetime | None


@dataclass(frozen=True)
class Styled:
    value: Value
    bold: bool = False
    fill: str = ""  # RRGGBB


@dataclass(frozen=True)
class Band:
    """In place of a row: a caption across the whole table."""

    text: str


@dataclass(frozen=True)
class Column:
    title: str
    width: float | None = None  # in characters; by default fitted to the first rows
    is_text: bool = False  # keeps Excel from making a date of what is typed under the table
    choices: Sequence[str] = ()  # offered as a drop-down list
    hint: str = ""  # shown when the header is selected


@dataclass(frozen=True)
class Sheet:
    name: str  # made valid and unique here
    columns: Sequence[Column | str]
    rows: Iterable[Sequence[Value | Styled] | Band]  # read once, so it may be a generator
    heading: Sequence[str] = ()  # lines above the table, the first in bold
    footer: Sequence[str] = ()


def workbook(sheets: Iterable[Sheet]) -> bytes:
    from openpyxl import Workbook  # slow to import

    book = Workbook(write_only=True)
    book.properties.creator = "Уставка"
    for sheet in sheets:
        _SheetWriter(book.create_sheet(_free_name(sheet.name, book.sheetnames)), sheet).write()
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def download_workbook(sheets: Iterable[Sheet], filename: str) -> HttpResponse:
    return download(workbook(sheets), filename, CONTENT_TYPE)


def _free_name(wanted: str, taken: Sequence[str]) -> str:
    plain = " ".join(re.sub(r"[\\/*?:\[\]']", " ", _UNWRITABLE.sub("", wanted)).split()) or "Лист"
    name, number = plain[:LONGEST_SHEET_NAME], 1
    while name.casefold() in map(str.casefold, taken):
        number += 1
        name = f"{plain[: LONGEST_SHEET_NAME - len(str(number)) - 1]} {number}"
    return name


def _stored(value: Value) -> tuple[Any, str]:
    """What goes into the cell, and its number format."""
    if isinstance(value, bool):
        return "да" if value else "нет", "@"
    if isinstance(value, datetime):
        local = timezone.make_naive(value) if timezone.is_aware(value) else value
        return local.replace(microsecond=0), "DD.MM.YYYY HH:MM"
    if isinstance(value, date):
        return value, "DD.MM.YYYY"
    if isinstance(value, int | float | Decimal) and math.isfinite(value):
        places = -int(value.as_tuple().exponent) if isinstance(value, Decimal) else 0
        return value, "0." + "0" * places if places > 0 else "General"
    if value is None or value == "":
        return None, "General"
    return _LOOKS_ESCAPED.sub("_x005F_", _UNWRITABLE.sub("", str(value)))[:LONGEST_CELL], "@"


def _lines(text: str, width: float) -> int:
    fitting = max(1, int(width - 2))
    if len(text) <= fitting and "\n" not in text:
        return 1
    return sum(len(textwrap.wrap(line, fitting)) or 1 for line in text.split("\n"))


class _SheetWriter:
    def __init__(self, page: Any, sheet: Sheet) -> None:
        self.page, self.sheet = page, sheet
        self.columns = [Column(each) if isinstance(each, str) else each for each in sheet.columns]
        self.styles: dict[tuple[Any, ...], Any] = {}
        self.widths: list[float] = []
        self.written = 0

    def write(self) -> None:
        rows = iter(self.sheet.rows)
        first = list(islice(rows, ROWS_MEASURED))
        self._lay_out([row for row in first if not isinstance(row, Band)])
        for index, line in enumerate(self.sheet.heading):
            self._across(Styled(line, bold=not index), boxed=False)
        self._append([self._cell(Styled(column.title, True, GREY)) for column in self.columns])
        for row in chain(first, rows):
            if isinstance(row, Band):
                self._across(Styled(row.text, True, GREY), boxed=True)
            else:
                texts = chain((column.is_text for column in self.columns), [False] * len(row))
                self._append([self._cell(*pair) for pair in zip(row, texts, strict=False)])
        for line in ["", *self.sheet.footer] if self.sheet.footer else []:
            self._across(Styled(line), boxed=False)

    def _lay_out(self, sample: list[Sequence[Value | Styled]]) -> None:
        from openpyxl.utils import get_column_letter
        from openpyxl.worksheet.datavalidation import DataValidation

        page, header = self.page, len(self.sheet.heading) + 1
        for index, column in enumerate(self.columns):
            cells = (row[index] for row in sample if index < len(row))
            texts = [
                str(_stored(cell.value if isinstance(cell, Styled) else cell)[0] or "") for cell in cells
            ]
            longest = max(map(len, [*"\n".join(texts).split("\n"), *column.title.split()]), default=0)
            fitted = max(WIDTHS[0], longest + 3, len(column.title) / 3 + 3)
            self.widths.append(column.width or min(fitted, WIDTHS[1]))
            letter = get_column_letter(index + 1)
            page.column_dimensions[letter].width = self.widths[-1]
            if column.is_text:
                page.column_dimensions[letter].number_format = "@"
            listed = ",".join(column.choices)
            if listed and len(listed) <= LONGEST_PROMPT and not re.search('[",]', "".join(column.choices)):
                cells_below = f"{letter}{header + 1}:{letter}{LAST_ROW}"
                page.data_validations.append(
                    DataValidation("list", formula1=f'"{listed}"', allow_blank=True, sqref=cells_below)
                )
            if column.hint:
                hint = column.hint[:LONGEST_PROMPT]
                page.data_validations.append(
                    DataValidation(prompt=hint, showInputMessage=True, sqref=f"{letter}{header}")
                )
        page.freeze_panes = f"A{header + 1}"
        page.print_title_rows = f"{header}:{header}"
        page.sheet_properties.pageSetUpPr.fitToPage = True
        page.page_setup.fitToHeight, page.page_setup.paperSize = 0, 9  # any number of A4 pages
        page.page_setup.fitToWidth = math.ceil(sum(self.widths) / PAGE_WIDTH)
        page.page_setup.orientation = "landscape"
        page.oddFooter.center.text = "Лист &P из &N"

    def _append(self, cells: list[Any], widths: Sequence[float] = ()) -> None:
        """LibreOffice does not fit a row to its wrapped text, and nothing fits a merged one."""
        self.written += 1
        texts = ((cell.value, width) for cell, width in zip(cells, widths or self.widths, strict=False))
        lines = max((_lines(text, width) for text, width in texts if isinstance(text, str)), default=1)
        if lines > 1:
            self.page.row_dimensions[self.written].height = min(LINE_HEIGHT_PT * lines, TALLEST_ROW_PT)
        self.page.append(cells)

    def _across(self, caption: Styled, boxed: bool) -> None:
        from openpyxl.worksheet.cell_range import CellRange

        row, last = self.written + 1, len(self.columns)
        if last > 1:
            self.page.merged_cells.ranges.add(CellRange(min_col=1, min_row=row, max_col=last, max_row=row))
        rest = [self._cell(None) for _ in range(last - 1)] if boxed else []
        self._append([self._cell(caption, boxed=boxed), *rest], [sum(self.widths)])

    def _cell(self, given: Value | Styled, is_text: bool = False, boxed: bool = True) -> Any:
        from openpyxl.cell import WriteOnlyCell

        look = given if isinstance(given, Styled) else Styled(given)
        value, number_format = _stored(look.value)
        cell: Any = WriteOnlyCell(self.page, value)
        if isinstance(value, str):
            cell.data_type = "s"
        elif isinstance(value, float):
            cell._value = repr(value)  # the library would drop the last digit
        if value is None and is_text:
            number_format = "@"
        # The mark keeps the cell text even after somebody edits it.
        is_marked = isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@"))
        key = (number_format, look.bold, look.fill, boxed, is_marked)
        if key not in self.styles:
            self.styles[key] = self._style(*key)
        cell._style = self.styles[key]
        return cell

    def _style(self, number_format: str, bold: bool, fill: str, boxed: bool, is_marked: bool) -> Any:
        from openpyxl.cell import WriteOnlyCell
        from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

        cell: Any = WriteOnlyCell(self.page)
        cell.number_format, cell.quotePrefix = number_format, is_marked
        cell.font = Font(name="Arial", size=10, bold=bold)
        cell.alignment = Alignment(vertical="top", wrap_text=True)
        if fill:
            cell.fill = PatternFill("solid", fgColor=fill)
        if boxed:
            line = Side("thin", color="A0A7B0")
            cell.border = Border(left=line, right=line, top=line, bottom=line)
        return cell._style
