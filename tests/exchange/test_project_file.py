import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction

from apps.cards.methods import METHODS
from apps.cards.models import Revision
from apps.core.models import Event
from apps.core.records import entered_fields, label_of
from apps.exchange.errors import BadFile
from apps.exchange.project_export import export_all, export_revision, to_bytes
from apps.exchange.project_import import import_file, import_project
from apps.grid.kinds import KINDS
from apps.grid.models import Line, Substation
from tests.support import example, fresh, load

pytestmark = pytest.mark.django_db


def put(project, path, value):
    *parents, last = [int(part) if part.isdigit() else part for part in path.split(".")]
    for part in parents:
        project = project[part]
    project[last] = value


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("version", 2, "Версия формата"),
        ("format", "other", "не файл проекта"),
        ("line", [], "Неизвестный раздел «line»"),
        ("lines", {}, "должен быть списком"),
        ("lines.0", 5, "lines, запись 1: нужен объект"),
        ("lines.0.length_km", None, "поле length_km"),
        ("lines.0.length_km", 0, "поле length_km: Значение должно быть больше нуля"),
        ("lines.0.length_km", float("nan"), "поле length_km: Нужно конечное число"),
        ("lines.0.length_km", True, "поле length_km: Нужно число"),
        ("lines.0.lenght_km", 19, "поле lenght_km: Неизвестное поле"),
        ("lines.0.bus_to", "СШ 110 кВ", "Нет такого объекта: шины «СШ 110 кВ»"),
        ("taps.2.distance_km", 20, "taps, запись 3 «№ 3», поле distance_km: Ответвление лежит за концом"),
        ("taps.2.name", "№ 1", "дважды"),
        ("current_transformers.0.secondary_a", 2, "Допустимые значения: «1», «5»"),
        ("voltage_transformers.0.open_delta_v", 100, "Умножьте его на √3"),
        ("calculations.0.method", "other", "Нет такой методики"),
        ("calculations.0.inputs.tap_control", "по току", "«по РС»"),
        ("calculations.0.faults.all.i0_min_a", -332, "faults.all.i0_min_a: Значение должно быть больше нуля"),
        ("calculations.0.faults.C", {"i0_min_a": 1}, "нет терминала с ролью «C»"),
        ("calculations.0.coefficients", {"reech": 1.5}, "coefficients.reech"),
        ("calculations.0.tables", {"rows": []}, "нет такой таблицы"),
        ("calculations.0.overrides.A.idd", {"secondary": 1}, "нет такой строки"),
        ("calculations.0.overrides.A.101232", {"secondary": 1}, "задана дважды"),
        ("calculations.0.overrides.A.id0", {"option": "да"}, "Нужно число"),
        ("calculations.0.overrides.A.id0", {"secondary": 1e300}, "не может быть уставкой"),
        ("calculations.0.overrides.A.id0", 0.5, "overrides.A.id0"),
    ],
)
def test_a_bad_file_is_refused_whole_with_the_place_named(project, path, value, message):
    put(project, path, value)
    with pytest.raises(BadFile) as refusal:
        import_file(None, json.dumps(project).encode())
    assert message in str(refusal.value)
    assert not Substation.objects.exists() and not Event.objects.exists()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "Файл пуст"),
        (b'{\n"a": 0,42}', "Строка 2"),
        (b'{"a": 1, "a": 2}', "повторяется"),
        (b"[" * 100_000, "вложенность"),
        ('{"a": "Никольское"}'.encode("koi8-r"), "Кодировка"),
    ],
    ids=range(5),
)
def test_what_is_not_json_says_why(content, message):
    with pytest.raises(BadFile, match=message):
        import_file(None, content)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_files_as_windows_saves_them(project, encoding):
    project["lines"][0] |= {"x1_ohm_per_km": "0,42", "max_load_a": "1 030"}
    import_file(
        None, json.dumps(project, ensure_ascii=False, indent=1).replace("\n", "\r\n").encode(encoding)
    )
    line = Line.objects.get()
    assert (line.name, line.x1_ohm_per_km, line.max_load_a) == ("ВЛ 110 кВ Никольское – Парусное", 0.42, 1030)


def test_an_export_gives_the_same_settings_in_an_empty_database(project):
    def settings(revision):
        return [(row.secondary, row.reason) for card in revision.result.cards for row in card.rows]

    with transaction.atomic():
        load(example("network-110-220"))
        original = load(project)
        expected, content = settings(original), to_bytes(export_revision(original))
        transaction.set_rollback(True)
    (again,) = import_file(None, content).revisions
    assert settings(fresh(again)) == expected and Substation.objects.count() == 5
    assert to_bytes(export_all()) == content


def test_existing_data_change_only_when_asked(project, approved):
    project["lines"][0]["length_km"] = 20
    project["calculations"][0]["faults"]["all"]["i0_min_a"] = 400
    with pytest.raises(BadFile, match=r"Длина линии — 19\sкм, в файле 20"):
        import_project(None, project)
    report = import_project(None, project, update=True)
    assert (report.created, report.updated) == (0, 2)
    assert list(Revision.objects.order_by("number").values_list("status", flat=True)) == ["approved", "draft"]


def test_through_the_page_and_the_api(client, api, engineer, viewer, project):
    def upload(user, content):
        client.force_login(user)
        return client.post("/exchange/", {"file": SimpleUploadedFile("p.json", content)})

    assert upload(viewer, to_bytes(project)).status_code == 403
    assert "в базе ничего не изменилось" in upload(engineer, b"{").text
    assert upload(engineer, to_bytes(project)).url == Revision.objects.get().get_absolute_url()
    exported = api(viewer).get("/api/project/").json()
    assert json.loads(client.get("/exchange/project.json").content) == exported
    assert api(engineer).post("/api/project/", exported).json()["created"] == 0
    assert api(engineer).post("/api/project/", {}).status_code == 400


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("calculations.0.coefficients", {"reech": 1.5}, "coefficients.reech"),
        ("calculations.0.faults.all.i0_mim_a", 400, "faults.all.i0_mim_a"),
        ("calculations.0.faults.C", {"i0_min_a": 332}, "нет терминала с ролью «C»"),
    ],
)
def test_a_misspelt_key_does_not_pass_for_an_unchanged_calculation(project, draft, path, value, message):
    put(project, path, value)
    with pytest.raises(BadFile, match=message):
        import_project(None, project, update=True)


def test_a_file_that_names_an_owner_loosely_loads_twice(project):
    project["buses"][0]["substation"] = "пс никольское"
    created = import_project(None, project).created
    assert import_project(None, project).unchanged == created


def test_no_two_values_of_a_record_share_a_title():
    """Changes are found by comparing values under their titles, so a twin's change would be lost."""
    titles = {kind.model: list(map(label_of, entered_fields(kind.model))) for kind in KINDS.values()}
    for method in METHODS.values():
        for model in (method.inputs, *method.inputs.tables.values()):
            titles[model] = list(map(label_of, entered_fields(model)))
        titles[method.inputs] += [each.title for each in (*method.coefficients, *method.faults)]
    assert [model for model, own in titles.items() if len(set(own)) < len(own)] == []
