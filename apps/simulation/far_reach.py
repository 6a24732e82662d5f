"""Where a bus's back-up reaches past the lines that leave the bus. It is set for the longest of them."""

from collections.abc import Sequence

from apps.calc.functions import Function
from apps.simulation.areas import BUS, Area
from apps.simulation.cases import Stance
from apps.simulation.plan import Plan, in_each
from apps.simulation.programme import STEPS_TRIED, is_worth_faulting
from apps.simulation.protections import Protection, clears_faults

MOST_STEPS_SEEN = 4  # lines and transformers from the bus
_FAR_SIGHTED = (Function.DISTANCE, Function.ZERO_SEQUENCE)


def seen_further(plan: Plan, protections: Sequence[Protection]) -> list[Area]:
    """The areas past the usual ones where one of them trips if nothing else does, each with its buses."""
    found = (
        area
        for each in protections
        if any(own.function in _FAR_SIGHTED and clears_faults(own) for own in each.elements)
        for zone in plan.plant.zones[each]
        if zone.kind == BUS
        for area in _seen_from(plan, each, zone)
    )
    return list(dict.fromkeys(found))


def _seen_from(plan: Plan, protection: Protection, bus: Area) -> list[Area]:
    usual, alone = plan.settings(bus).usual, Stance(has_errors=True, only=frozenset([protection]))

    def is_seen(area: Area) -> bool:
        cases = list(in_each(plan.bolted(plan.ends(area)), usual, area))
        return any(each.trips for each in plan.simulator.run(cases, [alone] * len(cases)))

    last = plan.areas.within([bus], STEPS_TRIED)
    met, found = set(last), list[Area]()
    for _ in range(MOST_STEPS_SEEN - STEPS_TRIED):
        onward = (other for area in last for other in plan.areas.neighbours(area) if other not in met)
        fresh = [area for area in dict.fromkeys(onward) if is_worth_faulting(plan, area)]
        last = [area for area in plan.areas.within(filter(is_seen, fresh), 0) if area not in met]
        met.update(fresh, last)
        found += last
    return found
