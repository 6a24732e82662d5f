"""The transformer method's coefficients and fault quantities."""

from collections.abc import Callable
from functools import partial
from typing import Any

from apps.calc.declarations import Coefficient, FaultQuantity, ZoneFault, never
from apps.calc.result import PRACTICE
from apps.protection.common.limits import MARGIN, SENSITIVITY
from apps.protection.transformer import probes
from apps.protection.transformer.coefficients import element_coefficients
from apps.protection.transformer.sides import HV, LV, MV, Side

ROLE = "T"
DIFFERENTIAL, OVERCURRENT, OVERLOAD, BREAKER_FAILURE = "п. 4.5.1", "п. 4.5.2", "п. 4.5.3", "п. 4.5.4"
SHORT_TIME_S = (0, 1)
LOAD_LIMITS_A = (0.1, 50_000)
LOAD_SHARES = (0.005, 3)  # of the rated current: beyond them a load is in kiloamperes, or of another side
CURRENT_LIMITS_A = (1, 300_000)
VOLTAGE_LIMITS_KV = (0.001, 250)

ELEMENT = element_coefficients(DIFFERENTIAL)
LEAST_PICKUP = Coefficient(
    "least_pickup_pu",
    "I_д0.мин",
    "Наименьший начальный ток ДЗТ",
    0.2,
    PRACTICE,
    (0.05, 1),
    (0.2, 0.4),
    "о.е.",
)
BLOCKING_MARGIN = Coefficient(
    "blocking_margin", "k_отс.бл", "Коэффициент отстройки тока блокировки", 1.1, DIFFERENTIAL, MARGIN
)
LOAD_CAPACITY = Coefficient(
    "load_capacity",
    "k_пред",
    "Предельная нагрузочная способность трансформатора",
    1.5,
    PRACTICE,
    (0.5, 3),
    (0.9, 2),
)
INRUSH = Coefficient(
    "inrush_pu",
    "I_ДТО.мин",
    "Наименьший ток отсечки по броску тока намагничивания",
    6.5,
    DIFFERENTIAL,
    (2, 20),
    unit="о.е.",
)
HIGH_SET_MARGIN = Coefficient(
    "high_set_margin",
    "k_отс.ДТО",
    "Коэффициент отстройки дифференциальной отсечки",
    1.5,
    DIFFERENTIAL,
    MARGIN,
)
HIGH_SET_TRANSIENT = Coefficient(
    "high_set_transient", "k_пер.ДТО", "Коэффициент переходного режима для отсечки", 3, DIFFERENTIAL, MARGIN
)

PERMITTED_OVERLOAD = Coefficient(
    "permitted_overload",
    "k_п",
    "Допустимая перегрузка, если рабочий ток не задан",
    1.4,
    PRACTICE,
    (0.1, 2),
    (1, 1.4),
)
LOAD_MARGIN = Coefficient("load_margin", "k_отс", "Коэффициент отстройки МТЗ", 1.2, OVERCURRENT, MARGIN)
RESET = Coefficient("reset", "k_в", "Коэффициент возврата реле тока", 0.9, OVERCURRENT, (0.5, 1))
COORDINATION = Coefficient(
    "coordination", "k_н.с", "Коэффициент надёжности согласования", 1.1, "п. 4.2.2", MARGIN
)
MAIN_SENSITIVITY = Coefficient(
    "main_sensitivity",
    "k_ч.осн",
    "Требуемая чувствительность МТЗ в основной зоне",
    1.5,
    "п. 4.3.1",
    SENSITIVITY,
    (1.5, 10),
)
RESERVE_SENSITIVITY = Coefficient(
    "reserve_sensitivity",
    "k_ч.рез",
    "Требуемая чувствительность МТЗ в зоне резервирования",
    1.2,
    "п. 4.3.1",
    SENSITIVITY,
    (1.2, 10),
)
STEP = Coefficient(
    "step_s", "Δt_рек", "Рекомендуемая ступень селективности", 0.4, OVERCURRENT, (0.1, 2), (0.3, 0.5), "с"
)
TIMER_ERROR = Coefficient(
    "timer_error_s", "t_погр", "Погрешность выдержки времени", 0.02, OVERCURRENT, SHORT_TIME_S, unit="с"
)
RESET_TIME = Coefficient(
    "reset_time_s", "t_возв", "Время возврата реле тока", 0.03, OVERCURRENT, SHORT_TIME_S, unit="с"
)
TIME_MARGIN = Coefficient("time_margin_s", "t_зап", "Время запаса", 0.1, OVERCURRENT, SHORT_TIME_S, unit="с")
UNDERVOLTAGE = Coefficient(
    "undervoltage_share",
    "k_U",
    "Напряжение пуска МТЗ в долях номинального",
    0.6,
    PRACTICE,
    (0.2, 0.9),
    (0.5, 0.7),
)
NEGATIVE_VOLTAGE = Coefficient(
    "negative_voltage_share",
    "k_U2",
    "Напряжение ОП пуска МТЗ в долях номинального",
    0.06,
    PRACTICE,
    (0.01, 0.3),
    (0.06, 0.07),
)
LEAST_VOLTAGE = Coefficient(
    "least_voltage_share",
    "k_Uмин",
    "Наименьшее рабочее напряжение в долях номинального",
    0.9,
    PRACTICE,
    (0.5, 1),
)
VOLTAGE_RESET = Coefficient(
    "voltage_reset", "k_вU", "Коэффициент возврата реле минимального напряжения", 1.05, "п. 4.6.2", (1, 1.5)
)

OVERLOAD_MARGIN = Coefficient(
    "overload_margin", "k_отс.ЗП", "Коэффициент отстройки защиты от перегрузки", 1.05, OVERLOAD, MARGIN
)
OVERLOAD_TIME = Coefficient(
    "overload_time_s",
    "t_ЗП.рек",
    "Рекомендуемая выдержка защиты от перегрузки",
    9,
    PRACTICE,
    (1, 60),
    (9, 10),
    "с",
)
TAP_VOLTAGE = Coefficient(
    "tap_voltage_share",
    "k_U.РПН",
    "Напряжение блокировки РПН в долях номинального",
    0.8,
    PRACTICE,
    (0.3, 0.95),
    (0.7, 0.85),
)
COOLING_SHARE = Coefficient(
    "cooling_share", "k_охл", "Ток пуска охлаждения в долях номинального", 1, PRACTICE, (0.1, 1.5), (0.4, 1)
)
FAILURE_SHARE = Coefficient(
    "failure_share", "k_УРОВ", "Ток УРОВ в долях номинального", 0.1, BREAKER_FAILURE, (0.01, 0.5), (0.05, 0.1)
)
FAILURE_TIME = Coefficient(
    "failure_time_s", "t_УРОВ.рек", "Рекомендуемая выдержка УРОВ", 0.3, "п. 4.2.4", (0.05, 1), (0.2, 0.3), "с"
)
OF_FAILURE_STAGE = (FAILURE_SHARE, FAILURE_TIME, RESET_TIME, TIMER_ERROR, TIME_MARGIN)


def _has(side: Side) -> Callable[[Any], bool]:
    return lambda inputs: side in inputs.sides


THROUGH = {
    side: FaultQuantity(
        f"through_{side.key}_a",
        f"I_скв.{side.title}",
        f"Наибольший ток стороны {side.title} при внешнем трёхфазном КЗ",
        "А",
        CURRENT_LIMITS_A,
        f"На напряжении стороны {side.title}, при худшем ответвлении регулятора.",
        _has(side),
        partial(probes.through, side),
        in_zone=ZoneFault.THROUGH if side is HV else None,
    )
    for side in (HV, MV, LV)
}


def _least_currents(relay: Side | None, in_reserve: bool) -> dict[Side, FaultQuantity]:
    """By the side of the fault. With no `relay`, the current is that of the same side."""
    quantities = {}
    for side in (MV, LV):
        at = relay or side
        place = "в конце зоны резервирования" if in_reserve else "на шинах"
        quantities[side] = FaultQuantity(
            f"{at.key}_min_{'beyond' if in_reserve else 'at'}_{side.key}_a",
            f"I_{at.title}.{'рез' if in_reserve else 'к'}{side.title}",
            f"Наименьший ток стороны {at.title} при трёхфазном КЗ {place} {side.title}",
            "А",
            CURRENT_LIMITS_A,
            f"На напряжении стороны {at.title}, в минимальном режиме и при худшем ответвлении регулятора.",
            never if in_reserve else _has(side),
            partial(probes.least_in_reserve if in_reserve else probes.least_at_bus, at, side),
        )
    return quantities


HV_LEAST, OWN_LEAST = _least_currents(HV, in_reserve=False), _least_currents(None, in_reserve=False)
HV_RESERVE, OWN_RESERVE = _least_currents(HV, in_reserve=True), _least_currents(None, in_reserve=True)
RESIDUAL = {
    side: FaultQuantity(
        f"residual_{side.key}_kv",
        f"U_ост.{side.title}",
        f"Наибольшее напряжение стороны {side.title} при трёхфазном КЗ в конце зоны резервирования",
        "кВ",
        VOLTAGE_LIMITS_KV,
        "Междуфазное. Нужно при пуске по напряжению.",
        never,
        partial(probes.residual_voltage, side),
    )
    for side in (MV, LV)
}
NEGATIVE = {
    side: FaultQuantity(
        f"u2_{side.key}_kv",
        f"U_2.{side.title}",
        f"Наименьшее напряжение ОП стороны {side.title} при двухфазном КЗ в конце зоны резервирования",
        "кВ",
        VOLTAGE_LIMITS_KV,
        "Фазное. Нужно при пуске по напряжению.",
        never,
        partial(probes.negative_voltage, side),
    )
    for side in (MV, LV)
}
BACK_FEED = FaultQuantity(
    "lv_min_at_hv_a",
    "I_НН.кВН",
    "Наименьший ток стороны НН при КЗ на выводах ВН",
    "А",
    CURRENT_LIMITS_A,
    "Наибольший из фазных токов при худшем виде КЗ и отключённом выключателе ВН. "
    "Нужен при источнике на стороне НН.",
    lambda inputs: bool(inputs.fed_from_lv),
    probes.back_feed,
)

_BEHIND = (HV_LEAST, OWN_LEAST, HV_RESERVE, OWN_RESERVE, RESIDUAL, NEGATIVE)


def of_side(side: Side) -> list[FaultQuantity]:
    return [THROUGH[side], *(group[side] for group in _BEHIND)]


FAULTS = (THROUGH[HV], *of_side(LV), BACK_FEED, *of_side(MV))
