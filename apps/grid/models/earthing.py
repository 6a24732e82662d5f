"""What earths a network's neutral: an earthing transformer, a resistor, a coil or a reactor."""

import math
from collections.abc import Iterator

from django.db import models

from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models.base import optional_link
from apps.grid.models.machines import Transformer
from apps.grid.models.stations import Bus, StationEquipment, in_service_field

IMPEDANCE_OHM = (0.01, 50_000)
DEVICES = {  # a title, and the fields that describe it
    "resistor": ("резистор", ("resistor_ohm",)),
    "coil": ("дугогасящий реактор", ("coil_current_a",)),
    "combined": ("дугогасящий реактор и резистор параллельно", ("coil_current_a", "resistor_ohm")),
    "reactor": ("токоограничивающий реактор", ("reactor_ohm",)),
    "solid": ("глухое", ()),
}


class NeutralEarthing(StationEquipment):
    slug = "neutral-earthings"
    fieldsets = {
        "На шинах, через заземляющий трансформатор": ["bus", "r0_ohm", "x0_ohm"],
        "Или в нейтрали силового трансформатора": ["transformer", "side"],
        "Между нейтралью и землёй": ["device", "resistor_ohm", "coil_current_a", "reactor_ohm"],
    }

    model_name = models.CharField("тип", max_length=100, blank=True)
    in_service = in_service_field()
    bus = optional_link(Bus, "шины")
    r0_ohm = QuantityField(
        "активное сопротивление НП заземляющего трансформатора", "R_0т", "Ом", (0, 5000), optional=True
    )
    x0_ohm = QuantityField(
        "реактивное сопротивление НП заземляющего трансформатора",
        "X_0т",
        "Ом",
        (0.01, 5000),
        optional=True,
        help_text="На фазу, при напряжении шин.",
    )
    transformer = optional_link(Transformer, "силовой трансформатор")
    side = models.CharField(
        "обмотка", max_length=2, blank=True, choices=[("hv", "ВН"), ("mv", "СН"), ("lv", "НН")]
    )
    device = models.CharField(
        "способ заземления", max_length=10, choices=[(key, title) for key, (title, _) in DEVICES.items()]
    )
    resistor_ohm = QuantityField("сопротивление резистора", "R_N", "Ом", IMPEDANCE_OHM, optional=True)
    coil_current_a = QuantityField(
        "ток дугогасящего реактора",
        "I_ДГР",
        "А",
        (0.5, 2000),
        optional=True,
        help_text="Установленный, при номинальном фазном напряжении сети.",
    )
    reactor_ohm = QuantityField(
        "сопротивление токоограничивающего реактора", "X_N", "Ом", IMPEDANCE_OHM, optional=True
    )

    class Meta(StationEquipment.Meta):
        verbose_name = "заземление нейтрали"
        verbose_name_plural = "заземления нейтрали"

    @property
    def network_kv(self) -> float | None:
        bus = self.bus or getattr(self.transformer, f"bus_{self.side}")
        voltage_kv: float | None = bus.voltage_kv if bus else getattr(self.transformer, f"u_{self.side}_kv")
        return voltage_kv

    @property
    def neutral_ohm(self) -> complex:
        x_ohm = self.reactor_ohm
        if self.coil_current_a and self.network_kv:
            x_ohm = 1000 * self.network_kv / math.sqrt(3) / self.coil_current_a
        siemens = sum(1 / z_ohm for z_ohm in (self.resistor_ohm, 1j * (x_ohm or 0)) if z_ohm)
        return complex(1 / siemens) if siemens else 0j

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        yield from self.foreign_references("bus", "transformer")
        _, needed = DEVICES.get(self.device, ("", ()))
        for name in ("resistor_ohm", "coil_current_a", "reactor_ohm"):
            if (name in needed) != bool(getattr(self, name)):
                todo = "заполните это поле" if name in needed else "оставьте поле пустым"
                yield name, f"При выбранном способе заземления {todo}."
        if bool(self.bus) == bool(self.transformer):
            yield "bus", "Укажите что-то одно: шины или силовой трансформатор."
        elif self.transformer:
            yield from self._winding_problems(self.transformer)
        elif self.x0_ohm is None:
            yield "x0_ohm", "Укажите сопротивление заземляющего трансформатора."

    def _winding_problems(self, transformer: Transformer) -> Iterator[Problem]:
        if self.x0_ohm or self.r0_ohm:
            yield "x0_ohm", "Сопротивление силового трансформатора задают в его паспортных данных."
        same_neutral = NeutralEarthing.objects.filter(transformer=transformer, side=self.side)
        if not self.side:
            yield "side", "Укажите обмотку."
        elif self.side not in transformer.star_sides:
            yield "side", "При схеме соединения этого трансформатора у обмотки нет своей нейтрали."
        elif not self.network_kv:
            yield "side", "У трансформатора не задано напряжение этой обмотки."
        elif other := same_neutral.exclude(pk=self.pk).first():
            yield "side", f"В этой нейтрали уже стоит «{other.name}»: задайте всё в одной записи."
