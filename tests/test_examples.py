import json

import pytest

from apps.cards import recheck, workflow
from apps.cards.data import InputData
from apps.cards.worksheet import evaluate
from apps.exchange.project_export import export_all
from apps.exchange.project_import import import_project
from tests import support
from tests.cli.commands import ustavka

STATIONS = ("power-plant", "substation-110-35-10", "autotransformer-220")  # these take long
LONG = (*STATIONS, "rural-feeder")
EXAMPLES = [pytest.param(name, marks=[pytest.mark.tour] * (name in LONG)) for name in support.EXAMPLES]


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_is_ready_for_review_and_exports_whole(db, trials, name):
    project = support.example(name)
    with support.queued_tasks():
        revisions = import_project(None, project).revisions
    for revision in map(support.fresh, revisions):
        assert revision.run_state == "done", revision.run_error
        assert workflow.obstacles(revision) == []
        assert all(card.tried for card in revision.result.cards)
        # A re-check holds every row fixed, which must not look like a change of the inputs.
        held = evaluate(InputData.of(revision), recheck.held_values(revision.result))
        changed = [each["what"] for each in recheck.changed_inputs(revision.result, held)]
        assert [what for what in changed if "замера, ограничивающего" not in what] == []  # a documented limit
    for again in (project, export_all()):
        report = import_project(None, again)
        assert (report.created, report.updated) == (0, 0)


@pytest.mark.tour
@pytest.mark.parametrize("name", STATIONS)
def test_a_station_passes_its_audit(name):
    done = ustavka("audit", support.ROOT / "examples" / f"{name}.json", "--json")
    report = json.loads(done.stdout)
    assert (done.returncode, report["findings"]) == (0, []) and report["cases"] > 10_000
