"""Series and shunt reactors, and capacitor banks."""

import math
from collections.abc import Iterator

from django.db import models

from apps.calc.numbers import format_quantity
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models.base import Equipment, optional_link
from apps.grid.models.lines import Line
from apps.grid.models.stations import (
    VOLTAGE_LIMITS_KV,
    Bus,
    StationEquipment,
    bus_link,
    in_service_field,
    same_voltage_class,
)

EARTHED_FROM_KV = 100
GREATEST_SHUNT_A = 5000
GREATEST_DROP = 0.5  # of the phase voltage, across a series reactor at its rated current


class SeriesReactor(StationEquipment):
    slug = "series-reactors"
    fieldsets = {
        "Паспортные данные": ["x_ohm", "rated_current_a", "phase_losses_kw"],
        "Сдвоенный реактор": ["bus_c", "coupling_factor"],
    }

    model_name = models.CharField("тип", max_length=100, blank=True)
    bus_a = bus_link("первые шины", "У сдвоенного реактора — со стороны среднего вывода.")
    bus_b = bus_link("вторые шины", "Для реактора в цепи линии заведите шины между ним и линией.")
    in_service = in_service_field()
    x_ohm = QuantityField("индуктивное сопротивление", "X_р", "Ом", (0.001, 200))
    rated_current_a = QuantityField("номинальный ток", "I_ном", "А", (1, 20_000), optional=True)
    phase_losses_kw = QuantityField(
        "потери на фазу", "ΔP", "кВт", (0, 1000), optional=True, help_text="У сдвоенного — в обеих ветвях."
    )
    bus_c = optional_link(Bus, "шины второй ветви")
    coupling_factor = QuantityField("коэффициент связи ветвей", "k_св", "", (0.1, 0.9), optional=True)

    class Meta(StationEquipment.Meta):
        verbose_name = "токоограничивающий реактор"
        verbose_name_plural = "токоограничивающие реакторы"

    @property
    def r_ohm(self) -> float:
        """Of one branch."""
        if not (self.phase_losses_kw and self.rated_current_a):
            return 0
        return float(1000 * self.phase_losses_kw / self.rated_current_a**2 / (2 if self.bus_c_id else 1))

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        yield from self.foreign_references("bus_a", "bus_b", "bus_c")
        for name, earlier in (("bus_b", [self.bus_a]), ("bus_c", [self.bus_a, self.bus_b])):
            bus = getattr(self, name)
            if bus and (bus in earlier or not same_voltage_class(bus.voltage_kv, self.bus_a.voltage_kv)):
                yield name, "Нужны другие шины того же напряжения."
        if bool(self.bus_c) != bool(self.coupling_factor):
            yield "coupling_factor", "У сдвоенного реактора нужны и шины второй ветви, и коэффициент связи."
        if self.phase_losses_kw and not self.rated_current_a:
            yield "rated_current_a", "Заданы потери: укажите и номинальный ток."
        elif self.r_ohm >= self.x_ohm:
            yield "phase_losses_kw", "При таких потерях активное сопротивление больше индуктивного."
        drop_kv = self.x_ohm * (self.rated_current_a or 0) / 1000
        if drop_kv > GREATEST_DROP * self.bus_a.voltage_kv / math.sqrt(3):
            drop = format_quantity(drop_kv, "кВ")
            yield "x_ohm", f"При номинальном токе на реакторе падало бы {drop}. Нужны омы, а не проценты."


class Shunt(StationEquipment):
    model_name = models.CharField("тип", max_length=100, blank=True)
    bus = bus_link()
    power_mvar = QuantityField("номинальная мощность трёх фаз", "Q_ном", "Мвар", (0.001, 1000))
    voltage_kv = QuantityField("номинальное линейное напряжение", "U_ном", "кВ", VOLTAGE_LIMITS_KV)
    neutral = models.CharField(
        "нейтраль",
        max_length=10,
        blank=True,
        choices=[("", "заземлена от 110 кВ"), ("earthed", "заземлена"), ("isolated", "изолирована")],
    )
    in_service = in_service_field()

    class Meta(StationEquipment.Meta):
        abstract = True

    @property
    def x_ohm(self) -> float:
        return float(self.voltage_kv**2 / self.power_mvar)

    @property
    def is_earthed(self) -> bool:
        return bool(self.neutral == "earthed" if self.neutral else self.voltage_kv >= EARTHED_FROM_KV)

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        yield from self.wrong_bus("bus", self.voltage_kv, "установки")
        current_a = 1000 * self.power_mvar / math.sqrt(3) / self.voltage_kv
        if current_a > GREATEST_SHUNT_A:
            current = format_quantity(round(current_a), "А")
            yield "power_mvar", f"При такой мощности ток составил бы {current}. Нужны мегавары."


class ShuntReactor(Shunt):
    slug = "shunt-reactors"

    line = models.ForeignKey(
        Line,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="reactors",
        verbose_name="линия",
        help_text="Для линейного реактора: он стоит у выбранных шин, но за выключателем линии.",
    )
    neutral_x_ohm = QuantityField(
        "сопротивление компенсационного реактора в нейтрали", "X_N", "Ом", (0, 5000), optional=True
    )

    class Meta(Shunt.Meta):
        verbose_name = "шунтирующий реактор"
        verbose_name_plural = "шунтирующие реакторы"

    def wholes(self) -> list[Equipment]:
        return [self.line] if self.line else []

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if self.line and self.bus not in self.line.buses:
            yield "line", "Эта линия не подходит к выбранным шинам."
        if self.neutral_x_ohm and not self.is_earthed:
            yield "neutral", "Задан реактор в нейтрали: она должна быть заземлена."


class CapacitorBank(Shunt):
    slug = "capacitor-banks"

    power_mvar = QuantityField("установленная мощность трёх фаз", "Q_уст", "Мвар", (0.001, 1000))

    class Meta(Shunt.Meta):
        verbose_name = "батарея конденсаторов"
        verbose_name_plural = "батареи конденсаторов"
