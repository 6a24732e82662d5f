"""Finds a table's header under its title, and tells which column is which."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches

from apps.exchange.cells import DASHES, UNITS, converts, plain, shift_between, units_named
from apps.exchange.tiers import MOST_COLUMNS, Candidate, Heading, Tiers, Title, readings
from apps.exchange.workbooks import Sheet, letter, text

MISSPELT = 0.85  # the likeness from which an unknown header is taken for a slip


@dataclass(frozen=True)
class Column:
    key: str  # also accepted as a header
    title: str
    aliases: tuple[str, ...] = ()  # one that two columns share names neither
    unit: str = ""  # a header or a cell may name a multiple of it, and is converted
    required: bool = False  # the column, not a value in every row

    @property
    def heading(self) -> str:
        return f"{self.title}, {self.unit}" if self.unit else self.title


@dataclass
class Header:
    row: int  # its lowest tier
    first_row: int  # of data
    titled: frozenset[int]  # the positions that have a title, known or not
    positions: dict[str, int] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)  # as written
    problems: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def _spellings(columns: Sequence[Column]) -> dict[str, Column]:
    claims: dict[str, set[Column]] = {}
    for column in columns:
        for alias in (column.key, *column.aliases, *(f"{column.title} {each}" for each in column.aliases)):
            claims.setdefault(plain(alias), set()).add(column)
    known = {spelling: found.pop() for spelling, found in claims.items() if spelling and len(found) == 1}
    return known | {plain(column.title): column for column in columns}


def _match(title: Title, known: dict[str, Column]) -> tuple[Column, str] | None:
    found = [(known[name], unit) for name, unit in title.readings if name in known]
    # «Ток, А» has a unit; «Ток (макс.)» may be a column of its own, and «Тип (старый)» is another column.
    for column, unit in found:
        if not unit or plain(unit) in UNITS or plain(unit) == plain(column.unit):
            return column, unit
    return next(((column, unit) for column, unit in found if column.unit), None)


def _best(tiers: Tiers, known: dict[str, Column]) -> tuple[Candidate | None, int]:
    """The first of the rows that name the most columns, and how many."""
    best, most = None, 0
    for candidate in tiers.candidates:
        if len(known.keys() & candidate.names) > most:
            named = {found[0] for title in candidate.titles.values() if (found := _match(title, known))}
            if len(named) > most:
                best, most = candidate, len(named)
    return best, most


def is_mostly_known(tiers: Tiers, columns: Sequence[Column]) -> bool:
    """A lone «Наименование» says nothing."""
    best, most = _best(tiers, _spellings(columns))
    return best is not None and 2 * most >= max(len(best.titles), 3)


def find_header(tiers: Tiers, columns: Sequence[Column]) -> Header | None:
    sheet, known = tiers.sheet, _spellings(columns)
    best, _ = _best(tiers, known)
    if best is None:
        return None
    header, place = Header(best.row, best.row + 1, frozenset(best.titles)), sheet.origin(best.row)
    if any(map(text, sheet.rows[best.row][MOST_COLUMNS:])):
        header.problems.append(f"{place}: в таблице больше {MOST_COLUMNS} столбцов.")
    _place_columns(sheet, header, best, known)
    _pass_subheaders(sheet, header)
    _take_units_from_above(tiers, header, best, columns)
    for column in columns:
        if column.required and column.key not in header.positions:
            header.problems.append(f"{place}: нет столбца «{column.heading}».")
        if column.unit and column.key in header.units:
            try:
                shift_between(header.units[column.key], column.unit)
            except ValueError as error:
                header.problems.append(f"{_place(sheet, best.row, header, column)}: {error}")
    return header


def _take_units_from_above(
    tiers: Tiers, header: Header, candidate: Candidate, columns: Sequence[Column]
) -> None:
    units_go_by_row = not any(column.unit for column in columns)  # as in a menu
    above = {
        column: list(tiers.above(candidate.titles[position].row, position))
        for column in columns
        if (position := header.positions.get(column.key)) is not None and column.key not in header.units
    }
    sources = {}
    for column, headings in above.items():
        taken = (each for each in headings if _take_unit(tiers.sheet, header, column, each, units_go_by_row))
        if (heading := next(taken, None)) and column.key in header.units:
            sources[header.units[column.key]] = heading
    # A heading that is not merged may have been typed over the middle or the end of its group.
    for column, headings in above.items():
        for unit, heading in sources.items() if column.unit and column.key not in header.units else ():
            is_beside = heading.row < candidate.titles[header.positions[column.key]].row
            if is_beside and converts(unit, column.unit) and shift_between(unit, column.unit):
                place = _place(tiers.sheet, heading.row, header, column)
                if heading.row in tiers.merged_rows or any(each.row == heading.row for each in headings):
                    header.remarks.append(f"{place}: единица не указана, принята «{column.unit}».")
                else:
                    header.problems.append(
                        f"{place}: неясно, относится ли к нему надпись «{heading.text[:80]}». "
                        "Укажите единицу в заголовке столбца."
                    )


def _place(sheet: Sheet, row: int, header: Header, column: Column) -> str:
    return f"{sheet.origin(row)}, столбец {letter(header.positions[column.key])} «{column.title}»"


def _take_unit(sheet: Sheet, header: Header, column: Column, heading: Heading, units_go_by_row: bool) -> bool:
    """From a heading over a column that names no unit itself. False if the heading says nothing of it."""
    if not (named := units_named(heading.text, column.unit)):
        return False
    if not column.unit:
        if len(named) == 1 and not heading.is_title and (heading.is_certain or units_go_by_row):
            header.units[column.key] = named[0]
        return True
    fitting = {plain(unit): unit for unit in named if converts(unit, column.unit)}
    place = _place(sheet, heading.row, header, column)
    source = f"из надписи «{heading.text[:80]}»"
    if len(fitting) == 1:
        header.units[column.key] = unit = fitting.popitem()[1]
        if shift_between(unit, column.unit):
            header.remarks.append(f"{place}: единица «{unit}» взята {source}.")
    elif fitting or heading.is_certain:
        header.problems.append(
            f"{place}: единица {source} не подходит или неясна. "
            f"Укажите её в заголовке столбца, например «{column.heading}»."
        )
    else:
        header.remarks.append(f"{place}: единица {source} к столбцу не относится.")
        return False
    return True


def _place_columns(sheet: Sheet, header: Header, candidate: Candidate, known: dict[str, Column]) -> None:
    unknown = []
    for position, title in candidate.titles.items():
        place = f"{sheet.origin(title.row)}, столбец {letter(position)} «{title.text[:80]}»"
        if not (found := _match(title, known)):
            unknown.append((place, title))
        elif (key := found[0].key) in header.positions:
            header.problems.append(f"{place}: повторяет столбец {letter(header.positions[key])}.")
        else:
            header.positions[key] = position
            if found[1]:
                header.units[key] = found[1]
    absent = {spelling: column for spelling, column in known.items() if column.key not in header.positions}
    for place, title in unknown:
        # Passing over a misspelt column would quietly leave its default in force.
        names = (plain(name) for name, _ in readings(title.text))
        if close := [each for name in names for each in get_close_matches(name, absent, 1, MISSPELT)]:
            header.problems.append(
                f"{place}: заголовок не распознан, но похож на «{absent[close[0]].heading}». "
                "Исправьте его или удалите столбец."
            )
        else:
            header.remarks.append(f"{place}: заголовок не распознан, столбец пропущен.")


def _pass_subheaders(sheet: Sheet, header: Header) -> None:
    """Under the header there may be a row of units, and a row that numbers the columns."""
    for index in range(header.first_row, min(header.first_row + 2, len(sheet.rows))):
        texts = {i: title.strip("()[]") for i, cell in enumerate(sheet.rows[index]) if (title := text(cell))}
        named = {key: texts[i] for key, i in header.positions.items() if texts.get(i, "-") not in DASHES}
        is_numbering = len(texts) > 2 and list(texts.values()) == [str(i + 1) for i in range(len(texts))]
        is_units = named and min(header.positions.values()) not in texts
        if is_units and all(plain(unit) in UNITS for unit in named.values()):
            header.units |= named
        elif is_numbering and len(named) == len(header.positions):
            header.remarks.append(f"{sheet.origin(index)}: строка с номерами столбцов пропущена.")
        else:
            return
        header.first_row = index + 1
