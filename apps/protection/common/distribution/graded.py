"""The МТЗ that is graded with the protections below. Its rows are `oc`, `oc_pickup`, `oc_curve`,
`oc_delay` and `oc_factor`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from apps.calc.curves import Stage
from apps.calc.declarations import Coefficient
from apps.calc.errors import CalculationError
from apps.calc.formula import Expr, as_expr, greatest
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE, Origin
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common.below import Ahead
from apps.protection.common.distribution import quantities as q
from apps.protection.common.distribution.inputs import (
    ASSUMED_CLOSING_S,
    ASSUMED_OPENING_S,
    CURVES,
    BreakerInputs,
)
from apps.protection.common.overcurrent import check_sensitivity, set_delayed, time_after_opening
from apps.protection.common.selectivity import Grading
from apps.protection.common.switches import enable
from apps.protection.common.time_current import Protection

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
    ) -> None:
        self.inputs, self.sheet, self.rules, self.through = inputs, sheet, rules, through
        self.note, self.blank = sheet.note, sheet.blank()
        self.stages: list[Stage] = []
        with self.note.section("Ступень селективности и нижестоящие защиты"):
            self.voltage = sheet.read(inputs.bus, "voltage_kv")
            self.step = grading_step(sheet)
            self.grading = Grading(
                sheet,
                inputs.rows["below"],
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
                self.note.warn("Нижестоящие защиты не заданы: МТЗ ни с чем не согласована.")

    def set(
        self, name: str, load: Expr, *, voltage_start: bool = False, also: Sequence[Condition] = ()
    ) -> Expr:
        """Returns the accepted pickup."""
        sheet, rules, self.load = self.sheet, self.rules, load
        is_on = enable(self.blank, "oc", True, "защита присоединения от междуфазных КЗ")
        coordination = sheet.coefficient(rules.coordination)
        self.pickup = set_delayed(
            self.blank,
            "oc_pickup",
            margin=sheet.coefficient(rules.margin),
            reset=sheet.coefficient(rules.reset),
            load=load,
            self_start=None if voltage_start else sheet.read(self.inputs, "self_start"),
            ref=rules.load_ref,
            also=[*also, *self.grading.pickup_conditions(coordination, rules.coordination_ref, load)],
        )
        wanted = next(title for title, number in CURVES.items() if number == self.inputs.curve)
        chosen = self.blank.switch("oc_curve", wanted, "задано в исходных данных", Origin.EQUIPMENT)
        stage = stage_of(name, self.pickup, as_expr(0), CURVES.get(chosen, self.inputs.curve))
        self.setting = self._set_time(stage)
        self.stage = stage_of(name, self.pickup, self.setting, stage.curve)
        if is_on:
            self.stages.append(self.stage)
        return self.pickup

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
            delay = self.blank.choose("oc_delay", at_least=conditions)
            self._warn_of_timer_error(delay.value)
            return delay
        least = Condition("наименьший коэффициент", self.sheet.coefficient(q.LEAST_FACTOR), PRACTICE)
        factor = self.blank.choose("oc_factor", at_least=[*conditions, least])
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

    def check_sensitivity(self, key: str, zone: str, current: Expr, required: Coefficient) -> None:
        is_main = required is q.MAIN_SENSITIVITY
        check_sensitivity(
            self.blank,
            key,
            f"Чувствительность МТЗ {zone}",
            current=current,
            pickup=self.pickup,
            required=self.sheet.coefficient(required),
            ref=self.rules.sensitivity_ref,
            row="oc_pickup",
            advice="Уменьшите ток срабатывания, примените пуск по напряжению или сократите зону защиты."
            if is_main
            else "Уменьшите ток срабатывания или обоснуйте отказ от дальнего резервирования.",
        )

    def warn_of_no_reserve(self) -> None:
        if self.sheet.network:
            self.note.remark("Зоны резервирования нет: за зоной защиты нет линий и трансформаторов.")
            return
        self.note.warn("Чувствительность МТЗ в зоне резервирования не проверена: ток КЗ в ней не задан.")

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
        with self.note.section("Проверка селективности"):
            self._check_ratings(max_fault, load)
            name = self.inputs.terminal.name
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
