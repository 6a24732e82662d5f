"""The method's coefficients and the fault quantities that it needs at each end."""

from typing import Any

from apps.calc.declarations import Coefficient, FaultQuantity, never
from apps.calc.result import PRACTICE
from apps.protection.common.limits import MARGIN, SENSITIVITY
from apps.protection.line_differential import probes

SHARE = (0, 0.5)

MEASURING_ERROR = Coefficient(
    "measuring_error", "ε_изм", "Погрешность измерения тока в терминале", 0.01, "(4)", SHARE
)
LOAD_MARGIN = Coefficient(
    "load_margin", "k_отс.нб", "Коэффициент отстройки от небаланса нагрузки", 1.2, PRACTICE, MARGIN, (1.1, 2)
)
FAULT_CT_ERROR = Coefficient("fault_ct_error", "ε_КЗ", "Предельная погрешность ТТ", 0.1, PRACTICE, SHARE)
TRANSIENT = Coefficient(
    "transient", "k_пер", "Коэффициент переходного режима при внешнем КЗ", 2, PRACTICE, MARGIN, (1.5, 3)
)
HIGH_SET_MARGIN = Coefficient(
    "high_set_margin", "k_отс.ДТО", "Коэффициент отстройки ДТО", 1.2, PRACTICE, MARGIN, (1.2, 2)
)
SATURATION = Coefficient(
    "saturation",
    "k_нас",
    "Небаланс при насыщении ТТ в долях сквозного тока",
    0.5,
    PRACTICE,
    (0.1, 1),
    (0.4, 0.7),
)
CHARGING_SURGE = Coefficient(
    "charging_surge", "k_бр", "Кратность броска ёмкостного тока при включении", 4, PRACTICE, MARGIN, (3, 5)
)
DIFFERENTIAL_SENSITIVITY = Coefficient(
    "differential_sensitivity",
    "k_ч.треб",
    "Требуемая чувствительность ДЗЛ",
    2,
    PRACTICE,
    SENSITIVITY,
    (2, 10),
)
REACH = Coefficient("reach", "k_охв", "Коэффициент охвата линии и ответвлений", 1.5, "(5), (6)", MARGIN)
INFEED_REACH = Coefficient(
    "infeed_reach", "k_охв.п", "Коэффициент охвата ответвлений с учётом подпитки", 1.2, PRACTICE, MARGIN
)
TRANSFORMER_MARGIN = Coefficient(
    "transformer_margin",
    "K_н",
    "Коэффициент надёжности отстройки РС от КЗ за трансформатором",
    1.2,
    "(7)",
    MARGIN,
)
ARC_GRADIENT = Coefficient(
    "arc_gradient_v_per_m",
    "U_д.уд",
    "Удельное напряжение на дуге",
    1050,
    "разд. 4",
    (100, 10_000),
    unit="В/м",
)
ARC_MARGIN = Coefficient(
    "arc_margin", "K_зап", "Коэффициент запаса по сопротивлению дуги", 0.8, "(11)", (0.1, 1), (0.8, 0.9)
)
LOAD_ANGLE = Coefficient(
    "load_angle_deg", "φ_нагр", "Наибольший угол нагрузки", 40, PRACTICE, (1, 60), (30, 45), "°"
)
LOAD_CLEARANCE = Coefficient(
    "load_clearance",
    "k_отс.н",
    "Коэффициент отстройки РС от нагрузки, с возвратом",
    1.25,
    PRACTICE,
    MARGIN,
    (1.2, 1.3),
)
DIRECTION_MARGIN = Coefficient(
    "direction_margin", "K_отс", "Коэффициент отстройки РНМНП", 1.25, "(14), (18)", MARGIN
)
RESET_RATIO = Coefficient("reset_ratio", "K_в", "Коэффициент возврата РНМНП", 0.9, "(14), (18)", (0.5, 1))
CURRENT_ASYMMETRY = Coefficient(
    "current_asymmetry", "k_несим.I", "Несимметрия сети по току", 0.02, "(16)", SHARE
)
VT_UNBALANCE = Coefficient(
    "vt_unbalance", "k_нб.ТН", "Небаланс ТН по напряжению НП", 0.03, "(18)", (0.0001, 0.5)
)
VOLTAGE_ASYMMETRY = Coefficient(
    "voltage_asymmetry", "k_несим.U", "Несимметрия сети по напряжению", 0.04, "(18)", SHARE
)
I0_SENSITIVITY = Coefficient(
    "i0_sensitivity", "k_ч.треб.I", "Требуемая чувствительность РНМНП по току", 2, "(17)", SENSITIVITY
)
I0_DESENSITISED = Coefficient(
    "i0_desensitised",
    "k_ч.загр",
    "Чувствительность РНМНП по току после загрубления",
    3,
    "п. 2.2",
    SENSITIVITY,
)
U0_SENSITIVITY = Coefficient(
    "u0_sensitivity",
    "k_ч.треб.U",
    "Требуемая чувствительность РНМНП по напряжению",
    2,
    PRACTICE,
    SENSITIVITY,
    (1.5, 10),
)
U2_MARGIN = Coefficient("u2_margin", "K_н2", "Коэффициент надёжности РН2", 0.8, "(20)", (0.1, 1))
U1_MARGIN = Coefficient("u1_margin", "K_н1", "Коэффициент надёжности РН1", 1.2, "(21), (22)", MARGIN)
VOLTAGE_SENSITIVITY = Coefficient(
    "voltage_sensitivity",
    "k_ч.треб.РН",
    "Требуемая чувствительность РН1 и РН2",
    1.5,
    PRACTICE,
    SENSITIVITY,
    (1.2, 10),
)
ONE_SIDED_SENSITIVITY = Coefficient(
    "one_sided_sensitivity",
    "k_ч.треб.оп",
    "Требуемая чувствительность РН1 и РН2 при опробовании",
    1.2,
    PRACTICE,
    SENSITIVITY,
    (1.2, 10),
)


def with_taps(inputs: Any) -> bool:
    return bool(inputs.taps)


def with_arc_slope(inputs: Any) -> bool:
    return with_taps(inputs) and inputs.slope_by_arc


CURRENT_A = (1, 200_000)
VOLTAGE_KV = (0.001, 1200)

FAR_CURRENT = FaultQuantity(
    "far_current_min_a",
    "I_мин.к",
    "Минимальный ток при КЗ в конце ВЛ",
    "А",
    CURRENT_A,
    "Междуфазное КЗ, питание только с этого конца. Если конец ответвления дальше конца ВЛ — ток при КЗ там.",
    probe=probes.far_current,
)
EARTH_CURRENT = FaultQuantity(
    "earth_current_min_a",
    "I_мин.з",
    "Минимальный фазный ток при КЗ на землю в зоне",
    "А",
    CURRENT_A,
    "Питание только с этого конца. На длинной линии он меньше тока междуфазного КЗ.",
    never,
    probe=probes.earth_current,
)
THROUGH_CURRENT = FaultQuantity(
    "through_current_max_a",
    "I_скв",
    "Максимальный сквозной ток при внешнем КЗ",
    "А",
    (0, CURRENT_A[1]),
    "КЗ любого вида на шинах другого конца. Нужен для отстройки ДТО.",
    never,
    probe=probes.through_current,
)
TAP_RESIDUAL = FaultQuantity(
    "tap_residual_max_a",
    "3I_0отв",
    "Максимальный ток в нейтралях ответвлений при внешнем КЗ",
    "А",
    CURRENT_A,
    "Сумма токов 3I0. Нужен, если нейтраль трансформатора на ответвлении заземлена.",
    never,
    probe=probes.tap_residual,
)
TAP_REACTANCE = FaultQuantity(
    "tap_reactance_max_ohm",
    "X_отв.макс",
    "Наибольший замер X при трёхфазном КЗ на шинах ВН ответвлений",
    "Ом",
    (0, 10_000),
    "С подпиткой от другого конца. По желанию: для проверки охвата РС.",
    never,
    probe=probes.tap_reactance,
)
NEAR_CURRENT = FaultQuantity(
    "near_current_min_a",
    "I_мин.н",
    "Минимальный ток при КЗ в начале ВЛ",
    "А",
    CURRENT_A,
    "Нужен для наклона по формуле (13).",
    with_arc_slope,
    probe=probes.near_current,
)
I0_IN_ZONE = FaultQuantity(
    "i0_min_a",
    "3I_0КЗ.мин",
    "Минимальный ток НП при КЗ в зоне",
    "А",
    CURRENT_A,
    "Утроенный ток, 3I0.",
    with_taps,
    probe=probes.i0_in_zone,
)
U0_IN_ZONE = FaultQuantity(
    "u0_min_kv",
    "3U_0КЗ.мин",
    "Минимальное напряжение НП при КЗ в зоне",
    "кВ",
    VOLTAGE_KV,
    "Утроенное напряжение, 3U0.",
    with_taps,
    probe=probes.u0_in_zone,
)
U2_BEHIND_TAP = FaultQuantity(
    "u2_max_kv",
    "U_2макс",
    "Максимальное напряжение ОП при КЗ за трансформатором",
    "кВ",
    VOLTAGE_KV,
    "Фазное, на шинах этого конца.",
    with_taps,
    probe=probes.u2_behind_tap,
)
U1_BEHIND_TAP = FaultQuantity(
    "u1_min_kv",
    "U_1мин",
    "Минимальное напряжение ПП при КЗ за трансформатором",
    "кВ",
    VOLTAGE_KV,
    "Фазное, на шинах этого конца.",
    with_taps,
    probe=probes.u1_behind_tap,
)
U1_SELF_START = FaultQuantity(
    "u1_self_start_kv",
    "U_1сз",
    "Минимальное напряжение при самозапуске двигателей",
    "кВ",
    VOLTAGE_KV,
    "Фазное. Не заполняйте, если на ответвлениях нет двигателей.",
    never,
)
U2_IN_ZONE = FaultQuantity(
    "u2_in_zone_min_kv",
    "U_2КЗ.мин",
    "Минимальное напряжение ОП при несимметричном КЗ в зоне",
    "кВ",
    VOLTAGE_KV,
    "Фазное. По желанию: для проверки чувствительности РН2.",
    never,
    probe=probes.u2_in_zone,
)
U1_IN_ZONE = FaultQuantity(
    "u1_in_zone_max_kv",
    "U_1КЗ.макс",
    "Максимальное напряжение ПП при трёхфазном КЗ в зоне",
    "кВ",
    VOLTAGE_KV,
    "Фазное. По желанию: для проверки чувствительности РН1.",
    never,
    probe=probes.u1_in_zone,
)
