"""Non-directional earth fault protection (ОЗЗ) of a line in a network with an isolated neutral."""

from apps.calc.errors import CalculationError
from apps.calc.formula import SQRT3, Expr, greatest, total
from apps.calc.note import symbol_of
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet, reference
from apps.grid.models.stations import same_voltage_class
from apps.protection.common.distribution import quantities as q
from apps.protection.common.distribution.graded import GradedStage
from apps.protection.common.distribution.inputs import FILTER, LineInputs
from apps.protection.common.lines import lines_at
from apps.protection.common.offers import offered
from apps.protection.common.overcurrent import check_sensitivity
from apps.protection.common.switches import enable

TIME_OFFER, CURRENT_OFFER = "earth_fault_s", "capacitive_a"  # keys in `note.offers`
SMALL_MULTIPLE = 2  # of the CT's rated current: the cautious end of the source's «2–3»


def set_earth_fault(inputs: LineInputs, sheet: Worksheet, graded: GradedStage) -> Expr | None:
    """Returns the accepted delay, if the protection is in use."""
    note, blank = sheet.note, sheet.blank()
    with note.section("Защита от однофазных замыканий на землю"):
        if not enable(blank, "earth", inputs.earth_sensor):
            return None
        if not sheet.read_choice(inputs, "earth_sensor"):
            raise CalculationError(
                "Защита от ОЗЗ введена в бланке: выберите её исполнение в исходных данных."
            )
        own, network = _own_current(inputs, sheet, graded.voltage), sheet.read(inputs, "network_capacitive_a")
        if network.value <= own.value:
            raise CalculationError(
                "Суммарный ёмкостный ток сети должен быть больше собственного тока присоединения "
                f"({format_quantity(own.value, 'А')})."
            )
        surge = sheet.coefficient(q.EARTH_MARGIN) * sheet.coefficient(q.ARC_SURGE) * own
        capacitive = Condition("отстройка от собственного ёмкостного тока", surge, q.clause("(5.6)"))
        pickup = blank.choose("earth_pickup", at_least=[capacitive, *_unbalance(inputs, sheet, graded)])
        through = note.step(
            "I_озз",
            network - own,
            "Ток через защиту при ОЗЗ на линии",
            unit="А",
            ref=q.clause("(5.11)"),
            departure="В (5.11) напечатан собственный ток линии; через защиту течёт ток остальной сети.",
        )
        check_sensitivity(
            blank,
            "earth_sensitivity",
            "Чувствительность защиты от ОЗЗ",
            current=through,
            pickup=pickup,
            required=sheet.coefficient(q.EARTH_SENSITIVITY),
            ref=q.clause("(5.11)"),
            row="earth_pickup",
            advice="Ненаправленная токовая защита здесь неприменима: нужна направленная.",
        )
        delay = blank.choose("earth_delay", at_least=_delay(inputs, sheet, graded))
        note.offers |= {TIME_OFFER: delay.value, CURRENT_OFFER: own.value}
        return delay


def _from_below(
    inputs: LineInputs, sheet: Worksheet, offer: str, title: str, symbol: str, unit: str
) -> list[Expr]:
    """From the calculations below in the same network: an earth fault does not pass a transformer."""
    found = []
    for number, below in enumerate(inputs.calculations_below(), 1):
        result = sheet.below(below)
        protection = offered(result)
        if (
            offer in result.offers
            and protection
            and same_voltage_class(protection.voltage_kv, inputs.bus.voltage_kv)
        ):
            entry = sheet.note.given(
                f"{reference(below)}:{offer}",
                title,
                symbol=f"{symbol}.{number}",
                value=round(result.offers[offer], 6),
                unit=unit,
                owner=f"Нижестоящий расчёт «{below.title}»",
            )
            found.append(symbol_of(entry))
    return found


def _further_current(inputs: LineInputs, sheet: Worksheet) -> Expr:
    typed = sheet.read(inputs, "further_capacitive_a")
    below = _from_below(inputs, sheet, CURRENT_OFFER, "Собственный ёмкостный ток", "I_C", "А")
    if not typed.value and len(lines_at(inputs.far_bus, inputs.line)) > len(below):
        sheet.note.warn(
            "От конца линии отходят другие линии, а их ёмкостный ток учтён не полностью: защита от ОЗЗ может "
            "сработать при внешнем замыкании. Задайте ёмкостный ток сети за линией."
        )
    return greatest([typed, total(below)]) if below else typed


def _own_current(inputs: LineInputs, sheet: Worksheet, voltage: Expr) -> Expr:
    line, title = inputs.line, "Ёмкостный ток линии"
    spurs = [sheet.read(tap, "length_km", str(n)) for n, tap in enumerate(line.taps.all(), 1)]
    length = total([sheet.read(line, "length_km"), *spurs])
    if inputs.capacitive_a_per_km:
        formula = sheet.read(inputs, "cables") * sheet.read(inputs, "capacitive_a_per_km") * length
        current = sheet.note.step("I_Cл", formula, title, unit="А", ref=q.clause("(5.9)"))
    else:
        formula = 3 * sheet.read(line, "b0_us_per_km") * length * voltage / (SQRT3 * 1000)
        departure = "В (5.8) пропущен множитель 3: ток замыкания складывается из токов трёх фаз; b0 = ω·C0."
        current = sheet.note.step(
            "I_Cл", formula, title, unit="А", ref=q.clause("(5.8)"), departure=departure
        )
    own = current + _further_current(inputs, sheet)
    return sheet.note.step(
        "I_C", own, "Собственный ёмкостный ток присоединения", unit="А", ref=q.clause("п. 5.3")
    )


def _unbalance(inputs: LineInputs, sheet: Worksheet, graded: GradedStage) -> list[Condition]:
    if inputs.earth_sensor == FILTER:
        ct = inputs.terminal.ct
        is_small = ct and graded.pickup.value <= SMALL_MULTIPLE * ct.primary_a
        title = "Коэффициент небаланса при токе " + (
            "до 2·Iном ТТ" if is_small else "большой или неизвестной кратности"
        )
        factor = sheet.note.step("K_нб", 0.05 if is_small else 0.1, title, ref=q.clause("(5.10)"))
        unbalance = sheet.note.step(
            "I_нб.макс",
            factor * graded.pickup,
            "Ток небаланса фильтра",
            unit="А",
            ref=q.clause("(5.10)"),
            departure="Расчётный ток — уставка МТЗ: большие токи МТЗ отключает раньше этой защиты.",
        )
        value = sheet.coefficient(q.FILTER_MARGIN) * unbalance
    elif inputs.core_unbalance_a is None:
        sheet.note.warn("Отстройка защиты от ОЗЗ от небаланса ТТНП не проверена: ток небаланса не задан.")
        return []
    else:
        value = sheet.coefficient(q.CORE_MARGIN) * sheet.read(inputs, "core_unbalance_a")
    return [Condition("отстройка от тока небаланса", value, q.clause("(5.7)"))]


def _delay(inputs: LineInputs, sheet: Worksheet, graded: GradedStage) -> list[Condition]:
    times = [] if inputs.earth_below_s is None else [sheet.read(inputs, "earth_below_s")]
    times += _from_below(inputs, sheet, TIME_OFFER, "Время защиты от ОЗЗ", "t_озз", "с")
    if times:
        conditions = [Condition("ступень селективности", greatest(times) + graded.step, PRACTICE)]
    else:
        conditions = [Condition("отстройка от переходного процесса", graded.step, PRACTICE)]
    if inputs.earth_sensor == FILTER:
        conditions.append(
            Condition("отстройка от времени МТЗ", graded.longest_time() + graded.step, PRACTICE)
        )
    return conditions
