"""Programs and project files written against the release keep working. Names may be added, never lost."""

import io
import json
import tarfile

import pytest

from apps.calc.menu import MENUS
from apps.cards.methods import METHODS
from apps.cards.report import result_json
from apps.exchange import network_import
from apps.exchange.menu_files import read_menu
from apps.exchange.project_import import import_file
from apps.grid.menu_services import save_menu
from tests import support
from tests.archive.files import MENU_CSV
from tests.cli.commands import ustavka
from tests.released import promises, surface, unpacked


def lost(released, present):
    assert released
    return sorted(set(released) - set(present))


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("projects")
    with tarfile.open(fileobj=io.BytesIO(unpacked("projects.tar"))) as archive:
        for entry in archive:
            (folder / entry.name).write_bytes(archive.extractfile(entry).read())
    return folder


def calculated(path):
    revisions = [support.fresh(each) for each in import_file(None, path.read_bytes(), False).revisions]
    assert [each.run_error for each in revisions if each.run_state != "done"] == []
    return revisions


@pytest.fixture
def own_menu(administrator):
    """The recorded installation had it among its terminal types."""
    save_menu(administrator, read_menu(MENU_CSV.encode(), None, key="own", title="Учебный", source="РЭ").menu)


def test_routes_and_their_keys_remain(api, viewer, own_menu):
    schema = json.loads(api(viewer).get("/api/schema/?format=json").content)
    assert lost(promises()["schema"], surface.schema_names(schema)) == []


def test_the_keys_of_methods_and_menus_remain(api, viewer, own_menu):
    assert lost(promises()["methods"], surface.method_names(api(viewer).get("/api/methods/").json())) == []
    assert lost(promises()["tables"], surface.table_names(METHODS)) == []
    assert lost(promises()["rows"], surface.row_names(MENUS)) == []


def test_commands_and_flags_remain():
    assert lost(promises()["flags"], surface.command_names()) == []


@pytest.mark.parametrize("command", promises()["printed"], ids=lambda command: command.split()[0])
def test_a_command_prints_the_same_keys(command, files):
    done = ustavka(*surface.words_of(command, files))
    assert done.returncode in (0, 1), done.stderr
    assert lost(promises()["printed"][command], surface.key_paths(json.loads(done.stdout))) == []


@pytest.mark.parametrize("name", promises()["settings"])
def test_a_project_file_gives_every_setting(db, name, files):
    cards = [
        card | {"calculation": revision.calculation.title}
        for revision in calculated(files / name)
        for card in result_json(revision.result, revision.menus)["cards"]
    ]
    assert lost(promises()["settings"][name], surface.setting_names(cards)) == []


def test_an_export_and_the_files_of_studies_load(db, files):
    network_import.accept(
        None, network_import.upload(None, "model.xlsx", (files / "model.xlsx").read_bytes())
    )
    exported = json.loads((files / "export.json").read_bytes())
    assert len(calculated(files / "export.json")) == len(exported["calculations"])
    assert import_file(None, (files / "feeder-branched.json").read_bytes(), False).created == 12
