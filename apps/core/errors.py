INTERNAL_ERROR = (
    "Внутренняя ошибка программы при расчёте. Введённые данные сохранены. "
    "Сообщите администратору: подробности записаны в журнал сервера."
)


class Refused(Exception):
    """The action is not possible in the present state. The message tells the user why."""


class Conflict(Refused):
    """Somebody changed the object after the user had opened it."""
