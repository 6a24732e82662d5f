"""What the inputs of a terminal that is wired to one winding share."""

import math
from collections.abc import Iterator, Sequence
from typing import Any

from apps.calc.numbers import format_quantity
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models.stations import same_voltage_class
from apps.protection.transformer.quantities import LOAD_LIMITS_A, LOAD_SHARES
from apps.protection.transformer.sides import HV, LV, MV, Side


class WindingInputs:
    transformer: Any
    terminal: Any
    side: Any
    max_load_a: Any

    @staticmethod
    def load_field() -> Any:
        return QuantityField(
            "максимальный рабочий ток",
            "I_раб.макс",
            "А",
            LOAD_LIMITS_A,
            optional=True,
            help_text="Этой стороны. Если не задан — из присоединения или по допустимой перегрузке.",
        )

    @property
    def own_side(self) -> Side:
        return next((each for each in (HV, MV) if each.key == self.side), LV)

    def winding_problems(self, needed: Sequence[Side]) -> Iterator[Problem]:
        """`needed` are the windings whose voltages the method reads."""
        item, terminal, side = self.transformer, self.terminal, self.own_side
        if missing := [each.title for each in needed if not getattr(item, f"u_{each.key}_kv")]:
            yield "transformer", f"Заполните в реестре напряжение обмотки {', '.join(missing)}."
            return
        if terminal.substation_id != item.substation_id:
            yield "terminal", f"Трансформатор — на подстанции «{item.substation}», а выбран «{terminal}»."
        if not (terminal.wired_ct and (vt := terminal.wired_vt)):
            yield "terminal", f"Укажите у терминала или его присоединения ТТ и ТН стороны {side.title}."
        elif not same_voltage_class(vt.primary_kv, side.voltage_kv(self)):
            yield "terminal", f"ТН {vt.ratio_text} не подходит к напряжению стороны {side.title}."
        rated_a = 1000 * item.power_mva / (math.sqrt(3) * side.voltage_kv(self))
        if self.max_load_a and not LOAD_SHARES[0] <= self.max_load_a / rated_a <= LOAD_SHARES[1]:
            shown = format_quantity(round(rated_a), "А")
            yield "max_load_a", f"Номинальный ток стороны {side.title} — {shown}. Нужны амперы этой стороны."
