"""What happens to calculations when equipment changes, and when their tasks misfire."""

from unittest import mock

import pytest
from kombu.exceptions import OperationalError

from apps.cards import drafts, printing, recheck, tasks, workflow
from apps.cards.models import Revision
from apps.core.errors import Refused
from apps.core.jobs import resume_all
from apps.grid.models import CurrentTransformer, Line, Substation, Tap
from apps.grid.services import delete_equipment, save_equipment
from tests.support import fresh


def change(model, **values):
    item = model.objects.first()
    for name, value in values.items():
        setattr(item, name, value)
    save_equipment(None, item)


def test_a_draft_follows_the_register(draft):
    change(Line, length_km=20)
    assert fresh(draft).result.cards[0].row("x_tap").primary == pytest.approx(1.5 * 0.42 * 20, abs=0.002)


def test_an_approved_card_is_marked_and_stays_as_it_was(approved):
    before = approved.snapshot.content, printing.pdf_of(approved, "A")

    change(Substation, district="Север")
    assert not hasattr(fresh(approved), "recheck")

    change(Line, length_km=20)
    mark = fresh(approved).recheck
    assert mark.still_passes and [(c["before"], c["after"]) for c in mark.changes] == [
        ("19\u00a0км", "20\u00a0км")
    ]
    assert [row["after"] for row in mark.outdated_rows] == ["20,00\u00a0км"] * 2

    change(Tap, max_load_a=200)  # the unbalance becomes 0.374, and 1.2 times that is above КЦТ's 0.39
    mark = fresh(approved).recheck
    assert mark.still_passes is False and "контроля обрыва цепей тока" in mark.failures[0]

    change(Tap, max_load_a=45)
    change(Line, length_km=19)
    assert not hasattr(fresh(approved), "recheck")

    delete_equipment(None, Tap.objects.last())
    assert any("№ 3" in each["what"] and not each["after"] for each in fresh(approved).recheck.changes)

    change(CurrentTransformer, primary_a=1000)
    assert "Базисный ток" in fresh(approved).recheck.failures[0]
    assert (fresh(approved).snapshot.content, printing.pdf_of(fresh(approved), "A")) == before


def test_data_that_allow_no_result_give_a_readable_failure(engineer, draft):
    change(Line, max_load_a=None)
    failed = fresh(draft)
    assert failed.run_state == "failed" and "Максимальный рабочий ток" in failed.run_error
    with pytest.raises(Refused, match="не выполнен"):
        workflow.submit(engineer, draft)


def test_a_late_task_does_not_touch_a_newer_draft(draft):
    Revision.objects.update(version=draft.version + 1, run_state="queued", stored_result="")
    tasks.calculate_draft(draft.pk, draft.version)
    assert fresh(draft).stored_result == ""
    tasks.resume_unfinished()
    assert fresh(draft).stored_result == draft.stored_result


def test_a_crash_is_told_in_words(engineer, draft):
    with mock.patch.object(tasks, "evaluate", side_effect=KeyError("secret")):
        drafts.recalculate(engineer, draft)
    assert fresh(draft).run_state == "failed" and "Внутренняя ошибка" in fresh(draft).run_error
    drafts.recalculate(engineer, draft)
    assert fresh(draft).run_state == "done"


def test_a_crash_in_a_recheck_fails_the_mark_and_does_not_leave_it_waiting(approved):
    with mock.patch.object(recheck, "evaluate", side_effect=KeyError("secret")):
        change(Line, length_km=20)
    mark = fresh(approved).recheck
    assert mark.still_passes is False and "Внутренняя ошибка" in mark.failures[0]


def test_what_a_dead_broker_did_not_take_is_resumed(engineer, draft):
    with mock.patch.object(tasks.calculate_draft, "apply_async", side_effect=OperationalError("refused")):
        drafts.recalculate(engineer, draft)
    assert fresh(draft).run_state == "queued"
    resume_all()
    assert fresh(draft).run_state == "done"
