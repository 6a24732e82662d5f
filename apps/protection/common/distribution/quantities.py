"""Coefficients that the methods share, and the fault quantities of a radial line."""

from typing import NamedTuple

from apps.calc.declarations import Coefficient, FaultQuantity, ZoneFault, never
from apps.calc.result import PRACTICE
from apps.protection.common.distribution import probes
from apps.protection.common.limits import MARGIN, SENSITIVITY
from apps.protection.common.protection_below import STANDARD

ROLE = "A"  # each of these calculations has one terminal
THESIS = "ВКР П-282.13.04.02.2020.244 ПЗ"
RESET, SHARE, CURRENT_A = (0.5, 1), (0.01, 1), (1, 300_000)


def clause(number: str) -> str:
    return f"{STANDARD}, {number}"


def seconds(
    key: str,
    symbol: str,
    title: str,
    default: float,
    ref: str,
    recommended: tuple[float, float] | None = None,
) -> Coefficient:
    return Coefficient(key, symbol, title, default, ref, (0, 300), recommended, "с")


_STEP = clause("(5.5)")
STEP = seconds("step_s", "Δt_рек", "Рекомендуемая ступень селективности", 0.3, clause("п. 5.2"), (0.3, 0.5))
RESET_TIME = seconds(
    "reset_time_s", "t_возвр", "Время возврата защиты", 0.065, f"{THESIS}, п. 4.3.2", (0.02, 0.1)
)
TIMER_ERROR = seconds("timer_error_s", "t_погр", "Погрешность выдержки времени", 0.025, _STEP, (0.02, 0.2))
TIME_MARGIN = seconds("time_margin_s", "t_зап", "Время запаса", 0.1, _STEP)
LEAST_FACTOR = Coefficient(
    "least_factor",
    "k_мин",
    "Наименьший коэффициент зависимой характеристики",
    0.05,
    PRACTICE,
    (0.01, 5),
    (0.05, 1),
)
MAIN_SENSITIVITY = Coefficient(
    "main_sensitivity",
    "k_ч.осн",
    "Требуемая чувствительность МТЗ в основной зоне",
    1.5,
    clause("п. 5.1"),
    SENSITIVITY,
    (1.5, 10),
)
RESERVE_SENSITIVITY = Coefficient(
    "reserve_sensitivity",
    "k_ч.рез",
    "Требуемая чувствительность МТЗ в зоне резервирования",
    1.2,
    clause("п. 5.1"),
    SENSITIVITY,
    (1.2, 10),
)
GRADING = (STEP, RESET_TIME, TIMER_ERROR, TIME_MARGIN, LEAST_FACTOR, MAIN_SENSITIVITY, RESERVE_SENSITIVITY)

CUTOFF_MARGIN = Coefficient(
    "cutoff_margin",
    "k_н.то",
    "Коэффициент надёжности отсечки",
    1.2,
    f"{THESIS}, п. 4.2.1",
    MARGIN,
    (1.1, 1.4),
)
INRUSH = Coefficient("inrush", "k_бтн", "Кратность броска тока намагничивания", 5, PRACTICE, (1, 15), (4, 7))
CUTOFF_SENSITIVITY = Coefficient(
    "cutoff_sensitivity",
    "k_ч.то",
    "Требуемая чувствительность ТО в месте установки",
    1.2,
    PRACTICE,
    SENSITIVITY,
    (1.2, 10),
)
CUTOFF = (CUTOFF_MARGIN, INRUSH, CUTOFF_SENSITIVITY)
HEALTHY_PHASE_MARGIN = Coefficient(
    "healthy_phase_margin",
    "k_н.неп",
    "Коэффициент отстройки направленной ступени от тока неповреждённой фазы",
    1.15,
    PRACTICE,
    MARGIN,
    (1.15, 1.3),
)

EARTH_MARGIN = Coefficient(
    "earth_margin",
    "K_отс",
    "Коэффициент отстройки от ёмкостного тока",
    1.2,
    clause("(5.6)"),
    MARGIN,
    (1.2, 1.3),
)
ARC_SURGE = Coefficient(
    "arc_surge",
    "K_бр",
    "Коэффициент броска ёмкостного тока при перемежающемся ОЗЗ",
    2,
    clause("(5.6)"),
    (1, 10),
    (2, 2.5),
)
FILTER_MARGIN = Coefficient(
    "filter_margin",
    "K_отс.ф",
    "Коэффициент отстройки от небаланса фильтра из трёх ТТ",
    1.25,
    clause("(5.7)"),
    MARGIN,
)
CORE_MARGIN = Coefficient(
    "core_margin",
    "K_отс.к",
    "Коэффициент отстройки от небаланса кабельного ТТНП",
    1.5,
    clause("(5.7)"),
    MARGIN,
    (1.5, 2),
)
EARTH_SENSITIVITY = Coefficient(
    "earth_sensitivity",
    "k_ч.озз",
    "Требуемая чувствительность защиты от ОЗЗ",
    1.5,
    clause("(5.11)"),
    SENSITIVITY,
    (1.5, 2),
)
EARTH_FAULT = (EARTH_MARGIN, ARC_SURGE, FILTER_MARGIN, CORE_MARGIN, EARTH_SENSITIVITY)

DEIONISATION = seconds("deionisation_s", "t_д", "Время деионизации среды", 0.2, clause("(5.16)"), (0.1, 0.4))
RECLOSING_MARGIN = seconds(
    "reclosing_margin_s", "t_зап.АПВ", "Время запаса автоматики", 0.3, clause("(5.16)"), (0.3, 0.5)
)
DRIVE_MARGIN = seconds(
    "drive_margin_s", "t_зап.пр", "Время запаса по готовности привода", 0.3, clause("(5.17)"), (0.3, 0.5)
)
SECOND_SHOT = seconds(
    "second_shot_s", "t_2ц", "Наименьшая пауза второго цикла АПВ", 20, clause("п. 5.5.1"), (20, 300)
)
RECLOSING = (DEIONISATION, RECLOSING_MARGIN, DRIVE_MARGIN, SECOND_SHOT)

LOSS_SHARE = Coefficient(
    "loss_share",
    "k_U.мин",
    "Уставка контроля исчезновения напряжения, доля номинального",
    0.4,
    clause("п. 5.4"),
    SHARE,
    (0.25, 0.4),
)
UPSTREAM_OPENING = seconds(
    "upstream_opening_s",
    "t_откл.пит",
    "Время отключения выключателя со стороны питания",
    0.1,
    PRACTICE,
    (0.04, 0.2),
)
UPSTREAM_CLOSING = seconds(
    "upstream_closing_s",
    "t_вкл.пит",
    "Время включения выключателя со стороны питания",
    0.2,
    PRACTICE,
    (0.05, 1),
)
TIMER_SPREAD = seconds(
    "timer_spread_s", "Δt_рв", "Наибольшее отклонение реле времени от уставки", 0.25, PRACTICE, (0.02, 0.8)
)
VOLTAGE_RELAY_TIME = seconds(
    "voltage_relay_s", "t_срРН", "Время срабатывания реле напряжения", 0.1, PRACTICE, (0.02, 0.2)
)
LOSS_MARGIN = seconds(
    "loss_margin_s", "t_зап.ЗМН", "Время запаса защиты минимального напряжения", 0.5, PRACTICE, (0.3, 2)
)
AFTER_TRANSFER = seconds(
    "after_transfer_s",
    "Δt_АВР",
    "Превышение времени ЗМН над пуском вышестоящего АВР",
    1.75,
    clause("(5.14)"),
    (1.75, 3),
)
AFTER_RECLOSING = seconds(
    "after_reclosing_s",
    "Δt_АПВ",
    "Превышение времени ЗМН над защитой и АПВ питающей линии",
    2.5,
    clause("п. 5.4"),
    (2.5, 3.5),
)
SUPPLY_LOSS = (
    LOSS_SHARE,
    AFTER_TRANSFER,
    AFTER_RECLOSING,
    UPSTREAM_OPENING,
    UPSTREAM_CLOSING,
    TIMER_SPREAD,
    VOLTAGE_RELAY_TIME,
    LOSS_MARGIN,
)

SYNCHRONISM_ANGLE = Coefficient(
    "synchronism_angle",
    "δ_доп",
    "Допустимый угол при АПВ с контролем синхронизма",
    40,
    PRACTICE,
    (5, 90),
    (20, 40),
    "°",
)
DEAD_SHARE = Coefficient(
    "dead_share",
    "k_U.отс",
    "Уставка контроля отсутствия напряжения при АПВ, доля номинального",
    0.4,
    PRACTICE,
    SHARE,
    (0.25, 0.4),
)
RECLOSING_CHECK = (DEAD_SHARE, SYNCHRONISM_ANGLE)

LEAST_VOLTAGE = Coefficient(
    "least_voltage",
    "k_U.раб",
    "Наименьшее рабочее напряжение, доля номинального",
    0.9,
    PRACTICE,
    SHARE,
    (0.8, 0.95),
)
VOLTAGE_MARGIN = Coefficient(
    "voltage_margin",
    "k_н.U",
    "Коэффициент надёжности реле напряжения",
    1.1,
    clause("(5.12)"),
    MARGIN,
    (1.05, 1.1),
)
VOLTAGE_RESET = Coefficient(
    "voltage_reset",
    "k_в.U",
    "Коэффициент возврата реле минимального напряжения",
    1.05,
    PRACTICE,
    (1, 2),
    (1.03, 1.25),
)
HEALTHY_VOLTAGE = (LEAST_VOLTAGE, VOLTAGE_MARGIN, VOLTAGE_RESET)

NEAR_MAX = FaultQuantity(
    "near_max_a",
    "I_к.нач.макс",
    "Наибольший ток трёхфазного КЗ в начале линии",
    "А",
    CURRENT_A,
    probe=probes.near_max,
    in_zone=ZoneFault.NEAR,
)
NEAR_MIN = FaultQuantity(
    "near_min_a",
    "I_к.нач.мин",
    "Наименьший ток трёхфазного КЗ в начале линии",
    "А",
    CURRENT_A,
    "Нужен только для оценки зоны отсечки в минимальном режиме.",
    never,
    probes.near_min,
)
FAR_MAX = FaultQuantity(
    "far_max_a",
    "I_к.кон.макс",
    "Наибольший ток трёхфазного КЗ в конце линии",
    "А",
    CURRENT_A,
    probe=probes.far_max,
    in_zone=ZoneFault.FAR,
)
FAR_MIN = FaultQuantity(
    "far_min_a",
    "I_к.кон.мин",
    "Наименьший ток трёхфазного КЗ в конце линии",
    "А",
    CURRENT_A,
    "В самой удалённой точке, считая ответвления.",
    probe=probes.far_min,
    in_zone=ZoneFault.LEAST,
)
RESERVE_MIN = FaultQuantity(
    "reserve_min_a",
    "I_к.рез.мин",
    "Наименьший ток трёхфазного КЗ в конце следующего участка",
    "А",
    CURRENT_A,
    "Зона резервирования: линии, отходящие от конца этой.",
    never,
    probes.reserve_min,
)
BEHIND_MAX = FaultQuantity(
    "behind_max_a",
    "I_к.тр.макс",
    "Наибольший ток трёхфазного КЗ за трансформатором",
    "А",
    CURRENT_A,
    "Приведённый к напряжению линии.",
    never,
    probes.behind_max,
)
BEHIND_MIN = FaultQuantity(
    "behind_min_a",
    "I_к.тр.мин",
    "Наименьший ток трёхфазного КЗ за трансформатором",
    "А",
    CURRENT_A,
    "Приведённый к напряжению линии.",
    never,
    probes.behind_min,
)
BEHIND_EARTH_MIN = FaultQuantity(
    "behind_earth_min_a",
    "I_к.тр.(1)",
    "Наименьший ток в защите при однофазном КЗ за трансформатором",
    "А",
    CURRENT_A,
    "На стороне 0,4 кВ с заземлённой нейтралью. Наибольший из фазных токов линии.",
    never,
    probes.behind_earth_min,
)
BACK_MAX = FaultQuantity(
    "back_max_a",
    "I_к.обр.макс",
    "Наибольший ток из линии при трёхфазном КЗ на своих шинах",
    "А",
    CURRENT_A,
    "Только если за линией есть источник.",
    never,
    probes.back_max,
    in_zone=ZoneFault.BEHIND,
)
BACK_BEHIND_MAX = FaultQuantity(
    "back_behind_max_a",
    "I_к.обр.тр",
    "Наибольший ток из линии при трёхфазном КЗ за трансформатором на своих шинах",
    "А",
    (0, CURRENT_A[1]),
    "Для направленных ступеней; 0, если трансформаторов нет. По модели сети вводить не нужно.",
    never,
)


class LeastFaults(NamedTuple):
    """By which the sensitivity of a МТЗ is checked."""

    far: FaultQuantity
    reserve: FaultQuantity
    behind: FaultQuantity
    behind_earth: FaultQuantity


FORWARD = LeastFaults(FAR_MIN, RESERVE_MIN, BEHIND_MIN, BEHIND_EARTH_MIN)
LINE_FAULTS = (
    NEAR_MAX,
    NEAR_MIN,
    FAR_MAX,
    FAR_MIN,
    RESERVE_MIN,
    BEHIND_MAX,
    BEHIND_MIN,
    BEHIND_EARTH_MIN,
    BACK_MAX,
    BACK_BEHIND_MAX,
)
