import pytest

from apps.cards import workflow
from apps.exchange.project_export import export_all
from apps.exchange.project_import import import_project
from tests import support

# The plant's own tests try its cards as well.
EXAMPLES = [
    pytest.param(name, marks=[pytest.mark.tour] * (name == "power-plant")) for name in support.EXAMPLES
]


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_is_ready_for_review_and_exports_whole(db, trials, name):
    project = support.example(name)
    with support.queued_tasks():
        revisions = import_project(None, project).revisions
    for revision in map(support.fresh, revisions):
        assert revision.run_state == "done", revision.run_error
        assert workflow.obstacles(revision) == []
        assert all(card.tried for card in revision.result.cards)
    for again in (project, export_all()):
        report = import_project(None, again)
        assert (report.created, report.updated) == (0, 0)
