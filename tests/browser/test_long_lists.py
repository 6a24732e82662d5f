from playwright.sync_api import expect

from apps.core.long_select import MOST_LISTED
from apps.exchange.project_import import import_project
from apps.grid.models import Substation, Terminal
from tests import support
from tests.network.radial import LINE, two_systems


def test_a_terminal_is_found_among_very_many(visit, engineer, draft):
    own = draft.load_inputs().terminal_a
    far = Substation.objects.create(name="ПС Дальняя")
    for number in range(MOST_LISTED):
        Terminal.objects.create(substation=far, name=f"Шкаф {number}", type=own.type)
    Terminal.objects.create(substation=own.substation, name="Новый чужой", type="she2607-081")
    new = Terminal.objects.create(
        substation=own.substation, name="Новый", type=own.type, ct=own.ct, vt=own.vt
    )

    page = visit(engineer)
    page.goto(f"/revisions/{draft.pk}/inputs/")
    field = page.locator(".field", has=page.locator("#id_terminal_a"))
    expect(field.locator("option")).to_have_text(["— выберите —", own.label])
    field.get_by_role("searchbox").fill("шкаф")
    expect(field).to_contain_text(f"Найдено: {MOST_LISTED}, в списке первые 50")
    field.get_by_role("searchbox").fill("новый")
    expect(field.locator("option")).to_have_text(["— выберите —", own.label, new.label])
    field.locator("select").select_option(label=new.label)
    page.get_by_role("button", name="Сохранить").first.click()
    expect(page.locator("#card")).to_be_visible()
    assert support.fresh(draft).load_inputs().terminal_a == new


def test_a_fault_is_placed_through_the_search_box(visit, engineer, monkeypatch):
    monkeypatch.setattr("apps.core.long_select.MOST_LISTED", 1)
    import_project(engineer, two_systems() | {"calculations": []})
    page = visit(engineer)
    page.goto("/network/")
    place, out = (page.locator(".field", has=page.locator(f"#id_{name}")) for name in ("place", "out"))
    expect(place.locator("option")).to_have_text(["— выберите —"])
    place.get_by_role("searchbox").fill("сш парусное,")
    expect(place.locator("option")).to_have_text(["— выберите —", "ПС Парусное, СШ 110 кВ"])
    place.locator("select").select_option(index=1)
    out.get_by_role("searchbox").fill("вл 110")
    out.locator("select").select_option(label=LINE)
    page.get_by_role("button", name="Рассчитать").click()
    expect(page.locator("#points tbody tr").first).to_contain_text("4426")  # 115 000 / (√3 · 15)
    expect(out.locator("option:checked")).to_have_text(LINE)
    expect(place.locator("option:checked")).to_have_text("ПС Парусное, СШ 110 кВ")


def test_a_table_of_a_form_names_and_explains_its_columns(visit, engineer):
    page = visit(engineer)
    page.goto("/calculations/new/feeder/")
    table = page.get_by_role("group", name="Нижестоящие защиты")
    expect(table.get_by_role("columnheader")).to_contain_text(
        ["Расчёт", "Ток срабатывания МТЗ, А", "Удалить"]
    )
    table.get_by_text("Как заполнять столбцы").click()
    expect(table.get_by_text("От него зависит ступень селективности.")).to_be_visible()
    expect(table.get_by_label("Тип защиты").locator("option").first).to_have_text("— нет —")
