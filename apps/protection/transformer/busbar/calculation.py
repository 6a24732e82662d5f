"""Busbar differential, 35 and 110 kV. The source calls for it and gives no calculation: all is practice."""

from functools import partial

from apps.calc.errors import CalculationError
from apps.calc.formula import Expr, greatest, least, sqrt
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.cts.circuits import CtCircuit
from apps.cards.worksheet import Worksheet
from apps.protection.common.restraint import Characteristic, Point
from apps.protection.transformer.busbar import quantities as q
from apps.protection.transformer.busbar.connections import Connection, read_connections
from apps.protection.transformer.busbar.inputs import BusbarInputs
from apps.protection.transformer.restrained import RestrainedElement


def calculate(inputs: BusbarInputs, sheet: Worksheet) -> None:
    note, element = sheet.note, RestrainedElement(sheet, q.ELEMENT, PRACTICE)
    with note.section("Присоединения и базисный ток"):
        base, loads = _connections(inputs, sheet)
        load = element.per_unit("I_нагр", greatest(loads) / base, "Наибольший рабочий ток присоединения")
    with note.section("Дифференциальная защита шин (ДЗШ)"):
        fault = sheet.fault(q.GREATEST_CURRENT, q.ROLE)
        through = element.per_unit("I_скв", fault / base, "Наибольший сквозной ток при внешнем КЗ")
        broken_circuit = sheet.coefficient(q.BROKEN_CIRCUIT_MARGIN) * load
        curve, external = element.settle(
            through,
            pickup_above=[Condition("отстройка от нагрузки при обрыве цепей тока", broken_circuit, PRACTICE)],
            slope_above=[Condition("наименьшее торможение", sheet.coefficient(q.LEAST_SLOPE), PRACTICE)],
        )
    with note.section("Чувствительность ДЗШ"):
        internal = _check_sensitivity(element, curve, base, load)
    with note.section("Контроль цепей тока"):
        _set_supervision(sheet, load, least(loads) / base, curve.pickup)
    points: dict[str, list[Point]] = {
        "Небаланс при внешнем КЗ": [external],
        "Минимальное КЗ на шинах": internal,
        "Обрыв цепи тока": [(0, load.value)],
    }
    caption = "КЗ на шинах показано без нагрузки и с вытекающим током самого нагруженного присоединения."
    note.plot(curve.plot("Тормозная характеристика ДЗШ", "Срабатывание ДЗШ", points, caption=caption))


def _declare_ct(sheet: Worksheet, each: Connection, index: str) -> None:
    """No connection passes more than the whole current of a fault on the bus."""
    if each.ct:
        place, whole = f"присоединения «{each.name}»", partial(sheet.fault, q.GREATEST_CURRENT, q.ROLE)
        sheet.cts[q.ROLE].append(CtCircuit(each.ct, each.key, place, index, lambda: each.load, whole, whole))


def _connections(inputs: BusbarInputs, sheet: Worksheet) -> tuple[Expr, list[Expr]]:
    sheet.read(inputs.bus, "voltage_kv")
    connections = read_connections(inputs, sheet)
    ratings = [each.rating for each in connections if each.rating]
    loads = [each.load for each in connections if each.load]
    if len(connections) < 2:
        raise CalculationError(
            "В модели сети у этих шин меньше двух присоединений: перечислите их в таблице."
        )
    if not (ratings and loads):
        names = ", ".join(f"«{each.name}»" for each in connections)
        raise CalculationError(f"Укажите в реестре или в таблице ТТ и рабочие токи присоединений: {names}.")
    wired = [(each.name, each.ct) for each in connections if each.ct]
    sheet.devices[q.ROLE].facts += [(f"ТТ: {name}", ct.description) for name, ct in wired]
    for number, each in enumerate(connections, 1):
        _declare_ct(sheet, each, str(number))
    base = sheet.blank().choose(
        "base_current",
        at_least=[Condition("базисный ток положителен", 0, strict=True)],
        prefer=Condition("наибольший первичный ток ТТ присоединений", greatest(ratings), PRACTICE),
    )
    sheet.note.table(
        "Выравнивание токов присоединений",
        ["Присоединение", "ТТ", "Базисный ток во вторичной цепи, А"],
        [(name, ct.ratio_text, base.value * ct.secondary_a / ct.primary_a) for name, ct in wired],
        PRACTICE,
    )
    return base, loads


def _check_sensitivity(
    element: RestrainedElement, curve: Characteristic, base: Expr, load: Expr
) -> list[Point]:
    sheet = element.sheet
    current = element.per_unit(
        "I_д", sheet.fault(q.LEAST_CURRENT, q.ROLE) / base, "Наименьший ток КЗ на шинах"
    )
    element.check_sensitivity("differential", "Чувствительность ДЗШ", current, curve.pickup)
    title = "Тормозной ток при КЗ на шинах с вытекающей нагрузкой"
    braking = element.per_unit("I_т.нагр", sqrt((current + load) * load), title)
    sheet.blank().check(
        "with_outflow",
        "Чувствительность ДЗШ с учётом торможения нагрузкой",
        current / curve.operating(braking),
        "≥",
        sheet.coefficient(q.OUTFLOW_SENSITIVITY),
        symbol="k_ч",
        ref=PRACTICE,
        advice="Уменьшите коэффициент торможения или увеличьте ток начала торможения.",
    )
    return [(0, current.value), (braking.value, current.value)]


def _set_supervision(sheet: Worksheet, load: Expr, lightest: Expr, pickup: Expr) -> None:
    blank, value = sheet.blank(), sheet.coefficient
    unbalance = (value(q.LOAD_ERROR) + value(q.ELEMENT.matching)) * load
    current = blank.choose(
        "supervision_current",
        at_least=[
            Condition("отстройка от небаланса нагрузки", value(q.SUPERVISION_MARGIN) * unbalance, PRACTICE)
        ],
        at_most=[Condition("чувствительнее ДЗШ", pickup, PRACTICE, strict=True)],
    )
    blank.choose(
        "supervision_time",
        at_least=[Condition("отстройка от качаний и внешних КЗ", value(q.SUPERVISION_TIME), PRACTICE)],
    )
    blank.check(
        "supervision",
        "Обрыв цепи наименее нагруженного присоединения обнаруживается",
        lightest / current,
        ">",
        1,
        ref=PRACTICE,
        advice="Обрыв цепей этого присоединения останется незамеченным: уточните небаланс измерением.",
        row="supervision_current",
    )
