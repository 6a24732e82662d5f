"""gunicorn, PostgreSQL, Redis and a worker, each a process of its own, driven through the API."""

import re
from urllib.parse import quote

import pytest

from tests import support
from tests.cli.commands import Client, free_port, running, wait_for

pytestmark = pytest.mark.services


def test_calculations_wait_for_a_worker_and_are_done_by_it(department, tmp_path, pdf_engine):
    port = free_port()
    with running(tmp_path / "web", "Booting worker", "serve", "--port", port, "--no-examples", **department):
        logins = dict(re.findall(r"логин (\w+) +пароль (\S+)", (tmp_path / "web").read_text()))
        engineer, reviewer = (Client(port, name, logins[name]) for name in ("engineer", "reviewer"))
        engineer("project/", support.example("network-110-220"))
        url = f"revisions/{engineer('project/', support.example())['revisions'][0]}/"
        assert engineer(url)["run_state"] == "queued"

        def calculated():
            return engineer(url)["run_state"] == "done"

        with running(tmp_path / "worker", "ready.", "worker", **department):
            wait_for(calculated)
            engineer(f"{url}rows/A/u2_max/", {"primary": 4700, "reason": "Округлено"}, "PUT")
            wait_for(calculated)
            assert engineer(f"{url}rows/A/u2_max/")["secondary"] == 4.27
            engineer(f"{url}submit/", {})
            assert reviewer(f"{url}approve/", {})["status"] == "approved"

            tap = engineer("taps/?q=" + quote("парусное"))["results"][0]
            engineer(f"taps/{tap['id']}/", {"max_load_a": 200}, "PATCH")
            wait_for(lambda: engineer(url)["recheck"]["still_passes"] is False)
            run = f"rechecks/{engineer('rechecks/', {})['id']}/"
            wait_for(lambda: engineer(run)["counts"]["done"] == 1)
            wait_for(lambda: {each["run_state"] for each in engineer("revisions/")["results"]} == {"done"})

        # An edit overtakes a re-check that was asked for earlier.
        run = f"rechecks/{engineer('rechecks/', {})['id']}/"
        url = f"revisions/{engineer(f'{url}revise/', {})['id']}/"
        with running(tmp_path / "alone", "ready.", "worker", "--concurrency", 1, **department):
            wait_for(lambda: calculated() and engineer(run)["counts"]["done"] == 1)
    received = re.findall(r"\.(\w+)\[\S+ received", (tmp_path / "alone").read_text())
    assert received.index("calculate_draft") < received.index("recheck_items")
