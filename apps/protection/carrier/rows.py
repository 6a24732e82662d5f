"""The rows of the inputs' tables."""

from collections.abc import Iterator

from django.db import models

from apps.cards.models import InputRow
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models import Tap
from apps.protection.carrier.ends import ROLES

OHMS = (-100_000, 100_000)


class TapSet(InputRow):
    """A tap that blocks the line's protection itself, so the ends need not be set against it."""

    PARTIAL, FULL = "partial", "full"

    tap = models.ForeignKey(Tap, models.PROTECT, related_name="+", verbose_name="ответвление")
    kind = models.CharField(
        "комплект",
        max_length=10,
        choices=[
            (PARTIAL, "неполный: блокирует при КЗ за трансформатором"),
            (FULL, "отдельный: блокирует и при броске тока намагничивания"),
        ],
    )

    class Meta(InputRow.Meta):
        verbose_name = "комплект на ответвлении"
        verbose_name_plural = "комплекты защиты на ответвлениях без питания"


class Case(models.TextChoices):
    """The rows of table 7-2, then the same faults between the ends. The load, Z6, is calculated."""

    HEALTHY_NEAR = "z1-near", "Z1: здоровая фаза, КЗ в начале"
    HEALTHY_FAR = "z1-far", "Z1: здоровая фаза, КЗ в конце"
    OPEN_POLE = "z2", "Z2: цикл ОАПВ"
    CLOSING = "z3", "Z3: включение фазы"
    FAULT_NEAR = "z4-near", "Z4: КЗ через Rп в начале"
    FAULT_FAR = "z4-far", "Z4: КЗ через Rп в конце"
    CASCADE_NEAR = "z5-near", "Z5: каскад, КЗ в начале"
    CASCADE_FAR = "z5-far", "Z5: каскад, КЗ в конце"
    HEALTHY_ALONG = "z1-along", "Z1: здоровая фаза, КЗ на линии"
    FAULT_ALONG = "z4-along", "Z4: КЗ через Rп на линии"
    CASCADE_ALONG = "z5-along", "Z5: каскад, КЗ на линии"

    @property
    def is_required(self) -> bool:
        return not (self.startswith("z5") or self.endswith("along"))


class SelectorMeasurement(InputRow):
    end = models.CharField("полукомплект", max_length=1, choices=[(role, role) for role in ROLES])
    case = models.CharField("замер", max_length=10, choices=Case)
    remark = models.CharField("фаза, переток", max_length=60, blank=True)
    r_ohm = QuantityField("R при kум = 1", "R", "Ом", OHMS)
    x_ohm = QuantityField("X при kум = 1", "X", "Ом", OHMS)
    r_reduced_ohm = QuantityField("R при меньшем kум", "R_к", "Ом", OHMS, optional=True)
    x_reduced_ohm = QuantityField("X при меньшем kум", "X_к", "Ом", OHMS, optional=True)

    class Meta(InputRow.Meta):
        verbose_name = "замер избирателя"
        verbose_name_plural = "замеры избирателей по таблице 7-2 (первичные, при обоих направлениях перетока)"

    def problems(self) -> Iterator[Problem]:
        if (self.r_reduced_ohm is None) != (self.x_reduced_ohm is None):
            yield "x_reduced_ohm", "При меньшем kум нужны обе составляющие замера."
        elif self.r_reduced_ohm is not None and bool(self.r_ohm or self.x_ohm) != bool(
            self.r_reduced_ohm or self.x_reduced_ohm
        ):
            yield "x_reduced_ohm", "Нулевой замер остаётся нулевым при любом kум."
