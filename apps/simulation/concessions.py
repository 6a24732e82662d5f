"""The wrong trips that are reported, and yet fail no card. A named regime is judged in full.

With a whole system out, a ring is fed from its other side, and no currents and times may exist that grade its
earth-fault stages for that and for the usual regimes alike.

It may also leave a line with nothing at all beyond it. The far terminal then has no current and is taken
to be open, so it does not block; and a trip of that line loses nobody.
"""

from collections.abc import Iterable

from apps.calc.elements import Element
from apps.calc.functions import Function
from apps.faults.zones.meshed import lacks_system, meshed_elements
from apps.faults.zones.scheme import Kind
from apps.simulation.areas import BUS
from apps.simulation.findings import Finding, Flaw
from apps.simulation.organs.base import SIGNAL
from apps.simulation.protections import Plant
from apps.simulation.relays import SWIFT_S


def is_conceded(plant: Plant, finding: Finding) -> bool:
    element, protection, scheme = finding.element, finding.protection, plant.scheme
    if not (element and protection.scheme and finding.case.place):
        return False
    if finding.flaw not in (Flaw.UNSELECTIVE, Flaw.MARGIN) or not lacks_system(scheme, finding.case.regime):
        return False
    if element.function == Function.PILOT:
        return _waits_for_carrier(element) and _leads_nowhere(plant, finding)
    is_graded = element.function == Function.ZERO_SEQUENCE and element.delay_s >= SWIFT_S
    return is_graded and scheme.element(protection.end) in meshed_elements(scheme)


def _waits_for_carrier(element: Element) -> bool:
    return bool(element.organ and element.organ.first(SIGNAL))


def _leads_nowhere(plant: Plant, finding: Finding) -> bool:
    """Whether all that the line joins, but for this end's bus, are buses with nothing else in service."""
    end, out = finding.protection.end, finding.case.regime.out
    line, own = plant.areas.of_branch(end.branch), plant.areas.of_node(end.node)
    beyond = [each for each in plant.areas.neighbours(line) if each is not own and each.kind != Kind.SHUNT]
    others = (bound for bus in beyond for bound in bus.bounds if plant.areas.beyond(bus, bound) is not line)
    return all(each.kind == BUS for each in beyond) and all(plant.scheme.element(b) in out for b in others)


def in_words(plant: Plant, conceded: Iterable[Finding]) -> dict[str, set[str]]:
    """By terminal, a sentence for each system whose loss makes it trip for another's fault."""
    found: dict[str, set[str]] = {}
    for each in (each for each in conceded if each.flaw == Flaw.UNSELECTIVE):
        systems = " и ".join(f"«{plant.network.element_name(key)}»" for key in each.case.regime.out)
        what = "ТНЗНП срабатывает при КЗ на землю вне своей линии"
        if each.element and each.element.function == Function.PILOT:
            what = f"{each.element.name} может отключить при внешнем КЗ линию, которая ничего не питает"
        words = f"при полном отключении {systems} {what}"
        found.setdefault(each.protection.name, set()).add(words)
    return found
