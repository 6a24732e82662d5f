"""A second, real connection holds SQLite's write lock."""

import contextlib
import sqlite3

import pytest
from django.db import connection

from apps.cards import recheck, tasks
from apps.cards.models import Recheck, Revision
from apps.core import audit, jobs
from apps.core.models import Event
from apps.exchange import project_import, staging, table_import
from apps.exchange.errors import BadFile
from apps.grid.models import CurrentTransformer, Line, Substation
from apps.grid.services import save_equipment
from apps.upkeep.verify import verify
from tests import support
from tests.cards.test_following_data import change
from tests.cli.commands import wait_for
from tests.support import fresh
from tests.upkeep.test_races import at_once

pytestmark = pytest.mark.usefixtures("transactional_db")
TABLE = "Подстанция;Наименование;Ктт\nПС Новая;ТТ-1;600/5\nПС Новая;ТТ-2;300/5\n"


@pytest.fixture
def rival(monkeypatch):
    """The other connection. Ours give up at once instead of waiting half a minute."""
    if connection.vendor != "sqlite":
        pytest.skip("PostgreSQL has no such lock")
    monkeypatch.setitem(connection.settings_dict["OPTIONS"], "timeout", 0.05)
    connection.close()
    name = connection.settings_dict["NAME"]
    with contextlib.closing(sqlite3.connect(name, isolation_level=None, check_same_thread=False)) as other:
        yield other
    connection.close()


def test_the_api_and_signing_in_answer_busy(client, api, engineer, draft, rival):
    rival.execute("BEGIN IMMEDIATE")
    answer = api(engineer).put(f"/api/revisions/{draft.pk}/rows/A/k1/", {"secondary": 0.45})
    assert (answer.status_code, answer["Retry-After"]) == (503, "5") and "занята" in answer.json()["detail"]
    assert api(engineer).get(f"/api/revisions/{draft.pk}/").status_code == 200
    form = {"username": engineer.username, "password": support.PASSWORD}
    page = client.post("/login/", form)
    assert page.status_code == 503 and 'value="engineer"' in page.text and support.PASSWORD not in page.text
    rival.rollback()
    assert client.post("/login/", form).status_code == 302


@pytest.mark.parametrize("in_thread", [False, True])
def test_a_recheck_outwaits_the_lock(approved, rival, monkeypatch, settings, in_thread):
    recheck.open_mark(approved)
    Line.objects.update(length_km=20)
    refusals = []

    def after_refusal(*args):
        refusals.append(args)
        if len(refusals) > jobs.MOST_ATTEMPTS:
            rival.rollback()

    def lock_meanwhile(revision, examine=recheck.examine_revision):
        if not refusals:
            rival.execute("BEGIN IMMEDIATE")
        return examine(revision)

    settings.LONG_TASKS_IN_THREAD = in_thread
    monkeypatch.setattr(jobs, "BUSY_PAUSE_S", 0)
    monkeypatch.setattr(jobs.logger, "warning", after_refusal)
    monkeypatch.setattr(recheck, "examine_revision", lock_meanwhile)
    jobs.enqueue(tasks.recheck_revision, approved.pk)
    wait_for(lambda: not Recheck.objects.filter(still_passes=None).exists())
    jobs._background.submit(list).result()
    assert fresh(approved).recheck.still_passes and len(refusals) > jobs.MOST_ATTEMPTS


@pytest.fixture
def meanwhile(monkeypatch, rival):
    """Every import counts as long, and each action happens in the middle of one run of it."""
    monkeypatch.setattr(staging, "IN_PLACE_S", 0)
    actions, calculations = [], project_import._Importer.calculations

    def interrupted(*args):
        if actions:
            assert at_once(actions.pop(0)) == [None]
        calculations(*args)

    monkeypatch.setattr(project_import._Importer, "calculations", interrupted)
    return actions


def test_others_write_while_a_long_import_runs_and_see_none_of_it(engineer, colleague, project, meanwhile):
    def write():
        assert not Substation.objects.exists()
        audit.record(colleague, "Пароль изменён", colleague)

    meanwhile += [write, write]
    draft = support.load(project, engineer)
    assert draft.run_state == "done" and verify().faults == []
    assert Event.objects.filter(user=colleague).count() == 1  # so the import ran once
    meanwhile.clear()
    assert project_import.import_project(engineer, project).created == 0


def test_an_import_whose_data_changed_under_it_starts_again(engineer, draft, project, meanwhile):
    project["current_transformers"][0]["primary_a"] = 1000
    meanwhile.append(lambda: change(Line, length_km=20))
    with pytest.raises(BadFile, match="в реестре этот объект другой"):
        project_import.import_project(engineer, project)
    assert project_import.import_project(engineer, project, update=True).updated == 2
    assert Line.objects.get().length_km == 19 and Revision.objects.get().run_state == "done"


def test_an_import_that_is_always_overtaken_loads_nothing(engineer, project, meanwhile):
    meanwhile += [lambda n=n: save_equipment(None, Substation(name=f"ПС {n}")) for n in range(3)]
    with pytest.raises(BadFile, match="Ничего не загружено"):
        support.load(project, engineer)
    assert Substation.objects.count() == 3 and not Line.objects.exists()


def test_a_long_table_is_previewed_and_loaded_whole(engineer, monkeypatch):
    monkeypatch.setattr(staging, "IN_PLACE_RECORDS", 0)
    with pytest.raises(BadFile):
        table_import.upload(engineer, "t.csv", TABLE + "ПС Новая;ТТ-3;много\n", add_substations=True)
    pending = table_import.upload(engineer, "t.csv", TABLE, add_substations=True)
    assert not Substation.objects.exists()
    table_import.accept(engineer, pending)
    assert pending.accepted_at and [ct.primary_a for ct in CurrentTransformer.objects.all()] == [600, 300]
