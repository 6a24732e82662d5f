from apps.cards.proposing import Proposal, Site
from apps.grid.models import Line
from apps.protection.autoreclose.models import AutorecloseInputs

ONE_LINE = "Принято, что по другую сторону выключателя шины, а первым включается начало линии."


def breaker(site: Site) -> Proposal:
    """Each breaker gets a calculation of its own, as a line's end may have two."""
    line: Line = site.element(Line)
    end = "a" if site.bus == line.bus_from else "b" if site.bus == line.bus_to else "c"
    inputs = AutorecloseInputs(line=line, **{f"terminal_{end}": site.terminal})
    return Proposal(inputs, {"first_end": ONE_LINE})
