from collections.abc import Iterator
from typing import Any

from django.db import models

from apps.calc.functions import FUNCTION_TITLES
from apps.core.records import Problem
from apps.grid.models import Bus, Coupler, Generator, Line, Substation, Transformer
from apps.grid.models.base import optional_link
from apps.grid.models.stations import StationEquipment
from apps.studies.models.base import Study


def function_choices() -> list[tuple[str, str]]:
    return [(function.value, title) for function, title in FUNCTION_TITLES.items()]


class OtherProtection(StationEquipment):
    """A protection with no calculation here: a gas relay, an arc sensor, an old panel."""

    slug = "other-protections"
    targets = ("generator", "transformer", "line", "bus", "coupler")
    fieldsets = {"Защищаемый объект: выберите один": list(targets)}

    function = models.CharField("вид защиты", max_length=30, choices=function_choices)
    generator = optional_link(Generator, "генератор")
    transformer = optional_link(Transformer, "трансформатор")
    line = optional_link(Line, "линия")
    bus = optional_link(Bus, "шины", "В том числе для защит их ввода.")
    coupler = optional_link(Coupler, "секционный выключатель")

    class Meta(StationEquipment.Meta):
        verbose_name = "защита без расчёта"
        verbose_name_plural = "защиты без расчёта"

    @property
    def target(self) -> Any:
        return next(item for name in self.targets if (item := getattr(self, name)))

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if sum(bool(getattr(self, name)) for name in self.targets) != 1:
            yield "generator", "Укажите ровно один объект."
        yield from self.foreign_references("generator", "transformer", "bus", "coupler")
        if self.line:
            ends = [self.line.bus_from, self.line.bus_to, *(tap.bus for tap in self.line.taps.all())]
            if self.substation_id not in {bus.substation_id for bus in ends if bus}:
                yield "line", "Эта линия не заходит на подстанцию."


class ProtectionSurvey(Study):
    slug = "protection-surveys"

    substation = models.ForeignKey(Substation, models.PROTECT, related_name="+", verbose_name="подстанция")

    class Meta(Study.Meta):
        verbose_name = "состав защит"
        verbose_name_plural = "состав защит"
