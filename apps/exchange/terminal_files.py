"""What was read out of a terminal: its ЭКРА XML, or a table of identifiers and values."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from apps.calc.numbers import parse_number
from apps.exchange import cells, ekra_xml, tables
from apps.exchange.errors import BadFile

MOST_SETTINGS = 20_000
Side = Literal["primary", "secondary", "entered"]  # the last: whichever the terminal takes
COLUMNS = [
    tables.Column("id", "Идентификатор", ("Идент.", "ID", "Код", "Ключ", "Адрес")),
    tables.Column("name", "Наименование", ("Уставка", "Параметр", "Название")),
    tables.Column("unit", "Единица", ("Ед. изм.", "Единица измерения")),
    tables.Column("entered", "Значение", ("Value", "Значение уставки", "Выставлено")),
    tables.Column("secondary", "Вторичное", ("Вторичное значение", "Втор.", "Вторичная величина")),
    tables.Column("primary", "Первичное", ("Первичное значение", "Перв.", "Первичная величина")),
]
SIDES: tuple[Side, ...] = ("entered", "secondary", "primary")


@dataclass(frozen=True)
class Value:
    text: str
    number: Decimal | None = None
    unit: str = ""


@dataclass(frozen=True)
class Held:
    """One setting as the terminal holds it."""

    id: str
    name: str
    values: dict[Side, Value]
    ratio: Decimal | None = None  # the terminal's own, from secondary to primary
    counts_from_zero: bool = False  # a number in an option's place is its index


@dataclass
class TerminalFile:
    settings: list[Held] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    group: int | None = None


def _from_xml(setting: ekra_xml.Setting) -> Held:
    option = ekra_xml.option_of(setting, setting.options or [])
    if setting.options:
        value = Value(option or f"вариант № {setting.value}, которого нет в списке файла")
    else:
        try:
            value = Value(setting.value.replace(".", ","), parse_number(setting.value), setting.unit)
        except ValueError:
            value = Value(setting.value)
    return Held(setting.id, setting.name, {"secondary": value}, setting.ratio, counts_from_zero=True)


def _value(row: tables.Row, side: Side) -> Value | None:
    text = row.read(side, cells.text)
    if not text or text in cells.DASHES:
        return None
    unit = row.table.header.units.get(side) or row.text("unit")
    if (written := re.fullmatch(r"[-+−\d ,.]+ ?(\D+)", text)) and cells.plain(written[1]) in cells.UNITS:
        unit = written[1]
    elif not re.fullmatch(r"[-+−]?[\d ,.]+(e[-+]?\d+)?", text, re.I):
        return Value(text)
    mark = row.table.decimal_mark
    number = row.read(side, lambda cell: cells.number(cell, unit, decimal_mark=mark))
    return Value(text.replace(".", ","), number, unit)


def _from_table(source: bytes | str) -> TerminalFile:
    table, settings = tables.read_table(source, COLUMNS), []
    if not (table.has("id") or table.has("name")) or not any(map(table.has, SIDES)):
        raise BadFile(
            "Нужны столбцы «Идентификатор» (или «Наименование») и «Значение» (или «Вторичное», «Первичное»)."
        )
    for row in table:
        name = row.text("name")
        bracketed = re.search(r"\[(\d{6})\]", name)  # as blanks in Word carry it
        written = row.text("id") or (bracketed[1] if bracketed else "")
        values = {side: value for side in SIDES if (value := _value(row, side))}
        if values and not (written or name):
            row.complain("", "Есть значение, но нет ни идентификатора, ни наименования.")
        elif values:
            settings.append(Held(ekra_xml.identifier(written), re.sub(r" ?\[\d{6}\]", "", name), values))
    table.raise_problems()
    return TerminalFile(settings, table.remarks)


def read_terminal_file(content: bytes, group: int = 1) -> TerminalFile:
    if ekra_xml.is_xml(content):
        configuration = ekra_xml.read_configuration(content, group)
        read = TerminalFile(list(map(_from_xml, configuration.settings)), configuration.remarks, group)
    else:
        read = _from_table(content)
    if len(read.settings) > MOST_SETTINGS:
        raise BadFile(f"В файле больше {MOST_SETTINGS} уставок.")
    return read
