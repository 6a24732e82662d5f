from collections.abc import Iterator

from django.db import models

from apps.cards.models import MethodInputs
from apps.core.fields import QuantityField
from apps.core.records import Problem
from apps.grid.models import Terminal, Transformer
from apps.protection.common.fields import link
from apps.protection.transformer.sides import HV, LV, MV
from apps.protection.transformer.winding_inputs import WindingInputs


class RegulatorInputs(WindingInputs, MethodInputs):
    fieldsets = {
        "Трансформатор и терминал": ["transformer", "side", "terminal", "max_load_a", "switching_s"],
        "Закон регулирования": ["voltage_percent", "compensation_percent"],
    }

    transformer = link(Transformer, "трансформатор")
    side = models.CharField(
        "регулируемая сторона",
        max_length=2,
        choices=[(side.key, side.title) for side in (LV, MV)],
        default=LV.key,
    )
    terminal = link(Terminal, "терминал", "Его ТТ и ТН — регулируемой стороны.")
    max_load_a = WindingInputs.load_field()
    switching_s = QuantityField(
        "время переключения привода на одну ступень",
        "t_пер",
        "с",
        (1, 60),
        default=10,
        help_text="По паспорту привода РПН; 10 с — оценка сверху для распространённых приводов.",
    )
    voltage_percent = QuantityField(
        "напряжение поддержания без нагрузки",
        "U_0",
        "%",
        (90, 115),
        default=105,
        help_text="От первичного напряжения ТН. Задаёт служба режимов.",
    )
    compensation_percent = QuantityField(
        "подъём напряжения при максимальном рабочем токе",
        "ΔU_встр",
        "%",
        (0, 15),
        default=0,
        help_text="Встречное регулирование; 0, если оно не нужно.",
    )

    @property
    def subject(self) -> Transformer:
        return self.transformer

    def problems(self) -> Iterator[Problem]:
        item, side, bay = self.transformer, self.own_side, self.terminal.bay
        if not item.tap_range_percent:
            yield "transformer", "Укажите у трансформатора в реестре диапазон регулирования и число ступеней."
        if side == MV and not item.has_three_windings:
            yield "side", "Трансформатор двухобмоточный: стороны СН у него нет."
        elif side == LV and item.tap_side == "mv":
            yield "side", "РПН стоит на стороне СН и напряжение стороны НН не регулирует."
        else:
            yield from self.winding_problems((HV, side))
        if bay and bay.transformer and bay.transformer != item:
            yield "terminal", f"По реестру терминал стоит на присоединении «{bay}» другого трансформатора."
