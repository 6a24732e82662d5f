"""From an АРМ СРЗА workbook to a blank that is compared with an ЭКРА file, through the pages alone."""

import os
from pathlib import Path

import pytest
from playwright.sync_api import expect

from apps.cards.models import Revision
from tests.archive.files import xml_of
from tests.browser.actions import downloaded_text, fill, press
from tests.faults.made_up_workbook import made_up_workbook

OUTSIDE = os.environ.get("USTAVKA_OUTSIDE_FILES")
REASON = "Учебный пример: принято по решению службы"
NEIGHBOURS_STAGES = {
    "ДЗ": {"function": "дистанционная защита", "reach_ohm": "6", "time_s": "0,1"},
    "ТНЗНП": {"function": "токовая защита нулевой последовательности", "pickup_a": "300", "time_s": "0,1"},
}


def choose_file(field, name, content):
    field.set_input_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})


def follow(page, name):
    page.get_by_role("main").get_by_role("link", name=name, exact=True).first.click()


def save(page, **values):
    fill(page, values)
    page.get_by_role("button", name="Сохранить", exact=True).click()
    expect(page.get_by_role("status")).to_contain_text("Сохранено")


def add(page, kind, **values):
    """On the page of the object that is to own the new one."""
    page.locator(f'a[href*="/{kind}/new/"]').click()
    save(page, **values)


def fill_the_register(page, content):
    page.get_by_role("link", name="Сеть", exact=True).click()
    follow(page, "Модель АРМ СРЗА")
    choose_file(page.get_by_label("Книга АРМ СРЗА"), "сеть.xls", content)
    page.get_by_role("button", name="Загрузить и просмотреть").click()
    expect(page.get_by_text("Книга разобрана полностью")).to_be_visible()
    page.get_by_role("button", name="Принять модель").click()
    follow(page, "Внести линии в реестр")
    fill(page, {"voltage_kv": "110 кВ"})
    page.get_by_role("button", name="Показать").click()
    expect(page.locator("#counts")).to_contain_text("присоединения")
    page.get_by_role("button", name="Внести в реестр").click()
    expect(page.get_by_role("status")).to_contain_text("Внесено: подстанции")
    expect(page.locator("#new-lines, #left-out")).to_have_count(0)


def describe_the_bay(page, element, tap_station):
    """What no workbook says. Returns the names of the line and of the substation at its beginning."""
    row = page.locator("#tied-lines tr").filter(has=page.get_by_role("cell", name=element, exact=True))
    line = row.get_by_role("link").inner_text()
    row.get_by_role("link").click()
    follow(page, "Изменить")
    save(page, max_load_a="300", phase_spacing_m="5")
    station = page.locator('.facts a[href*="/buses/"]').first.inner_text().split(" / ")[0]
    if tap_station:
        address, tap = page.url, page.locator('td a[href*="/taps/"]').first.inner_text()
        open_substation(page, tap_station)
        nameplate = {"power_mva": "25", "u_hv_kv": "115", "u_lv_kv": "11", "uk_percent": "10,5"}
        add(page, "transformers", name="Т-1", tap_range_percent="16", **nameplate)
        page.goto(address)
        follow(page, tap)
        follow(page, "Изменить")
        save(page, transformer=f"{tap_station} / Т-1")
    open_substation(page, station)
    add(page, "current-transformers", name="ТТ", primary_a="600", secondary_a="5 А")
    add(page, "voltage-transformers", name="ТН", primary_kv="110")
    wiring = {"ct": f"{station} / ТТ", "vt": f"{station} / ТН"}
    add(page, "terminals", name="КСЗ", type="ШЭ2607 021 (БЭ2704)", **wiring)
    return line, station


def describe_the_neighbours(page):
    """Each adjacent line's failed check leads to the bay that is to hold its stages."""
    card, unknown = page.url, page.locator("#checks .check.failed", has_text="Известны уставки ДЗ")
    for address in unknown.get_by_role("link").evaluate_all("all => all.map(each => each.href)"):
        page.goto(address)
        for name, stage in NEIGHBOURS_STAGES.items():
            add(page, "protection-stages", name=name, relay="цифровое реле", **stage)
    page.goto(card)
    expect(page.locator("#calculating")).to_have_count(0)
    expect(unknown).to_have_count(0)
    expect(page.locator("#checks")).not_to_contain_text("Известны уставки ТНЗНП")


def open_substation(page, name):
    page.get_by_role("link", name="Оборудование", exact=True).click()
    follow(page, name)


@pytest.mark.parametrize(
    ("filename", "element", "tap_station"),
    [
        pytest.param("", "21", "ЯСНАЯ", id="made up"),
        pytest.param(
            "goroda.xls",
            "264",
            "",
            id="real",
            marks=[
                pytest.mark.tour,
                pytest.mark.skipif(not OUTSIDE, reason="USTAVKA_OUTSIDE_FILES is not set"),
            ],
        ),
    ],
)
def test_from_a_workbook_to_a_blank_compared_with_the_terminal(
    visit, engineer, reviewer, pdf_engine, filename, element, tap_station
):
    page = visit(engineer)
    fill_the_register(page, Path(OUTSIDE, filename).read_bytes() if filename else made_up_workbook())
    line, station = describe_the_bay(page, element, tap_station)

    page.get_by_role("link", name="Расчёты").click()
    follow(page, "Новый расчёт")
    page.get_by_role("link", name="Резервные защиты линии").click()
    expect(page.get_by_label("Откуда брать токи КЗ")).to_have_value("workbook")
    fill(page, {"line": line, "terminal": f"{station} / КСЗ"})
    page.get_by_role("button", name="Сохранить и рассчитать").click()
    expect(page.locator("#checks .check.failed").first).to_be_visible()
    describe_the_neighbours(page)

    for key in page.locator("#checks .check.failed").evaluate_all("all => all.map(each => each.dataset.key)"):
        check = page.locator(f'.check[data-key="{key}"]')
        check.get_by_label("Обоснование").fill(REASON)
        check.get_by_role("button", name="Сохранить обоснование").click()
        expect(check).to_contain_text("(сохранено)")
    press(page, "Отправить на проверку", "на проверке")

    reviewing = visit(reviewer)
    reviewing.locator("#tray-review").get_by_role("link", name=line).click()
    press(reviewing, "Утвердить", "утверждён")
    blank, (card,) = downloaded_text(reviewing, "Бланк (PDF)"), Revision.objects.get().result.cards
    assert reviewing.locator("#state code").inner_text() in blank and REASON in blank
    rows = [row for group in card.groups for row in group.rows if row.maker_id]
    assert len(rows) > 100 and [row.maker_id for row in rows if row.maker_id not in blank] == []

    page.reload()
    changed = card.row("x_1")
    for wrong, verdict in (({}, "Все уставки совпадают"), ({changed.key: 99}, "Есть расхождения: 1")):
        page.get_by_role("link", name="Сверка с терминалом").click()
        choose_file(page.get_by_label("Файл из терминала"), "конфиг.xml", xml_of(card, **wrong).encode())
        page.get_by_role("button", name="Сверить").click()
        expect(page.locator("#verdict")).to_contain_text(verdict)
        expect(page.locator("tr.differs")).to_have_count(len(wrong))
    expect(page.locator("tr.differs")).to_contain_text(changed.maker_id)
    expect(page.locator("tr.differs")).to_contain_text("≠ 99")
