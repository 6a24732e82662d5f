"""The coefficients and fault quantities that both terminals need."""

from apps.calc.declarations import Coefficient, FaultQuantity, never
from apps.calc.result import PRACTICE
from apps.faults.search.queries import Measure, Sense
from apps.protection.common.limits import MARGIN, SENSITIVITY
from apps.protection.common.probes import THREE_PHASE, TWO_PHASE
from apps.protection.generator import probes

ROLE = "G"
SHARE, TIME_S = (0.001, 1), (0, 10)
CURRENT_A, VOLTAGE_KV = (1, 1_000_000), (0.001, 50)
# Each source fills gaps of the other, so these references name their document.
OVERVOLTAGE_REF, OVERCURRENT_REF = "ВКР ЮУрГУ, п. 4.6.1", "ВКР ЮУрГУ, п. 4.6.2"
SENSITIVITY_REF, STEP_REF = "РЭ ЭКРА 217, п. 1.5.4.1", "РЭ ЭКРА 217, табл. 3"

CT_ERROR = Coefficient("ct_error", "ε", "Полная погрешность ТТ", 0.1, "РЭ ЭКРА 217, (25)", (0.01, 0.5))
DIFFERENTIAL_SENSITIVITY = Coefficient(
    "differential_sensitivity",
    "k_ч.диф",
    "Требуемая чувствительность дифференциальной защиты",
    2,
    "ВКР ЮУрГУ, п. 4.6.3",
    SENSITIVITY,
    (2, 10),
)
LOAD_MARGIN = Coefficient(
    "load_margin", "k_отс", "Коэффициент отстройки токовых органов", 1.2, OVERCURRENT_REF, MARGIN, (1.1, 1.2)
)
RESET_RATIO = Coefficient(
    "reset_ratio", "k_возв", "Коэффициент возврата максимальных органов", 0.95, OVERCURRENT_REF, (0.5, 1)
)
START_VOLTAGE = Coefficient(
    "start_voltage",
    "k_U",
    "Напряжение пуска МТЗ в долях номинального",
    0.6,
    OVERCURRENT_REF,
    (0.1, 0.9),
    (0.5, 0.6),
)
START_U2 = Coefficient(
    "start_u2", "k_U2", "Напряжение ОП пуска МТЗ в долях фазного", 0.07, PRACTICE, (0.01, 0.5), (0.06, 0.1)
)
MAIN_SENSITIVITY = Coefficient(
    "main_sensitivity",
    "k_ч.осн",
    "Требуемая чувствительность МТЗ в основной зоне",
    1.5,
    SENSITIVITY_REF,
    SENSITIVITY,
    (1.5, 10),
)
BACKUP_SENSITIVITY = Coefficient(
    "backup_sensitivity",
    "k_ч.рез",
    "Требуемая чувствительность в зоне резервирования",
    1.2,
    SENSITIVITY_REF,
    SENSITIVITY,
    (1.2, 10),
)
GRADING_STEP = Coefficient(
    "grading_step_s", "Δt", "Ступень селективности", 0.3, STEP_REF, (0.05, 2), (0.3, 0.5), "с"
)
TIMER_ERROR = Coefficient(
    "timer_error_s", "t_погр", "Погрешность выдержки времени", 0.02, "РЭ ЭКРА 217, табл. 2", TIME_S, unit="с"
)
RESET_TIME = Coefficient(
    "reset_time_s", "t_возв", "Время возврата токового органа", 0.065, PRACTICE, TIME_S, unit="с"
)
TIME_MARGIN = Coefficient("time_margin_s", "t_зап", "Запас по времени", 0.1, PRACTICE, (0.01, 10), unit="с")
OVERVOLTAGE = Coefficient(
    "overvoltage",
    "k_ЗПН",
    "Напряжение срабатывания ЗПН в долях номинального",
    1.2,
    OVERVOLTAGE_REF,
    (1.05, 2),
)
OVERVOLTAGE_TIME = Coefficient(
    "overvoltage_time_s",
    "t_пер",
    "Время отстройки ЗПН от переходных процессов",
    0.5,
    OVERVOLTAGE_REF,
    TIME_S,
    unit="с",
)

FROM_NAMEPLATE = "Если не задан и нет модели сети, вычисляется по паспортным данным."
BACKUP_ZONE = "Модель сети ищет её за повышающими трансформаторами и в концах отходящих линий."
TERMINAL_MAX = FaultQuantity(
    "terminal_max_a",
    "I_к.макс",
    "Наибольший ток генератора при трёхфазном КЗ на выводах",
    "А",
    CURRENT_A,
    FROM_NAMEPLATE,
    never,
    probes.at_terminals(Sense.MAX, THREE_PHASE),
)
TERMINAL_MIN = FaultQuantity(
    "terminal_min_a",
    "I_к.мин",
    "Наименьший ток генератора при двухфазном КЗ на выводах",
    "А",
    CURRENT_A,
    FROM_NAMEPLATE,
    never,
    probes.at_terminals(Sense.MIN, TWO_PHASE),
)
BACKUP_MIN = FaultQuantity(
    "backup_min_a",
    "I_рез.мин",
    "Наименьший ток генератора при двухфазном КЗ в конце зоны резервирования",
    "А",
    CURRENT_A,
    f"В фазе с наибольшим током. {BACKUP_ZONE}",
    probe=probes.in_backup_zone(Measure.I_PHASE, Sense.MIN, TWO_PHASE),
)
BACKUP_VOLTAGE = FaultQuantity(
    "backup_voltage_kv",
    "U_ост",
    "Наибольшее напряжение на выводах при трёхфазном КЗ в конце зоны резервирования",
    "кВ",
    VOLTAGE_KV,
    f"Линейное. {BACKUP_ZONE}",
    probe=probes.in_backup_zone(Measure.U_PHASE_TO_PHASE, Sense.MAX, THREE_PHASE),
)
BACKUP_U2 = FaultQuantity(
    "backup_u2_kv",
    "U_2рез",
    "Наименьшее напряжение ОП на выводах при двухфазном КЗ в конце зоны резервирования",
    "кВ",
    VOLTAGE_KV,
    "Фазное. По желанию: для проверки органа U2.",
    never,
    probes.in_backup_zone(Measure.U2, Sense.MIN, TWO_PHASE),
)
