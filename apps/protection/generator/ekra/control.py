"""Breaker failure (1.5.14), the remaining switches, the rules between settings, the trip matrix."""

from apps.calc.formula import greatest
from apps.calc.result import NO_OPTIONS, PRACTICE
from apps.cards.worksheet import Worksheet
from apps.protection.common import breaker_failure
from apps.protection.common.switches import enable, is_on
from apps.protection.generator import backup
from apps.protection.generator import quantities as q
from apps.protection.generator.ekra import quantities as eq
from apps.protection.generator.ekra.matrix import KILL_FIELD, TRIP, outputs_of
from apps.protection.generator.ekra.overcurrent import STAGES, Times
from apps.protection.generator.ekra.settings import is_provided, recommend, set_reset_ratio
from apps.protection.generator.machine import OFF, Machine

USUAL_FAILURE_TIME_S = 0.3
BY_DESIGN = "типовое положение; уточняется по проекту"
FUNCTIONS = {
    "spare1": (False, "резервное реле"),
    "spare2": (False, "резервное реле"),
    "ferro": (False, "нужна только антирезонансному ТН с трансформатором нулевой последовательности"),
    "arc": (True, "действует по сигналу внешнего устройства"),
}
FLAGS = {
    "oc2_acceleration": False,
    "oc3_acceleration": False,
    "start_from_bus_logic": False,
    "vt_supervision": True,
    "failure_current_control": True,
    "failure_passes_on": False,
    "arc_current_control": True,
    "second_trip_coil": False,
    "truck_control": False,
    "remote_control_check": False,
    "keypad_control": False,
    "close_lockout": True,
}
# Signals that any one of several switches brings to life, which a row's `used_when` cannot say.
SIGNAL_SOURCES = {
    "act_acceleration": ("oc2_acceleration", "oc3_acceleration"),
    "act_u0": ("u0_measured", "u0_derived"),
    "act_underexcitation": ("slip1", "slip2"),
}


def set_breaker_failure(sheet: Worksheet, machine: Machine, times: Times) -> None:
    blank, k = sheet.blank(), sheet.coefficient
    with sheet.note.section("УРОВ"):
        enable(blank, "failure", True, "резервирует выключатель генератора", "п. 1.5.14.1")
        opening = sheet.breaker_time(q.ROLE, "opening_s", eq.ASSUMED_OPENING_S)
        breaker_failure.set_current(
            blank, "failure_current", share=k(eq.FAILURE_SHARE), rated=machine.rated_a, ref=PRACTICE
        )
        breaker_failure.set_delay(
            blank,
            "failure_time",
            opening=opening,
            reset=k(q.RESET_TIME),
            timer_error=k(q.TIMER_ERROR),
            margin=k(q.TIME_MARGIN),
            ref=PRACTICE,
            recommended=USUAL_FAILURE_TIME_S,
        )
        blank.check(
            "failure_input",
            "Неиспр_внеш_УРОВ больше времени отключения КЗ защитами присоединений",
            blank.enter("failure_input_time"),
            ">",
            times.graded + opening,
            unit="с",
            ref="п. 1.5.14.2",
            advice="Увеличьте выдержку.",
            row="failure_input_time",
        )


def propose_the_rest(sheet: Worksheet) -> None:
    """The manual gives no default for any switch, nor for many reset ratios."""
    blank = sheet.blank()
    for key, (on, why) in FUNCTIONS.items():
        enable(blank, key, on, why)
    for key, provided in FLAGS.items():
        enable(blank, key, provided, BY_DESIGN)
    blank.switch("trip_command", "непрерывно", BY_DESIGN)
    for key, row in blank.lead.menu.rows.items():
        if key.endswith("_reset") and row.default is None and key not in blank.lead.rows:
            set_reset_ratio(sheet, key)
    with sheet.note.section("Согласование уставок между собой"):
        _set_open_position_hold(sheet)
    blank.fill_defaults()


def _set_open_position_hold(sheet: Worksheet) -> None:
    blank = sheet.blank()
    covered = []
    if is_provided(blank, "oc1_coarsening"):
        delay = greatest([blank.accepted("oc1_t1"), blank.accepted("oc1_t2")])
        covered.append(("coarsening", "выдержек МТЗ-1 при загрублении", delay, "п. 1.5.1.5"))
    if is_provided(blank, "oc2_acceleration") or is_provided(blank, "oc3_acceleration"):
        covered.append(("acceleration", "выдержки Ускор_МТЗ", blank.enter("acceleration_time"), "п. 1.5.1.7"))
    if not covered:
        sheet.note.remark(
            "Загрубление и ускорение МТЗ не введены, поэтому к РПО_t требований нет.", "п. 1.5.19.2"
        )
        return
    default = float(blank.lead.menu.rows["open_position_hold"].default or 0)
    needed = greatest([default, *(delay + sheet.coefficient(q.TIME_MARGIN) for _, _, delay, _ in covered)])
    hold = recommend(
        blank, "open_position_hold", needed, "п. 1.5.19.2", "перекрывает выдержки, вводимые при включении"
    )
    for key, what, delay, ref in covered:
        blank.check(
            f"open_position_{key}",
            f"РПО_t больше {what}",
            hold,
            ">",
            delay,
            unit="с",
            ref=ref,
            advice="Увеличьте РПО_t.",
        )


def check_dependencies(sheet: Worksheet) -> None:
    """A function that is on must not rest on one that is off, or on a circuit that is not there."""
    blank = sheet.blank()
    used = blank.lead.is_used
    out_of_step = used("slip1_return") or used("slip2_return")
    starts = [*(f"{key}_voltage_start" for key in STAGES), "bus_logic_voltage_start"]
    inputs = sheet.data.inputs
    has_core = inputs.core_ct_ratio is not None and is_on(blank, "core_ct")
    has_delta = inputs.terminal.wired_vt.open_delta_v is not None and is_on(blank, "open_delta")
    rules = [
        (
            "slip_current",
            out_of_step,
            is_on(blank, "stator"),
            "Для Фz введён сигнальный орган I1",
            "п. 1.5.24.17",
        ),
        (
            "slip_permission",
            out_of_step,
            is_on(blank, "failure"),
            "Для Фz введён орган «РТ УРОВ»",
            "п. 1.5.24.16",
        ),
        (
            "voltage_start",
            any(is_provided(blank, key) for key in starts),
            is_on(blank, "voltage_start"),
            "Для ступеней с пуском по напряжению введены его органы",
            "п. 1.5.4.1",
        ),
        (
            "direction",
            any(is_provided(blank, f"{key}_directional") for key in STAGES),
            is_on(blank, "direction"),
            "Для направленных ступеней введён орган «РНМ МТЗ»",
            "п. 1.5.1.11",
        ),
        (
            "u0",
            is_provided(blank, "earth_u0_control"),
            is_on(blank, "u0_measured") or is_on(blank, "u0_derived"),
            "Для ЗОЗЗ-1 с контролем 3U0 введён орган 3U0",
            "п. 1.5.6.2.3",
        ),
        (
            "double",
            is_on(blank, "double"),
            is_on(blank, "double_core") or is_on(blank, "double_sum"),
            "У ЗОЗЗ-2 введён хотя бы один орган",
            "п. 1.5.7",
        ),
        (
            "core_ct",
            any(map(used, ("earth_trip_pickup", "double_core_pickup", "ct_balance_pickup"))),
            has_core,
            "Для введённых органов нулевой последовательности есть ТТНП",
            "п. 1.5.10.2",
        ),
        (
            "open_delta",
            any(map(used, ("u0_measured_pickup", "vt_balance_voltage", "earth_direction_voltage"))),
            has_delta,
            "Для введённых органов 3U0 у ТН есть разомкнутый треугольник",
            "п. 1.5.5.3",
        ),
    ]
    with sheet.note.section("Согласование уставок между собой"):
        for key, applies, holds, name, ref in rules:
            if applies:
                blank.require(
                    f"needs_{key}",
                    name,
                    holds,
                    ref=ref,
                    advice="Введите недостающее или выведите зависящую от него функцию.",
                )


def check_matrix(sheet: Worksheet) -> None:
    blank = sheet.blank()
    for key, row in blank.lead.rows.items():
        if not (row.multiple and row.secondary == NO_OPTIONS and blank.lead.is_used(key)):
            continue
        sources = SIGNAL_SOURCES.get(key, ())
        if not sources or any(
            is_provided(blank, each) and blank.lead.rows[each].secondary != OFF for each in sources
        ):
            sheet.note.warn(
                f"Функция введена, но её сигнал «{row.name}» в матрице отключений ни на что не действует."
            )
    with sheet.note.section("Согласование уставок между собой"):
        has_main = is_on(blank, "diff")
        backing = (f"{key}_{timer}" for key in STAGES[1:] if is_on(blank, key) for timer in ("t1", "t2"))
        outputs = outputs_of(sheet, *backing)
        backup.require_protections(
            sheet, has_main=has_main, has_backup=TRIP in outputs and (has_main or KILL_FIELD in outputs)
        )
        blank.require(
            "diff_trips",
            "Id действует на отключение выключателя и гашение поля",
            {TRIP, KILL_FIELD} <= outputs_of(sheet, "diff"),
            ref="п. 1.5.22.2",
            advice=f"Отметьте в матрице для Id_Откл столбцы «{TRIP}» и «{KILL_FIELD}».",
            row="act_diff",
        )
