import pytest
from playwright.sync_api import expect

from apps.cards import tasks
from apps.cards.models import Revision, RunState
from apps.core.errors import INTERNAL_ERROR
from apps.exchange.project_import import import_project
from tests import support


@pytest.mark.tour
def test_one_button_calculates_the_whole_plant(visit, engineer, settings, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(tasks, "enqueue_all", lambda *args, **kwargs: None)
        count = len(import_project(engineer, support.example("power-plant")).revisions)
    assert not Revision.objects.exclude(stored_result="").exists()
    Revision.objects.update(sent_version=None)  # their tasks were never sent
    own = Revision.objects.filter(calculation__title__startswith="ТЭЦ:")
    failed = own.update(run_state=RunState.FAILED, run_error=INTERNAL_ERROR)
    tasks.calculate_queued()  # the neighbour's card, which joins the list once a run has found it
    settings.LONG_TASKS_IN_THREAD = True

    page = visit(engineer)
    page.goto("/register/")
    page.get_by_role("link", name="ТЭЦ Комбината").click()
    page.get_by_role("link", name="Защиты объекта").click()
    expect(page.locator("#progress")).to_have_text(f"Всего расчётов: {failed}, с замечаниями: {failed}.")
    overview = page.url
    page.get_by_role("button", name="Рассчитать", exact=True).click()
    expect(page.locator("#grading")).to_contain_text(f"Включено прежних черновиков: {failed}.")
    page.goto(overview)
    expect(page.locator("#progress")).to_have_text(f"Всего расчётов: {count}, с замечаниями: 0.")

    top = Revision.objects.get(calculation__title="ТЭЦ: трансформатор Т-1")
    assert top.result.cards[0].row("delay_hv").primary == 1.8  # 0.5 s below the feeder, 3 · 0.3 s and 0.4 s
    page.get_by_role("link", name=top.calculation.title).click()
    expect(page.locator("#chain")).to_contain_text("ТЭЦ: ввод 1 секции 6 кВ")
    page.wait_for_load_state("networkidle")  # the plots, before the database goes
