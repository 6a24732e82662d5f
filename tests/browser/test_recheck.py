import pytest
from playwright.sync_api import expect

from apps.cards.models import Recheck
from apps.exchange.project_import import import_project
from apps.grid.models import PowerSystem
from tests import support
from tests.browser.actions import fill


def recheck(page):
    page.get_by_role("link", name="Мои дела").click()
    page.get_by_role("link", name="Перепроверить").click()
    page.get_by_role("button", name="Перепроверить").click()
    expect(page.get_by_role("status")).to_contain_text("Готово")


def edit(page, item, **values):
    page.goto(f"{item.get_absolute_url()}edit/")
    fill(page, values)
    page.get_by_role("button", name="Сохранить").click()
    expect(page.get_by_role("status")).to_contain_text("Сохранено")


@pytest.mark.tour
def test_a_change_of_the_network_flags_the_right_card_and_no_other(
    visit, engineer, reviewer, pdf_engine, settings
):
    drafts = import_project(engineer, support.example("network-110-220")).revisions
    tapped, plain = (support.approve(draft, engineer, reviewer) for draft in drafts)
    settings.LONG_TASKS_IN_THREAD = True
    page, system = visit(engineer), PowerSystem.objects.get(name="Система 110 кВ")

    # A far stronger source holds the voltage up at its own bus, so the voltage relays there go blind.
    edit(page, system, x1_ohm="1", x0_ohm="1", r1_ohm="0,1", r0_ohm="0,1")
    recheck(page)
    expect(page.locator("#failing tbody tr")).to_have_count(1)
    for words in (tapped.calculation.title, "Чувствительность РН1", "запас", "в максимуме"):
        expect(page.locator("#failing")).to_contain_text(words)
    expect(page.get_by_role("status")).to_contain_text("Проходят: 1, не проходят: 1")
    page.get_by_role("link", name="Мои дела").click()
    expect(page.locator("#tray-marked tbody tr")).to_have_count(1)
    expect(page.locator("#tray-marked")).to_contain_text("уставки не проходят")
    assert not Recheck.objects.filter(revision=plain).exists()

    edit(page, system, x1_ohm="12", x0_ohm="16", r1_ohm="1,8", r0_ohm="2,2")
    recheck(page)
    expect(page.get_by_role("status")).to_contain_text("Проходят: 2, не проходят: 0")
    expect(page.locator("#failing")).to_have_count(0)
    assert not Recheck.objects.exists()
    assert support.fresh(tapped).snapshot.content == tapped.snapshot.content
