from datetime import date

from playwright.sync_api import expect

from tests.exchange.files import as_text, as_xlsx, cells_of

LINE = "ВЛ 110 кВ Никольское – Парусное"
ENDS = ("ПС Никольское", "ПС Парусное")
TAPS = [(1, 7, "6 500", "10 000", 45), (2, 10, "4 000", "6 300", 30), (3, "12,2", "2 000", "2 500", 20)]


def equipment(second_ratio):
    """The line of the worked example in ЭКРА.650323.043 Д7, as a department might keep it."""
    return as_xlsx(
        {
            "Терминалы": [
                ["ТТ", "ТН", "Тип", "Название", "ПС"],
                *(["TT", "TH", "шэ2607 091 (бэ2704)", "ДЗЛ", end] for end in ENDS),
            ],
            "Лист2": [
                ["Ведомость трансформаторов тока"],
                [],
                ["№ п/п", "ПОДСТАНЦИЯ", "Haимeнoвaниe", "Kтт"],
                [1, ENDS[0], "ТТ", "800/1"],
                [],
                [2, f" {ENDS[1]} ", "ТТ", second_ratio],
            ],
            "ТН": [["ПС", "Название", "Ктн"], *([end, "ТН", "110 000/100"] for end in ENDS)],
            "шины": [["ПС", "Название", "Uном"], *([end, "СШ", "110 кВ"] for end in ENDS)],
            "Трансформаторы": [
                ["ПС", "Название", "Мощность, кВА", "Uвн, кВ"],
                *([f"ПС Отпаечная-{n}", "Т-1", kva, 115] for n, _, _, kva, _ in TAPS),
            ],
            "Линии": [
                [
                    "Линия",
                    "Шины в начале",
                    "Шины в конце",
                    "Длина",
                    "r1",
                    "х1",
                    "r0",
                    "х0",
                    "lд",
                    "Iраб.макс",
                ],
                [LINE, f"{ENDS[0]}/СШ", f"{ENDS[1]} / сш", 19, "0,3", "0,42", 0.39, "1.46", "3,5", 580],
            ],
            "Ответвления": [
                ["Линия", "Название", "Расстояние от начала линии", "Длина, м", "Трансформатор", "Iотв"],
                *([LINE, f"№ {n}", km, m, f"ПС Отпаечная-{n} / T-1", load] for n, km, m, _, load in TAPS),
            ],
        }
    )


FAULTS = [
    ["Расчёт", "Линия", "Терминал в начале линии", "Терминал в конце линии", "Iмин.к, кА", "3I0КЗ.мин"],
    ["ДЗЛ из таблицы", LINE, *(f"{end} / ДЗЛ" for end in ENDS), "0,95", "332"],
]
VOLTAGES = [["3U0КЗ.мин", "U2макс, В", "U1мин", "U1сз"], ["26,5", "3 700", "53,8", "57,2"]]


def check(page, content):
    page.get_by_label("Файл .xlsx").set_input_files({"name": "РЗА.xlsx", "mimeType": "", "buffer": content})
    page.get_by_label("Создать подстанции").check()
    page.get_by_role("button", name="Проверить").click()


def test_from_a_messy_spreadsheet_to_a_calculated_card(visit, engineer):
    page = visit(engineer)
    page.goto("/exchange/tables/")
    check(page, equipment(second_ratio=date(2026, 1, 8)))
    expect(page.get_by_role("alert").get_by_role("listitem")).to_have_count(1)
    expect(page.get_by_role("alert")).to_contain_text(
        "Лист «Лист2», строка 6, столбец D «Коэффициент трансформации»: В ячейке дата"
    )

    check(page, equipment(second_ratio="800 / 1 А"))
    expect(page.get_by_text("«№ п/п»: заголовок не распознан")).to_be_visible()
    expect(page.get_by_role("row", name="ПС Отпаечная-2 / Т-1").first).to_contain_text("6,3 МВ·А")
    page.get_by_role("button", name="Загрузить").click()
    expect(page.get_by_role("status")).to_contain_text("Добавлено: 20, изменено: 0")

    page.get_by_role("link", name="Таблицы Excel и CSV").click()
    pasted = as_text([one + other for one, other in zip(FAULTS, VOLTAGES, strict=True)], "\t")
    page.get_by_label("Или ячейки").fill(pasted)
    page.get_by_role("button", name="Проверить").click()
    page.get_by_role("button", name="Загрузить").click()
    page.get_by_role("link", name="ДЗЛ из таблицы").click()
    expect(page.locator("#secondary-u2_max")).to_have_value("4,21")  # 3700 / 0.8 / 1100, rounded up

    page.goto("/register/current-transformers/?q=парусное")
    with page.expect_download() as download:
        page.get_by_role("link", name="Скачать в Excel").click()
    [rows] = cells_of(download.value.path().read_bytes()).values()
    assert rows[1:] == [[ENDS[1], "ТТ", None, 800, "1 А", "10P", *[None] * 7]]
