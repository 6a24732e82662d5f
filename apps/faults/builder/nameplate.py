"""Equipment as its documents describe it. Keys are the caller's; an item's key becomes its element's key."""

import math
from dataclasses import dataclass

from apps.faults.errors import NetworkError
from apps.faults.network import SourceLevel


@dataclass(frozen=True)
class Bus:
    key: str
    name: str
    u_nom_kv: float


@dataclass(frozen=True)
class Section:
    length_km: float
    r1_ohm_per_km: float
    x1_ohm_per_km: float
    r0_ohm_per_km: float
    x0_ohm_per_km: float
    b1_us_per_km: float = 0.0
    b0_us_per_km: float = 0.0


@dataclass(frozen=True)
class Spur:
    """A tap off a line. With a breaker of its own it is a full end, as on a three-ended line."""

    at_km: float  # from the line's from_bus
    bus: str
    sections: tuple[Section, ...]  # none: the substation stands right under the line
    has_breaker: bool = False


@dataclass(frozen=True)
class Line:
    key: str
    name: str
    from_bus: str
    to_bus: str
    sections: tuple[Section, ...]
    spurs: tuple[Spur, ...] = ()
    in_service: bool = True


@dataclass(frozen=True)
class Coupling:
    """Two lines on a common route. Each start is counted from that line's own from_bus."""

    first: str
    second: str
    r0_ohm_per_km: float
    x0_ohm_per_km: float
    length_km: float | None = None  # None: the whole of both lines
    first_start_km: float = 0.0
    second_start_km: float = 0.0
    opposite: bool | None = (
        None  # whether they are written in opposite directions; None: tell by a common bus
    )


@dataclass(frozen=True)
class Winding:
    bus: str | None  # None: nothing is connected
    u_kv: float
    neutral_ohm: complex | None = 0j  # where the vector group brings the neutral out; None: left unearthed


@dataclass(frozen=True)
class WindingPair:
    """A short-circuit test, referred to the transformer's rated power and to the voltage of the tap."""

    uk_percent: float
    pk_kw: float = 0.0
    uk_lowest_tap_percent: float | None = None
    uk_highest_tap_percent: float | None = None


@dataclass(frozen=True)
class TapChanger:
    """Positions run from −steps_down to +steps_up; a positive one raises the winding's voltage."""

    step_percent: float
    steps_down: int
    steps_up: int
    position: int = 0
    winding: int = 0  # index into the windings
    in_neutral: bool = False  # of an autotransformer: both its windings gain the volts that `winding` does


@dataclass(frozen=True)
class Transformer:
    key: str
    name: str
    s_mva: float
    windings: tuple[Winding, ...]  # two or three, in the order of the vector group
    pairs: tuple[WindingPair, ...]  # 1–2; or 1–2, 1–3, 2–3
    vector_group: str  # "YNd11", "YNyn0d11", "YNa0d11", "Yн/Д-11", "Yн авто/Д-0-11"
    tap_changer: TapChanger | None = None
    z0_to_z1: float = 1.0
    # Seen from the earthed winding where no delta closes the zero-sequence path: Y/Yн, Y/Zн.
    z0_open_circuit_ohm: complex | None = None
    in_service: bool = True


@dataclass(frozen=True)
class Generator:
    key: str
    name: str
    bus: str
    s_mva: float
    u_kv: float
    xd_subtransient_pu: float
    emf_pu: float
    x2_pu: float | None = None
    r_pu: float = 0.0
    x0_pu: float | None = None
    neutral_ohm: complex | None = None  # None: isolated
    angle_deg: float = 0.0
    in_service: bool = True


@dataclass(frozen=True)
class Motor:
    key: str
    name: str
    bus: str
    s_mva: float
    u_kv: float
    z_pu: complex  # subtransient
    emf_pu: float
    in_service: bool = True


@dataclass(frozen=True)
class System:
    key: str
    name: str
    bus: str
    maximum: SourceLevel
    minimum: SourceLevel | None = None
    angle_deg: float = 0.0
    in_service: bool = True


@dataclass(frozen=True)
class Coupler:
    key: str
    name: str
    from_bus: str
    to_bus: str
    closed: bool = True


@dataclass(frozen=True)
class Impedance:
    """A series reactor; or, with EARTH as to_bus, a load, a shunt reactor or an earthing transformer."""

    key: str
    name: str
    from_bus: str
    to_bus: str
    z1_ohm: complex | None
    z0_ohm: complex | None
    in_service: bool = True
    is_capacitor: bool = False


@dataclass(frozen=True)
class TwinReactor:
    key: str
    name: str
    middle_bus: str
    buses: tuple[str, str]
    z_ohm: complex  # of one branch while the other carries nothing
    coupling_factor: float
    in_service: bool = True


Equipment = (
    Bus | Line | Coupling | Transformer | Generator | Motor | System | Coupler | Impedance | TwinReactor
)


def level_from_currents(
    u_kv: float, i_three_phase_ka: float, i_phase_to_earth_ka: float | None, x_to_r: float = math.inf
) -> SourceLevel:
    """A system from the fault currents that it alone feeds into its bus; None for an isolated neutral."""
    if not (u_kv > 0 and i_three_phase_ka > 0 and x_to_r > 0):
        raise NetworkError("Напряжение, ток трёхфазного КЗ и отношение X/R системы должны быть больше нуля.")
    angle = math.atan(x_to_r)
    volts = u_kv / math.sqrt(3) * complex(math.cos(angle), math.sin(angle))
    z1_ohm = volts / i_three_phase_ka
    if i_phase_to_earth_ka is None:
        return SourceLevel(u_kv, z1_ohm, None)
    if not 0 < i_phase_to_earth_ka < 1.5 * i_three_phase_ka:
        raise NetworkError(
            "Ток однофазного КЗ системы должен быть больше нуля и меньше 1,5 тока трёхфазного."
        )
    return SourceLevel(u_kv, z1_ohm, 3 * volts / i_phase_to_earth_ka - 2 * z1_ohm)
