"""The coefficients and fault quantities of ЭКРА 217 alone."""

from typing import Any

from apps.calc.declarations import Coefficient, FaultQuantity, never
from apps.calc.result import PRACTICE
from apps.faults.search.queries import Measure, Sense
from apps.protection.common.limits import MARGIN, SENSITIVITY
from apps.protection.common.probes import THREE_PHASE, TWO_PHASE
from apps.protection.generator import probes
from apps.protection.generator.quantities import CURRENT_A, SHARE, TIME_S

EARTH_REF = "п. 1.5.6.2.4"
FREQUENCY_HZ = (40, 70)
ASSUMED_OPENING_S = 0.08

PICKUP_MARGIN = Coefficient(
    "pickup_margin", "k_отс.0", "Id: коэффициент отстройки начального тока", 2, "(24)", MARGIN
)
MATCHING_ERROR = Coefficient(
    "matching_error", "f_выр", "Id: погрешность выравнивания токов плеч", 0.02, "(25)", (0, 0.2)
)
SLOPE_MARGIN = Coefficient(
    "slope_margin", "k_отс.т", "Id: коэффициент отстройки торможения", 2, "(26)", MARGIN
)
APERIODIC = Coefficient("aperiodic", "k_АП", "Id: коэффициент апериодической составляющей", 2, "(27)", MARGIN)
SYSTEM_EMF = Coefficient("system_emf", "E_с", "Эквивалентная ЭДС системы", 1, "(29)", (0.5, 1.5), unit="о.е.")
ARM_ANGLE = Coefficient(
    "arm_angle_deg", "α", "Id: угол между токами плеч", 15, "(30)", (0, 60), (10, 20), "°"
)
KNEE_MARGIN = Coefficient(
    "knee_margin", "k_отс.нт", "Id: коэффициент отстройки второго участка", 1.1, "(32)", MARGIN
)
OVERLOAD_LIMIT = Coefficient(
    "overload_limit", "k_пред", "Кратность аварийной перегрузки", 1.8, "(33)", MARGIN, (1.5, 2)
)
HIGH_SET_MARGIN = Coefficient(
    "high_set_margin", "k_отс.о", "Id: коэффициент отстройки отсечки", 1.3, "(34)", MARGIN
)
REMANENCE = Coefficient(
    "remanence",
    "K_r",
    "Остаточная индукция ТТ в долях индукции насыщения",
    0.86,
    PRACTICE,
    (0, 0.95),
    (0.1, 0.86),
)

FIELD_REACH = Coefficient(
    "field_reach", "k_Ф", "Ф<: сопротивление срабатывания в долях Xd", 1.1, PRACTICE, (0.5, 3), (1, 1.2)
)
FIELD_OFFSET = Coefficient(
    "field_offset", "k_см", "Ф<: смещение в долях X′d", 0.4, PRACTICE, (0, 1), (0.4, 0.5)
)
SLIP1_REACH = Coefficient("slip1_reach", "k_Z2", "Фz1: сопротивление Z2ср в долях Xd", 1.2, "(41)", (0.5, 3))
SLIP2_REACH = Coefficient(
    "slip2_reach", "k_Z2.укр", "Фz2: сопротивление Z2ср в долях Xd", 1.2, "(41)", (0.5, 3), (1.2, 2)
)
SLIP_MARGIN = Coefficient(
    "slip_margin", "k_н", "Фz: коэффициент надёжности времени возврата", 1.1, "(45)", MARGIN
)

FAST_TIME = Coefficient(
    "fast_time_s",
    "t_быстр",
    "МТЗ-1: время быстродействующих защит присоединений",
    0.1,
    PRACTICE,
    TIME_S,
    (0, 0.5),
    "с",
)
BLOCKING_TIME = Coefficient(
    "blocking_time_s", "t_блок", "ЛЗШ: время пуска блокирующей защиты", 0.05, PRACTICE, TIME_S, unit="с"
)
FAILURE_SHARE = Coefficient(
    "failure_share", "k_УРОВ", "УРОВ: ток в долях номинального", 0.1, PRACTICE, SHARE, (0.05, 0.1)
)

U0_SHARE = Coefficient(
    "u0_share",
    "k_U0",
    "Уставка 3U0 в долях его значения при металлическом ОЗЗ",
    0.2,
    "п. 1.5.6.1.3",
    SHARE,
    (0.15, 0.2),
)
U0_SHARE_COMPENSATED = Coefficient(
    "u0_share_compensated",
    "k_U0.к",
    "Уставка 3U0 в тех же долях для компенсированной сети",
    0.4,
    "п. 1.5.6.1.3",
    SHARE,
    (0.15, 0.4),
)
EARTH_MARGIN = Coefficient("earth_margin", "k_отс.з", "ЗОЗЗ-1: коэффициент отстройки", 1.1, EARTH_REF, MARGIN)
SURGE_ISOLATED = Coefficient(
    "surge_isolated", "k_бр", "ЗОЗЗ-1: коэффициент броска без резистора в нейтрали", 2, EARTH_REF, MARGIN
)
SURGE_RESISTIVE = Coefficient(
    "surge_resistive", "k_бр.R", "ЗОЗЗ-1: коэффициент броска с резистором в нейтрали", 1, EARTH_REF, MARGIN
)
EARTH_SENSITIVITY_ISOLATED = Coefficient(
    "earth_sensitivity_isolated",
    "k_ч.з",
    "ЗОЗЗ-1: требуемая чувствительность без резистора",
    2,
    EARTH_REF,
    SENSITIVITY,
)
EARTH_SENSITIVITY_RESISTIVE = Coefficient(
    "earth_sensitivity_resistive",
    "k_ч.з.R",
    "ЗОЗЗ-1: требуемая чувствительность с резистором",
    1.5,
    EARTH_REF,
    SENSITIVITY,
    (1.5, 2),
)
EARTH_ANGLE_MARGIN = Coefficient(
    "earth_angle_margin_deg",
    "Δφ_з",
    "ЗОЗЗ-1: запас по углу до границы зоны",
    20,
    PRACTICE,
    (0, 60),
    (15, 45),
    "°",
)
DOUBLE_CURRENT = Coefficient(
    "double_current_a", "I_дв", "ЗОЗЗ-2: первичный ток срабатывания", 100, "п. 1.5.7.1", (10, 2000), unit="А"
)

UNBALANCE_RATIO = Coefficient(
    "unbalance_percent", "K_нес", "ЗНР: несимметрия", 25, "п. 1.5.9.5", (10, 100), unit="%"
)
UNBALANCE_LEAST = Coefficient(
    "unbalance_least",
    "I_1нач",
    "ЗНР: наименьший контролируемый ток",
    0.1,
    PRACTICE,
    (0.05, 1),
    (0.05, 0.3),
    "о.е.",
)
UNBALANCE_STEP = Coefficient(
    "unbalance_step_s", "Δt_ЗНР", "ЗНР: запас по времени", 0.5, "п. 1.5.9.5", TIME_S, (0.5, 1), "с"
)
OVERLOAD_MARGIN = Coefficient(
    "overload_margin", "k_отс.п", "Коэффициент отстройки сигнала перегрузки", 1.05, PRACTICE, (1, 2)
)
OPERATOR_TIME = Coefficient(
    "operator_time_s",
    "t_опер",
    "I2>>: время, за которое персонал устранит несимметрию",
    120,
    PRACTICE,
    (10, 3600),
    unit="с",
)
POTIER_SHARE = Coefficient(
    "potier_share", "k_Xp", "Iр: сопротивление Потье в долях X′d", 0.8, PRACTICE, (0.3, 1.2), (0.6, 1)
)
REVERSE_SHARE = Coefficient(
    "reverse_share", "k_обр", "Pобр: доля мощности двигательного режима", 0.5, PRACTICE, SHARE
)

LEAST_VOLTAGE = Coefficient(
    "least_voltage",
    "k_Uмин",
    "Наименьшее рабочее напряжение в долях номинального",
    0.9,
    PRACTICE,
    SHARE,
    (0.85, 0.95),
)
VOLTAGE_MARGIN = Coefficient(
    "voltage_margin",
    "k_отс.U",
    "Коэффициент надёжности органов напряжения",
    1.1,
    "табл. 3",
    MARGIN,
    (1.1, 1.2),
)
DEEP_UNDERVOLTAGE = Coefficient(
    "deep_undervoltage", "k_ЗМН-2", "ЗМН-2: напряжение в долях номинального", 0.5, PRACTICE, SHARE, (0.4, 0.6)
)
LOW_FREQUENCY1 = Coefficient(
    "low_frequency1_hz", "f_н1", "Понижение частоты, ступень 1", 49, PRACTICE, FREQUENCY_HZ, (47.5, 49), "Гц"
)
LOW_FREQUENCY2 = Coefficient(
    "low_frequency2_hz", "f_н2", "Понижение частоты, ступень 2", 46, PRACTICE, FREQUENCY_HZ, (45, 47.5), "Гц"
)
HIGH_FREQUENCY1 = Coefficient(
    "high_frequency1_hz", "f_в1", "Повышение частоты, ступень 1", 51, PRACTICE, FREQUENCY_HZ, (50.5, 52), "Гц"
)
HIGH_FREQUENCY2 = Coefficient(
    "high_frequency2_hz", "f_в2", "Повышение частоты, ступень 2", 55, PRACTICE, FREQUENCY_HZ, (52, 55), "Гц"
)


def _has_heating_limit(inputs: Any) -> bool:
    return inputs.i2_heating_s is not None


def _lacks_system(inputs: Any) -> bool:
    return inputs.x_system_ohm is None and not (inputs.is_isolated or inputs.is_island)


BACKUP_MAX = FaultQuantity(
    "backup_max_a",
    "I_рез.макс",
    "Наибольший ток генератора при трёхфазном КЗ за трансформатором",
    "А",
    CURRENT_A,
    "Для МТЗ-1. Если не задан и нет модели сети, вычисляется по сопротивлениям блока.",
    never,
    probes.behind_transformer(Measure.I_PHASE, Sense.MAX, THREE_PHASE),
)
BACKUP_I2 = FaultQuantity(
    "backup_i2_a",
    "I_2рез",
    "Наименьший ток ОП генератора при двухфазном КЗ в конце зоны резервирования",
    "А",
    CURRENT_A,
    "Нужен, если рассчитывается защита I2>>.",
    _has_heating_limit,
    probes.in_backup_zone(Measure.I2, Sense.MIN, TWO_PHASE),
)
SYSTEM_CURRENT = FaultQuantity(
    "system_max_a",
    "I_к.с",
    "Наибольший ток трёхфазного КЗ на шинах ВН без подпитки от блока",
    "А",
    CURRENT_A,
    "На стороне ВН. Нужен, только если не задано сопротивление системы.",
    _lacks_system,
    probes.system_current,
)
BREAKER_CURRENT = FaultQuantity(
    "breaker_max_a",
    "I_к.выкл",
    "Наибольший ток от сети через выключатель при КЗ в генераторе",
    "А",
    CURRENT_A,
    "По желанию: для ресурса выключателя и диапазона входов Id. Без него для ресурса берётся последняя "
    "точка таблицы отключений, а для Id ток оценивается по сопротивлению сети.",
    never,
    probes.breaker_current,
)
