"""Reads the settings fund of АРМ СРЗА. A set is taken whole, or is left out and named."""

import re
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from apps.exchange import cells
from apps.exchange.arm_srza import fund_blocks as labels
from apps.exchange.arm_srza.fund_blocks import Block, blocks_of
from apps.exchange.errors import BadFile
from apps.exchange.workbooks import WorkbookError, letter, number, read_sheets, text
from apps.simulation.fund import FundSet, FundStage, set_title

EARTH_PANEL = "ТЗНП"
NEVER_S = 99
PICKUP_LIMITS_A = (10, 100_000)  # outside them it is a secondary value, kiloamperes or a slip
SECONDARY_A, SECONDARY_V = 5, 100
MOST_NAMED = 12
DIRECTIONS = {"в эл-т": "forward", "в шины": "reverse", "ненапр": "none"}
_DIRECTIONS = {cells.plain(words): direction for words, direction in DIRECTIONS.items()}


@dataclass
class ImportedFund:
    sets: list[FundSet] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)  # what was not understood, and is left out
    remarks: list[str] = field(default_factory=list)  # what was passed over or assumed in the sets taken


def read_fund(source: Path | bytes) -> ImportedFund:
    """Raises BadFile if no set can be used."""
    try:
        sheets = read_sheets(source)
    except WorkbookError as error:
        raise BadFile(str(error)) from None
    fund, blocks = ImportedFund(), []
    for sheet in sheets:
        found, strays = blocks_of(sheet)
        blocks += found
        fund.skipped += strays
        hidden = sheet.hidden_parts() if found else ["в нём нет защит, он пропущен."] * bool(sheet.rows)
        fund.remarks += [f"Лист «{sheet.name}»: {each}" for each in hidden]
    if not blocks:
        raise BadFile("Это не фонд защит АРМ СРЗА: в книге нет ни одной строки «Защита N».")
    _read_sets(fund, [each for each in blocks if labels.UNUSED not in each.fields or each.rows])
    if not fund.sets:
        raise BadFile("В фонде нет ни одного комплекта ТЗНП с уставками.", *fund.skipped[:MOST_NAMED])
    return fund


def _read_sets(fund: ImportedFund, blocks: list[Block]) -> None:
    repeats = Counter((block.number, block.part) for block in blocks)
    noted: dict[str, list[str]] = {}
    for block in blocks:
        title, reader = set_title(block.number, block.part), _SetReader(block)
        try:
            if repeats[block.number, block.part] > 1:
                raise ValueError("она записана в фонде несколько раз")
            fund.sets.append(reader.read())
        except ValueError as error:
            fund.skipped.append(f"{block.origin}: {title} не учтена: {str(error).rstrip('.')}.")
            continue
        for note in dict.fromkeys(reader.notes):
            noted.setdefault(note, []).append(title)
    fund.remarks += [f"{note}: {listed(titles)}." for note, titles in noted.items()]


def listed(titles: list[str]) -> str:
    more = len(titles) - MOST_NAMED
    return "; ".join(titles[:MOST_NAMED]) + (f" и ещё {more}" if more > 0 else "")


class _SetReader:
    def __init__(self, block: Block) -> None:
        self.block, self.notes = block, [f"Строка «{label}» не учитывается" for label in block.others]

    def read(self) -> FundSet:
        block, panel = self.block, self.block.fields.get(labels.PANEL, "")
        if cells.plain(panel) != cells.plain(EARTH_PANEL):
            raise ValueError(
                f"тип панели «{panel[:40]}» не поддерживается" if panel else "не указан тип панели"
            )
        if labels.UNUSED in block.fields:
            raise ValueError("есть и уставки, и отметка об их отсутствии")
        if block.problems:
            raise ValueError(block.problems[0])
        if labels.CURRENT not in block.rows:
            raise ValueError(f"нет строки «{labels.CURRENT}»")
        found = map(self._stage, range(max(map(len, block.rows.values()))))
        stages = tuple(each for each in found if each)
        if not stages:
            raise ValueError("ни одна ступень не действует на отключение")
        if len({each.name for each in stages}) < len(stages):
            raise ValueError("номера ступеней повторяются")
        names = (block.fields.get(label, "") for label in (labels.NODE, labels.STATION))
        return FundSet(block.number, block.part, tuple(filter(None, names)), block.origin, stages)

    def _cell(self, label: str, column: int) -> object:
        row = self.block.rows.get(label, [])
        return row[column] if column < len(row) else ""

    def _value(self, label: str, column: int, unit: str) -> float | None:
        cell = self._cell(label, column)
        # Only a stage's current can be in thousands, so in the other rows «1,200» has one meaning.
        mark = "" if label == labels.CURRENT else "," if "," in text(cell) else "."
        try:
            value = cells.number(cell, unit, decimal_mark=mark)
        except ValueError as error:
            raise ValueError(f"«{label}», ступень {column + 1}, «{text(cell)[:40]}». {error}") from None
        return None if value is None else float(value)

    def _stage(self, column: int) -> FundStage | None:
        heading, current = text(self._cell(labels.HEADER, column)), text(self._cell(labels.CURRENT, column))
        is_aside = labels.HEADER in self.block.rows and "ступ" not in heading.casefold()
        if current and is_aside and not re.match(r"\W*\d", current):
            self.notes.append(f"Столбец {letter(column + 1)} с текстом вместо тока не учитывается")
            return None
        pickup_a, delay_s = self._value(labels.CURRENT, column, "А"), self._value(labels.DELAY, column, "с")
        if not pickup_a:
            self.notes += ["Ступень с временем, но без тока не учитывается"] * (
                delay_s not in (None, 0, NEVER_S)
            )
            return None
        heading = heading or f"{column + 1} ступ."
        if not (order := re.fullmatch(r"(\d{1,2}) ?ступ(?:ень)?\.?", heading, re.I)):
            raise ValueError(
                f"столбец {letter(column + 1)} озаглавлен «{heading[:40]}», а не номером ступени"
            )
        if delay_s == NEVER_S:
            return None
        where, (least_a, most_a) = f"у ступени {order[1]}", PICKUP_LIMITS_A
        if not least_a <= pickup_a <= most_a:
            raise ValueError(f"{where} ток {pickup_a:g} А, а нужен первичный, от {least_a} до {most_a} А")
        if delay_s is None or not 0 <= delay_s < NEVER_S:
            raise ValueError(f"{where} должно быть задано время от 0 до {NEVER_S} с")
        spelled = text(self._cell(labels.DIRECTION, column))
        if not (direction := _DIRECTIONS.get(cells.plain(spelled))):
            raise ValueError(f"{where} направление «{spelled[:40]}», а возможны: {', '.join(DIRECTIONS)}")
        relay = {} if direction == "none" else self._angle(column, where) | self._thresholds(column)
        return FundStage(f"ТЗНП, {order[1]} ступень", pickup_a, delay_s, direction, relay)

    def _angle(self, column: int, where: str) -> dict[str, float]:
        """By the usual 250°, 3I0 lags 3U0 for a fault ahead: that is 70° of the impedance behind."""
        angle_deg = self._value(labels.ANGLE, column, "°")
        if not angle_deg:
            self.notes.append("Угол максимальной чувствительности не задан и принят равным 250°")
            return {}
        if not 180 < angle_deg % 360 <= 270 or abs(angle_deg) > 360:
            raise ValueError(f"{where} угол {angle_deg:g}°, а понятны углы от 180 до 270°")
        return {"angle_deg": angle_deg % 360 - 180}

    def _thresholds(self, column: int) -> dict[str, float]:
        found = {}
        for key, label, unit, most, ratio in (
            ("least_a", labels.RELAY_CURRENT, "А", SECONDARY_A, labels.CT),
            ("least_v", labels.RELAY_VOLTAGE, "В", SECONDARY_V, labels.VT),
        ):
            value, times = self._value(label, column, unit), _ratio(self.block.fields.get(ratio, ""))
            if value and times and 0 < value <= most:
                found[key] = value * times
                self.notes.append(f"«{label}» принят за вторичную величину и умножен на {ratio}")
            elif value:
                self.notes.append(f"«{label}» не учитывается: не похож на вторичный, или не понят {ratio}")
        if self._value(labels.POWER, column, "ВА"):
            self.notes.append(f"Строка «{labels.POWER}» не учитывается")
        return found


def _ratio(spelled: str) -> float | None:
    primary, slash, secondary = spelled.partition("/")
    top, bottom = number(primary), number(secondary) if slash else 1
    return top / bottom if top and bottom and top >= bottom > 0 else None
