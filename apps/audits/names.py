"""The names that people and project files give to a network's elements, nodes and breakers."""

from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Generic, TypeVar

from apps.cards.trying.stand import Stand
from apps.core.letters import alike
from apps.faults.fault import BranchEnd
from apps.grid.models import Bay, Terminal
from apps.simulation.protections import BUS_BAYS

Key = TypeVar("Key", bound=Hashable)


class Directory(Generic[Key]):
    """A thing may have several names, the best first. An exact name wins over one that looks the same."""

    def __init__(self, pairs: Iterable[tuple[Key, str]]) -> None:
        self._names: dict[Key, list[str]] = {}
        self._exact: dict[str, set[Key]] = {}
        self._similar: dict[str, set[Key]] = {}
        for key, name in pairs:
            self._names.setdefault(key, []).append(name)
            self._exact.setdefault(name, set()).add(key)
            self._similar.setdefault(alike(name), set()).add(key)

    def find(self, name: str) -> Key | None:
        found = self._exact.get(name) or self._similar.get(alike(name), set())
        if len(found) > 1:
            options = ", ".join(sorted(f"«{self.name(key)}»" for key in found)[:5])
            raise ValueError(f"имя «{name}» неоднозначно: подходят {options}")
        return next(iter(found), None)

    def name(self, key: Key) -> str:
        """One that means nothing else."""
        names = self._names[key]
        return next((each for each in names if len(self._exact[each]) == 1), names[-1])


class Names:
    def __init__(self, stand: Stand) -> None:
        self.stand, self.plant, self.network = stand, stand.plant, stand.model.network

    @cached_property
    def elements(self) -> Directory[str]:
        keys = list(dict.fromkeys(branch.element for branch in self.network.branches))
        labels = [(key, item.label) for key, item in self.stand.model.switchgear.items(keys).items()]
        own = [(key, self.network.element_name(key)) for key in keys]
        return Directory([*labels, *own, *zip(keys, keys, strict=True)])

    @cached_property
    def nodes(self) -> Directory[str]:
        keys = [node.key for node in self.network.nodes]
        labels = [(key, bus.label) for key, bus in self.stand.model.switchgear.buses(keys).items()]
        own = [(key, self.network.node_name(key)) for key in keys]
        return Directory([*labels, *own, *zip(keys, keys, strict=True)])

    @cached_property
    def terminals(self) -> Directory[str]:
        return Directory((name, name) for name in self.plant.by_name)

    @cached_property
    def breakers(self) -> Directory[BranchEnd]:
        """By a terminal on it, by its bay, by its element and bus, or by its branch and node."""
        plant, breaker = self.plant, self.plant.areas.breaker
        own = (each[0] for each in plant.by_name.values())
        pairs = [(breaker(each.end), each.name) for each in own if BUS_BAYS not in each.places]
        taken = {name for _, name in pairs}
        ends = {pk: breaker(end) for end, pk in self.stand.model.switchgear.bay_at.items()}
        seats = [(each.bay_id, each.label) for each in Terminal.objects.select_related("substation")]
        seats += [(each.pk, each.label) for each in Bay.objects.select_related("substation")]
        pairs += [(ends[pk], name) for pk, name in seats if pk in ends and name not in taken]
        bounds = list(dict.fromkeys(end for area in plant.areas.all() for end in area.bounds))
        pairs += [(end, plant.breaker_name(end)) for end in bounds]
        every = (BranchEnd(each.key, node) for each in self.network.branches for node in each.nodes)
        return Directory([*pairs, *((end, f"{end.branch} @ {end.node}") for end in every)])
