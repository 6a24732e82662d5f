"""No source sets these stages: the rules are practice, and the load's is that of a line's zone III."""

from apps.calc.declarations import Coefficient, FaultQuantity, ZoneFault, never
from apps.calc.result import PRACTICE
from apps.protection.common.limits import MARGIN, SENSITIVITY
from apps.protection.transformer.outward import probes
from apps.protection.transformer.quantities import CURRENT_LIMITS_A

DISTANCE = "п. 4.7.2"
SHARE, OHMS = (0.1, 1), (0.01, 5000)

EARTH_COORDINATION = Coefficient(
    "earth_coordination", "k_согл", "Коэффициент согласования ТЗНП", 1.1, PRACTICE, MARGIN
)
EARTH_MARGIN = Coefficient("earth_margin", "k_отс.ТЗНП", "Коэффициент отстройки ТЗНП", 1.25, PRACTICE, MARGIN)
EARTH_UNBALANCE = Coefficient(
    "earth_unbalance", "k_нб", "Небаланс 3I0 в долях сквозного тока", 0.05, PRACTICE, (0.01, 0.3), (0.05, 0.1)
)
BUS_SENSITIVITY = Coefficient(
    "bus_sensitivity", "k_ч.шин", "Требуемая чувствительность при КЗ на шинах", 1.5, PRACTICE, SENSITIVITY
)
LINE_SENSITIVITY = Coefficient(
    "line_sensitivity", "k_ч.лин", "Требуемая чувствительность в конце линий", 1.2, PRACTICE, SENSITIVITY
)
OF_EARTH_STAGE = (EARTH_COORDINATION, EARTH_MARGIN, EARTH_UNBALANCE, BUS_SENSITIVITY, LINE_SENSITIVITY)

STEP = Coefficient("step_s", "Δt", "Ступень селективности", 0.5, DISTANCE, (0.1, 2), (0.3, 0.5), "с")
FAILURE_WAIT = Coefficient(
    "failure_wait_s",
    "t_УРОВ.откл",
    "Время отключения КЗ от УРОВ с запасом",
    0.5,
    PRACTICE,
    (0.1, 2),
    unit="с",
)
POLARISING = Coefficient(
    "polarising_share", "k_3U0", "Порог органа направления в долях фазного", 0.025, PRACTICE, (0.001, 0.2)
)
EARTH_ANGLE = Coefficient(
    "earth_angle_deg", "φ_0", "Угол сопротивления НП за органом направления", 70, PRACTICE, (30, 90), unit="°"
)
ZONE_ANGLE = Coefficient(
    "zone_angle_deg", "φ_мч.рек", "Угол характеристики ДЗ", 75, PRACTICE, (61, 89), (65, 80), "°"
)
SELECTIVITY = Coefficient(
    "selectivity", "k_з", "Коэффициент запаса по избирательности", 0.85, PRACTICE, SHARE
)
SHORTFALL = Coefficient(
    "adjacent_shortfall", "k′_з", "Запас на сокращение зоны защиты линии", 0.9, PRACTICE, SHARE, (0.85, 1)
)
START_VOLTAGE = Coefficient(
    "start_voltage",
    "k_U",
    "Напряжение при самозапуске в долях номинального",
    0.8,
    DISTANCE,
    SHARE,
    (0.8, 0.9),
)
SELF_START = Coefficient("self_start", "k_сзп", "Коэффициент самозапуска", 1.5, DISTANCE, (1, 10), (1.5, 2))
LOAD_ANGLE = Coefficient(
    "load_angle_deg", "φ_раб", "Наибольший угол нагрузки", 30, DISTANCE, (0, 60), (25, 45), "°"
)
LOAD_MARGIN = Coefficient("load_margin", "k_н", "Коэффициент отстройки от нагрузки", 1.2, DISTANCE, MARGIN)
ZONE_RESET = Coefficient(
    "zone_reset", "k_в", "Коэффициент возврата реле сопротивления", 1.05, DISTANCE, (1, 2)
)

FOR_EARTH_STAGE = "Нужен для ТЗНП."
EARTH_ON_BUS = FaultQuantity(
    "earth_bus_min_a",
    "3I_0шин",
    "Наименьший ток 3I0 в ТЗНП при КЗ на землю на шинах её стороны",
    "А",
    CURRENT_LIMITS_A,
    FOR_EARTH_STAGE,
    never,
    probes.earth_on_bus,
)
EARTH_AT_LINE_ENDS = FaultQuantity(
    "earth_reserve_min_a",
    "3I_0рез",
    "Наименьший ток 3I0 в ТЗНП при КЗ на землю в конце отходящих линий",
    "А",
    CURRENT_LIMITS_A,
    f"После отключения их дальнего конца. {FOR_EARTH_STAGE}",
    never,
    probes.earth_at_line_ends,
)


def _typed(key: str, symbol: str, title: str, unit: str, hint: str) -> FaultQuantity:
    return FaultQuantity(key, symbol, title, unit, CURRENT_LIMITS_A if unit == "А" else OHMS, hint, never)


EARTH_AT_LAST_STAGES = _typed(
    "earth_last_max_a",
    "3I_0посл",
    "Наибольший ток 3I0 в ТЗНП при КЗ в конце зоны последних ступеней ТНЗНП линий",
    "А",
    "Уставка линии, умноженная на коэффициент токораспределения. С моделью сети не нужен.",
)
EARTH_FAULTS = (EARTH_ON_BUS, EARTH_AT_LINE_ENDS, EARTH_AT_LAST_STAGES)

FOR_FIRST_STAGE = "Без него I ступень выводится. С моделью сети не нужно."
EARTH_AT_FIRST_STAGES = _typed(
    "earth_first_max_a",
    "3I_0перв",
    "Наибольший ток 3I0 в ТЗНП при КЗ в конце зоны первых ступеней ТНЗНП линий",
    "А",
    FOR_FIRST_STAGE,
)
FIRST_ZONES = _typed(
    "first_zone_min_ohm",
    "Z_перв",
    "Наименьший замер ДЗ при КЗ в конце первых зон линий или за трансформаторами",
    "Ом",
    FOR_FIRST_STAGE,
)
FARTHEST = _typed(
    "reserve_max_ohm",
    "Z_рез",
    "Наибольший замер ДЗ при КЗ в конце отходящих линий",
    "Ом",
    "С учётом подпитки, по углу характеристики. С моделью сети не нужен.",
)
VOLTAGE_AT_LINE_ENDS = FaultQuantity(
    "u0_reserve_min_kv",
    "3U_0рез",
    "Наименьшее напряжение 3U0 при КЗ на землю в конце отходящих линий",
    "кВ",
    (0.001, 1500),
    "Для органа направления ТЗНП.",
    never,
    probes.voltage_at_line_ends,
)
THROUGH = FaultQuantity(
    "through_a",
    "I_скв",
    "Наибольший ток этой стороны при внешнем трёхфазном КЗ",
    "А",
    CURRENT_LIMITS_A,
    probe=probes.through,
    in_zone=ZoneFault.OUTSIDE,
)
FAULTS = (THROUGH, *EARTH_FAULTS, EARTH_AT_FIRST_STAGES, VOLTAGE_AT_LINE_ENDS, FIRST_ZONES, FARTHEST)
