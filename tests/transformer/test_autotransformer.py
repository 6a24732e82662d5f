"""The example autotransformer and its neighbours. Expected values come from series circuits."""

import cmath
import copy
from math import cos, radians, sqrt

import pytest
from pytest import approx

from apps.cards.trying.trial import tried
from tests import support
from tests.support import bounds, check
from tests.transformer.support import failed, fault, override, refusal
from tests.zones.support import revisions, wrong

pytestmark = pytest.mark.django_db
STATION, AT = "ПС Перевальная", "ПС Перевальная / АТ-1"
MAIN = "Перевальная: основные защиты АТ-1"
HIGH, MIDDLE = (f"Перевальная: резервные защиты АТ-1 {kv} кВ" for kv in (220, 110))
NEXT = "ПС Рудничная"
LINE_220 = "ВЛ 220 кВ Перевальная – Хребтовая"


def keeping(*titles):
    project = support.example("autotransformer-220")
    project["calculations"] = [each for each in project["calculations"] if each["title"] in titles]
    return project


def results(project):
    found = revisions(project)
    assert [each.run_error for each in found.values() if each.run_state != "done"] == []
    return {title: each.result for title, each in found.items()}


def values(result, *keys):
    return [result.cards[0].row(key).primary for key in keys]


def failed_names(result):
    return [each.name for each in result.cards[0].checks if each.fails]


def without_stages(project, bay, function):
    stages = project["protection_stages"]
    stages[:] = [each for each in stages if not (each["bay"].endswith(bay) and each["function"] == function)]


def parallel(*ohms):
    return 1 / sum(1 / each for each in ohms)


def add_terminal(project, bus, name, kind, kv, ct_a, **element):
    station = bus.split(" / ")[0]
    project["current_transformers"].append(
        {"substation": station, "name": name, "primary_a": ct_a, "secondary_a": 5}
    )
    project["voltage_transformers"].append({"substation": station, "name": name, "primary_kv": kv})
    label = f"{station} / {name}"
    project["bays"].append(
        {"substation": station, "name": name, "bus": bus, "ct": label, "vt": label, **element}
    )
    project["terminals"].append({"substation": station, "name": name, "type": kind, "bay": label})
    return label


def calculate(project, method, title, **inputs):
    record = {"method": method, "title": title, "fault_source": "register", "inputs": inputs}
    project["calculations"].append(record)


def test_a_bare_autotransformer_gets_its_differential_and_is_told_what_it_lacks():
    result = support.calculate(wrong("autotransformer"))
    card = result.cards[0]
    bases_a = [125_000 / sqrt(3) / kv for kv in (230, 121, 11)]
    assert values(result, "base_hv", "base_mv", "base_lv") == approx(bases_a, rel=1e-3)
    assert card.row("pickup").primary == 0.27  # 1.3 · (0.2 + 0.12 + 0.02) · 0.6
    assert support.step(result, "I_обм.НН") == approx(bases_a[2] * (1 - 121 / 230))
    assert values(result, "overcurrent_hv", "overcurrent_mv") == ["не предусмотрен"] * 2
    assert failed(card) == {"tap_range", "ct_lv", "known_below_lv", "outward_mv"}


def test_the_differential_counts_one_changer_and_drops_the_zero_sequence():
    project = keeping(MAIN)
    project["calculations"][0]["inputs"]["mv_tap_range_percent"] = 12
    result = results(project)[MAIN]
    assert support.step(result, "ΔU_рпн") == 0.12
    assert failed(result.cards[0]) == {"outward_hv", "outward_mv"}
    # One phase to earth at the MV terminals, fed from the weakest system alone. All is referred to 230 kV.
    high, middle, low = (1j * uk / 100 * 230**2 / 125 for uk in (14, -3, 31))
    positive = 22j + 60 * complex(0.098, 0.429) + high + middle
    zero = parallel(32j + 60 * complex(0.25, 1.29) + high, low) + middle
    sequence_a = 230_000 / sqrt(3) / abs(2 * positive + zero)
    assert support.step(result, "I_д.земСН") == approx(sqrt(3) * sequence_a / 313.8, rel=0.01)


def test_the_stages_towards_220_kv_are_graded_with_its_line():
    result = results(keeping(HIGH))[HIGH]
    card, line = result.cards[0], 60 * complex(0.098, 0.429)
    assert values(result, "zone_delay_1", "zone_delay_2", "earth_delay_1", "earth_delay_2") == [
        0.5,
        2.5,
        1,
        2,
    ]
    first = bounds(result, card.row("zone_reach_1"))
    assert first[f"согласование с ДЗ «{LINE_220}»"] == approx(0.85 * 0.9 * 22)
    load_ohm = 0.8 * 220_000 / (sqrt(3) * 1.5 * 315) / (1.2 * 1.05 * cos(radians(75 - 30)))
    assert first["отстройка от нагрузки"] == approx(load_ohm)
    seen_ohm = abs(line) / cos(cmath.phase(line) - radians(75))
    assert fault(result, "reserve_max_ohm").value == approx(seen_ohm, rel=1e-3)
    # Graded with the line's first stage it would not see its own bus, so it takes the second.
    assert values(result, "earth_pickup_1", "earth_pickup_2") == approx([1.1 * 250, 1.1 * 120], rel=0.01)
    assert failed(card) == set()


def test_a_line_with_unknown_earth_stages_fails_the_card_unless_a_time_covers_it():
    project = keeping(MIDDLE)
    without_stages(project, "ВЛ на Рудничную", "zero_sequence")
    result = results(project)[MIDDLE]
    assert failed_names(result) == [
        "Известны уставки ТНЗНП присоединения «ВЛ 110 кВ Перевальная – Рудничная»"
    ]
    assert values(result, "earth_1") == ["выведена"]


@pytest.mark.parametrize(("delay_s", "holds"), [(2.5, True), (1.5, False)])
def test_a_typed_time_covers_the_unknown_and_is_compared_with_the_known(delay_s, holds):
    project = keeping(MIDDLE)
    without_stages(project, "ВЛ на Рудничную", "zero_sequence")
    project["calculations"][0]["inputs"]["network_delay_s"] = delay_s
    result = results(project)[MIDDLE]
    assert (failed(result.cards[0]) == set()) == holds
    assert values(result, "earth_delay_2") == [max(delay_s, 2) + 0.5]
    assert check(result.cards[0], "earth_reserve").value == approx(1.2 / 0.95, rel=0.01)


def trial_failures(project, **settings):
    override(next(each for each in project["calculations"] if each["title"] == MIDDLE), "T", **settings)
    revision = revisions(project)[MIDDLE]
    card = tried(revision, revision.result)[0].cards[0]
    return " ".join(f"{each.name}: {each.advice}" for each in card.checks if each.is_of_trial and each.fails)


def test_the_trial_catches_stages_that_outrun_the_lines():
    found = trial_failures(keeping(MIDDLE), zone_delay_2=0.2, earth_delay_2=0.2)
    assert "Излишнее срабатывание: ДЗ, II ступень" in found and "срабатывание: ТЗНП, II ступень" in found


def test_the_trial_catches_a_zone_that_sees_only_its_bus_and_one_that_sees_the_load():
    """600 A at 0.95·110 kV are 100 Ω. A circle of 230 Ω at 75° reaches 163 Ω at 30°, and 60 Ω at 0°."""
    secondary = {"zone_reach_1": 0.15, "zone_reach_2": 42}  # times 5.5
    found = trial_failures(support.example("autotransformer-220"), **secondary)
    assert "Ступень бездействует: КЗ на смежном участке" in found and "Пускается от рабочего тока" in found


@pytest.mark.parametrize("titles", [(MAIN, HIGH, MIDDLE), (MAIN, HIGH)])
def test_a_line_waits_for_the_stages_on_the_far_side(titles):
    project = keeping(*titles)
    bus = "ПС Хребтовая / СШ 220 кВ"
    terminal = add_terminal(project, bus, "КСЗ", "she2607-021", 220, 600, line=LINE_220)
    calculate(project, "line-backup", "Линия", line=LINE_220, terminal=terminal)
    line = results(project)["Линия"]
    is_known = MIDDLE in titles
    assert (f"Известны уставки ТЗНП присоединения «{AT}»" not in failed_names(line)) == is_known
    assert values(line, "zone_delay_3") == [(3 if is_known else 1.2) + 0.5]


@pytest.mark.parametrize("titles", [(MAIN, HIGH, MIDDLE), (MAIN,)])
def test_a_generators_transformer_waits_for_the_stages_on_the_far_side(titles):
    project, terminals = keeping(*titles), f"{STATION} / Г"
    for stage in (each for each in project["protection_stages"] if "Хребтовую" in each["bay"]):
        stage["time_s"] *= 2
    project["buses"].append({"substation": STATION, "name": "Г", "voltage_kv": 10.5})
    plate = {"power_mva": 80, "u_hv_kv": 121, "u_lv_kv": 10.5, "uk_percent": 10.5, "tap_range_percent": 0}
    buses = {"bus_hv": f"{STATION} / СШ 110 кВ", "bus_lv": terminals, "hv_neutral_earthed": True}
    project["transformers"].append({"substation": STATION, "name": "Т", **plate, **buses})
    machine = {"power_mw": 63, "cos_phi": 0.8, "voltage_kv": 10.5, "xd_subtransient_pu": 0.15, "x2_pu": 0.18}
    project["generators"] = [{"substation": STATION, "name": "Г", "bus": terminals, **machine}]
    unit = {"transformer": f"{STATION} / Т"}
    terminal = add_terminal(project, buses["bus_hv"], "Т 110", "she2607-155", 110, 600, **unit)
    add_terminal(project, terminals, "Т 10", "she2607-155", 10.5, 8000, **unit)
    calculate(project, "transformer", "Блок", terminal=terminal, self_start=1, **unit)
    block = results(project)["Блок"]
    lacking = [name for name in failed_names(block) if AT in name]
    if HIGH in titles:  # the 220 kV line's last stages, then the autotransformer's, then these
        assert values(block, "delay_lv", "earth_delay_hv") == [4 + 0.5 + 0.4, 3 + 0.5 + 0.4]
    assert len(lacking) == (0 if HIGH in titles else 2)


def test_two_in_parallel_wait_for_the_lines_and_not_for_each_other():
    project = keeping(MAIN, HIGH, MIDDLE)
    for section in ("transformers", "current_transformers", "bays", "terminals", "calculations"):
        for each in [each for each in project[section] if "АТ-1" in each.get("name", each.get("title"))]:
            twin = copy.deepcopy(each)
            for record in (twin, twin.get("inputs", {})):
                record |= {k: v.replace("АТ-1", "АТ-2") for k, v in record.items() if isinstance(v, str)}
            project[section].append(twin)
    project["buses"].append({"substation": STATION, "name": "2 СШ 10 кВ", "voltage_kv": 10})
    project["transformers"][-1]["bus_lv"] = project["bays"][-1]["bus"] = f"{STATION} / 2 СШ 10 кВ"
    project["calculations"][3]["tables"] = {
        "below": [{"name": "Ф", "side": "lv", "relay": "digital", "pickup_a": 600, "time_s": 2.4}]
    }
    found = results(project)
    # Each sees the other's LV bus: 1.2 s at the first, 2.8 s at the second.
    assert values(found[MIDDLE], "zone_delay_2", "earth_delay_2") == [3.3, 2.5]
    assert values(found[HIGH.replace("АТ-1", "АТ-2")], "zone_delay_2", "earth_delay_2") == [2.5, 2]
    assert [
        name for title in (HIGH, MIDDLE) for name in failed_names(found[title]) if "Известны" in name
    ] == []


def test_typed_currents_give_all_four_stages():
    project = keeping(MIDDLE)
    calculation = project["calculations"][0]
    calculation["inputs"] |= {"first_delay_s": 0.1, "network_delay_s": 2}
    currents = {"through_a": 3000, "earth_bus_min_a": 2400, "earth_reserve_min_a": 300}
    currents |= {"earth_first_max_a": 1000, "earth_last_max_a": 100}
    ohms = {"first_zone_min_ohm": 10, "reserve_max_ohm": 80}
    calculation |= {"fault_source": "typed", "faults": {"T": currents | ohms}}
    result = support.calculate(project)
    pickups = values(result, "earth_pickup_1", "earth_pickup_2", "zone_reach_1")
    assert pickups == approx([1100, 1.25 * 0.05 * 3000, 7.65], rel=0.02)
    assert values(result, "zone_delay_1", "zone_delay_2", "earth_delay_1", "earth_delay_2") == [0.6, 2.5] * 2
    load_ohm = 0.8 * 110_000 / (sqrt(3) * 1.5 * 600) / (1.2 * 1.05 * cos(radians(45)))
    assert check(result.cards[0], "zone_reserve").value == approx(load_ohm / 80, rel=0.02)
    assert failed(result.cards[0]) == {"zone_reserve"}
    failure_a = 0.1 * 125_000 / sqrt(3) / 121
    assert values(result, "failure_current", "failure_delay") == approx([failure_a, 0.3], rel=0.01)


def test_a_side_that_it_does_not_feed_needs_no_stages():
    project = keeping(MAIN, HIGH)
    del project["systems"][1]
    found = revisions(project)
    assert "нет источника, питающего КЗ на стороне ВН" in found[HIGH].run_error
    assert failed(found[MAIN].result.cards[0]) == {"outward_mv"}


@pytest.mark.parametrize(
    ("section", "change", "named"),
    [
        ("transformers", {"vector_group": "Yy0d11", "tap_side": "hv"}, "не автотрансформатор"),
        ("voltage_transformers", {"primary_kv": 110}, "не подходит"),
        ("calculations", {"fault_source": "typed", "faults": {"T": {"through_a": 2000}}}, "Без модели сети"),
    ],
)
def test_bad_input_is_named(section, change, named):
    project = keeping(HIGH)
    project[section][0] |= change
    assert named in refusal(project)


def with_short_line():
    project = keeping(MIDDLE)
    project["systems"][1] |= {"x1_ohm": 200, "x1_min_ohm": 200}  # little infeed
    short = next(each for each in project["lines"] if each["name"].endswith("Рудничная"))
    short["length_km"], project["lines"][1]["length_km"] = 4, 70
    for stage in project["protection_stages"]:
        if stage["bay"].endswith("Рудничную") and stage.get("reach_ohm"):
            stage["reach_ohm"] /= 10  # or the line's own zones would trip first
    return project


def add_stage(project, bay, function, time_s, **setting):
    stage = {"bay": bay, "name": function, "function": function, "relay": "digital", "time_s": time_s}
    project["protection_stages"].append(stage | setting)


def with_remote_transformer(power_mva):
    project, high, low = with_short_line(), f"{NEXT} / СШ 110 кВ", f"{NEXT} / СШ 10 кВ"
    project["buses"].append({"substation": NEXT, "name": "СШ 10 кВ", "voltage_kv": 10})
    project["transformers"].append(
        {"substation": NEXT, "name": "Т", "power_mva": power_mva, "u_hv_kv": 115, "u_lv_kv": 11}
        | {"uk_percent": 10.5, "hv_neutral_earthed": False, "bus_hv": high, "bus_lv": low}
    )
    project["bays"].append({"substation": NEXT, "name": "Т", "bus": high, "transformer": f"{NEXT} / Т"})
    add_stage(project, f"{NEXT} / Т", "overcurrent", 3.4, pickup_a=700)
    project["bays"].append({"substation": NEXT, "name": "Ввод", "bus": low, "transformer": f"{NEXT} / Т"})
    add_stage(project, f"{NEXT} / Ввод", "overcurrent", 3.1, pickup_a=100 * power_mva)
    return project


@pytest.mark.parametrize(("power_mva", "delay_s"), [(63, 3.4 + 0.5), (6.3, 2.5 + 0.5)])
def test_the_second_zone_waits_for_a_transformer_that_it_sees_past_a_short_line(power_mva, delay_s):
    result = results(with_remote_transformer(power_mva))[MIDDLE]
    reach_ohm, found_s = values(result, "zone_reach_2", "zone_delay_2")
    behind = 4 * complex(0.249, 0.427) + 0.105j * 115**2 / power_mva
    assert (abs(behind) < reach_ohm * cos(cmath.phase(behind) - radians(75))) == (power_mva == 63)
    assert found_s == delay_s


@pytest.mark.parametrize(
    ("power_mva", "delay_s", "outruns"), [(63, 3, True), (63, 3.9, False), (6.3, 3, False)]
)
def test_the_trial_follows_the_second_zone_behind_that_transformer(power_mva, delay_s, outruns):
    found = trial_failures(with_remote_transformer(power_mva), zone_delay_2=delay_s)
    assert (f"Излишнее срабатывание: ДЗ, II ступень (КЗ: шины {NEXT}" in found) == outruns


def with_further_line(has_stages=True):
    """5 km more, to a weak source. Its stages are slower than any on the autotransformer's bus."""
    project, far, bay = with_short_line(), "ТЭЦ / 110", f"{NEXT} / На ТЭЦ"
    project["substations"].append({"name": "ТЭЦ"})
    project["buses"].append({"substation": "ТЭЦ", "name": "110", "voltage_kv": 110})
    source = {"emf_kv": 115, "x1_ohm": 300, "x0_ohm": 300}
    project["systems"].append({"substation": "ТЭЦ", "name": "С", "bus": far} | source)
    ends = {"name": "На ТЭЦ", "bus_from": f"{NEXT} / СШ 110 кВ", "bus_to": far, "length_km": 5}
    project["lines"].append(project["lines"][1] | ends)
    project["bays"].append({"substation": NEXT, "name": "На ТЭЦ", "bus": ends["bus_from"], "line": "На ТЭЦ"})
    if has_stages:
        add_stage(project, bay, "distance", 4.2, reach_ohm=20, direction="forward")
        add_stage(project, bay, "zero_sequence", 3.6, pickup_a=100, direction="forward")
    return project


def test_the_second_stages_wait_for_a_further_line_that_leads_to_a_source():
    result = results(with_further_line())[MIDDLE]
    assert values(result, "zone_delay_2", "earth_delay_2") == [4.2 + 0.5, 3.6 + 0.5]


def test_the_trial_follows_the_second_zone_along_that_line():
    project = with_further_line()
    project["lines"][-1]["length_km"] = 20  # past the short line's own zones
    assert "Излишнее срабатывание: ДЗ, II ступень" in trial_failures(project, zone_delay_2=3)


def test_a_further_line_with_unknown_stages_fails_the_card():
    names = failed_names(results(with_further_line(has_stages=False))[MIDDLE])
    assert {f"Известны уставки {what} присоединения «На ТЭЦ»" for what in ("резервных защит", "ТНЗНП")} <= {
        *names
    }


def test_a_ct_must_measure_an_earth_fault_outside():
    project = keeping(MAIN)
    project["transformers"][0]["tap_range_percent"] = 0
    for each in project["current_transformers"]:
        each |= {"accuracy_limit_factor": 20, "rated_burden_va": 30, "burden_ohm": 1.2}
    del project["systems"][1]
    high, middle, low = (1j * uk / 100 * 230**2 / 125 for uk in (14, -3, 31))
    positive = 15j + 60 * complex(0.098, 0.429) + high + middle
    zero = parallel(20j + 60 * complex(0.25, 1.29) + high, low) + middle
    one_phase_a = sqrt(3) * 230_000 / abs(2 * positive + zero) * 230 / 121
    assert check(results(project)[MAIN].cards[0], "ct_error_mv").value == approx(one_phase_a / 1000, rel=0.01)
