"""A terminal's menu as a spreadsheet, both ways, and from an ЭКРА XML."""

import re
from dataclasses import dataclass, field
from decimal import Decimal
from hashlib import blake2s
from typing import Any

from apps.calc.element_rules import reference_problems
from apps.calc.menu import MENUS, Menu, MenuGroup, MenuRow
from apps.calc.numbers import decimal_places
from apps.calc.result import split_options
from apps.core import spreadsheet
from apps.exchange import cells, ekra_xml, setting_units, tables
from apps.exchange.ekra_xml import Configuration
from apps.exchange.errors import BadFile, refuse
from apps.exchange.xml_menu import CHANNEL_OF_UNIT, XmlMenu
from apps.grid.menu_services import CHANNELS, LARGEST_VALUE, MOST_MENU_ROWS, SCALES, menu_problems

SIDES = {"secondary": "вторичные", "primary": "первичные"}
NO_GROUP = "Уставки"
OPTION_CODE = re.compile("[0-9]{1,9}")
COLUMNS = {
    tables.Column("group", "Раздел", ("Раздел меню", "Группа", "Меню")): "Пусто — тот же, что строкой выше.",
    tables.Column("id", "Идентификатор", ("Идент.", "ID")): "Как у изготовителя. По нему идёт сверка.",
    tables.Column("name", "Наименование", ("Уставка", "Параметр"), required=True): "Как в меню терминала.",
    tables.Column("unit", "Единица", ("Ед. изм.", "Единица измерения")): "",
    tables.Column("low", "Минимум", ("Мин.", "От")): "Не знаете — оставьте пустым: бланк это отметит.",
    tables.Column("high", "Максимум", ("Макс.", "До")): "",
    tables.Column("step", "Шаг"): "",
    tables.Column("default", "По умолчанию"): "Вторичное значение или один из вариантов.",
    tables.Column("options", "Варианты"): "Через точку с запятой, в порядке меню.",
    tables.Column("codes", "Коды вариантов", ("Коды",)): "Через точку с запятой.",
    tables.Column("channel", "Пересчёт"): "По ТТ и ТН терминала. Пусто — без первичного значения.",
    tables.Column("scales", "Диапазон задан в"): "Если диапазон зависит от номинального тока.",
    tables.Column("entered_in", "В терминал вводят"): "К этим величинам относятся диапазон и шаг.",
    tables.Column("default_primary", "Первичное по умолчанию"): "",
    tables.Column("confirmed", "Подтверждено"): "«нет» ставит в бланке отметку о неподтверждённой строке.",
    tables.Column("remark", "Примечание", ("Примечания", "Remarks")): "Печатается под строкой.",
    tables.Column("key", "Ключ"): "У существующих строк не меняйте, у новых оставьте пустым.",
}


Placed = tuple[str, MenuRow, str]  # the group, the row, and its place in the file


@dataclass
class ReadMenu:
    menu: Menu
    remarks: list[str] = field(default_factory=list)


def menu_sheet(menu: Menu | None) -> spreadsheet.Sheet:
    """Without a menu, the empty template."""
    choices = {"channel": CHANNELS, "scales": SCALES, "entered_in": SIDES, "confirmed": {1: "да", 0: "нет"}}
    columns = [
        spreadsheet.Column(
            column.title,
            width={"group": 28, "name": 45, "options": 30, "remark": 40}.get(column.key),
            is_text=column.key in ("id", "options", "codes"),
            choices=list(choices[column.key].values()) if column.key in choices else (),  # type: ignore[attr-defined]
            hint=hint,
        )
        for column, hint in COLUMNS.items()
    ]
    rows = [_cells(group, row) for group in (menu.groups if menu else []) for row in group.rows]
    return spreadsheet.Sheet("Меню", columns, rows, heading=[f"Меню терминала {menu.title if menu else ''}"])


def _cells(group: MenuGroup, row: MenuRow) -> list[Any]:
    return [
        *(group.title, row.identifier, row.name, row.unit, *(row.range or (None, None)), row.step),
        row.default_option or row.default,
        *("; ".join(row.options), "; ".join(map(str, row.codes))),
        *(CHANNELS.get(row.channel, row.channel), SCALES.get(row.scales or "")),
        SIDES["primary"] if row.entered_in == "primary" else "",
        *(row.default_primary, not row.unconfirmed, row.remark, row.key),
    ]


def _key(group: str, values: dict[str, Any], current: Menu | None) -> str:
    """The same row keeps its key in the next version, and with it the values that drafts hold."""
    for each in current.groups if current else []:
        for row in each.rows:
            is_namesake = (each.title, row.name) == (group, values["name"])
            if row.identifier == values["id"] if values["id"] else is_namesake:
                return row.key
    return "r" + blake2s((values["id"] or f"{group}/{values['name']}").encode(), digest_size=5).hexdigest()


def _keeping_id(row: MenuRow, current: Menu | None) -> MenuRow:
    """Programs know some built-in rows by an `id` that is not the maker's, and a correction leaves it so."""
    known = current.rows.get(row.key) if current else None
    return row.model_copy(update={"id": known.id, "maker_id": row.id}) if known and known.maker_id else row


def _with_step_for_default(row: MenuRow) -> MenuRow:
    """An assumed step must not round the default away."""
    if row.step is None and row.default is not None and row.default % row.effective_step:
        step = Decimal(1).scaleb(-decimal_places(row.default))
        return row.model_copy(update={"step": step, "unconfirmed": True})
    return row


def _options(row: tables.Row, known: MenuRow | None) -> dict[str, Any]:
    text = row.text("options")
    # An option of a built-in menu may itself hold a semicolon.
    options = known.options if known and "; ".join(known.options) == text else text.split(";")
    options = [option.strip() for option in options if option.strip()]
    codes = [code.strip() for code in row.text("codes").split(";") if code.strip()]
    if codes and not (len(codes) == len(options) and all(map(OPTION_CODE.fullmatch, codes))):
        row.complain("codes", "Нужно по одному целому числу на каждый вариант.")
    default = row.text("default")
    if not (known and known.multiple):
        default = row.choice("default", {option: option for option in options}) or ""
    elif not set(split_options(default)) <= set(options):
        row.complain("default", "Нужны столбцы матрицы через точку с запятой или «нет».")
    multiple = bool(known and known.multiple)
    return {"options": options, "codes": codes, "default_option": default, "multiple": multiple}


def _numbers(row: tables.Row, unit: str) -> dict[str, Any]:
    low, high, step, default, primary = (
        setting_units.read_in(row, key, unit) for key in ("low", "high", "step", "default", "default_primary")
    )
    if (low is None) != (high is None):
        row.complain("high" if high is None else "low", "Нужны обе границы диапазона или ни одной.")
    elif low is not None and high is not None and low > high:
        row.complain("high", "Максимум меньше минимума.")
    if step is not None and step <= 0:
        row.complain("step", "Шаг должен быть больше нуля.")
    for key, number in (("low", low), ("high", high), ("step", step), ("default", default)):
        if number and not Decimal("1e-8") <= abs(number) < LARGEST_VALUE:
            row.complain(key, "Проверьте порядок числа.")
    spelled = row.text("channel")
    channel = next(
        (key for key, name in CHANNELS.items() if cells.alike(name) == cells.alike(spelled)), spelled
    )
    if channel in CHANNELS and unit and CHANNEL_OF_UNIT.get(setting_units.quantity_of(unit)) != channel:
        row.complain("channel", f"Величину в «{unit[:20]}» нельзя пересчитать как {CHANNELS[channel]}.")
    scales = row.choice("scales", SCALES)
    if scales and not channel:
        row.complain("channel", "Диапазон зависит от номинального тока: укажите пересчёт.")
    return {
        "range": None if low is None or high is None else (low, high),
        "step": step,
        "default": default,
        "default_primary": primary,
        "channel": channel,
        "scales": scales,
        "entered_in": row.choice("entered_in", SIDES) or "secondary",
    }


def _from_table(content: bytes, current: Menu | None) -> tuple[list[Placed], list[str]]:
    table, group = tables.read_table(content, list(COLUMNS)), NO_GROUP
    rows: list[Placed] = []
    for row in table:
        group = row.text("group") or group
        values: dict[str, Any] = {key: row.text(key) for key in ("id", "name", "unit", "remark")}
        if not values["name"]:
            if any(row.raw(column.key) != "" for column in COLUMNS if column.key != "group"):
                row.complain("name", "Укажите наименование.")
            continue
        if isinstance(row.raw("id"), int | float):
            values["id"] = ekra_xml.identifier(values["id"]) if len(values["id"]) == 5 else values["id"]
        if len(rows) > MOST_MENU_ROWS:
            break
        values["key"] = row.text("key") or _key(group, values, current)
        values["unconfirmed"] = row.flag("confirmed") is False
        known = current.rows.get(values["key"]) if current else None
        if not known or known.unit != values["unit"]:
            values["unit"] = setting_units.usual_spelling(values["unit"])
        values |= _options(row, known) if row.text("options") else _numbers(row, values["unit"])
        if not row.faulty:
            made = MenuRow.model_validate(values)
            rows.append((group, made if known and known.fixed else _with_step_for_default(made), row.place()))
    table.raise_problems()
    return rows, table.remarks


def _built_in_from_xml(configuration: Configuration, current: Menu) -> tuple[list[Placed], list[str]]:
    made, settings = XmlMenu(configuration), {each.id: each for each in configuration.settings if each.id}
    if not any(row.identifier in settings for row in current.rows.values()):
        raise BadFile(f"Ни одной уставки файла нет в меню терминала {current.title}: тот ли это файл?")
    rows = [
        (
            group.title,
            (made.corrected(row, settings[row.identifier]) if row.identifier in settings else row),
            f"Уставка {row.identifier or row.name}",
        )
        for group in current.groups
        for row in group.rows
    ]
    rows = [
        (title, row.model_copy(update={"id": row.identifier, "used_when": {}}), at) for title, row, at in rows
    ]
    return rows, ["Из файла взяты только диапазоны и шаги строк встроенного меню.", *configuration.remarks]


def _from_xml(configuration: Configuration, current: Menu | None) -> tuple[list[Placed], list[str]]:
    made, rows, seen = XmlMenu(configuration), [], set()
    remarks = [
        f"За значения по умолчанию приняты уставки группы {configuration.group}.",
        *configuration.remarks,
    ]
    if not configuration.rated_a:
        remarks.append("Номинального тока в файле нет: диапазоны токов и сопротивлений не подтверждены.")
    settings = [each for each in configuration.settings if not (each.is_signal or each.is_text)]
    if left_out := len(configuration.settings) - len(settings):
        remarks.append(f"Назначения сигналов и текстовые параметры в меню не взяты: {left_out}.")
    for setting in settings[: MOST_MENU_ROWS + 1]:
        group, number = " / ".join(setting.path) or NO_GROUP, ekra_xml.number_of(setting.value)
        if (
            not setting.name
            or (setting.options is not None and not any(setting.options))
            or setting.id in seen
        ):
            cause = "нет наименования или списка вариантов, либо идентификатор повторяется"
            remarks.append(f"Уставка {setting.id} «{setting.name}» пропущена: {cause}.")
            continue
        values: dict[str, Any] = {"id": setting.id, "name": setting.name}
        key = _key(group, values, current)
        known = current.rows.get(key) if current else None
        if setting.options:
            values |= made.options(setting, known)
        elif number is not None and abs(number) < LARGEST_VALUE:
            values |= made.number(setting, number, known)
        else:
            remarks.append(f"Уставка «{setting.name}» пропущена: «{setting.value[:40]}» — не число.")
            continue
        seen |= {setting.id} - {""}
        rows.append((group, _with_step_for_default(MenuRow(key=key, **values)), f"Уставка {setting.id}"))
    return rows, remarks


def read_menu(content: bytes, current: Menu | None, **heading: Any) -> ReadMenu:
    """`heading` holds the menu's own fields: key, title, source and so on."""
    if not ekra_xml.is_xml(content):
        rows, remarks = _from_table(content, current)
    elif current and current.key in MENUS:
        rows, remarks = _built_in_from_xml(ekra_xml.read_configuration(content), current)
    else:
        configuration = ekra_xml.read_configuration(content)
        rows, remarks = _from_xml(configuration, current)
        heading |= {"default_rated_a": configuration.rated_a} if configuration.rated_a else {}
    groups: list[tuple[str, list[MenuRow]]] = []
    places: dict[str, str] = {}
    problems = []
    for title, row, place in rows:
        if repeated := next((places[name] for name in (row.key, row.id) if name in places), None):
            problems.append(f"{place}: повторяет идентификатор, ключ или наименование ({repeated}).")
        places |= dict.fromkeys(filter(None, (row.key, row.id)), place)
        if not groups or groups[-1][0] != title:
            groups.append((title, []))
        if groups[-1][1] and (row.multiple and row.options) != (
            (last := groups[-1][1][-1]).multiple and last.options
        ):
            problems.append(f"{place}: строки матрицы и другие строки должны стоять в разных разделах.")
        groups[-1][1].append(_keeping_id(row, current))
    refuse(problems)
    if built_in := MENUS.get(heading["key"]):
        heading |= {"corrects": built_in.version}
    elif current:  # a table has no place for them
        heading |= {"elements": current.elements, "untried": current.untried}
        options = {row.key: row.options for _, row, _ in rows}
        lost = reference_problems(current.elements, current.untried, options)
        refuse([f"Файл не подходит к ступени меню {each}." for each in lost])
    menu = Menu(version=0, groups=[MenuGroup(title=title, rows=own) for title, own in groups], **heading)
    refuse([f"{places[key]}: {text}" if key in places else text for key, text in menu_problems(menu)])
    return ReadMenu(menu, remarks)
