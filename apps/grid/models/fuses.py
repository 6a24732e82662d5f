"""The department's catalogue of fuses, and curves given by points."""

import re
from collections.abc import Iterator

from django.db import models

from apps.calc.curves import TABULATED, Point, Stage, points_problem
from apps.calc.numbers import format_quantity, parse_number
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models.base import Equipment
from apps.grid.models.stations import VOLTAGE_LIMITS_KV

CURRENT_LIMITS_A = (0.1, 500_000)
FUSE_STAGE = "Плавкая вставка"


def parse_points(text: str) -> tuple[Point, ...]:
    """«100: 10; 200: 0,5» is 10 s at 100 A and 0.5 s at 200 A. Raises ValueError in Russian."""
    pairs = [part.split(":") for part in re.split(r"[;\n]", text) if part.strip()]
    if any(len(pair) != 2 for pair in pairs):
        raise ValueError("Запишите точки как «ток: время» через точку с запятой: 100: 10; 200: 0,5.")
    points = tuple((float(parse_number(current)), float(parse_number(time))) for current, time in pairs)
    if problem := points_problem(points):
        raise ValueError(problem)
    if points[0][0] < CURRENT_LIMITS_A[0] or points[-1][0] > CURRENT_LIMITS_A[1]:
        raise ValueError("Проверьте токи в точках: нужны первичные амперы.")
    return points


def points_problems(text: str) -> Iterator[Problem]:
    try:
        parse_points(text)
    except ValueError as error:
        yield "points", str(error)


def stage_by_points(name: str, text: str) -> Stage:
    points = parse_points(text)
    first_a = points[0][0]
    multiples = tuple((current / first_a, time) for current, time in points)
    return Stage(name, first_a, 1, TABULATED, points=multiples)


class FuseType(Equipment):
    slug = "fuse-types"

    voltage_kv = QuantityField("номинальное напряжение", "U_ном", "кВ", VOLTAGE_LIMITS_KV)
    rated_current_a = QuantityField("номинальный ток вставки", "I_вст", "А", (0.1, 5000))
    points = models.CharField(
        "характеристика по точкам",
        max_length=400,
        help_text="Верхняя граница времени отключения, «ток, А: время, с» через точку с запятой: "
        "100: 10; 200: 0,5.",
    )
    source = models.CharField("откуда взята характеристика", max_length=200, blank=True)

    class Meta:
        ordering = ["voltage_kv", "rated_current_a", "name"]
        verbose_name = "тип предохранителя"
        verbose_name_plural = "типы предохранителей"
        constraints = [models.UniqueConstraint(fields=["name"], name="fusetype_name")]

    @property
    def stage(self) -> Stage:
        return stage_by_points(FUSE_STAGE, self.points)

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if wrong := list(points_problems(self.points)):
            yield from wrong
        elif self.stage.pickup_a <= self.rated_current_a:
            rated = format_quantity(self.rated_current_a, "А")
            yield "points", f"Вставка не плавится при токе до номинального ({rated}). Нужны амперы."
