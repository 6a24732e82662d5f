import html
import re

import pytest

from apps.audits import presenting, printing, tasks
from apps.audits.auditing import Auditor, audit_sites, report_json
from apps.audits.models import Audit, Part
from apps.audits.sites import sites_of
from apps.core.errors import INTERNAL_ERROR, Refused
from apps.exchange.project_import import import_project
from tests.audits.support import HEAD, TO_G, radial
from tests.exchange.files import cells_of
from tests.support import pdf_text


@pytest.fixture(autouse=True)
def _many_parts(monkeypatch):
    monkeypatch.setattr(tasks, "AREAS_PER_PART", 2)
    monkeypatch.setattr(tasks, "LANES", 2)


def audited(user, **scope):
    return Audit.objects.get(pk=tasks.start(user, "register", **scope).pk)


def test_parts_add_up_to_what_one_process_finds(engineer, api):
    northern = radial(stations="КЛМН")
    northern["substations"] = [each | {"district": "Северный"} for each in northern["substations"]]
    for project in (radial(0.3), northern):
        import_project(engineer, project)
    client = api(engineer)
    started = client.post("/api/audits/", {}).json()
    assert started["parts_done"] == started["part_count"] == 6
    result = client.get(f"/api/audits/{started['id']}/result/").json()
    whole = report_json(audit_sites(sites_of("register", [])))
    assert (result["protections"], result["cases"]) == (6, whole["cases"])
    assert [each["case"] for each in result["findings"]] == [each["case"] for each in whole["findings"]]
    again = client.post("/api/simulations/", {"cases": [result["findings"][0]["case"]]}).json()
    assert (again["cases"][0]["trips"][0]["terminal"], again["cases"][0]["selective"]) == (HEAD, False)
    assert not Part.objects.exists()
    client.force_login(engineer)
    client.post("/network/audits/", {"source": "register", "district": "Северный"}, format="multipart")
    other = Audit.objects.first()
    assert (other.report.protections, other.finding_count, other.previous) == (3, 0, None)
    assert client.post("/api/audits/", {"stations": ["ПС Я"]}).status_code == 400
    assert "поле line" in client.post("/api/simulations/", {"cases": [{"kind": "3ph"}]}).json()["cases"][0]


def test_the_page_and_the_reports_say_what_is_new(engineer, client, pdf_engine):
    import_project(engineer, radial(0.3))
    audited(engineer)
    project = radial()
    for stage in (project["protection_stages"][number] for number in (0, 2)):
        stage["pickup_a"] = 1500
    import_project(engineer, project, update=True)
    client.force_login(engineer)
    page = client.post("/network/audits/", {"source": "register"}, follow=True)
    audit = Audit.objects.first()
    rows = presenting.finding_rows(audit)
    assert [(row.cause.key, row.is_new) for row in rows[:1]] == [(("uncleared", TO_G, ""), True)]
    assert [each.key for each in presenting.gone(audit)] == [("unselective", HEAD, "МТЗ")]
    links = [html.unescape(each) for each in re.findall(r'href="([^"]*case=[^"]*)"', page.text)]
    assert links == [presenting.address(audit, row.cause) for row in rows]
    assert rows[0].cause.case_words.lower() in client.get(links[0]).text.lower()
    # The least current, two-phase, is 57500 / (10 + 0.4 l): 3000 A at 22.9 km, and 1500 A at 70.8 km.
    times = client.get(f"{audit.get_absolute_url()}?tab=times").text.replace("\xa0", " ")
    assert all(each in times for each in ("0–20 км: 0,08 с", "25–50 км: 1,06 с", "25–50 км: не отключается"))
    assert f"Отказ защиты «{TO_G}»" in client.get(f"{audit.get_absolute_url()}?tab=backup").text
    book = cells_of(printing.workbook_of(audit))
    first = book["Замечания"][3]
    assert (first[1:3], first[-1], book["Исчезли"][-1][1]) == (["КЗ не отключается", TO_G], "да", HEAD)
    assert "КЗ не отключается (новое)" in " ".join(pdf_text(printing.pdf_of(audit)).split())


def test_lost_tasks_are_sent_again_and_a_failed_part_is_named(engineer, monkeypatch, client):
    import_project(engineer, radial())
    with monkeypatch.context() as lossy:
        lossy.setattr(tasks, "enqueue", lambda *args, **kwargs: None)
        audit = audited(engineer)
        tasks.cut_audit(audit.pk)
        tasks.audit_part(audit.pk, 0)
        with monkeypatch.context() as broken:
            broken.setattr(Auditor, "audit", lambda *args: 1 / 0)
            lost = [area["name"] for area in audit.parts.get(number=1).areas]
            tasks.audit_part(audit.pk, 1)
        client.force_login(engineer)
        assert "Проверено частей сети: 2 из 3" in client.get(audit.get_absolute_url()).text
        with pytest.raises(Refused, match="уже идёт"):
            audited(engineer)
        stopped = audited(engineer, with_drafts=True)
        client.post(stopped.get_absolute_url())
    tasks.resume_audits()
    audit, stopped = (Audit.objects.get(pk=each.pk) for each in (audit, stopped))
    assert (audit.is_done, audit.report.areas, stopped.is_done, stopped.part_count) == (True, 3, False, None)
    assert {each.partition(":")[0] for each in audit.report.untried if INTERNAL_ERROR in each} == set(lost)


def test_an_audit_with_no_protections_fails_rather_than_passes(engineer):
    import_project(engineer, radial() | {"systems": []})
    audit = audited(engineer)
    assert not audit.is_done
    assert "проверять нечего" in audit.error and HEAD in audit.error
