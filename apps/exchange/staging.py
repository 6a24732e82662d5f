"""Loads a file whole or not at all, without keeping SQLite's one write lock from everybody else.

Nearly all of an import's time goes to Python. So a long one runs on a copy of the database, and only its
SQL is then repeated under the lock. If every statement answers there as it did on the copy, the import
would have done the same; if one does not, somebody changed what it had read, and it starts again.
"""

import math
import sqlite3
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

from django.db import IntegrityError, connection, transaction
from django.utils import timezone

from apps.core.models import Event
from apps.exchange.errors import BadFile
from apps.grid.models.menus import forget_menus
from apps.network.models import ModelState

Outcome = TypeVar("Outcome")
Statement = tuple[str, Any, bool]  # SQL, its parameters, and whether there are many sets of them

IN_PLACE_RECORDS = 2000
IN_PLACE_S = 3.0  # a smaller import that takes longer is taken back and moves to a copy
ATTEMPTS = 3
_TRAIL_INSERT = f'INSERT INTO "{Event._meta.db_table}"'  # nothing uses the numbers that its lines get


class _TooLong(BaseException):
    pass


class _Overtaken(Exception):
    pass


def load_whole(work: Callable[[], Outcome], records: int, is_rehearsal: bool = False) -> Outcome:
    """Runs `work` in a transaction, perhaps more than once: it must keep nothing between runs."""
    database: Any = connection
    has_one_lock = database.vendor == "sqlite" and not database.is_in_memory_db()
    can_move = has_one_lock and not database.in_atomic_block
    if records <= IN_PLACE_RECORDS or not can_move:
        with suppress(_TooLong), transaction.atomic():
            with _for_at_most(IN_PLACE_S if can_move else math.inf):
                outcome = work()
            if is_rehearsal:
                transaction.set_rollback(True)
            return outcome
        forget_menus()
    for _ in range(ATTEMPTS):
        with suppress(_Overtaken):
            return _load_through_copy(work, is_rehearsal)
    raise BadFile(
        "Пока файл загружался, другие пользователи меняли те же данные. Ничего не загружено: повторите."
    )


@contextmanager
def _for_at_most(seconds: float) -> Iterator[None]:
    deadline = time.monotonic() + seconds

    def watch(execute: Any, sql: str, *rest: Any) -> Any:
        if time.monotonic() >= deadline and sql.startswith(("SELECT", "INSERT", "UPDATE")):
            raise _TooLong
        return execute(sql, *rest)

    with connection.execute_wrapper(watch):
        yield


def _load_through_copy(work: Callable[[], Outcome], is_rehearsal: bool) -> Outcome:
    statements: list[Statement] = []

    def note(execute: Any, sql: str, parameters: Any, many: bool, context: Any) -> Any:
        parameters = list(parameters) if many else parameters
        answer = execute(sql, parameters, many, context)
        if not is_rehearsal:
            statements.append((sys.intern(sql), parameters, many))
        return answer

    with _on_a_copy():
        with transaction.atomic():
            with connection.execute_wrapper(note):
                outcome = work()
            tasks = [function for _, function, *_ in connection.run_on_commit]
            transaction.set_rollback(True)
        if is_rehearsal:
            return outcome
        with transaction.atomic():
            expected = list(_answers(statements))
            transaction.set_rollback(True)
    with transaction.atomic():
        _repeat(statements, expected)
        for function in tasks:
            transaction.on_commit(function)
    return outcome


def _repeat(statements: list[Statement], expected: list[int]) -> None:
    earlier = list(ModelState.objects.values_list("stamp", flat=True))
    try:
        if any(one != other for one, other in zip(_answers(statements), expected, strict=True)):
            raise _Overtaken
    except IntegrityError:
        raise _Overtaken from None
    # A card approved while the copy was being filled rests on the old network, so it is due a re-check.
    ModelState.objects.exclude(stamp__in=earlier).update(changed_at=timezone.now())


def _answers(statements: list[Statement]) -> Iterator[int]:
    with connection.cursor() as cursor:
        for sql, parameters, many in statements:
            (cursor.executemany if many else cursor.execute)(sql, parameters)
            rows = cursor.fetchall()
            yield 0 if sql.startswith(_TRAIL_INSERT) else hash(repr((rows, cursor.rowcount)))


@contextmanager
def _on_a_copy() -> Iterator[None]:
    """This thread's queries go to a copy beside the database, where there is room and privacy for it."""
    database: Any = connection
    own, parameters = database.connection, database.get_connection_params()
    with (
        tempfile.TemporaryDirectory(prefix="import-", dir=Path(parameters["database"]).parent) as folder,
        closing(database.get_new_connection(parameters | {"database": Path(folder, "copy")})) as copy,
    ):
        copy.isolation_level = None
        copy.execute("PRAGMA synchronous=OFF")
        try:
            own.backup(copy)
        except sqlite3.OperationalError as error:
            raise BadFile(
                f"Для загрузки большого файла нужна временная копия базы, но она не создана: {error}. "
                "Проверьте место на диске."
            ) from None
        database.connection = copy
        forget_menus()
        try:
            yield
        finally:
            database.connection = own
            forget_menus()
