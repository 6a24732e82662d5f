"""The directional back-up of one earthed side of an autotransformer."""

from collections.abc import Iterator

from django.db import models

from apps.cards.models import MethodInputs, Seat
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models import Terminal, Transformer
from apps.protection.common.autotransformers import is_autotransformer
from apps.protection.common.fields import link
from apps.protection.common.problems import FaultProblems, ValueOf, out_of_order
from apps.protection.transformer.outward import quantities as q
from apps.protection.transformer.quantities import ROLE
from apps.protection.transformer.sides import HV, LV, MV, Side
from apps.protection.transformer.winding_inputs import WindingInputs


class OutwardInputs(WindingInputs, MethodInputs):
    fieldsets = {
        "Автотрансформатор и терминал": ["transformer", "side", "terminal", "max_load_a"],
        "Защиты сети этой стороны": ["first_delay_s", "network_delay_s"],
    }
    sides = (HV, MV, LV)

    transformer = link(Transformer, "автотрансформатор")
    side = models.CharField(
        "сторона",
        max_length=2,
        choices=[(side.key, side.title) for side in (HV, MV)],
        help_text="Ступени направлены к шинам этой стороны и отключают её выключатель.",
    )
    terminal = link(Terminal, "терминал", "Его ТТ и ТН — этой стороны.")
    max_load_a = WindingInputs.load_field()
    first_delay_s = QuantityField(
        "выдержка первых ступеней защит линий",
        "t_перв",
        "с",
        (0, 20),
        optional=True,
        help_text="Наибольшая. Нужна для I ступеней, если этих защит нет в реестре.",
    )
    network_delay_s = QuantityField(
        "выдержка резервных защит сети",
        "t_сети",
        "с",
        (0, 20),
        optional=True,
        help_text="Наибольшая. Нужна, если этих защит нет в реестре или их расчёты сами ждут этот.",
    )

    @property
    def subject(self) -> Transformer:
        return self.transformer

    @property
    def outward_side(self) -> Side:
        return self.own_side

    def seats(self) -> dict[str, Seat]:
        return {ROLE: Seat(self.transformer, self.own_side.bus(self))}

    def problems(self) -> Iterator[Problem]:
        if not is_autotransformer(self.transformer):
            yield "transformer", "Это не автотрансформатор. ТЗНП трансформатора входит в расчёт его защит."
        elif not self.own_side.bus(self):
            yield "transformer", f"Укажите у автотрансформатора в реестре шины {self.own_side.title}."
        else:
            yield from self.winding_problems(self.sides)
        if (self.first_delay_s or 0) > (self.network_delay_s or self.first_delay_s or 0):
            yield "first_delay_s", "Больше наибольшей выдержки резервных защит сети."

    def problems_without_model(self) -> Iterator[Problem]:
        if self.network_delay_s is None:
            yield "inputs.network_delay_s", "Без модели сети это значение нужно."

    def fault_problems(self, value_of: ValueOf) -> FaultProblems:
        pairs = [(q.EARTH_AT_LINE_ENDS, q.EARTH_ON_BUS), (q.EARTH_AT_LAST_STAGES, q.EARTH_AT_FIRST_STAGES)]
        yield from out_of_order(value_of, pairs)
