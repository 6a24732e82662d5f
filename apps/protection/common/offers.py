"""What a calculation offers to those above it."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cache
from typing import Any

from pydantic import TypeAdapter

from apps.calc.curves import DEFINITE
from apps.calc.note import Note
from apps.calc.result import Result
from apps.cards.models import Calculation
from apps.protection.common.time_current import Protection

OVERCURRENT = "overcurrent"  # the key in `note.offers`
REVERSE = "reverse"  # holds the same keys for the stages that look at the bus
ROOM = "overcurrent_room"
TIE_METHOD = "tie-recloser"  # its two directions feed the two feeders
CLEARING = "overcurrent_clearing_s"  # of the weakest fault on its own line


@dataclass(frozen=True)
class Room:
    """What limits a stage's pickup, whatever the settings below it. Currents are those at `voltage_kv`."""

    name: str
    voltage_kv: float
    load_a: float
    lowest_a: float  # by its load
    ceilings_a: Sequence[float]  # the highest pickup that each of its sensitivities allows
    curves: Sequence[int] = (DEFINITE,)


def publish_room(note: Note, room: Room) -> None:
    """Of several stages, offer the one nearest the load first."""
    note.offers.setdefault(ROOM, []).append(asdict(room))


def rooms_of(result: Result) -> list[Room]:
    return [Room(**each) for each in result.offers.get(ROOM, [])]


@cache
def _adapter() -> TypeAdapter[Protection]:
    return TypeAdapter(Protection)


def publish(note: Note, protection: Protection) -> None:
    """Offer it to the calculations above. Of several in one calculation, offer the one nearest the source."""
    note.offers[OVERCURRENT] = _adapter().dump_python(protection, mode="json")


def offered(result: Result, *, reverse: bool = False) -> Protection | None:
    offers = result.offers.get(REVERSE, {}) if reverse else result.offers
    return _adapter().validate_python(offers[OVERCURRENT]) if OVERCURRENT in offers else None


def offer_of(calculation: Calculation, key: str) -> Any:
    """None until the calculation has a result; False if the result offers no such thing."""
    latest = calculation.revisions.order_by("-number").first()
    return latest.result.offers.get(key, False) if latest and latest.result else None


def overcurrent_offer_problem(calculation: Calculation) -> str:
    if offer_of(calculation, OVERCURRENT) is False:
        return "В этом расчёте нет токовой защиты, с которой можно согласоваться."
    return ""
