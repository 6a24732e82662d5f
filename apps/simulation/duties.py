"""What each element must see by itself: its sensitivity."""

from collections.abc import Iterator, Sequence
from functools import cache, partial

import numpy as np

from apps.calc.elements import Duty
from apps.calc.functions import Function
from apps.calc.numbers import format_number
from apps.faults.fault import BranchEnd, FaultKind, Place
from apps.faults.places import just_inside
from apps.faults.zones.scheme import Kind
from apps.simulation.areas import Area
from apps.simulation.cases import Case
from apps.simulation.findings import Finding, Flaw
from apps.simulation.organs.base import Floats
from apps.simulation.plan import TOWER_OHM, Plan, Settings, in_each
from apps.simulation.protections import FAR, Protection
from apps.simulation.relays import Flags, Relay
from apps.simulation.simulator import State
from apps.simulation.weak_faults import out_of_step

ROUNDING = 0.995  # a sensitivity that prints as its limit meets it
RESISTANCE_PARTS = (0, 0.25, 0.5, 0.75, 1)  # a healthy phase may come nearest through any of them


def sensitivity(
    plan: Plan, protection: Protection, area: Area, settings: Settings
) -> tuple[int, list[Finding]]:
    """The number of cases, and the elements that fail their duty in them."""
    simulator = plan.simulator
    numbers = [
        n for n in simulator.relays.of[protection] if simulator.relays.all[n].element.duty != Duty.NONE
    ]
    selectors = [n for n in numbers if simulator.relays.all[n].element.duty == Duty.PHASE]
    numbers = [n for n in numbers if n not in selectors]
    findings = [each for number in selectors for each in _selection(plan, number, area, settings)]
    findings += out_of_step(plan, protection, settings)
    if not numbers:
        return 0, findings
    own, ends = plan.areas.breaker(protection.end), plan.ends(area)
    usual = settings.usual
    cases = [
        *in_each(plan.bolted(ends), settings.all, area),
        *in_each(plan.bolted(inner := plan.along(area, 9)), usual, area),
    ]
    # A zone of any size holds a fault right at the relay.
    at_relay = just_inside(plan.network, protection.end)
    is_at_relay = np.array([case.place == at_relay for case in cases], bool)
    others = _other_ends(plan, protection, area)
    lone = [case._replace(opened=(*case.opened, *others)) for case in cases]
    states = [State.first(case) for case in (*cases, *lone)]
    whole, main, is_fed = simulator.multiples(states, numbers)
    both = sensitivities(whole, main).reshape(2, len(cases), -1)
    is_fed, is_fed_here = (is_fed & ~simulator.leaks(states)).reshape(2, -1)
    is_fed_round = cache(partial(_is_fed_round, plan, protection))
    sharing: dict[Function, list[tuple[Relay, Floats, Flags]]] = {}
    for column, number in enumerate(numbers):
        relay = simulator.relays.all[number]
        is_meant = np.array([case.kind.value in relay.element.faults for case in cases], bool)
        is_pilot = relay.element.function == Function.PILOT  # each end has to trip only what it feeds
        counts = is_meant & (is_fed if relay.element.is_unit and not is_pilot else is_fed_here)
        if relay.element.duty == Duty.NEAR and relay.element.function == Function.DISTANCE:
            counts = counts & ~is_at_relay if area.kind == Kind.LINE and inner else counts
        closed, alone = both[:, :, column]
        if relay.element.duty == Duty.SHARED:
            sharing.setdefault(relay.element.function, []).append((relay, np.maximum(closed, alone), counts))
            continue
        if is_pilot and relay.element.duty == Duty.ZONE:
            waits = [is_fed_round(case.regime.out + case.regime.earthed) for case in cases]
            closed = np.where(waits, np.maximum(closed, alone), closed)
            findings += shortfall(
                relay, area, lone, alone, alone, counts
            )  # a line is also tested from one end
        findings += shortfall(relay, area, cases, closed, alone, counts)
    findings += [each for stages in sharing.values() for each in _shared_shortfall(stages, area, cases)]
    shown = tuple(plan.switched(area))
    for finding in findings:
        if finding.element and finding.element.duty in (Duty.CASCADE, Duty.SHARED):
            finding.case = finding.case._replace(
                opened=(*finding.case.opened, *(e for e in shown if e != own))
            )
    return len(cases), findings


def _shared_shortfall(
    stages: Sequence[tuple[Relay, Floats, Flags]], area: Area, cases: Sequence[Case]
) -> Iterator[Finding]:
    """Each stage comes with its sensitivities and the cases that count. The nearest one is named."""
    relays, seen, counts = zip(*stages, strict=True)
    meant, counted = np.where(counts, seen, 0), np.any(counts, axis=0)
    best = meant.max(axis=0)
    nearest = relays[int(meant[:, np.where(counted, best, np.inf).argmin()].argmax())]
    return shortfall(nearest, area, cases, best, best, counted)


def sensitivities(whole: Floats, main: Floats) -> Floats:
    """(state, relay): that of the main comparison, since an organ's other parts only have to operate."""
    greatest = whole.max(axis=2)
    return np.where(greatest >= 1, main, np.minimum(greatest, main))


def _other_ends(plan: Plan, protection: Protection, area: Area) -> tuple[BranchEnd, ...]:
    """Those that open before the last end does. A line's main protection opens no breaker of a tap."""
    own = plan.areas.breaker(protection.end)
    if any(each.function == Function.PILOT for each in protection.elements) and protection.scheme:
        far = map(plan.areas.breaker, plan.plant.ends(protection, FAR))
        return tuple(filter(plan.areas.has_breaker, far))
    return tuple(each for each in area.bounds if each != own)


def _is_fed_round(plan: Plan, protection: Protection, out: tuple[str, ...]) -> bool:
    """An end that gets its supply from the other ends' buses alone sees a fault there only in cascade."""
    scheme, far = plan.plant.scheme, (end.node for end in plan.plant.ends(protection, FAR))
    cut = (
        each.key for key in (*out, scheme.element(protection.end)) for each in plan.network.branches_of(key)
    )
    return not scheme.has_source([protection.end.node], far, cut, out)


def shortfall(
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


def _selection(plan: Plan, number: int, area: Area, settings: Settings) -> Iterator[Finding]:
    """A healthy phase must stay out with a margin. The faulted one may wait for the other ends."""
    relay = plan.simulator.relays.all[number]
    element, others = relay.element, _other_ends(plan, relay.protection, area)

    def faults(places: list[Place]) -> list[Case]:
        bolted = (each for each in plan.bolted(places) if each.kind == FaultKind.PHASE_TO_EARTH)
        return [each._replace(rf_ohm=part * TOWER_OHM) for each in bolted for part in RESISTANCE_PARTS]

    cases = [
        *in_each(faults(plan.ends(area)), settings.all, area),
        *in_each(faults(plan.along(area, 9)), settings.usual, area),
    ]
    lone = [case._replace(opened=(*case.opened, *others)) for case in cases]
    whole, _, is_fed = plan.simulator.multiples([State.first(case) for case in (*cases, *lone)], [number])
    (closed, alone), counts = whole.reshape(2, len(cases), 3), is_fed[len(cases) :]
    yield from shortfall(relay, area, cases, closed[:, 0], alone[:, 0], counts)
    healthy = np.where(counts, closed[:, 1:].max(axis=1), 0)
    if count := int((healthy * element.margin * ROUNDING > 1).sum()):
        worst = int(healthy.argmax())
        flaw, what = Flaw.UNSELECTIVE, "Срабатывает"
        if healthy[worst] < 1:
            flaw, what = (
                Flaw.MARGIN,
                f"При погрешности замера {round(100 * (element.margin - 1))} % срабатывает",
            )
        what += f" на неповреждённой фазе {'BC'[closed[worst, 1:].argmax()]}"
        yield Finding(
            flaw, relay.protection, element, area, cases[worst], what, float(healthy[worst]), count=count
        )
