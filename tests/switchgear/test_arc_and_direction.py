"""ЗДЗ and the directional earth fault protection. Expected values are worked out here."""

import math

import pytest
from pytest import approx

from apps.cards.trying.trial import tried
from tests.common.bays import check, limits, only, refusal, results_of, row, values
from tests.zones.support import Grid, failed, revisions

pytestmark = pytest.mark.django_db
SQRT3 = math.sqrt(3)
EARTH = {"earth_sensor": "core", "core_ratio": 25, "core_unbalance_a": 0.5, "network_capacitive_a": 18}


def cable(**inputs):
    """4 km at 2 A/km: 8 A of the network's 18."""
    grid = Grid().system("ЦП / 1С").line("Л", "ЦП / 1С", "РП / 1С", 4)
    grid.feeder("Л", "ЦП / 1С", **EARTH | {"capacitive_a_per_km": 2, "earth_direction": True} | inputs)
    grid.add("voltage_transformers", substation="ЦП", name="ТН", primary_kv=10, open_delta_v=57.735)
    grid.project["terminals"][0]["vt"] = "ЦП / ТН"
    return grid


def overriding(project, number=0, **rows):
    project["calculations"][number]["overrides"] = {
        "A": {
            key: {"option" if isinstance(value, str) else "primary": value, "reason": "проба"}
            for key, value in rows.items()
        }
    }
    return project


def test_a_long_cable_is_insensitive_with_no_direction():
    (result,) = results_of(cable(earth_direction=False).project)
    found = check(result, "earth_sensitivity")
    assert found.fails and found.value == approx(10 / (1.2 * 2 * 8))


def test_a_direction_lets_the_pickup_lie_under_the_cables_own_current():
    (result,) = results_of(cable().project)
    assert values(result, "earth_pickup", "earth_angle") == approx([0.15 * 10, 90], abs=0.025)
    assert row(result, "earth_voltage").secondary == approx(15, abs=0.011)
    assert limits(result, "earth_pickup")[0] == approx(1.5 * 0.5) and not failed(result.cards[0])


@pytest.mark.parametrize(("bus", "fails"), [("РП / 1С", True), ("Другая / 1С", False)])
def test_a_coil_counts_only_in_the_lines_own_network(bus, fails):
    grid = cable()
    coil = {"name": "ДГР", "bus": bus, "device": "coil", "coil_current_a": 20, "x0_ohm": 10}
    grid.add("neutral_earthings", substation=grid.bus(bus), **coil)
    assert check(results_of(grid.project)[0], "earth_isolated").fails == fails


@pytest.mark.parametrize(
    ("bus", "device", "fails"),
    [
        ("ЦП / 1С", {"device": "coil", "coil_current_a": 50}, True),  # under 2 A, for a pickup of 4.8 A
        ("РП / 1С", {"device": "resistor", "resistor_ohm": 150}, True),  # sends 38 A to an outside fault
        ("ЦП / 1С", {"device": "resistor", "resistor_ohm": 150}, False),
    ],
)
def test_a_plain_stage_is_not_trusted_with_a_coil_or_an_earthing_beyond_it(bus, device, fails):
    grid = cable(earth_direction=False, capacitive_a_per_km=0.5, network_capacitive_a=50)
    grid.add("neutral_earthings", substation=grid.bus(bus), name="Нейтраль", bus=bus, x0_ohm=5, **device)
    (result,) = results_of(grid.project)
    assert check(result, "earth_neutral").fails == fails and not check(result, "earth_sensitivity").fails


def test_a_system_with_a_zero_sequence_earths_the_network():
    """The faulted line's 3I0 then lags 3U0 by 194°, outside the relay's half-plane."""
    project = cable().project
    project["systems"][0] |= {"r0_ohm": 43, "x0_ohm": 12}
    assert check(results_of(project)[0], "earth_isolated").fails


def test_a_direction_needs_a_vt():
    project = cable().project
    del project["terminals"][0]["vt"]
    assert "трансформатор напряжения" in refusal(project)


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ({}, []),
        ({"earth_angle": 270}, ["Не срабатывает при замыкании на землю", "Срабатывает от собственного"]),
        ({"earth_pickup": 7}, ["Не срабатывает при замыкании на землю"]),
        ({"earth_voltage": 12_990}, ["Не срабатывает при замыкании на землю"]),
        ({"arc_pickup": 30}, ["Срабатывает от рабочего тока"]),
        ({"arc_pickup": 3000}, ["Коэффициент чувствительности"]),
    ],
)
def test_the_trial_shows_both_their_faults_and_what_they_must_ignore(rows, expected):
    revision = revisions(overriding(cable(arc=True).project, **rows))["Л"]
    card = tried(revision, revision.result)[0].cards[0]
    found = sorted(each.advice for each in card.checks if each.fails and each.is_of_trial)
    assert len(found) == len(expected) and all(map(str.startswith, found, expected)), found
    assert {"Защита от ОЗЗ", "Токовый орган ЗДЗ"} <= set(card.tried.elements)


def with_arc(*numbers):
    project = only("feeder-6kv", 3)
    for number in numbers:
        project["calculations"][number]["inputs"]["arc"] = True
    return project


def test_arc_protection_of_a_switchgear():
    feeder, section, incomer = results_of(with_arc(0, 1, 2))
    assert limits(feeder, "arc_pickup")[:2] == approx([1.2 / 0.94 * 287, SQRT3 / 2 * 45_900 / 2])
    assert limits(incomer, "arc_pickup")[:2] == approx([1.2 / 0.94 * 1450, SQRT3 / 2 * 45_800 / 2])
    assert values(feeder, "arc_pickup", "arc_delay") == approx([1.2 * 1.3 / 0.94 * 287, 0], abs=0.1)
    assert values(section, "arc_control", "arc_ban") == ["по току вводов", "предусмотрен"]
    assert "стороны ВН" in row(incomer, "arc_action").primary
    assert not [name for each in (feeder, section, incomer) for name in failed(each.cards[0])]


@pytest.mark.parametrize(
    ("bay", "longest_s"), [({"device": "none"}, None), ({"opening_s": 0.15}, 0.2 - 0.15)]
)
def test_an_incomers_arc_protection_needs_a_fast_breaker_on_the_hv_side(bay, longest_s):
    project = with_arc(2)
    transformer = project["transformers"][0]
    station = transformer["substation"]
    transformer["bus_hv"] = bus = f"{station} / ВН"
    project["buses"].append({"substation": station, "name": "ВН", "voltage_kv": transformer["u_hv_kv"]})
    place = {"substation": station, "name": "Т-1 ВН", "bus": bus, "transformer": f"{station} / Т-1"}
    project["bays"] = [*project.get("bays", []), place | bay]
    incomer = results_of(project)[2]
    assert check(incomer, "arc_hv_breaker").fails == (longest_s is None)
    assert longest_s is None or limits(incomer, "arc_delay")[1] == approx(longest_s)


def test_a_section_breakers_arc_protection_needs_the_incomers():
    assert check(results_of(with_arc(1))[2], "arc_for_section").fails


@pytest.mark.parametrize("rows", [{"arc_delay": 0.15}, {"arc_ban": "не предусмотрен"}])
def test_a_slow_arc_protection_or_one_that_lets_the_line_reclose_fails(rows):
    project = overriding(with_arc(0), **rows)
    del project["calculations"][1:]
    assert len(failed(results_of(project)[0].cards[0])) == 1
