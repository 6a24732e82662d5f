"""ТЗНП, the gas protections and the tap changer. Expected values come from separate arithmetic."""

from math import hypot, sqrt

import pytest
from pytest import approx

from apps.cards.trying.trial import tried
from tests import support
from tests.transformer.support import TYPED, failed, fault, only, override, refusal
from tests.zones.support import Grid, revisions

pytestmark = pytest.mark.django_db
BUS, UNIT = "ЭС / 110", "ЭС / Т"


def block(is_earthed=True, **inputs):
    """A generator and its transformer on one line to a system."""
    grid = Grid()
    for bus, kv in ((BUS, 110), ("ЭС / Г", 10.5), ("ПС / 110", 110)):
        grid.bus(bus, kv)
    grid.add("systems", substation="ПС", name="С", bus="ПС / 110", emf_kv=115, x1_ohm=8, x0_ohm=10)
    wire = {"r1_ohm_per_km": 0.1, "x1_ohm_per_km": 0.4, "r0_ohm_per_km": 0.25, "x0_ohm_per_km": 1.2}
    grid.add("lines", name="Л", bus_from=BUS, bus_to="ПС / 110", length_km=30, max_load_a=380, **wire)
    plate = {"power_mva": 80, "u_hv_kv": 121, "u_lv_kv": 10.5, "uk_percent": 10.5, "tap_range_percent": 0}
    buses = {"bus_hv": BUS, "bus_lv": "ЭС / Г", "hv_neutral_earthed": is_earthed}
    grid.add("transformers", substation="ЭС", name="Т", **plate, **buses)
    machine = {"power_mw": 64, "cos_phi": 0.8, "voltage_kv": 10.5, "xd_subtransient_pu": 0.15, "x2_pu": 0.15}
    grid.add("generators", substation="ЭС", name="Г", bus="ЭС / Г", **machine)
    for name, bus, primary_a in (("ВН", BUS, 600), ("НН", "ЭС / Г", 8000)):
        grid.add("current_transformers", substation="ЭС", name=name, primary_a=primary_a, secondary_a=5)
        grid.add("bays", substation="ЭС", bus=bus, name=name, transformer=UNIT, ct=f"ЭС / {name}")
    grid.add("bays", substation="ЭС", bus=BUS, name="Л", line="Л")
    stage = {"bay": "ЭС / Л", "relay": "digital", "direction": "forward"}
    grid.add("protection_stages", name="ДЗ", function="distance", reach_ohm=40, time_s=2, **stage)
    for name, pickup_a, time_s in (("II", 700, 0.5), ("III", 300, 1.5)):
        grid.add(
            "protection_stages",
            name=name,
            function="zero_sequence",
            pickup_a=pickup_a,
            time_s=time_s,
            **stage,
        )
    grid.add("terminals", substation="ЭС", name="Т", type="she2607-155", bay="ЭС / ВН")
    inputs = {"transformer": UNIT, "terminal": UNIT, "has_tap_changer": False, **inputs}
    return grid.add(
        "calculations", method="transformer", title="Т", fault_source="register", inputs=inputs
    ).project


def values(card, *keys):
    return [card.row(key).primary for key in keys]


def test_the_earth_stage_is_graded_with_the_lines_last_one():
    result = support.calculate(block())
    assert values(result.cards[0], "earth_pickup_hv", "earth_delay_hv") == approx(
        [1.1 * 300, 1.5 + 0.4], rel=0.01
    )
    # The far breaker has opened: the block alone feeds the line's end.
    transformer, emf_v = 0.105j * 121**2 / 80, 121_000 / sqrt(3) * hypot(1 + 0.15 * 0.6, 0.15 * 0.8)
    positive = 0.15j * 121**2 / 80 + transformer + 30 * complex(0.1, 0.4)
    zero = transformer + 30 * complex(0.25, 1.2)
    least_a = 3 * emf_v / max(abs(2 * positive + zero), abs(positive + 2 * zero))
    assert fault(result, "earth_reserve_min_a").value == approx(least_a, rel=1e-3)
    assert not [key for key in failed(result.cards[0]) if key.startswith("earth")]


@pytest.mark.parametrize(("delay_s", "is_wrong"), [(1.9, False), (0.3, True)])
def test_the_trial_judges_the_earth_stage(delay_s, is_wrong):
    project = block()
    override(project["calculations"][0], "T", earth_delay_hv=delay_s)
    revision = revisions(project)["Т"]
    card = tried(revision, revision.result)[0].cards[0]
    assert "ТЗНП ВН" in card.tried.elements
    assert any("ТЗНП ВН" in each.name for each in card.checks if each.is_of_trial and each.fails) == is_wrong


def test_unknown_earth_stages_fail_the_card():
    project = block()
    del project["protection_stages"][1:]
    names = [each.name for each in support.calculate(project).cards[0].checks if each.fails]
    assert "Известны уставки ТНЗНП присоединения «Л»" in names


def test_an_unearthed_transformer_has_no_earth_stage_and_cannot_be_given_one():
    project = block(is_earthed=False)
    assert values(support.calculate(project).cards[0], "earth_hv") == ["не предусмотрена"]
    project["calculations"][0]["title"] = "С ТЗНП"
    override(project["calculations"][0], "T", earth_hv="предусмотрена")
    assert "нейтраль ВН не заземлена" in revisions(project)["С ТЗНП"].run_error


@pytest.mark.parametrize("earth", [{}, {"earth_bus_min_a": 2000, "earth_last_max_a": 400}])
def test_with_typed_currents_the_earth_stage_needs_its_own(earth):
    project = block(fed_from_lv=True, hv_network_delay_s=2)
    currents = {
        "through_hv_a": 1800,
        "through_lv_a": 20_000,
        "hv_min_at_lv_a": 1500,
        "lv_min_at_lv_a": 17_000,
    }
    project["calculations"][0] |= {
        "fault_source": "typed",
        "faults": {"T": currents | {"lv_min_at_hv_a": 15_000} | earth},
    }
    card = support.calculate(project).cards[0]
    assert ("earth_bus" in failed(card)) == (not earth)
    expected_a = 440 if earth else 1.25 * 0.05 * 1800
    assert values(card, "earth_pickup_hv", "earth_delay_hv") == approx([expected_a, 2.4], rel=0.02)


def test_gas_protections_that_do_not_trip_fail_and_the_relays_follow_the_rating():
    project, calculation = only(TYPED, "transformer")
    override(
        calculation, "T", gas_trip="на сигнал", tap_changer_gas="не предусмотрено", cooling="предусмотрен"
    )
    result = support.calculate(project)
    card, rated_a = result.cards[0], support.step(result, "I_ном.ВН")
    assert failed(card) == {"gas_trips", "tap_changer_gas_trips"}
    greatest_a = max(rated_a, calculation["inputs"].get("load_hv_a", 1.4 * rated_a))
    expected = [1.05 / 0.9 * greatest_a, rated_a]
    assert values(card, "tap_blocking_current", "cooling_current") == approx(expected, rel=0.02)


def regulator(**inputs):
    project, calculation = only("substation-110-35-10", "voltage-regulator")
    project["calculations"] = [calculation]
    calculation["inputs"] |= inputs
    return project


def test_the_regulators_band_is_wider_than_its_greatest_step():
    card = support.calculate(regulator()).cards[0]
    # From the lowest tap but one to the lowest, the turns fall from 85.78 % to 84 %.
    step_percent = 100 * ((84 + 16 / 9) / 84 - 1)
    assert 1.3 * step_percent <= card.row("band").primary < 1.3 * step_percent + 0.01
    assert values(card, "level", "compensation_voltage", "undervoltage", "overvoltage") == [
        10_200,
        300,
        8000,
        11_000,
    ]
    assert values(card, "first_delay", "next_delay", "drive_time") == [60, 9, 9]
    assert card.row("overload").primary == approx(1.05 / 0.9 * 25_000 / sqrt(3) / 11, rel=0.02)
    assert support.check(card, "highest_voltage").value == approx(10_500 * (1 + 0.0276 / 2))
    assert failed(card) == set()


def test_a_law_that_overvolts_the_bus_fails():
    card = support.calculate(regulator(voltage_percent=105, compensation_percent=5)).cards[0]
    assert failed(card) == {"highest_voltage"}


@pytest.mark.parametrize(
    ("inputs", "named"),
    [
        ({"side": "mv"}, "не подходит к напряжению стороны СН"),
        ({"transformer": "ПС Торфяная / Т-2"}, "другого трансформатора"),
        ({"transformer": "РП Котельная / Т-1"}, "диапазон регулирования"),
        ({"max_load_a": 0.4}, "Нужны амперы этой стороны"),
    ],
)
def test_a_regulators_bad_input_is_named(inputs, named):
    assert named in refusal(regulator(**inputs))


def test_the_voltage_to_hold_is_not_rounded():
    project, calculation = only("autotransformer-220", "voltage-regulator")
    calculation["inputs"]["voltage_percent"] = 103
    assert support.calculate(project).cards[0].row("level").secondary == 103
