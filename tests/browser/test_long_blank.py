"""The blank of ЭКРА 217: hundreds of rows, a trip matrix, and tables among its inputs."""

import pytest
from playwright.sync_api import expect

from tests import support
from tests.browser.actions import type_value

PASTE = """text => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text", text);
    document.activeElement.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true}));
}"""


@pytest.fixture
def draft(engineer):
    return support.load(support.example("generator-ekra-217"), engineer)


@pytest.fixture
def page(visit, engineer, draft):
    opened = visit(engineer)
    opened.goto(draft.get_absolute_url())
    return opened


def test_finding_and_editing_rows(page):
    shown, search, kind = (
        page.locator(each) for each in (".blank > .row:visible", "#row-search", "#row-filter")
    )
    assert shown.count() > 300

    page.locator("#group-jump").select_option(label="УРОВ")
    expect(page.locator("#row-failure_time")).to_be_in_viewport()
    expect(page.locator("#row-failure_time")).to_contain_text("рек. 0,01…10")
    cell = page.locator("#secondary-failure_input_time")
    cell.fill("1")
    top = cell.bounding_box()["y"]
    with page.expect_response(lambda response: response.request.method == "POST") as answer:
        page.keyboard.press("Enter")
    expect(page.locator('[data-key="failure_input"]')).to_have_class("check failed")
    expect(cell).to_be_focused()
    assert cell.bounding_box()["y"] == pytest.approx(top, abs=1) and page.evaluate("scrollY") > 3000
    assert answer.value.text().count('id="row-') == 1

    search.fill("фz1 смещения")
    expect(shown).to_have_count(2)
    expect(page.locator("#row-slip1_offset2")).to_be_in_viewport()
    expect(page.locator("#row-count")).to_contain_text("2 из ")
    search.fill("фz1 угол")
    kind.select_option("changed")
    expect(shown).to_have_count(1)  # 90° against the default 80°; the other angle keeps its 270°
    expect(page.locator("#row-slip1_angle1")).to_be_visible()

    search.fill("")
    kind.select_option("")
    page.locator("#option-spare1").select_option("введена")
    page.locator("#row-spare1").get_by_label("Причина").fill("Пуск вентиляции")
    page.keyboard.press("Enter")
    expect(page.locator("#conclusions")).to_contain_text("«РТ-1_Сраб_t» в матрице отключений ни на что")
    kind.select_option("problem")
    expect(shown).to_have_count(1)
    type_value(page, "spare1_pickup", "3")
    expect(page.locator("#primary-spare1_pickup")).to_have_value("360")
    expect(page.locator("#secondary-spare1_pickup")).to_be_focused()
    expect(shown).to_have_count(1)


@pytest.mark.tour
def test_the_matrix_and_the_tables_of_inputs(page, draft):
    page.locator("#tick-act_negative-1").scroll_into_view_if_needed()
    expect(page.locator(".matrix.heads")).to_be_in_viewport(ratio=1)
    # Faster than the server answers.
    page.evaluate(
        "ids => ids.forEach(id => document.getElementById(id).click())",
        ["tick-act_negative-5", "tick-act_negative-2", "tick-act_reverse-7"],
    )
    expect(page.locator("#reset-act_negative")).to_be_visible()
    expect(page.locator("#reset-act_reverse")).to_be_visible()
    card = support.fresh(draft).result.cards[0]
    assert (
        card.row("act_negative").secondary
        == "Отключить; Гашение поля; Останов турбины; Аварийная сигнализация"
    )
    assert "Разгрузка" in card.row("act_reverse").secondary

    page.get_by_role("link", name="Исходные данные").click()
    expect(page.locator("main")).not_to_contain_text("Только ручной ввод")
    page.locator('[name="operations-0-DELETE"]').check()
    page.locator('[name="operations-1-operation"]').focus()
    page.evaluate(
        PASTE, "Отключение\t20\t0\t0\t10\r\nотключение\t20\t0\t0\t5\r\nвключение\t20\t20\t20\t1\r\n"
    )
    page.locator('[name="stator-1-time_s"]').fill("3700")
    save = page.get_by_role("button", name="Сохранить и рассчитать")
    save.click()
    expect(page.get_by_role("group", name="Допустимые перегрузки статора")).to_contain_text(
        "ток должен расти"
    )
    page.locator('[name="stator-1-time_s"]').fill("360")
    save.click()
    # 100 − 1.6 already spent − 15 openings of 50 − 1 closing of 25
    expect(page.locator("#conclusions")).to_contain_text("фаза A: 64,4 %; пройдена ступень 75")
