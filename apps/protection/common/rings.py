"""Overcurrent protections where a fault has two supplies: which of them wait for which, and in what loops.

A loop is found and opened from the network alone, so each of its cards comes to the same answer, and none
follows its neighbour upwards.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

from apps.cards.fault_sheet import as_printed
from apps.cards.worksheet import Worksheet
from apps.faults.fault import AtNode, BranchEnd, FaultKind
from apps.faults.search.queries import AtFault, Measure, Query, Sense
from apps.faults.zones.scheme import Device, Kind, Scheme
from apps.faults.zones.zone import Connection, Way, Zone
from apps.grading.overcurrent_loops import in_loop_with, open_loops
from apps.network.model import NetworkModel
from apps.protection.common.offers import OVERCURRENT


class Stand(NamedTuple):
    """Where a protection may stand, and which way it looks."""

    end: BranchEnd
    faces_bus: bool = False

    @property
    def key(self) -> str:
        return f"{self.end.branch}\n{self.end.node}\n{self.faces_bus}"


_NEXT: WeakKeyDictionary[Scheme, dict[Stand, list[Stand]]] = WeakKeyDictionary()


def stand_at(scheme: Scheme, end: BranchEnd, faces_bus: bool = False) -> Stand:
    """A coupler's protection is one, whichever way the current flows."""
    if scheme.kind(end) != Kind.COUPLER:
        return Stand(end, faces_bus)
    ends = (end, scheme.opposite(end))
    return Stand(min(ends, key=lambda each: (each not in scheme.switching.devices, each.node)))


def has_two_supplies(network: NetworkModel, start: BranchEnd) -> bool:
    """Whether, in the normal scheme, a line can feed a fault at the bus that it leaves here."""
    scheme = network.switchgear.scheme
    return scheme.kind(start) == Kind.LINE and scheme.is_closed(start) and bool(scheme.sources_beyond(start))


def fed_part(network: NetworkModel, zone: Zone) -> Zone:
    """Without what leaves a bus that the protection cannot feed, because all its own supply comes from there.

    That is what opens a ring with one source: its last protection has nothing to wait for.
    """
    scheme, start = network.switchgear.scheme, zone.start
    if start.node in zone.nodes or not (has_two_supplies(network, start) and scheme.sources_behind(start)):
        return zone

    def is_fed(each: Connection) -> bool:
        behind = set(scheme.reach([start.node], scheme.bus_group(each.end.node), [start.branch]))
        return any(scheme.sources_at(behind)) or any(t.toward in behind for t in network.switchgear.transfers)

    def is_kept(each: Connection) -> bool:
        crossed = (other for other in zone.couplers if other.element in each.way.couplers)
        return is_fed(each) and all(map(is_fed, crossed))

    return replace(zone, onward=[*filter(is_kept, zone.onward)], couplers=[*filter(is_kept, zone.couplers)])


def is_fed_backwards(network: NetworkModel, end: BranchEnd, way: Way) -> bool:
    """Whether a network transfer leaves this device closed and sends current through it."""
    return any(
        each.tie == way.tie and each.opened and end not in each.opened and end.node in each.region
        for each in network.switchgear.transfers
    )


def ties_beyond(network: NetworkModel, start: BranchEnd) -> list[str]:
    """Of a radial line: the normally open ties that can feed its bus back through this end."""
    scheme = network.switchgear.scheme
    near = [e for e in network.switchgear.transfers if e.opened and start.node in e.region]
    if not near or scheme.kind(start) != Kind.LINE or has_two_supplies(network, start):
        return []
    beyond = set(scheme.reach([scheme.opposite(start).node], [start.node]))
    feeding = (each for each in near if all(end != start and end.node not in beyond for end in each.opened))
    return sorted({each.tie for each in feeding if each.toward in beyond})


def _zones_of(network: NetworkModel, stand: Stand) -> list[Zone]:
    scheme = network.switchgear.scheme
    if scheme.kind(stand.end) == Kind.COUPLER:
        return [network.zone(start) for start in (stand.end, scheme.opposite(stand.end))]
    ties = ties_beyond(network, stand.end) if stand.faces_bus else []
    return [network.zone(stand.end, into_bus=stand.faces_bus, tie=tie) for tie in ties or [""]]


def _next_to(network: NetworkModel, stand: Stand) -> Iterator[Stand]:
    scheme = network.switchgear.scheme
    for zone in (fed_part(network, each) for each in _zones_of(network, stand)):
        yield from (Stand(each.end) for each in zone.leaving(Kind.LINE))
        for point in (each for each in zone.far_points if each.has_device):
            yield Stand(point.end, True)
            yield from [Stand(point.end)] if is_fed_backwards(network, point.end, point.way) else ()
        for coupler in (stand_at(scheme, each.end) for each in zone.couplers):
            yield from (
                [coupler] if scheme.switching.devices.get(coupler.end, Device.NONE) != Device.NONE else ()
            )


def _links_from(network: NetworkModel, own: Stand) -> dict[Stand, list[Stand]]:
    known, found, waiting = _NEXT.setdefault(network.switchgear.scheme, {}), {}, [own]
    while waiting:
        if (stand := waiting.pop()) not in found:
            if stand not in known:
                known[stand] = [each for each in _next_to(network, stand) if each != stand]
            found[stand] = known[stand]
            waiting += known[stand]
    return found


def _fault_level_a(network: NetworkModel, node: str) -> float:
    query = Query(Measure.I_PHASE, Sense.MAX, AtFault.POINT, (AtNode(node),), (FaultKind.THREE_PHASE,))
    extreme = network.find([query])[0].extreme
    return as_printed(extreme.value, "А") if extreme else 0


def given_up(sheet: Worksheet, own: Stand) -> dict[Stand, list[str]]:
    """The cards that this one must not wait for, each with the names around the loop that it would close.

    A loop is opened at its strongest bus, where a fault on the next line draws least from the rest of it.
    """
    network = sheet.network
    assert network
    onward, scheme = _links_from(network, own), network.switchgear.scheme
    stands = {each.key: each for each in onward}
    links = [(stand.key, other.key) for stand, others in onward.items() for other in others]
    members = sorted(in_loop_with(own.key, links))
    posts = dict(zip(members, sheet.around.posts(network, [stands[k].end for k in members]), strict=True))
    # Typed settings wait for nobody, so only cards make a loop.
    cards = {own.key} | {k for k in members if posts[k].offering(OVERCURRENT, faces_bus=stands[k].faces_bus)}
    two_way = {stands[k].end for k in members if posts[k].two_way(OVERCURRENT)}
    if any(getattr(sheet.data.inputs, role.reverse_field, "") for role in sheet.data.method.roles):
        two_way.add(own.end)
    cards |= {k for k in members if stands[k].end in two_way}
    # A card that is met from behind answers with its reverse stages, and not with the forward ones.
    behind = {
        (a, Stand(stands[b].end).key) for a, b in links if stands[b].faces_bus and stands[b].end in two_way
    }
    links = [link for link in links if cards.issuperset(link) and link not in behind]
    members = sorted(in_loop_with(own.key, links))

    def name(key: str) -> str:
        return f"{network.network.node_name(stands[key].end.node)}, {posts[key].name}"

    def rank(key: str) -> tuple[bool, float, str]:
        end, faces_bus = stands[key]
        return faces_bus or scheme.kind(end) != Kind.LINE, -_fault_level_a(network, end.node), name(key)

    # The core breaks ties by name, and the model's keys differ between installations.
    labels = {key: f"{number:06}" for number, key in enumerate(sorted(members, key=rank))}
    keys = {label: key for key, label in labels.items()}
    opened = open_loops([(labels[a], labels[b]) for a, b in links if a in labels and b in labels], str)
    return {
        stands[keys[other]]: [name(keys[each]) for each in loop]
        for (waiting, other), loop in opened.items()
        if keys[waiting] == own.key
    }
