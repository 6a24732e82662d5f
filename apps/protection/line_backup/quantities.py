"""The coefficients and fault quantities of the back-up protection."""

from typing import Any

from apps.calc.declarations import Coefficient, FaultQuantity, ZoneFault, never
from apps.calc.result import PRACTICE
from apps.protection.common.limits import MARGIN, SENSITIVITY
from apps.protection.line_backup import probes

BACKUP_METHOD = "line-backup"
ROLE = "A"
CUTOFF, DISTANCE = "п. 4.7.1", "п. 4.7.2"
SHARE = (0.1, 1)
CURRENT_A = (1, 200_000)


def _sensitivity(key: str, symbol: str, of_what: str, default: float, ref: str) -> Coefficient:
    return Coefficient(key, symbol, f"Требуемая чувствительность {of_what}", default, ref, SENSITIVITY)


CUTOFF_MARGIN = Coefficient("cutoff_margin", "k_н.ТО", "Коэффициент надёжности отсечки", 1.2, CUTOFF, MARGIN)
CUTOFF_SCHEME = Coefficient(
    "cutoff_scheme", "k_сх", "Отношение тока в ПО ТО к фазному току", 1, CUTOFF, (1, 2), (1, 1.74)
)
INRUSH = Coefficient("inrush", "k_бтн", "Кратность броска тока намагничивания", 5, PRACTICE, (1, 20), (3, 5))
CUTOFF_SENSITIVITY = _sensitivity("cutoff_sensitivity", "k_ч.треб.ТО", "отсечки", 1.2, PRACTICE)

MEASURING_ERROR = Coefficient(
    "measuring_error", "β", "Погрешность ТТ, ТН и терминала", 0.05, DISTANCE, (0, 0.5)
)
DATA_ERROR = Coefficient("data_error", "δ", "Погрешность расчёта первичных величин", 0.1, DISTANCE, (0, 0.5))
SELECTIVITY = Coefficient(
    "selectivity", "k_з", "Коэффициент запаса по избирательности", 0.85, PRACTICE, SHARE
)
ADJACENT_SHORTFALL = Coefficient(
    "adjacent_shortfall", "k′_з", "Запас на сокращение зоны смежной защиты", 0.9, PRACTICE, SHARE, (0.85, 1)
)
STEP = Coefficient("step_s", "Δt", "Ступень селективности", 0.5, DISTANCE, (0.1, 2), (0.3, 0.5), "с")
RING_STEP = Coefficient(
    "ring_step_s", "Δt_кол", "Ступень селективности ТНЗНП в кольце", 0.3, PRACTICE, (0.1, 2), (0.3, 0.5), "с"
)
RING_WIDTH = Coefficient(
    "ring_width_ohm",
    "R_кол",
    "Общая уставка ступеней ДЗ кольца по оси R",
    15,
    PRACTICE,
    (1, 200),
    (10, 25),
    "Ом",
)
RING_TIME = Coefficient(
    "ring_time_s",
    "t_кольца",
    "Наибольшая выдержка ступени, охватывающей линию в кольце",
    2.5,
    PRACTICE,
    (0.5, 10),
    (1.5, 3),
    "с",
)
ARC_GRADIENT = Coefficient(
    "arc_gradient_v_per_m",
    "U_д.уд",
    "Удельное напряжение на дуге",
    1050,
    PRACTICE,
    (100, 10_000),
    (1050, 2500),
    "В/м",
)
ARC_STRETCH = Coefficient(
    "arc_stretch", "k_разд", "Удлинение дуги за время действия II ступени", 2, PRACTICE, (1, 10), (1, 3)
)
WORKING_VOLTAGE = Coefficient(
    "working_voltage",
    "k_раб",
    "Наименьшее рабочее напряжение в долях номинального",
    0.95,
    PRACTICE,
    (0.5, 1.2),
    (0.9, 1.05),
)
START_VOLTAGE = Coefficient(
    "start_voltage", "k_U", "Напряжение при самозапуске в долях рабочего", 0.8, DISTANCE, SHARE, (0.8, 0.9)
)
SELF_START = Coefficient("self_start", "k_сзп", "Коэффициент самозапуска", 1.5, DISTANCE, (1, 10), (1.5, 2))
LOAD_ANGLE = Coefficient(
    "load_angle_deg", "φ_раб", "Наибольший угол нагрузки", 30, DISTANCE, (0, 60), (25, 45), "°"
)
LOAD_MARGIN = Coefficient(
    "load_margin", "k_н", "Коэффициент надёжности отстройки от нагрузки", 1.2, DISTANCE, MARGIN
)
ZONE_RESET = Coefficient(
    "zone_reset", "k_в", "Коэффициент возврата реле сопротивления", 1.05, DISTANCE, (1, 2)
)
ZONE_2_SENSITIVITY = _sensitivity("zone_2_sensitivity", "k_ч.треб.II", "II ступени ДЗ", 1.25, PRACTICE)
LINE_SENSITIVITY = _sensitivity(
    "line_sensitivity", "k_ч.треб", "III ступени ДЗ и ТНЗНП при КЗ в конце линии", 1.5, PRACTICE
)
RESERVE_SENSITIVITY = _sensitivity(
    "reserve_sensitivity", "k_ч.треб.рез", "в зоне резервирования", 1.2, PRACTICE
)

EARTH_MARGIN = Coefficient(
    "earth_margin", "k_отс.I", "Коэффициент отстройки I ступени ТНЗНП", 1.3, PRACTICE, MARGIN
)
EARTH_COORDINATION = Coefficient(
    "earth_coordination", "k_согл", "Коэффициент согласования ступеней ТНЗНП", 1.1, PRACTICE, MARGIN
)
RING_SENSITIVITY = _sensitivity(
    "ring_sensitivity", "k_ч.треб.кол", "ступени ТНЗНП в кольце, за которой есть резервная", 1.3, PRACTICE
)
RING_SPARE = Coefficient(
    "ring_spare", "k_ч.жел", "Желаемая чувствительность ТНЗНП в кольце", 2.5, PRACTICE, SENSITIVITY, (1.5, 3)
)
EARTH_RESISTANCE = Coefficient(
    "earth_resistance_ohm",
    "R_п",
    "Наибольшее переходное сопротивление при согласовании ТНЗНП в кольце",
    120,
    PRACTICE,
    (0, 500),
    (10, 200),
    "Ом",
)
BEHIND_MARGIN = Coefficient(
    "behind_margin",
    "k_отс.АТ",
    "Коэффициент отстройки ТНЗНП от КЗ за автотрансформатором и от наведённого тока",
    1.2,
    PRACTICE,
    MARGIN,
)
UNBALANCE_MARGIN = Coefficient(
    "unbalance_margin", "k_отс.нб", "Коэффициент отстройки ТНЗНП от небаланса", 1.25, PRACTICE, MARGIN
)
UNBALANCE = Coefficient(
    "unbalance", "k_нб", "Небаланс 3I0 в долях фазного тока", 0.05, PRACTICE, (0.001, 1), (0.05, 0.1)
)
EARTH_RESET = Coefficient(
    "earth_reset", "k_в.0", "Коэффициент возврата реле тока ТНЗНП", 0.9, PRACTICE, (0.5, 1), (0.8, 0.95)
)


def _has_taps(inputs: Any) -> bool:
    return bool(inputs.taps)


def _has_autotransformers(inputs: Any) -> bool:
    return bool(inputs.autotransformers)


NEAR_MAX = FaultQuantity(
    "near_current_max_a",
    "I_нач.макс",
    "Наибольший ток при трёхфазном КЗ в начале линии",
    "А",
    CURRENT_A,
    "Все токи — через рассчитываемую защиту.",
    probe=probes.near_max,
    in_zone=ZoneFault.NEAR,
)
NEAR_MIN = FaultQuantity(
    "near_current_min_a",
    "I_нач.мин",
    "Наименьший ток при двухфазном КЗ в начале линии",
    "А",
    CURRENT_A,
    "Необязательно: для оценки отсечки в минимальном режиме.",
    required=never,
    probe=probes.near_min,
)
FAR_MAX = FaultQuantity(
    "far_current_max_a",
    "I_кон.макс",
    "Наибольший фазный ток при КЗ на шинах противоположного конца",
    "А",
    CURRENT_A,
    probe=probes.far_max,
    in_zone=ZoneFault.FAR,
)
FAR_MIN = FaultQuantity(
    "far_two_phase_min_a",
    "I_кон.мин",
    "Наименьший ток при двухфазном КЗ в конце линии",
    "А",
    CURRENT_A,
    "По нему находится сопротивление дуги.",
    probe=probes.far_two_phase_min,
)
BACK_MAX = FaultQuantity(
    "back_current_max_a",
    "I_обр.макс",
    "Наибольший фазный ток при КЗ на своих шинах",
    "А",
    (0, CURRENT_A[1]),
    "Отсечка ненаправленная. При одностороннем питании — 0.",
    probe=probes.back_max,
    in_zone=ZoneFault.BEHIND,
)
BEHIND_TAP_MAX = FaultQuantity(
    "behind_tap_max_a",
    "I_отв.макс",
    "Наибольший ток при КЗ за трансформатором ответвления",
    "А",
    CURRENT_A,
    "Только для линии с ответвлениями.",
    required=_has_taps,
    probe=probes.behind_tap_max,
)
EXTERNAL_MAX = FaultQuantity(
    "external_current_max_a",
    "I_внеш",
    "Наибольший ток при внешнем трёхфазном КЗ",
    "А",
    CURRENT_A,
    "За трансформаторами и в конце смежных линий; без них — на шинах противоположного конца.",
    probe=probes.external_max,
)
EARTH_MAX = FaultQuantity(
    "i0_far_max_a",
    "3I_0макс",
    "Наибольший ток 3I0 при КЗ на шинах противоположного конца",
    "А",
    CURRENT_A,
    "Или при каскадном отключении КЗ на параллельной линии, если он больше.",
    probe=probes.earth_max,
)
EARTH_NEAR_MAX = FaultQuantity(
    "i0_near_max_a",
    "3I_0нач",
    "Наибольший ток 3I0 при КЗ в начале линии",
    "А",
    CURRENT_A,
    "Необязательно: чтобы узнать, есть ли зона у I ступени ТНЗНП.",
    required=never,
    probe=probes.earth_near_max,
)
EARTH_BACK_MAX = FaultQuantity(
    "i0_back_max_a",
    "3I_0обр",
    "Наибольший ток 3I0 при КЗ за спиной",
    "А",
    (0, CURRENT_A[1]),
    "Необязательно: ступень, отстроенная от него, выполняется ненаправленной.",
    required=never,
    probe=probes.earth_back_max,
)
EARTH_VOLTAGE_MIN = FaultQuantity(
    "u0_far_min_v",
    "3U_0мин",
    "Наименьшее напряжение 3U0 при КЗ в конце линии",
    "В",
    (1, 500_000),
    "Необязательно: для проверки органа направления.",
    required=never,
    probe=probes.earth_voltage_min,
)
EARTH_BEHIND = FaultQuantity(
    "i0_behind_max_a",
    "3I_0АТ",
    "Наибольший ток 3I0 при КЗ на землю за автотрансформатором",
    "А",
    (0, CURRENT_A[1]),
    "На шинах смежного напряжения. Только если за линией есть автотрансформатор.",
    required=_has_autotransformers,
    probe=probes.earth_behind_max,
)
EARTH_MIN = FaultQuantity(
    "i0_far_min_a",
    "3I_0мин",
    "Наименьший ток 3I0 при КЗ в конце линии",
    "А",
    CURRENT_A,
    probe=probes.earth_min,
)
