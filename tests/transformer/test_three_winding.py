"""40 MVA, 115/38.5/11 kV ±16 %, fed through 6…11 Ω. Currents are worked out by series reactances."""

from math import hypot, sqrt

import pytest
from pytest import approx

from tests import support
from tests.support import bounds, check, step
from tests.transformer.support import NETWORK, failed, fault, only, override, refusal

E = 115_000 / sqrt(3)
LOW_TAP, HIGH_TAP = 115 * 0.84, 115 * 1.16


def reactance(uk_percent, tap_kv):
    return uk_percent / 100 * tap_kv**2 / 40


@pytest.fixture
def case(db):
    return only(NETWORK, "transformer")


def test_the_model_is_asked_at_the_extreme_taps(case):
    result = support.calculate(case[0])
    turns = HIGH_TAP / 38.5
    line = complex(0.2, 0.4) * 6
    beyond = E / abs(1j * (11 + reactance(10.5, HIGH_TAP)) + line * turns**2)
    strong = E / abs(1j * (6 + reactance(10.5, LOW_TAP)) + line * (LOW_TAP / 38.5) ** 2) * LOW_TAP / 38.5
    behind = 6 + reactance(10.5, HIGH_TAP)
    expected = {
        "through_hv_a": E / (6 + reactance(10.5, LOW_TAP)),
        "through_mv_a": E / (6 + reactance(10.5, LOW_TAP)) * LOW_TAP / 38.5,
        "through_lv_a": E / (6 + reactance(17.5, LOW_TAP)) * LOW_TAP / 11,
        "hv_min_at_mv_a": E / (11 + reactance(10.5, HIGH_TAP)),
        "hv_min_at_lv_a": E / (11 + reactance(17.5, HIGH_TAP)),
        "lv_min_at_lv_a": E / (11 + reactance(17.5, HIGH_TAP)) * HIGH_TAP / 11,
        "hv_min_beyond_mv_a": beyond,
        "mv_min_beyond_mv_a": beyond * turns,
        "residual_mv_kv": sqrt(3) * strong * abs(line) / 1000,
        # I2 is half the three-phase current; U2 is its drop on the source side, least with a strong system.
        "u2_mv_kv": E / abs(1j * behind + line * turns**2) / 2 * behind / turns / 1000,
    }
    assert {key: fault(result, key).value for key in expected} == approx(expected, rel=1e-3)


def test_the_reserve_zone_reaches_the_end_of_a_long_tap(case):
    project = case[0]
    project["buses"].append({"substation": "ПС Карьер", "name": "Отпайка", "voltage_kv": 35})
    tap = {"line": "ВЛ 35 кВ Литейная – Карьер", "name": "Отпайка", "bus": "ПС Карьер / Отпайка"}
    project["taps"] = [{**tap, "distance_km": 4, "length_km": 9, "max_load_a": 20}]
    line = complex(0.2, 0.4) * (4 + 9) * (HIGH_TAP / 38.5) ** 2
    expected = E / abs(1j * (11 + reactance(10.5, HIGH_TAP)) + line)
    assert fault(support.calculate(project), "hv_min_beyond_mv_a").value == approx(expected, rel=1e-3)


def test_settings(case):
    result = support.calculate(case[0])
    card = result.cards[0]

    def limits(key):
        return list(bounds(result, card.row(key)).values())

    assert step(result, "δ_нб") == approx(0.2 + 0.16 + 0.05 + 0.02)
    assert limits("high_set")[1] == approx(1.5 * 0.53 * E / (6 + reactance(10.5, LOW_TAP)) / 200.82, rel=1e-3)
    # With a voltage start the load condition has no self-start factor.
    assert limits("pickup_mv") == approx([1.2 / 0.9 * 350, 1.1 * (320 + 180)])
    assert limits("pickup_hv") == approx(
        [
            1.2 / 0.9 * 200,
            1.1 * (550.08 * 38.5 / 115 / 0.84 * 1.05 + 900 * 11 / 115),
            1.1 * (1320 * 2 / sqrt(3) * 11 / 115 / 0.84 + 350 * 38.5 / 115),
        ]
    )
    assert [card.row(f"delay_{side}").primary for side in ("lv", "mv", "hv")] == [1.2, 2, 2.4]
    assert [card.row(key).secondary for key in ("undervoltage_mv", "negative_lv")] == [60, 6]
    pickup = card.row("pickup_hv").primary
    assert check(card, "main_hv_mv").value == approx(
        sqrt(3) / 2 * fault(result, "hv_min_at_mv_a").value / pickup
    )
    assert check(card, "main_hv_lv").value == approx(fault(result, "hv_min_at_lv_a").value / pickup)
    assert check(card, "undervoltage_mv").value == approx(21 / fault(result, "residual_mv_kv").value)
    assert check(card, "negative_mv").value == approx(fault(result, "u2_mv_kv").value / 2.1)
    # Its earthed neutral starts the HV stage, and this file gives no protections of the 110 kV network.
    assert [key.rpartition("_")[0] for key in failed(card)] == ["peer_hv"]


def test_a_side_taken_off_the_voltage_start_allows_for_self_start(case):
    override(case[1], "T", start_lv="не предусмотрен", undervoltage_mv=40)
    card = support.calculate(case[0]).cards[0]
    assert card.row("pickup_lv").primary == approx(1.2 * 1.3 / 0.9 * 900)
    assert "undervoltage_mv" in failed(card)


def test_a_generator_on_the_low_side_feeds_a_fault_at_the_high_terminals(case):
    project, calculation = case
    project["transformers"][0] |= {"hv_neutral_earthed": False, "tap_range_percent": 0}
    project["generators"] = [
        {"substation": "ПС Литейная", "name": "Г-1", "power_mw": 12, "cos_phi": 0.8, "voltage_kv": 10.5}
        | {"bus": "ПС Литейная / СШ 10 кВ", "xd_subtransient_pu": 0.12}
    ]
    calculation["inputs"]["fed_from_lv"] = True
    result = support.calculate(project)
    emf = 10_500 / sqrt(3) * hypot(1 + 0.12 * 0.6, 0.12 * 0.8)
    current = emf / (0.12 * 10.5**2 / 15 + reactance(17.5, 11))
    assert fault(result, "lv_min_at_hv_a").value == approx(current, rel=1e-3)
    assert check(result.cards[0], "differential_hv").value == approx(current / 2099.4 / 0.22, rel=1e-3)


def test_a_winding_needs_no_bus_in_the_register(case):
    project = case[0]
    del project["transformers"][0]["bus_lv"], project["lines"][1]
    result = support.calculate(project)
    assert fault(result, "hv_min_at_lv_a").value == approx(E / (11 + reactance(17.5, HIGH_TAP)), rel=1e-3)
    assert any("резервирования НН не проверена" in text for text in result.warnings)


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"ct_mv": None}, "в присоединении обмотки СН"),
        ({"load_hv_a": 900}, "Нужны амперы этой стороны"),
        ({"load_lv_a": 0.9}, "Нужны амперы этой стороны"),
        ({"vt_mv": None}, "нужен ТН стороны СН"),
        ({"vt_mv": "ПС Литейная / ТН 10 кВ"}, "не подходит к напряжению стороны СН"),
        ({"hv_ct_connection": "delta"}, "только для схем"),
    ],
)
def test_contradictory_wiring_is_refused(case, values, words):
    case[1]["inputs"].update(values)
    assert words in refusal(case[0])


def test_a_protection_below_must_name_its_side(case):
    del case[1]["tables"]["below"][0]["side"]
    assert "укажите сторону" in refusal(case[0])
