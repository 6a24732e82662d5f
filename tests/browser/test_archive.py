import pytest
from playwright.sync_api import expect

from apps.exchange.project_import import import_project
from tests.archive.files import MENU_CSV, xml_of
from tests.browser.actions import add_equipment, downloaded_text, fill, press, type_value


def choose_file(field, name, text):
    field.set_input_files({"name": name, "mimeType": "application/octet-stream", "buffer": text.encode()})


def test_from_a_terminal_file_with_one_wrong_value_to_that_row_highlighted(visit, approved, engineer):
    page, card = visit(engineer), approved.result.card("A")
    page.goto(approved.get_absolute_url())
    for wrong, verdict in (({"id0": 0.95}, "Есть расхождения: 1"), ({}, "Все уставки совпадают")):
        page.get_by_role("link", name="Сверка с терминалом").click()
        form = page.locator("#compare-A")
        choose_file(form.get_by_label("Файл из терминала"), "терминал.xml", xml_of(card, **wrong))
        form.get_by_role("button", name="Сверить").click()
        expect(page.locator("#verdict")).to_contain_text(verdict)
        expect(page.locator("tr.differs")).to_have_count(len(wrong))
        if wrong:
            expect(page.locator("tr.differs td")).to_contain_text([card.row("id0").name, "0,59", "≠ 0,95"])
    page.get_by_role("button", name="Отметить выставленными").click()
    page.get_by_role("link", name="Сверка с терминалом").click()
    expect(page.get_by_text("Сверка перед отметкой: все уставки совпадают")).to_be_visible()


@pytest.mark.tour
def test_from_a_custom_menu_to_an_approved_pdf(visit, administrator, engineer, reviewer, pdf_engine):
    page = visit(administrator)
    page.get_by_role("link", name="Администрирование").click()
    page.get_by_role("link", name="Типы терминалов").click()
    page.get_by_role("link", name="Добавить тип").click()
    fill(page, {"title": "Учебный-1", "source": "РЭ, версия 2"})
    choose_file(page.locator('[name="file"]'), "меню.csv", MENU_CSV)
    page.get_by_role("button", name="Показать изменения").click()
    expect(page.get_by_text("Ток МТЗ, А")).to_be_visible()
    page.get_by_role("button", name="Сохранить меню").click()
    expect(page.get_by_role("status")).to_contain_text("сохранено")

    transformer = {"substation": "ПС", "name": "ТТ", "primary_a": 400, "secondary_a": 5}
    register = {"substations": [{"name": "ПС"}], "current_transformers": [transformer]}
    import_project(engineer, {"format": "ustavka-project", "version": 1, **register})
    page = visit(engineer)
    add_equipment(page, "Терминалы", substation="ПС", name="Ввод", type="Учебный-1", ct="ПС / ТТ")
    page.goto("/calculations/new/")
    page.get_by_role("link", name="Бланк без расчёта").click()
    fill(page, {"terminal": "ПС / Ввод", "calculated_in": "Письмо РДУ"})
    page.get_by_role("button", name="Сохранить и рассчитать").click()
    keys = [row.get_attribute("id").removeprefix("row-") for row in page.locator("tbody.row").all()]
    type_value(page, keys[1], "600", side="primary")
    expect(page.locator(f"#secondary-{keys[1]}")).to_have_value("7,50")
    type_value(page, keys[2], "0,7")
    expect(page.locator("tbody.problem")).to_have_count(0)
    press(page, "Отправить на проверку", "на проверке")

    address, page = page.url, visit(reviewer)
    page.goto(address)
    press(page, "Утвердить", "утверждён")
    blank = downloaded_text(page, "Бланк (PDF)")
    for words in ("Учебный-1", "Письмо РДУ", "600 7,50", "0,70", page.locator("#state code").inner_text()):
        assert words in blank
