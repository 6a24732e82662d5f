"""The configuration of an ЭКРА БЭ2704 terminal. The layout is known from open-source readers alone."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from apps.calc.numbers import parse_number
from apps.exchange.errors import BadFile
from apps.exchange.text_files import decode
from apps.exchange.workbooks import WorkbookError

LARGEST_XML_MB = 10
MOST_ELEMENTS = 300_000
DEEPEST_MENU = 20
GROUPS = (1, 2, 3, 4)
ID_DIGITS = 6


@dataclass(frozen=True)
class Setting:
    id: str
    name: str
    path: tuple[str, ...]
    unit: str
    value: str  # secondary, or an option's index from 0
    ratio: Decimal | None
    options: list[str] | None  # None for a number; empty where the file names a list that it lacks


@dataclass
class Configuration:
    settings: list[Setting] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)


def is_xml(content: bytes) -> bool:
    return content[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n").startswith(b"<")


def identifier(written: str) -> str:
    """The blank's identifier, from «12:101232», «[101232]», or 50251 with its zero lost."""
    bare = written.rpartition(":")[2].strip("[] ")
    return bare.zfill(ID_DIGITS) if bare.isascii() and bare.isdigit() else bare


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2].lower()


def _children(element: Element, tag: str) -> list[Element]:
    return [child for child in element if _tag(child) == tag]


def _field(element: Element, name: str) -> str:
    """An attribute or, in its place, a child element."""
    found = [value for key, value in element.attrib.items() if key.lower() == name]
    found += [child.text or "" for child in _children(element, name)]
    return " ".join(found[0].split()) if found else ""


def _items(element: Element) -> list[str]:
    return [_field(item, "value") or (item.text or "").strip() for item in _children(element, "item")]


def _parse(content: bytes) -> Element:
    if len(content) > LARGEST_XML_MB * 2**20:
        raise BadFile(f"Файл больше {LARGEST_XML_MB} МБ.")
    try:
        # An editor may save in another encoding and leave the declaration as it was.
        text = re.sub(r"^\s*<\?xml[^>]*\?>", "", decode(content))
    except WorkbookError as error:
        raise BadFile(str(error)) from None
    if text.count("<") > MOST_ELEMENTS:
        raise BadFile(f"В файле больше {MOST_ELEMENTS} элементов XML.")
    try:
        return ElementTree.fromstring(text)
    except DefusedXmlException:
        raise BadFile("В файле объявлены сущности XML (ENTITY). Такие файлы не принимаются.") from None
    except ParseError as error:
        line, column = error.position
        raise BadFile(f"Строка {line}, позиция {column + 1}: файл XML повреждён или обрезан.") from None


def _walk(node: Element, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], Element]]:
    if len(path) > DEEPEST_MENU:
        raise BadFile(f"Разделы меню вложены глубже {DEEPEST_MENU} уровней.")
    for child in node:
        if _tag(child) == "setting":
            yield path, child
        else:
            yield from _walk(child, (*path, _field(child, "name")))


def read_configuration(content: bytes, group: int = 1) -> Configuration:
    root, read = _parse(content), Configuration()
    ratios = {_field(each, "id"): _field(each, "value") for each in root.iter() if _tag(each) == "ratio"}
    ratios.pop("", None)
    lists = {_field(each, "name"): _items(each) for each in root.iter() if _tag(each) == "expander"}
    section = next((each for each in root.iter() if _tag(each) == "settings"), None)
    found = list(_walk(section, ())) if section is not None else []
    if not found:
        raise BadFile("В файле нет уставок (элементов Settings/…/Setting): это не конфигурация БЭ2704.")
    if not any(_field(element, f"value{group}") for _, element in found):
        raise BadFile(f"В файле нет значений группы уставок {group}.")
    common = 0
    for path, element in found:
        name, written = _field(element, "name"), _field(element, "ratio")
        values = {number: _field(element, f"value{number}") for number in GROUPS}
        is_common = not any(values[number] for number in GROUPS[1:])
        common += is_common and group != 1
        try:
            ratio = parse_number(ratios.get(written, written)) if written else None
        except ValueError:
            ratio = None
            read.remarks.append(f"«{name}»: коэффициент пересчёта «{written}» не распознан.")
        own, expander = _children(element, "possiblevalues"), _field(element, "possiblevaluesexpander")
        options = (_items(own[0]) if own else []) or (lists.get(expander, []) if expander else None)
        read.settings.append(
            Setting(
                id=identifier(_field(element, "id")),
                name=name,
                path=tuple(filter(None, path)),
                unit=_field(element, "unit"),
                value=values[1 if is_common else group],
                ratio=ratio if ratio and ratio > 0 else None,
                options=options,
            )
        )
    if common:
        read.remarks.append(f"Уставок с одним значением на все группы: {common}. Для них взято Value1.")
    return read


def option_of(setting: Setting, options: list[str]) -> str | None:
    """None if the value is no index into the list."""
    whole = re.fullmatch(r"([0-9]{1,4})(?:[.,]0*)?", setting.value)
    return options[int(whole[1])] if whole and int(whole[1]) < len(options) else None
