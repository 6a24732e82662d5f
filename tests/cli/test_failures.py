"""Workers are killed and Redis is stopped and emptied, each a real process of this test's own."""

import contextlib
import os
import re
import signal
import sqlite3
import subprocess
from http.cookiejar import CookieJar
from pathlib import Path
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import psycopg2
import pytest
import redis

from tests import support
from tests.cli.commands import Client, free_port, running, ustavka, wait_for


@contextlib.contextmanager
def own_redis(port):
    options = ["--port", str(port), "--bind", "127.0.0.1", "--save", ""]
    process = subprocess.Popen(["redis-server", *options], stdout=subprocess.DEVNULL)
    client = redis.Redis("127.0.0.1", port)

    def answers():
        with contextlib.suppress(redis.ConnectionError):
            return client.ping()

    try:
        wait_for(answers)
        yield client
    finally:
        process.kill()
        process.wait()


def browser_of(port, username, password):
    opener = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()))

    def page(path, form=None):
        return (
            opener.open(f"http://127.0.0.1:{port}{path}", form and urlencode(form).encode()).read().decode()
        )

    token = re.search(r'csrfmiddlewaretoken" value="(\w+)', page("/login/"))[1]
    page("/login/", {"username": username, "password": password, "csrfmiddlewaretoken": token})
    return page


@pytest.mark.services
def test_work_outlives_redis_and_workers(department, tmp_path):
    port, redis_port = free_port(), free_port()
    department["REDIS_URL"] = f"redis://127.0.0.1:{redis_port}/0"
    serve = ("serve", "--port", port, "--no-examples", "--workers", 1)
    with contextlib.ExitStack() as stack:

        def start_worker(name):
            return stack.enter_context(
                running(tmp_path / name, "ready.", "worker", "--concurrency", 2, **department)
            )

        def set_k1(value):
            engineer(f"{url}rows/A/k1/", {"secondary": value}, "PUT")

        def comes_to(value):
            wait_for(lambda: engineer(url)["run_state"] == "done")
            assert engineer(f"{url}rows/A/k1/")["secondary"] == value

        stack.enter_context(running(tmp_path / "web", "Booting worker", *serve, **department))
        password = re.search(r"логин engineer +пароль (\S+)", (tmp_path / "web").read_text())[1]
        engineer, page = Client(port, "engineer", password), browser_of(port, "engineer", password)

        # Redis has never been up: pages work and say so. Then it comes up empty.
        pk = engineer("project/", support.example())["revisions"][0]
        url, card = f"revisions/{pk}/", f"/revisions/{pk}/cards/A/"
        assert "Очередь расчётов (Redis) недоступна" in page(card) and "Никольское" in page("/calculations/")
        with own_redis(redis_port):
            assert "Не отвечает ни один обработчик" in page(card)
            first = start_worker("first")
            comes_to(0.5)

        # It goes down under a running worker.
        set_k1(0.45)
        assert "Redis) недоступна" in page(card)
        broker = stack.enter_context(own_redis(redis_port))
        comes_to(0.45)

        # It is emptied with a task in the queue.
        os.killpg(first.pid, signal.SIGSTOP)
        set_k1(0.4)
        broker.flushall()
        os.killpg(first.pid, signal.SIGCONT)
        comes_to(0.4)

        # A worker is killed in the middle of a task, which a locked table holds there.
        database = stack.enter_context(contextlib.closing(psycopg2.connect(department["DATABASE_URL"])))
        cursor = database.cursor()
        cursor.execute("CREATE TABLE finished (version int)")
        cursor.execute(
            "CREATE FUNCTION note() RETURNS trigger LANGUAGE plpgsql AS "
            "$$ BEGIN INSERT INTO finished VALUES (NEW.version); RETURN NULL; END $$;"
            "CREATE TRIGGER noted AFTER UPDATE OF stored_result ON cards_revision "
            "FOR EACH ROW EXECUTE FUNCTION note()"
        )
        database.commit()
        cursor.execute("LOCK TABLE cards_faultvalue")
        set_k1(0.35)
        wait_for(lambda: engineer(url)["run_state"] == "running")
        start_worker("second")
        os.killpg(first.pid, signal.SIGKILL)
        assert engineer(url)["run_state"] == "running"
        database.rollback()
        comes_to(0.35)
        cursor.execute("SELECT version FROM finished")
        assert cursor.fetchall() == [(engineer(url)["version"],)]
        assert re.search(r"calculate_draft\S+ succeeded", (tmp_path / "second").read_text())


@pytest.mark.services
def test_a_task_whose_process_dies_each_time_ends_as_a_failure(department, tmp_path):
    """A locked table holds the task where it cannot be interrupted, and its process is killed there."""
    ustavka("import", support.ROOT / "examples" / "line-differential.json", **department)
    log = tmp_path / "worker"
    with contextlib.ExitStack() as stack:
        holder, reader = (
            stack.enter_context(contextlib.closing(psycopg2.connect(department["DATABASE_URL"])))
            for _ in range(2)
        )
        reader.autocommit = True

        def rows(query):
            with reader.cursor() as cursor:
                cursor.execute(query)
                return cursor.fetchall()

        holder.cursor().execute("LOCK TABLE cards_faultvalue")
        worker = stack.enter_context(running(log, "ready.", "worker", "--concurrency", 1, **department))
        held = (
            "SELECT pid FROM pg_stat_activity WHERE wait_event = 'relation' AND datname = current_database()"
        )
        for attempt in (1, 2, 3):
            ((backend,),) = wait_for(lambda: rows(held))
            assert rows("SELECT count FROM core_taskattempt") == [(attempt,)]
            (child,) = Path(f"/proc/{worker.pid}/task/{worker.pid}/children").read_text().split()
            os.kill(int(child), signal.SIGKILL)
            rows(f"SELECT pg_terminate_backend({backend}, 60000)")  # a waiting backend misses the death
        ((error,),) = wait_for(
            lambda: rows("SELECT run_error FROM cards_revision WHERE run_state = 'failed'")
        )
        assert "трижды обрывалась" in error


@pytest.mark.skipif("DATABASE_URL" in os.environ, reason="the run on SQLite covers it")
def test_a_restart_of_the_embedded_server_resumes_what_was_running(tmp_path):
    installation = {"USTAVKA_DATA_DIR": str(tmp_path)}
    ustavka("import", support.ROOT / "examples" / "line-differential.json", **installation)
    with contextlib.closing(sqlite3.connect(tmp_path / "ustavka.sqlite3", isolation_level=None)) as database:
        assert (
            database.execute("UPDATE cards_revision SET run_state = 'running', stored_result = ''").rowcount
            == 1
        )
        with running(tmp_path / "log", "http://", "serve", "--port", free_port(), **installation):
            done = "SELECT 1 FROM cards_revision WHERE run_state = 'done' AND stored_result <> ''"
            wait_for(lambda: database.execute(done).fetchall())
