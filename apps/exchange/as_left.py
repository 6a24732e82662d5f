"""Compares what a terminal holds with a card. Whatever is in doubt counts as a difference."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

from apps.calc.menu import Menu
from apps.calc.numbers import exact, format_in_full, format_number, with_unit
from apps.calc.result import Card, Origin, Row, Status, split_options
from apps.exchange import cells, setting_units
from apps.exchange.ekra_xml import identifier
from apps.exchange.errors import BadFile
from apps.exchange.terminal_files import Held, Side, TerminalFile, Value

OUTCOMES = ("different", "missing", "extra", "equal", "skipped")
RATIO_TOLERANCE = Fraction(1, 1000)
ROUNDING_TOLERANCE = Fraction(1, 200)  # the most that rounding of a converted value may explain
Verdict = tuple[bool, str]  # whether the values agree, and what else the engineer should know


def _option(row: Row, text: str) -> str | None:
    """Blanks print an option as «2 - выведена», too."""
    for spelled in (text, re.sub(r"^\d+ ?[-–—:.] ?", "", text)):
        found = [option for option in row.options if cells.alike(option) == cells.alike(spelled)]
        if found:
            return found[0]
    return None


def _compare_options(row: Row, held: Held, value: Value) -> Verdict:
    if row.multiple:
        ticked = {_option(row, part) for part in split_options(value.text)}
        return ticked == set(split_options(row.secondary_text)), ""
    is_index = held.counts_from_zero and value.number is not None
    if not is_index and (option := _option(row, value.text)):
        return option == row.secondary, ""
    if value.number is None:
        return False, "Такого варианта нет в меню бланка: сравните вручную."
    if is_index:
        by_number, how = (
            dict(enumerate(row.options)),
            "В файле нет списка вариантов. По порядку бланка, с нуля,",
        )
    elif row.codes:
        by_number, how = dict(zip(row.codes, row.options, strict=True)), "По кодам бланка"
    else:
        return (
            False,
            "Коды вариантов неизвестны, а счёт бывает и с нуля, и с единицы: укажите вариант словами.",
        )
    option = by_number.get(int(value.number)) if value.number == int(value.number) else None
    return option == row.secondary, f"{how} это «{option}»." if option else "Варианта с таким номером нет."


def _compare_numbers(row: Row, held: Held, side: Side, value: Value) -> Verdict:
    if value.number is None:
        return False, "Значение не прочитано как число."
    ratio, side = Fraction(row.channel[0]), row.entered_in if side == "entered" else side
    number, notes = value.number, []
    if setting_units.is_rated_current(value.unit) and row.unit == "А" and row.converts:
        number, side = number * Decimal(row.channel[1]), "secondary"
    else:
        try:
            number = setting_units.converted(number, value.unit, row.unit)
        except ValueError as cause:
            return False, str(cause)
    if value.unit and number != value.number:
        notes.append(f"Это {with_unit(format_in_full(number), row.unit)}.")
    assert isinstance(row.primary, float)
    scale = {"primary": Fraction(1), "secondary": 1 / ratio}
    wanted = exact(row.primary) * scale[side]
    step = Fraction(Decimal(row.step)) / scale[row.entered_in] * scale[side]
    # A step that no source confirms may be coarser than the terminal's, and must not hide a difference.
    tolerance = step / (20 if row.assumed else 2)
    rounding = abs(wanted) * RATIO_TOLERANCE if held.is_rating else Fraction(0)
    if row.converts and side != row.entered_in:
        last_digit = Fraction(10) ** int(number.as_tuple().exponent)
        rounding = min(last_digit / 2, abs(wanted) * ROUNDING_TOLERANCE)
    error = abs(Fraction(number) - wanted)
    agrees = error < tolerance or error <= rounding
    if row.converts and held.ratio and abs(Fraction(held.ratio) / ratio - 1) > RATIO_TOLERANCE:
        primary = with_unit(format_number(number * held.ratio), row.unit)
        notes.append(
            f"Коэффициент пересчёта в терминале {format_in_full(held.ratio)}, "
            f"в бланке {format_number(ratio)}: первичное значение в терминале {primary}."
        )
        agrees = False
    return agrees, " ".join(notes)


def _line(row: Row, found: list[Held]) -> dict[str, Any]:
    """A setting that the file gives twice, or on both sides, must agree every time."""
    verdicts = [
        _compare_options(row, held, value) if row.options else _compare_numbers(row, held, side, value)
        for held in found
        for side, value in held.values.items()
        if row.settable
    ]
    notes = list(dict.fromkeys(note for _, note in verdicts if note))
    if not row.settable or (not found and row.status == Status.UNUSED):
        outcome = "skipped"
    elif not found:
        outcome = "missing"
    else:
        outcome = "equal" if all(agrees for agrees, _ in verdicts) else "different"
    if row.status != Status.OK:
        notes.append(f"В бланке: {row.status_label}.")
    return {
        "outcome": outcome,
        "id": row.id,
        "key": row.key,
        "maker_id": row.maker_id,
        "name": row.name,
        "unit": row.unit,
        "primary": row.primary if row.settable else None,
        "secondary": row.secondary if row.settable else None,
        "blank_primary": row.shown_primary if row.converts else "",
        "blank_secondary": row.shown_secondary,
        "terminal": "; ".join(
            dict.fromkeys(text for held in found for text in _texts(held, row.converts, row.unit))
        ),
        "note": " ".join(notes),
    }


def _texts(held: Held, converts: bool, unit: str) -> Iterator[str]:
    """A value shows its unit where that is not the row's."""
    for side, value in held.values.items():
        is_plain = setting_units.usual_spelling(value.unit) == unit or not value.text[-1:].isdigit()
        text = value.text if is_plain else with_unit(value.text, value.unit)
        yield text + ({"primary": " (перв.)", "secondary": " (втор.)"}.get(side, "") if converts else "")


def _matches(card: Card, file: TerminalFile) -> Iterator[tuple[Row | None, Held]]:
    """By identifier. By name only where one side has no maker's identifier and the name is the only such."""
    by_id = {
        name.casefold(): row
        for row in card.rows
        for name in (row.key, identifier(row.id), identifier(row.maker_id))
        if name
    }
    by_name: dict[str, list[Row]] = defaultdict(list)
    for row in card.rows:
        for name in {cells.alike(row.name), cells.alike(f"{row.name},{row.unit}")}:
            by_name[name].append(row)
    for held in file.settings:
        namesakes = by_name.get(cells.alike(held.name), [])
        named = namesakes[0] if len(namesakes) == 1 and not (held.id and namesakes[0].maker_id) else None
        yield by_id.get(held.id.casefold(), named), held


def _device_remarks(card: Card, device: dict[str, str]) -> Iterator[str]:
    """Terminals of one series share identifiers, so another one's file matches in part."""
    kind, number = device.get("type", ""), device.get("number", "")
    cabinet = re.search(r"^ШЭ\d+ (\d{3})\b", card.terminal)
    if kind and cabinet and kind.zfill(3) != cabinet[1]:
        yield f"Файл — из терминала типа {kind.zfill(3)}, а бланк — для {card.terminal}: тот ли это файл?"
    serial = dict(card.facts).get("Заводской номер")
    if number and serial and number != serial:
        yield f"Заводской номер в файле — {number}, а в бланке — {serial}: тот ли это файл?"


def with_identifiers_of(menu: Menu, card: Card) -> Card:
    """A card approved before the maker's identifiers were known is matched by those of today's menu."""

    def identified(row: Row) -> Row:
        known = menu.rows.get(row.key)
        return (
            replace(row, maker_id=known.identifier, virtual=known.virtual)
            if known and not row.maker_id
            else row
        )

    return replace(
        card, groups=[replace(each, rows=list(map(identified, each.rows))) for each in card.groups]
    )


def compare(card: Card, file: TerminalFile) -> dict[str, Any]:
    """Lines by outcome, in the menu's order, with `remarks` and the setting `group`."""
    found: dict[str, list[Held]] = defaultdict(list)
    report: dict[str, Any] = {outcome: [] for outcome in OUTCOMES}
    for match, held in _matches(card, file):
        if match:
            found[match.key].append(held)
        else:
            terminal = "; ".join(_texts(held, False, ""))
            report["extra"].append({"id": held.id, "name": held.name, "terminal": terminal})
    if not found:
        raise BadFile(
            f"Ни одна уставка файла не найдена в бланке терминала {card.terminal}. "
            "Проверьте, тот ли это файл, и сверьте идентификаторы."
        )
    for row in card.rows:
        is_fixed = not row.editable and row.origin == Origin.DEFAULT
        if row.key in found or not (is_fixed or row.virtual):
            line = _line(row, found.get(row.key, []))
            report[line.pop("outcome")].append(line)
    return report | {"remarks": [*_device_remarks(card, file.device), *file.remarks], "group": file.group}
