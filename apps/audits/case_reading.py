"""Reads cases as CASES.json gives them. docs/simulation.md describes the format."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache, cached_property
from typing import Any

from apps.audits.names import Directory, Key, Names
from apps.audits.sites import Site
from apps.core.letters import alike, without_zero_fraction
from apps.exchange import cells
from apps.exchange.errors import BadFile, refuse
from apps.faults import places
from apps.faults.errors import NetworkError
from apps.faults.fault import AtNode, FaultKind, OnBranch, Place
from apps.faults.regime import Level, Regime
from apps.grid.models import Bay, Line, Terminal
from apps.network.fault_study import R_FAULT_LIMITS_OHM
from apps.simulation.cases import Case

NO_FAULT = "none"
# The key that names a place, with those that may go with it.
PLACES = {
    "line": ("km", "percent", "towards"),
    "bus": (),
    "element": ("side",),
    "branch": ("position",),
    "near": (),
}
SWITCHED = {"off": "out", "earthed": "earthed", "closed": "closed"}  # with the regime's own field
BREAKERS = ("stuck", "opened", "closing")
_OTHERS = ("kind", "rf_ohm", "level", *SWITCHED, "failed", *BREAKERS, "levels", "taps", "with_motors")
KEYS = (*(key for place, own in PLACES.items() for key in (place, *own)), *_OTHERS)
MOST_PROBLEMS = 50


class BadField(Exception):
    pass


@contextmanager
def _field(key: str) -> Iterator[None]:
    try:
        yield
    except (ValueError, NetworkError) as error:
        raise BadField(f"поле {key}: {str(error).rstrip('.')}") from None


def line_ends(names: Names, line: str) -> list[str]:
    """The node that distances count from, then those that they may lead to."""
    model = names.stand.model
    ends = [end.node for end in places.terminals_of(model.network, line)]
    item = model.switchgear.items([line]).get(line)
    if isinstance(item, Line) and all(model.knows(bus) for bus in (item.bus_from, item.bus_to) if bus):
        return [model.relay(item, bus).node for bus in (item.bus_from, item.bus_to)]
    return ends


class CaseReader:
    def __init__(self, sites: Sequence[Site]) -> None:
        self.sites = sites
        self.names: Callable[[Site], Names] = cache(lambda site: Names(site.stand))
        self._ends = cache(line_ends)
        self._holding = {alike(item.label): site for site in sites for item in site.items}

    def read_all(self, data: Any) -> list[tuple[Site, Case]]:
        """Raises BadFile, naming each wrong case and its field."""
        if isinstance(data, dict):
            data = data["cases"] if list(data) == ["cases"] else [data]
        if not isinstance(data, list):
            raise BadFile("Нужен список случаев в квадратных скобках.")
        found, problems = [], []
        for number, row in enumerate(data, 1):
            try:
                found.append(self.read(row))
            except BadField as error:
                problems.append(f"Случай {number}, {error}.")
        refuse(problems, MOST_PROBLEMS)
        return found

    def read(self, given: Any) -> tuple[Site, Case]:
        if not isinstance(given, dict):
            raise BadField("запись: нужен объект в фигурных скобках")
        row = {key: value for key, value in given.items() if value not in (None, "")}
        if unknown := [key for key in given if key not in KEYS]:
            raise BadField(f"поле {unknown[0][:40]}: такого поля нет. Возможны: {', '.join(KEYS)}")
        with _field("kind"):
            kind = _option(row.get("kind"), [*FaultKind, NO_FAULT])
        key = _place_key(row, kind == NO_FAULT)
        with _field(key):
            site = self._site(key, _name(row[key]))
            names = self.names(site)
        with _field("rf_ohm"):
            rf_ohm = _number(row.get("rf_ohm", 0), "Ом", *R_FAULT_LIMITS_OHM)
        failed = self._each(site, row, "failed", names.terminals)
        stuck, opened, closing = (
            self._each(site, row, each, names.breakers) if each in row else () for each in BREAKERS
        )
        return site, Case(
            self._place(names, key, row),
            FaultKind.THREE_PHASE if kind == NO_FAULT else FaultKind(kind),
            rf_ohm,
            self._regime(site, row),
            tuple(each for name in failed for each in names.plant.by_name[name]),
            stuck,
            opened,
            closing,
        )

    def _site(self, key: str, name: str) -> Site:
        if key != "near" and (site := self._holding.get(alike(name))):
            return site
        for site in (each for each in self.sites if each.has_source):
            try:
                names = self.names(site)
            except NetworkError:
                if not self.sites[1:]:
                    raise
                continue
            directory = {"bus": names.nodes, "near": names.terminals}.get(key, names.elements)
            is_branch = key == "branch" and any(each.key == name for each in names.network.branches)
            if is_branch or directory.find(name):
                return site
        raise ValueError(f"в модели сети нет «{name}»")

    def _place(self, names: Names, key: str, row: dict[str, Any]) -> Place | None:
        network = names.network
        if key == "near":
            return None
        if key == "branch":
            with _field("position"):
                place = OnBranch(_name(row[key]), _number(row.get("position"), "", 0, 1))
                names.stand.simulator.solver.spot(place)
                return place
        with _field(key):
            found = _found(names.nodes if key == "bus" else names.elements, row[key])
            if key == "line" and not network.is_line(found):
                raise ValueError(f"«{row[key]}» не линия: задайте место полями element и side или bus")
            ends = self._ends(names, found) if key == "line" else []
        if key == "bus":
            return AtNode(found)
        if key == "element":
            with _field("side"):
                side = _found(names.nodes, row.get("side"))
                return places.just_inside(network, places.end_of(network, found, side))
        with _field("towards"):
            if "towards" not in row and len(ends) != 2:
                raise ValueError("у линии больше двух концов: укажите, к какому идёт отсчёт")
            way = (
                network,
                found,
                ends[0],
                _found(names.nodes, row["towards"]) if "towards" in row else ends[1],
            )
            length_km = sum(each.length_km for each in places.route(*way))
        if "percent" in row:
            with _field("percent"):
                if "km" in row:
                    raise ValueError("место уже задано полем km")
                return places.along(*way, _number(row["percent"], "%", 0, 100) / 100)
        with _field("km"):
            if not length_km:
                raise ValueError("длина линии неизвестна: задайте место полем percent")
            return places.at_distance(*way, _number(row.get("km"), "км", 0, round(length_km, 9)))

    def _regime(self, site: Site, row: dict[str, Any]) -> Regime:
        names = self.names(site)
        with _field("level"):
            level = Level(_option(row.get("level", Level.MAX), list(Level)))
        with _field("levels"):
            levels = tuple(
                (key, Level(_option(own, list(Level)))) for key, own in _pairs(names, row, "levels")
            )
        with _field("taps"):
            taps = tuple((key, _tap(names, key, own)) for key, own in _pairs(names, row, "taps"))
        with _field("with_motors"):
            with_motors = bool(cells.flag(row.get("with_motors", "")))
        out, earthed, closed = (self._each(site, row, key, names.elements) for key in SWITCHED)
        if both := set(closed).intersection((*out, *earthed)):
            raise BadField(f"поле closed: «{names.elements.name(both.pop())}» здесь же и отключён")
        out = tuple(key for key in out if key not in earthed)
        return Regime("", level, levels, out, earthed, closed, taps, with_motors=with_motors)

    def _each(self, site: Site, row: dict[str, Any], key: str, directory: Directory[Key]) -> tuple[Key, ...]:
        """What lies in another part of the register has no bearing on the case."""
        given, found = row.get(key, []), []
        with _field(key):
            for name in map(_name, given if isinstance(given, list) else [given]):
                if (own := directory.find(name)) is not None:
                    found.append(own)
                elif not self._is_idle(site, key, name):
                    what = "элемента" if key in SWITCHED else "терминала или присоединения"
                    raise ValueError(f"в модели сети нет {what} «{name}». Имя пишется как в файле проекта")
        return tuple(dict.fromkeys(found))

    def _is_idle(self, site: Site, key: str, name: str) -> bool:
        if key in SWITCHED:
            return self._holding.get(alike(name), site) is not site
        if key == "failed":  # a terminal with no settings does nothing as it is
            return alike(name) in self._buses
        bus = self._buses.get(alike(name))
        return bool(bus) and self._holding.get(alike(bus or ""), site) is not site

    @cached_property
    def _buses(self) -> dict[str, str]:
        """Of every bay and terminal in the register, the label of its bus."""
        bays = Bay.objects.select_related("substation", "bus__substation").in_bulk()
        seats: list[Any] = [
            (each, bays.get(each.bay_id or 0)) for each in Terminal.objects.select_related("substation")
        ]
        seats += [(bay, bay) for bay in bays.values()]
        return {alike(each.label): bay.bus.label if bay and bay.bus else "" for each, bay in seats}


def _place_key(row: dict[str, Any], has_no_fault: bool) -> str:
    keys = [key for key in PLACES if key in row]
    if has_no_fault != (keys == ["near"]) and (has_no_fault or keys):
        raise BadField(f"поле near: оно задаётся при kind «{NO_FAULT}», вместо места КЗ")
    if len(keys) != 1:
        raise BadField(f"поле {keys[1] if keys else 'line'}: нужно одно место КЗ — line, bus или element")
    if stray := [each for key, own in PLACES.items() if key not in keys for each in own if each in row]:
        raise BadField(f"поле {stray[0]}: оно не сочетается с полем {keys[0]}")
    return keys[0]


def _name(value: Any) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError("нужно наименование в кавычках")
    return without_zero_fraction(cells.text(value))[:400]


def _found(directory: Directory[Key], value: Any) -> Key:
    if (found := directory.find(_name(value))) is None:
        raise ValueError(f"в модели сети нет «{_name(value)}»")
    return found


def _option(value: Any, options: Sequence[str]) -> str:
    spelled = value.strip().lower() if isinstance(value, str) else ""
    if spelled not in options:
        raise ValueError(f"нужно одно из значений: {', '.join(options)}")
    return spelled


def _number(value: Any, unit: str, least: float, most: float) -> float:
    is_scalar = isinstance(value, str | int | float) and not isinstance(value, bool)
    found = cells.number(str(value) if isinstance(value, int) else value, unit) if is_scalar else None
    if found is None or not least <= float(found) <= most:
        raise ValueError(f"нужно число от {least:g} до {most:g} {unit}".strip())
    return float(found)


def _pairs(names: Names, row: dict[str, Any], key: str) -> list[tuple[str, Any]]:
    if not isinstance(given := row.get(key, {}), dict):
        raise ValueError("нужен объект в фигурных скобках: имена элементов и значения")
    return [(_found(names.elements, name), value) for name, value in given.items()]


def _tap(names: Names, element: str, value: Any) -> int:
    positions = sorted({tap.position for each in names.network.branches_of(element) for tap in each.taps})
    if not positions:
        raise ValueError(f"у «{names.elements.name(element)}» нет РПН")
    if (position := _number(value, "", positions[0], positions[-1])) not in positions:
        raise ValueError(f"положения {position:g} нет")
    return int(position)
