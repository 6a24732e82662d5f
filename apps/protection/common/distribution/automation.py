"""Reclosing of a line, and the under-voltage start of a transfer to the reserve supply."""

from collections.abc import Callable, Sequence

from apps.calc.declarations import Coefficient
from apps.calc.formula import SQRT3, Expr, greatest, total
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common import reclosing
from apps.protection.common.distribution import quantities as q
from apps.protection.common.distribution.far_ends import FarEnds
from apps.protection.common.distribution.graded import GradedStage, closing_time, opening_time
from apps.protection.common.distribution.inputs import LineInputs, SupplyInputs
from apps.protection.common.distribution.line import LineProtection
from apps.protection.common.overcurrent import (
    set_negative_sequence_start,
    set_voltage_start,
    undervoltage_condition,
)
from apps.protection.common.switches import enable, has_rows

HEAVY_FAULT_A, HEAVY_DEIONISATION_S = 15_000, 0.3
PAUSE_OFFER = "reclosing_pause_s"  # a key in `note.offers`
SECOND_PAUSE_OFFER, CHECK_OFFER = "reclosing_second_pause_s", "reclosing_check"
BLIND, DEAD_LINE, IN_STEP = (
    "без контроля",
    "отсутствие напряжения на линии",
    "наличие напряжения и синхронизм",
)


def set_reclosing(
    inputs: LineInputs,
    sheet: Worksheet,
    line: LineProtection,
    earth_delay: Expr | None,
    reverse: GradedStage | None = None,
) -> None:
    blank = sheet.blank()
    with sheet.note.section("Автоматическое повторное включение"):
        if not enable(blank, "reclosing", inputs.shots):
            return
        margin, deionisation = sheet.coefficient(q.RECLOSING_MARGIN), sheet.coefficient(q.DEIONISATION)
        drive = sheet.breaker_time(q.ROLE, "drive_ready_s"), sheet.coefficient(q.DRIVE_MARGIN)
        zones = line.zones[:1]
        if reverse and reverse.ahead and line.supplies.is_lasting:
            zones += reverse.ahead.zones
        far_ends = FarEnds(sheet, zones, line.supplies.is_lasting)
        conditions = [
            reclosing.deionisation_condition(deionisation, margin, q.clause("(5.16)")),
            reclosing.drive_condition(*drive, q.clause("(5.17)")),
            *far_ends.pause_conditions(deionisation + margin),
        ]
        pauses = [reclosing.set_dead_time(blank, "first_pause", conditions)]
        sheet.note.offers[PAUSE_OFFER] = pauses[0].value
        if line.near_max.value > HEAVY_FAULT_A and deionisation.value < HEAVY_DEIONISATION_S:
            sheet.note.warn("Ток КЗ больше 15 кА: время деионизации может достигать 0,3–0,4 с.")
        if enable(blank, "second_shot", inputs.shots == 2):
            ready = Condition(
                "подготовка выключателя к третьему отключению",
                sheet.coefficient(q.SECOND_SHOT),
                q.SECOND_SHOT.ref,
            )
            pauses.append(reclosing.set_dead_time(blank, "second_pause", [ready, *conditions]))
            sheet.note.offers[SECOND_PAUSE_OFFER] = pauses[1].value
        _set_voltage_check(inputs, sheet, line.graded.voltage, far_ends)
        from_trip = sheet.read_choice(inputs, "reset_from_trip")
        times = [each.longest_time() for each in (line.graded, reverse) if each]
        times += [earth_delay] if earth_delay else []
        reclosing.set_reset_time(
            blank,
            "reclosing_reset",
            protection=greatest(times) if times[1:] else times[0],
            opening=opening_time(sheet),
            margin=margin,
            before_closing=greatest(pauses) + closing_time(sheet) if from_trip else None,
            ref=q.clause("(5.19)" if from_trip else "(5.18)"),
            departure="При двух циклах в (5.19) взята большая из пауз." if from_trip and pauses[1:] else "",
        )


def _set_voltage_check(inputs: LineInputs, sheet: Worksheet, voltage_kv: Expr, far_ends: FarEnds) -> None:
    """Between two sources one end tests the dead line, and the other follows it in synchronism."""
    blank, mode = sheet.blank(), BLIND
    if has_rows(blank, "reclosing_check", wanted=inputs.line_voltage):
        why = "контроль напряжения не задан в исходных данных"
        if inputs.line_voltage and far_ends.tests_the_line():
            mode, why = DEAD_LINE, "этот конец первым подаёт напряжение на линию"
        elif inputs.line_voltage:
            mode, why = IN_STEP, "линию опробует другой конец"
        mode = blank.switch("reclosing_check", mode, why, ref=PRACTICE)
    sheet.note.offers[CHECK_OFFER] = mode

    def require(key: str, name: str, passed: bool, advice: str) -> None:
        blank.require(key, name, passed, ref=PRACTICE, advice=advice, row="first_pause")

    if mode != BLIND:
        if not inputs.line_voltage:
            advice = (
                "Отметьте в исходных данных «АПВ с контролем напряжения», если оно подведено с обеих сторон."
            )
            require("line_voltage", "Терминал измеряет напряжение линии", False, advice)
        rated = rated_volts(sheet, voltage_kv)
        blank.choose("live_voltage", at_most=[healthy_voltage_condition(sheet, rated)])
        if mode == DEAD_LINE:
            highest = sheet.coefficient(q.DEAD_SHARE) * rated
            blank.choose(
                "dead_voltage", at_most=[Condition("отстройка от остаточного напряжения", highest, PRACTICE)]
            )
        else:
            angle = Condition("ограничение толчка тока", sheet.coefficient(q.SYNCHRONISM_ANGLE), PRACTICE)
            blank.choose("synchronism_angle", at_most=[angle])
    if not far_ends.may_lose_synchronism:
        return
    advice = (
        "С обеих сторон линии есть источники, и АПВ без контроля может включить их несинхронно. Подведите "
        "напряжение линии и отметьте «АПВ с контролем напряжения» либо выведите АПВ."
    )
    require("reclosing_check", "АПВ при двустороннем питании контролирует напряжение", mode != BLIND, advice)
    for post, offers in far_ends.offers() if mode == DEAD_LINE else ():
        advice = "Один конец опробует линию, другой ждёт синхронизма: измените один из бланков."
        name = f"АПВ другого конца «{post.name}» ждёт напряжения на линии"
        require(f"far_check_{post.key}", name, offers.get(CHECK_OFFER, IN_STEP) == IN_STEP, advice)


def rated_volts(sheet: Worksheet, voltage_kv: Expr) -> Expr:
    return sheet.note.step("U_н", 1000 * voltage_kv, "Номинальное линейное напряжение сети", unit="В")


def healthy_voltage_condition(sheet: Worksheet, rated: Expr) -> Condition:
    least, margin, reset = map(sheet.coefficient, q.HEALTHY_VOLTAGE)
    return undervoltage_condition(least * rated, margin, reset, q.clause("(5.12)"))


def set_combined_start(sheet: Worksheet, rated: Expr, share: Coefficient, negative: Coefficient) -> Expr:
    """Sets `start_negative`, and returns the accepted `start_voltage`."""
    blank, healthy = sheet.blank(), healthy_voltage_condition(sheet, rated)
    pickup = set_voltage_start(
        blank, "start_voltage", share=sheet.coefficient(share), rated=rated, ref=share.ref, at_most=[healthy]
    )
    set_negative_sequence_start(
        blank, "start_negative", share=sheet.coefficient(negative), rated=rated / SQRT3, ref=PRACTICE
    )
    return pickup


def set_supply_loss(
    inputs: SupplyInputs,
    sheet: Worksheet,
    rated: Expr,
    *,
    protection: Callable[[Expr], Expr],
    step: Expr,
    rows: str = "loss",
    found: Sequence[Condition] = (),
) -> Expr:
    """Sets `loss_pickup`, and returns the accepted `loss_delay`; or those of other `rows`.

    `protection` gives the longest time of a fault on this side that leaves a given share of the voltage.
    `found` are conditions from the cards upstream, besides those from the inputs.
    """
    blank = sheet.blank()
    pickup = set_voltage_start(
        blank, f"{rows}_pickup", share=sheet.coefficient(q.LOSS_SHARE), rated=rated, ref=q.LOSS_SHARE.ref
    )
    own = Condition("отстройка от КЗ, отключаемых МТЗ", protection(pickup / rated) + step, PRACTICE)
    upstream = [*_typed_upstream(inputs, sheet, step), *found]
    if not upstream:
        sheet.note.warn("Время ЗМН не согласовано с защитой, АПВ и АВР питающей сети: их времена не заданы.")
    departure = "В (5.15) повторена формула (5.13); она восстановлена по обозначениям."
    is_restored = any(each.ref == q.clause("(5.15)") for each in upstream)
    return blank.choose(
        f"{rows}_delay", at_least=[own, *upstream], departure=departure if is_restored else ""
    )


def _switching(sheet: Worksheet) -> Expr:
    return sheet.coefficient(q.UPSTREAM_OPENING) + sheet.coefficient(q.UPSTREAM_CLOSING)


def _allowance(sheet: Worksheet, timers: int) -> Expr:
    return timers * sheet.coefficient(q.TIMER_SPREAD) + sheet.coefficient(q.LOSS_MARGIN)


def after_transfer(sheet: Worksheet, delay: Expr, what: str) -> list[Condition]:
    """`what` is the device upstream, in the genitive."""
    time = delay + _switching(sheet) + sheet.coefficient(q.VOLTAGE_RELAY_TIME) + _allowance(sheet, 2)
    return [
        Condition(f"ожидание {what}", time, q.clause("(5.13)")),
        Condition(
            f"наименьший запас после {what}",
            delay + sheet.coefficient(q.AFTER_TRANSFER),
            q.AFTER_TRANSFER.ref,
        ),
    ]


def after_reclosing(sheet: Worksheet, protection: Expr, pauses: Sequence[Expr], what: str) -> list[Condition]:
    cycle, switching = protection + total(pauses), _switching(sheet)
    time = cycle + (len(pauses) * switching if pauses[1:] else switching) + _allowance(sheet, 3)
    return [
        Condition(f"ожидание {what}", time, q.clause("(5.15)")),
        Condition(
            f"наименьший запас после {what}",
            cycle + sheet.coefficient(q.AFTER_RECLOSING),
            q.AFTER_RECLOSING.ref,
        ),
    ]


def _typed_upstream(inputs: SupplyInputs, sheet: Worksheet, step: Expr) -> list[Condition]:
    conditions = []
    if inputs.upstream_transfer_s is not None:
        conditions += after_transfer(sheet, sheet.read(inputs, "upstream_transfer_s"), "вышестоящего АВР")
    if inputs.upstream_reclosing_s is not None:
        protection, pause = (
            sheet.read(inputs, name) for name in ("upstream_protection_s", "upstream_reclosing_s")
        )
        conditions += after_reclosing(sheet, protection, [pause], "АПВ питающей линии")
    elif inputs.upstream_protection_s is not None:
        time = sheet.read(inputs, "upstream_protection_s") + step
        conditions.append(Condition("отстройка от КЗ в питающей сети", time, PRACTICE))
    return conditions
