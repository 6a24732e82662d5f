"""Where a line's terminals stand, and the distances between them."""

from dataclasses import dataclass

from apps.grid.models import Bus, Line, Tap

ROLES = "ABCD"


@dataclass(frozen=True)
class End:
    """A and B are the line's own ends; C and D stand on its fed taps."""

    role: str
    bus: Bus
    along_km: float  # where it joins the main route
    tap: Tap | None = None

    @property
    def spur_km(self) -> float:
        return float(self.tap.length_km) if self.tap else 0

    def distance_km(self, other: "End") -> float:
        return self.spur_km + abs(self.along_km - other.along_km) + other.spur_km


def main_ends(line: Line) -> dict[str, End]:
    places = zip("AB", line.buses, (0, line.length_km), strict=False)
    return {role: End(role, bus, along_km) for role, bus, along_km in places}
