"""What each element must see by itself: its sensitivity."""

from collections.abc import Iterator, Sequence

import numpy as np

from apps.calc.elements import Duty
from apps.calc.numbers import format_number
from apps.simulation.areas import Area
from apps.simulation.cases import Case
from apps.simulation.findings import Finding, Flaw
from apps.simulation.organs.base import Floats
from apps.simulation.plan import Plan, Settings, in_each
from apps.simulation.protections import Protection
from apps.simulation.relays import Flags, Relay
from apps.simulation.simulator import State

ROUNDING = 0.995  # a sensitivity that prints as its limit meets it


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
