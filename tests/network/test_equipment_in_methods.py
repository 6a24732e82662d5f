"""What methods, zones and files make of split windings, autotransformers, motors and the rest."""

import math

import pytest
from django.db import transaction
from pytest import approx

from apps.exchange.errors import BadFile
from apps.exchange.project_export import export_all
from apps.exchange.project_import import import_project
from apps.faults.search.queries import Sense
from apps.faults.zones.scheme import Kind
from apps.grid import models as grid
from apps.network.from_register import key_of
from tests.exchange.test_equipment_tables import load as load_tables
from tests.exchange.test_equipment_tables import sheets_of, workbook
from tests.network.paper import at, bus, model_of, station, system, three_phase_a, wire
from tests.network.test_equipment import extreme, long_line, plant
from tests.studies.support import outcome
from tests.support import calculate, example, fresh, step

pytestmark = pytest.mark.django_db


def far_transformer(**changes):
    """The typed back-up protection, with 40 MV·A, 115 kV ± 16 % at its far bus."""
    project = example("line-backup-110")
    del project["calculations"][1:]
    project["transformers"][0] |= changes
    return project


def test_back_up_must_reach_behind_one_half_of_a_split_winding():
    result = calculate(far_transformer(split_factor=3.5))
    assert step(result, "X_тр.т1") == approx(0.098 * 96.6**2 / 40)
    assert step(result, "X_тр.макс.т1") == approx((0.117 + 0.105 * 3.5 / 4) * 133.4**2 / 40)


def test_an_autotransformer_regulated_on_the_side_of_the_line():
    project = far_transformer(vector_group="Ya0d11", tap_side="mv", tap_range_percent=12, power_mva=125)
    item = project["transformers"][0]
    item |= {"bus_mv": item.pop("bus_hv"), "u_hv_kv": 230, "u_mv_kv": 121, "uk_percent": 45}
    item |= {
        "uk_hv_mv_percent": 11,
        "uk_mv_lv_percent": 28,
        "uk_lowest_tap_percent": None,
        "uk_highest_tap_percent": None,
    }
    item |= {"uk_hv_mv_lowest_tap_percent": 19, "uk_hv_mv_highest_tap_percent": 7}
    project["calculations"][0]["faults"]["all"]["i0_behind_max_a"] = 300
    result = calculate(project)
    assert step(result, "X_тр.т1") == approx(0.07 * 135.52**2 / 125)
    assert step(result, "X_тр.макс.т1") == approx(0.28 * 135.52**2 / 125)


@pytest.mark.parametrize("name", ["transformer-35kv", "generator-tables"])
def test_a_method_for_whole_windings_refuses_a_split_one(name):
    project = example(name)
    for item in project["transformers"]:
        item["split_factor"] = 3.5
    with pytest.raises(BadFile, match="с расщеплённой обмоткой"):
        import_project(None, project)


def test_an_incomer_carries_half_of_a_split_transformer():
    def working_current_a(**changes):
        project = example("feeder-6kv")
        project["transformers"][0] |= changes
        incomer = next(each for each in project["calculations"] if each["method"] == "incomer")
        del incomer["inputs"]["max_load_a"]
        revisions = map(fresh, import_project(None, project, update=True).revisions)
        return step(next(r for r in revisions if r.calculation.method_key == "incomer").result, "I_раб.макс")

    section = example("feeder-6kv")["transformers"][0]["bus_lv"]
    assert working_current_a() == approx(
        2 * working_current_a(split_factor=3.5, bus_lv=None, bus_lv2=section)
    )


def test_stability_takes_a_system_by_its_least_current():
    project = example("power-plant") | {"calculations": []}
    receiving = project["systems"][1]
    receiving["i3_min_ka"] = 115 / math.sqrt(3) / receiving.pop("x1_min_ohm")
    by_current = outcome(project, "stability-studies")
    by_ohms = outcome(example("power-plant") | {"calculations": []}, "stability-studies")
    values = [[entry.value for entry in each.result.of_kind("step")] for each in (by_current, by_ohms)]
    assert values[0] == approx(values[1])


def test_motors_feed_a_fault_after_a_transfer_too():
    """A stronger second supply is closed on to the motors' bus only by the transfer."""
    project = plant()
    project["buses"].append({"substation": "ПС", "name": "Резерв", "voltage_kv": 6})
    project["systems"].append({"substation": "ПС"} | system("Резерв", 6.3, x1_ohm=0.5, name="Вторая"))
    project["couplers"] = [
        {"substation": "ПС", "name": "СВ", "bus_a": at("РП"), "bus_b": at("Резерв"), "in_service": False}
    ]
    x_pu = 0.2 / math.sqrt(1.01)
    motors_ka = 6 * math.hypot(1 - 0.6 * x_pu, 0.8 * x_pu) / ((0.1 + 1j) * x_pu * 9)
    found = extreme(model_of(project), Sense.MAX, "РП").extreme
    assert found.value == approx(three_phase_a(abs(6.3 / 0.5j + motors_ka), 1), rel=1e-3)


def test_a_line_reactor_has_a_bay_inside_the_lines_zone():
    project = long_line(line="ВЛ")
    project["bays"] = [{"substation": "ПС", "name": "В-ШР", "bus": at("Б"), "shunt_reactor": at("ШР")}]
    model = model_of(project)
    zone = model.zone(model.relay(grid.Line.objects.get(), bus("А")))
    (reactor,) = zone.leaving(Kind.SHUNT)
    assert reactor.element == key_of(grid.ShuntReactor.objects.get())
    assert model.switchgear.bay_at[reactor.end] == grid.Bay.objects.get().pk


def everything():
    nameplate = {"name": "Т", "power_mva": 40, "u_hv_kv": 115, "u_lv_kv": 10.5, "uk_percent": 10.5}
    motor = {"name": "Д", "bus": at("2"), "power_kw": 800, "voltage_kv": 10, "cos_phi": 0.9}
    coil = {"name": "ДГР", "bus": at("1"), "x0_ohm": 15, "device": "coil", "coil_current_a": 30}
    return station(
        {"110": 110, "1": 10, "2": 10, "За реактором": 10},
        systems=[system("110", 115, i3_ka=15, i1_ka=14)],
        transformers=[
            nameplate | {"split_factor": 3.5, "bus_hv": at("110"), "bus_lv": at("1"), "bus_lv2": at("2")}
        ],
        series_reactors=[{"name": "Р", "bus_a": at("1"), "bus_b": at("За реактором"), "x_ohm": 0.35}],
        lines=[
            {"name": "Ф1", "bus_from": at("За реактором"), "length_km": 6, "end_load_a": 80}
            | wire(0.42, 0.38)
        ],
        line_sections=[
            {"line": "Ф1", "name": "Кабель", "start_km": 0, "length_km": 0.4, "is_cable": True}
            | wire(0.2, 0.08)
        ],
        taps=[{"line": "Ф1", "name": "Ферма", "distance_km": 3, "length_km": 1, "max_load_a": 10}],
        neutral_earthings=[coil],
        motors=[motor | {"efficiency_percent": 95, "starting_ratio": 6}],
        capacitor_banks=[{"name": "БСК", "bus": at("1"), "power_mvar": 2.7, "voltage_kv": 10.5}],
        shunt_reactors=[{"name": "ШР", "bus": at("110"), "power_mvar": 25, "voltage_kv": 121}],
    )


def test_every_kind_comes_back_from_a_table_and_a_project_file():
    with transaction.atomic():
        import_project(None, everything())
        exported, tables = export_all(), workbook(sheets_of("register", {}))
        transaction.set_rollback(True)
    with transaction.atomic():
        load_tables(tables)
        assert export_all() == exported
        transaction.set_rollback(True)
    import_project(None, exported)
    assert export_all() == exported and exported.keys() >= everything().keys()


@pytest.mark.parametrize(
    ("model", "name"),
    [(grid.PowerSystem, "emf_kv"), (grid.Motor, "voltage_kv"), (grid.CapacitorBank, "voltage_kv")],
)
def test_a_typed_zero_is_named_at_its_field(client, engineer, model, name):
    import_project(None, everything())
    client.force_login(engineer)
    url = f"{model.objects.get().get_absolute_url()}edit/"
    typed = {
        field.name: field.value() for field in client.get(url).context["form"] if field.value() is not None
    }
    assert client.post(url, typed).status_code == 302
    assert client.post(url, typed | {name: "0"}).context["form"].errors == {
        name: ["Значение должно быть больше нуля."]
    }
