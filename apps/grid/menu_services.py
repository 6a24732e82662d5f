"""Adding a terminal type, or a new version of one."""

import re
from collections.abc import Iterator
from hashlib import sha256

from django.db import IntegrityError, transaction
from django.dispatch import Signal
from django.utils.text import slugify

from apps.accounts.access import Actor, require
from apps.accounts.models import Role
from apps.calc.element_rules import ElementRule, UntriedRule
from apps.calc.menu import MENUS, Menu, MenuRow
from apps.calc.menu_amendment import up_to_date, version_problems
from apps.calc.numbers import format_in_full
from apps.core import audit
from apps.core.errors import Refused
from apps.core.records import fold
from apps.grid.models.menus import MenuVersion, forget_menus, in_force, menu_of, terminal_types
from apps.simulation.declarations import element_problems

menu_changed = Signal()  # sent inside the transaction, with `key`
MOST_MENU_ROWS = 3000
CHANNELS = {"I": "ток", "U": "напряжение", "Z": "сопротивление"}
SCALES = {"times_rated": "× Iном", "per_rated": "/ Iном"}
LARGEST_VALUE, MOST_PLACES = 10**7, 8


def key_for(title: str) -> str:
    return slugify(title, allow_unicode=True)[:50] or "terminal"


def latest_version(key: str) -> MenuVersion | None:
    return MenuVersion.objects.filter(key=key).last()


def current_menu(key: str) -> Menu | None:
    return menu_of(key) if key in dict(terminal_types()) else None


def _row_problems(row: MenuRow, before: MenuRow | None) -> Iterator[str]:
    numbers = [each for each in (*(row.range or ()), row.step, row.default) if each is not None]
    if not re.fullmatch(r"[\w-]{1,60}", row.key, re.ASCII):
        yield "ключ — до 60 латинских букв, цифр и знаков «_», «-»"
    elif any(abs(each) >= LARGEST_VALUE or each != round(each, MOST_PLACES) for each in numbers):
        yield "проверьте порядок чисел и число знаков после запятой"
    elif before and before.model_dump(exclude={"used_when"}) == row.model_dump(exclude={"used_when"}):
        return
    elif row.channel and row.channel not in CHANNELS and not (before and before.channel == row.channel):
        yield f"пересчёт бывает таким: {', '.join(CHANNELS.values())}"
    elif len(set(row.options)) != len(row.options):
        yield "варианты повторяются"
    elif row.default is not None and not (row.scales or row.entered_in == "primary" or row.fixed):
        if row.range and not row.range[0] <= row.default <= row.range[1]:
            yield "значение по умолчанию лежит вне диапазона"
        elif row.default % row.effective_step:
            yield f"значение по умолчанию не кратно шагу {format_in_full(row.effective_step)}"


def menu_problems(own: Menu) -> Iterator[tuple[str, str]]:
    """By the row's key; an empty key stands for the menu as a whole."""
    current = current_menu(own.key)
    if not 0 < len(own.rows) <= MOST_MENU_ROWS or not all(group.rows for group in own.groups):
        yield "", f"В меню должно быть от 1 до {MOST_MENU_ROWS} строк и не должно быть пустых разделов."
        return
    if not re.fullmatch(r"[\w-]{1,50}", own.key) or not 0 < len(own.title) <= 150:
        yield "", "Наименование типа — до 150 знаков, ключ — до 50 букв, цифр и дефисов."
    if own.default_rated_a not in (1, 5):
        yield "", "Номинальный ток терминала — 1 или 5 А."
    if any(fold(title) == fold(own.title) and key != own.key for key, title in terminal_types()):
        yield "", f"Тип терминала «{own.title}» уже есть."
    yield from (("", problem) for problem in element_problems(own.elements))
    clashes = []
    if base := MENUS.get(own.key):
        if own.elements not in ([], base.elements):
            yield "", "Ступени встроенного меню (elements) не меняются: уберите их из файла."
        own = up_to_date(base, own)
        clashes = list(version_problems(base, own, keeps_method=True))
    if current and not clashes:
        clashes = list(version_problems(current, own, keeps_method=False))
    yield from clashes
    try:
        merged = in_force(own, 1)
    except ValueError:
        yield "", "В раздел с матрицей нельзя добавлять строки, а её строки — переносить в другие разделы."
        return
    for key, row in merged.rows.items():
        for problem in _row_problems(row, current.rows.get(key) if current else None):
            yield key, f"«{row.name}»: {problem}."


def describe_menu(menu: Menu | None) -> dict[str, str]:
    """For the preview and the trail."""
    if menu is None:
        return {}
    values = {"Наименование": menu.title, "Примечание в бланке": menu.notice}
    rules: list[ElementRule | UntriedRule] = [*menu.elements, *menu.untried]
    for number, rule in enumerate(rules, 1):
        values[f"Ступень {number}: {rule.name}"] = rule.model_dump_json(exclude_defaults=True)
    for group in menu.groups:
        for row in group.rows:
            numbers = {"шаг": row.step, "по умолчанию": row.default, "первичное": row.default_primary}
            parts = [
                row.name + (f", {row.unit}" if row.unit else ""),
                row.identifier and f"идентификатор {row.identifier}",
                "…".join(map(format_in_full, row.range or ())),
                SCALES.get(row.scales or "", ""),
                *(f"{name} {format_in_full(value)}" for name, value in numbers.items() if value is not None),
                row.channel and f"пересчёт: {CHANNELS.get(row.channel, row.channel)}",
                "вводится в первичных" * (row.entered_in == "primary"),
                " | ".join(row.options),
                " | ".join(map(str, row.codes)),
                row.default_option and f"по умолчанию «{row.default_option}»",
                "не подтверждено" * row.assumed,
                row.remark,
            ]
            label = f"{group.title} / {row.name}"
            values[f"{label} ({row.key})" if label in values else label] = "; ".join(filter(None, parts))
    return values


@transaction.atomic
def save_menu(user: Actor, own: Menu) -> bool:
    """Returns whether anything changed. Approved cards keep the menu that they were approved with."""
    content = own.model_copy(update={"version": 0}).model_dump_json()
    latest = latest_version(own.key)
    if latest and latest.own.model_dump_json() == content:
        return False
    require(user, Role.ADMINISTRATOR)
    if problems := [message for _, message in menu_problems(own)]:
        raise Refused(" ".join(problems[:20]))
    before = current_menu(own.key)
    try:
        with transaction.atomic():
            version = MenuVersion.objects.create(
                key=own.key,
                number=latest.number + 1 if latest else 1,
                title=own.title,
                content=content,
                sha256=sha256(content.encode()).hexdigest(),
                added_by=user,
            )
    except IntegrityError:
        raise Refused("Это меню только что изменил другой администратор. Повторите загрузку.") from None
    forget_menus()
    action = "Меню терминала изменено" if before else "Тип терминала добавлен"
    audit.record(user, action, version, describe_menu(before), describe_menu(menu_of(own.key)))
    menu_changed.send(MenuVersion, key=own.key)
    return True
