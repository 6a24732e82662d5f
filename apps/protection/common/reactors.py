"""The shunt reactors that stand behind a line's breakers."""

from dataclasses import dataclass

from apps.calc.formula import Expr
from apps.calc.note import indexed
from apps.calc.result import PRACTICE
from apps.cards.worksheet import Worksheet
from apps.grid.models import Line, ShuntReactor


@dataclass(frozen=True)
class Reactor:
    item: ShuntReactor
    index: str  # of its symbols
    x_ohm: Expr


def line_reactors(sheet: Worksheet, line: Line, index: str = "") -> list[Reactor]:
    """Those in service. `index` keeps the symbols of two lines apart."""
    found = []
    items = (each for each in line.reactors.all() if sheet.read_choice(each, "in_service"))
    for number, item in enumerate(items, 1):
        own = f"ШР{number}" + (f".{index}" if index else "")
        x_ohm = sheet.read(item, "voltage_kv", own) ** 2 / sheet.read(item, "power_mvar", own)
        title = f"Сопротивление реактора «{item}»"
        x_ohm = sheet.note.step(indexed("X", own), x_ohm, title, unit="Ом", ref=PRACTICE)
        found.append(Reactor(item, own, x_ohm))
    return found
