"""What every part of a carrier method works with."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from apps.calc.blank import Blank
from apps.calc.declarations import Coefficient, FaultQuantity
from apps.calc.device import primary_of, shared_override
from apps.calc.errors import CalculationError
from apps.calc.formula import Expr, as_expr, greatest, least, total
from apps.calc.note import indexed, symbol_of
from apps.calc.numbers import exact
from apps.calc.result import PRACTICE
from apps.calc.scale import Grid, common_grid
from apps.calc.selection import Condition, holds, make_bounds, select
from apps.cards.fault_sheet import as_printed
from apps.cards.worksheet import Worksheet
from apps.faults.fault import BranchEnd
from apps.faults.relays import Readings
from apps.faults.search.queries import Extreme
from apps.grid.models import Tap, Transformer
from apps.protection.carrier import probes
from apps.protection.carrier import quantities as q
from apps.protection.carrier.coefficients import own_clauses
from apps.protection.common.reactors import line_reactors
from apps.protection.common.taps import load_sites
from apps.protection.common.working_current import working_current

LONG_LINE_KM = 150
IF_FED = "Отметьте в реестре ответвление как питающее и выберите его терминал (C или D)."


def grid_of(blank: Blank, key: str) -> Grid:
    return common_grid([device.scale(key).grid for device in blank.devices])


def overridden(blank: Blank, key: str) -> float | None:
    """The primary value that the engineer has put in a row which is not settled yet."""
    found = shared_override(blank.devices, key)
    value = primary_of(found[0], key) if found else None
    return None if value is None or isinstance(value, str) else float(value)


def choose_up_to(
    blank: Blank,
    key: str,
    at_least: Sequence[Condition],
    limit: Condition,
    *,
    prefer: Condition | None = None,
    advice: str = "",
    departure: str = "",
) -> Expr:
    """As near `limit` as the lower bounds allow.

    They are about selectivity and always hold. Where they pass the limit, a check of the caller's fails:
    that can be justified, while a conflict could not.
    """
    if select(grid_of(blank, key), make_bounds(at_least, [limit], None)).found:
        if at_least and not prefer:
            prefer = replace(limit, value=as_expr(limit.value).value)  # its formula is printed once
        return blank.choose(key, at_least=at_least, at_most=[limit], prefer=prefer, departure=departure)
    return blank.choose(key, at_least=at_least, prefer=None if at_least else limit, advice=advice)


def case_words(case: Extreme) -> str:
    return f"{case.fault.kind.label}, {case.place_words}; {case.regime_words}"


class Study:
    """A worksheet, and the section of the standard whose clause numbers it cites."""

    def __init__(self, inputs: Any, sheet: Worksheet, section: int) -> None:
        self.inputs, self.sheet, self.note, self.section = inputs, sheet, sheet.note, section
        self.blocking: list[str] = inputs.blocking_roles
        self.roles = [role for role in sheet.devices if role not in self.blocking]  # those that trip
        self.all = sheet.blank(*self.roles)
        self.floors: dict[str, list[Condition]] = defaultdict(list)  # beyond the standard's, by row
        self._declared = {each.key: each for each in sheet.data.method.coefficients}
        with self.note.section(""):
            self.sites = load_sites(sheet, inputs.line, inputs.load_taps, IF_FED)
        with self.note.section("Шунтирующие реакторы"):
            self.reactors = line_reactors(sheet, inputs.line)

    def ref(self, clauses: str) -> str:
        return own_clauses(clauses, self.section) or PRACTICE

    def step(
        self, symbol: str, formula: Expr | float, title: str, unit: str, ref: str, departure: str = ""
    ) -> Expr:
        return self.note.step(symbol, formula, title, unit=unit, ref=self.ref(ref), departure=departure)

    def condition(self, title: str, value: Expr | float, ref: str, strict: bool = False) -> Condition:
        return Condition(title, value, self.ref(ref), strict)

    def k(self, coefficient: Coefficient) -> Expr:
        return self.sheet.coefficient(self._declared[coefficient.key])

    def title(self, role: str) -> str:
        return self.sheet.devices[role].title

    def given(self, name: str) -> Expr:
        return self.sheet.read(self.inputs, name)

    def flag(self, name: str) -> bool:
        return bool(self.sheet.read_choice(self.inputs, name))

    def line(self, name: str) -> Expr:
        if name == "max_load_a":
            return working_current(self.sheet, self.inputs.line)
        return self.sheet.read(self.inputs.line, name)

    def tap(self, tap: Tap, name: str) -> Expr:
        """A tap's conductor is the line's unless it has its own."""
        return self.sheet.conductors.of_tap(tap, name, self.number(tap))

    def line_between(self, name: str, one: Expr, other: Expr) -> Expr:
        """The mean per-kilometre value between two points of the main route."""
        return self.sheet.conductors.mean(self.inputs.line, name, between_km=(one.value, other.value))

    def number(self, tap: Tap) -> str:
        return str(self.inputs.taps.index(tap) + 1)

    def transformers(self, tap: Tap) -> list[tuple[str, Transformer]]:
        """Each with the index of its symbols."""
        number, items = self.number(tap), self.sites[tap].transformers
        return [(f"{number}.{n}" if len(items) > 1 else number, item) for n, item in enumerate(items, 1)]

    def rated_a(self, role: str) -> Expr:
        ct = self.sheet.terminals[role].wired_ct
        assert ct
        return self.sheet.read(ct, "primary_a", role)

    @property
    def voltage_v(self) -> Expr:
        return self.sheet.read(self.inputs.line.bus_from, "voltage_kv") * 1000

    @property
    def load_a(self) -> Expr:
        return self.given("load_current_a") if self.inputs.load_current_a else self.line("max_load_a")

    @property
    def starting_load_a(self) -> Expr:
        return self.load_a if self.flag("start_above_load") else self.line("max_load_a")

    def tabulated(self, name: str, table: dict[int, float], ref: str) -> Expr:
        """The standard's figure for the line's voltage, unless the engineer gives one."""
        field = self.inputs._meta.get_field(name)
        title = str(field.verbose_name)
        if getattr(self.inputs, name) is not None:
            self.note.warn(f"Величина «{title}» задана инженером, а не взята из стандарта.")
            return self.given(name)
        voltage_kv = int(self.voltage_v.value / 1000)
        return self.step(
            field.symbol, table[voltage_kv], f"Для сети {voltage_kv} кВ: {title}", field.unit, ref
        )

    def along(self, role: str) -> Expr:
        """Where this end joins the main route."""
        if tap := self.inputs.places[role].tap:
            return self.tap(tap, "distance_km")
        return self.line("length_km") if role == "B" else as_expr(0)

    def route_km(self, role: str, point: Expr) -> Expr:
        """Along the main route from this end's junction to a point of it."""
        own = self.along(role)
        near, far = sorted((own, point), key=lambda each: each.value)
        return far - near if near.op == "symbol" else far

    def path(self, role: str, other: str, per_km: str = "") -> Expr:
        """The length between two ends or, with the name of a per-kilometre field, the impedance."""
        route = self.route_km(role, self.along(other))
        spurs = [tap for each in (role, other) if (tap := self.inputs.places[each].tap)]
        if not per_km:
            return total([route, *(self.tap(tap, "length_km") for tap in spurs)])
        main = self.line_between(per_km, self.along(role), self.along(other)) * route
        return total([main, *(self.tap(t, per_km) * self.tap(t, "length_km") for t in spurs)])

    def route_ohm(self, role: str, point: Expr) -> Expr:
        """The reactance over `route_km`."""
        return self.line_between("x1_ohm_per_km", self.along(role), point) * self.route_km(role, point)

    def others(self, role: str) -> list[str]:
        return [other for other in self.inputs.ends if other != role]

    def farthest(self, role: str, per_km: str = "") -> Expr:
        return greatest(self.path(role, other, per_km) for other in self.others(role))

    def line_reach(self, role: str, strict: bool = False) -> Condition:
        is_long = holds(exact(self.farthest(role).value), "≥", LONG_LINE_KM)
        reach = (1.5 if is_long else 2) * self.farthest(role, "x1_ohm_per_km")
        ref = "(6-32), (7-28), (8-37)" if is_long else "(6-33), (7-29), (8-38)"
        return self.condition("охват всей линии", reach, ref, strict)

    @cached_property
    def whole_length_km(self) -> Expr:
        length = self.line("length_km")
        if not self.inputs.taps:
            return length
        whole = total([length, *(self.tap(tap, "length_km") for tap in self.inputs.taps)])
        return self.step("L_Σ", whole, "Длина линии вместе с ответвлениями", "км", PRACTICE)

    def least_i2(self, role: str) -> Expr:
        currents = [self.sheet.fault(each, role) for each in (q.I2_DOUBLE, q.I2_SINGLE)]
        if self.sheet.network and not any(self.is_typed(each, role) for each in (q.I2_DOUBLE, q.I2_SINGLE)):
            anywhere = self.sheet.measure(
                probes.least_i2_anywhere(self.inputs, role, self.sheet.network),
                f"fault:{role}:i2_anywhere_a",
                "Наименьший ток I2 по всей линии: при любых режимах систем и при опробовании",
                symbol=indexed("I_2лин", role),
                unit="А",
                owner=self.title(role),
            )
            currents.append(anywhere)
        return least(currents)

    def is_typed(self, quantity: FaultQuantity, role: str) -> bool:
        return self.sheet.data.fault_value(quantity, role) is not None or not self.sheet.network

    def derived(
        self,
        quantity: FaultQuantity,
        role: str,
        read: Callable[[Readings, BranchEnd], float],
        formula: str = "",
    ) -> Expr:
        """As typed, or the greatest of what `read` makes of the cases that the quantity's probe finds.

        `formula` is `read` as the note writes it.
        """
        if self.is_typed(quantity, role):
            return self.sheet.fault(quantity, role)
        network = self.sheet.network
        assert network
        relay = probes.relay(self.inputs, role, network)
        found = [
            (read(network.read_one(case.fault, case.regime, relay), relay), case)
            for case in self.cases(quantity, role)
        ]
        value, case = max(found, key=lambda pair: pair[0])
        given = self.modelled(quantity, role, value, case_words(case))
        if formula:
            self.sheet.explain(given, case, relay, formula)
        return given

    def cases(self, quantity: FaultQuantity, role: str) -> list[Extreme]:
        network = self.sheet.network
        assert network and quantity.probe
        findings = network.find(quantity.probe(self.inputs, role, network))
        if cases := [finding.extreme for finding in findings if finding.extreme]:
            return cases
        raise CalculationError(
            f"Модель сети не даёт величину «{quantity.title}» ({self.title(role)}): введите её вручную."
        )

    def modelled(self, quantity: FaultQuantity, role: str, value: float, case: str) -> Expr:
        assert self.sheet.network
        entry = self.note.given(
            f"fault:{role}:{quantity.key}",
            quantity.title,
            "fault",
            symbol=indexed(quantity.symbol, role),
            value=as_printed(value, quantity.unit),
            unit=quantity.unit,
            text=f"{self.sheet.network.title}: {case}",
            owner=self.title(role),
        )
        return symbol_of(entry)
