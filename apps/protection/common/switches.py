"""Rows that switch a function on or off, however a menu words and orders their two options."""

from apps.calc.blank import Blank
from apps.calc.errors import CalculationError
from apps.calc.result import PRACTICE, Origin

OFF_WORDS = ("не ", "вывед", "вывод")  # how the option «off» begins


def _on_and_off(blank: Blank, key: str) -> tuple[str, str]:
    options = blank.lead.menu.rows[key].options
    (off,) = (option for option in options if option.startswith(OFF_WORDS))
    (on,) = (option for option in options if option != off)
    return on, off


def enable(blank: Blank, key: str, wanted: object, why: str = "", ref: str = "") -> bool:
    """Set a switch as the inputs ask or, with `why`, as calculated.

    Returns its accepted state, which the engineer may have changed.
    """
    on, off = _on_and_off(blank, key)
    origin = Origin.CALCULATED if why else Origin.EQUIPMENT
    return blank.switch(key, on if wanted else off, why or "задано в исходных данных", origin, ref) == on


def is_on(blank: Blank, key: str) -> bool:
    """The accepted state of a switch that is already set."""
    return blank.lead.rows[key].secondary == _on_and_off(blank, key)[0]


def has_rows(blank: Blank, key: str, *, wanted: object) -> bool:
    """A department's menu, or one sealed in an older card, may lack a function's switch."""
    menu = blank.lead.menu
    if wanted and key not in menu.rows:
        raise CalculationError(
            f"В исходных данных выбрана функция, которой нет в меню «{menu.title}» (строка {key}). "
            "Отключите её или обновите меню."
        )
    return key in menu.rows


def assume(blank: Blank, key: str, option: str, why: str, row: str, ref: str = PRACTICE) -> None:
    """A switch that the calculation of `row` rests on. Another position is a failed check."""
    if blank.switch(key, option, why, ref=ref) != option:
        name = f"«{blank.lead.menu.rows[key].name}» — «{option}», как принято в расчёте"
        advice = "Другое положение расчёт не проверяет: обоснуйте его отдельным расчётом."
        blank.require(f"{key}_assumed", name, False, ref=ref, advice=advice, row=row)
