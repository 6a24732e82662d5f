import json
from decimal import Decimal
from hashlib import sha256

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from apps.calc.device import Override
from apps.cards import drafts, inbox, printing, workflow
from apps.cards.comparison import changed_inputs, changed_rows
from apps.cards.data import InputData
from apps.cards.models import Calculation, Document, Snapshot
from apps.core import audit
from apps.core.errors import Conflict, Refused
from apps.core.models import Event
from tests.support import approve, fresh, load, pdf_text


def set_value(user, revision, key, number, reason="", version=None):
    drafts.set_override(user, revision, "A", key, Override(Decimal(number), reason=reason), version)


def waiting_for(user):
    return {tray.key for tray in inbox.trays_of(user) if tray.revisions.exists()}


def test_replacing_a_calculated_value_needs_a_reason_and_a_default_does_not(engineer, draft):
    with pytest.raises(ValidationError, match="укажите причину"):
        set_value(engineer, draft, "u2_max", "5")
    set_value(engineer, draft, "dt3", "5")
    assert fresh(draft).result.cards[0].row("dt3").secondary == 5


@pytest.mark.parametrize(
    ("number", "cause"), [("2.01", "вне диапазона"), ("0.555", "не кратно шагу"), ("0", "вне")]
)
def test_a_value_that_the_terminal_cannot_hold_is_refused(engineer, draft, number, cause):
    with pytest.raises(ValidationError, match=cause):
        set_value(engineer, draft, "id0", number)


@pytest.mark.parametrize("number", [27.01, 5.005])
def test_such_a_value_from_a_file_can_never_be_submitted(engineer, project, number):
    project["calculations"][0]["overrides"]["B"] = {"dt3": {"secondary": number}}
    project["calculations"][0]["justifications"] = {"B": {"dt3.range": "Очень нужно"}}
    with pytest.raises(Refused, match="DT3_ДЗЛ"):
        workflow.submit(engineer, load(project, engineer))


def test_a_failed_check_passes_only_with_a_justification_that_the_blank_prints(
    engineer, reviewer, draft, pdf_engine
):
    set_value(engineer, draft, "id0", "0.7")
    for role in "AB":
        with pytest.raises(Refused, match=f"Полукомплект {role}: проверка"):
            workflow.submit(engineer, draft)
        drafts.justify(engineer, draft, role, "differential_sensitivity", f"<b>Каскад</b> на конце {role}")
    blank = pdf_text(printing.pdf_of(approve(draft, engineer, reviewer), "B"))
    assert "Обоснование: <b>Каскад</b> на конце B" in blank and "1,6964" in blank


def test_roles(viewer, engineer, colleague, reviewer, draft):
    with pytest.raises(PermissionDenied, match="инженер"):
        set_value(viewer, draft, "dt3", "5")
    set_value(reviewer, draft, "dt3", "5")
    workflow.submit(engineer, draft)
    with pytest.raises(PermissionDenied, match="нужна роль «проверяющий»"):
        workflow.approve(colleague, draft)
    with pytest.raises(PermissionDenied, match="Вы готовили эту редакцию"):
        workflow.approve(reviewer, draft)
    with pytest.raises(PermissionDenied):
        workflow.withdraw(colleague, draft)
    assert "review" not in waiting_for(reviewer)


def test_submitting_freezes_and_returning_needs_a_word(engineer, reviewer, draft):
    workflow.submit(engineer, draft)
    assert waiting_for(reviewer) == {"review"} and waiting_for(engineer) == {"submitted"}
    with pytest.raises(Refused, match="только черновик"):
        set_value(engineer, draft, "dt3", "5")
    with pytest.raises(ValidationError):
        workflow.send_back(reviewer, draft)
    workflow.send_back(reviewer, draft, "Уточните токи")
    assert fresh(draft).is_draft and waiting_for(engineer) == {"returned"}


def test_a_step_taken_on_a_stale_page_is_refused(engineer, colleague, reviewer, draft):
    set_value(colleague, draft, "dt3", "5")
    with pytest.raises(Conflict, match=colleague.full_name):
        workflow.submit(engineer, draft, draft.version)
    workflow.submit(engineer, draft)
    seen = fresh(draft).version
    workflow.withdraw(engineer, draft)
    set_value(engineer, draft, "dt3", "6")
    workflow.submit(engineer, draft)
    with pytest.raises(Conflict):
        workflow.approve(reviewer, draft, seen)


def test_the_snapshot_holds_everything_and_cannot_change(approved):
    snapshot = approved.snapshot
    content = json.loads(snapshot.content)
    assert sha256(snapshot.content.encode()).hexdigest() == snapshot.sha256
    assert content["menus"]["she2607-091"]["version"] == 1
    assert content["result"]["method_version"] == approved.calculation.method.version
    assert {"given", "fault", "coefficient", "step"} <= {
        entry["kind"] for entry in content["result"]["entries"]
    }
    assert sorted(snapshot.documents.values_list("role", flat=True)) == ["", "A", "B"]
    blank = pdf_text(printing.pdf_of(approved, "A"))
    assert snapshot.sha256 in blank and "Лист 1 из 3" in blank and "800/1" in blank
    for model in (Snapshot, Document, Event):
        for change in (model.objects.first().save, model.objects.first().delete, model.objects.all().delete):
            with pytest.raises(Refused):
                change()


def test_a_change_is_a_new_revision_and_the_old_one_serves_until_it_is_replaced(engineer, reviewer, approved):
    with pytest.raises(Refused):
        set_value(engineer, approved, "dt3", "5")
    for role in "AB":
        assert fresh(approved).status == "approved"
        workflow.mark_installed(engineer, approved, role)
    second = drafts.revise(engineer, approved)
    with pytest.raises(Refused, match="уже есть неутверждённая"):
        drafts.revise(engineer, approved)
    data = InputData.of(fresh(second))
    data.faults["B"] = {"u2_max_kv": 5.28}
    drafts.save_data(engineer, second, data)

    second = approve(second, engineer, reviewer)
    (change,) = changed_rows(approved.result, second.result)
    assert (change.role, change.id) == ("B", "101274") and "4,21" in change.before and "6,00" in change.after
    assert [each["after"] for each in changed_inputs(approved.result, second.result)] == ["5,28\u00a0кВ"]
    assert "Изменения относительно предыдущей редакции" in pdf_text(printing.pdf_of(second, "B"))
    for role in "AB":
        assert fresh(approved).status == "installed"
        workflow.mark_installed(engineer, second, role)
    assert (fresh(approved).status, fresh(second).status) == ("superseded", "installed")
    assert InputData.of(approved).faults.keys() == {"all"}


def test_one_terminal_cannot_have_two_sets_of_settings(engineer, draft, project):
    project["calculations"][0]["title"] = "Вариант"
    workflow.submit(engineer, draft)
    with pytest.raises(Refused, match="уже заданы расчётом"):
        workflow.submit(engineer, load(project, engineer))


def test_the_trail_tells_who_changed_what_and_outlives_the_draft(engineer, draft):
    set_value(engineer, draft, "dt3", "5")
    event = audit.trail_of(draft.calculation).first()
    assert event.user == engineer
    assert [(change["before"], change["after"]) for change in event.changes] == [("10,00\u00a0с", "5\u00a0с")]
    drafts.discard(engineer, draft)
    assert not Calculation.objects.exists() and audit.trail_of(draft.calculation).count() == 4
