"""A workbook has no substations: they are read from the names of its nodes."""

import re

from apps.calc.numbers import format_number
from apps.core.letters import alike
from apps.faults.network import BranchKind, Network

NAME_LENGTH = 130  # leaves room for a suffix
_BUS_WORDS = re.compile(
    r"""(?<!\w)(?:
        (?:1150|750|500|330|2[23]0|15[04]|11[05]|3[57]|10(?:[.,]5)?|6(?:[.,]3)?)(?:\s?кВ)?(?:[-/]\d\w?)?
        |(?:АТ|Т|БЛ|Г)-?\d+[АБ]?
        |(?:\d|[IV]+)\s?(?:СШ|С|СЕК\w*|Р)|СШ(?:-?\d(?!\d))?|ШИНЫ
    )(?!\w)""",
    re.IGNORECASE | re.VERBOSE,
)
# In «ТЭЦ-10» and «ПС 35» the number is the station's own.
_NUMBERED = re.compile(r"(?:ПС|РП|ТП|Г?ТЭЦ|ГР?ЭС|ГПП|ТЭС|АЭС)[- ]?\d+(?!\d|\s?кВ)", re.IGNORECASE)


def tidy(name: str) -> str:
    """A slash between spaces would part an owner from its object in a label."""
    return re.sub(r" ?/ ?", "/", " ".join(name.split()))[:NAME_LENGTH].strip()


def split_name(node_name: str) -> tuple[str, str]:
    """«ЗАРЯ 110-1» is the bus «110-1» of the substation «ЗАРЯ». Either part may be empty."""
    name = tidy(node_name.replace("_", " "))
    kept = own.end() if (own := _NUMBERED.match(name)) else 0
    station = name[:kept] + _BUS_WORDS.sub("", name[kept:])
    return " ".join(station.split()).strip(" -,./"), " ".join(_BUS_WORDS.findall(name[kept:]))


def bus_name(node_name: str, voltage_kv: float) -> str:
    name = split_name(node_name)[1] or f"{format_number(voltage_kv)} кВ"
    return name if re.search("СШ|СЕК|ШИНЫ", name, re.IGNORECASE) else f"СШ {name}"


def station_key(name: str) -> str:
    """The same for «ЗАРЯ» and «ПС 110 кВ Заря»."""
    return alike(re.sub(r"^ПС (?:[\d/,]+ ?кВ )?(?=\D)", "", name, flags=re.IGNORECASE))


def bus_node(network: Network, element: str, end: str) -> str:
    """Where a line's breaker is an element of its own, the bus is the named node beyond it."""
    others = [branch for branch in network.branches_at(end) if branch.element != element]
    if network.node(end).name or len(others) != 1:
        return end
    (breaker,) = others
    is_passed = breaker.kind == BranchKind.BREAKER and breaker.closed and breaker.carries_load
    return next((node for node in breaker.nodes if is_passed and network.node(node).name), end)


def site_of(network: Network, node: str) -> list[str]:
    """The nodes that breakers and transformers join to this one, nearest first."""
    found = [node]
    for each in found:
        for branch in network.branches_at(each):
            is_local = branch.kind == BranchKind.BREAKER or not network.is_line(branch.element)
            if is_local and branch.carries_load:
                found += [other for other in branch.nodes if other not in found]
    return found
