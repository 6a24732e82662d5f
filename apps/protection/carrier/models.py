import math
from collections.abc import Iterator

from django.db import models

from apps.cards.models import InputRow
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models import Tap
from apps.protection.carrier.ends import ROLES
from apps.protection.carrier.inputs import (
    ARC_A_PER_KM,
    CHARGING_A_PER_KM,
    INRUSH_FACTORS,
    CarrierInputs,
    flag,
)
from apps.protection.common.problems import open_delta_problem

WITH_RECLOSING = "she2710-582"
BREAKER_TIME_S = (0.01, 0.3)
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


class TappedLineInputs(CarrierInputs):
    """What ШЭ2607 081 and 031 share."""

    tables = {"tap_sets": TapSet}

    traction = flag("в сети есть тяговая нагрузка")
    arc_ohm = QuantityField("сопротивление дуги", "R_дуги", "Ом", (0, 200))
    breaker_time_s = QuantityField(
        "полное время отключения выключателя",
        "t_откл",
        "с",
        BREAKER_TIME_S,
        help_text="Наибольшее по концам; для УРОВ.",
    )
    charging_a_per_km = QuantityField(
        "удельный ёмкостный ток I2 при включении",
        "I_2емк.уд",
        "А/км",
        (0, 50),
        optional=True,
        help_text="Для 220 и 330 кВ берётся из стандарта.",
    )
    inrush_factor = QuantityField(
        "коэффициент броска тока намагничивания",
        "C_b",
        "",
        (1, 5),
        optional=True,
        help_text="Для 110 и 220 кВ берётся из стандарта. Нужен при ответвлениях без питания.",
    )

    class Meta(CarrierInputs.Meta):
        abstract = True

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        yield from self._untabulated("charging_a_per_km", CHARGING_A_PER_KM)
        if self.load_taps:
            yield from self._untabulated("inrush_factor", INRUSH_FACTORS)
        for tap in self.load_taps:
            if not tap.transformers or not all(each.uk_percent for each in tap.transformers):
                yield "line", f"У ответвления «{tap.name}» нужен трансформатор с известным напряжением КЗ."

    def table_problems(self) -> Iterator[Problem]:
        named = [row.tap for row in self.rows["tap_sets"]]
        for tap in named:
            if tap not in self.load_taps:
                yield "tap_sets", f"«{tap}» — не ответвление без питания этой линии."
            elif named.count(tap) > 1:
                yield "tap_sets", f"Ответвление «{tap.name}» указано дважды."


class Comparing(CarrierInputs):
    """What the phase-comparison cabinets share."""

    currents_with_load = flag(
        "токи КЗ рассчитаны с учётом нагрузки", "В модели сети переток тогда задаётся по току нагрузки."
    )
    mixed_protections = flag("по концам линии разнотипные защиты", "Микропроцессорная и электромеханическая.")

    class Meta(CarrierInputs.Meta):
        abstract = True


_TERMINALS = {"Линия и терминалы": ["line", "terminal_a", "terminal_b", "terminal_c", "terminal_d"]}
_LOAD = ["load_angle_deg", "load_current_a", "start_above_load"]
_UNTABULATED = {"Для напряжений, которых нет в стандарте": ["charging_a_per_km", "inrush_factor"]}


class PhaseComparisonInputs(TappedLineInputs, Comparing):
    line_fields = ("r0_ohm_per_km", "x0_ohm_per_km", "max_load_a")
    fieldsets = {
        **_TERMINALS,
        "Нагрузка": [*_LOAD, "traction"],
        "Условия работы": [
            "arc_ohm",
            "breaker_time_s",
            "currents_with_load",
            "mixed_protections",
            "u0_from_open_delta",
        ],
        **_UNTABULATED,
    }

    u0_from_open_delta = flag(
        "3U0 от разомкнутого треугольника ТН", "Иначе вычисляется из фазных напряжений."
    )

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        for terminal in filter(None, map(self.terminal, ROLES)):
            if self.u0_from_open_delta and (problem := open_delta_problem(terminal)):
                yield "u0_from_open_delta", problem


class DirectionalInputs(TappedLineInputs):
    fieldsets = {
        **_TERMINALS,
        "Нагрузка": [*_LOAD, "traction"],
        "Условия работы": ["arc_ohm", "breaker_time_s", "has_bypass"],
        **_UNTABULATED,
    }

    has_bypass = flag("линию шунтирует обходная связь", "Например, параллельная линия.")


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


class SinglePoleInputs(Comparing):
    line_fields = ("r0_ohm_per_km", "x0_ohm_per_km", "b1_us_per_km", "max_load_a")
    tables = {"measurements": SelectorMeasurement}
    fieldsets = {
        **_TERMINALS,
        "Нагрузка": _LOAD,
        "Условия работы": ["currents_with_load", "mixed_protections", "has_reactors"],
        "Избиратели": ["earth_fault_ohm", "measured_reduction"],
        "ОАПВ (ШЭ2710 582)": [
            "breaker_a_s",
            "breaker_b_s",
            "breaker_tap_s",
            "breaker_ready_s",
            "first_to_close",
            "arc_a_per_km",
        ],
    }

    has_reactors = flag("на линии есть шунтирующие реакторы")
    earth_fault_ohm = QuantityField(
        "переходное сопротивление однофазного КЗ",
        "R_п",
        "Ом",
        (0, 500),
        optional=True,
        help_text="Нужно, если замеры избирателей даёт модель сети.",
    )
    measured_reduction = QuantityField(
        "меньший kум, при котором повторены замеры",
        "k_ум.зам",
        "",
        (0, 0.95),
        optional=True,
        help_text="Для введённых замеров. Без него уставки подбираются только при kум = 1.",
    )
    breaker_a_s = QuantityField(
        "время отключения выключателя A", "t_ОВ.A", "с", BREAKER_TIME_S, optional=True
    )
    breaker_b_s = QuantityField(
        "время отключения выключателя B", "t_ОВ.B", "с", BREAKER_TIME_S, optional=True
    )
    breaker_tap_s = QuantityField(
        "время отключения выключателей C и D", "t_ОВ.отв", "с", BREAKER_TIME_S, optional=True
    )
    breaker_ready_s = QuantityField(
        "время готовности выключателей",
        "t_гот.выкл",
        "с",
        (1, 600),
        optional=True,
        help_text="Наибольшее из данных изготовителей для цикла О – ВО – ВО.",
    )
    first_to_close = models.CharField(
        "конец, который включает фазу первым",
        max_length=1,
        choices=[(role, role) for role in ROLES],
        default="A",
    )
    arc_a_per_km = QuantityField(
        "удельный ток дуги подпитки",
        "i_д",
        "А/км",
        (0.001, 2),
        optional=True,
        help_text="Амплитуда. Для 330, 500 и 750 кВ берётся из стандарта.",
    )

    @property
    def recloses(self) -> bool:
        return any((terminal := self.terminal(role)) and terminal.type == WITH_RECLOSING for role in ROLES)

    @property
    def has_susceptances(self) -> bool:
        return 0 < (self.line.b0_us_per_km or 0) < (self.line.b1_us_per_km or 0)

    def breaker_field(self, role: str) -> str:
        return {"A": "breaker_a_s", "B": "breaker_b_s"}.get(role, "breaker_tap_s")

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        for tap in self.load_taps:
            yield "line", f"Раздел 7 стандарта не охватывает ответвления без питания, а «{tap.name}» такое."
        if (self.line.x0_ohm_per_km or math.inf) <= self.line.x1_ohm_per_km:
            yield "line", "У линии x0 не больше x1: компенсация тока 3I0 по стандарту к ней неприменима."
        if not self.recloses:
            return
        for name in dict.fromkeys([*map(self.breaker_field, self.ends), "breaker_ready_s"]):
            if getattr(self, name) is None:
                yield name, "Укажите значение: оно нужно для ОАПВ."
        if self.first_to_close not in self.ends:
            yield "first_to_close", "У линии нет такого конца."
        yield from self._untabulated("arc_a_per_km", ARC_A_PER_KM)
        if not self.has_reactors and not self.has_susceptances:
            yield "line", "Для ОКПДУВ линии без реакторов задайте в реестре проводимость b0, меньшую b1."

    def table_problems(self) -> Iterator[Problem]:
        rows = self.rows["measurements"]
        typed = {row.end for row in rows}
        if self.earth_fault_ohm is None and (left := [role for role in self.ends if role not in typed]):
            yield (
                "measurements",
                (
                    f"Введите замеры избирателей для концов: {', '.join(left)}. "
                    "Чтобы их дала модель сети, задайте переходное сопротивление однофазного КЗ."
                ),
            )
        for role in sorted(typed):
            given = {row.case for row in rows if row.end == role}
            absent = [case.label for case in Case if case.is_required and case not in given]
            if role not in self.ends:
                yield "measurements", f"В расчёте нет полукомплекта {role}."
            elif absent:
                yield "measurements", f"У полукомплекта {role} не хватает замеров: {'; '.join(absent)}."
            elif (
                any(case.startswith("z5") for case in given) and {Case.CASCADE_NEAR, Case.CASCADE_FAR} - given
            ):
                yield (
                    "measurements",
                    f"Замеры Z5 полукомплекта {role} нужны для КЗ и в начале, и в конце линии.",
                )
        if any((row.r_reduced_ohm is None) != (self.measured_reduction is None) for row in rows):
            yield "measurements", "Замеры при меньшем kум задаются во всех строках и вместе с самим kум."
