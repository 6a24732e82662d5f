"""A terminal's current circuits, where a method knows more of them than its seat tells."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum

from apps.calc.formula import Expr
from apps.calc.result import PRACTICE
from apps.grid.models import CurrentTransformer

Current = Callable[[], Expr | None]  # asked only where the register has the data to use it


class Loop(Enum):
    """How many times the cable's core and the devices load one CT in the fault that governs."""

    THREE_PHASE = (1, 1, "звезда, трёхфазное КЗ")
    WITH_RETURN = (2, 1, "звезда, ток идёт и по обратному проводу")
    DELTA = (3, 3, "треугольник")

    def __init__(self, cores: int, devices: int, title: str) -> None:
        self.cores, self.devices, self.title = cores, devices, title


@dataclass(frozen=True)
class Capability:
    burden: Expr
    limit_factor: Expr


@dataclass
class CtCircuit:
    """A current that is left out is that of the terminal's own seat."""

    ct: CurrentTransformer
    key: str = "own"
    place: str = ""  # follows «ТТ»: «стороны ВН»
    index: str = ""  # tells its symbols from those of the terminal's other CTs
    load: Current | None = None
    through: Current | None = None  # the greatest for a fault outside the zone
    greatest: Current | None = None  # for any fault
    loop: Loop = Loop.WITH_RETURN
    side: str = ""  # of a transformer: the place of the stages that it feeds
    input_limit: tuple[float, str] | None = None  # in rated currents, with its clause, where a source has it
    ref: str = PRACTICE  # of the demand for 10 %
    capability: Capability | None = None

    @property
    def name(self) -> str:
        return f"ТТ {self.place}".rstrip()
