"""Zero-sequence stages (ТНЗНП): every rule is practice. `ring_earth` sets the delayed ones in a ring."""

from apps.calc.declarations import Coefficient
from apps.calc.formula import Expr, as_expr
from apps.calc.numbers import exact
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common import overcurrent, switches
from apps.protection.common.working_current import working_current
from apps.protection.line_backup import cascade, grading
from apps.protection.line_backup import quantities as q
from apps.protection.line_backup.models import LineBackupInputs
from apps.protection.line_backup.neighbours import Graded, Surroundings
from apps.protection.line_backup.ring_earth import RingEarth
from apps.protection.line_backup.rows import NUMERALS
from apps.protection.line_backup.stages import EARTH, Stage

AT_THE_END = "при КЗ в конце линии"
COVERED_BY_NEXT = "Допустимо с обоснованием, если линию надёжно охватывает следующая ступень."
RESERVE_ADVICE = "Уточните kток и уставки смежных защит либо обоснуйте каскадное действие."


def _is_under(pickup: Expr, bounds: list[Condition]) -> bool:
    return any(exact(pickup.value) < exact(as_expr(each.value).value) for each in bounds)


class EarthFault:
    """Creating it sets the stages."""

    def __init__(self, inputs: LineBackupInputs, sheet: Worksheet, around: Surroundings) -> None:
        self.sheet, self.note, self.blank, self.lines = sheet, sheet.note, sheet.blank(), around.earth
        self.around, self._outdone = around, set[str]()
        self.step, self.least = (
            sheet.coefficient(q.STEP),
            cascade.least_on_line(sheet, around.ahead, q.EARTH_MIN),
        )
        self.required = sheet.coefficient(q.LINE_SENSITIVITY)
        with self.note.section("ТНЗНП: небаланс и I ступень"):
            self.unbalances = self._unbalances(inputs)
            self._describe_autotransformers(around)
            self.induced, self.dividers = self._above_induced(around), around.dividers
            self.coupled_time = around.coupled_time
            self.by_number = {1: self._first()}
        self.cover_required = self.required
        self.ring: RingEarth | None = None
        is_sensitive = all(any(self._is_sensitive(each, s) for s in each.stages[:2]) for each in self.lines)
        if self.lines and around.needs_ladder(is_sensitive):
            self.ring = RingEarth(self)
            self.cover_required = self.ring.required
            if not sheet.data.foreseen:
                self.ring.set_stages()
        else:
            self._set_on_a_chain()
        self.stages = self.in_use()
        grading.require_order(self.blank, EARTH, self.stages)

    def in_use(self) -> list[Stage]:
        return [each for n, each in self.by_number.items() if switches.is_on(self.blank, f"earth_{n}")]

    def _set_on_a_chain(self) -> None:
        stages = self.by_number
        with self.note.section("ТНЗНП: II ступень"):
            partners = self._partners([each.stages[:2] for each in self.lines])
            stages[2] = self._delayed(2, partners, None)
        with self.note.section("ТНЗНП: III ступень"):
            later = [
                each.stages[each.stages.index(used) + 1 : 3] or [used]
                for each, used in zip(self.lines, partners, strict=True)
            ]
            stages[3] = self._delayed(3, self._partners(later), stages[2])
        with self.note.section("ТНЗНП: IV ступень"):
            before = stages[3] if switches.is_on(self.blank, "earth_3") else stages[2]
            stages[4] = self._delayed(4, [each.stages[-1] for each in self.lines], before)
            number = 4 if "earth_4" not in self._outdone else max(self.numbers_in_use(), default=4)
            if number != 4:
                self.check_cover("earth_4_sensitivity", number, self.required)
            self.check_reserve(number)

    def numbers_in_use(self) -> list[int]:
        return [number for number in self.by_number if switches.is_on(self.blank, f"earth_{number}")]

    def _unbalances(self, inputs: LineBackupInputs) -> list[Condition]:
        k = self.sheet.coefficient
        margin, share = k(q.UNBALANCE_MARGIN), k(q.UNBALANCE)
        fault = share * self.sheet.fault(q.EXTERNAL_MAX, q.ROLE)
        fault = self.note.step("I_0нб", fault, "Небаланс при внешнем трёхфазном КЗ", unit="А", ref=PRACTICE)
        load = share * k(q.SELF_START) * working_current(self.sheet, inputs.line)
        load = self.note.step("I_0нб.нагр", load, "Небаланс при самозапуске", unit="А", ref=PRACTICE)
        self.load_unbalance = overcurrent.load_condition(
            margin, k(q.EARTH_RESET), load, PRACTICE, title="отстройка от небаланса при нагрузке"
        )
        return [
            overcurrent.fault_condition(margin, fault, PRACTICE, "отстройка от небаланса при внешнем КЗ"),
            self.load_unbalance,
        ]

    @property
    def coupled_waits(self) -> list[Condition]:
        title = "селективность с ТНЗНП линии, связанной взаимоиндукцией"
        return [Condition(title, self.coupled_time + self.step, PRACTICE)] if self.coupled_time else []

    @property
    def divider_waits(self) -> list[Condition]:
        return [
            Condition(f"селективность с защитой {each.name}", each.earth_time + self.step, PRACTICE)
            for each in self.dividers
            if each.earth_time
        ]

    def _above_induced(self, around: Surroundings) -> list[Condition]:
        """Every stage stays above this current, but the last two may wait for the coupled line instead."""
        if not around.induced:
            return []
        margin, title = self.sheet.coefficient(q.BEHIND_MARGIN), "отстройка от наведённого тока"
        return [overcurrent.fault_condition(margin, around.induced, PRACTICE, title)]

    def _describe_autotransformers(self, around: Surroundings) -> None:
        """A stage either stays above an earth fault behind them, or waits for their protections."""
        self.behind: list[Condition] = []
        passing = [each for each in around.transformers if each.passes_earth_faults]
        self.waits = [
            Condition(f"селективность с защитой {each.name}", each.time + self.step, PRACTICE)
            for each in passing
            if each.time
        ]
        if passing:
            margin, fault = self.sheet.coefficient(q.BEHIND_MARGIN), self.sheet.fault(q.EARTH_BEHIND, q.ROLE)
            title = "отстройка от КЗ на землю за автотрансформатором"
            self.behind.append(overcurrent.fault_condition(margin, fault, PRACTICE, title))
            self.note.warn(
                "Убедитесь, что время защиты автотрансформатора учитывает и его ТЗНП: "
                "с ним согласованы последние ступени ТНЗНП."
            )

    def above_next_lines(self, margin: Coefficient) -> list[Condition]:
        sheet = self.sheet
        return cascade.above_next_lines(
            sheet, self.around.ahead, q.EARTH_MAX, "Наибольший ток 3I0", sheet.coefficient(margin)
        )

    def _first(self) -> Stage:
        pickup = overcurrent.set_instantaneous(
            self.blank,
            "earth_current_1",
            margin=self.sheet.coefficient(q.EARTH_MARGIN),
            fault=self.sheet.fault(q.EARTH_MAX, q.ROLE),
            ref=PRACTICE,
            also=[*self.unbalances, *self.behind, *self.induced, *self.above_next_lines(q.EARTH_MARGIN)],
        )
        near = (
            self.sheet.fault(q.EARTH_NEAR_MAX, q.ROLE)
            if self.sheet.has_fault(q.EARTH_NEAR_MAX, q.ROLE)
            else None
        )
        if near and near.value < pickup.value:
            why = "она не видит КЗ даже в начале линии"
            if not switches.enable(self.blank, "earth_1", False, why):
                self.note.verdict(f"I ступень ТНЗНП выведена: {why}.", PRACTICE)
        else:
            grading.switch_on_if_settable(self.blank, "earth_1", "earth_current_1", "I ступень ТНЗНП")
        return Stage("I", pickup, grading.set_no_delay(self.blank, "earth_delay_1"))

    def coordination(self, each: Graded, stage: Stage) -> Condition:
        margin = self.sheet.coefficient(q.EARTH_COORDINATION) * each.share_at(stage)
        title = f"согласование {stage.mentioned(each.name)}"
        return overcurrent.coordination_condition(margin, stage.pickup, PRACTICE, title)

    def _is_sensitive(self, line: Graded, stage: Stage) -> bool:
        return self.least.value >= self.required.value * as_expr(self.coordination(line, stage).value).value

    def _partners(self, candidates: list[list[Stage]]) -> list[Stage]:
        return grading.pick_stages(candidates, lambda n, stage: self._is_sensitive(self.lines[n], stage))

    def _switch(self, number: int, bounds: list[Condition], pickup: Expr) -> None:
        """A stage that would be no finer than a faster one could never trip."""
        key, finest = f"earth_{number}", self.in_use()[-1:]
        if number == 3 and not (self.lines or self.behind or self.coupled_time):
            switches.enable(self.blank, key, False, "согласовать не с чем, и ступень повторяла бы вторую")
        elif (
            finest
            and self.blank.fixed(f"earth_current_{number}") is None
            and _is_under(finest[0].pickup, bounds)
        ):
            self._leave_off(number, f"по согласованию она была бы грубее {finest[0].numeral} ступени")
        elif number == 4 and self._repeats_third(pickup):
            self._leave_off(number, "она повторяла бы III ступень с большей выдержкой")
        else:
            grading.switch_on(self.blank, key)

    def _repeats_third(self, pickup: Expr) -> bool:
        """Unless the engineer has set it, or it is in force and is to stay."""
        is_set = any(self.blank.fixed(row) is not None for row in ("earth_current_4", "earth_delay_4"))
        if is_set or self.blank.kept("earth_4") == "предусмотрена":
            return False
        third = self.by_number[3].pickup
        return switches.is_on(self.blank, "earth_3") and exact(pickup.value) >= exact(third.value)

    def _leave_off(self, number: int, why: str) -> None:
        if not switches.enable(self.blank, key := f"earth_{number}", False, why):
            self._outdone.add(key)
            self.note.verdict(f"{NUMERALS[number - 1]} ступень ТНЗНП выведена: {why}.", PRACTICE)

    def _delayed(self, number: int, partners: list[Stage], before: Stage | None) -> Stage:
        blank, key, numeral = self.blank, f"earth_current_{number}", NUMERALS[number - 1]
        pairs = list(zip(self.lines, partners, strict=True))
        bounds = [*(self.coordination(each, stage) for each, stage in pairs), *self.unbalances]
        bounds += [] if before and self.coupled_time else self.induced
        if number == 2 and (self.behind or self.coupled_time):
            pickup = blank.choose(key, at_least=[*bounds, *self.behind])
        elif self.lines or number == 4:
            pickup = blank.choose(key, at_least=bounds)
        else:
            covering = Condition("надёжный охват линии", self.least / self.required, PRACTICE)
            pickup = blank.choose(key, at_least=bounds, at_most=[covering], prefer=covering)
        self._switch(number, bounds, pickup)
        advice = COVERED_BY_NEXT if number < 4 else RESERVE_ADVICE
        self._check(
            f"earth_{number}_sensitivity", number, AT_THE_END, self.least, pickup, self.required, advice
        )

        delays = [grading.after(stage, each.name, self.step, PRACTICE) for each, stage in pairs]
        if _is_under(pickup, self.behind):
            delays += self.waits
        if _is_under(pickup, self.induced):
            delays += self.coupled_waits
        if before:
            delays += self.divider_waits
            delays.append(grading.after(before, "этой защиты", self.step, PRACTICE))
        else:
            delays.append(grading.after_instantaneous(self.step, PRACTICE))
            for each, stage in pairs:
                if stage is not each.stages[0]:
                    title = stage.mentioned(each.name)
                    self.note.verdict(
                        f"Ради чувствительности II ступень ТНЗНП согласована {title}.", PRACTICE
                    )
        return Stage(numeral, pickup, blank.choose(f"earth_delay_{number}", at_least=delays))

    def check_cover(self, key: str, number: int, required: Expr) -> None:
        pickup = self.by_number[number].pickup
        self._check(key, number, AT_THE_END, self.least, pickup, required, RESERVE_ADVICE)

    def check_reserve(self, number: int) -> None:
        """The keys name the fourth stage whichever is the last, so a justification outlives a regrading."""
        required, pickup = self.sheet.coefficient(q.RESERVE_SENSITIVITY), self.by_number[number].pickup
        for n, each in enumerate(self.around.lines, 1):
            if each.i0_min:
                key, place = f"earth_4_reserve_{each.key or n}", f"при КЗ в конце {each.name}"
                self._check(key, number, place, each.i0_min, pickup, required, RESERVE_ADVICE)

    def _check(
        self, key: str, number: int, place: str, current: Expr, pickup: Expr, required: Expr, advice: str
    ) -> None:
        overcurrent.check_sensitivity(
            self.blank,
            key,
            f"Чувствительность {NUMERALS[number - 1]} ступени ТНЗНП {place}",
            current=current,
            pickup=pickup,
            required=required,
            row=f"earth_current_{number}",
            advice=advice,
        )
