"""Puts a card's modelled quantities on its circuit, each under the fault that gave it."""

from collections.abc import Sequence
from functools import lru_cache, partial
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

from apps.calc.circuit import Circuit, Component, FaultCase, FaultPoint, RelayPoint, Working
from apps.cards.circuit.extent import Focus
from apps.cards.circuit.figures import figure, impedance, polar
from apps.cards.circuit.scheme import Scheme
from apps.faults.fault import EARTH_KINDS, AtNode, BranchEnd, OnBranch, Place
from apps.faults.network import Network
from apps.faults.readings import Phasors
from apps.faults.search.equivalent import AtRelay, Equivalent, sequences_of
from apps.faults.search.queries import Extreme, Measure, Point, Query
from apps.faults.stamps import POSITIVE
from apps.network.model import NetworkModel

CIRCUITS_KEPT = 256
PLACES_OF_PHASORS, PLACES_OF_SHARES = 2, 7  # hundredths of an ampere or a volt
LEAST_CHANGE = 0.01  # amperes or volts at the fault, under which a share of them means nothing


class Found(NamedTuple):
    """A quantity of the note and the case that gave it."""

    title: str
    symbol: str
    owner: str
    value: float
    unit: str
    case: Extreme
    asked: Query | BranchEnd  # a relay, where the method made the value of its currents and voltages
    formula: str = ""

    @property
    def points(self) -> list[Point]:
        if isinstance(self.asked, BranchEnd):
            return [self.asked]
        return [point for point in (self.asked.at, self.asked.divided_by) if point]

    @property
    def measure(self) -> Measure | None:
        return self.asked.measure if isinstance(self.asked, Query) else None

    @property
    def with_load(self) -> bool:
        return isinstance(self.asked, BranchEnd) or self.asked.with_load


_kept: WeakKeyDictionary[NetworkModel, Any] = WeakKeyDictionary()


def circuit_of(model: NetworkModel, found: Sequence[Found], anchor: str, others: Sequence[str]) -> Circuit:
    """`anchor` is the protected element, if the model has it. An edit of a card repeats the same cases."""
    if model not in _kept:
        _kept[model] = lru_cache(CIRCUITS_KEPT)(partial(_circuit, model.network, model.title))
    circuit: Circuit = _kept[model](tuple(found), anchor, tuple(others))
    return circuit


def _circuit(
    network: Network, title: str, found: tuple[Found, ...], anchor: str, others: tuple[str, ...]
) -> Circuit:
    focus = _focus(network, found, anchor)
    scheme = Scheme(network, focus)
    by_case: dict[tuple[object, ...], list[Found]] = {}
    points: dict[Place, FaultPoint] = {}
    for each in found:
        by_case.setdefault((each.case.fault, each.case.regime), []).append(each)
    cases = []
    for own in by_case.values():
        place = own[0].case.fault.place
        assert place
        point = points.setdefault(place, _point(scheme, place, len(points) + 1))
        cases.append(_case(scheme, point, own))
    cases.sort(key=lambda case: case.point)
    parts = scheme.nodes, scheme.branches, scheme.couplings, tuple(points.values()), tuple(cases)
    return Circuit(title, focus.with_earth, *parts, others)


def _focus(network: Network, found: Sequence[Found], anchor: str) -> Focus:
    faults, regimes = [each.case.fault for each in found], [each.case.regime for each in found]
    ends = [point for each in found for point in each.points]
    branches = {end.branch for end in ends if isinstance(end, BranchEnd)}
    branches |= {fault.place.branch for fault in faults if isinstance(fault.place, OnBranch)}
    branches |= (
        {branch.key for branch in network.branches_of(anchor) if branch.carries_load} if anchor else set()
    )
    return Focus(
        frozenset(fault.place.node for fault in faults if isinstance(fault.place, AtNode)),
        frozenset(branches),
        frozenset(key for regime in regimes for key in (*regime.out, *regime.earthed, *regime.closed)),
        frozenset(tap for regime in regimes for tap in regime.taps),
        with_earth=any(fault.kind in EARTH_KINDS for fault in faults),
        with_motors=any(regime.with_motors for regime in regimes),
    )


def _point(scheme: Scheme, place: Place, number: int) -> FaultPoint:
    if isinstance(place, AtNode):
        return FaultPoint(number, node=scheme.node_number[place.node])
    position = 1 - place.position if place.branch in scheme.merged_into else place.position
    return FaultPoint(number, branch=scheme.branch_number[place.branch], position=figure(position))


def _triple(phasors: Phasors) -> tuple[complex, ...]:
    return phasors.zero, phasors.positive, phasors.negative


def _case(scheme: Scheme, point: FaultPoint, found: list[Found]) -> FaultCase:
    case = found[0].case
    assert case.equivalent
    at_fault = case.equivalent.at_fault
    return FaultCase(
        point.number,
        case.fault.kind.value,
        case.place_words,
        case.regime_words,
        figure(case.fault.r_fault_ohm),
        figure(case.equivalent.prefault_v),
        tuple(map(impedance, case.equivalent.z_ohm)),
        tuple(polar(each, PLACES_OF_PHASORS) for each in _triple(at_fault.current_a)),
        tuple(polar(each, PLACES_OF_PHASORS) for each in _triple(at_fault.voltage_v)),
        polar(max(map(abs, at_fault.current_a.abc)), PLACES_OF_PHASORS)[0],
        tuple(_working(scheme, each) for each in found),
    )


def _working(scheme: Scheme, found: Found) -> Working:
    equivalent = found.case.equivalent
    assert equivalent
    relays = {relay.end: relay for relay in equivalent.relays}
    points = tuple(
        _relay(scheme, found, equivalent, relays[point]) if isinstance(point, BranchEnd) else None
        for point in found.points
    )
    named = found.title, found.symbol, found.owner, found.value, found.unit
    measure = found.measure.value if found.measure else ""
    stands_for_zero = bool(measure and found.value and not found.case.value)
    return Working(*named, measure, points, found.with_load, stands_for_zero, found.formula)


def _relay(scheme: Scheme, found: Found, equivalent: Equivalent, relay: AtRelay) -> RelayPoint:
    def components(
        at_fault: Sequence[complex], before: Phasors, during: Phasors, with_load: bool = True
    ) -> tuple[Component, ...]:
        parts = []
        for sequence in sequences_of(found.case.fault.kind):
            was, change = _triple(before)[sequence], _triple(during)[sequence] - _triple(before)[sequence]
            is_felt = min(abs(at_fault[sequence]), abs(change)) >= LEAST_CHANGE
            share = polar(change / at_fault[sequence] if is_felt else 0, PLACES_OF_SHARES)
            was = was if with_load and abs(was) >= LEAST_CHANGE else 0
            value = polar(was + change * is_felt, PLACES_OF_PHASORS)
            parts.append(Component(sequence, share, polar(was, PLACES_OF_PHASORS), value))
        return tuple(parts)

    at_fault, measure = equivalent.at_fault, found.measure
    currents = voltages = tuple[Component, ...]()
    if measure is None or measure.is_current or measure == Measure.X1:
        total = _triple(at_fault.current_a)
        currents = components(total, relay.before.current_a, relay.during.current_a, found.with_load)
    if measure is None or not measure.is_current:
        drops = list(_triple(at_fault.voltage_v))
        drops[POSITIVE] -= equivalent.prefault_v
        voltages = components(drops, relay.before.voltage_v, relay.during.voltage_v)
    number, node = scheme.branch_number[relay.end.branch], scheme.node_number[relay.end.node]
    return RelayPoint(number, node, currents, voltages)
