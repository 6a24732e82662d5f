"""What was read out of a terminal: its ЭКРА XML, or a table of identifiers and values."""

import re
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Literal

from apps.exchange import cells, ekra_xml, setting_units, tables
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
    is_rating: bool = False  # of a CT or a VT, which the terminal keeps rounded


@dataclass
class TerminalFile:
    settings: list[Held] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    group: int | None = None
    device: dict[str, str] = field(default_factory=dict)


def _from_xml(setting: ekra_xml.Setting) -> Held:
    option = ekra_xml.option_of(setting, setting.options or [])
    if setting.options is not None and setting.value == "-1":
        value = Value(ekra_xml.NOT_ASSIGNED)
    elif setting.options:
        value = Value(option or f"вариант № {setting.value}, которого нет в списке файла")
    elif not setting.is_text and (number := ekra_xml.number_of(setting.value)) is not None:
        value = Value(setting.value.replace(".", ","), number, setting.unit)
    else:
        value = Value(setting.value)
    return Held(setting.id, setting.name, {"secondary": value}, setting.ratio, counts_from_zero=True)


def _value(row: tables.Row, side: Side) -> Value | None:
    text = row.read(side, cells.text)
    if not text or text in cells.DASHES:
        return None
    if not setting_units.is_number(text):
        return Value(text)
    number, unit = row.read(side, lambda cell: setting_units.number_and_unit(row, side, cell)) or (None, "")
    own_unit = "" if row.text("unit") in cells.DASHES else row.text("unit")
    if (
        unit
        and own_unit
        and not text.endswith(unit)
        and setting_units.usual_spelling(unit) != setting_units.usual_spelling(own_unit)
    ):
        row.complain("unit", f"Единица «{own_unit}» расходится с единицей в заголовке столбца: «{unit}».")
    return Value(re.sub(r"(?<=\d)\.", ",", text), number, unit or own_unit)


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


def read_terminal_file(content: bytes, group: int | None = None) -> TerminalFile:
    if ekra_xml.is_xml(content):
        configuration = ekra_xml.read_configuration(content, group)
        ratings = [replace(_from_xml(each), is_rating=True) for each in configuration.ratings]
        settings = [*ratings, *map(_from_xml, configuration.settings)]
        read = TerminalFile(settings, configuration.remarks, configuration.group, configuration.device)
    else:
        read = _from_table(content)
    if len(read.settings) > MOST_SETTINGS:
        raise BadFile(f"В файле больше {MOST_SETTINGS} уставок.")
    return read
