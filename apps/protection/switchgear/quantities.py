"""The coefficients and fault quantities of the bays, beyond those shared with reclosers."""

from apps.calc.declarations import Coefficient, FaultQuantity, ZoneFault, never
from apps.calc.result import PRACTICE
from apps.protection.common.distribution.quantities import CURRENT_A, RESET, SHARE, seconds
from apps.protection.common.limits import MARGIN, SENSITIVITY
from apps.protection.switchgear import probes

LOAD_MARGIN = Coefficient(
    "load_margin", "k_н", "Коэффициент надёжности МТЗ", 1.2, "п. 4.2.2", MARGIN, (1.1, 1.2)
)
RESET_RATIO = Coefficient("reset_ratio", "k_в", "Коэффициент возврата МТЗ", 0.94, "п. 4.2.2", RESET)
COORDINATION = Coefficient(
    "coordination", "k_н.с", "Коэффициент надёжности согласования", 1.1, "п. 4.2.2", MARGIN, (1.1, 1.4)
)
FAILURE_SHARE = Coefficient(
    "failure_share",
    "k_УРОВ",
    "Ток УРОВ, доля рабочего тока присоединения",
    0.05,
    "п. 4.2.4",
    SHARE,
    (0.05, 0.1),
)
FAILURE_TIME = seconds(
    "failure_time_s", "t_УРОВ.рек", "Рекомендуемое время УРОВ", 0.3, "п. 4.2.4", (0.2, 0.3)
)
BREAKER = (LOAD_MARGIN, RESET_RATIO, COORDINATION, FAILURE_SHARE, FAILURE_TIME)

ARC_SENSITIVITY = Coefficient(
    "arc_sensitivity",
    "k_ч.здз",
    "Требуемая чувствительность токового органа ЗДЗ",
    2,
    PRACTICE,
    SENSITIVITY,
    (1.5, 10),
)
ARC_WITHSTAND = seconds(
    "arc_withstand_s", "t_лок", "Время, которое ячейка выдерживает дугу", 0.2, PRACTICE, (0.1, 1)
)

DELAYED_SENSITIVITY = Coefficient(
    "delayed_sensitivity",
    "k_ч.товв",
    "Требуемая чувствительность ТОВВ в конце линии",
    1.3,
    PRACTICE,
    SENSITIVITY,
    (1.3, 10),
)

BUS_SENSITIVITY = Coefficient(
    "bus_sensitivity", "k_ч.лзш", "Требуемая чувствительность ЛЗШ", 1.5, "п. 4.3.2", SENSITIVITY, (1.5, 10)
)
PICKUP_TIME = seconds("pickup_time_s", "t_ио", "Время срабатывания измерительного органа", 0.05, "п. 4.3.2")
BUS_TIMER_ERROR = seconds(
    "bus_timer_error_s", "t_погр.лзш", "Погрешность органа времени ЛЗШ", 0.02, "п. 4.3.2"
)
BUS = (BUS_SENSITIVITY, PICKUP_TIME, BUS_TIMER_ERROR)

OVERLOAD = Coefficient(
    "overload", "k_пер", "Допустимая перегрузка трансформатора", 1.4, PRACTICE, (1, 3), (1, 1.4)
)
START_SHARE = Coefficient(
    "start_share", "k_U", "Уставка пуска по напряжению, доля номинального", 0.6, "п. 4.6.2", SHARE, (0.5, 0.6)
)
NEGATIVE_SHARE = Coefficient(
    "negative_share",
    "k_U2",
    "Уставка пуска по U2, доля номинального фазного",
    0.06,
    PRACTICE,
    SHARE,
    (0.06, 0.1),
)
ACCELERATED_TIME = seconds(
    "accelerated_s", "t_уск.мин", "Наименьшее время ускоренной МТЗ", 0.1, PRACTICE, (0, 0.5)
)
INCOMER = (OVERLOAD, START_SHARE, NEGATIVE_SHARE, ACCELERATED_TIME)

FIRST_SHARE = Coefficient(
    "first_share", "k_U.1", "Уставка ЗМН-1, доля номинального", 0.7, PRACTICE, SHARE, (0.6, 0.7)
)
FIRST_TIME = seconds("first_time_s", "t_1.рек", "Рекомендуемое время ЗМН-1", 0.5, PRACTICE, (0.5, 1.5))
SECOND_SHARE = Coefficient(
    "second_share", "k_U.2", "Уставка ЗМН-2, доля номинального", 0.5, PRACTICE, SHARE, (0.4, 0.5)
)
SECOND_TIME = seconds("second_time_s", "t_2.рек", "Рекомендуемое время ЗМН-2", 9, PRACTICE, (3, 10))
TRANSFER_TIME = seconds(
    "transfer_time_s", "t_АВР", "Время от пуска АВР до восстановления напряжения", 1, PRACTICE, (0.5, 3)
)
OVER_SHARE = Coefficient(
    "over_share", "k_U.макс", "Уставка ЗПН, доля номинального", 1.2, PRACTICE, (1, 2), (1.15, 1.3)
)
OVER_TIME = seconds("over_time_s", "t_ЗПН.рек", "Рекомендуемое время ЗПН", 0.5, PRACTICE, (0.5, 60))
ZERO_SHARE = Coefficient(
    "zero_share",
    "k_3U0",
    "Уставка по 3U0, доля 3U0 металлического замыкания",
    0.15,
    PRACTICE,
    SHARE,
    (0.1, 0.3),
)
VOLTAGE_BAY = (
    FIRST_SHARE,
    FIRST_TIME,
    SECOND_SHARE,
    SECOND_TIME,
    TRANSFER_TIME,
    OVER_SHARE,
    OVER_TIME,
    ZERO_SHARE,
)

_THROUGH = "Ток через этот выключатель."
BUS_MAX = FaultQuantity(
    "bus_max_a",
    "I_к.ш.макс",
    "Наибольший ток трёхфазного КЗ на шинах",
    "А",
    CURRENT_A,
    _THROUGH,
    probe=probes.bus_max,
    in_zone=ZoneFault.ANY,
)
BUS_MIN = FaultQuantity(
    "bus_min_a",
    "I_к.ш.мин",
    "Наименьший ток трёхфазного КЗ на шинах",
    "А",
    CURRENT_A,
    _THROUGH,
    probe=probes.bus_min,
    in_zone=ZoneFault.LEAST,
)
RESERVE_MIN = FaultQuantity(
    "reserve_min_a",
    "I_к.рез.мин",
    "Наименьший ток трёхфазного КЗ в конце отходящей линии",
    "А",
    CURRENT_A,
    _THROUGH,
    never,
    probes.reserve_min,
)
BUS_FAULTS = (BUS_MAX, BUS_MIN, RESERVE_MIN)
RESIDUAL_MAX = FaultQuantity(
    "residual_max_kv",
    "U_ост.макс",
    "Наибольшее напряжение на шинах при КЗ в конце отходящей линии",
    "кВ",
    (0.001, 45),
    "Междуфазное, при трёхфазном КЗ. Нужно для пуска по напряжению.",
    never,
    probes.residual_max,
)
