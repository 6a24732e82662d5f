"""Fills an empty installation and records it. It ran once, on the release: see this package's docstring."""

import io
import json
import lzma
import sqlite3
import tarfile
import tempfile
from decimal import Decimal
from pathlib import Path

import openpyxl
from django.conf import settings
from django.core.management import call_command
from django.db import connection
from rest_framework.authtoken.models import Token
from rest_framework.test import APIClient

from apps.accounts.models import Role, User
from apps.archive import uploads
from apps.archive.tasks import start_bundle
from apps.calc.device import Override
from apps.calc.menu import MENUS
from apps.cards import drafts, recheck_runs, workflow
from apps.cards.methods import METHODS
from apps.cards.models import Revision
from apps.exchange import network_import, table_import
from apps.exchange.menu_files import read_menu
from apps.exchange.project_export import export_all
from apps.exchange.project_import import import_project
from apps.grid.kinds import KINDS
from apps.grid.menu_services import save_menu
from apps.studies import tasks as studies
from apps.studies.catalogue import TYPES
from apps.upkeep.backup import write_backup
from tests import support
from tests.archive.files import MENU_CSV, upload, xml_of
from tests.cli.commands import ustavka
from tests.network.radial import LINE, two_systems
from tests.released import HERE, TOKEN, surface

EXAMPLES = (
    *("line-backup-110", "switchgear-10kv", "transformer-35kv", "recloser-10kv", "generator-ekra-217"),
    *("network-110-220", "phase-comparison-220", "feeder-reliability", "generator-stability"),
)
COMMANDS = (
    "calc line-differential.json --json",
    "study feeder-reliability.json --json",
    "compare line-differential.json terminal.xml --device 'ДЗЛ ВЛ на Парусное' --json",
    "faults model.xlsx --at 2 --kind 1ph --json",
    "sweep model.xlsx --json",
)


def _workbook():
    """Two systems and a line. The transformer and its generator have no zero-sequence impedance."""
    book = openpyxl.Workbook()
    book.active.title = "Таблица ветвей"
    for row in (
        ["ТАБЛИЦА ВЕТВЕЙ (5)"],
        ["Тип", "Пар", "Узел 1", "Узел 2", "Nэл", "R1", "X1", "E;K1;B1(c)", "Фаза; L", "R0", "X0"],
        [4, 0, 0, 1, 1, 0, 10, 115, 0, 0, 20],
        [4, 0, 0, 2, 2, 0, 15, 115, 0, 0, 25],
        [0, 0, 1, 2, 3, 2, 8, 0, 0, 5, 24],
        [3, 0, 2, 3, 4, 0, 40, 11, 0, 0, 0],
        [4, 0, 0, 3, 5, 0, 0.3, 10.4545, 0, 0, 0],
    ):
        book.active.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


def _latest(title):
    return Revision.objects.filter(calculation__title=title).latest("number")


def _fill(workbook):
    _, engineer, reviewer, administrator = (
        User.objects.create_user(role.value, password=support.PASSWORD, role=role, full_name=role.label)
        for role in Role
    )
    Token.objects.create(user=engineer, key=TOKEN)

    def approve(revision):
        workflow.submit(engineer, revision)
        workflow.approve(reviewer, revision)
        return support.fresh(revision)

    network_import.accept(engineer, network_import.upload(engineer, "сеть.xlsx", workbook))
    tied = two_systems()
    del tied["taps"], tied["calculations"][0]["inputs"]["tap_control"]
    tied["calculations"][0]["fault_source"] = "workbook"
    tied["ties"] = [
        {"number": "1", "bus": "ПС Никольское / СШ 110 кВ"},
        {"number": "2", "bus": "ПС Парусное / СШ 110 кВ"},
        {"number": "3", "line": LINE},
    ]
    on_workbook = support.load(tied, engineer)
    for name in EXAMPLES:
        import_project(engineer, support.example(name))
    save_menu(administrator, read_menu(MENU_CSV.encode(), None, key="own", title="Учебный", source="РЭ").menu)
    own = {
        "substation": "ПС Никольское",
        "name": "Учебный",
        "type": "own",
        "ct": "ПС Никольское / ТТ ВЛ 110 кВ",
    }
    by_hand = {
        "method": "any-terminal",
        "title": "Учебный бланк",
        "inputs": {"terminal": "ПС Никольское / Учебный", "calculated_in": "Расчёт № 7"},
    }
    import_project(
        engineer, {"format": "ustavka-project", "version": 1, "terminals": [own], "calculations": [by_hand]}
    )

    for card in on_workbook.result.cards:
        for check in card.checks:
            if check.fails and check.lead_role == card.role:
                drafts.justify(engineer, on_workbook, card.role, check.key, "Согласовано")
    on_workbook = approve(on_workbook)
    held = xml_of(on_workbook.result.cards[0], id0=0.95)
    uploads.add_reading(engineer, on_workbook.cards.all()[0], upload(held))
    uploads.attach(engineer, on_workbook, upload(bytes(range(256)), "схема.bin"))

    recloser = approve(_latest("Реклоузер Р-3 ВЛ Л-3 Берёзовка"))
    workflow.mark_installed(engineer, recloser, role := recloser.cards.get().role)
    workflow.mark_installed(engineer, approve(drafts.revise(engineer, recloser)), role)
    workflow.submit(engineer, _latest("Защиты Л-3 ПС Берёзовка"))

    backup = _latest("Резервные защиты ВЛ 110 кВ Прокатная – Агломерат")
    card = backup.result.cards[0]
    numbers = [row for row in card.rows if row.settable and not row.options]
    for row in (*numbers[::8], next(row for row in card.rows if row.options)):
        value = row.secondary if row.options else Decimal(str(row.secondary))
        drafts.set_override(
            engineer, backup, card.role, row.key, Override(value, reason="Как в прежнем бланке")
        )
    backup = approve(backup)
    drafts.revise(engineer, backup)
    uploads.add_reading(engineer, backup.cards.get(), upload(xml_of(backup.result.cards[0])))

    workflow.submit(engineer, returned := _latest("Защиты Т-3 ПС Кузнечная"))
    workflow.send_back(reviewer, returned, "Уточните токи КЗ")
    workflow.submit(engineer, _latest("ДЗЛ ВЛ 110 кВ Заводская – Речная"))

    for study_type in TYPES.values():
        for study in study_type.kind.objects():
            studies.start(engineer, study)
    recheck_runs.start(engineer)
    start_bundle(engineer, recloser.cards.get().terminal.substation)
    table_import.upload(engineer, "подстанции.csv", "Наименование\nПС Новая", "substations", False)
    return on_workbook, held


def _requests(client, schema, approved):
    draft, review = (
        _latest("ДЗЛ ВЛ 110 кВ Узловая – Заводская № 1"),
        _latest("ДЗЛ ВЛ 110 кВ Заводская – Речная"),
    )
    second = _latest("Реклоузер Р-3 ВЛ Л-3 Берёзовка")
    station, number = approved.cards.all()[0].terminal.substation_id, approved.calculation.number
    of_draft, of_approved = (f"/api/revisions/{each.pk}/" for each in (draft, approved))
    read = [
        "/api/",
        "/api/lookups/search/?text=Никольское",
        f"/api/lookups/in-force/?substation={station}",
        f"/api/lookups/paper/?number={number}&sha256={approved.snapshot.sha256}",
        "/api/methods/line-differential/",
        "/api/terminal-types/own/",
        f"/api/revisions/{second.pk}/difference/",
        f"/api/revisions/{_latest('Защиты Т-3 ПС Кузнечная').pk}/comments/",
        *(
            each + part
            for each in (of_draft, of_approved)
            for part in ("", "data/", "result/", "rows/A/id0/")
        ),
        *(of_approved + part for part in ("snapshot/", "blank/A/", "note/", "blank/A/?kind=xlsx")),
    ]
    for route, operations in schema["paths"].items():
        if "get" in operations and "{" not in route and "lookups" not in route and "schema" not in route:
            read.append(route)
            page = client.get(route).json()
            if isinstance(page, dict) and page.get("results") and route + "{id}/" in schema["paths"]:
                read.append(f"{route}{page['results'][0]['id']}/")
    yield from (("administrator", "GET", address, None) for address in read)
    data = client.get(f"{of_draft}data/").json()
    for method, address, body in (
        ("POST", "/api/token/", {"username": "engineer", "password": support.PASSWORD}),
        ("POST", "/api/faults/", {"model": "workbook", "place": _place(client), "kind": "1ph"}),
        ("POST", "/api/substations/", {"name": "ПС Ещё одна"}),
        ("PUT", f"{of_draft}data/", data),
        ("PUT", f"{of_draft}rows/A/id0/", {"secondary": 0.6, "reason": "По опыту"}),
        ("POST", f"{of_draft}comments/", {"text": "Замечание"}),
        ("POST", f"{of_draft}recalculate/", None),
        ("POST", f"/api/revisions/{review.pk}/withdraw/", None),
        ("POST", f"{of_approved}install/", {"role": "A"}),
        ("POST", f"{of_approved}revise/", None),
        ("POST", "/api/table-imports/", {"text": "Наименование\nПС Третья", "target": "substations"}),
        ("POST", "/api/rechecks/", None),
    ):
        yield "engineer", method, address, body
    yield "reviewer", "POST", f"/api/revisions/{review.pk}/return/", {"text": "Исправьте"}
    for slug, kind in KINDS.items():  # a record as the release gave it is taken back as it is
        if (first := kind.model.objects.first()) and f"/api/{slug}/{{id}}/" in schema["paths"]:
            address = f"/api/{slug}/{first.pk}/"
            yield "engineer", "PUT", address, client.get(address).json()


def _place(client):
    return next(
        iter(next(m for m in client.get("/api/faults/").json() if m["model"] == "workbook")["places"])
    )


def _pack(name, content):
    (HERE / f"{name}.xz").write_bytes(lzma.compress(content, preset=9 | lzma.PRESET_EXTREME))


def _pack_installation(folder):
    connection.cursor().execute("VACUUM INTO %s", [str(folder / "copy.sqlite3")])
    assert sqlite3.connect(folder / "copy.sqlite3").execute("PRAGMA integrity_check").fetchone() == ("ok",)
    _pack("ustavka.sqlite3", (folder / "copy.sqlite3").read_bytes())
    write_backup(backup := io.BytesIO())
    _pack("backup.zip", backup.getvalue())


def _pack_files(files, folder):
    with tarfile.open(fileobj=(content := io.BytesIO()), mode="w") as archive:
        for name, file in files.items():
            (folder / name).write_bytes(file)
            entry = tarfile.TarInfo(name)
            entry.size = len(file)
            archive.addfile(entry, io.BytesIO(file))
    _pack("projects.tar", content.getvalue())


def _printed(command, folder):
    done = ustavka(*surface.words_of(command, folder))
    assert done.returncode in (0, 1), done.stderr
    return json.loads(done.stdout)


def make():
    settings.LONG_TASKS_IN_THREAD, settings.HEAVY_PER_MINUTE = False, 1000
    call_command("migrate", verbosity=0)
    folder, workbook = Path(tempfile.mkdtemp()), _workbook()
    approved, held = _fill(workbook)
    _pack_installation(folder)
    projects = {path.name: path.read_bytes() for path in sorted((support.ROOT / "examples").glob("*.json"))}
    export = json.dumps(export_all(), ensure_ascii=False).encode()
    _pack_files(
        projects | {"export.json": export, "model.xlsx": workbook, "terminal.xml": held.encode()}, folder
    )

    client = APIClient(SERVER_NAME="localhost")
    client.force_authenticate(User.objects.get(username="administrator"))
    schema = json.loads(client.get("/api/schema/?format=json").content)
    answers = [(request, *surface.answer(*request)) for request in _requests(client, schema, approved)]
    assert not (refused := [(request, status) for request, status, _ in answers if status >= 300]), refused
    printed = {
        name: _printed(f"calc {name} --json", folder) for name in projects if b'"method"' in projects[name]
    }
    promises = {
        "schema": surface.schema_names(schema),
        "answers": answers,
        "methods": surface.method_names(client.get("/api/methods/").json()),
        "tables": surface.table_names(METHODS),
        "rows": surface.row_names(MENUS),
        "flags": surface.command_names(),
        "settings": {name: surface.setting_names(each["cards"]) for name, each in printed.items()},
        "printed": {command: surface.key_paths(_printed(command, folder)) for command in COMMANDS},
    }
    _pack("promises.json", json.dumps(promises, ensure_ascii=False, default=sorted, indent=0).encode())
