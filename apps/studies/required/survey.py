"""Each object of a substation with the rules that apply to it and the devices that meet them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from apps.calc.functions import Function
from apps.calc.numbers import format_quantity
from apps.faults.zones.scheme import Device
from apps.grid import models as grid
from apps.network.from_register import Island
from apps.network.loading import register_islands
from apps.network.model import NetworkModel
from apps.studies.installed import Installed, installed_at
from apps.studies.required import rules
from apps.studies.required.rules import Rule
from apps.studies.surroundings import end_of, model_of


@dataclass(frozen=True)
class Finding:
    rule: Rule
    devices: list[Installed]  # those that have such a function, in use or not

    @property
    def working(self) -> list[Installed]:
        return [each for each in self.devices if each.is_in_use]

    @property
    def is_missing(self) -> bool:
        return not (self.working or self.rule.is_advice)

    @property
    def rests_on_a_draft(self) -> bool:
        return bool(self.working) and not any(each.is_approved for each in self.working)

    @property
    def state(self) -> str:
        if self.working:
            return "есть, расчёт не утверждён" if self.rests_on_a_draft else "есть"
        return "выведена" if self.devices else "нет"


@dataclass(frozen=True)
class Surveyed:
    item: Any
    rating: str
    findings: list[Finding]

    @property
    def title(self) -> str:
        return f"{self.item._meta.verbose_name.capitalize()} «{self.item.name}»"

    @property
    def missing(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.is_missing]

    @property
    def rests_on_drafts(self) -> bool:
        return any(finding.rests_on_a_draft for finding in self.findings)


def islands_of(substation: grid.Substation) -> list[Island]:
    def is_here(item: Any) -> bool:
        return getattr(item, "substation_id", None) == substation.pk

    return [island for island in register_islands() if any(map(is_here, island.items))]


def survey(substation: grid.Substation) -> list[Surveyed]:
    installed = installed_at(substation)
    installed += [
        replace(each, item=each.bay.bus)
        for each in installed
        if each.bay and _is_incomer(each.bay, each.function)
    ]
    surveyed = []
    for island in islands_of(substation):
        for item, rating, required in _objects(island, substation):
            findings = [_finding(rule, item, installed) for rule in required]
            surveyed.append(Surveyed(item, rating, findings))
    return surveyed


def _is_incomer(bay: grid.Bay, function: Function) -> bool:
    """The overcurrent protection of a bay that feeds its bus is listed with the bus too."""
    if function != Function.OVERCURRENT or not (bay.bus and bay.element) or bay.coupler:
        return False
    at = end_of(model_of(bay.bus), bay.element, bay.bus)
    return at is not None and at[1] in at[0].supplies(at[1].node)


def _finding(rule: Rule, item: Any, installed: list[Installed]) -> Finding:
    holders = (item, *item.buses) if rule.is_met_by_bus else (item,)
    found = [each for each in installed if each.function in rule.functions and each.item in holders]
    return Finding(rule, [each for each in found if bool(each.bypass) == rule.is_of_bypass])


def _objects(island: Island, substation: grid.Substation) -> Iterator[tuple[Any, str, list[Rule]]]:
    def here(model: type) -> list[Any]:
        return [item for item in island.of(model) if item.substation_id == substation.pk]

    def rating(kv: float, *power: Any) -> str:
        return ", ".join([format_quantity(kv, "кВ"), *([format_quantity(*power)] if power else [])])

    unit_buses = {bus.pk for bus in here(grid.Bus) if _joins_a_unit(island, bus)}
    for each in here(grid.Generator):
        required = rules.for_generator(each.power_mw, each.voltage_kv, each.bus_id in unit_buses)
        yield each, rating(each.voltage_kv, each.power_mw, "МВт"), required
    for each in here(grid.Transformer):
        is_earthed = each.hv_neutral_earthed or each.vector_group == "Ya0d11"
        required = rules.for_transformer(
            each.power_mva, each.u_hv_kv, bool(each.tap_range_percent), is_earthed
        )
        yield each, rating(each.u_hv_kv, each.power_mva, "МВ·А"), required
    for each in here(grid.Bus):
        if each.pk not in unit_buses:
            yield each, rating(each.voltage_kv), rules.for_bus(each.voltage_kv)
    for each in here(grid.Coupler):
        yield each, rating(each.bus_a.voltage_kv), rules.for_coupler(each.bus_a.voltage_kv)
    model = model_of(island.items[0])
    bypassed = set(
        grid.Bay.objects.filter(substation=substation).exclude(bypass=None).values_list("line", flat=True)
    )
    fed_taps = [tap for tap in island.of(grid.Tap) if tap.is_fed]
    for line in island.of(grid.Line):
        ends = [*line.buses, *(tap.bus for tap in fed_taps if tap.line_id == line.pk)]
        if any(bus.substation_id == substation.pk for bus in ends):
            feeding = _feeding_ends(model, line, ends)
            if any(bus.substation_id == substation.pk and not _runs_on(model, line, bus) for bus in feeding):
                required = rules.for_line(line.voltage_kv, len(feeding) > 1)
                if line.pk in bypassed and line.voltage_kv >= rules.HIGH_KV:
                    required += rules.for_bypass()
                yield line, rating(line.voltage_kv), required


def _joins_a_unit(island: Island, bus: grid.Bus) -> bool:
    """Whether the bus holds nothing but a generator and its transformers."""
    attached = {type(item) for item in island.items if bus in item.references()}
    return attached == {grid.Generator, grid.Transformer}


def _feeding_ends(model: NetworkModel | None, line: grid.Line, ends: list[grid.Bus]) -> list[grid.Bus]:
    """The ends that still have a source behind them once the line is out: only those need its protections."""
    placed = {bus: end_of(model, line, bus) for bus in line.buses}
    sources = {bus: at[0].sources_behind(at[1]) for bus, at in placed.items() if at}
    feeding = [bus for bus in ends if sources.get(bus) or bus not in placed]
    if model and any(map(model.switchgear.scheme.systems, sources.values())):
        return feeding
    # The register does not say where the supply is.
    return ends if line.voltage_kv >= rules.HIGH_KV else list(dict.fromkeys([ends[0], *feeding]))


def _runs_on(model: NetworkModel | None, line: grid.Line, bus: grid.Bus) -> bool:
    """Whether a bay says that the line has no device here, and so belongs to the zone before it."""
    at = end_of(model, line, bus)
    return at is not None and at[0].switching.devices.get(at[1]) == Device.NONE
