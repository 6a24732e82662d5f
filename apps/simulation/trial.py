"""The trial of some protections: faults in their zones and around them, energising, and load."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from apps.calc.elements import CLOSING_FUNCTIONS
from apps.faults.errors import Gap
from apps.simulation.areas import Area
from apps.simulation.concessions import in_words
from apps.simulation.far_reach import seen_further
from apps.simulation.findings import Finding, Flaw, by_cause
from apps.simulation.judge import Judge
from apps.simulation.lost_stages import harm_of_lost
from apps.simulation.plan import Plan, Settings
from apps.simulation.programme import STEPS_TRIED, cases_in, duties_in, is_worth_faulting
from apps.simulation.protections import Protection


@dataclass
class Trial:
    cases: int = 0
    regimes: int = 0
    areas: list[Area] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)  # breakers whose unknown protection had a stand-in
    idle: set[str] = field(default_factory=set)  # the elements that no case of a trial brings into play
    conceded: dict[str, set[str]] = field(default_factory=dict)  # in words, by terminal
    gaps: dict[Gap, bool] = field(default_factory=dict)  # as the plan's


def try_protections(
    plan: Plan, protections: Sequence[Protection], calculated: Sequence[Protection] = ()
) -> Trial:
    """The plant must hold the protections of two steps around theirs, and of one around `seen_further`.

    `calculated` are the same terminals with the stages that they would have but for overrides.
    """
    zones = list(dict.fromkeys(zone for each in protections for zone in plan.plant.zones[each]))
    own = {zone: plan.settings(zone) for zone in zones}
    settings = Settings(
        *(list(dict.fromkeys(e for each in part for e in each)) for part in zip(*own.values(), strict=True))
    )
    trial = Trial(regimes=len(settings.all))
    reached = dict.fromkeys([*plan.areas.within(zones, STEPS_TRIED), *seen_further(plan, protections)])
    trial.areas = [area for area in reached if is_worth_faulting(plan, area)]
    cases = [case for area in trial.areas for case in cases_in(plan, area, settings, area in own)]
    judge = Judge(plan.simulator)
    outcomes, findings = judge.examine(cases, protections)
    trial.cases = sum(not outcome.is_dead for outcome in outcomes)
    findings = [each for finding in findings for each in _concerning(finding, protections)]
    for protection in protections:
        for zone in plan.plant.zones[protection]:
            findings += duties_in(plan, judge, protection, zone, own[zone])[1]
    for protection in calculated:
        losses = harm_of_lost(plan, judge.arbiter, protection, settings)
        findings += [loss for loss in losses if not any(_tells_of(each, loss) for each in findings)]
    trial.findings = sorted(by_cause(findings), key=lambda each: list(Flaw).index(each.flaw))
    rights = dict.fromkeys(map(judge.arbiter.rights, cases))
    trial.assumed = sorted({name for each in rights for name in judge.arbiter.feeding(each, each.stand_ins)})
    trial.gaps, trial.conceded = plan.gaps, in_words(plan.plant, judge.conceded)
    relays = plan.simulator.relays
    own_relays = (relays.all[number] for each in protections for number in relays.of[each])
    trial.idle = {relay.element.name for relay in own_relays if relay.element.trips and not relay.opens}
    trial.idle |= {e.name for each in protections for e in each.elements if e.function in CLOSING_FUNCTIONS}
    return trial


def _tells_of(finding: Finding, loss: Finding) -> bool:
    """Whether the harm of a lost stage has been found already, so that it is justified only once."""
    if finding.protection is not loss.protection or not loss.element:
        return False
    if finding.element:
        return finding.element.name == loss.element.name and finding.flaw == Flaw.INSENSITIVE
    return finding.area is loss.area and finding.flaw in (Flaw.UNCLEARED, Flaw.SLOW)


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
