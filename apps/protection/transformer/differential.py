"""4.5.1: the transformer's base currents, restrained element, high set and sensitivity."""

from dataclasses import replace

from apps.calc.formula import SQRT3, Expr, greatest, least
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.transformer import probes
from apps.protection.transformer import quantities as q
from apps.protection.transformer.models import TransformerInputs
from apps.protection.transformer.restrained import RestrainedElement
from apps.protection.transformer.sides import HV, LV, MV, Side
from apps.protection.transformer.wiring import BySide


def set_differential(inputs: TransformerInputs, sheet: Worksheet, rated: BySide, loads: BySide) -> None:
    note, blank = sheet.note, sheet.blank()
    with note.section("Дифференциальная защита (ДЗТ)"):
        base = _base_currents(sheet, rated)
        element = RestrainedElement(sheet, q.ELEMENT, q.DIFFERENTIAL, _tap_range(inputs, sheet))
        currents = [sheet.fault(q.THROUGH[side], q.ROLE) / base[side] for side in inputs.sides]
        through = element.per_unit("I_скв", greatest(currents), "Наибольший сквозной ток при внешнем КЗ")
        floor = Condition("отстройка от тока намагничивания", sheet.coefficient(q.LEAST_PICKUP), PRACTICE)
        curve, external = element.settle(through, pickup_above=[floor])
        _set_blocking(sheet, base, loads)
        unbalance = element.share(sheet.coefficient(q.HIGH_SET_TRANSIENT)) * through
        high_set = blank.choose(
            "high_set",
            at_least=[
                Condition(
                    "отстройка от броска тока намагничивания", sheet.coefficient(q.INRUSH), q.DIFFERENTIAL
                ),
                Condition(
                    "отстройка от небаланса при внешнем КЗ",
                    sheet.coefficient(q.HIGH_SET_MARGIN) * unbalance,
                    q.DIFFERENTIAL,
                ),
            ],
        )
    with note.section("Чувствительность ДЗТ"):
        internal = _check_sensitivity(inputs, element, base, curve.pickup)
    note.plot(
        replace(curve, high_set=high_set).plot(
            "Тормозная характеристика ДЗТ",
            "Срабатывание ДЗТ",
            {
                "Небаланс при внешнем КЗ": [external],
                "Минимальное КЗ в зоне": [(0, i.value) for i in internal],
            },
            caption="КЗ в зоне показано при одностороннем питании, когда торможения нет. "
            "Блокировка по току Iт.бл не показана.",
        )
    )


def _base_currents(sheet: Worksheet, rated: BySide) -> BySide:
    blank = sheet.blank()
    base = {side: blank.take(f"base_{side.key}", current) for side, current in rated.items()}
    shares = [base[side] / rated[side] for side in rated]
    blank.check(
        "matching",
        "Рассогласование базисных токов сторон",
        greatest(shares) / least(shares) - 1,
        "≤",
        sheet.coefficient(q.ELEMENT.matching),
        ref=PRACTICE,
        advice="Базисные токи всех сторон должны отвечать одной мощности, иначе увеличьте fвыр.",
    )
    return base


def _tap_range(inputs: TransformerInputs, sheet: Worksheet) -> Expr | None:
    ranges = []
    if inputs.transformer.tap_range_percent is None:
        sheet.read_choice(inputs.transformer, "tap_range_percent")
        sheet.blank().require(
            "tap_range",
            "Известен диапазон регулирования трансформатора",
            False,
            ref=PRACTICE,
            advice="В реестре он не задан, и небаланс от регулирования не учтён. Если регулирования нет, "
            "укажите 0.",
        )
    else:
        ranges.append(sheet.read(inputs.transformer, "tap_range_percent"))
    if inputs.mv_tap_range_percent is not None:
        ranges.append(sheet.read(inputs, "mv_tap_range_percent"))
    if ranges[1:] and sheet.read_choice(inputs.transformer, "tap_side") != HV.key:
        ranges = [greatest(ranges)]  # both are the range of an autotransformer's one changer
    if not ranges:
        return None
    percent = ranges[0] + ranges[1] if len(ranges) > 1 else ranges[0]
    return sheet.note.step(
        "ΔU_рпн", percent / 100, "Погрешность от регулирования напряжения", ref=q.DIFFERENTIAL
    )


def _set_blocking(sheet: Worksheet, base: BySide, loads: BySide) -> None:
    margin = sheet.coefficient(q.BLOCKING_MARGIN)
    load = greatest(loads[side] / base[side] for side in loads)
    sheet.blank().choose(
        "blocking",
        at_least=[
            Condition(
                "отстройка от предельной нагрузки",
                margin * sheet.coefficient(q.LOAD_CAPACITY),
                q.DIFFERENTIAL,
            ),
            Condition("отстройка от наибольшего рабочего тока", margin * load, PRACTICE),
        ],
        departure="В источнике kпред = 0,9 для ненагруженного трансформатора; по умолчанию принято 1,5.",
    )


def _check_sensitivity(
    inputs: TransformerInputs, element: RestrainedElement, base: BySide, pickup: Expr
) -> list[Expr]:
    sheet, currents = element.sheet, []
    network = sheet.network
    live = [side for side in inputs.far_sides if network and probes.is_live_alone(side, inputs, network)]
    for side in inputs.far_sides:
        if live and sheet.data.fault_value(q.HV_LEAST[side], q.ROLE) is None:
            fault = _fed_alone(inputs, sheet, HV, side)
        else:
            fault = sheet.fault(q.HV_LEAST[side], q.ROLE)
            _doubt_middle_tap(inputs, sheet, side, fault)
        current = element.per_unit(
            f"I_д.{side.title}",
            SQRT3 / 2 * fault / base[HV],
            f"Дифференциальный ток при двухфазном КЗ на выводах {side.title}",
            "В источнике за Y/Δ взят коэффициент 1; после компенсации группы соединения остаётся √3/2."
            if side.is_shifted(inputs)
            else "",
        )
        name = f"Чувствительность ДЗТ при КЗ на выводах {side.title}"
        element.check_sensitivity(f"differential_{side.key}", name, current, pickup)
        currents.append(current)
    if inputs.is_auto and network:
        currents += [_earth_fault(inputs, element, HV, MV, base, pickup)]
        currents += [_earth_fault(inputs, element, MV, HV, base, pickup)] if MV in live else []
    if sheet.read_choice(inputs, "fed_from_lv") and LV not in live:
        live.append(LV)
    for side in live:
        case = f"при КЗ на выводах ВН и питании со стороны {side.title}"
        title = f"Дифференциальный ток {case}"
        fed = sheet.fault(q.BACK_FEED, q.ROLE) if side == LV else _fed_alone(inputs, sheet, side, HV)
        if side.is_shifted(inputs) and not side.is_delta(inputs):
            fed, title = SQRT3 / 2 * fed, f"{title}, после компенсации группы на стороне звезды"
        symbol, key = ("I_д.ВН", "differential_hv") if side == LV else ("I_д.ВН.СН", "differential_hv_mv")
        current = element.per_unit(symbol, fed / base[side], title)
        element.check_sensitivity(key, f"Чувствительность ДЗТ {case}", current, pickup)
        currents.append(current)
    return currents


def _earth_fault(
    inputs: TransformerInputs,
    element: RestrainedElement,
    source: Side,
    faulted: Side,
    base: BySide,
    pickup: Expr,
) -> Expr:
    """An autotransformer passes the zero sequence, and the protection takes it out of its currents."""
    sheet, case = (
        element.sheet,
        f"при КЗ на землю на выводах {faulted.title} и питании со стороны {source.title}",
    )
    assert sheet.network
    difference = sheet.measure(
        probes.earth_fed_alone(source, faulted, inputs, sheet.network),
        f"alone:earth:{source.key}",
        f"Наименьшая разность фазных токов {case}",
        symbol=f"I_Δ.{source.title}",
        unit="А",
        owner="Дифференциальная защита",
    )
    title = f"Дифференциальный ток {case}, без нулевой последовательности"
    current = element.per_unit(f"I_д.зем{faulted.title}", difference / (SQRT3 * base[source]), title)
    element.check_sensitivity(
        f"differential_earth_{faulted.key}", f"Чувствительность ДЗТ {case}", current, pickup
    )
    return current


def _fed_alone(inputs: TransformerInputs, sheet: Worksheet, source: Side, faulted: Side) -> Expr:
    """With other breakers closed the sides share the current, and the protection adds their shares."""
    assert sheet.network
    return sheet.measure(
        probes.fed_alone(source, faulted, inputs, sheet.network),
        f"alone:{source.key}:{faulted.key}",
        f"Наименьший ток КЗ на выводах {faulted.title} при питании только со стороны {source.title}",
        symbol=f"I_{source.title}.одн{faulted.title}",
        unit="А",
        owner="Дифференциальная защита",
    )


def _doubt_middle_tap(inputs: TransformerInputs, sheet: Worksheet, side: Side, fault: Expr) -> None:
    """A typed least current that even an infinite bus could not drive on the highest tap."""
    ceiling = inputs.infinite_bus_current_a(side, highest_tap=True)
    is_typed = sheet.data.fault_value(q.HV_LEAST[side], q.ROLE) is not None
    if is_typed and ceiling and inputs.transformer.tap_range_percent and fault.value > ceiling:
        sheet.note.warn(
            f"Наименьший ток стороны ВН при КЗ на стороне {side.title} больше, чем трансформатор "
            "пропускает на верхнем ответвлении при номинальном напряжении обмотки "
            f"({format_quantity(round(ceiling), 'А')}). "
            "Проверьте, учтено ли в нём регулирование: иначе чувствительность завышена."
        )
