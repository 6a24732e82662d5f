"""What permits the stages of ШЭ2607 021: VT-failure and swing blocking.

The source sets none of it, and the terminal's defaults are not known. Every rule here is practice.
"""

from apps.calc.declarations import Coefficient
from apps.calc.formula import SQRT3, Expr, as_expr
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common import overcurrent
from apps.protection.common.switches import assume
from apps.protection.line_backup import quantities as q
from apps.protection.line_backup.distance import Distance
from apps.protection.line_backup.earth import EarthFault
from apps.protection.line_backup.models import LineBackupInputs
from apps.protection.line_backup.zone import Zone


def share_of_voltage(
    key: str, symbol: str, what: str, default: float, usual: tuple[float, float]
) -> Coefficient:
    title = f"{what} в долях номинального фазного напряжения"
    return Coefficient(key, symbol, title, default, PRACTICE, (0.001, 1), usual)


UNDERVOLTAGE = share_of_voltage(
    "undervoltage_share", "k_мин", "Уставка минимального напряжения", 0.6, (0.5, 0.7)
)
VT_FAILURE_U2 = share_of_voltage("vt_failure_u2_share", "k_U2", "Уставка U2 БНН", 0.12, (0.08, 0.2))
DIRECTION_U0 = share_of_voltage(
    "direction_u0_share", "k_U0", "Уставка 3U0 органа направления", 0.025, (0.01, 0.05)
)
COARSENING = Coefficient(
    "coarsening",
    "k_гр",
    "Отношение уставок грубого и чувствительного органов",
    2,
    PRACTICE,
    (1, 10),
    (1.5, 4),
)
SWING_PERIOD = Coefficient(
    "swing_period_s", "t_кач", "Выдержка, отстроенная от качаний", 1.5, PRACTICE, (0.5, 10), (1.5, 2), "с"
)


def of_phase_voltage(inputs: LineBackupInputs, sheet: Worksheet, share: Coefficient, title: str) -> Condition:
    phase_v = sheet.read(inputs.line.bus_from, "voltage_kv") * 1000 / SQRT3
    return Condition(title, sheet.coefficient(share) * phase_v, PRACTICE)


def set_vt_failure(inputs: LineBackupInputs, sheet: Worksheet, distance: Distance, earth: EarthFault) -> None:
    """БНН takes U2 with no I2 for a broken voltage circuit, so it must see one, and must not see a fault."""
    blank, k = sheet.blank(), sheet.coefficient
    assume(blank, "vt_failure_control", "предусмотрен", "без напряжения ДЗ сработала бы ложно", "")
    lost = of_phase_voltage(inputs, sheet, UNDERVOLTAGE, "ниже напряжения при самозапуске")
    undervoltage = blank.choose("bus_undervoltage", prefer=lost)
    broken = of_phase_voltage(inputs, sheet, VT_FAILURE_U2, "между небалансом и U2 при обрыве фазы")
    u2 = blank.choose("vt_failure_u2", prefer=broken)
    i2 = blank.choose("vt_failure_i2", prefer=earth.load_unbalance)
    phase_v = sheet.read(inputs.line.bus_from, "voltage_kv") * 1000 / SQRT3
    for row, name, ratio, required, advice in (
        (
            "vt_failure_u2",
            "Чувствительность ПО U2 БНН при обрыве одной фазы",
            k(q.WORKING_VOLTAGE) * phase_v / (3 * u2),
            q.LINE_SENSITIVITY,
            "БНН не заметит обрыва, и ДЗ может сработать от нагрузки: уменьшите уставку.",
        ),
        (
            "vt_failure_i2",
            "Чувствительность ПО I2 БНН при двухфазном КЗ в конце линии",
            distance.least_current / (SQRT3 * i2),
            q.LINE_SENSITIVITY,
            "БНН примет это КЗ за обрыв и заблокирует ДЗ: уменьшите уставку.",
        ),
        (
            "bus_undervoltage",
            "Отстройка ПО минимального напряжения БНН от самозапуска",
            distance.least_voltage / (SQRT3 * undervoltage),
            q.ZONE_RESET,
            "Снижение напряжения при самозапуске будет принято за его потерю: уменьшите уставку.",
        ),
    ):
        blank.check(f"{row}_margin", name, ratio, "≥", k(required), ref=PRACTICE, advice=advice, row=row)


def _set_control(sheet: Worksheet, number: int, zone: Zone) -> None:
    """A zone that outlasts a swing needs no start from БК."""
    free, started = ("от БНН", "от БК dI/dt") if number == 3 else ("нет", "от БКм")
    outlasts_swings = zone.time.value >= sheet.coefficient(SWING_PERIOD).value
    why = f"по времени ступень {'' if outlasts_swings else 'не '}отстроена от качаний"
    key, option = f"zone_{number}_control", free if outlasts_swings else started
    if sheet.blank().switch(key, option, why, ref=PRACTICE) != free and zone.is_on:
        sheet.note.warn(
            f"{zone.numeral} ступень ДЗ пускается от БК: "
            "чувствительность БК в зоне резервирования не проверена."
        )


def set_swing_blocking(
    sheet: Worksheet, distance: Distance, earth: EarthFault, swing_current: Expr | None
) -> None:
    blank, k = sheet.blank(), sheet.coefficient
    assume(blank, "swing_algorithm", "dI/dt", "рассчитаны органы приращения тока", "")
    blank.switch("zone_1_control", "от БКб", "ступень не отстроена от качаний по времени", ref=PRACTICE)
    blank.switch("zone_1_hold", "предусмотрен", "при близком КЗ напряжение исчезает", ref=PRACTICE)
    blank.switch("swing_fast_reset", "предусмотрен", "I ступень нужна и после АПВ", ref=PRACTICE)
    for number, zone in distance.by_number.items():
        if number > 2:
            _set_control(sheet, number, zone)
        elif number == 2 and swing_current and zone.is_on and zone.time.value < k(SWING_PERIOD).value:
            sheet.note.warn(
                "II ступень ДЗ не отстроена от качаний по времени: БК защищает её от качаний без КЗ, "
                "но не от тех, что последуют за внешним КЗ."
            )

    unbalance = earth.load_unbalance
    if swing_current:
        swing = k(q.UNBALANCE_MARGIN) * k(q.UNBALANCE) * swing_current
        swinging = Condition("отстройка от небаланса при качаниях", swing, PRACTICE)
        unbalance = max(unbalance, swinging, key=lambda each: as_expr(each.value).value)

    def coarser(key: str, than: Expr, title: str) -> Expr:
        return blank.choose(key, prefer=Condition(title, k(COARSENING) * than, PRACTICE))

    negative = blank.choose("swing_di2", prefer=unbalance)
    coarser("swing_di2_coarse", negative, "грубее чувствительного органа")
    positive = coarser("swing_di1", negative, "грубее органа DI2")
    coarser("swing_di1_coarse", positive, "грубее чувствительного органа")
    two_phase = distance.least_current
    for key, name, kind, current, pickup in (
        ("swing_di2", "DI2", "двухфазном", two_phase / SQRT3, negative),
        ("swing_di1", "DI1", "трёхфазном", two_phase * 2 / SQRT3, positive),
    ):
        overcurrent.check_sensitivity(
            blank,
            f"{key}_sensitivity",
            f"Чувствительность ПО {name} БК при {kind} КЗ в конце линии",
            current=current,
            pickup=pickup,
            required=k(q.LINE_SENSITIVITY),
            row=key,
            advice="Без пуска БК I и II ступени ДЗ не сработают: уменьшите уставку.",
        )

    first, step = distance.by_number[1].time, k(q.STEP)
    for key in ("swing_fast_time", "swing_fast_time_coarse"):
        blank.choose(
            key,
            at_least=[Condition("срабатывание I ступени", first, PRACTICE, strict=True)],
            prefer=Condition("срабатывание I ступени с запасом", first + step, PRACTICE),
        )
    slow = [
        Condition(f"срабатывание {zone.numeral} ступени с запасом", zone.time + step, PRACTICE)
        for zone in list(distance.by_number.values())[1:] or distance.by_number.values()
    ]
    blank.choose("swing_slow_time", at_least=slow)
