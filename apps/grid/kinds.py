"""The kinds of equipment. Pages, the API and project files are all generated from this list."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.db.models import QuerySet

from apps.core.filters import SearchFilterSet
from apps.grid import models


@dataclass(frozen=True)
class Kind:
    model: type[models.Equipment]
    columns: tuple[str, ...]
    filters: tuple[str, ...] = ("substation",)
    children: tuple[type[models.Equipment], ...] = ()  # listed on the object's page
    in_menu: bool = True  # False: it is reached from another part of the application

    @property
    def slug(self) -> str:
        return self.model.slug

    @property
    def title(self) -> str:
        return str(self.model._meta.verbose_name)

    @property
    def plural(self) -> str:
        return str(self.model._meta.verbose_name_plural)

    def objects(self) -> QuerySet[Any]:
        return self.model.with_references()

    @cached_property
    def filter_class(self) -> type[SearchFilterSet]:
        owner = [f"{self.model.owner_field}__search_text"] if self.model.owner_field else []
        meta = type("Meta", (), {"model": self.model, "fields": list(self.filters)})
        attributes = {"Meta": meta, "search_in": ("search_text", *owner)}
        return type(f"{self.model.__name__}Filter", (SearchFilterSet,), attributes)


# An object refers only to kinds above it, so this is also the order of import.
_KINDS = [
    Kind(
        models.Substation,
        ("district",),
        filters=("district",),
        children=(
            models.Bus,
            models.Bay,
            models.Transformer,
            models.Generator,
            models.CurrentTransformer,
            models.VoltageTransformer,
            models.Terminal,
            models.Coupler,
            models.PowerSystem,
            models.SeriesReactor,
            models.ShuntReactor,
            models.NeutralEarthing,
            models.Motor,
            models.CapacitorBank,
        ),
    ),
    Kind(models.Bus, ("substation", "voltage_kv")),
    Kind(models.Transformer, ("substation", "model_name", "power_mva", "u_hv_kv", "u_lv_kv", "uk_percent")),
    Kind(models.Generator, ("substation", "model_name", "power_mw", "voltage_kv")),
    Kind(
        models.Line,
        ("bus_from", "bus_to", "length_km", "max_load_a"),
        filters=("bus_from", "bus_to"),
        children=(models.LineSection, models.Tap),
    ),
    Kind(
        models.LineSection,
        ("line", "start_km", "length_km", "is_cable", "r1_ohm_per_km", "x1_ohm_per_km"),
        filters=("line",),
    ),
    Kind(models.Tap, ("line", "distance_km", "length_km", "transformer", "max_load_a"), filters=("line",)),
    Kind(models.LineCoupling, ("line_a", "line_b", "length_km"), filters=("line_a", "line_b")),
    Kind(
        models.CurrentTransformer,
        ("substation", "primary_a", "secondary_a", "accuracy_class"),
        filters=("substation", "secondary_a"),
    ),
    Kind(models.VoltageTransformer, ("substation", "primary_kv", "secondary_v")),
    Kind(models.PowerSystem, ("substation", "bus", "emf_kv", "x1_ohm", "x1_min_ohm", "i3_ka", "sk_mva")),
    Kind(models.Coupler, ("substation", "bus_a", "bus_b", "in_service")),
    Kind(models.SeriesReactor, ("substation", "bus_a", "bus_b", "x_ohm", "rated_current_a")),
    Kind(models.ShuntReactor, ("substation", "bus", "line", "power_mvar")),
    Kind(
        models.NeutralEarthing,
        ("substation", "bus", "transformer", "device", "resistor_ohm", "coil_current_a"),
    ),
    Kind(models.Motor, ("substation", "bus", "power_kw", "count")),
    Kind(models.CapacitorBank, ("substation", "bus", "power_mvar")),
    Kind(models.FuseType, ("voltage_kv", "rated_current_a", "source"), filters=()),
    Kind(
        models.Bay,
        ("substation", "bus", "device", "opening_s", "ct"),
        filters=("substation", "device"),
        children=(models.ProtectionStage,),
    ),
    Kind(models.ProtectionStage, ("bay", "function", "pickup_a", "reach_ohm", "time_s"), filters=("bay",)),
    Kind(models.Terminal, ("substation", "type", "bay", "ct", "vt"), filters=("substation", "type")),
    Kind(models.Regime, ("level", "in_search"), filters=("level",), children=(models.Switching,)),
    Kind(models.Switching, ("regime", "state", "line", "transformer", "system"), filters=("regime",)),
]
KINDS = {kind.slug: kind for kind in _KINDS}


def add_kind(kind: Kind) -> None:
    """For an app above this one. Call it from the app's `ready`."""
    KINDS[kind.slug] = kind
