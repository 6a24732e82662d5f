import math

import pytest

from apps.core.errors import Refused
from apps.grid.models import Line
from apps.network.diagram import draw
from apps.studies import currents, tasks
from apps.studies.models import Run
from tests.studies.support import failing, failure, outcome, project_of, run

pytestmark = pytest.mark.django_db
SLUG = "load-flows"
SOURCE, HIGH, LOW = "А / 110", "Б / 110", "Б / 10"
LINE_OHM, SYSTEM_OHM = 40 * (0.2 + 0.4j), 1 + 5j
TRANSFORMER_PU = complex(0.17 / 40, math.sqrt(0.105**2 - (0.17 / 40) ** 2))


def powers(greatest, least):
    return {
        "p_max_mw": greatest.real,
        "q_max_mvar": greatest.imag,
        "p_min_mw": least.real,
        "q_min_mvar": least.imag,
    }


@pytest.fixture
def case():
    """A system, two circuits and a transformer in a row, with one load."""
    wire = {"r1_ohm_per_km": 0.2, "x1_ohm_per_km": 0.4, "r0_ohm_per_km": 0.35, "x0_ohm_per_km": 1.2}
    route = {"bus_from": SOURCE, "bus_to": HIGH, "length_km": 40, "permitted_current_a": 450}
    nameplate = {"power_mva": 40, "u_hv_kv": 115, "u_lv_kv": 11, "uk_percent": 10.5, "load_losses_kw": 170}
    levels = {"emf_kv": 116, "r1_ohm": 1, "x1_ohm": 5, "emf_min_kv": 112, "x1_min_ohm": 9}
    return project_of(
        substations=[{"name": "А"}, {"name": "Б"}],
        buses=[
            {"substation": s, "name": str(kv), "voltage_kv": kv}
            for s, kv in (("А", 110), ("Б", 110), ("Б", 10))
        ],
        lines=[{"name": name, **route, **wire} for name in ("ВЛ 1", "ВЛ 2")],
        transformers=[
            {
                "substation": "Б",
                "name": "Т",
                "bus_hv": HIGH,
                "bus_lv": LOW,
                "tap_range_percent": 16.02,
                **nameplate,
            }
        ],
        systems=[{"substation": "А", "name": "Система", "bus": SOURCE, **levels}],
        loads=[{"substation": "Б", "name": "Завод", "bus": LOW, **powers(30 + 15j, 12 + 6j)}],
        load_flows=[{"name": "Режим", "bus": HIGH}],
    )


def radial(emf_kv, upstream_ohm, load_mva, winding_kv=115):
    """A separate calculation: U⁴ + (2·(PR + QX) − E²)·U² + |S·Z|² = 0 on the HV side. Gives kV and A."""
    z_ohm = upstream_ohm + TRANSFORMER_PU * winding_kv**2 / 40
    half = emf_kv**2 / 2 - (load_mva * z_ohm.conjugate()).real
    referred_kv = math.sqrt(half + math.sqrt(half**2 - abs(load_mva * z_ohm) ** 2))
    return referred_kv * 11 / winding_kv, abs(load_mva) / math.sqrt(3) / referred_kv * 1000


def test_a_radial_case_against_the_closed_form(case):
    case["tap_positions"] = [{"substation": "Б", "name": "РПН", "transformer": "Б / Т", "step_min": 2}]
    result = outcome(case, SLUG)
    expected = {
        "maximum": radial(116, SYSTEM_OHM + LINE_OHM / 2, 30 + 15j),
        "minimum": radial(112, 1 + 9j + LINE_OHM / 2, 12 + 6j, 115 * (1 + 2 * 0.0178)),
    }
    for regime, (kv, amperes) in expected.items():
        figures = result.figures[regime]
        assert figures["buses"][LOW] == pytest.approx({"voltage_kv": kv, "deviation_percent": (kv - 10) * 10})
        assert figures["lines"]["ВЛ 1"] == pytest.approx(
            {"current_a": amperes / 2, "loading_percent": amperes / 9}
        )
    amperes = expected["maximum"][1]
    entering = 30 + 15j + 3 * (amperes / 1000) ** 2 * TRANSFORMER_PU * 115**2 / 40
    figures = result.figures["maximum"]
    assert figures["transformers"]["Б / Т"]["loading_percent"] == pytest.approx(abs(entering) / 0.4)
    lost_mw = entering.real - 30 + 3 * (amperes / 1000) ** 2 * 4
    assert figures["balance"]["losses"]["p_mw"] == pytest.approx(lost_mw)
    assert result.holds


def test_an_open_line_gives_its_charging_power(case):
    case["loads"] = []
    case["lines"] = [case["lines"][0] | {"b1_us_per_km": 2.7}]
    half = 0.5j * 2.7e-6 * 40
    near = 1 + half * LINE_OHM  # per unit of the far end's voltage
    far_kv = abs(116 / (near + SYSTEM_OHM * half * (1 + near)))
    result = outcome(case, SLUG)
    assert result.figures["maximum"]["buses"][HIGH]["voltage_kv"] == pytest.approx(far_kv)
    assert result.offers == []


def test_a_tap_known_only_by_its_current_is_a_load(case):
    case["loads"], case["lines"] = [], case["lines"][:1]
    case["transformers"][0] |= {"bus_hv": None, "bus_lv": None}
    case["taps"] = [
        {
            "line": "ВЛ 1",
            "name": "Б",
            "distance_km": 20,
            "length_km": 0,
            "transformer": "Б / Т",
            "max_load_a": 100,
        }
    ]
    result = outcome(case, SLUG)
    figures = result.figures["maximum"]
    assert figures["balance"]["load"]["p_mw"] == pytest.approx(math.sqrt(3) * 110 * 0.1 * 0.9)
    assert figures["transformers"] == {} and "не заданы шины НН" in " ".join(result.result.warnings)
    assert draw(result.schemes[0].stops, result.schemes[0].links)["lines"]


def test_a_generator_offsets_the_load_and_a_coupler_passes_it(case):
    case["buses"].append({"substation": "Б", "name": "ГРУ", "voltage_kv": 10})
    case["couplers"] = [{"substation": "Б", "name": "СВ", "bus_a": LOW, "bus_b": "Б / ГРУ"}]
    machine = {"power_mw": 12, "cos_phi": 0.8, "voltage_kv": 10.5, "xd_subtransient_pu": 0.13}
    case["generators"] = [{"substation": "Б", "name": "Г", "bus": "Б / ГРУ", **machine}]

    def voltage_kv():
        return outcome(case, SLUG).figures["maximum"]["buses"][LOW]["voltage_kv"]

    assert voltage_kv() == pytest.approx(radial(116, SYSTEM_OHM + LINE_OHM / 2, 18 + 6j)[0], rel=1e-4)
    case["dispatches"] = [{"substation": "Б", "name": "Г", "generator": "Б / Г", **powers(5 + 1j, 5 + 1j)}]
    assert voltage_kv() == pytest.approx(radial(116, SYSTEM_OHM + LINE_OHM / 2, 25 + 14j)[0], rel=1e-4)
    case["couplers"][0]["in_service"] = False
    assert failing(outcome(case, SLUG)) == ["supply.max", "supply.min"]


def test_what_is_beyond_its_limit_fails_and_is_marked_on_the_diagram(case):
    case["loads"][0] |= powers(42 + 38j, 12 + 6j)
    case["lines"][0]["permitted_current_a"] = 100
    result = outcome(case, SLUG)
    assert failing(result) == ["voltage.max", "lines.max", "transformers.max"]
    greatest, least = result.schemes
    assert [stop.name for stop in greatest.stops if stop.is_marked] == ["Б, 10"]
    assert [link.is_marked for link in greatest.links if link.name.startswith("ВЛ")] == [True, False]
    assert not any(each.is_marked for each in (*least.stops, *least.links))


def test_no_convergence_and_no_system_are_messages(case):
    assert "нет эквивалента системы" in failure(case | {"systems": []}, SLUG)
    case["loads"][0] |= powers(3000 + 1500j, 12 + 6j)
    assert "Режим максимальных нагрузок не сошёлся" in failure(case, SLUG)


def test_the_greatest_current_is_that_of_an_outage_and_goes_to_the_register(case, engineer):
    done = run(case, SLUG)
    amperes = math.ceil(radial(116, SYSTEM_OHM + LINE_OHM, 30 + 15j)[1])
    assert done.outcome.figures["working_currents"] == {"ВЛ 1": amperes, "ВЛ 2": amperes}
    assert "ВЛ 2 отключена" in done.outcome.offers[0].regime
    first, second = Line.objects.all()
    assert currents.accept(engineer, done, [first.pk]) == 1
    assert list(Line.objects.values_list("max_load_a", flat=True)) == [amperes, None]
    done = Run.objects.get(pk=done.pk)
    assert not tasks.is_outdated(done)
    case["loads"][0]["p_max_mw"] = 20
    run(case, SLUG)
    with pytest.raises(Refused, match="данные изменились"):
        currents.accept(engineer, done, [second.pk])


def test_no_current_is_offered_from_an_unfinished_search(case, monkeypatch):
    monkeypatch.setattr("apps.studies.load_flow.working_currents.MOST_SCHEMES", 7)
    result = outcome(case, SLUG)
    assert result.offers == [] and "слишком велика" in result.result.warnings[-1]


def test_a_named_scheme_replaces_the_normal_one(case):
    case["regimes"] = [{"name": "Ремонт"}]
    case["switchings"] = [{"regime": "Ремонт", "name": "ВЛ 2", "line": "ВЛ 2"}]
    case["load_flows"][0] |= {"scheme_max": "Ремонт", "with_outages": False}
    lines = outcome(case, SLUG).figures["maximum"]["lines"]
    amperes = radial(116, SYSTEM_OHM + LINE_OHM, 30 + 15j)[1]
    assert [each["current_a"] for each in lines.values()] == pytest.approx([amperes, 0])
