"""Earth faults: the 3U0 alarm, ЗОЗЗ-1 (1.5.6) and double earth faults (1.5.7)."""

from apps.calc.formula import SQRT3, Expr, acos, as_expr, atan, greatest, least, sqrt
from apps.calc.numbers import format_number
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common.overcurrent import check_sensitivity
from apps.protection.common.switches import enable, is_on
from apps.protection.generator import quantities as q
from apps.protection.generator.ekra import quantities as eq
from apps.protection.generator.ekra.inputs import COMPENSATED, HIGH_RESISTANCE, UNEARTHED, EkraInputs
from apps.protection.generator.ekra.quantities import EARTH_REF
from apps.protection.generator.ekra.settings import recommend
from apps.protection.generator.machine import Machine

# The generator's share of the network's capacitance up to which a non-directional element is selective.
LARGEST_SHARES_PERCENT = {UNEARTHED: 15, HIGH_RESISTANCE: 30}
DIRECTION_REF = "п. 1.5.6.3.2"


def set_earth_faults(inputs: EkraInputs, sheet: Worksheet, machine: Machine) -> None:
    note = sheet.note
    with note.section("Сигнализация замыкания на землю по 3U0"):
        voltage = _set_voltage_alarm(inputs, sheet)
    with note.section("Защита от замыканий на землю ЗОЗЗ-1"):
        _set_current_element(inputs, sheet, voltage)
    with note.section("Защита от двойных замыканий на землю ЗОЗЗ-2"):
        _set_double(inputs, sheet, machine)


def _set_double(inputs: EkraInputs, sheet: Worksheet, machine: Machine) -> None:
    blank, ref = sheet.blank(), "п. 1.5.7.1"
    enable(blank, "double", True, "ток двойного замыкания близок к току двухфазного КЗ", ref)
    for key, source in (("double_core", "ТТНП"), ("double_sum", "сумме фазных токов")):
        if is_on(blank, key) and (key == "double_sum" or inputs.core_ct_ratio):
            usual = Condition("рекомендуемое значение", sheet.coefficient(eq.DOUBLE_CURRENT), ref)
            above = [_above_own(inputs, sheet)] if inputs.own_resistor_a else []
            check_sensitivity(
                blank,
                f"{key}_sensitivity",
                f"Чувствительность ЗОЗЗ-2 по {source}",
                current=machine.terminal_min_a,
                pickup=blank.choose(f"{key}_pickup", at_least=above, prefer=usual),
                required=sheet.coefficient(q.MAIN_SENSITIVITY),
                row=f"{key}_pickup",
                advice="Уменьшите ток срабатывания.",
            )
    if is_on(blank, "double_sum"):
        sheet.note.warn("«РТ ТОНП» складывает фазные токи: проверьте отстройку от небаланса ТТ при КЗ.")


def _set_voltage_alarm(inputs: EkraInputs, sheet: Worksheet) -> Expr:
    note, blank = sheet.note, sheet.blank()
    compensated = sheet.read_choice(inputs, "neutral") == COMPENSATED
    share = sheet.coefficient(eq.U0_SHARE_COMPENSATED if compensated else eq.U0_SHARE)
    full = note.step(
        "3U_0макс",
        1000 * SQRT3 * sheet.read(inputs.terminal.wired_vt, "primary_kv"),
        "Напряжение 3U0 при металлическом замыкании",
        unit="В",
    )
    voltage = note.step(
        "3U_0расч",
        share * full,
        "Отстройка от небаланса и смещения нейтрали",
        unit="В",
        ref="п. 1.5.6.1.3",
        departure="Вольты руководства поняты как доли от 100 В, чтобы уставка годилась при любой обмотке ТН.",
    )
    measured = is_on(blank, "open_delta")
    why = "3U0 измеряется на разомкнутом треугольнике" if measured else "3U0 вычисляется из фазных напряжений"
    enable(blank, "u0_measured", measured, why)
    if enable(blank, "u0_derived", not measured, why):
        note.warn(
            "Уставка «РН_3U0>_рас» дана для 3U0. Если орган измеряет U0, как в формуле (14), "
            "её нужно уменьшить втрое."
        )
    for key in ("u0_measured_pickup", "u0_derived_pickup"):
        recommend(blank, key, voltage, "п. 1.5.6.1.3", "расчётное значение")
    return voltage


def _reason_to_stay_off(inputs: EkraInputs) -> str:
    if inputs.core_ct_ratio is None:
        return "нет ТТНП"
    if inputs.network_capacitive_a is None:
        return "не заданы ёмкостные токи"
    if inputs.neutral == COMPENSATED and not inputs.resistor_current_a:
        return "в компенсированной сети без резистора ток 50 Гц не выделяет повреждённое присоединение"
    if not inputs.resistor_current_a and inputs.own_capacitive_a == inputs.network_capacitive_a:
        return "вся ёмкость сети лежит в зоне, и через ТТНП ток замыкания не проходит"
    return ""


def _set_current_element(inputs: EkraInputs, sheet: Worksheet, voltage: Expr) -> None:
    note, blank, k = sheet.note, sheet.blank(), sheet.coefficient
    obstacle = _reason_to_stay_off(inputs)
    enable(blank, "earth", not obstacle, obstacle or "есть ТТНП и известны токи замыкания", "п. 1.5.6")
    enable(
        blank, "earth_u0_control", True, "исключает действие от небаланса при междуфазных КЗ", "п. 1.5.6.2.3"
    )
    if inputs.own_resistor_a:
        note.warn(
            "Ток резистора в нейтрали генератора при замыкании в статоре через ТТНП не проходит. Пока "
            "выключатель отключён или сеть мала, такое замыкание выявляет только сигнал по 3U0: нужна "
            "защита в цепи резистора."
        )
    if obstacle:
        enable(blank, "earth_directional", False, "защита не рассчитана")
        note.warn(
            f"ЗОЗЗ-1 не рассчитана: {obstacle}. Замыкание на землю выявляет только сигнализация по 3U0."
        )
        return

    own, network = sheet.read(inputs, "own_capacitive_a"), sheet.read(inputs, "network_capacitive_a")
    unearthed, has_resistor = inputs.neutral == UNEARTHED, bool(inputs.resistor_current_a)
    if not has_resistor:
        current = network - own
    elif inputs.neutral == COMPENSATED:
        current = sheet.read(inputs, "resistor_current_a")  # at full tuning nothing else is left
    else:
        current = sqrt((network - own) ** 2 + sheet.read(inputs, "resistor_current_a") ** 2)
    fault = note.step("I_ОЗЗ", current, "Ток через ТТНП при замыкании в зоне", unit="А", ref=PRACTICE)
    unbalance = None
    if inputs.core_ct_unbalance_a is not None:
        unbalance = sheet.read(inputs, "core_ct_unbalance_a")
    elif unearthed:
        note.warn(
            "Ток небаланса ТТНП не задан и не учтён, "
            "хотя при изолированной нейтрали от него нужно отстраиваться."
        )
    above_own = _above_own(inputs, sheet)
    required = k(eq.EARTH_SENSITIVITY_ISOLATED if unearthed else eq.EARTH_SENSITIVITY_RESISTIVE)
    is_blind = bool(inputs.own_resistor_a) and fault.value < required.value * as_expr(above_own.value).value
    if _choose_direction(inputs, sheet, own, network, is_blind=is_blind):
        floors = (
            [Condition("отстройка от небаланса", k(eq.EARTH_MARGIN) * unbalance, "п. 1.5.6.2.2")]
            if unbalance
            else []
        )
        # No upper bound here: where the range's bottom is too coarse, the check below says so.
        aim = Condition("чувствительность с запасом", fault / (k(eq.EARTH_MARGIN) * required), PRACTICE)
        trip = blank.choose("earth_trip_pickup", at_least=floors, prefer=aim)
        pickup = greatest([trip, blank.choose("earth_direction_current", at_least=floors, prefer=aim)])
        recommend(blank, "earth_direction_voltage", voltage, "п. 1.5.6.1.3", "как у сигнализации")
        angle = 180 - acos(sheet.read(inputs, "resistor_current_a") / fault) if has_resistor else as_expr(90)
        if inputs.own_resistor_a:
            _set_angle_between(inputs, sheet, angle)
        else:
            recommend(blank, "earth_direction_angle", angle, DIRECTION_REF, "угол тока замыкания в зоне")
    else:
        pickup = blank.choose(
            "earth_trip_pickup",
            at_least=[above_own],
            advice="Выберите вход 0,6 А или ТТНП с большим коэффициентом.",
        )
    blank.choose(
        "earth_alarm_pickup",
        at_least=[above_own],
        advice="Выберите вход 0,6 А или ТТНП с большим коэффициентом.",
    )
    check_sensitivity(
        blank,
        "earth_sensitivity",
        "Чувствительность ЗОЗЗ-1",
        current=fault,
        pickup=pickup,
        required=required,
        ref=EARTH_REF,
        row="earth_trip_pickup",
        advice="Примените вход 0,2 А, ТТНП с меньшим коэффициентом трансформации или резистор в нейтрали.",
    )


def _above_own(inputs: EkraInputs, sheet: Worksheet) -> Condition:
    """All that earths the zone sends its current through the ТТНП to a fault outside."""
    k, title, ref, parts = sheet.coefficient, "отстройка от собственного ёмкостного тока", EARTH_REF, []
    if inputs.own_capacitive_a:
        surge = eq.SURGE_ISOLATED if inputs.neutral in (UNEARTHED, COMPENSATED) else eq.SURGE_RESISTIVE
        parts.append(k(surge) * sheet.read(inputs, "own_capacitive_a"))
    if inputs.own_resistor_a:
        title, ref = "отстройка от тока своего резистора при внешнем замыкании", PRACTICE
        parts.append(sheet.read(inputs, "own_resistor_a"))
    current = sqrt(parts[0] ** 2 + parts[1] ** 2) if parts[1:] else parts[0]
    if inputs.core_ct_unbalance_a is not None:
        current += sheet.read(inputs, "core_ct_unbalance_a")
    return Condition(title, k(eq.EARTH_MARGIN) * current, ref)


def _set_angle_between(inputs: EkraInputs, sheet: Worksheet, inside: Expr) -> None:
    """The own resistor turns an outside fault's current to the very edge of the usual sector."""
    note, blank = sheet.note, sheet.blank()
    inside = note.step("φ_зон", inside, "Отставание тока от 3U0 при замыкании в зоне", unit="°", ref=PRACTICE)
    lead = atan(sheet.read(inputs, "own_capacitive_a") / sheet.read(inputs, "own_resistor_a"))
    lead = note.step("φ_вн", lead, "Опережение тока при внешнем замыкании", unit="°", ref=PRACTICE)
    title = "граница зоны посередине между токами своего и внешнего замыканий"
    angle = recommend(blank, "earth_direction_angle", 90 + (inside - lead) / 2, PRACTICE, title)
    blank.check(
        "earth_direction_margin",
        "Запас ЗОЗЗ-1 по углу при своём и внешнем замыканиях",
        least([90 - abs(inside - angle), 90 - abs(angle + lead - 180)]),
        "≥",
        sheet.coefficient(eq.EARTH_ANGLE_MARGIN),
        unit="°",
        ref=PRACTICE,
        advice="Верните расчётный угол максимальной чувствительности.",
        row="earth_direction_angle",
    )


def _choose_direction(
    inputs: EkraInputs, sheet: Worksheet, own: Expr, network: Expr, *, is_blind: bool
) -> bool:
    """`is_blind`: set above its own resistor's current, a plain element would miss a fault in the zone."""
    blank = sheet.blank()
    share = sheet.note.step(
        "δ_С", 100 * own / network, "Доля генератора в ёмкости сети", unit="%", ref=EARTH_REF
    )
    limit = LARGEST_SHARES_PERCENT.get(inputs.neutral)
    needed = limit is not None and round(share.value, 9) > limit
    why = "селективность даёт активный ток резистора"
    if limit:
        why = (
            f"доля ёмкости {format_number(share.value, 3)} % {'больше' if needed else 'не больше'} {limit} %"
        )
    if is_blind and inputs.neutral != COMPENSATED:
        needed, why = True, "ток своего резистора при внешнем замыкании не оставляет запаса чувствительности"
    directional = enable(blank, "earth_directional", needed, why, EARTH_REF)
    if is_on(blank, "earth"):
        sheet.note.verdict(f"ЗОЗЗ-1 принята {'направленной' if directional else 'ненаправленной'}; {why}.")
    if limit and not directional:
        blank.check(
            "earth_share",
            "Доля ёмкости допускает ненаправленную ЗОЗЗ-1",
            share,
            "≤",
            limit,
            unit="%",
            ref=EARTH_REF,
            advice="Введите контроль направленности.",
            row="earth_trip_pickup",
        )
    if directional and inputs.neutral == COMPENSATED:
        blank.require(
            "earth_direction_possible",
            "Направленная ЗОЗЗ-1 не применяется в компенсированной сети",
            False,
            ref=DIRECTION_REF,
            advice="Выведите контроль направленности: фаза тока зависит от настройки реактора.",
            row="earth_trip_pickup",
        )
    return directional
