"""The survey of earth faults on a model, and a protection's zone as that survey takes it."""

from weakref import WeakKeyDictionary

from apps.calc.formula import Expr
from apps.calc.note import symbol_of
from apps.cards.fault_sheet import as_printed
from apps.cards.worksheet import Worksheet
from apps.faults.fault import AtNode, BranchEnd
from apps.grading.survey import Faults, Line, Survey
from apps.network.model import NetworkModel
from apps.network.switchgear import Switchgear
from apps.protection.line_backup import quantities as q
from apps.protection.line_backup.ahead import Span
from apps.simulation.cases import Case

SHARES = (0.25, 0.5, 0.75)  # of a line, between its two ends
_surveys: WeakKeyDictionary[Switchgear, Survey] = WeakKeyDictionary()


def survey_of(network: NetworkModel) -> Survey:
    if (switchgear := network.switchgear) not in _surveys:
        _surveys[switchgear] = Survey(network.ports, network.prepared, switchgear.scheme, network.scope)
    return _surveys[switchgear]


def faults_on(sheet: Worksheet, span: Span, relays: list[BranchEnd]) -> Faults:
    """A line of two ends is solved once for both."""
    name = span.network.network.node_name
    if len(span.bounds) == 1 and span.end.has_device and name(span.end.end.node) < name(span.start.node):
        back = span.turned
        if [each.end for each in back.bounds] == [span.start]:
            return faults_on(sheet, back, relays)._replace(is_turned=True)
    arms = [span.inside(point) for point in span.points if point != span.end and not point.way.tie]
    inner = (span.at_start, *map(span.along, SHARES), *arms, span.inside(span.end))
    line = Line(
        tuple(span.zone.elements),
        (AtNode(span.start.node), *inner, AtNode(span.end.end.node)),
        span.start,
        tuple(point.end for point in span.bounds),
        sheet.coefficient(q.EARTH_RESISTANCE).value,
    )
    return survey_of(span.network).faults(line, relays)


def surveyed(
    sheet: Worksheet, key: str, title: str, symbol: str, value: float, unit: str, case: Case
) -> Expr:
    """A value of the survey as an input of the note, with the fault that gave it or lies nearest to that."""
    assert sheet.network
    text = f"{sheet.network.title}: {case.words(survey_of(sheet.network).plant)}"
    details = {"symbol": symbol, "unit": unit, "text": text, "owner": sheet.devices[q.ROLE].title}
    return symbol_of(
        sheet.note.given(f"fault:{key}", title, "fault", value=as_printed(value, unit), **details)
    )
