"""Draws a result's plots. Series differ by line and marker, so they survive a grey printer."""

import io
import threading
from collections.abc import Callable
from functools import partial
from itertools import cycle, pairwise
from typing import Any

from apps.calc.numbers import format_number
from apps.calc.result import Plot

SIZE_INCHES = (5.6, 4.3)
COLOURS = ["#14508c", "#a8320f", "#1d6b3a", "#6a3d9a", "#7a5a00", "#333333"]
LABELLED_SPAN = 2000  # on a longer log axis only the powers of ten have room for a label
_STYLE: Any = {"font.size": 9, "text.parse_math": False, "svg.hashsalt": "ustavka", "axes.axisbelow": True}
_drawing = threading.Lock()  # matplotlib's settings and font cache are shared by all threads


def render_svg(plot: Plot) -> bytes:
    return picture(SIZE_INCHES, partial(_draw_plot, plot), raster=False)


def render_png(plot: Plot) -> bytes:
    return picture(SIZE_INCHES, partial(_draw_plot, plot), raster=True)


def picture(size_inches: tuple[float, float], draw: Callable[[Any], None], raster: bool) -> bytes:
    """What `draw` puts on a matplotlib figure, as PNG or SVG."""
    # matplotlib takes half a second to import, and most commands draw nothing.
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    with _drawing, rc_context(_STYLE):
        figure, output = Figure(figsize=size_inches), io.BytesIO()
        draw(figure)
        if raster:
            figure.savefig(output, format="png", dpi=200)
        else:
            figure.savefig(output, format="svg", metadata={"Date": None, "Creator": None})
    return output.getvalue()


def _draw_plot(plot: Plot, figure: Any) -> None:
    figure.set_layout_engine("constrained")
    axes = figure.add_subplot(xlabel=plot.x_label, ylabel=plot.y_label)
    _draw_series(axes, plot)
    _dress(axes, plot)
    figure.legend(loc="outside lower center", ncols=2, frameon=False, fontsize=8)


def _draw_series(axes: Any, plot: Plot) -> None:
    markers, dashes = cycle("osD^vP"), cycle(["--", ":", "-."])
    # Time-current curves are many, and all solid: from the second on they carry hollow marks.
    curve_marks = cycle(["", *"sv^Dpx*"] if plot.log_axes else [""])
    for series, colour in zip(plot.series, cycle(COLOURS)):
        style: dict[str, Any] = {"color": colour, "linewidth": 1.5}
        if series.style == "points":
            style |= {"linestyle": "", "marker": next(markers), "markersize": 5}
        elif series.style == "dashed":
            style["linestyle"] = next(dashes)
        elif series.style == "line" and (mark := next(curve_marks)):
            style |= {"marker": mark, "markevery": 0.15, "markersize": 4, "markerfacecolor": "white"}
        for start, stop in pairwise([0, *series.breaks, len(series.points)]):
            xs, ys = ([point[axis] for point in series.points[start:stop]] for axis in (0, 1))
            label = "" if start else series.label
            if series.style == "area":
                axes.fill(xs, ys, facecolor=colour + "1a", edgecolor=colour, linewidth=1.5, label=label)
            else:
                axes.plot(xs, ys, label=label, **style)


def _dress(axes: Any, plot: Plot) -> None:
    if plot.log_axes:
        axes.set(xscale="log", yscale="log")
        axes.tick_params(which="minor", labelleft=False, labelsize=7)
        low, high = axes.get_xlim()
        leading = "123456789" if high / low < 5 else "25" if high / low < LABELLED_SPAN else ""
        axes.xaxis.set_minor_formatter(
            lambda x, _: format_number(round(x, 9)) if f"{x:e}"[0] in leading else ""
        )
    else:
        axes.axhline(0, color="#555555", linewidth=0.7)
        axes.axvline(0, color="#555555", linewidth=0.7)
    if plot.equal_axes:
        axes.set_aspect("equal", adjustable="datalim")
    axes.grid(which="both", color="#dddddd", linewidth=0.6)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(lambda value, _: format_number(round(value, 9)))
