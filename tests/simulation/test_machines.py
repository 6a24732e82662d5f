"""Transformers, busbars and generators on trial. Expected values are by reactances."""

from math import hypot, sqrt

import numpy as np
import pytest
from pytest import approx

from apps.cards.trying.trial import tried, untried
from apps.protection.generator.method import EKRA_MENU
from apps.simulation.organs import KINDS, Seen
from apps.simulation.organs.base import Asked
from tests import support
from tests.generator.cases import OFF, ON, RATED_A, Case
from tests.simulation.stations import station
from tests.transformer.support import failed, only, override
from tests.zones.support import revisions, wrong

pytestmark = pytest.mark.django_db
NETWORK = "transformer-110kv-network"
TRANSFORMER_OHM = 0.105 * 10.5**2 / 25


def on_trial(revision):
    """The card as its method left it, and the trial's findings by name."""
    result = untried(revision.result)
    checks = tried(revision, result)[0].cards[0].checks
    return result.cards[0], {
        each.name: each for each in checks if each.fails and each.key.startswith("trial")
    }


def changed(project, **values):
    calculation = project["calculations"][0]
    kept = calculation.get("overrides", {}).get("G", {})
    override(calculation, "G", **values)
    calculation["overrides"]["G"] = kept | calculation["overrides"]["G"]
    return on_trial(support.load(project))


def emf_pu(x_pu):
    return hypot(1 + 0.6 * x_pu, 0.8 * x_pu)


@pytest.mark.parametrize("name", ["generator-network", NETWORK])
def test_the_examples_pass(name):
    for revision in revisions(support.example(name)).values():
        card = tried(revision, revision.result)[0].cards[0]
        assert failed(card) == set() and card.tried.cases > 100 and card.tried.untried


def test_the_reset_ratio_does_not_help_a_voltage_start_that_never_picks_up():
    card, findings = changed(wrong("voltage-start"))
    residual_v = 10_500 * emf_pu(0.145) * TRANSFORMER_OHM / (TRANSFORMER_OHM + 0.145 * 10.5**2 / 15 / 3)
    assert residual_v == approx(6495, abs=3)
    assert failed(card) == {"start_voltage_sensitivity"}
    (finding,) = findings.values()
    assert finding.name == "Недостаточная чувствительность: МТЗ-2, t2 (КЗ: Т ЭС)"
    for check in (finding, support.check(card, "start_voltage_sensitivity")):
        assert check.value == approx(6300 / residual_v, abs=1e-3)


def test_that_generator_is_backed_up_without_the_voltage_start():
    card, findings = changed(wrong("voltage-start"), oc2_voltage_start="не предусмотрен")
    assert (failed(card), findings) == (set(), {})


def test_a_small_generators_ct_must_pass_what_the_network_sends():
    """The simulation has ideal CTs, so only the method can see this."""
    card, findings = changed(wrong("generator-ct"))
    system_a = 10_500 / sqrt(3) / (TRANSFORMER_OHM + 8 * (10.5 / 115) ** 2)
    machine_a = emf_pu(0.16) / 0.16 * 1875 / sqrt(3) / 10.5
    check = support.check(card, "input_range_line")
    assert (check.value, check.limit) == (approx((system_a + 2 * machine_a) / 30, rel=1e-3), 200)
    assert (failed(card), findings) == ({"input_range_line"}, {})


def test_stages_that_only_signal_clear_nothing():
    card, findings = changed(wrong("signal-only"))
    assert failed(card) >= {"differential_in_use", "overcurrent_in_use"}
    assert set(findings) == {"КЗ не отключается (КЗ: Г-1 ЭС)", "КЗ не отключается (КЗ: шины ЭС, ГРУ)"}


def test_a_fault_in_a_generator_lasts_until_its_field_is_killed():
    rows = ("act_diff", "act_oc2_t2", "act_oc3_t2", "act_negative")
    card, findings = changed(wrong("generator-ct"), **dict.fromkeys(rows, "Отключить"))
    assert "diff_trips" in failed(card) and set(findings) == {"КЗ не отключается (КЗ: Г-1 ЭС)"}


@pytest.mark.parametrize(("direction", "is_blind"), [("прямое", False), ("обратное", True)])
def test_forward_is_from_the_generator_to_its_bus(direction, is_blind):
    _, findings = changed(wrong("generator-ct"), oc2_directional="предусмотрен", oc2_direction=direction)
    assert ("Недостаточная чувствительность: МТЗ-2, t2 (КЗ: Г-1 ЭС)" in findings) == is_blind


@pytest.mark.parametrize(
    ("method", "values", "expected"),
    [
        ("transformer", {"delay_hv": 1.6}, "Излишнее срабатывание: МТЗ ВН (КЗ: шины ПС Литейная, СШ 35 кВ)"),
        (
            "transformer",
            {"pickup_lv": 60},
            "Недостаточная чувствительность: МТЗ НН (КЗ: шины ПС Литейная, СШ 10",
        ),
        ("transformer", {"base_lv": 3.5}, "Излишнее срабатывание: ДЗТ (КЗ: шины ПС Литейная, СШ 10 кВ)"),
        ("busbar-differential", {"slope": 0.02}, "Малый запас: ДЗШ"),
    ],
)
def test_a_spoilt_setting_is_found(method, values, expected):
    project, calculation = only(NETWORK, method)
    override(calculation, "T" if method == "transformer" else "B", **values)
    findings = on_trial(support.load(project))[1]
    assert any(name.startswith(expected) for name in findings), list(findings)


def test_a_generator_with_no_breaker_does_not_answer_for_its_bus():
    project = support.example("generator-network")
    del project["calculations"][0]
    project["bays"][-1] |= {"device": "none", "opening_s": None}
    assert on_trial(support.load(project))[1] == {}


def test_green_cards_of_a_generated_station_pass():
    found = [on_trial(each) for each in revisions(station(35)).values() if untried(each.result).holds]
    assert [findings for _, findings in found] == [{}, {}]


def test_the_elements_follow_the_trip_matrix_and_the_curve():
    ekra = Case(support.example("generator-ekra-217"))
    card = ekra(oc2_curve="сильно инверсная МЭК", oc2_k=0.5, oc2_t2=2, act_negative="Отключение СВ").cards[0]
    found = {each.name: each for each in EKRA_MENU.declared(card).elements}
    assert [found[name].trips for name in ("Id", "МТЗ-2, t1", "I2>>", "ЗНР", "УРОВ")] == [
        ("own", "neutral"),
        ("couplers",),
        ("couplers",),
        (),
        ("neutral", "couplers", "adjacent"),
    ]
    stage = found["МТЗ-2, t2"]
    assert stage.curve.pickup_a == approx(1.2 / 0.95 * RATED_A, rel=2e-3)
    assert (stage.after_s, stage.delay_s) == (2, approx(2 + 0.5 * 13.5 / 9))


def test_every_function_of_the_ekra_is_an_element_or_is_listed_as_untried():
    read = {key for rule in EKRA_MENU.elements for key in rule.keys} | {
        each.row for each in EKRA_MENU.untried
    }
    covered = {switch for key in read if key for switch in EKRA_MENU.switches[key]}
    functions = {key for key, row in EKRA_MENU.rows.items() if row.options == [ON, OFF]}
    circuits = {"core_ct", "open_delta", "ct_balance", "vt_balance", "presence", "wear"}  # listed always
    parts = {"double_core", "double_sum", "stator_trip", "rotor_trip"}  # of functions that are listed
    assert functions - covered == circuits | parts


def test_unbalance_is_the_ratio_of_the_sequences():
    current_a = np.array([[0, 100, 10j], [0, 100, -100], [0, 0, 0]], complex)
    seen = Seen(current_a, current_a, *np.zeros((4, 3)))
    asked = Asked([seen], "", {"level": np.full((3, 1), 0.25)}, np.zeros((3, 1)))
    assert KINDS["unbalance"].multiples(asked)[:, 0] == approx([0.4, 4, 0])
