"""The method's coefficients and the fault quantities of its checks."""

from apps.calc.declarations import Coefficient, FaultQuantity, never
from apps.calc.result import PRACTICE
from apps.protection.autoreclose import probes
from apps.protection.common.limits import MARGIN, SENSITIVITY


def _time(
    key: str,
    symbol: str,
    title: str,
    default: float,
    ref: str,
    recommended: tuple[float, float] | None = None,
) -> Coefficient:
    return Coefficient(key, symbol, title, default, ref, (0, 200), recommended, "с")


FAST_MARGIN = _time("fast_margin_s", "t_ЗАП", "Время запаса УТАПВ и АПВ шин", 0.2, "(10-1), (10-3)")
DEAD_MARGIN = _time("dead_margin_s", "t_ЗАП.ОН", "Время запаса ТАПВ-ОН линии", 0.4, "(10-2)")
UNBALANCE_MARGIN = Coefficient(
    "unbalance_margin", "k_отс", "Коэффициент отстройки РН U2 и РН U0 от небаланса", 1.2, "п. 10.3", MARGIN
)
SEVERITY_VOLTAGE = Coefficient(
    "severity_voltage_v",
    "U_ОТП",
    "Вторичное напряжение РН U1.2, согласованное со службой режимов",
    45,
    "п. 10.3",
    (30, 60),
    (30, 60),
    "В",
)
SLIP = Coefficient(
    "slip_hz", "Δf_доп", "Допустимая разность частот", 0.4, "п. 10.4", (0.05, 0.4), (0.05, 0.4), "Гц"
)
CRITICAL_ANGLE = Coefficient(
    "critical_angle_deg", "δ_КР", "Критический угол включения", 90, "(10-6)", (5, 180), unit="°"
)
VOLTAGE_DIFFERENCE = Coefficient(
    "voltage_difference", "k_ΔU", "Допустимая разность напряжений в долях Uном", 0.2, "п. 10.4", (0.01, 1)
)
SYNC_DELAY = _time("sync_delay_s", "t_КС.мин", "Наименьшая задержка ТАПВ-КС", 0.2, "п. 10.4")
STAGGER = _time("stagger_s", "Δt_разн", "Разнос включений при сборке схемы", 0.4, "п. 10.4", (0.3, 0.5))
READY_RESET = _time("ready_reset_s", "t_сбр.рек", "Время сброса готовности ТАПВ", 60, "п. 10.6", (15, 60))

ZONE_COVERAGE = Coefficient(
    "zone_coverage",
    "k_охв",
    "Чувствительность, при которой ступень ДЗ надёжно охватывает линию",
    1.25,
    PRACTICE,
    (1, 3),
)
VOLTAGE_SENSITIVITY = Coefficient(
    "voltage_sensitivity",
    "k_ч.треб.U",
    "Требуемая чувствительность РН U2 и РН U0",
    1.5,
    PRACTICE,
    SENSITIVITY,
)
FAILURE_SHARE = Coefficient(
    "failure_share", "k_УРОВ", "Ток УРОВ в долях номинального тока ТТ", 0.1, PRACTICE, (0.01, 1), (0.05, 0.1)
)
CURRENT_MARGIN = Coefficient(
    "current_margin", "k_отс.I", "Коэффициент отстройки реле тока", 1.2, PRACTICE, MARGIN, (1.1, 1.5)
)
RESET_RATIO = Coefficient(
    "reset_ratio", "k_в", "Коэффициент возврата реле тока", 0.9, PRACTICE, (0.5, 1), (0.8, 0.95)
)
CURRENT_UNBALANCE = Coefficient(
    "current_unbalance",
    "k_нб",
    "Небаланс 3I0 в долях тока нагрузки",
    0.05,
    PRACTICE,
    (0.001, 0.5),
    (0.03, 0.1),
)
FAILURE_SENSITIVITY = Coefficient(
    "failure_sensitivity",
    "k_ч.треб.I",
    "Требуемая чувствительность реле тока УРОВ",
    1.5,
    PRACTICE,
    SENSITIVITY,
)
FAILURE_RESET = _time(
    "failure_reset_s", "t_возв", "Время возврата реле тока УРОВ", 0.03, PRACTICE, (0.02, 0.06)
)
TIMER_ERROR = _time("timer_error_s", "t_погр", "Погрешность таймера УРОВ", 0.025, PRACTICE, (0.005, 0.05))
TIME_MARGIN = _time("time_margin_s", "t_зап", "Время запаса УРОВ, ЗНФ и ЗНФР", 0.1, PRACTICE, (0.05, 0.2))
ACCELERATION = _time(
    "acceleration_s", "t_вв.рек", "Время ввода ускорения при включении", 1, PRACTICE, (0.7, 2)
)

U2_ON_LINE = FaultQuantity(
    "u2_min_kv",
    "U_2мин",
    "Наименьшее напряжение ОП на линии при несимметричном КЗ на ней",
    "кВ",
    (0.01, 700),
    "Фазное; свой выключатель отключён, линия включена с другого конца. Для проверки РН U2.",
    required=never,
    probe=probes.u2_on_line,
)
U0_ON_LINE = FaultQuantity(
    "u0_min_kv",
    "3U_0мин",
    "Наименьшее утроенное напряжение НП на линии при КЗ на землю на ней",
    "кВ",
    (0.01, 2500),
    "В том же режиме. Для проверки РН U0.",
    required=never,
    probe=probes.u0_on_line,
)
FAR_CURRENT = FaultQuantity(
    "far_current_min_a",
    "I_к.мин",
    "Наименьший фазный ток при КЗ в конце линии",
    "А",
    (1, 200_000),
    "Весь ток этого конца линии. Для проверки реле тока УРОВ.",
    required=never,
    probe=probes.far_current,
)
