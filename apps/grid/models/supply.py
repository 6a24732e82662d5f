"""What only the network model needs: system equivalents, bus couplers and named regimes."""

import math
from collections.abc import Iterator
from typing import Any

from django.db import models

from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.faults.network import SourceLevel
from apps.grid.models.base import Equipment, optional_link
from apps.grid.models.earthing import NeutralEarthing
from apps.grid.models.lines import Line
from apps.grid.models.machines import Generator, Transformer
from apps.grid.models.motors import Motor
from apps.grid.models.reactors import CapacitorBank, SeriesReactor, ShuntReactor
from apps.grid.models.stations import (
    VOLTAGE_LIMITS_KV,
    Bus,
    StationEquipment,
    in_service_field,
    same_voltage_class,
)

RESISTANCE_OHM = (0, 10_000)
REACTANCE_OHM = (0.0001, 10_000)
# Each level is given by one of these; the zero sequence by one of the other two, or not at all.
POSITIVE_WAYS, ZERO_WAYS = ("x1{}_ohm", "i3{}_ka", "sk{}_mva"), ("x0{}_ohm", "i1{}_ka")
MINIMUM = "_min"


def _current(title: str, symbol: str, help_text: str = "") -> Any:
    return QuantityField(title, symbol, "кА", (0.01, 300), optional=True, help_text=help_text)


def _power(title: str, symbol: str) -> Any:
    return QuantityField(title, symbol, "МВ·А", (0.05, 300_000), optional=True)


class PowerSystem(StationEquipment):
    slug = "systems"
    fieldsets = {
        "Максимальный режим": ["emf_kv", "r1_ohm", "x1_ohm", "r0_ohm", "x0_ohm"],
        "Максимальный режим по токам или мощности КЗ, вместо сопротивлений": [
            "i3_ka",
            "sk_mva",
            "i1_ka",
            "x_to_r",
        ],
        "Минимальный режим": ["emf_min_kv", "r1_min_ohm", "x1_min_ohm", "r0_min_ohm", "x0_min_ohm"],
        "Минимальный режим по токам или мощности КЗ": ["i3_min_ka", "sk_min_mva", "i1_min_ka"],
    }

    bus = models.ForeignKey(Bus, models.PROTECT, related_name="+", verbose_name="шины")
    angle_deg = QuantityField(
        "угол ЭДС", "δ", "°", (-90, 90), default=0, help_text="Задаёт переток мощности до КЗ."
    )
    in_service = in_service_field()
    emf_kv = QuantityField("ЭДС (линейная)", "E_с", "кВ", VOLTAGE_LIMITS_KV)
    r1_ohm = QuantityField("активное сопротивление ПП", "R_1с", "Ом", RESISTANCE_OHM, default=0)
    x1_ohm = QuantityField("реактивное сопротивление ПП", "X_1с", "Ом", REACTANCE_OHM, optional=True)
    r0_ohm = QuantityField("активное сопротивление НП", "R_0с", "Ом", RESISTANCE_OHM, optional=True)
    x0_ohm = QuantityField(
        "реактивное сопротивление НП",
        "X_0с",
        "Ом",
        REACTANCE_OHM,
        optional=True,
        help_text="Не заполняйте для сети с изолированной нейтралью.",
    )
    emf_min_kv = QuantityField(
        "ЭДС в минимуме",
        "E_с.мин",
        "кВ",
        VOLTAGE_LIMITS_KV,
        optional=True,
        help_text="Пустые поля — как в максимуме.",
    )
    r1_min_ohm = QuantityField("активное ПП в минимуме", "R_1с.мин", "Ом", RESISTANCE_OHM, optional=True)
    x1_min_ohm = QuantityField("реактивное ПП в минимуме", "X_1с.мин", "Ом", REACTANCE_OHM, optional=True)
    r0_min_ohm = QuantityField("активное НП в минимуме", "R_0с.мин", "Ом", RESISTANCE_OHM, optional=True)
    x0_min_ohm = QuantityField("реактивное НП в минимуме", "X_0с.мин", "Ом", REACTANCE_OHM, optional=True)
    i3_ka = _current("ток трёхфазного КЗ", "I_к3", "На этих шинах, от одной этой системы, при заданной ЭДС.")
    sk_mva = _power("мощность трёхфазного КЗ", "S_к")
    i1_ka = _current("ток однофазного КЗ", "I_к1", "Не заполняйте для сети с изолированной нейтралью.")
    x_to_r = QuantityField(
        "отношение X/R", "tg φ", "", (0.1, 200), optional=True, help_text="Если не задано — без активного."
    )
    i3_min_ka = _current("ток трёхфазного КЗ в минимуме", "I_к3.мин")
    sk_min_mva = _power("мощность КЗ в минимуме", "S_к.мин")
    i1_min_ka = _current("ток однофазного КЗ в минимуме", "I_к1.мин")

    class Meta(StationEquipment.Meta):
        verbose_name = "эквивалент системы"
        verbose_name_plural = "эквиваленты системы"

    def given(self, ways: tuple[str, ...], suffix: str) -> list[str]:
        return [name for way in ways if getattr(self, name := way.format(suffix))]

    def level(self, suffix: str = "") -> SourceLevel:
        """The maximum or, with MINIMUM, the minimum. What that leaves empty is as at the maximum."""

        def own(way: str) -> Any:
            return getattr(self, way.format(suffix))

        def resistance(way: str, at_maximum: complex | None) -> float:
            return float((at_maximum or 0j).real if own(way) is None else own(way))

        greatest = self.level() if suffix else SourceLevel(self.emf_kv, 0j, None)
        emf_kv = own("emf{}_kv") or self.emf_kv
        if power_mva := own("sk{}_mva") or math.sqrt(3) * emf_kv * (own("i3{}_ka") or 0):
            slope = greatest.z1_ohm or complex(1 / (self.x_to_r or math.inf), 1)
            z1_ohm = slope / abs(slope) * emf_kv**2 / power_mva
        else:
            z1_ohm = complex(resistance("r1{}_ohm", greatest.z1_ohm), own("x1{}_ohm") or greatest.z1_ohm.imag)
        z0_ohm = None
        if current_ka := own("i1{}_ka"):
            z0_ohm = z1_ohm * (math.sqrt(3) * emf_kv / current_ka / abs(z1_ohm) - 2)
        elif x0_ohm := own("x0{}_ohm") or (greatest.z0_ohm or 0j).imag:
            z0_ohm = complex(resistance("r0{}_ohm", greatest.z0_ohm), x0_ohm)
        return SourceLevel(emf_kv, z1_ohm, z0_ohm)

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        yield from self.wrong_bus("bus", self.emf_kv)
        if self.x1_min_ohm and self.x1_ohm and self.x1_min_ohm < self.x1_ohm:
            yield "x1_min_ohm", "В минимальном режиме сопротивление системы не меньше, чем в максимальном."
        if self.emf_min_kv and not (
            self.emf_min_kv <= self.emf_kv and same_voltage_class(self.emf_min_kv, self.emf_kv)
        ):
            yield (
                "emf_min_kv",
                "ЭДС в минимуме должна быть того же класса напряжения и не выше, чем в максимуме.",
            )
        others = (self.r0_ohm, self.r0_min_ohm, self.x0_min_ohm, self.i1_min_ka)
        if not self.given(ZERO_WAYS, "") and any(others):
            yield "x0_ohm", "Заданы другие данные нулевой последовательности: укажите и это сопротивление."
        yield from list(self._way_problems()) or self._current_problems()

    def _way_problems(self) -> Iterator[Problem]:
        if not self.given(POSITIVE_WAYS, ""):
            yield "x1_ohm", "Задайте сопротивление системы, ток или мощность трёхфазного КЗ."
        for suffix in ("", MINIMUM):
            for ways, resistance in ((POSITIVE_WAYS, f"r1{suffix}_ohm"), (ZERO_WAYS, f"r0{suffix}_ohm")):
                given = self.given(ways, suffix)
                if given[1:]:
                    yield given[1], "Этот режим уже задан другой величиной. Оставьте одну."
                elif given and not given[0].endswith("_ohm") and getattr(self, resistance):
                    yield resistance, "Режим задан током или мощностью КЗ: вместо него укажите X/R."
        if self.x_to_r and self.x1_ohm:
            yield "x_to_r", "Система задана сопротивлениями: оставьте поле пустым."
        if self.i1_ka and self.given(POSITIVE_WAYS, MINIMUM) and not self.given(ZERO_WAYS, MINIMUM):
            yield "i1_min_ka", "Минимальный режим задан: укажите в нём и ток однофазного КЗ."

    def _current_problems(self) -> Iterator[Problem]:
        levels = {suffix: self.level(suffix) for suffix in ("", MINIMUM)}
        for suffix, level in levels.items():
            if getattr(self, f"i1{suffix}_ka") and not (level.z0_ohm and level.z0_ohm.imag > 0):
                yield f"i1{suffix}_ka", "Ток однофазного КЗ должен быть меньше 1,5 тока трёхфазного."
        greatest, least = (level.emf_kv / abs(level.z1_ohm) for level in levels.values())
        if not (self.x1_ohm and self.x1_min_ohm) and least > greatest * (1 + 1e-9):
            for name in self.given(POSITIVE_WAYS, MINIMUM):
                yield name, "В минимальном режиме ток КЗ получается больше, чем в максимальном."
        if self.i1_ka and (self.i1_min_ka or 0) > self.i1_ka:
            yield "i1_min_ka", "Больше, чем в максимальном режиме."


class Coupler(StationEquipment):
    slug = "couplers"

    bus_a = models.ForeignKey(Bus, models.PROTECT, related_name="+", verbose_name="первые шины")
    bus_b = models.ForeignKey(Bus, models.PROTECT, related_name="+", verbose_name="вторые шины")
    in_service = models.BooleanField("нормально включён", default=True)
    transfer = models.CharField(
        "когда включается нормально отключённый",
        max_length=10,
        default="sections",
        choices=[
            ("sections", "АВР секций: вместо отключённого ввода"),
            ("network", "сетевое АВР: питает линию с обратной стороны"),
            ("never", "не включается"),
        ],
        help_text="Схемы после включения входят в поиск худшего режима.",
    )

    class Meta(StationEquipment.Meta):
        verbose_name = "секционный выключатель"
        verbose_name_plural = "секционные выключатели"

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        yield from self.foreign_references("bus_a", "bus_b")
        if self.bus_a_id == self.bus_b_id or not same_voltage_class(
            self.bus_a.voltage_kv, self.bus_b.voltage_kv
        ):
            yield "bus_b", "Нужны другие шины того же напряжения."


class Regime(Equipment):
    slug = "regimes"

    level = models.CharField(
        "мощность систем",
        max_length=4,
        choices=[("both", "и максимум, и минимум"), ("max", "только максимум"), ("min", "только минимум")],
        default="both",
    )
    in_search = models.BooleanField(
        "учитывать при поиске худшего режима",
        default=True,
        help_text="Вместе с одиночными отключениями, которые программа перебирает сама.",
    )

    class Meta:
        ordering = ["name"]
        verbose_name = "режим сети"
        verbose_name_plural = "режимы сети"
        constraints = [models.UniqueConstraint(fields=["name"], name="regime_name")]

    @property
    def levels(self) -> tuple[str, ...]:
        return ("max", "min") if self.level == "both" else (self.level,)

    def parts(self) -> list[Equipment]:
        return list(self.switchings.all())


class Switching(Equipment):
    """How one element differs in a regime from the normal scheme."""

    slug = "switchings"
    owner_field = "regime"
    targets = (
        *("line", "transformer", "generator", "system", "coupler"),
        *("series_reactor", "shunt_reactor", "capacitor_bank", "motor", "neutral_earthing"),
    )
    fieldsets = {"Элемент: выберите один": [*targets, "element_number"]}

    regime = models.ForeignKey(Regime, models.PROTECT, related_name="switchings", verbose_name="режим")
    state = models.CharField(
        "состояние",
        max_length=10,
        choices=[
            ("out", "отключён"),
            ("earthed", "отключён и заземлён"),
            ("closed", "включён"),
            ("max", "система в максимуме"),
            ("min", "система в минимуме"),
        ],
        default="out",
    )
    line = optional_link(Line, "линия")
    transformer = optional_link(Transformer, "трансформатор")
    generator = optional_link(Generator, "генератор")
    system = optional_link(PowerSystem, "эквивалент системы")
    coupler = optional_link(Coupler, "секционный выключатель")
    series_reactor = optional_link(SeriesReactor, "токоограничивающий реактор")
    shunt_reactor = optional_link(ShuntReactor, "шунтирующий реактор")
    capacitor_bank = optional_link(CapacitorBank, "батарея конденсаторов")
    motor = optional_link(Motor, "электродвигатель")
    neutral_earthing = optional_link(NeutralEarthing, "заземление нейтрали")
    element_number = models.CharField(
        "номер элемента в модели АРМ СРЗА",
        max_length=40,
        blank=True,
        help_text="Для того, чего нет в реестре.",
    )

    class Meta:
        ordering = ["regime__name", "name"]
        verbose_name = "переключение в режиме"
        verbose_name_plural = "переключения в режимах"
        constraints = [models.UniqueConstraint(fields=["regime", "name"], name="switching_name")]

    @property
    def target(self) -> Equipment | None:
        return next((item for name in self.targets if (item := getattr(self, name))), None)

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if sum(bool(getattr(self, name)) for name in (*self.targets, "element_number")) != 1:
            yield "line", "Укажите ровно один элемент."
        elif self.state in ("max", "min") and not self.system:
            yield "state", "Максимум и минимум задаются только эквиваленту системы."
        elif self.state == "earthed" and not (self.line or self.element_number):
            yield "state", "Заземлить можно только линию."
        elif self.neutral_earthing and self.neutral_earthing.transformer:
            yield (
                "neutral_earthing",
                "Оно стоит в нейтрали трансформатора и переключается только вместе с ним.",
            )
