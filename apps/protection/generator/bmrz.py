"""БМРЗ-ГР, after section 4.6 of ВКР П-282.13.04.02.2020.244 ПЗ."""

from functools import partial

from apps.calc.curves import Stage
from apps.calc.declarations import Coefficient
from apps.calc.formula import Expr
from apps.calc.numbers import format_number
from apps.calc.selection import Condition
from apps.cards.cts.faults import AT_CT
from apps.cards.worksheet import Worksheet
from apps.protection.common import overcurrent
from apps.protection.common.limits import MARGIN
from apps.protection.common.restraint import PER_UNIT, unbalance_current, unbalance_share
from apps.protection.common.switches import enable, is_on
from apps.protection.generator import backup
from apps.protection.generator import quantities as q
from apps.protection.generator.cts import declare_cts
from apps.protection.generator.machine import Machine, describe_machine
from apps.protection.generator.models import BmrzInputs

REF = "п. 4.6.3"
ERROR = (0, 0.2)

HIGH_SET_MARGIN = Coefficient("high_set_margin", "k_отс.ДТО", "ДТО: коэффициент отстройки", 1.2, REF, MARGIN)
HIGH_SET_TRANSIENT = Coefficient(
    "high_set_transient", "k_пер.ДТО", "ДТО: коэффициент переходного режима", 6, REF, (1, 10)
)
HIGH_SET_INPUT_ERROR = Coefficient(
    "high_set_input_error", "ε_вх.ДТО", "ДТО: погрешность токового входа", 0.025, REF, ERROR
)
PICKUP_MARGIN = Coefficient("pickup_margin", "k_отс.ДЗТ", "ДЗТ: коэффициент отстройки", 1.5, REF, MARGIN)
PICKUP_TRANSIENT = Coefficient(
    "pickup_transient", "k_пер.ДЗТ", "ДЗТ: коэффициент переходного режима", 1, REF, (1, 10)
)
PICKUP_INPUT_ERROR = Coefficient(
    "pickup_input_error", "ε_вх.ДЗТ", "ДЗТ: погрешность токового входа", 0.04, REF, ERROR
)
KNEE = Coefficient("knee", "I_нт", "ДЗТ: ток начала торможения", 0.5, REF, (0.1, 3), unit=PER_UNIT)
VOLTAGE_RESET = Coefficient(
    "voltage_reset", "k_в.U", "Коэффициент возврата органа напряжения", 1.05, "п. 4.6.2", (1, 1.5)
)


def calculate(inputs: BmrzInputs, sheet: Worksheet) -> None:
    machine = describe_machine(inputs, sheet)
    sheet.blank().take("rated_current", machine.rated_a, locked=True)
    with sheet.note.section("Дифференциальная токовая отсечка"):
        _set_high_set(sheet, machine)
    with sheet.note.section("Дифференциальная защита с торможением"):
        _set_restrained(inputs, sheet, machine)
    with sheet.note.section("МТЗ с пуском по напряжению"):
        _set_overcurrent(inputs, sheet, machine)
    backup.set_overvoltage(sheet, machine)
    declare_cts(inputs, sheet, machine, {"greatest": partial(sheet.fault, AT_CT, q.ROLE)})
    with sheet.note.section("Состав введённых защит"):
        blank = sheet.blank()
        backup.require_protections(sheet, has_main=is_on(blank, "diff"), has_backup=is_on(blank, "oc"))


def _share(sheet: Worksheet, machine: Machine, transient: Coefficient, input_error: Coefficient) -> Expr:
    return unbalance_share(
        sheet.coefficient(q.CT_ERROR),
        sameness=machine.sameness,
        transient=sheet.coefficient(transient),
        input_error=sheet.coefficient(input_error),
    )


def _set_high_set(sheet: Worksheet, machine: Machine) -> None:
    note, blank = sheet.note, sheet.blank()
    enable(blank, "high_set", True, "применяется вместе с ДЗТ", REF)
    through = note.step(
        "I_скв", machine.terminal_max_a / machine.rated_a, "Сквозной ток внешнего КЗ", unit=PER_UNIT
    )
    share = _share(sheet, machine, HIGH_SET_TRANSIENT, HIGH_SET_INPUT_ERROR)
    unbalance = unbalance_current(note, share, through, "Ток небаланса при внешнем КЗ", ref=REF)
    condition = Condition("отстройка от небаланса", sheet.coefficient(HIGH_SET_MARGIN) * unbalance, REF)
    pickup = blank.choose("diff_high_set", at_least=[condition])
    primary = note.step(
        "I_ДТО.перв", pickup * machine.rated_a, "Первичный ток срабатывания", unit="А", ref=REF
    )
    sensitivity = note.step(
        "k_ч.ДТО", machine.terminal_min_a / primary, "Чувствительность ДТО к КЗ на выводах", ref=REF
    )
    note.verdict(
        f"Чувствительность ДТО — {format_number(sensitivity.value, 3)}. Она не нормируется: "
        "требуемую обеспечивает ДЗТ.",
        REF,
    )


def _set_restrained(inputs: BmrzInputs, sheet: Worksheet, machine: Machine) -> None:
    note, blank = sheet.note, sheet.blank()
    enable(blank, "diff", True, "основная защита генератора", REF)
    knee = blank.choose(
        "diff_knee",
        at_least=[Condition("торможение не начинается с нуля", 0, strict=True)],
        prefer=Condition("рекомендуемое значение", sheet.coefficient(KNEE), REF),
    )
    share = _share(sheet, machine, PICKUP_TRANSIENT, PICKUP_INPUT_ERROR)
    unbalance = unbalance_current(
        note, share, knee, "Ток небаланса в начале торможения", ref=REF, symbol="I_нб.нт"
    )
    conditions = [Condition("отстройка от небаланса", sheet.coefficient(PICKUP_MARGIN) * unbalance, REF)]
    if inputs.least_pickup_pu is None:
        note.warn(
            "Наименьшая уставка ДЗТ терминала не задана. Если расчётная окажется ниже неё, "
            "примите наименьшую; "
            "обычные значения — 0,1–0,2 о.е."
        )
    else:
        conditions.append(
            Condition("нижняя граница уставки терминала", sheet.read(inputs, "least_pickup_pu"), REF)
        )
    pickup = blank.choose("diff_pickup", at_least=conditions)
    overcurrent.check_sensitivity(
        blank,
        "differential_sensitivity",
        "Чувствительность ДЗТ к КЗ на выводах",
        current=machine.terminal_min_a,
        pickup=note.step(
            "I_ДЗТ.перв", pickup * machine.rated_a, "Первичный ток срабатывания", unit="А", ref=REF
        ),
        required=sheet.coefficient(q.DIFFERENTIAL_SENSITIVITY),
        ref=REF,
        row="diff_pickup",
        advice="Уменьшите начальный ток срабатывания.",
    )


def _set_overcurrent(inputs: BmrzInputs, sheet: Worksheet, machine: Machine) -> None:
    blank = sheet.blank()
    is_used = enable(blank, "oc", True, "резервная защита от внешних КЗ")
    margin, reset = sheet.coefficient(q.LOAD_MARGIN), sheet.coefficient(q.RESET_RATIO)
    pickup = overcurrent.set_overload(
        blank, "oc_pickup", margin=margin, reset=reset, rated=machine.rated_a, ref=q.OVERCURRENT_REF
    )
    backup.check_currents(sheet, machine, "oc_pickup", "МТЗ", pickup, backs_up=True)
    backup.set_voltage_start(sheet, machine, reset=sheet.coefficient(VOLTAGE_RESET))
    feeders = backup.Feeders(inputs, sheet, machine)
    if pickup.value > 0:
        delay = blank.choose("oc_time", at_least=feeders.conditions(Stage("МТЗ", pickup.value, 0)))
        feeders.plot([Stage("МТЗ", pickup.value, delay.value)] if is_used else [])
