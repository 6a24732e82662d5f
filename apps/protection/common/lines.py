"""A line's ends, and the lines that meet at a bus."""

from django.db.models import Q

from apps.grid.models import Bus, Line


def other_end(line: Line, bus: Bus) -> Bus:
    return line.bus_to if bus == line.bus_from else line.bus_from


def own_and_far_bus(line: Line, role: str) -> tuple[Bus, Bus]:
    """The terminal of role A stands at the line's beginning, that of B at its end."""
    return (line.bus_from, line.bus_to) if role == "A" else (line.bus_to, line.bus_from)


def lines_at(bus: Bus, but: Line | None = None) -> list[Line]:
    lines = Line.objects.filter(Q(bus_from=bus) | Q(bus_to=bus), in_service=True)
    return [line for line in lines if line != but]
