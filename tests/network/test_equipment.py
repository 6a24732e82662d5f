"""Each kind of equipment in the network model, against its textbook circuit."""

import cmath
import math

import pytest
from pytest import approx

from apps.exchange.errors import BadFile
from apps.exchange.project_import import import_project
from apps.faults.errors import NetworkError
from apps.faults.fault import Fault, FaultKind
from apps.faults.regime import Level, Regime
from apps.faults.search.queries import AtFault, Measure, Query, Reason, Sense
from apps.grid import models as grid
from apps.network.from_register import key_of
from tests.network.paper import (
    at,
    bus,
    earth_fault_a,
    fault_a,
    model_of,
    parallel,
    station,
    system,
    three_phase_a,
    wire,
)

pytestmark = pytest.mark.django_db


def close(value):
    return approx(value, rel=2e-4)


def extreme(model, sense, place, point=AtFault.POINT):
    query = Query(Measure.I_PHASE, sense, point, (model.at_bus(bus(place)),), (FaultKind.THREE_PHASE,))
    return model.find([query])[0]


def switched_out(project, **target):
    switching = {"regime": "Ремонт", "name": "1"} | target
    return project | {"regimes": [{"name": "Ремонт", "in_search": False}], "switchings": [switching]}


def repair(model):
    return model.regime(grid.Regime.objects.get())


def test_a_system_gives_back_the_currents_that_it_was_given_by():
    currents = {"i3_ka": 20, "i1_ka": 17, "x_to_r": 8, "emf_min_kv": 110, "sk_min_mva": 2000, "i1_min_ka": 9}
    model, least = (
        model_of(station({"110": 110}, systems=[system("110", 115, **currents)])),
        Regime(level=Level.MIN),
    )
    assert [fault_a(model, "110", kind) for kind in ("3ph", "1ph")] == close([20_000, 17_000])
    assert [fault_a(model, "110", kind, least) for kind in ("3ph", "1ph")] == close(
        [2e6 / math.sqrt(3) / 110, 9000]
    )
    current = model.solve(Fault(model.at_bus(bus("110"))), least).at_fault.current_a.positive
    assert cmath.phase(current) == close(-math.atan(8))


def autotransformer(**changes):
    """125 MV·A, 230/121/11 kV, on a system of 10 Ω in both sequences."""
    nameplate = {"name": "АТ", "power_mva": 125, "u_hv_kv": 230, "u_mv_kv": 121, "u_lv_kv": 11}
    nameplate |= {"uk_hv_mv_percent": 11, "uk_percent": 45, "uk_mv_lv_percent": 28, "vector_group": "Ya0d11"}
    nameplate |= {
        "tap_range_percent": 12,
        "tap_steps": 6,
        "tap_side": "mv",
        "bus_hv": at("220"),
        "bus_mv": at("110"),
    }
    nameplate |= {"uk_hv_mv_lowest_tap_percent": 19, "uk_hv_mv_highest_tap_percent": 7}
    return station(
        {"220": 220, "110": 110},
        systems=[system("220", 230, x1_ohm=10, x0_ohm=10)],
        transformers=[nameplate | changes],
    )


@pytest.mark.parametrize(
    ("side", "step", "uk", "u_hv_kv", "u_mv_kv"),
    [("mv", -6, 0.19, 230, 106.48), ("mv", 6, 0.07, 230, 135.52), ("neutral", 6, 0.07, 244.52, 135.52)],
)
def test_an_autotransformer_at_its_extreme_taps(side, step, uk, u_hv_kv, u_mv_kv):
    model = model_of(autotransformer(tap_side=side))
    regime = Regime(taps=((key_of(grid.Transformer.objects.get()), step),))
    expected_a = three_phase_a(230, 10 + uk * u_hv_kv**2 / 125) * u_hv_kv / u_mv_kv
    assert fault_a(model, "110", regime=regime) == close(expected_a)


def test_an_earth_fault_behind_an_autotransformer():
    high, middle, low = (share * 230**2 / 125 for share in (0.14, -0.03, 0.31))
    z0_ohm = 0.9 * middle + parallel(0.9 * low, 0.9 * high + 10)
    expected_a = earth_fault_a(230, 10 + high + middle, z0_ohm) * 230 / 121
    assert fault_a(model_of(autotransformer(z0_to_z1=0.9)), "110", "1ph") == close(expected_a)


def split_transformer():
    nameplate = {"name": "Т", "power_mva": 40, "u_hv_kv": 115, "u_lv_kv": 10.5, "uk_percent": 10.5}
    nameplate |= {"split_factor": 3.5, "bus_hv": at("110"), "bus_lv": at("1"), "bus_lv2": at("2")}
    nameplate |= {"tap_range_percent": 16, "tap_steps": 8, "uk_highest_tap_percent": 11.5}
    return station(
        {"110": 110, "1": 10, "2": 10},
        systems=[system("110", 115, x1_ohm=10)],
        transformers=[nameplate],
        couplers=[{"name": "СВ", "bus_a": at("1"), "bus_b": at("2"), "in_service": False}],
    )


def test_a_split_winding_alone_and_in_parallel():
    model, x_ohm = model_of(split_transformer()), 0.105 * 115**2 / 40
    alone_a, both_a = (three_phase_a(115, 10 + k * x_ohm) * 115 / 10.5 for k in (0.125 + 1.75, 1))
    assert [fault_a(model, name) for name in "12"] == close([alone_a] * 2)
    joined = (key_of(grid.Coupler.objects.get()),)
    assert fault_a(model, "1", regime=Regime(closed=joined)) == close(both_a)
    highest = Regime(closed=joined, taps=((key_of(grid.Transformer.objects.get()), 8),))
    assert fault_a(model, "1", regime=highest) == close(
        three_phase_a(115, 10 + 0.115 * 133.4**2 / 40) * 133.4 / 10.5
    )


def earthed_10_kv(**earthing):
    cable = {"name": "КЛ", "bus_from": at("10"), "length_km": 10, "b0_us_per_km": 200} | wire(
        0.001, 0.01, 0.001, 0.01
    )
    device = {"name": "ТЗН", "bus": at("10"), "x0_ohm": 12} | earthing
    return station(
        {"10": 10}, systems=[system("10", 10, x1_ohm=0.5)], lines=[cable], neutral_earthings=[device]
    )


@pytest.mark.parametrize(
    ("device", "neutral_ohm"),
    [
        ({"device": "solid"}, 0),
        ({"device": "resistor", "resistor_ohm": 100}, 100),
        ({"device": "coil", "coil_current_a": 40}, 144.338j),
        ({"device": "combined", "coil_current_a": 36, "resistor_ohm": 1000}, parallel(160.375j, 1000)),
    ],
)
def test_an_earthing_transformer_beside_a_cable(device, neutral_ohm):
    model = model_of(switched_out(earthed_10_kv(**device), neutral_earthing=at("ТЗН")))
    z0_ohm = parallel(12j + 3 * neutral_ohm, -500j)
    assert fault_a(model, "10", "1ph") == approx(earth_fault_a(10, 0.5j, z0_ohm), rel=1e-3)
    assert fault_a(model, "10", "1ph", repair(model)) == approx(earth_fault_a(10, 0.5j, -500j), rel=1e-3)


def test_a_resistor_in_a_power_transformers_neutral():
    nameplate = {
        "name": "Т",
        "power_mva": 63,
        "u_hv_kv": 115,
        "u_lv_kv": 20,
        "uk_percent": 12.6,
        "vector_group": "Dy11",
    }
    project = station(
        {"110": 110, "20": 20},
        systems=[system("110", 115, x1_ohm=10)],
        transformers=[nameplate | {"bus_hv": at("110"), "bus_lv": at("20")}],
        neutral_earthings=[
            {"name": "R", "transformer": at("Т"), "side": "lv", "device": "resistor", "resistor_ohm": 12}
        ],
    )
    z1_ohm = 0.8j + 10j * (20 / 115) ** 2
    assert fault_a(model_of(project), "20", "1ph") == close(earth_fault_a(20, z1_ohm, 0.8j + 36))


def reactors(**changes):
    reactor = {"name": "Р", "bus_a": at("А"), "bus_b": at("Б"), "x_ohm": 0.35, "rated_current_a": 1000}
    return station(
        {"А": 10, "Б": 10, "В": 10},
        systems=[system("А", 10.5, x1_ohm=0.2)],
        series_reactors=[reactor | changes],
    )


def test_a_series_reactor():
    model = model_of(switched_out(reactors(phase_losses_kw=30), series_reactor=at("Р")))
    assert fault_a(model, "Б") == close(three_phase_a(10.5, 0.03 + 0.55j))
    with pytest.raises(NetworkError, match="Р ПС отключён"):
        fault_a(model, "Б", regime=repair(model))


def test_a_twin_reactor_raises_the_voltage_of_its_healthy_branch():
    model = model_of(reactors(bus_c=at("В"), coupling_factor=0.5))
    current_a = three_phase_a(10.5, 0.55)
    assert fault_a(model, "Б") == close(current_a)
    healthy_v = model.solve(Fault(model.at_bus(bus("Б")))).voltage_v(key_of(bus("В"))).positive
    assert abs(healthy_v) == close(current_a * 0.35 * 1.5)


def long_line(**changes):
    line = {"name": "ВЛ", "bus_from": at("А"), "bus_to": at("Б"), "length_km": 200} | wire(
        0.001, 0.3, 0.001, 0.9
    )
    reactor = {"name": "ШР", "bus": at("Б"), "power_mvar": 180, "voltage_kv": 525, "neutral_x_ohm": 180}
    return station(
        {"А": 500, "Б": 500},
        systems=[system("А", 515, x1_ohm=30, x0_ohm=40)],
        lines=[line],
        shunt_reactors=[reactor | changes],
    )


@pytest.mark.parametrize("on_line", [False, True])
def test_a_shunt_reactor_stays_with_its_line_or_its_bus(on_line):
    model, x_ohm = model_of(long_line(line="ВЛ") if on_line else long_line()), 525**2 / 180
    emf_kv = 515 * x_ohm / (x_ohm + 90)
    expected_a = earth_fault_a(emf_kv, parallel(90, x_ohm), parallel(220, x_ohm + 540))
    assert fault_a(model, "Б", "1ph") == close(expected_a)
    near, far = (model.relay(grid.Line.objects.get(), bus(name)) for name in "АБ")
    carried_a = abs(model.solve(Fault(open_ends=(far,))).at(near).current_a.positive)
    assert carried_a == approx(on_line * three_phase_a(515, 90 + x_ohm), abs=0.1)


def plant(**changes):
    """Two motors of 2 MV·A behind a cable of 1 Ω from a system of 0.5 Ω."""
    motor = {"name": "Д", "bus": at("РП"), "count": 2, "power_kw": 1520, "voltage_kv": 6, "cos_phi": 0.8}
    cable = {"name": "КЛ", "bus_from": at("ГПП"), "bus_to": at("РП"), "length_km": 10} | wire(0.001, 0.1)
    return station(
        {"ГПП": 6, "РП": 6},
        systems=[system("ГПП", 6.3, x1_ohm=0.5)],
        lines=[cable],
        motors=[motor | {"efficiency_percent": 95, "starting_ratio": 5} | changes],
    )


@pytest.mark.parametrize(
    ("changes", "x_pu", "sin_phi"),
    [({}, 0.2 / math.sqrt(1.01), -0.6), ({"is_synchronous": True, "xd_subtransient_pu": 0.15}, 0.15, 0.6)],
)
def test_a_motor_adds_only_to_the_greatest_current(changes, x_pu, sin_phi):
    model = model_of(plant(**changes))
    emf_kv, z_ohm = 6 * math.hypot(1 + x_pu * sin_phi, x_pu * 0.8), (0.1 + 1j) * x_pu * 9
    greatest, least = (extreme(model, sense, "РП").extreme for sense in (Sense.MAX, Sense.MIN))
    assert greatest.value == close(1000 / math.sqrt(3) * abs(6.3 / (0.01 + 1.5j) + emf_kv / z_ohm))
    assert "с учётом двигателей" in greatest.regime_words
    assert least.value == close(three_phase_a(6.3, 1.5))
    backwards = extreme(model, Sense.MAX, "ГПП", model.relay(grid.Line.objects.get(), bus("ГПП")))
    assert backwards.extreme.value == close(three_phase_a(emf_kv, z_ohm + 0.01 + 1j))


def test_a_motor_is_no_supply():
    model, line = model_of(plant()), grid.Line.objects.get()
    with pytest.raises(NetworkError, match="обесточено"):
        fault_a(model, "РП", regime=Regime(out=(key_of(line),), with_motors=True))
    backwards = extreme(model, Sense.MIN, "ГПП", model.relay(line, bus("РП")))
    assert backwards.extreme is None and Reason.UNFED in {each.reason for each in backwards.skipped}
    assert model.network.supply_path(key_of(bus("РП"))) == [key_of(bus("ГПП"))]
    terminals = model.inside(grid.Motor.objects.get(), bus("РП"))
    assert fault_a(model, terminals) == close(three_phase_a(6.3, 1.5))


def test_a_capacitor_bank_raises_no_least_current():
    project = reactors() | {"capacitor_banks": [{"substation": "ПС", "name": "БСК", "bus": at("А")}]}
    project["capacitor_banks"][0] |= {"power_mvar": 10, "voltage_kv": 10}
    model = model_of(project)
    assert extreme(model, Sense.MIN, "Б").extreme.value == close(three_phase_a(10.5, 0.55))
    raised_a = three_phase_a(10.5 * 10 / 9.8, parallel(0.2, -10) + 0.35)
    assert extreme(model, Sense.MAX, "Б").extreme.value == close(raised_a)


def with_system(**data):
    return station({"110": 110}, systems=[system("110", 115, **data)])


@pytest.mark.parametrize(
    ("project", "message"),
    [
        (with_system(), "x1_ohm: Задайте сопротивление"),
        (with_system(x1_ohm=3, i3_ka=20), "i3_ka: Этот режим уже задан"),
        (with_system(i3_ka=20, i1_ka=31), "i1_ka: .*меньше 1,5"),
        (with_system(i3_ka=20, sk_min_mva=5000), "sk_min_mva: В минимальном режиме ток КЗ"),
        (with_system(i3_ka=20, i1_ka=18, i3_min_ka=10), "i1_min_ka: Минимальный режим задан"),
        (autotransformer(vector_group="Yy0d11"), "tap_side: .*только автотрансформатору"),
        (autotransformer(split_factor=3.5), "vector_group: Для расщеплённой"),
        (earthed_10_kv(device="solid", x0_ohm=None), "x0_ohm: Укажите"),
        (earthed_10_kv(device="coil"), "coil_current_a: .*заполните"),
        (reactors(x_ohm=6), "x_ohm: .*Нужны омы"),
        (reactors(bus_c=at("В")), "coupling_factor"),
        (long_line(voltage_kv=303), "bus: Напряжение шин"),
        (plant(power_kw=1.52), "power_kw: .*Нужны киловатты"),
    ],
)
def test_what_cannot_be_is_named_at_its_field(project, message):
    with pytest.raises(BadFile, match=message):
        import_project(None, project)
