from playwright.sync_api import expect

from tests import support
from tests.browser.actions import press, type_value


def test_an_engineer_spoils_a_delay_sees_why_it_is_wrong_and_mends_it(visit, engineer, trials, settings):
    project = support.example("switchgear-10kv")
    project["calculations"] = project["calculations"][2:3]
    draft = support.load(project, engineer)
    settings.LONG_TASKS_IN_THREAD = True  # the trial ends after the edit's answer, as in an installation
    page = visit(engineer)
    page.goto(draft.get_absolute_url())
    expect(page.locator("#trial")).to_contain_text("Замечаний нет")

    type_value(page, "oc_delay", "0,3")
    page.locator("#row-oc_delay").get_by_label("Причина").fill("По заданию потребителя")
    page.keyboard.press("Enter")
    finding = page.locator('.check.failed[data-key^="trial_unselective"]')
    expect(finding).to_contain_text("Излишнее срабатывание: МТЗ")

    finding.get_by_role("link", name="Показать ход событий").click()
    expect(page.locator("#verdict")).to_contain_text("КЗ отключено неселективно за 0,36 с")
    expect(page.locator("#timeline .lane.wrong u")).to_be_visible()
    expect(page.locator("#events tr.wrong")).to_contain_text("0,300")
    expect(page.get_by_text("раньше выдержки 0,6 с")).to_be_visible()
    expect(page.get_by_alt_text("Времятоковая характеристика").first).to_be_visible()

    page.locator(".protection").first.get_by_role("link", name=draft.calculation.title).click()
    page.locator("#reset-oc_delay").click()
    expect(page.locator('.check.passed[data-key="trial"]')).to_be_visible()
    expect(finding).to_have_count(0)
    expect(page.locator("#trying")).to_have_count(0)
    press(page, "Отправить на проверку", "на проверке")
