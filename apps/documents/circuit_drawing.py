"""Draws an equivalent circuit, as wide as the note's text. Sizes are in millimetres."""

import textwrap
from typing import Any

from apps.calc.circuit import EARTH_NODE, Circuit, CircuitBranch, FaultPoint
from apps.documents.circuit_layout import Wire, far_node, lay_out
from apps.documents.plots import picture

WIDTH_MM, MOST_HEIGHT_MM, MARGIN_MM = 178, 205, 10
MOST_COLUMN_MM, LEAST_COLUMN_MM, NAMED_COLUMN_MM = 36, 17, 21
LANE_MM, NAMED_LANE_MM, LETTER_MM, CAPITAL_MM = 12, 18, 1.2, 1.45
MM_PER_INCH = 25.4
INK, FAULT_INK, RELAY_INK = "#000000", "#c62810", "#14508c"


def render_circuit(circuit: Circuit, raster: bool = False) -> bytes:
    drawing = _Drawing(circuit)
    return picture((WIDTH_MM / MM_PER_INCH, drawing.height_mm / MM_PER_INCH), drawing.draw, raster)


class _Drawing:
    """A point is a complex number: along the columns, and across the lanes."""

    def __init__(self, circuit: Circuit) -> None:
        self.circuit, self.grid = circuit, lay_out(circuit)
        columns, lanes = max(self.grid.reach), len(self.grid.reach) - 1
        room_mm = WIDTH_MM - MARGIN_MM
        self.column_mm = max(LEAST_COLUMN_MM, min(MOST_COLUMN_MM, room_mm / columns))
        self.has_names = self.column_mm >= NAMED_COLUMN_MM and lanes * NAMED_LANE_MM < MOST_HEIGHT_MM
        self.lane_mm = NAMED_LANE_MM if self.has_names else LANE_MM
        long_mm, wide_mm = columns * self.column_mm + MARGIN_MM, lanes * self.lane_mm + 2 * MARGIN_MM + 4
        lying = min(1, WIDTH_MM / long_mm, MOST_HEIGHT_MM / wide_mm)
        standing = min(1, WIDTH_MM / wide_mm, MOST_HEIGHT_MM / long_mm)
        self.stands = standing > lying + 0.1 and not self.has_names
        self.scale = standing if self.stands else lying
        self.height_mm = self.scale * (long_mm if self.stands else wide_mm)
        self.centre = complex(columns * self.column_mm, lanes * self.lane_mm) / 2
        self.axes: Any = None

    def draw(self, figure: Any) -> None:
        self.axes = figure.add_axes((0, 0, 1, 1))
        x, y = self._xy(self.centre)
        half_x, half_y = WIDTH_MM / self.scale / 2, self.height_mm / self.scale / 2
        self.axes.set(xlim=(x - half_x, x + half_x), ylim=(y + half_y, y - half_y))
        self.axes.set_axis_off()
        for wire in self.grid.wires:
            self._wire(wire)
        for node, lanes in self.grid.lanes.items():
            top, bottom = (self._at(self.grid.columns[node], lane) for lane in (min(lanes), max(lanes)))
            self._line([top - 2.2j, bottom + 2.2j], width=2.4)
            self._circle(top - 5j, 2.3)
            self._text(top - 5j, str(node), weight="bold")
            if here := [point for point in self.circuit.points if point.node == node]:
                self._fault(bottom + 2.2j, here, side=1)

    def _at(self, column: float, lane: int) -> complex:
        return complex(column * self.column_mm, lane * self.lane_mm)

    def _xy(self, point: complex) -> tuple[float, float]:
        return (point.imag, point.real) if self.stands else (point.real, point.imag)

    def _line(self, points: list[complex], width: float = 0.8, colour: str = INK, **style: Any) -> None:
        xs, ys = zip(*map(self._xy, points), strict=True)
        self.axes.plot(xs, ys, color=colour, linewidth=width * self.scale, zorder=1, **style)

    def _shape(self, points: list[complex], fill: str = "white", edge: str = INK) -> None:
        xs, ys = zip(*map(self._xy, points), strict=True)
        self.axes.fill(xs, ys, facecolor=fill, edgecolor=edge, linewidth=0.8 * self.scale, zorder=2)

    def _box(self, centre: complex, half: complex, fill: str = "white", edge: str = INK) -> None:
        self._shape(
            [centre + each for each in (half, half.conjugate(), -half, -half.conjugate())], fill, edge
        )

    def _circle(self, centre: complex, radius: float, fill: str = "white") -> None:
        from matplotlib.patches import Circle

        style: dict[str, Any] = {"facecolor": fill, "edgecolor": INK, "linewidth": 0.8 * self.scale}
        self.axes.add_patch(Circle(self._xy(centre), radius, zorder=2, **style))

    def _text(self, at: complex, text: str, size: float = 7, **style: Any) -> None:
        style = {"ha": "center", "va": "center_baseline", "fontsize": size * self.scale, **style}
        self.axes.text(*self._xy(at), text, **style)

    def _wire(self, wire: Wire) -> None:
        column, branch = self.grid.columns[wire.node], wire.branch
        start, finish = self._at(column, wire.lane), self._at(column + wire.step, wire.lane)
        if branch is None:
            tip = start + (finish - start) * 0.6
            self._line([start, tip], linestyle=(0, (3, 2)))
            self._shape([tip + 2 * wire.step, tip + 0.9j, tip - 0.9j], INK)
            return
        far = far_node(branch, wire.node)
        way = [start, finish - 4.2 * wire.step if far == EARTH_NODE else finish]
        if wire.return_lane is not None:
            way += [self._at(wire.turn, wire.lane), self._at(wire.turn, wire.return_lane)]
            way.append(self._at(self.grid.columns[far], wire.return_lane))
        is_zero_only = branch.values[0].z1_ohm is None and branch.lacks != "all"
        self._line(way, linestyle=":" if branch.is_open else "-." if is_zero_only else "-")
        middle = (way[0] + way[1]) / 2
        self._symbol(branch, middle)
        if far == EARTH_NODE:
            self._earth(way[1], wire.step, is_source=branch.kind == "source")
        if self.has_names:
            letters = int((self.column_mm - 2) / (CAPITAL_MM if branch.element.isupper() else LETTER_MM))
            name = textwrap.fill(branch.element, letters, max_lines=3, placeholder="…")
            self._text((start + finish) / 2 + 2.6j, name, 5.5, va="top")
        ends = {wire.node: (start, wire.step), far: (way[-1], -wire.step if len(way) == 2 else 1)}
        self._marks(branch, middle, ends)

    def _symbol(self, branch: CircuitBranch, middle: complex) -> None:
        if branch.kind == "transformer" and branch.values[0].ratio != 1 and branch.finish != EARTH_NODE:
            for shift, fill in ((-1.2, "white"), (1.2, "white"), (-1.2, "none")):
                self._circle(middle + shift, 2, fill)
            self._text(middle - 3.8j, str(branch.number))
        else:
            self._box(middle, 1.9 + 1.9j if branch.kind == "breaker" else 3.2 + 1.7j)
            self._text(middle, str(branch.number))

    def _earth(self, end: complex, step: int, is_source: bool) -> None:
        if is_source:
            self._circle(end + step, 2.3)
            self._text(end + step, "E", style="italic")
            return
        for order, half in enumerate((2j, 1.3j, 0.6j)):
            self._line([end + 0.8 * order * step + half, end + 0.8 * order * step - half])

    def _marks(self, branch: CircuitBranch, middle: complex, ends: dict[int, tuple[complex, int]]) -> None:
        """The relays and the faults on a branch. `ends` are its nodes' points and the way into it."""
        relays = (point for case in self.circuit.cases for each in case.workings for point in each.points)
        for node in sorted({relay.node for relay in relays if relay and relay.branch == branch.number}):
            self._box(ends[node][0] + 1.9 * ends[node][1], 0.75 + 0.75j, RELAY_INK, RELAY_INK)
        spots: dict[complex, list[FaultPoint]] = {}
        for point in (point for point in self.circuit.points if point.branch == branch.number):
            at, inwards = ends[branch.finish if point.position else branch.start]
            spots.setdefault(middle - 1.7j if 0 < point.position < 1 else at + 4 * inwards, []).append(point)
        for spot, points in spots.items():
            inwards = {at + 4 * way: way for at, way in ends.values()}.get(spot, 0)
            self._fault(spot, points, side=-1, lean=inwards)

    def _fault(self, at: complex, points: list[FaultPoint], side: int, lean: int = 0) -> None:
        bolt = [at + complex(x, y * side) for x, y in ((0, 0), (0.9, 2.2), (-0.5, 1.8), (0.6, 4.2))]
        self._line(bolt, width=1.1, colour=FAULT_INK)
        label = ", ".join(f"К{point.number}" for point in points)
        style = {"ha": "left" if side > 0 else "right"} if self.stands else {}
        tip = (
            bolt[-1]
            + (0.8j if self.stands else 1.7j) * side
            + (0.55 * len(label) * lean - 0.6) * (not self.stands)
        )
        self._text(tip, label, 6.5, color=FAULT_INK, weight="bold", **style)
