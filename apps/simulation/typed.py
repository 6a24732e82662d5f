"""Elements of the protections that have no card: typed stages, imported ones and fuses."""

import cmath
import math
from collections.abc import Iterable, Iterator

from apps.calc.curves import Stage
from apps.calc.elements import ALL_FAULTS, OWN, USUAL_FAULTS, Element, Organ
from apps.calc.functions import Function
from apps.faults.fault import BranchEnd
from apps.simulation.areas import Areas
from apps.simulation.organs.base import INSIDE
from apps.simulation.protections import ZONE, Protection, answering, faces_its_bus

PHASE_ANGLE_DEG, ZERO_ANGLE_DEG, LINE_ANGLE_DEG = 45.0, 70.0, 70.0  # assumed where nobody states them
START = "start"  # the signal by which a feeder blocks its bus's logic protection
_BY_EARTH_CURRENT = (Function.ZERO_SEQUENCE, Function.EARTH_FAULT)


def by_current(function: Function, stage: Stage, direction: str = "none", **relay: float) -> Element:
    """`relay` holds what is known of the directional relay, as the values of its organ."""
    is_earth = function in _BY_EARTH_CURRENT
    organ = Organ("over", "3I0" if is_earth else "I", values={"level": stage.pickup_a})
    if direction != "none":
        values = {"angle_deg": ZERO_ANGLE_DEG if is_earth else PHASE_ANGLE_DEG, **relay}
        values["reverse"] = direction == "reverse"
        pointer = Organ("direction", "zero" if is_earth else "phase", values=values)
        organ = Organ("each_phase", parts=(organ, pointer))
    return Element(
        function,
        stage.name,
        organ,
        stage.time_s(10 * stage.pickup_a),
        None if stage.is_definite else stage,
        sends=START if function == Function.OVERCURRENT else "",
        faults=USUAL_FAULTS.get(function, ()),
    )


def fuse(stage: Stage) -> Element:
    organ = Organ("over", "I", values={"level": stage.pickup_a})
    delay_s = stage.time_s(10 * stage.pickup_a)
    return Element(Function.OVERCURRENT, stage.name, organ, delay_s, stage, faults=ALL_FAULTS)


def by_reach(
    name: str, reach_ohm: float, delay_s: float, direction: str, line_ohm: complex | None
) -> Element:
    """A circle through the origin, with its diameter along the line."""
    angle_deg = math.degrees(cmath.phase(line_ohm)) if line_ohm else LINE_ANGLE_DEG
    values = {"reach_ohm": reach_ohm, "angle_deg": angle_deg, "reverse": direction == "reverse"}
    organ = Organ("circle", "phases", values=values)
    return Element(Function.DISTANCE, name, organ, delay_s, faults=USUAL_FAULTS[Function.DISTANCE])


def ideal(name: str, delay_s: float) -> Element:
    return Element(Function.DIFFERENTIAL, name, Organ(INSIDE), delay_s, trips=(OWN, ZONE), faults=ALL_FAULTS)


def standing(
    areas: Areas,
    name: str,
    end: BranchEnd,
    stages: Iterable[tuple[Element, str]],
    load_a: float | None = None,
) -> Iterator[Protection]:
    """Each stage comes with its direction. Those that look at the bus are a protection of the bus."""
    sides: dict[bool, list[Element]] = {}
    for element, direction in stages:
        is_either = direction == "none" and not element.is_unit and element.function != Function.DISTANCE
        sides.setdefault(faces_its_bus(areas, end) if is_either else direction == "reverse", []).append(
            element
        )
    for faces_bus, elements in sides.items():
        yield Protection(name, end, tuple(elements), answering(elements), faces_bus, load_a=load_a)
