"""Sources, couplers and coupled lines around 110–220 kV cards. Expected values are reduced by hand."""

from math import hypot, sqrt

import pytest
from pytest import approx

from tests import support
from tests.support import check, step
from tests.zones.support import WIRE, cards, failed, wrong
from tests.zones.test_generator import untyped
from tests.zones.test_line_backup import PER_KM, SIN, Lines, head, result, second_zone_x, unknown, value
from tests.zones.test_transformer import delays, protect

pytestmark = pytest.mark.django_db
PHASE_V, ZERO_PER_KM = 115_000 / sqrt(3), complex(0.31, 1.35)


def parallel(*ohms):
    return 1 / sum(1 / each for each in ohms)


def given(found, symbol):
    return next(each.value for each in found.of_kind("fault") if each.symbol == symbol)


def typed(grid, bay, function, stages, **more):
    field = "reach_ohm" if function == "distance" else "pickup_a"
    for setting, time_s in stages:
        stage = {"function": function, "relay": "static", field: setting, "time_s": time_s, **more}
        grid.add("protection_stages", bay=bay, name=f"{function} {setting}", **stage)
    return grid


def test_a_system_at_the_far_bus_is_an_unknown_neighbour():
    card = result(head().transformer("Б / 110", 1.5).source("Б / 110", 15)).cards[0]
    assert unknown(card) == [f"Известны уставки {kind} присоединения «Б / С»" for kind in ("ДЗ", "ТНЗНП")]
    assert value(card, "x_2") == approx(1.5 * 20 * 0.41, abs=0.01)


def test_the_stages_on_a_systems_bay_are_graded_with():
    grid = head().transformer("Б / 110", 1.5).source("Б / 110", 15).bay("Б / 110", "С", system="Б / С")
    typed(grid, "Б / С", "distance", [(3, 0), (6, 0.8), (60, 3.5)])
    card = result(typed(grid, "Б / С", "zero_sequence", [(900, 0), (200, 2)])).cards[0]
    assert card.holds and value(card, "x_2") == second_zone_x(20, 6)
    assert [value(card, key) for key in ("zone_delay_2", "zone_delay_3", "earth_delay_3")] == [1.3, 4, 2.5]
    assert value(card, "earth_current_2") == approx(1.1 * 900, abs=0.1)


def test_the_receiving_end_of_two_circuits_works_in_cascade_and_feeds_no_fault_of_the_system():
    grid = Lines().line("АБ", "А / 110", "Б / 110", 20).line("АБ-2", "А / 110", "Б / 110", 20)
    found = result(grid.protected("АБ-2", "А / 110").backup("АБ", "Б / 110"), "АБ у Б")
    assert given(found, "I_кон.мин") == approx(115_000 / 2 / abs(7j + 40 * PER_KM), rel=1e-3)
    assert not unknown(found.cards[0])


def test_the_last_stages_wait_for_the_section_breaker():
    grid = head().transformer("Б / 110", 1.5).coupler("СВ", "Б / 110", "Б / 2С").transformer("Б / 110")
    grid.line("БГ", "Б / 2С", "Г / 110", 30).protected("БГ", "Б / 2С")
    grid.bay("Б / 2С", "СВ", coupler="Б / СВ").stage("Б / СВ", 1200, 3)
    found = result(typed(grid, "Б / СВ", "zero_sequence", [(400, 3.5)]))
    keys = ("zone_delay_3", "earth_delay_3", "earth_delay_4")
    assert [value(found.cards[0], key) for key in keys] == [3.5, 4, 4.5]
    assert any("II ступени не ждут защиту «Б / СВ»" in each for each in found.warnings)


def test_stages_that_reach_past_parallel_circuits_take_the_share_of_a_fault_beyond_them():
    """Each of three circuits then carries a third of this line's current; at 85 % of one it has 43 %."""
    grid = head().transformer("Б / 110", 1.5).transformer("В / 110", 1)
    for name in ("БВ-1", "БВ-2", "БВ-3"):
        grid.line(name, "Б / 110", "В / 110", 30)
        grid.protected(name, "Б / 110", zones=[(11, 0), (20, 0.5)], earth=[(1500, 0), (400, 0.5), (150, 1.5)])
    card = result(grid).cards[0]
    currents = [value(card, f"earth_current_{number}") for number in (2, 4)]
    assert currents == approx([1.1 * 3 * 400, 1.1 * 3 * 150], abs=0.1)
    assert value(card, "x_2") == second_zone_x(20, 11 * (1 - 0.85 * 2 / 3))
    assert value(card, "x_3") == second_zone_x(20, 20 / 3)


def with_autotransformer():
    """Its rays at 115 kV: 11 % to the HV side, none to the MV side, 34 % to the LV one."""
    grid = head(40)
    source = {"name": "С", "bus": "Б / 220", "emf_kv": 230, "x1_ohm": 20, "x0_ohm": 20}
    plate = {"power_mva": 125, "u_hv_kv": 230, "u_mv_kv": 115, "u_lv_kv": 11, "vector_group": "Ya0d11"}
    plate |= {"uk_percent": 45, "uk_hv_mv_percent": 11, "uk_mv_lv_percent": 34, "hv_neutral_earthed": True}
    grid.add("systems", substation=grid.bus("Б / 220", 220), **source)
    buses = {"bus_hv": "Б / 220", "bus_mv": "Б / 110"}
    grid.add("transformers", substation="Б", name="АТ", tap_range_percent=0, **buses, **plate)
    return grid.bay("Б / 110", "АТ", transformer="Б / АТ").stage("Б / АТ", 900, 2)


def test_an_autotransformers_other_network_feeds_a_fault_on_its_lv_side():
    found, base_ohm = result(with_autotransformer()), 115**2 / 125
    infeed = (7j + 40 * PER_KM) / (5j + 0.11j * base_ohm)
    measured_ohm = (40 * PER_KM + 0.34j * base_ohm * (1 + infeed)).imag
    assert step(found, "Z_рез.т1") == approx(measured_ohm / SIN, rel=2e-3)
    assert unknown(found.cards[0]) == ["Известны уставки ТЗНП присоединения «Б / АТ»"]


def test_an_autotransformers_stages_on_its_other_side_are_waited_for():
    grid = with_autotransformer()
    grid.add("bays", substation="Б", name="АТ 220", bus="Б / 220", transformer="Б / АТ")
    card = result(typed(grid, "Б / АТ 220", "zero_sequence", [(150, 4)], direction="reverse")).cards[0]
    assert value(card, "earth_delay_3") == 4.5 and not unknown(card)


def with_station(grid, line, km):
    """A 25 MW unit on a tap. Returns its EMF and its reactance, at 115 kV."""
    grid.bus("Т / 110"), grid.bus("Т / 10", 10)
    plate = {"power_mva": 32, "u_hv_kv": 115, "u_lv_kv": 10.5, "uk_percent": 10.5, "tap_range_percent": 0}
    grid.add("transformers", substation="Т", name="Т", bus_hv="Т / 110", bus_lv="Т / 10", **plate)
    machine = {"power_mw": 25, "cos_phi": 0.8, "voltage_kv": 10.5, "xd_subtransient_pu": 0.14}
    grid.add("generators", substation="Т", name="Г", bus="Т / 10", **machine)
    grid.add("taps", line=line, name="ТЭЦ", distance_km=km, length_km=1, transformer="Т / Т")
    grid.bay("Т / 110", "Т", transformer="Т / Т").stage("Т / Т", 600, 1.5)
    emf_v = PHASE_V * hypot(1 + 0.14 * 0.6, 0.14 * 0.8)
    return emf_v, 1j * 115**2 * (0.14 / 31.25 + 0.105 / 32) + PER_KM


def measured_past_tap(station, to_tap_km, onward_km):
    emf_v, station_ohm = station
    own_ohm, onward_ohm = 40j + to_tap_km * PER_KM, onward_km * PER_KM
    tap_v = (PHASE_V / own_ohm + emf_v / station_ohm) * parallel(own_ohm, station_ohm, onward_ohm)
    return (to_tap_km * PER_KM + tap_v / ((PHASE_V - tap_v) / own_ohm)).imag


def weak_chain():
    grid = head(40).line("БГ", "Б / 110", "Г / 110", 30).transformer("Б / 110", 1.5)
    grid.project["systems"][0]["x1_ohm"] = 40
    for line in grid.project["lines"]:
        line["max_load_a"] = 200
    return grid.protected("БГ", "Б / 110", zones=[(7.5, 0)])


def test_a_generator_behind_a_tap_moves_the_far_end_away():
    grid = weak_chain()
    station = with_station(grid, "АБ", 5)
    found = result(grid)
    card = found.cards[0]
    expected = value(card, "x_2") / measured_past_tap(station, 5, 35)
    assert check(card, "zone_2_sensitivity").value == approx(expected, rel=2e-3)
    assert step(found, "Z_рез.см1") == approx(measured_past_tap(station, 5, 65) / SIN, rel=2e-3)


def test_a_generator_behind_an_adjacent_lines_tap_moves_its_end_away():
    grid = weak_chain()
    station = with_station(grid, "БГ", 2)
    assert step(result(grid), "Z_рез.см1") == approx(measured_past_tap(station, 42, 28) / SIN, rel=2e-3)


def induced_a():
    """The radial 220 kV line is faulted where the coupling ends. The 110 kV line is earthed at both ends."""
    loop_ohm, mutual_ohm = 9j + 20 * ZERO_PER_KM + 0.1j * 115**2 / 63, 20 * complex(0.15, 0.6)
    positive, zero = 8j + 20 * PER_KM, 8j + 20 * ZERO_PER_KM - mutual_ohm**2 / loop_ohm
    least_ohm = min(abs(2 * positive + zero), abs(positive + 2 * zero))
    return 3 * 2 * PHASE_V / least_ohm * abs(mutual_ohm / loop_ohm)


@pytest.mark.parametrize("is_known", [False, True])
def test_earth_stages_allow_for_a_fault_on_a_coupled_line_of_another_network(is_known):
    grid = head().transformer("Б / 110", 1.5).line("ДЕ", "Д / 220", "Е / 220", 25)
    grid.project["transformers"][0] |= {"power_mva": 63, "hv_neutral_earthed": True}
    grid.add("systems", substation="Д", name="С", bus="Д / 220", emf_kv=230, x1_ohm=8, x0_ohm=8)
    coupling = {"length_km": 20, "r0m_ohm_per_km": 0.15, "x0m_ohm_per_km": 0.6, "direction": "same"}
    grid.add("line_couplings", name="К", line_a="АБ", line_b="ДЕ", **coupling)
    if is_known:
        grid.protected("ДЕ", "Д / 220", earth=[(6000, 0), (2000, 1.5), (300, 3)])
    for bus in grid.project["buses"]:
        bus["voltage_kv"] = int(bus["name"])
    found = result(grid)
    card = found.cards[0]
    assert given(found, "3I_0нав") == approx(induced_a(), rel=1e-3)
    assert value(card, "earth_current_2") == approx(1.2 * induced_a(), rel=1e-3)
    assert (value(card, "earth_current_4") > induced_a()) != is_known
    assert (value(card, "earth_delay_3") == 3.5) == is_known


@pytest.mark.parametrize(
    ("connection", "network_s", "delay_s"), [("star", None, 1.3), ("star", 2.5, 2.9), ("delta", 2.5, 1.3)]
)
def test_an_earthed_neutral_feeds_the_networks_earth_faults(connection, network_s, delay_s):
    project = wrong("transformer-generator")
    del project["generators"]
    project["transformers"][0] |= {"hv_neutral_earthed": True, "tap_range_percent": 0}
    if network_s:
        protect(project, "ВЛ", "ПС / 110", 600, network_s, system="ПС / С")
    project["calculations"][0]["inputs"]["hv_ct_connection"] = connection
    found = support.calculate(project)
    assert delays(found.cards[0], "lv", "hv") == [0.9, delay_s]
    assert failed(found.cards[0]) == ([] if network_s else ["МТЗ ВН не опережает защиты «ПС / С»"])
    if connection == "star":
        own_ohm = 0.105 * 115**2 / 25
        zero_ohm = parallel(15, own_ohm)  # at the maximum level; the minimum one gives a little less
        neutral_a = PHASE_V * zero_ohm / (2 * 10 + zero_ohm) / own_ohm
        assert given(found, "I_ВН.нейтр") == approx(neutral_a, rel=1e-3)


def with_feeder(project, bus, voltage_kv):
    project["substations"].append({"name": "РП"})
    project["buses"].append({"substation": "РП", "name": "СШ", "voltage_kv": voltage_kv})
    line = {"name": "Л", "bus_from": bus, "bus_to": "РП / СШ", "length_km": 5, **WIRE}
    project.setdefault("lines", []).append(line)


@pytest.mark.parametrize("is_known", [False, True])
def test_a_back_fed_stage_waits_for_a_back_fed_neighbour_whose_faults_it_feeds(is_known):
    project = wrong("transformer-generator")
    protect(project, "ВЛ", "ПС / 110", 600, 1, system="ПС / С")
    own, machine = project["transformers"][0], project["generators"][0]
    own["tap_range_percent"], machine["power_mw"] = 0, 25
    project["buses"].append({"substation": "ПС", "name": "10-2", "voltage_kv": 10})
    project["transformers"].append(own | {"name": "Т-2", "bus_lv": "ПС / 10-2", "power_mva": 63})
    project["generators"].append(machine | {"name": "Г-2", "bus": "ПС / 10-2"})
    with_feeder(project, "ПС / 10-2", 10)
    if is_known:
        protect(project, "Т-2", "ПС / 110", 500, 3, transformer="ПС / Т-2")
    found = support.calculate(project)
    emf_v = PHASE_V * 10.5 / 11 * hypot(1 + 0.13 * 0.6, 0.13 * 0.8)
    unit_ohm, peer_ohm = 115**2 * (0.13 / 31.25 * (10.5 / 11) ** 2 + 0.105 / 25), 0.105 * 115**2 / 63
    bus_v = (PHASE_V / 18 + emf_v / unit_ohm) * parallel(18, unit_ohm, peer_ohm)
    assert given(found, "I_ВН.сосед1") == approx((emf_v - bus_v) / unit_ohm, rel=1e-3)
    assert delays(found.cards[0], "lv", "hv") == ([3.4, 3.8] if is_known else [1.4, 1.8])
    assert any("не опережает защиты «ПС / Т-2»" in name for name in failed(found.cards[0])) != is_known


@pytest.mark.parametrize("layout", ["third winding", "neighbour"])
def test_a_generator_waits_for_every_network_that_it_feeds(layout):
    project = untyped()
    protect(project, "Т", "ЭС / 110", 200, 0.9, transformer="ЭС / Т")
    protect(project, "ВЛ", "ЭС / 110", 400, 1, system="ЭС / С")
    project["buses"].append({"substation": "ЭС", "name": "35", "voltage_kv": 35})
    with_feeder(project, "ЭС / 35", 35)
    step_up = project["transformers"][0]
    if layout == "third winding":
        step_up |= {"u_mv_kv": 38.5, "bus_mv": "ЭС / 35", "vector_group": "Yy0d11"}
        step_up |= {"uk_percent": 17.5, "uk_hv_mv_percent": 10.5, "uk_mv_lv_percent": 6.5}
        protect(project, "Л", "ЭС / 35", 200, 2.5, line="Л")
    else:
        project["transformers"].append(step_up | {"name": "Т-2", "u_lv_kv": 38.5, "bus_lv": "ЭС / 35"})
        project["systems"].append(
            {"substation": "РП", "name": "С", "bus": "РП / СШ", "emf_kv": 37, "x1_ohm": 20}
        )
        protect(project, "Т-2", "ЭС / 110", 200, 2.5, transformer="ЭС / Т-2")
    assert cards(project)["g6"].row("oc2_t1").primary == approx(2.5 + 0.3)
