"""6–35 kV lines with two supplies, graded with no neighbour typed."""

import math

import pytest
from pytest import approx

from apps.cards.trying.trial import tried
from tests import support
from tests.zones.support import Grid, cards, failed, revisions, switchings, three_phase_a, wrong

pytestmark = pytest.mark.django_db
ON = "предусмотрена"
DEAD_LINE, IN_STEP = "отсутствие напряжения на линии", "наличие напряжения и синхронизм"


def line_end(grid, line, station, bus="10", **inputs):
    grid.card("feeder", f"{line} {station}", f"{station} / {bus}", "be2502a01", line=line, **inputs)
    grid.add("voltage_transformers", substation=station, name="ТН", primary_kv=10)
    grid.project["terminals"][-1]["vt"] = f"{station} / ТН"


def ring(second_source=False):
    grid = Grid().system("А / 10", 0.6, 0.9)
    if second_source:
        grid.system("Б / 10")
    for line in ("АБ", "БВ", "ВА"):
        grid.line(line, f"{line[0]} / 10", f"{line[1]} / 10", 2, 100)
        for station in line:
            line_end(grid, line, station)
    return grid.project


def trial_findings(revision):
    return failed(tried(revision, revision.result)[0].cards[0])


def with_line_voltage(project):
    for calculation in project["calculations"]:
        calculation["inputs"]["line_voltage"] = True
    return project


def settings(found, key):
    return {title: card.row(key).primary for title, card in found.items()}


def test_a_line_between_two_systems_is_directional_and_recloses_after_both_ends():
    found = revisions(with_line_voltage(wrong("two-sided-35kv")))
    both = {title: each.result.cards[0] for title, each in found.items()}
    assert settings(both, "oc_direction") == {"А": ON, "Б": ON}
    assert settings(both, "oc_delay") == {"А": 1.8, "Б": 0.8}
    # The other end's МТЗ and breaker, deionisation and the margin.
    assert settings(both, "first_pause") == approx({"А": 0.8 + 0.06 + 0.5, "Б": 1.8 + 0.06 + 0.5})
    swing_a = 2 * three_phase_a(37, 4j, 6j, 25 * complex(0.25, 0.4))
    assert both["А"].row("cutoff_pickup").primary == approx(1.2 * swing_a, abs=0.2)
    assert [trial_findings(each) for each in found.values()] == [[], []]
    # The weaker system tests the line.
    assert settings(both, "reclosing_check") == {"А": IN_STEP, "Б": DEAD_LINE}
    assert (both["Б"].row("dead_voltage").primary, both["А"].row("synchronism_angle").primary) == (14_000, 40)
    assert both["А"].row("live_voltage").primary == approx(0.9 * 35_000 / (1.1 * 1.05), rel=0.005)
    assert switchings({"line": "АБ", "km": 12, "kind": "3ph"}, closes=True) == ["АБ, Б, 35"]


def test_reclosing_between_two_systems_fails_without_a_voltage_check():
    name = "АПВ при двустороннем питании контролирует напряжение"
    assert list(map(failed, cards(wrong("two-sided-35kv")).values())) == [[name], [name]]


def test_both_ends_may_not_test_the_line():
    project = with_line_voltage(wrong("two-sided-35kv"))
    project["calculations"][0]["overrides"] = {
        "A": {"reclosing_check": {"option": DEAD_LINE, "reason": "так"}}
    }
    assert failed(cards(project)["А"]) == ["АПВ другого конца «АБ» ждёт напряжения на линии"]


def test_without_a_voltage_transformer_the_stage_stays_undirected_and_fails():
    project = wrong("two-sided-35kv")
    del project["terminals"][0]["vt"]
    project["calculations"][0]["inputs"]["shots"] = 0
    card = cards(project)["А"]
    assert card.row("oc_direction").primary != ON
    assert failed(card) == ["Ненаправленная МТЗ отстроена от КЗ на своих шинах"]
    assert support.check(card, "back_feed").limit == approx(1.1 * three_phase_a(37, 6j, 6.25 + 10j), rel=1e-4)


def test_a_ring_with_one_source_is_graded_in_both_directions_and_passes_its_trial():
    found = revisions(ring())
    each = {title: revision.result.cards[0] for title, revision in found.items()}
    delays_s = {"АБ А": 0.9, "БВ Б": 0.6, "ВА В": 0.3, "ВА А": 0.9, "БВ В": 0.6, "АБ Б": 0.3}
    assert settings(each, "oc_delay") == delays_s
    assert {title for title, value in settings(each, "oc_direction").items() if value != ON} == {
        "АБ А",
        "ВА А",
    }
    # The last one sees a fault at the source only once the far end has opened, through the whole ring.
    least_a = math.sqrt(3) / 2 * three_phase_a(10.5, 0.9j, 6 * complex(0.42, 0.38))
    sensitivity = least_a / each["ВА В"].row("oc_pickup").primary
    assert support.check(each["ВА В"], "sensitivity").value == approx(sensitivity, rel=1e-4)
    assert [trial_findings(found[title]) for title in ("АБ А", "БВ Б", "ВА В")] == [[], [], []]


@pytest.mark.tour
@pytest.mark.parametrize("order", [1, -1])
def test_a_ring_with_two_sources_is_opened_at_the_stronger_and_names_its_loop(order):
    project = ring(second_source=True)
    project["calculations"] = project["calculations"][::order]
    found = cards(project)
    assert settings(found, "oc_delay") == {
        "АБ А": 0.9,
        "БВ Б": 0.6,
        "ВА В": 0.3,
        "ВА А": 0.9,
        "БВ В": 0.6,
        "АБ Б": 0.3,
    }
    loops = {title: c.advice for title, card in found.items() for c in card.checks if c.fails}
    assert set(loops) == {"ВА В", "АБ Б"}
    assert "«В, 10, ВА» → «А, 10, АБ» → «Б, 10, БВ» → «В, 10, ВА»" in loops["ВА В"]


def parallel_cables(*, directional):
    grid = Grid().system("А / 10", 0.6, 0.9)
    for cable in ("КЛ1", "КЛ2"):
        grid.line(cable, "А / 10", "Б / 10", 2, 100).feeder(cable, "А / 10")
        grid.incomer(f"Ввод {cable}", "Б / 10", cable, undervoltage=False, bus_protection=False)
        if directional:
            line_end(grid, cable, "Б", cutoff=False)
    return grid.project


def test_undirected_incomers_of_parallel_cables_fail_by_their_method():
    card = cards(parallel_cables(directional=False))["Ввод КЛ1"]
    assert failed(card) == ["КЗ на линии «КЛ2» отключает с этой стороны её собственная защита"]


@pytest.mark.tour
def test_they_wait_for_directional_stages_that_look_into_the_cables():
    found = revisions(parallel_cables(directional=True))
    titles = ("КЛ2 Б", "Ввод КЛ1", "КЛ1")
    assert [found[title].result.cards[0].row("oc_delay").primary for title in titles] == [0.3, 0.6, 0.9]
    assert [trial_findings(found[title]) for title in titles] == [[], [], []]


def test_reclosers_that_a_tie_feeds_either_way_do_not_chase_each_other():
    grid = Grid().system("А / 10").system("Б / 10")
    grid.coupler("АВР", "П / А", "П / Б", in_service=False, transfer="network")
    for side in "АБ":
        grid.line(f"{side}1", f"{side} / 10", f"Р{side} / 10", 2).line(
            f"{side}2", f"Р{side} / 10", f"П / {side}", 2
        )
        grid.recloser(f"{side}2", f"Р{side} / 10")
    found = cards(grid.project)
    assert sorted(settings(found, "oc_delay").values()) == [0.3, 0.6]
    [check] = [c for card in found.values() for c in card.checks if c.fails]
    assert "вторая группа уставок" in check.advice


@pytest.mark.parametrize("incomer_s", [None, 1.0])
def test_a_tie_waits_for_the_third_winding_of_the_transformer_that_supplies_its_far_bus(incomer_s):
    grid, high, middle, low, own = Grid(), "А / 110", "А / 35", "А / 10", "Б / 35"
    grid.add("systems", substation="А", name="С", bus=high, emf_kv=115, x1_ohm=10, x0_ohm=12)
    grid.add("systems", substation="Б", name="С", bus=own, emf_kv=37, x1_ohm=9)
    plate = {"u_hv_kv": 115, "u_mv_kv": 38.5, "u_lv_kv": 11, "vector_group": "Yy0d11", "tap_range_percent": 0}
    plate |= {"power_mva": 25, "uk_percent": 17.5, "uk_hv_mv_percent": 10.5, "uk_mv_lv_percent": 6.5}
    grid.add("transformers", substation="А", name="Т", bus_hv=high, bus_mv=middle, bus_lv=low, **plate)
    grid.line("БА", own, middle, 12, 110).feeder("БА", own)
    if incomer_s:
        grid.bay(low, "Ввод", transformer="А / Т").stage("А / Ввод", 2000, incomer_s)
    grid.bus(high), grid.bus(low)
    for bus in grid.project["buses"]:
        bus["voltage_kv"] = int(bus["name"])
    card = cards(grid.project)["БА"]
    is_unknown = "Известны уставки токовой защиты присоединения «А / Т»" in failed(card)
    assert is_unknown == (not incomer_s)
    assert card.row("oc_delay").primary == approx((incomer_s or 0) + 0.3)
