"""Geometry of the single-line diagram and of phasor diagrams; templates turn it into SVG."""

import cmath
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field

from apps.faults.readings import Phasors
from apps.network.layout import lay_out

EDGE_PX, LANE_PX, LINE_PX = 200, 30, 13
RAY_SHARE = 0.6
MARGIN_PX = complex(160, 80)
NAME_CHARACTERS = 22
PHASOR_PX = 100
LETTER_PX, LABEL_GAP_PX = 6.5, 13
LABEL_SIDES = (-1j, 1j, 1, -1, 1 - 1j, 1 + 1j, -1 - 1j, -1 + 1j)  # above, below, right, left; the corners
CAPTION_WEIGHT = 5  # a label may cross a wire, but a figure under it cannot be read


@dataclass
class Stop:
    """A node. One with no name is a tap point or a star point."""

    key: str
    name: str = ""
    caption: str = ""
    attached: list[str] = field(default_factory=list)  # sources, loads and branches that leave the picture
    is_transformer: bool = False
    is_marked: bool = False
    has_fault: bool = False


@dataclass
class Link:
    start: str
    finish: str
    name: str  # shown on hover
    caption: str = ""
    flow: int = 0  # 1: from start to finish; −1: back; 0: no arrow
    is_off: bool = False
    is_transformer: bool = False
    is_marked: bool = False
    fault_at: float | None = None  # as a share of the way


def _xy(point: complex) -> str:
    return f"{point.real:.0f} {point.imag:.0f}"


def _degrees(direction: complex) -> float:
    return cmath.phase(direction) * 180 / cmath.pi


def draw(stops: Sequence[Stop], links: Sequence[Link]) -> dict[str, object]:
    """The context of network/diagram.html, laid out automatically."""
    number = {stop.key: order for order, stop in enumerate(stops)}
    stars = {stop.key for stop in stops if stop.is_transformer}
    edges = [
        (number[e.start], number[e.finish], RAY_SHARE if stars & {e.start, e.finish} else 1) for e in links
    ]
    placed = lay_out(len(stops), edges)
    at = {stop.key: MARGIN_PX + complex(*xy) * EDGE_PX for stop, xy in zip(stops, placed, strict=True)}
    bundles: dict[tuple[str, ...], list[Link]] = {}
    leaving: dict[str, list[complex]] = {stop.key: [] for stop in stops}
    for link in links:
        bundles.setdefault(tuple(sorted((link.start, link.finish))), []).append(link)
    lines, obstacles = [], [(point, CAPTION_WEIGHT) for point in at.values()]
    for (first, second), bundle in bundles.items():
        along = cmath.rect(1, cmath.phase(at[second] - at[first]))
        leaving[first].append(along)
        leaving[second].append(-along)
        for lane, link in enumerate(bundle):
            aside = along * 1j * LANE_PX * (lane - (len(bundle) - 1) / 2)
            lines.append(_line(link, at[link.start], at[link.finish], aside))
            obstacles += _obstacles(link, at[link.start] + aside, at[link.finish] + aside)
    nodes = [_node(stop, at[stop.key], leaving[stop.key], obstacles) for stop in stops]
    width = max(point.real for point in at.values()) + MARGIN_PX.real
    height = max(point.imag for point in at.values()) + MARGIN_PX.imag
    return {"nodes": nodes, "lines": lines, "width": round(width), "height": round(height)}


def _line(link: Link, start: complex, finish: complex, aside: complex) -> dict[str, object]:
    def point(share: float) -> complex:
        return start + (finish - start) * share + aside

    angle = _degrees(finish - start)
    return {
        "link": link,
        "path": f"M{_xy(start)}L{_xy(point(0.15))}L{_xy(point(0.85))}L{_xy(finish)}",
        "middle": f"translate({_xy(point(0.5))})",
        "upright": f"rotate({angle - 180 * round(angle / 180):.0f})",
        "arrow": f"rotate({angle + 180 * (link.flow < 0):.0f})",
        "fault": "" if link.fault_at is None else f"translate({_xy(point(0.15 + 0.7 * link.fault_at))})",
    }


def _obstacles(link: Link, start: complex, finish: complex) -> list[tuple[complex, int]]:
    """Points of a wire and of its caption, each with the cost of covering it."""
    points = [(start + (finish - start) * step / 12, 1) for step in range(1, 12)]
    if link.caption:
        along = cmath.rect(1, cmath.phase(finish - start))
        along *= -1 if along.real < 0 else 1
        middle, half = (start + finish) / 2, along * len(link.caption) * LETTER_PX / 2
        points += [
            (middle + half * end - 1j * along * height_px, CAPTION_WEIGHT)
            for end in (-1, 0, 1)
            for height_px in (3, LINE_PX + 2)
        ]
    return points


def _wrapped(text: str) -> list[str]:
    return textwrap.wrap(text, NAME_CHARACTERS, max_lines=2, placeholder="…")


def _label_side(size: complex, leaving: list[complex], obstacles: list[tuple[complex, int]]) -> complex:
    """Where the label covers least; among equals, straight and away from the node's own branches."""

    def cost(side: complex) -> tuple[int, float, float]:
        centre = side * LABEL_GAP_PX + complex(side.real * size.real, side.imag * size.imag) / 2
        covered = sum(
            weight
            for point, weight in obstacles
            if abs((point - centre).real) < size.real / 2 and abs((point - centre).imag) < size.imag / 2
        )
        return covered, abs(side), round(max(((way / side).real for way in leaving), default=0), 1)

    return min(LABEL_SIDES, key=cost)


def _node(
    stop: Stop, at: complex, leaving: list[complex], obstacles: list[tuple[complex, int]]
) -> dict[str, object]:
    texts = [("station", line) for part in stop.name.split(", ", 1) for line in _wrapped(part)]
    texts += [("figure", stop.caption)] if stop.caption else []
    texts += [("", line) for text in stop.attached for line in _wrapped(text)]
    block_px = LINE_PX * len(texts)
    size = complex(LETTER_PX * max((len(text) for _, text in texts), default=0), block_px)
    near = [(point - at, weight) for point, weight in obstacles if abs(point - at) < EDGE_PX]
    side = _label_side(size, leaving, near)
    corner = side * LABEL_GAP_PX + 1j * (-3 + block_px * (side.imag - 1) / 2)
    return {
        "stop": stop,
        "place": f"translate({_xy(at)})",
        "label": f"translate({_xy(corner)})",
        "anchor": {1: "start", -1: "end"}.get(int(side.real), "middle"),
        "texts": texts,
    }


def phasor_arrows(quantity: Phasors, least: float) -> list[dict[str, str]]:
    """The three phases, the longest reaching the circle. The real axis points up."""
    longest = max(map(abs, quantity.abc))
    arrows = []
    for name, value in zip("ABC", quantity.abc, strict=True):
        if abs(value) >= max(least, longest / 100):
            tip = -1j * value.conjugate() / longest * PHASOR_PX
            label = tip + tip / abs(tip) * 14 + 4j
            arrows.append({"name": name, "path": f"M0 0L{_xy(tip)}", "label": f"translate({_xy(label)})"})
    return arrows
