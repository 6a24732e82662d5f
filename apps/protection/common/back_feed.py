"""A source behind a transformer feeds faults in the network above it, whose protections must clear them."""

from dataclasses import dataclass, replace

from apps.calc.formula import Expr
from apps.calc.functions import Function
from apps.calc.note import indexed, symbol_of
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE, Result
from apps.cards.around import Post
from apps.cards.worksheet import Worksheet
from apps.faults.fault import BranchEnd
from apps.faults.zones.scheme import Kind
from apps.faults.zones.zone import Connection
from apps.grid.models import ProtectionStage
from apps.grid.models.stages import PHASE_CURRENT
from apps.network.model import NetworkModel
from apps.protection.common.autotransformers import ASK_FOR_OUTWARD, OUTWARD, Through, through
from apps.protection.common.offers import OVERCURRENT, offered

LINE_BACKUP = "line_backup"  # the key in `note.offers` of a line's distance and earth-fault stages
NETWORK_DELAY = "network_delay_s"  # of a transformer whose МТЗ already waits for the network above it
_BACKUP = (*PHASE_CURRENT, Function.DISTANCE, Function.ZERO_SEQUENCE, Function.DIFFERENTIAL)


def sources_behind_winding(network: NetworkModel, winding: BranchEnd, high: BranchEnd) -> list[str]:
    """Those that reach the winding by no way through the transformer's HV bus, after a transfer too."""
    scheme, zone = network.switchgear.scheme, network.zone(winding, into_bus=True)
    blocked = [*zone.nodes, *scheme.bus_group(high.node)]
    own = [branch.key for branch in network.network.branches_of(scheme.element(winding))]
    sources: list[str] = []
    for each in zone.onward:
        if each.kind == Kind.SOURCE:
            sources += scheme.sources_beyond(each.end)
        else:
            sources += scheme.sources_at(scheme.reach([scheme.opposite(each.end).node], blocked, own))
    return list(dict.fromkeys(sources))


def _is_back_fed(network: NetworkModel, connection: Connection) -> bool:
    scheme, end = network.switchgear.scheme, connection.end
    if connection.kind != Kind.TRANSFORMER or scheme.steps_up(end):
        return False
    return any(sources_behind_winding(network, other, end) for other in scheme.terminals_beyond(end))


def has_network_behind(network: NetworkModel, transformer: Connection) -> bool:
    """Unlike a generator's block, all of whose faults a differential protection clears."""
    scheme = network.switchgear.scheme
    zones = [network.zone(end, into_bus=True) for end in scheme.terminals_beyond(transformer.end)]
    sources = (each.element for zone in zones for each in zone.leaving(Kind.SOURCE))
    return any(zone.lines or zone.leaving(Kind.LINE) for zone in zones) or bool(scheme.systems(sources))


def back_fed_peers(network: NetworkModel, high: BranchEnd) -> list[Connection]:
    """The other transformers of this HV bus that have both a source and a network behind them."""
    leaving = network.zone(high, into_bus=True).onward
    return [each for each in leaving if _is_back_fed(network, each) and has_network_behind(network, each)]


def backs_up_nothing(network: NetworkModel, connection: Connection) -> bool:
    """A generator or a back-fed transformer waits for the same network. `back_fed_peers` are asked apart."""
    if connection.kind == Kind.SHUNT:
        return connection.end not in network.switchgear.bay_at
    is_generator = connection.element in network.switchgear.scheme.switching.generators
    return is_generator or _is_back_fed(network, connection)


@dataclass
class BackupTimes:
    """Gathers the longest times of protections that one waits for, in time alone.

    A `typed` time stands for every unknown protection, and is compared with the known ones.
    """

    sheet: Worksheet
    typed: Expr | None
    advice: str  # what to do about an unknown protection
    is_covered: bool = False  # something else that was typed stands for the unknown ones
    opens_ring: bool = False  # a typed time replaces the cards too, which may be waiting for this one

    def __post_init__(self) -> None:
        self.times: list[Expr] = []
        self._met: set[str] = set()

    @property
    def _only_compares(self) -> bool:
        return self.opens_ring and self.typed is not None

    def add_network(self, high: BranchEnd, current_a: float) -> None:
        """All that leaves the bus at this end of a transformer."""
        network = self.sheet.network
        assert network
        zone = self.sheet.around.zone(network, high, into_bus=True)
        ends = [each.end for each in zone.onward if not backs_up_nothing(network, each)]
        self._add_each(self.sheet.around.posts(network, ends), high, current_a)

    def _add_each(self, posts: list[Post], seen_from: BranchEnd, current_a: float) -> None:
        assert self.sheet.network
        voltage_kv = self.sheet.network.voltages_kv[seen_from.node]
        for post in sorted(posts, key=lambda post: post.name):
            self.add(post, current_a, through(self.sheet.around, post, voltage_kv))

    def add_side(self, post: Post, winding: BranchEnd, current_a: float) -> None:
        """A third winding: the stages of its own bay that look out of it, and all that leaves its bus."""
        if outward := post.typed(*_BACKUP, faces_bus=True):
            self._wait(replace(post, name=str(post.bay)), max(stage_times(outward, current_a)))
        self.add_network(winding, current_a)

    def add_peers(self, high: BranchEnd, current_a: float) -> None:
        network = self.sheet.network
        assert network
        posts = self.sheet.around.posts(network, [each.end for each in back_fed_peers(network, high)])
        self._add_each(posts, high, current_a)

    def add(self, post: Post, current_a: float, beyond: Through | None = None) -> list[Result]:
        """A dependent curve is read at `current_a`, the least that matters. Returns the cards' results."""
        if post.key in self._met:
            return []
        self._met.add(post.key)
        beyond = beyond or Through()
        results, why = self._results(post, beyond)
        held = [time for result in results for time in card_times(result, current_a)]
        known = register_times(post, current_a) + stage_times(beyond.typed, current_a)
        if beyond.is_unknown and not (known or self.typed or self.is_covered):
            why = why or ASK_FOR_OUTWARD
        if self.typed and (held or known):
            self._compare(post, self.typed.value, max(held + known))
        known += [] if self._only_compares else held
        if why or not (known or self.typed or self.is_covered):
            self.sheet.around.lacks(
                self.sheet.blank(), post, "резервных защит", why or self.advice, kind="backup"
            )
        if known:
            self._wait(post, max(known))
        return results

    def _wait(self, post: Post, time_s: float) -> None:
        entry = self.sheet.note.given(
            f"backup:{post.key}",
            "Наибольшее время резервных защит",
            symbol=indexed("t_рез", str(len(self.times) + 1)),
            value=round(time_s, 6),
            unit="с",
            owner=f"Присоединение «{post.name}»",
        )
        self.times.append(symbol_of(entry))

    def _results(self, post: Post, beyond: Through) -> tuple[list[Result], str]:
        around, cards = self.sheet.around, [*post.offering(LINE_BACKUP), *post.offering(OVERCURRENT)]
        cards += [card for card in beyond.cards if card not in cards]
        if self._only_compares:
            return [result for card in cards if (result := around.peek(card.calculation))], ""
        read = [around.settings(card.calculation) for card in cards]
        # One that is being recalculated counts as it stands: this card follows if its settings change.
        why = next((each.why_not for each in read if not each.result), "")
        return [each.result for each in read if each.result], why

    def _compare(self, post: Post, typed_s: float, own_s: float) -> None:
        self.sheet.blank().require(
            f"covers_{post.key}",
            f"Заданная выдержка не меньше времени защит присоединения «{post.name}»",
            round(own_s - typed_s, 6) <= 0,
            ref=PRACTICE,
            advice=f"В исходных данных {format_quantity(typed_s, 'с')}, а эти защиты ждут "
            f"{format_quantity(own_s, 'с')}. Очистите поле или увеличьте выдержку.",
        )


def card_times(result: Result, current_a: float) -> list[float]:
    times = [result.offers.get(key, {}).get("slowest_s") for key in (LINE_BACKUP, OUTWARD)]
    if (protection := offered(result)) and protection.stages:
        times.append(protection.time_s(max(current_a, protection.pickup_a)))
    return [time for time in times if time is not None]


def register_times(post: Post, current_a: float) -> list[float]:
    fuses = [post.bay.fuse.stage] if post.bay and post.bay.fuse else []
    times = [stage.time_s(max(current_a, stage.pickup_a)) for stage in fuses]
    return times + stage_times(post.typed(*_BACKUP), current_a)


def stage_times(typed: list[ProtectionStage], current_a: float) -> list[float]:
    stages = [each.stage for each in typed if each.function in PHASE_CURRENT]
    times = [each.time_s or 0 for each in typed if each.function not in PHASE_CURRENT]
    return times + [stage.time_s(max(current_a, stage.pickup_a)) for stage in stages]
