"""A generator finds its scheme and the protections that it backs up. Expected values are by reactances."""

from math import hypot

import pytest
from pytest import approx

from tests import support
from tests.generator.cases import OFF, ON, bound, failing, values
from tests.transformer.support import override
from tests.zones.support import WIRE, cards, failed, wrong
from tests.zones.test_transformer import protect

pytestmark = pytest.mark.django_db
BUS, BASE_OHM = "ЭС / ГРУ", 10.5**2 / 15
TRANSFORMER_OHM = 0.105 * 10.5**2 / 25


def high_set(x_pu, *outside_pu):
    """(34), (27) and (29), with these reactances in parallel beyond the terminals."""
    emf = hypot(1 + 0.6 * x_pu, 0.8 * x_pu)
    return 1.3 * 0.22 * (emf + 1) / (x_pu + 1 / sum(1 / each for each in outside_pu))


def untyped():
    """Two generators of 12 MW on one bus, with nothing said of their surroundings."""
    project = wrong("two-generators")
    for name in ("scheme", "transformer", "feeder_time_s"):
        del project["calculations"][0]["inputs"][name]
    return project


def test_a_typed_isolation_yields_to_a_tie_with_the_system():
    result = support.calculate(wrong("not-isolated"))
    outer_pu = (TRANSFORMER_OHM + 8 * (10.5 / 115) ** 2) / (10.5**2 / 1.875)
    assert bound(result, "diff_high_set") == approx(high_set(0.16, outer_pu, 0.16), rel=1e-4)
    assert values(result, "diff_high_set", "field", "slip1", "slip2") == [3.57, ON, ON, ON]
    assert failing(result) == {"register_scheme", "slip1_calculated", "slip2_calculated", "input_range_line"}


@pytest.mark.parametrize("layout", ["typed", "found", "closed coupler"])
def test_a_generator_on_the_same_bus_adds_to_the_swing_current(layout):
    project = wrong("two-generators") if layout == "typed" else untyped()
    if layout == "closed coupler":
        project["buses"].append({"substation": "ЭС", "name": "ГРУ-2", "voltage_kv": 10.5})
        coupler = {"substation": "ЭС", "name": "СВ", "bus_a": BUS, "bus_b": "ЭС / ГРУ-2", "in_service": True}
        project["couplers"] = [coupler]
        project["generators"][1]["bus"] = project["transformers"][0]["bus_lv"] = "ЭС / ГРУ-2"
    result = support.calculate(project)
    outer_pu = (TRANSFORMER_OHM + 25 * (10.5 / 115) ** 2) / BASE_OHM
    assert bound(result, "diff_high_set") == approx(high_set(0.145, outer_pu, 0.145), rel=1e-4)
    assert values(result, "diff_high_set", "slip2") == [2.98, ON]
    unknown = [f"Известны уставки резервных защит присоединения «ЭС / {name}»" for name in "ТС"]
    start = "Чувствительность пуска по напряжению в зоне резервирования"  # two machines hold the voltage up
    assert failed(result.cards[0]) == [*([] if layout == "typed" else unknown), start]


@pytest.mark.parametrize("coupler", ["none", "closed", "open", "asked for"])
def test_a_generator_waits_for_the_buses_to_split_only_if_they_can(coupler):
    project = untyped()
    project["calculations"][0]["inputs"]["feeder_time_s"] = 2
    if coupler in ("closed", "open"):
        project["buses"].append({"substation": "ЭС", "name": "ГРУ-2", "voltage_kv": 10.5})
        ends = {"bus_a": BUS, "bus_b": "ЭС / ГРУ-2", "in_service": coupler == "closed"}
        project["couplers"] = [{"substation": "ЭС", "name": "СВ", **ends}]
    elif coupler == "asked for":
        override(project["calculations"][0], "G", act_oc2_t1="Отключение СВ")
    marks, t1, t2 = values(support.calculate(project), "act_oc2_t1", "oc2_t1", "oc2_t2")
    splits = coupler != "none"
    assert ("Отключение СВ" in marks, t1, t2) == (splits, approx(2 + 0.3), approx(2 + 0.3 + 0.3 * splits))


def test_two_step_up_transformers_work_in_parallel():
    project = untyped()
    del project["generators"][1]
    project["transformers"].append(project["transformers"][0] | {"name": "Т-2"})
    result = support.calculate(project)
    outer_pu = (TRANSFORMER_OHM / 2 + 25 * (10.5 / 115) ** 2) / BASE_OHM
    assert bound(result, "diff_high_set") == approx(high_set(0.145, outer_pu), rel=1e-3)
    assert support.step(result, "X_т") == approx(TRANSFORMER_OHM / 2)
    assert values(result, "slip1", "slip2") == [ON, OFF]


def with_cable(project):
    project["substations"].append({"name": "РП"})
    project["buses"].append({"substation": "РП", "name": "10", "voltage_kv": 10.5})
    project["lines"] = [{"name": "КЛ", "bus_from": BUS, "bus_to": "РП / 10", "length_km": 1, **WIRE}]
    return project


@pytest.mark.parametrize("has_system", [True, False])
def test_a_line_may_be_the_tie_with_the_system(has_system):
    project = with_cable(untyped())
    del project["generators"][1], project["transformers"], project["buses"][1]
    system = {"substation": "РП", "name": "С", "bus": "РП / 10", "emf_kv": 10.5, "x1_ohm": 0.5}
    project["systems"] = [system] if has_system else []
    project["calculations"][0]["inputs"]["scheme"] = "isolated"
    result = support.calculate(project)
    assert values(result, "slip1") == [ON if has_system else OFF]
    assert ("register_scheme" in failing(result)) is has_system
    assert "Известны уставки токовой защиты присоединения «КЛ»" in failed(result.cards[0])
    if has_system:
        outer_pu = abs(complex(0.42, 0.38 + 0.5)) / BASE_OHM
        assert bound(result, "diff_high_set") == approx(high_set(0.145, outer_pu), rel=1e-3)


def test_a_typed_reactance_is_held_against_the_model():
    project = wrong("two-generators")
    project["calculations"][0]["inputs"]["x_system_ohm"] = 25  # of the 110 kV side
    result = support.calculate(project)
    assert values(result, "diff_high_set") == [2.98]
    assert failing(result) == {"register_reactance", "start_voltage_sensitivity"}


@pytest.mark.parametrize(
    ("feeder_s", "network_s", "typed_s", "expected_s"),
    [(1.6, 0.5, None, 1.9), (0.5, 2.2, None, 2.5), (1.6, 0.5, 1, 1.9), (0.5, 2.2, 1, 2.5)],
)
def test_the_backup_stage_waits_for_its_bus_and_the_network_above(feeder_s, network_s, typed_s, expected_s):
    project = with_cable(untyped())
    project["calculations"][0]["inputs"]["feeder_time_s"] = typed_s
    protect(project, "КЛ", BUS, 300, feeder_s, line="КЛ")
    protect(project, "Т", "ЭС / 110", 200, 0.9, transformer="ЭС / Т")
    protect(project, "ВЛ", "ЭС / 110", 400, network_s, system="ЭС / С")
    result = support.calculate(project)
    assert values(result, "oc2_t1") == [expected_s]
    around = [
        key.partition("_")[0] for key in failing(result) if key.startswith(("known", "backup", "covers"))
    ]
    assert around == (["covers"] if typed_s else [])


def test_a_generator_waits_for_its_transformers_card_and_takes_its_bays_time():
    project, other = untyped(), wrong("transformer-generator")
    project["transformers"][0]["tap_range_percent"] = 0
    for section in ("current_transformers", "terminals"):
        project[section] += [each | {"substation": "ЭС"} for each in other[section]]
    project["terminals"][-1] |= {"ct": "ЭС / ТТ Т", "vt": "ЭС / ТН"}
    inputs = {"transformer": "ЭС / Т", "terminal": "ЭС / Т", "ct_lv": "ЭС / 10", "load_lv_a": 1400}
    project["calculations"].append(other["calculations"][0] | {"inputs": inputs, "tables": {}})
    protect(project, "ВЛ", "ЭС / 110", 400, 1, system="ЭС / С")
    project["bays"].append(
        {"substation": "ЭС", "name": "Г", "bus": BUS, "generator": "ЭС / Г-1", "opening_s": 0.2}
    )
    card = cards(project)["g6"]
    assert card.row("oc2_t1").primary == approx(1 + 0.4 + 0.4 + 0.3)
    assert card.row("failure_time").primary == approx(0.2 + 0.065 + 0.02 + 0.1)
