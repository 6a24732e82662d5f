"""The top of a sheet as headers in one, two or three tiers: what stands over each column."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

from apps.exchange.cells import UNITS, plain
from apps.exchange.workbooks import Sheet, number, texts_of

ROWS_SEARCHED = 30  # that hold anything
MOST_COLUMNS = 500
MOST_TIERS = 3
LONGEST_TITLE = 300
Reading = tuple[str, str]  # a name in its plain form, and a unit as written


def readings(title: str) -> Iterator[tuple[str, str]]:
    """The header as a name alone, then as a name and a unit."""
    title = title[:LONGEST_TITLE].rstrip("*: ")
    if parts := re.fullmatch(r"(.+)(?:,|\(|\[) ?([^,()\[\]]+)[)\]]?", title):
        yield parts[1], parts[2].strip()
    if parts := re.fullmatch(r"(.+), ?([^,]*\([^,]*)", title):  # «Цена, руб./(кВт·ч)»
        yield parts[1], parts[2]
    yield title, ""
    name, _, last = title.rpartition(" ")
    if plain(last) in UNITS:
        yield name, last


@dataclass(frozen=True)
class Heading:
    """A text above a column's own title."""

    row: int
    text: str
    is_certain: bool  # directly above or merged over it; otherwise the nearest one to the left
    is_title: bool  # of the whole table


@dataclass(frozen=True)
class Title:
    text: str
    row: int
    readings: tuple[Reading, ...]  # the likeliest first


@dataclass(frozen=True)
class Candidate:
    """A row taken for the header's lowest tier."""

    row: int
    titles: dict[int, Title]
    names: frozenset[str]  # of all their readings


class Tiers:
    """Made once for a sheet, whatever the number of kinds of table that it is tried for."""

    def __init__(self, sheet: Sheet) -> None:
        self.sheet = sheet
        texts = (texts_of(row[:MOST_COLUMNS]) for row in sheet.rows)
        self._texts = dict(islice(((index, row) for index, row in enumerate(texts) if row), ROWS_SEARCHED))
        self._worded = {index for index, row in self._texts.items() if not any(map(_is_number, row.values()))}
        self._spans = {(row, left): right for row, left, right in sheet.merged_across if row in self._texts}
        self.merged_rows = {row for row, _ in self._spans}
        self._margin = min((min(row) for row in self._texts.values() if len(row) > 1), default=0)
        self.candidates = [self._candidate(index) for index in self._texts]

    def above(self, row: int, position: int) -> Iterator[Heading]:
        """The nearest first, and the sheet's name last."""
        for index in reversed(self._texts):
            heading = self._heading(index, position, row) if index < row else None
            # In «Uном | 115 | кВ» the unit belongs to its figure.
            if heading and (index in self._worded or plain(heading.text) not in UNITS):
                yield heading
        yield Heading(row, self.sheet.name, is_certain=False, is_title=True)

    def _heading(self, row: int, position: int, lowest: int) -> Heading | None:
        texts = self._texts[row]
        if len(texts) == 1 and (only := min(texts)) <= self._margin:
            return Heading(row, texts[only], is_certain=False, is_title=True)
        start = next((at for at in range(position, -1, -1) if at in texts), None)
        if start is None:
            return None
        if position <= self._spans.get((row, start), start):
            return Heading(row, texts[start], is_certain=True, is_title=False)
        # A CSV keeps no merging, so there a heading runs on to the next one, if it heads a lower tier at all.
        if row in self.merged_rows or start not in self._texts[lowest]:
            return None
        return Heading(row, texts[start], is_certain=False, is_title=False)

    def _candidate(self, row: int) -> Candidate:
        tiers = [row]
        while len(tiers) < MOST_TIERS and {tiers[-1], tiers[-1] - 1} <= self._worded:
            tiers.append(tiers[-1] - 1)
        titles: dict[int, Title] = {}
        for tier in tiers:  # a column with no tiers has its title in an upper row
            if tier == row or len(self._texts[tier]) > 1:
                for position, own in self._texts[tier].items():
                    if position not in titles:
                        upper = self._heading(tier - 1, position, tier) if tier - 1 in tiers else None
                        titles[position] = Title(own, tier, _readings_under(upper, own))
        names = frozenset(name for title in titles.values() for name, _ in title.readings)
        return Candidate(row, dict(sorted(titles.items())), names)


def _is_number(spelled: str) -> bool:
    return number(spelled) is not None


def _readings_under(upper: Heading | None, own: str) -> tuple[Reading, ...]:
    """«Номинальный ток» over «первичный» names one column, in whichever order the words fit."""
    alone, joined = list(readings(own)), []
    if upper and not upper.is_title:
        group = next((name for name, unit in readings(upper.text) if plain(unit) in UNITS), upper.text)
        first, _, rest = group[:LONGEST_TITLE].partition(" ")
        for name, unit in alone:
            orders = (f"{first} {rest} {name}", f"{name} {first} {rest}", f"{first} {name} {rest}")
            joined += [(each, unit) for each in orders if plain(name)]
    return tuple((plain(name), unit) for name, unit in (*joined, *alone))
