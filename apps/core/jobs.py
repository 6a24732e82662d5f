"""Hands Celery tasks to the workers or, in embedded mode, runs them in this process.

The database says what is left to do. The queue only hurries it along, and may lose anything.
"""

import logging
import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from hashlib import blake2s
from typing import Any

from celery import Celery, Task
from django.conf import settings
from django.db import close_old_connections, connection, connections, transaction
from django.utils.module_loading import autodiscover_modules
from kombu.exceptions import OperationalError

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")


class Job(Task):
    def __call__(self, *args: Any) -> None:
        """A copy of a task that is running elsewhere does nothing. The lock dies with its process."""
        if self.request.is_eager or self.request.called_directly or connection.vendor != "postgresql":
            self.run(*args)
            return
        close_old_connections()
        key = int.from_bytes(blake2s(repr((self.name, args)).encode(), digest_size=7).digest())
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_try_advisory_lock(%s)", [key])
            if cursor.fetchone()[0]:
                try:
                    self.run(*args)
                finally:
                    cursor.execute("SELECT pg_advisory_unlock(%s)", [key])


celery = Celery("ustavka", task_cls=Job)
celery.config_from_object("django.conf:settings", namespace="CELERY")
celery.autodiscover_tasks()

logger = logging.getLogger(__name__)
_background = ThreadPoolExecutor(max_workers=1, thread_name_prefix="ustavka-job")
_resumers: list[Callable[[], None]] = []
_all_are_long: ContextVar[bool | None] = ContextVar("all_are_long", default=None)
LONG_PRIORITY = 9  # Redis serves the lowest number first, so an edit overtakes a re-check


@contextmanager
def all_tasks(*, long: bool | None) -> Iterator[None]:
    """Overrules what those who start tasks inside say of them. Many short tasks make a long wait."""
    token = _all_are_long.set(long)
    try:
        yield
    finally:
        _all_are_long.reset(token)


def enqueue(task: Any, *args: Any, long: bool = False) -> None:
    """Start the task once the present transaction commits."""
    enqueue_all(task, [args], long=long)


def enqueue_all(task: Any, calls: Sequence[tuple[Any, ...]], long: bool = False) -> None:
    if (overruled := _all_are_long.get()) is not None:
        long = overruled

    def send() -> None:
        try:
            for args in calls:
                if long and settings.LONG_TASKS_IN_THREAD:
                    _background.submit(_run_in_thread, task, args)
                else:
                    task.apply_async(args, priority=LONG_PRIORITY if long else 0)
        except OperationalError as error:
            logger.error("The broker did not take %s, which will be resumed: %s", task.name, error)

    transaction.on_commit(send)


def _run_in_thread(task: Any, args: tuple[Any, ...]) -> None:
    try:
        task.apply(args)
    finally:
        connections.close_all()


def resumes(function: Callable[[], None]) -> Callable[[], None]:
    """Marks a function that enqueues whatever of its kind the database shows as unfinished."""
    _resumers.append(function)
    return function


def resume_all() -> None:
    autodiscover_modules("tasks")
    for resume in _resumers:
        resume()
