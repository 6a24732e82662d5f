"""A row of the table «protections below»: another calculation, or typed data of a fuse or a relay."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db import models

from apps.calc.curves import DEFINITE, OPERATING_CURVES, Stage
from apps.calc.result import PRACTICE
from apps.cards.models import Calculation, InputRow
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models.fuses import CURRENT_LIMITS_A, FUSE_STAGE, points_problems, stage_by_points
from apps.grid.models.stages import RELAYS, TYPED_CURVES
from apps.grid.models.stations import VOLTAGE_LIMITS_KV
from apps.protection.common.offers import overcurrent_offer_problem

STANDARD = "СТО 34.01-2.2-032-2017"
OPENING_LIMITS_S = (0.01, 0.5)


@dataclass(frozen=True)
class RelayKind:
    title: str
    step_s: float = 0  # the least grading step above such a device; 0 leaves it to the method
    ref: str = f"{STANDARD}, п. 5.2"
    coordination: float = 0  # the least kн.с above it, likewise


FUSE = "fuse"
RELAY_KINDS = {
    "digital": RelayKind(RELAYS["digital"]),
    "static": RelayKind(RELAYS["static"], 0.4),
    "rt40": RelayKind(RELAYS["rt40"], 0.5, PRACTICE),
    "rt80": RelayKind(RELAYS["rt80"], 0.6),
    "rtv": RelayKind(RELAYS["rtv"], 0.8, coordination=1.3),
    FUSE: RelayKind("предохранитель", 0.3, PRACTICE),
}


class ProtectionBelow(InputRow):
    """Subclass it in a family, with `class Meta(ProtectionBelow.Meta)`, and list it in `tables`."""

    in_parallel: Any = None  # a family may make it a field: how many such protections share the current
    reverse: Any = False  # likewise: it is below the stages that look at the bus
    opening_s: Any = None  # likewise: the opening time of its breaker

    calculation = models.ForeignKey(
        Calculation,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="расчёт",
        help_text="Уставки берутся из него. Если расчёта нет, опишите защиту в следующих полях.",
    )
    name = models.CharField("наименование", max_length=100, blank=True)
    relay = models.CharField(
        "тип защиты",
        max_length=10,
        blank=True,
        choices=[(key, kind.title) for key, kind in RELAY_KINDS.items()],
        help_text="От него зависит ступень селективности.",
    )
    voltage_kv = QuantityField(
        "напряжение",
        "U_пред",
        "кВ",
        VOLTAGE_LIMITS_KV,
        optional=True,
        help_text="Только для защиты за трансформатором: её токи задаются на этом напряжении.",
    )
    pickup_a = QuantityField("ток срабатывания МТЗ", "I_с.з.пред", "А", CURRENT_LIMITS_A, optional=True)
    curve = models.PositiveSmallIntegerField(
        "характеристика",
        null=True,
        blank=True,
        choices=[(number, OPERATING_CURVES[number].name) for number in TYPED_CURVES],
        help_text="Если не выбрана — независимая.",
    )
    time_s = QuantityField(
        "время МТЗ или коэффициент k",
        "t_с.з.пред",
        "с",
        (0, 300),
        optional=True,
        help_text="Для зависимой характеристики — её коэффициент k.",
    )
    cutoff_a = QuantityField("ток отсечки без выдержки", "I_с.о.пред", "А", CURRENT_LIMITS_A, optional=True)
    points = models.CharField(
        "характеристика по точкам",
        max_length=400,
        blank=True,
        help_text="«Ток, А: время, с» через точку с запятой: 100: 10; 200: 0,5. "
        "Для предохранителя — верхняя граница времени отключения.",
    )
    other_load_a = QuantityField(
        "нагрузка остальных элементов",
        "ΣI_раб",
        "А",
        (0, 50_000),
        optional=True,
        help_text="Рабочий ток, идущий через рассчитываемую защиту помимо этой. "
        "Если не задан — разность рабочих токов двух расчётов.",
    )
    max_fault_a = QuantityField(
        "наибольший ток КЗ за защитой",
        "I_к.пред",
        "А",
        CURRENT_LIMITS_A,
        optional=True,
        help_text="На её напряжении. Если не задан — ток КЗ в конце защищаемого участка.",
    )

    class Meta(InputRow.Meta):
        abstract = True
        verbose_name = "нижестоящая защита"
        verbose_name_plural = "нижестоящие защиты"

    def typed_stages(self) -> tuple[Stage, ...]:
        if self.points:
            main = stage_by_points(FUSE_STAGE if self.relay == FUSE else "МТЗ", self.points)
        else:
            main = Stage("МТЗ", self.pickup_a, self.time_s, self.curve or DEFINITE)
        return (main, Stage("ТО", self.cutoff_a, 0)) if self.cutoff_a else (main,)

    def problems(self) -> Iterator[Problem]:
        if self.calculation:
            yield from self._reference_problems(self.calculation)
            return
        if not self.name:
            yield "name", "Выберите расчёт или назовите защиту и задайте её уставки."
        if not self.relay:
            yield "relay", "Укажите тип защиты: от него зависит ступень селективности."
        if self.points:
            yield from self._points_problems()
        elif self.relay == FUSE:
            yield "points", "Задайте характеристику точками «ток, А: время, с», например 100: 10; 200: 0,5."
        else:
            for name in ("pickup_a", "time_s"):
                if getattr(self, name) is None:
                    yield name, "Задайте уставку или характеристику по точкам."
            if self.cutoff_a and self.pickup_a and self.cutoff_a <= self.pickup_a:
                yield "cutoff_a", "Ток отсечки должен быть больше тока срабатывания МТЗ."
            if self.max_fault_a and self.pickup_a and self.max_fault_a <= self.pickup_a:
                yield "max_fault_a", "Наибольший ток КЗ должен быть больше тока срабатывания МТЗ."

    def _filled(self, *names: str) -> list[str]:
        return [name for name in names if getattr(self, name) not in (None, "")]

    def _points_problems(self) -> Iterator[Problem]:
        yield from points_problems(self.points)
        for name in self._filled("pickup_a", "curve", "time_s"):
            yield name, "Характеристика уже задана по точкам: оставьте поле пустым."

    def _reference_problems(self, calculation: Calculation) -> Iterator[Problem]:
        typed = ("name", "relay", "voltage_kv", "pickup_a", "curve", "time_s", "cutoff_a", "points")
        for name in self._filled(*typed):
            yield name, "Эти данные берутся из выбранного расчёта: оставьте поле пустым."
        if problem := overcurrent_offer_problem(calculation):
            yield "calculation", problem


class BreakerBelow(ProtectionBelow):
    opening_s = QuantityField(
        "время отключения выключателя",
        "t_откл",
        "с",
        OPENING_LIMITS_S,
        optional=True,
        help_text="Входит в ступень селективности. Если не задано — из её расчёта или как у своего.",
    )

    class Meta(ProtectionBelow.Meta):
        abstract = True
