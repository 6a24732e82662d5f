"""The currents through a CT, for a method that has no use for them itself. Asked only by the check of CTs."""

from dataclasses import replace
from typing import Any

from apps.calc.declarations import FaultQuantity, ZoneFault, never
from apps.faults import places
from apps.faults.fault import AtNode, BranchEnd, FaultKind, Place
from apps.faults.search.queries import Measure, Query, Sense
from apps.network.model import NetworkModel

KINDS = (FaultKind.THREE_PHASE, FaultKind.PHASE_TO_EARTH, FaultKind.TWO_PHASE_TO_EARTH)
CURRENT_A = (1, 1_000_000)
FOR_CTS = "По желанию: для проверки ТТ."


def _greatest(relay: BranchEnd, where: list[Place]) -> Query:
    return Query(Measure.I_PHASE, Sense.MAX, relay, tuple(where), KINDS)


def on_both_sides(network: NetworkModel, relay: BranchEnd) -> list[Query]:
    """Right before the CT and right behind it; the latter also with the other ends open."""
    ahead = _greatest(relay, [places.just_inside(network.network, relay)])
    return [ahead, replace(ahead, cascade=True), _greatest(relay, [AtNode(relay.node)])]


def _relay(inputs: Any, role: str, network: NetworkModel) -> BranchEnd | None:
    seat = inputs.seats().get(role)
    return network.relay(seat.element, seat.bus) if seat and seat.bus else None


def _at_ct(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    relay = _relay(inputs, role, network)
    return on_both_sides(network, relay) if relay else []


def _outside(inputs: Any, role: str, network: NetworkModel) -> list[Query]:
    if not (relay := _relay(inputs, role, network)):
        return []
    return [_greatest(relay, [AtNode(end.node) for end in (relay, *places.far_ends(network.network, relay))])]


AT_CT = FaultQuantity(
    "ct_greatest_a",
    "I_ТТ.макс",
    "Наибольший фазный ток через ТТ терминала при любом КЗ",
    "А",
    CURRENT_A,
    FOR_CTS,
    never,
    _at_ct,
    in_zone=ZoneFault.ANY,
)
OUTSIDE = FaultQuantity(
    "ct_through_a",
    "I_ТТ.скв",
    "Наибольший фазный ток через ТТ терминала при внешнем КЗ",
    "А",
    CURRENT_A,
    FOR_CTS,
    never,
    _outside,
    in_zone=ZoneFault.OUTSIDE,
)
CT_FAULTS = (OUTSIDE, AT_CT)
