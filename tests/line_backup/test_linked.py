"""Cards that rest on other cards and on the network model, and ШЭ2607 019."""

import math

import pytest
from pytest import approx

from apps.exchange.errors import BadFile
from apps.exchange.project_import import import_project
from tests.support import bounds, example, fresh

pytestmark = pytest.mark.django_db

PER_KM, ZERO_PER_KM = complex(0.118, 0.435), complex(0.27, 1.35)
PHASE_V = 115_000 / math.sqrt(3)


def results(project, *numbers):
    project["calculations"] = [project["calculations"][number] for number in numbers]
    revisions = [fresh(revision) for revision in import_project(None, project).revisions]
    assert [revision.run_error for revision in revisions] == [""] * len(numbers)
    return [revision.result for revision in revisions]


def found(result):
    return {entry.source.removeprefix("fault:"): entry.value for entry in result.of_kind("fault")}


def value(result, key):
    return result.cards[0].row(key).primary


def test_a_radial_chain_from_the_network(whole):
    lower, upper, control = results(whole, 2, 3, 4)
    values, source, weak, weak_zero = (
        found(upper),
        complex(0.8, 7),
        11 / 7 * complex(0.8, 7),
        complex(1, 9) * 14 / 9,
    )
    assert values["A:near_current_max_a"] == approx(PHASE_V / abs(source), rel=1e-3)
    assert values["A:far_current_max_a"] == approx(PHASE_V / abs(source + 24 * PER_KM), rel=1e-3)
    assert values["A:far_two_phase_min_a"] == approx(115_000 / 2 / abs(weak + 24 * PER_KM), rel=5e-3)
    assert values["A:back_current_max_a"] == approx(0, abs=1)
    assert values["A:external_current_max_a"] == approx(PHASE_V / abs(source + 54 * PER_KM), rel=1e-3)
    z1, z0 = weak + 54 * PER_KM, weak_zero + 54 * ZERO_PER_KM
    assert values["см1:i0_min_a"] == approx(3 * PHASE_V / abs(z1 + 2 * z0), rel=5e-3)
    assert [values[key] for key in ("см1:share_max", "см1:share_min", "т1:share_max")] == approx([1, 1, 1])

    line, sin = abs(24 * PER_KM), 0.435 / abs(PER_KM)
    assert value(upper, "x_2") == approx(0.85 * (line * sin + 0.9 * value(lower, "x_1")), abs=0.19)
    assert value(upper, "zone_delay_3") == approx(1.7 + 0.5 + 0.5)
    assert value(upper, "earth_current_2") == approx(1.1 * value(lower, "earth_current_2"), abs=0.06)

    assert value(control, "dead_time") == approx(0.3 + 0.5)
    assert value(control, "ready_time") == approx(0.8 + 0.1 + 2.7 + 0.06 + 20 + 0.1 + 2.7 + 0.06 + 0.5)


def test_infeed_at_the_far_bus_lowers_the_least_share_only(whole):
    """The greatest share is found with that source out."""
    infeed = {"substation": "ПС Листвянка", "bus": "ПС Листвянка / СШ 110 кВ", "name": "Подпитка"}
    whole["systems"].append(infeed | {"emf_kv": 115, "r1_ohm": 2, "x1_ohm": 20, "r0_ohm": 2, "x0_ohm": 25})
    values = found(results(whole, 2, 3)[1])
    own = 11 / 7 * complex(0.8, 7) + 24 * PER_KM
    assert values["см1:share_min"] == approx(abs(complex(2, 20) / (complex(2, 20) + own)), rel=5e-3)
    assert values["т1:share_min"] == approx(values["см1:share_min"], rel=1e-3)
    assert values["см1:share_max"] == approx(1)


def test_a_parallel_line_is_backed_up_in_cascade(whole):
    """With the parallel line open at the source, the whole current goes round through this one."""
    own = whole["lines"][2]
    whole["lines"].append(own | {"name": "Вторая цепь"})
    coupling = {"name": "Две цепи", "length_km": 24, "r0m_ohm_per_km": 0.15, "x0m_ohm_per_km": 0.9}
    whole["line_couplings"] = [coupling | {"line_a": own["name"], "line_b": "Вторая цепь"}]
    typed, tables = whole["calculations"][0]["tables"], whole["calculations"][3]["tables"]
    tables["adjacent"].append({"line": "Вторая цепь"})
    for name in ("adjacent_zones", "adjacent_earth"):
        tables[name] = [typed[name][0] | {"line": "Вторая цепь"}]
    values = found(results(whole, 2, 3)[1])
    assert [values[key] for key in ("см1:share_min", "см1:share_max", "см2:share_min")] == approx([0.5, 1, 1])
    # The greatest 3I0 comes with the other circuit out and earthed.
    z1 = complex(0.8, 7) + 24 * PER_KM
    z0 = complex(1, 9) + 24 * (ZERO_PER_KM - complex(0.15, 0.9) ** 2 / ZERO_PER_KM)
    assert values["A:i0_far_max_a"] == approx(3 * PHASE_V / abs(2 * z1 + z0), rel=1e-3)


@pytest.mark.parametrize(
    ("starts_at", "ends_at"), [("ПС Сосновка", "ПС Листвянка"), ("ПС Агломерат", "ПС Коксовая")]
)
def test_a_coupled_line_opened_at_one_end_sets_the_first_earth_stage(whole, starts_at, ends_at):
    """A strong source feeds the fault along the other circuit, whose current pulls more through this one."""
    own, bus = whole["lines"][2], f"{ends_at} / СШ 110 кВ"
    whole["lines"].append(
        own | {"name": "Вторая цепь", "bus_from": f"{starts_at} / СШ 110 кВ", "bus_to": bus}
    )
    coupling = {"name": "Две цепи", "length_km": 24, "r0m_ohm_per_km": 0.15, "x0m_ohm_per_km": 0.9}
    whole["line_couplings"] = [coupling | {"line_a": own["name"], "line_b": "Вторая цепь"}]
    whole["line_couplings"][0]["direction"] = "same"
    del whole["lines"][:2], whole["calculations"][3]["tables"]
    whole["systems"][0] |= {"x1_ohm": 100, "x1_min_ohm": 110}
    strong = {"emf_kv": 115, "r1_ohm": 0, "x1_ohm": 2, "r0_ohm": 0, "x0_ohm": 0.5}
    for name in dict.fromkeys(["ПС Листвянка", ends_at]):
        whole["systems"].append(strong | {"substation": name, "bus": f"{name} / СШ 110 кВ", "name": "С"})
    result = results(whole, 3)[0]

    # Two meshes: from the own source along this line, and along the other circuit to the fault.
    line, zero, mutual = 24 * PER_KM, 24 * ZERO_PER_KM, 24 * complex(0.15, 0.9)
    link, loop = mutual + (0.5j if ends_at == "ПС Листвянка" else 0), complex(1, 9) + zero + 0.5j
    z0 = zero + 0.5j - link**2 / loop
    z1 = line + (1 / (1 / 2j + 1 / (complex(0.8, 100) + line)) if ends_at == "ПС Листвянка" else 2j)
    expected = 3 * PHASE_V / abs(2 * z1 + z0) * abs(link / loop)
    entry = next(each for each in result.of_kind("fault") if each.source == "fault:A:i0_far_max_a")
    assert entry.value == approx(expected, rel=2e-3) and "Вторая цепь" in entry.text
    assert value(result, "earth_current_1") == approx(1.3 * entry.value, abs=0.06)


def test_an_earth_fault_behind_an_autotransformer_from_the_network(whole):
    whole["buses"].append({"substation": "ПС Ольховка", "name": "СШ 220 кВ", "voltage_kv": 220})
    whole["transformers"][2] = {"substation": "ПС Ольховка", "name": "Т-1", "vector_group": "Ya0d11"}
    whole["transformers"][2] |= {"bus_hv": "ПС Ольховка / СШ 220 кВ", "bus_mv": "ПС Ольховка / СШ 110 кВ"}
    whole["transformers"][2] |= {"power_mva": 125, "u_hv_kv": 230, "u_mv_kv": 115, "u_lv_kv": 11}
    whole["transformers"][2] |= {"uk_percent": 45, "uk_hv_mv_percent": 11, "uk_mv_lv_percent": 34}
    whole["transformers"][2] |= {"hv_neutral_earthed": True}
    result = results(whole, 2)[0]
    high, low = 0.11j * 115**2 / 125, 0.34j * 115**2 / 125  # the MV arm of the star is zero
    z1, behind = complex(0.8, 7) + 54 * PER_KM + high, complex(1, 9) + 54 * ZERO_PER_KM
    z0, share = high + low * behind / (low + behind), abs(low / (low + behind))
    expected = 3 * PHASE_V * share / min(abs(2 * z1 + z0), abs(z1 + 2 * z0))
    assert found(result)["A:i0_behind_max_a"] == approx(expected, rel=2e-3)
    assert value(result, "earth_current_2") == approx(1.2 * expected, rel=2e-3)
    assert value(result, "earth_delay_4") >= 1.7 + 0.5


def test_a_tap_from_the_network(whole):
    transformer = {"substation": "ПС Коксовая", "name": "Т-9", "power_mva": 10, "uk_percent": 10}
    whole["transformers"].append(transformer | {"u_hv_kv": 115, "u_lv_kv": 11})
    tap = {"name": "Отпайка", "distance_km": 6, "length_km": 2, "max_load_a": 40}
    whole["taps"] = [tap | {"line": whole["lines"][3]["name"], "transformer": "ПС Коксовая / Т-9"}]
    whole["calculations"][2]["tables"]["transformers"].append(
        {"transformer": "ПС Коксовая / Т-9", "time_s": 1}
    )
    values = found(results(whole, 2)[0])
    to_fault = complex(0.8, 7) + (24 + 8) * PER_KM + 0.1j * 115**2 / 10
    assert values["A:behind_tap_max_a"] == approx(PHASE_V / abs(to_fault), rel=1e-3)
    assert [values["т2:share_min"], values["т2:share_max"]] == approx([1, 1])


def test_the_third_zone_waits_for_the_transformers_card(project, calculation):
    other = example("transformer-tables")
    del other["calculations"][1:]
    other["calculations"][0]["overrides"] = {"T": {"delay_hv": {"secondary": 4, "reason": "проба"}}}
    for section, rows in other.items():
        if isinstance(rows, list):
            project[section] = rows + project[section]
    next(line for line in project["lines"] if "Прокатная" in line["name"])["bus_to"] = (
        "ПС Литейная / СШ 110 кВ"
    )
    row = {"transformer": "ПС Литейная / Т-1", "calculation": other["calculations"][0]["title"]}
    calculation["tables"] = {"transformers": [row | {"share_max": 1, "share_min": 1}]}
    assert value(results(project, 0, 1)[1], "zone_delay_3") == 4 + 0.5

    spare = next(each for each in project["transformers"] if each["substation"] == "ПС Литейная")
    project["transformers"].append(spare | {"name": "Т-9"})
    calculation["title"] = "Другой трансформатор"
    calculation["tables"]["transformers"][0]["transformer"] = "ПС Литейная / Т-9"
    with pytest.raises(BadFile, match="Нужен расчёт защит трансформатора"):
        results(project, 0, 1)


def test_a_card_of_another_line_is_refused(whole):
    whole["calculations"][3]["tables"]["adjacent"][0]["calculation"] = whole["calculations"][0]["title"]
    with pytest.raises(BadFile, match="Нужен расчёт резервных защит линии «ВЛ 110 кВ Листвянка – Ольховка»"):
        results(whole, 0, 3)


def test_a_stage_switched_off_below_is_not_relied_on(whole):
    whole["calculations"][2]["overrides"] = {
        "A": {"zone_1": {"option": "не предусмотрена", "reason": "проба"}}
    }
    assert value(results(whole, 2, 3)[1], "zone_delay_2") == 0.5 + 0.5


@pytest.mark.parametrize(("current_a", "deionisation_s"), [(15_000, 0.2), (15_001, 0.4)])
def test_reclosing_of_a_line_fed_from_both_ends(whole, current_a, deionisation_s):
    whole["calculations"][1]["faults"]["all"]["fault_current_max_a"] = current_a
    control = results(whole, 0, 1)[1]
    dead_s = 1 + 0.06 - 0.06 + deionisation_s - 0.1 + 0.5
    dead, ready = (
        list(bounds(control, control.cards[0].row(k)).values()) for k in ("dead_time", "ready_time")
    )
    assert dead == approx([deionisation_s + 0.5, 0.3 + 0.5, dead_s])
    assert ready == approx([dead_s + 0.1 + 3 + 0.06 + 0.5, 20])


def test_reclosing_waits_for_the_far_cards_stages_that_cover_the_line(whole):
    """The far card's second earth stage is made too coarse, so its third one, at 1 s, counts."""
    far, control = whole["calculations"][:2]
    far["overrides"] = {"A": {"earth_current_2": {"primary": 2400, "reason": "проба"}}}
    ct = {"substation": "ПС Агломерат", "name": "ТТ", "primary_a": 300, "secondary_a": 5}
    whole["current_transformers"].append(ct)
    terminal = {"substation": "ПС Агломерат", "name": "АУВ", "type": "she2607-019", "ct": "ПС Агломерат / ТТ"}
    whole["terminals"].append(terminal)
    control["inputs"] |= {"terminal": "ПС Агломерат / АУВ", "own_protection": None, "own_time_s": 2}
    control["inputs"] |= {"far_protection": far["title"], "far_time_s": None, "far_opening_s": 0.1}
    assert value(results(whole, 0, 1)[1], "dead_time") == approx(1 + 0.1 - 0.06 + 0.2 - 0.1 + 0.5)
