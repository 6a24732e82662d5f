from playwright.sync_api import expect

from tests.browser.actions import press, type_value


def open_card(visit, user, draft):
    page = visit(user)
    page.goto(draft.get_absolute_url())
    return page


def test_an_edit_updates_dependants_in_place(visit, engineer, draft):
    page = open_card(visit, engineer, draft)
    page.evaluate("window.notReloaded = true")
    page.locator("#open-id0").click()
    expect(page.locator("#details-id0")).to_contain_text("Ток небаланса")
    page.locator("#secondary-id0").fill("0,7")
    scroll = page.evaluate("scrollY")
    page.keyboard.press("Enter")

    sensitivity = page.locator('[data-key="differential_sensitivity"]')
    expect(sensitivity).to_contain_text("1,6964")  # 950 / (800 · 0.7)
    expect(page.locator("#details-id0")).to_contain_text("Инженер задал 0,70")
    expect(page.locator("#findings")).to_contain_text("не выполняется и не обоснована")
    expect(page.locator("#secondary-id0")).to_be_focused()
    assert page.evaluate("[window.notReloaded, scrollY]") == [True, scroll] and scroll > 0

    sensitivity.get_by_label("Обоснование").fill("Каскадное действие допустимо")
    sensitivity.get_by_role("button").click()
    expect(sensitivity).to_contain_text("(сохранено)")

    page.locator("#reset-ct_supervision").click()
    expect(page.locator("#secondary-ct_supervision")).to_have_value("0,22")
    page.locator("#option-tap_control").select_option("по РС")
    page.locator("#row-tap_control").get_by_label("Причина").fill("Пробуем второй вариант")
    page.keyboard.press("Enter")
    expect(page.locator("#row-u0_direction")).to_contain_text("конфликт условий")
    expect(page.locator("#row-u2_max")).to_contain_text("не используется")
    page.locator("#row-filter").select_option("problem")
    expect(page.locator(".blank > .row:visible")).to_have_count(1)
    page.locator("#row-filter").select_option("")
    page.locator("#row-search").fill("бaзиcный ТOK")  # with Latin a, c, O and K
    expect(page.locator(".blank > .row:visible").first).to_contain_text("Базисный ток")


def test_a_bad_value_stays_in_view_with_its_cause(visit, engineer, draft):
    page = open_card(visit, engineer, draft)
    type_value(page, "k1", "0,555")
    row = page.locator("#row-k1")
    expect(row).to_contain_text("Ближайшие: 0,55")
    expect(row.get_by_label("Значение", exact=True)).to_have_value("0,555")
    page.keyboard.press("Escape")
    expect(row).not_to_contain_text("Не сохранено")
    expect(page.locator("#secondary-k1")).to_have_value("0,50")


def test_quick_edits_in_a_row_all_arrive(visit, engineer, draft):
    page = open_card(visit, engineer, draft)
    page.locator("#secondary-k1").fill("0,6")
    for text in ("0,8", "3"):
        page.keyboard.press("ArrowDown")
        page.keyboard.type(text)
    page.keyboard.press("Enter")
    for key, shown in (("k1", "0,60"), ("k2", "0,80"), ("is2", "3,00")):
        expect(page.locator(f"#secondary-{key}")).to_have_value(shown)


def test_the_second_of_two_editors_is_told_and_loses_nothing(visit, engineer, colleague, draft):
    first, second = open_card(visit, engineer, draft), open_card(visit, colleague, draft)
    type_value(first, "k1", "0,6")
    expect(first.locator("#secondary-k1")).to_have_value("0,60")
    type_value(second, "dt3", "5")
    expect(second.locator("#row-dt3")).to_contain_text(engineer.full_name)
    expect(second.locator("#secondary-k1")).to_have_value("0,60")
    second.locator("#row-dt3").get_by_role("button", name="Сохранить").click()
    expect(second.locator("#secondary-dt3")).to_have_value("5,00")


def test_an_expired_session_is_not_mistaken_for_a_save(visit, engineer, draft):
    page = open_card(visit, engineer, draft)
    page.context.clear_cookies(name="sessionid")
    type_value(page, "k1", "0,6")
    expect(page.locator("#connection")).to_contain_text("сеанс истёк")


def test_return_with_a_comment_on_a_row(visit, engineer, reviewer, draft):
    author = open_card(visit, engineer, draft)
    press(author, "Отправить на проверку", "на проверке")
    page = open_card(visit, reviewer, draft)
    page.locator("#open-k2").click()
    page.get_by_label("Замечание к строке").fill("<b>Почему</b> не 0,75?")
    page.keyboard.press("Enter")
    expect(page.locator("#row-k2")).to_contain_text("замечаний: 1")
    page.get_by_text("Вернуть на доработку").click()
    press(page, "Вернуть", "черновик")

    author.goto("/")
    author.locator("#tray-returned").get_by_role("link").click()
    author.locator("#open-k2").click()
    expect(author.locator("#details-k2")).to_contain_text("<b>Почему</b> не 0,75?")


def test_the_api_viewer_works_offline(visit, viewer):
    page = visit(viewer)
    page.goto("/api/docs/")
    expect(page.get_by_text("/api/attachments/").first).to_be_visible()
