"""The three overcurrent stages (1.5.1), their voltage start (1.5.4) and logical bus protection (1.5.2).

The manual describes these elements but gives no formulas for their settings.
"""

from dataclasses import dataclass

from apps.calc.curves import Stage
from apps.calc.formula import Expr, greatest
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common import overcurrent
from apps.protection.common.switches import enable
from apps.protection.generator import backup
from apps.protection.generator import quantities as q
from apps.protection.generator.ekra import quantities as eq
from apps.protection.generator.ekra.inputs import EkraInputs
from apps.protection.generator.ekra.matrix import SPLIT, TRIP, leave_whole_bus, outputs_of
from apps.protection.generator.ekra.reactances import Reactances
from apps.protection.generator.ekra.settings import is_provided, recommend, set_reset_ratio
from apps.protection.generator.ekra.timing import Timing, set_timing
from apps.protection.generator.machine import Machine, known, subtransient_emf

STAGES = ("oc1", "oc2", "oc3")
COMBINED_START = "по РН ПпН и/или U2>"


@dataclass(frozen=True)
class Times:
    graded: Expr  # one step above the feeders' protections
    slowest: Expr  # of all protections against phase faults, the generator's own included
    split: Expr | None  # one step after МТЗ-2 has split the buses; None if it does not split them


def set_overcurrent(inputs: EkraInputs, sheet: Worksheet, machine: Machine, x: Reactances) -> Times:
    note, blank = sheet.note, sheet.blank()
    leave_whole_bus(sheet, machine)
    with note.section("МТЗ-1: отсечка с выдержкой времени"):
        feeders = backup.Feeders(inputs, sheet, machine)
        stages = _set_cut_off(inputs, sheet, machine, x, feeders)
    with note.section("МТЗ-2: резервная ступень с пуском по напряжению"):
        second_on = enable(blank, "oc2", True, "резервирует Id и защиты присоединений", "п. 1.5.1.1")
        pickup = _set_pickup(sheet, machine, "oc2", "МТЗ-2", backs_up=True)
        second = set_timing(sheet, "oc2", "МТЗ-2", pickup, machine.terminal_max_a, feeders.conditions)
    with note.section("МТЗ-3: ступень на случай отказа цепей напряжения"):
        third_on = enable(blank, "oc3", True, "действует при близких КЗ без пуска по напряжению", PRACTICE)
        second_trips = second_on and TRIP in outputs_of(sheet, "oc2_t1", "oc2_t2")
        third_pickup = _set_pickup(sheet, machine, "oc3", "МТЗ-3", backs_up=not second_trips)

        def after_second(stage: Stage) -> list[Condition]:
            if not second_on:
                return feeders.conditions(stage)
            needed = stage.setting_for(machine.terminal_max_a / stage.pickup_a, second.longest + feeders.step)
            return [Condition("ступень селективности с МТЗ-2", needed, PRACTICE)]

        third = set_timing(sheet, "oc3", "МТЗ-3", third_pickup, machine.terminal_max_a, after_second)
    in_use: list[Timing] = [timing for timing, on in ((second, second_on), (third, third_on)) if on]
    feeders.plot(stages + [timing.stage for timing in in_use])

    with note.section("Времена, от которых отстраиваются другие защиты"):
        needed = [each.value for each in feeders.conditions(Stage("МТЗ-2", pickup.value, 0))]
        graded = note.step(
            "t_согл", greatest(needed), "Время, согласованное с защитами присоединений", unit="с"
        )
        own = [*([blank.accepted("oc1_t2")] if stages else []), *(timing.longest for timing in in_use)]
        longest = greatest([graded - feeders.step, *own])
        slowest = note.step("t_макс", longest, "Наибольшее время защит от междуфазных КЗ", unit="с")
        outputs = outputs_of(sheet, "oc2_t1")
        splits = second_on and SPLIT in outputs and TRIP not in outputs
        times = Times(graded, slowest, second.first + feeders.step if splits else None)
    with note.section("Логическая защита шин"):
        _set_bus_logic(sheet, machine, pickup, times)
    with note.section("Пуск по напряжению"):
        users = [*(f"{key}_voltage_start" for key in STAGES), "bus_logic_voltage_start"]
        needed_now = any(is_provided(blank, key) for key in users)
        enable(
            blank,
            "voltage_start",
            needed_now,
            "им пользуются токовые ступени" if needed_now else "он не нужен ни одной ступени",
        )
        mode = blank.switch(
            "voltage_start_mode",
            COMBINED_START,
            "орган U2> чувствительнее к несимметричным КЗ",
            ref="п. 1.5.4.2",
        )
        blank.enter("start_voltage_reset")
        backup.set_voltage_start(sheet, machine, combined=mode == COMBINED_START)
        note.remark(
            "Органы «РН ПпН» и «U2>» действуют независимо, поэтому коэффициент возврата чувствительности "
            "не повышает.",
            "п. 1.5.4.2",
        )
        if needed_now and mode != COMBINED_START:
            note.warn(
                "Пуск по напряжению выполнен без органа U2>, а его чувствительность проверена только при "
                "трёхфазном КЗ. Проверьте её и при несимметричных КЗ за трансформатором."
            )
        # Otherwise a fault that lasts until the last stage trips would pass for a failure of the VT.
        outlasts = Condition("дольше отключения КЗ", times.slowest + feeders.step, PRACTICE)
        blank.enter("vt_failure_time", at_least=[outlasts])
    _set_direction(sheet)
    return times


def _set_cut_off(
    inputs: EkraInputs, sheet: Worksheet, machine: Machine, x: Reactances, feeders: backup.Feeders
) -> list[Stage]:
    note, blank, k = sheet.note, sheet.blank(), sheet.coefficient
    beyond = known(sheet, eq.BACKUP_MAX)
    if beyond is None and x.transformer:
        loop = sheet.read(inputs.generator, "xd_subtransient_pu") + x.transformer / x.base
        current = subtransient_emf(inputs, sheet) / loop * machine.rated_a
        beyond = note.step(eq.BACKUP_MAX.symbol, current, eq.BACKUP_MAX.title, unit="А", ref=PRACTICE)
    title = "отстройка от КЗ за трансформатором" if beyond else "отстройка от КЗ на шинах"
    above_fault = overcurrent.fault_condition(
        k(q.LOAD_MARGIN), beyond or machine.terminal_max_a, PRACTICE, title
    )
    above_load = overcurrent.load_condition(
        k(q.LOAD_MARGIN), k(q.RESET_RATIO), machine.rated_a, PRACTICE, k(eq.OVERLOAD_LIMIT)
    )
    pickup = blank.choose("oc1_pickup", at_least=[above_fault, above_load], advice="Выведите ступень.")
    sensitivity = note.step(
        "k_ч.МТЗ-1", machine.terminal_min_a / pickup, "Чувствительность к КЗ на выводах", ref=PRACTICE
    )
    required = k(q.BACKUP_SENSITIVITY)
    useful = sensitivity.value >= required.value and blank.fits("oc1_pickup")
    why = "ступень чувствительна к КЗ на выводах" if useful else "у отстроенной ступени нет зоны действия"
    if is_on := enable(blank, "oc1", useful, why):
        name, advice = "Чувствительность МТЗ-1 к КЗ на выводах", "Выведите ступень: у неё нет зоны действия."
        blank.check("oc1_sensitivity", name, sensitivity, "≥", required, ref=PRACTICE, advice=advice)
    step = k(q.GRADING_STEP)
    bounds = [
        Condition("ступень селективности с быстродействующими защитами", k(eq.FAST_TIME) + step, PRACTICE)
    ]
    if is_on and pickup.value > 0:
        # The stage sees a fault just behind a feeder's breaker as it sees one on the buses.
        listed = feeders.grading.time_conditions(Stage("МТЗ-1", pickup.value, 0))
        pairs = zip(listed, feeders.grading.neighbours, strict=True)
        bounds += [condition for condition, below in pairs if below.through.value >= pickup.value]
        if feeders.typed:
            note.warn(
                "МТЗ-1 согласована только с быстродействующими защитами присоединений. Если не у всех "
                "присоединений есть отсечка, перечислите их защиты в таблице или увеличьте выдержку МТЗ-1."
            )
    t1 = blank.choose("oc1_t1", at_least=bounds)
    blank.choose("oc1_t2", at_least=[Condition("ступень после t1", t1 + step, PRACTICE)])
    with note.section(""):
        enable(blank, "oc1_voltage_start", False, "ток срабатывания выше любой нагрузки")
        enable(blank, "oc1_coarsening", False, "генератор включают после синхронизации, без броска тока")
        blank.enter(
            "oc1_coarse_pickup",
            at_least=[
                Condition(
                    "грубее основной уставки",
                    greatest([pickup, k(q.LOAD_MARGIN) * machine.terminal_max_a]),
                    PRACTICE,
                )
            ],
        )
    return [Stage("МТЗ-1", pickup.value, t1.value)] if is_on and pickup.value > 0 else []


def _set_pickup(sheet: Worksheet, machine: Machine, key: str, name: str, *, backs_up: bool) -> Expr:
    """In primary amperes. Without voltage start the stage must ride through an emergency overload."""
    blank, k, proposed = sheet.blank(), sheet.coefficient, key == "oc2"
    why = (
        "позволяет отстроиться только от номинального тока"
        if proposed
        else "ступень не зависит от цепей напряжения"
    )
    with_voltage = enable(blank, f"{key}_voltage_start", proposed, why, "п. 1.5.1.3")
    load = overcurrent.load_condition(
        k(q.LOAD_MARGIN),
        set_reset_ratio(sheet, f"{key}_reset"),
        machine.rated_a / blank.accepted("neutral_base"),
        q.OVERCURRENT_REF if with_voltage else PRACTICE,
        None if with_voltage else k(eq.OVERLOAD_LIMIT),
        "отстройка от номинального тока" if with_voltage else "отстройка от аварийной перегрузки",
    )
    per_unit = blank.choose(f"{key}_pickup", at_least=[load])
    pickup = sheet.note.step(
        f"I_с.з.{name}", per_unit * blank.accepted("neutral_base"), "Первичный ток срабатывания", unit="А"
    )
    backup.check_currents(sheet, machine, f"{key}_pickup", name, pickup, backs_up=backs_up)
    return pickup


def _set_bus_logic(sheet: Worksheet, machine: Machine, backup_pickup: Expr, times: Times) -> None:
    blank, k = sheet.blank(), sheet.coefficient
    enable(
        blank,
        "bus_logic",
        False,
        "вводится, если от защит присоединений заведены блокирующие сигналы",
        "п. 1.5.2.1",
    )
    enable(blank, "bus_logic_voltage_start", True, "исключает действие при перегрузке", PRACTICE)
    blank.choose(
        "bus_logic_pickup",
        at_least=[Condition("не чувствительнее МТЗ-2", backup_pickup, PRACTICE)],
        at_most=[
            sensitive := Condition(
                "чувствительность к КЗ на шинах", machine.terminal_min_a / k(q.MAIN_SENSITIVITY), PRACTICE
            )
        ],
        prefer=sensitive,
    )
    waiting = k(eq.BLOCKING_TIME) + k(q.TIMER_ERROR) + k(q.RESET_TIME) + k(q.TIME_MARGIN)
    blank.choose("bus_logic_time", at_least=[Condition("ожидание блокирующего сигнала", waiting, PRACTICE)])
    blank.enter(
        "bus_logic_failure",
        at_least=[Condition("дольше отключения КЗ на присоединении", times.graded, PRACTICE)],
    )


def _set_direction(sheet: Worksheet) -> None:
    blank = sheet.blank()
    for key in STAGES:
        enable(blank, f"{key}_directional", False, "через ТТ нулевых выводов течёт только ток генератора")
        blank.switch(f"{key}_direction", "прямое", "от генератора к шинам", ref="п. 1.5.1.11.1")
        blank.switch(
            f"{key}_on_vt_failure", "авт. переключение на ненаправленную работу", "ступень остаётся в работе"
        )
    needed = any(is_provided(blank, f"{key}_directional") for key in STAGES)
    enable(blank, "direction", needed, "есть направленные ступени" if needed else "направленных ступеней нет")
    recommend(blank, "direction_min", 225, "п. 1.5.1.11.3", "сектор 180°")
    recommend(blank, "direction_max", 45, "п. 1.5.1.11.3", "сектор 180°")
