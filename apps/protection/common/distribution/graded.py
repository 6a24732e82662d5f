"""The МТЗ that is graded with the protections below. Its rows are `oc`, `oc_pickup`, `oc_curve`,
`oc_delay` and `oc_factor`; those of the reverse direction begin with `reverse_`."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace

from apps.calc.curves import DEFINITE, Stage
from apps.calc.declarations import Coefficient
from apps.calc.errors import CalculationError
from apps.calc.formula import Expr, as_expr, greatest
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE, Origin
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common.below import Ahead
from apps.protection.common.distribution import above
from apps.protection.common.distribution import quantities as q
from apps.protection.common.distribution.inputs import (
    ASSUMED_CLOSING_S,
    ASSUMED_OPENING_S,
    CURVES,
    FREE_CURVES,
    BreakerInputs,
    LineInputs,
)
from apps.protection.common.offers import Room, publish_room
from apps.protection.common.overcurrent import check_sensitivity, load_condition, time_after_opening
from apps.protection.common.selectivity import Grading
from apps.protection.common.switches import enable
from apps.protection.common.time_current import Protection
from apps.protection.common.tuning import Above, Reach, Rows, Tuning, stacked

REVERSE_ROWS, REVERSE_WORDS = "reverse_", "обратное направление"
TIMER_ERROR_SHARE = 0.02  # of a digital relay's delay


@dataclass(frozen=True)
class Rules:
    """Where the sources differ: their coefficients and their clauses."""

    margin: Coefficient
    reset: Coefficient
    coordination: Coefficient
    load_ref: str
    coordination_ref: str
    time_ref: str
    sensitivity_ref: str


def stage_of(name: str, pickup: Expr, setting: Expr, curve: int = 1) -> Stage:
    """These menus have no ranges that would keep a typed value sensible."""
    if pickup.value <= 0 or setting.value < 0:
        raise CalculationError(f"{name}: ток срабатывания должен быть больше нуля, а время — не меньше нуля.")
    return Stage(name, pickup.value, setting.value, curve)


def sag_current(least_fault: Expr, share: Expr) -> Expr:
    """The least current of a fault that leaves only this share of the voltage."""
    return (1 - share) * least_fault


def _after_opening(sheet: Worksheet) -> Expr:
    error, reset, margin = map(sheet.coefficient, (q.TIMER_ERROR, q.RESET_TIME, q.TIME_MARGIN))
    return time_after_opening(reset=reset, timer_error=error, margin=margin)


def opening_time(sheet: Worksheet) -> Expr:
    return sheet.breaker_time(q.ROLE, "opening_s", ASSUMED_OPENING_S)


def closing_time(sheet: Worksheet) -> Expr:
    return sheet.breaker_time(q.ROLE, "closing_s", ASSUMED_CLOSING_S)


def grading_step(sheet: Worksheet) -> Expr:
    """Above a protection whose breaker is no slower than this one."""
    needed = sheet.note.step(
        "Δt_расч",
        opening_time(sheet) + _after_opening(sheet),
        "Ступень селективности по её составляющим",
        unit="с",
        ref=q.clause("(5.5)"),
    )
    step = greatest([needed, sheet.coefficient(q.STEP)])
    return sheet.note.step("Δt", step, "Ступень селективности с цифровым реле", unit="с", ref=q.STEP.ref)


class GradedStage:
    """Reads the protections below, then sets the stage. `stages` gathers all that is switched on."""

    def __init__(
        self,
        inputs: BreakerInputs,
        sheet: Worksheet,
        rules: Rules,
        through: Expr,
        ahead: Ahead | None,
        *,
        distribution: Expr | None = None,
        windings_kv: Sequence[float] = (),
        reverse: bool = False,
    ) -> None:
        self.is_reverse, self.oc = reverse, f"{REVERSE_ROWS if reverse else ''}oc"
        self.inputs, self.sheet, self.rules, self.through = inputs, sheet, rules, through
        self.note, self.blank = sheet.note, sheet.blank()
        self.ahead = ahead
        self.stages: list[Stage] = []
        with self.section("Ступень селективности и нижестоящие защиты"):
            self.voltage = sheet.read(inputs.bus, "voltage_kv")
            self.step = grading_step(sheet)
            self.grading = Grading(
                sheet,
                [row for row in inputs.rows["below"] if row.reverse == reverse],
                voltage_kv=self.voltage.value,
                step=self.step,
                through=through,
                ref=rules.time_ref,
                star_delta=inputs.may_feed_star_delta,
                windings_kv=windings_kv,
                distribution=distribution,
                after_opening=_after_opening(sheet),
                ahead=ahead,
            )
            if ahead and not self.grading.neighbours:
                self.note.remark("Нижестоящих защит с известными уставками в модели сети нет.")
            elif not self.grading.neighbours:
                self.note.warn(f"{self.titled('Нижестоящие защиты не заданы')}: МТЗ ни с чем не согласована.")

    def titled(self, title: str) -> str:
        return f"{title} ({REVERSE_WORDS})" if self.is_reverse else title

    def section(self, title: str) -> AbstractContextManager[None]:
        return self.note.section(self.titled(title))

    def reach(self, key: str, zone: str, current: Expr, required: Coefficient) -> Reach:
        return Reach(key, zone, current, self.sheet.coefficient(required), required is q.MAIN_SENSITIVITY)

    def set(
        self,
        name: str,
        load: Expr,
        reaches: Sequence[Reach],
        *,
        voltage_start: bool = False,
        also: Sequence[Condition] = (),
    ) -> Expr:
        """Sets the stage and checks that it sees `reaches`. Returns the accepted pickup."""
        sheet, rules, self.load, self.reaches = self.sheet, self.rules, load, reaches
        is_on = enable(self.blank, self.oc, True, "защита присоединения от междуфазных КЗ")
        coordination = sheet.coefficient(rules.coordination)
        margin, reset = sheet.coefficient(rules.margin), sheet.coefficient(rules.reset)
        self_start = None if voltage_start else sheet.read(self.inputs, "self_start")
        self.above_load = load_condition(margin, reset, load, rules.load_ref, self_start)
        floors = [
            self.above_load,
            *also,
            *self.grading.pickup_conditions(coordination, rules.coordination_ref, load),
        ]
        tuning = Tuning(
            self.blank,
            Rows(f"{self.oc}_pickup", f"{self.oc}_delay", f"{self.oc}_factor"),
            [(self.grading, 1)],
            floors,
            reaches,
            self.through.value,
            self.step.value,
            self._above,
            self._curves(),
            sheet.coefficient(q.LEAST_FACTOR).value,
        )
        tuned = tuning.choose()
        self._advise_on_curve(tuning)
        self.pickup = self.blank.choose(
            f"{self.oc}_pickup",
            at_least=floors,
            at_most=tuned.at_most,
            prefer=tuned.prefer,
            advice="Проверьте ток нагрузки и коэффициент трансформации ТТ.",
        )
        chosen = self._set_curve(tuned.curve)
        stage = stage_of(name, self.pickup, as_expr(0), CURVES.get(chosen, tuned.curve))
        self.setting = self._set_time(stage)
        self.stage = stage_of(name, self.pickup, self.setting, stage.curve)
        if is_on:
            self.stages.append(self.stage)
            # A bus's breaker is not counted on to take a curve: a transformer above it has none.
            self._offer_room(tuning.curves if isinstance(self.inputs, LineInputs) else tuning.curves[:1])
        for each in reaches:
            self._check_sensitivity(each)
        return self.pickup

    def _curves(self) -> list[int]:
        """One that the engineer chose, or that is in force and is to stay, is the only one."""
        if (fixed := self.blank.fixed(f"{self.oc}_curve")) in CURVES:
            return [CURVES[str(fixed)]]
        if self.inputs.curve or self.blank.fixed(f"{self.oc}_delay") is not None:
            return [self.inputs.curve or DEFINITE]
        if (kept := self.blank.kept(f"{self.oc}_curve")) in CURVES:
            return [CURVES[str(kept)]]
        return self._free_curves

    @property
    def _free_curves(self) -> list[int]:
        offered = {CURVES.get(each) for each in self.blank.lead.menu.rows[f"{self.oc}_curve"].options}
        return [curve for curve in FREE_CURVES if curve in offered or curve == DEFINITE]

    def _set_curve(self, curve: int) -> str:
        wanted = next(title for title, number in CURVES.items() if number == (self.inputs.curve or curve))
        if self.inputs.curve:
            return self.blank.switch(f"{self.oc}_curve", wanted, "задано в исходных данных", Origin.EQUIPMENT)
        why = "зависимая не даёт заметного выигрыша" if curve == DEFINITE else "с ней КЗ отключаются быстрее"
        return self.blank.switch(f"{self.oc}_curve", wanted, why, ref=PRACTICE)

    def _above(self) -> list[Above]:
        """Whatever stands above has at least to back this zone up."""
        sheet, margin = self.sheet, self.sheet.coefficient(self.rules.coordination).value
        ways: list[list[Room]]
        if self.is_reverse:
            ways = []
        elif self.ahead and self.ahead.stand:
            ways = [list(above.in_network(sheet, self.ahead.zones[0].start, self.ahead.stand.faces_bus))]
        else:
            ways = list(above.by_tables(sheet, self.voltage.value))
        required = sheet.coefficient(q.RESERVE_SENSITIVITY).value
        ceilings_a = [each.current.value / required for each in self.reaches if each.is_main]
        unknown = [Room("", self.voltage.value, 0, 0, ceilings_a)]
        return [
            each
            for way in [*filter(None, ways)] or [unknown]
            for each in stacked(way, self.load.value, margin)
        ]

    def _offer_room(self, curves: Sequence[int]) -> None:
        fixed_a = self.blank.fixed(f"{self.oc}_pickup")
        lowest_a, ceilings_a = as_expr(self.above_load.value).value, [each.highest_a for each in self.reaches]
        if isinstance(fixed_a, float):
            lowest_a, ceilings_a = fixed_a, [fixed_a]
        name, voltage_kv = self.inputs.terminal.name, self.voltage.value
        publish_room(self.note, Room(name, voltage_kv, self.load.value, lowest_a, ceilings_a, curves))

    def _advise_on_curve(self, tuning: Tuning) -> None:
        if self.inputs.curve and (found := tuning.gain_s(self._free_curves)):
            gain = format_quantity(round(found[1], 1), "с")
            self.note.warn(
                f"Характеристика МТЗ задана в исходных данных. Характеристика «{found[0].curve_name}» "
                f"отключала бы КЗ в среднем на {gain} быстрее: очистите поле, чтобы её подобрать."
            )

    def time_conditions(self, stage: Stage) -> list[Condition]:
        """With nothing below, a step above a protection without delay."""
        multiple = greatest([self.through / stage.pickup_a, 1])
        alone = Condition(
            "отстройка от защит без выдержки времени", stage.setting_for(multiple, self.step), PRACTICE
        )
        return self.grading.time_conditions(stage) or [alone]

    def _set_time(self, stage: Stage) -> Expr:
        conditions = self.time_conditions(stage)
        if stage.is_definite:
            delay = self.blank.choose(f"{self.oc}_delay", at_least=conditions)
            self._warn_of_timer_error(delay.value)
            return delay
        least = Condition("наименьший коэффициент", self.sheet.coefficient(q.LEAST_FACTOR), PRACTICE)
        factor = self.blank.choose(f"{self.oc}_factor", at_least=[*conditions, least])
        time = replace(stage, setting=factor.value).traced_time(
            greatest([self.through / self.pickup, 1]), factor
        )
        self.note.step("t_к", time, f"Время {stage.name} при наибольшем токе КЗ в конце зоны", unit="с")
        return factor

    def _warn_of_timer_error(self, delay_s: float) -> None:
        allowed, reset, margin = (
            self.sheet.coefficient(c).value for c in (q.TIMER_ERROR, q.RESET_TIME, q.TIME_MARGIN)
        )
        error = TIMER_ERROR_SHARE * delay_s
        if error > allowed and opening_time(self.sheet).value + reset + 2 * error + margin > self.step.value:
            self.note.warn(
                f"Погрешность выдержки времени МТЗ может достигать {format_quantity(error, 'с')} "
                "(2 % уставки): ступень селективности её не покрывает. Уточните погрешность в коэффициентах."
            )

    def _check_sensitivity(self, reach: Reach) -> None:
        check_sensitivity(
            self.blank,
            reach.key,
            f"Чувствительность МТЗ {reach.zone}",
            current=reach.current,
            pickup=self.pickup,
            required=reach.required,
            ref=self.rules.sensitivity_ref,
            row=f"{self.oc}_pickup",
            advice="Уменьшите ток срабатывания, примените пуск по напряжению или сократите зону защиты."
            if reach.is_main
            else "Уменьшите ток срабатывания или обоснуйте отказ от дальнего резервирования.",
        )

    def warn_of_no_reserve(self) -> None:
        if self.sheet.network:
            self.note.remark("Зоны резервирования нет: за зоной защиты нет линий и трансформаторов.")
            return
        what = self.titled("Чувствительность МТЗ в зоне резервирования")
        self.note.warn(f"{what} не проверена: ток КЗ в ней не задан.")

    def _check_ratings(self, max_fault: Expr, load: Expr) -> None:
        bay, advice = self.sheet.bays[q.ROLE], "Проверьте данные выключателя в реестре или замените его."
        for field, name, value, scale in (
            ("rated_current_a", "Рабочий ток не больше номинального тока выключателя", load, 1),
            ("breaking_ka", "Ток КЗ не больше номинального тока отключения", max_fault, 1000),
        ):
            if bay and getattr(bay, field):
                limit = self.sheet.read(bay, field) if scale == 1 else scale * self.sheet.read(bay, field)
                self.blank.check(field, name, value, "≤", limit, unit="А", ref=PRACTICE, advice=advice)

    def conclude(self, max_fault: Expr, load: Expr, faults: Sequence[tuple[str, Expr]]) -> Protection:
        with self.section("Проверка селективности"):
            self._check_ratings(max_fault, load)
            name = self.titled(self.inputs.terminal.name)
            own = self.grading.protection(
                name,
                self.stages,
                max_fault_a=max_fault.value,
                load_a=load.value,
                opening_s=opening_time(self.sheet).value,
            )
            self.grading.conclude(self.blank, own, [(label, each.value) for label, each in faults])
        return own

    def longest_time(self) -> Expr:
        """Of the МТЗ: for a dependent curve, the time at its pickup."""
        if self.stage.is_definite:
            return self.setting
        title = f"Время {self.stage.name} при токе срабатывания"
        time = self.stage.traced_time(1, self.setting)
        return self.note.step("t_защ", time, title, unit="с", ref=q.clause("п. 5.5.1"))

    def sag_time(self, least_fault: Expr, share: Expr) -> Expr:
        """Of the МТЗ, for the weakest fault that pulls the voltage down to this share of the rated one."""
        if self.stage.is_definite:
            return self.setting
        multiple = sag_current(least_fault, share) / self.pickup
        time = self.stage.traced_time(greatest([multiple, 1]), self.setting)
        title = f"Время {self.stage.name} при КЗ, снижающем напряжение до уставки ЗМН"
        return self.note.step("t_защ.U", time, title, unit="с", ref=PRACTICE)
