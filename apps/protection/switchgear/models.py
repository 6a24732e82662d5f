from collections.abc import Iterator
from typing import Any

from django.db import models

from apps.calc.numbers import format_quantity
from apps.cards.models import Calculation, Seat
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.faults.zones.scheme import Closing
from apps.grid.models import Bus, Coupler, Equipment, Line, Transformer
from apps.protection.common.distribution.inputs import (
    CORE,
    BayInputs,
    BreakerInputs,
    LineInputs,
    SupplyInputs,
    closing_field,
)
from apps.protection.common.distribution.quantities import ROLE
from apps.protection.common.fields import link
from apps.protection.common.problems import FaultProblems, ValueOf, out_of_order
from apps.protection.common.protection_below import BreakerBelow
from apps.protection.common.working_current import is_found
from apps.protection.switchgear import quantities as q

HIGHEST_VOLTAGE = 1.2  # of the nominal one
LOAD_LIMITS_A = (1, 20_000)


def _arc_field() -> Any:
    return models.BooleanField(
        "защита от дуговых замыканий (ЗДЗ)", default=False, help_text="Если в ячейке есть датчики дуги."
    )


class BayBelow(BreakerBelow):
    class Meta(BreakerBelow.Meta):
        pass


class FeederInputs(LineInputs):
    tables = {"below": BayBelow}
    fieldsets = {
        "Присоединение": LineInputs.line_fields,
        "Токовые защиты": ["self_start", "curve", "cutoff", "delayed_cutoff", *LineInputs.transformer_fields],
        "Замыкания на землю": [
            "earth_sensor",
            "earth_direction",
            *LineInputs.capacitance_fields,
            "core_ratio",
            "core_unbalance_a",
            "earth_below_s",
        ],
        "ЗДЗ и автоматика": ["arc", "breaker_failure", *LineInputs.reclosing_fields],
    }

    cutoff = models.BooleanField(
        "токовая отсечка (ТО)", default=True, help_text="Выводится сама, если не имеет полезной зоны."
    )
    delayed_cutoff = models.BooleanField("отсечка с выдержкой времени (ТОВВ)", default=False)
    core_ratio = QuantityField("коэффициент трансформации ТТНП", "n_ТТНП", "", (1, 1000), optional=True)
    earth_direction = models.BooleanField(
        "направленная защита от ОЗЗ",
        default=False,
        help_text="Не отстраивается от собственного ёмкостного тока линии. Терминалу нужен ТН.",
    )
    arc = _arc_field()
    breaker_failure = models.BooleanField("УРОВ", default=True)

    def problems(self) -> Iterator[Problem]:
        yield from self.place_problems("line", needs_ct=True)
        yield from super().problems()
        if self.earth_sensor == CORE and not self.core_ratio:
            yield "core_ratio", "Нужен, чтобы перевести уставку защиты от ОЗЗ во вторичный ток."
        if self.earth_direction and not self.earth_sensor:
            yield "earth_sensor", "Выберите исполнение направленной защиты от ОЗЗ."
        elif self.earth_direction and not self.terminal.wired_vt:
            yield "earth_direction", "Укажите у терминала в реестре трансформатор напряжения."


class BusBreakerInputs(BreakerInputs):
    """A breaker that feeds a bus section. A subclass names its `element` and the `buses` that it may feed."""

    tables = {"below": BayBelow}
    feeds_own_bus = False  # or else the one at the element's other end

    bus_protection = models.BooleanField("логическая защита шин (ЛЗШ)", default=True)
    arc = _arc_field()
    breaker_failure = models.BooleanField("УРОВ", default=True)

    class Meta(BreakerInputs.Meta):
        abstract = True

    def fault_problems(self, value_of: ValueOf) -> FaultProblems:
        return out_of_order(value_of, [(q.BUS_MIN, q.BUS_MAX), (q.RESERVE_MIN, q.BUS_MIN)])


class SectionInputs(BusBreakerInputs):
    fieldsets = {
        "Присоединение": ["coupler", "terminal", "opening_s", "closing_s"],
        "Защиты и автоматика": [
            "max_load_a",
            "self_start",
            "curve",
            "bus_protection",
            "arc",
            "transfer",
            "breaker_failure",
        ],
    }

    coupler = models.ForeignKey(
        Coupler, models.PROTECT, related_name="+", verbose_name="секционный выключатель"
    )
    max_load_a = QuantityField(
        "максимальный рабочий ток",
        "I_раб.макс",
        "А",
        LOAD_LIMITS_A,
        optional=True,
        help_text="Нагрузка более загруженной секции. Если не задан — по нагрузкам в реестре.",
    )
    transfer = models.BooleanField("АВР", default=True)
    closing_s = closing_field()

    @property
    def subject(self) -> Coupler:
        return self.coupler

    element = subject

    @property
    def bus(self) -> Bus:
        return self.coupler.bus_a

    @property
    def buses(self) -> list[Bus]:
        return [self.coupler.bus_a, self.coupler.bus_b]

    def seats(self) -> dict[str, Seat]:
        return {ROLE: Seat(self.coupler, self.bus, {"opening_s": "opening_s", "closing_s": "closing_s"})}

    def problems(self) -> Iterator[Problem]:
        yield from self.place_problems("coupler", needs_ct=True)
        if self.transfer and self.coupler.transfer == Closing.NEVER:
            yield "transfer", "По реестру этот выключатель не включается."
        if not (self.max_load_a or is_found(self, self.coupler, self.bus)):
            yield "max_load_a", "Задайте его или внесите нагрузки секций и считайте токи КЗ по реестру."


class IncomerInputs(BusBreakerInputs, SupplyInputs):
    fieldsets = {
        "Присоединение": ["bus", "transformer", "line", "terminal", "opening_s"],
        "Защиты": [
            "max_load_a",
            "self_start",
            "curve",
            "voltage_start",
            "acceleration",
            "bus_protection",
            "arc",
            "breaker_failure",
        ],
        "Защита минимального напряжения": ["undervoltage", *SupplyInputs.supply_fields],
    }
    feeds_own_bus = True

    bus = models.ForeignKey(Bus, models.PROTECT, related_name="+", verbose_name="секция шин")
    transformer = link(Transformer, "питающий трансформатор", optional=True)
    line = link(Line, "питающая линия", "Если секция питается не от трансформатора.", optional=True)
    max_load_a = QuantityField(
        "максимальный рабочий ток",
        "I_раб.макс",
        "А",
        LOAD_LIMITS_A,
        optional=True,
        help_text="С нагрузкой соседней секции. Если не задан — по нагрузкам в реестре, а без них — "
        "по данным трансформатора или линии.",
    )
    voltage_start = models.BooleanField(
        "пуск МТЗ по напряжению", default=True, help_text="С ним МТЗ не отстраивается от самозапуска."
    )
    acceleration = models.BooleanField("ускорение МТЗ при включении", default=True)
    undervoltage = models.BooleanField("ЗМН", default=True)

    class Meta(BusBreakerInputs.Meta):
        pass

    @property
    def subject(self) -> Bus:
        return self.bus

    @property
    def element(self) -> Equipment:
        element: Equipment = self.transformer or self.line
        return element

    @property
    def buses(self) -> list[Bus]:
        return [self.bus]

    def seats(self) -> dict[str, Seat]:
        return {ROLE: Seat(self.element, self.bus, {"opening_s": "opening_s"})}

    @property
    def winding_field(self) -> str:
        """The rated voltage of the transformer's winding at this bus; empty if none is there."""
        if self.transformer and self.transformer.bus_lv2 == self.bus:
            return "u_lv2_kv" if self.transformer.u_lv2_kv else "u_lv_kv"
        for side in ("lv", "mv", "hv"):
            if getattr(self.transformer, f"bus_{side}") == self.bus:
                return f"u_{side}_kv"
        return ""

    def problems(self) -> Iterator[Problem]:
        yield from self.place_problems("bus", needs_ct=True, needs_vt=True)
        yield from self.supply_problems()
        if bool(self.transformer) == bool(self.line):
            yield "transformer", "Укажите, от чего питается секция: либо трансформатор, либо линию."
        elif self.transformer and not self.winding_field:
            yield "transformer", "В реестре этот трансформатор не подключён к выбранной секции."
        elif self.line and self.bus not in (self.line.bus_from, self.line.bus_to):
            yield "line", "Эта линия не подходит к выбранной секции."
        elif self.line and not (
            self.max_load_a or self.line.max_load_a or is_found(self, self.line, self.bus)
        ):
            yield "max_load_a", "Задайте рабочий ток здесь или у линии в реестре."

    def fault_problems(self, value_of: ValueOf) -> FaultProblems:
        yield from super().fault_problems(value_of)
        if (value_of(q.RESIDUAL_MAX) or 0) > HIGHEST_VOLTAGE * self.bus.voltage_kv:
            yield q.RESIDUAL_MAX, f"Больше напряжения сети ({format_quantity(self.bus.voltage_kv, 'кВ')})."


class VoltageBayInputs(BayInputs, SupplyInputs):
    fieldsets = {
        "Присоединение": ["bus", "terminal", "incomer", "protection_s"],
        "Ступени": ["motor_stages", "overvoltage", "transfer_start", *SupplyInputs.supply_fields],
    }

    bus = models.ForeignKey(Bus, models.PROTECT, related_name="+", verbose_name="секция шин")
    incomer = link(
        Calculation,
        "расчёт защит ввода",
        "Если не выбран — защиты вводов этой секции по реестру.",
        optional=True,
    )
    protection_s = QuantityField(
        "время МТЗ ввода", "t_МТЗ", "с", (0, 100), optional=True, help_text="Если расчёта ввода нет."
    )
    motor_stages = models.BooleanField(
        "ЗМН-1 и ЗМН-2", default=True, help_text="Отключают неответственные и ответственные двигатели."
    )
    overvoltage = models.BooleanField("ЗПН", default=True)
    transfer_start = models.BooleanField("ЗМН-3: пуск АВР", default=True)

    class Meta(BayInputs.Meta):
        pass

    @property
    def subject(self) -> Bus:
        return self.bus

    def problems(self) -> Iterator[Problem]:
        yield from self.place_problems("bus", needs_ct=False, needs_vt=True)
        yield from self.supply_problems()
        if self.incomer and self.protection_s is not None:
            yield "protection_s", "Нужно одно из двух: расчёт защит ввода или время его МТЗ."
