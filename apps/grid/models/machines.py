from collections.abc import Iterator

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models.base import optional_link
from apps.grid.models.stations import VOLTAGE_LIMITS_KV, Bus, StationEquipment, in_service_field

UK_LIMITS_PERCENT = (1, 150)


class VectorGroup(models.TextChoices):
    YD11 = "Yd11", "Y/Δ-11"
    DY11 = "Dy11", "Δ/Yн-11"
    YY0 = "Yy0", "Y/Yн-0"
    DD0 = "Dd0", "Δ/Δ-0"
    YYD = "Yy0d11", "Y/Y/Δ-0-11"
    YDD = "Yd11d11", "Y/Δ/Δ-11-11"
    AUTO = "Ya0d11", "автотрансформатор Yн авто/Δ-0-11"


THREE_WINDING_GROUPS = (VectorGroup.YYD, VectorGroup.YDD, VectorGroup.AUTO)


class Transformer(StationEquipment):
    slug = "transformers"
    fieldsets = {
        "Паспортные данные": [
            "power_mva",
            "u_hv_kv",
            "u_lv_kv",
            "uk_percent",
            "load_losses_kw",
            "vector_group",
        ],
        "Регулирование на стороне ВН": [
            "tap_range_percent",
            "tap_steps",
            "uk_lowest_tap_percent",
            "uk_highest_tap_percent",
        ],
        "Обмотка СН": ["u_mv_kv", "uk_hv_mv_percent", "uk_mv_lv_percent"],
        "Подключение": ["bus_hv", "bus_mv", "bus_lv", "hv_neutral_earthed", "in_service"],
    }

    model_name = models.CharField("тип", max_length=100, blank=True)
    power_mva = QuantityField("номинальная мощность", "S_ном", "МВ·А", (0.01, 2000))
    u_hv_kv = QuantityField("напряжение обмотки ВН", "U_ВН", "кВ", VOLTAGE_LIMITS_KV)
    u_lv_kv = QuantityField("напряжение обмотки НН", "U_НН", "кВ", VOLTAGE_LIMITS_KV, optional=True)
    uk_percent = QuantityField(
        "напряжение КЗ ВН–НН",
        "u_к",
        "%",
        UK_LIMITS_PERCENT,
        optional=True,
        help_text="Без него расчёт возьмёт справочное сопротивление, если методика его даёт.",
    )
    load_losses_kw = QuantityField("потери КЗ", "P_к", "кВт", (0, 10_000), optional=True)
    vector_group = models.CharField(
        "схема соединения", max_length=10, choices=VectorGroup, default=VectorGroup.YD11
    )
    tap_range_percent = QuantityField("диапазон регулирования, ±", "ΔU", "%", (0, 30), optional=True)
    tap_steps = models.PositiveSmallIntegerField(
        "ступеней в каждую сторону", default=9, validators=[MinValueValidator(1), MaxValueValidator(50)]
    )
    uk_lowest_tap_percent = QuantityField(
        "напряжение КЗ на нижнем ответвлении", "u_к.мин", "%", UK_LIMITS_PERCENT, optional=True
    )
    uk_highest_tap_percent = QuantityField(
        "напряжение КЗ на верхнем ответвлении", "u_к.макс", "%", UK_LIMITS_PERCENT, optional=True
    )
    u_mv_kv = QuantityField("напряжение обмотки СН", "U_СН", "кВ", VOLTAGE_LIMITS_KV, optional=True)
    uk_hv_mv_percent = QuantityField("напряжение КЗ ВН–СН", "u_к.ВС", "%", UK_LIMITS_PERCENT, optional=True)
    uk_mv_lv_percent = QuantityField("напряжение КЗ СН–НН", "u_к.СН", "%", UK_LIMITS_PERCENT, optional=True)
    bus_hv = optional_link(Bus, "шины ВН")
    bus_mv = optional_link(Bus, "шины СН")
    bus_lv = optional_link(Bus, "шины НН")
    hv_neutral_earthed = models.BooleanField("нейтраль ВН заземлена", default=False)
    in_service = in_service_field()

    class Meta(StationEquipment.Meta):
        verbose_name = "трансформатор"
        verbose_name_plural = "трансформаторы"

    @property
    def has_three_windings(self) -> bool:
        return self.vector_group in THREE_WINDING_GROUPS

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        for name in ("u_mv_kv", "u_lv_kv"):
            if (getattr(self, name) or 0) > self.u_hv_kv:
                yield name, "Напряжение этой обмотки выше напряжения обмотки ВН."
        if self.u_mv_kv and self.u_lv_kv and self.u_lv_kv > self.u_mv_kv:
            yield "u_lv_kv", "Напряжение обмотки НН выше напряжения обмотки СН."
        middle = ("u_mv_kv", "uk_hv_mv_percent", "uk_mv_lv_percent")
        if not self.has_three_windings:
            if any(getattr(self, name) for name in (*middle, "bus_mv")):
                yield "vector_group", "Заданы данные обмотки СН, а схема соединения двухобмоточная."
        elif any(getattr(self, name) for name in ("uk_percent", *middle[1:])):
            for name in ("uk_percent", *middle):
                if not getattr(self, name):
                    yield (
                        name,
                        "У трёхобмоточного трансформатора нужны напряжение СН и все три напряжения КЗ.",
                    )
        if (self.uk_lowest_tap_percent or self.uk_highest_tap_percent) and not self.tap_range_percent:
            yield "tap_range_percent", "Задано напряжение КЗ на крайнем ответвлении: укажите диапазон."
        for side in ("hv", "mv", "lv"):
            yield from self.wrong_bus(f"bus_{side}", getattr(self, f"u_{side}_kv"))


class Generator(StationEquipment):
    slug = "generators"
    fieldsets = {
        "Паспортные данные": ["power_mw", "cos_phi", "voltage_kv", "bus", "in_service"],
        "Сопротивления": ["xd_subtransient_pu", "xd_transient_pu", "xd_pu", "x2_pu"],
    }

    model_name = models.CharField("тип", max_length=100, blank=True)
    power_mw = QuantityField("номинальная активная мощность", "P_ном", "МВт", (0.01, 1500))
    cos_phi = QuantityField("коэффициент мощности", "cos φ", "", (0.5, 1))
    voltage_kv = QuantityField("номинальное напряжение", "U_ном", "кВ", (0.1, 40))
    bus = optional_link(Bus, "шины")
    in_service = in_service_field()
    xd_subtransient_pu = QuantityField("сверхпереходное сопротивление", "x″_d", "о.е.", (0.03, 1))
    xd_transient_pu = QuantityField("переходное сопротивление", "x′_d", "о.е.", (0.03, 2), optional=True)
    xd_pu = QuantityField("синхронное сопротивление", "x_d", "о.е.", (0.2, 5), optional=True)
    x2_pu = QuantityField(
        "сопротивление обратной последовательности", "x_2", "о.е.", (0.03, 2), optional=True
    )

    class Meta(StationEquipment.Meta):
        verbose_name = "генератор"
        verbose_name_plural = "генераторы"

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if self.xd_subtransient_pu > (self.xd_transient_pu or self.xd_pu or self.xd_subtransient_pu):
            yield "xd_subtransient_pu", "Сверхпереходное сопротивление больше переходного или синхронного."
        if self.xd_transient_pu and self.xd_pu and self.xd_transient_pu > self.xd_pu:
            yield "xd_transient_pu", "Переходное сопротивление больше синхронного."
        yield from self.wrong_bus("bus", self.voltage_kv)
