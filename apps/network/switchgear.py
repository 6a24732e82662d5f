"""Places the register's bays on a network, whether that was built from the register or imported."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from django.apps import apps

from apps.faults import places
from apps.faults.errors import NetworkError
from apps.faults.fault import BranchEnd
from apps.faults.zones.scheme import Closing, Device, Scheme, Switching
from apps.faults.zones.transfers import Transfer, find_transfers
from apps.grid import models as grid

if TYPE_CHECKING:
    from apps.network.model import NetworkModel


@cache
def _model(slug: str) -> Any:
    return next((each for each in apps.get_models() if getattr(each, "slug", "") == slug), None)


class BayRow(NamedTuple):
    """As much of a bay as decides its place. Keys are those of the register."""

    pk: int
    element: str
    bus: str
    device: Device
    tap_line: str  # of a bay at the head of a tap


@dataclass
class BayTable:
    """All bays and couplers. Read once for every model, and again after any of them changes."""

    rows: list[BayRow] = field(default_factory=list)
    closing: dict[str, Closing] = field(default_factory=dict)

    @classmethod
    def read(cls) -> "BayTable":
        fields: list[Any] = [grid.Bay._meta.get_field(name) for name in grid.Bay.targets]
        slugs = [each.related_model.slug for each in fields]
        table = cls()
        for pk, device, bus, line, *linked in grid.Bay.objects.order_by("pk").values_list(
            "pk", "device", "bus", "tap__line", *grid.Bay.targets
        ):
            for slug, target in zip(slugs, linked, strict=True):
                if target:
                    bus_key = f"{grid.Bus.slug}:{bus}" if bus else ""
                    line_key = f"{grid.Line.slug}:{line}" if line else ""
                    table.rows.append(BayRow(pk, f"{slug}:{target}", bus_key, Device(device), line_key))
        for pk, closing in grid.Coupler.objects.values_list("pk", "transfer"):
            table.closing[f"{grid.Coupler.slug}:{pk}"] = Closing(closing)
        return table


class Switchgear:
    """One network with one state of the bays."""

    def __init__(self, model: "NetworkModel", table: BayTable, closable: frozenset[str]) -> None:
        self.table = table
        self.derived: dict[type, Any] = {}  # what higher layers work out from this state, by its class
        self._owners: dict[str, list[str]] = {}
        for own, key in model.keys.items():
            self._owners.setdefault(key, []).append(own)
        rows = {end: row for row in table.rows for end in _ends_of_bay(model, row)}
        self.bay_at = {end: row.pk for end, row in rows.items()}
        switching = Switching(
            {end: row.device for end, row in rows.items()},
            {key: closing for own, closing in table.closing.items() if (key := model.key_for(own))},
            closable,
            self._elements_of(model, grid.Generator.slug),
            self._elements_of(model, grid.SeriesReactor.slug),
            every_end_switched=not model.is_built_from_register,
        )
        self.scheme = Scheme(model.network, model.voltages_kv, switching)

    @staticmethod
    def _elements_of(model: "NetworkModel", slug: str) -> frozenset[str]:
        return frozenset(key for own, key in model.keys.items() if own.startswith(f"{slug}:"))

    @cached_property
    def transfers(self) -> tuple[Transfer, ...]:
        return find_transfers(self.scheme)

    def items(self, elements: Iterable[str]) -> dict[str, Any]:
        """The register's objects by their elements, for those that have one."""
        return self._fetch(elements, buses=False)

    def buses(self, nodes: Iterable[str]) -> dict[str, grid.Bus]:
        return self._fetch(nodes, buses=True)

    def references(self, keys: Iterable[str]) -> Iterator[str]:
        """As a revision names what it rests on. A node and an element of a workbook may share a number."""
        for slug, pk, _ in self._registered(keys):
            yield f"{_model(slug)._meta.label_lower}:{pk}"

    def _registered(self, keys: Iterable[str]) -> Iterator[tuple[str, int, str]]:
        for key in keys:
            for own in self._owners.get(key, ()):
                slug, _, pk = own.partition(":")
                if _model(slug) and pk.isdigit():
                    yield slug, int(pk), key

    def _fetch(self, keys: Iterable[str], buses: bool) -> dict[str, Any]:
        wanted: dict[str, dict[int, str]] = {}
        for slug, pk, key in self._registered(keys):
            if (slug == grid.Bus.slug) == buses:
                wanted.setdefault(slug, {})[pk] = key
        return {
            by_pk[item.pk]: item
            for slug, by_pk in wanted.items()
            for item in _model(slug).objects.filter(pk__in=by_pk).order_by()
        }


def _ends_of_bay(model: "NetworkModel", row: BayRow) -> list[BranchEnd]:
    """Empty for a bay that this model does not hold. A coupler's bay stands at both its ends."""
    try:
        if row.tap_line:
            return [_head_of_spur(model, row)] if model.key_for(row.tap_line) else []
        element, node = model.key_for(row.element), model.key_for(row.bus)
        if not element or (row.bus and not node):
            return []
        # A line's reactor stands at a bus in the register, but behind the line's breaker in the network.
        if row.element.partition(":")[0] in (grid.Coupler.slug, grid.ShuntReactor.slug):
            return places.ends_of(model.network, element)
        if node:
            return [model.end_at(element, node)]
        return [max(places.ends_of(model.network, element), key=lambda end: model.voltages_kv[end.node])]
    except NetworkError:
        return []  # a wrong tie: it is reported to the cards that use the object itself


def _head_of_spur(model: "NetworkModel", row: BayRow) -> BranchEnd:
    tap = grid.Tap.objects.get(pk=row.element.partition(":")[2])
    network, end = model.network, model.tap_relay(tap)
    while True:
        branch = network.branch(end.branch)
        head = BranchEnd(branch.key, branch.from_node if end.node == branch.to_node else branch.to_node)
        before = [each for each in network.branches_at(head.node) if each != branch]
        if len(before) != 1 or before[0].element != branch.element:
            return head
        end = BranchEnd(before[0].key, head.node)
