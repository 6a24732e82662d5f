"""Reads the protections below into the note, referred to the voltage of the one being set."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from apps.calc.curves import TABULATED, Stage
from apps.calc.errors import CalculationError
from apps.calc.formula import SQRT3, Expr, Operand, as_expr, least
from apps.calc.note import indexed, symbol_of
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE
from apps.cards.worksheet import Worksheet, reference
from apps.grid.models.stations import same_voltage_class
from apps.protection.common.offers import offered
from apps.protection.common.protection_below import RELAY_KINDS, STANDARD, ProtectionBelow, RelayKind
from apps.protection.common.time_current import Protection


@dataclass(frozen=True)
class Neighbour:
    """A protection directly below, referred to the voltage of the one being set."""

    index: str
    protection: Protection
    pickups: tuple[Expr, ...]  # of its stages, in their order
    settings: tuple[Operand, ...]
    kind: RelayKind
    step: Expr
    through: Expr  # the greatest current that the two protections share
    load: Expr | None
    other_load: Expr | None
    distribution: Expr | None  # its current per ampere in the one being set; `pickups` are without it

    @property
    def name(self) -> str:
        return f"«{self.protection.name}»"

    @property
    def pickup(self) -> Expr:
        """Of its most sensitive stage."""
        return min(self.pickups, key=lambda pickup: pickup.value)

    def traced_time(self, current: Expr) -> Expr:
        stage = self.protection.fastest(current.value)
        number = self.protection.stages.index(stage)
        if stage.curve == TABULATED:
            return as_expr(stage.time_s(current.value))
        current = self.distribution * current if self.distribution else current
        return stage.traced_time(current / self.pickups[number], self.settings[number])


@dataclass(frozen=True)
class NeighbourReader:
    """`step` and `through` are the method's; a neighbour may get a longer step and a lesser current.

    Currents at another voltage are referred by the ratio of the voltages: `windings_kv` gives a transformer's
    actual ones, to stand for the nominal ones of their class, and `star_delta` allows for the 2/√3 that a
    two-phase fault behind it gives in one phase. `distribution` is kр of (5.2). `after_opening` is what the
    step adds to a breaker's opening time: with it, a slow breaker below lengthens the step.
    """

    sheet: Worksheet
    voltage_kv: float
    step: Expr
    through: Expr
    windings_kv: Sequence[float]
    star_delta: bool
    distribution: Expr | None
    after_opening: Expr | None

    def _ratio(self, below_kv: float, index: str) -> Expr | None:
        if same_voltage_class(below_kv, self.voltage_kv):
            return None
        lower, own = (
            next((kv for kv in self.windings_kv if same_voltage_class(kv, nominal)), nominal)
            for nominal in (below_kv, self.voltage_kv)
        )
        title = "Коэффициент приведения токов нижестоящей защиты: отношение напряжений"
        return self.sheet.note.step(indexed("k_прив", index), as_expr(lower) / own, title, ref=PRACTICE)

    def _fetch(self, row: ProtectionBelow) -> tuple[Protection, str, str]:
        """The protection at its own voltage, the lasting key of its data, and their owner."""
        if row.calculation is None:
            typed = Protection(row.name, row.voltage_kv or self.voltage_kv, row.typed_stages())
            self.sheet.read_choice(row, "name")
            self.sheet.read_choice(row, "relay")
            if row.points:
                self.sheet.read_choice(row, "points")
            return typed, f"{row._meta.model_name}:{row.position}", f"Нижестоящая защита {row.position}"
        result = self.sheet.below(row.calculation)
        if any(each.blocks for card in result.cards for each in card.rows):
            self.sheet.note.warn(f"В нижестоящем расчёте {row.calculation} есть невыбранные уставки.")
        protection = offered(result)
        if protection is None or not protection.stages:
            raise CalculationError(
                f"В нижестоящем расчёте {row.calculation} нет введённой токовой защиты: согласовать не с чем."
            )
        return protection, reference(row.calculation), f"Нижестоящая защита «{protection.name}»"

    def read(self, row: ProtectionBelow, index: str) -> Neighbour:
        protection, source, owner = self._fetch(row)

        def given(key: str, title: str, symbol: str, value: float, unit: str) -> Expr:
            details = {"symbol": indexed(symbol, index), "value": value, "unit": unit, "owner": owner}
            return symbol_of(self.sheet.note.given(f"{source}:{key}", title, "given", **details))

        ratio = self._ratio(protection.voltage_kv, index)
        count = None if row.in_parallel in (None, 1) else self.sheet.read(row, "in_parallel", index)
        pickups: list[Expr] = []
        settings: list[Operand] = []
        for stage in protection.stages:
            name, mark = stage.name, "пред" if stage.curve == TABULATED else stage.name.replace(" ", "")
            pickup = given(f"{name}:pickup", f"{name}: ток срабатывания", f"I_{mark}", stage.pickup_a, "А")
            if ratio:
                pickup = 2 / SQRT3 * ratio * pickup if self.star_delta else ratio * pickup
            pickups.append(count * pickup if count else pickup)
            if stage.is_definite:
                settings.append(
                    given(f"{name}:time", f"{name}: выдержка времени", f"t_{mark}", stage.setting, "с")
                )
            elif stage.curve == TABULATED:
                settings.append(stage.setting)
            else:
                self.sheet.note.given(
                    f"{source}:{name}:curve", f"{name}: характеристика", text=_curve_text(stage), owner=owner
                )
                settings.append(
                    given(f"{name}:k", f"{name}: коэффициент времени", f"k_{mark}", stage.setting, "")
                )

        def referred(current: Expr) -> Expr:
            return ratio * current if ratio else current

        def shared(current: Expr) -> Expr:
            return referred(current) / self.distribution if self.distribution else referred(current)

        through = self.through
        if row.max_fault_a is not None:
            through = shared(self.sheet.read(row, "max_fault_a", index))
        elif protection.max_fault_a:
            own = given("max_fault", "Наибольший ток КЗ за защитой", "I_к.пред", protection.max_fault_a, "А")
            through = least([through, shared(own)])
        load = None
        if protection.load_a and row.other_load_a is None:
            load = referred(given("load", "Максимальный рабочий ток", "I_раб.пред", protection.load_a, "А"))
            load = count * load if count else load
        other_load = None if row.other_load_a is None else self.sheet.read(row, "other_load_a", index)

        opening = None if row.opening_s is None else self.sheet.read(row, "opening_s", index)
        if opening is None and protection.opening_s and self.after_opening:
            opening = given("opening", "Время отключения выключателя", "t_откл", protection.opening_s, "с")
        kind = RELAY_KINDS[row.relay or "digital"]
        step = self._step_above(protection.name, kind, opening, index)

        seen = protection.scaled(shared(as_expr(1)).value, self.voltage_kv)
        share = self.distribution.value if self.distribution else 1
        stages = tuple(
            replace(s, pickup_a=p.value / share) for s, p in zip(seen.stages, pickups, strict=True)
        )
        seen = replace(seen, stages=stages, max_fault_a=max(seen.max_fault_a or 0, through.value))
        return Neighbour(
            index,
            seen,
            tuple(pickups),
            tuple(settings),
            kind,
            step,
            through,
            load,
            other_load,
            self.distribution,
        )

    def _step_above(self, name: str, kind: RelayKind, opening: Expr | None, index: str) -> Expr:
        """The fault lasts until the breaker below has opened, so its time counts, not only this one's."""
        symbol, title = indexed("Δt", index), f"Ступень селективности с защитой «{name}»"
        if opening and self.after_opening:
            needed = opening + self.after_opening
            if needed.value > max(self.step.value, kind.step_s):
                title = f"{title} по времени её выключателя"
                return self.sheet.note.step(symbol, needed, title, unit="с", ref=f"{STANDARD}, (5.5)")
        if kind.step_s > self.step.value:
            return self.sheet.note.step(
                symbol, kind.step_s, f"{title} ({kind.title})", unit="с", ref=kind.ref
            )
        return self.step


def _curve_text(stage: Stage) -> str:
    """All that shapes the curve besides k, so that a change of any of it is noticed."""
    parts = [stage.curve_name]
    if stage.min_time_s:
        parts.append(f"не менее {format_quantity(stage.min_time_s, 'с')}")
    numbers = [*stage.constants, *(number for point in stage.points for number in point)]
    return "; ".join([*parts, *(format_quantity(number, "") for number in numbers)])
