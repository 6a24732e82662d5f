from django.core.files.uploadedfile import SimpleUploadedFile

from apps.grid.models import Line, Substation
from tests.exchange.files import cells_of
from tests.support import load

PASTED = "Наименование\tРайон\r\n<b>ПС Южная</b>\t\r\n"


def test_an_engineer_previews_and_loads(client, engineer):
    client.force_login(engineer)
    assert "что-то одно" in client.post("/exchange/tables/", {}).text
    assert "Строка 2, столбец A" in client.post("/exchange/tables/", {"text": "Название;Район\n;Юг"}).text
    address = client.post("/exchange/tables/", {"text": PASTED}).url
    assert "&lt;b&gt;ПС Южная" in client.get(address).text and not Substation.objects.exists()
    assert "Добавлено: 1" in client.post(address, follow=True).text
    assert Substation.objects.get().name == "<b>ПС Южная</b>"


def test_a_viewer_downloads_and_loads_nothing(client, api, viewer, engineer):
    pk = api(engineer).post("/api/table-imports/", {"text": PASTED}).json()["id"]
    client.force_login(viewer)
    for address in ("/exchange/tables/", f"/exchange/tables/{pk}/"):
        assert client.get(address).status_code == 200
        assert client.post(address, {"text": PASTED}).status_code == 403
    assert api(viewer).post(f"/api/table-imports/{pk}/accept/").status_code == 403
    assert client.get("/exchange/templates/register.xlsx").status_code == 200
    assert client.get("/exchange/tables/nothing.xlsx").status_code == 404
    client.logout()
    assert client.get("/exchange/tables/register.xlsx").status_code == 302


def test_the_api_takes_a_file(api, engineer):
    client = api(engineer)
    file = SimpleUploadedFile("пс.csv", "Подстанция\nПС Южная".encode("cp1251"))
    pending = client.post("/api/table-imports/", {"file": file, "target": "substations"}, format="multipart")
    assert pending.json()["plan"]["totals"]["created"] == 1
    accept = f"/api/table-imports/{pending.json()['id']}/accept/"
    assert client.post(accept).json()["accepted_at"] and client.post(accept).status_code == 409
    assert cells_of(client.get("/api/tables/substations/").content)["Подстанции"][1] == ["ПС Южная", None]
    assert len(cells_of(client.get("/api/tables/substations/template/").content)["Подстанции"]) == 1
    refusal = client.post("/api/table-imports/", {"text": "а;б\n1;2"})
    assert refusal.status_code == 400 and "знакомыми заголовками" in refusal.json()["problems"][0]
    assert client.get("/api/tables/").json()["buses"]["columns"][2] == "Номинальное напряжение, кВ"


def test_lists_are_exported_with_their_filters(client, viewer, draft):
    def exported(page):
        link = client.get(page).text.partition('">Скачать в Excel')[0].rpartition('href="')[2]
        [rows] = cells_of(client.get(link.replace("&amp;", "&")).content).values()
        return rows[1:]

    client.force_login(viewer)
    assert exported("/register/buses/?q=парусное&page=2") == [["ПС Парусное", "СШ 110 кВ", 110]]
    assert exported("/calculations/?status=approved") == []
    [row] = exported("/calculations/")
    assert (row[1], row[5]) == (draft.calculation.title, "черновик")
    assert ["Длина линии", None, "19\u00a0км"] in [row[4:] for row in exported("/trail/?q=добавлен вл")]


def test_a_tiny_imported_value_opens_in_its_form(client, engineer, project):
    project["lines"][0]["b1_us_per_km"] = 1e-50
    load(project)
    client.force_login(engineer)
    assert 'value="1e-50"' in client.get(f"/register/lines/{Line.objects.get().pk}/edit/").text


def test_deep_json_is_refused_here_as_elsewhere(api, engineer):
    answer = api(engineer).post("/api/table-imports/", "[" * 22 + "]" * 22, content_type="application/json")
    assert "глубже 20" in answer.json()["detail"]


def test_every_export_of_a_revision_counts_against_the_limit(client, viewer, draft, settings):
    settings.HEAVY_PER_MINUTE = 0
    client.force_login(viewer)
    own = f"/revisions/{draft.pk}"
    for address in (f"{own}/project.json", f"{own}/cards/A/blank.xlsx", "/api/lookups/summary/"):
        assert client.get(address).status_code == 429
