"""Each worker says that it is alive, and finds the work that the queue has lost."""

import logging
import threading
import time
from functools import cache
from typing import Any

import redis
from django.conf import settings
from django.db import DatabaseError, connections
from kombu.transport.redis import Channel
from redis.backoff import NoBackoff
from redis.retry import Retry

from apps.core.jobs import LONG_PRIORITY, celery, resume_all

logger = logging.getLogger(__name__)
ROUND_S = 5
SILENCE_S = 30
TROUBLES = {
    "down": "Очередь расчётов (Redis) недоступна.",
    "no-worker": "Не отвечает ни один обработчик расчётов.",
}


@cache
def _broker() -> Any:
    patience = {"socket_connect_timeout": 1, "socket_timeout": 1, "retry": Retry(NoBackoff(), 1)}
    return redis.from_url(settings.CELERY_BROKER_URL, **patience)


def _pulse_key() -> str:
    return f"{celery.conf.task_default_queue}:worker"


def queue_keys(queue: str) -> tuple[str, str]:
    """The lists in Redis, one for each priority."""
    return queue, f"{queue}{Channel.sep}{LONG_PRIORITY}"


def queue_state() -> str:
    """`up`, or a key of TROUBLES."""
    if settings.CELERY_TASK_ALWAYS_EAGER:
        return "up"
    try:
        return "up" if _broker().exists(_pulse_key()) else "no-worker"
    except redis.RedisError:
        return "down"


def _watch() -> None:
    while True:
        try:
            _broker().set(_pulse_key(), 1, ex=SILENCE_S)
            # With nothing in the queue, unfinished work is either running, and locked, or lost.
            if not _broker().exists(*queue_keys(celery.conf.task_default_queue)):
                resume_all()
        except (redis.RedisError, DatabaseError) as error:
            logger.warning("Unfinished work was not looked for: %s", error)
        except Exception:
            logger.exception("Unfinished work was not resumed")
        connections.close_all()
        time.sleep(ROUND_S)


def start_watching(**kwargs: Any) -> None:
    threading.Thread(target=_watch, name="ustavka-watch", daemon=True).start()
