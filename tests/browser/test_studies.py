import pytest
from playwright.sync_api import expect

from apps.exchange.project_import import import_project
from apps.grid.models import Line
from apps.studies.catalogue import TYPES
from tests import support
from tests.browser.actions import downloaded_text, fill

IN_THE_NOTE = {
    "load-flows": "Баланс мощности",
    "stability-studies": "Предельное время отключения",
    "feeders": "Лучшие размещения",
    "protection-surveys": "ПУЭ, п. 3.2.119",
}


def calculate(page, name):
    page.get_by_role("link", name="Исследования", exact=True).click()
    page.get_by_role("link", name=name, exact=True).click()
    page.get_by_role("button", name="Рассчитать").click()
    expect(page.get_by_role("link", name="Записка (PDF)")).to_be_visible()


@pytest.mark.tour
def test_each_study_runs_to_its_pdf(visit, engineer, pdf_engine, settings):
    import_project(engineer, support.example("power-plant") | {"calculations": []})
    import_project(engineer, support.example("feeder-reliability"))
    settings.LONG_TASKS_IN_THREAD = True
    page = visit(engineer)
    for slug, study_type in reversed(TYPES.items()):
        calculate(page, study_type.kind.objects().get().name)
        page.wait_for_function("() => [...document.images].every(image => image.naturalWidth > 0)")
        expect(page.locator(".study-plots img").first).to_be_visible()
        assert IN_THE_NOTE[slug] in downloaded_text(page, "Записка (PDF)")

    expect(page.get_by_role("img", name="Карта режима: максимум нагрузок")).to_be_visible()
    line = Line.objects.get(name="ВЛ 110 кВ ТЭЦ – Опорная")
    page.get_by_label(line.name, exact=True).check()
    page.get_by_role("button", name="Принять отмеченные токи в реестр").click()
    expect(page.get_by_role("status")).to_contain_text("Рабочие токи приняты")
    assert Line.objects.get(pk=line.pk).max_load_a != line.max_load_a

    calculate(page, "Фидер 10 кВ Ольховка")
    page.get_by_role("link", name="Изменить").click()
    fill(page, {"head": "Другая ПС"})
    page.get_by_role("button", name="Сохранить").click()
    page.get_by_role("button", name="Рассчитать").click()
    expect(page.get_by_role("alert")).to_contain_text("не отходит ни один участок")
