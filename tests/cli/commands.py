import contextlib
import json
import os
import socket
import subprocess
import sys
import time
from urllib.request import ProxyHandler, Request, build_opener

from tests.support import ROOT

USTAVKA = [sys.executable, str(ROOT / "manage.py")]
PATIENCE_S = 400  # a first start calculates every example


def environment(**variables):
    own = ("DATABASE_URL", "REDIS_URL", "DJANGO_SETTINGS_MODULE", "USTAVKA_DATA_DIR")
    return {name: value for name, value in os.environ.items() if name not in own} | variables


def ustavka(*words, **variables):
    command = [*USTAVKA, *map(str, words)]
    return subprocess.run(
        command, capture_output=True, text=True, env=environment(**variables), timeout=PATIENCE_S
    )


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE_S
    while not (found := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.1)
    return found


@contextlib.contextmanager
def running(log, ready, *words, **variables):
    """A long-lived command, from the moment it prints `ready`. Yields the process."""
    with log.open("w") as output:
        process = subprocess.Popen(
            [*USTAVKA, *map(str, words)],
            stdout=output,
            stderr=output,
            env=environment(**variables),
            start_new_session=True,
        )
    try:
        wait_for(lambda: ready in log.read_text() or process.poll() is not None)
        assert process.poll() is None, log.read_text()
        yield process
    finally:
        process.terminate()
        process.wait(PATIENCE_S)


class Client:
    def __init__(self, port, username, password):
        self.address, self.headers = f"http://127.0.0.1:{port}/api/", {"Content-Type": "application/json"}
        self.headers["Authorization"] = (
            "Token " + self("token/", {"username": username, "password": password})["token"]
        )

    def __call__(self, path, body=None, method=None):
        data = None if body is None else json.dumps(body).encode()
        return json.load(
            build_opener(ProxyHandler({})).open(
                Request(self.address + path, data, self.headers, method=method)
            )
        )
