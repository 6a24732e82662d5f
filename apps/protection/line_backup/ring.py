"""What distance zones and earth-fault stages share in a ring: the ladder, its delays, its compromise."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from apps.calc.formula import Expr, as_expr
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.links import PREFIX
from apps.cards.worksheet import Worksheet
from apps.grading import outline
from apps.grading.ladder import NOISE, Bound, Held, Purpose, Relay, Rung, plan
from apps.protection.common import switches
from apps.protection.line_backup import grading
from apps.protection.line_backup import quantities as q
from apps.protection.line_backup.ahead import Span
from apps.protection.line_backup.neighbours import Graded, Surroundings
from apps.protection.line_backup.rows import NUMERALS
from apps.protection.line_backup.stages import Stage, StageKind

FORWARD = "вперед"
NOT_NEEDED = "предыдущие ступени уже дают всё, что позволяют смежные защиты и нагрузка"


@dataclass(frozen=True)
class Rows:
    """Of one function: the keys of a stage's rows, with {} for its number."""

    kind: StageKind
    count: int
    switch: str
    pickup: str
    delay: str
    side: str
    first_spare: int  # from this one on a stage can look back, and trips only if the terminal is wired so


@dataclass(frozen=True)
class Option:
    """One way to be selective on a stretch ahead: wait for this stage or, with none, see no fault there."""

    bound: Bound
    owner: str
    wait: Callable[[], Condition] | None  # called, like `limit`, only for an option that the note is to show
    limit: Callable[[str], Condition]  # of the numeral of the stage that is being set
    span: Span | None = None  # of the adjacent line that leads there


class Ladder:
    """`reach_of` turns the value of a pickup's row into a reach."""

    def __init__(
        self,
        sheet: Worksheet,
        around: Surroundings,
        rows: Rows,
        lines: Sequence[Graded],
        reach_of: Callable[[float], float],
        step: Expr,
    ) -> None:
        self.sheet, self.around, self.rows, self.reach_of = sheet, around, rows, reach_of
        self.blank, self.step, self.ceiling = (
            sheet.blank(),
            step,
            sheet.coefficient(q.RING_TIME),
        )
        self.lines = [replace(e, stages=[s for s in e.stages if not s.is_last_in_ring]) for e in lines]
        self._lines = lines
        self.numbers = [n for n in range(2, rows.count + 1) if not self._looks_back(n)]
        self.options: list[list[Option]] = []  # for each stretch ahead

    def _looks_back(self, number: int) -> bool:
        """Such a stage is the engineer's own."""
        side = self.blank.fixed(self.rows.side.format(number)) if number >= self.rows.first_spare else None
        return side not in (None, FORWARD)

    def _held(self, number: int, value_of: Callable[[str], float | str | None]) -> Held:
        switch, pickup, delay = (
            value_of(key.format(number)) for key in (self.rows.switch, self.rows.pickup, self.rows.delay)
        )
        is_on = None if switch is None else not str(switch).startswith(switches.OFF_WORDS)
        reach = self.reach_of(pickup) if isinstance(pickup, float) and pickup > 0 else None
        return Held(is_on, reach, delay if isinstance(delay, float) else None)

    @property
    def fixed(self) -> dict[int, Held]:
        return {number: self._held(number, self.blank.fixed) for number in self.numbers}

    @property
    def _kept(self) -> dict[int, Held]:
        return {n: self._held(n, self.blank.kept)._replace(is_firm=False) for n in self.numbers}

    def plan(self, relay: Relay) -> dict[int, Rung]:
        neighbours = [[each.bound for each in own] for own in self.options]
        return {rung.number: rung for rung in plan(replace(relay, neighbours=neighbours), self._kept)}

    def outline(
        self,
        relay: Relay,
        first: Stage,
        shares: Callable[[Graded], outline.Shares | None],
        last_waits: Sequence[Condition],
        **more: Any,
    ) -> outline.Outline:
        def setting(key: str) -> outline.Setting:
            values = (self.blank.fixed(key), self.blank.kept(key))
            numbers = (each if isinstance(each, float) else None for each in values)
            return outline.Setting(self.blank.lead.scale(key).grid, *numbers)

        keys = self.rows.pickup, self.rows.delay
        rows = {n: outline.Rows(NUMERALS[n - 1], *(setting(k.format(n)) for k in keys)) for n in self.numbers}
        neighbours = [
            outline.Neighbour(
                outline.Protection(each.stages[0].source, [stage.outlined for stage in each.stages]),
                self._last_step(each.stages[0]).value,
                shares(each),
            )
            for each in self._lines
        ]
        wait_s = max((as_expr(each.value).value for each in last_waits), default=0)
        details = relay, self._kept, rows, first.outlined, neighbours, self.around.is_in_ring
        return outline.Outline(*details, last_wait_s=wait_s, **more)

    def _last_step(self, after: Stage) -> Expr:
        return self.step if after.source.startswith(PREFIX) else self.sheet.coefficient(q.STEP)

    def switch(self, number: int, is_needed: bool) -> bool:
        key = self.rows.switch.format(number)
        why = "нужна для согласования со смежными защитами" if is_needed else NOT_NEEDED
        is_on = switches.enable(self.blank, key, is_needed, why, PRACTICE)
        if is_on and number >= self.rows.first_spare:
            why, row = "ступень согласована с защитами впереди", self.rows.pickup.format(number)
            switches.assume(self.blank, self.rows.side.format(number), FORWARD, why, row)
            self.sheet.note.warn(
                f"Действие {NUMERALS[number - 1]} ступени {self.rows.kind.title} на отключение назначают при "
                "конфигурировании терминала: проверьте, что оно назначено."
            )
        return is_on

    def partners(self, rung: Rung) -> Iterator[Option]:
        """Where a held time is too short for any option, the fastest one is shown as violated."""
        for options, number in zip(self.options, rung.partners, strict=True):
            if options and (number is not None or rung.purpose == Purpose.GRADED):
                yield options[number or 0]

    def limits(self, rung: Rung) -> list[Condition]:
        """Of the stretches that the stage does not see, only the nearest to being seen is named."""
        chosen = list(self.partners(rung))
        unseen = min((e for e in chosen if not e.wait), key=lambda each: each.bound.reach, default=None)
        return [each.limit(NUMERALS[rung.number - 1]) for each in chosen if each.wait or each is unseen]

    def delays(self, rung: Rung, before: Stage, waits: Sequence[Condition]) -> list[Condition]:
        delays = [grading.after_instantaneous(self.step, PRACTICE)]
        if rung.purpose == Purpose.LAST:
            slowest = (
                (each, max(each.stages, key=lambda s: s.time.value)) for each in self.lines if each.stages
            )
            delays += [grading.after(stage, e.name, self._last_step(stage), PRACTICE) for e, stage in slowest]
            if rung.level_s >= self.ceiling.value + 2 * self.step.value - NOISE:
                title = "селективность со ступенями, охватывающими свои линии"
                delays.append(Condition(title, self.ceiling + 2 * self.step, PRACTICE))
        else:
            awaited = (each.wait() for each in self.partners(rung) if each.wait)
            delays += {each.title: each for each in awaited}.values()
        if rung.purpose == Purpose.FORCED:
            delays.append(
                Condition(
                    "селективность со всеми согласованными ступенями",
                    self.ceiling + self.step,
                    PRACTICE,
                )
            )
        return [*delays, *waits, Condition(f"не быстрее {before.numeral} ступени", before.time, PRACTICE)]

    def is_last_in_ring(self, rung: Rung) -> bool:
        return rung.purpose == Purpose.LAST and self.around.is_in_ring

    def remark_on(self, rung: Rung, time: Expr) -> None:
        name = f"{NUMERALS[rung.number - 1]} ступень {self.rows.kind.title}"
        if self.is_last_in_ring(rung):
            self.sheet.note.warn(
                f"{name} нужна для дальнего резервирования и с такими же ступенями кольца не согласована: "
                "КЗ, которое не отключила ни одна другая ступень, может отключить и эту линию."
            )
        elif rung.purpose == Purpose.FORCED:
            self._fail_for_loop(rung, name, time)

    def _fail_for_loop(self, rung: Rung, name: str, time: Expr) -> None:
        pairs = zip(self.options, rung.partners, strict=True)
        worst = min((own[n or 0] for own, n in pairs if own), key=lambda each: each.bound.reach)
        ceiling, waited = (format_quantity(each.value, "с") for each in (self.ceiling, time))
        sentences = (
            f"Ни одна ступень защит {worst.owner} не достаёт так далеко,",
            f"чтобы согласоваться с ней за {ceiling}.",
            self.around.ring_through(worst.span),
            f"{name} выбрана по чувствительности и ждёт {waited}: КЗ в конце линии отключается поздно,",
            "а при такой же ступени у соседа — неселективно.",
            f"Поможет основная защита или ВЧТО на {worst.owner} либо меньшая ступень селективности.",
            "Можно также разомкнуть кольцо." if self.around.is_in_ring else "",
        )
        self.blank.require(
            f"{self.rows.kind.key}_ring",
            f"Линию охватывает ступень {self.rows.kind.title}, согласованная со смежными защитами",
            False,
            ref=PRACTICE,
            row=self.rows.pickup.format(rung.number),
            advice=" ".join(filter(None, sentences)),
        )
