"""The menu of ШЭ2607 021: its ranges, the rows that nobody calculates, and what its first version stored."""

import math
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest
import yaml
from pytest import approx

from apps.calc.menu import MENUS, Menu
from apps.calc.menu_amendment import amended
from apps.calc.result import Group, Status
from apps.cards import recheck, workflow
from apps.cards.data import InputData
from apps.cards.report import card_json
from apps.exchange.project_import import import_project
from apps.grid.menu_services import save_menu
from apps.grid.models.menus import menu_of
from tests.support import calculate, check, fresh, load

pytestmark = pytest.mark.django_db
KEY = "she2607-021"
ALWAYS = "[300001] Логический сигнал '1'"


@pytest.fixture
def first_version():
    text = Path(__file__).with_name("she2607-021-version-1.yaml").read_text(encoding="utf-8")
    return yaml.load(text, Loader=yaml.BaseLoader)


def card_with(project, **values):
    project["calculations"][0]["overrides"] = {
        "A": {
            key: {"option" if isinstance(value, str) else "secondary": value, "reason": "проба"}
            for key, value in values.items()
        }
    }
    return calculate(project).cards[0]


def demanded(card):
    return {row.maker_id for row in card.rows if row.status == Status.MISSING}


def test_rows_keep_their_first_keys_and_ids_and_gain_the_makers(project, first_version):
    rows = {
        row["key"]: row for row in card_json(calculate(project).cards[0], MENUS["she2607-021"])["settings"]
    }
    for key, before in Menu(**first_version).rows.items():
        assert (rows[key]["id"], rows[key]["unit"]) == (key, before.unit)
        assert MENUS[KEY].rows[key].options == before.options
    known = {"x_1": "106201", "earth_current_1": "108201", "failure_delay": "111251", "slope_2": "106208"}
    assert {key: rows[key]["maker_id"] for key in known} == known


def test_a_fresh_card_demands_nothing_and_shows_no_default_as_the_makers(project):
    draft = load(project)
    card = draft.result.cards[0]
    assert workflow.obstacles(draft) == [] and not any(row.default_text for row in card.rows)
    assert card.row("overcurrent").secondary == "Вывод" and "выведено" in card.row("overcurrent").explanation
    assert card.row("overcurrent_current_1").is_vacant


@pytest.mark.parametrize(
    ("rated_a", "ohms", "amperes"),
    [(1, "1,000…500,000", "0,04000…30,00000"), (5, "0,200…100,000", "0,20000…150,00000")],
)
def test_ranges_follow_the_rated_current(project, rated_a, ohms, amperes):
    project["current_transformers"][0]["secondary_a"] = rated_a
    card = calculate(project).cards[0]
    assert [card.row(key).range_text.split(";")[0] for key in ("r_1", "earth_current_1")] == [ohms, amperes]
    assert card.row("r_1").secondary == 1 / rated_a


def test_values_under_the_minimum_are_not_settable(project):
    card = card_with(project, r_1=0.19, earth_delay_1=0)
    assert [card.row(key).status for key in ("r_1", "earth_delay_1")] == [Status.OUT_OF_RANGE] * 2


def test_the_stage_above_waits_for_the_delay_that_the_terminal_below_really_holds(whole):
    whole["calculations"] = whole["calculations"][2:4]
    whole["calculations"][0]["overrides"] = {"A": {"earth_current_1": {"primary": 900, "reason": "проба"}}}
    upper = fresh(import_project(None, whole).revisions[1]).result.cards[0]
    assert upper.row("earth_delay_2").primary == 0.01 + 0.5


def test_a_first_zone_that_the_terminal_cannot_make_short_enough_is_off(project):
    project["lines"][0]["length_km"] = 9  # 9 · 0.435 / 1.15 = 3.40 Ω, and the least X is 3.67 Ω
    result = calculate(project)
    card = result.cards[0]
    assert (card.row("x_1").status, card.row("zone_1_off_signal").secondary) == (Status.UNUSED, ALWAYS)
    assert result.holds and any("I ступень ДЗ выведена" in text for text in result.verdicts)
    assert not card_with(
        project | {"calculations": [project["calculations"][0] | {"title": "Иной"}]}, zone_1="предусмотрена"
    ).holds


def test_current_stages_beyond_the_range_are_off(project):
    project["current_transformers"][0]["primary_a"] = 100  # the ranges end at 5000 and 3000 A
    card = calculate(project).cards[0]
    assert [card.row(key).secondary for key in ("cutoff_switch", "earth_1_off_signal")] == ["Вывод", ALWAYS]


def test_the_terminals_switches_follow_the_blanks(project):
    card = card_with(
        project, cutoff="не предусмотрена", earth_2="не предусмотрена", failure="не предусмотрена"
    )
    keys = ("cutoff_switch", "earth_2_off_signal", "earth_3_off_signal", "earth_switch", "failure_switch")
    assert [card.row(key).secondary for key in keys] == ["Вывод", ALWAYS, "не назначен", "Работа", "Вывод"]


def test_a_switch_cannot_be_set_against_the_row_that_it_follows(project, calculation):
    calculation["overrides"] = {"A": {"106501": {"option": "Вывод", "reason": "проба"}}}
    assert "«SA 'ДЗ'» вручную не задаётся" in load(project).run_error


@pytest.mark.parametrize(
    ("switches", "rows"),
    [
        ({"overcurrent": "Работа"}, "112201 112202 112301 112352"),
        ({"zone_4": "в работе"}, "106214 106215 106216 106217 106306 106362"),
        ({"earth_closing": "настраиваемая ступень"}, "108301"),
        ({"cutoff_closing": "предусмотрено"}, "109202 109252"),
        ({"open_delta": "используется"}, "050210 050271 050272"),
        ({"open_phase": "предусмотрена"}, "116201 111306"),
    ],
)
def test_a_function_that_is_turned_on_demands_its_values(project, switches, rows):
    assert demanded(card_with(project, **switches)) == set(rows.split())


def test_the_engineers_own_stage_is_named_and_counts_for_reclosing(project, calculation):
    calculation["overrides"] = {"A": {"zone_4": {"option": "в работе"}, "zone_delay_4": {"secondary": 6}}}
    result = calculate(project)
    assert any("Введено инженером: IV ступень ДЗ." in text for text in result.warnings)
    assert [offer["slowest_s"] for offer in result.offers.values()] == [6]


@pytest.mark.parametrize(
    "change",
    [
        {"earth_direction_1": "не предусмотрен"},
        {"earth_direction_4": "от РНМр или РНМб"},
        {"undirected_on_vt_failure_2": "предусмотрен"},
        {"vt_failure_control": "не предусмотрен"},
        {"trip_switch": "Вывод"},
        {"top_tilt": -10},
        {"vt_failure_u2": 15},
        {"bus_undervoltage": 45},
        {"swing_di2": 7.5, "swing_di1": 15, "swing_slow_time": 2},
    ],
)
def test_leaving_what_the_calculation_assumed_fails_a_check(project, change):
    card = card_with(project, **change)
    assert [each.waivable for each in card.checks if each.fails] == [True]


def test_blocking_and_direction(project):
    card = calculate(project).cards[0]
    unbalance, phase_v = 1.25 * 0.05 * 2900, 110_000 / math.sqrt(3)
    assert [card.row(f"swing_{key}").primary for key in ("di2", "di2_coarse", "di1", "di1_coarse")] == approx(
        [unbalance, 2 * unbalance, 2 * unbalance, 4 * unbalance], abs=0.001
    )
    assert check(card, "swing_di2_sensitivity").value == approx(3600 / math.sqrt(3) / unbalance, rel=1e-5)
    assert card.row("swing_slow_time").primary == 3 + 0.5
    assert card.row("direction_current").primary == approx(1.25 / 0.9 * 0.05 * 1.5 * 131, abs=0.001)
    assert card.row("direction_voltage").primary == approx(0.025 * phase_v, abs=55)
    load_ohm = 0.8 * 0.95 * phase_v / (1.5 * 131) / (1.2 * 1.05)
    assert card.row("load_r").primary == approx(load_ohm * math.cos(math.radians(30)), abs=0.01)


def test_a_zones_own_slope_sets_its_own_limit_by_load(project):
    load_ohm = 0.8 * 0.95 * 110_000 / (math.sqrt(3) * 1.5 * 131) / (1.2 * 1.05)
    width = load_ohm * (math.cos(math.radians(30)) - math.sin(math.radians(30)) / math.tan(math.radians(50)))
    assert card_with(project, slope_3=50).row("r_3").primary == approx(width, abs=0.02)


def test_a_cutoff_that_measures_the_difference_of_phase_currents(project, calculation):
    calculation["coefficients"] = {"cutoff_scheme": 1.73}
    card = calculate(project).cards[0]
    assert card.row("cutoff_current").primary == approx(1.73 * 1.2 * 5300)
    assert check(card, "cutoff_sensitivity").value == approx(9400 / 6360)


def test_a_correction_of_the_first_version_hides_no_range(administrator, first_version):
    first_version["groups"][0]["rows"][1] |= {"range": [2, 200], "id": "109201"}
    own = {"key": "own", "id": "112201", "name": "Ток МТЗ", "unit": "А", "default": 5}
    first_version["groups"].append({"title": "Своё", "rows": [own]})
    assert save_menu(administrator, Menu(**first_version | {"provides": []}))
    rows = menu_of(KEY).rows
    assert (rows["cutoff_current"].range, rows["cutoff_current"].scales) == ((2, 200), None)
    assert (rows["r_1"].range, rows["r_1"].identifier) == ((1, 500), "106202")
    assert (rows["own"].default, rows["overcurrent_current_1"].identifier) == (Decimal(5), "112201")


def test_a_card_approved_with_the_first_version_is_not_marked_by_the_new_rows(project, first_version):
    draft, sealed = load(project), Menu(**first_version)
    card = draft.result.cards[0]
    card.row("earth_delay_1").secondary = card.row("earth_delay_1").primary = 0.0
    for row in card.rows:
        if row.key in sealed.rows and not row.options:
            step = float(sealed.rows[row.key].effective_step)
            rounding = math.floor if row.key in ("x_1", "x_2", "x_3", "r_3") else math.ceil
            row.secondary = rounding(round(row.secondary / step, 6)) * step
    card.groups = [Group("", [row for row in card.rows if row.key in sealed.rows])]
    entries = [entry for entry in draft.result.entries if "r0" not in entry.source]
    data = InputData.of(draft)
    data.sealed_menus[KEY] = amended(MENUS[KEY], sealed)
    frozen = replace(draft.result, method_version=1, cards=[card], entries=entries)
    assert recheck.examine(frozen, data) == recheck.Findings()
