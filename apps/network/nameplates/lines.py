"""Lines with their sections, taps, reactors and couplings."""

from collections.abc import Iterator
from typing import Any

from apps.faults.builder import nameplate as plate
from apps.grid import models as grid
from apps.grid.models.lines import PER_KM
from apps.network.from_register import Island, far_node, key_of, name_of, tap_node
from apps.network.nameplates.guesses import Guesses

INSET_KM = 0.002  # a tap at the very end of a line still lies on the line's side of the breaker


def reactor_node(reactor: grid.ShuntReactor) -> str:
    return f"{key_of(reactor)}:terminals" if reactor.line_id else key_of(reactor.bus)


def line_plates(island: Island, guesses: Guesses) -> Iterator[plate.Equipment]:
    parts: dict[int, list[Any]] = {}
    for item in (*island.of(grid.Tap), *island.of(grid.ShuntReactor)):
        parts.setdefault(item.line_id, []).append(item)
    mutual_x: dict[int, float] = {}
    for coupling in island.of(grid.LineCoupling):
        for pk in (coupling.line_a_id, coupling.line_b_id):
            mutual_x[pk] = mutual_x.get(pk, 0) + coupling.x0m_ohm_per_km + coupling.r0m_ohm_per_km
        yield _coupling(coupling, guesses)
    for line in island.of(grid.Line):
        yield from _line(line, parts.get(line.pk, []), mutual_x.get(line.pk, 0), guesses)


def _line(line: grid.Line, parts: list[Any], mutual_x: float, guesses: Guesses) -> Iterator[plate.Equipment]:
    def section(length_km: float, item: Any) -> plate.Section:
        owners = {
            name: line if isinstance(item, grid.Tap) and getattr(item, name) is None else item
            for name in PER_KM
        }
        values = {name: getattr(owner, name) or 0 for name, owner in owners.items()}
        r1, x1 = values["r1_ohm_per_km"], values["x1_ohm_per_km"]
        # From below a cable whose screens carry the return to above a line over poor earth.
        for name, low, high in (
            ("r0_ohm_per_km", r1, 10 * r1 + 1),
            ("x0_ohm_per_km", x1 / 3 + mutual_x, 8 * x1 + 2 + mutual_x),
        ):
            values[name] = guesses.value(owners[name], name, low, high, zero_only=True, of=line)
        return plate.Section(length_km, **values)

    def inside(km: float) -> float:
        return float(min(max(km, INSET_KM), line.length_km - INSET_KM))

    route = tuple(section(each.length_km, each.conductor) for each in line.stretches())
    spurs = []
    for item in parts:
        if isinstance(item, grid.ShuntReactor):
            yield plate.Bus(reactor_node(item), f"{name_of(item)}, выводы", line.voltage_kv)
            at_km = 0 if item.bus_id == line.bus_from_id else line.length_km
            spurs.append(plate.Spur(inside(at_km), reactor_node(item), ()))
            continue
        if tap_node(item) == key_of(item):
            name = f"{line.name}, конец ответвления {item.name}"
            name = f"{item.transformer.substation.name}, шины ВН" if item.transformer else name
            yield plate.Bus(key_of(item), name, line.voltage_kv)
        sections = (section(item.length_km, item),) if item.length_km >= INSET_KM else ()
        spurs.append(plate.Spur(inside(item.distance_km), tap_node(item), sections, item.is_fed))
    if not line.bus_to:
        yield plate.Bus(far_node(line), f"{line.name}, конец", line.voltage_kv)
    ends = key_of(line.bus_from), far_node(line)
    yield plate.Line(key_of(line), line.name, *ends, route, tuple(spurs), line.in_service)


def _coupling(coupling: grid.LineCoupling, guesses: Guesses) -> plate.Coupling:
    lines = [coupling.line_a, coupling.line_b]
    opposite = {"": None, "same": False, "opposite": True}[coupling.direction]
    first, second = ({line.bus_from_id, line.bus_to_id} - {None} for line in lines)
    if opposite is None and not first & second:
        why = "у линий нет общих шин: укажите, согласно или встречно они направлены"
        guesses.lacks(coupling, ["direction"], lines, zero_only=True, why=why)
        opposite = guesses.high
    return plate.Coupling(
        key_of(coupling.line_a),
        key_of(coupling.line_b),
        coupling.r0m_ohm_per_km,
        coupling.x0m_ohm_per_km,
        coupling.length_km,
        coupling.start_a_km,
        coupling.start_b_km,
        opposite,
    )
