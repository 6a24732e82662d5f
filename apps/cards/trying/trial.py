"""Tries a result's settings on the network, and writes what was found into its cards."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from hashlib import blake2s

from apps.calc.errors import CalculationError
from apps.calc.result import TRIAL, Card, Check, Result, Tried
from apps.cards import links
from apps.cards.data import InputData
from apps.cards.models import Revision
from apps.cards.trying import watching
from apps.cards.trying.overridden import NOT_COMPARED, overridden_stages
from apps.cards.trying.stand import Stand, Standing, areas_of
from apps.faults.errors import NetworkError
from apps.faults.fault import BranchEnd
from apps.network.loading import model_around
from apps.network.model import NetworkModel
from apps.network.models import Source
from apps.simulation.areas import Area
from apps.simulation.case_data import case_json
from apps.simulation.far_reach import seen_further
from apps.simulation.findings import Finding
from apps.simulation.programme import STEPS_TRIED
from apps.simulation.protections import Plant, Protection
from apps.simulation.trial import Trial, try_protections

REF = "испытание"
PASSED = "Испытание на модели сети"
TYPED = "токи КЗ введены вручную, модели сети нет"


def untried(result: Result) -> Result:
    """As the method left it."""
    cards = [
        replace(card, checks=[each for each in card.checks if not each.is_of_trial], tried=None)
        for card in result.cards
    ]
    return replace(result, cards=cards)


def tried(
    revision: Revision,
    result: Result,
    stages: Sequence[str] = links.FOR_DRAFT,
    *,
    rechecked: InputData | None = None,
    watches: bool = False,
) -> tuple[Result, Stand | None]:
    """A copy with the trial's checks. Neighbours hold the settings of their last revisions in `stages`.

    `rechecked` is the data of a re-check, whose model may not be the revision's own. With `watches`, the
    revision follows what it has met.
    """
    result, source = untried(result), (rechecked or revision).fault_source
    if source == Source.TYPED:
        for card in result.cards:
            card.tried = Tried(untried=[TYPED])
        return result, None
    try:
        inputs = revision.load_inputs()
        model = model_around(source, inputs.network_anchor)
        around = areas_of(model).within(_own_areas(model, revision, inputs), STEPS_TRIED + 1)
        stand, own = _stand(model, revision, result, stages, around, watches)
        if any(each.elements for each in own) and (further := seen_further(stand.plan(), own)):
            around = list(dict.fromkeys([*around, *stand.areas.within(further, 1)]))
            stand, own = _stand(model, revision, result, stages, around, watches)
        plan, limits = stand.plan(), []
        try:
            calculated = stand.with_stages(revision, overridden_stages(revision, result, stages, rechecked))
        except CalculationError:
            calculated, limits = [], [NOT_COMPARED]
        trial = try_protections(plan, own, calculated) if any(each.elements for each in own) else Trial()
    except NetworkError as error:
        return refused(result, str(error)), None
    for card in result.cards:
        if protection := next((each for each in own if stand.cards[each].role == card.role), None):
            _write(card, stand.plant, protection, stand.cards[protection], trial, limits)
        else:
            _refuse(card, "Терминал не стоит ни на одном присоединении модели сети.")
    return result, stand


def _stand(
    model: NetworkModel,
    revision: Revision,
    result: Result,
    stages: Sequence[str],
    around: list[Area],
    watches: bool,
) -> tuple[Stand, list[Protection]]:
    """With the revision's own protections on it."""
    if watches:  # before the protections are read, or a change during the trial would go unseen
        watching.watch(revision, reach := watching.within_reach(model, around))
    stand = Stand(model, stages, instead=(revision, result), within=around)
    if watches:
        watching.watch(revision, reach | watching.met_on(stand))
    return stand, [protection for protection, each in stand.cards.items() if each.revision == revision]


def refused(result: Result, cause: str) -> Result:
    """A copy that says why it could not be tried."""
    result = untried(result)
    for card in result.cards:
        _refuse(card, cause)
    return result


def _own_areas(model: NetworkModel, revision: Revision, inputs: object) -> Iterator[Area]:
    areas, faces_bus = areas_of(model), any(role.faces_bus for role in revision.method.roles)
    bays = {
        *revision.placements.values_list("bay", flat=True),
        *revision.cards.values_list("terminal__bay", flat=True),
    }
    ends: list[BranchEnd] = [end for end, bay in model.switchgear.bay_at.items() if bay in bays]
    yield from (areas.of_node(end.node) if faces_bus else areas.of_branch(end.branch) for end in ends)
    if any(getattr(inputs, role.reverse_field, "") for role in revision.method.roles):
        yield from (areas.of_node(end.node) for end in ends)  # a coupler's bay stands at both its ends
    if name := revision.method.inputs.bus_field:
        yield areas.of_node(model.key(getattr(inputs, name)))


def _refuse(card: Card, cause: str) -> None:
    card.tried = Tried(untried=[cause])
    card.checks.append(
        Check(TRIAL, PASSED, False, ref=REF, advice=f"Не выполнено. {cause}", lead_role=card.role)
    )


def _write(
    card: Card, plant: Plant, protection: Protection, standing: Standing, trial: Trial, limits: list[str]
) -> None:
    declared = standing.declared
    card.tried = Tried(
        trial.cases if declared.elements else 0,
        trial.regimes,
        [plant.areas.name(area) for area in trial.areas if area.nodes or area.branches],
        [element.name for element in declared.elements if element.name not in trial.idle],
        [*declared.untried, *(each.name for each in declared.elements if each.name in trial.idle), *limits],
        trial.assumed,
        conceded=sorted(trial.conceded.get(protection.name, ())),
    )
    if declared.answers_for and not protection.load_a:
        card.tried.untried.append("нагрузочный режим: рабочий ток не задан в реестре")
    card.tried.untried += [f"замыкания на землю: {gap.request}" for gap in trial.gaps]
    own = (each for each in trial.findings if each.protection.name == protection.name)
    checks = list({(check := _check(card, plant, finding)).key: check for finding in own}.values())
    causes = [gap.request for gap, matters in trial.gaps.items() if matters]
    if declared.unset:
        causes.append(f"Не заданы уставки: {', '.join(declared.unset)}.")
    if not declared.elements and (declared.answers_for or not declared.untried):
        causes.append("В терминале не введено ни одной ступени, или его меню их не описывает.")
    if causes or (not checks and declared.elements):
        advice = f"Выполнено не полностью. {' '.join(causes)}" if causes else ""
        checks.insert(0, Check(TRIAL, PASSED, not causes, ref=REF, advice=advice, lead_role=card.role))
    card.checks += checks


def _check(card: Card, plant: Plant, finding: Finding) -> Check:
    """Its key is made of names, so a project file can carry a justification to another installation."""
    element = finding.element.name if finding.element else ""
    where = f"КЗ: {plant.areas.name(finding.area)}" if finding.area else "без КЗ"
    key = f"{TRIAL}_{finding.flaw}_{blake2s(f'{element} {where}'.encode(), digest_size=4).hexdigest()}"
    flaw = finding.flaw.label[0].upper() + finding.flaw.label[1:]
    return Check(
        key,
        f"{flaw}: {element} ({where})" if element else f"{flaw} ({where})",
        False,
        None if finding.value is None else round(finding.value, 3),
        None if finding.value is None else "≥",
        finding.limit,
        ref=REF,
        advice=f"{finding.what}. Случай: {finding.case.words(plant)}.",
        lead_role=card.role,
        case=case_json(finding.case),
    )
