"""The differential element: the load unbalance (4), the settings above it, and sensitivity."""

from apps.calc.formula import SQRT3, Expr, greatest, total
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.grid.models import CurrentTransformer
from apps.protection.common.restraint import Characteristic, Slope
from apps.protection.common.working_current import working_current
from apps.protection.line_differential import quantities as q
from apps.protection.line_differential.models import LineDifferentialInputs

CT_ERROR = {"5P": 0.01, "10P": 0.03}


def cts_at(inputs: LineDifferentialInputs, sheet: Worksheet, *roles: str) -> list[CurrentTransformer]:
    return [ct for role in roles for ct in (sheet.terminals[role].wired_ct, inputs.second_ct(role)) if ct]


def ct_error(sheet: Worksheet, cts: list[CurrentTransformer], ref: str) -> Expr:
    worst = max((sheet.read_choice(ct, "accuracy_class") for ct in cts), key=CT_ERROR.__getitem__)
    return sheet.note.step("ε", CT_ERROR[worst], f"Погрешность ТТ класса {worst}", ref=ref)


def _capacitive_current(inputs: LineDifferentialInputs, sheet: Worksheet) -> Expr:
    line, title = inputs.line, "Ёмкостный ток линии с ответвлениями"
    if inputs.capacitive_current_a is not None:
        return sheet.read(inputs, "capacitive_current_a")
    if all(each.conductor.b1_us_per_km is None for each in sheet.conductors.stretches(line)):
        sheet.note.warn(
            "Ёмкостный ток линии принят равным нулю: не заданы ни он, ни ёмкостная проводимость линии."
        )
        return sheet.note.step("I_емк", 0, f"{title}: не задан, принят равным нулю", unit="А")
    susceptance = sheet.conductors.with_taps(line, "b1_us_per_km")
    current = sheet.read(line.bus_from, "voltage_kv") * susceptance / (SQRT3 * 1000)
    return sheet.note.step("I_емк", current, title, unit="А", ref=PRACTICE)


def set_differential(inputs: LineDifferentialInputs, sheet: Worksheet) -> None:
    note, both = sheet.note, sheet.blank()
    cts = cts_at(inputs, sheet, *sheet.devices)

    with note.section("Небаланс в нагрузочном режиме"):
        ratings = greatest(sheet.read(ct, "primary_a") for ct in cts)
        base = both.choose(
            "base_current", prefer=Condition("наибольший первичный ток ТТ линии", ratings, PRACTICE)
        )
        error = ct_error(sheet, cts, "(4)")
        load = working_current(sheet, inputs.line)
        loads = total(sheet.read(tap, "max_load_a", str(number)) for number, tap in enumerate(inputs.taps, 1))
        tap_load = note.step("ΣI_отв", loads, "Суммарный ток нагрузки ответвлений", unit="А", ref="(4)")
        capacitive = _capacitive_current(inputs, sheet)
        errors = (
            2 * error + 2 * sheet.coefficient(q.MEASURING_ERROR) + sheet.read(inputs, "channel_asymmetry")
        )
        unbalance = note.step(
            "I_нб",
            (errors * load + tap_load + capacitive / 2) / base,
            "Ток небаланса",
            unit="о.е.",
            ref="(4)",
        )

    with note.section("Основные уставки ДЗЛ"):
        note.remark(
            "Iд0, k1, k2, Is2, уставки ДТО и КЦТ выбирают по ЭКРА.650323.037 Д7 и вводят вручную; "
            "они одинаковы для обоих полукомплектов. Здесь проверены только отстройка от небаланса "
            "нагрузки и чувствительность.",
            "п. 1.1",
        )
        above = [
            Condition(
                "отстройка от небаланса нагрузки", sheet.coefficient(q.LOAD_MARGIN) * unbalance, PRACTICE
            )
        ]
        advice = "Увеличьте базисный ток или уточните токи нагрузки."
        pickup = both.enter("id0", at_least=above, advice=advice)
        both.enter("ct_supervision", at_least=above, advice=advice)
        restraint = both.switch("restraint_kind")
        k1, k2, knee = both.enter("k1"), both.enter("k2"), both.enter("is2")
        has_high_set = both.switch("high_set_switch") == "предусмотрена"
        high_set = both.enter("high_set")
        curve = Characteristic.through_origin(
            pickup, k1, Slope(knee, k2), high_set=high_set if has_high_set else None
        )
        faults = [_check_sensitivity(sheet, role, curve).value for role in sheet.devices]
    both.enter("sector_angle")
    both.switch("capacitive_compensation")

    plot = curve.plot(
        "Тормозная характеристика ДЗЛ",
        "Срабатывание ДЗЛ",
        {
            "Минимальное КЗ в зоне": [(current, current) for current in faults],
            "Нагрузка": [(2 * load.value / base.value, unbalance.value)],
        },
        caption="Форма принята типовой (полка Iд0, наклон k1 из начала координат, наклон k2 после Is2): "
        "методика её не приводит. КЗ показано при одностороннем питании.",
    )
    if restraint == "сектор":
        plot.caption += " Сектор блокирования не показан."
    note.plot(plot)


def _check_sensitivity(sheet: Worksheet, role: str, curve: Characteristic) -> Expr:
    """Fed from one end, a fault gives equal differential and restraint currents. Returns that current."""
    blank = sheet.blank(role)
    base = blank.accepted("base_current")
    title = f"Наименьший ток КЗ при питании с конца {role}"
    current = sheet.note.step(
        f"I_д.{role}", sheet.fault(q.FAR_CURRENT, role) / base, title, unit="о.е.", ref="(3)"
    )
    blank.check(
        "differential_sensitivity",
        "Чувствительность ДЗЛ по начальному току Iд0",
        current / curve.pickup,
        "≥",
        sheet.coefficient(q.DIFFERENTIAL_SENSITIVITY),
        symbol="k_ч",
        ref=PRACTICE,
        advice="Уменьшите Iд0 или базисный ток, если это позволяет небаланс.",
    )
    blank.check(
        "above_restraint",
        "Наименьшее КЗ лежит выше тормозной характеристики",
        current / curve.operating(current),
        ">",
        1,
        ref=PRACTICE,
        advice="Уменьшите k1 и k2 или увеличьте Is2.",
    )
    return current
