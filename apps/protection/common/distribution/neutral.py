"""What earths a line's network. The rules for earth faults are those of an isolated neutral."""

from django.db.models import Q

from apps.calc.result import PRACTICE
from apps.cards.worksheet import Worksheet
from apps.grid.models import Bus, Coupler, Line, NeutralEarthing, PowerSystem, SeriesReactor, Transformer
from apps.grid.models.base import Equipment
from apps.grid.models.bays import buses_of
from apps.grid.models.stations import same_voltage_class
from apps.protection.common.distribution.inputs import LineInputs


def require_suitable_neutral(inputs: LineInputs, sheet: Worksheet, *, is_directed: bool) -> None:
    """A coil cancels the faulted line's current, and any earthing turns it from the direction's angle.

    One beyond the line sends its current through the relay to every outside fault.
    """
    places = _earthings(inputs.bus.voltage_kv)
    buses = _joined(inputs.bus) if places else [inputs.bus]
    found = [(item, bus) for item, bus in places if bus in buses]
    sheet.around.watch(*buses, *(item for item, _ in found))
    if is_directed:
        key, row = "earth_isolated", "earth_angle"
        name, todo = "Нейтраль сети изолирована, как принято для органа направления", "угол и ток замыкания"
    elif found:
        key, row = "earth_neutral", "earth_pickup"
        name, todo = "Заземление нейтрали допускает расчёт ОЗЗ по ёмкостным токам", "ток замыкания и уставку"
        ahead = _joined(inputs.far_bus, closed_without=inputs.line) if inputs.far_bus else []
        ahead += [tap.bus for tap in inputs.line.taps.all() if tap.bus]
        found = [(item, bus) for item, bus in found if getattr(item, "coil_current_a", None) or bus in ahead]
    else:
        return
    advice = f"Нейтраль заземляет «{found[0][0]}»: {todo} нужно рассчитать отдельно." if found else ""
    sheet.blank().require(key, name, not found, ref=PRACTICE, advice=advice, row=row)


def _earthings(voltage_kv: float) -> list[tuple[Equipment, Bus]]:
    """Of this voltage, each with its bus."""
    places: list[tuple[Equipment, Bus | None]] = [
        (each, each.bus or getattr(each.transformer, f"bus_{each.side}"))
        for each in NeutralEarthing.with_references().filter(in_service=True)
    ]
    has_zero_sequence = Q(x0_ohm__isnull=False) | Q(i1_ka__isnull=False)
    systems = PowerSystem.objects.filter(has_zero_sequence, in_service=True).select_related("bus")
    places += [(each, each.bus) for each in systems]
    for side in ("hv", "mv"):
        earthed = Transformer.objects.filter(**{f"{side}_neutral_earthed": True})
        places += [(each, getattr(each, f"bus_{side}")) for each in earthed.select_related(f"bus_{side}")]
    return [(item, bus) for item, bus in places if bus and same_voltage_class(bus.voltage_kv, voltage_kv)]


def _joined(bus: Bus, closed_without: Line | None = None) -> list[Bus]:
    """With no transformer between. An open tie counts, since it may be closed, unless a line is left out."""
    found = [bus]
    for each in found:
        items = [
            *Line.objects.filter(Q(bus_from=each) | Q(bus_to=each) | Q(taps__bus=each)),
            *Coupler.objects.filter(Q(bus_a=each) | Q(bus_b=each)),
            *SeriesReactor.objects.filter(Q(bus_a=each) | Q(bus_b=each) | Q(bus_c=each)),
        ]
        if closed_without:
            items = [item for item in items if item != closed_without and getattr(item, "in_service", True)]
        found += dict.fromkeys(other for item in items for other in buses_of(item) if other not in found)
    return found
