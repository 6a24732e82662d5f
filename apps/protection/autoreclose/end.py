"""One end of the line: a breaker between two objects, Э1 and Э2."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from apps.calc.blank import Blank
from apps.calc.formula import Expr, least
from apps.cards.worksheet import Worksheet
from apps.grid.models import Line, Tap
from apps.protection.autoreclose.models import AutorecloseInputs

ASSUMED_OPENING_S, ASSUMED_CLOSING_S = 0.06, 0.1
FedTaps = Callable[[Line], list[Tap]]


@dataclass(frozen=True)
class Side:
    number: int
    line: Line | None  # None: a bus or an autotransformer
    is_main: bool  # the line that the calculation is about
    is_tested: bool  # this breaker is the first to put voltage on it

    @property
    def index(self) -> str:
        """Keeps the symbols of the two lines apart."""
        return "" if self.is_main else "2"


class End:
    def __init__(self, inputs: AutorecloseInputs, sheet: Worksheet, role: str, fed_taps: FedTaps) -> None:
        self.inputs, self.sheet, self.role, self.fed_taps = inputs, sheet, role, fed_taps
        self.bus = inputs.buses[role]
        self.blank: Blank = sheet.blank(role)
        self.device = sheet.devices[role]
        self.is_first = sheet.read_choice(inputs, "first_end") == role
        number = self.choice("line_side")
        self.main = Side(number, inputs.line, True, self.is_first)
        self.other = Side(3 - number, self.choice("other_line"), False, self.choice("tests_other"))
        self.sides = sorted((self.main, self.other), key=lambda side: side.number)

    def read(self, name: str) -> Expr:
        return self.sheet.read(self.inputs, f"{name}_{self.role.lower()}", self.role)

    @property
    def opening(self) -> Expr:
        return self.sheet.breaker_time(self.role, "opening_s", ASSUMED_OPENING_S, self.role)

    @property
    def closing(self) -> Expr:
        return self.sheet.breaker_time(self.role, "closing_s", ASSUMED_CLOSING_S, self.role)

    @property
    def quickest_closing(self) -> Expr:
        """A dead time is shortened by it, so of two times that disagree the lesser is the safe one."""
        closing, bay = self.closing, self.sheet.bays[self.role]
        if bay and bay.closing_s and self.inputs.at(self.role, "closing_s") not in (None, bay.closing_s):
            return least([self.sheet.read(bay, "closing_s", self.role), self.read("closing_s")])
        return closing

    def choice(self, name: str) -> Any:
        return self.sheet.read_choice(self.inputs, f"{name}_{self.role.lower()}")

    def switch(self, key: str, on: bool, why: str, **details: Any) -> bool:
        """A row whose two options are «не предусмотрен(о, а)» and its opposite. Returns what was accepted."""
        options = self.device.menu.rows[key].options
        return self.blank.switch(key, options[on], why, **details) == options[1]

    def is_on(self, key: str) -> bool:
        return self.device.rows[key].secondary == self.device.menu.rows[key].options[1]

    def section(self, title: str) -> Any:
        return self.sheet.note.section(f"{self.device.title}: {title}")
