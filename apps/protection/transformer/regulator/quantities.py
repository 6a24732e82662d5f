"""3.2.6 lists the regulator's functions and gives no rule for them: every figure is practice."""

from apps.calc.declarations import Coefficient
from apps.calc.result import PRACTICE
from apps.protection.common.limits import MARGIN

OF_RATED = "в долях номинального"


def _share(key: str, symbol: str, title: str, default: float, usual: tuple[float, float]) -> Coefficient:
    return Coefficient(key, symbol, f"{title} {OF_RATED}", default, PRACTICE, (0.01, 1.5), usual)


def _time(key: str, symbol: str, title: str, default: float, usual: tuple[float, float]) -> Coefficient:
    return Coefficient(key, symbol, title, default, PRACTICE, (0.1, 600), usual, "с")


BAND_MARGIN = Coefficient(
    "band_margin", "k_отс.з", "Запас зоны нечувствительности над ступенью", 1.3, PRACTICE, MARGIN, (1.2, 1.4)
)
HIGHEST_VOLTAGE = _share("highest_voltage", "k_Uмакс", "Наибольшее напряжение шин", 1.1, (1.1, 1.15))
LOWEST_VOLTAGE = _share("lowest_voltage", "k_Uмин", "Напряжение блокировки", 0.8, (0.7, 0.85))
NEGATIVE_VOLTAGE = _share("negative_voltage", "k_U2", "Напряжение ОП блокировки", 0.06, (0.06, 0.1))
FIRST_DELAY = _time("first_delay_s", "t_1.рек", "Рекомендуемая выдержка первой команды", 60, (60, 180))
DRIVE_MARGIN = Coefficient(
    "drive_margin", "k_пр", "Запас по времени привода", 1.5, PRACTICE, MARGIN, (1.2, 2)
)
