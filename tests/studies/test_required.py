import pytest

from apps.exchange.project_import import import_project
from apps.grid.models import Substation
from apps.studies import tasks
from apps.studies.required import rules
from apps.studies.required.survey import survey
from tests.studies.support import failure, outcome, project_of, run, study_of
from tests.support import approve, example, load

pytestmark = pytest.mark.django_db
SLUG = "protection-surveys"


def required(listed):
    return {rule.functions[0].value: rule.clause for rule in listed if not rule.is_advice}


def test_a_generators_list_follows_its_power_and_connection():
    assert rules.for_generator(1, 6.3, False) == rules.for_generator(2, 0.4, False) == []
    assert required(rules.for_generator(30, 6.3, False)) == {
        "differential": "ПУЭ, п. 3.2.36",
        "earth_fault": "ПУЭ, п. 3.2.34",
        "double_earth_fault": "ПУЭ, п. 3.2.39",
        "overcurrent": "ПУЭ, п. 3.2.34",
        "overload": "",
        "breaker_failure": "",
    }
    assert "negative_sequence" in required(rules.for_generator(32, 6.3, False))
    assert "interturn" in required(rules.for_generator(12, 6.3, True))
    assert "interturn" not in required(rules.for_generator(10, 6.3, True))


def test_the_other_lists_follow_voltage_and_power():
    plain = {"differential", "gas", "overcurrent", "overload"}
    assert set(required(rules.for_transformer(10, 35, False, False))) == plain
    extra = {"tap_changer_gas", "voltage_control", "breaker_failure"}
    assert set(required(rules.for_transformer(40, 115, True, True))) == plain | extra
    assert set(required(rules.for_transformer(1.6, 10, False, False))) == {"overcurrent"}
    assert required(rules.for_line(110, True))["distance"] == "ПУЭ, п. 3.2.111"
    assert "distance" not in required(rules.for_line(110, False))
    assert not any("3.2.111" in rule.clause for rule in rules.for_line(110, False))
    assert set(required(rules.for_line(35, False)).values()) == {"ПУЭ, п. 3.2.98"}
    assert required(rules.for_line(10, False))["earth_fault"] == "ПУЭ, п. 3.2.91, 3.2.96"
    assert required(rules.for_bus(110)) == {"bus_differential": "ПУЭ, п. 3.2.119"}
    assert set(required(rules.for_bus(35))) - set(required(rules.for_bus(10))) == {"bus_differential"}
    assert set(required(rules.for_coupler(10))) == {"overcurrent", "transfer", "arc", "breaker_failure"}


def test_what_terminals_provide_follows_their_cards(engineer, reviewer, unprinted):
    project = example("feeder-6kv")
    project["calculations"] = project["calculations"][:1]
    draft = load(project, engineer)
    line, card = draft.load_inputs().line, draft.cards.get()

    def states():
        surveyed = next(each for each in survey(card.terminal.substation) if each.item == line)
        return {finding.rule.functions[0].value: finding.state for finding in surveyed.findings}

    assert (states()["cutoff"], states()["arc"]) == ("есть, расчёт не утверждён", "выведена")
    approve(draft, engineer, reviewer)
    switched_off = {card.role: {"cutoff": {"option": "не предусмотрена", "reason": "Короткая линия."}}}
    project["calculations"][0]["overrides"] = switched_off
    owner = card.terminal.substation.name
    project["other_protections"] = [
        {"substation": owner, "name": "ЗДЗ", "function": "arc", "line": line.name}
    ]
    project["protection_surveys"] = [{"name": "Состав", "substation": owner}]
    before = run(project, SLUG)
    assert (states()["cutoff"], states()["arc"]) == ("есть", "есть")  # the new draft is not yet in force
    assert not tasks.is_outdated(before)
    approve(draft.calculation.revisions.get(number=2), engineer, reviewer)
    assert states()["cutoff"] == "выведена" and tasks.is_outdated(before)


def test_only_a_feeding_end_needs_the_lines_protections():
    wire = {"length_km": 10, "r1_ohm_per_km": 0.2, "x1_ohm_per_km": 0.4}
    project = project_of(
        substations=[{"name": name} for name in "АБ"],
        buses=[{"substation": name, "name": "СШ", "voltage_kv": 110} for name in "АБ"],
        lines=[{"name": "ВЛ 1", "bus_from": "Б / СШ", "bus_to": "А / СШ", **wire}],
        systems=[{"substation": "А", "name": "С", "bus": "А / СШ", "emf_kv": 115, "x1_ohm": 5}],
        protection_surveys=[{"name": "Состав", "substation": "Б"}],
    )
    dead_end = outcome(project, SLUG)
    assert (dead_end.figures["missing"], dead_end.holds) == (1, False)
    assert [each.item.name for each in survey(Substation.objects.get(name="А"))] == ["СШ", "ВЛ 1"]
    project["other_protections"] = [
        {"substation": "Б", "name": "ДЗШ", "function": "bus_differential", "bus": "Б / СШ"}
    ]
    assert outcome(project, SLUG).holds
    project["lines"].append(project["lines"][0] | {"name": "ВЛ 2"})
    ring = outcome(project, SLUG).figures["objects"]
    assert [each["protections"][0]["function"] for each in ring] == [
        "bus_differential",
        "distance",
        "distance",
    ]


@pytest.mark.parametrize("kv", [10, 35])
def test_insulation_monitoring_serves_the_lines_of_its_bus_and_a_cutoff_alone_does_not(kv):
    wire = {"length_km": 10, "r1_ohm_per_km": 0.2, "x1_ohm_per_km": 0.4}
    project = project_of(
        substations=[{"name": name} for name in "АБ"],
        buses=[{"substation": s, "name": n, "voltage_kv": kv} for s, n in ("А1", "А2", "Б1", "Б2")],
        lines=[{"name": f"ВЛ {n}", "bus_from": f"А / {n}", "bus_to": f"Б / {n}", **wire} for n in "12"],
        other_protections=[
            {"substation": "А", "name": "УКИ", "function": "earth_fault", "bus": "А / 1"},
            {"substation": "А", "name": "МТЗ ввода", "function": "overcurrent", "bus": "А / 1"},
            {"substation": "А", "name": "ТО", "function": "cutoff", "line": "ВЛ 1"},
        ],
    )
    import_project(None, project)
    missing = {
        each.item.name: [finding.rule.functions[0].value for finding in each.missing]
        for each in survey(Substation.objects.get(name="А"))
    }
    assert (missing["ВЛ 1"], missing["ВЛ 2"]) == (["overcurrent"], ["overcurrent", "earth_fault"])


def test_an_empty_substation_is_explained():
    project = project_of(
        substations=[{"name": "А"}], protection_surveys=[{"name": "Состав", "substation": "А"}]
    )
    assert "нет оборудования" in failure(project, SLUG) and study_of(SLUG).runs().count() == 1
