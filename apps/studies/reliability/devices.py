"""The reclosers and back-feeds of a feeder: as ticked on its sections, or as the register holds them."""

from apps.calc.result import PRACTICE
from apps.faults.zones.scheme import Closing, Device
from apps.studies.models import Feeder, FeederSection
from apps.studies.reliability.indices import Plan
from apps.studies.sheet import Sheet
from apps.studies.surroundings import end_of, model_of


def present_devices(feeder: Feeder, rows: list[FeederSection], sheet: Sheet) -> Plan:
    reclosers, back_feeds, contradicted = set(), set(), []
    for number, row in enumerate(rows):
        device, is_back_fed = _registered(row)
        if row.has_recloser and device == Device.NONE:
            contradicted.append(f"«{row.name}»")
        elif row.has_recloser or device in (Device.RECLOSER, Device.BREAKER):
            reclosers.add(number)
        if row.has_back_feed or is_back_fed:
            back_feeds.add(number)
    if contradicted:
        advice = f"По реестру в начале участка нет аппарата, и он не учтён: {', '.join(contradicted)}."
        sheet.require("devices", "Реклоузеры совпадают с реестром", False, ref=PRACTICE, advice=advice)
    return Plan(frozenset(reclosers), frozenset(back_feeds), feeder.reclosing)


def _registered(row: FeederSection) -> tuple[Device | None, bool]:
    """The device of the bay at the line's supply end, and whether a network tie can feed its far end."""
    model = model_of(row.line) if row.line else None
    ends = [at[1] for bus in row.line.buses if (at := end_of(model, row.line, bus))] if model else []
    if model is None or not ends:
        return None, False
    scheme = model.switchgear.scheme
    fed = [end for end in ends if scheme.systems(scheme.sources_behind(end))]
    if len(fed) != 1:
        return None, False
    far = {node for end in ends if end not in fed for node in scheme.bus_group(end.node)}
    is_back_fed = any(
        each.toward in far and scheme.closing(each.tie) == Closing.NETWORK
        for each in model.switchgear.transfers
    )
    is_head = scheme.is_supply_bus(fed[0].node)  # the feeder's own breaker stands there
    return None if is_head else scheme.switching.devices.get(fed[0]), is_back_fed
