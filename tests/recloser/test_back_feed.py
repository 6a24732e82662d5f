"""Reclosers with both directions on one card, and the network transfer."""

import math
from decimal import Decimal

import pytest
from pytest import approx

from apps.audits.auditing import audit_sites, report_json
from apps.audits.sites import sites_of
from apps.calc.device import Override
from apps.cards.data import InputData
from apps.cards.links import FOR_DRAFT
from apps.cards.models import Stage
from apps.cards.trying.trial import tried
from apps.cards.worksheet import evaluate
from apps.exchange.project_import import import_project
from tests import support
from tests.common.bays import only, refusal, results_of, values
from tests.packages.support import approve, members
from tests.zones.support import (
    Grid,
    cards,
    failed,
    latest,
    revisions,
    switchings,
    three_phase_a,
    wire_ohm,
    wrong,
)

pytestmark = pytest.mark.django_db
TWO_PHASE = math.sqrt(3) / 2
RECLOSING = {"shots": 1, "drive_ready_s": 0.3}


def with_voltage(grid):
    terminal = grid.project["terminals"][-1]
    grid.add("voltage_transformers", substation=terminal["substation"], name="ТН", primary_kv=10)
    terminal["vt"] = f"{terminal['substation']} / ТН"


def feeder(reverse="direction", split=True, **more):
    """А – Р1 – Р2 – the tie – Б, in sections of 2 km. Each pole has 20 A of load."""
    grid = Grid().system("А / 10").system("Б / 10", 1.0, 1.4)
    grid.coupler("АВР", "П / А", "П / Б", in_service=False, transfer="network")
    grid.line("Л1", "А / 10", "Р1 / 10", 2, 80).feeder("Л1", "А / 10", **RECLOSING)
    grid.line("Л4", "Б / 10", "П / Б", 2, 80).feeder("Л4", "Б / 10")
    for line, pole, far, load_a in (("Л2", "Р1 / 10", "Р2 / 10", 60), ("Л3", "Р2 / 10", "П / А", 40)):
        inputs = {"reverse": reverse, "reverse_load_a": 80 - load_a, **RECLOSING, **more}
        grid.line(line, pole, far, 2, load_a).recloser(line, pole, split=split and line == "Л2", **inputs)
        with_voltage(grid)
    loads = {"max_load_a": 20, "reverse_load_a": 60}
    grid.card("tie-recloser", "АВР", "П / А", "tie-recloser", coupler="П / АВР", restores="П / А", **loads)
    with_voltage(grid)
    return grid.project


def with_trial(revision, **overrides):
    own = {key: Override(Decimal(str(value)), "primary", "проба") for key, value in overrides.items()}
    result = evaluate(InputData.of(revision), {"A": own}) if own else revision.result
    return tried(revision, result)[0].cards[0]


def primary(card, *keys):
    return [card.row(key).primary for key in keys]


def test_each_direction_is_graded_as_a_chain_and_the_transfer_comes_last():
    found = revisions(feeder())
    each = {title: revision.result.cards[0] for title, revision in found.items()}
    assert {title: failed(card) for title, card in each.items() if failed(card)} == {}
    assert [each[title].row("oc_delay").primary for title in ("АВР", "Л3", "Л2", "Л1")] == [
        0.3,
        0.6,
        0.9,
        1.2,
    ]
    assert [each[title].row("reverse_oc_delay").primary for title in ("Л2", "Л3", "АВР")] == [0.3, 0.6, 0.9]
    assert each["Л4"].row("oc_delay").primary == 1.2

    last_a, next_a = (each[title].row("reverse_oc_pickup").primary for title in ("Л2", "Л3"))
    assert last_a == approx(1.1 * 1.2 / 0.94 * 20, abs=0.1)  # (5.1)
    assert next_a == approx(1.1 * 1.2 / 0.94 * 40, abs=0.1)
    for key, km in (("reverse_sensitivity", 6), ("reverse_reserve", 8)):
        least_a = TWO_PHASE * three_phase_a(10.5, 1.4j, wire_ohm(km))
        assert support.check(each["Л3"], key).value == approx(least_a / next_a, rel=1e-4)

    # Two trips of the head and its pause, and the 2.5 s of clause 5.4; then the 1.75 s of (5.14).
    split_s = 2 * 1.2 + 0.6 + 2.5
    assert primary(each["Л2"], "split_pickup", "split_delay") == approx([4000, split_s])
    assert each["АВР"].row("loss_delay").primary == approx(split_s + 1.75)
    assert len({revision.package_id for revision in found.values()} - {None}) == 1

    head, first, second, tie = "Л1, А, 10", "Л2, Р1, 10", "Л3, Р2, 10", "АВР П"
    in_head, in_middle = ({"line": line, "km": 1, "kind": "3ph"} for line in ("Л1", "Л2"))
    assert switchings(in_head, closes=False) == [head, head, first]
    assert switchings(in_head, closes=True) == [head, tie]
    # The tie closes onto this fault, and the second recloser cuts it off from behind.
    assert switchings(in_middle, closes=False) == [first, first, second, second]
    assert switchings({"line": "Л4", "km": 1, "kind": "3ph"}, closes=True) == []

    assert failed(with_trial(found["Л3"])) == []
    hasty = "Излишнее срабатывание: МТЗ обратного направления (КЗ: Л1)"
    assert hasty in failed(with_trial(found["Л3"], reverse_oc_delay=0.1))
    assert any(
        "МТЗ обратного" in each.name for each in with_trial(found["Л2"], reverse_oc_pickup=900).trial_failures
    )


def uncarried(project):
    """By card: its working current, and the least that it needs."""
    checks = ((title, each) for title, card in cards(project).items() for each in card.checks if each.fails)
    return {title: (each.value, each.limit / 0.99) for title, each in checks if "transferred" in each.key}


@pytest.mark.parametrize(
    ("line", "typed_a", "needed_a"),
    [("Л3", 20, 20 + 20), ("Л1", 60, 3 * 20 + 20), ("Л4", 20, 20 + 3 * 20)],
)
def test_a_current_of_the_normal_scheme_does_not_pass_for_the_greatest(line, typed_a, needed_a):
    project = feeder()
    next(each for each in project["lines"] if each["name"] == line)["max_load_a"] = typed_a
    assert uncarried(project) == {line: approx((typed_a, needed_a))}


def test_a_reversed_recloser_carries_the_next_and_the_card_says_what_was_assumed():
    project = feeder()
    project["calculations"][2]["inputs"]["reverse_load_a"] = 70
    assert uncarried(project) == {"Л3": approx((40, 70))}
    assert "80 А уже включает" in " ".join(latest()["Л1"].result.warnings).replace("\xa0", " ")


def test_a_feeder_carries_a_tie_that_has_only_typed_stages():
    grid = Grid().system("А / 10").system("Б / 10")
    grid.coupler("АВР", "П / А", "П / Б", in_service=False, transfer="network")
    grid.line("Л1", "А / 10", "П / А", 2, 25).feeder("Л1", "А / 10").line("Л2", "Б / 10", "П / Б", 2)
    grid.bay("П / А", "АВР", coupler="П / АВР", max_load_a=35).stage("П / АВР", 60, 0.3)
    assert uncarried(grid.project) == {"Л1": approx((25, 35))}


@pytest.mark.tour
def test_setting_groups_need_no_direction_and_a_transfer_needs_its_feeder_parted():
    found = revisions(feeder("group", split=False, cutoff=True))
    card = with_trial(found["Л3"])
    assert primary(card, "oc_direction", "oc_delay", "reverse_oc_delay") == ["не предусмотрена", 0.6, 0.6]
    assert failed(card) == [] and "переключение групп уставок" in card.tried.untried
    assert failed(found["АВР"].result.cards[0]) == [
        "Линия со стороны «А» отделяется от своего источника до АВР"
    ]


@pytest.mark.tour
def test_voltage_blocking_drops_the_self_start_and_is_checked_in_both_directions():
    draft = revisions(feeder(voltage_start=True, self_start=3))["Л2"]
    card = with_trial(draft)
    assert card.row("reverse_oc_pickup").primary == approx(1.1 / 0.94 * 20, abs=0.1)
    assert card.row("start_voltage").primary == 7000
    # Forward, 2 km of the 4 km from a system of 1.5 Ω lie beyond the recloser; backwards, 2 km of 8 km.
    residual_v = 10_500 * abs(wire_ohm(2) / (1.5j + wire_ohm(4)))
    assert support.check(card, "voltage_sensitivity").value == approx(7000 / residual_v, rel=1e-3)
    residual_v = 10_500 * abs(wire_ohm(4) / (1.5j + wire_ohm(6)))
    assert support.check(card, "voltage_reserve").value == approx(7000 / residual_v, rel=1e-3)
    assert failed(card) == []
    assert with_trial(draft, start_voltage=2000).trial_failures


@pytest.mark.tour
def test_a_recloser_between_two_systems_looks_both_ways_and_waits_for_synchronism():
    grid = Grid().system("А / 10").system("Б / 10", 1.0, 1.4)
    grid.line("Л1", "А / 10", "Р / 10", 3).line("Л2", "Р / 10", "Б / 10", 3)
    for line, bus in (("Л1", "А / 10"), ("Л2", "Б / 10")):
        with_voltage(grid.feeder(line, bus, line_voltage=True, **RECLOSING))
    inputs = {"reverse": "direction", "reverse_load_a": 60, "line_voltage": True, **RECLOSING}
    with_voltage(grid.card("recloser", "Р", "Р / 10", "recloser", line="Л2", **inputs))
    each = {title: with_trial(revision) for title, revision in revisions(grid.project).items()}
    assert {title: failed(card) for title, card in each.items() if failed(card)} == {}
    keys = "oc_delay", "first_pause", "reclosing_check"
    assert primary(each["Р"], *keys) == [0.3, approx(0.6 + 0.06 + 0.5), "наличие напряжения и синхронизм"]
    for end in ("Л1", "Л2"):
        assert primary(each[end], *keys) == [0.6, approx(0.3 + 0.06 + 0.5), "отсутствие напряжения на линии"]


def test_two_calculations_of_one_recloser_fail_and_name_each_other():
    project = wrong("back-feed")
    project["calculations"] = [each for each in project["calculations"] if each["title"].startswith("Р2")]
    found = cards(project)
    for title, other in (("Р2", "Р2 обратно"), ("Р2 обратно", "Р2")):
        check = support.check(found[title], "one_card")
        assert check.fails and other in check.advice


@pytest.fixture
def typed():
    project = only("recloser-10kv")
    [calculation] = project["calculations"]
    calculation["inputs"] |= {"reverse": "group", "reverse_load_a": 30}
    below = {"name": "Р-0", "relay": "digital", "pickup_a": 70, "time_s": 1.0, "other_load_a": 10}
    calculation["tables"]["below"].append(below | {"reverse": True})
    next(iter(calculation["faults"].values())).update(reverse_near_max_a=800, reverse_far_min_a=400)
    return project


def test_typed_currents_and_rows_serve_their_own_direction(typed):
    [result] = results_of(typed)
    assert values(result, "oc_pickup", "oc_delay") == [91.3, 0.8]
    assert values(result, "reverse_oc_pickup", "reverse_oc_delay") == approx([1.1 * (70 + 10), 1.3])
    assert support.check(result.cards[0], "reverse_sensitivity").value == approx(TWO_PHASE * 400 / 88)
    assert support.check(result.cards[0], "time_own_reverse").value == 1.3
    assert values(result, "reclosing_reset") == approx([1.3 + 0.06 + 0.3])  # (5.18), by the slower direction


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"reverse_load_a": None}, "Нужен для уставок обратного направления"),
        ({"reverse": ""}, "уставки для него не выбраны"),
        ({"reverse": "direction", "transfer": False}, "Нужны цепи напряжения"),
    ],
)
def test_what_the_reverse_direction_lacks_is_named(typed, change, named):
    typed["calculations"][0]["inputs"] |= change
    for terminal in typed["terminals"]:
        terminal.pop("vt", None)
    assert named in refusal(typed)


def test_a_tie_with_typed_currents_keeps_each_stage_above_the_other_sides_healthy_phase():
    project = feeder()
    [tie] = project["calculations"] = project["calculations"][-1:]
    faults = {"near_max_a": 2000, "far_min_a": 900, "reverse_near_max_a": 2200, "reverse_far_min_a": 1000}
    faults |= {"behind_max_a": 400, "reverse_behind_max_a": 300}
    tie |= {"fault_source": "typed", "faults": {"A": faults}}
    tie["inputs"]["upstream_transfer_s"] = 6
    card = cards(project)["АВР"]
    assert primary(card, "oc_pickup", "reverse_oc_pickup") == approx([1.15 * 150, 1.15 * 200], abs=1)
    assert primary(card, "loss_delay") == [6 + 1.75] and failed(card) == []


def test_a_substations_own_transfer_does_not_part_the_feeder():
    project = feeder(split=False)
    project["calculations"][-1]["inputs"]["upstream_transfer_s"] = 4
    assert failed(cards(project)["АВР"]) == ["Линия со стороны «А» отделяется от своего источника до АВР"]


def test_a_radial_line_has_no_reverse_direction():
    grid = Grid().system("А / 10").line("Л1", "А / 10", "Р / 10", 2).line("Л2", "Р / 10", "К / 10", 2)
    grid.recloser("Л2", "Р / 10", reverse="group", reverse_load_a=10)
    assert "Обратного питания по линии «Л2» в модели сети нет" in revisions(grid.project)["Л2"].run_error


@pytest.mark.tour
def test_the_rural_feeder_passes_its_audit_and_is_approved_as_a_package(
    engineer, reviewer, trials, pdf_engine
):
    with support.queued_tasks():
        tie = import_project(engineer, support.example("rural-feeder")).revisions[-1]
    package = support.fresh(tie).package
    report = report_json(audit_sites(sites_of("register", FOR_DRAFT)))
    assert (report["protections"], report["findings"], report["no_backup"]) == (9, [], [])
    assert len(report["unknown"]) == 2  # the two systems; no spur and no transformer behind a fuse
    assert {each.status for each in members(approve(package, engineer, reviewer))} == {Stage.APPROVED}
