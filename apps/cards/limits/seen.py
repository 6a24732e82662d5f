"""One card as the common checks see it: its elements, its breaker and the currents of its zone."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from django.db.models import F

from apps.calc.declarations import ZoneFault
from apps.calc.elements import UNIT_FUNCTIONS, Element
from apps.calc.errors import CalculationError
from apps.calc.formula import Expr
from apps.calc.functions import Function
from apps.calc.result import Card
from apps.calc.time_limits import COVERING, fault_stages, time_at_s
from apps.cards import links
from apps.cards.breakers import opening_s
from apps.cards.models import Card as StoredCard
from apps.cards.models import Stage
from apps.faults.errors import NetworkError
from apps.simulation.protections import ASSUMED_OPENING_S

if TYPE_CHECKING:
    from apps.cards.worksheet import Worksheet


class Seen:
    def __init__(self, sheet: "Worksheet", card: Card) -> None:
        self.sheet, self.note, self.card = sheet, sheet.note, card
        self.seat = sheet.data.inputs.seats().get(card.role)
        self.bay = sheet.bays.get(card.role) if self.seat else sheet.terminals[card.role].bay
        self.item = self.seat.element if self.seat else self.bay and self.bay.element
        self.bus = self.seat.bus if self.seat else self.bay and self.bay.bus
        self._unsound = {check.row for check in card.checks if check.row and not check.passed}

    @cached_property
    def elements(self) -> list[Element]:
        return self.sheet.devices[self.card.role].menu.declared(self.card).elements

    @cached_property
    def stages(self) -> list[Element]:
        return [each for each in fault_stages(self.elements) if not each.is_reverse_set]

    @cached_property
    def reverse_stages(self) -> list[Element]:
        return [each for each in fault_stages(self.elements) if each.is_reverse_set]

    def covering(self, stages: Sequence[Element]) -> list[Element]:
        """Those that see the whole zone. One that fails a check counts only if no sound one does."""
        meant = [each for each in stages if each.duty in COVERING]
        sound = [each for each in meant if each.row not in self._unsound]
        return sound + [each for each in meant if not any({*each.faults} <= {*one.faults} for one in sound)]

    def fastest(self, stages: Sequence[Element], current_a: float | None) -> tuple[float, str]:
        return min(((time_at_s(each, current_a), each.name) for each in stages), default=(math.inf, ""))

    def current(self, place: ZoneFault) -> Expr | None:
        """Where the method declares such a quantity and has its value."""
        for quantity in self.sheet.data.method.faults:
            if quantity.in_zone == place:
                try:
                    if self.sheet.has_fault(quantity, self.card.role):
                        return self.sheet.fault(quantity, self.card.role)
                except (CalculationError, NetworkError):
                    continue
        return None

    @cached_property
    def opening(self) -> Expr:
        known_s = opening_s(self.bay)
        title = "Время отключения выключателя" + ("" if known_s else ", принятое без данных")
        return self.note.step("t_откл.в", known_s or ASSUMED_OPENING_S, title, unit="с")

    @cached_property
    def main_protection(self) -> str:
        """Another protection of the bay that clears the whole zone at once, and so answers for speed."""
        if self.bay is None or any(each.is_unit for each in self.stages):
            return ""
        self.sheet.data.found.add(links.protections_on(self.bay.pk))
        if typed := self.bay.stages.filter(function=Function.DIFFERENTIAL).order_by("name").first():
            return str(typed.name)
        beside = StoredCard.objects.filter(
            revision__placements__bay=self.bay, revision__placements__role=F("role")
        ).exclude(revision__status=Stage.SUPERSEDED)
        others = beside.exclude(terminal=self.sheet.terminals[self.card.role]).select_related("terminal")
        terminals = (each.terminal for each in others.order_by("terminal__name"))
        units = (each for each in terminals if any(r.function in UNIT_FUNCTIONS for r in each.menu.elements))
        return next((str(each.name) for each in units), "")

    def check(self, key: str, name: str, value: Expr, limit: Expr, *, ref: str, advice: str) -> None:
        check = self.note.compare(key, name, value, "≤", limit, unit=limit.unit, ref=ref, advice=advice)
        self.card.checks.append(replace(check, lead_role=self.card.role))
