"""The abstract inputs that the cabinets share."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import Any, ClassVar

from django.db import models

from apps.calc.declarations import FaultQuantity
from apps.calc.numbers import format_quantity
from apps.cards.breakers import FROM_THE_BAY
from apps.cards.models import MethodInputs, Seat
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.faults.zones.scheme import Device
from apps.grid.models import Line, Tap, Terminal
from apps.protection.carrier import quantities as q
from apps.protection.carrier.ends import ROLES, End, main_ends
from apps.protection.carrier.rows import TapSet
from apps.protection.common.fields import link
from apps.protection.common.lines import open_end_problem
from apps.protection.common.problems import (
    FaultProblems,
    ValueOf,
    above_phase_voltage,
    instruments_problem,
    line_data_problems,
    line_end_problem,
)
from apps.protection.common.working_current import still_needed

# By the network's voltage in kV. Beyond these the standard gives nothing, and the engineer must.
CHARGING_A_PER_KM = {220: 0.13, 330: 0.26}  # tables 6-1 and 8-1: two phases closed, the greater figure
INRUSH_FACTORS = {110: 1.75, 220: 1.55}  # (6-40), (8-30)
ARC_A_PER_KM = {330: 0.1, 500: 0.13, 750: 0.185}  # (9-8)–(9-10)

BREAKER_TIME_S = (0.01, 0.3)
FED_TAP_HINT = "Для ответвления с питанием или для блокирующего комплекта на ответвлении без питания."


def flag(title: str, hint: str = "") -> Any:
    return models.BooleanField(title, default=False, help_text=hint)


class CarrierInputs(MethodInputs):
    """A line with a terminal at each fed end."""

    line_fields: ClassVar[tuple[str, ...]] = ("max_load_a",)  # optional in the register, needed here
    tables = {"tap_sets": TapSet}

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

    @cached_property
    def set_places(self) -> dict[str, End]:
        """Of the terminals that stand on unfed taps."""
        places, free = {}, {tap.bus.substation_id: tap for tap in self.load_taps if tap.bus}
        for role in (each for each in ROLES[2:] if each not in self.ends):
            if (terminal := self.terminal(role)) and (tap := free.pop(terminal.substation_id, None)):
                assert tap.bus
                places[role] = End(role, tap.bus, tap.distance_km, tap)
        return places

    @property
    def places(self) -> dict[str, End]:
        return self.ends | self.set_places

    @property
    def weak_role(self) -> str:
        return ""

    @property
    def blocking_roles(self) -> list[str]:
        return [role for role in ROLES if role in self.set_places or role == self.weak_role]

    def needs_fault(self, quantity: FaultQuantity, role: str) -> bool:
        return role == self.weak_role if quantity is q.WEAK_FEED else role not in self.blocking_roles

    def seats(self) -> dict[str, Seat]:
        sets = {role: Seat(self.line, end.bus, device=Device.NONE) for role, end in self.set_places.items()}
        return {role: self._seat(end) for role, end in self.ends.items()} | sets

    def _seat(self, end: End) -> Seat:
        raise NotImplementedError

    @property
    def is_multi_ended(self) -> bool:
        return len(self.ends) > 2

    def opposite(self, role: str) -> End:
        return max((self.ends[other] for other in "AB" if other != role), key=self.places[role].distance_km)

    def problems(self) -> Iterator[Problem]:
        if problem := open_end_problem(self.line):
            yield "line", problem
            return
        yield from line_data_problems(
            "line", self.line, still_needed(self, self.line, self.line_fields), allow_zero=False
        )
        if self.start_above_load and not self.load_current_a:
            yield "load_current_a", "Укажите ток нагрузки, от которого отстраиваются пусковые органы."
        if (self.load_current_a or 0) > (self.line.max_load_a or math.inf):
            yield "load_current_a", "Ток нагрузки больше максимального рабочего тока линии."
        x1, r1 = (self.line.mean_per_km(name) or 0 for name in ("x1_ohm_per_km", "r1_ohm_per_km"))
        if self.load_angle_deg >= math.degrees(math.atan2(x1, r1)):
            yield "load_angle_deg", "Угол нагрузки не меньше угла линии: от такой нагрузки не отстроиться."
        for tap in self.taps:
            if tap.is_fed and not any(end.tap == tap for end in self.ends.values()):
                yield "line", f"Ответвление «{tap.name}» — питающий конец: выберите его терминал (C или D)."
        for tap in self.load_taps:
            if not (tap.transformers or tap.bus) or not all(each.uk_percent for each in tap.transformers):
                yield "line", f"У ответвления «{tap.name}» нужен трансформатор с известным напряжением КЗ."
        for role in ROLES:
            if (terminal := self.terminal(role)) and (problem := self._misplaced(role, terminal)):
                yield f"terminal_{role.lower()}", problem

    def table_problems(self) -> Iterator[Problem]:
        named = [row.tap for row in self.rows["tap_sets"]]
        for tap in named:
            if tap not in self.load_taps:
                yield "tap_sets", f"«{tap}» — не ответвление без питания этой линии."
            elif named.count(tap) > 1:
                yield "tap_sets", f"Ответвление «{tap.name}» указано дважды."
        for role, place in self.set_places.items():
            if place.tap and place.tap not in named:
                yield (
                    "tap_sets",
                    f"На ответвлении «{place.tap.name}» стоит терминал {role}: укажите вид комплекта.",
                )

    def _misplaced(self, role: str, terminal: Terminal) -> str:
        if role not in self.places:
            return (
                f"У линии нет свободного ответвления с питанием на подстанции «{terminal.substation}». "
                "Для блокирующего комплекта укажите в реестре шины в конце ответвления."
            )
        bus = self.places[role].bus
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
        load_a = self.line.max_load_a or 0
        # A weak end may give a fault less than the line's load, but not a tenth of it.
        for quantity, floor_a in ((q.SWING, load_a), (q.I3_MAX, load_a / 10)):
            if (value_of(quantity) or math.inf) < floor_a:
                load = format_quantity(load_a, "А")
                yield quantity, f"Неправдоподобно мало при рабочем токе линии {load}. Нужны амперы, а не кА."
        for quantity in (q.IL_FACTOR, q.I2_FACTOR):
            if value_of(quantity) and not self.is_multi_ended:
                yield quantity, "Задаётся только для линии с тремя и более питающими концами."


class TappedLineInputs(CarrierInputs):
    """What ШЭ2607 081 and 031 share."""

    traction = flag("в сети есть тяговая нагрузка")
    weak_end = models.CharField(
        "конец со слабым питанием или без него",
        max_length=1,
        blank=True,
        choices=[("", "нет"), *((role, role) for role in ROLES)],
        help_text="Его полукомплект только блокирует при внешних КЗ; чувствительность не проверяется.",
    )
    arc_ohm = QuantityField("сопротивление дуги", "R_дуги", "Ом", (0, 200))
    breaker_time_s = QuantityField(
        "полное время отключения выключателя",
        "t_откл",
        "с",
        BREAKER_TIME_S,
        optional=True,
        help_text=FROM_THE_BAY,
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

    @property
    def weak_role(self) -> str:
        return self.weak_end if self.weak_end in self.ends else ""

    def breaker_field(self, role: str) -> str:
        return "breaker_time_s"

    def _seat(self, end: End) -> Seat:
        return Seat(self.line, end.bus, ceilings={"opening_s": self.breaker_field(end.role)})

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        yield from self._untabulated("charging_a_per_km", CHARGING_A_PER_KM)
        if self.charging_a_per_km is None and self.line.sections.filter(is_cable=True).exists():
            yield (
                "charging_a_per_km",
                "В линии есть кабель, а стандарт даёт ток только для ВЛ: задайте средний по всей длине.",
            )
        if self.load_taps:
            yield from self._untabulated("inrush_factor", INRUSH_FACTORS)
        if self.weak_end != self.weak_role:
            yield "weak_end", "У линии нет такого конца."


class Comparing(CarrierInputs):
    """What the phase-comparison cabinets share."""

    currents_with_load = flag(
        "токи КЗ рассчитаны с учётом нагрузки", "В модели сети переток тогда задаётся по току нагрузки."
    )
    mixed_protections = flag("по концам линии разнотипные защиты", "Микропроцессорная и электромеханическая.")

    class Meta(CarrierInputs.Meta):
        abstract = True
