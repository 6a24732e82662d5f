"""What a method declares that it needs besides equipment: coefficients and fault quantities."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from apps.calc.numbers import format_number

GRADING_STEP_KEYS = ("step_s", "ring_step_s", "grading_step_s")


@dataclass(frozen=True)
class Coefficient:
    key: str
    symbol: str
    title: str
    default: float
    ref: str
    limits: tuple[float, float]  # beyond these a value is a typing error and is refused
    recommended: tuple[float, float] | None = None  # the source's range; else its one value
    unit: str = ""

    @property
    def is_grading_step(self) -> bool:
        return self.key in GRADING_STEP_KEYS

    @property
    def recommended_range(self) -> tuple[float, float]:
        return self.recommended or (self.default, self.default)

    @property
    def recommended_text(self) -> str:
        return "–".join(dict.fromkeys(format_number(end) for end in self.recommended_range))

    def is_recommended(self, value: float) -> bool:
        low, high = self.recommended_range
        return low <= value <= high


def always(inputs: Any) -> bool:
    return True


def never(inputs: Any) -> bool:
    return False


class ZoneFault(Enum):
    """Currents by which the limits on time and the CTs are checked, whatever the family."""

    NEAR = auto()  # the greatest, right at the relay
    FAR = auto()  # the greatest at the far end of a line
    LEAST = auto()  # the least anywhere in the zone
    REVERSE_LEAST = auto()  # the same in the zone of the stages that look at the bus
    THROUGH = auto()  # the greatest on a transformer's HV side, for a fault behind it
    BEHIND = auto()  # the greatest for a fault on the relay's own bus
    # Those above may be of a three-phase fault alone; these two are of the worst kind.
    OUTSIDE = auto()  # the greatest for any fault outside the zone
    ANY = auto()  # the greatest wherever the fault lies


@dataclass(frozen=True)
class FaultQuantity:
    """A current or a voltage at one terminal in the worst regime."""

    key: str
    symbol: str
    title: str
    unit: str
    limits: tuple[float, float]
    hint: str = ""
    required: Callable[[Any], bool] = always  # asked of the method's inputs
    # Of the inputs, a role and a NetworkModel: the queries whose worst answer is this quantity.
    # Without it, or with no queries, the quantity can only be typed.
    probe: Callable[[Any, str, Any], Sequence[Any]] | None = None
    roles: tuple[str, ...] = ()  # the terminals that need it; none means all
    in_zone: ZoneFault | None = None

    @property
    def is_typed_only(self) -> bool:
        """For templates, which would call `probe` if they looked at it."""
        return self.probe is None
