"""The distance and earth-fault stages of an adjacent line: from its card, its bay, or a typed row."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from apps.calc.formula import Expr
from apps.calc.functions import Function
from apps.calc.note import indexed
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE
from apps.cards.around import Post
from apps.cards.links import reference
from apps.cards.worksheet import Worksheet
from apps.grading import outline
from apps.protection.common.below import SAME_SETTING
from apps.protection.line_backup.reading import given
from apps.protection.line_backup.rows import OFFER

Values = Sequence[Sequence[Any]]  # of each stage: its numeral, pickup, time, and perhaps LAST_IN_RING
LAST_IN_RING = "last"
_NUMERALS = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII")
SAME_TIME_S = 0.05  # a terminal's least delay stands for a typed zero


@dataclass(frozen=True)
class Stage:
    """Of a distance protection, with its reach in ohms, or of an earth-fault one, with its current."""

    numeral: str
    pickup: Expr
    time: Expr
    is_last_in_ring: bool = field(default=False, kw_only=True)  # such stages do not wait for one another
    sure_reach: Expr | None = field(default=None, kw_only=True)  # of a tilted zone, through any resistance
    source: str = field(default="", kw_only=True)  # of a neighbour's stage: the reference of what holds it

    @property
    def outlined(self) -> outline.Stage:
        return outline.Stage(self.numeral, self.pickup.value, self.time.value, self.is_last_in_ring)

    def mentioned(self, owner: str) -> str:
        """After «согласование» or «селективность»."""
        return f"{'со' if self.numeral == 'II' else 'с'} {self.numeral} ступенью {owner}"


@dataclass(frozen=True)
class Known:
    """A stage that comes into the note only once it is read."""

    numeral: str
    pickup: float
    time_s: float
    source: str
    read: Callable[[], Stage]

    @classmethod
    def of(cls, stage: Stage) -> "Known":
        return cls(stage.numeral, stage.pickup.value, stage.time.value, stage.source, lambda: stage)


@dataclass(frozen=True)
class StageKind:
    key: str  # in a card's offer, and in the name of its table
    title: str
    function: Function
    on_stage: str  # the field of a stage on a bay
    symbol: str
    time_symbol: str
    unit: str
    offered_digits: int

    def on_bay(self, post: Post) -> Values:
        """Shortest first. One that a longer stage overtakes never trips, and is left out."""
        sign = 1 if self.function == Function.DISTANCE else -1
        pairs = sorted(
            (sign * getattr(each, self.on_stage), each.time_s) for each in post.typed(self.function)
        )
        return [
            (_NUMERALS[n] if n < len(_NUMERALS) else str(n + 1), sign * pickup, time)
            for n, (pickup, time) in enumerate(pairs)
            if all(time <= later for _, later in pairs[n + 1 :])
        ]

    def offer(self, numeral: str, pickup: float, time_s: float, is_last_in_ring: bool) -> list[Any]:
        values = [numeral, round(pickup, self.offered_digits), time_s]
        return [*values, LAST_IN_RING] if is_last_in_ring else values

    def offers(self, stages: Sequence[Stage]) -> list[list[Any]]:
        return [
            self.offer(
                each.numeral, (each.sure_reach or each.pickup).value, each.time.value, each.is_last_in_ring
            )
            for each in stages
        ]

    def in_words(self, values: Values) -> str:
        stages = (
            f"{n} — {format_quantity(p, self.unit)}, {format_quantity(t, 'с')}" for n, p, t, *_ in values
        )
        return "; ".join(stages) or "все ступени выведены"


DISTANCE = StageKind("zones", "ДЗ", Function.DISTANCE, "reach_ohm", "Z", "t", "Ом", 4)
EARTH = StageKind("earth", "ТНЗНП", Function.ZERO_SEQUENCE, "pickup_a", "I_0", "t_0", "А", 6)


@dataclass(frozen=True)
class StageReader:
    """`ring` words the ring that this line is in, if there is one."""

    sheet: Worksheet
    post: Post
    index: str
    row: Any
    ring: Callable[[], str]
    if_unknown: str = ""  # advice in place of the usual one
    of_what: str = "линии"

    def read(self, kind: StageKind) -> list[tuple[str, list[Stage]]]:
        """Each protection with its index. Fails the card if one stays unknown."""
        found = [each for each in self._values(kind).items() if each[1]]
        indices = [f"{self.index}.{n}" if n > 1 else self.index for n in range(1, len(found) + 1)]
        return [
            (index, [self._stage(kind, source, index, *each) for each in values])
            for index, (source, values) in zip(indices, found, strict=True)
        ]

    def known(self, kind: StageKind) -> list[Known]:
        """Of a protection that need not be known, without those that are last in a ring."""
        sheet, post = self.sheet, self.post
        found = {reference(post.bay): kind.on_bay(post)} if post.bay else {}
        for card in post.offering(OFFER):
            if offers := sheet.around.settings(card.calculation).offers:
                found[reference(card.calculation)] = offers[OFFER][kind.key]
        return [
            Known(each[0], each[1], each[2], source, partial(self._stage, kind, source, self.index, *each))
            for source, values in found.items()
            for each in values
            if LAST_IN_RING not in each
        ]

    def _values(self, kind: StageKind) -> dict[str, Values]:
        sheet, post, named = self.sheet, self.post, self.row.calculation
        on_bay = kind.on_bay(post)
        found = {reference(post.bay): on_bay} if post.bay and on_bay else {}
        if typed := sheet.data.inputs.typed_stages(f"adjacent_{kind.key}", post.item):
            is_same = self._compare(kind, typed.stages(), on_bay)
            return {reference(post.item): typed.stages()} | ({} if is_same else found)
        cards = dict.fromkeys([*filter(None, [named]), *(card.calculation for card in post.offering(OFFER))])
        for number, card in enumerate(cards):
            settings = None if card == named and not sheet.network else sheet.around.settings(card)
            offers = settings.offers if settings else sheet.below(card).offers
            found[reference(card)] = offers[OFFER][kind.key] if offers else []
            if found[reference(card)]:
                continue
            why = (settings and settings.why_not) or f"в расчёте {card} выведены все ступени {kind.title}"
            if on_bay:
                sheet.note.warn(f"{kind.title} линии «{post.name}» взята только из реестра: {why}.")
            else:
                self._lacks(kind, why + (self.ring() if settings and settings.is_looped else ""), number)
        if not found:
            self._lacks(kind, self.if_unknown)
        return found

    def _lacks(self, kind: StageKind, why: str = "", number: int = 0) -> None:
        key = f"{kind.key}_known{number or ''}"
        self.sheet.around.lacks(self.sheet.blank(), self.post, kind.title, why, kind=key)

    def _compare(self, kind: StageKind, typed: Values, on_bay: Values) -> bool:
        """A card is only compared with the row, never graded with: that is how a row breaks a ring."""
        held = {"в реестре": on_bay} if on_bay else {}
        for card in self.post.offering(OFFER):
            if offers := self.sheet.around.peek_offers(card.calculation):
                held[f"в расчёте {card.calculation}"] = offers[OFFER][kind.key]
        others = [f"{at}: {kind.in_words(each)}" for at, each in held.items() if not _is_same(typed, each)]
        if held:
            self.sheet.blank().require(
                f"{kind.key}_agrees_{self.post.key}",
                f"Уставки {kind.title} линии «{self.post.name}» в таблице совпадают с уставками её защиты",
                not others,
                ref=PRACTICE,
                advice=f"В таблице: {kind.in_words(typed)}; {'; '.join(others)}. Удалите строку.",
            )
        return not others

    def _stage(
        self,
        kind: StageKind,
        source: str,
        index: str,
        numeral: str,
        pickup: float,
        time_s: float,
        mark: str = "",
    ) -> Stage:
        holder = source
        source, owner = f"{source}:{kind.key}:{numeral}", f"Защита {self.of_what} «{self.post.name}»"
        title, sheet = f"{kind.title}, {numeral} ступень", self.sheet
        symbol, time_symbol = (
            indexed(each, f"{numeral}.{index}") for each in (kind.symbol, kind.time_symbol)
        )
        return Stage(
            numeral,
            given(sheet, source, f"{title}: уставка", symbol, pickup, kind.unit, owner),
            given(sheet, f"{source}:t", f"{title}: время", time_symbol, time_s, "с", owner),
            is_last_in_ring=mark == LAST_IN_RING,
            source=holder,
        )


def _is_same(one: Values, other: Values) -> bool:
    return len(one) == len(other) and all(
        math.isclose(a[1], b[1], rel_tol=SAME_SETTING) and abs(a[2] - b[2]) <= SAME_TIME_S
        for a, b in zip(one, other, strict=True)
    )
