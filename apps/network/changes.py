import uuid
from collections.abc import Sequence
from typing import Any

from django.db.models import Q
from django.dispatch import Signal

from apps.grid import models as grid
from apps.network.from_register import NETWORK_KINDS
from apps.network.models import BAYS, ModelState, Source, Tie

# Sent inside the transaction, with `source`.
network_changed = Signal()

_REGIMES = (grid.Regime, grid.Switching)
_TIED_KINDS = (grid.Bus, grid.Line, grid.Tap, grid.Transformer)
PARTS_OF = {
    Source.REGISTER: (grid.Substation, *NETWORK_KINDS, *_REGIMES),
    Source.WORKBOOK: (Tie, *_REGIMES),
}


def renew_stamp(source: Source) -> None:
    ModelState.objects.update_or_create(source=source, defaults={"stamp": uuid.uuid4()})


def announce_change(source: Source) -> None:
    renew_stamp(source)
    network_changed.send(ModelState, source=source)


def restamp_bays() -> None:
    ModelState.objects.update_or_create(source=BAYS, defaults={"stamp": uuid.uuid4()})


def follow_equipment(sender: type, affected: Sequence[Any] = (), **kwargs: Any) -> None:
    if sender in (grid.Bay, grid.Coupler):
        restamp_bays()
    for source, parts in PARTS_OF.items():
        if sender in parts or (source == Source.WORKBOOK and sender in _TIED_KINDS and _is_tied(affected)):
            announce_change(source)


def _is_tied(items: Sequence[Any]) -> bool:
    """A workbook's model takes the ends and taps of tied lines, and their transformers, from the register."""
    buses = [item.pk for item in items if isinstance(item, grid.Bus)]
    lines = [item for item in items if isinstance(item, grid.Line)]
    transformers = [item for item in items if isinstance(item, grid.Transformer)]
    buses += [each.bus_hv_id for each in transformers if each.bus_hv_id]
    taps = grid.Tap.objects.filter(Q(transformer__in=transformers) | Q(second_transformer__in=transformers))
    tied = Q(bus__in=buses) | Q(line__in=lines) | Q(transformer__in=transformers)
    return Tie.objects.filter(tied | Q(line__in=taps.values("line"))).exists()
