"""What both terminals set alike: the voltage start, the grading and sensitivity of МТЗ, over-voltage."""

from collections.abc import Sequence
from dataclasses import replace

from apps.calc.curves import Stage
from apps.calc.formula import SQRT3, Expr
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE, Series
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common import overcurrent
from apps.protection.common.protection_below import FUSE, RELAY_KINDS
from apps.protection.common.selectivity import Grading
from apps.protection.common.switches import enable
from apps.protection.common.time_current import on_chart, selectivity_chart
from apps.protection.generator import quantities as q
from apps.protection.generator.inputs import GeneratorInputs
from apps.protection.generator.machine import Machine, known


class Feeders:
    """The protections that the generator backs up. Only times are graded: the voltage start, not the
    current, tells a fault from load, and the generator gives only a part of a feeder's fault current."""

    def __init__(self, inputs: GeneratorInputs, sheet: Worksheet, machine: Machine) -> None:
        self.sheet, self.machine = sheet, machine
        self.step = sheet.coefficient(q.GRADING_STEP)
        self.typed = None if inputs.feeder_time_s is None else sheet.read(inputs, "feeder_time_s")
        reset, error, margin = map(sheet.coefficient, (q.RESET_TIME, q.TIMER_ERROR, q.TIME_MARGIN))
        after_opening = overcurrent.time_after_opening(reset=reset, timer_error=error, margin=margin)
        transformer = inputs.transformer
        self.grading = Grading(
            sheet,
            inputs.rows["below"],
            voltage_kv=inputs.generator.voltage_kv,
            step=self.step,
            through=machine.terminal_max_a,
            ref=q.OVERCURRENT_REF,
            windings_kv=(transformer.u_hv_kv, transformer.u_lv_kv) if transformer else (),
            after_opening=after_opening,
        )
        self._warn_of_unknown_breakers(after_opening)

    def _warn_of_unknown_breakers(self, after_opening: Expr) -> None:
        """Only a calculation below tells its breaker's opening time; a fuse has no breaker."""
        steps = [
            (f"защитой {each.name}", each.step)
            for each in self.grading.neighbours
            if each.protection.opening_s is None and each.kind is not RELAY_KINDS[FUSE]
        ]
        if self.typed:
            steps.append(("защитами присоединений", self.step))
        for name, step in steps:
            left_s = round(step.value - after_opening.value, 6)
            advice = (
                f"её хватает, если оно не больше {format_quantity(left_s, 'с')}. Иначе увеличьте"
                if left_s > 0
                else "на отключение в ней нет запаса. Увеличьте"
            )
            self.sheet.note.warn(
                f"Ступень селективности с {name} принята без учёта времени отключения выключателя: "
                f"{advice} Δt в коэффициентах."
            )

    def conditions(self, stage: Stage) -> list[Condition]:
        """Lower bounds of the stage's delay, or of its k."""
        found = self.grading.time_conditions(stage)
        if self.typed:
            needed = stage.setting_for(self.machine.terminal_max_a / stage.pickup_a, self.typed + self.step)
            found.append(
                Condition("ступень селективности с защитами присоединений", needed, q.OVERCURRENT_REF)
            )
        return found

    def plot(self, stages: Sequence[Stage]) -> None:
        """Each stage has its own line: they differ in their voltage start, not only in time."""
        if not stages:
            return
        greatest_a = self.machine.terminal_max_a.value
        first, *others = (
            self.grading.protection(each.name, [each], max_fault_a=greatest_a) for each in stages
        )
        backup_a = self.sheet.fault(q.BACKUP_MIN, q.ROLE).value
        faults = [("КЗ в зоне резервирования", backup_a), ("КЗ на выводах", greatest_a)]
        chart = selectivity_chart(replace(first, below=(*others, *first.below)), faults)
        if self.typed:
            ends = (min(stage.pickup_a for stage in stages), greatest_a)
            line = [(current, on_chart(self.typed.value)) for current in ends]
            chart.series.append(Series("Выдержка защит присоединений", line, "dashed"))
        self.sheet.note.plot(chart)


def check_currents(
    sheet: Worksheet, machine: Machine, key: str, name: str, pickup: Expr, *, backs_up: bool
) -> None:
    """`key` is the pickup's row."""
    zones = [("main", "на выводах", machine.terminal_min_a, q.MAIN_SENSITIVITY)]
    if backs_up:
        zones.append(
            ("backup", "в зоне резервирования", sheet.fault(q.BACKUP_MIN, q.ROLE), q.BACKUP_SENSITIVITY)
        )
        sheet.note.warn(
            "Затухание тока генератора за время выдержки МТЗ не рассчитывается: "
            "паспортные данные и модель сети "
            "дают начальные значения. Если оно существенно, введите токи КЗ на момент срабатывания."
        )
    for zone, place, current, required in zones:
        overcurrent.check_sensitivity(
            sheet.blank(),
            f"{key}_{zone}",
            f"Чувствительность {name} к КЗ {place}",
            current=current,
            pickup=pickup,
            required=sheet.coefficient(required),
            ref=q.SENSITIVITY_REF,
            row=key,
        )


def set_voltage_start(sheet: Worksheet, machine: Machine, *, reset: Expr, combined: bool = True) -> None:
    blank, required = sheet.blank(), sheet.coefficient(q.BACKUP_SENSITIVITY)
    pickup = overcurrent.set_voltage_start(
        blank,
        "start_voltage",
        share=sheet.coefficient(q.START_VOLTAGE),
        rated=machine.rated_v,
        ref=q.OVERCURRENT_REF,
    )
    overcurrent.check_voltage_sensitivity(
        blank,
        "start_voltage_sensitivity",
        "Чувствительность пуска по напряжению в зоне резервирования",
        pickup=pickup,
        residual=1000 * sheet.fault(q.BACKUP_VOLTAGE, q.ROLE),
        required=required,
        ref=q.OVERCURRENT_REF,
        reset=reset if combined else None,
        row="start_voltage",
    )
    u2 = overcurrent.set_negative_sequence_start(
        blank, "start_u2", share=sheet.coefficient(q.START_U2), rated=machine.rated_v / SQRT3, ref=PRACTICE
    )
    if combined and (least_u2 := known(sheet, q.BACKUP_U2)):
        overcurrent.check_negative_sequence_sensitivity(
            blank,
            "start_u2_sensitivity",
            "Чувствительность органа U2 в зоне резервирования",
            voltage=1000 * least_u2,
            pickup=u2,
            required=required,
            row="start_voltage",
        )


def set_overvoltage(sheet: Worksheet, machine: Machine) -> None:
    blank, ref = sheet.blank(), q.OVERVOLTAGE_REF
    with sheet.note.section("Защита от повышения напряжения"):
        enable(blank, "over", True, "защита изоляции при сбросе нагрузки")
        pickup = sheet.coefficient(q.OVERVOLTAGE) * machine.rated_v
        blank.choose("over_pickup", at_least=[Condition("отстройка от рабочего напряжения", pickup, ref)])
        delay = sheet.coefficient(q.OVERVOLTAGE_TIME)
        blank.choose("over_time", at_least=[Condition("отстройка от переходных процессов", delay, ref)])
