"""The breakers that feed a bus section: the section breaker БЭ2502А0201 and the incomer БЭ2502А03."""

from functools import partial

from apps.calc.formula import SQRT3, Expr, total
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.faults.zones.scheme import Kind
from apps.grid.models.stages import PHASE_CURRENT
from apps.protection.common import overcurrent, reclosing
from apps.protection.common.below import Ahead
from apps.protection.common.distribution import quantities as shared
from apps.protection.common.distribution.automation import (
    PAUSE_OFFER,
    rated_volts,
    set_combined_start,
    set_supply_loss,
)
from apps.protection.common.distribution.graded import GradedStage, closing_time, opening_time, stage_of
from apps.protection.common.distribution.quantities import ROLE
from apps.protection.common.lines import other_end
from apps.protection.common.offers import CLEARING, OVERCURRENT, offered
from apps.protection.common.probes import own_part
from apps.protection.common.protection_below import FUSE
from apps.protection.common.rings import stand_at
from apps.protection.common.switches import enable
from apps.protection.common.tuning import Reach
from apps.protection.common.working_current import working_current
from apps.protection.switchgear import arc, probes
from apps.protection.switchgear import quantities as q
from apps.protection.switchgear.breaker import rules, set_breaker_failure
from apps.protection.switchgear.models import BusBreakerInputs, IncomerInputs, SectionInputs


def calculate_section(inputs: SectionInputs, sheet: Worksheet) -> None:
    graded = GradedStage(
        inputs, sheet, rules("п. 4.3.1"), sheet.fault(q.BUS_MAX, ROLE), _ahead(inputs, sheet)
    )
    load = working_current(sheet, inputs.coupler, inputs.bus, typed=inputs)
    if sheet.network and not sheet.read_choice(inputs.coupler, "in_service"):
        sheet.note.remark("Выключатель нормально отключён: токи через него найдены в схемах после АВР.")
    with sheet.note.section("Максимальная токовая защита"):
        graded.set("МТЗ", load, _reaches(sheet, graded))
    _conclude(sheet, graded, load)
    _set_bus_protection(inputs, sheet, graded, "п. 4.3.2")
    arc.set_on_section(inputs, sheet)
    _set_transfer(inputs, sheet, graded)
    set_breaker_failure(inputs, sheet, graded, "п. 4.4.3")


def calculate_incomer(inputs: IncomerInputs, sheet: Worksheet) -> None:
    graded = GradedStage(
        inputs, sheet, rules("п. 4.4.1"), sheet.fault(q.BUS_MAX, ROLE), _ahead(inputs, sheet)
    )
    with sheet.note.section("Пуск по напряжению"):
        rated = rated_volts(sheet, graded.voltage)
        if by_voltage := enable(graded.blank, "voltage_start", inputs.voltage_start):
            _set_voltage_start(sheet, rated)
    with sheet.note.section("Максимальная токовая защита"):
        load = _incomer_load(inputs, sheet)
        graded.set("МТЗ", load, _reaches(sheet, graded), voltage_start=by_voltage)
        _check_parallel_supplies(sheet, graded)
    _set_acceleration(inputs, sheet, graded)
    _conclude(sheet, graded, load)
    _set_bus_protection(inputs, sheet, graded, "п. 4.4.2")
    arc.set_on_incomer(inputs, sheet, graded)
    least_fault = sheet.fault(q.BUS_MIN, ROLE)
    sheet.note.offers[q.BUS_MIN.key] = least_fault.value
    with sheet.note.section("Защита минимального напряжения"):
        if enable(graded.blank, "loss", inputs.undervoltage):
            protection = partial(graded.sag_time, least_fault)
            set_supply_loss(inputs, sheet, rated, protection=protection, step=graded.step)
            _compare_with_supply(inputs, sheet)
    set_breaker_failure(inputs, sheet, graded, "п. 4.4.3")


def _compare_with_supply(inputs: IncomerInputs, sheet: Worksheet) -> None:
    """The supplying line's card is graded with this one, so its times can be compared but not taken."""
    if not (inputs.line and (bus := other_end(inputs.line, inputs.bus))):
        return
    for card in sheet.around.post(inputs.line, bus).offering(OVERCURRENT):
        result = sheet.around.peek(card.calculation)
        if not (result and (protection := offered(result)) and protection.stages):
            continue
        longest_s = result.offers.get(CLEARING, protection.time_s(protection.pickup_a))
        pause_s = result.offers.get(PAUSE_OFFER)
        delay_s = sheet.blank().accepted("loss_delay").value
        needed_s = longest_s + (pause_s + sheet.coefficient(shared.AFTER_RECLOSING).value if pause_s else 0)
        times = f"время МТЗ {format_quantity(longest_s, 'с')}" + (
            f", пауза АПВ {format_quantity(pause_s, 'с')}" if pause_s else ""
        )
        sheet.blank().require(
            "supply_times",
            "ЗМН дожидается защиты и АПВ питающей линии",
            delay_s > longest_s and round(delay_s - needed_s, 6) >= 0,
            ref=shared.AFTER_RECLOSING.ref,
            advice=f"В расчёте {card.calculation}: {times}. Укажите эти времена в исходных данных.",
            row="loss_delay",
        )


def _least_on_bus(sheet: Worksheet) -> Expr:
    return overcurrent.two_phase_current(sheet.fault(q.BUS_MIN, ROLE))


def _ahead(inputs: BusBreakerInputs, sheet: Worksheet) -> Ahead | None:
    if not (network := sheet.network):
        return None
    starts = probes.starts(inputs, network)
    zones = [sheet.around.zone(network, end, into_bus=into) for end, into in starts]
    return Ahead(starts[0][0], zones, stand=stand_at(network.switchgear.scheme, *starts[0]))


def _reaches(sheet: Worksheet, graded: GradedStage) -> list[Reach]:
    main = graded.reach("sensitivity", "на шинах", _least_on_bus(sheet), shared.MAIN_SENSITIVITY)
    if not sheet.has_fault(q.RESERVE_MIN, ROLE):
        graded.warn_of_no_reserve()
        return [main]
    current = overcurrent.two_phase_current(sheet.fault(q.RESERVE_MIN, ROLE))
    return [main, graded.reach("reserve", "в конце отходящей линии", current, shared.RESERVE_SENSITIVITY)]


def _check_parallel_supplies(sheet: Worksheet, graded: GradedStage) -> None:
    """A fault on another supplying line flows through both incomers, and neither of them is directional."""
    if not ((network := sheet.network) and graded.ahead):
        return
    scheme = network.switchgear.scheme
    lines = own_part(network, graded.ahead.zones[0]).leaving(Kind.LINE)
    ends = [each.end for each in lines if not each.way.tie and scheme.sources_beyond(each.end)]
    for post in sheet.around.posts(network, ends):
        if post.offering(OVERCURRENT, faces_bus=True):
            sheet.blank().require(
                f"parallel_{post.key}",
                f"КЗ на линии «{post.name}» отключает с этой стороны её собственная защита",
                bool(post.offering(OVERCURRENT) or post.typed(*PHASE_CURRENT)),
                ref=PRACTICE,
                advice="Ток этого КЗ идёт через оба ввода, а их МТЗ ненаправленные: шины погаснут. Поставьте "
                "на вводах МТЗ, направленную в линию (расчёт отходящей линии), или разделите шины "
                "секционным выключателем с защитой.",
            )


def _conclude(sheet: Worksheet, graded: GradedStage, load: Expr) -> None:
    faults = [("К(3) макс. на шинах", graded.through), ("К(2) мин. на шинах", _least_on_bus(sheet))]
    graded.conclude(graded.through, load, faults)


def _set_bus_protection(inputs: BusBreakerInputs, sheet: Worksheet, graded: GradedStage, ref: str) -> None:
    """The outgoing bays block this stage, so it is graded only with fuses, which send no signal."""
    blank = graded.blank
    with sheet.note.section("Логическая защита шин"):
        if not enable(blank, "bus", inputs.bus_protection):
            return
        highest = _least_on_bus(sheet) / sheet.coefficient(q.BUS_SENSITIVITY)
        sensitive = Condition("чувствительность к двухфазному КЗ на шинах", highest, ref)
        floors = [Condition("не ниже тока срабатывания МТЗ", graded.pickup, ref)]
        if isinstance(inputs, IncomerInputs):
            # Unlike the МТЗ, this stage has no voltage start to carry it through a self-start.
            margin, reset = sheet.coefficient(q.LOAD_MARGIN), sheet.coefficient(q.RESET_RATIO)
            self_start = sheet.read(inputs, "self_start")
            floors.append(
                overcurrent.load_condition(
                    margin, reset, graded.load, PRACTICE, self_start, "отстройка от самозапуска"
                )
            )
        pickup = blank.choose(
            "bus_pickup",
            at_least=floors,
            at_most=[sensitive],
            prefer=Condition("наибольшая по чувствительности", highest, ref),
            advice="ЛЗШ здесь нечувствительна: выведите её или примените дифференциальную защиту шин.",
        )
        parts = (q.PICKUP_TIME, q.BUS_TIMER_ERROR, shared.RESET_TIME, shared.TIME_MARGIN)
        wait = total(map(sheet.coefficient, parts))
        fuses = graded.grading.time_conditions(stage_of("ЛЗШ", pickup, wait), FUSE)
        blank.choose("bus_delay", at_least=[Condition("ожидание блокирующего сигнала", wait, ref), *fuses])


def _set_transfer(inputs: SectionInputs, sheet: Worksheet, graded: GradedStage) -> None:
    blank = graded.blank
    with sheet.note.section("Автоматическое включение резерва"):
        if not enable(blank, "transfer", inputs.transfer):
            return
        sheet.note.remark("АВР пускается отключением ввода; напряжение контролируют терминалы ввода и ТН.")
        margin = sheet.coefficient(shared.RECLOSING_MARGIN)
        pause = reclosing.deionisation_condition(sheet.coefficient(shared.DEIONISATION), margin, PRACTICE)
        reclosing.set_dead_time(blank, "transfer_delay", [pause])
        reclosing.set_reset_time(
            blank,
            "transfer_reset",
            protection=graded.longest_time(),
            opening=opening_time(sheet),
            margin=margin,
            before_closing=closing_time(sheet),
            ref=PRACTICE,
        )


def _incomer_load(inputs: IncomerInputs, sheet: Worksheet) -> Expr:
    typed = inputs if inputs.max_load_a or inputs.transformer else inputs.line
    rated = partial(_overloaded_winding, inputs, sheet) if inputs.transformer else None
    return working_current(sheet, inputs.element, inputs.bus, typed=typed, otherwise=rated)


def _overloaded_winding(inputs: IncomerInputs, sheet: Worksheet) -> Expr:
    power, voltage = (sheet.read(inputs.transformer, name) for name in ("power_mva", inputs.winding_field))
    if (winding_mva := inputs.transformer.winding_power_mva(inputs.bus)) < power.value:
        sheet.read(inputs.transformer, "split_factor" if inputs.transformer.is_split else "lv_power_mva")
        power = sheet.note.step("S_обм", winding_mva, "Мощность обмотки, питающей секцию", unit="МВ·А")
    load = sheet.coefficient(q.OVERLOAD) * 1000 * power / (SQRT3 * voltage)
    return sheet.note.step("I_раб.макс", load, "Максимальный рабочий ток ввода", unit="А", ref="п. 4.4.1")


def _set_voltage_start(sheet: Worksheet, rated: Expr) -> None:
    blank = sheet.blank()
    pickup = set_combined_start(sheet, rated, q.START_SHARE, q.NEGATIVE_SHARE)
    if not sheet.has_fault(q.RESIDUAL_MAX, ROLE):
        sheet.note.warn("Чувствительность пуска по напряжению не проверена: остаточное напряжение не задано.")
        return
    overcurrent.check_voltage_sensitivity(
        blank,
        "voltage_sensitivity",
        "Чувствительность пуска по напряжению в конце отходящей линии",
        pickup=pickup,
        residual=1000 * sheet.fault(q.RESIDUAL_MAX, ROLE),
        reset=sheet.coefficient(shared.VOLTAGE_RESET),
        required=sheet.coefficient(shared.RESERVE_SENSITIVITY),
        ref=q.START_SHARE.ref,
        row="start_voltage",
    )


def _set_acceleration(inputs: IncomerInputs, sheet: Worksheet, graded: GradedStage) -> None:
    """МТЗ-3 cannot be accelerated, so МТЗ-2 repeats its current and acts only after closing."""
    blank = graded.blank
    with sheet.note.section("Ускорение МТЗ при включении на КЗ"):
        if not enable(blank, "accelerated", inputs.acceleration):
            return
        pickup = blank.choose(
            "accelerated_pickup", at_least=[Condition("ток срабатывания МТЗ-3", graded.pickup, "п. 4.4.1")]
        )
        longest = graded.longest_time()
        delay = blank.choose(
            "accelerated_idle",
            at_least=[Condition("без ускорения ступень не опережает МТЗ-3", longest + graded.step, PRACTICE)],
            departure="В источнике — верхний предел диапазона, но он не назван; годится и большее время.",
        )
        blank.choose(
            "accelerated_delay",
            at_least=[
                Condition(
                    "отстройка от броска тока при включении", sheet.coefficient(q.ACCELERATED_TIME), PRACTICE
                )
            ],
            departure="В источнике — нижний предел диапазона, но он не назван.",
        )
        idle = stage_of("МТЗ-2", pickup, delay)
        # As calculated it never operates first, and would only clutter the notes of the calculations above.
        if not graded.stages or delay.value < longest.value or pickup.value < graded.pickup.value:
            graded.stages.append(idle)
