"""An autotransformer as its neighbours see it: what clears the faults that they feed through it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from apps.calc.functions import Function
from apps.cards.around import Around, Post, Standing
from apps.grid.models import Bus, ProtectionStage, Transformer
from apps.grid.models.machines import VectorGroup
from apps.grid.models.stations import same_voltage_class
from apps.protection.common.offers import OVERCURRENT

OUTWARD = "outward_backup"  # the key in `note.offers` of the stages that look out of a winding
_BACKUP = (Function.CUTOFF, Function.OVERCURRENT, Function.DISTANCE, Function.ZERO_SEQUENCE)
ASK_FOR_OUTWARD = (
    "через автотрансформатор питаются КЗ в сети другого напряжения. Создайте расчёт резервных защит "
    "той стороны или внесите в её присоединение ступени, направленные к шинам"
)


def is_autotransformer(item: Any) -> bool:
    return isinstance(item, Transformer) and item.vector_group == VectorGroup.AUTO


@dataclass
class Through:
    """Empty for anything but an autotransformer."""

    main: list[Standing] = field(default_factory=list)  # these clear its LV side
    outward: list[Standing] = field(default_factory=list)
    typed: list[ProtectionStage] = field(default_factory=list)  # outward too
    leads_on: bool = False  # to a network whose faults count

    @property
    def cards(self) -> list[Standing]:
        return [*self.main, *self.outward]

    @property
    def is_unknown(self) -> bool:
        return self.leads_on and not (self.outward or self.typed)


def through(
    around: Around, post: Post, from_kv: float, counts: Callable[[Bus], bool] = lambda bus: True
) -> Through:
    """Seen from a network of `from_kv`. Only the buses that `counts` are looked behind."""
    item, found = post.item, Through()
    if not is_autotransformer(item):
        return found
    found.main = around.post(item, item.bus_hv).offering(OVERCURRENT)
    for bus in filter(None, (item.bus_hv, item.bus_mv)):
        if not same_voltage_class(bus.voltage_kv, from_kv) and counts(bus):
            far, found.leads_on = around.post(item, bus), True
            found.outward += far.offering(OUTWARD, faces_bus=True)
            found.typed += far.typed(*_BACKUP, faces_bus=True)
    return found
