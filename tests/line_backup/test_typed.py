"""ШЭ2607 021 with typed data. Expected values are worked out here."""

import cmath
import math

import pytest
from pytest import approx

from apps.calc.result import Status
from apps.exchange.errors import BadFile
from tests.support import bounds, calculate, check, load, step
from tests.transformer.support import override

pytestmark = pytest.mark.django_db

PER_KM = complex(0.118, 0.435)
LINE, ADJACENT, SIN = abs(12 * PER_KM), abs(18 * PER_KM), 0.435 / abs(PER_KM)
OHM_STEP = 0.001 * 1100 / 60
LEAST_OHM = 1 / 5 * 1100 / 60  # the terminal's 1 Ω at 1 A
ADJACENT_NAME = "ВЛ 110 кВ Агломерат – Коксовая"


def down(ohms):
    return math.floor(ohms / OHM_STEP) * OHM_STEP


def up(ohms):
    return math.ceil(ohms / OHM_STEP) * OHM_STEP


def primary(result, *keys):
    return [result.cards[0].row(key).primary for key in keys]


def limits(result, key):
    return list(bounds(result, result.cards[0].row(key)).values())


def test_the_distance_zones(project):
    result = calculate(project)
    card = result.cards[0]
    assert result.holds
    assert step(result, "φ_л") == approx(74.8, abs=0.05)  # the source's figure
    assert primary(result, "slope", "lower_side", "left_side") == [74.82, -15, 115]

    arc = 1050 * 7 / 3600
    assert step(result, "Z_I.расч") == approx(LINE / 1.15)
    assert primary(result, "x_1", "r_1") == approx([down(12 * 0.435 / 1.15), LEAST_OHM])
    assert limits(result, "r_1")[0] == approx(12 * 0.118 + arc)

    by_line = 0.85 * (LINE + 0.9 * 7 / 1.21)
    assert step(result, "Z_II.см1") == approx(by_line)
    assert step(result, "Z_II.т1") == approx(0.85 * (LINE + 0.098 * 115**2 / 40 * 0.84**2 / 0.55))
    assert primary(result, "x_2", "r_2") == approx([down(by_line * SIN), up(12 * 0.118 + 2 * arc)])
    assert check(card, "zone_2_sensitivity").value == approx(down(by_line * SIN) / SIN / LINE)

    load_ohm = 0.8 * 0.95 * 110_000 / (math.sqrt(3) * 1.5 * 131)
    third = down(load_ohm / (1.2 * 1.05 * math.cos(math.radians(74.82 - 30))) * SIN)
    point = cmath.rect(load_ohm / (1.2 * 1.05), math.radians(30))
    assert primary(result, "x_3", "r_3") == approx(
        [third, down(point.real - point.imag / math.tan(math.radians(74.82)))]
    )
    assert check(card, "zone_3_reserve_1").value == approx(third / SIN / (LINE + ADJACENT / 0.6))
    behind_x = 12 * 0.435 + 0.117 * (115 * 1.16) ** 2 / 40 / 0.4
    assert check(card, "zone_3_reserve_2").value == approx(third / behind_x)
    assert any("только по времени" in text for text in result.warnings)
    assert primary(result, "zone_delay_1", "zone_delay_2") == [0, 0.5]
    assert limits(result, "zone_delay_3") == approx([0.5 + 0.5, 2.5 + 0.5, 2.1 + 0.5])

    plots = {plot.key: plot for plot in result.plots}
    assert max(x for _, x in plots["zones"].series[2].points) == approx(third)
    own, theirs = plots["time-distance"].series[:2]
    assert own.points[3] == approx((LINE + (down(by_line * SIN) / SIN - LINE) * 1.21, 0.5))
    assert theirs.points[1] == approx((LINE + 7, 0))
    assert own.points[3][0] < theirs.points[1][0]


def test_the_current_stages(project):
    result = calculate(project)
    card = result.cards[0]
    inrush = 5 * 40_000 / (math.sqrt(3) * 115)
    assert limits(result, "cutoff_current") == approx([1.2 * 5300, 1.2 * 2700, 1.2 * 2900, inrush])
    assert check(card, "cutoff_sensitivity").value == approx(9400 / 6360)
    assert step(result, "k_ч.мин") == approx(5900 / 6360)
    source_ohm = LINE * 5300 / (9400 - 5300)  # from I = E / (Zs + x·Zл) at both ends
    assert step(result, "l_ТО") == approx((9400 * source_ohm / 6360 - source_ohm) / LINE * 100)

    currents = primary(result, *(f"earth_current_{n}" for n in (1, 2, 3, 4)))
    assert currents == approx(
        [1.3 * 3900, 1.1 * 0.62 * 2400, 1.1 * 0.62 * 1100, 1.25 * 0.05 * 2877], abs=0.06
    )
    assert limits(result, "earth_current_4") == approx(
        [1.1 * 0.62 * 240, 1.25 * 0.05 * 2877, 1.25 / 0.9 * 0.05 * 1.5 * 131]
    )
    assert primary(result, *(f"earth_delay_{n}" for n in (1, 2, 3, 4))) == [0.01, 0.5, 1, 2.5]
    assert check(card, "earth_2_sensitivity").value == approx(2650 / 1636.8)
    assert check(card, "earth_4_reserve_1").value == approx(640 / currents[3])
    assert primary(result, "failure_current", "failure_delay") == [30, 0.3]
    assert limits(result, "failure_delay")[0] == approx(0.06 + 0.03 + 0.025 + 0.1)


def test_insensitive_second_stages_wait_for_the_adjacent_second_ones(project, calculation):
    calculation["tables"]["adjacent_zones"][0]["z1_ohm"] = 2
    calculation["faults"]["all"]["i0_far_min_a"] = 2000
    result = calculate(project)
    assert step(result, "Z_II.см1") == approx(0.85 * (LINE + 0.9 * 12 / 1.21))
    assert primary(result, "earth_current_2", "earth_current_3") == approx(
        [0.682 * 1100, 0.682 * 520], abs=0.06
    )
    assert primary(result, "zone_delay_2", "earth_delay_2", "earth_delay_3") == [1, 1, 1.5]
    assert sum("Ради чувствительности" in text for text in result.verdicts) == 2


def test_where_waiting_would_not_help_the_check_fails(project, calculation):
    calculation["tables"]["adjacent_zones"][0] |= {"z1_ohm": 2, "z2_ohm": 2.5}
    result = calculate(project)
    assert check(result.cards[0], "zone_2_sensitivity").fails
    assert primary(result, "zone_delay_2") == [0.5]


def test_the_third_zone_stops_short_of_the_adjacent_one_if_back_up_allows(project, calculation):
    calculation["tables"]["transformers"][0]["no_reserve"] = True
    result = calculate(project)
    assert primary(result, "x_3") == approx([down(0.85 * (LINE + 0.9 * 90 / 1.21) * SIN)])
    assert result.holds and not any("только по времени" in text for text in result.warnings)


def test_the_third_zone_never_passes_an_adjacent_protection_that_has_none(project, calculation):
    """It would trip in 1 s for faults that the protections farther on clear later."""
    calculation["tables"]["adjacent_zones"][0] |= {"z3_ohm": None, "t3_s": None}
    result = calculate(project)
    assert primary(result, "x_3") == approx([down(0.85 * (LINE + 0.9 * 12 / 1.21) * SIN)])
    assert check(result.cards[0], "zone_3_reserve_2").fails


def test_lines_of_unlike_angles_are_compared_by_reactance(project):
    project["lines"][1] |= {"r1_ohm_per_km": 0.42, "x1_ohm_per_km": 0.44}
    adjacent_x = 7 * 0.44 / abs(complex(0.42, 0.44))
    assert primary(calculate(project), "x_2") == approx([down(0.85 * (12 * 0.435 + 0.9 * adjacent_x / 1.21))])


def test_a_steeper_adjacent_line_is_backed_up_by_reactance(project):
    project["lines"][0]["r1_ohm_per_km"] = 0.42
    card = calculate(project).cards[0]
    measured_x = 12 * 0.435 + 18 * 0.435 / 0.6
    assert check(card, "zone_3_reserve_1").value == approx(card.row("x_3").primary / measured_x)


def test_the_second_zone_must_cover_a_long_tap(project, calculation):
    project["transformers"].append(
        {"substation": "ПС Коксовая", "name": "Т-9", "power_mva": 25, "u_hv_kv": 115, "uk_percent": 10}
        | {"tap_range_percent": 0}
    )
    tap = {"name": "Отпайка", "distance_km": 10, "length_km": 6, "max_load_a": 50}
    project["taps"] = [tap | {"line": project["lines"][0]["name"], "transformer": "ПС Коксовая / Т-9"}]
    calculation["faults"]["all"]["behind_tap_max_a"] = 900
    row = {"transformer": "ПС Коксовая / Т-9", "time_s": 2, "share_max": 1, "share_min": 0.6}
    calculation["tables"]["transformers"].append(row)
    result = calculate(project)
    card, measured_x = result.cards[0], 0.435 * (10 + 6 / 0.6)
    x_2 = down(0.85 * (LINE + 0.9 * 12 / 1.21) * SIN)  # with the adjacent second zone, to reach the tap
    assert check(card, "zone_2_sensitivity").value == approx(x_2 / measured_x)
    assert primary(result, "zone_delay_2") == [1]
    behind_x = measured_x + 0.1 * 115**2 / 25 / 0.6
    assert check(card, "zone_3_reserve_3").value == approx(card.row("x_3").primary / behind_x)


def test_an_insensitive_cutoff_is_switched_off(project, calculation):
    calculation["faults"]["all"]["near_current_max_a"] = 7000
    result = calculate(project)
    assert result.cards[0].row("cutoff_current").status == Status.UNUSED
    assert result.holds and "отсечка выведена" in result.verdicts[0]


def test_an_arc_wider_than_the_load_allows_is_a_conflict(project, calculation):
    project["lines"][0]["max_load_a"] = 1500
    calculation["faults"]["all"]["far_two_phase_min_a"] = 900
    card = calculate(project).cards[0]
    assert (card.row("r_1").status, card.row("r_2").status) == (Status.OK, Status.CONFLICT)


def test_a_tap_is_counted_from_the_terminals_own_end(project, calculation):
    line = project["lines"][0]
    line["bus_from"], line["bus_to"] = line["bus_to"], line["bus_from"]
    transformer = "ПС Коксовая / Т-9"
    project["transformers"].append(
        {"substation": "ПС Коксовая", "name": "Т-9", "power_mva": 400, "u_hv_kv": 115, "uk_percent": 10}
        | {"tap_range_percent": 0}
    )
    tap = {"name": "Отпайка", "distance_km": 11, "length_km": 0.5, "max_load_a": 50}
    project["taps"] = [tap | {"line": line["name"], "transformer": transformer}]
    calculation["faults"]["all"]["behind_tap_max_a"] = 6000
    assert f"Для «{transformer}» не задано" in load(project).run_error
    calculation["title"] = "С трансформатором ответвления"
    row = {"transformer": transformer, "time_s": 3, "share_max": 1, "no_reserve": True}
    calculation["tables"]["transformers"].append(row)
    result = calculate(project)
    behind = down(0.85 * (0.435 * 1.5 + 0.1 * 115**2 / 400) * SIN)
    assert primary(result, "x_1", "x_2", "zone_delay_3") == approx([behind, behind, 3.5])
    assert limits(result, "cutoff_current")[3] == approx(1.2 * 6000)


def test_an_autotransformer_is_seen_from_its_mv_side(project, calculation):
    project["transformers"][0] = {
        "substation": "ПС Агломерат",
        "name": "Т-1",
        "vector_group": "Ya0d11",
        "bus_mv": "ПС Агломерат / СШ 110 кВ",
        "hv_neutral_earthed": True,
    } | {"power_mva": 125, "u_hv_kv": 230, "u_mv_kv": 121, "u_lv_kv": 11}
    project["transformers"][0] |= {"uk_percent": 45, "uk_hv_mv_percent": 11, "uk_mv_lv_percent": 28}
    with pytest.raises(BadFile, match="i0_behind_max_a"):
        calculate(project)
    calculation["faults"]["all"]["i0_behind_max_a"] = 1400
    result = calculate(project)
    assert primary(result, "earth_current_2", "earth_current_3") == approx(
        [1.2 * 1400, 0.682 * 1100], abs=0.06
    )
    assert primary(result, *(f"earth_delay_{n}" for n in (2, 3, 4))) == approx([0.5, 2.1 + 0.5, 2.1 + 1])
    assert step(result, "Z_II.т1") == approx(0.85 * (LINE + 0.11 * 121**2 / 125 / 0.55))
    assert step(result, "Z_рез.т1") == approx(LINE + 0.28 * 121**2 / 125 / 0.4 / SIN)


def test_what_is_left_out_of_the_tables_fails_the_card(project, calculation):
    del calculation["tables"]
    result = calculate(project)
    assert [each.name for each in result.cards[0].checks if each.fails] == [
        f"Защита согласована с присоединением «{name}»" for name in (ADJACENT_NAME, "ПС Агломерат / Т-1")
    ]
    assert step(result, "Z_II") == approx(1.5 * LINE, abs=OHM_STEP)
    assert primary(result, "earth_current_2") == approx([2650 / 1.5], abs=0.06)
    assert result.cards[0].row("earth_current_3").status == Status.UNUSED


@pytest.mark.parametrize(
    ("table", "change", "message"),
    [
        ("adjacent", {"line": "ВЛ 110 кВ Сосновка – Листвянка"}, "не смежная"),
        ("adjacent", {"share_min": 2}, "больше наибольшего"),
        ("adjacent_zones", {"z2_ohm": 3}, "грубее предыдущей"),
        ("adjacent_earth", {"t3_s": None}, "и уставка, и время"),
        ("adjacent_earth", {"line": "ВЛ 110 кВ Сосновка – Листвянка"}, "Уставки ТНЗНП лишние"),
        ("transformers", {"transformer": "ПС Ольховка / Т-1"}, "не присоединён"),
    ],
)
def test_contradictions_are_refused(project, calculation, table, change, message):
    calculation["tables"][table][0] |= change
    with pytest.raises(BadFile, match=message):
        calculate(project)


def test_typed_currents_do_not_excuse_unknown_settings_or_swings(project, calculation):
    del calculation["tables"]["adjacent_earth"], calculation["tables"]["transformers"][0]["time_s"]
    del calculation["inputs"]["swing_current_a"]
    keys = [each.key.rpartition("_")[0] for each in calculate(project).cards[0].checks if each.fails]
    assert keys == ["earth_known", "known", "swing"]


def test_a_missing_coefficient_is_named(project, calculation):
    del calculation["tables"]["adjacent"][0]["earth_share_max"]
    assert f"Для «{ADJACENT_NAME}» не задано: наибольший kток по 3I0" in load(project).run_error


@pytest.mark.parametrize(("least_v", "holds"), [(3000, True), (2000, False)])
def test_the_directional_relay_must_see_the_end_of_the_line(project, calculation, least_v, holds):
    calculation["faults"][next(iter(calculation["faults"]))]["u0_far_min_v"] = least_v
    found = check(calculate(project).cards[0], "direction_sensitivity")
    assert (
        found.value == approx(least_v / 1540) and found.passed == holds
    )  # 0.025 of 63.5 kV is 1.4 V secondary


def test_stages_out_of_order_fail_the_card(project, calculation):
    calculation["overrides"] = {"A": {"earth_current_3": {"primary": 9000, "reason": "Проба"}}}
    assert check(calculate(project).cards[0], "earth_order_III").fails


@pytest.mark.parametrize("delay_s", [None, 4])
def test_an_earth_stage_iv_that_repeats_iii_is_off_unless_it_is_set(project, calculation, delay_s):
    """The unbalance of 1.25 × 0.05 × 2877 A then governs both, since 1.1 × 0.62 × 250 A is less."""
    calculation["tables"]["adjacent_earth"][0] |= {"i2_a": 250, "i3_a": 245}
    if delay_s:
        override(calculation, "A", earth_delay_4=delay_s)
    result = calculate(project)
    card, unbalance_a = result.cards[0], 1.25 * 0.05 * 2877
    assert primary(result, "earth_current_3") == approx([unbalance_a], abs=0.06)
    assert (card.row("earth_current_4").status == Status.UNUSED) == (not delay_s)
    assert any("повторяла бы III" in text for text in result.verdicts) == (not delay_s)
    reserve = check(card, "earth_4_reserve_1")
    assert reserve.active and reserve.value == approx(640 / unbalance_a, rel=1e-3)
