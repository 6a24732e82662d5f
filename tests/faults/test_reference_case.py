"""The 42-node workbook against faults that another program calculated, through the command."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from apps.cli.main import main

DATA = Path(__file__).parent / "data"
MODEL = str(DATA / "grid-small.xlsx")
CASES = json.loads((DATA / "grid-small.expected.json").read_text())
# The expected values are printed to 0.01.
TOLERANCE = {"rel": 1e-3, "abs": 0.011}


@pytest.mark.parametrize("case", CASES, ids=lambda c: f"{c['at']}-{c['kind']}-{c['rf']}-{len(c['off'])}")
def test_fault_matches_the_reference(case, capsys):
    outages = [word for key in case["off"] for word in ("--off", key)]
    words = ["faults", MODEL, "--at", case["at"], "--kind", case["kind"], "--rf", str(case["rf"]), "--json"]
    assert main(words + outages) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed["fault"] == pytest.approx(case["fault"], **TOLERANCE)
    for branch, expected in case["end1"].items():
        assert printed["end1"][branch] == pytest.approx(expected, **TOLERANCE), branch
    assert printed["end1"].keys() == printed["end2"].keys()


def test_table_for_people(capsys):
    assert main(["faults", MODEL, "--at", "12", "--kind", "1ph", "--off", "2 12-8"]) == 0
    printed = capsys.readouterr().out
    assert "ПС 12 220 кВ: однофазное КЗ" in printed
    assert "ВЛ 220 кВ 2 8-12 отключена" in printed
    assert "3827," in printed


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([MODEL, "--at", "999"], "Узла «999» нет"),
        ([MODEL, "--at", "0"], "Узла «0» нет"),
        ([MODEL, "--at", "12", "--off", "7 8-12"], "Ветви «7 8-12» нет"),
        ([MODEL, "--at", "12", "--rf", "-1"], "неотрицательным"),
        ([MODEL, "--at", "12", "--rf", "nan"], "должно быть числом"),
        ([MODEL, "--at", "19", "--off", "0 12-17"], "обесточено"),
        ([str(DATA / "absent.xlsx"), "--at", "1"], "его нет"),
        ([str(DATA / "grid-small.expected.json"), "--at", "1"], "книгу Excel"),
    ],
)
def test_bad_input_ends_with_status_2(words, message, capsys):
    assert main(["faults", *words, "--kind", "3ph"]) == 2
    printed = capsys.readouterr()
    assert message in printed.err
    assert not printed.out


def test_sweep_writes_each_extreme_with_its_regime(tmp_path, capsys):
    assert main(["sweep", MODEL, "--json", "--out", str(tmp_path / "all.json")]) == 0
    summary = json.loads(capsys.readouterr().out)
    records = json.loads((tmp_path / "all.json").read_text(encoding="utf-8"))["extremes"]
    assert len(records) == summary["lines"] * 2 * 6
    wanted = {"branch": "1 8-12", "node": "8", "quantity": "3I0", "extreme": "max"}
    greatest = next(record for record in records if wanted.items() <= record.items())
    references = [case for case in CASES if case["at"] == "12"]
    assert greatest["current_a"] >= 0.999 * max(case["end1"]["1 8-12"]["3I0"] for case in references)
    assert greatest["regime"].endswith("2 8-12 отключена и заземлена")

    assert main(["sweep", MODEL, "--out", str(tmp_path / "all.csv")]) == 0
    assert len((tmp_path / "all.csv").read_text(encoding="utf-8-sig").splitlines()) == len(records) + 1
    assert main(["sweep", MODEL, "--out", str(tmp_path / "absent" / "all.csv")]) == 2


def test_commands_do_not_load_django():
    script = (
        "import sys; from apps.cli.main import main;"
        f"assert main(['sweep', {MODEL!r}]) == 0;"
        f"assert main(['faults', {MODEL!r}, '--at', '1', '--kind', '3ph']) == 0;"
        "assert 'django' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True, capture_output=True, cwd=DATA.parents[2])
