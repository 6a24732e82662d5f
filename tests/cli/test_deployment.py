"""Behind a proxy, and under Compose. The compose file is read here; no test runs it in Docker."""

import contextlib
import http.client
import re
import subprocess

import yaml

from tests.cli.commands import PATIENCE_S, USTAVKA, environment, free_port, running, ustavka
from tests.support import ROOT

SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]


def test_the_embedded_server_believes_the_proxy_about_https(tmp_path):
    port, variables = free_port(), {"USTAVKA_DATA_DIR": str(tmp_path), "USTAVKA_HTTPS": "1"}

    def status(headers):
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", port)) as server:
            server.request("GET", "/login/", headers=headers)
            return server.getresponse().status

    with running(tmp_path / "log", "http://", "serve", "--port", port, "--no-examples", **variables):
        assert (status({}), status({"X-Forwarded-Proto": "https"})) == (301, 200)


def test_compose_passes_on_every_documented_variable_and_publishes_on_loopback():
    manual = (ROOT / "docs" / "operating.md").read_text().partition("## Tests")[0]
    documented = set(re.findall(r"^\| `(USTAVKA_\w+)`", manual, re.MULTILINE))
    read = set(re.findall(r"USTAVKA_\w+", "".join(path.read_text() for path in ROOT.glob("config/*.py"))))
    assert documented == read
    for service in ("web", "worker", "backup", "restore"):
        for name in documented - {"USTAVKA_DATA_DIR"}:  # the image sets that one
            assert SERVICES[service]["environment"][name].startswith(f"${{{name}:-")
    (published,) = (port for service in SERVICES.values() for port in service.get("ports", []))
    assert published.startswith("${USTAVKA_BIND:-127.0.0.1}:")


def test_the_commands_of_compose_carry_a_backup_through_a_pipe(tmp_path):
    def run(service, content=b""):
        home, given = tmp_path / service, SERVICES[service]["environment"]
        home.mkdir(exist_ok=True)
        defaults = {name: given[name].partition(":-")[2][:-1] for name in given if "USTAVKA" in name}
        shell, flag, script = SERVICES[service]["command"]
        command = [shell, flag, 'ustavka() {{ "{}" "{}" "$@"; }}; {}'.format(*USTAVKA, script)]
        variables = environment(USTAVKA_DATA_DIR=str(home), **defaults)
        return subprocess.run(
            command,
            input=content,
            cwd=home,
            env=variables,
            capture_output=True,
            timeout=PATIENCE_S,
            check=True,
        ).stdout

    ustavka("import", ROOT / "examples" / "line-differential.json", USTAVKA_DATA_DIR=str(tmp_path / "backup"))
    backup = run("backup")
    assert backup.startswith(b"PK") and "Восстановлена копия" in run("restore", backup).decode()
    assert "ПС Никольское" in ustavka("export", USTAVKA_DATA_DIR=str(tmp_path / "restore")).stdout
    assert list(SERVICES["restore"]["depends_on"]) == ["postgres"]
