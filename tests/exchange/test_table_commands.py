import argparse
import json
from unittest import mock

import pytest

from apps.cards.models import Revision
from apps.cli import export_command, import_command
from apps.cli.main import BadInput, main
from apps.core import jobs
from apps.grid.models import Bus
from tests.exchange.files import cells_of
from tests.support import ROOT, example


def test_a_table_is_previewed_loaded_and_exported(db, tmp_path, capsys, monkeypatch):
    def run(command, *arguments):
        monkeypatch.setattr(command, "open_database", lambda: None)
        parser = argparse.ArgumentParser()
        command.add_arguments(parser)
        assert command.run(parser.parse_args(map(str, arguments))) == 0
        return capsys.readouterr().out

    table = tmp_path / "buses.csv"
    table.write_text("ПС;Шины;Uном\nПС Южная;1 СШ;110\n", encoding="cp1251")
    assert "ПС Южная / 1 СШ" in run(import_command, table, "--add-substations", "--preview")
    assert not Bus.objects.exists()
    assert "Добавлено: 2" in run(import_command, table, "--add-substations")
    table.write_text("ПС;Шины;Uном\nПС Южная;1 СШ;35\n", encoding="cp1251")
    with pytest.raises(BadInput, match="--update"):
        run(import_command, table)
    run(import_command, table, "--update")
    run(export_command, tmp_path / "register.xlsx")
    assert cells_of((tmp_path / "register.xlsx").read_bytes())["Шины"][1:] == [["ПС Южная", "1 СШ", 35]]


def test_an_import_leaves_no_calculation_to_a_thread_that_ends_with_the_command(
    db, settings, monkeypatch, tmp_path
):
    settings.LONG_TASKS_IN_THREAD = True
    monkeypatch.setattr(jobs, "_background", thread := mock.Mock())
    monkeypatch.setattr(import_command, "open_database", lambda: None)
    assert main(["import", str(ROOT / "examples" / "line-differential.json")]) == 0
    longer = example()
    longer["lines"][0]["length_km"] = 20
    (path := tmp_path / "longer.json").write_text(json.dumps(longer))
    assert main(["import", str(path), "--update"]) == 0
    assert Revision.objects.get().run_state == "done" and not thread.submit.called
