import os
import uuid
from urllib.parse import urlsplit

import psycopg2
import pytest
import redis

from apps.core.watch import queue_keys
from tests import support


@pytest.fixture
def department(tmp_path):
    database_url, redis_url = os.environ.get("DATABASE_URL"), os.environ.get("USTAVKA_TEST_REDIS_URL")
    if not (database_url and redis_url):
        support.missing("DATABASE_URL and USTAVKA_TEST_REDIS_URL are not set")
    name = f"ustavka_{uuid.uuid4().hex}"
    server = psycopg2.connect(database_url)
    server.autocommit = True
    server.cursor().execute(f"CREATE DATABASE {name}")
    yield {
        "DATABASE_URL": urlsplit(database_url)._replace(path=f"/{name}").geturl(),
        "REDIS_URL": redis_url,
        "USTAVKA_QUEUE": name,
        "USTAVKA_DATA_DIR": str(tmp_path),
    }
    server.cursor().execute(f"DROP DATABASE {name} WITH (FORCE)")
    server.close()
    redis.from_url(redis_url).delete(*queue_keys(name), f"_kombu.binding.{name}")
