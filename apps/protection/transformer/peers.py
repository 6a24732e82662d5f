"""Protections of the HV bus whose faults start the МТЗ, and whose cards may be waiting for this one.

So typed stages are waited for, while a card is only compared.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from apps.calc.formula import Expr
from apps.calc.note import indexed, symbol_of
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.around import Post
from apps.cards.worksheet import Worksheet
from apps.faults.search.queries import Query
from apps.faults.zones.scheme import Kind
from apps.faults.zones.zone import Connection
from apps.network.model import NetworkModel
from apps.protection.common.autotransformers import through
from apps.protection.common.back_feed import (
    LINE_BACKUP,
    NETWORK_DELAY,
    back_fed_peers,
    card_times,
    register_times,
    stage_times,
)
from apps.protection.common.offers import OVERCURRENT
from apps.protection.common.overcurrent import STAR
from apps.protection.transformer import probes
from apps.protection.transformer import quantities as q
from apps.protection.transformer.infeed import Infeed
from apps.protection.transformer.models import TransformerInputs
from apps.protection.transformer.sides import HV, Side

BY_SOURCE = "Источник за трансформатором питает КЗ за соседним трансформатором"
BY_NEUTRAL = "Заземлённая нейтраль питает КЗ на землю в сети ВН, а МТЗ ВН включена на фазные токи"


@dataclass(frozen=True)
class Peer:
    post: Post
    cause: str
    is_covered: bool = False  # by the typed time of the HV network, if it is unknown


class Peers:
    def __init__(self, inputs: TransformerInputs, sheet: Worksheet, infeed: Infeed) -> None:
        self.inputs, self.sheet, self.infeed = inputs, sheet, infeed
        self.load_a = infeed.high_load.value
        self._times: dict[str, Expr] = {}

    def fed(self, side: Side, pickup: Expr) -> list[Peer]:
        """Those whose faults start this side's МТЗ."""
        if not (network := self.sheet.network):
            return []
        found = list(self._by_source(network, side, pickup))
        return found + (self._by_neutral(network, pickup) if side == HV else [])

    def _posts(self, network: NetworkModel, leaving: list[Connection]) -> list[tuple[Post, Connection]]:
        posts = self.sheet.around.posts(network, [each.end for each in leaving])
        return sorted(zip(posts, leaving, strict=True), key=lambda pair: pair[0].name)

    def _starts(self, pickup: Expr, queries: list[Query], key: str, title: str, symbol: str) -> bool:
        owner = str(self.inputs.transformer)
        current = self.sheet.measure(
            queries, f"infeed:{key}", title, symbol=symbol, unit="А", owner=owner, may_be_zero=True
        )
        return self.sheet.coefficient(q.COORDINATION).value * current.value > pickup.value

    def _by_source(self, network: NetworkModel, side: Side, pickup: Expr) -> Iterator[Peer]:
        if not (self.infeed.found if side == HV else side in self.infeed.found):
            return
        transformers = back_fed_peers(network, probes.relay(HV, self.inputs, network))
        for number, (post, each) in enumerate(self._posts(network, transformers), 1):
            queries = probes.behind_peer(side, each, self.inputs, network)
            title = f"Наибольший ток стороны {side.title} при КЗ за «{post.name}»"
            if any(finding.extreme for finding in network.find(queries)) and self._starts(
                pickup, queries, f"{side.key}:{post.key}", title, f"I_{side.title}.сосед{number}"
            ):
                yield Peer(post, BY_SOURCE)

    def _by_neutral(self, network: NetworkModel, pickup: Expr) -> list[Peer]:
        inputs, scheme = self.inputs, network.switchgear.scheme
        if not (
            (inputs.transformer.hv_neutral_earthed or inputs.is_auto) and inputs.hv_ct_connection == STAR
        ):
            return []
        if self.infeed.found and NETWORK_DELAY in self.sheet.note.offers and not self.infeed.typed:
            return []  # a source has made it wait for the whole network already
        title = "Наибольший фазный ток стороны ВН при КЗ на землю на шинах ВН"
        if not self._starts(pickup, probes.from_neutral(inputs, network), "neutral", title, "I_ВН.нейтр"):
            return []
        zone = self.sheet.around.zone(network, probes.relay(HV, inputs, network), into_bus=True)
        leaving = [each for each in zone.leaving(Kind.LINE, Kind.SOURCE) if scheme.systems([each.element])]
        return [Peer(post, BY_NEUTRAL, bool(self.infeed.typed)) for post, _ in self._posts(network, leaving)]

    def conditions(self, peers: list[Peer], step: Expr) -> Iterator[Condition]:
        for post in (peer.post for peer in peers):
            if times_s := register_times(post, self.load_a):
                if post.key not in self._times:
                    entry = self.sheet.note.given(
                        f"peer:{post.key}",
                        "Наибольшее время резервных защит",
                        symbol=indexed("t_сосед", str(len(self._times) + 1)),
                        value=round(max(times_s), 6),
                        unit="с",
                        owner=f"Присоединение «{post.name}»",
                    )
                    self._times[post.key] = symbol_of(entry)
                title = f"ступень селективности с защитами «{post.name}»"
                yield Condition(title, self._times[post.key] + step, PRACTICE)

    def check(self, side: Side, peers: list[Peer], latest_s: float) -> None:
        """`latest_s` is the slowest time that this side's МТЗ waits for."""
        for peer in peers:
            post = peer.post
            beyond = through(self.sheet.around, post, HV.voltage_kv(self.inputs))
            cards = [*post.offering(OVERCURRENT), *post.offering(LINE_BACKUP), *beyond.outward]
            results = [self.sheet.around.peek(card.calculation) for card in cards]
            times_s = [time for result in results if result for time in card_times(result, self.load_a)]
            times_s += stage_times(beyond.typed, self.load_a)
            times_s = [] if beyond.is_unknown else times_s  # those of its LV side alone
            if times_s:
                is_later = round(max(times_s) - latest_s, 6) <= 0
                cure = (
                    f"Эти защиты ждут {format_quantity(max(times_s), 'с')}: увеличьте ток или выдержку МТЗ."
                )
            elif peer.is_covered or register_times(post, self.load_a):
                continue
            else:
                is_later, cure = False, "Уставки этих защит неизвестны: внесите их ступени в присоединение."
            self.sheet.blank().require(
                f"peer_{side.key}_{post.key}",
                f"МТЗ {side.title} не опережает защиты «{post.name}»",
                is_later,
                ref=PRACTICE,
                advice=f"{peer.cause}. {cure}",
                row=f"delay_{side.key}",
            )
