"""Earth fault protection (ОЗЗ) of a line in a network with an isolated neutral."""

from collections.abc import Callable

from apps.calc.errors import CalculationError
from apps.calc.formula import SQRT3, Expr, greatest, total
from apps.calc.functions import Function
from apps.calc.note import symbol_of
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.faults.zones.scheme import Kind
from apps.grid.models.stations import same_voltage_class
from apps.protection.common.distribution import quantities as q
from apps.protection.common.distribution.graded import GradedStage
from apps.protection.common.distribution.inputs import FILTER, LineInputs
from apps.protection.common.distribution.line import LineProtection
from apps.protection.common.distribution.neutral import require_suitable_neutral
from apps.protection.common.lines import lines_at
from apps.protection.common.overcurrent import check_sensitivity
from apps.protection.common.switches import enable

TIME_OFFER, CURRENT_OFFER = "earth_fault_s", "capacitive_a"  # keys in `note.offers`
SMALL_MULTIPLE = 2  # of the CT's rated current: the cautious end of the source's «2–3»


def set_earth_fault(
    inputs: LineInputs,
    sheet: Worksheet,
    line: LineProtection,
    set_directed: Callable[[Expr, list[Condition]], Expr | None] | None = None,
) -> Expr | None:
    """Returns the accepted delay, if the protection is in use.

    `set_directed` is of a terminal whose stage may be directional. If it is, that gives the pickup.
    """
    note, blank, graded = sheet.note, sheet.blank(), line.graded
    with note.section("Защита от однофазных замыканий на землю"):
        if not enable(blank, "earth", inputs.earth_sensor):
            return None
        if not sheet.read_choice(inputs, "earth_sensor"):
            raise CalculationError(
                "Защита от ОЗЗ введена в бланке: выберите её исполнение в исходных данных."
            )
        own, network = _own_current(inputs, sheet, line), sheet.read(inputs, "network_capacitive_a")
        if network.value <= own.value:
            raise CalculationError(
                "Суммарный ёмкостный ток сети должен быть больше собственного тока присоединения "
                f"({format_quantity(own.value, 'А')})."
            )
        through = note.step(
            "I_озз",
            network - own,
            "Ток через защиту при ОЗЗ на линии",
            unit="А",
            ref=q.clause("(5.11)"),
            departure="В (5.11) напечатан собственный ток линии; через защиту течёт ток остальной сети.",
        )
        unbalance = _unbalance(inputs, sheet, graded)
        pickup = set_directed(through, unbalance) if set_directed else None
        require_suitable_neutral(inputs, sheet, is_directed=bool(pickup))
        if pickup:
            advice = "Ток сети слишком мал против небаланса: нужна сигнализация по 3U0 с поиском линии."
        else:
            surge = sheet.coefficient(q.EARTH_MARGIN) * sheet.coefficient(q.ARC_SURGE) * own
            capacitive = Condition("отстройка от собственного ёмкостного тока", surge, q.clause("(5.6)"))
            pickup = blank.choose("earth_pickup", at_least=[capacitive, *unbalance])
            advice = "Ненаправленная токовая защита здесь неприменима: нужна направленная."
        check_sensitivity(
            blank,
            "earth_sensitivity",
            "Чувствительность защиты от ОЗЗ",
            current=through,
            pickup=pickup,
            required=sheet.coefficient(q.EARTH_SENSITIVITY),
            ref=q.clause("(5.11)"),
            row="earth_pickup",
            advice=advice,
        )
        delay = blank.choose("earth_delay", at_least=_delay(inputs, sheet, graded))
        note.offers |= {TIME_OFFER: delay.value, CURRENT_OFFER: own.value}
        return delay


def _from_below(graded: GradedStage, offer: str, title: str, symbol: str, unit: str) -> list[Expr]:
    """From the calculations below in the same network: an earth fault does not pass a transformer."""
    found = []
    origins = [each.origin for each in graded.grading.neighbours if each.origin.calculation]
    for number, below in enumerate(origins, 1):
        assert below.result and below.calculation
        is_same_network = same_voltage_class(below.protection.voltage_kv, graded.voltage.value)
        if offer in below.result.offers and is_same_network:
            entry = graded.note.given(
                f"{below.source}:{offer}",
                title,
                symbol=f"{symbol}.{number}",
                value=round(below.result.offers[offer], 6),
                unit=unit,
                owner=f"Нижестоящий расчёт «{below.calculation.title}»",
            )
            found.append(symbol_of(entry))
    return found


def _further_current(inputs: LineInputs, sheet: Worksheet, line: LineProtection) -> Expr:
    typed = sheet.read(inputs, "further_capacitive_a")
    below = _from_below(line.graded, CURRENT_OFFER, "Собственный ёмкостный ток", "I_C", "А")
    known = [typed, total(below)] if below else [typed]
    if network := sheet.network:
        own = network.key(inputs.line)
        further = [each for zone in line.zones for each in zone.lines if each.element != own]
        sections = [network.network.branch(each.end.branch) for each in further]
        if b0_us := sum(each.b0_us for each in sections):
            b0 = sheet.note.given(
                "network:further_b0",
                "Ёмкостная проводимость НП всех линий за этой",
                symbol="B_0.далее",
                value=round(b0_us, 6),
                unit="мкСм",
                owner="Модель сети",
            )
            known.append(3 * symbol_of(b0) * line.graded.voltage / (SQRT3 * 1000))
        told = [neighbour.origin for neighbour in line.graded.grading.neighbours]
        told = [each for each in told if each.result and CURRENT_OFFER in each.result.offers]
        is_told = len(line.zones[0].elements) == 1 and len(line.zones[0].leaving(Kind.LINE)) <= len(told)
        bare = [each.element for each in sections if each.length_km and not each.b0_us]
        if bare and not (typed.value or is_told):
            advice = (
                f"У линии «{network.network.element_name(bare[0])}» не задана ёмкостная проводимость НП. "
                "Заполните её или задайте ёмкостный ток сети за линией."
            )
            name = "Известен ёмкостный ток сети за линией"
            sheet.blank().require(
                "further_known", name, False, ref=PRACTICE, advice=advice, row="earth_pickup"
            )
    elif not typed.value and inputs.far_bus and len(lines_at(inputs.far_bus, inputs.line)) > len(below):
        sheet.note.warn(
            "От конца линии отходят другие линии, а их ёмкостный ток учтён не полностью: защита от ОЗЗ может "
            "сработать при внешнем замыкании. Задайте ёмкостный ток сети за линией."
        )
    return greatest(known) if known[1:] else typed


def _own_current(inputs: LineInputs, sheet: Worksheet, protection: LineProtection) -> Expr:
    line, voltage, title = inputs.line, protection.graded.voltage, "Ёмкостный ток линии"
    if inputs.capacitive_a_per_km:
        spurs = [sheet.read(tap, "length_km", str(n)) for n, tap in enumerate(line.taps.all(), 1)]
        length = total([sheet.read(line, "length_km"), *spurs])
        if len(sheet.conductors.stretches(line)) > 1:
            sheet.note.warn(
                "У линии несколько участков: заданный удельный ёмкостный ток принят средним по всей длине."
            )
        formula = sheet.read(inputs, "cables") * sheet.read(inputs, "capacitive_a_per_km") * length
        current = sheet.note.step("I_Cл", formula, title, unit="А", ref=q.clause("(5.9)"))
    else:
        formula = 3 * sheet.conductors.with_taps(line, "b0_us_per_km") * voltage / (SQRT3 * 1000)
        departure = "В (5.8) пропущен множитель 3: ток замыкания складывается из токов трёх фаз; b0 = ω·C0."
        current = sheet.note.step(
            "I_Cл", formula, title, unit="А", ref=q.clause("(5.8)"), departure=departure
        )
    own = current + _further_current(inputs, sheet, protection)
    return sheet.note.step(
        "I_C", own, "Собственный ёмкостный ток присоединения", unit="А", ref=q.clause("п. 5.3")
    )


def _unbalance(inputs: LineInputs, sheet: Worksheet, graded: GradedStage) -> list[Condition]:
    if inputs.earth_sensor == FILTER:
        ct = inputs.terminal.wired_ct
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
    times += _from_below(graded, TIME_OFFER, "Время защиты от ОЗЗ", "t_озз", "с")
    if network := sheet.network:
        leaving = network.zone(network.relay(inputs.line, inputs.bus)).leaving(Kind.LINE)
        posts = sheet.around.posts(network, [each.end for each in leaving])
        stages = (stage for post in posts for stage in post.typed(Function.EARTH_FAULT))
        times += [sheet.read(stage, "time_s", f"озз{number}") for number, stage in enumerate(stages, 1)]
    if times:
        conditions = [Condition("ступень селективности", greatest(times) + graded.step, PRACTICE)]
    else:
        conditions = [Condition("отстройка от переходного процесса", graded.step, PRACTICE)]
    if inputs.earth_sensor == FILTER:
        conditions.append(
            Condition("отстройка от времени МТЗ", graded.longest_time() + graded.step, PRACTICE)
        )
    return conditions
