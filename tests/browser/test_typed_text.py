"""Text that is typed and not yet saved stays, whatever else is saved on the page."""

from decimal import Decimal

import pytest
from playwright.sync_api import expect

from apps.calc.device import Override
from apps.cards import drafts, workflow
from tests.browser.actions import press, type_value
from tests.browser.test_card_page import open_card
from tests.upkeep.test_busy import rival  # noqa: F401


@pytest.fixture
def failing(engineer, draft):
    """Two checks fail."""
    for key, value in (("id0", "0.7"), ("ct_supervision", "0.1")):
        drafts.set_override(engineer, draft, "A", key, Override(Decimal(value), reason="По заданию"))
    return draft


def two_checks(page):
    return (page.locator(".check:has(textarea)").nth(number) for number in (0, 1))


def test_saving_one_thing_erases_no_other(visit, engineer, failing):
    page = open_card(visit, engineer, failing)
    first, second = two_checks(page)
    page.locator("#open-k2").click()
    page.locator("#comment-k2").fill("Замечание")
    type_value(page, "u2_max", "5")
    page.locator("#reason-u2_max").fill("Причина")
    second.get_by_label("Обоснование").fill("Второе")
    first.get_by_label("Обоснование").fill("Первое")
    first.get_by_role("button").click()
    expect(first).to_contain_text("(сохранено)")
    expect(second.get_by_label("Обоснование")).to_have_value("Второе")

    # The checks follow an edit, though one of them holds unsaved text.
    type_value(page, "id0", "0,8")
    expect(page.locator('[data-key="differential_sensitivity"]')).to_contain_text("1,4844")  # 950 / 640
    for _ in range(2):
        page.locator("#open-k2").click()
    expect(page.locator("#comment-k2")).to_have_value("Замечание")
    expect(page.locator("#reason-u2_max")).to_have_value("Причина")
    page.reload()
    expect(second.get_by_label("Обоснование")).to_have_value("Второе")
    expect(page.locator("#checks [data-unsaved]")).to_have_count(1)
    assert [row.text for row in failing.justifications.all()] == ["Первое"]

    page.locator("#open-k2").click()
    page.locator("#details-k2").get_by_role("button").click()
    expect(page.locator("#row-k2")).to_contain_text("замечаний: 1")
    expect(page.locator("#comment-k2")).to_have_value("")


def test_a_save_that_waits_its_turn_and_text_typed_meanwhile(visit, engineer, failing):
    page, held = open_card(visit, engineer, failing), []
    first, second = two_checks(page)
    page.route("**/checks/**", lambda route: held.append(route), times=1)
    for check, text in ((first, "Первое"), (second, "Второе")):
        check.get_by_label("Обоснование").fill(text)
        check.get_by_role("button").click()
    first.get_by_label("Обоснование").fill("Первое, и")
    held[0].continue_()
    expect(second).to_contain_text("(сохранено)")
    page.keyboard.type(" ещё")
    expect(first.get_by_label("Обоснование")).to_have_value("Первое, и ещё")
    assert {row.text for row in failing.justifications.all()} == {"Первое", "Второе"}


def test_a_comment_on_a_row_keeps_the_reason_for_returning(visit, engineer, reviewer, draft):
    workflow.submit(engineer, draft)
    page = open_card(visit, reviewer, draft)
    page.locator("#open-k2").click()
    page.get_by_text("Вернуть на доработку").click()
    page.get_by_label("Что нужно исправить").fill("Уточните токи")
    page.get_by_label("Замечание к строке").fill("Почему не 0,75?")
    page.keyboard.press("Enter")
    expect(page.locator("#row-k2")).to_contain_text("замечаний: 1")
    press(page, "Вернуть", "черновик")
    expect(page.locator("#state")).to_contain_text("Уточните токи")


def test_a_busy_database_loses_nothing(visit, engineer, draft, rival):  # noqa: F811
    page, form = open_card(visit, engineer, draft), visit(engineer)
    form.goto("/register/substations/new/")
    form.locator("[name=name]").fill('ПС "Новая" <1>')
    rival.execute("BEGIN IMMEDIATE")
    type_value(page, "k1", "0,6")
    expect(page.locator("#connection")).to_contain_text("база данных занята")
    form.get_by_role("button", name="Сохранить").click()
    expect(form.get_by_role("alert")).to_contain_text("База данных занята")
    rival.rollback()
    expect(page.locator("#secondary-k1")).to_have_value("0,60")
    expect(page.locator("#connection")).to_be_hidden()
    form.get_by_role("button", name="Повторить").click()
    expect(form.get_by_role("heading", level=1)).to_contain_text('ПС "Новая" <1>')
