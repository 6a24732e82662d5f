"""What a directional relay misreads of a two-phase fault behind a star-delta transformer at its back.

Two phases then carry half the current of the third, 60° either side of their usual place. In the 90°
connection the one that lags can enter the relay's forward half-plane. Load into the line helps it in.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from apps.faults.errors import MissingData, NetworkError
from apps.faults.fault import AtNode, BranchEnd, Fault, FaultKind
from apps.faults.places import describe_place
from apps.faults.readings import between_phases, phases
from apps.faults.regime import Regime, describe
from apps.faults.search.queries import Measure, Query, Sense
from apps.faults.search.regimes import Planner, Site
from apps.faults.topology import Complexes
from apps.faults.zones.scheme import Kind
from apps.faults.zones.zone import Zone
from apps.network.model import NetworkModel
from apps.protection.common.probes import next_lines, spots_behind, zones_fed_through

ANGLE_ERROR_DEG, LOAD_ANGLE_DEG = 10, 30
LOAD_PARTS = (0, 0.5, 1)


class Relay(NamedTuple):
    end: BranchEnd
    angle_deg: float
    load_a: float  # that may flow the way it looks while the fault is fed the other way
    faces_bus: bool = False


class Misread(NamedTuple):
    current_a: float
    case: str


def _places(network: NetworkModel, zones: Iterable[Zone]) -> list[AtNode]:
    """Behind the transformers of these zones, of the next ones, and of all that they alone feed."""
    around = [
        each
        for zone in zones
        for each in (
            *zones_fed_through(network, zone),
            *(network.zone(line.end) for line in next_lines(network, zone)),
        )
    ]
    spots = spots_behind(network, (each for zone in around for each in zone.leaving(Kind.TRANSFORMER)))
    return list(dict.fromkeys(spot.place for spot in spots if isinstance(spot.place, AtNode)))


def _regimes(
    network: NetworkModel, end: BranchEnd, place: AtNode
) -> dict[tuple[BranchEnd, ...], list[Regime]]:
    """Those of the search, by the breakers that a back-feed opens."""
    own = network.switchgear.scheme.element(end)
    nodes = {node for branch in network.network.branches_of(own) for node in branch.nodes}
    planner = Planner(
        network.prepared, Site(own, frozenset([own]), frozenset({*nodes, place.node})), network.scope
    )
    query = Query(Measure.I_PHASE, Sense.MAX, end, (place,), (FaultKind.TWO_PHASE,))
    found: dict[tuple[BranchEnd, ...], list[Regime]] = {(): [*planner.regimes(query), *network.named_regimes]}
    for transfer in planner.transfers:
        found.setdefault(transfer.opened, []).extend(planner.after_transfer(query, transfer))
    return found


def _read(
    network: NetworkModel, end: BranchEnd, fault: Fault, regimes: Sequence[Regime]
) -> Iterator[tuple[Regime, Complexes, Complexes]]:
    """Without the regimes that leave the fault's place dead, one of which spoils a whole batch."""
    try:
        readings = network.read([fault], regimes, [end])
    except MissingData:
        raise
    except NetworkError:
        if middle := len(regimes) // 2:
            yield from _read(network, end, fault, regimes[:middle])
            yield from _read(network, end, fault, regimes[middle:])
        return
    yield from ((regime, *own[0].phasors(end)) for regime, own in zip(regimes, readings, strict=True))


def misread_a(relay: Relay, currents_a: Complexes, voltages_v: Complexes) -> np.ndarray:
    """Of each reading, by sequence: the greatest current of a phase that is wrongly seen ahead.

    The negative sequence is tried with both signs, so the transformer's vector group need not be known. That
    covers an earth fault behind Y/Yн too, whose currents have the same pattern.
    """

    def is_ahead(current: Complexes, voltage: Complexes, error_deg: float) -> np.ndarray:
        turned = voltage * current.conj() * np.exp(-1j * np.radians(relay.angle_deg))
        return np.asarray(np.abs(np.angle(turned, deg=True)) < 90 + error_deg)

    currents_a = -currents_a if relay.faces_bus else currents_a
    load_a = relay.load_a * np.exp(1j * (np.angle(voltages_v[:, 1:2]) - np.radians(LOAD_ANGLE_DEG)))
    greatest = np.zeros(len(currents_a))
    for signs in ([0, 1, 1], [0, 1, -1]):
        polarising = 1j * between_phases(voltages_v * signs)[:, [1, 2, 0]]
        for part in LOAD_PARTS:
            seen = phases(currents_a * signs + part * load_a * [0, 1, 0])
            wrong = np.where(is_ahead(seen, polarising, ANGLE_ERROR_DEG), np.abs(seen), 0)
            greatest = np.maximum(greatest, wrong.max(axis=1))
    is_behind = ~is_ahead(currents_a[:, 1], voltages_v[:, 1], 0) & (np.abs(currents_a[:, 1]) >= 1)
    return np.where(is_behind, greatest, 0)


def greatest_misread(network: NetworkModel, relay: Relay, behind: Iterable[Zone]) -> Misread | None:
    """None if no phase is misread with more than the load."""
    found = []
    for place in _places(network, behind):
        for opened, regimes in _regimes(network, relay.end, place).items():
            fault = Fault(place, FaultKind.TWO_PHASE, open_ends=opened)
            if relay.end in opened or not (read := list(_read(network, relay.end, fault, regimes))):
                continue
            live, currents_a, voltages_v = zip(*read, strict=True)
            amperes = misread_a(relay, np.array(currents_a), np.array(voltages_v)).round(2)
            words = describe_place(network.network, place), describe(network.network, live[amperes.argmax()])
            found.append(Misread(float(amperes.max()), f"{fault.kind.label}, {'; '.join(words)}"))
    worst = max(found, default=None)
    return worst if worst and worst.current_a > relay.load_a + 1 else None
