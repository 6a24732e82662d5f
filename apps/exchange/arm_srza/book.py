"""Finds the tables on the sheets, and reads their cells."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from apps.exchange.arm_srza.layout import (
    BRANCHES,
    COLUMNS,
    ELEMENTS,
    GROUPS,
    NODES,
    Identity,
    node_key,
)
from apps.exchange.cells import NO_RESULT, plain
from apps.exchange.workbooks import Formula, Sheet, doubtful_number, number, text
from apps.faults.errors import NetworkError

COLUMN_NAMES = {plain(title): column for column, title in enumerate(COLUMNS)} | {plain("пар"): 1}
RESULT_COLUMNS = {"КЗ(3)", "КЗ(1)"}


@dataclass(frozen=True)
class Remark:
    origin: str
    message: str

    def __str__(self) -> str:
        return f"{self.origin}: {self.message}" if self.origin else self.message


@dataclass(frozen=True)
class Row:
    cells: list[object]
    origin: str

    def cell(self, column: int) -> object:
        return self.cells[column] if column < len(self.cells) else ""

    def value(self, column: int, title: str = "") -> float:
        cell = self.cell(column)
        value = number(cell)
        if isinstance(cell, Formula):
            raise NetworkError(f"столбец «{title or COLUMNS[column]}». {NO_RESULT}", self.origin)
        if value is None and text(cell):
            raise NetworkError(
                f"в столбце «{title or COLUMNS[column]}» не число: «{text(cell)}».", self.origin
            )
        return value or 0.0

    def whole(self, column: int, title: str) -> int:
        value = self.value(column, title)
        if not value.is_integer():
            raise NetworkError(f"в столбце «{title}» должно быть целое число.", self.origin)
        return int(value)

    def impedance(self, column: int, titles: tuple[str, str] = ("", "")) -> complex:
        r_ohm, x_ohm = self.value(column, titles[0]), self.value(column + 1, titles[1])
        if r_ohm and not text(self.cell(column + 1)):
            title = titles[1] or COLUMNS[column + 1]
            raise NetworkError(f"столбец «{title}» пуст, хотя активное сопротивление задано.", self.origin)
        return complex(r_ohm, x_ohm)

    def identity(self, column: int) -> Identity:
        if not text(self.cell(column + 1)) or not text(self.cell(column + 2)):
            raise NetworkError("у ветви не указан узел (земля обозначается нулём).", self.origin)
        return (
            self.whole(column, "параллель"),
            node_key(self.cell(column + 1)),
            node_key(self.cell(column + 2)),
        )

    @property
    def numbers(self) -> int:
        return sum(number(cell) is not None for cell in self.cells)


class Book:
    """The sheets that we know, and the remarks made while reading them."""

    def __init__(self, sheets: list[Sheet]) -> None:
        self.remarks: list[Remark] = []
        self.sheets: dict[str, Sheet] = {}
        known = {_plain(name): name for name in (NODES, ELEMENTS, BRANCHES, GROUPS)}
        for sheet in sheets:
            name = known.get(_plain(sheet.name))
            if name and name not in self.sheets:
                self.sheets[name] = _filled_down(sheet)
            elif sheet.rows and not _holds_results(sheet):
                self.remark(f"Лист «{sheet.name}»", "назначение листа неизвестно, он пропущен.")
        if BRANCHES not in self.sheets:
            found = ", ".join(f"«{sheet.name}»" for sheet in sheets)
            raise NetworkError(f"В книге нет листа «{BRANCHES}». Есть листы: {found}.")
        for name, consequence in (
            (NODES, "узлы названы номерами"),
            (ELEMENTS, "элементы названы номерами"),
            (GROUPS, "взаимоиндукция линий не учитывается"),
        ):
            if name not in self.sheets:
                self.remark("", f"В книге нет листа «{name}»: {consequence}.")
        for name in (BRANCHES, GROUPS):
            self._check_separators(name)
        for sheet in self.sheets.values():
            for message in sheet.hidden_parts():
                self.remark(f"Лист «{sheet.name}»", message)

    def remark(self, origin: str, message: str) -> None:
        self.remarks.append(Remark(origin, message))

    def _check_separators(self, name: str) -> None:
        if name in self.sheets and (found := doubtful_number(self.sheets[name])):
            index, spelled, contradicted = found
            origin = self.sheets[name].origin(index)
            if contradicted:
                raise NetworkError(
                    f"число «{spelled}» неоднозначно: на листе другой десятичный разделитель. "
                    "Запишите его без разделителя разрядов.",
                    origin,
                )
            self.remark(origin, f"текст «{spelled}» и подобные ему прочитаны как десятичные дроби.")

    def rows(self, name: str) -> list[Row]:
        """The rows that hold anything, from the first column that does."""
        if name not in self.sheets:
            return []
        sheet = self.sheets[name]
        filled = [(index, cells) for index, cells in enumerate(sheet.rows) if any(map(text, cells))]
        margin = min(
            (next(i for i, cell in enumerate(cells) if text(cell)) for _, cells in filled), default=0
        )
        return [Row(cells[margin:], sheet.origin(index)) for index, cells in filled]

    def table(self, name: str) -> Iterator[Row]:
        """The rows under the title and the header, which are told by their shape, not their wording."""
        rows = self.rows(name)
        if name == BRANCHES:
            start = next((i for i, row in enumerate(rows) if row.numbers > 2), len(rows))
        else:
            start = next((i for i, row in enumerate(rows[:2]) if number(row.cell(0)) is not None and i), 2)
        if name == BRANCHES and 0 < start <= len(rows):
            rows[start - 1 :] = self._in_usual_order(rows[start - 1], rows[start:])
        header = [text(cell) for cell in rows[start - 1].cells] if 0 < start <= len(rows) else None
        for row in rows[start:]:
            if header and text(row.cell(0)) == header[0] and [text(cell) for cell in row.cells] == header:
                continue
            if name == BRANCHES and number(row.cell(0)) is None and not text(row.cell(2)) + text(row.cell(3)):
                self.remark(row.origin, "строка не описывает ветвь и пропущена.")
                continue
            yield row

    def _in_usual_order(self, header: Row, rows: list[Row]) -> list[Row]:
        """Columns go by position, unless the header plainly names another order."""
        named = [(COLUMN_NAMES.get(plain(text(cell))), at) for at, cell in enumerate(header.cells)]
        places = {column: at for column, at in named if column is not None}
        moved = [column for column, at in places.items() if column != at]
        if not moved:
            return [header, *rows]
        if len(places) < len(COLUMNS) or sum(column is not None for column, _ in named) > len(COLUMNS):
            raise NetworkError(
                f"столбец «{COLUMNS[moved[0]]}» стоит не на своём месте, "
                f"а по заголовкам порядок не восстановить. Нужны столбцы: {', '.join(COLUMNS)}.",
                header.origin,
            )
        self.remark(header.origin, "столбцы стоят в необычном порядке и прочитаны по заголовкам.")
        order = [places[column] for column in range(len(COLUMNS))]
        return [Row([row.cell(at) for at in order], row.origin) for row in (header, *rows)]

    def compare_count(self, name: str, count: int) -> None:
        """A title's count that disagrees is the only sign of a file that was cut short."""
        sheet = self.sheets.get(name)
        title = [text(cell) for cell in sheet.rows[0] if text(cell)] if sheet and sheet.rows else []
        stated = re.findall(r"\d{1,9}", " ".join(title)) if len(title) <= 2 else []
        if stated and count not in map(int, stated):
            self.remark(
                f"Лист «{name}»", f"в заголовке указано количество {stated[-1]}, а прочитано {count}."
            )


def _filled_down(sheet: Sheet) -> Sheet:
    """A value merged down several rows of data belongs to each of them. A merged header stays one row."""
    rows = [list(row) for row in sheet.rows] if sheet.merged_down else sheet.rows
    for top, column, bottom in sheet.merged_down:
        if top < len(rows) and column < len(rows[top]) and any(number(c) is not None for c in rows[top]):
            for row in rows[top + 1 : bottom + 1]:
                if column < len(row) and any(map(text, row)):
                    row[column] = rows[top][column]
    return replace(sheet, rows=rows)


def _holds_results(sheet: Sheet) -> bool:
    """Currents that were calculated for a node and saved beside the model, of which they are no part."""
    return any({text(cell) for cell in row} >= RESULT_COLUMNS for row in sheet.rows[:3])


def _plain(name: str) -> str:
    return "".join(filter(str.isalpha, plain(name)))
