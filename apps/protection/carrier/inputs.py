"""What the inputs of all the cabinets share."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any, ClassVar

from django.db import models

from apps.calc.numbers import format_quantity
from apps.cards.models import MethodInputs
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models import Line, Tap, Terminal
from apps.protection.carrier import quantities as q
from apps.protection.carrier.ends import ROLES, End, main_ends
from apps.protection.common.fields import link
from apps.protection.common.problems import (
    FaultProblems,
    ValueOf,
    above_phase_voltage,
    instruments_problem,
    line_data_problems,
    line_end_problem,
)

# By the network's voltage in kV. Beyond these the standard gives nothing, and the engineer must.
CHARGING_A_PER_KM = {220: 0.13, 330: 0.26}  # tables 6-1 and 8-1: two phases closed, the greater figure
INRUSH_FACTORS = {110: 1.75, 220: 1.55}  # (6-40), (8-30)
ARC_A_PER_KM = {330: 0.1, 500: 0.13, 750: 0.185}  # (9-8)–(9-10)

FED_TAP_HINT = "Для ответвления с питанием."


def flag(title: str, hint: str = "") -> Any:
    return models.BooleanField(title, default=False, help_text=hint)


class CarrierInputs(MethodInputs):
    """A line with a terminal at each fed end."""

    line_fields: ClassVar[tuple[str, ...]] = ("max_load_a",)  # optional in the register, needed here

    line = models.ForeignKey(Line, models.PROTECT, related_name="+", verbose_name="линия")
    terminal_a = link(Terminal, "терминал в начале линии (A)")
    terminal_b = link(Terminal, "терминал в конце линии (B)")
    terminal_c = link(Terminal, "терминал третьего конца (C)", FED_TAP_HINT, optional=True)
    terminal_d = link(Terminal, "терминал четвёртого конца (D)", FED_TAP_HINT, optional=True)
    load_angle_deg = QuantityField("угол нагрузки", "φ_н", "°", (0, 60))
    load_current_a = QuantityField(
        "длительный ток нагрузки",
        "I_нагр",
        "А",
        (0.1, 10_000),
        optional=True,
        help_text="Если не задан, принимается максимальный рабочий ток линии.",
    )
    start_above_load = flag(
        "отстраивать пусковые органы от тока нагрузки",
        "Вместо максимального рабочего тока, если иначе не хватает чувствительности.",
    )

    class Meta(MethodInputs.Meta):
        abstract = True

    @property
    def subject(self) -> Line:
        return self.line

    @cached_property
    def taps(self) -> list[Tap]:
        return list(self.line.taps.select_related("bus", "transformer", "second_transformer"))

    @property
    def load_taps(self) -> list[Tap]:
        return [tap for tap in self.taps if not tap.is_fed]

    def terminal(self, role: str) -> Terminal | None:
        terminal: Terminal | None = getattr(self, f"terminal_{role.lower()}")
        return terminal

    @cached_property
    def ends(self) -> dict[str, End]:
        ends, free = main_ends(self.line), [tap for tap in self.taps if tap.is_fed]
        for role in ROLES[2:]:
            terminal = self.terminal(role)
            for tap in free:
                if terminal and tap.bus and tap.bus.substation_id == terminal.substation_id:
                    ends[role] = End(role, tap.bus, tap.distance_km, tap)
                    free.remove(tap)
                    break
        return ends

    @property
    def is_multi_ended(self) -> bool:
        return len(self.ends) > 2

    def opposite(self, role: str) -> End:
        return max((self.ends[other] for other in "AB" if other != role), key=self.ends[role].distance_km)

    def problems(self) -> Iterator[Problem]:
        yield from line_data_problems("line", self.line, self.line_fields, allow_zero=False)
        if self.start_above_load and not self.load_current_a:
            yield "load_current_a", "Укажите ток нагрузки, от которого отстраиваются пусковые органы."
        if (self.load_current_a or 0) > (self.line.max_load_a or math.inf):
            yield "load_current_a", "Ток нагрузки больше максимального рабочего тока линии."
        if self.load_angle_deg >= math.degrees(math.atan2(self.line.x1_ohm_per_km, self.line.r1_ohm_per_km)):
            yield "load_angle_deg", "Угол нагрузки не меньше угла линии: от такой нагрузки не отстроиться."
        for tap in self.taps:
            if tap.is_fed and not any(end.tap == tap for end in self.ends.values()):
                yield "line", f"Ответвление «{tap.name}» — питающий конец: выберите его терминал (C или D)."
        for role in ROLES:
            if (terminal := self.terminal(role)) and (problem := self._misplaced(role, terminal)):
                yield f"terminal_{role.lower()}", problem

    def _misplaced(self, role: str, terminal: Terminal) -> str:
        if role not in self.ends:
            return f"У линии нет свободного ответвления с питанием на подстанции «{terminal.substation}»."
        bus = self.ends[role].bus
        return line_end_problem(terminal, bus) or instruments_problem(terminal, bus.voltage_kv)

    def _untabulated(self, name: str, table: dict[int, float]) -> Iterator[Problem]:
        if getattr(self, name) is None and self.line.voltage_kv not in table:
            known, own = ", ".join(map(str, table)), format_quantity(self.line.voltage_kv, "кВ")
            yield name, f"Стандарт даёт эту величину только для {known} кВ. Для {own} задайте её сами."

    def fault_problems(self, value_of: ValueOf) -> FaultProblems:
        yield from above_phase_voltage(
            value_of, self.line, phase=q.PHASE_VOLTAGES, tripled=(q.U0_MIN, q.U0_SINGLE)
        )
        is_unloaded = not getattr(self, "currents_with_load", False)
        if is_unloaded and (value_of(q.I2_DOUBLE) or 0) > (value_of(q.I1_DOUBLE) or math.inf):
            yield q.I1_DOUBLE, "Без нагрузки ток I1 двухфазного КЗ на землю не бывает меньше тока I2."
        if (value_of(q.I3_MIN) or 0) > (value_of(q.I3_MAX) or math.inf):
            yield q.I3_MAX, "Наибольший ток трёхфазного КЗ меньше наименьшего."
        for quantity in (q.IL_FACTOR, q.I2_FACTOR):
            if value_of(quantity) and not self.is_multi_ended:
                yield quantity, "Задаётся только для линии с тремя и более питающими концами."
