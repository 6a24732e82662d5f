"""Carrier, differential and reclosing cards find their taps, far ends, swings and each other."""

import math

import pytest
from pytest import approx

from apps.cards.models import Revision
from apps.exchange.errors import BadFile
from apps.grid.models import Bay
from apps.protection.common.single_pole import offered_cycle_s
from tests import support
from tests.support import calculate
from tests.zones.support import cards, failed, revisions, wrong

pytestmark = pytest.mark.django_db
X1, Z1 = 0.42, 0.075 + 0.42j  # per kilometre of every 220 kV line here
FED = "Со стороны ответвления «T» нет питания"


def only(project, *titles):
    project["calculations"] = [each for each in project["calculations"] if each["title"] in titles]
    return project


def advice(card, name):
    return next(each.advice for each in card.checks if each.name == name)


def bay(station, line="Л1", **fields):
    return {"substation": station, "name": line, "bus": f"{station} / Ш", "line": line, **fields}


def add_bus(project, station, name, voltage_kv=220):
    project["buses"].append({"substation": station, "name": name, "voltage_kv": voltage_kv})
    return f"{station} / {name}"


def split(project, station, **coupler):
    """Returns a second section of the bus «Ш»."""
    section = add_bus(project, station, "Ш2", project["buses"][0]["voltage_kv"])
    project["couplers"] = [
        {"substation": station, "name": "СВ", "bus_a": f"{station} / Ш", "bus_b": section, **coupler}
    ]
    return section


def behind_the_tap_ohm(transformers):
    """From A: 35 km of wire, and 63 MV·A transformers of 11.6 % at a tap 12 % below 230 kV."""
    return 35 * X1 + 0.116 * (230 * 0.88) ** 2 / 63 / transformers


def retyped(project, method, terminal_type, **inputs):
    for terminal in project["terminals"]:
        terminal["type"] = terminal_type
    calculation = project["calculations"][0]
    kept = {key: calculation["inputs"][key] for key in ("line", "terminal_a", "terminal_b")}
    calculation |= {"method": method, "inputs": kept | inputs, "overrides": {}}
    return project


def test_both_transformers_and_the_generator_on_a_taps_bus_count():
    card = calculate(wrong("tap-bus")).cards[0]
    assert (
        card.row("x_tap").primary == approx(0.85 * behind_the_tap_ohm(2), abs=0.05) == approx(44.6, abs=0.1)
    )
    assert support.check(card, "tap_reach").fails
    assert "«Г T»" in advice(card, FED)


def test_the_differential_protection_finds_three_transformers_behind_a_coupler():
    project = retyped(wrong("tap-bus"), "line-differential", "she2607-091")
    project["lines"][0]["phase_spacing_m"] = 7
    del project["generators"], project["taps"][0]["transformer"]
    third = {"name": "Т3", "bus_hv": split(project, "T"), "bus_lv": None}
    project["transformers"].append(project["transformers"][0] | third)
    result = calculate(project)
    assert support.step(result, "X_тр.1") == approx(behind_the_tap_ohm(3) - 35 * X1)
    assert FED not in failed(result.cards[0])


def test_a_taps_second_transformer_counts_after_a_transfer():
    project = retyped(wrong("tap-bus"), "directional-carrier", "she2607-031", load_angle_deg=25, arc_ohm=2)
    del project["generators"]
    project["bays"] = [bay("A", opening_s=0.04), bay("B", opening_s=0.08)]
    section = split(project, "T", in_service=False)
    project["transformers"][1] |= {"bus_hv": section, "bus_lv": None}
    project["lines"].append(project["lines"][0] | {"name": "Л2", "bus_from": "B / Ш", "bus_to": section})
    first, second = calculate(project).cards
    assert first.row("x_trip").primary == approx(0.85 * behind_the_tap_ohm(2), abs=0.05)
    assert not [name for name in failed(first) if "ответвления «T»" in name]
    assert second.row("bf_delay").primary - first.row("bf_delay").primary == approx(0.04)


def typed_directional():
    return only(wrong("empty-and-kiloamperes"), "031")


def test_typed_currents_do_not_hide_what_the_register_has_on_a_tap():
    project = typed_directional()
    bus = add_bus(project, "T1", "Ш")
    project["taps"][0] |= {"bus": bus, "second_transformer": None}
    for transformer in project["transformers"]:
        transformer |= {"tap_range_percent": 0, "bus_hv": bus if transformer["substation"] == "T1" else None}
    project["lines"].append(
        project["lines"][0] | {"name": "Л2", "bus_from": bus, "bus_to": add_bus(project, "T2", "Ш")}
    )
    card = calculate(project).cards[0]
    assert card.row("x_trip").primary == approx(0.85 * (29 * X1 + 0.125 * 230**2 / 80), abs=0.15)
    assert "«Л2»" in advice(card, "От шин ответвления «T1» не отходят другие линии")


@pytest.mark.parametrize(("entered", "taken"), [(None, 16), (12, 12), (0, 0)])
def test_an_empty_tap_range_is_asked_for(entered, taken):
    project = typed_directional()
    for transformer in project["transformers"]:
        transformer["tap_range_percent"] = entered
    card = calculate(project).cards[0]
    expected = 0.85 * (29 * X1 + 0.125 * (230 * (1 - taken / 100)) ** 2 / 40 / 2)
    assert card.row("x_trip").primary == approx(expected, abs=0.15)
    assert support.check(card, "reach_1").fails == (expected < 2 * 90 * X1)
    assert sum("Задан диапазон регулирования" in name for name in failed(card)) == (
        4 if entered is None else 0
    )


def test_the_differential_protection_asks_for_a_tap_range_too():
    project = support.example("line-differential")
    del project["transformers"][0]["tap_range_percent"]
    result = calculate(project)
    assert support.step(result, "X_тр.1") == approx(support.step(result, "X_тр.ср.1") * 0.84**2)
    assert [name for name in failed(result.cards[0]) if "диапазон регулирования" in name] == [
        "Задан диапазон регулирования трансформатора «ПС Отпаечная-1 / Т-1»"
    ]


def test_currents_in_kiloamperes_are_refused_at_their_fields():
    project = only(wrong("empty-and-kiloamperes"), "kA")
    project["calculations"][0]["faults"]["B"] |= {"swing_max_a": 4200, "three_phase_max_a": 2.45}
    with pytest.raises(BadFile) as refusal:
        calculate(project)
    assert str(refusal.value).count("мало при рабочем токе линии 550") == 2
    assert "A.swing_max_a" in str(refusal.value) and "B.three_phase_max_a" in str(refusal.value)


def plain_directional():
    """Two systems of 10 and 14 Ω, and 70 km of line with no charging current."""
    inputs = {"load_angle_deg": 25, "arc_ohm": 2, "breaker_time_s": 0.06}
    project = retyped(wrong("tap-bus"), "directional-carrier", "she2607-031", **inputs)
    del project["taps"], project["transformers"], project["generators"]
    project["lines"][0] |= {"b1_us_per_km": 0, "b0_us_per_km": 0}
    return project


def swing_a(impedance_ohm):
    return 2 * 230_000 / math.sqrt(3) / abs(impedance_ohm)


def found(result, key):
    return next(each.value for each in result.of_kind("fault") if each.source == f"fault:A:{key}")


def test_a_source_that_only_a_named_regime_closes_swings_with_its_side():
    project = plain_directional()
    project["systems"].append(project["systems"][0] | {"name": "Резерв", "in_service": False})
    project["regimes"] = [{"name": "Две системы"}]
    project["switchings"] = [
        {"regime": "Две системы", "name": "Резерв", "system": "A / Резерв", "state": "closed"}
    ]
    assert found(calculate(project), "swing_max_a") == approx(swing_a(5j + 70 * Z1 + 14j), rel=1e-3)


@pytest.mark.parametrize("is_split", [False, True])
def test_a_parallel_line_is_a_bypass_and_is_out_for_the_greatest_swing(is_split):
    project = plain_directional()
    ends = {"bus_from": split(project, "A"), "bus_to": "B / Ш"} if is_split else {}
    project["lines"].append(project["lines"][0] | {"name": "Л2"} | ends)
    project["calculations"][0]["faults"] = {"A": {"swing_max_a": 2000}}
    result = calculate(project)
    card = result.cards[0]
    assert found(result, "modelled_swing_a") == approx(swing_a(10j + 70 * Z1 + 14j), rel=1e-3)
    assert support.check(card, "swing_agrees").fails
    assert any("обходной связи" in title for title in support.bounds(result, card.row("restrained_trip")))


def single_pole_pair():
    """With 511 first in the file, so that it must learn of the other card later."""
    project = wrong("healthy-phase")
    project["calculations"].reverse()
    return project


# 190 km at 0.13 A/km: the pause of (9-11), then the margins of 9.6.2 and 9.6.3.
PAUSE_S = 0.2 + 2.86e-4 * (0.13 * 190) ** 2 + 0.2
CYCLE_S = PAUSE_S + 0.3 + 0.5


def test_a_breaker_outwaits_the_single_pole_reclosing_of_another_terminal():
    found = revisions(single_pole_pair())
    for card in found["511"].result.cards:
        assert card.row("pole_unblock").primary == approx(CYCLE_S + 0.1, abs=0.02)
    released = found["582"].result
    released.offers.clear()
    assert offered_cycle_s(released) == approx(CYCLE_S, abs=0.01)


def test_a_breaker_between_two_lines_outwaits_the_other_lines_reclosing():
    project = single_pole_pair()
    project["lines"].append(project["lines"][0] | {"name": "Л2"})
    own = {"line": "Л2", "other_line_a": "Л1", "single_pole_cycle_s": 0.5}
    project["calculations"][0]["inputs"] |= own
    first, second = revisions(project)["511"].result.cards
    assert first.row("pole_unblock").primary == approx(CYCLE_S + 0.1, abs=0.02)
    assert support.check(first, "single_pole_agrees").fails
    assert second.row("pole_unblock").primary == approx(0.6)


def test_a_reclosing_terminal_with_no_card_is_not_taken_for_none():
    project = only(wrong("healthy-phase"), "511")
    project["bays"] = [bay("B")]
    project["terminals"][2]["bay"] = "B / Л1"
    assert failed(cards(project)["511"]) == ["Известны уставки ОАПВ присоединения «Л1»"]


def distance(station, *stages):
    return [
        {"bay": f"{station} / Л1", "name": f"ДЗ {number}", "function": "distance", "relay": "digital"}
        | {"direction": "forward", "reach_ohm": reach_ohm, "time_s": time_s}
        for number, (reach_ohm, time_s) in enumerate(stages, 1)
    ]


def dead_time_s(far_s, closing_s=0.1):
    return far_s + 0.2 - closing_s + 0.4


def three_ended():
    return only(wrong("three-ended-reclosing"), "511")


@pytest.mark.parametrize("is_marked", [True, False])
def test_a_third_end_of_unknown_settings_fails_the_card(is_marked):
    project = three_ended()
    project["taps"][0]["is_fed"] = is_marked
    card = cards(project)["511"]
    assert card.row("dead_delay_1").primary == approx(dead_time_s(0.8))
    assert "Известны уставки дистанционной защиты присоединения «Л1 на C»" in failed(card)


@pytest.mark.parametrize(("third_zone_ohm", "at_b_s"), [(900, 3), (200, 1.7 + 0.05 + 0.5)])
def test_the_dead_time_outlasts_every_far_end(third_zone_ohm, at_b_s):
    """C is 30 km, 12.8 Ω, from A; but B's infeed takes its measurement past the second stage's 25 Ω.

    With its system out, B feeds the line from C's bus through Л2 and measures hundreds of ohms until C opens.
    """
    project = three_ended()
    del project["calculations"][0]["inputs"]["far_zone_s_a"]
    project["bays"] = [bay("A", closing_s=0.07), bay("B"), bay("C", opening_s=0.05)]
    project["protection_stages"] = [
        *distance("B", (20, 0), (70, 0.5), (third_zone_ohm, 3)),
        *distance("C", (10, 0), (25, 0.6), (400, 1.7)),
    ]
    result = calculate(project)
    limits = support.bounds(result, result.cards[0].row("dead_delay_1"))
    assert list(limits.values()) == approx([dead_time_s(at_b_s, 0.07), dead_time_s(1.7, 0.07)])
    assert not [name for name in failed(result.cards[0]) if "уставки" in name]


def test_a_breaker_on_the_fed_tap_tests_the_line_after_both_ends():
    project = three_ended()
    inputs = project["calculations"][0]["inputs"]
    del inputs["far_zone_s_a"]
    wiring = next(each for each in project["terminals"] if each["substation"] == "C")
    project["terminals"].append(wiring | {"name": "АУВ C", "type": "she2710-511"})
    inputs |= {"terminal_c": "C / АУВ C", "first_end": "C", "ready_s_c": 20}
    project["bays"] = [bay("A"), bay("B"), bay("C", closing_s=0.07)]
    project["protection_stages"] = [*distance("A", (900, 1.1)), *distance("B", (900, 1.6))]
    result = calculate(project)
    *others, card = result.cards
    limits = support.bounds(result, card.row("dead_delay_1"))
    assert list(limits.values()) == approx([dead_time_s(1.1, 0.07), dead_time_s(1.6, 0.07)])
    assert [each.row("dead_1").primary for each in others] == ["не предусмотрено"] * 2
    assert support.steps(result, "t_разр.ТАПВ-ОН") == approx([dead_time_s(1.6, 0.07) + 0.07 + 0.2 + 0.1] * 2)


def test_a_breaker_that_is_on_no_fed_tap_is_refused():
    project = three_ended()
    inputs = project["calculations"][0]["inputs"]
    inputs["terminal_c"] = inputs.pop("terminal_b")
    with pytest.raises(BadFile, match="нет ответвления с питанием"):
        calculate(project)


def test_typed_times_that_contradict_the_register_give_way_to_the_safe_ones():
    project = three_ended()
    del project["taps"]
    project["calculations"][0]["inputs"]["closing_s_a"] = 0.15
    project["bays"] = [bay("A", closing_s=0.07), bay("B")]
    project["protection_stages"] = distance("B", (20, 0), (30, 0.5), (40, 1.2))
    card = cards(project)["511"]
    assert card.row("dead_delay_1").primary == approx(dead_time_s(1.2, 0.07))
    assert card.row("sync_angle").primary == math.floor(90 - 0.4 * 360 * 0.15)
    assert {"far_zone_agrees_1", "register_closing_s_a"} <= {each.key for each in card.checks if each.fails}


def test_the_far_ends_time_comes_from_its_card():
    project = support.example("line-backup-110")
    backup = next(each for each in project["calculations"] if each["method"] == "line-backup")
    line = next(each for each in project["lines"] if each["name"] == backup["inputs"]["line"])
    line.setdefault("b1_us_per_km", 2.7)
    far_station = backup["inputs"]["terminal"].split(" / ")[0]
    role, own_bus = (
        ("B", line["bus_to"]) if line["bus_from"].startswith(far_station) else ("A", line["bus_from"])
    )
    station = own_bus.split(" / ")[0]
    project["current_transformers"].append(
        {"substation": station, "name": "Т", "primary_a": 600, "secondary_a": 1}
    )
    project["voltage_transformers"].append({"substation": station, "name": "Н", "primary_kv": 110})
    wiring = {"ct": f"{station} / Т", "vt": f"{station} / Н"}
    project["terminals"].append({"substation": station, "name": "511", "type": "she2710-511", **wiring})
    inputs = {"line": line["name"], "first_end": role, "deionisation_s": 0.2, "u2_unbalance_v": 2}
    inputs |= {
        "u0_unbalance_v": 4,
        f"terminal_{role.lower()}": f"{station} / 511",
        f"ready_s_{role.lower()}": 20,
    }
    project["calculations"].append({"method": "autoreclose", "title": "511", "inputs": inputs})
    found = revisions(project)
    _, _, second_zone_s, *_ = found[backup["title"]].result.offers["line_backup"]["zones"][1]
    assert found["511"].result.cards[0].row("dead_delay_1").primary == approx(dead_time_s(second_zone_s))


def test_a_time_typed_for_all_ends_yields_to_a_breakers_own():
    project = only(wrong("three-ended-reclosing"), "031", "511")
    project["calculations"][1]["inputs"]["opening_s_b"] = 0.04
    assert not [name for name in failed(cards(project)["031"]) if "совпадает с реестром" in name]
    assert {each.substation.name: each.opening_s for each in Bay.objects.all()} == {
        "A": 0.06,
        "B": 0.04,
        "C": 0.06,
    }


def test_a_breaker_time_that_nobody_gave_is_asked_for():
    project = typed_directional()
    del project["calculations"][0]["inputs"]["breaker_time_s"]
    revisions(project)
    assert "«Время отключения выключателя» у присоединения «A / Л1»" in Revision.objects.get().run_error
