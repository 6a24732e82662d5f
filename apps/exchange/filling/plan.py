"""Works out, without writing anything, which objects a workbook's lines would add to the register."""

import hashlib
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError

from apps.calc.numbers import format_number, format_quantity
from apps.core.letters import alike
from apps.core.records import describe, entered_fields, label_of
from apps.exchange.filling import names
from apps.exchange.filling.shapes import (
    Piece,
    Route,
    Shape,
    Spur,
    common_stretches,
    line_kv,
    per_km,
    rounded,
)
from apps.exchange.filling.stations import Stations
from apps.faults.errors import NetworkError
from apps.faults.network import Network
from apps.grid import models as grid
from apps.grid.models.lines import R1_LIMITS
from apps.network import ties
from apps.network.from_workbook import Tied
from apps.network.models import Tie

NEW, TIED, LEFT_OUT = "new", "tied", "left_out"
ORDER: tuple[Any, ...] = (
    *(grid.Substation, grid.Bus, grid.Line, grid.LineSection),
    *(grid.Tap, grid.LineCoupling, grid.Bay, Tie),
)
CABLE_X1_OHM_PER_KM = 0.22  # no overhead line has less


@dataclass
class Entry:
    """What becomes of one line of the workbook."""

    element: str
    name: str
    voltage_kv: float
    state: str = NEW
    reason: str = ""  # why it is left out
    line: Any = None  # the register's: new or tied
    objects: list[Any] = field(default_factory=list)  # new, with the buses that it is the first to need
    remarks: list[str] = field(default_factory=list)

    def of(self, model: type) -> list[Any]:
        return [item for item in self.objects if type(item) is model]

    @property
    def parts(self) -> list[str]:
        """Its sections, taps and couplings, in words."""
        sections = ", ".join(each.name for each in self.of(grid.LineSection))
        found = [f"участки с другими удельными параметрами: {sections}"] if sections else []
        for tap in self.of(grid.Tap):
            at, length = (format_quantity(km, "км") for km in (tap.distance_km, tap.length_km))
            found.append(f"ответвление «{tap.name}» на {at}" + (f", длиной {length}" * bool(tap.length_km)))
        coupled_km: dict[str, float] = {}
        for each in self.of(grid.LineCoupling):
            coupled_km[each.line_b.name] = coupled_km.get(each.line_b.name, 0) + each.length_km
        return found + [
            f"сближение с «{name}», {format_quantity(km, 'км')}" for name, km in coupled_km.items()
        ]


class Plan:
    def __init__(self, network: Network, elements: Sequence[str], x1_ohm_per_km: float | None) -> None:
        self.network, self._x1_ohm_per_km = network, x1_ohm_per_km
        self._tied = tied = Tied(network, Tie.with_references())
        self._items = {key: item for item, key in tied.keys.items() if not ties.is_node(item)}
        self._stations = Stations(tied)
        lines = list(grid.Line.objects.all())
        self._untied = [line for line in lines if line not in self._stations.tied_items]
        self._line_names = {alike(line.name) for line in lines}
        self._coupling_names = set(grid.LineCoupling.objects.values_list("name", flat=True))
        self._routes: dict[str, tuple[grid.Line, Route]] = {}  # of the new lines
        self.entries = [self._entry(element) for element in elements]
        done: set[str] = set()
        for entry in self.new:
            entry.remarks += dict.fromkeys(self._couple(entry, done))
            done.add(entry.element)

    @property
    def new(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.state == NEW]

    @cached_property
    def objects(self) -> list[Any]:
        """In the order of saving."""
        return [item for model in ORDER for entry in self.entries for item in entry.of(model)]

    @property
    def counts(self) -> dict[Any, int]:
        return Counter(map(type, self.objects))

    @cached_property
    def digest(self) -> str:
        described = [(item.slug, describe(item)) for item in self.objects]
        return hashlib.sha256(repr(described).encode()).hexdigest()

    def _entry(self, element: str) -> Entry:
        entry = Entry(element, self.network.element_name(element), line_kv(self.network, element))
        if item := self._items.get(element):
            entry.state, entry.line = TIED, item
            return entry
        try:
            with self._stations.for_line(entry.objects, entry.remarks):
                self._build(entry)
        except NetworkError as error:
            return Entry(element, entry.name, entry.voltage_kv, LEFT_OUT, str(error))
        self._line_names.add(alike(entry.line.name))
        return entry

    def _build(self, entry: Entry) -> None:
        network, element = self.network, entry.element
        name = names.tidy(entry.name if entry.name != element else f"Линия {element}")
        shape = Shape(network, element, self._x1_ohm_per_km)
        self._refuse_twin(next((each for each in self._untied if alike(each.name) == alike(name)), None))
        nodes = [names.bus_node(network, element, end) for end in shape.ends]
        # The line runs as its name reads.
        first, second = (alike(name).find(alike(names.split_name(network.node(n).name)[0])) for n in nodes)
        if 0 <= second < first:
            shape.turn()
            nodes.reverse()
        start, finish = (self._stations.bus(node, shape.voltage_kv) for node in nodes)
        if start is finish:
            raise NetworkError("Оба конца линии приходят на одни шины.")
        between = (
            each for each in self._untied if {each.bus_from_id, each.bus_to_id} == {start.pk, finish.pk}
        )
        self._refuse_twin(next(between, None) if start.pk and finish.pk else None)
        main, runs = shape.route.conductors()
        entry.line = line = grid.Line(
            name=f"{name} (№ {element})" if alike(name) in self._line_names else name,
            bus_from=start,
            bus_to=finish,
            length_km=shape.route.length_km,
            in_service=all(branch.closed for branch in shape.route.branches),
            **_conductor(main, entry),
        )
        entry.objects += [line, Tie(line=line, number=element)]
        for run in runs:
            start_km, length_km = run[0].start_km, round(sum(piece.length_km for piece in run), 6)
            title = f"{format_number(start_km)}–{format_number(start_km + length_km)} км"
            entry.objects.append(
                grid.LineSection(
                    line=line, name=title, start_km=start_km, length_km=length_km, **_conductor(run, entry)
                )
            )
        taps = [self._tap(entry, spur) for spur in shape.spurs]
        for problem in filter(None, map(_field_problem, entry.objects)):
            raise NetworkError(f"Данные книги не подходят реестру. {problem}")
        for bus in (start, finish, *(tap.bus for tap in taps if tap.is_fed)):
            entry.objects.append(self._stations.bay(line, bus))
        entry.remarks[:] = dict.fromkeys([*entry.remarks, *self._remarks(shape, line, taps)])
        self._routes[element] = line, shape.route

    @staticmethod
    def _refuse_twin(line: grid.Line | None) -> None:
        if line:
            raise NetworkError(
                f"В реестре уже есть непривязанная линия «{line}» с тем же наименованием или между теми же "
                "шинами. Привяжите её к своему элементу модели."
            )

    def _tap(self, entry: Entry, spur: Spur) -> Any:
        node = names.bus_node(self.network, entry.element, spur.node)
        name = names.tidy(self.network.node(node).name) or f"Узел {node}"
        tap = grid.Tap(
            line=entry.line,
            name=f"{name} (узел {node})" if any(t.name == name for t in entry.of(grid.Tap)) else name,
            distance_km=spur.distance_km,
            length_km=round(sum(piece.length_km for piece in spur.pieces), 6),
            is_fed=spur.is_fed,
            **(_conductor(spur.pieces, entry) if spur.pieces else {}),
        )
        if spur.is_fed or spur.has_lines or self._stations.has_bus(node):
            tap.bus = self._stations.bus(node, entry.voltage_kv)
        elif self.network.node(node).name:
            self._stations.substation(node)  # for the tap's transformer
        entry.objects += [tap, Tie(tap=tap, number=spur.node)]
        return tap

    def _remarks(self, shape: Shape, line: grid.Line, taps: list[grid.Tap]) -> Iterator[str]:
        pieces = shape.pieces
        if assumed := dict.fromkeys(each.branch.key for each in pieces if not each.branch.length_km):
            x1 = format_quantity(self._x1_ohm_per_km or 0, "Ом/км")
            yield f"Длина ветвей {', '.join(assumed)} в книге не задана и принята по x1 = {x1}."
        if not line.in_service:
            yield "В книге линия отключена: она вносится без отметки «в работе»."
        if any((each.branch.z1_ohm or 0j).imag < CABLE_X1_OHM_PER_KM * each.length_km for each in pieces):
            yield "Судя по x1, есть кабель, но книга этого не указывает: отметьте кабельные участки сами."
        if loads := [f"«{tap.name}»" for tap in taps if not tap.is_fed]:
            yield f"Для расчёта её защит внесите трансформаторы ответвлений: {', '.join(loads)}."
        for tap in (tap for tap in taps if tap.is_fed):
            yield f"За узлом «{tap.name}» есть источник: он вносится как ответвление с питанием."
        keys = {each.branch.key for each in pieces}
        if len(keys) < len(pieces):
            yield "Общая часть нескольких ответвлений входит в длину каждого из них."
        members = self.network.branches_of(shape.element)
        if rest := [b.key for b in members if b.key not in keys and (b.z1_ohm or b.z0_ohm)]:
            yield f"Не вносятся ветви, которые не ведут к шинам или ответвлению: {', '.join(rest)}."

    def _couple(self, entry: Entry, done: set[str]) -> Iterator[str]:
        """Adds the line's couplings, and yields remarks on those that it cannot add."""
        line, route = self._routes[entry.element]
        for key in self.network.coupled_with(entry.element):
            lost = f"Сближение с «{self.network.element_name(key)}» не вносится"
            if key in done:
                continue
            if not (partner := self._routes.get(key) or self._stored_route(key)):
                yield f"{lost}, пока той линии нет в реестре. В токах по книге оно учтено."
                continue
            on_routes = {branch.key for branch in (*route.branches, *partner[1].branches)}
            for mutual in self.network.mutuals:
                pair = {mutual.first, mutual.second}
                if pair - on_routes and {self.network.branch(b).element for b in pair} == {
                    entry.element,
                    key,
                }:
                    yield f"{lost} там, где оно приходится на ответвление."
                    break
            for common in common_stretches(self.network, route, partner[1]):
                place = f"{format_number(common.start_a_km)} км"
                coupling = grid.LineCoupling(
                    name=self._coupling_name(f"{line.name[:60]} — {partner[0].name[:60]}"),
                    line_a=line,
                    line_b=partner[0],
                    length_km=common.length_km,
                    start_a_km=common.start_a_km,
                    start_b_km=common.start_b_km,
                    direction="opposite" if common.is_opposite else "same",
                    r0m_ohm_per_km=rounded(max(0, common.z0_ohm.real) / common.length_km),
                    x0m_ohm_per_km=rounded(common.z0_ohm.imag / common.length_km),
                )
                if problem := _field_problem(coupling) or next(coupling.misfits(), ("", ""))[1]:
                    yield f"{lost} на участке от {place}. {problem}"
                else:
                    entry.objects.append(coupling)
                    self._coupling_names.add(coupling.name)
                    if common.z0_ohm.real < 0:
                        yield f"В сближении с «{partner[0]}» R и X разных знаков: R принято нулевым."

    def _coupling_name(self, stem: str) -> str:
        options = (stem, *(f"{stem} ({number})" for number in range(2, len(self._coupling_names) + 2)))
        return next(name for name in options if name not in self._coupling_names)

    def _stored_route(self, element: str) -> tuple[grid.Line, Route] | None:
        line, keys = self._items.get(element), self._tied.keys
        if not isinstance(line, grid.Line) or not all(bus in keys for bus in (line.bus_from, line.bus_to)):
            return None
        start, finish = (ties.joint(self.network, element, keys[bus]) for bus in line.buses)
        try:
            return line, Route(self.network, element, start, finish, line.mean_per_km("x1_ohm_per_km"))
        except NetworkError:
            return None


def _conductor(pieces: Sequence[Piece], entry: Entry) -> dict[str, float | None]:
    values = per_km(pieces)
    for name in ("r1_ohm_per_km", "r0_ohm_per_km"):
        if (value := values[name]) is not None and 0 <= value < R1_LIMITS[0]:
            values[name] = R1_LIMITS[0]
            least = format_quantity(R1_LIMITS[0], "Ом/км")
            entry.remarks.append(
                f"Активное сопротивление в книге нулевое; принято наименьшее допустимое, {least}."
            )
    return values


def _field_problem(item: Any) -> str:
    fields = {each.name: each for each in entered_fields(item) if not each.is_relation}
    try:
        item.clean_fields(exclude=[each.name for each in item._meta.fields if each.name not in fields])
    except ValidationError as error:
        name, messages = next(iter(error.message_dict.items()))
        value = describe(item)[label_of(fields[name])]
        return f"{label_of(fields[name])} ({item._meta.verbose_name} «{item.name}») — {value}. {messages[0]}"
    return ""
