"""A regional company: one district made from the examples, repeated, and joined into networks."""

import json
from collections.abc import Iterable
from typing import Any
from unittest.mock import patch

from django.conf import settings
from django.db import connection
from django.db.models import Value
from django.db.models.functions import Concat
from django.utils import timezone

from apps.accounts.models import Role, User
from apps.cards import drafts, snapshots
from apps.cards.models import STAGES_IN_FORCE, Card, Revision, RunState, Snapshot, Stage
from apps.cards.tasks import calculate_draft, note_reliances
from apps.exchange.project_format import SECTIONS
from apps.exchange.project_import import import_project
from apps.grid import models as grid
from apps.grid.models.stations import StationEquipment
from apps.network.changes import announce_change, restamp_bays
from apps.network.from_register import find_islands
from apps.network.loading import model_around
from apps.network.models import Source
from apps.upkeep import guards
from benchmarks.department_rows import MODELS, last_ids, multiply

SUBSTATIONS_PER_DISTRICT = 10
DISTRICTS_IN_A_ROW = 7
DISTRICTS_IN_A_NETWORK = 36  # the fewest that have 1,000 approved cards on the model
# Their calculations take the currents from the register.
MODELLED = ("power-plant", "network-110-220", "carrier-network")
# With typed currents, and how many times each stands in a district.
TYPED = {
    "feeder-6kv": 28,
    "transformer-35kv": 10,
    "recloser-10kv": 12,
    "line-differential": 5,
    "phase-comparison-220": 4,
    "directional-carrier": 4,
    "generator-ekra-217": 2,
}
TIE_KM = 150
ONE_DRAFT_IN = 5


def _load(name: str, user: User) -> list[int]:
    """The example's objects go to the district's substations. Returns its revisions, bottom first."""
    project = json.loads((settings.EXAMPLES_DIR / f"{name}.json").read_text(encoding="utf-8"))
    for section, kind in SECTIONS.items():
        # Regimes belong to the company, not to each district; studies are not measured here.
        if kind.model in (grid.Regime, grid.Switching) or kind.model._meta.app_label != "grid":
            project.pop(section, None)
    revisions = import_project(user, project).revisions
    for station in grid.Substation.objects.filter(pk__gt=SUBSTATIONS_PER_DISTRICT):
        home = (station.pk - 1) % SUBSTATIONS_PER_DISTRICT + 1
        for model in MODELS:
            if issubclass(model, StationEquipment):
                moved = {"substation": home, "name": Concat("name", Value(f" ({station.pk})"))}
                model.objects.filter(substation=station).update(**moved)
        station.delete()
    for revision in revisions:
        note_reliances(revision, revision.load_inputs())
    return sorted(revision.pk for revision in revisions)


def _tie(one: grid.Bus, other: grid.Bus) -> None:
    high, low = sorted((one, other), key=lambda bus: -bus.voltage_kv)
    name = f"Связь {one.pk} – {other.pk}"
    if high.voltage_kv != low.voltage_kv:
        ratings = {"power_mva": 63, "uk_percent": 14, "u_hv_kv": high.voltage_kv, "u_lv_kv": low.voltage_kv}
        far = grid.Bus.objects.create(substation=high.substation, name=name, voltage_kv=low.voltage_kv)
        grid.Transformer.objects.create(
            substation=high.substation, name=name, bus_hv=high, bus_lv=far, **ratings
        )
        high = far
    wire = {"r1_ohm_per_km": 0.1, "x1_ohm_per_km": 0.43, "r0_ohm_per_km": 0.26, "x0_ohm_per_km": 1.3}
    grid.Line.objects.create(name=name, bus_from=high, bus_to=low, length_km=TIE_KM, **wire)


def _join_district() -> grid.Bus:
    """Ties each island to a hub so stiff that other districts hardly change this one's currents."""
    islands = [island for island in find_islands() if island.has_source]
    hub = grid.Bus.objects.create(substation_id=1, name="Узел 220 кВ", voltage_kv=220)
    grid.PowerSystem.objects.create(substation_id=1, name="ГРЭС", bus=hub, emf_kv=230, x1_ohm=3, x0_ohm=3)
    for island in islands:
        _tie(hub, island.of(grid.PowerSystem)[0].bus)
    announce_change(Source.REGISTER)
    return hub


def _join_hubs(first: grid.Bus) -> None:
    hubs = list(grid.Bus.objects.filter(name__startswith=first.name).order_by("pk"))
    for number, hub in enumerate(hubs):
        for step in (1, DISTRICTS_IN_A_ROW):
            if number % DISTRICTS_IN_A_NETWORK >= step:
                _tie(hubs[number - step], hub)
    restamp_bays()
    announce_change(Source.REGISTER)


def _approve(pks: Iterable[int], stage: Stage = Stage.INSTALLED) -> None:
    """Seals a real snapshot, but no PDFs, which would take hours."""
    engineer, reviewer = (User.objects.filter(role=role)[0] for role in (Role.ENGINEER, Role.REVIEWER))
    for pk in pks:
        revision = Revision.objects.get(pk=pk)
        assert revision.run_state == RunState.DONE, f"{revision}: {revision.run_error}"
        revision.submitted_by, revision.approved_by = engineer, reviewer
        revision.submitted_at = revision.approved_at = timezone.now()
        with patch("apps.cards.printing.render", return_value=b""):
            snapshots.seal(revision).snapshot.save()
        revision.status, revision.stored_result = stage, ""
        revision.save()
        if stage == Stage.INSTALLED:
            revision.cards.update(installed_by=engineer, installed_at=timezone.now())


def _calculate(pks: list[int]) -> None:
    for pk in pks:
        calculate_draft(pk, Revision.objects.get(pk=pk).version)


def _renew(copies: Iterable[Revision]) -> None:
    """A backup protection's result names its line by id, for those above, so a copy of it will not do."""
    for pk in [each.pk for each in copies]:
        with connection.cursor() as cursor:
            cursor.execute(f"DELETE FROM {Snapshot._meta.db_table} WHERE revision_id = %s", [pk])
        Revision.objects.filter(pk=pk).update(status=Stage.DRAFT, run_state=RunState.QUEUED)
        _calculate([pk])
        _approve([pk])


def _make_users(count: int) -> list[User]:
    roles = [Role.ENGINEER if number % 4 else Role.REVIEWER for number in range(1, count + 1)]
    return [User.objects.create(username=f"user{n}", role=role) for n, role in enumerate(roles)]


def _make_district(user: User) -> tuple[list[int], grid.Bus]:
    """Returns the revisions that rest on the network, and the hub."""
    for number in range(SUBSTATIONS_PER_DISTRICT):
        grid.Substation.objects.create(name=f"ПС Районная {number + 1}")
    modelled = [pk for name in MODELLED for pk in _load(name, user)]
    hub = _join_district()
    _calculate(modelled)
    _approve(modelled[:-1])
    _approve(modelled[-1:], Stage.APPROVED)
    for name, times in TYPED.items():
        before = last_ids()
        own = _load(name, user)
        _calculate(own)
        multiply(before, times, rotate_over=SUBSTATIONS_PER_DISTRICT)
        _approve(pk + copy * len(own) for copy in range(times) if copy % ONE_DRAFT_IN for pk in own)
    return modelled, hub


def fill(districts: int, users: int) -> None:
    """With the queue shut off, so that nothing is calculated more than once."""
    guards.remove()
    people, empty = _make_users(users), last_ids()
    with patch("apps.core.jobs.enqueue_all"):
        modelled, hub = _make_district(people[0])
        size = last_ids()[Revision]
        multiply(empty, districts)
        _join_hubs(hub)
        with connection.cursor() as cursor:
            cursor.execute("VACUUM ANALYZE")
        _renew(modelled_in_force().filter(calculation__method_key="line-backup").order_by("pk"))
        for number in range(districts):
            for place in (number, number + len(modelled) // 2):
                approved = Revision.objects.get(pk=modelled[place % len(modelled)] + number * size)
                _calculate([drafts.revise(people[number % users], approved).pk])
    guards.install()


def modelled_in_force() -> Any:
    return Revision.objects.filter(status__in=STAGES_IN_FORCE, fault_source=Source.REGISTER)


def summary() -> str:
    modelled, open_drafts = modelled_in_force(), Revision.objects.filter(status=Stage.DRAFT)
    network = model_around(Source.REGISTER, modelled.order_by("pk")[0].load_inputs().network_anchor).network
    return (
        f"{grid.Substation.objects.count()} substations, {Card.objects.count()} cards in "
        f"{Revision.objects.count()} revisions, {open_drafts.count()} drafts; "
        f"{modelled.count()} approved calculations ({Card.objects.filter(revision__in=modelled).count()} "
        f"cards) rest on the network model, whose largest island has {len(network.nodes)} nodes"
    )
