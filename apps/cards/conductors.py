"""A line's per-kilometre values in a note, however many conductors the line has."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from apps.calc.formula import Expr, Operand, as_expr, total
from apps.calc.note import Note, indexed
from apps.calc.numbers import format_number
from apps.core.records import label_of
from apps.grid.models import Line, Tap
from apps.grid.models.lines import SAME_POINT_KM, Stretch

Read = Callable[[Any, str, str], Expr]  # a field as it is stored: of an object, by name, with an index


class Conductors:
    def __init__(self, note: Note, read: Read) -> None:
        self._note, self._read = note, read
        self.stretches: Callable[[Line], list[Stretch]] = cache(Line.stretches)
        self._means: dict[tuple[Line, str, float, float], Expr] = {}

    def mean(self, line: Line, name: str, index: str = "", between_km: Sequence[float] = ()) -> Expr:
        """Over the main route, or between two of its points. Times that length, it is the impedance."""
        start_km, finish_km = sorted(between_km or (0, line.length_km))
        stretches = self.stretches(line)
        if stretches[0].conductor == line and len(stretches) == 1:
            return self._read(line, name, index)
        key = (line, name, start_km, finish_km)
        if key not in self._means:
            self._means[key] = self._weighted(line, name, index, start_km, finish_km)
        return self._means[key]

    def to_tap(self, tap: Tap, name: str, from_beginning: bool) -> Expr:
        """The mean from one of the line's ends to where the tap leaves it."""
        end_km = 0 if from_beginning else tap.line.length_km
        return self.mean(tap.line, name, between_km=(end_km, tap.distance_km))

    def of_tap(self, tap: Tap, name: str, index: str) -> Expr:
        conductor = tap.conductor(name)
        return self._read(conductor, name, index if conductor is tap else "")

    def with_taps(self, line: Line, name: str) -> Expr:
        """The sum over the main route and all taps, such as the whole susceptance."""
        taps = {str(number): tap for number, tap in enumerate(line.taps.all(), 1)}
        parts = [(self.mean(line, name), self._read(line, "length_km", ""))]
        parts += [(self.of_tap(tap, name, n), self._read(tap, "length_km", n)) for n, tap in taps.items()]
        lengths: dict[Expr, list[Expr]] = {}
        for per_km, length in parts:
            lengths.setdefault(per_km, []).append(length)
        return total(per_km * total(each) for per_km, each in lengths.items())

    def _weighted(self, line: Line, name: str, index: str, start_km: float, finish_km: float) -> Expr:
        parts: list[tuple[Expr, Operand]] = []
        sections = 0
        for stretch in self.stretches(line):
            conductor, mark = stretch.conductor, index
            inside_km = min(finish_km, stretch.finish_km) - max(start_km, stretch.start_km)
            length: Operand = round(inside_km, 6)
            if not isinstance(conductor, Line):
                sections += 1
                mark = f"{sections}.{index}".rstrip(".")
                self._read(conductor, "start_km", mark)
                whole = self._read(conductor, "length_km", mark)
                length = whole if abs(whole.value - inside_km) < 1e-9 else length
            is_the_point = finish_km - start_km < SAME_POINT_KM and inside_km >= 0 and not parts
            if inside_km >= SAME_POINT_KM / 2 or is_the_point:
                parts.append((self._read(conductor, name, mark), length))
        if len(parts) == 1:
            return parts[0][0]
        field: Any = Line._meta.get_field(name)
        formula = total(value * km for value, km in parts) / total(as_expr(km) for _, km in parts)
        symbol, where = indexed(f"{field.symbol}.ср", index), "по всей длине"
        if finish_km - start_km < line.length_km:
            symbol += str(1 + sum(key[:2] == (line, name) for key in self._means))
            where = f"от {format_number(start_km)} до {format_number(finish_km)} км"
        title = f"{label_of(field)} линии «{line}» в среднем {where}"
        return self._note.step(symbol, formula, title, unit=field.unit)
