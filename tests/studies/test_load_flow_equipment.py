"""Reactors, banks, motors and open-ended lines in the load flow, against a fixed-point iteration."""

import math

import pytest
from pytest import approx

from tests.network.paper import at, station, system, wire
from tests.studies.support import failure, outcome

pytestmark = pytest.mark.django_db
SLUG = "load-flows"
STUDY = [{"name": "Режим", "bus": at("А")}]


def far_voltage_kv(emf_kv, z_ohm, load_mva, shunt_siemens=0):
    voltage = emf_kv
    for _ in range(200):
        voltage = emf_kv - z_ohm * ((load_mva / voltage).conjugate() + shunt_siemens * voltage)
    return abs(voltage)


def plant():
    motor = {"name": "Д", "bus": at("Б"), "count": 2, "power_kw": 1520, "voltage_kv": 10, "cos_phi": 0.8}
    return station(
        {"А": 10, "Б": 10},
        systems=[system("А", 10.5, sk_mva=220.5)],
        series_reactors=[{"name": "Р", "bus_a": at("А"), "bus_b": at("Б"), "x_ohm": 0.7}],
        motors=[motor | {"efficiency_percent": 95, "starting_ratio": 5, "load_min_pu": 0.5}],
        capacitor_banks=[{"name": "БСК", "bus": at("Б"), "power_mvar": 3, "voltage_kv": 10}],
        shunt_reactors=[{"name": "ШР", "bus": at("Б"), "power_mvar": 1, "voltage_kv": 10}],
        neutral_earthings=[{"name": "ТЗН", "bus": at("Б"), "x0_ohm": 10, "device": "solid"}],
        load_flows=STUDY,
    )


def test_motors_and_shunts_behind_a_reactor():
    figures = outcome(plant(), SLUG).figures
    for level, share in (("maximum", 1), ("minimum", 0.5)):
        expected_kv = far_voltage_kv(10.5, 1.2j, share * (3.2 + 2.4j), 0.02j)
        assert figures[level]["buses"][at("Б")]["voltage_kv"] == approx(expected_kv, rel=1e-6)
        assert figures[level]["balance"]["shunts"]["q_mvar"] == approx(-0.02 * expected_kv**2, rel=1e-5)
        assert figures[level]["balance"]["imbalance"] == approx({"p_mw": 0, "q_mvar": 0}, abs=1e-5)


def test_a_scheme_switches_a_motor_and_a_bank():
    project = plant() | {"regimes": [{"name": "Стоп"}], "load_flows": [STUDY[0] | {"scheme_max": "Стоп"}]}
    project["switchings"] = [
        {"regime": "Стоп", "name": "1", "motor": at("Д")},
        {"regime": "Стоп", "name": "2", "capacitor_bank": at("БСК")},
    ]
    maximum = outcome(project, SLUG).figures["maximum"]
    assert maximum["buses"][at("Б")]["voltage_kv"] == approx(10.5 * 100 / 101.2, rel=1e-6)
    assert maximum["balance"]["load"]["p_mw"] == 0


@pytest.mark.parametrize("currents", [{"max_load_a": 100}, {"max_load_a": 150, "end_load_a": 100}])
def test_a_line_that_ends_in_a_load(currents):
    project = station(
        {"А": 10},
        systems=[system("А", 10.5, x1_ohm=0.5)],
        lines=[{"name": "Ф1", "bus_from": at("А"), "length_km": 5} | wire(0.4, 0.4) | currents],
        line_sections=[{"line": "Ф1", "name": "КЛ", "start_km": 0, "length_km": 1} | wire(0.2, 0.1)],
        load_flows=STUDY,
    )
    load_mva = math.sqrt(3) * complex(0.9, math.sqrt(0.19))
    expected_a = 1000 / far_voltage_kv(10.5, 1.8 + 2.2j, load_mva)
    assert outcome(project, SLUG).figures["maximum"]["lines"]["Ф1"]["current_a"] == approx(
        expected_a, rel=1e-5
    )


def transformer_and_load(p_mw, **changes):
    nameplate = {
        "name": "Т",
        "power_mva": 40,
        "u_hv_kv": 115,
        "u_lv_kv": 10.5,
        "bus_hv": at("А"),
        "bus_lv": at("1"),
    }
    return station(
        {"А": 110, "1": 10, "2": 10},
        systems=[system("А", 115, x1_ohm=5)],
        transformers=[nameplate | changes],
        loads=[
            {"name": "Цех", "bus": at("1"), "p_max_mw": p_mw, "q_max_mvar": 0, "p_min_mw": 0, "q_min_mvar": 0}
        ],
        load_flows=STUDY,
    )


def test_half_of_a_split_winding_has_half_the_rating():
    project = transformer_and_load(22, uk_percent=10, split_factor=3.5, bus_lv2=at("2"))
    assert outcome(project, SLUG).figures["maximum"]["transformers"][at("Т")]["loading_percent"] == approx(
        110
    )


def test_an_unknown_uk_is_asked_for_only_under_load():
    assert outcome(transformer_and_load(0), SLUG).figures["maximum"]["buses"][at("1")][
        "voltage_kv"
    ] == approx(10.5)
    assert "«ПС / Т» нужно заполнить: «Напряжение КЗ ВН–НН»" in failure(transformer_and_load(5), SLUG)
