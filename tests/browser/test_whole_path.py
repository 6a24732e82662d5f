import pytest
from playwright.sync_api import expect

from apps.accounts.models import Role
from tests.browser.actions import add_equipment, downloaded_text, fill, press, type_value

LINE = "ВЛ 110 кВ Никольское – Парусное"
ENDS = ("ПС Никольское", "ПС Парусное")


def enter_the_line(page):
    for station in ENDS:
        add_equipment(page, "Подстанции", name=station)
        add_equipment(page, "Шины", name="СШ", substation=station, voltage_kv="110")
        add_equipment(
            page, "Трансформаторы тока", name="ТТ", substation=station, primary_a="800", secondary_a="1 А"
        )
        add_equipment(page, "Трансформаторы напряжения", name="ТН", substation=station, primary_kv="110")
        wiring = {"ct": f"{station} / ТТ", "vt": f"{station} / ТН"}
        add_equipment(page, "Терминалы", name="ДЗЛ", substation=station, type="ШЭ2607 091 (БЭ2704)", **wiring)
    add_equipment(
        page,
        "Линии",
        name=LINE,
        bus_from=f"{ENDS[0]} / СШ",
        bus_to=f"{ENDS[1]} / СШ",
        length_km="19",
        r1_ohm_per_km="0,3",
        x1_ohm_per_km="0,42",
        r0_ohm_per_km="0.39",
        x0_ohm_per_km="1,46",
        phase_spacing_m="3,5",
        max_load_a="580",
    )
    taps = [("7", "6,5", "10", "45"), ("10", "4", "6,3", "30"), ("12,2", "2", "2,5", "20")]
    for number, (distance, length, power, load) in enumerate(taps, 1):
        station = f"ПС Отпаечная-{number}"
        add_equipment(page, "Подстанции", name=station)
        add_equipment(
            page,
            "Трансформаторы",
            name="Т-1",
            substation=station,
            power_mva=power,
            u_hv_kv="115",
            tap_range_percent="0",
        )
        add_equipment(
            page,
            "Ответвления",
            name=f"№ {number}",
            line=LINE,
            distance_km=distance,
            length_km=length,
            transformer=f"{station} / Т-1",
            max_load_a=load,
        )


@pytest.mark.tour
def test_from_an_empty_register_to_approved_pdfs(visit, engineer, reviewer, pdf_engine):
    # The author holds the reviewer's role too: only having edited the revision stands in the way.
    engineer.role = Role.REVIEWER
    engineer.save()
    page = visit(engineer)
    enter_the_line(page)

    page.get_by_role("link", name="Расчёты").click()
    page.get_by_role("link", name="Новый расчёт").click()
    page.get_by_role("link", name="Дифференциальная защита линии").click()
    ends = {"terminal_a": f"{ENDS[0]} / ДЗЛ", "terminal_b": f"{ENDS[1]} / ДЗЛ"}
    fill(page, {"line": LINE, "tap_control": "по U", **ends})
    faults = {
        "near_current_min_a": "1 030",
        "far_current_min_a": "950",
        "i0_min_a": "332",
        "u0_min_kv": "26,5",
    }
    faults |= {"u2_max_kv": "3,7", "u1_min_kv": "53 800", "u1_self_start_kv": "57,2"}
    fill(page, {f"faults.all.{key}": value for key, value in faults.items()})
    page.get_by_role("button", name="Сохранить и рассчитать").click()
    expect(page.get_by_text("Проверьте число и единицы измерения")).to_be_visible()
    expect(page.locator('[name="faults.all.near_current_min_a"]')).to_have_value("1 030")
    fill(page, {"faults.all.u1_min_kv": "53,8"})
    page.get_by_role("button", name="Сохранить и рассчитать").click()

    expect(page.locator("#secondary-u2_max")).to_have_value("4,21")
    type_value(page, "u2_max", "4700", side="primary")
    expect(page.get_by_role("alert")).to_contain_text("укажите причину")
    expect(page.locator("#row-u2_max").get_by_label("Причина")).to_be_focused()
    page.keyboard.type("Округлено по практике службы")
    page.keyboard.press("Enter")
    expect(page.locator("#secondary-u2_max")).to_have_value("4,27")  # as in the source's table 7

    assert "ЧЕРНОВИК" in downloaded_text(page, "Бланк (PDF)")
    press(page, "Отправить на проверку", "на проверке")
    press(page, "Утвердить", "на проверке")
    expect(page.get_by_role("alert")).to_contain_text("утвердить её должен другой проверяющий")

    page = visit(reviewer)
    page.locator("#tray-review").get_by_role("link", name=LINE).click()
    expect(page.locator("#row-u2_max")).to_contain_text("Округлено по практике службы")
    press(page, "Утвердить", "утверждён")
    checksum = page.locator("#state code").inner_text()
    blank, note = downloaded_text(page, "Бланк (PDF)"), downloaded_text(page, "Записка (PDF)")
    assert "4697 4,27" in blank and "44 825 40,75" in blank
    assert "11,97 Ом" in note and "120,56 Ом" in note
    for text in (blank, note):
        assert checksum in text and "ЧЕРНОВИК" not in text and reviewer.full_name in text
