from collections.abc import Iterator

from django.db import models

from apps.calc.numbers import format_quantity
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models.base import Equipment

VOLTAGE_LIMITS_KV = (0.1, 1200)
# A winding or a VT is rated near its network's voltage: 115 or 121 kV in a 110 kV network.
VOLTAGE_TOLERANCE = 0.2


def same_voltage_class(one_kv: float, other_kv: float) -> bool:
    return abs(one_kv - other_kv) <= VOLTAGE_TOLERANCE * max(one_kv, other_kv)


def in_service_field() -> "models.BooleanField[bool, bool]":
    return models.BooleanField(
        "в работе", default=True, help_text="Снимите отметку, если нормально отключён."
    )


class Substation(Equipment):
    slug = "substations"

    district = models.CharField("район или филиал", max_length=100, blank=True)

    class Meta:
        ordering = ["name"]
        verbose_name = "подстанция"
        verbose_name_plural = "подстанции"
        constraints = [models.UniqueConstraint(fields=["name"], name="substation_name")]


class StationEquipment(Equipment):
    owner_field = "substation"

    substation = models.ForeignKey(Substation, models.PROTECT, verbose_name="подстанция")

    class Meta:
        abstract = True
        ordering = ["substation__name", "name"]
        constraints = [models.UniqueConstraint(fields=["substation", "name"], name="%(class)s_name")]

    def foreign_references(self, *names: str) -> Iterator[Problem]:
        for name in names:
            other = getattr(self, name)
            if other and other.substation_id != self.substation_id:
                yield name, f"«{other}» находится на другой подстанции."

    def wrong_bus(self, name: str, winding_kv: float | None, of_what: str = "обмотки") -> Iterator[Problem]:
        yield from self.foreign_references(name)
        bus = getattr(self, name)
        if bus and winding_kv and not same_voltage_class(bus.voltage_kv, winding_kv):
            voltages = (format_quantity(kv, "кВ") for kv in (bus.voltage_kv, winding_kv))
            yield name, "Напряжение шин {1} не соответствует напряжению {0} {2}.".format(of_what, *voltages)


class Bus(StationEquipment):
    slug = "buses"

    voltage_kv = QuantityField("номинальное напряжение", "U_ном", "кВ", VOLTAGE_LIMITS_KV)

    class Meta(StationEquipment.Meta):
        verbose_name = "шины"
        verbose_name_plural = "шины"


def bus_link(title: str = "шины", help_text: str = "") -> "models.ForeignKey[Bus, Bus]":
    return models.ForeignKey(Bus, models.PROTECT, related_name="+", verbose_name=title, help_text=help_text)
