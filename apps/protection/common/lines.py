"""A line's ends, and the lines that meet at a bus."""

from django.db.models import Q

from apps.grid.models import Bus, Line


def other_end(line: Line, bus: Bus) -> Bus | None:
    """None where the line ends in a load."""
    return line.bus_to if bus == line.bus_from else line.bus_from


def own_and_far_bus(line: Line, role: str) -> tuple[Bus, Bus]:
    """The terminal of role A stands at the line's beginning, that of B at its end."""
    assert line.bus_to, "a method that needs two ends has asked `open_end_problem`"
    return (line.bus_from, line.bus_to) if role == "A" else (line.bus_to, line.bus_from)


def open_end_problem(line: Line) -> str:
    """For a method that needs buses at both ends. Empty if the line has them."""
    return "" if line.bus_to else f"Методике нужны оба конца линии: укажите у «{line}» шины в конце."


def lines_at(bus: Bus | None, but: Line | None = None) -> list[Line]:
    if bus is None:
        return []
    lines = Line.objects.filter(Q(bus_from=bus) | Q(bus_to=bus), in_service=True)
    return [line for line in lines if line != but]
