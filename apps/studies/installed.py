"""What the terminals of a substation do, by their menus and cards, and what is typed on its bays."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from apps.calc.functions import FUNCTION_TITLES, Function
from apps.calc.menu import MENUS
from apps.cards.models import STAGES_IN_FORCE, Revision, RunState, Stage
from apps.faults.zones.scheme import Device
from apps.grid.models import Bay, Equipment, Line, ProtectionStage, Substation
from apps.studies.models import OtherProtection
from apps.studies.surroundings import bays_basis

INSTANT_S = 0.1  # a cutoff with a longer delay is a delayed one
WHOLE_LINE = 1.25  # of its impedance: a typed distance stage of this reach covers the line


@dataclass(frozen=True)
class Installed:
    item: Equipment  # the protected object
    function: Function
    device: str
    revision: Revision | None = None  # None: a protection with no calculation
    is_in_use: bool = True
    delay_s: float | None = None  # of a stage that covers a whole line
    bay: Bay | None = None  # of a typed stage or a fuse
    bypass: Bay | None = None  # of a set that serves the object only in place of its own

    @property
    def title(self) -> str:
        return FUNCTION_TITLES[self.function]

    @property
    def is_approved(self) -> bool:
        return self.revision is None or self.revision.status in STAGES_IN_FORCE


def _revisions(substations: Iterable[Substation]) -> Any:
    revisions = Revision.objects.filter(cards__terminal__substation__in=substations)
    return revisions.exclude(status=Stage.SUPERSEDED).distinct().order_by("number")


def installed_basis(substations: list[Substation]) -> list[Any]:
    others = OtherProtection.objects.filter(substation__in=substations)
    return [*_revisions(substations).defer("stored_result"), *others, *bays_basis(substation__in=substations)]


def installed_at(substation: Substation) -> list[Installed]:
    """By each calculation's latest approved revision or, until it has one, by its draft."""
    counted: dict[int, Revision] = {}
    for revision in _revisions([substation]).select_related("calculation"):
        if revision.status in STAGES_IN_FORCE or revision.calculation_id not in counted:
            counted[revision.calculation_id] = revision
    others = OtherProtection.with_references().filter(substation=substation)
    return [
        *(each for revision in counted.values() for each in _provided(revision, substation)),
        *(Installed(other.target, Function(other.function), other.name) for other in others),
        *_on_bays(substation),
    ]


def _on_bays(substation: Substation) -> Iterable[Installed]:
    bays = Bay.objects.filter(substation=substation).select_related("bus", "fuse", *Bay.targets)
    for bay in bays.prefetch_related("stages"):
        item = bay.element or bay.bus
        if bay.device == Device.FUSE:
            fuse = f"Предохранитель {bay.fuse.name}" if bay.fuse else "Предохранитель"
            yield Installed(item, Function.OVERCURRENT, f"{fuse}, {bay.name}", bay=bay)
        for stage in bay.stages.all():
            function, device = _function(stage, bay), f"{stage.name}, {bay.name}"
            if stage.direction == "reverse" and bay.bus:
                yield Installed(bay.bus, function, device, bay=bay)
            elif bay.element or function == Function.BUS_DIFFERENTIAL:
                yield Installed(item, function, device, delay_s=_covering_delay_s(stage, bay.line), bay=bay)


def _function(stage: ProtectionStage, bay: Bay) -> Function:
    if stage.function == Function.DIFFERENTIAL and (bay.line or not bay.element):
        return Function.PILOT if bay.line else Function.BUS_DIFFERENTIAL
    if stage.function == Function.CUTOFF and stage.time_s > INSTANT_S:
        return Function.DELAYED_CUTOFF
    return Function(stage.function)


def _covering_delay_s(stage: ProtectionStage, line: Line | None) -> float | None:
    """How far a current stage reaches, or a distance stage past a fed tap, only a calculation can say."""
    if line and stage.function == Function.DIFFERENTIAL:
        return stage.time_s or 0
    if line and stage.function == Function.DISTANCE and not any(tap.is_fed for tap in line.taps.all()):
        per_km = complex(*(line.mean_per_km(name) or 0 for name in ("r1_ohm_per_km", "x1_ohm_per_km")))
        return stage.time_s if stage.reach_ohm >= WHOLE_LINE * abs(per_km) * line.length_km else None
    return None


def _provided(revision: Revision, substation: Substation) -> Iterable[Installed]:
    if revision.run_state != RunState.DONE or not revision.result:
        return
    subject = revision.load_inputs().subject
    for placed in revision.cards.filter(terminal__substation=substation).select_related("terminal"):
        if card := revision.result.card(placed.role):
            device, own = f"{card.device}, {card.terminal}", placed.terminal.bay
            bypass = own if own and revision.placements.filter(role=placed.role, bay__bypass=own) else None
            for each in (MENUS.get(placed.terminal.type) or placed.terminal.menu).provides:
                if card.row(each.row):
                    state = each.is_in_use(card), each.delay_s(card)
                    yield Installed(subject, each.function, device, revision, *state, bypass=bypass)
