"""Where a generator stands in the network model: its bus, its step-up transformers, its neighbours."""

from dataclasses import dataclass
from typing import Any

from apps.calc.errors import CalculationError
from apps.calc.result import PRACTICE
from apps.cards.worksheet import Worksheet
from apps.faults.fault import BranchEnd
from apps.faults.zones.scheme import Kind
from apps.faults.zones.zone import Connection, Zone
from apps.network.model import NetworkModel


@dataclass(frozen=True)
class Site:
    zone: Zone  # the generator's bus, through closed couplers and after transfers
    step_ups: list[Connection]
    neighbours: list[Connection]  # the other generators of that bus
    ties: list[Connection]  # all else that leads to a source
    has_reserve: bool  # a transfer may give the bus another supply
    has_coupler: bool  # closed or open

    @property
    def is_isolated(self) -> bool:
        return not (self.neighbours or self.ties)


def find_site(inputs: Any, network: NetworkModel | None) -> Site | None:
    """None with no model, and for a generator whose bus the register does not name."""
    if not (network and inputs.generator.bus):
        return None
    scheme, relay = network.switchgear.scheme, network.relay(inputs.generator, inputs.generator.bus)
    zone = network.zone(relay, into_bus=True)
    onward = sorted(zone.onward, key=lambda each: network.network.element_name(each.element))
    neighbours = [each for each in onward if each.element in scheme.switching.generators]

    def leads_to_source(each: Connection) -> bool:
        far = scheme.opposite(each.end).node
        return any(
            scheme.sources_at(scheme.reach([far], zone.nodes)) if far else scheme.sources_beyond(each.end)
        )

    return Site(
        zone,
        [each for each in onward if each.kind == Kind.TRANSFORMER and scheme.steps_up(each.end)],
        neighbours,
        [each for each in onward if each not in neighbours and leads_to_source(each)],
        any(relay.node in each.region for each in network.switchgear.transfers),
        any(scheme.kind(end) == Kind.COUPLER for node in zone.nodes for end in scheme.ends_at(node)),
    )


def high_end(network: NetworkModel, step_up: Connection) -> BranchEnd:
    return network.switchgear.scheme.terminals_beyond(step_up.end)[-1]


def only_step_up(site: Site, network: NetworkModel) -> Connection | None:
    """As the manual draws a block: two windings, right at the bus, and the only way to the system."""
    if len(site.step_ups) != 1 or site.ties != site.step_ups or site.has_reserve or site.zone.lines:
        return None
    step_up = site.step_ups[0]
    return step_up if len(network.switchgear.scheme.terminals_beyond(step_up.end)) == 1 else None


def read_site(inputs: Any, sheet: Worksheet) -> Site | None:
    """`find_site`, watched, and compared with the transformer that the inputs name."""
    network, site = sheet.network, find_site(inputs, sheet.network)
    if not (network and site):
        if messages := [message for _, message in inputs.problems_without_model()]:
            raise CalculationError(f"У генератора в реестре не указаны шины. {' '.join(messages)}")
        return None
    sheet.around.zone(network, site.zone.start, into_bus=True)
    items = network.switchgear.items(each.element for each in site.step_ups).values()
    if split := next((item for item in items if getattr(item, "is_split", False)), None):
        raise CalculationError(
            f"Методика не охватывает блоки с расщеплённой обмоткой трансформатора: «{split}»."
        )
    if inputs.transformer:
        sheet.blank().require(
            "register_transformer",
            "Выбранный трансформатор присоединён к шинам генератора",
            inputs.transformer in items,
            ref=PRACTICE,
            advice="В модели сети это не так, и расчёт выполнен по модели. Очистите поле в исходных данных.",
        )
    return site
