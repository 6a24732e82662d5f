"""Users' tables: .xlsx, .xls, CSV or pasted text, as people really save them.

    columns = [Column("id", "Идентификатор", required=True), Column("value", "Ток", unit="А")]
    table = read_table(content, columns)  # bytes of a file, or a str that was pasted
    for row in table:
        name, value = row.text("id"), row.number("value")  # a bad cell is noted and read as empty
        if value is not None and value < 0:
            row.complain("value", "Ток не может быть отрицательным.")
    table.raise_problems()  # BadFile with every problem's sheet, row and column

Show `table.remarks` to the user: they tell what was passed over. For several sheets, use
`read_sheets` and `find_table`. docs/spreadsheets.md describes what is accepted.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from typing import Any, TypeVar

from apps.core.letters import alike, without_zero_fraction
from apps.exchange import asides, cells, workbooks
from apps.exchange.errors import BadFile, refuse
from apps.exchange.headers import Column, Header, find_header
from apps.exchange.text_files import decode, read_delimited
from apps.exchange.tiers import MOST_TIERS, Tiers
from apps.exchange.workbooks import MAX_FILE_BYTES, Sheet, WorkbookError, letter, texts_of

__all__ = ["MAX_FILE_BYTES", "Column", "Row", "Table", "find_table", "read_sheets", "read_table"]

MOST_OPTIONS_NAMED = 20
Option = TypeVar("Option")


def read_sheets(source: bytes | str) -> list[Sheet]:
    """The sheets that hold anything. The format is told by content, not by the file's name."""
    try:
        if len(source) > MAX_FILE_BYTES:
            raise WorkbookError(f"Файл больше {MAX_FILE_BYTES // 2**20} МБ.")
        if isinstance(source, bytes) and source.startswith((b"PK\x03\x04", workbooks.XLS_SIGNATURE)):
            sheets = workbooks.read_sheets(source)
        else:
            sheets = [read_delimited(source if isinstance(source, str) else decode(source))]
    except WorkbookError as error:
        raise BadFile(str(error)) from None
    if filled := [sheet for sheet in sheets if any(map(texts_of, sheet.rows))]:
        return filled
    raise BadFile("Таблица пуста.")


def find_table(sheet: Sheet, columns: Sequence[Column], tiers: Tiers | None = None) -> "Table | None":
    """None if no row near the top names any of the columns. A missing one is among the table's problems."""
    header = find_header(tiers or Tiers(sheet), columns)
    return Table(sheet, columns, header) if header else None


def read_table(source: bytes | str, columns: Sequence[Column]) -> "Table":
    """The one table of a file. Raises BadFile unless it has a sound header."""
    sheets = read_sheets(source)
    found = [table for sheet in sheets if (table := find_table(sheet, columns))]
    if not found:
        raise BadFile(no_header(columns))
    sound = [table for table in found if not table.problems] or found[:1]
    if len(sound) > 1:
        names = ", ".join(f"«{table.sheet.name}»" + " (скрыт)" * table.sheet.is_hidden for table in sound)
        raise BadFile(f"Подходящая таблица есть на нескольких листах: {names}. Оставьте один.")
    table = sound[0]
    table.raise_problems()
    table.remarks += [f"Лист «{sheet.name}» пропущен." for sheet in sheets if sheet is not table.sheet]
    return table


def no_header(columns: Sequence[Column]) -> str:
    needed = [column for column in columns if column.required] or columns
    return "Не найдена строка заголовков. Нужны столбцы: " + ", ".join(f"«{c.title}»" for c in needed) + "."


class Table:
    """Iterate over it once: its rows add to `problems` and `remarks` as they are read."""

    def __init__(self, sheet: Sheet, columns: Sequence[Column], header: Header) -> None:
        self.sheet, self.header = sheet, header
        self.columns = {column.key: column for column in columns}
        self.problems, self.remarks = list(header.problems), list(header.remarks)

    def has(self, key: str) -> bool:
        return key in self.header.positions

    def raise_problems(self) -> None:
        refuse(self.problems)

    @cached_property
    def decimal_mark(self) -> str:
        """Empty unless the table's own numbers, or else the delimiter of a CSV, leave no doubt."""
        below = self.sheet.rows[self.header.first_row :]
        positions = self.header.positions.values()
        marks = cells.decimal_marks(row[i] for row in below for i in positions if i < len(row))
        if not marks:
            return {";": ",", ",": "."}.get(self.sheet.delimiter, "")
        return marks.pop() if len(marks) == 1 else ""

    def __iter__(self) -> Iterator["Row"]:
        rows, header = self.sheet.rows, self.header
        self._fill_merged_cells()
        hidden = self.sheet.hidden_parts(header.first_row, set(header.positions.values()))
        self.remarks[:0] = [f"Лист «{self.sheet.name}»: {remark}" for remark in hidden]
        above = rows[max(0, header.row - MOST_TIERS + 1) : header.first_row]
        tiers = [texts for cells_above in above if len(texts := texts_of(cells_above)) > 1]
        tiers.append(texts_of(rows[header.row]))
        strays = set[int]()
        for index in range(header.first_row, len(rows)):
            row, filled = Row(self, index, rows[index]), texts_of(rows[index])
            if not filled or self._repeats_header(filled, tiers):
                continue
            if all(each in cells.DASHES for each in filled.values()) and len(filled) > 1:
                continue
            if self._is_aside(row, filled):
                continue
            untitled = [i for i in filled if i not in header.titled]
            if self.sheet.delimiter and untitled and untitled[-1] > max(header.positions.values()):
                row.complain(
                    "",
                    f"В строке больше ячеек, чем заголовков. Возможно, в значении есть знак "
                    f"«{self.sheet.delimiter.strip() or 'табуляция'}»: возьмите значение в кавычки.",
                )
                continue
            for i in set(untitled) - strays:
                strays.add(i)
                self.remarks.append(f"{row.place()}: у столбца {letter(i)} нет заголовка, он пропущен.")
            if len(row.cells) <= max(header.positions.values()) and self.sheet.delimiter:
                row.complain(
                    "", "В строке меньше ячеек, чем заголовков: пропущен разделитель или файл обрезан."
                )
            elif not set(filled).isdisjoint(header.positions.values()):
                self._refuse_shared_cells(row, filled)
                yield row

    def _repeats_header(self, filled: dict[int, str], tiers: list[dict[int, str]]) -> bool:
        """As on each page of a printed table."""
        return filled in tiers or (
            len(filled) >= len(self.header.positions) and filled.items() <= tiers[-1].items()
        )

    @cached_property
    def _spans(self) -> dict[tuple[int, int], int]:
        """The last column of each cell that is merged across, by its row and first column."""
        return {(row, left): right for row, left, right in self.sheet.merged_across}

    @cached_property
    def _naming(self) -> list[int]:
        return [at for key, at in self.header.positions.items() if self.columns[key].required]

    def _covered(self, row: "Row", position: int) -> list[str]:
        """The columns that a cell is merged over, apart from its own."""
        last = self._spans.get((row.index, position), position)
        return [key for key, at in self.header.positions.items() if position < at <= last]

    def _is_aside(self, row: "Row", filled: dict[int, str]) -> bool:
        """Whether the row is a total, a signature, a note or a caption. The user is told of it."""
        position, first = next(iter(filled.items()))
        kind = asides.kind_of(list(filled.values()), [filled[at] for at in self._naming if at in filled])
        if not kind and len(filled) == 1 and position in self._naming and self._covered(row, position):
            kind = asides.CAPTION
        if kind in (asides.NOTE, asides.CAPTION) and cells.units_named(" ".join(filled.values())):
            row.complain("", f"Единицу измерения из «{first[:80]}» укажите в заголовках, а строку удалите.")
        elif kind:
            self.remarks.append(f"{row.place()}: {kind} («{first[:80]}»).")
        return bool(kind)

    def _refuse_shared_cells(self, row: "Row", filled: dict[int, str]) -> None:
        """The columns under a merged value would pass for empty."""
        for position, spelled in filled.items() if self._spans and len(filled) > 1 else ():
            for key in self._covered(row, position) if spelled not in cells.DASHES else ():
                row.complain(key, f"Ячейка объединена со столбцом {letter(position)}. Разделите их.")

    def _fill_merged_cells(self) -> None:
        """A value merged down several rows belongs to each of them."""
        rows = self.sheet.rows
        for top, column, bottom in self.sheet.merged_down:
            if self.header.first_row <= top < len(rows) and column in self.header.positions.values():
                for row in rows[top + 1 : bottom + 1]:
                    row[column] = rows[top][column]


class Row:
    """Each reader gives an empty value for an empty cell, an absent column, or a cell it complained of."""

    def __init__(self, table: Table, index: int, values: list[object]) -> None:
        self.table, self.index, self.cells = table, index, values
        self.faulty: set[str] = set()  # keys of the columns complained of

    def at(self, position: int) -> object:
        return self.cells[position] if position < len(self.cells) else ""

    def raw(self, key: str) -> object:
        position = self.table.header.positions.get(key)
        return "" if position is None else self.at(position)

    def place(self, key: str = "") -> str:
        """«Лист «Линии», строка 7, столбец C «Длина»»."""
        place, position = self.table.sheet.origin(self.index), self.table.header.positions.get(key)
        if key not in self.table.columns:
            return place
        address = "" if position is None else f"{letter(position)} "
        return f"{place}, столбец {address}«{self.table.columns[key].title}»"

    def complain(self, key: str, message: str) -> None:
        """Of a cell or, with no key, of the row. A cell's first problem is the cause of the rest."""
        if not key or key not in self.faulty:
            self.table.problems.append(f"{self.place(key)}: {message}")
        self.faulty.add(key)

    def read(self, key: str, reader: Callable[[object], Any]) -> Any:
        """`reader` raises ValueError with a message for the user."""
        try:
            return reader(self.raw(key))
        except ValueError as error:
            self.complain(key, str(error))
            return None

    def text(self, key: str) -> str:
        return self.read(key, cells.name if self.table.sheet.delimiter else cells.text) or ""

    def flag(self, key: str) -> bool | None:
        return self.read(key, cells.flag)

    def number(self, key: str, unit: str | None = None) -> Decimal | None:
        """In the column's unit, or in `unit` where that differs from row to row."""
        return self.read(key, lambda cell: self.as_number(key, cell, unit))

    def as_number(self, key: str, cell: object, unit: str | None = None) -> Decimal | None:
        """Raises ValueError instead of complaining: for a cell that may hold a number or a word."""
        table = self.table
        unit = table.columns[key].unit if unit is None else unit
        mark = table.decimal_mark if isinstance(cell, str) else ""
        return cells.number(cell, unit, table.header.units.get(key, ""), mark)

    def choice(self, key: str, options: Mapping[Option, str]) -> Option | None:
        """The option whose title, or else whose key, the cell spells."""
        spelled = self.text(key)
        if not spelled:
            return None
        spelled = without_zero_fraction(spelled) if spelled not in options.values() else spelled
        for same in (str, alike, cells.plain) if len(cells.plain(spelled)) > 2 else (str, alike):
            for names in (options, {option: str(option) for option in options}):
                found = [option for option, name in names.items() if same(name) == same(spelled)]
                if len(found) == 1:
                    return found[0]
        allowed = ", ".join(f"«{title}»" for title in list(options.values())[:MOST_OPTIONS_NAMED])
        more = " и другие" if len(options) > MOST_OPTIONS_NAMED else ""
        if spelled not in cells.DASHES:
            self.complain(key, f"Значение «{spelled[:60]}» не подходит. Допустимы: {allowed}{more}.")
        return None
