from collections.abc import Iterator
from functools import cached_property
from typing import Any

from django.db import models

from apps.calc.numbers import format_quantity
from apps.cards.models import Calculation, MethodInputs
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models import Bus, Line, Tap, Terminal, Transformer
from apps.grid.models.stations import same_voltage_class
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
from apps.protection.line_backup import quantities as q
from apps.protection.line_backup.rows import (
    OFFER,
    TIME_LIMITS_S,
    AdjacentEarthStages,
    AdjacentLine,
    AdjacentZones,
    FarTransformer,
)

VOLTAGES_KV = (100, 252)  # the classes 110, 150 and 220 kV
BREAKER_TIME_LIMITS_S = (0.01, 1)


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
    opening_s = QuantityField(
        "время отключения выключателя", "t_откл", "с", BREAKER_TIME_LIMITS_S, default=0.06
    )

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
        return list(self.line.taps.select_related("transformer", "second_transformer"))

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
        help_text="Для отсечки на линии с двусторонним питанием.",
    )

    def tap_of(self, transformer: Transformer) -> Tap | None:
        return next((tap for tap in self.taps if transformer in tap.transformers), None)

    @property
    def autotransformers(self) -> list[Transformer]:
        """Earth faults behind them send zero-sequence current through this line."""
        listed = (row.transformer for row in self.rows["transformers"])
        return [each for each in listed if each.vector_group == "Ya0d11"]

    def typed_stages(self, table: str, line: Line) -> Any:
        return next((row for row in self.rows[table] if row.line == line), None)

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        yield from line_data_problems("line", self.line, ("max_load_a", "phase_spacing_m"))
        yield from load_tap_problems(self.taps)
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
            if not self.tap_of(transformer) and self.far_bus not in (transformer.bus_hv, transformer.bus_mv):
                yield (
                    "transformers",
                    f"«{transformer}» не присоединён ни к шинам «{self.far_bus}», ни к ответвлению.",
                )
        for tap in self.taps:
            for transformer in tap.transformers:
                if transformer not in listed:
                    yield "transformers", f"Внесите в таблицу трансформатор ответвления «{transformer}»."

    def _adjacent_problems(self) -> Iterator[Problem]:
        for row in self.rows["adjacent"]:
            if row.line == self.line or self.far_bus not in (row.line.bus_from, row.line.bus_to):
                yield "adjacent", f"«{row.line}» не смежная: нужна другая линия от шин «{self.far_bus}»."
            elif problem := card_problem(row.calculation, row.line, self.far_bus):
                yield "adjacent", problem
        without_card = [row.line for row in self.rows["adjacent"] if not row.calculation]
        for table, name in (("adjacent_zones", "ДЗ"), ("adjacent_earth", "ТНЗНП")):
            for line in without_card:
                if not self.typed_stages(table, line):
                    yield table, f"Задайте уставки {name} линии «{line}» или выберите расчёт её защиты."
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

    fed_from_both_ends = models.BooleanField("линия с двусторонним питанием", default=True)
    two_shots = models.BooleanField("двукратное АПВ", default=False)
    closing_s = QuantityField("время включения выключателя", "t_вкл", "с", BREAKER_TIME_LIMITS_S, default=0.1)
    drive_ready_s = QuantityField("время готовности привода", "t_ГП", "с", (0.05, 10), default=0.3)
    duty_pause_s = QuantityField(
        "пауза перед повторным циклом ВО",
        "t_ВО",
        "с",
        (1, 600),
        optional=True,
        help_text="Из нормированного цикла операций выключателя, например 20 или 180 с.",
    )
    own_protection = link(
        Calculation, "расчёт резервных защит этого конца", "Из него берётся наибольшее время.", optional=True
    )
    own_time_s = QuantityField(
        "наибольшее время защит", "t_защ", "с", TIME_LIMITS_S, optional=True, help_text="Если расчёта нет."
    )
    far_protection = link(
        Calculation,
        "расчёт резервных защит противоположного конца",
        "При двустороннем питании.",
        optional=True,
    )
    far_time_s = QuantityField(
        "время ступеней, охватывающих всю линию",
        "t_защ.пр",
        "с",
        TIME_LIMITS_S,
        optional=True,
        help_text="Большее из времён ДЗ и ТНЗНП, если расчёта нет.",
    )
    far_opening_s = QuantityField(
        "время отключения выключателя противоположного конца",
        "t_откл.пр",
        "с",
        BREAKER_TIME_LIMITS_S,
        default=0.06,
    )

    def problems(self) -> Iterator[Problem]:
        yield from super().problems()
        for side, bus in (("own", self.own_bus), ("far", self.far_bus)):
            card, time = getattr(self, f"{side}_protection"), getattr(self, f"{side}_time_s")
            if side == "far" and not self.fed_from_both_ends:
                if card or time is not None:
                    yield "fed_from_both_ends", "Заданы защиты другого конца, хотя питание одностороннее."
            elif (card is None) == (time is None):
                yield f"{side}_time_s", "Нужно что-то одно: расчёт защит или их время."
            elif problem := card_problem(card, self.line, bus):
                yield f"{side}_protection", problem
