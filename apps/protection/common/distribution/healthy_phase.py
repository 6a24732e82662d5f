"""What a directional relay misreads of a two-phase fault behind a star-delta transformer at its back.

Two phases then carry half the current of the third, 60° either side of their usual place. In the 90°
connection the one that lags can enter the relay's forward half-plane. Load into the line helps it in.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from apps.calc.declarations import FaultQuantity
from apps.calc.formula import Expr
from apps.calc.note import symbol_of
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.fault_sheet import as_printed
from apps.cards.worksheet import Worksheet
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
from apps.protection.common.distribution import quantities as q
from apps.protection.common.probes import next_lines, spots_behind, zones_fed_through
from apps.simulation.voltage_check import is_live

TITLE = "Ток неповреждённой фазы, который орган направления видит в зоне срабатывания"
ANGLE_DEG, ANGLE_ERROR_DEG, LOAD_ANGLE_DEG = 45, 10, 30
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


class _Readings(NamedTuple):
    regimes: list[Regime]
    currents_a: Complexes
    voltages_v: Complexes


def _read(network: NetworkModel, end: BranchEnd, place: AtNode) -> _Readings:
    """In every regime that leaves both the place and the relay live."""
    scheme, live, phasors = network.switchgear.scheme, [], []

    @cache
    def is_fed(opened: tuple[BranchEnd, ...], closed: tuple[str, ...], out: tuple[str, ...]) -> bool:
        return end not in opened and all(
            is_live(scheme, n, opened, closed, out) for n in (place.node, end.node)
        )

    for opened, regimes in _regimes(network, end, place).items():
        if fed := [each for each in regimes if is_fed(opened, each.closed, (*each.out, *each.earthed))]:
            fault = Fault(place, FaultKind.TWO_PHASE, open_ends=opened)
            phasors += [own[0].phasors(end) for own in network.read([fault], fed, [end])]
            live += fed
    both = np.array(phasors, complex).reshape(-1, 2, 3)
    return _Readings(live, both[:, 0], both[:, 1])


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
    found, kept = [], network.switchgear.derived.setdefault(_Readings, {})
    for place in _places(network, behind):
        if (relay.end, place) not in kept:
            kept[relay.end, place] = _read(network, relay.end, place)
        regimes, currents_a, voltages_v = kept[relay.end, place]
        if regimes:
            amperes = misread_a(relay, currents_a, voltages_v).round(2)
            words = (
                describe_place(network.network, place),
                describe(network.network, regimes[amperes.argmax()]),
            )
            found.append(Misread(float(amperes.max()), f"{FaultKind.TWO_PHASE.label}, {'; '.join(words)}"))
    worst = max(found, default=None)
    return worst if worst and worst.current_a > relay.load_a + 1 else None


def _from_model(sheet: Worksheet, behind: Sequence[Zone], load: Expr | None) -> Expr | None:
    network, start = sheet.network, behind[0].start
    assert network
    angle_deg = sheet.blank().fixed("direction_angle")
    faces_bus = start.node not in behind[0].nodes
    relay = Relay(
        start, float(ANGLE_DEG if angle_deg is None else angle_deg), load.value if load else 0, faces_bus
    )
    if not (found := greatest_misread(network, relay, behind)):
        sheet.note.remark("КЗ за трансформаторами за спиной орган направления видит верно.", PRACTICE)
        return None
    entry = sheet.note.given(
        "network:healthy_phase" + ":reverse" * faces_bus,
        TITLE,
        symbol="I_неп.обр" if faces_bus else "I_неп",
        value=as_printed(found.current_a, "А"),
        unit="А",
        text=found.case + "; с нагрузкой" * bool(load),
        owner="Модель сети",
    )
    return symbol_of(entry)


def healthy_phase_conditions(
    sheet: Worksheet,
    behind: Sequence[Zone] | None,
    typed: FaultQuantity,
    at_bus: Expr | None,
    load: Expr | None,
) -> list[Condition]:
    """`behind` are the zones at the relay's back, if there is a model.

    `typed` is the current of a three-phase fault behind a transformer there, and `at_bus` its upper bound.
    """
    is_typed = sheet.data.fault_value(typed, q.ROLE) is not None
    current = None
    if behind and not is_typed:
        current = _from_model(sheet, behind, load)
    elif three_phase := sheet.fault(typed, q.ROLE) if is_typed else at_bus:
        if not is_typed:
            sheet.note.warn(
                f"Не задано: «{typed.title}». Направленные ступени отстроены по току КЗ у выключателя."
            )
        half = three_phase / 2
        current = sheet.note.step("I_неп", half + load if load else half, TITLE, unit="А", ref=PRACTICE)
    if current is None:
        return []
    margin = sheet.coefficient(q.HEALTHY_PHASE_MARGIN)
    return [Condition("отстройка от двухфазного КЗ за трансформатором Y/Δ", margin * current, PRACTICE)]


def set_direction_angle(sheet: Worksheet) -> None:
    with sheet.note.section("Орган направления мощности"):
        usual = Condition("обычный угол для 90-градусной схемы", ANGLE_DEG, PRACTICE)
        sheet.blank().choose("direction_angle", prefer=usual)
        sheet.note.warn(
            "Есть направленные ступени. Принято, что при близком трёхфазном КЗ орган "
            "направления работает по памяти: иначе у них есть мёртвая зона. Сверьте это с устройством."
        )
