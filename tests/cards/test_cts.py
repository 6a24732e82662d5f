"""The check of CTs on cards of several families. Expected values are worked out here, by the formulas."""

from math import hypot, sqrt
from unittest import mock

import pytest
from django.core.exceptions import ValidationError
from pytest import approx

from apps.cards.data import InputData
from apps.cards.worksheet import evaluate
from apps.grid.models import CurrentTransformer
from apps.network.model import NetworkModel
from tests import support
from tests.support import calculate, check, step

pytestmark = pytest.mark.django_db
NAMEPLATE = {"accuracy_limit_factor": 10, "rated_burden_va": 15}
CABLE = {"cable_length_m": 100, "cable_section_mm2": 2.5, "devices_ohm": 0.05}
KNOWN = NAMEPLATE | CABLE
CORE_OHM = 0.7


def project_of(name, number=0, ct=KNOWN, limit=None, faults=None, **inputs):
    project = support.example(name)
    project["calculations"] = [calculation := project["calculations"][number]]
    calculation["inputs"] |= inputs
    if faults:
        calculation["faults"]["all"] = calculation["faults"].get("all", {}) | faults
    for each in project["current_transformers"]:
        each |= ct
    for each in project["terminals"] if limit else ():
        each["input_limit_pu"] = limit
    return project


def unchecked(result):
    return " ".join(text for text in result.warnings if text.startswith("Не выполнена проверка ТТ"))


def test_without_data_the_card_names_what_was_not_checked():
    result = calculate(project_of("feeder-6kv", ct={}))
    assert unchecked(result) == (
        "Не выполнена проверка ТТ «ТТ Ф-7»: на 10 % погрешность — в реестре нет предельной кратности и "
        "вторичной нагрузки; по наибольшему току входа терминала — он не задан у терминала в реестре."
    )
    assert [(c.value, c.limit) for c in result.cards[0].checks if c.key.startswith("ct_")] == [(400, 287)]


def test_a_menu_in_primary_amperes_has_its_ct_checked_too():
    card = calculate(project_of("recloser-10kv", ct={"primary_a": 10})).cards[0]
    assert check(card, "ct_own").fails


def test_a_set_that_only_blocks_must_measure_an_outside_fault():
    cards = calculate(project_of("carrier-blocking-sets")).cards
    assert all(check(card, "ct_error_own").value > 1 for card in cards) and len(cards) > 2


def test_a_ct_rated_below_the_load_fails():
    card = calculate(project_of("line-differential", ct={"primary_a": 500})).cards[1]
    assert check(card, "ct_own").fails and check(card, "ct_own").limit == 580


def test_a_cut_off_needs_its_pickup_and_the_input_the_nearest_fault():
    result = calculate(project_of("feeder-6kv", limit=40))
    card = result.cards[0]
    pickup_a = card.row("cutoff_pickup").primary
    error, reach = check(card, "ct_error_own"), check(card, "input_range_own")
    assert (error.value, error.limit) == approx((1.1 * pickup_a / 400, 10 * 0.6 / (2 * CORE_OHM + 0.15)))
    assert (reach.value, reach.limit) == (52_400 / 80, 200)
    assert error.fails and reach.fails and not unchecked(result)


@pytest.mark.parametrize(
    ("data", "factor"),
    [
        ({"burden_ohm": 0.2}, 10),
        ({"burden_ohm": 0.2, "winding_ohm": 0.3}, 10 * hypot(0.3 + 0.48, 0.36) / 0.5),
        ({"burden_ohm": 1.2, **CABLE}, 5),
    ],
)
def test_a_light_burden_raises_the_limit_only_with_a_known_winding(data, factor):
    card = calculate(project_of("feeder-6kv", ct=NAMEPLATE | data)).cards[0]
    assert check(card, "ct_error_own").limit == approx(factor)


def test_a_distance_relay_must_measure_at_the_end_of_its_first_zone():
    result = calculate(project_of("line-backup-110"))
    in_zone_a = 1 / (1 / 9400 + 0.8 * (1 / 5300 - 1 / 9400))
    assert step(result, "I_к.I") == approx(in_zone_a)
    assert step(result, "I_1расч") == approx(max(in_zone_a, 1.1 * step(result, "I_с.з.макс")))


def test_a_line_differential_asks_for_the_currents_that_it_lacks():
    assert "нет нужного тока КЗ" in unchecked(calculate(project_of("line-differential", limit=40)))


def test_each_half_set_is_held_to_the_typed_through_current():
    faults = {"ct_through_a": 9000, "ct_greatest_a": 36_000}
    result = calculate(project_of("line-differential", limit=40, faults=faults))
    for card in result.cards:
        assert (check(card, "ct_error_own").value, check(card, "ct_error_own").limit) == (9000 / 800, 10)
        assert check(card, "input_range_own").value == 45 and check(card, "input_range_own").fails


def test_each_side_of_a_transformer_has_its_own_loop():
    project = project_of(
        "transformer-35kv", limit=40, faults={"ct_greatest_a": 18_000}, hv_ct_connection="delta"
    )
    card = calculate(project).cards[0]
    high, low = check(card, "ct_error_hv"), check(card, "ct_error_lv")
    assert (high.value, high.limit) == approx((3900 / 800, 6 / (3 * 0.75 + 0.1)))
    assert (low.value, low.limit) == approx((20_000 / 4000, 6 / 0.85))
    assert check(card, "input_range_hv").value == approx(sqrt(3) * 18_000 / 160)


def test_every_ct_of_a_busbar_passes_the_whole_fault():
    card = calculate(project_of("transformer-35kv", 1)).cards[0]
    found = sorted(each.value for each in card.checks if each.key.startswith("ct_error_"))
    assert found[0] == 18_000 / 1500 and found[-1] == 18_000 / 600


def test_the_model_gives_the_currents_that_a_method_does_not_use():
    project = support.example("line-differential")
    line = project["lines"][0]
    project["taps"] = []
    project["systems"] = [
        {"substation": line[end].partition(" / ")[0], "name": "С", "bus": line[end], "emf_kv": 115}
        | {"x1_ohm": x_ohm, "x0_ohm": x_ohm / 2}
        for end, x_ohm in (("bus_from", 6), ("bus_to", 3000))
    ]
    project["calculations"][0] |= {"fault_source": "register", "faults": {}}
    del project["calculations"][0]["inputs"]["tap_control"]
    for each in project["current_transformers"]:
        each |= KNOWN
    for each in project["terminals"]:
        each["input_limit_pu"] = 40
    card = calculate(project).cards[0]
    phase_v, km = 115_000 / sqrt(3), line["length_km"]
    far_a = phase_v / abs(complex(line["r1_ohm_per_km"] * km, 6 + line["x1_ohm_per_km"] * km))
    assert check(card, "ct_error_own").value == approx(far_a / 800, rel=0.01)
    # With X0 under X1, a fault to earth right behind the CT draws more than a three-phase one.
    assert check(card, "input_range_own").value == approx(3 * phase_v / 15 / 800, rel=0.01)


def test_a_feeder_asks_the_model_nothing_more():
    data = InputData.of(support.load(project_of("switchgear-10kv", 1, ct={})))

    def searched():
        with mock.patch.object(NetworkModel, "find", autospec=True, side_effect=NetworkModel.find) as find:
            return evaluate(data, {}), find.call_count

    _, before = searched()
    vars(data.inputs.terminal.wired_ct).update(KNOWN)
    data.inputs.terminal.input_limit_pu = 40
    result, after = searched()
    assert after == before > 0 and not unchecked(result)


@pytest.mark.parametrize(
    ("given", "asked"),
    [
        ({"accuracy_limit_factor": 20}, {"rated_burden_va"}),
        ({"cable_length_m": 9}, {*CABLE} - {"cable_length_m"}),
    ],
)
def test_half_of_the_data_is_refused(given, asked):
    support.load(project_of("feeder-6kv", ct={}))
    ct = CurrentTransformer.objects.first()
    vars(ct).update(given)
    with pytest.raises(ValidationError) as refused:
        ct.full_clean()
    assert set(refused.value.message_dict) == asked
