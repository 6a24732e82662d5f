"""The greatest working current of a line, a winding or a coupler: as typed, or from the register's loads."""

from collections.abc import Callable, Sequence
from hashlib import blake2s
from typing import Any

from apps.calc.formula import Expr
from apps.calc.note import indexed, symbol_of
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE
from apps.cards.fault_sheet import as_printed
from apps.cards.models import MethodInputs
from apps.cards.worksheet import Worksheet
from apps.faults import places
from apps.faults.errors import NetworkError
from apps.grid.models import Bus, Equipment, Line, Transformer
from apps.network.loading import model_around
from apps.network.models import Source
from apps.studies.load_flow.through import Found, greatest_through

FIELD = "max_load_a"
ROUNDING = 0.01  # a typed value may fall this much short of the found one


def _find(
    source: str, element: Equipment, bus: Bus | None, solved: bool = False, into_bus: bool | None = None
) -> Found | None:
    if source != Source.REGISTER:
        return None
    try:
        model = model_around(source, element)
        ends = [model.relay(element, bus)] if bus else places.ends_of(model.network, model.key(element))
    except NetworkError:
        return None  # the card's fault currents will say what is wrong with the model
    return greatest_through(model, ends, solved=solved, into_bus=into_bus)


def is_found(inputs: MethodInputs, element: Equipment, bus: Bus | None = None) -> bool:
    """For the inputs' `problems`: whether the working current may be left empty."""
    return inputs.fault_source is None or bool(_find(inputs.fault_source, element, bus))


def still_needed(inputs: MethodInputs, line: Line, names: Sequence[str]) -> list[str]:
    """Of a line's fields that a method needs, those that only the engineer can fill in."""
    return [name for name in names if name != FIELD or not (line.max_load_a or is_found(inputs, line))]


def working_current(
    sheet: Worksheet,
    element: Equipment,
    bus: Bus | None = None,
    *,
    typed: Any = None,
    otherwise: Callable[[], Expr] | None = None,
    index: str = "",
    into_bus: bool | None = None,
) -> Expr:
    """Through the element's end at `bus` or, with no bus, through its most loaded end.

    `typed` is the object whose `max_load_a` states it, if not the element. `otherwise` estimates it from
    ratings, for when nothing is typed and the register's loads are absent or incomplete. `into_bus` counts
    only the loads on one side of that end.
    """
    holder = typed or element
    stated = sheet.read(holder, FIELD, index) if getattr(holder, FIELD, None) else None
    found = with_loads(sheet, element, bus, stated, otherwise, index, into_bus)
    current = found or sheet.read(holder, FIELD, index)
    sheet.loads[element, bus] = current
    return current


def with_loads(
    sheet: Worksheet,
    element: Equipment,
    bus: Bus | None,
    stated: Expr | None,
    otherwise: Callable[[], Expr | None] | None = None,
    index: str = "",
    into_bus: bool | None = None,
) -> Expr | None:
    """`working_current` for a family that has read the typed value itself. None if nothing tells it."""
    found = _find(sheet.data.fault_source, element, bus, into_bus=into_bus)
    if found is None:
        return stated or (otherwise() if otherwise else None)
    # The note prints nothing that stands outside its sections.
    with sheet.note.section(sheet.note.current_section or "Рабочий ток"):
        return _choose(sheet, element, bus, found, stated, otherwise, index, bool(into_bus))


def _choose(
    sheet: Worksheet,
    element: Equipment,
    bus: Bus | None,
    found: Found,
    stated: Expr | None,
    otherwise: Callable[[], Expr | None] | None,
    index: str,
    into_bus: bool,
) -> Expr:
    sheet.around.watch(*found.loads)
    if stated and found.is_sum and _falls_short(stated, found):
        # A sum overstates a little, and a current taken from a load-flow study must pass.
        solved = _find(sheet.data.fault_source, element, bus, solved=True)
        found = solved if solved and not _falls_short(stated, solved) else found
    key = blake2s(f"{element} {bus or ''}".encode(), digest_size=4).hexdigest()
    place = f"«{element}»"
    if into_bus:
        key, place = f"{key}_back", f"{place} при обратном питании"
    if bus and isinstance(element, Transformer):
        place += f" со стороны {format_quantity(bus.voltage_kv, 'кВ')}"
    written = len(sheet.note.entries)
    entry = sheet.note.given(
        f"load:{key}",
        "Наибольший ток нагрузок по реестру",
        symbol=indexed("I_нагр" if stated else "I_раб.макс", index),
        value=as_printed(found.current_a, "А"),
        unit="А",
        text=found.origin,
        owner=f"{str(element._meta.verbose_name).capitalize()} {place}",
    )
    if len(sheet.note.entries) > written:
        amperes = format_quantity(as_printed(found.current_a, "А"), "А")
        sheet.note.remark(
            f"Наибольший ток нагрузок {place} — {amperes}. Источник — {found.origin}.", PRACTICE
        )
    current = symbol_of(entry)
    if stated:
        _compare(sheet, f"load_{key}", place, stated, current)
        return current if _falls_short(stated, found) else stated
    if found.doubt and otherwise and (estimate := otherwise()):
        sheet.note.warn(f"Рабочий ток {place} принят не ниже оценки по паспорту: {found.doubt}.")
        return max(estimate, current, key=lambda each: each.value)
    if found.doubt and _is_new(sheet, f"load_{key}"):
        advice = f"Он может быть больше найденного: {found.doubt}. Дополните реестр или задайте ток."
        name = f"Известен рабочий ток {place}"
        sheet.blank().require(f"load_{key}", name, False, ref=PRACTICE, advice=advice)
    return current


def _falls_short(stated: Expr, found: Found) -> bool:
    return stated.value < (1 - ROUNDING) * as_printed(found.current_a, "А")


def _is_new(sheet: Worksheet, key: str) -> bool:
    return all(check.key != key for device in sheet.devices.values() for check in device.checks)


def _compare(sheet: Worksheet, key: str, place: str, stated: Expr, found: Expr) -> None:
    if _is_new(sheet, key):
        advice = (
            f"Задано {format_quantity(stated.value, 'А')}, а нагрузки по реестру дают "
            f"{format_quantity(round(found.value), 'А')}; принят больший ток. Исправьте или очистите поле."
        )
        name = f"Заданный рабочий ток {place} не меньше тока нагрузок"
        limit = (1 - ROUNDING) * found
        sheet.blank().check(key, name, stated, "≥", limit, unit="А", ref=PRACTICE, advice=advice)
