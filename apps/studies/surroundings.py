"""What the studies ask of the register's network model: which ends are fed, and what stands on them."""

from collections.abc import Iterable
from typing import Any

from django.db.models import Q

from apps.faults.errors import NetworkError
from apps.faults.fault import BranchEnd
from apps.faults.zones.scheme import Scheme
from apps.grid.models import Bay, Bus, Equipment, Line, ProtectionStage
from apps.network.loading import model_around
from apps.network.model import NetworkModel
from apps.network.models import Source


def model_of(item: Equipment) -> NetworkModel | None:
    """None where the register's data give no model: a study that needs no currents goes on without."""
    try:
        return model_around(Source.REGISTER, item)
    except NetworkError:
        return None


def end_of(
    model: NetworkModel | None, element: Equipment, bus: Bus | None
) -> tuple[Scheme, BranchEnd] | None:
    try:
        return (model.switchgear.scheme, model.relay(element, bus)) if model else None
    except NetworkError:
        return None


def bays_of(lines: Iterable[Line]) -> list[Bay]:
    return list(Bay.objects.filter(line__in=list(lines)).select_related("bus", "substation", "bypass"))


def bays_basis(**where: Any) -> list[Any]:
    """The bays that match, with their stages and bypass breakers, for a run's fingerprint."""
    bays = Bay.objects.filter(**where)
    with_bypasses = Bay.objects.filter(Q(pk__in=bays) | Q(pk__in=bays.values("bypass")))
    return [*with_bypasses, *ProtectionStage.objects.filter(bay__in=bays)]
