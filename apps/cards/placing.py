"""Puts a calculation's terminals on their bays, and derives a bay where the register has none."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any

from django.db import transaction

from apps.cards.methods import METHODS
from apps.cards.models import Placement, Revision, Seat, Stage
from apps.core.records import Problem
from apps.faults.zones.scheme import Device
from apps.grid.models import Bay, Terminal
from apps.grid.models.bays import BREAKER_TIMES
from apps.grid.services import delete_equipment, save_equipment, users_of
from apps.network.changes import restamp_bays

NAME_LENGTH = 140
Save = Callable[[Bay], None]


def bay_of(seat: Seat) -> Bay | None:
    return Bay.at(seat.element, seat.bus).first()


def may_serve(own: Bay, other: Bay) -> bool:
    """Whether a terminal of one bay may hold the settings of another."""
    is_one_recloser = own.device == other.device == Device.RECLOSER and own.bus_id == other.bus_id
    return own == other or other.bypass_id == own.pk or is_one_recloser


def seat_problems(method: Any, inputs: Any) -> Iterator[Problem]:
    placed = [(role, terminal) for role, terminal in method.placed(inputs) if terminal.bay_id]
    for role, terminal in placed:
        if seat := inputs.seats().get(role.key):
            bay, own = bay_of(seat), terminal.bay
            is_recloser = own.device == seat.device == Device.RECLOSER and own.bus == seat.bus
            if not (may_serve(own, bay) if bay else is_recloser):
                yield (
                    f"inputs.{role.field}",
                    f"По реестру терминал стоит на присоединении «{own}», а не на «{seat.element}».",
                )


def _announced(bay: Bay) -> None:
    save_equipment(None, bay)


def _quietly(bay: Bay) -> None:
    """The bay only writes down what a stored card has always said, so no card need follow it."""
    bay.version += 1
    bay.save()
    restamp_bays()


def place(revision: Revision, inputs: Any, save: Save = _announced) -> list[int]:
    """Call once the inputs and cards are stored. Returns the bays that the revision has left or taken."""
    before = {each.role: each.bay for each in revision.placements.select_related("bay")}
    seats, after, new = inputs.seats(), {}, []
    for role, terminal in revision.method.placed(inputs):
        if seat := seats.get(role.key):
            if (bay := bay_of(seat)) is None:
                new.append(bay := _derive(seat, terminal, inputs, save))
            after[role.key] = bay
    if after != before:
        revision.placements.all().delete()
        Placement.objects.bulk_create(
            Placement(revision=revision, role=role, bay=bay) for role, bay in after.items()
        )
    keep_in_step(
        [bay for bay in (*before.values(), *after.values()) if bay.is_derived and bay not in new], save
    )
    return [bay.pk for bay in {*before.values()} ^ {*after.values()}]


def _derive(seat: Seat, terminal: Terminal, inputs: Any, save: Save) -> Bay:
    stem = name = seat.element.name[:NAME_LENGTH]
    taken = set(Bay.objects.filter(substation=terminal.substation).values_list("name", flat=True))
    for number in range(2, len(taken) + 2):
        name = f"{stem} ({number})" if name in taken else name
    bay = Bay(substation=terminal.substation, name=name, bus=seat.bus, device=seat.device.value)
    setattr(bay, Bay.target_field(seat.element), seat.element)
    _save_derived(bay, [(seat, terminal, inputs)], save)
    return bay


def _save_derived(bay: Bay, users: list[tuple[Seat, Terminal, Any]], save: Save) -> None:
    for name in BREAKER_TIMES:
        typed = (getattr(inputs, seat.times[name]) for seat, _, inputs in users if name in seat.times)
        # The greatest time of several breakers yields to one that is this breaker's own.
        shared = (getattr(inputs, seat.ceilings[name]) for seat, _, inputs in users if name in seat.ceilings)
        setattr(bay, name, max(filter(None, typed), default=min(filter(None, shared), default=None)))
    bay.ct = next((terminal.ct for _, terminal, _ in users if terminal.ct), None)
    vts = (terminal.vt for seat, terminal, _ in users if terminal.vt and seat.has_vt)
    bay.vt = next(vts, None)
    bay.follows_its_cards = True
    save(bay)


def keep_in_step(bays: Iterable[Bay], save: Save = _announced) -> None:
    """A derived bay says what its calculations say, and goes when they go, until somebody edits it."""
    for bay in Bay.objects.filter(pk__in=[each.pk for each in bays], is_derived=True).order_by("pk"):
        placements = bay.placements.exclude(revision__status=Stage.SUPERSEDED).select_related("revision")
        latest = {each.revision.calculation_id: each for each in placements.order_by("revision__number")}
        users = []
        for _, placement in sorted(latest.items()):
            inputs, method = placement.revision.load_inputs(), placement.revision.method
            terminal = next(each for role, each in method.placed(inputs) if role.key == placement.role)
            if seat := inputs.seats().get(placement.role):
                users.append((seat, terminal, inputs))
        if users:
            _save_derived(bay, users, save)
        elif not users_of(bay):
            delete_equipment(None, bay)


def follow_terminals(sender: type, affected: list[Any], **kwargs: Any) -> None:
    if sender is Terminal:
        keep_in_step(Bay.objects.filter(is_derived=True, placements__revision__cards__terminal__in=affected))


def place_unplaced() -> None:
    """For the data of a release that had no bays."""
    seated = [key for key, method in METHODS.items() if method.inputs.has_seats()]
    unplaced = Revision.objects.filter(placements=None, calculation__method_key__in=seated)
    for pk in unplaced.exclude(status=Stage.SUPERSEDED).order_by("pk").values_list("pk", flat=True):
        with transaction.atomic():
            revision = Revision.objects.select_for_update().defer("stored_result").get(pk=pk)
            place(revision, revision.load_inputs(), _quietly)
