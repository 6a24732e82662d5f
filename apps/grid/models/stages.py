"""The stages of a protection that has no card here: an old panel, another maker's, another company's."""

from collections.abc import Iterator
from typing import Any

from django.db import models

from apps.calc.curves import DEFINITE, OPERATING_CURVES, Stage
from apps.calc.functions import FUNCTION_TITLES, Function
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models.base import LABEL_SEPARATOR, Equipment
from apps.grid.models.bays import Bay
from apps.grid.models.fuses import CURRENT_LIMITS_A, points_problems, stage_by_points

TYPED_CURVES = (DEFINITE, 2, 3, 4, 5, 6, 7, 8, 11, 12, 13, 14, 15)
RELAYS = {
    "digital": "цифровое реле",
    "static": "статическое реле",
    "rt40": "РТ-40 с реле времени",
    "rt80": "РТ-80, РТ-90",
    "rtv": "РТВ",
}
PHASE_CURRENT = (Function.CUTOFF, Function.OVERCURRENT)
_BY_CURRENT = (*PHASE_CURRENT, Function.ZERO_SEQUENCE, Function.EARTH_FAULT)
_FUNCTIONS = (*_BY_CURRENT, Function.DISTANCE, Function.DIFFERENTIAL)


class Direction(models.TextChoices):
    NONE = "none", "ненаправленная"
    FORWARD = "forward", "от шин"
    REVERSE = "reverse", "к шинам"


class ProtectionStage(Equipment):
    slug = "protection-stages"
    owner_field = "bay"
    fieldsets = {
        "Защита": ["function", "relay", "direction"],
        "Уставки в первичных величинах": ["pickup_a", "reach_ohm", "time_s", "curve", "points"],
    }

    bay = models.ForeignKey(Bay, models.PROTECT, related_name="stages", verbose_name="присоединение")
    function = models.CharField(
        "вид защиты", max_length=20, choices=[(each.value, FUNCTION_TITLES[each]) for each in _FUNCTIONS]
    )
    relay = models.CharField(
        "тип реле",
        max_length=10,
        choices=list(RELAYS.items()),
        help_text="От него зависит ступень селективности.",
    )
    direction = models.CharField("направление", max_length=10, choices=Direction, default=Direction.NONE)
    pickup_a = QuantityField(
        "ток срабатывания",
        "I_с.з",
        "А",
        CURRENT_LIMITS_A,
        optional=True,
        help_text="Для защит от замыканий на землю — 3I0.",
    )
    reach_ohm = QuantityField(
        "сопротивление срабатывания",
        "Z_с.з",
        "Ом",
        (0.01, 5000),
        optional=True,
        help_text="Для дистанционной защиты: по углу линии.",
    )
    time_s = QuantityField(
        "время или коэффициент k",
        "t_с.з",
        "с",
        (0, 300),
        optional=True,
        help_text="Для зависимой характеристики — её коэффициент k.",
    )
    curve = models.PositiveSmallIntegerField(
        "характеристика",
        null=True,
        blank=True,
        choices=[(number, OPERATING_CURVES[number].name) for number in TYPED_CURVES],
        help_text="Если не выбрана — независимая.",
    )
    points = models.CharField(
        "характеристика по точкам",
        max_length=400,
        blank=True,
        help_text="Вместо тока и времени: «ток, А: время, с» через точку с запятой.",
    )

    class Meta:
        ordering = ["bay__substation__name", "bay__name", "function", "time_s", "name"]
        verbose_name = "ступень защиты без расчёта"
        verbose_name_plural = "ступени защит без расчёта"
        constraints = [models.UniqueConstraint(fields=["bay", "name"], name="protectionstage_name")]

    @property
    def label(self) -> str:
        return f"{self.bay.label}{LABEL_SEPARATOR}{self.name}"

    @property
    def stage(self) -> Stage:
        """Of one that measures current."""
        if self.points:
            return stage_by_points(self.name, self.points)
        return Stage(self.name, self.pickup_a, self.time_s, self.curve or DEFINITE)

    def wholes(self) -> list[Equipment]:
        return [self.bay]

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        needed: tuple[str, ...] = ("pickup_a", "time_s")
        allowed: tuple[str, ...] = ("curve",) if self.function == Function.OVERCURRENT else ()
        if self.function == Function.DISTANCE:
            needed = ("reach_ohm", "time_s")
        elif self.function == Function.DIFFERENTIAL:
            needed, allowed = (), ("time_s",)
        elif self.points and self.function == Function.OVERCURRENT:
            needed, allowed = ("points",), ()
            yield from points_problems(self.points)
        for name in ("pickup_a", "reach_ohm", "time_s", "curve", "points"):
            value: Any = getattr(self, name)
            if name in needed and value is None:
                yield name, "Для такой защиты это значение нужно."
            elif value not in (None, "") and name not in (*needed, *allowed):
                yield name, "Для такой защиты это значение не задают: оставьте поле пустым."
