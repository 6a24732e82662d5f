"""The register's substation and bus for a node: the tied one, one of the same name, or a new one."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from apps.core.letters import alike
from apps.exchange.filling import names
from apps.faults.errors import NetworkError
from apps.grid import models as grid
from apps.grid.models.stations import same_voltage_class
from apps.network import ties
from apps.network.from_workbook import Tied
from apps.network.models import Tie


class Stations:
    def __init__(self, tied: Tied) -> None:
        self._tied, self._network = tied, tied.network
        self.tied_items = {
            tie.target for tie in Tie.with_references()
        }  # also to numbers that the model lacks
        self._stored: dict[str, list[grid.Substation]] = {}
        for station in grid.Substation.objects.all():
            self._stored.setdefault(names.station_key(station.name), []).append(station)
        self._buses = {key: item for item, key in tied.keys.items() if isinstance(item, grid.Bus)}
        self._stations: dict[str, grid.Substation] = {}  # by the key of the name in the workbook
        for node, bus in self._buses.items():
            if name := names.split_name(self._network.node(node).name)[0]:
                self._stations.setdefault(names.station_key(name), bus.substation)
        buses = list(grid.Bus.objects.all())
        self._untied = [bus for bus in buses if bus not in self.tied_items]
        self._labels: set[tuple[type, str]] = {(grid.Bus, bus.label) for bus in buses}
        self._labels |= {(grid.Bay, bay.label) for bay in grid.Bay.objects.all()}
        self._objects: list[Any] = []
        self._remarks: list[str] = []

    @contextmanager
    def for_line(self, objects: list[Any], remarks: list[str]) -> Iterator[None]:
        """New objects go into these lists, and are forgotten if the line is left out."""
        self._objects, self._remarks = objects, remarks
        before = dict(self._buses), dict(self._stations), list(self._untied), set(self._labels)
        try:
            yield
        except NetworkError:
            self._buses, self._stations, self._untied, self._labels = before
            raise

    def has_bus(self, node: str) -> bool:
        return node in self._buses

    def substation(self, node: str) -> grid.Substation:
        site = names.site_of(self._network, node)
        spelled = (names.split_name(self._network.node(each).name)[0] for each in site)
        name = next(filter(None, spelled), f"Узел {node}")
        key = names.station_key(name)
        known = next((self._buses[each].substation for each in site if each in self._buses), None)
        if known or key in self._stations:
            return known or self._stations[key]
        stored = self._stored.get(key, [])
        if stored[1:]:
            raise NetworkError(
                f"Неясно, какой подстанции реестра принадлежит узел {ties.node_title(self._network, node)}: "
                f"«{stored[0]}» или «{stored[1]}». Привяжите к нему шины нужной."
            )
        self._stations[key] = stored[0] if stored else grid.Substation(name=name)
        if not stored:
            self._objects.append(self._stations[key])
        elif stored[0].name != name:
            self._remarks.append(f"«{name}» принята за подстанцию «{stored[0]}» из реестра.")
        return self._stations[key]

    def bus(self, node: str, voltage_kv: float) -> grid.Bus:
        if bus := self._buses.get(node):
            if bus.pk and (problem := self._tied.problems.get(bus)):
                raise NetworkError(problem)
            return bus
        station, node_name = self.substation(node), self._network.node(node).name
        name = names.bus_name(node_name, voltage_kv)
        untied = [
            each
            for each in self._untied
            if each.substation_id == station.pk and same_voltage_class(each.voltage_kv, voltage_kv)
        ]
        if bus := next(
            (each for each in untied if alike(each.name) in (alike(name), alike(node_name))), None
        ):
            self._untied.remove(bus)
            self._remarks.append(f"К узлу {node} привязываются шины «{bus}» из реестра.")
        elif untied:
            raise NetworkError(
                f"В реестре уже есть непривязанные шины «{untied[0]}»: возможно, это узел "
                f"{ties.node_title(self._network, node)}. Привяжите их к своему узлу, чтобы не внести дважды."
            )
        else:
            bus = grid.Bus(substation=station, name=name, voltage_kv=voltage_kv)
            self._objects.append(self._named(bus, f"узел {node}"))
        self._objects.append(Tie(bus=bus, number=node))
        self._buses[node] = bus
        return bus

    def bay(self, line: grid.Line, bus: grid.Bus) -> grid.Bay:
        bay: grid.Bay = self._named(
            grid.Bay(substation=bus.substation, name=line.name[: names.NAME_LENGTH], bus=bus, line=line), "2"
        )
        return bay

    def _named(self, item: Any, suffix: str) -> Any:
        """Under a name that is free at its substation."""
        stem, number = item.name, 1
        while (type(item), item.label) in self._labels:
            item.name = f"{stem} ({suffix if number == 1 else number + 1})"
            number += 1
        self._labels.add((type(item), item.label))
        return item
