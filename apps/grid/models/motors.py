import math
from collections.abc import Iterator

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from apps.calc.numbers import format_quantity
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models.stations import StationEquipment, bus_link, in_service_field

RATED_CURRENT_A = (0.2, 5000)


class Motor(StationEquipment):
    """One motor, or several alike on one bus."""

    slug = "motors"
    fieldsets = {
        "Паспортные данные одного двигателя": [
            *("is_synchronous", "power_kw", "voltage_kv", "cos_phi", "efficiency_percent"),
            *("starting_ratio", "xd_subtransient_pu"),
        ],
        "Загрузка": ["load_max_pu", "load_min_pu"],
    }

    model_name = models.CharField("тип", max_length=100, blank=True)
    bus = bus_link()
    count = models.PositiveSmallIntegerField(
        "одновременно работает, шт.", default=1, validators=[MinValueValidator(1), MaxValueValidator(500)]
    )
    in_service = in_service_field()
    is_synchronous = models.BooleanField(
        "синхронный", default=False, help_text="Считается работающим с перевозбуждением."
    )
    power_kw = QuantityField("номинальная мощность на валу", "P_ном", "кВт", (0.1, 100_000))
    voltage_kv = QuantityField("номинальное напряжение", "U_ном", "кВ", (0.1, 20))
    cos_phi = QuantityField("коэффициент мощности", "cos φ", "", (0.5, 1))
    efficiency_percent = QuantityField("коэффициент полезного действия", "η", "%", (50, 100))
    starting_ratio = QuantityField("кратность пускового тока", "K_п", "", (2, 15))
    xd_subtransient_pu = QuantityField(
        "сверхпереходное сопротивление",
        "x″_d",
        "о.е.",
        (0.05, 0.6),
        optional=True,
        help_text="Для синхронного. Если не задано — по кратности пускового тока.",
    )
    load_max_pu = QuantityField("загрузка в максимуме нагрузок", "k_з.макс", "о.е.", (0, 1.2), default=1)
    load_min_pu = QuantityField(
        "загрузка в минимуме нагрузок",
        "k_з.мин",
        "о.е.",
        (0, 1.2),
        optional=True,
        help_text="Если не задана — как в максимуме. Не включайте двигатель ещё и в нагрузку шин.",
    )

    class Meta(StationEquipment.Meta):
        verbose_name = "электродвигатель"
        verbose_name_plural = "электродвигатели"

    @property
    def rated_mva(self) -> complex:
        """What all of them draw at full load."""
        sin_phi = math.sqrt(1 - self.cos_phi**2) * (-1 if self.is_synchronous else 1)
        active_mw = self.count * self.power_kw / 1000 / (self.efficiency_percent / 100)
        return complex(active_mw, active_mw * sin_phi / self.cos_phi)

    def power_mva(self, level: str) -> complex:
        is_lower = level == "min" and self.load_min_pu is not None
        return self.rated_mva * float(self.load_min_pu if is_lower else self.load_max_pu)

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        yield from self.wrong_bus("bus", self.voltage_kv)
        if self.xd_subtransient_pu and not self.is_synchronous:
            yield "xd_subtransient_pu", "У асинхронного двигателя его даёт кратность пускового тока."
        if (self.load_min_pu or 0) > self.load_max_pu:
            yield "load_min_pu", "Загрузка в минимуме больше, чем в максимуме."
        current_a = self.power_kw / math.sqrt(3) / self.voltage_kv
        if not RATED_CURRENT_A[0] <= current_a <= RATED_CURRENT_A[1]:
            current = format_quantity(current_a, "А")
            yield "power_kw", f"При такой мощности ток двигателя около {current}. Нужны киловатты."
