"""Reclosing a line that is fed from its other end too: the dead time, and the check of voltage."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from apps.calc.errors import CalculationError
from apps.calc.formula import Expr
from apps.calc.note import indexed, symbol_of
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.around import Post, Standing
from apps.cards.breakers import opening_s
from apps.cards.fault_sheet import as_printed
from apps.cards.worksheet import Worksheet
from apps.faults.fault import AtNode, BranchEnd, Place
from apps.faults.places import just_inside
from apps.faults.search.queries import Sense
from apps.faults.zones.scheme import Device, Kind
from apps.faults.zones.zone import Zone
from apps.network.model import NetworkModel
from apps.protection.common import overcurrent
from apps.protection.common.back_feed import LINE_BACKUP, card_times, register_times
from apps.protection.common.distribution import probes
from apps.protection.common.distribution.inputs import ASSUMED_OPENING_S
from apps.protection.common.offers import OVERCURRENT, offered
from apps.protection.common.probes import own_part, three_phase_currents
from apps.protection.common.two_sides import TwoSides


class _End(NamedTuple):
    post: Post
    end: BranchEnd
    zone: Zone
    faces_bus: bool  # a recloser of the next line, which sees this one with its reverse stages

    @property
    def cards(self) -> list[Standing]:
        if self.faces_bus:
            return self.post.two_way(OVERCURRENT)
        return [*self.post.offering(OVERCURRENT), *self.post.offering(LINE_BACKUP)]


class FarEnds:
    """`zones` are those of the terminal's one or two directions; none with typed currents."""

    def __init__(self, sheet: Worksheet, zones: Sequence[Zone], is_supplied: bool) -> None:
        self.sheet, self.note, self.blank, self.is_supplied = sheet, sheet.note, sheet.blank(), is_supplied
        self.zones = [own_part(self.network, zone) for zone in zones]

    @property
    def network(self) -> NetworkModel:
        assert self.sheet.network
        return self.sheet.network

    def _of_zone(self, zone: Zone) -> Iterator[_End]:
        scheme = self.network.switchgear.scheme
        points = probes.supplied_ends(self.network, zone.far_points)
        passed = {point.end.node for point in points}
        ends = {p.end: False for p in points if passed.isdisjoint(each.node for each in p.way.route)}
        poles = (
            e for e in zone.leaving(Kind.LINE) if scheme.device(e.end) == Device.RECLOSER and not e.way.tie
        )
        ends |= {e.end: True for e in poles if e.end.node not in passed and scheme.sources_beyond(e.end)}
        posts = self.sheet.around.posts(self.network, list(ends)) if ends else []
        yield from (_End(post, end, zone, ends[end]) for post, end in zip(posts, ends, strict=True))

    @cached_property
    def ends(self) -> list[_End]:
        return sorted((end for zone in self.zones for end in self._of_zone(zone)), key=lambda e: e.post.name)

    def _own_end(self, zone: Zone) -> Place:
        start = zone.start
        return AtNode(start.node) if start.node in zone.nodes else just_inside(self.network.network, start)

    @cached_property
    def may_lose_synchronism(self) -> bool:
        """Whether each side has a source of its own. With typed currents that is assumed."""
        if not (self.is_supplied and self.zones):
            return self.is_supplied
        zone = self.zones[0]
        return TwoSides(self.network, zone.start, [each.end.node for each in zone.far_points]).are_both_fed

    def tests_the_line(self) -> bool:
        """Whether this end recloses first, onto a dead line. Both ends come to the same answer.

        Never a recloser in mid-line. A system's end before a generator's, and of two systems the weaker.
        """
        if not self.is_supplied:
            return True
        if len(self.zones) != 1 or not self.ends:
            return False
        scheme, start = self.network.switchgear.scheme, self.zones[0].start
        rivals = [each.end for each in self.ends if not (each.faces_bus or each.post.two_way(OVERCURRENT))]

        def rank(end: BranchEnd) -> tuple[bool, float, str]:
            queries = three_phase_currents(Sense.MAX, end, [just_inside(self.network.network, end)])
            extreme = self.network.find(queries)[0].extreme
            current_a = as_printed(extreme.value, "А") if extreme else 0
            return (
                not scheme.systems(scheme.sources_behind(end)),
                current_a,
                self.network.network.node_name(end.node),
            )

        return min([start, *rivals], key=rank) == start

    def offers(self) -> Iterator[tuple[Post, dict[str, object]]]:
        """Of the cards at the far ends."""
        for far in self.ends:
            settings = (self.sheet.around.settings(card.calculation) for card in far.cards)
            yield from ((far.post, each.offers) for each in settings if each.offers)

    def pause_conditions(self, deionisation: Expr) -> list[Condition]:
        """The arc burns until the last end opens, and that end may start only after this one has opened."""
        is_known = self.zones and all(any(end.zone is zone for end in self.ends) for zone in self.zones)
        if self.is_supplied and not is_known:
            advice = (
                "Пауза выбрана как при одностороннем питании. Считайте токи по модели сети и опишите в "
                "реестре выключатель на другом конце линии или задайте паузу вручную и обоснуйте её."
            )
            name = "Известно время отключения линии со стороны второго источника"
            self.blank.require("far_end_known", name, False, ref=PRACTICE, advice=advice, row="first_pause")
        conditions = []
        for number, far in enumerate(self.ends, 1):
            if cleared := self._far_end_time(far, str(number)):
                title = f"отключение другого конца: {self.network.network.node_name(far.end.node)}"
                conditions.append(Condition(title, cleared + deionisation, PRACTICE))
        return conditions

    def _far_end_time(self, far: _End, index: str) -> Expr | None:
        sheet, post, start = self.sheet, far.post, far.zone.start
        owner = f"Другой конец «{post.name}»"
        queries = three_phase_currents(Sense.MIN, far.end, [self._own_end(far.zone)])
        try:
            least = sheet.measure(
                [replace(each, open_ends=(start,)) for each in queries],
                f"far_end:{post.key}:current",
                "Наименьший ток трёхфазного КЗ у этого выключателя после его отключения",
                symbol=indexed("I_к.прот", index),
                unit="А",
                owner=owner,
            )
        except CalculationError:
            return None  # no regime feeds the line from there
        current_a = overcurrent.two_phase_current(least).value
        times_s, opens_s, why = (
            [] if far.faces_bus else register_times(post, current_a),
            [opening_s(post.bay) if post.bay else None],
            "",
        )
        cards = far.cards
        # An incomer is not directional, so it clears the line where nothing faster does.
        for card in (
            cards if cards or times_s or far.faces_bus else post.offering(OVERCURRENT, faces_bus=True)
        ):
            settings = sheet.around.settings(card.calculation)
            if not settings.result:  # one that only waits for its turn will have this card recalculated
                why = why or settings.why_not
            else:
                protection = offered(settings.result, reverse=far.faces_bus)
                if not far.faces_bus:
                    times_s += card_times(settings.result, current_a)
                elif protection and math.isfinite(time_s := protection.time_s(current_a)):
                    times_s.append(time_s)
                opens_s.append(protection.opening_s if protection else None)
        if why or not times_s:
            sheet.around.lacks(self.blank, post, "защиты другого конца", why, kind="far_end")
            return None

        def given(key: str, title: str, symbol: str, value: float) -> Expr:
            details = {
                "symbol": indexed(symbol, index),
                "value": round(value, 6),
                "unit": "с",
                "owner": owner,
            }
            return symbol_of(self.note.given(f"far_end:{post.key}:{key}", title, "given", **details))

        if not any(opens_s):
            self.note.warn(f"{owner}: время отключения выключателя не задано и принято как у вакуумного.")
        opening = max(filter(None, opens_s), default=ASSUMED_OPENING_S)
        time = given("time", "Время защиты при этом двухфазном КЗ", "t_защ.прот", max(times_s))
        return time + given("opening", "Время отключения выключателя", "t_откл.прот", opening)
