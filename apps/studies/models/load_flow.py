"""What load flow needs besides the network: loads, generators' output and tap positions."""

import math
from collections.abc import Iterator
from typing import Any

from django.db import models

from apps.calc.numbers import format_quantity
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models import Bus, Equipment, Generator, Regime, Transformer
from apps.grid.models.base import optional_link
from apps.grid.models.stations import StationEquipment
from apps.studies.models.base import Study

ACTIVE_MW, REACTIVE_MVAR = (0, 10_000), (-10_000, 10_000)
GREATEST_OVERLOAD = 1.2  # of a generator; more is taken for a typing error


class Injection(StationEquipment):
    fieldsets = {
        "Режим максимальных нагрузок": ["p_max_mw", "q_max_mvar"],
        "Режим минимальных нагрузок": ["p_min_mw", "q_min_mvar"],
    }

    p_max_mw = QuantityField("активная мощность в максимуме", "P_макс", "МВт", ACTIVE_MW)
    q_max_mvar = QuantityField("реактивная мощность в максимуме", "Q_макс", "Мвар", REACTIVE_MVAR)
    p_min_mw = QuantityField("активная мощность в минимуме", "P_мин", "МВт", ACTIVE_MW)
    q_min_mvar = QuantityField("реактивная мощность в минимуме", "Q_мин", "Мвар", REACTIVE_MVAR)

    class Meta(StationEquipment.Meta):
        abstract = True

    def power_mva(self, level: str) -> complex:
        return complex(getattr(self, f"p_{level}_mw"), getattr(self, f"q_{level}_mvar"))


class Load(Injection):
    slug = "loads"

    bus = models.ForeignKey(Bus, models.PROTECT, related_name="+", verbose_name="шины")

    class Meta(Injection.Meta):
        verbose_name = "нагрузка"
        verbose_name_plural = "нагрузки"

    def wholes(self) -> list[Equipment]:
        return [self.bus]

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        yield from self.foreign_references("bus")
        if self.p_min_mw > self.p_max_mw:
            yield "p_min_mw", "Нагрузка в минимуме больше, чем в максимуме."


class Dispatch(Injection):
    slug = "dispatches"

    generator = models.OneToOneField(Generator, models.PROTECT, related_name="+", verbose_name="генератор")

    class Meta(Injection.Meta):
        verbose_name = "выработка генератора"
        verbose_name_plural = "выработка генераторов"

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        yield from self.foreign_references("generator")
        rated_mva = self.generator.power_mw / self.generator.cos_phi
        for level in ("max", "min"):
            if abs(self.power_mva(level)) > GREATEST_OVERLOAD * rated_mva:
                rated = format_quantity(rated_mva, "МВ·А")
                yield f"p_{level}_mw", f"Полная мощность намного больше номинальной: {rated}."


def _position(title: str) -> Any:
    hint = "От среднего положения: плюс добавляет витки обмотки ВН и снижает напряжение НН."
    return models.SmallIntegerField(title, default=0, help_text=hint)


class TapPosition(StationEquipment):
    slug = "tap-positions"

    transformer = models.OneToOneField(
        Transformer, models.PROTECT, related_name="+", verbose_name="трансформатор"
    )
    step_max = _position("ступень в максимуме нагрузок")
    step_min = _position("ступень в минимуме нагрузок")

    class Meta(StationEquipment.Meta):
        verbose_name = "положение РПН"
        verbose_name_plural = "положения РПН"

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        yield from self.foreign_references("transformer")
        if not self.transformer.tap_range_percent:
            yield "transformer", "У трансформатора не задан диапазон регулирования."
        for name in ("step_max", "step_min"):
            if abs(getattr(self, name)) > (steps := self.transformer.tap_steps):
                yield name, f"У трансформатора ступени от −{steps} до +{steps}."


class LoadFlow(Study):
    slug = "load-flows"

    bus = models.ForeignKey(
        Bus,
        models.PROTECT,
        related_name="+",
        verbose_name="шины",
        help_text="Рассчитывается вся сеть реестра, связанная с этими шинами.",
    )
    scheme_max = optional_link(Regime, "схема в максимуме нагрузок", "Если не выбрана — нормальная.")
    scheme_min = optional_link(Regime, "схема в минимуме нагрузок", "Если не выбрана — нормальная.")
    deviation_percent = QuantityField(
        "допустимое отклонение напряжения, ±", "δU_доп", "%", (1, 20), default=10
    )
    tap_cos_phi = QuantityField(
        "коэффициент мощности нагрузки ответвлений",
        "cos φ_отв",
        "",
        (0.5, 1),
        default=0.9,
        help_text="Для ответвлений, у которых задан только ток нагрузки.",
    )
    with_outages = models.BooleanField(
        "искать наибольший рабочий ток с учётом отключений",
        default=True,
        help_text="По одному отключаются линии, трансформаторы и генераторы; учитываются АВР и режимы сети.",
    )

    class Meta(Study.Meta):
        verbose_name = "установившийся режим"
        verbose_name_plural = "установившиеся режимы"


def lagging(apparent: float, cos_phi: float) -> complex:
    return apparent * complex(cos_phi, math.sqrt(1 - cos_phi**2))
