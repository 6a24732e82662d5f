"""Holds the CTs of a finished card to their load, to an error of 10 % and to the terminal's inputs."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from apps.calc.declarations import ZoneFault
from apps.calc.elements import Element, When, direction_of
from apps.calc.errors import CalculationError
from apps.calc.formula import SQRT3, Expr, Operand, greatest
from apps.calc.functions import Function
from apps.calc.note import indexed
from apps.calc.result import PRACTICE, Card, Relation
from apps.calc.time_limits import fault_stages
from apps.cards.cts.burden import capability, lacking
from apps.cards.cts.circuits import CtCircuit, Current, Loop
from apps.cards.limits.seen import Seen
from apps.faults.errors import NetworkError
from apps.grid.models import Line
from apps.simulation.windings import side_of

if TYPE_CHECKING:
    from apps.cards.worksheet import Worksheet

SECTION = "Проверка трансформаторов тока"
LOAD, ERROR, INPUT = "по рабочему току", "на 10 % погрешность", "по наибольшему току входа терминала"
PICKUP_MARGIN = 1.1  # at an error of 10 % the relay must still get its pickup
FIRST_ZONE = 0.8  # of the line: where a distance relay must measure well
NO_FAULT = "в расчёте нет нужного тока КЗ"


def check_cts(sheet: "Worksheet", cards: Sequence[Card]) -> None:
    unchecked: dict[tuple[str, str], list[str]] = {}
    for card in cards:
        with sheet.note.section(f"{SECTION}: {card.title}" if cards[1:] else SECTION):
            for circuit in _circuits(sheet, card):
                if cards[1:]:
                    circuit = replace(circuit, index=f"{circuit.index}.{card.role}".lstrip("."))
                for gap in _Check(sheet, card, circuit).gaps():
                    unchecked.setdefault(gap, []).append(f"«{circuit.ct.name}»")
    by_cts: dict[str, list[str]] = {}
    for (what, why), names in unchecked.items():
        by_cts.setdefault(", ".join(dict.fromkeys(names)), []).append(f"{what} — {why}")
    for cts, gaps in by_cts.items():
        sheet.note.warn(f"Не выполнена проверка ТТ {cts}: {'; '.join(gaps)}.")


def _circuits(sheet: "Worksheet", card: Card) -> list[CtCircuit]:
    declared, own = sheet.cts[card.role], sheet.terminals[card.role].wired_ct
    rows = sheet.devices[card.role].menu.rows.values()
    measures = any(row.channel == "I" or (row.unit == "А" and not declared) for row in rows)
    if measures and own is None:
        sheet.note.warn(f"Не выполнена проверка ТТ терминала «{card.device}»: в реестре у него нет ТТ.")
    elif measures and own and all(each.ct != own for each in declared):
        return [CtCircuit(own), *declared]
    return declared


def _asked(current: Current) -> Expr | None:
    try:
        return current()
    except (CalculationError, NetworkError):
        return None


def _pickup_a(stage: Element) -> float | None:
    main = next((each for each in stage.organ.walk() if not each.parts), None) if stage.organ else None
    is_current = main and main.kind == "over" and main.of in ("I", "Iac", "3I0")
    level = main.values["level"] if main and is_current else None
    return level if isinstance(level, int | float) else None


class _Check:
    def __init__(self, sheet: "Worksheet", card: Card, circuit: CtCircuit) -> None:
        self.sheet, self.card, self.circuit, self.ct = sheet, card, circuit, circuit.ct
        self.seen = Seen(sheet, card)

    def gaps(self) -> Iterator[tuple[str, str]]:
        """Makes the checks, and yields those that it could not make, with the cause."""
        for what, check in ((LOAD, self._load), (ERROR, self._error), (INPUT, self._input)):
            if why := check():
                yield what, why

    def _step(self, symbol: str, formula: Operand, title: str) -> Expr:
        return self.sheet.note.step(
            indexed(symbol, self.circuit.index), formula, title, unit="А", ref=PRACTICE
        )

    def _compare(
        self, key: str, name: str, value: Expr, relation: Relation, limit: Operand, **details: str
    ) -> None:
        check = self.sheet.note.compare(f"{key}_{self.circuit.key}", name, value, relation, limit, **details)
        self.card.checks.append(replace(check, lead_role=self.card.role))

    @property
    def _rating(self) -> Expr:
        return self.sheet.read(self.ct, "primary_a", self.circuit.index)

    def _own_load(self) -> Expr | None:
        item, bus, loads = self.seen.item, self.seen.bus, self.sheet.loads
        if isinstance(item, Line) and bus and bus.pk not in (item.bus_from_id, item.bus_to_id):
            item = item.taps.filter(bus=bus).first()  # the line's load does not pass a tap's CT
        if found := loads.get((item, bus)) or loads.get((item, None)):
            return found
        stating = next((each for each in (item, self.seen.bay) if getattr(each, "max_load_a", None)), None)
        return self.sheet.read(stating, "max_load_a") if stating else None

    def _load(self) -> str:
        if not (load := _asked(self.circuit.load or self._own_load)):
            return "он не задан"
        name = f"{self.circuit.name} рассчитан на рабочий ток"
        advice = "ТТ перегружен. Проверьте, тот ли ТТ указан, и уточните рабочий ток."
        self._compare("ct", name, self._rating, "≥", load, unit="А", ref=PRACTICE, advice=advice)
        return ""

    def _most_of(self, needed: tuple[ZoneFault, ...], *also: ZoneFault) -> Expr | None:
        currents = [each for place in needed if (each := self.seen.current(place))]
        others = (each for place in also if (each := self.seen.current(place)))
        return greatest([*currents, *others]) if currents else None

    @cached_property
    def _greatest(self) -> Expr | None:
        if self.circuit.greatest:
            return _asked(self.circuit.greatest)
        return self._most_of((ZoneFault.NEAR, ZoneFault.ANY), ZoneFault.BEHIND, ZoneFault.OUTSIDE)

    @cached_property
    def _through(self) -> Expr | None:
        if self.circuit.through:
            return _asked(self.circuit.through)
        return self._most_of((ZoneFault.FAR, ZoneFault.OUTSIDE), ZoneFault.BEHIND) or self._greatest

    def _in_first_zone(self) -> Expr | None:
        near, far = self.seen.current(ZoneFault.NEAR), self.seen.current(ZoneFault.FAR)
        return 1 / ((1 - FIRST_ZONE) / near + FIRST_ZONE / far) if near and far else self._greatest

    def _design_currents(self, stages: list[Element]) -> Iterator[Expr | None]:
        """Each is a current at which some stage must measure well; None if the card does not know it."""
        own = [each for each in stages if not each.is_unit and side_of(each) == self.circuit.side]
        if pickups := [(level, each.name) for each in own if (level := _pickup_a(each))]:
            level, name = max(pickups)
            yield PICKUP_MARGIN * self._step("I_с.з.макс", level, f"Наибольший ток срабатывания ({name})")
        if any(each.function == Function.DISTANCE for each in own):
            current = self._in_first_zone()
            yield current and self._step("I_к.I", current, "Ток КЗ в конце первой зоны дистанционной защиты")
        is_directional = any(each.organ and direction_of(each.organ) != "none" for each in own)
        is_reaching = any(each.curve or each.function == Function.DISTANCE for each in own)
        if is_directional or is_reaching or any(each.is_unit for each in stages):
            yield self._through

    def _error(self) -> str:
        if absent := lacking(self.ct):
            return f"в реестре нет {absent}"
        stages = [each for when in When for each in fault_stages(self.seen.elements, when)]
        stages += [each for each in self.seen.elements if each.is_unit and not each.trips]  # they only block
        currents = list(self._design_currents(stages))
        if known := [each for each in currents if each]:
            design = self._step("I_1расч", greatest(known), f"Расчётный ток {self.circuit.name}")
            self._compare(
                "ct_error",
                f"Погрешность {self.circuit.name} не больше 10 %: кратность расчётного тока",
                design / self._rating,
                "≤",
                capability(self.sheet, self.circuit).limit_factor,
                unit="",
                ref=self.circuit.ref,
                advice="Увеличьте сечение кабеля, разгрузите обмотку или примените ТТ с большим первичным "
                "током либо с большей предельной кратностью.",
            )
        if not currents:
            return "на карте нет ступеней от КЗ, по которым выбирают расчётный ток"
        return "" if all(currents) else NO_FAULT

    def _input(self) -> str:
        terminal = self.sheet.terminals[self.card.role]
        limits: list[tuple[Operand, str]] = [self.circuit.input_limit] if self.circuit.input_limit else []
        if terminal.input_limit_pu and not (limits and limits[0][0] <= terminal.input_limit_pu):
            limits = [(self.sheet.read(terminal, "input_limit_pu"), "данные терминала")]
        if not limits:
            return "он не задан у терминала в реестре"
        if not (current := self._greatest):
            return NO_FAULT
        (times, ref), rated_a = limits[0], self.ct.secondary_a
        secondary = current * rated_a / self._rating
        self._compare(
            "input_range",
            f"Наибольший вторичный ток {self.circuit.name} допустим для входа терминала",
            SQRT3 * secondary if self.circuit.loop == Loop.DELTA else secondary,
            "≤",
            times * rated_a,
            unit="А",
            ref=ref,
            advice="При большем токе изготовитель не гарантирует правильной работы защиты. Примените ТТ с "
            "большим первичным током.",
        )
        return ""
