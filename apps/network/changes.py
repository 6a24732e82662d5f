import uuid
from typing import Any

from django.dispatch import Signal

from apps.grid import models as grid
from apps.network.from_register import NETWORK_KINDS
from apps.network.models import BAYS, ModelState, Source, Tie

# Sent inside the transaction, with `source`.
network_changed = Signal()

_REGIMES = (grid.Regime, grid.Switching)
PARTS_OF = {
    Source.REGISTER: (grid.Substation, *NETWORK_KINDS, *_REGIMES),
    Source.WORKBOOK: (Tie, *_REGIMES),
}


def announce_change(source: Source) -> None:
    ModelState.objects.update_or_create(source=source, defaults={"stamp": uuid.uuid4()})
    network_changed.send(ModelState, source=source)


def follow_equipment(sender: type, **kwargs: Any) -> None:
    if sender in (grid.Bay, grid.Coupler):
        ModelState.objects.update_or_create(source=BAYS, defaults={"stamp": uuid.uuid4()})
    for source, parts in PARTS_OF.items():
        if sender in parts:
            announce_change(source)
