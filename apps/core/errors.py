import sqlite3

INTERNAL_ERROR = (
    "Внутренняя ошибка программы при расчёте. Введённые данные сохранены. "
    "Сообщите администратору: подробности записаны в журнал сервера."
)
BUSY = "База данных занята другой операцией, например загрузкой большого файла. Повторите через минуту."
_POSTGRESQL_BUSY = ("40001", "40P01", "55P03")  # a serialisation failure, a deadlock, a lock's timeout


class Refused(Exception):
    """The action is not possible in the present state. The message tells the user why."""


class Conflict(Refused):
    """Somebody changed the object after the user had opened it."""


def is_busy(error: BaseException | None) -> bool:
    """Whether the error comes from a lock that another transaction held."""
    while error:
        is_sqlite_busy = getattr(error, "sqlite_errorcode", 0) & 0xFF == sqlite3.SQLITE_BUSY
        if is_sqlite_busy or getattr(error, "pgcode", None) in _POSTGRESQL_BUSY:
            return True
        error = error.__cause__ or error.__context__
    return False
