from apps.calc.numbers import format_quantity
from apps.cards.proposing import Proposal, Site, Unfit
from apps.grid.models import Bus, Transformer
from apps.grid.models.stations import same_voltage_class
from apps.protection.common.proposals import with_self_start
from apps.protection.transformer.busbar.inputs import VOLTAGES_KV, BusbarInputs
from apps.protection.transformer.models import OutwardInputs, RegulatorInputs, TransformerInputs
from apps.protection.transformer.sides import HV, LV, MV, Side

WIDEST_OFF_LOAD_PERCENT = 5  # taps that are changed with the transformer off span ±2 × 2.5 %


def transformer(site: Site) -> Proposal:
    item: Transformer = site.element(Transformer)
    has_changer = item.tap_range_percent is None or item.tap_range_percent > WIDEST_OFF_LOAD_PERCENT
    inputs = TransformerInputs(transformer=item, terminal=site.terminal, has_tap_changer=has_changer)
    proposal = with_self_start(inputs, item, [item.bus_mv, item.bus_lv])
    if not has_changer:
        proposal.assumed["has_tap_changer"] = "Принято, что РПН нет: диапазон регулирования не шире ±5 %."
    return proposal


def _side(site: Site, item: Transformer, sides: tuple[Side, ...]) -> str:
    for side in sides:
        if getattr(item, f"bus_{side.key}") == site.bus:
            return side.key
    titles = " или ".join(side.title for side in sides)
    raise Unfit(f"Укажите у терминала присоединение обмотки {titles}.", site.terminal)


def outward(site: Site) -> Proposal:
    item: Transformer = site.element(Transformer)
    return Proposal(OutwardInputs(transformer=item, terminal=site.terminal, side=_side(site, item, (HV, MV))))


def regulator(site: Site) -> Proposal:
    item: Transformer = site.element(Transformer)
    inputs = RegulatorInputs(transformer=item, terminal=site.terminal, side=_side(site, item, (LV, MV)))
    level, drive = format_quantity(inputs.voltage_percent, "%"), format_quantity(inputs.switching_s, "с")
    assumed = {
        "voltage_percent": f"Напряжение поддержания принято {level}, без встречного регулирования.",
        "switching_s": f"Время переключения привода принято {drive}.",
    }
    return Proposal(inputs, assumed)


def busbar(site: Site) -> Proposal:
    """Such a terminal serves a whole bus, and so often names no bay."""
    if site.bay:
        return Proposal(BusbarInputs(bus=site.bus, terminal=site.terminal))
    buses = [
        bus
        for bus in Bus.objects.filter(substation=site.terminal.substation_id)
        if any(same_voltage_class(bus.voltage_kv, kv) for kv in VOLTAGES_KV)
    ]
    if len(buses) != 1:
        raise Unfit("Укажите у терминала любое присоединение тех шин, которые он защищает.", site.terminal)
    return Proposal(BusbarInputs(bus=buses[0], terminal=site.terminal))
