"""ТЗНП: zero-sequence stages that back up the lines and the bus of an earthed winding. All is practice."""

from dataclasses import dataclass, field

from apps.calc.declarations import FaultQuantity
from apps.calc.formula import Expr, as_expr, least
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common.overcurrent import check_sensitivity
from apps.protection.transformer.outward import quantities as q
from apps.protection.transformer.outward.neighbours import ASK_FOR_STAGES, EARTH, Outside, Rank
from apps.protection.transformer.quantities import ROLE

TOO_COARSE = "Снизьте уставки последних ступеней ТНЗНП линий или обоснуйте отказ от дальнего резервирования."


@dataclass
class Bounds:
    """What one stage must stay clear of, and the times that it must outwait, by whose they are."""

    levels: list[Condition] = field(default_factory=list)
    times: list[tuple[str, Expr]] = field(default_factory=list)
    is_complete: bool = True  # every neighbour's setting is among the levels

    def delays(self, step: Expr) -> list[Condition]:
        later = [
            Condition(f"ступень селективности с {who}", time + step, PRACTICE) for who, time in self.times
        ]
        return later or [Condition("отстройка от быстродействующих защит", step, PRACTICE)]

    def longest_s(self) -> float:
        return max((time.value for _, time in self.times), default=0)


class EarthStages:
    """`outside` is None with typed fault currents."""

    def __init__(self, sheet: Worksheet, outside: Outside | None, through: Expr) -> None:
        self.sheet, self.outside, self.blank, self.k = sheet, outside, sheet.blank(), sheet.coefficient
        unbalance = self.k(q.EARTH_MARGIN) * self.k(q.EARTH_UNBALANCE) * through
        self._unbalance = Condition("отстройка от небаланса при внешнем трёхфазном КЗ", unbalance, PRACTICE)

    def _fault(self, quantity: FaultQuantity) -> Expr | None:
        return self.sheet.fault(quantity, ROLE) if self.sheet.has_fault(quantity, ROLE) else None

    def above(self, current: Expr | None, where: str) -> list[Condition]:
        title = f"отстройка от КЗ на землю {where}"
        return [Condition(title, self.k(q.EARTH_MARGIN) * current, PRACTICE)] if current else []

    def bounds(self, typed_time: Expr | None, rank: Rank) -> Bounds:
        """With the lines' stages of this rank."""
        first = rank != Rank.LAST
        margin, bounds = self.k(q.EARTH_COORDINATION), Bounds([self._unbalance])
        if typed := self._fault(q.EARTH_AT_FIRST_STAGES if first else q.EARTH_AT_LAST_STAGES):
            bounds.levels.append(Condition("согласование с ТНЗНП линий", margin * typed, PRACTICE))
        bounds.times += [("защитами сети", typed_time)] if typed_time else []
        if not (outside := self.outside):
            bounds.is_complete = bool(typed)
            return bounds
        stages, unknown = outside.graded(EARTH, rank)
        for each in stages:
            title = f"согласование с ТНЗНП {each.owner}"
            bounds.levels.append(Condition(title, margin * each.share * each.setting, PRACTICE))
            bounds.times.append((f"ТНЗНП {each.owner}", each.time))
        bounds.times += [(f"ТЗНП {name}", time) for name, time in outside.coupler_times(EARTH.function)]
        bounds.is_complete = not unknown or bool(typed and typed_time)
        if first:
            bounds.levels += self.above(outside.earth_behind_autotransformers(), "за автотрансформатором")
            return bounds
        bounds.times += [(f"ТЗНП {name}", time) for name, time in outside.times_behind_autotransformers()]
        for line in unknown if not typed_time else ():
            self.sheet.around.lacks(self.blank, line.post, "ТНЗНП", ASK_FOR_STAGES, kind="earth")
        return bounds

    def sees_bus(self, bounds: Bounds) -> bool:
        """Whether a stage within these bounds could be sensitive enough."""
        current, lowest = (
            self._fault(q.EARTH_ON_BUS),
            max(as_expr(each.value).value for each in bounds.levels),
        )
        return bool(current and current.value >= self.k(q.BUS_SENSITIVITY).value * lowest)

    def set_first(self, pickup_row: str, bounds: Bounds) -> None:
        pickup = self.blank.choose(pickup_row, at_least=bounds.levels)
        self._check("earth_first", "I ступени ТЗНП при КЗ на шинах", q.EARTH_ON_BUS, pickup, pickup_row)

    def set_last(
        self, pickup_row: str, delay_row: str, bounds: Bounds, step: Expr, *, past_lines: bool = False
    ) -> Expr:
        """Returns the delay. Graded by time alone, it is made no more sensitive than it has to be."""
        reaches = [(self._fault(q.EARTH_ON_BUS), q.BUS_SENSITIVITY)]
        reaches.append((self._fault(q.EARTH_AT_LINE_ENDS), q.LINE_SENSITIVITY))
        highest = [current / self.k(required) for current, required in reaches if current]
        prefer = None
        if highest and not bounds.is_complete:
            prefer = Condition("загрубление с запасом по чувствительности", 0.95 * least(highest), PRACTICE)
            self.sheet.note.warn("ТЗНП не согласована по току с ТНЗНП части линий: их уставки не заданы.")
        pickup = self.blank.choose(pickup_row, at_least=bounds.levels, prefer=prefer)
        if not reaches[0][0]:
            advice = "Задайте в исходных данных: наименьший ток 3I0 при КЗ на землю на шинах."
            name = "Проверена чувствительность ТЗНП"
            self.blank.require("earth_bus", name, False, ref=PRACTICE, advice=advice, row=pickup_row)
        self._check("earth_bus", "ТЗНП при КЗ на шинах", q.EARTH_ON_BUS, pickup, pickup_row)
        self._check("earth_reserve", "ТЗНП при КЗ в конце линий", q.EARTH_AT_LINE_ENDS, pickup, pickup_row)
        if not reaches[1][0]:
            self.sheet.note.warn("Чувствительность ТЗНП в зоне резервирования не проверена: нет тока КЗ.")
        if past_lines and self.outside:
            further = self.outside.earth_times_beyond_lines(pickup.value / self.k(q.EARTH_COORDINATION).value)
            bounds.times += [(f"ТНЗНП {name}", time) for name, time in further]
        return self.blank.choose(delay_row, at_least=bounds.delays(step))

    def _check(self, key: str, what: str, quantity: FaultQuantity, pickup: Expr, row: str) -> None:
        if current := self._fault(quantity):
            required = self.k(q.BUS_SENSITIVITY if quantity is q.EARTH_ON_BUS else q.LINE_SENSITIVITY)
            check_sensitivity(
                self.blank,
                key,
                f"Чувствительность {what}",
                current=current,
                pickup=pickup,
                required=required,
                row=row,
                advice=TOO_COARSE,
            )
