"""A protection's characteristics, with the points that its relays have measured in the steps of a case."""

import cmath
import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from apps.calc.elements import Element, When
from apps.calc.functions import Function
from apps.calc.result import Plot, Series
from apps.simulation.organs import differential, impedance
from apps.simulation.organs.base import number
from apps.simulation.organs.levels import QUANTITIES
from apps.simulation.protections import OWN_TIME_S
from apps.simulation.reasons import (
    Part,
    amount,
    differential_unit,
    level_read,
    nearest_loop,
    restrained_point,
)

MOST_POINTS = 4
FARTHEST = 4  # a point this many times beyond the zones would shrink them to nothing
LEAST_SHARE = 0.02  # of the lowest pickup: a current under this is as good as none


class Traced(NamedTuple):
    """One comparison of an element, by the number of the step."""

    element: Element
    steps: dict[int, Part]

    @property
    def part(self) -> Part:
        return next(iter(self.steps.values()))


def characteristics(readings: Sequence[tuple[Element, dict[int, Part]]]) -> list[Plot]:
    """Stages that measure one quantity in one place share a plot."""
    groups: dict[tuple[object, ...], list[Traced]] = {}
    for element, steps in readings:
        if element.when == When.CLOSING or element.function == Function.BREAKER_FAILURE:
            continue
        for mains in zip(*(part.mains() for part in steps.values()), strict=True):
            organ = mains[0].organ
            if draw := _DRAWN.get(organ.kind):
                # Relays with other compensation or restraint measure other points.
                own = [organ.values.get(name) for name in ("k0_re", "k0_im", "base_a", "with_zero")]
                traced = Traced(element, dict(zip(steps, mains, strict=True)))
                groups.setdefault((draw, organ.of, organ.points, *own), []).append(traced)
    return [plot for group in groups.values() for plot in _DRAWN[group[0].part.organ.kind](group)]


def _distinct(points: dict[int, complex]) -> Iterator[tuple[int, complex]]:
    """A step that measures what an earlier one did adds nothing."""
    shown: list[complex] = []
    for step, point in points.items():
        if len(shown) < MOST_POINTS and not any(
            cmath.isclose(point, each, rel_tol=0.01, abs_tol=1e-3) for each in shown
        ):
            shown.append(point)
            yield step, point


def _xy(points: Sequence[complex]) -> list[tuple[float, float]]:
    return [(point.real, point.imag) for point in points]


def _outline(part: Part) -> list[complex]:
    values = {name: number(part.organ.values, name) for name in part.organ.values}
    if part.organ.kind == "polygon":
        found = impedance.corners(values)
    else:
        reach, behind = values["reach_ohm"], values["behind_ohm"]
        centre = cmath.rect((reach - behind) / 2, math.radians(values["angle_deg"]))
        found = [centre + cmath.rect((reach + behind) / 2, math.tau * each / 72) for each in range(72)]
    return [-point for point in found] if values["reverse"] else found


def _size_ohm(zone: Traced) -> float:
    return max(map(abs, _outline(zone.part)))


def _planes(group: list[Traced]) -> Iterator[Plot]:
    """Beside a wide back-up zone the others are specks, so they are drawn again without it."""
    title = impedance.LOOPS[group[0].part.organ.of].capitalize()
    near = [each for each in group if _size_ohm(each) <= FARTHEST * min(map(_size_ohm, group))]
    yield from _plane(group, title)
    if FARTHEST / 2 * max(map(_size_ohm, near)) < max(map(_size_ohm, group)):
        yield from _plane(near, f"{title}: ближние ступени")


def _plane(group: list[Traced], title: str) -> Iterator[Plot]:
    widest = max(group, key=_size_ohm)
    way = -1 if widest.part.value("reverse") else 1
    loops = {step: loop for step, part in widest.steps.items() if (loop := nearest_loop(part))}
    points = {step: way * z for step, (_, z) in loops.items() if abs(z) <= FARTHEST * _size_ohm(widest)}
    series = [Series(each.element.name, _xy(_outline(each.part)), "area") for each in group]
    for step, z in _distinct(points):
        series.append(Series(f"шаг {step}, петля {loops[step][0]}", _xy([z]), "points"))
    remarks = [] if points else ["Замер лежит далеко за пределами рисунка."]
    if any(each.part.organ.values.get("load_deg") for each in group):
        remarks.append("Вырез нагрузки не показан.")
    if loops:
        yield Plot("", title, "R, Ом", "X, Ом", series, " ".join(remarks), equal_axes=True)


def _restraint(group: list[Traced]) -> Iterator[Plot]:
    unit = differential_unit(group[0].part)
    read = {step: restrained_point(part) for step, part in group[0].steps.items()}
    points = {step: complex(restraint, current) for step, (current, restraint, _) in read.items()}
    knees = [each.part.value(name) for each in group for name in ("knee", "knee2", "pickup")]
    widest = 1.2 * max(*(point.real for point in points.values()), 2 * group[0].part.value("pickup"))
    along = np.array([sorted({0.0, widest, *(knee for knee in knees if knee < widest)})])
    series = []
    for each in group:
        assert each.part.asked
        needed = differential.threshold(each.part.asked, along)
        series.append(
            Series(each.element.name, list(zip(along[0].tolist(), needed[0].tolist(), strict=True)))
        )
    series += [Series(f"шаг {step}", _xy([point]), "points") for step, point in _distinct(points)]
    labels = f"Тормозной ток, {unit}", f"Дифференциальный ток, {unit}"
    yield Plot("", "Тормозная характеристика", *labels, series, "Защита срабатывает выше характеристики.")


def _time_s(element: Element, multiple: float) -> float:
    if not element.curve:
        return max(element.delay_s, OWN_TIME_S)
    return max(float(element.curve.times_s(np.array([multiple]))[0]) + element.after_s, OWN_TIME_S / 2)


def _time_current(group: list[Traced]) -> Iterator[Plot]:
    quantity, levels = QUANTITIES[group[0].part.organ.of], [each.part.value("level") for each in group]
    read = {step: level_read(part) for step, part in group[0].steps.items()}
    read = {step: value for step, value in read.items() if value > LEAST_SHARE * min(levels)}
    if quantity.unit != "А" or not read or min(levels) <= 0:
        return
    last_a = 2 * max(*levels, *read.values())
    top_s = max(1, *(3 * _time_s(each.element, 1) for each in group))
    series = []
    for (element, _), level in zip(group, levels, strict=True):
        currents = np.geomspace(level, last_a, 40 if element.curve else 2).tolist()
        line = [(current, _time_s(element, max(current / level, 1))) for current in currents]
        series.append(Series(element.name, [(level, top_s), *line]))
    for step, point in _distinct({step: complex(value) for step, value in read.items()}):
        line = [(point.real, OWN_TIME_S / 2), (point.real, top_s)]
        series.append(Series(f"шаг {step}: {amount(point.real, 'А')}", line, "dashed"))
    if picked := [
        (read[step], _time_s(element, max(part.multiple, 1)))
        for element, steps in group
        for step, part in steps.items()
        if part.operates and step in read
    ]:
        series.append(Series("выдержка при этом токе", picked, "points"))
    name = quantity.title[0].upper() + quantity.title[1:]
    yield Plot("", "Времятоковая характеристика", f"{name}, А", "Время, с", series, log_axes=True)


_DRAWN: dict[str, Callable[[list[Traced]], Iterator[Plot]]] = {
    "polygon": _planes,
    "circle": _planes,
    "differential": _restraint,
    "over": _time_current,
}
