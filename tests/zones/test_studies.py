"""The studies take devices, stages and breaker times from the register's bays."""

import pytest

from apps.exchange.project_import import import_project
from apps.grid.models import Substation
from apps.studies import tasks
from apps.studies.required.survey import survey
from tests.studies.support import failing, outcome, run
from tests.studies.test_stability import case
from tests.zones.support import Grid

pytestmark = pytest.mark.django_db


def overcurrent_states(substation):
    return {
        each.item.name: finding.state
        for each in survey(Substation.objects.get(name=substation))
        for finding in each.findings
        if finding.rule.functions[0] == "overcurrent"
    }


def test_survey_counts_stages_and_fuses_on_bays():
    grid = Grid().system("ЦП / 10").line("Ввод", "ЦП / 10", "РП / СШ", 2).transformer("РП / СШ")
    for name in ("Ф1", "Ф2", "Ф3", "Ф4"):
        grid.line(name, "РП / СШ", f"ТП / {name}", 1)
    grid.bay("РП / СШ", "1", line="Ф1").stage("РП / 1", 200, 0.5)
    grid.bay("РП / СШ", "2", line="Ф2").stage("РП / 2", 900, 0, function="cutoff")
    grid.bay("РП / СШ", "4", line="Ф4", device="none")
    grid.bay("РП / СШ", "Т", transformer="РП / Т", device="fuse")
    import_project(None, grid.project)
    assert overcurrent_states("РП") == {"Т": "есть", "СШ": "нет", "Ф1": "есть", "Ф2": "нет", "Ф3": "нет"}
    before = run(grid.add("protection_surveys", name="Состав", substation="РП").project, "protection-surveys")
    import_project(None, grid.bay("РП / СШ", "В", line="Ввод").stage("РП / В", 400, 1).project, update=True)
    assert overcurrent_states("РП")["СШ"] == "есть"
    assert tasks.is_outdated(before)


def tie(far_opening_s, **study):
    """Differential protection at one end; at the other, only the slower distance stage covers 11.3 Ω."""
    grid = Grid()
    for bus in ("А / 110", "Б / 110"):
        grid.bus(bus, 110)
    grid.line("Л", "А / 110", "Б / 110", 20)
    grid.bay("А / 110", "Л", line="Л", opening_s=0.04).bay("Б / 110", "Л", line="Л", opening_s=far_opening_s)
    grid.stage("А / Л", None, None, function="differential")
    for name, reach_ohm, time_s in (("I", 9.5, 0), ("II", 15, 0.03)):
        stage = {"function": "distance", "relay": "digital", "reach_ohm": reach_ohm, "time_s": time_s}
        grid.add("protection_stages", bay="Б / Л", name=name, **stage)
    grid.project["buses"] = grid.project["buses"][:2]
    project = case(line="Л", protection_delay_s=None, **{"breaker_time_s": None, **study})
    return outcome(project | grid.project, "stability-studies")


@pytest.mark.parametrize(
    ("far_opening_s", "typed_s", "taken_s", "failed"),
    [(0.05, None, 0.05, []), (None, None, 0.07, []), (0.06, 0.05, 0.06, ["register_breaker_time"])],
)
def test_stability_takes_its_times_from_the_bays(far_opening_s, typed_s, taken_s, failed):
    result = tie(far_opening_s, breaker_time_s=typed_s)
    assert result.figures["clearing_time"] == pytest.approx(0.03 + 0.045 + taken_s)
    assert failing(result) == failed


def feeder(device, **second):
    grid = Grid().system("А / 10").system("Б / 11")
    grid.line("1", "А / 10", "Р / 10", 3).line("2", "П / 1", "Р / 10", 2).line("Б", "Б / 11", "П / 2", 4)
    grid.bay("А / 10", "Голова", line="1").bay("Р / 10", "Р", line="2", device=device)
    grid.coupler("АВР", "П / 1", "П / 2", in_service=False, transfer="network")
    grid.add("feeders", name="Ф", head="А", outages_per_year=5, outage_hours=10, most_reclosers=0)
    grid.add("feeder_sections", feeder="Ф", name="1", start="А", end="Р", line="1", consumers=10)
    grid.add("feeder_sections", feeder="Ф", name="2", start="Р", end="П", line="2", consumers=30, **second)
    return outcome(grid.project, "feeders")


def test_reliability_finds_a_recloser_and_a_back_feed():
    # One outage a kilometre, and each section's consumers see only their own.
    assert feeder("recloser").figures["saifi"] == pytest.approx((10 * 3 + 30 * 2) / 40)


def test_reliability_does_not_believe_a_recloser_that_the_register_denies():
    result = feeder("none", has_recloser=True)
    assert (result.figures["saifi"], failing(result)) == (pytest.approx(5), ["devices"])
