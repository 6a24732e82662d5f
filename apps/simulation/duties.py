"""What each element must see, and must not see, by itself: its sensitivity and the load."""

import cmath
import math
from collections.abc import Iterator, Sequence

import numpy as np

from apps.calc.elements import Duty, When
from apps.calc.numbers import format_number, format_quantity
from apps.simulation.areas import Area
from apps.simulation.cases import Case
from apps.simulation.findings import Finding, Flaw
from apps.simulation.organs.base import Floats, Seen
from apps.simulation.plan import Plan, Settings, in_each
from apps.simulation.ports import Indexes
from apps.simulation.protections import Protection, clears_faults
from apps.simulation.relays import Flags, Relay, Source
from apps.simulation.simulator import LEVEL_ERROR, Simulator, State

ROUNDING = 0.995  # a sensitivity that prints as its limit meets it
LOAD_VOLTAGE = 0.95  # of the rated one
LOAD_ANGLES_DEG = (0, 30, 180)  # by which the current lags


def sensitivity(
    plan: Plan, protection: Protection, area: Area, settings: Settings
) -> tuple[int, list[Finding]]:
    """The number of cases, and the elements that fail their duty in them."""
    simulator = plan.simulator
    numbers = [
        n for n in simulator.relays.of[protection] if simulator.relays.all[n].element.duty != Duty.NONE
    ]
    if not numbers:
        return 0, []
    own, ends = plan.areas.breaker(protection.end), plan.ends(area)
    usual = [*settings.plain, *settings.single]
    cases = [
        *in_each(plan.bolted(ends), settings.all, area),
        *in_each(plan.bolted(plan.along(area, 9)), usual, area),
    ]
    others = tuple(each for each in area.bounds if each != own)
    lone = [case._replace(opened=(*case.opened, *others)) for case in cases]
    whole, main, is_fed = simulator.multiples([State.first(case) for case in (*cases, *lone)], numbers)
    # An organ's other parts only have to operate.
    both = np.where(whole.max(axis=2) >= 1, main, np.minimum(whole.max(axis=2), main)).reshape(
        2, len(cases), -1
    )
    is_fed, is_fed_here = is_fed.reshape(2, -1)
    findings: list[Finding] = []
    for column, number in enumerate(numbers):
        relay = simulator.relays.all[number]
        is_meant = np.array([case.kind.value in relay.element.faults for case in cases], bool)
        counts = is_meant & (is_fed if relay.element.is_unit else is_fed_here)
        findings += _duty(relay, area, cases, both[0, :, column], both[1, :, column], counts)
    shown = tuple(plan.switched(area))
    for finding in findings:
        if finding.element and finding.element.duty == Duty.CASCADE:
            finding.case = finding.case._replace(
                opened=(*finding.case.opened, *(e for e in shown if e != own))
            )
    return len(cases), findings


def _duty(
    relay: Relay, area: Area, cases: Sequence[Case], closed: Floats, lone: Floats, counts: Flags
) -> Iterator[Finding]:
    element = relay.element
    if not counts.any():
        return
    seen = closed if element.duty == Duty.ZONE else np.maximum(closed, lone)
    if element.duty == Duty.NEAR:
        worst, words = int(np.where(counts, seen, -1).argmax()), "даже в самом выгодном случае "
    else:
        worst, words = int(np.where(counts, seen, np.inf).argmin()), ""
    if (value := float(seen[worst])) < ROUNDING * element.margin:
        found, required = format_number(round(value, 2)), format_number(element.margin)
        what = f"Коэффициент чувствительности {words}{found} при норме {required}"
        what = what if value >= 0.005 else f"Не срабатывает {words}".strip()
        count = int((counts & (seen < element.margin)).sum())
        yield Finding(
            Flaw.INSENSITIVE,
            relay.protection,
            element,
            area,
            cases[worst],
            what,
            -value,
            (),
            value,
            element.margin,
            count,
        )


def under_load(simulator: Simulator, protection: Protection) -> Iterator[Finding]:
    """The fault model carries no load, so each stage is shown the working current directly."""
    relays, points = simulator.relays, simulator.screen.points
    numbers = [
        number
        for number in relays.of[protection]
        if clears_faults(own := relays.all[number].element) and not own.is_unit and own.when == When.ALWAYS
    ]
    if not numbers or not protection.load_a:
        return
    own_kv = simulator.plant.scheme.voltages_kv[protection.end.node]
    currents = [cmath.rect(protection.load_a * own_kv, -math.radians(each)) for each in LOAD_ANGLES_DEG]
    each_relay, each_current = np.repeat(numbers, len(currents)), np.tile(currents, len(numbers))
    is_mine = np.array(
        [simulator.plant.scheme.element(end) for end in relays.points]
    ) == simulator.plant.scheme.element(protection.end)

    def source_of(pairs: Indexes) -> Source:
        def seen(at: Indexes) -> Seen:
            rated_v, only_positive = points.rated_v[at], np.array([0, 1, 0])
            current = each_current[pairs] * is_mine[at] / (rated_v * math.sqrt(3) / 1000)
            voltage = LOAD_VOLTAGE * rated_v + 0j
            return Seen(
                current[:, None] * only_positive,
                voltage[:, None] * only_positive,
                current,
                voltage,
                rated_v,
                points.clock[at],
            )

        return Source(seen, lambda senders: senders >= 0, np.zeros((len(pairs), 1)))

    multiples = relays.multiples(each_relay, source_of)[0].max(axis=1).reshape(len(numbers), -1).max(axis=1)
    for number, multiple in zip(numbers, multiples.tolist(), strict=True):
        if multiple * (1 + LEVEL_ERROR) >= 1:
            flaw = Flaw.UNSELECTIVE if multiple >= 1 else Flaw.MARGIN
            how = (
                "Срабатывает"
                if multiple >= 1
                else f"При погрешности {round(100 * LEVEL_ERROR)} % срабатывает"
            )
            what = f"{how} от рабочего тока {format_quantity(protection.load_a, 'А')}"
            yield Finding(flaw, protection, relays.all[number].element, None, Case(None), what, multiple)
