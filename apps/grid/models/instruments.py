from collections.abc import Iterator

from django.db import models

from apps.calc.menu import Menu
from apps.calc.numbers import format_in_full
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models.menus import TerminalTypeField, menu_of
from apps.grid.models.stations import VOLTAGE_LIMITS_KV, StationEquipment

EARTHED_FROM_KV = 100
LOOP_FIELDS = ("cable_length_m", "cable_section_mm2", "devices_ohm")


class CurrentTransformer(StationEquipment):
    slug = "current-transformers"
    fieldsets = {
        "Для проверки на 10 % погрешность": ["accuracy_limit_factor", "rated_burden_va", "winding_ohm"],
        "Вторичная нагрузка: по кабелю и приборам или измеренная": [*LOOP_FIELDS, "burden_ohm"],
    }

    model_name = models.CharField("тип", max_length=100, blank=True)
    primary_a = QuantityField("первичный номинальный ток", "I_1ТТ", "А", (1, 50_000))
    secondary_a = models.PositiveSmallIntegerField(
        "вторичный номинальный ток", choices=[(1, "1 А"), (5, "5 А")]
    )
    accuracy_class = models.CharField(
        "класс точности", max_length=10, choices=[("5P", "5P"), ("10P", "10P")], default="10P"
    )
    accuracy_limit_factor = QuantityField(
        "номинальная предельная кратность",
        "K_ном",
        "",
        (2, 200),
        optional=True,
        help_text="Для обмотки 10P20 это 20.",
    )
    rated_burden_va = QuantityField(
        "номинальная вторичная нагрузка", "S_2ном", "В·А", (0.5, 500), optional=True
    )
    winding_ohm = QuantityField(
        "сопротивление вторичной обмотки",
        "R_обм",
        "Ом",
        (0.001, 200),
        optional=True,
        help_text="Без него малая нагрузка не повышает предельную кратность.",
    )
    cable_length_m = QuantityField(
        "длина кабеля до терминала", "l_каб", "м", (0.1, 3000), optional=True, help_text="В один конец."
    )
    cable_section_mm2 = QuantityField("сечение медной жилы", "q_каб", "мм²", (0.5, 100), optional=True)
    devices_ohm = QuantityField(
        "сопротивление терминалов и приборов",
        "Z_приб",
        "Ом",
        (0, 100),
        optional=True,
        help_text="Всех, что включены в фазу и в обратный провод этой обмотки.",
    )
    burden_ohm = QuantityField(
        "измеренная вторичная нагрузка",
        "Z_нагр",
        "Ом",
        (0.001, 500),
        optional=True,
        help_text="На один ТТ при худшем виде КЗ. Главнее кабеля и приборов.",
    )

    class Meta(StationEquipment.Meta):
        verbose_name = "трансформатор тока"
        verbose_name_plural = "трансформаторы тока"
        constraints = [
            *StationEquipment.Meta.constraints,
            models.CheckConstraint(condition=models.Q(secondary_a__in=[1, 5]), name="ct_secondary"),
        ]

    @property
    def ratio_text(self) -> str:
        return f"{format_in_full(self.primary_a)}/{self.secondary_a} А"

    @property
    def description(self) -> str:
        return f"{self.name}: {self.ratio_text}, класс {self.accuracy_class}"

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        for names, message in (
            (("accuracy_limit_factor", "rated_burden_va"), "Кратность и номинальную нагрузку задают вместе."),
            (LOOP_FIELDS, "Длину кабеля, его сечение и сопротивление приборов задают вместе."),
        ):
            empty = [name for name in names if getattr(self, name) is None]
            yield from ((name, message) for name in empty if len(empty) < len(names))


class VoltageTransformer(StationEquipment):
    slug = "voltage-transformers"

    model_name = models.CharField("тип", max_length=100, blank=True)
    primary_kv = QuantityField("первичное линейное напряжение", "U_1ТН", "кВ", VOLTAGE_LIMITS_KV)
    secondary_v = QuantityField("вторичное линейное напряжение", "U_2ТН", "В", (50, 400), default=100)
    open_delta_v = QuantityField(
        "вторичное напряжение разомкнутого треугольника",
        "U_2Δ",
        "В",
        (30, 400),
        optional=True,
        help_text="В масштабе линейных величин: для обмотки на 100 В это 173,2 В.",
    )

    class Meta(StationEquipment.Meta):
        verbose_name = "трансформатор напряжения"
        verbose_name_plural = "трансформаторы напряжения"

    @property
    def ratio_text(self) -> str:
        return f"{format_in_full(self.primary_kv * 1000)}/{format_in_full(self.secondary_v)} В"

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        # In an earthed network this figure is √3 times the star's line voltage.
        if (
            self.open_delta_v
            and self.primary_kv >= EARTHED_FROM_KV
            and self.open_delta_v < 1.5 * self.secondary_v
        ):
            yield (
                "open_delta_v",
                "Похоже на паспортное напряжение обмотки. Умножьте его на √3: 100 В дают 173,2 В.",
            )


class Terminal(StationEquipment):
    slug = "terminals"

    type = TerminalTypeField("тип терминала", max_length=50)
    serial_number = models.CharField("заводской номер", max_length=50, blank=True)
    ct = models.ForeignKey(
        CurrentTransformer,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="трансформатор тока",
        help_text="Если не указан — ТТ присоединения.",
    )
    vt = models.ForeignKey(
        VoltageTransformer,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="трансформатор напряжения",
        help_text="Если не указан — ТН присоединения.",
    )
    bay = models.ForeignKey(
        "grid.Bay", models.PROTECT, null=True, blank=True, related_name="+", verbose_name="присоединение"
    )
    input_limit_pu = QuantityField(
        "наибольший ток токового входа",
        "k_вх",
        "о.е.",
        (2, 500),
        optional=True,
        help_text="В номинальных токах входа, по руководству терминала: 200 А при входе 5 А — это 40.",
    )

    class Meta(StationEquipment.Meta):
        verbose_name = "терминал"
        verbose_name_plural = "терминалы"

    @property
    def menu(self) -> Menu:
        return menu_of(self.type)

    @property
    def wired_ct(self) -> CurrentTransformer | None:
        return self.ct or (self.bay.ct if self.bay else None)

    @property
    def wired_vt(self) -> VoltageTransformer | None:
        return self.vt or (self.bay.vt if self.bay else None)

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        yield from self.foreign_references("ct", "vt", "bay")
