import math

import pytest
from pytest import approx

from apps.exchange.project_import import import_project
from apps.faults.fault import Fault, FaultKind
from apps.faults.regime import describe
from apps.grid.models import Bus, Line, PowerSystem, Regime
from apps.grid.services import save_equipment
from apps.network.loading import model_around
from tests.network.radial import LINE, two_systems
from tests.support import calculate, example, fresh, load

pytestmark = pytest.mark.django_db
PHASE_V = 115_000 / math.sqrt(3)


def faults_of(result):
    return {entry.source: entry for entry in result.of_kind("fault")}


def test_the_method_takes_the_worst_case_and_names_it():
    found = faults_of(calculate(two_systems()))
    far = found["fault:A:far_current_min_a"]
    assert far.value == approx(115_000 / (2 * (20 + 8)), rel=1e-4)
    assert all(words in far.text for words in ("двухфазное КЗ", "у шин ПС Парусное", "в минимуме"))
    assert found["fault:B:far_current_min_a"].value == approx(115_000 / (2 * (30 + 8)), rel=1e-4)
    # Behind the transformer, fed from B alone at minimum: 30 + 4 + 2 + 529 Ω.
    # Bus A then hangs on the line and has the tap point's voltage.
    assert found["fault:A:u2_max_kv"].value == approx(PHASE_V / 2 * 34 / 565 / 1000, rel=1e-3)
    assert found["fault:B:u1_min_kv"].value == approx(PHASE_V * (1 - 30 / 565) / 1000, rel=1e-3)


def test_a_regime_in_which_the_relay_is_unfed_is_told():
    warnings = calculate(two_systems()).warnings
    assert any("Полукомплект A" in text and "Система А отключена" in text for text in warnings)


def test_systems_of_one_name_are_told_apart_by_substation():
    project = two_systems()
    for system in project["systems"]:
        system["name"] = "Система"
    assert any("Система ПС Никольское отключена" in text for text in calculate(project).warnings)


def test_a_typed_value_wins_over_the_model():
    project = two_systems()
    project["calculations"][0]["faults"] = {"B": {"far_current_min_a": 999}}
    found = faults_of(calculate(project))
    assert (found["fault:B:far_current_min_a"].value, found["fault:B:far_current_min_a"].text) == (
        999,
        "введено инженером",
    )
    assert "модель сети" in found["fault:A:far_current_min_a"].text


def test_a_draft_follows_the_network():
    draft = load(two_systems())
    system = PowerSystem.objects.get(name="Система А")
    system.x1_min_ohm = 42
    save_equipment(None, system)
    assert faults_of(fresh(draft).result)["fault:A:far_current_min_a"].value == approx(1150, rel=1e-4)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda project: project.pop("systems"), "нет ни одного источника"),
        (
            lambda project: project["transformers"][2].pop("uk_percent"),
            "«ПС Отпаечная-3 / Т-1» нужно заполнить: «Напряжение КЗ ВН–НН»",
        ),
        (lambda project: project["lines"][0].update(in_service=False), "Модель сети"),
        (lambda project: project["calculations"][0].update(fault_source="workbook"), "АРМ СРЗА не загружена"),
    ],
)
def test_a_model_that_cannot_answer_says_why(spoil, message):
    project = two_systems()
    spoil(project)
    assert message in load(project).run_error


def test_nameplates_become_the_impedances_that_paper_gives():
    """An autotransformer and a generator, each alone on its own bus."""
    project = example("network-110-220")
    for section in ("lines", "taps", "line_couplings", "regimes", "switchings", "terminals"):
        del project[section]
    project["transformers"] = [project["transformers"][0] | {"load_losses_kw": 0}]
    project["systems"] = [
        {
            "substation": "ПС Узловая",
            "name": "С",
            "bus": "ПС Узловая / СШ 220 кВ",
            "emf_kv": 230,
            "x1_ohm": 10,
        }
    ]
    import_project(None, project | {"calculations": []})

    def three_phase_a(station, name):
        bus = Bus.objects.get(substation__name=station, name=name)
        model = model_around("register", bus)
        return abs(model.solve(Fault(model.at_bus(bus), FaultKind.THREE_PHASE)).at_fault.current_a.positive)

    at_220_a = 230_000 / math.sqrt(3) / (10 + 0.11 * 230**2 / 125)
    assert three_phase_a("ПС Узловая", "СШ 110 кВ") == approx(at_220_a * 230 / 121, rel=1e-4)
    rated_a, emf_pu = 25_000 / 0.8 / (math.sqrt(3) * 10.5), math.hypot(1 + 0.13 * 0.6, 0.13 * 0.8)
    assert three_phase_a("ПС Заводская", "СШ 10 кВ") == approx(rated_a * emf_pu / 0.13, rel=1e-4)


def test_a_named_regime_is_said_in_words():
    load(example("network-110-220"))
    model = model_around("register", Line.objects.first())
    words = describe(model.network, model.regime(Regime.objects.get(name="Ремонт цепи № 2")))
    assert (
        words
        == "Ремонт цепи № 2 (ВЛ 110 кВ Узловая – Заводская № 2 отключена и заземлена, все системы в минимуме)"
    )


def test_the_faults_page_and_the_api_agree_with_paper(client, api, viewer):
    load(two_systems())
    (model,) = api(viewer).get("/api/faults/").json()
    place = next(key for key, name in model["places"].items() if name.startswith(LINE))
    asked = {"model": model["model"], "place": place, "percent": 25, "kind": "1ph", "breakers": "finish"}
    answer = api(viewer).post("/api/faults/", asked).json()
    assert answer["points"][0]["3I0"] == approx(3 * PHASE_V / (12 + 12 + 16), rel=1e-4)  # 4979.6 A

    client.force_login(viewer)
    page = client.get("/network/", asked).text
    assert ">4980<" in page and "5 км от ПС Никольское" in page and 'class="bolt"' in page
    assert "Допустимо от 0 до 100" in client.get("/network/", asked | {"percent": "101"}).text
    system = next(key for key, name in model["elements"].items() if name == "Система А")
    assert "обесточено" in client.get("/network/", asked | {"out": system}).text
    assert api(viewer).post("/api/faults/", asked | {"place": "node/none"}).status_code == 400
