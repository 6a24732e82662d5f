"""The delayed earth-fault stages of a line in a ring. A stage's reach is the reciprocal of its current."""

from typing import TYPE_CHECKING

from apps.calc.formula import as_expr
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.grading.ladder import Bound, Purpose, Relay, Rung
from apps.grading.outline import Outline
from apps.protection.line_backup import quantities as q
from apps.protection.line_backup.ring import Ladder, Rows
from apps.protection.line_backup.rows import NUMERALS
from apps.protection.line_backup.sight import Sight
from apps.protection.line_backup.stages import EARTH, Stage

if TYPE_CHECKING:
    from apps.protection.line_backup.earth import EarthFault

ROWS = Rows(EARTH, 6, "earth_{}", "earth_current_{}", "earth_delay_{}", "earth_side_{}", first_spare=5)
LENIENT = (
    "Чтобы охватить линию, ступени ТНЗНП согласованы при исправных защитах и при всех системах в работе. "
    "При отказе защиты или при полном отключении системы они могут сработать излишне: см. испытание и аудит."
)
LEAST_A = 1e-6  # stands for no current


def _reach(condition: Condition) -> float:
    return 1 / max(as_expr(condition.value).value, LEAST_A)


class RingEarth:
    def __init__(self, earth: "EarthFault") -> None:
        self.earth, self.sheet, self.blank = earth, earth.sheet, earth.blank
        with self.sheet.note.section("ТНЗНП: чувствительность"):
            step = self.sheet.coefficient(q.RING_STEP) if earth.around.is_in_ring else earth.step
            self.ladder = Ladder(
                self.sheet, earth.around, ROWS, earth.lines, lambda amperes: 1 / amperes, step
            )
            reserve = self.sheet.coefficient(q.RESERVE_SENSITIVITY)
            self.required, spare = (
                self.sheet.coefficient(each) for each in (q.RING_SENSITIVITY, q.RING_SPARE)
            )
        self.cover = Condition("охват линии", earth.least / self.required, PRACTICE)
        self.spare = Condition("охват линии с запасом", earth.least / spare, PRACTICE)
        self.needs = [Condition("надёжный охват линии", earth.least / earth.required, PRACTICE)] + [
            Condition(f"чувствительность при КЗ в конце {each.name}", each.i0_min / reserve, PRACTICE)
            for each in earth.around.lines
            if each.i0_min
        ]
        self.sight = Sight(earth, step, as_expr(self.spare.value).value)
        # Each with the delays that a stage below it must have. With none known, every stage stays above it.
        passable = [(each, earth.waits) for each in earth.behind]
        passable += [(each, earth.coupled_waits) for each in earth.induced]
        self.barriers = [(each, waits) for each, waits in passable if waits]
        self.floors = [*earth.unbalances, *(each for each, waits in passable if not waits)]

    def _relay(self) -> Relay:
        earth, ladder = self.earth, self.ladder
        lowest_a, highest_a, _ = self.blank.grid("earth_current_2")
        needed = max(map(_reach, self.needs))
        return Relay(
            ladder.numbers,
            max((1 / each.pickup.value for each in earth.in_use()), default=0),
            [],
            [
                Bound(max(as_expr(each.value).value for each in waits) - ladder.step.value, _reach(limit))
                for limit, waits in self.barriers
            ],
            1 / highest_a,
            min(1 / lowest_a, *map(_reach, self.floors)),
            _reach(self.cover),
            _reach(self.spare),
            needed,
            needed,
            ladder.step.value,
            ladder.ceiling.value,
            ladder.fixed,
        )

    def set_stages(self) -> None:
        earth, relay = self.earth, self._relay()
        self.ladder.options = self.sight.options(self.ladder.lines)
        rungs, stages = self.ladder.plan(relay), earth.by_number
        for number in self.ladder.numbers:
            with self.sheet.note.section(f"ТНЗНП: {NUMERALS[number - 1]} ступень"):
                if self.ladder.switch(number, number in rungs) and number in rungs:
                    stages[number] = self._set(rungs[number], stages[max(stages)], relay)
        with self.sheet.note.section("ТНЗНП: чувствительность"):
            in_use = earth.numbers_in_use() or [1]
            last = min(in_use, key=lambda number: stages[number].pickup.value)
            covering = next((n for n in in_use if 1 / stages[n].pickup.value >= relay.line_reach), last)
            earth.check_cover("earth_2_sensitivity", covering, self.required)
            earth.check_cover("earth_4_sensitivity", last, earth.required)
            earth.check_reserve(last)
        if earth.around.is_in_ring and any(
            e.bound.is_lenient for r in rungs.values() for e in self.ladder.partners(r)
        ):
            self.sheet.note.warn(LENIENT)

    def outline(self) -> Outline:
        return self.ladder.outline(
            self._relay(),
            self.earth.by_number[1],
            self.sight.shares,
            self.earth.divider_waits,
            forced_reach=_reach(self.needs[0]),
            watched=self.sight.outlined(),
            margin=self.sight.margin.value,
        )

    def _needs(self, rung: Rung, before: Stage, relay: Relay) -> tuple[list[Condition], Condition | None]:
        """The upper bounds, and the preferred value. Those that cannot be met are left to the checks."""
        if rung.purpose == Purpose.GRADED:
            is_covering = 1 / before.pickup.value < relay.line_reach <= rung.reach
            needs = [self.cover] if is_covering and self.blank.kept(f"earth_current_{rung.number}") else []
            return needs, self.spare if rung.reach == relay.lenient_reach else None
        needs = self.needs if rung.purpose == Purpose.LAST else self.needs[:1]
        needs = needs if max(map(_reach, needs)) < relay.most_reach else []
        return needs, max(needs, key=_reach, default=None)

    def _waits(self, rung: Rung) -> list[Condition]:
        waits = [each for n in rung.awaited for each in self.barriers[n][1]]
        return waits + self.earth.divider_waits if rung.purpose == Purpose.LAST else waits

    def _set(self, rung: Rung, before: Stage, relay: Relay) -> Stage:
        ladder, number, bounds = self.ladder, rung.number, self.floors
        if rung.purpose == Purpose.GRADED:
            closed = (each for n, (each, _) in enumerate(self.barriers) if n not in rung.awaited)
            bounds = [*ladder.limits(rung), *bounds, *closed]
        needs, finest = self._needs(rung, before, relay)
        pickup = self.blank.choose(f"earth_current_{number}", at_least=bounds, at_most=needs, prefer=finest)
        delay = self.blank.choose(
            f"earth_delay_{number}", at_least=ladder.delays(rung, before, self._waits(rung))
        )
        ladder.remark_on(rung, delay)
        return Stage(NUMERALS[number - 1], pickup, delay, is_last_in_ring=ladder.is_last_in_ring(rung))
