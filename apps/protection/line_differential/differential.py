"""The differential element: the load unbalance (4), the settings above it, and sensitivity."""

from apps.calc.device import shared_override
from apps.calc.formula import SQRT3, Expr, greatest, least, total
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition, make_bounds, select
from apps.cards.worksheet import Worksheet
from apps.grid.models import CurrentTransformer
from apps.protection.common.optional import beside
from apps.protection.common.reactors import line_reactors
from apps.protection.common.restraint import Characteristic, Slope
from apps.protection.common.taps import TapSite
from apps.protection.common.working_current import working_current
from apps.protection.line_differential import quantities as q
from apps.protection.line_differential.earthed_taps import tap_residual
from apps.protection.line_differential.high_set import set_high_set
from apps.protection.line_differential.models import NOT_PROVIDED, PROVIDED, LineDifferentialInputs

CT_ERROR = {"5P": 0.01, "10P": 0.03}
WHOLE_CHARGING = "Компенсация выведена, поэтому ёмкостный ток взят целиком, а не наполовину."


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


def _reactor_current(inputs: LineDifferentialInputs, sheet: Worksheet) -> Expr | None:
    if not (reactors := line_reactors(sheet, inputs.line)):
        return None
    phase_v = 1000 * sheet.read(inputs.line.bus_from, "voltage_kv") / SQRT3
    current = total(phase_v / each.x_ohm for each in reactors)
    return sheet.note.step("I_ШР", current, "Ток шунтирующих реакторов в зоне ДЗЛ", unit="А", ref=PRACTICE)


def _left_over(capacitive: Expr, reactors: Expr | None, *, is_compensated: bool) -> Expr:
    """Reactors offset the charging current, so compensation lays their own bare. They may be switched off."""
    if is_compensated:
        return capacitive / 2 + reactors if reactors else capacitive / 2
    return greatest([capacitive, reactors]) if reactors else capacitive


def _compensate(
    sheet: Worksheet, of_load: Expr, capacitive: Expr, reactors: Expr | None, rating: Expr, least_fault: Expr
) -> bool:
    """On where the whole charging current would coarsen Iд0. Otherwise ДЗЛ need not depend on the VT."""
    both, key = sheet.blank(), "capacitive_compensation"
    default_a = float(both.lead.scale("id0").default_primary or 0) * rating.value
    usual_a = min(default_a, (least_fault / sheet.coefficient(q.DIFFERENTIAL_SENSITIVITY)).value)
    if not capacitive.value:
        return both.switch(key) == PROVIDED
    margin = sheet.coefficient(q.LOAD_MARGIN)
    energised = (1 + sheet.coefficient(q.FAULT_CT_ERROR)) * capacitive
    needed = margin * greatest([of_load + capacitive, energised])
    title = "Начальный ток ДЗЛ, нужный без компенсации ёмкостного тока"
    if reactors and reactors.value >= capacitive.value / 2:
        option, why = NOT_PROVIDED, "ёмкостный ток возмещают реакторы, и компенсация увеличила бы небаланс"
    elif sheet.note.step("I_д0.бк", needed, title, unit="А", ref=PRACTICE).value > usual_a:
        option, why = PROVIDED, "иначе ёмкостный ток загрубляет ДЗЛ"
    else:
        option, why = NOT_PROVIDED, "ДЗЛ отстроена от всего ёмкостного тока без загрубления"
    is_on = both.switch(key, option, why, ref=PRACTICE) == PROVIDED
    if is_on:
        both.annotate(key, "Проводимости линии в таблице 6 нет: проверьте, что она задана в терминале.")
    return is_on


def set_differential(
    inputs: LineDifferentialInputs, sheet: Worksheet, sites: list[TapSite], reactances: list[Expr]
) -> bool:
    """Returns whether a tap's earthed neutral drives a differential current in an external fault."""
    note, both = sheet.note, sheet.blank()
    cts, margin = cts_at(inputs, sheet, *sheet.devices), sheet.coefficient(q.LOAD_MARGIN)

    with note.section("Небаланс в нагрузочном режиме"):
        ratings = greatest(sheet.read(ct, "primary_a") for ct in cts)
        error = ct_error(sheet, cts, "(4)")
        load = working_current(sheet, inputs.line)
        loads = total(sheet.read(tap, "max_load_a", str(number)) for number, tap in enumerate(inputs.taps, 1))
        tap_load = note.step("ΣI_отв", loads, "Суммарный ток нагрузки ответвлений", unit="А", ref="(4)")
        capacitive = _capacitive_current(inputs, sheet)
        errors = (
            2 * error + 2 * sheet.coefficient(q.MEASURING_ERROR) + sheet.read(inputs, "channel_asymmetry")
        )
        of_load = errors * load + tap_load
        least_a = {role: _least_current_a(sheet, role) for role in sheet.devices}
        reactors = _reactor_current(inputs, sheet)
        is_compensated = _compensate(sheet, of_load, capacitive, reactors, ratings, least(least_a.values()))
        charging = _left_over(capacitive, reactors, is_compensated=is_compensated)
        residual = tap_residual(inputs, sheet, sites, capacitive)
        top = float(both.lead.scale("id0").grid.high or 1)
        needed = margin * (residual / 3 + of_load + charging) / top if residual else None
        base = both.choose(
            "base_current",
            at_least=[Condition("Iд0 в диапазоне терминала", needed, PRACTICE)] if needed else [],
            prefer=Condition("наибольший первичный ток ТТ линии", ratings, PRACTICE),
        )
        unbalance = note.step(
            "I_нб",
            (of_load + charging) / base,
            "Ток небаланса",
            unit="о.е.",
            ref="(4)",
            departure="" if is_compensated or not capacitive.value else WHOLE_CHARGING,
        )

    with note.section("Основные уставки ДЗЛ"):
        note.remark(
            "Основные уставки выбирают по ЭКРА.650323.037 Д7; они одинаковы для обоих полукомплектов. "
            "Здесь ДТО рассчитана по практике, а Iд0, k1, k2, Is2 и КЦТ отходят от значений по умолчанию "
            "лишь настолько, насколько этого требуют отстройка и чувствительность.",
            "п. 1.1",
        )
        above = [Condition("отстройка от небаланса нагрузки", margin * unbalance, PRACTICE)]
        floors = list(above)
        if capacitive.value:
            energised = margin * (charging + sheet.coefficient(q.FAULT_CT_ERROR) * capacitive) / base
            floors.append(Condition("отстройка от ёмкостного тока при опробовании", energised, PRACTICE))
        if residual:
            external = margin * (residual / (3 * base) + unbalance)
            floors.append(
                Condition("отстройка от тока нейтралей ответвлений при внешнем КЗ", external, PRACTICE)
            )
        faults = {
            role: note.step(
                f"I_д.{role}",
                current / base,
                f"Наименьший ток КЗ при питании с конца {role}",
                unit="о.е.",
                ref="(3)",
            )
            for role, current in least_a.items()
        }
        wanted = least(faults.values()) / sheet.coefficient(q.DIFFERENTIAL_SENSITIVITY)
        ceilings = [Condition("чувствительность к КЗ в зоне", wanted, PRACTICE)]
        # Selectivity comes first: a failed check of sensitivity can be justified, while a conflict could not.
        fits = select(both.lead.scale("id0").grid, make_bounds(floors, ceilings, None)).found
        advice = "Увеличьте базисный ток или уточните токи нагрузки."
        is_free = fits and not shared_override(both.devices, "id0")
        pickup = both.enter("id0", at_least=floors, at_most=ceilings if is_free else [], advice=advice)
        both.enter("ct_supervision", at_least=above, advice=advice)
        restraint = both.switch("restraint_kind")
        k1, k2, knee = both.enter("k1"), both.enter("k2"), both.enter("is2")
        curve = Characteristic.through_origin(
            pickup, k1, Slope(knee, k2), high_set=set_high_set(inputs, sheet, base, reactances, capacitive)
        )
        for role, current in faults.items():
            _check_sensitivity(sheet, role, curve, current)
    both.enter("sector_angle")

    plot = curve.plot(
        "Тормозная характеристика ДЗЛ",
        "Срабатывание ДЗЛ",
        {
            "Минимальное КЗ в зоне": [(current.value, current.value) for current in faults.values()],
            "Нагрузка": [(2 * load.value / base.value, unbalance.value)],
        },
        caption="Форма принята типовой (полка Iд0, наклон k1 из начала координат, наклон k2 после Is2): "
        "методика её не приводит. КЗ показано при одностороннем питании.",
    )
    if restraint == "сектор":
        plot.caption += " Сектор блокирования не показан."
    note.plot(plot)
    return residual is not None


def _least_current_a(sheet: Worksheet, role: str) -> Expr:
    """Fed from one end, a fault gives equal differential and restraint currents."""
    current = sheet.fault(q.FAR_CURRENT, role)
    if to_earth := beside(sheet, q.FAR_CURRENT, q.EARTH_CURRENT, role):
        current = least([current, to_earth])
    else:
        sheet.note.warn(
            f"Чувствительность ДЗЛ к однофазным КЗ не проверена: задайте величину «{q.EARTH_CURRENT.title}»."
        )
    return current


def _check_sensitivity(sheet: Worksheet, role: str, curve: Characteristic, current: Expr) -> None:
    blank = sheet.blank(role)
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
