from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db import models

from apps.calc.numbers import format_quantity
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models.base import Equipment, optional_link
from apps.grid.models.machines import Transformer
from apps.grid.models.stations import Bus, in_service_field, same_voltage_class
from apps.grid.models.thermal import THERMAL_FIELDSET, Conductor

LENGTH_LIMITS_KM = (0.01, 2000)
R1_LIMITS = (0.001, 10)
X1_LIMITS = (0.01, 2)
LOAD_LIMITS_A = (0.1, 10_000)
OHM_PER_KM = "Ом/км"
SAME_POINT_KM = 1e-3
PER_KM: dict[str, tuple[str, str, tuple[float, float]]] = {
    "r1_ohm_per_km": ("удельное активное сопротивление ПП", OHM_PER_KM, R1_LIMITS),
    "x1_ohm_per_km": ("удельное реактивное сопротивление ПП", OHM_PER_KM, X1_LIMITS),
    "b1_us_per_km": ("удельная ёмкостная проводимость ПП", "мкСм/км", (0, 500)),
    "r0_ohm_per_km": ("удельное активное сопротивление НП", OHM_PER_KM, (0.001, 20)),
    "x0_ohm_per_km": ("удельное реактивное сопротивление НП", OHM_PER_KM, (0.01, 5)),
    "b0_us_per_km": ("удельная ёмкостная проводимость НП", "мкСм/км", (0, 500)),
}
CONDUCTOR_FIELDSETS = {
    "Прямая последовательность": list(PER_KM)[:3],
    "Нулевая последовательность": list(PER_KM)[3:],
}
AS_THE_LINE = {"optional": True, "help_text": "Если не задано — как у линии."}


def _per_km(name: str, mark: str = "", **options: Any) -> QuantityField:
    title, unit, limits = PER_KM[name]
    return QuantityField(title, f"{name[0]}_{name[1]}{mark}", unit, limits, **options)


@dataclass(frozen=True)
class Stretch:
    """A part of a line's main route with one conductor."""

    conductor: "Line | LineSection"
    start_km: float
    finish_km: float

    @property
    def length_km(self) -> float:
        return self.finish_km - self.start_km


class Line(Conductor):
    """Its per-kilometre fields are those of the main conductor, which holds wherever no section lies."""

    slug = "lines"
    fieldsets = {
        **CONDUCTOR_FIELDSETS,
        "Конструкция и нагрузка": ["phase_spacing_m", "max_load_a", "permitted_current_a", "end_load_a"],
        **THERMAL_FIELDSET,
    }

    bus_from = models.ForeignKey(Bus, models.PROTECT, related_name="+", verbose_name="шины в начале")
    bus_to = optional_link(Bus, "шины в конце", "Не заполняйте, если линия заканчивается нагрузкой.")
    length_km = QuantityField(
        "длина линии",
        "L_л",
        "км",
        LENGTH_LIMITS_KM,
        help_text="Вся, без ответвлений. Участки с другим проводом или кабелем добавляют на странице линии.",
    )
    in_service = in_service_field()
    r1_ohm_per_km = _per_km("r1_ohm_per_km")
    x1_ohm_per_km = _per_km("x1_ohm_per_km")
    b1_us_per_km = _per_km("b1_us_per_km", optional=True)
    r0_ohm_per_km = _per_km("r0_ohm_per_km", optional=True)
    x0_ohm_per_km = _per_km("x0_ohm_per_km", optional=True)
    b0_us_per_km = _per_km("b0_us_per_km", optional=True)
    phase_spacing_m = QuantityField("расстояние между проводами", "l_д", "м", (0.01, 40), optional=True)
    max_load_a = QuantityField(
        "максимальный рабочий ток",
        "I_раб.макс",
        "А",
        LOAD_LIMITS_A,
        optional=True,
        help_text="Наибольший из всех схем, вместе с нагрузкой, которую линия принимает после АВР.",
    )
    permitted_current_a = QuantityField(
        "длительно допустимый ток", "I_доп", "А", LOAD_LIMITS_A, optional=True
    )
    end_load_a = QuantityField(
        "ток нагрузки в конце линии",
        "I_кон",
        "А",
        (0, LOAD_LIMITS_A[1]),
        optional=True,
        help_text="Для линии без шин в конце. Если не задан — рабочий ток за вычетом нагрузки ответвлений.",
    )

    class Meta:
        ordering = ["name"]
        verbose_name = "линия"
        verbose_name_plural = "линии"
        constraints = [
            models.UniqueConstraint(fields=["name"], name="line_name"),
            models.CheckConstraint(condition=~models.Q(bus_from=models.F("bus_to")), name="line_two_ends"),
        ]

    @property
    def voltage_kv(self) -> float:
        return float(self.bus_from.voltage_kv)

    @property
    def buses(self) -> list[Bus]:
        """Those of its two ends, or the one where it ends in a load."""
        return [self.bus_from, *([self.bus_to] if self.bus_to else [])]

    def stretches(self) -> list[Stretch]:
        """The whole main route, from the line's beginning."""
        found, reached_km = [], 0.0
        for section in self.sections.all() if self.pk else ():
            if section.start_km - reached_km >= SAME_POINT_KM:
                found.append(Stretch(self, reached_km, section.start_km))
                reached_km = section.start_km
            reaches_end = self.length_km - section.finish_km < SAME_POINT_KM
            found.append(Stretch(section, reached_km, self.length_km if reaches_end else section.finish_km))
            reached_km = found[-1].finish_km
        return found + ([Stretch(self, reached_km, self.length_km)] if reached_km < self.length_km else [])

    def mean_per_km(self, name: str) -> float | None:
        """Over the main route; None if any of its conductors lacks the value."""
        stretches = self.stretches()
        if any(getattr(each.conductor, name) is None for each in stretches):
            return None
        return sum(getattr(each.conductor, name) * (each.length_km / self.length_km) for each in stretches)

    def couplings(self) -> list["LineCoupling"]:
        return list(LineCoupling.objects.filter(models.Q(line_a=self) | models.Q(line_b=self)))

    def parts(self) -> list[Equipment]:
        return [*self.sections.all(), *self.taps.all(), *self.reactors.all(), *self.couplings()]

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if self.bus_from_id == self.bus_to_id:
            yield "bus_to", "Начало и конец линии — одни и те же шины."
        elif self.bus_to and not same_voltage_class(self.bus_from.voltage_kv, self.bus_to.voltage_kv):
            yield "bus_to", "Напряжение этих шин отличается от напряжения шин в начале линии."
        if self.end_load_a and self.bus_to:
            yield "end_load_a", "У линии есть шины в конце: задайте нагрузку на них."
        elif self.max_load_a and (self.end_load_a or 0) > self.max_load_a:
            yield "end_load_a", "Больше максимального рабочего тока линии."
        if self.pk:
            for section in self.sections.all():
                if section.finish_km - self.length_km >= SAME_POINT_KM:
                    yield "length_km", f"Участок «{section.name}» окажется за концом линии."
            for tap in self.taps.filter(distance_km__gt=self.length_km):
                place = format_quantity(tap.distance_km, "км")
                yield "length_km", f"Ответвление «{tap.name}» на {place} окажется за концом линии."
            for coupling in self.couplings():
                if (coupling.length_km or 0) > self.length_km:
                    yield "length_km", f"Линия окажется короче участка сближения «{coupling.name}»."


class LineSection(Conductor):
    """A part of a line's main route whose wire or cable is not the line's main conductor."""

    slug = "line-sections"
    owner_field = "line"
    fieldsets = CONDUCTOR_FIELDSETS | THERMAL_FIELDSET

    line = models.ForeignKey(Line, models.PROTECT, related_name="sections", verbose_name="линия")
    start_km = QuantityField("начало участка от начала линии", "L_нач", "км", (0, LENGTH_LIMITS_KM[1]))
    length_km = QuantityField(
        "длина участка",
        "L_уч",
        "км",
        (0.005, LENGTH_LIMITS_KM[1]),
        help_text="Вне участков действуют удельные параметры самой линии.",
    )
    is_cable = models.BooleanField("кабельный участок", default=False)
    r1_ohm_per_km = _per_km("r1_ohm_per_km", ".уч")
    x1_ohm_per_km = _per_km("x1_ohm_per_km", ".уч")
    b1_us_per_km = _per_km("b1_us_per_km", ".уч", optional=True)
    r0_ohm_per_km = _per_km("r0_ohm_per_km", ".уч", optional=True)
    x0_ohm_per_km = _per_km("x0_ohm_per_km", ".уч", optional=True)
    b0_us_per_km = _per_km("b0_us_per_km", ".уч", optional=True)

    class Meta:
        ordering = ["line__name", "start_km"]
        verbose_name = "участок линии"
        verbose_name_plural = "участки линий"
        constraints = [models.UniqueConstraint(fields=["line", "name"], name="linesection_name")]

    @property
    def finish_km(self) -> float:
        return float(self.start_km + self.length_km)

    def wholes(self) -> list[Equipment]:
        return [self.line]

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if self.finish_km - self.line.length_km >= SAME_POINT_KM:
            length = format_quantity(self.line.length_km, "км")
            yield "length_km", f"Участок выходит за конец линии: её длина {length}."
        for other in LineSection.objects.filter(line=self.line).exclude(pk=self.pk):
            if min(self.finish_km, other.finish_km) - max(self.start_km, other.start_km) >= SAME_POINT_KM:
                span = (format_quantity(km, "км") for km in (other.start_km, other.finish_km))
                yield "start_km", "Участок накладывается на «{}»: от {} до {}.".format(other.name, *span)


class Tap(Conductor):
    slug = "taps"
    owner_field = "line"
    fieldsets = {
        "Провод ответвления": list(PER_KM),
        "Подстанция ответвления": ["transformer", "second_transformer", "max_load_a", "bus", "is_fed"],
        **THERMAL_FIELDSET,
    }

    line = models.ForeignKey(Line, models.PROTECT, related_name="taps", verbose_name="линия")
    distance_km = QuantityField("расстояние от начала линии", "L_л-отв", "км", (0, LENGTH_LIMITS_KM[1]))
    length_km = QuantityField("длина ответвления", "L_отв", "км", (0, 500))
    r1_ohm_per_km = _per_km("r1_ohm_per_km", ".отв", **AS_THE_LINE)
    x1_ohm_per_km = _per_km("x1_ohm_per_km", ".отв", **AS_THE_LINE)
    b1_us_per_km = _per_km("b1_us_per_km", ".отв", **AS_THE_LINE)
    r0_ohm_per_km = _per_km("r0_ohm_per_km", ".отв", **AS_THE_LINE)
    x0_ohm_per_km = _per_km("x0_ohm_per_km", ".отв", **AS_THE_LINE)
    b0_us_per_km = _per_km("b0_us_per_km", ".отв", **AS_THE_LINE)
    transformer = models.ForeignKey(
        Transformer,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="трансформатор",
        help_text="Без трансформатора и шин ответвление заканчивается нагрузкой.",
    )
    bus = models.ForeignKey(
        Bus,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="шины в конце ответвления",
        help_text="Нужны, только если там есть питание или свой комплект защиты.",
    )
    is_fed = models.BooleanField(
        "ответвление с питанием", default=False, help_text="Полноправный конец линии со своим выключателем."
    )
    second_transformer = models.ForeignKey(
        Transformer,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="второй трансформатор",
        help_text="Если от ответвления питаются два. В расчётах они работают параллельно.",
    )
    max_load_a = QuantityField(
        "максимальный ток нагрузки", "I_отв", "А", (0, LOAD_LIMITS_A[1]), optional=True
    )

    class Meta:
        ordering = ["line__name", "distance_km", "name"]
        verbose_name = "ответвление"
        verbose_name_plural = "ответвления"
        constraints = [models.UniqueConstraint(fields=["line", "name"], name="tap_name")]

    @property
    def transformers(self) -> list[Transformer]:
        return [item for item in (self.transformer, self.second_transformer) if item]

    def conductor(self, name: str) -> "Tap | Line":
        """Whose per-kilometre value holds on this tap."""
        return self.line if getattr(self, name) is None else self

    def wholes(self) -> list[Equipment]:
        return [self.line]

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if self.distance_km > self.line.length_km:
            length = format_quantity(self.line.length_km, "км")
            yield "distance_km", f"Ответвление лежит за концом линии: её длина {length}."
        if self.second_transformer and not self.transformer:
            yield "transformer", "Укажите трансформатор ответвления."
        if self.is_fed and not self.bus:
            yield "bus", "У ответвления с питанием нужно указать шины."
        if self.bus and not same_voltage_class(self.bus.voltage_kv, self.line.voltage_kv):
            yield "bus", "Напряжение этих шин отличается от напряжения линии."
        if self.transformer and self.second_transformer_id == self.transformer_id:
            yield "second_transformer", "Этот трансформатор уже указан первым."
        for name in ("transformer", "second_transformer"):
            transformer = getattr(self, name)
            if transformer and not same_voltage_class(transformer.u_hv_kv, self.line.voltage_kv):
                voltages = (format_quantity(kv, "кВ") for kv in (transformer.u_hv_kv, self.line.voltage_kv))
                yield name, "Обмотка ВН трансформатора — {}, а линия — {}.".format(*voltages)


class LineCoupling(Equipment):
    """Zero-sequence mutual impedance of two lines that run side by side."""

    slug = "line-couplings"

    line_a = models.ForeignKey(Line, models.PROTECT, related_name="+", verbose_name="первая линия")
    line_b = models.ForeignKey(Line, models.PROTECT, related_name="+", verbose_name="вторая линия")
    length_km = QuantityField("длина участка сближения", "L_М", "км", LENGTH_LIMITS_KM)
    start_a_km = QuantityField("начало участка от начала первой линии", "L_1", "км", (0, 2000), default=0)
    start_b_km = QuantityField("начало участка от начала второй линии", "L_2", "км", (0, 2000), default=0)
    direction = models.CharField(
        "направление линий",
        max_length=10,
        blank=True,
        choices=[("", "по общим шинам"), ("same", "согласно"), ("opposite", "встречно")],
    )
    r0m_ohm_per_km = QuantityField(
        "удельное активное сопротивление взаимоиндукции", "r_0М", OHM_PER_KM, (0, 5)
    )
    x0m_ohm_per_km = QuantityField(
        "удельное реактивное сопротивление взаимоиндукции", "x_0М", OHM_PER_KM, (0.001, 5)
    )

    class Meta:
        ordering = ["name"]
        verbose_name = "взаимоиндукция линий"
        verbose_name_plural = "взаимоиндукция линий"
        constraints = [models.UniqueConstraint(fields=["name"], name="linecoupling_name")]

    def wholes(self) -> list[Equipment]:
        return [self.line_a, self.line_b]

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        if self.line_a_id == self.line_b_id:
            yield "line_b", "Выберите две разные линии."
        yield from self.misfits()

    def misfits(self) -> Iterator[Problem]:
        """Needs neither line to be saved."""
        for line, start_km in ((self.line_a, self.start_a_km), (self.line_b, self.start_b_km)):
            if round(start_km + self.length_km, 6) > line.length_km:
                yield "length_km", f"Участок сближения выходит за конец линии «{line}»."
            if line.x0_ohm_per_km and self.x0m_ohm_per_km >= line.x0_ohm_per_km:
                yield (
                    "x0m_ohm_per_km",
                    f"Взаимное сопротивление должно быть меньше собственного x0 линии «{line}».",
                )
