"""What both terminals set alike: the voltage start, the grading and sensitivity of МТЗ, over-voltage."""

from collections.abc import Sequence
from dataclasses import replace

from apps.calc.curves import Stage
from apps.calc.formula import SQRT3, Expr, greatest
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE, Series
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.faults.fault import BranchEnd
from apps.grid.models.stations import same_voltage_class
from apps.protection.common import overcurrent
from apps.protection.common.back_feed import NETWORK_DELAY, BackupTimes
from apps.protection.common.below import Ahead
from apps.protection.common.protection_below import FUSE, RELAY_KINDS
from apps.protection.common.selectivity import Grading
from apps.protection.common.switches import enable
from apps.protection.common.time_current import on_chart, selectivity_chart
from apps.protection.generator import quantities as q
from apps.protection.generator.inputs import GeneratorInputs
from apps.protection.generator.machine import Machine, known
from apps.protection.generator.site import Site

SMALL_MACHINE_MW = 1
ASK_FOR_DELAY = (
    "генератор питает КЗ за повышающим трансформатором. Создайте расчёт этих защит, внесите их ступени в "
    "присоединение или задайте наибольшую выдержку защит присоединений в исходных данных"
)


class Feeders:
    """The protections that the generator backs up. Only times are graded: the voltage start, not the
    current, tells a fault from load, and the generator gives only a part of a feeder's fault current."""

    def __init__(self, inputs: GeneratorInputs, sheet: Worksheet, machine: Machine) -> None:
        self.sheet, self.machine = sheet, machine
        self.step = sheet.coefficient(q.GRADING_STEP)
        self.typed = None if inputs.feeder_time_s is None else sheet.read(inputs, "feeder_time_s")
        reset, error, margin = map(sheet.coefficient, (q.RESET_TIME, q.TIMER_ERROR, q.TIME_MARGIN))
        after_opening = overcurrent.time_after_opening(reset=reset, timer_error=error, margin=margin)
        site, transformer, ahead = machine.site, inputs.transformer, None
        if site:
            assert sheet.network
            ahead = Ahead(site.zone.start, [site.zone], has_typed_time=self.typed is not None)
            step_ups = sheet.network.switchgear.items(each.element for each in site.step_ups[:1])
            transformer = transformer or next(iter(step_ups.values()), None)
        self.grading = Grading(
            sheet,
            inputs.rows["below"],
            voltage_kv=inputs.generator.voltage_kv,
            step=self.step,
            through=machine.terminal_max_a,
            ref=q.OVERCURRENT_REF,
            windings_kv=(transformer.u_hv_kv, transformer.u_lv_kv) if transformer else (),
            after_opening=after_opening,
            ahead=ahead,
        )
        times = [*filter(None, [self.typed]), *(self._times_above(inputs, site) if site else ())]
        self.longest = greatest(times) if times else None  # of the protections that are graded by time alone
        self._compare_typed()
        self._warn_of_unknown_breakers(after_opening)

    def _times_above(self, inputs: GeneratorInputs, site: Site) -> list[Expr]:
        """Of each step-up transformer and, unless its МТЗ waits for them, of the protections behind it."""
        sheet, network, voltage_kv = self.sheet, self.sheet.network, inputs.generator.voltage_kv
        assert network
        backup, scheme = BackupTimes(sheet, self.typed, ASK_FOR_DELAY), network.switchgear.scheme
        rows = [each for each in self.grading.neighbours if each.origin.row]

        def turn_to(end: BranchEnd) -> float:
            """Returns the rated current there. A row typed at that voltage stands for whatever is unknown."""
            side_kv = network.voltages_kv[end.node]
            backup.is_covered = any(
                same_voltage_class(each.origin.protection.voltage_kv, side_kv) and not each.origin.calculation
                for each in rows
            )
            return self.machine.rated_a.value * voltage_kv / side_kv

        for step_up in site.step_ups:
            *middle, high = scheme.terminals_beyond(step_up.end)
            post, *others = sheet.around.posts(network, [high, *middle])
            current_a = turn_to(high)
            results = backup.add(post, current_a)
            if not any(NETWORK_DELAY in result.offers for result in results):
                backup.add_network(high, current_a)
                backup.add_peers(high, current_a)
            # The transformer's card waits for its MV side. Typed HV stages promise no such thing.
            for end, own in () if results else zip(middle, others, strict=True):
                if not scheme.same_level(end.node, step_up.end.node):
                    backup.add_side(own, end, turn_to(end))
        return backup.times

    def _compare_typed(self) -> None:
        for each in self.grading.neighbours if self.typed else ():
            times = [stage.setting for stage in each.protection.stages if stage.is_definite]
            if self.typed and times and not each.origin.row:
                self.sheet.blank().require(
                    f"covers_{each.origin.key}",
                    f"Заданная выдержка не меньше времени защиты {each.name}",
                    max(times) <= self.typed.value,
                    ref=PRACTICE,
                    advice=f"Эта защита ждёт {format_quantity(max(times), 'с')}, и расчёт выполнен по ней. "
                    "Очистите поле в исходных данных или увеличьте выдержку.",
                )

    def _warn_of_unknown_breakers(self, after_opening: Expr) -> None:
        """Only a calculation below tells its breaker's opening time; a fuse has no breaker."""
        steps = [
            (f"защитой {each.name}", each.step)
            for each in self.grading.neighbours
            if each.protection.opening_s is None and each.kind is not RELAY_KINDS[FUSE]
        ]
        if self.longest:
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
        multiple = self.machine.terminal_max_a / stage.pickup_a
        if self.longest:
            needed = stage.setting_for(multiple, self.longest + self.step)
            found.append(
                Condition("ступень селективности с защитами присоединений", needed, q.OVERCURRENT_REF)
            )
        return found or [
            Condition(
                "отстройка от защит без выдержки времени", stage.setting_for(multiple, self.step), PRACTICE
            )
        ]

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
        if self.longest:
            ends = (min(stage.pickup_a for stage in stages), greatest_a)
            line = [(current, on_chart(self.longest.value)) for current in ends]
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


def set_voltage_start(
    sheet: Worksheet, machine: Machine, *, reset: Expr | None = None, combined: bool = True
) -> None:
    """`reset` is only for a terminal in which the U2 element picks the under-voltage one up."""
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
        reset=reset,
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


def require_protections(sheet: Worksheet, *, has_main: bool, has_backup: bool) -> None:
    """A stage that is off, or that only signals, clears no fault."""
    blank = sheet.blank()
    if sheet.data.inputs.generator.power_mw > SMALL_MACHINE_MW:
        blank.require(
            "differential_in_use",
            "Дифференциальная защита генератора введена",
            has_main,
            ref="РЭ ЭКРА 217, п. 1.5.22.1",
            advice="Генератору мощностью более 1 МВт она нужна. Введите её или укажите в обосновании, "
            "какое устройство её выполняет.",
        )
    blank.require(
        "overcurrent_in_use",
        "Резервная МТЗ введена и отключает генератор",
        has_backup,
        ref="РЭ ЭКРА 217, п. 1.5.1.1",
        advice="Иначе генератор продолжит питать внешнее КЗ. Введите МТЗ с действием на отключение, "
        "а без дифференциальной защиты — и на гашение поля.",
    )


def set_overvoltage(sheet: Worksheet, machine: Machine) -> None:
    blank, ref = sheet.blank(), q.OVERVOLTAGE_REF
    with sheet.note.section("Защита от повышения напряжения"):
        enable(blank, "over", True, "защита изоляции при сбросе нагрузки")
        pickup = sheet.coefficient(q.OVERVOLTAGE) * machine.rated_v
        blank.choose("over_pickup", at_least=[Condition("отстройка от рабочего напряжения", pickup, ref)])
        delay = sheet.coefficient(q.OVERVOLTAGE_TIME)
        blank.choose("over_time", at_least=[Condition("отстройка от переходных процессов", delay, ref)])
