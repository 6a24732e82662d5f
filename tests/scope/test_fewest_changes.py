"""The mode of fewest changes, against the full calculation and the re-check."""

from itertools import combinations

import pytest
from django.db import transaction

from apps.calc.curves import DEFINITE
from apps.cards import recheck, staleness
from apps.cards.comparison import changed_rows
from apps.cards.models import Revision
from apps.grid.models import Bay, Line, PowerSystem, ProtectionStage
from apps.packages.scope.choice import Scope
from apps.packages.scope.supposing import small_subset
from tests import support
from tests.scope import support as own
from tests.scope.support import CABLE, INCOMER, RECLOSER, RURAL, SECTION, STATION


@pytest.fixture
def approved(engineer, reviewer):
    own.approve_singly(own.load(engineer, support.example("switchgear-10kv")), engineer, reviewer)


def with_new_feeder():
    """Its transformer's protection is slower than all that the section breaker was graded with."""
    project, bus, far = support.example("switchgear-10kv"), f"{STATION} / 2 секция 10 кВ", "РП Новый"
    del project["calculations"]
    project["systems"][0]["x1_ohm"] = 10  # with lesser currents, a full calculation lowers the cut-offs
    cable = project["lines"][0] | {"name": "КЛ на РП Новый", "bus_to": f"{far} / 10 кВ", "max_load_a": 60}
    place = {"substation": far, "name": "Т"}
    project["substations"].append({"name": far})
    project["buses"].append({"substation": far, "name": "10 кВ", "voltage_kv": 10})
    project["lines"].append(cable)
    project["transformers"].append(project["transformers"][3] | place | {"bus_hv": cable["bus_to"]})
    new = {"substation": STATION, "name": "Новая"}
    project["current_transformers"].append(new | {"primary_a": 150, "secondary_a": 5})
    project["bays"] += [
        new | {"bus": bus, "line": cable["name"], "ct": f"{STATION} / Новая", "opening_s": 0.06},
        place | {"bus": cable["bus_to"], "transformer": f"{far} / Т", "max_load_a": 57},
    ]
    slow = project["protection_stages"][0] | {"bay": f"{far} / Т", "time_s": 0.9}
    project["protection_stages"].append(slow)
    project["terminals"].append(new | {"type": "be2502a01", "bay": f"{STATION} / Новая"})
    return project


def rows_changed(package):
    later = package.revisions.filter(number__gt=1)
    return {
        each.calculation.title: {row.key for row in changed_rows(each.previous().result, each.result)}
        for each in later
    }


@pytest.mark.tour
def test_a_new_feeder_changes_only_the_times_above_it(engineer, reviewer, approved, trials):
    own.load(engineer, with_new_feeder())
    with transaction.atomic():
        in_full = rows_changed(own.grade(engineer, Scope(whole_network=True))[0])
        transaction.set_rollback(True)
    package, report = own.grade(engineer, Scope(bays=[Bay.objects.get(name="Новая").pk]), keeps_settings=True)
    fewest = rows_changed(package)
    assert {SECTION, INCOMER} <= fewest.keys() < in_full.keys()
    assert not {RECLOSER, RURAL, CABLE} & fewest.keys()
    assert report["created"] == 1 and all(each["is_outside"] for each in report["reopened"])
    section = next(each for each in report["reopened"] if each["title"] == SECTION)
    assert "нарушает услови" in section["changes"][0]["why"] and section["failures"]
    assert not any(map(staleness.what_moved, package.revisions.all()))  # as submission will ask

    before = own.settings_of(package.revisions.all())
    assert (
        own.grade(engineer, Scope(bays=[Bay.objects.get(name="Новая").pk]), keeps_settings=True)[0] == package
    )
    assert own.settings_of(package.revisions.all()) == before

    own.approve_package(package, engineer, reviewer)
    in_force = Revision.objects.filter(status="approved")
    assert [recheck.examine_revision(each).failures for each in in_force] == [[]] * 7


def test_a_kept_value_that_fails_a_check_is_let_go_and_no_other(engineer, reviewer):
    project = support.example("switchgear-10kv")
    project["calculations"] = [each for each in project["calculations"] if each["title"] == CABLE]
    project["calculations"][0]["inputs"]["delayed_cutoff"] = False
    project["lines"][0]["max_load_a"] = 250
    own.approve_singly(own.load(engineer, project), engineer, reviewer)
    held = own.latest(CABLE).result.cards[0]
    scope = Scope(bays=[Bay.objects.get(name="КЛ на РП Элеватор").pk])
    assert (own.titles(own.grade(engineer, scope)[0]), own.latest(CABLE).number) == (set(), 1)
    own.change(engineer, Line, project["lines"][0]["name"], max_load_a=95)
    own.change(engineer, PowerSystem, "Система 35 кВ", x1_ohm=11)
    package, report = own.grade(engineer, scope, keeps_settings=True)
    assert (own.titles(package), len(report["unchanged"])) == (set(), 1)

    # 10.5 kV behind (120 Ω · (10.5 / 35)² + 2.07 Ω + the cable) give 480 A: too little for the old pickup.
    own.change(engineer, PowerSystem, "Система 35 кВ", x1_min_ohm=120)
    package, report = own.grade(engineer, scope, keeps_settings=True)
    card = own.latest(CABLE).result.cards[0]
    assert card.row("oc_pickup").primary < 480 * 0.866 / 1.5 < held.row("oc_pickup").primary
    assert rows_changed(package) == {CABLE: {"oc_pickup"}} and card.holds
    assert list(own.latest(CABLE).released["A"]) == ["oc_pickup"]
    assert "не выполняется проверка «Чувствительность МТЗ" in report["reopened"][0]["changes"][0]["why"]
    assert staleness.what_moved(own.latest(CABLE)) == []

    assert own.grade(engineer, scope)[0] == package
    assert rows_changed(package)[CABLE] > {"oc_pickup"} and own.latest(CABLE).released == {}


@pytest.mark.tour
def test_a_neighbour_yields_the_one_value_that_leaves_a_new_protection_insensitive(engineer, reviewer):
    project = support.example("switchgear-10kv")
    project["calculations"] = [each for each in project["calculations"] if each["title"] == RECLOSER]
    project["calculations"][0]["inputs"]["curve"] = DEFINITE
    project["lines"][1]["max_load_a"] = 220
    for ct in project["current_transformers"]:
        ct["primary_a"] = max(ct["primary_a"], 300)  # to carry that load
    fused = next(bay for bay in project["bays"] if "fuse" in bay)
    del fused["fuse"], fused["device"]
    coarse = {"bay": "КТП Ферма / Т", "name": "МТЗ КТП", "pickup_a": 320}
    project["protection_stages"].append(project["protection_stages"][0] | coarse)
    own.approve_singly(own.load(engineer, project), engineer, reviewer)
    own.change(engineer, ProtectionStage, "МТЗ КТП", pickup_a=40)  # which leaves the recloser's pickup valid
    package, report = own.grade(engineer, Scope(bays=[Bay.objects.get(name="Л-3").pk]), keeps_settings=True)
    assert rows_changed(package) == {RECLOSER: {"oc_pickup"}}
    (opened,) = report["reopened"]
    assert opened["is_outside"] and not opened["failures"]
    assert (
        f"в расчёте «{STATION}, Л-3: защиты» не выполняется проверка «Чувствительность"
        in opened["changes"][0]["why"]
    )
    assert package.revisions.get(number=1).result.holds


@pytest.mark.parametrize("size", range(1, 7))
def test_the_search_finds_a_set_from_which_nothing_can_be_taken(size):
    for needed in (set(each) for count in range(1, size + 1) for each in combinations(range(size), count)):
        assert set(small_subset(range(size), lambda taken: needed <= set(taken))) == needed  # noqa: B023
    assert small_subset(range(size), bool) == [0]
