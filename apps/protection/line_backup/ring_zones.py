"""The delayed distance zones of a line in a ring: as many as it takes, each graded with faster ones."""

from functools import partial
from typing import TYPE_CHECKING

from apps.calc.formula import Expr, as_expr, sin
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.links import PREFIX
from apps.grading.ladder import Bound, Purpose, Relay, Rung
from apps.grading.outline import Outline, Shares
from apps.protection.line_backup import grading
from apps.protection.line_backup import quantities as q
from apps.protection.line_backup.neighbours import Graded
from apps.protection.line_backup.ring import Ladder, Option, Rows
from apps.protection.line_backup.rows import NUMERALS
from apps.protection.line_backup.stages import DISTANCE, Stage
from apps.protection.line_backup.transformers import Beyond
from apps.protection.line_backup.zone import LOAD_ADVICE, Zone

if TYPE_CHECKING:
    from apps.protection.line_backup.distance import Distance

ROWS = Rows(DISTANCE, 5, "zone_{}", "x_{}", "zone_delay_{}", "zone_direction_{}", first_spare=4)
SAME_WIDTH = 1.02
NOT_GRADED_IN_R = (
    "По оси R ступени ДЗ со смежными защитами не согласованы: они шире общей уставки кольца, или ширина "
    "смежных неизвестна. Междуфазное КЗ через сопротивление больше дугового может отключиться неселективно."
)
TITLE = "Дистанционная защита: {}"


def _ohms(condition: Condition) -> float:
    return as_expr(condition.value).value


class RingZones:
    def __init__(self, distance: "Distance") -> None:
        self.distance, self.sheet, self.blank = distance, distance.sheet, distance.blank
        self.sine, around = sin(distance.angle).value, distance.around
        self.transformers = [each for each in around.transformers if each.share_max]
        k = self.sheet.coefficient
        with self.sheet.note.section(TITLE.format("зоны, нужные в кольце")):
            lines = [each if each.stages else distance.assumed(each) for each in around.distance]
            self.ladder = Ladder(
                self.sheet, around, ROWS, lines, lambda x_ohm: x_ohm / self.sine, distance.step
            )
            self.places = distance.reserve_places()
            self.barriers = list(distance.behind(self.transformers, "тр"))
            self.cover = Condition("охват линии", k(q.ZONE_2_SENSITIVITY) * distance.farthest, PRACTICE)
            self.needs = [
                Condition("надёжный охват линии", k(q.LINE_SENSITIVITY) * distance.farthest, PRACTICE)
            ]
            self.needs += [
                Condition(f"чувствительность {each.place}", k(q.RESERVE_SENSITIVITY) * each.reach, PRACTICE)
                for each in self.places
            ]

    def _relay(self) -> Relay:
        distance, ladder, first = self.distance, self.ladder, self.distance.by_number[1]
        lowest_ohm, highest_ohm, _ = self.blank.grid("x_2")
        of_lines = [True, *(each.is_line for each in self.places)]
        return Relay(
            ladder.numbers,
            first.pickup.value if first.is_on else 0,
            [],
            [
                Bound(each.time.value if each.time else ladder.ceiling.value, _ohms(limit))
                for each, limit in zip(self.transformers, self.barriers, strict=True)
            ],
            lowest_ohm / self.sine,
            min(_ohms(distance.shape.load_limit), highest_ohm / self.sine),
            _ohms(self.cover),
            _ohms(self.cover),
            max(_ohms(need) for need, is_line in zip(self.needs, of_lines, strict=True) if is_line),
            max(map(_ohms, self.needs)),
            ladder.step.value,
            ladder.ceiling.value,
            ladder.fixed,
        )

    def set_zones(self) -> dict[int, Zone]:
        distance, relay = self.distance, self._relay()
        self.ladder.options = [[self._option(e, s) for s in e.stages] for e in self.ladder.lines if e.stages]
        rungs, zones = self.ladder.plan(relay), dict(distance.by_number)
        for number in self.ladder.numbers:
            with self.sheet.note.section(TITLE.format(f"{NUMERALS[number - 1]} ступень")):
                if self.ladder.switch(number, number in rungs) and number in rungs:
                    zones[number] = self._set(rungs[number], zones[max(zones)], relay)
        with self.sheet.note.section(TITLE.format("чувствительность")):
            in_use = [number for number, zone in zones.items() if zone.is_on] or [1]
            last = max(in_use, key=lambda number: zones[number].pickup.value)
            covering = next((n for n in in_use if zones[n].pickup.value >= relay.line_reach), last)
            distance.check_cover(covering, zones[covering].pickup)
            distance.check_reserve(last, zones[last], self.places)
        return zones

    def outline(self) -> Outline:
        first, waits = self.distance.by_number[1], self._waits_for(self.transformers, is_last=True)
        details = {"forced_reach": _ohms(self.cover), "sine": self.sine}
        return self.ladder.outline(self._relay(), first, self._shares, waits, **details)

    def _shares(self, line: Graded) -> Shares:
        def limit_ohm(numeral: str, reach_ohm: float) -> float:
            return self.distance.coordinated(line, Stage(numeral, as_expr(reach_ohm), as_expr(0))).value

        start_ohm = limit_ohm("I", 0)
        return Shares(start_ohm, limit_ohm("I", 1) - start_ohm, limit_ohm("II", 1) - start_ohm)

    def _needs(self, rung: Rung, before: Stage, relay: Relay) -> list[Condition]:
        """Those that cannot be met are left to the checks."""
        if rung.purpose == Purpose.GRADED:
            is_covering = before.pickup.value < relay.line_reach <= rung.reach
            return [self.cover] if is_covering and self.blank.kept(f"x_{rung.number}") else []
        needs = self.needs if rung.purpose == Purpose.LAST else [self.cover]
        return needs if max(map(_ohms, needs)) < relay.most_reach else []

    def _waits(self, rung: Rung) -> list[Condition]:
        is_last = rung.purpose == Purpose.LAST
        awaited = self.transformers if is_last else [self.transformers[n] for n in rung.awaited]
        return self._waits_for(awaited, is_last)

    def _waits_for(self, awaited: list[Beyond], is_last: bool) -> list[Condition]:
        times = [(each.name, each.time) for each in awaited]
        times += [(each.name, each.phase_time) for each in self.distance.around.dividers if is_last]
        return [
            Condition(f"селективность с защитой {name}", time + self.ladder.step, q.DISTANCE)
            for name, time in times
            if time
        ]

    def _set(self, rung: Rung, before: Zone, relay: Relay) -> Zone:
        distance, ladder, number = self.distance, self.ladder, rung.number
        shape, limits = distance.shape_of(number), []
        if rung.purpose == Purpose.GRADED:
            limits = [
                *ladder.limits(rung),
                *(each for n, each in enumerate(self.barriers) if n not in rung.awaited),
            ]
        x, reach = distance.set_reach(
            number, [*limits, shape.load_limit], needs=self._needs(rung, before, relay)
        )
        r = self._set_width(number, before, shape.width_limit, rung.purpose == Purpose.LAST)
        delay = self.blank.choose(
            f"zone_delay_{number}", at_least=ladder.delays(rung, before, self._waits(rung))
        )
        ladder.remark_on(rung, delay)
        is_last = ladder.is_last_in_ring(rung)
        return Zone(NUMERALS[number - 1], reach, delay, x, r, shape.slope, True, is_last_in_ring=is_last)

    def _option(self, line: Graded, stage: Stage) -> Option:
        title, reach = stage.mentioned(line.name), self.distance.coordinated(line, stage)

        def limit(numeral: str) -> Condition:
            named = self.distance.ohms(f"Z_{numeral}.{line.index}", reach, f"Согласование {title}")
            return Condition(f"согласование {title}", named, q.DISTANCE)

        wait = partial(grading.after, stage, line.name, self.ladder.step, q.DISTANCE)
        return Option(Bound(stage.time.value, reach.value), line.name, wait, limit, line.line.span)

    def _set_width(self, number: int, before: Zone, load: Condition, is_last: bool) -> Expr:
        distance, key = self.distance, f"r_{number}"
        if is_last:
            return self.blank.choose(key, at_most=[load])
        arc = self.sheet.coefficient(q.ARC_STRETCH) * distance.arc
        needs = [
            Condition("охват линии и удлинившейся дуги", distance.resistance + arc, PRACTICE),
            Condition(f"охват {before.numeral} ступени", before.r, PRACTICE),
        ]
        common = distance.common_width
        r = self.blank.choose(key, at_least=needs, at_most=[load], prefer=common, advice=LOAD_ADVICE)
        is_foreign = any(
            not each.stages[0].source.startswith(PREFIX)
            for each in self.ladder.lines
            if each.line.span and each.stages
        )
        if common and (is_foreign or r.value > SAME_WIDTH * _ohms(common)):
            self.sheet.note.warn(NOT_GRADED_IN_R)
        return r
