"""A breaker's times for a method: from its bay, or as typed in a calculation that predates the bay."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from apps.calc.errors import CalculationError
from apps.calc.formula import Expr, greatest
from apps.calc.note import indexed, symbol_of
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE
from apps.core.records import label_of
from apps.grid.models import Bay

if TYPE_CHECKING:
    from apps.cards.worksheet import Worksheet

FROM_THE_BAY = "Не заполняйте: время берётся из присоединения в реестре."


def _registered(bay: Bay, name: str) -> list[tuple[Bay, str]]:
    """The fault lasts until the slowest breaker that may serve the bay has opened."""
    places = [(bay, name)]
    if name == "opening_s":
        places += [(bay, "second_opening_s"), *([(bay.bypass, name)] if bay.bypass else [])]
    return [(each, field) for each, field in places if getattr(each, field) is not None]


def opening_s(bay: Bay | None) -> float | None:
    return max((getattr(*place) for place in _registered(bay, "opening_s")), default=None) if bay else None


def breaker_time(
    sheet: "Worksheet",
    bays: Sequence[Bay | None],
    name: str,
    *,
    typed: str = "",
    assumed_s: float | None = None,
    index: str = "",
) -> Expr:
    """The greatest of the bays' field `name`. `typed` is the field of the inputs that may repeat it."""
    inputs, known = sheet.data.inputs, [bay for bay in bays if bay]
    typed_s = getattr(inputs, typed) if typed else None
    for bay in known:
        sheet.around.watch(bay, bay.bypass)
    places = [place for bay in known for place in _registered(bay, name)]
    values = [getattr(*place) for place in places]
    if typed_s is not None and typed_s == max(values, default=typed_s):
        return sheet.read(inputs, typed, index)
    field: Any = Bay._meta.get_field(name)
    if not places:
        return _assumed(sheet, field, known, assumed_s, index)
    times = [
        sheet.read(bay, own, f"{index}{number}" if places[1:] else index)
        for number, (bay, own) in enumerate(places, 1)
    ]
    if typed_s is not None and typed_s not in values:
        times.append(sheet.read(inputs, typed, f"{index}расч"))
        _contradict(sheet, typed, field, places[0][0], typed_s, max(values))
    return greatest(times) if times[1:] else times[0]


def _contradict(sheet: "Worksheet", typed: str, field: Any, bay: Bay, typed_s: float, own_s: float) -> None:
    key = f"register_{typed}"
    if all(check.key != key for device in sheet.devices.values() for check in device.checks):
        advice = (
            f"В исходных данных {format_quantity(typed_s, 'с')}, а у присоединения «{bay}» "
            f"{format_quantity(own_s, 'с')}; принято большее. Очистите поле в исходных данных."
        )
        sheet.blank().require(
            key, f"{label_of(field)} совпадает с реестром", False, ref=PRACTICE, advice=advice
        )


def _assumed(sheet: "Worksheet", field: Any, bays: list[Bay], assumed_s: float | None, index: str) -> Expr:
    where = f"у присоединения «{bays[0]}»" if bays else "у присоединения"
    if assumed_s is None:
        raise CalculationError(f"Для расчёта нужно заполнить поле «{label_of(field)}» {where} в реестре.")
    sheet.note.warn(f"{label_of(field)} {where} не задано: принято {format_quantity(assumed_s, 'с')}.")
    entry = sheet.note.given(
        f"assumed:{field.name}:{index}",
        label_of(field),
        symbol=indexed(field.symbol, index),
        value=assumed_s,
        unit=field.unit,
        owner="Принято без данных",
    )
    return symbol_of(entry)
