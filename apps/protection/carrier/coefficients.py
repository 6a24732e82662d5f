"""The coefficients. A `ref` lists the clauses of every section that uses one; a method keeps its own."""

import re
from dataclasses import replace

from apps.calc.declarations import Coefficient
from apps.calc.result import PRACTICE


def own_clauses(ref: str, section: int) -> str:
    """Of «(6-5), (7-3), п. 9.4», those of this section. Section 9 goes on from section 7."""
    foreign = {6: "789", 7: "68", 8: "679"}[section]
    return ", ".join(part for part in ref.split(", ") if not re.match(rf"\D*[{foreign}][-.]", part))


def for_section(section: int, *declared: Coefficient, **defaults: float) -> tuple[Coefficient, ...]:
    return tuple(
        replace(each, ref=own_clauses(each.ref, section), default=defaults.get(each.key, each.default))
        for each in declared
    )


def _margin(key: str, symbol: str, title: str, default: float, ref: str) -> Coefficient:
    return Coefficient(key, symbol, title, default, ref, (1, 10))


def _share(key: str, symbol: str, title: str, default: float, ref: str) -> Coefficient:
    return Coefficient(key, symbol, title, default, ref, (0.001, 1))


def _time(key: str, symbol: str, title: str, default: float, ref: str) -> Coefficient:
    return Coefficient(key, symbol, title, default, ref, (0, 5), unit="с")


_UNBALANCE = "(6-6), (7-4), (8-2)"
I2_MARGIN = _margin("i2_margin", "k_отс.2", "Отстройка I2бл от небаланса", 1.3, "(6-5), (7-3), (8-1)")
I2_RESET = _share("i2_reset", "k_возв", "Коэффициент возврата органа I2", 0.9, "(6-5), (7-3), (8-1)")
CT_ERROR = _share("ct_error", "ε_1", "Полная погрешность ТТ", 0.03, _UNBALANCE)
FREQUENCY_SLOPE = _share("frequency_slope", "k_f", "Частотная зависимость фильтра", 0.23, _UNBALANCE)
FREQUENCY_ERROR = _share("frequency_error", "D_f", "Отклонение частоты в расчёте I2", 0.03, _UNBALANCE)
FILTER_ERROR = _share("filter_error", "D_ф", "Погрешность настройки фильтра", 0.005, _UNBALANCE)
ASYMMETRY = _share("asymmetry", "k_2несим", "Несимметрия нагрузочного режима", 0.02, _UNBALANCE)
I2_TRIP_MARGIN = _margin("i2_trip_margin", "k_отс.2от", "Отстройка I2от от I2бл", 2, "(6-7), (7-5), (8-3)")
SENSITIVITY = _margin(
    "sensitivity",
    "k_ч.треб",
    "Требуемая чувствительность пусковых органов",
    2,
    "п. 6.2.3, п. 7.2.3, п. 8.1.3",
)
DI_SHARE = _share("di_share", "k_DI2", "Отношение DI2бл к I2бл", 0.7, "(6-17), (7-15), (8-13)")
DI_MARGIN = _margin("di_margin", "k_отс.DI", "Отстройка DI2от от DI2бл", 2, "(6-18), (7-16), (8-14)")
DI1_RATIO = _margin("di1_ratio", "k_DI1", "Отношение DI1 к DI2", 4, "(6-19), (7-17), (8-15)")
REACTOR_MARGIN = _margin("reactor_margin", "k_отс.ШР", "Отстройка от коммутаций реакторов", 2, PRACTICE)
SET_MARGIN = _margin("set_margin", "k_отс.бл", "Запас пуска блокирующего комплекта", 1.2, PRACTICE)
STARTING = (
    *(I2_MARGIN, I2_RESET, CT_ERROR, FREQUENCY_SLOPE, FREQUENCY_ERROR, FILTER_ERROR, ASYMMETRY),
    *(I2_TRIP_MARGIN, SENSITIVITY, DI_SHARE, DI_MARGIN, DI1_RATIO, REACTOR_MARGIN, SET_MARGIN),
)

IL_MARGIN = _margin("il_margin", "k_отс.л", "Отстройка Iл бл от нагрузки", 1.3, "(6-1), (7-1)")
IL_TRIP_MARGIN = _margin("il_trip_margin", "k_отс.л.от", "Отстройка Iл от от Iл бл", 1.3, "(6-2), (7-2)")
FILTER_MARGIN = _margin("filter_margin", "k_зап", "Запас преобладания K·I2 над I1", 1.5, "(6-21), (7-19)")
KEYING_SENSITIVITY = _margin(
    "keying_sensitivity", "k_ч.ман", "Требуемая чувствительность манипуляции", 1.3, "п. 6.6.4, п. 7.6.4"
)
TRANSFER_ANGLE = Coefficient(
    "transfer_angle_deg", "δ_макс", "Наибольший сдвиг ЭДС в модели сети", 60, PRACTICE, (1, 90), (30, 90), "°"
)
COMPARISON = (IL_MARGIN, IL_TRIP_MARGIN, FILTER_MARGIN, KEYING_SENSITIVITY, TRANSFER_ANGLE)

U2_MARGIN = _margin("u2_margin", "k_отс.U", "Отстройка U2бл от небаланса", 1.5, "(7-8), (8-6)")
U2_RESET = _share("u2_reset", "k_возв.U", "Коэффициент возврата органа U2", 0.9, "(7-8), (8-6)")
VT_ERROR = _share("vt_error", "ε_ТН", "Полная погрешность ТН", 0.03, "(7-9), (8-7)")
U2_FREQUENCY_ERROR = _share(
    "u2_frequency_error", "D_f.U", "Отклонение частоты в расчёте U2", 0.03, "(7-9), (8-7)"
)
U2_TRIP_MARGIN = _margin("u2_trip_margin", "k_отс.U.от", "Отстройка U2от от U2бл", 1.5, "(7-10), (8-8)")
VOLTAGE = (U2_MARGIN, U2_RESET, VT_ERROR, U2_FREQUENCY_ERROR, U2_TRIP_MARGIN)

CHARGING_MARGIN = _margin("charging_margin", "k_отс.емк", "Отстройка от ёмкостного тока", 2, "(6-11), (8-5)")
LOAD_MARGIN = _margin("load_margin", "k_н", "Отстройка реле сопротивления от нагрузки", 1.6, "(6-25), (8-22)")
ARC_MARGIN = _margin("arc_margin", "k_R", "Запас по активному сопротивлению КЗ", 1.5, "(6-28), (8-25)")
TAP_REACH = _margin("tap_reach", "k_охв", "Охват шин ответвлений", 1.5, "(6-31), (8-36)")
TRANSFORMER_MARGIN = _share(
    "transformer_margin", "k_н.тр", "Отстройка от КЗ за трансформатором", 0.85, "(6-38), (8-28)"
)
BF_SHARE = Coefficient(
    "bf_share", "k_УРОВ", "Ток УРОВ в долях номинального тока ТТ", 0.1, PRACTICE, (0.01, 1), (0.05, 0.1)
)
BF_RESET = _time("bf_reset_s", "t_возв", "Время возврата реле тока УРОВ", 0.03, PRACTICE)
BF_TIMER_ERROR = _time("bf_timer_error_s", "t_погр", "Погрешность выдержки времени УРОВ", 0.025, PRACTICE)
BF_MARGIN = _time("bf_margin_s", "t_зап", "Запас по времени УРОВ", 0.1, PRACTICE)
TAPPED = (
    *(CHARGING_MARGIN, LOAD_MARGIN, ARC_MARGIN, TAP_REACH, TRANSFORMER_MARGIN),
    *(BF_SHARE, BF_RESET, BF_TIMER_ERROR, BF_MARGIN),
)

M0_MARGIN = _margin("m0_margin", "k_отс.М0", "Отстройка органа М0 от небаланса", 2, "(6-13), (6-15)")
M0_RESET = _share("m0_reset", "k_возв.М0", "Коэффициент возврата органа М0", 0.9, "(6-13), (6-15)")
M0_CT_ERROR = Coefficient(
    "m0_ct_error", "ε", "Погрешность ТТ при КЗ за трансформатором", 0.1, "(6-13)", (0.001, 1), (0.03, 0.1)
)
M0_ASYMMETRY = _share("m0_asymmetry", "k_0несим", "Ток 3I0 нагрузки в долях её тока", 0.02, "(6-13)")
M0_UNBALANCE = _share("m0_unbalance", "k_нб", "Небаланс напряжения 3U0", 0.009, "(6-15)")
M0_SENSITIVITY = _margin(
    "m0_sensitivity", "k_ч.М0", "Чувствительность, до которой загрубляют М0", 3, "п. 6.3.2"
)
DIRECTION = (M0_MARGIN, M0_RESET, M0_CT_ERROR, M0_ASYMMETRY, M0_UNBALANCE, M0_SENSITIVITY)

SWING_MARGIN = _margin("swing_margin", "k_отс.кач", "Отстройка от небаланса при качаниях", 1.5, "(8-17)")
U2_COORDINATION = _margin("u2_coordination", "K_отс", "Согласование Iт2от с U2бл", 2, "(8-19), (8-20)")
BYPASS_FACTOR = _margin("bypass_factor", "K_р", "Несимметричный режим обходной связи", 2, "(8-20)")
I0_SHARE = _share("i0_share", "k_БТН", "Ток 3I0 броска в долях тока трансформаторов", 0.3, "(8-21)")
X_BLOCK_MARGIN = _margin("x_block_margin", "k_отс.Z", "Согласование Zбл с Zоткл по оси X", 2, "(8-40)")
R_BLOCK_MARGIN = _margin("r_block_margin", "k_отс.R", "Согласование Zбл с Zоткл по оси R", 1.05, "(8-41)")
DIRECTIONAL = (SWING_MARGIN, U2_COORDINATION, BYPASS_FACTOR, I0_SHARE, X_BLOCK_MARGIN, R_BLOCK_MARGIN)

BEHIND_TAP_MARGIN = _margin(
    "behind_tap_margin", "k_отс.тр", "Отстройка от КЗ за трансформатором", 1.3, PRACTICE
)
SELECTOR_REACH = _margin("selector_reach", "k_н.X", "Чувствительность избирателя по оси X", 1.3, "(7-31)")
SELECTOR_ERROR = Coefficient(
    "selector_error", "δ_Z", "Погрешность замера избирателя", 0.2, "п. 7.16", (0, 0.5)
)
SELECTOR = (SELECTOR_REACH, SELECTOR_ERROR)

U0_MARGIN = _margin("u0_margin", "K_отс.0", "Отстройка РННП от небаланса", 1.25, "п. 9.3.2")
I2_RECLOSING = _margin("i2_reclosing_sensitivity", "K_ч.РТОП", "Чувствительность РТОП", 1.5, "п. 9.4")
U_ARC = _margin("u_arc_sensitivity", "K_ч.РН2", "Чувствительность РН2 ОКПДУВ", 1.5, "п. 9.5.1")
I0_ARC = _margin("i0_arc_sensitivity", "K_ч.РТНП", "Чувствительность РТНП ОКПДУВ", 2, "п. 9.5.2")
RECOVERY = _time("recovery_s", "t_восст", "Восстановление прочности канала дуги", 0.2, "(9-11)")
THREE_POLE_MARGIN = _time("three_pole_margin_s", "Δt_ОТФ", "Запас ОТФ от ОКПДУВ", 0.3, "п. 9.6.2")
RESET_MARGIN = _time("reset_margin_s", "Δt_ФП", "Запас сброса фиксации пуска", 0.5, "п. 9.6.3")
SELECTOR_TIME = _time("selector_time_s", "t_ср.ИПФ", "Время срабатывания избирателя", 0.02, "п. 9.6.5")
PROTECTION_RESET = _time("protection_reset_s", "t_воз.защ", "Время возврата защиты", 0.05, "п. 9.6.5")
BACKUP_MARGIN = _time("backup_margin_s", "t_зап", "Запас резервирования избирателей", 0.02, "п. 9.6.5")
RECLOSING = (
    *(U0_MARGIN, I2_RECLOSING, U_ARC, I0_ARC, RECOVERY, THREE_POLE_MARGIN, RESET_MARGIN),
    *(SELECTOR_TIME, PROTECTION_RESET, BACKUP_MARGIN),
)
