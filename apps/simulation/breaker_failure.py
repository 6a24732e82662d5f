"""УРОВ must act when its breaker sticks, whatever has tripped it, and must let go once it has opened."""

from collections.abc import Iterator

import numpy as np

from apps.calc.functions import Function
from apps.calc.numbers import format_quantity
from apps.faults.fault import AtNode, BranchEnd, Place
from apps.faults.places import just_inside
from apps.simulation.areas import BUS, Area
from apps.simulation.cases import Case, Stance
from apps.simulation.findings import Finding, Flaw
from apps.simulation.judge import Judge
from apps.simulation.load import VOLTAGE, main_multiples
from apps.simulation.plan import Plan, Settings, in_each
from apps.simulation.protections import NEUTRAL, Protection, clears_faults
from apps.simulation.relays import Relay
from apps.simulation.simulator import Simulator, State

# Assumed: what the CT's dying secondary current and the terminal's own noise leave, of the CT's rating.
RESIDUAL = 0.02
MARGIN = 1.2  # at the weakest fault that trips the breaker, for the errors of two relays
FAINT = 0.15  # of the CT's rating: a fault that draws less can wait for a back-up
LIGHT_LOAD = 0.3  # assumed: a night's load, of the greatest working current


def with_breaker_stuck(
    plan: Plan, judge: Judge, protection: Protection, zone: Area, settings: Settings
) -> Iterator[Finding]:
    relays = plan.simulator.relays
    for number in relays.of[protection]:
        if (relay := relays.all[number]).element.function == Function.BREAKER_FAILURE and relay.opens:
            yield from _held_by_residual(relay)
            yield from _idle(plan, judge, number, zone, settings)
            yield from _blind(plan, number, zone, settings)
            yield from _blind_to_load(plan.simulator, number)


def stuck_cases(plan: Plan, protection: Protection, zone: Area, settings: Settings) -> list[Case]:
    ends, own = plan.ends(zone), plan.areas.breaker(protection.end)
    faults = [case._replace(stuck=(own,)) for case in (*plan.bolted(ends), *plan.arcs(ends))]
    return list(in_each(faults, plan.in_service(own, settings), zone))


def _held_by_residual(relay: Relay) -> Iterator[Finding]:
    element, residual_a = relay.element, RESIDUAL * relay.element.ct_rated_a
    if 0 < element.pickup <= residual_a:
        what = (
            "Реле тока не возвращается после отключения исправного выключателя: его удерживает "
            f"остаточный ток {format_quantity(round(residual_a, 1), 'А')}"
        )
        yield Finding(Flaw.UNSELECTIVE, relay.protection, element, None, Case(None), what)


def _blind_to_load(simulator: Simulator, number: int) -> Iterator[Finding]:
    """After a trip that needs no fault current, only the load shows that the breaker has stuck."""
    relays = simulator.relays
    protection, element = relays.all[number][:2]
    own = (relays.all[each] for each in relays.of[protection])
    starts = [
        f"от «{each.element.name}»"
        for each in own
        if each.element.function == Function.EARTH_FAULT and each.opens
    ]
    starts += ["от внешней защиты"] * element.has_outside_start
    if not (starts and protection.load_a):
        return
    light_a = LIGHT_LOAD * protection.load_a
    shown_a = np.array([[0, max(light_a, FAINT * element.ct_rated_a), 0]], complex)
    (multiple,) = main_multiples(simulator, protection, np.array([number], np.intp), shown_a, VOLTAGE)
    if multiple < MARGIN:
        what = (
            f"При отключении {starts[0]} через отказавший выключатель может идти только ток нагрузки, "
            f"около {format_quantity(round(light_a), 'А')}: реле тока не чувствует его с запасом"
        )
        yield Finding(Flaw.INSENSITIVE, protection, element, None, Case(None), what, -float(multiple))


def _idle(plan: Plan, judge: Judge, number: int, zone: Area, settings: Settings) -> Iterator[Finding]:
    """Only the zone's own protections act: whether a remote one outruns УРОВ is the audit's question."""
    simulator, relay = plan.simulator, plan.simulator.relays.all[number]
    own = plan.areas.breaker(relay.protection.end)
    cases = stuck_cases(plan, relay.protection, zone, settings)
    acting = frozenset((*plan.plant.guarding[zone], relay.protection))
    rights = [judge.arbiter.rights(case._replace(stuck=())) for case in cases]
    stances = {each: Stance(tuple(each.stand_ins), only=acting) for each in rights}
    left = [
        outcome
        for outcome, each in zip(simulator.run(cases, [stances[r] for r in rights]), rights, strict=True)
        if outcome.cleared_s is None
        if own in each.stand_ins or any(own in trip.opens for trip in outcome.trips)
        if all(trip.element.function != Function.BREAKER_FAILURE for trip in outcome.trips)
    ]
    states = [State.at(each.case, each.steps[-1]) for each in left]
    if not states:
        return
    multiples = simulator.multiples(states, [number])[0].max(axis=(1, 2))
    is_fed_here = simulator.multiples(_alone(plan, relay.protection, zone, states), [number])[2]
    for state, multiple in zip(states, multiples * is_fed_here * ~simulator.leaks(states), strict=True):
        if 0 < multiple < 1:
            what = "Не действует: ток через отказавший выключатель меньше уставки реле тока"
            yield Finding(Flaw.UNCLEARED, relay.protection, relay.element, zone, state.case, what, -multiple)


def _alone(plan: Plan, protection: Protection, area: Area, states: list[State]) -> list[State]:
    """Once all else has opened, and a generator's field is dead."""
    own = plan.areas.breaker(protection.end)
    others: set[BranchEnd] = {each for each in area.bounds if each != own and plan.areas.has_breaker(each)}
    if area.kind != BUS:
        others.update(plan.plant.ends(protection, NEUTRAL))
    return [state._replace(opened=state.opened | others) for state in states]


def _blind(plan: Plan, number: int, zone: Area, settings: Settings) -> Iterator[Finding]:
    """A fault grows weaker until no stage trips for it. УРОВ must see it as long as any does."""
    simulator, relays = plan.simulator, plan.simulator.relays
    protection, element = relays.all[number][:2]
    own = plan.areas.breaker(protection.end)
    starters = [
        n
        for each in plan.plant.guarding[zone]
        for n in relays.of[each]
        if own in relays.all[n].opens and clears_faults(relays.all[n].element)
    ]
    place: Place = AtNode(zone.nodes[0]) if zone.kind == BUS else just_inside(plan.network, protection.end)
    faults = [case._replace(stuck=(own,)) for case in plan.fading(place)]
    cases = list(in_each(faults, plan.in_service(own, settings)[-1:], zone))
    if not (starters and cases):
        return
    states = _alone(plan, protection, zone, [State.first(case) for case in cases])
    whole, _, is_fed = simulator.multiples(states, [number, *starters])
    multiples = whole.max(axis=2)
    is_meant = np.array([[c.kind.value in relays.all[n].element.faults for n in starters] for c in cases])
    starting = multiples[:, 1:] * is_meant
    missed = (starting.max(axis=1) >= 1) & (multiples[:, 0] < MARGIN) & is_fed & ~simulator.leaks(states)
    missed &= multiples[:, 0] * element.pickup >= FAINT * element.ct_rated_a
    if missed.any():
        first = int(np.where(missed, multiples[:, 0], -1).argmax())
        starter = relays.all[starters[int(starting[first].argmax())]].element
        what = f"Реле тока не чувствует с запасом слабое КЗ, при котором срабатывает «{starter.name}»"
        yield Finding(
            Flaw.INSENSITIVE, protection, element, zone, cases[first], what, count=int(missed.sum())
        )
