"""Section 2.2: the zero-sequence directional element that permits tripping for earth faults."""

from apps.calc.formula import SQRT3, Expr, cos, sqrt
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common.working_current import working_current
from apps.protection.line_differential import quantities as q
from apps.protection.line_differential.differential import ct_error, cts_at
from apps.protection.line_differential.models import LineDifferentialInputs

USE_VOLTAGE = "примените контроль по напряжению (раздел 3 методики)"
OFFSET_SPREAD_DEG = 20  # assumed: between the angles of the line's Z0 and of that behind the relay


def set_direction(inputs: LineDifferentialInputs, sheet: Worksheet, role: str) -> bool:
    """Returns whether the element can be used at this end."""
    with sheet.note.section(
        f"{sheet.devices[role].title}: реле направления мощности нулевой последовательности"
    ):
        sensitive = [_set_current(inputs, sheet, role), _set_voltage(inputs, sheet, role)]
        rows = [sheet.devices[role].rows[key] for key in ("i0_direction", "u0_direction")]
        causes = [f"«{row.name}» — {row.status_label}" for row in rows if row.has_problem]
        causes += [] if all(sensitive) else ["не хватает чувствительности"]
        outcome = f"неприменимо: {'; '.join(causes)}" if causes else "применимо"
        sheet.note.verdict(f"{sheet.devices[role].title}: РНМНП {outcome}.", "п. 2.2")
    return not causes


def _sameness(inputs: LineDifferentialInputs, sheet: Worksheet) -> Expr:
    cts = cts_at(inputs, sheet, *sheet.devices)
    alike = len({(ct.primary_a, ct.secondary_a, ct.accuracy_class) for ct in cts}) == 1
    if sheet.read_choice(inputs, "same_type_cts") and not alike:
        sheet.note.warn(
            "ТТ отмечены однотипными, но различаются коэффициентом или классом: принято Kодн = 1."
        )
    same = inputs.same_type_cts and alike
    title = f"Коэффициент однотипности: ТТ по концам {'однотипные' if same else 'разнотипные'}"
    return sheet.note.step("K_одн", 0.5 if same else 1, title, ref="(15)")


def _set_current(inputs: LineDifferentialInputs, sheet: Worksheet, role: str) -> bool:
    note, blank = sheet.note, sheet.blank(role)
    load, fault = working_current(sheet, inputs.line), sheet.fault(q.I0_IN_ZONE, role)
    of_cts = 3 * _sameness(inputs, sheet) * ct_error(sheet, cts_at(inputs, sheet, role), "(15)") * load
    of_cts = note.step("3I_0нб.ТТ", of_cts, "Небаланс от погрешности ТТ", unit="А", ref="(15)")
    of_network = sheet.coefficient(q.CURRENT_ASYMMETRY) * load
    of_network = note.step("3I_0нб.несим", of_network, "Небаланс от несимметрии сети", unit="А", ref="(16)")
    lowest = sheet.coefficient(q.DIRECTION_MARGIN) * (
        (of_cts + of_network) / sheet.coefficient(q.RESET_RATIO)
    )
    lowest = note.step("3I_0расч", lowest, "Ток срабатывания по отстройке от небаланса", unit="А", ref="(14)")
    note.step("k_ч.I.расч", fault / lowest, "Чувствительность по току до загрубления", ref="(17)")
    accepted = blank.choose(
        "i0_direction",
        at_least=[Condition("отстройка от небаланса", lowest, "(14)")],
        prefer=Condition(
            "загрубление при избытке чувствительности", fault / sheet.coefficient(q.I0_DESENSITISED), "п. 2.2"
        ),
        advice=f"Если небаланс не снизить, {USE_VOLTAGE}.",
    )
    return blank.check(
        "i0_sensitivity",
        "Чувствительность РНМНП по току",
        fault / accepted,
        ">",
        sheet.coefficient(q.I0_SENSITIVITY),
        symbol="k_ч",
        ref="(17)",
        advice=f"Уменьшите уставку, если позволяет небаланс, или {USE_VOLTAGE}.",
        row="i0_direction",
    )


def _set_voltage(inputs: LineDifferentialInputs, sheet: Worksheet, role: str) -> bool:
    note, blank, vt = sheet.note, sheet.blank(role), sheet.terminals[role].wired_vt
    assert vt
    rated = sheet.read(vt, "primary_kv", role) * 1000
    if sheet.read_choice(inputs, "u0_from_open_delta"):
        rated, title = rated / SQRT3, "Номинальное напряжение разомкнутого треугольника в первичных величинах"
        remark = "Пересчёт по коэффициенту входа Uни."
    else:
        title = "Номинальное напряжение в масштабе линейных величин: 3U0 вычисляется из фазных напряжений"
        remark = "В масштабе линейных величин: пересчёт по коэффициенту входа Ua."
    rated = note.step("U_номΔ", rated, title, unit="В", ref="(18)")
    unbalance = (sheet.coefficient(q.VT_UNBALANCE) + sheet.coefficient(q.VOLTAGE_ASYMMETRY)) * rated
    lowest = sheet.coefficient(q.DIRECTION_MARGIN) * (unbalance / sheet.coefficient(q.RESET_RATIO))
    lowest = note.step(
        "3U_0расч", lowest, "Напряжение срабатывания по отстройке от небаланса", unit="В", ref="(18)"
    )
    fault = sheet.fault(q.U0_IN_ZONE, role) * 1000
    note.step(
        "k_ч.U.расч", fault / lowest, "Чувствительность по напряжению при расчётном значении", ref="(19)"
    )
    accepted = blank.choose(
        "u0_direction",
        at_least=[Condition("отстройка от небаланса", lowest, "(18)")],
        advice=f"Задайте измеренные небалансы в коэффициентах формулы (18) или {USE_VOLTAGE}.",
    )
    blank.annotate("u0_direction", remark)
    fault = _with_offset(inputs, sheet, role, fault, sheet.coefficient(q.U0_SENSITIVITY) * accepted)
    return blank.check(
        "u0_sensitivity",
        "Чувствительность РНМНП по напряжению",
        fault / accepted,
        "≥",
        sheet.coefficient(q.U0_SENSITIVITY),
        symbol="k_ч",
        ref=f"(19); норма — {PRACTICE}",
        advice=f"Если не помогает и вынос ТН на линию (п. 2.2), {USE_VOLTAGE}.",
        row="u0_direction",
    )


def _with_offset(
    inputs: LineDifferentialInputs, sheet: Worksheet, role: str, fault: Expr, needed: Expr
) -> Expr:
    """The least 3U0 that the element sees, with the VT moved along the line only as far as it has to be."""
    note, blank = sheet.note, sheet.blank(role)
    if fault.value >= needed.value and not blank.fixed("vt_offset"):
        blank.enter("vt_offset")
        return fault
    r0, x0, length = (
        sheet.read(inputs.line, name) for name in ("r0_ohm_per_km", "x0_ohm_per_km", "length_km")
    )
    drop = sheet.fault(q.I0_IN_ZONE, role) * sqrt(r0**2 + x0**2) * length * cos(OFFSET_SPREAD_DEG)
    title = "Прибавка к 3U0 при выносе ТН на всю линию, с запасом на разницу углов"
    drop = note.step("Δ3U_0", drop, title, unit="В", ref=PRACTICE)
    least = (needed - fault) / drop
    helps = 0 < least.value <= blank.grid("vt_offset")[1]
    offset = blank.enter(
        "vt_offset", at_least=[Condition("чувствительность по напряжению", least, PRACTICE)] if helps else []
    )
    return note.step("3U_0вын", fault + offset * drop, "Наименьшее 3U0 с выносом ТН", unit="В", ref=PRACTICE)
