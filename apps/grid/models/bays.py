"""A bay (присоединение): where an element meets a bus, with its switching device and instruments."""

from collections.abc import Iterator
from typing import Any

from django.db import models

from apps.calc.numbers import format_quantity
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.faults.zones.scheme import Device
from apps.grid.models.base import Equipment, optional_link
from apps.grid.models.earthing import NeutralEarthing
from apps.grid.models.fuses import FuseType
from apps.grid.models.instruments import CurrentTransformer, VoltageTransformer
from apps.grid.models.lines import Line, Tap
from apps.grid.models.machines import Generator, Transformer
from apps.grid.models.motors import Motor
from apps.grid.models.reactors import CapacitorBank, SeriesReactor, ShuntReactor
from apps.grid.models.stations import Bus, StationEquipment, same_voltage_class
from apps.grid.models.supply import Coupler, PowerSystem

OPENING_LIMITS_S = (0.01, 1)
DEVICES = [
    (Device.BREAKER.value, "выключатель"),
    (Device.RECLOSER.value, "реклоузер"),
    (Device.FUSE.value, "предохранитель"),
    (Device.NONE.value, "нет, или аппарат без защиты"),
]
SHUNTS = ("shunt_reactor", "capacitor_bank", "motor", "neutral_earthing")
BREAKER_TIMES = ("opening_s", "closing_s", "drive_ready_s", "duty_pause_s")


def buses_of(element: Any) -> list[Bus]:
    """Those that the register joins an element to."""
    buses = [other for other in element.references() if isinstance(other, Bus)]
    if isinstance(element, Line):
        buses += [tap.bus for tap in element.taps.all() if tap.bus]
    return buses


class Bay(StationEquipment):
    slug = "bays"
    targets = ("line", "transformer", "generator", "coupler", "system", "tap", "series_reactor", *SHUNTS)
    fieldsets = {
        "Что присоединено: выберите один объект": list(targets),
        "Коммутационный аппарат": ["device", *BREAKER_TIMES, "rated_current_a", "breaking_ka", "fuse"],
        "Измерительные трансформаторы": ["ct", "vt", "neutral_ct"],
        "Второй и обходной выключатели": ["second_opening_s", "bypass"],
    }
    follows_its_cards = False  # set for the one save that keeps a derived bay in step with them

    bus = optional_link(
        Bus, "шины", "Не заполняйте для ответвления и для стороны ВН трансформатора на ответвлении."
    )
    line = optional_link(Line, "линия")
    transformer = optional_link(Transformer, "трансформатор", "Обмотка определяется по шинам.")
    generator = optional_link(Generator, "генератор")
    coupler = optional_link(Coupler, "секционный выключатель")
    system = optional_link(PowerSystem, "эквивалент системы")
    tap = optional_link(
        Tap,
        "ответвление",
        "Для аппарата в начале ответвления. У ячейки ТН и обходного выключателя объект не выбирают.",
    )
    max_load_a = QuantityField(
        "максимальный рабочий ток",
        "I_раб.макс",
        "А",
        (0.1, 50_000),
        optional=True,
        help_text="Для трансформатора и другой нагрузки. У линии его задают в ней самой.",
    )
    series_reactor = optional_link(SeriesReactor, "токоограничивающий реактор")
    shunt_reactor = optional_link(ShuntReactor, "шунтирующий реактор")
    capacitor_bank = optional_link(CapacitorBank, "батарея конденсаторов")
    motor = optional_link(Motor, "электродвигатель")
    neutral_earthing = optional_link(NeutralEarthing, "заземление нейтрали")
    device = models.CharField("аппарат", max_length=10, choices=DEVICES, default=Device.BREAKER.value)
    opening_s = QuantityField("время отключения выключателя", "t_откл", "с", OPENING_LIMITS_S, optional=True)
    closing_s = QuantityField("время включения выключателя", "t_вкл", "с", (0.01, 2), optional=True)
    drive_ready_s = QuantityField("время готовности привода", "t_ГП", "с", (0.05, 30), optional=True)
    duty_pause_s = QuantityField(
        "пауза перед повторным циклом ВО",
        "t_ВО",
        "с",
        (1, 600),
        optional=True,
        help_text="Из нормированного цикла операций выключателя, например 20 или 180 с.",
    )
    rated_current_a = QuantityField("номинальный ток аппарата", "I_ном.в", "А", (1, 50_000), optional=True)
    breaking_ka = QuantityField("номинальный ток отключения", "I_откл.ном", "кА", (0.1, 300), optional=True)
    fuse = optional_link(FuseType, "тип предохранителя")
    ct = optional_link(CurrentTransformer, "трансформатор тока", "Для терминалов, у которых не указан свой.")
    vt = optional_link(VoltageTransformer, "трансформатор напряжения")
    second_opening_s = QuantityField(
        "время отключения второго выключателя",
        "t_откл.2",
        "с",
        OPENING_LIMITS_S,
        optional=True,
        help_text="Если присоединение отключают два выключателя. В расчёт идёт большее время.",
    )
    bypass = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="обходной выключатель",
        help_text="Присоединение, выключатель которого может заменить этот.",
    )
    neutral_ct = optional_link(CurrentTransformer, "ТТ нулевых выводов", "Только у генератора.")
    is_derived = models.BooleanField(editable=False, default=False)  # from calculations, and not edited since

    class Meta(StationEquipment.Meta):
        verbose_name = "присоединение"
        verbose_name_plural = "присоединения"

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.is_derived = self.follows_its_cards
        super().save(*args, **kwargs)

    @classmethod
    def at(cls, element: Equipment, bus: Bus | None) -> "models.QuerySet[Bay]":
        """A coupler has one bay, on whichever of its buses."""
        name = cls.target_field(element)
        found = cls.objects.filter(**{name: element})
        return found if name in ("coupler", "generator", "system", "tap") else found.filter(bus=bus)

    @classmethod
    def target_field(cls, element: Equipment) -> str:
        return next(name for name in cls.targets if cls._meta.get_field(name).related_model is type(element))

    @property
    def element(self) -> Any:
        return next((getattr(self, name) for name in self.targets if getattr(self, f"{name}_id")), None)

    def is_bypassed_by(self, terminal: Any) -> bool:
        """Whether the terminal is the bypass breaker's, and so serves this bay only in place of its own."""
        return self.bypass_id is not None and self.bypass_id == terminal.bay_id

    def parts(self) -> list[Equipment]:
        return list(self.stages.all())

    def wholes(self) -> list[Equipment]:
        """A card that has looked around a bus or an element must learn of a new bay there."""
        return [item for item in (self.bus, self.element, self.tap and self.tap.line) if item]

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        yield from self.foreign_references("bus", "ct", "vt", "neutral_ct", "bypass")
        chosen = [name for name in self.targets if getattr(self, name)]
        if chosen[1:]:
            yield chosen[1], "Выберите только один объект."
        elif chosen:
            yield from self._place_problems(chosen[0])
        elif not self.bus:
            yield "bus", "Укажите шины или объект."
        yield from self._device_problems()
        if self.neutral_ct and not self.generator:
            yield "neutral_ct", "Его указывают только в присоединении генератора."
        if self.line and self.max_load_a:
            yield "max_load_a", "Рабочий ток линии задают в ней самой."
        if self.bypass and (self.bypass.element or self.bypass_id == self.pk):
            yield "bypass", "Обходной выключатель — это другое присоединение, у которого не выбран объект."

    def _place_problems(self, name: str) -> Iterator[Problem]:
        element, buses = self.element, [] if self.tap else buses_of(self.element)
        has_free_end = bool(self.tap or (self.transformer and not self.transformer.bus_hv) or not buses)
        if self.bus and self.bus not in buses:
            yield "bus", f"В реестре «{element}» не подключается к этим шинам."
        elif not self.bus and not has_free_end:
            yield "bus", f"Укажите шины: {', '.join(f'«{bus}»' for bus in buses)}."
        elif isinstance(element, StationEquipment) and element.substation_id != self.substation_id:
            yield from self.foreign_references(name)
        elif other := Bay.at(element, self.bus).exclude(pk=self.pk).first():
            yield name, f"В этом месте уже есть присоединение «{other}»."

    def _device_problems(self) -> Iterator[Problem]:
        if self.fuse and self.device != Device.FUSE:
            yield "device", "Указан тип предохранителя: выберите аппарат «предохранитель»."
        if self.device in (Device.FUSE, Device.NONE):
            for name in (*BREAKER_TIMES, "second_opening_s"):
                if getattr(self, name) is not None:
                    yield name, "У присоединения нет выключателя: оставьте поле пустым."
        if self.second_opening_s and not self.opening_s:
            yield "opening_s", "Задано время второго выключателя: укажите и время первого."
        fuse_kv = self.fuse.voltage_kv if self.fuse else None
        if fuse_kv and self.bus and not same_voltage_class(fuse_kv, self.bus.voltage_kv):
            yield "fuse", f"Это предохранитель на {format_quantity(fuse_kv, 'кВ')}."
