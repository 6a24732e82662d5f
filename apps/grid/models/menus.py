"""Terminal types: the built-in menus, the department's corrections of them, and its own."""

import threading
from contextlib import suppress
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from celery.signals import task_prerun
from django.conf import settings
from django.core.signals import request_started
from django.db import DatabaseError, models

from apps.calc.menu import MENUS, Menu
from apps.calc.menu_amendment import amended, up_to_date
from apps.core.models import WriteOnce

_known = threading.local()


class MenuVersion(WriteOnce):
    """The latest of a key is in force."""

    key = models.CharField("тип терминала", max_length=50)
    number = models.PositiveIntegerField("версия")
    title = models.CharField("наименование", max_length=150)
    content = models.TextField()  # a Menu as JSON
    sha256 = models.CharField(max_length=64)
    added_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    added_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["key", "number"]
        constraints = [models.UniqueConstraint(fields=["key", "number"], name="menu_version")]

    def __str__(self) -> str:
        return f"{self.title}, версия {self.number}"

    @property
    def own(self) -> Menu:
        return Menu.model_validate_json(self.content)


def _latest() -> dict[str, tuple[str, int, str]]:
    """Title, number and checksum by key. Read once for each request or task."""
    if not hasattr(_known, "latest"):
        stored = MenuVersion.objects.values_list("key", "title", "number", "sha256")
        _known.latest = {key: tuple(details) for key, *details in stored}
    return _known.latest


def forget_menus(**kwargs: Any) -> None:
    vars(_known).clear()


request_started.connect(forget_menus)
task_prerun.connect(forget_menus)


def terminal_types() -> list[tuple[str, str]]:
    titles = {menu.key: menu.title for menu in MENUS.values()}
    with suppress(DatabaseError):  # `check --deploy` reads the choices, and may run before `migrate`
        titles |= {key: title for key, (title, _, _) in _latest().items()}
    return sorted(titles.items(), key=lambda choice: choice[1])


def in_force(own: Menu, number: int) -> Menu:
    """What the department's version with this number comes to."""
    if (base := MENUS.get(own.key)) is None:
        return own.model_copy(update={"version": number})
    source = f"{base.source} с правками подразделения (версия {number}) по {own.source}"
    own = own.model_copy(update={"version": base.version + number, "source": source})
    return amended(base, up_to_date(base, own))


@lru_cache(maxsize=128)
def _stored_menu(key: str, number: int, sha256: str) -> Menu:
    return in_force(MenuVersion.objects.get(key=key, number=number).own, number)


def menu_of(key: str) -> Menu:
    if key not in MENUS and key not in _latest():
        forget_menus()  # another process has just added it
    latest = _latest().get(key)
    return _stored_menu(key, *latest[1:]) if latest else MENUS[key]


if TYPE_CHECKING:
    _CharField = models.CharField[Any, Any]
else:
    _CharField = models.CharField


class TerminalTypeField(_CharField):
    def check(self, **kwargs: Any) -> list[Any]:
        """Django's checks would read the choices, and they run before the tables exist."""
        return []

    def deconstruct(self) -> Any:
        name, _, args, kwargs = super().deconstruct()
        kwargs.pop("choices")
        return name, "apps.grid.models.menus.TerminalTypeField", args, kwargs

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs | {"choices": terminal_types})
