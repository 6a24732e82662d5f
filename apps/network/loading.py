"""Gives each process the current network, built and factorised once."""

from functools import cache, cached_property, lru_cache
from typing import Any

from apps.faults.errors import Gap, NetworkError
from apps.grid.models import Bus, Equipment, PowerSystem
from apps.network.from_register import Island, find_islands, key_of
from apps.network.from_workbook import Tied, workbook_network
from apps.network.model import NetworkModel
from apps.network.models import BAYS, OUTDATED_READING, ModelState, Rereading, Source, Tie, Workbook
from apps.network.nameplates.island import gaps_of, network_of
from apps.network.switchgear import BayTable


class _Register:
    def __init__(self) -> None:
        self.islands = find_islands()
        self.numbers = {key_of(item): n for n, island in enumerate(self.islands) for item in island.items}
        self.model = cache(self._build)
        self.layout = cache(self._layout)

    @cached_property
    def gaps(self) -> list[Gap]:
        return [gap for island in self.islands for gap in gaps_of(island)]

    def _build(self, number: int) -> NetworkModel:
        return self._model_of(self.islands[number])

    def _layout(self, bus: Bus) -> NetworkModel:
        island = self.islands[self.numbers[key_of(bus)]]
        if island.has_source:
            return self.around(bus)
        levels = {"emf_kv": bus.voltage_kv, "x1_ohm": 1, "x0_ohm": 1}
        stand_in = PowerSystem(pk=0, substation=bus.substation, bus=bus, name=f"шины {bus}", **levels)
        return self._model_of(Island([*island.items, stand_in]))

    def _model_of(self, island: Island) -> NetworkModel:
        network = network_of(island)
        keys = {key: key for key in [n.key for n in network.nodes] + [e.key for e in network.elements]}
        absence = "Проверьте в реестре его паспортные данные и шины, к которым он подключён."
        return NetworkModel(network, str(Source.REGISTER.label), keys, absence)

    def around(self, item: Equipment | None) -> NetworkModel:
        if item is None or key_of(item) not in self.numbers:
            raise NetworkError(f"Объекта «{item}» нет в модели сети по реестру.")
        return self.model(self.numbers[key_of(item)])


class _Imported:
    @cached_property
    def model(self) -> NetworkModel:
        workbook = Workbook.current()
        if workbook is None:
            raise NetworkError("Модель АРМ СРЗА не загружена. Загрузите её в разделе «Сеть».")
        tied = Tied(workbook_network(workbook), Tie.with_references())
        tied.complete()
        keys, problems = (
            {key_of(item): text for item, text in d.items()} for d in (tied.keys, tied.problems)
        )
        absence = "Привяжите его к узлу или элементу модели АРМ СРЗА в разделе «Сеть»."
        rereading = Rereading.of(workbook)
        caveat = f", {OUTDATED_READING}" if rereading and rereading.refusal else ""
        title = f"{Source.WORKBOOK.label} ({workbook.filename}{caveat})"
        return NetworkModel(tied.network, title, keys, absence, problems)

    def around(self, item: Equipment | None) -> NetworkModel:
        return self.model


@lru_cache(maxsize=2)
def _loaded(source: str, stamp: object) -> Any:
    return _Register() if source == Source.REGISTER else _Imported()


@lru_cache(maxsize=1)
def _bays(stamp: object) -> BayTable:
    return BayTable.read()


def _stamp(source: str) -> object:
    return ModelState.objects.get_or_create(source=source)[0].stamp


def _current(source: str) -> Any:
    return _loaded(source, _stamp(source))


def model_around(source: str, item: Equipment | None = None) -> NetworkModel:
    """Of the register, the part that is joined to this item. A workbook is taken whole."""
    model: NetworkModel = _current(source).around(item)
    model.bays = _bays(_stamp(BAYS))
    return model


def layout_around(fed_bus: Bus) -> NetworkModel:
    """The register's connections, for zones and never for currents: it may hold no source but a stand-in."""
    model: NetworkModel = _current(Source.REGISTER).layout(fed_bus)
    model.bays = _bays(_stamp(BAYS))
    return model


def register_islands() -> list[Island]:
    return list(_current(Source.REGISTER).islands)


def register_gaps() -> list[Gap]:
    return list(_current(Source.REGISTER).gaps)
