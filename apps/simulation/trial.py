"""The trial of some protections: faults in their zones and around them, energising, and load."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from apps.calc.elements import CLOSING_FUNCTIONS
from apps.faults.errors import Gap
from apps.faults.fault import BranchEnd
from apps.faults.zones.scheme import Kind
from apps.simulation import duties
from apps.simulation.areas import Area
from apps.simulation.cases import Case
from apps.simulation.findings import Finding, Flaw, by_cause
from apps.simulation.judge import Judge
from apps.simulation.load import under_load
from apps.simulation.plan import Plan, Settings, in_each
from apps.simulation.protections import Protection
from apps.simulation.reserve import as_backup

PLACES_IN_ZONE, PLACES_OUTSIDE = 9, 3
STEPS_TRIED = 1  # lines and transformers beyond the zone, with the buses at their far ends


@dataclass
class Trial:
    cases: int = 0
    regimes: int = 0
    areas: list[Area] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)  # breakers whose unknown protection had a stand-in
    idle: set[str] = field(default_factory=set)  # the elements that no case of a trial brings into play
    gaps: dict[Gap, bool] = field(default_factory=dict)  # as the plan's


def is_worth_faulting(plan: Plan, area: Area) -> bool:
    """A system's equivalent or a load stands for more than the network holds, unless it is protected."""
    return area.kind not in (Kind.SOURCE, Kind.SHUNT) or area in plan.plant.guarding


def try_protections(plan: Plan, protections: Sequence[Protection]) -> Trial:
    """The plant must hold the protections of two steps around theirs."""
    zones = list(dict.fromkeys(zone for each in protections for zone in plan.plant.zones[each]))
    own = {zone: plan.settings(zone) for zone in zones}
    settings = Settings(
        *(list(dict.fromkeys(e for each in part for e in each)) for part in zip(*own.values(), strict=True))
    )
    trial = Trial(regimes=len(settings.all))
    trial.areas = [area for area in plan.areas.within(zones, STEPS_TRIED) if is_worth_faulting(plan, area)]
    # One tap at its extreme would drive a current round parallel transformers, which nobody allows.
    idle = [each for each in (*settings.plain, *settings.single) if not each.regime.taps]
    cases = list(in_each([Case(None)], idle))
    for area in trial.areas:
        cases += plan.cases(area, settings, PLACES_IN_ZONE if area in own else PLACES_OUTSIDE, area in own)
        cases += plan.one_sided(area, settings)
    judge = Judge(plan.simulator)
    outcomes, findings = judge.examine(cases)
    trial.cases = sum(not outcome.is_dead for outcome in outcomes)
    findings = [each for finding in findings for each in _concerning(finding, protections)]
    for protection in protections:
        findings += under_load(plan.simulator, protection)
        for zone in plan.plant.zones[protection]:
            findings += duties.sensitivity(plan, protection, zone, own[zone])[1]
            findings += as_backup(plan, protection, zone, own[zone])
    trial.findings = sorted(by_cause(findings), key=lambda each: list(Flaw).index(each.flaw))
    rights = dict.fromkeys(map(judge.arbiter.rights, cases))
    fed = (end for each in rights for end in each.stand_ins if _brings_supply(plan, each.area, end))
    trial.assumed = sorted({plan.plant.breaker_name(end) for end in fed})
    trial.gaps = plan.gaps
    trial.idle = {
        own.name for each in protections for own in each.elements if own.function in CLOSING_FUNCTIONS
    }
    return trial


def _brings_supply(plan: Plan, area: Area, bound: BranchEnd) -> bool:
    """A breaker at the area's own node belongs to the next element, as a recloser's does."""
    element, supplying = plan.plant.scheme.element(bound), plan.network.supplying(bound.node)
    return element in supplying if bound.node in area.nodes else supplying != {element}


def _concerning(finding: Finding, protections: Sequence[Protection]) -> list[Finding]:
    """A neighbour that outruns a protection is that protection's finding too: one of the two must change."""
    if finding.protection in protections:
        return [finding]
    if not (finding.outrun and finding.element):
        return []
    what = f"Раньше отключает «{finding.protection.name}», {finding.element.name}. {finding.what}"
    return [
        replace(finding, flaw=Flaw.SLOW, protection=each, element=None, what=what, outrun=())
        for each in finding.outrun
        if each in protections
    ]
