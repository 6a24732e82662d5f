"""Lines of several conductors, and lines and spurs that end in a load."""

import math

import pytest
from django.db import transaction
from pytest import approx

from apps.exchange.errors import BadFile
from apps.exchange.project_import import import_project
from apps.grid.models import Line, LineSection, Tap
from apps.grid.services import save_equipment
from tests.network.paper import at, earth_fault_a, fault_a, model_of, station, system, three_phase_a, wire
from tests.network.radial import LINE, two_systems
from tests.support import calculate, example, fresh, load, step, steps

pytestmark = pytest.mark.django_db
TRUNK_OHM = 5 * (0.42 + 0.38j) + 12 * (0.6 + 0.39j) + 20 * (0.85 + 0.4j)


def feeder():
    """37 km of three wires with no bus at the end, a spur that ends in a load, and no Z0."""
    project = station(
        {"10": 10},
        systems=[system("10", 10.5, x1_ohm=1.5, x1_min_ohm=2.5)],
        lines=[{"name": "Ф1", "bus_from": at("10"), "length_km": 37, "max_load_a": 30} | wire(0.42, 0.38)],
        line_sections=[
            {"line": "Ф1", "name": "АС-35", "start_km": 17, "length_km": 20} | wire(0.85, 0.4),
            {"line": "Ф1", "name": "АС-50", "start_km": 5, "length_km": 12} | wire(0.6, 0.39),
        ],
        taps=[{"line": "Ф1", "name": "Ферма", "distance_km": 8, "length_km": 2, "max_load_a": 10}],
        current_transformers=[{"name": "ТТ", "primary_a": 200, "secondary_a": 5}],
        terminals=[{"name": "Ф1", "type": "be2502a01", "ct": at("ТТ")}],
    )
    inputs = {"line": "Ф1", "terminal": at("Ф1"), "transformers_kva": 400, "self_start": 1.2}
    return project | {"calculations": [{"method": "feeder", "fault_source": "register", "inputs": inputs}]}


def fault_value(result, key):
    return next(entry.value for entry in result.of_kind("fault") if entry.source.endswith(key))


def test_faults_along_a_feeder_of_three_wires():
    model, line = model_of(feeder()), Line.objects.get()
    assert fault_a(model, model.inside(line, None)) == approx(three_phase_a(10.5, 1.5j + TRUNK_OHM), rel=1e-4)
    to_spur_ohm = 1.5j + 5 * (0.42 + 0.38j) + 3 * (0.6 + 0.39j)
    assert fault_a(model, model.along(line, 8 / 37)) == approx(three_phase_a(10.5, to_spur_ohm), rel=1e-4)
    spur_end = model.tap_end(Tap.objects.get())
    assert fault_a(model, spur_end) == approx(three_phase_a(10.5, to_spur_ohm + 2 * (0.42 + 0.38j)), rel=1e-4)


def test_a_cable_section_has_its_own_zero_sequence():
    project = station(
        {"А": 110, "Б": 110},
        systems=[system("А", 115, x1_ohm=10, x0_ohm=12)],
        lines=[
            {"name": "КВЛ", "bus_from": at("А"), "bus_to": at("Б"), "length_km": 20}
            | wire(0.2, 0.4, 0.35, 1.3)
        ],
        line_sections=[
            {"line": "КВЛ", "name": "К", "start_km": 3, "length_km": 5} | wire(0.05, 0.18, 0.2, 0.1)
        ],
    )
    z1_ohm, z0_ohm = 10j + 15 * (0.2 + 0.4j) + 5 * (0.05 + 0.18j), 12j + 15 * (0.35 + 1.3j) + 5 * (0.2 + 0.1j)
    assert fault_a(model_of(project), "Б", "1ph") == approx(earth_fault_a(115, z1_ohm, z0_ohm), rel=1e-4)


def test_a_feeder_is_checked_at_its_open_end_and_follows_its_sections():
    draft = load(feeder())
    assert fault_value(draft.result, "far_min_a") == approx(three_phase_a(10.5, 2.5j + TRUNK_OHM), rel=1e-4)
    assert step(draft.result, "φ_л") == approx(math.degrees(math.atan2(TRUNK_OHM.imag, TRUNK_OHM.real)))
    section = LineSection.objects.get(name="АС-35")
    section.r1_ohm_per_km = 1.35
    save_equipment(None, section)
    expected_a = three_phase_a(10.5, 2.5j + TRUNK_OHM + 10)
    assert fault_value(fresh(draft).result, "far_min_a") == approx(expected_a, rel=1e-4)


def settings_of(project):
    with transaction.atomic():
        revisions = [fresh(each) for each in import_project(None, project).revisions]
        assert [each.run_error for each in revisions if each.run_error] == []
        cards = [card for each in revisions for card in each.result.cards]
        found = [{row.key: row.secondary for row in card.rows} for card in cards]
        found += [{check.key: check.passed for check in card.checks} for card in cards]
        transaction.set_rollback(True)
    return found


@pytest.mark.parametrize(
    "name",
    [
        *("line-differential", "directional-carrier", "phase-comparison-tapped", "phase-comparison-500"),
        *("phase-comparison-three-ended", "line-backup-110", "autoreclose-500", "feeder-6kv"),
    ],
)
def test_equal_sections_change_no_setting(name):
    project, split = example(name), example(name)
    tapped = {tap["line"] for tap in split.get("taps", ())}
    split["line_sections"] = []
    for line in split["lines"]:
        conductor, third_km = {k: v for k, v in line.items() if k.endswith("_per_km")}, line["length_km"] / 3
        split["line_sections"] += [
            {"line": line["name"], "name": str(n), "start_km": n * third_km, "length_km": third_km}
            | conductor
            for n in range(3)
        ]
        if line["name"] not in tapped:  # then the main conductor lies nowhere, and nothing may read it
            line["x1_ohm_per_km"] *= 2
    assert settings_of(split) == settings_of(project)


def test_the_way_to_a_tap_is_read_from_each_end():
    """A cable of 0.1 Ω/km takes the first 4 km; the tap of 2 Ω leaves at 10 km of 20."""
    project = two_systems()
    cable = {"line": LINE, "name": "Кабель", "start_km": 0, "length_km": 4, "b1_us_per_km": 50}
    result = calculate(project | {"line_sections": [cable | wire(0.001, 0.1, 0.001, 0.1)]})
    whole, to_tap = steps(result, "X′_отв.уст")[0], steps(result, "X″_отв.уст.1")
    assert [each / whole for each in to_tap] == approx([(0.4 + 2.4 + 2) / 6.8, (4 + 2) / 6.8])
    assert result.cards[0].row("x1").primary == approx(6.8 / 20, abs=0.005)
    assert step(result, "I_емк") == approx(110 * 50 * 4 / math.sqrt(3) / 1000)


def test_two_kilometres_of_threefold_impedance_count_as_six():
    uneven, longer = example("phase-comparison-tapped"), example("phase-comparison-tapped")
    line = longer["lines"][0]
    section = {"line": line["name"], "name": "1", "start_km": 0, "length_km": 2}
    uneven["line_sections"] = [
        section | {key: 3 * value for key, value in line.items() if key.endswith("_ohm_per_km")}
    ]
    line["length_km"] += 4
    for tap in longer["taps"]:
        tap["distance_km"] += 4
    with transaction.atomic():
        expected = calculate(longer)
        transaction.set_rollback(True)
    found = calculate(uneven)
    for symbol in ("X_отстр.1", "X_экв(1)"):
        assert len(steps(found, symbol)) == 2 and steps(found, symbol) == approx(steps(expected, symbol))


def test_back_up_protection_measures_a_tap_behind_a_cable():
    project = example("line-backup-110")
    del project["calculations"][1:]
    line, calculation, transformer = (
        project["lines"][0]["name"],
        project["calculations"][0],
        "ПС Коксовая / Т-9",
    )
    project["line_sections"] = [
        {"line": line, "name": "К", "start_km": 8, "length_km": 4} | wire(0.1, 0.1, 0.3, 0.1)
    ]
    project["transformers"].append(
        {"substation": "ПС Коксовая", "name": "Т-9", "power_mva": 25, "u_hv_kv": 115, "uk_percent": 10}
    )
    project["taps"] = [
        {
            "line": line,
            "name": "1",
            "distance_km": 10,
            "length_km": 6,
            "max_load_a": 50,
            "transformer": transformer,
        }
    ]
    calculation["faults"]["all"]["behind_tap_max_a"] = 900
    calculation["tables"]["transformers"].append(
        {"transformer": transformer, "time_s": 2, "share_max": 1, "no_reserve": True}
    )
    result = calculate(project)
    assert step(result, "X_отв.т2") == approx(0.435 * (8 + 6) + 0.1 * 2)
    assert step(result, "Z_л") == approx(abs(8 * (0.118 + 0.435j) + 4 * (0.1 + 0.1j)))


@pytest.mark.parametrize(
    "name",
    [
        "line-differential",
        "phase-comparison-220",
        "phase-comparison-500",
        "line-backup-tables",
        "autoreclose-500",
    ],
)
def test_a_method_of_two_ends_refuses_a_line_with_one(name):
    project = example(name)
    project["calculations"] = project["calculations"][:1]
    protected = project["calculations"][0]["inputs"]["line"]
    del next(line for line in project["lines"] if line["name"] == protected)["bus_to"]
    with pytest.raises(BadFile, match="нужны оба конца линии"):
        import_project(None, project)


def test_a_method_names_the_section_that_lacks_a_value():
    project = example()
    section = {"line": project["lines"][0]["name"], "name": "Вставка", "start_km": 1, "length_km": 2}
    with pytest.raises(BadFile, match=r"у участка «.* / Вставка».*реактивное сопротивление НП"):
        import_project(None, project | {"line_sections": [section | wire(0.1, 0.1)]})


@pytest.mark.parametrize(
    ("change", "message"),
    [({"start_km": 6}, "накладывается на «АС-35»"), ({"start_km": 37}, "выходит за конец линии")],
)
def test_sections_must_fit_the_line(change, message):
    project = feeder()
    project["line_sections"][1] |= change
    with pytest.raises(BadFile, match=message):
        import_project(None, project)
