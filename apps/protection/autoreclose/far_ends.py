"""How long each far end may feed a phase fault: the time of its distance stage that covers the line."""

from dataclasses import dataclass, replace

from apps.calc.formula import Expr, greatest
from apps.calc.note import indexed, symbol_of
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE
from apps.cards.around import Post
from apps.cards.breakers import breaker_time
from apps.faults.fault import Phase
from apps.faults.search.queries import Measure, Query, Sense, Sources
from apps.grid.models import Bus, Line, Tap
from apps.protection.autoreclose import quantities as q
from apps.protection.autoreclose.end import ASSUMED_OPENING_S, End, Side
from apps.protection.common.probes import THREE_PHASE
from apps.protection.common.taps import place_on_tap

BACKUP = "line_backup"  # the key in `note.offers` of a line's back-up protection
DISTANCE = "distance"


@dataclass(frozen=True)
class FedEnd:
    bus: Bus | None
    along_km: float
    tap: Tap | None = None

    @property
    def place(self) -> str:
        return str(self.bus.substation if self.bus else self.tap)


@dataclass(frozen=True)
class Span:
    """A line as the breaker at `own` sees it."""

    line: Line
    own: Bus
    ends: list[FedEnd]

    def ahead_of(self, far: FedEnd) -> list[FedEnd]:
        """The line's extremities, its taps with no supply among them."""
        taps = [FedEnd(None, tap.distance_km, tap) for tap in self.line.taps.all() if tap != far.tap]
        return [*(each for each in self.ends if each != far and not each.tap), *taps]


def fed_ends(end: End, line: Line) -> list[FedEnd]:
    """The line's own ends first, then the taps that have a supply, whether or not the register says so."""
    ends = [FedEnd(bus, km) for bus, km in zip(line.buses, (0, line.length_km), strict=False)]
    for tap in end.fed_taps(line):
        ends.append(
            FedEnd(tap.bus or (tap.transformer.bus_hv if tap.transformer else None), tap.distance_km, tap)
        )
    return ends


@dataclass(frozen=True)
class Clearing:
    """When a far end trips: while the others still feed the fault, or only once they have opened."""

    post: Post
    time: Expr | None = None
    is_cascade: bool = False
    why_not: str = ""


def far_times(end: End, side: Side, line: Line) -> dict[str, Expr]:
    """By the title of its condition. An end whose time is not known fails the card, and is left out."""
    name = "far_zone_s" if side.is_main else "other_far_zone_s"
    typed = end.read(name) if end.inputs.at(end.role, name) is not None else None
    opposite = "отключение противоположного конца и деионизация среды"
    if not end.is_on(f"dead_{side.number}"):
        return {opposite: typed} if typed else {}
    station = end.sheet.terminals[end.role].substation
    own = end.bus if side.is_main else next(bus for bus in line.buses if bus.substation == station)
    span, clearings = Span(line, own, fed_ends(end, line)), {}
    is_on_tap = own not in line.buses  # the field then stands for the slower of the line's own ends
    for number, far in enumerate((each for each in span.ends if each.bus != own), 1):
        clearing = _clearing(end, span, far, f"{end.role}.Э{side.number}.{number}")
        if typed and not far.tap:  # the field speaks of the opposite end alone
            found_s = clearing.time.value if clearing.time else typed.value
            if clearing.time and (found_s > typed.value or (found_s < typed.value and not is_on_tap)):
                _contradict(end, side, clearing.post, typed, clearing.time)
            clearing = replace(clearing, time=greatest(filter(None, [clearing.time, typed])))
        clearings[far] = clearing
    times = {}
    for far, clearing in clearings.items():
        if not clearing.time:
            end.sheet.around.lacks(
                end.blank, clearing.post, "дистанционной защиты", clearing.why_not, kind="far_zone"
            )
            continue
        title = f"отключение конца на {far.place} и деионизация среды" if far.tap or is_on_tap else opposite
        others = [each for each in clearings.values() if each is not clearing]
        times[title] = _after_others(end, clearing, others) if clearing.is_cascade else clearing.time
    return times


def _after_others(end: End, clearing: Clearing, others: list[Clearing]) -> Expr:
    assert clearing.time
    first = [(each.time, each.post) for each in others if each.time and not each.is_cascade]
    whose = f"ДЗ присоединения «{clearing.post.name}»"
    end.blank.require(
        f"cascade_{clearing.post.key}",
        f"Другие концы отключаются раньше каскадного действия {whose}",
        len(first) == len(others),
        ref=PRACTICE,
        advice="При подпитке она линию не охватывает, а что другие концы отключатся раньше, не известно.",
    )
    if not first:
        return clearing.time
    opened = greatest(
        time + breaker_time(end.sheet, [post.bay], "opening_s", assumed_s=ASSUMED_OPENING_S, index=f"пр.{n}")
        for n, (time, post) in enumerate(first, 1)
    )
    return end.sheet.note.step(
        "t_каск", opened + clearing.time, f"Каскадное действие {whose}", unit="с", ref=PRACTICE
    )


def _contradict(end: End, side: Side, post: Post, typed: Expr, found: Expr) -> None:
    advice = (
        f"В исходных данных {format_quantity(typed.value, 'с')}, а у защиты присоединения «{post.name}» "
        f"{format_quantity(found.value, 'с')}; принято большее. Очистите поле в исходных данных."
    )
    name = "Время ДЗ противоположного конца совпадает с её уставкой"
    end.blank.require(f"far_zone_agrees_{side.number}", name, False, ref=PRACTICE, advice=advice)


def _clearing(end: End, span: Span, far: FedEnd, index: str) -> Clearing:
    sheet = end.sheet
    post = replace(sheet.around.post(span.line, far.bus), name=f"{span.line} на {far.place}")
    typed = [(stage.reach_ohm, stage.time_s) for stage in post.typed(DISTANCE)]
    sets = {"Ступени в реестре": typed} if typed else {}
    for card in post.offering(BACKUP):
        settings = sheet.around.settings(card.calculation)
        if not settings.result:
            return Clearing(post, why_not=settings.why_not)
        zones = settings.result.offers[BACKUP]["zones"]
        sets[f"Расчёт {card.calculation}"] = [(reach_ohm, time_s) for _, reach_ohm, time_s, *_ in zones]
    if not sets:
        return Clearing(post)
    coverage, targets = sheet.coefficient(q.ZONE_COVERAGE).value, span.ahead_of(far)
    alone_ohm = coverage * max(abs(_path_ohm(span.line, far, target)) for target in targets)
    if len(span.ends) <= 2:
        needed_ohm = alone_ohm
    elif fed_ohm := _with_infeed_ohm(end, span, far):
        needed_ohm = max(alone_ohm, coverage * fed_ohm)
    else:  # the infeed is not known, so the farthest-reaching stage counts
        needed_ohm = max([alone_ohm, *(reach_ohm for stages in sets.values() for reach_ohm, _ in stages)])
    direct = _covering(sets, needed_ohm)
    if not (slowest := direct or _covering(sets, alone_ohm)):
        needed = format_quantity(round(alone_ohm, 2), "Ом")
        return Clearing(post, why_not=f"ни одна её ступень не охватывает линию надёжно: нужно {needed}")
    entry = sheet.note.given(
        f"far_zone:{post.key}",
        f"Время ступени ДЗ, надёжно охватывающей линию: {post.name}",
        symbol=indexed("t_ЗАЩ.II", index),
        value=slowest[0],
        unit="с",
        owner=slowest[1],
    )
    return Clearing(post, symbol_of(entry), is_cascade=not direct)


def _covering(sets: dict[str, list[tuple[float, float]]], needed_ohm: float) -> tuple[float, str] | None:
    """The time of the quickest stage that reaches so far, in the slowest set: the others may be out."""
    times = {
        owner: [time_s for reach_ohm, time_s in stages if round(reach_ohm / needed_ohm, 3) >= 1]
        for owner, stages in sets.items()
    }
    return max(((min(each), owner) for owner, each in times.items() if each), default=None)


def _with_infeed_ohm(end: End, span: Span, far: FedEnd) -> float | None:
    """The greatest measurement of that end's relay for a bolted fault at any other end or tap."""
    line, network = span.line, end.sheet.network
    if not (network and far.bus):
        return None
    relay, opened = network.relay(line, far.bus), (network.relay(line, span.own),)
    points = [
        place_on_tap(network, t.tap) if t.tap else network.inside(line, t.bus) for t in span.ahead_of(far)
    ]
    queries = [
        Query(
            Measure.I1,
            Sense.MIN,
            relay,
            (place,),
            THREE_PHASE,
            open_ends=opened,
            sources=Sources.OWN_SIDE_MIN,
        )
        for place in points
    ]
    cases = filter(None, (finding.extreme for finding in network.find(queries)))
    readings = (network.read_one(case.fault, case.regime, relay).at(relay) for case in cases)
    return max((abs(each.phase_loop_ohm(Phase.A) or 0) for each in readings), default=None)


def _path_ohm(line: Line, one: FedEnd, other: FedEnd) -> complex:
    start_km, finish_km = sorted((one.along_km, other.along_km))
    route = sum(
        complex(each.conductor.r1_ohm_per_km, each.conductor.x1_ohm_per_km)
        * max(min(finish_km, each.finish_km) - max(start_km, each.start_km), 0)
        for each in line.stretches()
    )
    spurs = (
        complex(*(getattr(tap.conductor(name), name) for name in ("r1_ohm_per_km", "x1_ohm_per_km")))
        * tap.length_km
        for tap in (one.tap, other.tap)
        if tap
    )
    return complex(route + sum(spurs))
