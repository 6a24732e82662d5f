import json
import os
import re
import subprocess
from urllib.request import ProxyHandler, Request, build_opener

import pytest

from tests.cli.commands import USTAVKA, environment, free_port, running, ustavka
from tests.support import ROOT, example, pdf_text
from tests.zones.support import Grid

EXAMPLE = ROOT / "examples" / "line-differential.json"
fetch = build_opener(ProxyHandler({})).open


def test_calc_prints_the_promised_json_and_leaves_nothing_behind(tmp_path):
    done = ustavka(
        "calc", EXAMPLE, "--json", USTAVKA_DATA_DIR=str(tmp_path / "data"), PYTHONIOENCODING="ascii"
    )
    assert (done.returncode, done.stderr, list(tmp_path.iterdir())) == (0, "", [])
    card = json.loads(done.stdout)["cards"][0]
    assert (card["device"], card["terminal"]) == ("ДЗЛ ВЛ на Парусное", "ШЭ2607 091 (БЭ2704)")
    expected = {
        "id": "101274",
        "name": "Uср РН2 (фазное)",
        "unit": "В",
        "primary": 4631,
        "secondary": 4.21,
        "status": "ok",
    }
    assert any(expected.items() <= setting.items() for setting in card["settings"])
    assert {"value": pytest.approx(950 / 472), "limit": 2, "passed": True} == {
        key: card["checks"][0][key] for key in ("value", "limit", "passed")
    }


def test_a_failing_card_gives_status_1_and_its_pdfs(tmp_path, pdf_engine):
    project = tmp_path / "project.json"
    project.write_text(EXAMPLE.read_text(encoding="utf-8").replace("по U", "по РС"), encoding="utf-8")
    done = ustavka("calc", project, "--pdf", tmp_path / "out")
    assert done.returncode == 1 and "[конфликт условий]" in done.stdout and "Traceback" not in done.stderr
    texts = [pdf_text(path.read_bytes()) for path in (tmp_path / "out").iterdir()]
    assert len(texts) == 3 and all("ЧЕРНОВИК" in text and "вне диапазона терминала" in text for text in texts)


def test_a_finding_of_the_trial_alone_gives_status_1(tmp_path):
    project, path = example("switchgear-10kv"), tmp_path / "project.json"
    del project["calculations"][1:]
    hasty = {
        "bay": "ПС Берёзовка / Л-3",
        "name": "МТЗ",
        "function": "overcurrent",
        "relay": "static",
        "pickup_a": 160,
        "time_s": 0.1,
    }
    project["protection_stages"].append(hasty)
    path.write_text(json.dumps(project))
    done = ustavka("calc", path)
    (failure,) = (line for line in done.stdout.splitlines() if "НЕ ВЫПОЛНЯЕТСЯ" in line)
    assert done.returncode == 1 and "Медленное отключение" in failure
    assert "Ключ для обоснования: trial_slow_" in done.stdout


def test_bad_input_gives_status_2_and_a_message(tmp_path):
    (tmp_path / "bad.json").write_text(
        EXAMPLE.read_text(encoding="utf-8").replace(": 580", ": -580"), encoding="utf-8"
    )
    for name, message in (("absent.json", "Не удаётся прочитать"), ("bad.json", "max_load_a")):
        done = ustavka("calc", tmp_path / name, "--json")
        assert (
            (done.returncode, done.stdout) == (2, "")
            and message in done.stderr
            and "Traceback" not in done.stderr
        )


def test_a_calculation_that_cannot_be_done_does_not_hide_the_others(tmp_path):
    grid = Grid().system("ПС / 10").line("Л1", "ПС / 10", "А / 10", 5).line("Л2", "Б / 10", "В / 10", 5)
    grid.feeder("Л1", "ПС / 10").feeder("Л2", "Б / 10")  # nothing feeds «Б»
    (tmp_path / "project.json").write_text(json.dumps(grid.project))
    done = ustavka("calc", tmp_path / "project.json", "--json")
    printed = json.loads(done.stdout)
    assert [card["calculation"] for card in printed["cards"]] == ["Л1"]
    (failed,) = printed["failed"]
    assert failed["error"] and (done.returncode, done.stderr) == (2, f"Л2: {failed['error']}\n")


@pytest.mark.parametrize("words", [["--help"], ["calc", "--help"], ["calc", EXAMPLE, "--json"]])
def test_a_closed_pipe_ends_a_command_quietly(words):
    reading, writing = os.pipe()
    os.close(reading)
    buffered = environment(PYTHONUNBUFFERED="")
    done = subprocess.run([*USTAVKA, *words], stdout=writing, stderr=subprocess.PIPE, env=buffered)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


def test_a_missing_pango_is_named(tmp_path):
    """The loader of shared libraries is made to find none, as on a machine without Pango."""
    (tmp_path / "sitecustomize.py").write_text(
        "import cffi\ndef dlopen(self, name, flags=0):\n    raise OSError(name)\ncffi.FFI.dlopen = dlopen\n"
    )
    done = ustavka("calc", EXAMPLE, "--pdf", tmp_path, PYTHONPATH=str(tmp_path))
    assert (done.returncode, done.stdout) == (2, "") and "libpango-1.0-0" in done.stderr


def test_the_first_run_sets_everything_up(tmp_path):
    port, data = free_port(), {"USTAVKA_DATA_DIR": str(tmp_path / "data")}
    address = f"http://127.0.0.1:{port}"
    with running(tmp_path / "log", address, "serve", "--port", port, **data):
        logins = dict(re.findall(r"логин (\w+) +пароль (\S+)", (tmp_path / "log").read_text()))
        assert logins.keys() == {"engineer", "reviewer", "admin"} and len(set(logins.values())) == 3
        credentials = f"username=reviewer&password={logins['reviewer']}".encode()
        headers = {
            "Authorization": f"Token {json.load(fetch(f'{address}/api/token/', credentials))['token']}"
        }
        revisions = json.load(fetch(Request(f"{address}/api/revisions/?page_size=500", headers=headers)))[
            "results"
        ]
        assert {revision["run_state"] for revision in revisions} == {"done"}
        for revision in revisions:
            details = json.load(fetch(Request(f"{address}/api/revisions/{revision['id']}/", headers=headers)))
            assert details["obstacles"] == ["Испытание выполняется."] * details["is_trial_due"], revision[
                "title"
            ]
        assert b".blank" in fetch(f"{address}/static/css/app.css").read()
        busy = ustavka("serve", "--port", port, **data)
        assert busy.returncode == 2 and "порт занят" in busy.stderr
    assert "Добавлено: 0" in ustavka("import", EXAMPLE, **data).stdout
    assert len(json.loads(ustavka("export", **data).stdout)["calculations"]) == len(revisions)
    assert re.search(
        r"проверяющий: логин engineer, пароль \S+",
        ustavka("user", "engineer", "--role", "reviewer", **data).stdout,
    )
