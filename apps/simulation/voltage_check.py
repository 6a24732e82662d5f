"""Whether the two sides of an open breaker have the voltages that its automatic closing waits for."""

from collections.abc import Collection

from apps.calc.elements import Voltages
from apps.faults.fault import BranchEnd
from apps.faults.zones.scheme import Scheme, is_supply


def is_live(
    scheme: Scheme, node: str, opened: Collection[BranchEnd], closed: Collection[str], out: Collection[str]
) -> bool:
    """Whether it is joined to a source. `closed` and `out` are elements, as in a regime."""
    nodes, seen = [node], {"", node}
    for each in nodes:
        for end in scheme.ends_at(each):
            element, far = scheme.element(end), scheme.opposite(end)
            if (
                element in out
                or not (scheme.is_closed(end) or element in closed)
                or end in opened
                or far in opened
            ):
                continue
            if is_supply(scheme.network.branch(end.branch)):
                return True
            if far.node not in seen:
                seen.add(far.node)
                nodes.append(far.node)
    return False


def finds(
    scheme: Scheme,
    needs: Voltages,
    own: BranchEnd,
    opened: Collection[BranchEnd],
    closed: Collection[str],
    out: Collection[str],
) -> bool:
    far = scheme.opposite(own)
    bus = is_live(scheme, own.node, opened, closed, out)
    line = far not in opened and is_live(scheme, far.node, opened, closed, out)
    return {
        Voltages.ANY: True,
        Voltages.LINE_DEAD: bus and not line,
        Voltages.BUS_DEAD: line and not bus,
        Voltages.ONE_DEAD: bus != line,
        Voltages.BOTH_LIVE: bus and line,
    }[needs]
