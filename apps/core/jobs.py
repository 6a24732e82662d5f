"""Hands Celery tasks to the workers or, in embedded mode, runs them in this process.

The database says what is left to do. The queue only hurries it along, and may lose anything.
"""

import logging
import os
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from functools import partial
from hashlib import blake2s
from typing import Any

from celery import Celery, Task
from django.conf import settings
from django.db import DatabaseError, close_old_connections, connection, connections, transaction
from django.utils.module_loading import autodiscover_modules
from kombu.exceptions import OperationalError

from apps.core.errors import INTERNAL_ERROR, is_busy
from apps.core.time_limit import TimeIsUp, time_limit

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")


MOST_ATTEMPTS = 3
BUSY_PAUSE_S = 1.0
TOO_LONG = (
    "Задача не уложилась в отведённые {seconds} с и остановлена. Введённые данные сохранены. "
    "Если это повторится, сообщите администратору."
)
PROCESS_DIED = (
    "Задача трижды обрывалась вместе с процессом, который её выполнял: возможно, не хватило памяти или "
    "времени. Введённые данные сохранены. Сообщите администратору."
)


class Job(Task):
    """Ends with its work done, or with a failure that the user sees: `give_up(message, *args)` records it."""

    give_up: Callable[..., None] | None = None

    def __call__(self, *args: Any) -> None:
        """A copy of a task that is running elsewhere does nothing. The lock dies with its process."""
        if self.request.is_eager or self.request.called_directly or connection.vendor != "postgresql":
            self._outwait_locks(args)
            return
        close_old_connections()
        key = int.from_bytes(blake2s(repr((self.name, args)).encode(), digest_size=7).digest())
        if _advisory("pg_try_advisory_lock", key):
            try:
                self._outwait_locks(args)
            finally:
                _advisory("pg_advisory_unlock", key)

    def _outwait_locks(self, args: tuple[Any, ...]) -> None:
        attempt = (self.request.headers or {}).get("attempt")  # waiting for a lock uses up no attempt
        key = f"{self.name}{args}"
        while True:
            try:
                attempt = attempt or _count_attempt(key)
                self._attempt(args, key, attempt)
                return
            except DatabaseError as error:
                if not is_busy(error):
                    raise
            logger.warning("%s waits for the database", key)
            if settings.LONG_TASKS_IN_THREAD and not threading.current_thread().name.startswith(_THREAD):
                again = partial(self.apply, args, headers={"attempt": attempt})
                _background.submit(_in_thread, again)  # a page must not wait
                return
            time.sleep(BUSY_PAUSE_S)

    def _attempt(self, args: tuple[Any, ...], key: str, attempt: int) -> None:
        from apps.core.models import TaskAttempt

        failure = PROCESS_DIED if attempt > MOST_ATTEMPTS else self._failure_of_run(args)
        with transaction.atomic() if failure else nullcontext():
            TaskAttempt.objects.filter(key=key).delete()
            if failure:
                logger.error("%s is given up: %s", key, failure)
                if give_up := type(self).give_up:
                    give_up(failure, *args)

    def _failure_of_run(self, args: tuple[Any, ...]) -> str:
        database: Any = connection
        is_own_connection = not (database.in_atomic_block or database.settings_dict["NAME"] == ":memory:")
        try:
            with time_limit(settings.TASK_LIMIT_S):
                self.run(*args)
        except TimeIsUp:
            if is_own_connection:  # it may have been stopped halfway into or out of a transaction
                database.close()
                database.connect()
            return TOO_LONG.format(seconds=settings.TASK_LIMIT_S)
        except Exception as error:
            if isinstance(error, DatabaseError) and is_busy(error):
                raise
            logger.exception("%s%s failed", self.name, args)
            return INTERNAL_ERROR  # if the database is lost, recording this fails too and the work is resumed
        return ""


def _advisory(function: str, key: int) -> bool:
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT {function}(%s)", [key])
        return bool(cursor.fetchone()[0])


def _count_attempt(key: str) -> int:
    from apps.core.models import TaskAttempt  # a worker imports this module before Django is ready

    attempt, is_first = TaskAttempt.objects.get_or_create(key=key)
    if not is_first:
        attempt.count += 1
        attempt.save()
    return attempt.count


celery = Celery("ustavka", task_cls=Job)
celery.config_from_object("django.conf:settings", namespace="CELERY")
celery.autodiscover_tasks()

logger = logging.getLogger(__name__)
_THREAD = "ustavka-job"
_background = ThreadPoolExecutor(max_workers=1, thread_name_prefix=_THREAD)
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
                    _background.submit(_in_thread, partial(task.apply, args))
                else:
                    task.apply_async(args, priority=LONG_PRIORITY if long else 0)
        except OperationalError as error:
            logger.error("The broker did not take %s, which will be resumed: %s", task.name, error)

    transaction.on_commit(send)


def _in_thread(function: Callable[[], Any]) -> None:
    try:
        function()
    finally:
        connections.close_all()


def drop_waiting_tasks() -> None:
    """Or a process that is told to stop would first do all its long work. The next start resumes it."""
    _background.shutdown(wait=False, cancel_futures=True)


def resumes(function: Callable[[], None]) -> Callable[[], None]:
    """Marks a function that enqueues whatever of its kind the database shows as unfinished."""
    _resumers.append(function)
    return function


def resume_all() -> None:
    autodiscover_modules("tasks")
    for resume in _resumers:
        resume()
