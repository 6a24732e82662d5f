"""Finds the overcurrent protections directly below one, and joins them with the rows that were typed."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from apps.calc.errors import CalculationError
from apps.calc.result import PRACTICE, Result
from apps.cards.around import Post, Standing
from apps.cards.breakers import opening_s
from apps.cards.links import reference
from apps.cards.models import Calculation
from apps.cards.worksheet import Worksheet
from apps.faults.fault import AtNode, BranchEnd
from apps.faults.search.queries import Point
from apps.faults.zones.scheme import Device, Kind
from apps.faults.zones.zone import Way, Zone
from apps.grid.models import Bus
from apps.grid.models.stages import PHASE_CURRENT
from apps.grid.models.stations import same_voltage_class
from apps.protection.common.offers import OVERCURRENT, REVERSE, TIE_METHOD, offered
from apps.protection.common.probes import Spot, fed_transformers
from apps.protection.common.protection_below import FUSE, RELAY_KINDS, ProtectionBelow
from apps.protection.common.rings import Stand, given_up, is_fed_backwards, stand_at
from apps.protection.common.time_current import Protection

SAME_SETTING = 0.01  # a typed copy of a card's setting may be rounded by this share


@dataclass(frozen=True)
class Ahead:
    """Where a protection looks. Get each zone from `sheet.around.zone`, so that it is watched."""

    relay: Point
    zones: Sequence[Zone]
    own_bay_counts: bool = (
        False  # a zone starts at a breaker with a protection of its own, such as an incomer
    )
    has_typed_time: bool = False  # the inputs give one time that stands for every unknown protection
    stand: Stand | None = None  # of a 6–35 kV protection, which may be in a loop of them


@dataclass(frozen=True)
class Below:
    """A protection at its own voltage, and where its data come from."""

    protection: Protection
    key: str  # ends the keys of its checks
    source: str  # the lasting key of its data in the note
    owner: str
    relay: str = "digital"
    row: ProtectionBelow | None = None
    spots: tuple[Spot, ...] = ()  # faults right behind it; none where its place is not known
    end: BranchEnd | None = None  # where it stands, if on a line or a transformer
    result: Result | None = None
    calculation: Calculation | None = None
    is_reverse: bool = False  # these are its card's reverse stages
    is_open: bool = False  # it stands at a normally open point

    @property
    def is_tie(self) -> bool:
        return bool(self.calculation and self.calculation.method_key == TIE_METHOD)

    @property
    def is_transferred(self) -> bool:
        """Whether its load comes this way only after a transfer."""
        is_back_fed = self.is_reverse and all(spot.tie for spot in self.spots)
        return self.is_tie or self.is_open or is_back_fed


@dataclass(frozen=True, eq=False)
class _Gate:
    """A place where the next protection should stand."""

    post: Post
    spot: Spot
    voltage_kv: float
    at: BranchEnd
    faces_bus: bool = False
    end: BranchEnd | None = None  # that looks away from the protection being set
    behind: tuple[Spot, ...] = ()  # of a transformer: the terminals of its other windings
    is_towards_bay: bool = False  # of a coupler: it is crossed towards the bus that its bay names

    @property
    def cards(self) -> list[Standing]:
        own = self.post.offering(OVERCURRENT, faces_bus=self.faces_bus)
        return own + [card for card in self.reversed if card not in own]

    @property
    def reversed(self) -> list[Standing]:
        """The cards that are met from behind, by their second set of stages."""
        return self.post.two_way(OVERCURRENT) if self.faces_bus or self.is_towards_bay else []

    def is_reversed(self, calculation: Calculation | None) -> bool:
        return any(card.calculation == calculation for card in self.reversed)

    @property
    def is_known(self) -> bool:
        bay = self.post.bay
        return bool(
            self.cards or self.post.typed(*PHASE_CURRENT, faces_bus=self.faces_bus) or (bay and bay.fuse)
        )


def protections_below(
    sheet: Worksheet, rows: Sequence[ProtectionBelow], voltage_kv: float, ahead: Ahead | None
) -> list[Below]:
    """The typed rows in their order, then the rest by name. Fails the card for each that stays unknown."""
    gates = _gates(sheet, ahead) if ahead else []
    placed = {number: _gates_of(row, gates) for number, row in enumerate(rows)}
    left = [gate for gate in gates if all(gate not in own for own in placed.values())]
    _assume_places(sheet, rows, placed, [gate for gate in left if not gate.is_known])
    below = []
    for number, row in enumerate(rows):
        met = [gate.is_reversed(row.calculation) for gate in placed[number]]
        typed = _from_row(sheet, row, str(row.position or number + 1), voltage_kv, any(met or [row.reverse]))
        spots = (_spots_of(typed.protection, gate) for gate in placed[number])
        below.append(replace(typed, spots=tuple(spot for own in spots for spot in own)))
        if row.calculation and len(placed[number]) == 1:
            below[-1] = replace(below[-1], end=placed[number][0].end)
        for gate in placed[number] if row.calculation is None else ():
            _compare(sheet, typed.protection, gate)
    loops = _loops(sheet, ahead, left)
    for gate in left:
        if gate in loops:
            _report_loop(sheet, gate, loops[gate])
        elif gate.is_known:
            is_open = bool(sheet.network and not sheet.network.switchgear.scheme.is_closed(gate.at))
            below += [replace(each, end=gate.end, is_open=is_open) for each in _from_register(sheet, gate)]
        elif all(gate not in own for own in placed.values()) and not (ahead and ahead.has_typed_time):
            sheet.around.lacks(sheet.blank(), gate.post, "токовой защиты")
    return below


def _loops(sheet: Worksheet, ahead: Ahead | None, gates: list[_Gate]) -> dict[_Gate, list[str]]:
    """The gates at which a loop through this protection is opened."""
    if not (sheet.network and ahead and ahead.stand and any(gate.cards for gate in gates)):
        return {}
    opened, scheme = given_up(sheet, ahead.stand), sheet.network.switchgear.scheme
    stands = {gate: stand_at(scheme, gate.at, gate.faces_bus) for gate in gates}
    return {gate: opened[stand] for gate, stand in stands.items() if stand in opened}


def _report_loop(sheet: Worksheet, gate: _Gate, names: list[str]) -> None:
    loop = " → ".join(f"«{name}»" for name in [*names, names[0]])
    cure = (
        "Для схемы после АВР нужна вторая группа уставок: задайте реклоузерам обратное направление."
        if gate.spot.tie
        else "Разомкните кольцо или примените на этой линии дистанционную либо дифференциальную защиту."
    )
    advice = (
        f"Каждая защита должна ждать следующую: {loop}. Ступенями этот круг не замкнуть, он разорван у "
        f"самых мощных шин: эта МТЗ не согласована с «{names[1]}» и при КЗ в её зоне может сработать "
        f"раньше. Остальные пары согласованы. {cure}"
    )
    name = f"МТЗ согласована с защитой присоединения «{gate.post.name}»"
    sheet.blank().require(f"loop_{gate.post.key}", name, False, ref=PRACTICE, advice=advice)


def _spots_of(protection: Protection, gate: _Gate) -> tuple[Spot, ...]:
    is_behind = gate.behind and not same_voltage_class(protection.voltage_kv, gate.voltage_kv)
    return gate.behind if is_behind else (gate.spot,)


def _gates(sheet: Worksheet, ahead: Ahead) -> list[_Gate]:
    found = [gate for zone in ahead.zones for gate in _gates_in(sheet, zone, ahead.own_bay_counts)]
    return sorted(found, key=lambda gate: gate.post.name)


def _gates_in(sheet: Worksheet, zone: Zone, own_bay_counts: bool) -> Iterator[_Gate]:
    network = sheet.network
    assert network
    scheme = network.switchgear.scheme

    def windings_behind(end: BranchEnd) -> list[BranchEnd]:
        return scheme.terminals_beyond(end) if scheme.kind(end) == Kind.TRANSFORMER else []

    def gates(places: Sequence[tuple[BranchEnd, Way]], faces_bus: bool = False) -> list[_Gate]:
        posts = sheet.around.posts(network, [end for end, _ in places]) if places else []
        return [
            _Gate(
                post,
                Spot(AtNode(end.node), way.tie),
                network.voltages_kv[end.node],
                end,
                faces_bus,
                None if faces_bus else end,
                tuple(Spot(AtNode(each.node), way.tie) for each in windings_behind(end) if not faces_bus),
                bool(post.bay and network.key_for(f"{Bus.slug}:{post.bay.bus_id}") != end.node)
                and scheme.kind(end) == Kind.COUPLER,
            )
            for post, (end, way) in zip(posts, places, strict=True)
        ]

    def behind(windings: Sequence[BranchEnd], way: Way) -> Iterator[_Gate]:
        for winding in windings:
            lower = sheet.around.zone(network, winding, into_bus=True)
            found = list(_gates_in(sheet, lower, True)) or gates([(winding, Way())], faces_bus=True)
            yield from (replace(g, spot=Spot(g.spot.place, g.spot.tie or way.tie)) for g in found)

    if own_bay_counts and (own := gates([(zone.start, Way())], faces_bus=True)[0]).is_known:
        yield own
        return
    # An incomer or a coupler with a protection hides all behind it; one with no bay is just a piece of bus.
    incomers = [(point.end, point.way) for point in zone.far_points if point.has_device]
    couplers = [(each.end, each.way) for each in zone.couplers]
    inner = list(zip([*incomers, *couplers], [*gates(incomers, True), *gates(couplers)], strict=True))
    hiding = {end.branch for (end, _), gate in inner if gate.is_known}

    def is_hidden(way: Way, own: BranchEnd) -> bool:
        return any(end.branch in hiding and end.branch != own.branch for end in way.route)

    for (end, way), gate in inner:
        bay = gate.post.bay
        # With a card that looks the other way, the bay is described; with nothing, it may hold anything.
        is_blank = bay and bay.device != Device.NONE and not (gate.post.cards or gate.post.stages)
        if is_hidden(way, end):
            continue
        if gate.is_known or is_blank:
            yield gate
        elif gate.post.offering(OVERCURRENT) and is_fed_backwards(network, end, way):
            yield replace(gate, faces_bus=False)  # it is not directional
    leaving = [*zone.leaving(Kind.LINE), *fed_transformers(network, zone)]
    leaving += [
        each
        for each in zone.leaving(Kind.SHUNT)
        if each.end in network.switchgear.bay_at
        or (network.network.branch(each.end.branch).is_motor and scheme.device(each.end) != Device.NONE)
    ]
    leaving = [each for each in leaving if not is_hidden(each.way, each.end)]
    for each, gate in zip(leaving, gates([(each.end, each.way) for each in leaving]), strict=True):
        is_incomer = gate.post.offering(OVERCURRENT, faces_bus=True) and scheme.sources_beyond(each.end)
        is_solid = gate.post.bay and gate.post.bay.device == Device.NONE
        if gate.is_known or not (is_incomer or is_solid):
            yield gate
        elif is_solid:  # a transformer with no device of its own: the next protections are behind it
            yield from behind(windings_behind(each.end), each.way)
    # A transformer that supplies the line's far bus passes this end's current on to its third winding.
    for each in zone.leaving(Kind.TRANSFORMER) if zone.lines else ():
        if scheme.steps_up(each.end) and not (each.way.tie or is_hidden(each.way, each.end)):
            own_kv = network.voltages_kv[each.end.node]
            lower = [end for end in windings_behind(each.end) if network.voltages_kv[end.node] < own_kv]
            yield from behind(lower, each.way)


def _gates_of(row: ProtectionBelow, gates: list[_Gate]) -> list[_Gate]:
    if row.calculation:
        return [gate for gate in gates if row.calculation in (card.calculation for card in gate.cards)]
    return [gate for gate in gates if gate.post.is_called(row.name)]


def _assume_places(
    sheet: Worksheet, rows: Sequence[ProtectionBelow], placed: dict[int, list[_Gate]], unknown: list[_Gate]
) -> None:
    """A row names no place. A fuse stands for those of all the transformers; a relay, for the only gap."""
    free = [n for n, row in enumerate(rows) if not (placed[n] or row.calculation)]
    fuses = [n for n in free if rows[n].relay == FUSE and not rows[n].voltage_kv]
    fused = [
        gate
        for gate in unknown
        if fuses and (gate.post.bay.device == Device.FUSE if gate.post.bay else gate.behind)
    ]
    rest, relays = [gate for gate in unknown if gate not in fused], [n for n in free if n not in fuses]
    assumed = dict.fromkeys(fuses, fused)
    if len(rest) == 1:
        # One at another voltage can only be that of a transformer which has no bay to say otherwise.
        is_open = bool(rest[0].behind and not rest[0].post.bay)
        own_kv = rest[0].voltage_kv
        fitting = (n for n in relays if is_open or same_voltage_class(rows[n].voltage_kv or own_kv, own_kv))
        assumed |= dict.fromkeys(fitting, rest)
    for number, gates in assumed.items():
        if gates:
            placed[number] = gates
            names = ", ".join(f"«{gate.post.name}»" for gate in gates)
            sheet.note.warn(f"Принято, что строка «{rows[number].name}» описывает защиту {names}.")


def _from_row(sheet: Worksheet, row: ProtectionBelow, key: str, voltage_kv: float, reverse: bool) -> Below:
    if row.calculation is None:
        typed = Protection(row.name, row.voltage_kv or voltage_kv, row.typed_stages())
        for name in ("name", "relay", *(["points"] if row.points else [])):
            sheet.read_choice(row, name)
        source, owner = f"{row._meta.model_name}:{row.position}", f"Нижестоящая защита {row.position}"
        return Below(typed, key, source, owner, row.relay, row)
    result = sheet.below(row.calculation)
    below = _from_card(sheet, row.calculation, result, key, reverse and REVERSE in result.offers)
    if below is None:
        raise CalculationError(
            f"В нижестоящем расчёте {row.calculation} нет введённой токовой защиты: согласовать не с чем."
        )
    return replace(below, row=row)


def _from_card(
    sheet: Worksheet, calculation: Calculation, result: Result, key: str, reverse: bool
) -> Below | None:
    if any(each.blocks for card in result.cards for each in card.rows):
        sheet.note.warn(f"В нижестоящем расчёте {calculation} есть невыбранные уставки.")
    protection = offered(result, reverse=reverse)
    if protection is None or not protection.stages:
        return None
    owner = f"Нижестоящая защита «{protection.name}»"
    source = reference(calculation) + (f":{REVERSE}" if reverse else "")
    return Below(protection, key, source, owner, result=result, calculation=calculation, is_reverse=reverse)


def _from_register(sheet: Worksheet, gate: _Gate) -> Iterator[Below]:
    post, bay, spots = gate.post, gate.post.bay, (gate.spot,)
    assert bay
    stages = post.typed(*PHASE_CURRENT, faces_bus=gate.faces_bus)
    for number, card in enumerate(gate.cards):
        settings, key = sheet.around.settings(card.calculation), f"{post.key}{number or ''}"
        reverse = gate.is_reversed(card.calculation)
        below = settings.result and _from_card(sheet, card.calculation, settings.result, key, reverse)
        if below:
            yield replace(below, spots=spots)
        elif not stages:
            why = settings.why_not or f"в расчёте {card.calculation} нет введённой токовой защиты"
            sheet.around.lacks(sheet.blank(), post, "токовой защиты", why, kind=f"known{number or ''}")
    load_a = bay.max_load_a or getattr(post.item, "max_load_a", None)
    if stages:
        listed = tuple(sorted((each.stage for each in stages), key=lambda stage: stage.pickup_a))
        protection = Protection(bay.name, gate.voltage_kv, listed, load_a=load_a, opening_s=opening_s(bay))
        slowest = max((each.relay for each in stages), key=lambda relay: RELAY_KINDS[relay].step_s)
        owner = f"Защита присоединения «{bay}»"
        yield Below(protection, f"{post.key}t", reference(bay), owner, slowest, spots=spots)
    if bay.fuse:
        protection = Protection(
            f"{bay.fuse.name}, {post.name}", gate.voltage_kv, (bay.fuse.stage,), load_a=load_a
        )
        owner = f"Предохранитель присоединения «{bay}»"
        sheet.note.given(f"{reference(bay)}:fuse", "Характеристика", text=bay.fuse.points, owner=owner)
        yield Below(protection, f"{post.key}f", f"{reference(bay)}:fuse", owner, FUSE, spots=spots)


def _compare(sheet: Worksheet, typed: Protection, gate: _Gate) -> None:
    """A row overrides what the register holds for that bay, so the two must agree."""
    held = [
        offered(result, reverse=gate.is_reversed(card.calculation))
        for card in gate.cards
        if (result := sheet.around.peek(card.calculation))
    ]
    lists = [each.stages for each in held if each and each.stages]
    lists += [(gate.post.bay.fuse.stage,)] if gate.post.bay and gate.post.bay.fuse else []
    if stages := gate.post.typed(*PHASE_CURRENT, faces_bus=gate.faces_bus):
        lists.append(tuple(each.stage for each in stages))
    if lists:
        others = [replace(typed, stages=each) for each in lists]
        sheet.blank().require(
            f"agrees_{gate.post.key}",
            f"Строка «{typed.name}» совпадает с уставками присоединения «{gate.post.name}»",
            all(_is_same(typed, other) for other in others),
            ref=PRACTICE,
            advice="У этой защиты есть свой расчёт или уставки в реестре, и они другие. Удалите строку.",
        )


def _is_same(one: Protection, other: Protection) -> bool:
    corners = [*one.corners_a, *other.corners_a]
    currents = [corner * factor for corner in corners for factor in (1 + 2 * SAME_SETTING, 3)]
    return all(math.isclose(one.time_s(i), other.time_s(i), rel_tol=SAME_SETTING) for i in currents)
