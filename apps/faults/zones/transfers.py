"""The schemes that a network takes when a normally open coupler closes: АВР of sections, and back-feed."""

from collections.abc import Iterator
from dataclasses import dataclass

from apps.faults.fault import BranchEnd
from apps.faults.network import BranchKind
from apps.faults.zones.scheme import TRANSMISSION_KV, Closing, Device, Kind, Scheme


@dataclass(frozen=True)
class Transfer:
    tie: str  # the coupler that closes
    toward: str  # its node on the side that has lost its supply
    out: tuple[str, ...]  # elements that are then out
    opened: tuple[BranchEnd, ...]  # breakers that are then open, their line being fed from its other end
    region: frozenset[str]  # the nodes whose fault currents change


def find_transfers(scheme: Scheme) -> tuple[Transfer, ...]:
    return tuple(
        transfer
        for branch in scheme.network.branches
        if branch.kind == BranchKind.BREAKER and not branch.closed and len(branch.nodes) == 2
        if branch.carries_load
        for node in branch.nodes
        for transfer in _toward(scheme, BranchEnd(branch.key, node))
    )


def _toward(scheme: Scheme, end: BranchEnd) -> Iterator[Transfer]:
    tie, giving = scheme.element(end), scheme.opposite(end).node
    if scheme.kind(end) != Kind.COUPLER or scheme.closing(tie) == Closing.NEVER:
        return
    if giving in scheme.bus_group(end.node):
        return
    for out, opened in _ways_to_lose_supply(scheme, end):
        cut = [branch.key for element in out for branch in scheme.network.branches_of(element)]
        cut += [each.branch for each in opened]
        region = _cut_off(scheme, end.node, giving, cut, out)
        if not region or not scheme.has_source([giving], cut=cut, out=out):
            continue
        remaining = set(scheme.sources_at(region)) - set(out)
        region += [node for each in opened for node in scheme.network.branch(each.branch).nodes]
        if remaining:  # its generators now feed the other side too
            region += scheme.bus_group(giving)
        yield Transfer(tie, end.node, out, opened, frozenset(region))


def _cut_off(scheme: Scheme, start: str, giving: str, cut: list[str], out: tuple[str, ...]) -> list[str]:
    """The nodes left with this one; none if they still reach the tie's other side or a system."""
    region = []
    for node in scheme.walk([start], cut=cut):
        if node == giving or any(each not in out for each in scheme.systems(scheme.sources_at([node]))):
            return []
        region.append(node)
    return region


def _ways_to_lose_supply(
    scheme: Scheme, end: BranchEnd
) -> Iterator[tuple[tuple[str, ...], tuple[BranchEnd, ...]]]:
    supplies = scheme.supplies(end.node)
    # A transmission bus with several supplies is split to limit fault currents, and waits for no transfer.
    if len(supplies) > 1 and scheme.voltages_kv[end.node] >= TRANSMISSION_KV:
        return
    if scheme.closing(scheme.element(end)) == Closing.NETWORK and (
        devices := devices_above(scheme, end.node)
    ):
        yield from (((), (device,)) for device in devices)
        return
    out = tuple(sorted({scheme.element(each) for each in supplies}))
    yield out, ()
    sources = {scheme.element(e) for e in scheme.connections(end.node) if scheme.kind(e) == Kind.SOURCE}
    if sources - set(out):  # the section's generators may stay on or be tripped
        yield tuple(sorted(sources.union(out))), ()


def devices_above(scheme: Scheme, node: str) -> list[BranchEnd]:
    """Each breaker and recloser from here to the head of the feeder. None unless it has a single supply."""
    supplies = scheme.supplies(node)
    return list(_devices_up_the_feeder(scheme, supplies[0])) if len(supplies) == 1 else []


def _devices_up_the_feeder(scheme: Scheme, supply: BranchEnd) -> Iterator[BranchEnd]:
    passed: set[BranchEnd] = set()
    while scheme.kind(supply) == Kind.LINE and supply not in passed:
        passed.add(supply)
        arrival = scheme.opposite(supply)
        yield from (e for e in (supply, arrival) if scheme.device(e) in (Device.BREAKER, Device.RECLOSER))
        onward = [end for end in scheme.supplies(arrival.node) if end != arrival]
        if scheme.is_supply_bus(arrival.node) or len(onward) != 1:
            return
        supply = onward[0]
