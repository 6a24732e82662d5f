"""Transformers and busbars find what is around them. Expected currents are those of series circuits."""

from math import hypot, sqrt

import pytest
from pytest import approx

from apps.grid.models import Bay, Line
from apps.grid.services import save_equipment
from tests import support
from tests.support import check
from tests.transformer.support import failed, fault
from tests.zones import support as zones
from tests.zones.support import cards, latest, wrong

pytestmark = pytest.mark.django_db
TWO_PHASE, EMF_V, HIGH_TAP_KV = sqrt(3) / 2, 115_000 / sqrt(3), 115 * 1.16
BASE_HV_A = 25_000 / sqrt(3) / 115


def protect(project, name, bus, pickup_a, time_s, **element):
    """Gives an element a bay with one typed stage."""
    station = bus.split(" / ")[0]
    project.setdefault("bays", []).append({"substation": station, "name": name, "bus": bus, **element})
    stage = {"name": "МТЗ", "function": "overcurrent", "relay": "digital", "pickup_a": pickup_a}
    project.setdefault("protection_stages", []).append(
        {"bay": f"{station} / {name}", "time_s": time_s, **stage}
    )


def delays(card, *sides):
    return [card.row(f"delay_{side}").primary for side in sides]


def test_the_reserve_zone_runs_through_a_closed_section_breaker():
    card = cards(wrong("three-winding"))["Т-1"]
    turns = HIGH_TAP_KV / 38.5
    loop = 1j * (18 + 0.105 * HIGH_TAP_KV**2 / 25 / 2) + complex(0.42, 0.42) * 45 * turns**2
    expected = TWO_PHASE * EMF_V / abs(loop) * turns / 2 / card.row("pickup_mv").primary
    assert check(card, "reserve_mv_mv").value == approx(expected, rel=1e-3) == approx(0.72, abs=0.005)
    assert "Известны уставки токовой защиты присоединения «Л35-2»" in zones.failed(card)


def test_each_side_waits_for_the_other_sections_feeders_too():
    project = wrong("three-winding")
    del project["calculations"][0]["tables"]
    for line, time_s in zip(project["lines"], (0.5, 1.5, 0.6, 1.1), strict=True):
        protect(project, line["name"], line["bus_from"], 200, time_s, line=line["name"])
    result = support.calculate(project)
    assert delays(result.cards[0], "mv", "lv", "hv") == [1.9, 1.5, 2.3]
    assert not [key for key in failed(result.cards[0]) if key.startswith("known")]
    # After the transfer on the 10 kV side, the far end of the other section's long line.
    loop = 1j * (18 + 0.183 * HIGH_TAP_KV**2 / 25) + complex(0.42, 0.38) * 12 * (HIGH_TAP_KV / 11) ** 2
    assert fault(result, "hv_min_beyond_lv_a").value == approx(EMF_V / abs(loop), rel=1e-3)


def test_a_protection_on_the_windings_own_bay_hides_the_feeders():
    project = wrong("transformer-generator")
    del (
        project["generators"],
        project["calculations"][0]["tables"],
        project["calculations"][0]["inputs"]["ct_lv"],
    )
    protect(project, "Ввод", "ПС / 10", 1500, 1.3, transformer="ПС / Т", ct="ПС / 10", opening_s=0.3)
    card = cards(project)["Т"]
    assert delays(card, "lv", "hv") == [1.77, 2.24]  # a step is 0.3 + 0.03 + 2 · 0.02 + 0.1
    assert not [key for key in failed(card) if key.startswith("known")]
    assert dict(card.facts)["ТТ стороны НН"].startswith("10")

    bay = Bay.objects.get(name="Ввод")
    bay.opening_s = 0.06
    save_equipment(None, bay)
    assert delays(support.fresh(latest()["Т"]).result.cards[0], "lv", "hv") == [1.7, 2.1]


def test_a_generator_behind_the_low_winding_is_found():
    result = support.calculate(wrong("transformer-generator"))
    emf_v = 10_500 / sqrt(3) * hypot(1 + 0.13 * 0.6, 0.13 * 0.8)
    back_a = emf_v / (0.13 * 10.5**2 / 15 + 0.105 * 11**2 / 25)
    assert fault(result, "lv:hv").value == approx(back_a, rel=1e-3)
    assert zones.failed(result.cards[0]) == ["Известны уставки резервных защит присоединения «ПС / С»"]
    alone_a = EMF_V / (18 + 0.105 * HIGH_TAP_KV**2 / 25)
    expected = TWO_PHASE * alone_a / BASE_HV_A / 0.3
    assert check(result.cards[0], "differential_lv").value == approx(expected, rel=1e-3)


@pytest.mark.parametrize("layout", ["one bus", "closed coupler", "transfer"])
def test_a_back_fed_stage_waits_for_the_high_voltage_network(layout):
    project = wrong("transformer-generator")
    protect(project, "ВЛ", "ПС / 110", 600, 2, system="ПС / С")
    if layout != "one bus":
        project["buses"].append({"substation": "ПС", "name": "10-2", "voltage_kv": 10})
        coupler = {"substation": "ПС", "name": "СВ", "bus_a": "ПС / 10", "bus_b": "ПС / 10-2"}
        project["couplers"] = [coupler | {"in_service": layout == "closed coupler"}]
        project["generators"][0]["bus"] = "ПС / 10-2"
    if layout == "transfer":
        project["transformers"].append(project["transformers"][0] | {"name": "Т-2", "bus_lv": "ПС / 10-2"})
    card = cards(project)["Т"]
    assert delays(card, "lv", "hv") == [2.4, 2.8]
    assert not [key for key in failed(card) if key.startswith("backup")]


def test_a_typed_delay_is_held_against_the_register():
    project = wrong("transformer-generator")
    protect(project, "ВЛ", "ПС / 110", 600, 2, system="ПС / С")
    project["calculations"][0]["inputs"]["hv_network_delay_s"] = 1
    card = cards(project)["Т"]
    assert delays(card, "lv") == [2.4]
    assert zones.failed(card) == ["Заданная выдержка не меньше времени защит присоединения «ПС / С»"]


def test_a_source_too_small_to_start_the_stages_delays_nothing():
    project = wrong("transformer-generator")
    project["generators"][0]["power_mw"] = 1.5
    card = cards(project)["Т"]
    assert delays(card, "lv", "hv") == [0.9, 1.3] and card.holds


def test_sources_on_three_sides_do_not_blind_the_differential():
    card = cards(wrong("three-winding-sources"))["Т-1"]
    # The weakest case: the 110 kV system is out, and the 35 kV one feeds the fault through both transformers.
    loop = 8j + complex(0.25, 0.4) * 5 + 2j * 0.105 * 38.5**2 / 25
    current_a = 37_000 / sqrt(3) / abs(loop) * 38.5 / HIGH_TAP_KV
    assert check(card, "differential_mv").value == approx(TWO_PHASE * current_a / BASE_HV_A / 0.34, rel=1e-3)
    assert not [key for key in failed(card) if key.startswith("differential")]
    assert "infeed_mv_lv" in failed(card)
    assert delays(card, "mv", "lv") == [1.4, 1.8]  # the generator feeds faults of the 35 kV network


def pickup_a(card):
    return card.row("pickup").primary * card.row("base_current").primary


def test_a_busbar_believes_the_register_and_names_an_overloaded_ct():
    card = cards(wrong("busbar"))["ДЗШ"]
    assert pickup_a(card) == approx(1.2 * 500)
    assert zones.failed(card) == [
        "Рабочий ток в строке «АБ» не меньше, чем в реестре",
        "Рабочий ток в строке «БВ» не меньше, чем в реестре",
        "ТТ присоединения «Т» рассчитан на рабочий ток",
    ]


def busbar_by_bays():
    project = wrong("busbar")
    del project["calculations"][0]["tables"]
    project["current_transformers"][2]["primary_a"] = 200
    elements = ({"line": "АБ"}, {"line": "БВ"}, {"transformer": "Б / Т-1"})
    project["bays"] = [
        {"substation": "Б", "name": f"Ячейка {n}", "bus": "Б / 110", "ct": f"Б / {n}", **element}
        for n, element in enumerate(elements, 1)
    ]
    return project


@pytest.mark.parametrize("is_split", [False, True])
def test_a_busbar_needs_no_table_and_follows_a_lines_load(is_split):
    project = busbar_by_bays()
    if is_split:
        project["buses"].append({"substation": "Б", "name": "110-2", "voltage_kv": 110})
        project["couplers"] = [{"substation": "Б", "name": "ШСВ", "bus_a": "Б / 110", "bus_b": "Б / 110-2"}]
        project["couplers"][0]["in_service"] = True
        project["lines"][1]["bus_from"] = project["bays"][1]["bus"] = "Б / 110-2"
    card = cards(project)["ДЗШ"]
    assert card.holds and pickup_a(card) == approx(600)

    line = Line.objects.get(name="БВ")
    line.max_load_a = 650
    save_equipment(None, line)
    card = support.fresh(latest()["ДЗШ"]).result.cards[0]
    assert pickup_a(card) == approx(1.2 * 650)
    assert zones.failed(card) == ["ТТ присоединения «Ячейка 2» рассчитан на рабочий ток"]


def test_a_connection_that_nobody_described_fails_the_busbar():
    project = busbar_by_bays()
    del project["bays"][1], project["lines"][1]["max_load_a"]
    assert zones.failed(cards(project)["ДЗШ"]) == [
        "Известен ТТ присоединения «БВ»",
        "Известен рабочий ток присоединения «БВ»",
    ]


def test_a_voltage_start_is_not_judged_by_faults_behind_an_opened_coupler():
    project = wrong("three-winding")
    project["calculations"][0]["inputs"]["voltage_start"] = True
    project["transformers"][0]["tap_range_percent"] = project["transformers"][1]["tap_range_percent"] = 0
    for item in project["transformers"]:
        del item["uk_lowest_tap_percent"], item["uk_highest_tap_percent"]
    line = complex(0.42, 0.42) * 45
    source = 1j * (10 * (38.5 / 115) ** 2 + 0.105 * 38.5**2 / 25 / 2)
    residual = fault(support.calculate(project), "residual_mv_kv")
    assert residual.value == approx(38.5 * abs(line / (line + source)), rel=1e-3)


def test_a_back_fed_stage_waits_for_the_card_of_a_high_voltage_line():
    project, ring = wrong("transformer-generator"), wrong("busbar")
    project["buses"].append({"substation": "Z", "name": "110", "voltage_kv": 110})
    project["lines"].append(ring["lines"][0] | {"bus_from": "ПС / 110", "bus_to": "Z / 110"})
    project["current_transformers"].append(ring["current_transformers"][0] | {"substation": "ПС"})
    project["voltage_transformers"].append({"substation": "ПС", "name": "ТН 110", "primary_kv": 110})
    model = support.example("line-backup-110")
    terminal = model["terminals"][0] | {"substation": "ПС", "name": "АБ", "ct": "ПС / 1", "vt": "ПС / ТН 110"}
    project["terminals"].append({key: value for key, value in terminal.items() if key != "bay"})
    inputs = {"line": "АБ", "terminal": "ПС / АБ"}
    overrides = {"A": {"zone_delay_3": {"secondary": 3.5, "reason": "Проверка"}}}
    line = {"method": "line-backup", "title": "АБ", "fault_source": "register", "inputs": inputs}
    project["calculations"].append(line | {"overrides": overrides})
    protect(project, "ВЛ", "ПС / 110", 600, 1, system="ПС / С")
    assert delays(cards(project)["Т"], "lv", "hv") == [3.9, 4.3]
