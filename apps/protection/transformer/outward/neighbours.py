"""All that leaves the bus of an earthed winding, with the stages that the winding's own must wait for."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property
from typing import Any

from apps.calc.formula import Expr, as_expr
from apps.calc.functions import Function
from apps.calc.note import indexed, symbol_of
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE
from apps.cards.around import Post
from apps.cards.worksheet import Worksheet
from apps.faults.fault import EARTH_KINDS, AtNode, BranchEnd
from apps.faults.search.queries import Measure, Query, Sense
from apps.faults.zones.scheme import Kind
from apps.faults.zones.zone import Connection
from apps.grid.models import Bus
from apps.protection.common.autotransformers import ASK_FOR_OUTWARD, OUTWARD, is_autotransformer, through
from apps.protection.common.back_feed import (
    LINE_BACKUP,
    BackupTimes,
    back_fed_peers,
    backs_up_nothing,
    has_network_behind,
)
from apps.protection.common.probes import Spot, at_spots, fed_transformers
from apps.protection.transformer.outward import probes
from apps.protection.transformer.probes import relay
from apps.protection.transformer.sides import LV

ASK_FOR_STAGES = (
    "создайте расчёт этих защит, внесите их ступени в присоединение или задайте наибольшую выдержку "
    "резервных защит сети в исходных данных"
)


@dataclass(frozen=True)
class StageKind:
    offer: str
    title: str
    function: Function
    field: str  # of a typed stage
    symbol: str
    unit: str
    measure: Measure
    reach_sign: int  # a greater setting reaches further, or nearer


EARTH = StageKind("earth", "ТНЗНП", Function.ZERO_SEQUENCE, "pickup_a", "I_0", "А", Measure.I0_X3, -1)
ZONES = StageKind("zones", "ДЗ", Function.DISTANCE, "reach_ohm", "Z", "Ом", Measure.I1, 1)


class Rank(Enum):
    FIRST, SECOND, LAST = "первой", "второй", "последней"


def _of_rank(stages: list[tuple[float, float]], kind: StageKind, rank: Rank) -> tuple[float, float]:
    """Of those that reach further than every faster one: the others never trip."""
    ladder: list[tuple[float, float]] = []
    for setting, time_s in sorted(stages, key=lambda each: (each[1], -kind.reach_sign * each[0])):
        if not ladder or kind.reach_sign * (setting - ladder[-1][0]) > 0:
            ladder.append((setting, time_s))
    return {Rank.FIRST: ladder[0], Rank.SECOND: ladder[:2][-1], Rank.LAST: ladder[-1]}[rank]


@dataclass(frozen=True)
class Neighbour:
    post: Post
    connection: Connection
    index: str

    @property
    def name(self) -> str:
        return f"«{self.post.name}»"


@dataclass(frozen=True)
class Stage:
    """A neighbour's, with the greatest ratio of this relay's current to that one's."""

    owner: str
    setting: Expr
    time: Expr
    share: Expr


class Outside:
    """`typed` is the network's longest time. It stands for unknown protections, and opens a ring of cards."""

    def __init__(self, inputs: Any, sheet: Worksheet, typed: Expr | None) -> None:
        assert sheet.network
        self.inputs, self.sheet, self.network, self.typed = inputs, sheet, sheet.network, typed
        self.relay, self.voltage_kv = (
            probes.relay(inputs, self.network),
            inputs.outward_side.voltage_kv(inputs),
        )
        self.zone = sheet.around.zone(self.network, self.relay, into_bus=True)
        peers = back_fed_peers(self.network, self.relay)
        self.all = self._named(self.zone.onward)
        self.waited_for = [
            each
            for each in self.all
            if is_autotransformer(each.post.item)
            or each.connection in peers
            or not backs_up_nothing(self.network, each.connection)
        ]
        self.lines = [each for each in self.waited_for if each.connection.kind in (Kind.LINE, Kind.SOURCE)]
        self.transformers = [each for each in self.all if each.connection.kind == Kind.TRANSFORMER]
        self._read: dict[tuple[str, str], list[tuple[float, float]]] = {}

    def _named(self, leaving: Sequence[Connection]) -> list[Neighbour]:
        posts = self.sheet.around.posts(self.network, [each.end for each in leaving])
        pairs = sorted(zip(posts, leaving, strict=True), key=lambda pair: pair[0].name)
        return [Neighbour(post, each, str(number)) for number, (post, each) in enumerate(pairs, 1)]

    @cached_property
    def _behind(self) -> set[str]:
        """The buses of this transformer's other windings: a fault there lies behind a directional relay."""
        others = (relay(side, self.inputs, self.network) for side in self.inputs.sides)
        zones = (self.network.zone(end, into_bus=True) for end in others if end != self.relay)
        return {node for zone in zones for node in zone.nodes}

    def _is_ahead(self, bus: Bus) -> bool:
        return not (self.network.knows(bus) and self.network.key(bus) in self._behind)

    def _given(self, post: Post, key: str, title: str, symbol: str, value: float, unit: str) -> Expr:
        owner = f"Присоединение «{post.name}»"
        entry = self.sheet.note.given(
            f"outside:{post.key}:{key}", title, symbol=symbol, value=value, unit=unit, owner=owner
        )
        return symbol_of(entry)

    def _offers(self, cards: Sequence[Any], post: Post) -> Iterator[dict[str, Any]]:
        for calculation in (card.calculation for card in cards):
            if self.typed:
                yield self.sheet.around.peek_offers(calculation) or {}
            elif (settings := self.sheet.around.settings(calculation)).offers:
                yield settings.offers
            else:
                self.sheet.around.lacks(
                    self.sheet.blank(), post, "резервных защит", settings.why_not, kind="outside"
                )

    def _stages(self, post: Post, kind: StageKind) -> list[tuple[float, float]]:
        """Settings and times. With a typed time, cards are only compared with it."""
        if (key := (post.key, kind.offer)) not in self._read:
            offers = self._offers(post.offering(LINE_BACKUP), post)
            held = [(s[1], s[2]) for each in offers for s in each.get(LINE_BACKUP, {}).get(kind.offer, ())]
            typed = [(getattr(each, kind.field), each.time_s) for each in post.typed(kind.function)]
            self._compare(post, kind, [time_s for _, time_s in (*held, *typed)])
            self._read[key] = typed if self.typed else held + typed
        return self._read[key]

    def _compare(self, post: Post, kind: StageKind, times_s: list[float]) -> None:
        if self.typed and times_s and kind is EARTH:  # BackupTimes compares the rest
            self.sheet.blank().require(
                f"earth_covers_{post.key}",
                f"Заданная выдержка не меньше времени ТНЗНП присоединения «{post.name}»",
                round(max(times_s) - self.typed.value, 6) <= 0,
                ref=PRACTICE,
                advice=f"Эта защита ждёт {format_quantity(max(times_s), 'с')}. Увеличьте выдержку в исходных "
                "данных или очистите поле.",
            )

    def _share(self, each: Neighbour, kind: StageKind) -> Expr | None:
        """None if this relay feeds no fault there. A system's bay stands for the lines that it replaces."""
        if each.connection.kind == Kind.SOURCE:
            return as_expr(1)
        queries = probes.share_max(kind.measure, self.relay, each.connection, self.network)
        if not probes.is_answered(self.network, queries):
            return None
        is_earth = kind is EARTH
        return self.sheet.measure(
            queries,
            f"outside:{each.post.key}:{kind.offer}:share",
            f"Наибольший коэффициент токораспределения{' по 3I0' if is_earth else ''}",
            symbol=indexed("k_ток.0" if is_earth else "k_ток", each.index),
            unit="",
            owner=each.post.name,
        )

    def graded(self, kind: StageKind, rank: Rank) -> tuple[list[Stage], list[Neighbour]]:
        """That stage of each line, and the lines that have no known stage of this kind."""
        found, unknown = [], []
        for each in self.lines:
            if not (stages := self._stages(each.post, kind)):
                unknown.append(each)
            elif share := self._share(each, kind):
                setting, time_s = _of_rank(stages, kind, rank)
                index, source = f"{rank.value[:4]}.{each.index}", f"{kind.offer}:{rank.name.lower()}"
                title = f"{rank.value} ступени {kind.title}"
                time_symbol = indexed("t_0" if kind is EARTH else "t", index)
                level = self._given(
                    each.post, source, f"Уставка {title}", indexed(kind.symbol, index), setting, kind.unit
                )
                time = self._given(each.post, f"{source}:t", f"Время {title}", time_symbol, time_s, "с")
                found.append(Stage(each.name, level, time, share))
        return found, unknown

    def coupler_times(self, *functions: Function) -> Iterator[tuple[str, Expr]]:
        """A coupler that parts the sections first saves the healthy one."""
        for each in self._named(self.zone.couplers):
            stages = {*each.post.typed(*functions), *each.post.typed(*functions, faces_bus=True)}
            if times_s := [stage.time_s for stage in stages if stage.time_s is not None]:
                symbol = indexed("t_0.СВ" if EARTH.function in functions else "t_СВ", each.index)
                title = "Наибольшее время защит"
                yield each.name, self._given(each.post, functions[0], title, symbol, max(times_s), "с")

    def times_behind_autotransformers(self) -> Iterator[tuple[str, Expr]]:
        """Of the earth stages that look into their other networks."""
        for each in self.transformers:
            far = through(self.sheet.around, each.post, self.voltage_kv, self._is_ahead)
            offers = [own.get(OUTWARD, {}) for own in self._offers(far.outward, each.post)]
            held = [own["earth_s"] for own in offers if own.get("earth_s") is not None]
            stages = (*far.typed, *(each.post.typed(EARTH.function) if far.leads_on else ()))
            typed = [stage.time_s for stage in stages if stage.function == EARTH.function]
            self._compare(each.post, EARTH, held + typed)
            if times_s := typed if self.typed else held + typed:
                symbol, title = indexed("t_0.АТ", each.index), "Наибольшее время ТЗНП"
                yield each.name, self._given(each.post, "beyond", title, symbol, max(times_s), "с")
            elif far.leads_on and not (far.outward or self.typed):
                self.sheet.around.lacks(self.sheet.blank(), each.post, "ТЗНП", ASK_FOR_OUTWARD, kind="earth")

    def earth_behind_autotransformers(self) -> Expr | None:
        buses = [
            (bus, each.connection.way.tie)
            for each in self.transformers
            if is_autotransformer(item := each.post.item)
            for bus in filter(None, (item.bus_hv, item.bus_mv))
            if self.network.knows(bus)
            and self._is_ahead(bus)
            and self.network.key(bus) not in self.zone.nodes
        ]
        spots = [Spot(self.network.at_bus(bus), tie) for bus, tie in buses]
        return self._earth_current(spots, "beyond", "за соседним автотрансформатором", "3I_0АТ")

    def earth_behind_own_windings(self) -> Expr | None:
        """It matters to a stage with no direction, where another neutral of the transformer is earthed."""
        if not (self.inputs.transformer.mv_neutral_earthed or is_autotransformer(self.inputs.transformer)):
            return None
        sides = (side for side in self.inputs.sides if side not in (LV, self.inputs.outward_side))
        spots = [Spot(AtNode(relay(side, self.inputs, self.network).node)) for side in sides]
        return self._earth_current(spots, "own", "на стороне СН", "3I_0СН")

    def _earth_current(self, spots: list[Spot], key: str, where: str, symbol: str) -> Expr | None:
        queries = at_spots(Measure.I0_X3, Sense.MAX, self.relay, spots, EARTH_KINDS)
        title = f"Наибольший ток 3I0 в ТЗНП при КЗ на землю {where}"
        return self._measured(queries, key, title, symbol, "А", str(self.inputs.transformer))

    def _measured(
        self, queries: list[Query], key: str, title: str, symbol: str, unit: str, owner: str
    ) -> Expr | None:
        if not (queries and probes.is_answered(self.network, queries)):
            return None
        return self.sheet.measure(queries, f"outside:{key}", title, symbol=symbol, unit=unit, owner=owner)

    def reactances_of_transformers(self) -> Iterator[tuple[str, Expr]]:
        """The least that this relay measures for a fault behind each."""
        for each in self.transformers:
            queries, title = probes.reactance_min(each.connection, self.network), "Наименьшее сопротивление"
            symbol, key = indexed("X_тр", each.index), f"{each.post.key}:reactance"
            if (share := self._share(each, ZONES)) and (
                reactance := self._measured(queries, key, title, symbol, "Ом", each.post.name)
            ):
                yield each.name, reactance / share

    @cached_property
    def _backup(self) -> BackupTimes:
        return BackupTimes(self.sheet, self.typed, ASK_FOR_STAGES, opens_ring=True)

    def longest_times(self, neighbours: list[Neighbour], load_a: float) -> list[Expr]:
        """Of their back-up protections, whatever those measure."""
        known = len(self._backup.times)
        for each in neighbours:
            self._backup.add(
                each.post, load_a, through(self.sheet.around, each.post, self.voltage_kv, self._is_ahead)
            )
        return self._backup.times[known:]

    def beyond_lines(self, sees: Callable[[Connection], bool]) -> list[Neighbour]:
        """The lines and step-down transformers that a stage reaches past its bus's own lines."""
        network, found = self.network, []
        lines = [(line, set(self.zone.nodes)) for line in self.zone.leaving(Kind.LINE)]
        own, met = {each.element for each in self.zone.onward}, set[BranchEnd]()
        for line, passed in lines:
            zone = self.sheet.around.zone(network, line.end)
            on_way = passed.union(zone.nodes)
            for each in (*fed_transformers(network, zone), *zone.leaving(Kind.LINE)):
                is_line = each.kind == Kind.LINE
                if each.element in own or each.end in met or each.end.node in self.zone.nodes:
                    continue
                leads_back = is_line and not passed.isdisjoint(network.zone(each.end).nodes)
                if leads_back or (line.way.tie and each.way.tie):
                    continue
                met.add(each.end)
                each = replace(each, way=replace(each.way, tie=line.way.tie or each.way.tie))
                is_block = not is_line and backs_up_nothing(network, each)
                if (not is_block or has_network_behind(network, each)) and sees(each):
                    found.append(each)
                    lines += [(each, on_way)] if is_line else []
        return self._named(found)

    def earth_times_beyond_lines(self, least_a: float) -> Iterator[tuple[str, Expr]]:
        """Of the further lines for whose faults this relay may get so much 3I0."""

        def sees(each: Connection) -> bool:
            if each.kind != Kind.LINE:
                return False
            spots = probes.nearest_spots(each, self.network)
            found = self.network.find(at_spots(Measure.I0_X3, Sense.MAX, self.relay, spots, EARTH_KINDS))
            return any(own.extreme and own.extreme.value > least_a for own in found)

        for each in self.beyond_lines(sees):
            if stages := self._stages(each.post, EARTH):
                time_s, symbol = _of_rank(stages, EARTH, Rank.LAST)[1], indexed("t_0.след", each.index)
                title = "Время последней ступени ТНЗНП"
                yield each.name, self._given(each.post, "further", title, symbol, time_s, "с")
            elif not self.typed:
                self.sheet.around.lacks(self.sheet.blank(), each.post, "ТНЗНП", ASK_FOR_STAGES, kind="earth")
