from hashlib import sha256

import pytest
from django.db import IntegrityError, connection, transaction

from apps.archive import uploads
from apps.cards import drafts, workflow
from apps.upkeep import guards
from apps.upkeep.verify import verify
from tests import support
from tests.archive.files import upload

INPUTS = "line_differential_linedifferentialinputs"
ADD_COEFFICIENT = "INSERT INTO cards_coefficientvalue (revision_id, key, value)"
# What somebody with access to the database might do, and how `verify` then names it.
ATTEMPTS = {
    "UPDATE core_event SET action = 'Иное' WHERE action LIKE 'Отправлен%'": "Запись журнала",
    "DELETE FROM core_event WHERE action LIKE 'Утверждён%'": "нет записи об утверждении",
    "UPDATE cards_snapshot SET content = replace(content, '0.59', '0.95')": "изменён снимок",
    "UPDATE cards_document SET sha256 = '0' WHERE role = 'B'": "изменён PDF бланка B",
    f"UPDATE cards_document SET content = %s, sha256 = '{sha256(b'').hexdigest()}'": "не те, что записаны",
    "DELETE FROM cards_document WHERE role = ''": "не те, что записаны",
    "UPDATE cards_revision SET basis = 'иное'": "изменены записи cards.revision",
    "UPDATE cards_revision SET status = 'draft'": "утверждение снято",
    "UPDATE cards_rowoverride SET number = 0.95 WHERE key = 'id0'": "изменены записи cards.rowoverride",
    "DELETE FROM cards_faultvalue": "изменены записи cards.faultvalue",
    f"{ADD_COEFFICIENT} SELECT id, 'k', 1 FROM cards_revision": "cards.coefficientvalue",
    f"UPDATE {INPUTS} SET tap_control = ''": "изменены записи line_differential",
    "UPDATE cards_card SET role = role || 'x'": "изменены записи cards.card",
}


def execute(statement):
    with connection.cursor() as cursor:
        cursor.execute(statement, [b""] if "%s" in statement else None)


def test_the_database_refuses_and_verify_names_what_got_past_it(approved):
    assert verify().faults == []
    others = [
        "DELETE FROM cards_revision",
        "DELETE FROM cards_snapshot",
        "UPDATE cards_calculation SET title = 'x'",
    ]
    for statement in [*ATTEMPTS, *others]:
        with pytest.raises(IntegrityError, match=guards.REFUSAL), transaction.atomic():
            execute(statement)
    connection.check_constraints()  # PostgreSQL alters no table while its checks are pending
    guards.remove()
    assert "core_event снята защита" in " ".join(verify().faults)
    for statement, named in ATTEMPTS.items():
        with transaction.atomic():
            execute(statement)
            found = [fault for fault in verify().faults if "снята защита" not in fault]
            assert any(named in fault for fault in found), (statement, found)
            transaction.set_rollback(True)


def test_every_status_and_mark_needs_its_line_in_the_trail(approved, engineer, reviewer):
    workflow.mark_installed(engineer, approved, "A")
    second = drafts.revise(engineer, approved)
    workflow.submit(engineer, second)
    workflow.send_back(reviewer, second, "Уточните")
    drafts.discard(engineer, second)
    drafts.revise(engineer, approved)
    assert verify().faults == []
    connection.check_constraints()
    guards.remove()
    first, long_ago = f"WHERE id = {approved.pk}", "'2020-01-01 00:00:00'"
    for statement, named in {
        f"UPDATE cards_revision SET status = 'installed' {first}": "а по журналу — «утверждён»",
        f"UPDATE cards_revision SET status = 'superseded' {first}": "а по журналу — «утверждён»",
        "UPDATE cards_revision SET status = 'review' WHERE number = 2": "а по журналу — «черновик»",
        f"UPDATE cards_revision SET superseded_at = approved_at {first}": "отметка о замене",
        f"UPDATE cards_revision SET submitted_at = {long_ago} {first}": "отметка об отправке",
        f"UPDATE cards_revision SET approved_at = {long_ago} {first}": "время утверждения",
        f"UPDATE cards_revision SET number = 7 {first}": "а этой редакции нет",
        f"UPDATE cards_card SET installed_at = {long_ago} WHERE role = 'B'": "отметки о выставлении",
        f"UPDATE cards_card SET installed_by_id = {reviewer.pk} WHERE role = 'A'": "отметки о выставлении",
        "UPDATE cards_card SET installed_at = NULL, installed_by_id = NULL": "а отметки о нём нет",
        "DELETE FROM core_event WHERE action LIKE 'Уставки выставлены%'": "отметки о выставлении",
    }.items():
        with transaction.atomic():
            execute(statement)
            assert any(named in fault for fault in verify().faults), statement
            transaction.set_rollback(True)


def test_the_workflow_passes_the_guards_and_cannot_be_wound_back(approved, engineer, reviewer):
    uploads.attach(engineer, approved, upload(b"1"))
    for revision in (approved, None):
        revision = revision or support.approve(drafts.revise(engineer, approved), engineer, reviewer)
        for role in "AB":
            workflow.mark_installed(engineer, revision, role)
    assert (verify().faults, verify().checked["утверждённых редакций"]) == ([], 2)
    for statement in (
        "UPDATE cards_revision SET status = 'approved' WHERE status = 'installed'",
        "UPDATE cards_revision SET superseded_at = NULL WHERE status = 'superseded'",
        "UPDATE cards_card SET installed_at = NULL",
    ):
        with pytest.raises(IntegrityError, match=guards.REFUSAL), transaction.atomic():
            execute(statement)
    execute("UPDATE archive_attachment SET content = %s")
    assert verify().faults == [f"Приложенный файл № {approved.attachments.get().pk} «terminal.xml» изменён."]
