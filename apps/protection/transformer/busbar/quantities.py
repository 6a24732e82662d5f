"""The busbar method's coefficients and fault quantities."""

from apps.calc.declarations import Coefficient, FaultQuantity
from apps.calc.result import PRACTICE
from apps.protection.common.limits import MARGIN, SENSITIVITY
from apps.protection.transformer import probes
from apps.protection.transformer.coefficients import SHARE, element_coefficients
from apps.protection.transformer.quantities import PERMITTED_OVERLOAD as PERMITTED_OVERLOAD

ROLE = "B"
CURRENT_LIMITS_A = (10, 200_000)
ELEMENT = element_coefficients(PRACTICE)

BROKEN_CIRCUIT_MARGIN = Coefficient(
    "broken_circuit_margin", "k_отс.обр", "Коэффициент отстройки от обрыва цепей тока", 1.2, PRACTICE, MARGIN
)
LEAST_SLOPE = Coefficient(
    "least_slope", "K_т.мин", "Наименьший коэффициент торможения", 0.2, PRACTICE, (0.05, 1), (0.2, 0.7)
)
OUTFLOW_SENSITIVITY = Coefficient(
    "outflow_sensitivity",
    "k_ч.нагр",
    "Требуемая чувствительность с учётом торможения",
    1.5,
    PRACTICE,
    SENSITIVITY,
    (1.5, 10),
)
LOAD_ERROR = Coefficient(
    "load_error",
    "ε_нагр",
    "Погрешность ТТ в нагрузочном режиме",
    0.03,
    PRACTICE,
    (0.001, SHARE[1]),
    (0.01, 0.03),
)
SUPERVISION_MARGIN = Coefficient(
    "supervision_margin", "k_отс.кц", "Коэффициент отстройки контроля цепей тока", 1.2, PRACTICE, MARGIN
)
SUPERVISION_TIME = Coefficient(
    "supervision_time_s",
    "t_кц.мин",
    "Наименьшая выдержка контроля цепей тока",
    10,
    PRACTICE,
    (0.1, 60),
    (5, 20),
    "с",
)

GREATEST_CURRENT = FaultQuantity(
    "bus_max_a",
    "I_к.макс",
    "Наибольший ток КЗ на шинах",
    "А",
    CURRENT_LIMITS_A,
    "Полный ток: столько течёт через ТТ тупикового присоединения при КЗ сразу за ним. "
    "В сети 110 кВ — с учётом КЗ на землю.",
    probe=probes.bus_greatest,
)
LEAST_CURRENT = FaultQuantity(
    "bus_min_a",
    "I_к.мин",
    "Наименьший ток КЗ на шинах",
    "А",
    CURRENT_LIMITS_A,
    "Полный ток при худшем виде КЗ: двухфазном, а в сети 110 кВ и однофазном.",
    probe=probes.bus_least,
)
