"""Units of terminals' settings. Unlike a header, a prefix keeps its case here: мОм is not МОм."""

import re
from decimal import Decimal

from apps.exchange import cells, tables
from apps.exchange.excel.common import Labelled

_PREFIXES = {
    "": 0,
    "к": 3,
    "К": 3,
    "k": 3,
    "K": 3,
    "М": 6,
    "M": 6,
    "м": -3,
    "m": -3,
    "мк": -6,
    "µ": -6,
    "u": -6,
}
# By its usual spelling: the other spellings of a unit that takes a prefix.
_BASES = {
    "А": "",
    "В": "V",
    "Ом": "Ohm Ω",
    "Ом/км": "Ohm/km",
    "с": "сек s",
    "Гц": "Hz",
    "Вт": "W",
    "вар": "var",
    "ВА": "VA",
    "См": "",
    "См/км": "",
}
# Those that take none: the quantity, and how many of its base unit they hold.
_OTHERS = {
    "мин min": ("с", "60"),
    "ч час h": ("с", "3600"),
    "м": ("м", "1"),
    "км km": ("м", "1000"),
    "° град deg эл.град": ("°", "1"),
    "о.е. pu": ("о.е.", "1"),
    "%": ("о.е.", "0.01"),
}
_BASE_OF = {cells.plain(each): base for base, more in _BASES.items() for each in (base, *more.split())}
_OTHER_OF = {cells.plain(each): sized for spellings, sized in _OTHERS.items() for each in spellings.split()}
_NUMBER_AND_UNIT = re.compile(r"([-+−]?[\d ,.]*\d(?:[eE][-+]?\d+)?) ?(\D*)")


def _sized(unit: str) -> tuple[str, Decimal] | None:
    if other := _OTHER_OF.get(cells.plain(unit)):
        return other[0], Decimal(other[1])
    for prefix, power in _PREFIXES.items():
        if unit.startswith(prefix) and (base := _BASE_OF.get(cells.plain(unit[len(prefix) :]))):
            return base, Decimal(1).scaleb(power)
    return None


def quantity_of(unit: str) -> str:
    """The base unit, or the unit itself where it is not known."""
    return sized[0] if (sized := _sized(unit)) else unit


def usual_spelling(unit: str) -> str:
    """ЭКРА writes seconds with a Latin letter."""
    return sized[0] if (sized := _sized(unit)) and sized[1] == 1 else unit


def is_known(unit: str) -> bool:
    return _sized(unit) is not None or is_rated_current(unit)


def is_rated_current(unit: str) -> bool:
    return cells.plain(unit) in (cells.plain("Iном"), cells.plain("Inom"))


def converted(number: Decimal, written: str, wanted: str) -> Decimal:
    """A value with no unit of its own is in the wanted one. Raises ValueError with the cause."""
    if not written or written == wanted:
        return number
    one, other = _sized(written), _sized(wanted or "о.е.")
    # A row with no unit may itself be in per cent.
    if one and other and one[0] == other[0] and (wanted or one[1] == 1):
        return number if one[1] == other[1] else number * one[1] / other[1]
    if not one and not other and cells.plain(written) == cells.plain(wanted):
        return number
    needed = f"нужна «{wanted}»" if wanted else "величина безразмерная"
    raise ValueError(f"Единица измерения «{written[:20]}» не подходит: {needed}.")


def number_and_unit(row: tables.Row, key: str, cell: object) -> tuple[Decimal | None, str]:
    """With the unit that the cell, its number format or else its header names."""
    unit = row.table.header.units.get(key, "")
    if (
        isinstance(cell, str)
        and (parts := _NUMBER_AND_UNIT.fullmatch(cells.text(cell)[:80]))
        and is_known(parts[2])
    ):
        cell, unit = parts[1], parts[2]
    elif isinstance(cell, Labelled) and is_known(cell.label):
        unit = cell.label
        cell = float(cell)
    return cells.number(cell, decimal_mark=row.table.decimal_mark), unit


def is_number(text: str) -> bool:
    """Alone or with a known unit, and so not an option such as «2 ступень»."""
    parts = _NUMBER_AND_UNIT.fullmatch(text[:80])
    return bool(re.fullmatch(r"[-+−]?[\d ,.]+", text) or (parts and (not parts[2] or is_known(parts[2]))))


def read_in(row: tables.Row, key: str, unit: str) -> Decimal | None:
    """A cell of a table whose rows each have their own unit."""

    def read(cell: object) -> Decimal | None:
        if unit and isinstance(cell, str) and re.fullmatch(rf".*\d ?{re.escape(unit)}", cell.strip()):
            return cells.number(cell.strip().removesuffix(unit), decimal_mark=row.table.decimal_mark)
        number, written = number_and_unit(row, key, cell)
        return None if number is None else converted(number, written, unit)

    return row.read(key, read)
