"""What is asked of an area and of the protections that guard it: the same in a trial and in an audit."""

from collections.abc import Iterator

from apps.faults.zones.scheme import Kind
from apps.simulation import duties
from apps.simulation.areas import Area
from apps.simulation.breaker_failure import with_breaker_stuck
from apps.simulation.cases import Case
from apps.simulation.conditions import without_short_circuit
from apps.simulation.earth_leaks import with_isolated_neutral
from apps.simulation.energising import behind_taps
from apps.simulation.findings import Finding
from apps.simulation.judge import Judge
from apps.simulation.load import under_load
from apps.simulation.plan import Plan, Settings, in_each
from apps.simulation.protections import Protection
from apps.simulation.reserve import as_backup
from apps.simulation.saturation import with_saturated_cts
from apps.simulation.weak_faults import out_of_grade

PLACES_IN_ZONE, PLACES_OUTSIDE = 9, 3
STEPS_TRIED = 1  # lines and transformers beyond the zone, with the buses at their far ends


def is_worth_faulting(plan: Plan, area: Area) -> bool:
    """A system's equivalent or a load stands for more than the network holds, unless it is protected."""
    return area.kind not in (Kind.SOURCE, Kind.SHUNT) or area in plan.plant.guarding


def cases_in(plan: Plan, area: Area, settings: Settings, is_zone: bool) -> Iterator[Case]:
    """A zone of the protections under test gets more places and regimes, and the cases with no fault."""
    yield from plan.cases(area, settings, PLACES_IN_ZONE if is_zone else PLACES_OUTSIDE, is_zone)
    yield from plan.one_sided(area, settings)
    if is_zone:
        # One tap at its extreme would drive a current round parallel transformers, which nobody allows.
        idle = (each for each in settings.usual if not each.regime.taps)
        yield from in_each([Case(None)], idle)


def duties_in(
    plan: Plan, judge: Judge, protection: Protection, zone: Area, settings: Settings
) -> tuple[int, list[Finding]]:
    """What each element must do by itself: the number of faults shown for sensitivity, and the findings."""
    count, findings = duties.sensitivity(plan, protection, zone, settings)
    findings += as_backup(plan, protection, zone, settings)
    if plan.plant.zones[protection][0] is zone:
        findings += under_load(plan.simulator, protection)
    if protection.scheme:  # typed stages do not say what restrains or blocks them
        findings += with_breaker_stuck(plan, judge, protection, zone, settings)
        findings += with_saturated_cts(plan, protection, zone, settings)
        findings += behind_taps(plan, protection, zone, settings)
        findings += out_of_grade(plan, judge, protection, zone, settings)
        if plan.plant.zones[protection][0] is zone:
            findings += without_short_circuit(plan.simulator, protection)
            findings += with_isolated_neutral(plan.simulator, protection)
    return count, findings
