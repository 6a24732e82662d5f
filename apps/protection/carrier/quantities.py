"""What each end needs to know of the network."""

from collections.abc import Callable
from typing import Any

from apps.calc.declarations import FaultQuantity, always, never
from apps.faults.fault import EARTH_KINDS, UNBALANCED_KINDS, FaultKind
from apps.faults.search.queries import Measure
from apps.protection.carrier import probes
from apps.protection.carrier.probes import greatest_at_far_end, least
from apps.protection.common.probes import Probe

DOUBLE, SINGLE = FaultKind.TWO_PHASE_TO_EARTH, FaultKind.PHASE_TO_EARTH
LIMITS = {"А": (1, 100_000), "кВ": (0.01, 2000), "Ом": (0.01, 10_000), "В": (0.01, 100), "": (0.1, 4)}
WEAK = "КЗ на другом конце линии или на шинах ответвления; своя система в минимуме, остальные в максимуме."
STRONG = "КЗ на другом конце линии или на шинах ответвления; все системы в максимуме."
PHASE = f"Фазное значение. {STRONG}"


def _quantity(
    key: str,
    symbol: str,
    unit: str,
    title: str,
    hint: str,
    probe: Probe | None = None,
    required: Callable[[Any], bool] = always,
) -> FaultQuantity:
    return FaultQuantity(key, symbol, title, unit, LIMITS[unit], hint, required, probe)


def _with_taps(inputs: Any) -> bool:
    return bool(inputs.load_taps)


def _recloses(inputs: Any) -> bool:
    return bool(inputs.recloses)


I2_DOUBLE = _quantity(
    "i2_double_earth_a",
    "I_2(1,1)",
    "А",
    "Наименьший ток I2 двухфазного КЗ на землю",
    WEAK,
    least(Measure.I2, DOUBLE),
)
I1_DOUBLE = _quantity(
    "i1_double_earth_a",
    "I_1(1,1)",
    "А",
    "Ток I1 двухфазного КЗ на землю",
    "При том же КЗ, что и ток I2.",
    I2_DOUBLE.probe,
)
I2_SINGLE = _quantity(
    "i2_single_phase_a", "I_2(1)", "А", "Наименьший ток I2 однофазного КЗ", WEAK, least(Measure.I2, SINGLE)
)
I1_SINGLE = _quantity(
    "i1_single_phase_a",
    "I_1(1)",
    "А",
    "Ток I1 однофазного КЗ",
    "При том же КЗ, что и ток I2. Нужен, если токи рассчитаны с нагрузкой.",
    I2_SINGLE.probe,
    lambda inputs: bool(inputs.currents_with_load),
)
I3_MIN = _quantity(
    "i1_three_phase_a",
    "I_1(3)",
    "А",
    "Наименьший ток трёхфазного КЗ",
    WEAK,
    least(Measure.I1, FaultKind.THREE_PHASE),
)
KEYING = (I1_DOUBLE, I2_DOUBLE, I1_SINGLE, I2_SINGLE, I3_MIN)

I3_MAX = _quantity(
    "three_phase_max_a",
    "I_I(3)",
    "А",
    "Наибольший ток трёхфазного КЗ на противоположном конце",
    "Через этот полукомплект, в том числе с отключёнными параллельной линией и третьим концом. "
    "Для концов C и D противоположный — дальний из A и B.",
    greatest_at_far_end(Measure.I1, FaultKind.THREE_PHASE),
)
INFEED = _quantity(
    "infeed_max_a",
    "I_II(3)",
    "А",
    "Наибольшая подпитка того же КЗ с других концов",
    "Увеличивает замер сопротивления дуги.",
    probes.greatest_total,
)
Z_TAP = _quantity(
    "tap_impedance_ohm",
    "Z_отв.макс",
    "Ом",
    "Наибольший замер Uост/I1 при трёхфазном КЗ на шинах ответвлений",
    "Нужен при ответвлениях. У многоконцевой линии учтите и КЗ на других её концах.",
    probes.bolted_faults,
    lambda inputs: bool(inputs.taps),
)
R_ARC = _quantity(
    "arc_r_ohm",
    "R_чувст.м",
    "Ом",
    "Наибольший замер R при КЗ через дугу",
    "Из программы расчёта КЗ, для окончательной проверки реле сопротивления.",
    probes.arcing_faults,
    never,
)
X_ARC = _quantity(
    "arc_x_ohm",
    "X_чувст.м",
    "Ом",
    "Наибольший замер X при КЗ через дугу",
    "Задаётся вместе с замером R.",
    probes.arcing_faults,
    never,
)
IMPEDANCE = (I3_MAX, INFEED, Z_TAP, R_ARC, X_ARC)

_TRUE_FACTOR = (
    "Только для многоконцевой линии. Без него и без модели сети принимается предельное значение n − 1."
)
IL_FACTOR = _quantity(
    "phase_tap_factor",
    "k_отв.ф",
    "",
    "Действительный коэффициент ответвления по фазным токам",
    _TRUE_FACTOR,
    probes.shares(Measure.I1, FaultKind.THREE_PHASE),
    never,
)
I2_FACTOR = _quantity(
    "i2_tap_factor",
    "k_отв.I2",
    "",
    "Действительный коэффициент ответвления по току I2",
    _TRUE_FACTOR,
    probes.shares(Measure.I2, FaultKind.TWO_PHASE),
    never,
)

I0_MIN = _quantity(
    "i0_min_a",
    "3I_0мин",
    "А",
    "Наименьший ток 3I0 при КЗ на землю",
    f"Нужен при ответвлениях без питания. {WEAK}",
    least(Measure.I0_X3, *EARTH_KINDS),
    _with_taps,
)
U0_MIN = _quantity(
    "u0_min_kv",
    "3U_0мин",
    "кВ",
    "Наименьшее напряжение 3U0 при КЗ на землю",
    f"Нужно при ответвлениях без питания. {STRONG}",
    least(Measure.U0_X3, *EARTH_KINDS),
    _with_taps,
)

U2_DOUBLE = _quantity(
    "u2_double_earth_kv",
    "U_2(1,1)",
    "кВ",
    "Наименьшее напряжение U2 двухфазного КЗ на землю",
    PHASE,
    least(Measure.U2, DOUBLE),
)
U2_SINGLE = _quantity(
    "u2_single_phase_kv",
    "U_2(1)",
    "кВ",
    "Наименьшее напряжение U2 однофазного КЗ",
    PHASE,
    least(Measure.U2, SINGLE),
)
U2_AT_LEAST_I2 = _quantity(
    "u2_at_least_i2_kv",
    "U_2КЗ",
    "кВ",
    "Напряжение U2 при КЗ с наименьшим током I2",
    "Фазное значение: по нему вычисляется ёмкостный ток двухконцевой линии.",
    least(Measure.I2, *EARTH_KINDS),
    lambda inputs: not inputs.is_multi_ended,
)

SWING = _quantity(
    "swing_max_a",
    "I_кач.макс",
    "А",
    "Наибольший ток качаний",
    "При расхождении ЭДС на 180°.",
    probes.asked_otherwise,
)
Z_SOURCE = _quantity(
    "source_ohm",
    "Z_1С.экв",
    "Ом",
    "Сопротивление системы за защитой, делённое на Kток",
    "Отношение U2/I2 в месте установки защиты при КЗ на противоположном конце, в режиме наибольшего тока.",
    greatest_at_far_end(Measure.I2, FaultKind.TWO_PHASE),
)

I2_TWO_PHASE = _quantity(
    "i2_two_phase_a",
    "I_2(2)",
    "А",
    "Наименьший ток I2 двухфазного КЗ",
    f"Для ОАПВ. {WEAK}",
    least(Measure.I2, FaultKind.TWO_PHASE),
    _recloses,
)
I0_SINGLE = _quantity(
    "i0_single_phase_a",
    "3I_0(1)",
    "А",
    "Наименьший ток 3I0 однофазного КЗ",
    f"Для ОАПВ. {WEAK}",
    least(Measure.I0_X3, SINGLE),
    _recloses,
)
U0_SINGLE = _quantity(
    "u0_single_phase_kv",
    "3U_0(1)",
    "кВ",
    "Напряжение 3U0 однофазного КЗ",
    "Для ОАПВ. При том же КЗ, что и ток 3I0.",
    I0_SINGLE.probe,
    _recloses,
)
U0_UNBALANCE = _quantity(
    "u0_unbalance_v",
    "U_0нб",
    "В",
    "Измеренный небаланс в цепях 3U0",
    "Для ОАПВ. Вторичное значение; модель сети его не даёт.",
    None,
    _recloses,
)
RECLOSING = (I2_TWO_PHASE, I0_SINGLE, U0_SINGLE, U0_UNBALANCE)

WEAK_FEED = FaultQuantity(
    "weak_feed_max_a",
    "I_сл(3)",
    "Наибольшая подпитка трёхфазного КЗ на линии со слабого конца",
    "А",
    (0, LIMITS["А"][1]),
    "Только для конца со слабым питанием; 0, если питания нет.",
    lambda inputs: bool(inputs.weak_role),
    probes.own_feed,
)
I3_BEHIND_TAP = _quantity(
    "behind_tap_max_a",
    "I_тр(3)",
    "А",
    "Наибольший ток трёхфазного КЗ за трансформатором ответвления",
    "Для ответвлений без питания и без своего комплекта; в том числе с отключёнными другими концами.",
    probes.behind_taps(Measure.I1, (FaultKind.THREE_PHASE,)),
    lambda inputs: bool(inputs.open_taps),
)
U2_BEHIND_TAP = _quantity(
    "u2_behind_tap_max_kv",
    "U_2тр",
    "кВ",
    "Наибольшее напряжение U2 при КЗ за трансформатором ответвления",
    "Фазное значение, для тех же ответвлений.",
    probes.behind_taps(Measure.U2, UNBALANCED_KINDS),
    I3_BEHIND_TAP.required,
)
BEHIND_TAP = (I3_BEHIND_TAP, U2_BEHIND_TAP)
PHASE_VOLTAGES = (U2_DOUBLE, U2_SINGLE, U2_AT_LEAST_I2, U2_BEHIND_TAP)
