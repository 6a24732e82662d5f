from collections.abc import Iterator
from functools import cached_property
from typing import Any

from django.db import models

from apps.calc.numbers import format_quantity
from apps.cards.breakers import FROM_THE_BAY
from apps.cards.models import Calculation, MethodInputs, Seat
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models import Bus, Line, Tap, Terminal, Transformer
from apps.grid.models.bays import BREAKER_TIMES
from apps.grid.models.stations import same_voltage_class
from apps.network.model import NetworkModel
from apps.protection.common.fields import link
from apps.protection.common.lines import open_end_problem, other_end
from apps.protection.common.offers import offer_of
from apps.protection.common.problems import (
    FaultProblems,
    ValueOf,
    line_data_problems,
    load_tap_problems,
    out_of_order,
)
from apps.protection.common.working_current import still_needed
from apps.protection.line_backup import quantities as q
from apps.protection.line_backup.ahead import Ahead
from apps.protection.line_backup.rows import (
    FROM_ITS_BAY,
    OFFER,
    TIME_LIMITS_S,
    AdjacentEarthStages,
    AdjacentLine,
    AdjacentZones,
    FarTransformer,
)

VOLTAGES_KV = (100, 252)  # the classes 110, 150 and 220 kV
BREAKER_TIME_LIMITS_S = (0.01, 1)
ASSUMED_OPENING_S = 0.06


def _breaker_time(title: str, symbol: str, limits: tuple[float, float] = BREAKER_TIME_LIMITS_S) -> Any:
    return QuantityField(title, symbol, "с", limits, optional=True, help_text=FROM_THE_BAY)


class LineEndInputs(MethodInputs):
    """One end of a line: the one at the terminal's substation."""

    line = models.ForeignKey(Line, models.PROTECT, related_name="+", verbose_name="линия")
    terminal = models.ForeignKey(
        Terminal,
        models.PROTECT,
        related_name="+",
        verbose_name="терминал",
        help_text="Рассчитывается конец линии на его подстанции.",
    )
    opening_s = _breaker_time("время отключения выключателя", "t_откл")

    class Meta(MethodInputs.Meta):
        abstract = True

    @property
    def subject(self) -> Line:
        return self.line

    @property
    def own_bus(self) -> Bus:
        start = self.line.bus_from
        return start if start.substation_id == self.terminal.substation_id else self.line.buses[-1]

    @property
    def far_bus(self) -> Bus:
        """The own one for a line that ends in a load, which `problems` refuses."""
        return other_end(self.line, self.own_bus) or self.own_bus

    @cached_property
    def taps(self) -> list[Tap]:
        return list(self.line.taps.select_related(None).prefetch_related("transformer", "second_transformer"))

    @property
    def listed(self) -> list[Any]:
        """The neighbours that the tables name."""
        lines = [row.line for row in self.rows.get("adjacent", ())]
        return lines + [row.transformer for row in self.rows.get("transformers", ())]

    def seats(self) -> dict[str, Seat]:
        times = {name: name for name in BREAKER_TIMES if hasattr(self, name)}
        return {q.ROLE: Seat(self.line, self.own_bus, times)}

    @cached_property
    def _zones(self) -> dict[object, Ahead]:
        return {}

    def ahead(self, network: NetworkModel) -> Ahead:
        """A listed line has a protection, and so a breaker, whatever the register says."""
        if network.switchgear not in self._zones:
            relay, far_end = (network.relay(self.line, bus) for bus in (self.own_bus, self.far_bus))
            switched = [network.key(item) for item in self.listed if network.knows(item)]
            self._zones[network.switchgear] = Ahead(network, relay, far_end, switched)
        return self._zones[network.switchgear]

    def problems(self) -> Iterator[Problem]:
        if not VOLTAGES_KV[0] <= self.line.voltage_kv <= VOLTAGES_KV[1]:
            voltage = format_quantity(self.line.voltage_kv, "кВ")
            yield "line", f"Методика рассчитана на линии 110–220 кВ, а эта — {voltage}."
        if problem := open_end_problem(self.line):
            yield "line", problem
        elif self.own_bus.substation_id != self.terminal.substation_id:
            yield "terminal", f"Линия не подходит к подстанции «{self.terminal.substation}»."
        elif self.own_bus.substation_id == self.far_bus.substation_id:
            yield "line", "Оба конца линии на одной подстанции: не определить, где стоит терминал."
        if not self.terminal.wired_ct:
            yield "terminal", "Укажите у терминала в реестре трансформатор тока."


class LineBackupInputs(LineEndInputs):
    tables = {
        "adjacent": AdjacentLine,
        "adjacent_zones": AdjacentZones,
        "adjacent_earth": AdjacentEarthStages,
        "transformers": FarTransformer,
    }

    swing_current_a = QuantityField(
        "наибольший ток качаний",
        "I_кач",
        "А",
        (1, 100_000),
        optional=True,
        help_text="Для линии с двусторонним питанием. Если не задан — из модели сети.",
    )
    acceleration = models.BooleanField(
        "ускорение ДЗ и ТНЗНП при включении",
        default=False,
        help_text="При опробовании линии и после АПВ. Ступени и выдержки выбирает расчёт.",
    )

    def tap_of(self, transformer: Transformer) -> Tap | None:
        return next((tap for tap in self.taps if transformer in tap.transformers), None)

    @property
    def autotransformers(self) -> list[Transformer]:
        """Earth faults behind them send zero-sequence current through this line."""
        listed = (row.transformer for row in self.rows["transformers"])
        return [each for each in listed if each.vector_group == "Ya0d11"]

    def facing_bus(self, item: Line | Transformer) -> Bus | None:
        """Where a listed neighbour meets the line: on any section of the far substation, or at a tap."""
        far, taps = self.far_bus, [tap.bus for tap in self.taps]
        if isinstance(item, Transformer) and self.tap_of(item):
            return item.bus_hv
        buses = item.buses if isinstance(item, Line) else [bus for bus in (item.bus_hv, item.bus_mv) if bus]
        near = [bus for bus in buses if bus.substation_id == far.substation_id or bus in taps]
        near = [bus for bus in near if same_voltage_class(bus.voltage_kv, far.voltage_kv)]
        return far if far in near else next(iter(near), None)

    def typed_stages(self, table: str, line: Line) -> Any:
        return next((row for row in self.rows[table] if row.line == line), None)

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        yield from line_data_problems(
            "line", self.line, still_needed(self, self.line, ("max_load_a", "phase_spacing_m"))
        )
        yield from load_tap_problems(self.taps)
        if self.swing_current_a and self.swing_current_a < (self.line.max_load_a or 0):
            load = format_quantity(self.line.max_load_a, "А")
            yield "swing_current_a", f"Меньше рабочего тока линии ({load}). Нужны амперы, а не килоамперы."
        if not self.terminal.wired_vt:
            yield "terminal", "Укажите у терминала в реестре трансформатор напряжения."
        elif not same_voltage_class(self.terminal.wired_vt.primary_kv, self.line.voltage_kv):
            yield (
                "terminal",
                f"ТН терминала ({self.terminal.wired_vt.ratio_text}) не подходит к напряжению линии.",
            )

    def table_problems(self) -> Iterator[Problem]:
        for table, rows in self.rows.items():
            items = [row.transformer if table == "transformers" else row.line for row in rows]
            for item in items:
                if items.count(item) > 1:
                    yield table, f"«{item}» встречается в таблице дважды."
        yield from self._adjacent_problems()
        listed = [row.transformer for row in self.rows["transformers"]]
        for transformer in listed:
            if not self.tap_of(transformer) and not self.facing_bus(transformer):
                yield (
                    "transformers",
                    f"«{transformer}» не присоединён ни к шинам «{self.far_bus}», ни к ответвлению.",
                )

    def _adjacent_problems(self) -> Iterator[Problem]:
        for row in self.rows["adjacent"]:
            if row.line == self.line or not (bus := self.facing_bus(row.line)):
                yield "adjacent", f"«{row.line}» не смежная: нужна другая линия от шин «{self.far_bus}»."
            elif problem := card_problem(row.calculation, row.line, bus):
                yield "adjacent", problem
        without_card = [row.line for row in self.rows["adjacent"] if not row.calculation]
        for table, name in (("adjacent_zones", "ДЗ"), ("adjacent_earth", "ТНЗНП")):
            for row in self.rows[table]:
                if row.line not in without_card:
                    yield table, f"Уставки {name} лишние: «{row.line}» нет среди смежных линий без расчёта."

    def fault_problems(self, value_of: ValueOf) -> FaultProblems:
        pairs = (
            (q.NEAR_MIN, q.NEAR_MAX),
            (q.FAR_MIN, q.FAR_MAX),
            (q.FAR_MIN, q.NEAR_MAX),
            (q.EXTERNAL_MAX, q.FAR_MAX),
            (q.EARTH_MIN, q.EARTH_MAX),
        )
        return out_of_order(value_of, pairs)


def end_key(line: Line, bus: Bus) -> list[int]:
    """How a calculation's offer says which protection it describes."""
    return [line.pk, bus.pk]


def card_problem(calculation: Any, line: Line, bus: Bus) -> str:
    offer = offer_of(calculation, OFFER) if calculation else None
    if calculation and offer is None:  # not calculated yet, as in a file that is being loaded
        inputs = calculation.revisions.order_by("-number")[0].load_inputs()
        offer = isinstance(inputs, LineBackupInputs) and {"end": end_key(inputs.line, inputs.own_bus)}
    if offer is False or (offer and offer["end"] != end_key(line, bus)):
        return f"Нужен расчёт резервных защит линии «{line}» на подстанции «{bus.substation}»."
    return ""


class BreakerControlInputs(LineEndInputs):
    fieldsets = {
        "Линия и терминал": ["line", "terminal", "fed_from_both_ends", "two_shots"],
        "Выключатель": ["opening_s", "closing_s", "drive_ready_s", "duty_pause_s"],
        "Защиты этого конца": ["own_protection", "own_time_s"],
        "Противоположный конец": ["far_protection", "far_time_s", "far_opening_s"],
    }

    fed_from_both_ends = models.BooleanField(
        "линия с двусторонним питанием",
        null=True,
        blank=True,
        help_text="Если не задано — по модели сети, а без неё питание считается двусторонним.",
    )
    two_shots = models.BooleanField("двукратное АПВ", default=False)
    closing_s = _breaker_time("время включения выключателя", "t_вкл")
    drive_ready_s = _breaker_time("время готовности привода", "t_ГП", (0.05, 10))
    duty_pause_s = _breaker_time("пауза перед повторным циклом ВО", "t_ВО", (1, 600))
    own_protection = link(Calculation, "расчёт резервных защит этого конца", FROM_ITS_BAY, optional=True)
    own_time_s = QuantityField(
        "наибольшее время защит", "t_защ", "с", TIME_LIMITS_S, optional=True, help_text=FROM_ITS_BAY
    )
    far_protection = link(
        Calculation,
        "расчёт резервных защит противоположного конца",
        FROM_ITS_BAY,
        optional=True,
    )
    far_time_s = QuantityField(
        "время ступеней, охватывающих всю линию",
        "t_защ.пр",
        "с",
        TIME_LIMITS_S,
        optional=True,
        help_text=f"Большее из времён ДЗ и ТНЗНП. {FROM_ITS_BAY}",
    )
    far_opening_s = _breaker_time("время отключения выключателя противоположного конца", "t_откл")

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        for side, bus in (("own", self.own_bus), ("far", self.far_bus)):
            card, time = getattr(self, f"{side}_protection"), getattr(self, f"{side}_time_s")
            if side == "far" and self.fed_from_both_ends is False:
                if card or time is not None:
                    yield "fed_from_both_ends", "Заданы защиты другого конца, хотя питание одностороннее."
            elif card and time is not None:
                yield f"{side}_time_s", "Нужно что-то одно: расчёт защит или их время."
            elif problem := card_problem(card, self.line, bus):
                yield f"{side}_protection", problem
