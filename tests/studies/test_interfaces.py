import json

import pytest
from kombu.exceptions import OperationalError

from apps.core import audit
from apps.exchange.project_export import export_all
from apps.exchange.project_import import import_project
from apps.studies import tasks
from apps.studies.models import Feeder, FeederSection, Run
from tests.cli.commands import ustavka
from tests.studies.support import run, study_of
from tests.support import ROOT, example, pdf_text

MARKUP = '<img src=x onerror="alert(1)">'


@pytest.fixture
def feeder(db):
    import_project(None, example("feeder-reliability"))
    return Feeder.objects.get()


def test_a_viewer_reads_and_only_an_engineer_runs(client, viewer, engineer, feeder):
    address = feeder.get_absolute_url()
    assert client.get(address).status_code == 302
    client.force_login(engineer)
    assert "не рассчитано" in client.get(address).text and client.get(f"{address}run/").status_code == 405
    assert "1,536" in client.post(f"{address}run/", follow=True).text
    assert (audit.trail_of(feeder)[0].action, audit.trail_of(feeder)[0].user) == (
        "Запущено исследование",
        engineer,
    )
    client.force_login(viewer)
    runs = f"/studies/runs/{Run.objects.get().pk}/"
    for page in ("/studies/", address, f"{address}inputs/", f"{address}note/", f"{runs}plots/benefit.svg"):
        assert client.get(page).status_code == 200
    assert "Рассчитать" not in client.get(address).text
    for page in (f"{address}run/", f"{address}edit/", f"{address}delete/", f"{runs}currents/"):
        assert client.post(page).status_code == 403
    assert {client.get(page).status_code for page in ("/studies/lines/1/", f"{runs}plots/other.svg")} == {404}


def test_changed_data_mark_the_result_and_its_note(client, engineer, feeder, pdf_engine):
    done = tasks.start(engineer, feeder)
    client.force_login(engineer)
    assert "данные изменились" not in client.get(feeder.get_absolute_url()).text
    client.post(f"{FeederSection.objects.last().get_absolute_url()}delete/")
    assert "данные изменились" in client.get(feeder.get_absolute_url()).text
    assert "исходные данные изменились" in pdf_text(client.get(f"/studies/runs/{done.pk}/note.pdf").content)
    assert "нет участка «Участок 3»" in client.post(f"{feeder.get_absolute_url()}run/", follow=True).text
    client.post(f"{feeder.get_absolute_url()}delete/")
    assert not (Run.objects.exists() or FeederSection.objects.exists())


def test_names_stay_text(client, viewer, db):
    project = example("feeder-reliability")
    project["feeder_variants"][0]["name"] = project["feeder_sections"][2]["end"] = MARKUP
    client.force_login(viewer)
    address = run(project, "feeders").study.get_absolute_url()
    for page in (client.get(address + tab).text for tab in ("", "inputs/", "note/")):
        assert "<img src=x" not in page and "&lt;img src=x" in page


def test_a_run_that_waits_or_breaks_shows_its_state(client, engineer, feeder, monkeypatch):
    client.force_login(engineer)
    with monkeypatch.context() as patch:
        patch.setattr(tasks.run_study, "apply_async", lambda *args, **options: None)
        assert 'hx-trigger="every 1s"' in client.post(f"{feeder.get_absolute_url()}run/", follow=True).text
    tasks.resume_unfinished_studies()
    assert Run.objects.get().state == "done"

    def refuse(*args, **options):
        raise OperationalError

    monkeypatch.setattr(tasks, "evaluate", refuse)
    assert "Внутренняя ошибка" in tasks.start(engineer, feeder).error
    monkeypatch.setattr(tasks.run_study, "apply_async", refuse)
    assert tasks.start(engineer, feeder).state == "queued"


def test_the_api(api, engineer, viewer, db, pdf_engine):
    typed = example("generator-stability")["stability_studies"][0]
    assert api(viewer).post("/api/stability-studies/", typed).status_code == 403
    asked = {
        "type": "stability-studies",
        "study_id": api(engineer).post("/api/stability-studies/", typed).data["id"],
    }
    assert api(viewer).post("/api/study-runs/", asked).status_code == 403
    for wrong in ({"study_id": 10**6}, {"study_id": 10**30}, {"type": "lines"}, {"other": 1}):
        assert api(engineer).post("/api/study-runs/", asked | wrong).status_code == 400
    address = f"/api/study-runs/{api(engineer).post('/api/study-runs/', asked).data['id']}/"
    answer = api(viewer).get(address).json()
    assert (answer["state"], answer["holds"], answer["outdated"]) == ("done", True, False)
    assert answer["outcome"]["results"]["load_angle"] == pytest.approx(40.70, abs=0.005)
    assert api(viewer).get("/api/study-runs/", {"type": "feeders"}).data["count"] == 0
    assert "Предельный угол отключения" in pdf_text(api(viewer).get(f"{address}note/").content)
    assert api(engineer).post(f"{address}working-currents/", {"lines": [1]}).status_code == 409


def test_an_export_gives_the_same_result_in_an_empty_register(db):
    first, exported = run(example("feeder-branched"), "feeders").outcome.figures, export_all()
    study_of("feeders").delete()
    assert run(exported, "feeders").outcome.figures == first


def test_the_command(tmp_path):
    done = ustavka("study", ROOT / "examples" / "feeder-reliability.json", "--json")
    assert (done.returncode, done.stderr) == (0, "")
    assert json.loads(done.stdout)["results"]["saidi"] == pytest.approx(4.146, abs=5e-4)
    for change, status, words in (
        ({"protection_delay_s": 0.5}, 1, "НЕ ВЫПОЛНЯЕТСЯ"),
        ({"q_pu": -1}, 2, "рабочей точки"),
    ):
        project, path = example("generator-stability"), tmp_path / "project.json"
        project["stability_studies"][0] |= change
        path.write_text(json.dumps(project))
        done = ustavka("study", path)
        assert done.returncode == status and words in (done.stderr if status == 2 else done.stdout)
