"""The configuration of an ЭКРА БЭ2704 terminal, as its service program exports it."""

import re
from collections import defaultdict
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
GROUPS = tuple(range(1, 17))
ID_DIGITS = 6
NOT_ASSIGNED = "не назначен"  # the option −1
WHOLE_NUMBER, TEXT = "2", "5"  # of `ValueType`
CT_RATINGS, VT_RATINGS = ("050201", "050202"), ("050207", "050208")  # primary and secondary


@dataclass(frozen=True)
class Setting:
    id: str
    name: str
    path: tuple[str, ...]
    unit: str
    value: str  # secondary, or an option's index from 0
    ratio: Decimal | None = None
    options: list[str] | None = None  # None for a number; empty where the file names a list that it lacks
    low: Decimal | None = None  # the range and the step hold for the file's own rated current
    high: Decimal | None = None
    step: Decimal | None = None
    is_text: bool = False
    is_signal: bool = False  # it names one of the terminal's signals: wiring, not a protection's setting


@dataclass
class Configuration:
    group: int
    device: dict[str, str]  # series, type, version and number
    settings: list[Setting] = field(default_factory=list)
    ratings: list[Setting] = field(default_factory=list)  # of the CTs and VTs
    remarks: list[str] = field(default_factory=list)

    def _rating(self, number: str) -> Decimal | None:
        found = next((number_of(each.value) for each in self.ratings if each.id == number), None)
        return found if found and found > 0 else None

    @property
    def rated_a(self) -> Decimal | None:
        rated_a = self._rating(CT_RATINGS[1])
        return Decimal(int(rated_a)) if rated_a and rated_a in (1, 5) else None

    @property
    def channel_ratios(self) -> dict[str, Decimal]:
        ratios = {}
        for channel, numbers in (("I", CT_RATINGS), ("U", VT_RATINGS)):
            primary, secondary = map(self._rating, numbers)
            if primary and secondary:
                ratios[channel] = primary / secondary
        return ratios | ({"Z": ratios["U"] / ratios["I"]} if len(ratios) == 2 else {})


def number_of(text: str) -> Decimal | None:
    try:
        return parse_number(text)
    except ValueError:
        return None


def is_xml(content: bytes) -> bool:
    return content[:200].lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n").startswith(b"<")


def identifier(written: str) -> str:
    """The blank's identifier, from «12:101232», «[101232]», «101 232», or 50251 with its zero lost."""
    bare = written.rpartition(":")[2].strip("[] ")
    if as_number := re.fullmatch(r"([0-9]{2,3})[ ,.]?([0-9]{3})(?:[.,]0+)?", bare):
        bare = as_number[1] + as_number[2]
    return bare.zfill(ID_DIGITS) if bare.isascii() and bare.isdigit() else bare


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2].lower()


def _children(element: Element, tag: str) -> list[Element]:
    return [child for child in element if _tag(child) == tag]


def _fields(element: Element) -> dict[str, str]:
    """Attributes or, in their place, child elements. An absent one is empty."""
    written = {_tag(child): child.text or "" for child in element}
    written |= {key.lower(): value for key, value in element.attrib.items()}
    return defaultdict(str, {key: " ".join(value.split()) for key, value in written.items()})


def _items(element: Element) -> list[str]:
    return [_fields(item)["value"] or (item.text or "").strip() for item in _children(element, "item")]


def _bare(name: str) -> str:
    """Without the identifier that a name begins with."""
    return re.sub(r"^\[\d+\] ?", "", name)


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
    """Every setting under the node, in however many `Settings` they stand."""
    if len(path) > DEEPEST_MENU:
        raise BadFile(f"Разделы меню вложены глубже {DEEPEST_MENU} уровней.")
    for child in node:
        if _tag(child) == "setting":
            yield tuple(filter(None, path)), child
        elif len(child):
            yield from _walk(child, (*path, _bare(_fields(child)["name"])))


def _chosen_group(active: str, named: int | None, held: set[int]) -> tuple[int, list[str]]:
    """`held` are the groups that have values of their own."""
    active_group = int(active) if active in map(str, GROUPS) else None
    if active and not (active_group or named):
        raise BadFile(f"Активная группа уставок «{active[:20]}» не распознана: выберите группу сами.")
    group = named or active_group or 1
    if held and group not in held:
        raise BadFile(f"В файле нет значений группы уставок {group}.")
    if active_group and active_group != group:
        return group, [f"Прочитана группа уставок {group}, а в терминале активна группа {active_group}."]
    if not (active_group or named) and len(held) > 1:
        return group, ["Активная группа уставок в файле не указана: прочитана группа 1."]
    return group, []


def _groups_of(fields: dict[str, str]) -> set[int]:
    return {number for number in GROUPS if fields.get(f"value{number}")}


def _value(fields: dict[str, str], group: int) -> str:
    """`Value` serves every group, and so does `Value1` where it stands alone."""
    own = _groups_of(fields)
    return fields["value" if not own else "value1" if own == {1} else f"value{group}"]


def read_configuration(content: bytes, group: int | None = None) -> Configuration:
    """Of the named setting group, or else of the active one."""
    root = _parse(content)
    found = [(path, element, _fields(element)) for path, element in _walk(root, ())]
    if not found:
        raise BadFile("В файле нет уставок (элементов Settings/…/Setting): это не конфигурация БЭ2704.")
    parts: dict[str, list[Element]] = defaultdict(list)
    for element in root.iter():
        parts[_tag(element)].append(element)
    for tag in ("device", "groups"):
        if len(parts[tag]) > 1:
            raise BadFile("В файле конфигурации нескольких терминалов: выгрузите каждую отдельно.")
    device, groups = (_fields(parts[tag][0] if parts[tag] else Element(tag)) for tag in ("device", "groups"))
    held = {number for _, _, fields in found for number in _groups_of(fields)}
    group, remarks = _chosen_group(groups["activegroup"], group, held)
    read = Configuration(group, {key: device[key][:40] for key in ("series", "type", "version", "number")})
    read.remarks = remarks

    ratios = {fields["id"]: fields for fields in map(_fields, parts["ratio"]) if fields["id"]}
    read.ratings = [
        Setting(identifier(written), "Номинальная величина ТТ или ТН", (), fields["unit"], fields["value"])
        for written, fields in ratios.items()
        if re.fullmatch(rf"(\d+:)?\d{{{ID_DIGITS}}}", written)
    ]
    expanders = {_fields(each)["name"]: each for each in parts["expander"]}
    lists = {name: _items(each) for name, each in expanders.items()}
    signals = {name for name, each in expanders.items() if any(_fields(item)["id"] for item in each)}
    for path, element, fields in found:
        name, written, expander = _bare(fields["name"]), fields["ratio"], fields["possiblevaluesexpander"]
        ratio = number_of(ratios[written]["value"] if written in ratios else written)
        if written and not (ratio and ratio > 0):
            ratio = None
            read.remarks.append(f"«{name}»: коэффициент пересчёта «{written[:20]}» не распознан.")
        own = [item for each in _children(element, "possiblevalues") for item in _items(each)]
        bracketed = re.match(r"\[\d+\]", fields["name"])
        read.settings.append(
            Setting(
                id=identifier(fields["id"] or (bracketed[0] if bracketed else "")),
                name=name,
                path=path,
                unit=fields["unit"],
                value=_value(fields, group),
                ratio=ratio,
                options=own or (lists.get(expander, []) if expander else None),
                low=number_of(fields["min"]),
                high=number_of(fields["max"]),
                step=number_of(fields["step"] or "1" * (fields["valuetype"] == WHOLE_NUMBER)),
                is_text=fields["valuetype"] == TEXT,
                is_signal=not own and expander in signals,
            )
        )
    if group != 1 and (alone := sum(_groups_of(fields) == {1} for _, _, fields in found)):
        read.remarks.append(f"Уставок с одним значением на все группы: {alone}. Для них взято Value1.")
    return read


def option_of(setting: Setting, options: list[str]) -> str | None:
    """None if the value is no index into the list."""
    whole = re.fullmatch(r"([0-9]{1,4})(?:[.,]0*)?", setting.value)
    return options[int(whole[1])] if whole and int(whole[1]) < len(options) else None
