"""An object that lacks data stops only the answers that depend on them."""

import pytest
from pytest import approx

from apps.exchange.errors import BadFile
from apps.exchange.project_import import import_project
from apps.faults.errors import MissingData
from apps.faults.fault import Fault, FaultKind
from apps.faults.regime import NORMAL
from apps.faults.search.queries import Measure, Query, Scope, Sense
from apps.faults.search.run import find_extremes
from apps.grid.models import Line, LineCoupling, Transformer
from apps.grid.services import save_equipment
from apps.network.from_register import key_of
from tests.network.paper import (
    at,
    bus,
    earth_fault_a,
    fault_a,
    model_of,
    station,
    system,
    three_phase_a,
    wire,
)
from tests.network.radial import two_systems
from tests.network.test_lines import fault_value, feeder
from tests.support import check, fresh, load

pytestmark = pytest.mark.django_db
EARTH = FaultKind.PHASE_TO_EARTH
STAR_STAR_OHM = 1j * (0.045 * 0.4**2 / 0.063 + 0.04**2)


def star_star(**changes):
    nameplate = {"name": "Т-1", "power_mva": 0.063, "u_hv_kv": 10, "u_lv_kv": 0.4, "uk_percent": 4.5}
    nameplate |= {"vector_group": "Yy0", "bus_hv": at("10"), "bus_lv": at("0,4")}
    return station(
        {"10": 10, "0,4": 0.4}, systems=[system("10", 10, x1_ohm=1)], transformers=[nameplate | changes]
    )


def asked_for(solve):
    with pytest.raises(MissingData) as caught:
        solve()
    return [(gap.item.name, *gap.fields) for gap in caught.value.gaps]


def test_the_faults_page_asks_for_the_z0_of_star_star(client, api, engineer, viewer):
    model, transformer = model_of(star_star()), Transformer.objects.get()
    assert fault_a(model, "0,4") == approx(three_phase_a(0.4, STAR_STAR_OHM), rel=1e-4)
    with pytest.raises(MissingData) as caught:
        fault_a(model, "0,4", "1ph")
    assert (caught.value.item, caught.value.field) == (transformer, "x0_ohm")

    asked = {"model": f"register:{bus('10').pk}", "place": f"node/{key_of(bus('0,4'))}", "kind": "1ph"}
    refusal = api(viewer).post("/api/faults/", asked)
    assert refusal.status_code == 400 and "«ПС / Т-1» нужно заполнить" in refusal.text
    assert "href" not in refusal.text
    client.force_login(engineer)
    assert (
        f'{transformer.get_absolute_url()}edit/#id_x0_ohm">Для модели' in client.get("/network/", asked).text
    )
    assert 'id="id_x0_ohm"' in client.get(f"{transformer.get_absolute_url()}edit/").text
    client.force_login(viewer)
    assert f'{transformer.get_absolute_url()}">Для модели' in client.get("/network/", asked).text


def test_an_earth_fault_behind_star_star_follows_from_its_z0():
    model = model_of(star_star(r0_ohm=0.5, x0_ohm=0.87))
    assert fault_a(model, "0,4", "1ph") == approx(earth_fault_a(0.4, STAR_STAR_OHM, 0.5 + 0.87j), rel=1e-4)


def test_milliohms_are_not_taken_for_ohms():
    with pytest.raises(BadFile, match="x0_ohm: Неправдоподобно"):
        import_project(None, star_star(r0_ohm=500, x0_ohm=870))


def test_star_star_earthed_on_the_high_side_alone():
    def project(**changes):
        nameplate = {"name": "Т-1", "power_mva": 10, "u_hv_kv": 110, "u_lv_kv": 11, "uk_percent": 10}
        nameplate |= {"vector_group": "Yy0", "bus_hv": at("110"), "hv_neutral_earthed": True} | changes
        return station(
            {"110": 110}, systems=[system("110", 115, x1_ohm=10, x0_ohm=500)], transformers=[nameplate]
        )

    model = model_of(project())
    assert asked_for(lambda: fault_a(model, "110", "1ph")) == [("Т-1", "x0_ohm", "r0_ohm")]
    import_project(None, project(r0_ohm=0, x0_ohm=7), update=True)
    assert fault_a(model_of(project(r0_ohm=0, x0_ohm=7)), "110", "1ph") == approx(
        earth_fault_a(115, 10, 700 * 500 / 1200), rel=1e-4
    )


@pytest.mark.parametrize("kv", [0.4, 110])
def test_a_system_is_not_taken_for_isolated_where_networks_are_earthed(kv):
    model = model_of(station({"СШ": kv}, systems=[system("СШ", kv, i3_ka=10)]))
    assert fault_a(model, "СШ") == approx(10_000, rel=1e-4)
    assert asked_for(lambda: fault_a(model, "СШ", "1ph")) == [("Система", "x0_ohm")]


def test_a_feeder_fails_its_check_behind_star_star_until_z0_is_given():
    def behind_earth(**z0):
        project = star_star(bus_hv=None, **z0) | {
            key: feeder()[key] for key in ("current_transformers", "terminals", "calculations")
        }
        project["lines"] = [
            {"name": "Ф1", "bus_from": at("10"), "length_km": 2, "max_load_a": 4} | wire(0.5, 0.4)
        ]
        project["taps"] = [
            {
                "line": "Ф1",
                "name": "ТП",
                "distance_km": 2,
                "length_km": 0,
                "max_load_a": 4,
                "transformer": at("Т-1"),
            }
        ]
        return fresh(import_project(None, project, update=True).revisions[0]).result

    unknown = check(behind_earth().cards[0], "behind_earth")
    assert unknown.fails and "«ПС / Т-1» нужно заполнить" in unknown.advice
    # Two thirds of the fault current pass to the HV side, where no zero sequence flows.
    low_a = earth_fault_a(0.4, STAR_STAR_OHM + (1 + 0.8j) * 0.04**2, 0.5 + 0.87j)
    assert fault_value(behind_earth(r0_ohm=0.5, x0_ohm=0.87), "behind_earth_min_a") == approx(
        low_a * 0.04 * 2 / 3, rel=1e-3
    )


def district(second=()):
    """Two circuits to Б; a 10 kV feeder behind a transformer there has no zero-sequence data."""
    route = {"bus_from": at("А"), "bus_to": at("Б"), "length_km": 20}
    nameplate = {"name": "Т", "power_mva": 10, "u_hv_kv": 115, "u_lv_kv": 11, "uk_percent": 10}
    return station(
        {"А": 110, "Б": 110, "10": 10},
        systems=[system("А", 115, x1_ohm=10, x0_ohm=10)],
        transformers=[nameplate | {"bus_hv": at("Б"), "bus_lv": at("10")}],
        lines=[
            {"name": "ВЛ 1"} | route | wire(0.001, 0.4, 0.001, 1.2),
            {"name": "ВЛ 2"} | route | wire(0.001, 0.4, *second),
            {"name": "Ф1", "bus_from": at("10"), "length_km": 3} | wire(0.4, 0.4),
        ],
    )


def test_a_line_with_no_z0_is_asked_about_only_where_it_carries_it():
    model, first = model_of(district()), Line.objects.get(name="ВЛ 1")
    assert fault_a(model, "Б") == approx(three_phase_a(115, 14), rel=1e-4)
    assert fault_a(model, "А", "1ph") == approx(earth_fault_a(115, 10, 10), rel=1e-4)
    wanted, relay, place = (
        [("ВЛ 2", "r0_ohm_per_km", "x0_ohm_per_km")],
        model.relay(first, bus("А")),
        model.at_bus(bus("Б")),
    )
    assert asked_for(lambda: fault_a(model, "Б", "1ph")) == wanted
    assert asked_for(lambda: model.read_one(Fault(place, EARTH), NORMAL, relay)) == wanted
    assert (
        asked_for(lambda: model.find([Query(Measure.I0_X3, Sense.MIN, relay, (place,), (EARTH,))])) == wanted
    )
    # The greatest current flows with the other circuit out, whatever its Z0.
    (greatest,) = model.find([Query(Measure.I0_X3, Sense.MAX, relay, (place,), (EARTH,))])
    assert greatest.extreme.value == approx(earth_fault_a(115, 18, 34), rel=1e-4)


def test_two_unknown_circuits_are_not_taken_for_equal():
    project = district()
    project["lines"][0] |= {"r0_ohm_per_km": None, "x0_ohm_per_km": None}
    model = model_of(project)
    first, second = (model.relay(Line.objects.get(name=name), bus("А")) for name in ("ВЛ 1", "ВЛ 2"))
    share = Query(Measure.I0_X3, Sense.MAX, first, (model.at_bus(bus("Б")),), (EARTH,), divided_by=second)
    assert len(asked_for(lambda: find_extremes(model.prepared, [share], Scope(depth=0)))) == 2


@pytest.mark.parametrize(
    ("changes", "fields"),
    [
        ({"uk_percent": None}, ("uk_percent",)),
        ({"u_lv_kv": None}, ("u_lv_kv",)),
        ({"load_losses_kw": 6000}, ("uk_percent",)),
    ],
)
def test_an_incomplete_transformer_stops_only_what_lies_behind_it(changes, fields):
    project = district((0.001, 1.2))
    project["transformers"][0] |= changes
    model = model_of(project)
    assert fault_a(model, "Б", "1ph") == approx(earth_fault_a(115, 14, 22), rel=1e-4)
    assert asked_for(lambda: fault_a(model, "10")) == [("Т", *fields)]


def test_a_generator_behind_an_incomplete_transformer_is_not_left_out():
    project = district((0.001, 1.2))
    del project["transformers"][0]["uk_percent"]
    generator = {
        "substation": "ПС",
        "name": "Г",
        "bus": at("10"),
        "power_mw": 6,
        "cos_phi": 0.8,
        "voltage_kv": 10.5,
    }
    model = model_of(project | {"generators": [generator | {"xd_subtransient_pu": 0.12}]})
    assert asked_for(lambda: fault_a(model, "А")) == [("Т", "uk_percent")]


def test_a_coupling_of_unknown_direction_stops_only_earth_faults():
    project = district((0.001, 1.2))
    project["buses"] += [{"substation": "ПС", "name": name, "voltage_kv": 110} for name in "ВГ"]
    project["couplers"] = [
        {"substation": "ПС", "name": a, "bus_a": at(a), "bus_b": at(b)} for a, b in ("АВ", "БГ")
    ]
    project["lines"][1] |= {"bus_from": at("В"), "bus_to": at("Г")}
    coupling = {"name": "М", "line_a": "ВЛ 1", "line_b": "ВЛ 2", "length_km": 20}
    model = model_of(project | {"line_couplings": [coupling | {"r0m_ohm_per_km": 0, "x0m_ohm_per_km": 0.8}]})
    assert fault_a(model, "Б") == approx(three_phase_a(115, 14), rel=1e-4)
    assert asked_for(lambda: fault_a(model, "Б", "1ph")) == [(LineCoupling.objects.get().name, "direction")]


def test_a_card_links_to_the_field_and_calculates_once_it_is_filled(client, engineer):
    project = two_systems()
    project["transformers"][2]["name"] = "Т <b>"
    project["taps"][0]["transformer"] = "ПС Отпаечная-3 / Т <b>"
    del project["transformers"][2]["uk_percent"]
    draft, transformer = load(project, engineer), Transformer.objects.get(name="Т <b>")
    client.force_login(engineer)
    page = client.get(draft.get_absolute_url(), follow=True).text
    assert f'{transformer.get_absolute_url()}edit/#id_uk_percent">' in page and "Т <b>" not in page
    transformer.uk_percent = 10
    save_equipment(engineer, transformer)
    assert fresh(draft).run_state == "done"
