"""What only the network model needs: system equivalents, bus couplers and named regimes."""

from collections.abc import Iterator

from django.db import models

from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models.base import Equipment, optional_link
from apps.grid.models.lines import Line
from apps.grid.models.machines import Generator, Transformer
from apps.grid.models.stations import (
    VOLTAGE_LIMITS_KV,
    Bus,
    StationEquipment,
    in_service_field,
    same_voltage_class,
)

RESISTANCE_OHM = (0, 10_000)
REACTANCE_OHM = (0.0001, 10_000)


class PowerSystem(StationEquipment):
    slug = "systems"
    fieldsets = {
        "Максимальный режим": ["emf_kv", "r1_ohm", "x1_ohm", "r0_ohm", "x0_ohm"],
        "Минимальный режим": ["emf_min_kv", "r1_min_ohm", "x1_min_ohm", "r0_min_ohm", "x0_min_ohm"],
    }

    bus = models.ForeignKey(Bus, models.PROTECT, related_name="+", verbose_name="шины")
    angle_deg = QuantityField(
        "угол ЭДС", "δ", "°", (-90, 90), default=0, help_text="Задаёт переток мощности до КЗ."
    )
    in_service = in_service_field()
    emf_kv = QuantityField("ЭДС (линейная)", "E_с", "кВ", VOLTAGE_LIMITS_KV)
    r1_ohm = QuantityField("активное сопротивление ПП", "R_1с", "Ом", RESISTANCE_OHM, default=0)
    x1_ohm = QuantityField("реактивное сопротивление ПП", "X_1с", "Ом", REACTANCE_OHM)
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

    class Meta(StationEquipment.Meta):
        verbose_name = "эквивалент системы"
        verbose_name_plural = "эквиваленты системы"

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        yield from self.wrong_bus("bus", self.emf_kv)
        if self.x1_min_ohm and self.x1_min_ohm < self.x1_ohm:
            yield "x1_min_ohm", "В минимальном режиме сопротивление системы не меньше, чем в максимальном."
        if self.emf_min_kv and not (
            self.emf_min_kv <= self.emf_kv and same_voltage_class(self.emf_min_kv, self.emf_kv)
        ):
            yield (
                "emf_min_kv",
                "ЭДС в минимуме должна быть того же класса напряжения и не выше, чем в максимуме.",
            )
        if self.x0_ohm is None and any((self.r0_ohm, self.r0_min_ohm, self.x0_min_ohm)):
            yield "x0_ohm", "Заданы другие данные нулевой последовательности: укажите и это сопротивление."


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
    targets = ("line", "transformer", "generator", "system", "coupler")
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
