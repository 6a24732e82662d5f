"""What is approved is what today's data give, whatever moved and whether or not anything noticed."""

from dataclasses import replace
from decimal import Decimal

import pytest

from apps.calc.device import Override
from apps.cards import drafts, printing, snapshots, staleness, workflow
from apps.cards.methods import METHODS
from apps.cards.models import Recheck, Revision, Snapshot
from apps.core.errors import Refused
from apps.exchange.project_import import import_project
from apps.grid.models import CurrentTransformer, Line, PowerSystem, Substation, Tap, Terminal
from tests import support
from tests.cards.test_following_data import change
from tests.common.bays import drafts_of, only
from tests.network.radial import two_systems
from tests.network.test_workbook import draft as workbook_draft  # noqa: F401
from tests.network.test_workbook import workbook
from tests.support import fresh


@pytest.fixture(autouse=True)
def _no_pdfs(monkeypatch):
    monkeypatch.setattr(printing, "render", lambda *args: b"%PDF")


def refusal(reviewer, revision):
    with pytest.raises(Refused, match="Верните расчёт на доработку") as caught:
        workflow.approve(reviewer, revision)
    assert fresh(revision).status == "review" and not Snapshot.objects.filter(revision=revision).exists()
    return str(caught.value).replace("\xa0", " ")


def raise_method_version(monkeypatch, revision):
    method = revision.method
    monkeypatch.setitem(METHODS, method.key, replace(method, version=method.version + 1))
    return f"Версия методики: было {method.version}, стало {method.version + 1}"


def test_a_replaced_ct_is_shown_and_refused_and_the_returned_card_prints_it(
    engineer, reviewer, draft, client, api
):
    workflow.submit(engineer, draft)
    client.force_login(reviewer)
    assert ">Утвердить<" in client.get(draft.get_absolute_url(), follow=True).text
    change(CurrentTransformer, primary_a=750)
    Recheck.objects.all().delete()  # the mark may be late

    page = client.get(draft.get_absolute_url(), follow=True).text
    assert "утвердить эту редакцию нельзя" in page and "750\xa0А" in page and ">Утвердить<" not in page
    assert "750" in api(reviewer).get(f"/api/revisions/{draft.pk}/").json()["obstacles"][0]
    assert api(reviewer).post(f"/api/revisions/{draft.pk}/approve/").status_code == 409
    assert "было 800 А, стало 750 А" in refusal(reviewer, draft)
    assert fresh(draft).stored_result == draft.stored_result

    workflow.send_back(reviewer, draft, "Заменён ТТ")
    for role in "AB":  # with the new CT this check fails, which the stale result hid
        drafts.justify(engineer, draft, role, "differential_sensitivity", "Каскадное действие")
    assert "750/1" in support.approve(draft, engineer, reviewer).snapshot.content


@pytest.mark.parametrize(
    ("model", "values", "named"),
    [
        (Line, {"length_km": 20}, "было 19 км, стало 20 км"),
        (Line, {"max_load_a": None}, "Максимальный рабочий ток"),
        (Tap, {"max_load_a": 200}, "стало 200 А"),
        (Terminal, {"serial_number": "4711"}, "Заводской номер: было не задано, стало 4711"),
        (Terminal, {"name": "Шкаф 9"}, "стало Шкаф 9"),
    ],
)
def test_equipment_that_moved_is_named(engineer, reviewer, draft, model, values, named):
    workflow.submit(engineer, draft)
    change(model, **values)
    assert named in refusal(reviewer, draft)


def test_what_the_documents_do_not_show_and_what_was_put_back_stop_nothing(engineer, reviewer, draft):
    workflow.submit(engineer, draft)
    change(Substation, district="Север")
    change(Line, length_km=20)
    change(Line, length_km=19)
    workflow.approve(reviewer, draft)
    assert fresh(draft).status == "approved"


def test_a_change_far_away_in_the_network(engineer, reviewer):
    draft = support.load(two_systems(), engineer)
    Revision.objects.update(status="review")
    assert staleness.what_moved(fresh(draft)) == []
    change(PowerSystem, x1_ohm=PowerSystem.objects.first().x1_ohm * 0.9)
    assert staleness.what_moved(fresh(draft))


def test_another_workbook(client, engineer, workbook_draft):  # noqa: F811
    def accept(file):
        client.post(client.post("/network/workbook/", {"file": file}).url)

    accept(workbook())
    Revision.objects.update(status="review")
    assert staleness.what_moved(fresh(workbook_draft)) == []
    accept(workbook(source_ohm=42))
    assert "1150" in staleness.in_words(staleness.what_moved(fresh(workbook_draft))).replace("\xa0", "")


def test_a_protection_below_that_moved_harmlessly(engineer, reviewer):
    feeder, section = drafts_of(only("feeder-6kv", 2), engineer)
    workflow.submit(engineer, section)
    support.approve(feeder, engineer, reviewer)
    assert staleness.what_moved(fresh(section)) == []
    second = drafts.revise(engineer, feeder)
    drafts.set_override(engineer, second, "A", "oc_delay", Override(Decimal("0.81"), reason="По заданию"))
    support.approve(second, engineer, reviewer)
    assert "было 0,8 с, стало 0,81 с" in refusal(reviewer, section)


def test_a_new_version_of_the_method(engineer, reviewer, draft, monkeypatch):
    workflow.submit(engineer, draft)
    assert raise_method_version(monkeypatch, draft) in refusal(reviewer, draft)


def test_a_method_that_now_crashes_leaves_the_page_open(engineer, reviewer, draft, client, monkeypatch):
    workflow.submit(engineer, draft)
    monkeypatch.setattr(staleness, "evaluate", lambda *args: 1 / 0)
    client.force_login(reviewer)
    assert "Вернуть на доработку" in client.get(draft.get_absolute_url(), follow=True).text
    assert "Внутренняя ошибка" in refusal(reviewer, draft)


def test_a_change_while_the_pdfs_are_rendered(engineer, reviewer, draft, monkeypatch):
    workflow.submit(engineer, draft)
    seal = snapshots.seal
    monkeypatch.setattr(
        snapshots, "seal", lambda revision: (seal(revision), change(CurrentTransformer, primary_a=750))[0]
    )
    assert "стало 750 А" in refusal(reviewer, draft)


def test_a_stale_result_is_recalculated_and_not_submitted_unseen(engineer, draft, monkeypatch):
    with pytest.raises(Refused, match=raise_method_version(monkeypatch, draft)):
        workflow.submit(engineer, draft)
    assert fresh(draft).is_draft and fresh(draft).result.method_version == draft.result.method_version + 1
    workflow.submit(engineer, draft)
    assert fresh(draft).status == "review"


@pytest.mark.parametrize("name", ["network-110-220", "feeder-6kv"])
def test_untouched_data_have_not_moved(engineer, name):
    for draft in import_project(engineer, support.example(name)).revisions:
        assert staleness.what_moved(fresh(draft)) == []


@pytest.mark.parametrize("installed", ["", "AB"])
def test_a_new_revision_starts_only_from_the_last_one(engineer, reviewer, draft, api, client, installed):
    first = support.approve(draft, engineer, reviewer)
    for role in installed:
        workflow.mark_installed(engineer, first, role)
    second = drafts.revise(engineer, first)
    drafts.set_override(engineer, second, "A", "dt3", Override(Decimal(5)))
    support.approve(second, engineer, reviewer)
    assert fresh(first).status == ("installed" if installed else "superseded")

    client.force_login(engineer)
    assert "Новая редакция" not in client.get(first.get_absolute_url(), follow=True).text
    answer = api(engineer).post(f"/api/revisions/{first.pk}/revise/")
    assert answer.status_code == 409 and "утверждена редакция 2" in answer.json()["detail"]
    third = api(engineer).post(f"/api/revisions/{second.pk}/revise/").json()
    assert Revision.objects.get(pk=third["id"]).result.card("A").row("dt3").secondary == 5
