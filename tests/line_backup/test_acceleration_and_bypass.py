"""Zone I's sensitivity, acceleration, БК in the trial, and the set of a bypass breaker."""

import math

import pytest
from pytest import approx

from apps.cards.trying.stand import Stand
from apps.cards.trying.trial import tried
from apps.grid.models import Substation
from apps.network.loading import model_around
from apps.studies.required.survey import survey
from tests.support import calculate, check, example, step
from tests.zones.support import failed, revisions

pytestmark = pytest.mark.django_db
OWN, OWN_CONTROL, BYPASS, BYPASS_CONTROL = range(4)
LEAST_A = 115_000 / 2 / abs(11 / 7 * complex(0.8, 7) + 28 * complex(0.118, 0.435))
RATED_A = 25_000 / (math.sqrt(3) * 115)
OFF = "не предусмотрена"


@pytest.fixture
def station():
    return example("bypass-breaker")


def override(calculation, **values):
    calculation["overrides"] = {
        "A": {
            key: {"option" if isinstance(value, str) else "primary": value, "reason": "проба"}
            for key, value in values.items()
        }
    }


def last_of(project, *numbers, **values):
    """The revision of the last of these calculations, which takes the overrides."""
    project["calculations"] = [project["calculations"][number] for number in numbers]
    override(last := project["calculations"][-1], **values)
    return revisions(project)[last["title"]]


def held(card, *keys):
    return [card.row(key).primary for key in keys]


def findings(revision):
    return [
        each.name
        for each in tried(revision, revision.result)[0].cards[0].checks
        if each.fails and each.is_of_trial
    ]


def test_a_dead_end_line_accelerates_its_second_stages(station):
    result = last_of(station, OWN).result
    card = result.cards[0]
    assert held(card, "zone_closing", "zone_closing_delay", "closing_window") == ["II ступень", 0.1, 1]
    assert held(card, "earth_closing", "earth_closing_delay") == ["II ступень", 0.1]
    assert step(result, "X_бтн") == approx(0.8 * 0.95 * 110_000 / (math.sqrt(3) * 5 * RATED_A * 1.26))
    assert step(result, "l_I") == approx(100 / 1.15, abs=0.15)  # a step of X is 0.15 % of this line
    assert check(card, "zone_1_sensitivity").value == approx(LEAST_A / (0.1 * 300), rel=5e-3)
    assert check(card, "vt_failure_u2_margin").value == approx(0.95 / 3 / 0.12, rel=0.01)
    assert check(card, "vt_failure_i2_margin").value == approx(LEAST_A / math.sqrt(3) / 15, rel=5e-3)
    assert check(card, "bus_undervoltage_margin").value == approx(0.8 * 0.95 / 0.6, rel=0.01)
    assert not failed(card) and not any("Введено инженером" in text for text in result.warnings)


def test_a_current_under_that_of_accurate_operation_fails_the_first_zone(project, calculation):
    project["current_transformers"][0]["primary_a"] = 4000
    calculation["faults"]["all"]["far_two_phase_min_a"] = 500
    found = check(calculate(project).cards[0], "zone_1_sensitivity")
    assert found.fails and found.value == approx(500 / 400)


def test_a_zone_that_sees_the_inrush_waits_for_it(station):
    card = last_of(station, OWN, zone_closing="III ступень").result.cards[0]
    assert card.row("x_3").primary > 62 and card.row("zone_closing_delay").primary == 0.5


def test_an_earthed_transformers_inrush_leaves_stage_two_nothing_to_gain(station):
    station["transformers"][0] |= {"hv_neutral_earthed": True, "power_mva": 63}
    result = last_of(station, OWN).result
    card = result.cards[0]
    assert card.row("earth_current_2").primary < 5 * RATED_A * 63 / 25
    assert held(card, "earth_delay_2", "earth_closing") == [0.5, OFF]
    assert any("Ускорение ТНЗНП при включении выведено" in text for text in result.verdicts)


def test_the_inrush_of_a_substation_down_the_next_line_counts(station):
    station["substations"].append({"name": "ПС Карьер"})
    station["buses"].append({"substation": "ПС Карьер", "name": "СШ 110 кВ", "voltage_kv": 110})
    near, far, line = "ПС Сланцевая / СШ 110 кВ", "ПС Карьер / СШ 110 кВ", "ВЛ на Карьер"
    station["lines"].append(station["lines"][0] | {"name": line, "bus_from": near, "bus_to": far})
    station["bays"].append({"substation": "ПС Сланцевая", "name": line, "bus": near, "line": line})
    earthed = {"substation": "ПС Карьер", "power_mva": 63, "bus_hv": far, "hv_neutral_earthed": True}
    station["transformers"].append(station["transformers"][0] | earthed)
    del station["transformers"][1]["bus_lv"]
    result = last_of(station, OWN).result
    assert step(result, "I_бтн") == approx(5 * RATED_A * (25 + 63) / 25)
    assert step(result, "I_бтн.0") == approx(5 * RATED_A * 63 / 25)


def test_a_stage_that_is_off_cannot_be_accelerated(station):
    card = last_of(station, OWN, earth_closing="III ступень").result.cards[0]
    assert card.row("earth_3").primary == OFF and check(card, "earth_closing_in_use").fails


def test_a_vt_on_the_line_needs_a_current_stage(station):
    card = last_of(station, OWN, vt_place="на линии", cutoff=OFF).result.cards[0]
    assert check(card, "cutoff_closing_needed").fails
    assert card.row("undirected_on_closing").primary == "предусмотрен"


def test_the_operators_switch_brings_its_settings_and_a_two_sided_line_its_warnings(project, calculation):
    calculation["inputs"]["acceleration"] = True
    override(calculation, zone_manual="Работа")
    result = calculate(project)
    assert held(result.cards[0], "zone_manual_stage", "zone_manual_delay") == ["II ступень", 0.3]
    for words in ("без контроля напряжения на линии", "не отстроена от качаний по времени"):
        assert any(words in text for text in result.warnings)


def test_the_trial_finds_a_short_accelerated_zone(station):
    assert any(
        "II ст. ДЗ при включении" in each
        for each in findings(last_of(station, OWN, x_2=13, zone_closing="II ступень"))
    )


def test_the_trial_finds_zones_that_the_swing_blocking_never_starts(station):
    station["systems"][0] |= {"x1_ohm": 90, "x1_min_ohm": 100, "x0_ohm": 90, "x0_min_ohm": 100}
    found = findings(last_of(station, OWN, swing_di2=450, swing_di1=900))
    assert any(each.startswith("Недостаточная чувствительность: I ст. ДЗ") for each in found), found


def test_the_bypass_set_has_its_own_ct_and_its_own_breaker(station):
    own, control, bypass, bypass_control = (each.result.cards[0] for each in revisions(station).values())
    assert bypass.row("x_2").secondary == approx(2 * own.row("x_2").secondary, abs=0.02)
    assert held(own, "failure_current") + held(bypass, "failure_current") == [30, 60]
    # Deionisation of 0.2 s or the drive's readiness, with a margin of 0.5 s.
    assert held(control, "dead_time") + held(bypass_control, "dead_time") == approx([0.3 + 0.5, 0.9 + 0.5])
    assert check(bypass, "bypass_rating").passed and "Режим" in dict(bypass.facts)
    assert "Режим" not in dict(own.facts)


def test_neither_set_covers_for_the_other_in_a_trial(station):
    revision = last_of(station, OWN, BYPASS, earth_1=OFF, earth_2=OFF, earth_4=OFF, cutoff=OFF)
    assert any(each.startswith("КЗ не отключается") for each in findings(revision))
    model = model_around("register", revision.load_inputs().network_anchor)
    usual, asked = (Stand(model, asked=name) for name in ("", "ПС Горная / КСЗ ОВ"))
    assert [each.name for each in usual.cards] == ["ПС Горная / КСЗ ВЛ на Сланцевую"]
    assert [each.name for each in asked.cards] == [card.terminal.label for card in usual.spare]


@pytest.mark.parametrize(
    ("numbers", "missing"),
    [
        ((OWN, BYPASS, BYPASS_CONTROL), []),
        ((OWN, OWN_CONTROL, BYPASS), ["АПВ обходного выключателя"]),
        ((BYPASS, BYPASS_CONTROL), ["защита от многофазных КЗ", "защита от КЗ на землю", "УРОВ"]),
    ],
)
def test_the_survey_counts_the_two_sets_apart(station, numbers, missing):
    last_of(station, *numbers)
    line = survey(Substation.objects.get(name="ПС Горная"))[-1]
    assert [each.rule.title for each in line.missing] == missing
