"""The trial in the workflow: when it runs, what it may overwrite, and what it stops."""

import io
from collections import Counter
from decimal import Decimal

import docx
import pytest

from apps.calc.device import Override
from apps.cards import drafts, printing, recheck, staleness, workflow
from apps.cards.models import Revision, Stage
from apps.cards.trying import tasks, trial
from apps.core.errors import INTERNAL_ERROR, Refused
from apps.core.jobs import resume_all
from apps.exchange.project_export import export_all
from apps.exchange.project_import import import_project
from apps.grid.models import Bay, ProtectionStage
from apps.grid.services import save_equipment
from tests import support
from tests.common.bays import only
from tests.support import fresh, queued_tasks

pytestmark = pytest.mark.usefixtures("db", "trials", "short_notes_unless_read")


@pytest.fixture
def short_notes_unless_read(request, monkeypatch):
    if "pdf_engine" not in request.fixturenames:
        monkeypatch.setattr(printing, "render", lambda *args: b"%PDF")


@pytest.fixture
def runs(monkeypatch):
    """The revisions that were tried on a model, with repeats."""
    seen, tried = [], trial.tried

    def noting(revision, *args, **kwargs):
        seen.extend([revision.pk] * (revision.fault_source != "typed"))
        return tried(revision, *args, **kwargs)

    monkeypatch.setattr(trial, "tried", noting)
    return seen


def load(project, user=None):
    with queued_tasks():
        revisions = import_project(user, project).revisions
    return list(map(fresh, revisions))


@pytest.fixture
def chain(engineer):
    """A recloser and the feeder above it."""
    return load(only("switchgear-10kv", 2), engineer)


@pytest.fixture
def cable(engineer):
    """A feeder above typed stages."""
    project = support.example("switchgear-10kv")
    project["calculations"] = project["calculations"][2:3]
    return load(project, engineer)[0]


def set_delay(user, revision, seconds, seen_version=None):
    override = Override(Decimal(seconds), reason="По заданию")
    drafts.set_override(user, revision, revision.cards.get().role, "oc_delay", override, seen_version)


def hasten_curve(user, feeder):
    drafts.set_override(user, feeder, "A", "oc_factor", Override(Decimal("0.01"), reason="По заданию"))


def findings(revision):
    return fresh(revision).result.cards[0].trial_failures


def justify_all(user, revision):
    (card,) = fresh(revision).result.cards
    for check in (check for check in card.checks if check.fails):
        drafts.justify(user, revision, card.role, check.key, "Допустимо до реконструкции")


def test_an_import_tries_each_card_once(runs):
    *modelled, typed = load(support.example("switchgear-10kv"))
    assert Counter(runs) == {each.pk: 1 for each in modelled}
    assert all(each.result.holds and each.result.cards[0].tried.cases > 100 for each in modelled)
    assert not any("Опора 20" in name for each in modelled for name in each.result.cards[0].tried.assumed)
    assert not typed.is_trial_due and typed.result.cards[0].tried.untried == [trial.TYPED]


def test_a_card_is_not_green_until_it_is_tried(cable, engineer, client, api):
    client.force_login(engineer)
    card = cable.cards.get()
    with queued_tasks() as waiting:
        drafts.recalculate(engineer, cable)
        while fresh(cable).is_calculating:
            waiting.popleft()()
        for address in (
            card.get_absolute_url(),
            "/calculations/",
            f"/calculations/substations/{card.terminal.substation_id}/",
        ):
            assert "испытание выполняется" in client.get(address).text
        answer = api(engineer).get(f"/api/revisions/{cable.pk}/").json()
        assert answer["is_trial_due"] and answer["obstacles"] == [workflow.BEING_TRIED]
        assert not api(engineer).get(f"/api/revisions/{cable.pk}/result/").json()["cards"][0]["holds"]
        assert client.get(f"{card.get_absolute_url()}tried/").status_code == 204
    assert "Замечаний нет" in client.get(f"{card.get_absolute_url()}tried/").text
    assert fresh(cable).result.holds
    set_delay(engineer, cable, "1.5", answer["version"])  # the trial was no edit


@pytest.mark.parametrize("change", ["own", "neighbour"])
def test_a_late_trial_overwrites_nothing(chain, engineer, monkeypatch, change):
    """The recloser is not graded with the feeder above it, so its version stays as the feeder changes."""
    recloser, feeder = chain
    late, tried = feeder if change == "own" else recloser, trial.tried

    def overtaken(revision, result, **kwargs):
        monkeypatch.setattr(trial, "tried", tried)
        outdated = trial.refused(result, "Устарело")
        hasten_curve(engineer, feeder)
        return outdated, None

    monkeypatch.setattr(trial, "tried", overtaken)
    drafts.recalculate(engineer, late)
    assert fresh(late).result.cards[0].tried.cases and not fresh(late).is_trial_due


def test_a_lost_trial_is_resumed_and_a_broken_one_fails_the_card(cable, engineer, monkeypatch):
    with monkeypatch.context() as lossy:
        lossy.setattr(tasks, "enqueue_all", lambda *args: None)
        drafts.recalculate(engineer, cable)
    assert fresh(cable).awaits_trial
    monkeypatch.setattr(trial, "try_protections", lambda *args: 1 / 0)
    resume_all()
    (failure,) = findings(cable)
    assert INTERNAL_ERROR in failure.advice and not fresh(cable).is_trial_due
    justify_all(engineer, cable)
    workflow.submit(engineer, cable)


def test_a_draft_is_tried_again_when_the_card_above_changes_or_goes(chain, engineer, runs):
    recloser, feeder = chain
    drafts.recalculate(engineer, feeder)
    assert runs == [feeder.pk]  # its elements are the same
    hasten_curve(engineer, feeder)
    assert any("Фидер Л-3" in each.advice for each in findings(recloser))
    assert fresh(recloser).version == recloser.version
    drafts.discard(engineer, feeder)
    assert findings(recloser) == []


def test_a_typed_stage_beyond_its_grading_has_a_draft_tried_again(chain, engineer, runs):
    incomer = ProtectionStage(
        bay=Bay.objects.get(name="Ввод Т-1"),
        name="МТЗ ввода",
        function="overcurrent",
        pickup_a=300,
        time_s=0.1,
    )
    save_equipment(engineer, incomer)
    assert chain[0].pk in runs and fresh(chain[0]).version == chain[0].version
    assert any("МТЗ ввода" in each.advice for each in findings(chain[1]))


def test_a_finding_stops_submission_until_it_is_justified_here_or_in_a_file(cable, engineer):
    set_delay(engineer, cable, "0.3")
    (finding,) = findings(cable)
    with pytest.raises(Refused, match="Излишнее срабатывание"):
        workflow.submit(engineer, cable)
    with queued_tasks() as waiting:  # the finding stays while the card waits for the next trial
        drafts.recalculate(engineer, cable)
        while fresh(cable).is_calculating:
            waiting.popleft()()
        justify_all(engineer, cable)
    exported = export_all()
    assert finding.key in str(exported["calculations"][0]["justifications"])
    drafts.discard(engineer, cable)
    workflow.submit(engineer, load(exported)[0])


def test_submission_tries_a_waiting_draft_and_notices_what_did_not_announce_itself(chain, engineer, settings):
    recloser, feeder = chain
    settings.TRIES_CARDS = False
    hasten_curve(engineer, feeder)
    settings.TRIES_CARDS = True
    with pytest.raises(Refused, match=r"Результат устарел.*испытание: Медленное отключение"):
        workflow.submit(engineer, recloser)
    assert findings(recloser)
    drafts.clear_override(engineer, feeder, "A", "oc_factor")
    Revision.objects.filter(pk=recloser.pk).update(is_trial_due=True)
    workflow.submit(engineer, recloser)
    assert fresh(recloser).result.holds


def test_a_chain_is_approved_from_the_bottom_and_rechecked_with_the_settings_in_force(
    chain, engineer, reviewer, client, runs
):
    for each in chain:
        workflow.submit(engineer, each)
    runs.clear()
    client.force_login(reviewer)
    assert "Утвердить" in client.get(chain[0].cards.get().get_absolute_url()).text and runs == []
    for each in chain:
        workflow.approve(reviewer, each)
    assert [(fresh(each).status, hasattr(fresh(each), "recheck")) for each in chain] == [
        ("approved", False)
    ] * 2

    recloser, feeder = map(fresh, chain)
    second = drafts.revise(engineer, feeder)
    hasten_curve(engineer, second)
    assert recheck.examine_revision(fresh(recloser)).failures == []
    justify_all(engineer, second)
    assert support.approve(second, engineer, reviewer).status == Stage.APPROVED
    assert any(
        "Медленное отключение" in each and "Случай:" in each for each in fresh(recloser).recheck.failures
    )


def test_a_finding_that_appears_under_review_is_shown_and_stops_approval(chain, engineer, reviewer, client):
    recloser, feeder = chain
    workflow.submit(engineer, recloser)
    hasten_curve(engineer, feeder)
    client.force_login(reviewer)
    assert "Медленное отключение" in client.get(recloser.cards.get().get_absolute_url()).text
    with pytest.raises(Refused, match=r"Медленное отключение.*Верните расчёт"):
        workflow.approve(reviewer, recloser)


def test_a_revision_submitted_with_no_trial_is_returned_and_then_tried(cable, engineer, reviewer):
    workflow.submit(engineer, cable)
    Revision.objects.update(stored_result=trial.untried(cable.result).to_text())
    assert staleness.what_moved(fresh(cable), with_trial=False)[0]["what"] == trial.PASSED
    with pytest.raises(Refused, match=r"Испытание.*Верните расчёт на доработку"):
        workflow.approve(reviewer, cable)
    workflow.send_back(reviewer, cable, "Нужно испытание")
    assert support.approve(cable, engineer, reviewer).result.cards[0].tried.cases


def test_documents_say_what_was_tried(cable, engineer, draft, pdf_engine):
    set_delay(engineer, cable, "0.3")
    cable, role = fresh(cable), cable.cards.get().role
    blank = support.pdf_text(printing.pdf_of(cable, role))
    note = docx.Document(io.BytesIO(printing.word_of(cable, printing.NOTE)))
    for text in (blank, " ".join(each.text for each in note.paragraphs)):
        assert "Замечаний: 1" in text and "Испытаны: " in text and "Допущения: " in text
    assert "Случай: " in blank
    typed = docx.Document(io.BytesIO(printing.word_of(draft, draft.cards.first().role)))
    assert f"Уставки на модели сети не испытаны: {trial.TYPED}." in [each.text for each in typed.paragraphs]
