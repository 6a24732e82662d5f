"""Four directional zero-sequence stages (ТНЗНП). The source names them; every rule here is practice."""

from apps.calc.formula import Expr, as_expr
from apps.calc.numbers import exact
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common import overcurrent, switches
from apps.protection.common.working_current import working_current
from apps.protection.line_backup import grading
from apps.protection.line_backup import quantities as q
from apps.protection.line_backup.models import LineBackupInputs
from apps.protection.line_backup.neighbours import Graded, Surroundings
from apps.protection.line_backup.rows import NUMERALS
from apps.protection.line_backup.stages import Stage


def _is_under(pickup: Expr, bounds: list[Condition]) -> bool:
    return any(exact(pickup.value) < exact(as_expr(each.value).value) for each in bounds)


class EarthFault:
    """Creating it sets the stages."""

    def __init__(self, inputs: LineBackupInputs, sheet: Worksheet, around: Surroundings) -> None:
        self.sheet, self.note, self.blank, self.lines = sheet, sheet.note, sheet.blank(), around.earth
        self.step, self.least = sheet.coefficient(q.STEP), sheet.fault(q.EARTH_MIN, q.ROLE)
        self.required = sheet.coefficient(q.LINE_SENSITIVITY)
        with self.note.section("ТНЗНП: небаланс и I ступень"):
            self.unbalances = self._unbalances(inputs)
            self._describe_autotransformers(around)
            self.induced, self.dividers = self._above_induced(around), around.dividers
            self.coupled_time = around.coupled_time
            stages = [self._first()]
        with self.note.section("ТНЗНП: II ступень"):
            partners = self._partners([each.stages[:2] for each in self.lines])
            stages.append(self._delayed(2, partners, None))
        with self.note.section("ТНЗНП: III ступень"):
            later = [
                each.stages[each.stages.index(used) + 1 : 3] or [used]
                for each, used in zip(self.lines, partners, strict=True)
            ]
            stages.append(self._delayed(3, self._partners(later), stages[1]))
        with self.note.section("ТНЗНП: IV ступень"):
            before = stages[2] if switches.is_on(self.blank, "earth_3") else stages[1]
            stages.append(self._delayed(4, [each.stages[-1] for each in self.lines], before))
            self._check_reserve(stages[3], around)
        self.stages = [s for n, s in enumerate(stages, 1) if switches.is_on(self.blank, f"earth_{n}")]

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

    def _first(self) -> Stage:
        self.note.remark("Все ступени направлены в линию: от КЗ за спиной они не отстраиваются.", PRACTICE)
        pickup = overcurrent.set_instantaneous(
            self.blank,
            "earth_current_1",
            margin=self.sheet.coefficient(q.EARTH_MARGIN),
            fault=self.sheet.fault(q.EARTH_MAX, q.ROLE),
            ref=PRACTICE,
            also=[*self.unbalances, *self.behind, *self.induced],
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

    def _coordination(self, each: Graded, stage: Stage) -> Condition:
        margin = self.sheet.coefficient(q.EARTH_COORDINATION) * each.share_at(stage)
        title = f"согласование {stage.mentioned(each.name)}"
        return overcurrent.coordination_condition(margin, stage.pickup, PRACTICE, title)

    def _partners(self, candidates: list[list[Stage]]) -> list[Stage]:
        def is_sensitive(number: int, stage: Stage) -> bool:
            pickup = as_expr(self._coordination(self.lines[number], stage).value)
            return self.least.value >= self.required.value * pickup.value

        return grading.pick_stages(candidates, is_sensitive)

    def _delayed(self, number: int, partners: list[Stage], before: Stage | None) -> Stage:
        blank, key, numeral = self.blank, f"earth_current_{number}", NUMERALS[number - 1]
        if number == 3 and not (self.lines or self.behind or self.coupled_time):
            switches.enable(blank, "earth_3", False, "согласовать не с чем, и ступень повторяла бы вторую")
        else:
            grading.switch_on(blank, f"earth_{number}")
        pairs = list(zip(self.lines, partners, strict=True))
        bounds = [*(self._coordination(each, stage) for each, stage in pairs), *self.unbalances]
        bounds += [] if before and self.coupled_time else self.induced
        if number == 2 and (self.behind or self.coupled_time):
            pickup = blank.choose(key, at_least=[*bounds, *self.behind])
        elif self.lines or number == 4:
            pickup = blank.choose(key, at_least=bounds)
        else:
            covering = Condition("надёжный охват линии", self.least / self.required, PRACTICE)
            pickup = blank.choose(key, at_least=bounds, at_most=[covering], prefer=covering)
        self._check(
            f"earth_{number}_sensitivity", number, "при КЗ в конце линии", self.least, pickup, self.required
        )

        delays = [grading.after(stage, each.name, self.step, PRACTICE) for each, stage in pairs]
        if _is_under(pickup, self.behind):
            delays += self.waits
        if self.coupled_time and _is_under(pickup, self.induced):
            title = "селективность с ТНЗНП линии, связанной взаимоиндукцией"
            delays.append(Condition(title, self.coupled_time + self.step, PRACTICE))
        if before:
            delays += [
                Condition(f"селективность с защитой {each.name}", each.earth_time + self.step, PRACTICE)
                for each in self.dividers
                if each.earth_time
            ]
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

    def _check_reserve(self, last: Stage, around: Surroundings) -> None:
        required = self.sheet.coefficient(q.RESERVE_SENSITIVITY)
        for number, each in enumerate(around.lines, 1):
            if each.i0_min:
                place = f"при КЗ в конце {each.name}"
                self._check(
                    f"earth_4_reserve_{each.key or number}", 4, place, each.i0_min, last.pickup, required
                )

    def _check(self, key: str, number: int, place: str, current: Expr, pickup: Expr, required: Expr) -> None:
        overcurrent.check_sensitivity(
            self.blank,
            key,
            f"Чувствительность {NUMERALS[number - 1]} ступени ТНЗНП {place}",
            current=current,
            pickup=pickup,
            required=required,
            row=f"earth_current_{number}",
            advice="Уточните kток и уставки смежных защит либо обоснуйте каскадное действие."
            if number == 4
            else "Допустимо с обоснованием, если линию надёжно охватывает следующая ступень.",
        )
