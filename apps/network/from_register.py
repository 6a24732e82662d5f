"""The register's connected parts, and the keys that its objects have in a network."""

from dataclasses import dataclass, field
from typing import Any

from django.db.models import prefetch_related_objects
from scipy.cluster.hierarchy import DisjointSet

from apps.grid import models as grid

NETWORK_KINDS = (
    *(grid.Bus, grid.Line, grid.LineSection, grid.Tap, grid.LineCoupling),
    *(grid.Transformer, grid.Generator, grid.PowerSystem, grid.Coupler),
    *(grid.SeriesReactor, grid.ShuntReactor, grid.NeutralEarthing, grid.Motor, grid.CapacitorBank),
)


def key_of(item: Any) -> str:
    return f"{item.slug}:{item.pk}"


@dataclass
class Island:
    """Errors in the data of one part of the register leave the other parts usable."""

    items: list[Any] = field(default_factory=list)

    @property
    def has_source(self) -> bool:
        return bool(
            self.of(grid.PowerSystem) or any(generator.bus_id for generator in self.of(grid.Generator))
        )

    def of(self, model: type) -> list[Any]:
        return [item for item in self.items if isinstance(item, model)]


def tap_node(tap: grid.Tap) -> str:
    bus = tap.bus or (tap.transformer.bus_hv if tap.transformer else None)
    return key_of(bus or tap)


def far_node(line: grid.Line) -> str:
    """A line that ends in a load has a node of its own there."""
    return key_of(line.bus_to) if line.bus_to else f"{key_of(line)}:end"


def name_of(item: Any) -> str:
    return f"{item.name} {item.substation.name}"


def find_islands() -> list[Island]:
    items = [item for model in NETWORK_KINDS for item in model.with_references()]
    prefetch_related_objects([item for item in items if isinstance(item, grid.Line)], "sections")
    joined = DisjointSet(map(key_of, items))
    for item in items:
        for other in item.references():
            if not isinstance(other, grid.Substation):
                joined.merge(key_of(item), key_of(other))
    islands: dict[str, Island] = {}
    for item in items:
        islands.setdefault(joined[key_of(item)], Island()).items.append(item)
    return list(islands.values())
