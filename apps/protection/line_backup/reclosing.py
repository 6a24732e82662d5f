"""The reclosing timers of ШЭ2607 019. The source has no rules for them, so another standard's are used."""

from apps.calc.declarations import Coefficient, FaultQuantity
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common import reclosing
from apps.protection.common.protection_below import STANDARD
from apps.protection.common.switches import enable
from apps.protection.line_backup import bypass, probes
from apps.protection.line_backup.ends import Ends
from apps.protection.line_backup.grading import switch_on
from apps.protection.line_backup.models import ASSUMED_OPENING_S, BreakerControlInputs
from apps.protection.line_backup.quantities import CURRENT_A, ROLE

REF = f"{STANDARD}, п. 5.5.1"
HEAVY_FAULT_A = 15_000
DEIONISATION = Coefficient(
    "deionisation_s", "t_д", "Время деионизации при токе КЗ до 15 кА", 0.2, REF, (0.05, 2), unit="с"
)
HEAVY_DEIONISATION = Coefficient(
    "heavy_deionisation_s",
    "t_д",
    "Время деионизации при токе КЗ более 15 кА",
    0.4,
    REF,
    (0.05, 2),
    (0.3, 0.4),
    "с",
)
MARGIN = Coefficient("reclosing_margin_s", "t_зап", "Время запаса АПВ", 0.5, REF, (0, 5), (0.3, 0.5), "с")
SECOND_SHOT = Coefficient(
    "second_shot_s", "t_2ц.мин", "Наименьшая пауза второго цикла", 20, REF, (1, 300), (20, 60), "с"
)
ASSUMED_CLOSING_S, ASSUMED_DRIVE_READY_S = 0.1, 0.3
ARC_CURRENT = FaultQuantity(
    "fault_current_max_a",
    "I_к.макс",
    "Наибольший полный ток в месте КЗ на линии",
    "А",
    CURRENT_A,
    "От него зависит время деионизации.",
    probe=probes.total_max,
)


def set_reclosing(inputs: BreakerControlInputs, sheet: Worksheet) -> None:
    blank, margin = sheet.blank(), sheet.coefficient(MARGIN)
    ends, bay = Ends(inputs, sheet), bypass.breaker_of(inputs, sheet)
    opening = sheet.breaker_time(ROLE, "opening_s", ASSUMED_OPENING_S)
    closing = bypass.own_time(inputs, sheet, "closing_s", ASSUMED_CLOSING_S)
    drive_ready = bypass.own_time(inputs, sheet, "drive_ready_s", ASSUMED_DRIVE_READY_S)
    switch_on(blank, "reclosing")
    is_heavy = sheet.fault(ARC_CURRENT, ROLE).value > HEAVY_FAULT_A
    deionisation = sheet.coefficient(HEAVY_DEIONISATION if is_heavy else DEIONISATION)
    conditions = [
        reclosing.deionisation_condition(deionisation, margin, f"{STANDARD}, (5.16)"),
        reclosing.drive_condition(drive_ready, margin, f"{STANDARD}, (5.17)"),
    ]
    # This end is taken to trip at once, by its fastest breaker: the worst case.
    fastest = min(opening.symbols(), key=lambda time: time.value)
    for name, clearing in ends.far_clearing():
        lag, title = clearing - fastest, f"отключение {name} и деионизация среды"
        conditions.append(Condition(title, lag + deionisation - closing + margin, PRACTICE))
        sheet.note.warn(
            "При двустороннем питании АПВ нужен контроль напряжения или синхронизма: в бланке его нет."
        )
    dead_time = reclosing.set_dead_time(blank, "dead_time", conditions)

    duty = []
    if inputs.duty_pause_s or (bay and bay.duty_pause_s):
        duty.append(
            Condition("цикл операций выключателя", bypass.own_time(inputs, sheet, "duty_pause_s"), PRACTICE)
        )
    two_shots = enable(blank, "second_shot", sheet.read_choice(inputs, "two_shots"))
    pause = Condition("готовность выключателя к третьему отключению", sheet.coefficient(SECOND_SHOT), REF)
    second = reclosing.set_dead_time(blank, "second_dead_time", [pause, *duty])

    protection, before_closing = ends.own_time(), dead_time + closing
    if two_shots:
        before_closing = before_closing + protection + opening + second + closing
    reclosing.set_reset_time(
        blank,
        "ready_time",
        protection=protection,
        opening=opening,
        margin=margin,
        ref=f"{STANDARD}, (5.19)",
        before_closing=before_closing,
        also=duty,
        departure="Формула дана для одного цикла; здесь учтён и второй." if two_shots else "",
    )
