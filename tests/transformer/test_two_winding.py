"""32 MVA, 36.75/6.3 kV ±12 %, Y/Δ, CTs 800/5 and 4000/5. Expected values are from a separate calculation."""

from math import cos, radians, sqrt

import pytest
from pytest import approx

from apps.protection.common.offers import offered
from tests import support
from tests.support import bounds, check, step
from tests.transformer.support import TYPED, failed, only, override, refusal

BASE_HV, BASE_LV = 3.142 * 160, 3.666 * 800  # 502.73 and 2932.6 A on the step of 0.001 A
THROUGH = 3900 / BASE_HV  # 7.758; the LV side gives 6.82
UNBALANCE = (2 * 0.1 + 0.12 + 0.02) * THROUGH
RESTRAINT = sqrt(THROUGH * (THROUGH - UNBALANCE) * cos(radians(15)))
REFERRAL = 2 / sqrt(3) * 6.3 / 36.75 / 0.88


def warnings_but_of_cts(result):
    return [text for text in result.warnings if not text.startswith("Не выполнена проверка ТТ")]


@pytest.fixture
def case(db):
    return only(TYPED, "transformer")


def run(project):
    result = support.calculate(project)
    return result, result.cards[0]


def limits(result, key):
    return list(bounds(result, result.cards[0].row(key)).values())


def test_differential(case):
    result, card = run(case[0])
    assert step(result, "I_ном.ВН") == approx(32000 / (sqrt(3) * 36.75))
    assert (card.row("base_hv").secondary, card.row("base_lv").secondary) == (3.142, 3.666)
    assert [step(result, symbol) for symbol in ("I_скв", "I_нб", "I_т")] == approx(
        [THROUGH, UNBALANCE, RESTRAINT]
    )
    assert limits(result, "pickup") == approx([1.3 * 0.34 * 0.6, 0.2])
    assert limits(result, "slope") == approx([(1.1 * UNBALANCE - 0.27) / (RESTRAINT - 0.6)])
    assert limits(result, "blocking") == approx([1.1 * 1.5, 1.1 * 450 / BASE_HV])
    assert limits(result, "high_set") == approx([6.5, 1.5 * (0.3 + 0.12 + 0.02) * THROUGH])
    accepted = [card.row(key).primary for key in ("pickup", "knee", "slope", "blocking", "high_set")]
    assert accepted == [0.27, 0.6, 0.48, 1.65, 6.5]
    assert check(card, "differential_lv").value == approx(sqrt(3) / 2 * 2450 / BASE_HV / 0.27)
    assert card.holds and warnings_but_of_cts(result) == []


def test_overcurrent_is_graded_from_the_low_side_up(case):
    result, card = run(case[0])
    assert limits(result, "pickup_lv") == approx([1.2 * 1.3 / 0.9 * 2600, 1.1 * (2900 + 1300)])
    assert limits(result, "pickup_hv") == approx([1.2 * 1.3 / 0.9 * 450, 1.1 * REFERRAL * 4620])
    assert [card.row(key).primary for key in ("pickup_lv", "delay_lv", "pickup_hv", "delay_hv")] == [
        4620,
        1.5,
        1143.2,
        1.9,
    ]
    # Behind Y/Δ one HV phase carries the whole three-phase current.
    sensitivities = {
        "main_lv_lv": sqrt(3) / 2 * 16000 / 4620,
        "reserve_lv_lv": sqrt(3) / 2 * 9800 / 4620,
        "main_hv_lv": 2450 / 1143.2,
        "reserve_hv_lv": 1500 / 1143.2,
    }
    assert {key: check(card, key).value for key in sensitivities} == approx(sensitivities)
    own = offered(result)
    assert (own.voltage_kv, own.pickup_a, own.time_s(2000)) == (36.75, 1143.2, 1.9)
    assert [each.pickup_a for each in own.chain()] == approx([1143.2, 4620 * REFERRAL, 2900 * REFERRAL])


def test_overload_and_breaker_failure(case):
    result, card = run(case[0])
    assert limits(result, "overload_hv") == approx([1.05 / 0.9 * 502.73], rel=1e-4)
    assert limits(result, "overload_lv") == approx([1.05 / 0.9 * 2932.6], rel=1e-4)
    assert limits(result, "overload_delay") == approx([1.9 + 0.4, 9])
    assert card.row("failure_current").secondary == 0.314  # 0.1 · 502.73 / 160
    assert limits(result, "failure_delay") == approx([0.06 + 0.03 + 0.02 + 0.1, 0.3])
    assert card.row("failure_delay").primary == 0.3


def test_a_slow_breaker_lengthens_the_step_and_breaker_failure(case):
    case[1]["inputs"]["opening_time_s"] = 0.3
    result, card = run(case[0])
    assert step(result, "Δt") == approx(0.3 + 2 * 0.02 + 0.03 + 0.1)
    assert (card.row("delay_hv").primary, card.row("failure_delay").primary) == (2.04, 0.45)


def test_an_unstated_load_is_the_permitted_overload(case):
    del case[1]["inputs"]["load_hv_a"]
    result, _ = run(case[0])
    assert step(result, "I_раб.ВН") == approx(1.4 * 502.73, rel=1e-4)


def test_cts_in_delta(case):
    case[1]["inputs"]["hv_ct_connection"] = "delta"
    result, card = run(case[0])
    assert card.row("base_hv").secondary == 5.442  # √3 · 502.73 / 160
    assert limits(result, "pickup_hv")[1] == approx(1.1 * 6.3 / 36.75 / 0.88 * 4620)
    assert check(card, "main_hv_lv").value == approx(sqrt(3) / 2 * 2450 / 990, rel=1e-3)


def test_windings_without_a_shift(case):
    case[0]["transformers"][0]["vector_group"] = "Dd0"
    _, card = run(case[0])
    assert check(card, "main_hv_lv").value == approx(sqrt(3) / 2 * 2450 / 990, rel=1e-3)


def test_with_the_low_stage_off_the_high_one_is_graded_with_those_below(case):
    override(case[1], "T", overcurrent_lv="не предусмотрен")
    result, card = run(case[0])
    assert limits(result, "pickup_hv")[1] == approx(1.1 * REFERRAL * (2900 + 1300))
    assert card.row("delay_hv").primary == 1.5
    assert card.row("pickup_lv").status == "unused"
    assert check(card, "margin_lv_1").value == approx(0.4)
    assert [each.name for each in offered(result).chain()] == ["МТЗ ВН Т-3", "МТЗ СВ 6 кВ"]


def test_with_a_source_behind_both_stages_wait_for_the_high_voltage_network(case):
    case[1]["inputs"]["fed_from_lv"] = True
    case[1]["faults"]["all"]["lv_min_at_hv_a"] = 5000
    assert "network_delay" in failed(run(case[0])[1])
    case[1]["inputs"]["hv_network_delay_s"], case[1]["title"] = 2.5, "С выдержкой сети"
    result, card = run(case[0])
    assert (card.row("delay_lv").primary, card.row("delay_hv").primary) == (2.9, 3.3)
    assert warnings_but_of_cts(result) == []
    override(case[1], "T", overcurrent_lv="не предусмотрен")
    case[1]["title"] = "Без МТЗ НН"
    assert run(case[0])[1].row("delay_hv").primary == 2.9


def test_a_protection_below_must_be_on_a_side_that_exists(case):
    case[1]["tables"]["below"][0]["side"] = "mv"
    assert "защит стороны СН у него нет" in refusal(case[0])


def test_overrides_flow_downstream(case):
    override(case[1], "T", knee=1, delay_lv=2, pickup_lv=6)
    result, card = run(case[0])
    assert card.row("pickup").primary == 0.45  # 1.3 · 0.34 · 1 = 0.442
    assert limits(result, "slope") == approx([(1.1 * UNBALANCE - 0.45) / (RESTRAINT - 1)])
    assert limits(result, "pickup_hv")[1] == approx(1.1 * REFERRAL * 4800)
    assert card.row("delay_hv").primary == 2.4


@pytest.mark.parametrize(
    ("values", "key"),
    [
        ({"base_lv": 3.8}, "matching"),
        ({"pickup": 2.12}, "differential_lv"),  # 4.22 / 2.12 = 1.99
        ({"delay_lv": 1.3}, "margin_lv_1"),
        ({"delay_hv": 1.8}, "delay_hv.1"),
        ({"pickup_hv": 10.3}, "main_hv_lv"),  # 2450 / 1648 = 1.487
        ({"failure_current": 0.9}, "failure_sensitivity"),  # 144 A against 135.7 A
        ({"failure_retrip_delay": 0.3}, "failure_retrip_delay.2"),
        ({"overcurrent_hv": "не предусмотрен"}, "overcurrent_in_use"),
    ],
)
def test_a_harmful_override_fails_a_check(case, values, key):
    override(case[1], "T", **values)
    assert key in failed(run(case[0])[1])


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"start_hv": "предусмотрен"}, "ТН стороны НН не указан"),
        ({"mv_side": "используется"}, "вручную не задаётся"),
    ],
)
def test_an_override_against_the_wiring_is_refused(case, values, words):
    override(case[1], "T", **values)
    assert words in support.load(case[0]).run_error


def test_a_slope_beyond_the_range_is_a_conflict(case):
    case[0]["transformers"][0]["tap_range_percent"] = 25  # (1.1 · 3.646 − 0.37) / (5.551 − 0.6) = 0.735
    _, card = run(case[0])
    assert card.row("slope").status == "conflict" and not card.holds


def test_a_least_current_that_ignores_the_taps_is_doubted(case):
    case[1]["faults"]["all"]["hv_min_at_lv_a"] = 3300  # 502.73 / 0.127 / 1.12² = 3156 A at most
    assert any("верхнем ответвлении" in text and "3156" in text for text in run(case[0])[0].warnings)


def test_what_is_not_given_is_said(case):
    del case[0]["transformers"][0]["tap_range_percent"], case[1]["tables"]
    del case[1]["faults"]["all"]["hv_min_beyond_lv_a"]
    result, card = run(case[0])
    assert card.row("pickup").primary == 0.2  # 1.3 · 0.22 · 0.6 = 0.172 is below the floor
    assert (card.row("delay_lv").primary, card.row("delay_hv").primary) == (0.4, 0.8)
    assert "tap_range" in failed(card)
    for words in (
        "Нижестоящие защиты стороны НН",
        "резервирования НН не проверена",
    ):
        assert any(words in text for text in result.warnings)


@pytest.mark.parametrize(
    ("part", "values", "words"),
    [
        ("inputs", {"voltage_start": True}, "нужен ТН стороны НН"),
        ("inputs", {"load_mv_a": 100}, "двухобмоточный"),
        ("inputs", {"ct_lv": "ПС Кузнечная / ТТ Т-3 35 кВ"}, "для другой стороны"),
        ("inputs", {"fed_from_lv": True}, "lv_min_at_hv_a"),
        ("inputs", {"hv_network_delay_s": 2}, "Источника на стороне НН нет"),
        ("faults", {"through_hv_a": 20000}, "Приведите ток к стороне ВН"),
        ("faults", {"hv_min_at_lv_a": 16000}, "Не может быть больше"),
        ("faults", {"through_lv_a": 20}, "Меньше номинального"),
        ("faults", {"through_mv_a": 2000}, "двухобмоточный"),
        ("faults", {"residual_lv_kv": 60}, "первичные киловольты"),
    ],
)
def test_contradictory_input_is_refused(case, part, values, words):
    (case[1]["inputs"] if part == "inputs" else case[1]["faults"]["all"]).update(values)
    assert words in refusal(case[0])


@pytest.mark.parametrize(("group", "share"), [("Yd11", 1), ("Dy11", sqrt(3) / 2)])
def test_group_compensation_takes_its_share_of_a_current_fed_from_the_star_side(case, group, share):
    project, calculation = case
    project["transformers"][0] |= {"vector_group": group}
    calculation["inputs"]["fed_from_lv"] = True
    calculation["faults"]["all"]["lv_min_at_hv_a"] = 6000
    assert step(support.calculate(project), "I_д.ВН") == approx(share * 6000 / BASE_LV)
