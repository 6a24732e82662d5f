"""A protection's zone: all that lies ahead of it, up to the next switching devices and transformers."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field, replace

from apps.faults.fault import AtNode, BranchEnd, Place
from apps.faults.network import BranchKind
from apps.faults.places import just_inside
from apps.faults.zones.scheme import Closing, Device, Kind, Scheme
from apps.faults.zones.transfers import Transfer


@dataclass(frozen=True)
class Way:
    """How a point is reached from the protection."""

    route: tuple[BranchEnd, ...] = ()  # the branches passed, each by the end at which it is entered
    couplers: tuple[str, ...] = ()
    tie: str = ""  # a normally open element among them: the point is ahead only while that is closed
    on_spur: bool = False


@dataclass(frozen=True)
class Connection:
    """Something that leaves the zone, by the end that looks away from the protection."""

    end: BranchEnd
    element: str
    kind: Kind
    way: Way


@dataclass(frozen=True)
class FarPoint:
    """Where a line of the zone ends, on the line's side of any breaker there."""

    place: Place
    end: BranchEnd
    way: Way
    has_device: bool


@dataclass
class Zone:
    start: BranchEnd
    nodes: dict[str, Way] = field(default_factory=dict)
    lines: list[Connection] = field(default_factory=list)  # each branch of the zone's own lines
    far_points: list[FarPoint] = field(default_factory=list)
    couplers: list[Connection] = field(default_factory=list)  # the zone runs on through them
    onward: list[Connection] = field(default_factory=list)

    def leaving(self, *kinds: Kind) -> list[Connection]:
        return [each for each in self.onward if each.kind in kinds]

    @property
    def elements(self) -> list[str]:
        """The lines that the zone consists of."""
        return list(dict.fromkeys(each.element for each in self.lines))

    def short_of(self, couplers: Iterable[str]) -> "Zone":
        """Without what lies behind these couplers, as when each has a protection of its own."""
        stops = set(couplers)

        def is_near(way: Way) -> bool:
            return stops.isdisjoint(way.couplers)

        # A trunk that ran on through such a coupler now ends at it.
        ended = {point.end.node for point in self.far_points}
        cuts = [
            FarPoint(AtNode(each.end.node), each.end, each.way, has_device=True)
            for each in self.couplers
            if each.element in stops and is_near(each.way) and each.end.node not in ended
            if any(line.end in each.way.route for line in self.lines)
        ]
        return Zone(
            self.start,
            {node: way for node, way in self.nodes.items() if is_near(way)},
            [each for each in self.lines if is_near(each.way)],
            [each for each in self.far_points if is_near(each.way)] + cuts,
            [each for each in self.couplers if is_near(each.way)],
            [each for each in self.onward if is_near(each.way)],
        )


def find_zone(
    scheme: Scheme,
    transfers: Collection[Transfer],
    start: BranchEnd,
    *,
    into_bus: bool = False,
    breakers: Collection[BranchEnd] = (),
    tie: str = "",
) -> Zone:
    """Ahead is into the element or, with `into_bus`, out of it. `breakers` are known besides the scheme's.

    With `into_bus` and a `tie`, it is the zone that this tie feeds backwards.
    """
    walk = _Walk(scheme, transfers, Zone(start), breakers)
    if into_bus:
        walk.entered.add(start.branch)
        walk.waiting.append((start, Way(tie=tie)))
    else:
        walk.zone.nodes[start.node] = Way()
        walk.enter(Connection(start, scheme.element(start), scheme.kind(start), Way()))
    # Ties wait until the normal scheme is exhausted: what is reached without one needs no transfer.
    while walk.waiting:
        first = min(range(len(walk.waiting)), key=lambda number: bool(walk.waiting[number][1].tie))
        walk.arrive(*walk.waiting.pop(first))
    if not into_bus:
        del walk.zone.nodes[start.node]
    return walk.zone


class _Walk:
    def __init__(
        self, scheme: Scheme, transfers: Collection[Transfer], zone: Zone, breakers: Collection[BranchEnd]
    ) -> None:
        self.scheme, self.transfers, self.zone, self.breakers = scheme, transfers, zone, breakers
        self.entered: set[str] = set()
        self.waiting: list[tuple[BranchEnd, Way]] = []
        self.lost: dict[str, set[str]] = {}  # by tie: the supplies that it stands in for

    def has_device(self, end: BranchEnd) -> bool:
        return end in self.breakers or self.scheme.device(end) != Device.NONE

    def enter(self, connection: Connection) -> None:
        end, way = connection.end, connection.way
        branch = self.scheme.network.branch(end.branch)
        self.entered.add(end.branch)
        if connection.kind == Kind.COUPLER:
            if end != self.zone.start:
                self.zone.couplers.append(connection)
                way = replace(way, couplers=(*way.couplers, connection.element))
        else:
            self.zone.lines.append(connection)
        if not branch.closed:
            way = replace(way, tie=connection.element)
            outs = [set(each.out) for each in self.transfers_over(end)]
            self.lost[way.tie] = set.intersection(*outs) if outs else set()  # a generator may stay on
        way = replace(way, route=(*way.route, end), on_spur=way.on_spur or branch.is_spur)
        self.waiting.append((self.scheme.opposite(end), way))

    def transfers_over(self, end: BranchEnd) -> list[Transfer]:
        tie, far = self.scheme.element(end), self.scheme.opposite(end).node
        return [each for each in self.transfers if (each.tie, each.toward) == (tie, far)]

    def can_carry(self, end: BranchEnd, way: Way) -> bool:
        element = self.scheme.element(end)
        if self.scheme.is_closed(end):
            return element not in self.lost.get(way.tie, ())
        if element == way.tie:
            return True
        is_closable = element in self.scheme.switching.closable or bool(self.transfers_over(end))
        return is_closable and not way.tie  # two transfers at once are no scheme to set for

    def arrive(self, arrival: BranchEnd, way: Way) -> None:
        scheme, node = self.scheme, arrival.node
        if not node:
            return
        is_line = bool(way.route) and scheme.kind(way.route[-1]) != Kind.COUPLER
        has_device = is_line and self.has_device(arrival)
        # A feeder that is fed backwards is cut off from its own source at some device.
        is_cut = has_device and bool(way.tie) and scheme.closing(way.tie) == Closing.NETWORK
        if node not in self.zone.nodes and not is_cut:
            self.zone.nodes[node] = way
            for end in scheme.ends_at(node):
                if end.branch not in self.entered and self.can_carry(end, way):
                    self.leave(Connection(end, scheme.element(end), scheme.kind(end), way))
        if is_line and (has_device or not self.runs_on(arrival, way)):
            is_section = scheme.network.branch(arrival.branch).kind == BranchKind.LINE
            place = just_inside(scheme.network, arrival) if is_section else AtNode(node)
            self.zone.far_points.append(FarPoint(place, arrival, way, has_device))

    def runs_on(self, arrival: BranchEnd, way: Way) -> bool:
        """Whether a trunk goes on from this junction, with no other line's device there."""
        scheme = self.scheme
        lines = [
            end
            for end in scheme.connections(arrival.node)
            if end != arrival and scheme.kind(end) == Kind.LINE and self.can_carry(end, way)
        ]
        trunks = [end for end in lines if way.on_spur or not scheme.network.branch(end.branch).is_spur]
        return bool(trunks) and not any(map(self.has_device, trunks))

    def leave(self, connection: Connection) -> None:
        is_open = connection.kind == Kind.LINE and not self.has_device(connection.end)
        if is_open or connection.kind == Kind.COUPLER:
            self.enter(connection)
        else:
            self.zone.onward.append(connection)
