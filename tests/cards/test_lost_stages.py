"""An override that takes a stage away is tried by the harm that it does, as an engineer meets it."""

import json
from decimal import Decimal

import pytest

from apps.calc.device import Override
from apps.calc.errors import CalculationError
from apps.cards import drafts, printing, recheck, workflow
from apps.cards.trying import overridden
from tests import support
from tests.cli.commands import ustavka
from tests.support import fresh, queued_tasks
from tests.transformer.support import override
from tests.zones.support import Grid

pytestmark = pytest.mark.usefixtures("db", "trials")
OFF = "не предусмотрена"


def feeder(**inputs):
    """МТЗ waits 0,5 s above a typed stage of 0,2 s, and a breaker opens in 0,06 s."""
    grid = Grid().system("ЦП / 1С").line("Л", "ЦП / 1С", "РП / 1С", 10).line("Д", "РП / 1С", "ТП / 1С", 2, 20)
    grid.bay("РП / 1С", "Д", line="Д").stage("РП / Д", 60, 0.2)
    return grid.feeder("Л", "ЦП / 1С", **{"cutoff": True, **inputs}).project


def load(project, user=None):
    with queued_tasks():
        draft = support.load(project, user)
    return fresh(draft)


def change(user, draft, key, value):
    with queued_tasks():
        drafts.set_override(user, fresh(draft), "A", key, Override(value, reason="По заданию"))
    return fresh(draft).result.cards[0]


def test_a_cutoff_that_is_switched_off_is_found_with_its_harm_and_can_be_justified(
    engineer, reviewer, monkeypatch
):
    monkeypatch.setattr(printing, "render", lambda *args: b"%PDF")
    draft = load(feeder(), engineer)
    assert draft.result.holds and draft.result.cards[0].row("oc_delay").primary == 0.5
    (finding,) = change(engineer, draft, "cutoff", OFF).trial_failures
    assert finding.name == "Медленное отключение: ТО (КЗ: Л)"
    assert "Ступень выведена: КЗ в зоне отключается за 0,56\u00a0с вместо 0,08\u00a0с" in finding.advice
    assert workflow.obstacles(fresh(draft))

    drafts.justify(engineer, fresh(draft), "A", finding.key, "Временно, до замены кабеля")
    workflow.submit(engineer, fresh(draft))
    workflow.approve(reviewer, fresh(draft))
    assert recheck.examine_revision(fresh(draft)).failures == []


def test_a_stage_that_the_method_leaves_off_is_no_finding(engineer):
    draft = load(feeder(cutoff=False), engineer)
    assert not change(engineer, draft, "oc_delay", Decimal("0.6")).trial_failures


@pytest.mark.parametrize(
    ("key", "value", "harm"),
    [
        ("cutoff_pickup", Decimal(40), ""),  # 2400 A of the 4041 A at its bus: it still guards the near end
        ("cutoff_delay", Decimal("0.2"), ""),
        ("cutoff_delay", Decimal(1), "Ступень бездействует: КЗ в зоне отключается за 0,56"),
        ("failure", "вывод", "Ступень выведена: КЗ с отказом выключателя известными защитами не отключается"),
    ],
)
def test_only_a_stage_that_does_nothing_is_lost(engineer, key, value, harm):
    findings = change(engineer, load(feeder(breaker_failure=True), engineer), key, value).trial_failures
    assert [each.advice[: len(harm)] for each in findings] == [harm] * bool(harm)


@pytest.mark.parametrize(("external", "count"), [("предусмотрено", 1), ("не предусмотрено", 0)])
def test_breaker_failure_must_see_the_load_only_if_an_external_trip_starts_it(engineer, external, count):
    """48 A is under the 98 A of МТЗ, but over both 0,3 of the 60 A of load and 0,15 of the CT's 300 A."""
    draft = load(feeder(breaker_failure=True), engineer)
    change(engineer, draft, "failure_external_trip", external)
    findings = change(engineer, draft, "failure_pickup", Decimal("0.8")).trial_failures
    assert ["только ток нагрузки" in each.advice for each in findings] == [True] * count


def test_a_harm_that_other_findings_tell_of_is_not_repeated(engineer):
    findings = change(engineer, load(feeder(), engineer), "oc_pickup", Decimal(100)).trial_failures
    assert "Недостаточная чувствительность: МТЗ (КЗ: Л)" in [each.name for each in findings]
    assert not [each for each in findings if each.advice.startswith("Ступень")]


def test_a_card_says_so_when_it_cannot_be_calculated_without_its_overrides(engineer, monkeypatch):
    def refuse(*args):
        raise CalculationError("нет данных")

    draft = load(feeder(), engineer)
    monkeypatch.setattr(overridden, "evaluate", refuse)
    assert overridden.NOT_COMPARED in change(engineer, draft, "cutoff", OFF).tried.untried


def test_a_transformer_without_its_lv_stage_waits_for_the_hv_one():
    """2,4 s against 1,2 s, and the breaker's 0,06 s. The terminal is left with no stage on that side."""
    project = support.example("transformer-110kv-network")
    del project["calculations"][1:]
    override(project["calculations"][0], "T", overcurrent_lv="не предусмотрен")
    findings = {each.name: each.advice for each in load(project).result.cards[0].trial_failures}
    assert (
        "за 2,46\u00a0с вместо 1,26\u00a0с"
        in findings["Медленное отключение: МТЗ НН (КЗ: шины ПС Литейная, СШ 10 кВ)"]
    )


def test_calc_reports_a_lost_stage_of_a_project_file(tmp_path):
    project = feeder()
    override(project["calculations"][0], "A", cutoff=OFF)
    (path := tmp_path / "project.json").write_text(json.dumps(project), encoding="utf-8")
    done = ustavka("calc", path)
    assert done.returncode == 1 and "Ступень выведена: КЗ в зоне отключается за 0,56" in done.stdout
