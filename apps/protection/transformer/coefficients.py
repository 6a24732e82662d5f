"""The coefficients of the restrained element: from 4.5.1 for a transformer, by practice for a busbar."""

from collections.abc import Iterator
from dataclasses import dataclass

from apps.calc.declarations import Coefficient
from apps.protection.common.limits import MARGIN, SENSITIVITY

SHARE = (0, 0.3)


@dataclass(frozen=True)
class ElementCoefficients:
    sameness: Coefficient
    transient: Coefficient
    ct_error: Coefficient
    matching: Coefficient
    knee: Coefficient
    pickup_margin: Coefficient
    slope_margin: Coefficient
    angle: Coefficient
    sensitivity: Coefficient

    def __iter__(self) -> Iterator[Coefficient]:
        return iter(vars(self).values())


def element_coefficients(ref: str) -> ElementCoefficients:
    return ElementCoefficients(
        Coefficient("sameness", "k_одн", "Коэффициент однотипности ТТ", 1, ref, (0.5, 1)),
        Coefficient("transient", "k_пер", "Коэффициент переходного режима", 2, ref, MARGIN),
        Coefficient("ct_error", "ε", "Полная погрешность ТТ", 0.1, ref, (0.01, 0.3)),
        Coefficient("matching", "f_выр", "Погрешность выравнивания токов плеч", 0.02, ref, SHARE),
        Coefficient(
            "knee_pu", "I_т0.рек", "Рекомендуемый ток начала торможения", 0.6, ref, (0.1, 2), unit="о.е."
        ),
        Coefficient("pickup_margin", "k_отс.0", "Коэффициент отстройки начального тока", 1.3, ref, MARGIN),
        Coefficient("slope_margin", "k_отс.т", "Коэффициент отстройки наклонного участка", 1.1, ref, MARGIN),
        Coefficient(
            "angle_deg", "β", "Угол между токами плеч при внешнем КЗ", 15, ref, (0, 60), (10, 20), "°"
        ),
        Coefficient(
            "differential_sensitivity",
            "k_ч.диф",
            "Требуемая чувствительность дифференциальной защиты",
            2,
            ref,
            SENSITIVITY,
            (2, 10),
        ),
    )
