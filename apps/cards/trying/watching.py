"""What a revision's trial has had within its reach, so that a change there has it tried again."""

from collections.abc import Iterable, Sequence
from hashlib import blake2s

from django.db import transaction
from django.db.models import QuerySet

from apps.calc.result import Result
from apps.cards import links
from apps.cards.data import InputData
from apps.cards.models import Reliance, Revision, Stage
from apps.cards.trying.stand import Stand
from apps.grid.models import Bay
from apps.network.model import NetworkModel
from apps.simulation.areas import Area


def _bay(pk: int) -> str:
    return links.reference(Bay(pk=pk))


def within_reach(model: NetworkModel, areas: Sequence[Area]) -> set[str]:
    """The places where a protection stands or may come to stand."""
    nodes = {node for area in areas for node in area.all_nodes}
    elements = {element for area in areas for element in area.elements}
    bays = (pk for end, pk in model.switchgear.bay_at.items() if end.node in nodes)
    return {*model.switchgear.references(nodes | elements), *map(_bay, bays)}


def met_on(stand: Stand) -> set[str]:
    """A card may leave its place, and a fuse's curve is an object of its own."""
    cards = {f"{links.PREFIX}{each.revision.calculation_id}" for each in stand.cards.values()}
    return cards | {links.reference(bay.fuse) for bay in stand.bays.values() if bay.fuse}


@transaction.atomic
def watch(revision: Revision, references: Iterable[str]) -> None:
    if Revision.objects.select_for_update().filter(pk=revision.pk).values_list("pk"):
        links.store_tried(revision, set(references))


def traces_of(revision: Revision, data: InputData) -> set[str]:
    """What the trials that meet this revision's cards are watching."""
    bays = {terminal.bay_id for _, terminal in data.method.placed(data.inputs)}
    bays.update(revision.placements.values_list("bay", flat=True))
    found = {f"{links.PREFIX}{revision.calculation_id}", *map(_bay, filter(None, bays))}
    name = data.method.inputs.bus_field
    return found | {links.reference(bus)} if name and (bus := getattr(data.inputs, name)) else found


def digest_of(result: Result, data: InputData, traces: set[str]) -> str:
    """Of all that the revision is to another's trial: its elements, and where they stand."""
    terminals = {role.key: terminal for role, terminal in data.method.placed(data.inputs)}
    cards = [(card.role, card.device, terminals[card.role].menu.declared(card)) for card in result.cards]
    told = [(role, device, own.elements, sorted(own.answers_for)) for role, device, own in cards]
    return blake2s(repr((told, sorted(traces))).encode(), digest_size=16).hexdigest()


def watchers(references: Iterable[str]) -> QuerySet[Revision]:
    watching = Reliance.objects.filter(reference__in=[links.TRIED + each for each in references])
    return Revision.objects.filter(pk__in=watching.values("revision")).exclude(status=Stage.SUPERSEDED)
