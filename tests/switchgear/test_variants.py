"""What the case does not reach. Expected values are worked out here."""

import cmath
import math

import pytest
from pytest import approx

from tests.common.bays import check, drafts_of, limits, only, refusal, results_of, row, shipped, values
from tests.support import step

pytestmark = pytest.mark.django_db
SQRT3 = math.sqrt(3)


def faults(result):
    return {entry.source.rpartition(":")[2]: entry.value for entry in result.of_kind("fault")}


def warned(result, words):
    return any(words in each for each in result.warnings)


def current(line_ohm=0j, system_ohm=9):
    """At 10 kV in switchgear-tables: the system and one 4 MVA transformer in series with the lines."""
    ratio = 10.5 / 35
    return 37_000 * ratio / SQRT3 / abs(1j * (system_ohm * ratio**2 + 0.075 * 10.5**2 / 4) + line_ohm)


HEAD, TAIL, CABLE = 3.5 * (0.42 + 0.38j), 6 * (0.6 + 0.39j), 4.2 * (0.326 + 0.083j)


def test_the_currents_of_a_line_come_from_the_register():
    recloser, feeder, *_ = shipped("switchgear-tables")
    expected = {
        "near_max_a": current(),
        "near_min_a": current(0, 14),
        "far_max_a": current(HEAD),
        "far_min_a": current(HEAD, 14),
        "reserve_min_a": current(HEAD + TAIL, 14),
        "back_max_a": 0,
        "through": current(HEAD),
    }
    assert faults(feeder) == approx(expected, rel=1e-4, abs=1e-3)
    behind = HEAD + TAIL + 0.045j * 10**2 / 0.25
    found = [faults(recloser)[key] for key in ("near_max_a", "behind_max_a", "behind_min_a")]
    assert found == approx([current(HEAD), current(behind), current(behind, 14)], rel=1e-4)
    assert step(recloser, "ΣI_ном.т") == approx(250 / (SQRT3 * 10))


def test_the_currents_of_the_bus_breakers_come_from_the_register():
    section, incomer = shipped("switchgear-tables")[3:5]
    expected = {"bus_max_a": current(), "bus_min_a": current(0, 14), "reserve_min_a": current(HEAD, 14)}
    expected["through"] = current()
    assert faults(section) == approx(expected, rel=1e-4)
    residual_kv = SQRT3 * current(HEAD) * abs(HEAD) / 1000
    assert faults(incomer) == approx(expected | {"residual_max_kv": residual_kv}, rel=1e-4)


def test_a_closed_section_breaker_carries_only_the_other_sections_share():
    project = only("switchgear-tables", 4)
    project["couplers"][0]["in_service"] = True
    project["calculations"] = project["calculations"][3:]
    del project["calculations"][0]["tables"]
    found = faults(results_of(project)[0])
    # Two transformers in parallel: each sees the system's impedance twice.
    assert [found["bus_max_a"], found["bus_min_a"]] == approx([current(), current(0, 2 * 14)], rel=1e-3)


def test_after_a_transfer_a_feeder_is_fed_by_the_weaker_transformer():
    project = only("switchgear-tables", 4)
    project["transformers"][1]["power_mva"] = 2.5
    project["calculations"] = project["calculations"][3:]
    del project["calculations"][0]["tables"]
    exact = current(HEAD + TAIL + 0.075j * 10.5**2 * (1 / 2.5 - 1 / 4), 14)
    assert faults(results_of(project)[0])["reserve_min_a"] == approx(exact, rel=1e-4)


def test_a_fault_at_the_reach_of_the_cutoff_gives_its_pickup():
    feeder = shipped("switchgear-tables")[1]
    assert current(step(feeder, "l_то.макс") / 100 * HEAD) == approx(
        row(feeder, "cutoff_pickup").primary, rel=1e-3
    )
    assert step(feeder, "φ_л") == approx(math.degrees(cmath.phase(HEAD)))


def test_the_reach_for_a_two_phase_fault():
    feeder, angle = shipped("feeder-6kv")[0], cmath.rect(1, math.atan2(0.435, 0.118))
    # In units of the source's reactance the whole line is what brings 45 900 A down to 3350 A.
    line = next(n / 1000 for n in range(20_000) if abs(1j + n / 1000 * angle) >= 45900 / 3350) * angle
    at_reach = SQRT3 / 2 * 45900 / abs(1j + step(feeder, "l_то.мин") / 100 * line)
    assert at_reach == approx(5676, rel=1e-3)


def test_a_short_cable_loses_its_cutoff_and_gets_a_delayed_one():
    cable = shipped("switchgear-tables")[2]
    assert row(cable, "cutoff").primary == "не предусмотрена"
    assert current() / (1.2 * current(CABLE)) == approx(1.01, abs=0.005)
    assert "kч = 1,01 при требуемом 1,2" in row(cable, "cutoff").remark and "выведена" in cable.verdicts[0]
    assert limits(cable, "delayed_pickup") == approx([1.1 * 162.81, 1.1 * 780, 5 * 1630 / (SQRT3 * 10)])
    assert values(cable, "delayed_delay", "oc_delay") == [0.4, 1]  # a static relay below
    assert check(cable, "delayed_sensitivity").value == approx(SQRT3 / 2 * current(CABLE, 14) / 858, rel=1e-4)


def test_voltage_start_frees_the_incomer_from_self_start_but_not_its_bus_protection():
    incomer, load = shipped("switchgear-tables")[4], 1.4 * 4000 / (SQRT3 * 10.5)
    assert limits(incomer, "oc_pickup")[0] == approx(1.2 / 0.94 * load)
    assert limits(incomer, "bus_pickup")[1] == approx(1.2 * 1.6 / 0.94 * load)
    assert limits(incomer, "start_voltage") == approx([6000, 9000 / 1.1 / 1.05])
    assert limits(incomer, "start_negative") == approx([0.06 * 10_000 / SQRT3])
    residual = SQRT3 * current(HEAD) * abs(HEAD)
    assert check(incomer, "voltage_sensitivity").value == approx(1.05 * 6000 / residual, rel=1e-4)


@pytest.fixture
def project():
    return only("feeder-6kv")


@pytest.mark.parametrize(
    ("connection", "group", "share"),
    [
        ("star", "star_delta", 1),
        ("open_star", "star_delta", 0.5),
        ("open_star", "star_star", SQRT3 / 2),
        ("open_star", "", 0.5),
        ("open_star_3", "star_delta", 1),
    ],
)
def test_sensitivity_behind_a_transformer_follows_the_windings_and_the_cts(project, connection, group, share):
    project["calculations"][0]["inputs"] |= {"ct_connection": connection, "transformer_group": group}
    assert check(results_of(project)[0], "behind").value == approx(share * 1080 / 476.32)


def test_the_earth_fault_delay_is_graded_with_the_calculations_below():
    project = only("switchgear-tables", 2)
    earth = {"earth_sensor": "core", "network_capacitive_a": 12, "capacitive_a_per_km": 0.03, "cables": 2}
    recloser, feeder = project["calculations"]
    recloser["inputs"] |= earth | {"earth_below_s": 0.7}
    feeder["inputs"] |= earth | {"core_ratio": 25}
    lower, upper = results_of(project)
    assert values(lower, "earth_delay") + values(upper, "earth_delay") == [1, 1.3]
    assert step(lower, "I_Cл") == approx(2 * 0.03 * 6)


def test_the_capacitive_current_of_the_calculations_below_counts():
    project = only("switchgear-tables", 2)
    earth = {"earth_sensor": "core", "network_capacitive_a": 12, "capacitive_a_per_km": 0.03}
    recloser, feeder = project["calculations"]
    recloser["inputs"] |= earth | {"further_capacitive_a": 1}
    feeder["inputs"] |= earth | {"core_ratio": 25}
    upper = results_of(project)[1]
    assert limits(upper, "earth_pickup") == approx([1.2 * 2 * (0.03 * (3.5 + 6) + 1)])
    assert not warned(upper, "ёмкостный ток")


def test_lines_beyond_the_far_bus_with_no_capacitive_current_fail_the_card():
    project = only("switchgear-tables", 2)
    earth = {
        "earth_sensor": "core",
        "network_capacitive_a": 12,
        "capacitive_a_per_km": 0.03,
        "core_ratio": 25,
    }
    project["calculations"][1]["inputs"] |= earth
    failing = [check.name for check in results_of(project)[1].cards[0].checks if check.fails]
    assert failing == ["Известен ёмкостный ток сети за линией"]


def test_the_step_waits_for_the_breaker_of_the_calculation_below():
    project = only("feeder-6kv", 2)
    project["calculations"][0]["inputs"]["opening_s"] = 0.185
    feeder, section = results_of(project)
    assert row(section, "oc_delay").primary - row(feeder, "oc_delay").primary == approx(
        0.185 + 0.065 + 0.05 + 0.1
    )


def test_a_source_beyond_the_line_raises_the_cutoff_and_is_told():
    project = only("switchgear-tables", 3)
    del project["calculations"][:2]
    project["calculations"][0]["inputs"] |= {"shots": 1, "drive_ready_s": 0.5}
    source = {"substation": "РП Элеватор", "name": "ГПУ", "bus": "РП Элеватор / 10 кВ", "emf_kv": 11.1}
    project["systems"].append(source | {"x1_ohm": 2})
    [cable] = results_of(project)
    assert limits(cable, "cutoff_pickup")[-1] == approx(1.2 * 11_100 / SQRT3 / abs(2j + CABLE), rel=1e-3)
    assert check(cable, "back_feed").fails and check(cable, "reclosing_check").fails
    assert "Известны уставки защиты другого конца" in " ".join(
        c.name for c in cable.cards[0].checks if c.fails
    )


def test_a_protection_below_that_sees_more_than_the_far_end_is_told():
    project = only("switchgear-tables", 2)
    project["calculations"][0]["faults"] = {"all": {"near_max_a": 2000}}
    typed = {"near_max_a": 1900, "far_max_a": 1200, "far_min_a": 1100}
    project["calculations"][1] |= {"fault_source": "typed", "faults": {"all": typed}}
    assert warned(results_of(project)[1], "ближе к источнику")
    assert not warned(shipped("switchgear-tables")[1], "ближе к источнику")


def test_a_protection_behind_a_known_transformer_is_referred_by_its_windings():
    project = only("switchgear-tables")
    project["transformers"][2]["u_lv_kv"] = 0.42
    breaker = {"name": "Ввод", "relay": "digital", "voltage_kv": 0.4, "pickup_a": 900, "time_s": 0.3}
    project["calculations"][0]["tables"]["below"] = [breaker | {"other_load_a": 0}]
    assert limits(results_of(project)[0], "oc_pickup")[1] == approx(1.1 * 2 / SQRT3 * 0.42 / 10 * 900)


@pytest.mark.parametrize(("secondary_a", "least_a"), [(5, "0,350"), (1, "0,070")])
def test_no_breaker_failure_current_lies_under_the_terminals_least(project, secondary_a, least_a):
    project["current_transformers"][0]["secondary_a"] = secondary_a
    override = {"secondary": 0.06 * secondary_a, "reason": "Проверка"}
    project["calculations"][0]["overrides"] = {"A": {"failure_pickup": override}}
    pickup = row(results_of(project)[0], "failure_pickup")
    assert pickup.blocks and pickup.range_text.startswith(f"от\u00a0{least_a};")


def test_oversized_cts_leave_breaker_failure_blind_to_faults_that_the_line_trips(project):
    project["current_transformers"][0]["primary_a"] = 8000
    found = check(results_of(project)[0], "failure_sensitivity")
    assert found.fails and found.value == approx(0.07 * 8000)


def test_the_voltage_bay_waits_for_a_dependent_incomer_at_the_current_of_the_sag():
    incomer, bay = shipped("switchgear-tables")[4:]
    pickup, factor = values(incomer, "oc_pickup", "oc_factor")

    def time(multiple):
        return factor * 0.14 / (multiple**0.02 - 1)

    least = current(0, 14) / pickup
    assert limits(bay, "loss_delay")[0] == approx(time(0.6 * least) + 0.3, rel=1e-4)
    assert limits(bay, "second_delay")[1] == approx(time(0.5 * least) + 0.3, rel=1e-4)
    assert limits(bay, "zero_delay") == approx([time(1.1) + 0.3])
    assert not warned(bay, "не ввод") and not warned(bay, "обычных 100 В")


@pytest.fixture
def bay():
    """A project with the voltage bay alone."""
    project = only("feeder-6kv", 4)
    del project["calculations"][:3]
    project["calculations"][0]["inputs"] |= {"incomer": None, "protection_s": 1.4}
    return project


def test_essential_motors_outlast_a_late_transfer(bay):
    bay["calculations"][0]["inputs"] |= {"upstream_protection_s": 3, "upstream_reclosing_s": 6}
    assert values(results_of(bay)[0], "loss_delay", "second_delay") == approx([3 + 6 + 2.5, 11.5 + 1])


def test_an_open_delta_entered_as_for_an_earthed_network_is_told(bay):
    bay["voltage_transformers"][0]["open_delta_v"] = 173.2
    assert warned(results_of(bay)[0], "обычных 100 В")


def test_a_voltage_bay_that_waits_for_a_feeder_is_told():
    project = only("feeder-6kv", 4)
    del project["calculations"][1:3]
    project["calculations"][1]["inputs"]["incomer"] = project["calculations"][0]["title"]
    assert warned(results_of(project)[1], "не ввод этой секции")


def test_a_weak_source_leaves_the_bus_protection_no_setting():
    project = only("feeder-6kv", 2)
    project["calculations"][1]["faults"]["all"] = {"bus_max_a": 3000, "bus_min_a": 2200}
    section = results_of(project)[1]
    assert row(section, "bus_pickup").status == "conflict" and check(section, "sensitivity").fails


@pytest.mark.parametrize(("key", "value"), [("oc_pickup", 0), ("oc_delay", -1), ("cutoff_pickup", -5)])
def test_a_senseless_setting_gets_a_message(project, key, value):
    project["calculations"][0]["overrides"] = {"A": {key: {"secondary": value, "reason": "Опечатка"}}}
    [draft] = drafts_of(project)
    assert "больше нуля" in draft.run_error or row(draft.result, key).blocks


@pytest.mark.parametrize(
    ("number", "part", "change", "field"),
    [
        (0, "inputs", {"core_ratio": None}, "inputs.core_ratio"),
        (0, "inputs", {"terminal": "ГРУ 6 кВ Заречной ТЭЦ / СВ 6 кВ"}, "inputs.terminal"),
        (0, "faults", {"far_min_a": 5000}, "faults.all.far_min_a"),
        (1, "faults", {"bus_min_a": 60_000}, "faults.all.bus_min_a"),
        (2, "faults", {"residual_max_kv": 40}, "faults.all.residual_max_kv"),
        (2, "inputs", {"transformer": None}, "inputs.transformer"),
        (2, "inputs", {"bus": "ГРУ 6 кВ Заречной ТЭЦ / 2 секция"}, "inputs.transformer"),
        (3, "inputs", {"protection_s": 1}, "inputs.protection_s"),
    ],
)
def test_contradictory_inputs_are_refused_at_their_field(number, part, change, field):
    project = only("feeder-6kv", number + 1)
    target = project["calculations"][number][part]
    target.get("all", target).update(change)
    assert f"{field}:" in refusal(project)
