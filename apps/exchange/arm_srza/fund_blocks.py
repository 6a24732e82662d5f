"""Cuts the sheet of a settings fund into blocks, one for each set, and sorts their rows by label."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from apps.core.letters import LOOK_ALIKES
from apps.exchange.cells import plain
from apps.exchange.workbooks import Sheet, texts_of

HEADER, CURRENT, DELAY = "Параметры срабатывания", "Ток срабатывания", "Время срабатывания"
DIRECTION, ANGLE, POWER = "Направление действия", "Угол макс чувс ОНМ", "Мощность срабатывания"
RELAY_CURRENT, RELAY_VOLTAGE = "Ток срабатывания ОНМ", "Напряжение срабатывания ОНМ"
NODE, STATION, CT, VT, PANEL, UNUSED = "Узел", "ПС", "KTT", "KTH", "Тип панели", "НЕТ ПАРАМЕТРОВ СРАБАТЫВАНИЯ"
_ROWS = {
    plain(label): label
    for label in (HEADER, CURRENT, DELAY, DIRECTION, ANGLE, POWER, RELAY_CURRENT, RELAY_VOLTAGE)
}
_FIELDS = (NODE, STATION, CT, VT, PANEL, UNUSED, "ВЛ", "Тип реле мощности")
_BARE = {plain(each) for each in (*_FIELDS, "Защита", "комплект")}
_START = re.compile(r"защита ?№? ?(\d{2,9})(?:[.,]0+)?")
_PART = re.compile(r"комплект ?№? ?(\d{1,3})(?:[.,]0+)?")


@dataclass
class Block:
    number: int
    origin: str
    part: int = 1
    fields: dict[str, str] = field(default_factory=dict)
    rows: dict[str, list[object]] = field(default_factory=dict)  # a cell for each stage
    others: list[str] = field(default_factory=list)  # the labels of rows that are not used
    problems: list[str] = field(default_factory=list)


def _folded(spelled: str) -> str:
    return spelled.casefold().translate(LOOK_ALIKES)


def blocks_of(sheet: Sheet) -> tuple[list[Block], list[str]]:
    """With remarks on settings that belong to no block."""
    blocks: list[Block] = []
    block, strays = None, []
    for index, line, cells in _rows(sheet):
        folded = _folded(line)
        if start := _START.fullmatch(folded):
            blocks.append(block := Block(int(start[1]), sheet.origin(index)))
        elif folded.startswith("защита"):
            block = None
            strays.append(f"{sheet.origin(index)}: в «{line[:60]}» не понят номер защиты, блок пропущен.")
        elif block is None:
            if not strays and _ROWS.get(plain(line)) == CURRENT:
                strays.append(f"{sheet.origin(index)}: уставки без строки «Защита N» пропущены.")
        elif part := _PART.fullmatch(folded):
            if block.rows or UNUSED in block.fields:  # a further set with no heading of its own
                place = {key: own for key, own in block.fields.items() if key in (NODE, STATION)}
                blocks.append(block := Block(block.number, sheet.origin(index), fields=place))
            block.part = int(part[1])
        else:
            _sort(block, line, cells)
    return blocks, strays


def _rows(sheet: Sheet) -> Iterator[tuple[int, str, list[object]]]:
    """Those that hold anything, each with its label and the cells after it."""
    filled = [(index, texts) for index, row in enumerate(sheet.rows) if (texts := texts_of(row))]
    starts = (at for _, texts in filled for at in texts if _START.fullmatch(_folded(_label(texts, at))))
    first = next(starts, 0)
    for index, texts in filled:
        yield index, _label(texts, first), sheet.rows[index][first + 1 :]


def _label(texts: dict[int, str], at: int) -> str:
    """A field's value may have a cell of its own."""
    own = texts.get(at, "")
    return f"{own} {texts.get(at + 1, '')}".strip() if plain(own) in _BARE else own


def _sort(block: Block, line: str, cells: list[object]) -> None:
    if known := _ROWS.get(plain(line)):
        if known in block.rows:
            block.problems.append(f"строка «{known}» повторяется")
        block.rows[known] = cells
        return
    for name in _FIELDS:
        if re.match(rf"{_folded(name)}(?![а-я])", _folded(line[: len(name) + 1])):
            own = line[len(name) :].lstrip(" :")
            if block.fields.get(name, own) != own and name in (NODE, STATION, PANEL):
                block.problems.append(f"строка «{name}» повторяется")
            block.fields[name] = own
            return
    is_note = line.startswith("(") and line.endswith(")")
    is_spare_delay = plain(line).startswith(plain("Время сраб")) and not texts_of(cells)
    if (line or texts_of(cells)) and not (is_note or is_spare_delay):
        block.others.append(line[:60] or "без названия")
