import math
from collections.abc import Iterator
from functools import cached_property
from itertools import combinations
from typing import Any

from django.db import models

from apps.calc.numbers import format_quantity
from apps.cards.breakers import FROM_THE_BAY
from apps.cards.models import MethodInputs, Seat
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models import Bay, CurrentTransformer, Terminal, Transformer, VoltageTransformer
from apps.grid.models.stations import same_voltage_class
from apps.protection.common.autotransformers import is_autotransformer
from apps.protection.common.fields import link
from apps.protection.common.overcurrent import CT_CONNECTIONS, DELTA, STAR
from apps.protection.common.problems import FaultProblems, ValueOf, out_of_order
from apps.protection.common.protection_below import BreakerBelow
from apps.protection.transformer import quantities as q
from apps.protection.transformer.busbar.inputs import BusbarInputs
from apps.protection.transformer.outward import quantities as outward
from apps.protection.transformer.outward.inputs import OutwardInputs
from apps.protection.transformer.regulator.inputs import RegulatorInputs
from apps.protection.transformer.sides import HV, LV, MV, Side

# Django finds a model only through this module.
__all__ = ["BusbarInputs", "OutwardInputs", "RegulatorInputs", "TransformerInputs"]

# No tap or system voltage raises a through fault this far above Iном / uк: the figure is of another side.
IMPOSSIBLE_EXCESS = 2.2
HIGHEST_VOLTAGE = 1.2
OF_THE_BAY = "Если не указан — из присоединения этой обмотки в реестре."


def _load(side: Side) -> Any:
    return QuantityField(
        f"максимальный рабочий ток стороны {side.title}",
        f"I_раб.{side.title}",
        "А",
        q.LOAD_LIMITS_A,
        optional=True,
        help_text="Если не задан — из присоединения обмотки или по допустимой перегрузке трансформатора.",
    )


class BelowTransformer(BreakerBelow):
    side = models.CharField(
        "сторона",
        max_length=2,
        blank=True,
        choices=[(side.key, side.title) for side in (LV, MV)],
        help_text="Нужна только у трёхобмоточного трансформатора.",
    )

    class Meta(BreakerBelow.Meta):
        pass


class TransformerInputs(MethodInputs):
    tables = {"below": BelowTransformer}
    outward_side = HV
    fieldsets = {
        "Трансформатор и терминал": [
            "transformer",
            "terminal",
            "ct_lv",
            "hv_ct_connection",
            "has_tap_changer",
        ],
        "Режим работы": [
            "load_hv_a",
            "load_lv_a",
            "self_start",
            "voltage_start",
            "fed_from_lv",
            "hv_network_delay_s",
            "opening_time_s",
        ],
        "Сторона СН трёхобмоточного трансформатора": ["ct_mv", "vt_mv", "load_mv_a", "mv_tap_range_percent"],
    }

    transformer = link(Transformer, "трансформатор")
    terminal = link(
        Terminal, "терминал", "Его ТТ — стороны ВН, ТН — стороны НН. Без них берутся из присоединений."
    )
    ct_lv = link(CurrentTransformer, "ТТ стороны НН", OF_THE_BAY, optional=True)
    hv_ct_connection = models.CharField(
        "схема ТТ стороны ВН",
        max_length=12,
        choices=[choice for choice in CT_CONNECTIONS if choice[0] in (STAR, DELTA)],
        default=STAR,
        help_text="ТТ остальных сторон соединены в звезду.",
    )
    has_tap_changer = models.BooleanField(
        "есть устройство РПН",
        default=True,
        help_text="Снимите отметку для трансформатора с ПБВ или без ответвлений.",
    )
    load_hv_a = _load(HV)
    load_lv_a = _load(LV)
    self_start = QuantityField("коэффициент самозапуска", "k_сзп", "", (1, 6), default=1.3)
    voltage_start = models.BooleanField(
        "МТЗ с пуском по напряжению", default=False, help_text="Тогда МТЗ не отстраивают от самозапуска."
    )
    fed_from_lv = models.BooleanField(
        "есть источник на стороне НН", default=False, help_text="Модель сети находит источники сама."
    )
    hv_network_delay_s = QuantityField(
        "выдержка резервных защит сети ВН",
        "t_сети",
        "с",
        (0, 20),
        optional=True,
        help_text="Наибольшая. Нужна при источнике за трансформатором, если этих защит нет в реестре.",
    )
    opening_time_s = QuantityField(
        "время отключения выключателей",
        "t_откл",
        "с",
        (0.01, 0.5),
        optional=True,
        help_text=FROM_THE_BAY,
    )
    ct_mv = link(CurrentTransformer, "ТТ стороны СН", OF_THE_BAY, optional=True)
    vt_mv = link(VoltageTransformer, "ТН стороны СН", OF_THE_BAY, optional=True)
    load_mv_a = _load(MV)
    mv_tap_range_percent = QuantityField(
        "диапазон регулирования на стороне СН, ±",
        "ΔU_СН",
        "%",
        (0, 20),
        optional=True,
        help_text="0, если ответвлений нет или их не переключают.",
    )

    @property
    def subject(self) -> Transformer:
        return self.transformer

    def seats(self) -> dict[str, Seat]:
        times = {"opening_s": "opening_time_s"}
        return {q.ROLE: Seat(self.transformer, self.transformer.bus_hv, times, has_vt=False)}

    @cached_property
    def winding_bays(self) -> dict[Side, Bay | None]:
        """Only the HV winding, on a tap, may have a bay without a bus."""
        found = Bay.objects.filter(transformer=self.transformer).select_related("ct", "vt", "bypass")
        by_bus = {bay.bus_id: bay for bay in found}
        buses = {side: getattr(self.transformer, f"bus_{side.key}_id") for side in (HV, MV, LV)}
        return {side: by_bus.get(bus) if bus or side == HV else None for side, bus in buses.items()}

    @property
    def is_auto(self) -> bool:
        return is_autotransformer(self.transformer)

    @property
    def far_sides(self) -> tuple[Side, ...]:
        return (MV, LV) if self.transformer.has_three_windings else (LV,)

    @property
    def sides(self) -> tuple[Side, ...]:
        return (HV, *self.far_sides)

    def below(self, side: Side) -> list[BelowTransformer]:
        return [row for row in self.rows["below"] if (row.side or LV.key) == side.key]

    def rated_current_a(self, side: Side) -> float:
        return float(1000 * self.transformer.power_mva / (math.sqrt(3) * side.voltage_kv(self)))

    def infinite_bus_current_a(self, side: Side, highest_tap: bool = False) -> float | None:
        """On the HV side, for a fault on this side's bus. None where the register has no uк."""
        item = self.transformer
        uk_percent, turns = item.uk_percent if side == LV else item.uk_hv_mv_percent, 1.0
        if highest_tap and item.tap_side == HV.key:
            turns = 1 + (item.tap_range_percent or 0) / 100
            uk_percent = (item.uk_highest_tap_percent if side == LV else None) or uk_percent
        return 100 * self.rated_current_a(HV) / (uk_percent * turns**2) if uk_percent else None

    def problems(self) -> Iterator[Problem]:
        item = self.transformer
        if item.is_split:
            yield "transformer", "Методика не охватывает трансформаторы с расщеплённой обмоткой."
        elif missing := [side.title for side in self.sides if not getattr(item, f"u_{side.key}_kv")]:
            yield (
                "transformer",
                f"Заполните у трансформатора в реестре напряжение обмотки {', '.join(missing)}.",
            )
        else:
            yield from self._middle_side_problems()
            yield from self._wiring_problems()
            yield from self._load_problems()

    def problems_without_model(self) -> Iterator[Problem]:
        if self.hv_network_delay_s is not None and not self.fed_from_lv:
            yield "inputs.hv_network_delay_s", "Источника на стороне НН нет: оставьте поле пустым."

    def _load_problems(self) -> Iterator[Problem]:
        for side in self.sides:
            name, rated = f"load_{side.key}_a", self.rated_current_a(side)
            if (load := getattr(self, name)) and not q.LOAD_SHARES[0] <= load / rated <= q.LOAD_SHARES[1]:
                shown = format_quantity(round(rated), "А")
                yield name, f"Номинальный ток стороны {side.title} — {shown}. Нужны амперы этой стороны."

    def _middle_side_problems(self) -> Iterator[Problem]:
        if self.transformer.has_three_windings:
            if self.mv_tap_range_percent is None and not self.is_auto:
                yield "mv_tap_range_percent", "Трансформатор трёхобмоточный: заполните это поле."
            return
        for name in ("ct_mv", "vt_mv", "load_mv_a", "mv_tap_range_percent"):
            if getattr(self, name) is not None:
                yield name, "Трансформатор двухобмоточный: оставьте поле пустым."

    def _wiring_problems(self) -> Iterator[Problem]:
        substation = self.transformer.substation
        for name in ("terminal", "ct_lv", "ct_mv", "vt_mv"):
            if (item := getattr(self, name)) and item.substation_id != substation.pk:
                yield name, f"Трансформатор — на подстанции «{substation}», а выбран «{item}»."
        if not HV.ct(self):
            yield "terminal", "Укажите у терминала в реестре трансформатор тока стороны ВН."
        for side in self.far_sides:
            if not side.ct(self):
                yield (
                    f"ct_{side.key}",
                    f"Укажите ТТ здесь или в присоединении обмотки {side.title} в реестре.",
                )
        for number, side in enumerate(self.sides):
            if (ct := side.ct(self)) and side != HV and ct in [each.ct(self) for each in self.sides[:number]]:
                yield f"ct_{side.key}", "Этот ТТ уже указан для другой стороны."
        for side, name in ((LV, "terminal"), (MV, "vt_mv"))[: len(self.far_sides)]:
            vt = side.vt(self)
            if vt and not same_voltage_class(vt.primary_kv, side.voltage_kv(self)):
                yield name, f"ТН {vt.ratio_text} не подходит к напряжению стороны {side.title}."
            if not vt and self.voltage_start:
                yield name, f"Для пуска по напряжению нужен ТН стороны {side.title}."
        if self.hv_ct_connection == DELTA and not all(
            side.is_delta(self) and side.is_shifted(self) for side in self.far_sides
        ):
            yield "hv_ct_connection", "Треугольник ТТ на стороне ВН предусмотрен только для схем Y/Δ и Y/Δ/Δ."

    def table_problems(self) -> Iterator[Problem]:
        sides = {row.side for row in self.rows["below"]}
        if MV not in self.sides and MV.key in sides:
            yield "below", "Трансформатор двухобмоточный: защит стороны СН у него нет."
        if MV in self.sides and "" in sides:
            yield "below", "Трансформатор трёхобмоточный: укажите сторону у каждой нижестоящей защиты."
        for side in self.far_sides:
            for row in self.below(side):
                if (row.voltage_kv or 0) > HIGHEST_VOLTAGE * side.voltage_kv(self):
                    yield "below", f"Напряжение защиты «{row.name}» выше напряжения стороны {side.title}."

    def fault_problems(self, value_of: ValueOf) -> FaultProblems:
        if MV not in self.sides:
            for quantity in q.of_side(MV):
                if value_of(quantity) is not None:
                    yield quantity, "Трансформатор двухобмоточный: оставьте поле пустым."
        for side in self.far_sides:
            for chain in (
                (q.HV_RESERVE[side], q.HV_LEAST[side], q.THROUGH[HV]),
                (q.OWN_RESERVE[side], q.OWN_LEAST[side], q.THROUGH[side]),
            ):
                yield from out_of_order(value_of, list(combinations(chain, 2)))
            for quantity in (q.RESIDUAL[side], q.NEGATIVE[side]):
                if (value_of(quantity) or 0) > HIGHEST_VOLTAGE * side.voltage_kv(self):
                    yield quantity, f"Больше напряжения стороны {side.title}. Нужны первичные киловольты."
        yield from out_of_order(value_of, [(outward.EARTH_AT_LINE_ENDS, outward.EARTH_ON_BUS)])
        for side in self.sides:
            through, rated = value_of(q.THROUGH[side]), self.rated_current_a(side)
            if through and through < rated:
                shown = format_quantity(round(rated), "А")
                yield (
                    q.THROUGH[side],
                    f"Меньше номинального тока стороны {side.title} ({shown}). Нужны амперы этой стороны.",
                )
        ceilings = [self.infinite_bus_current_a(side) or math.inf for side in self.far_sides]
        if (value_of(q.THROUGH[HV]) or 0) > IMPOSSIBLE_EXCESS * max(ceilings):
            yield q.THROUGH[HV], "Такого тока трансформатор не пропустит. Приведите ток к стороне ВН."
