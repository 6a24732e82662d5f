"""Two distance zones, circles through the origin, that look from an autotransformer into its network."""

import cmath
import math

from apps.calc.formula import SQRT3, Expr, cos
from apps.calc.functions import Function
from apps.calc.note import symbol_of
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.fault_sheet import as_printed
from apps.cards.worksheet import Worksheet
from apps.faults.search.queries import Extreme, Query
from apps.faults.zones.zone import Connection
from apps.protection.transformer.outward import probes
from apps.protection.transformer.outward import quantities as q
from apps.protection.transformer.outward.earth import Bounds
from apps.protection.transformer.outward.neighbours import ZONES, Outside, Rank
from apps.protection.transformer.quantities import ROLE

_OF_COUPLERS = (Function.DISTANCE, Function.OVERCURRENT, Function.CUTOFF)
LEAST_COSINE = 0.01  # a fault across the circle's diameter, or behind it, is out of any reach


class Zones:
    """`outside` is None with typed fault currents."""

    def __init__(self, sheet: Worksheet, outside: Outside | None, voltage_kv: Expr, load: Expr) -> None:
        self.sheet, self.outside, self.load = sheet, outside, load
        self.blank, k = sheet.blank(), sheet.coefficient
        self.angle = self.blank.choose(
            "zone_angle",
            at_least=[Condition("больше угла нагрузки", k(q.LOAD_ANGLE), PRACTICE, strict=True)],
            at_most=[Condition("сопротивление сети индуктивно", 90)],
            prefer=Condition("рекомендуемое значение", k(q.ZONE_ANGLE), PRACTICE),
        )
        starting = 1000 * k(q.START_VOLTAGE) * voltage_kv / (SQRT3 * k(q.SELF_START) * load)
        starting = sheet.note.step(
            "Z_сзп", starting, "Сопротивление при самозапуске", unit="Ом", ref=q.DISTANCE
        )
        reach = starting / (k(q.LOAD_MARGIN) * k(q.ZONE_RESET) * cos(self.angle - k(q.LOAD_ANGLE)))
        self.clear_of_load = Condition("отстройка от нагрузки", reach, q.DISTANCE)

    def _couplers(self) -> list[tuple[str, Expr]]:
        times = self.outside.coupler_times(*_OF_COUPLERS) if self.outside else ()
        return [(f"защитами {name}", time) for name, time in times]

    def first_bounds(self, typed_time: Expr | None) -> Bounds:
        sheet, k = self.sheet, self.sheet.coefficient
        bounds, margin = Bounds(times=self._couplers()), k(q.SELECTIVITY) * k(q.SHORTFALL)
        bounds.times += [("защитами сети", typed_time)] if typed_time else []
        if is_typed := sheet.has_fault(q.FIRST_ZONES, ROLE):
            reach = margin * sheet.fault(q.FIRST_ZONES, ROLE)
            bounds.levels.append(Condition("согласование с первыми зонами линий", reach, PRACTICE))
        stages, unknown = self.outside.graded(ZONES, Rank.FIRST) if self.outside else ([], [])
        for each in stages:
            reach = margin * each.setting / each.share
            bounds.levels.append(Condition(f"согласование с ДЗ {each.owner}", reach, PRACTICE))
            bounds.times.append((f"ДЗ {each.owner}", each.time))
        for name, reactance in self.outside.reactances_of_transformers() if self.outside else ():
            bounds.levels.append(
                Condition(f"отстройка от КЗ за {name}", k(q.SELECTIVITY) * reactance, PRACTICE)
            )
        bounds.is_complete = bool(bounds.levels) and (not unknown or bool(is_typed and typed_time))
        return bounds

    def last_bounds(self, typed_time: Expr | None) -> Bounds:
        """Its reach is what sensitivity asks for, so it is graded by time alone."""
        times = (
            outside.longest_times(outside.waited_for, self.load.value) if (outside := self.outside) else []
        )
        times += [typed_time] if typed_time else []
        longest = [("резервными защитами сети", max(times, key=lambda time: time.value))] if times else []
        return Bounds(times=[*longest, *self._couplers()])

    def times_beyond_lines(self, reach: Expr) -> list[tuple[str, Expr]]:
        """Set for the longest line, the zone may reach further than a short line's own stages do."""
        if not (outside := self.outside):
            return []
        margin = self.sheet.coefficient(q.SELECTIVITY).value

        def sees(leaving: Connection) -> bool:
            spots = probes.nearest_spots(leaving, outside.network)
            asked = [query for spot in spots for query in probes.nearest_faults(outside.relay, [spot])]
            return any(margin * ohms < reach.value for ohms, _ in self._diameters(outside, asked))

        return [
            (f"защитами {each.name}", time)
            for each in outside.beyond_lines(sees)
            for time in outside.longest_times([each], self.load.value)
        ]

    def set_first(self, bounds: Bounds) -> Expr:
        return self.blank.choose("zone_reach_1", at_most=[*bounds.levels, self.clear_of_load])

    def set_last(self, first: Expr | None) -> Expr:
        farthest, required = self._farthest(), self.sheet.coefficient(q.LINE_SENSITIVITY)
        at_least = [Condition("не короче I ступени", first, PRACTICE)] if first else []
        if farthest is None:
            self.sheet.note.warn("Чувствительность ДЗ в зоне резервирования не проверена: нет замера при КЗ.")
            return self.blank.choose(
                "zone_reach_2", at_least=at_least, at_most=[self.clear_of_load], prefer=self.clear_of_load
            )
        wanted = Condition("чувствительность в конце линий с запасом", 1.05 * required * farthest, PRACTICE)
        reach = self.blank.choose(
            "zone_reach_2", at_least=at_least, at_most=[self.clear_of_load], prefer=wanted
        )
        self.blank.check(
            "zone_reserve",
            "Чувствительность II ступени ДЗ при КЗ в конце линий",
            reach / farthest,
            "≥",
            required,
            symbol="k_ч",
            ref=PRACTICE,
            advice="Зону ограничивает нагрузка. Уточните рабочий ток или обоснуйте отказ от дальнего "
            "резервирования.",
            row="zone_reach_2",
        )
        return reach

    def _diameters(self, outside: Outside, queries: list[Query]) -> list[tuple[float, Extreme]]:
        """Of the least circle that holds each answer's fault, if the relay feeds it."""
        network, found = outside.network, []
        for case in filter(None, (each.extreme for each in network.find(queries))):
            seen = network.read_one(case.fault, case.regime, outside.relay).at(outside.relay)
            if seen.current_a.positive:
                size, angle = cmath.polar(-seen.voltage_v.positive / seen.current_a.positive)
                cosine = max(math.cos(angle - math.radians(self.angle.value)), LEAST_COSINE)
                found.append((float(size / cosine), case))
        return found

    def _farthest(self) -> Expr | None:
        """The diameter of the least circle that holds the faults at the lines' ends."""
        sheet, outside = self.sheet, self.outside
        if sheet.has_fault(q.FARTHEST, ROLE):
            return sheet.fault(q.FARTHEST, ROLE)
        if not outside:
            return None
        network = outside.network
        cases = self._diameters(outside, probes.farthest_faults(outside.inputs, network))
        if not cases:
            return None
        ohms, worst = max(cases, key=lambda pair: as_printed(pair[0], "Ом"))
        entry = sheet.note.given(
            f"fault:{ROLE}:{q.FARTHEST.key}",
            f"{q.FARTHEST.title}, приведённый к углу характеристики",
            "fault",
            symbol=q.FARTHEST.symbol,
            value=as_printed(ohms, "Ом"),
            unit="Ом",
            text=f"{network.title}: {worst.fault.kind.label}, {worst.place_words}; {worst.regime_words}",
            owner=sheet.devices[ROLE].title,
        )
        return symbol_of(entry)
