"""What stands on a line's taps: their transformers, however many, and whatever feeds them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from apps.calc.errors import CalculationError
from apps.calc.result import PRACTICE
from apps.cards.around import Post
from apps.cards.worksheet import Worksheet
from apps.faults import places
from apps.faults.errors import NetworkError
from apps.faults.fault import Place
from apps.faults.zones.scheme import Kind
from apps.faults.zones.zone import Connection, Zone
from apps.grid.models import Line, Tap, Transformer
from apps.network import ties
from apps.network.loading import layout_around
from apps.network.model import NetworkModel
from apps.protection.common.probes import Spot, spots_behind

MOST_NAMED = 3


@dataclass
class TapSite:
    """A tap's substation. All but the transformers are names, for messages."""

    tap: Tap
    transformers: list[Transformer]  # those that the tap names, then the others on its bus
    sources: list[str] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)
    undescribed: list[str] = field(default_factory=list)  # transformers whose reactance is not known


def _leaving(network: NetworkModel, tap: Tap, find: Callable[..., Zone]) -> list[Connection]:
    """All that the tap's bus carries, behind its couplers and after a transfer too."""
    scheme, line = network.switchgear.scheme, network.key(tap.line)
    own = [end for end in scheme.ends_at(network.tap_end(tap).node) if scheme.element(end) == line]
    zone = find(own[0], into_bus=True, breakers=own)
    return [each for each in (*zone.lines, *zone.onward) if each.element != line]


def _stepping_down(network: NetworkModel, leaving: Sequence[Connection]) -> list[Connection]:
    scheme = network.switchgear.scheme
    return [each for each in leaving if each.kind == Kind.TRANSFORMER and not scheme.steps_up(each.end)]


def spots_behind_tap(network: NetworkModel, tap: Tap) -> list[Spot]:
    """The MV and LV terminals of all its transformers."""
    found = spots_behind(network, _stepping_down(network, _leaving(network, tap, network.zone)))
    met = {spot.place for spot in found}
    return found + [Spot(place) for place in network.behind_tap(tap) if place not in met]


def survey(sheet: Worksheet, tap: Tap) -> TapSite:
    """What the register or the workbook shows there. The register answers with typed fault currents too."""
    site = TapSite(tap, tap.transformers)
    networks = [network] if (network := sheet.network) and is_modelled(network, tap) else []
    sides = ("bus_hv_id", "bus_mv_id", "bus_lv_id", "bus_lv2_id")
    has_buses = tap.bus_id or any(getattr(each, side) for each in tap.transformers for side in sides)
    try:
        if has_buses and not any(each.is_built_from_register for each in networks):
            networks.insert(0, layout_around(tap.line.bus_from))
        for network in networks:
            _look(sheet, network, site)
    except NetworkError as error:
        name = f"Известно, что подключено к ответвлению «{tap.name}»"
        _fail(sheet, "tap_known", tap, name, f"Схему по реестру собрать не удалось. {error}")
    return site


def is_modelled(network: NetworkModel, tap: Tap) -> bool:
    return any(each and network.knows(each) for each in (tap, tap.bus, tap.transformer))


def place_on_tap(network: NetworkModel, tap: Tap) -> Place:
    """Its farthest point that the line's own breakers clear."""
    return network.inside(tap.line, tap.bus) if tap.is_fed else network.tap_end(tap)


def _look(sheet: Worksheet, network: NetworkModel, site: TapSite) -> None:
    scheme, name_of = network.switchgear.scheme, network.network.element_name
    leaving = _leaving(network, site.tap, lambda *start, **how: sheet.around.zone(network, *start, **how))
    posts = sheet.around.posts(network, [each.end for each in _stepping_down(network, leaving)])
    untied = sorted(post.name for post in posts if not isinstance(post.item, Transformer))
    for item in sorted({post.item for post in posts if isinstance(post.item, Transformer)}, key=str):
        if item not in site.transformers:
            if item.uk_percent:
                site.transformers.append(item)
            else:
                site.undescribed.append(str(item))
    # A transformer of the register that is not tied to the workbook is one of these.
    if len(untied) > sum(not network.knows(item) for item in site.transformers):
        site.undescribed += untied
    sources = {source for each in leaving for source in scheme.sources_beyond(each.end)}
    nearest = {source for each in leaving for source in scheme.sources_beyond(each.end)[:1]}
    site.sources = site.sources or sorted(map(name_of, nearest if len(sources) > MOST_NAMED else sources))
    site.lines = site.lines or sorted({name_of(each.element) for each in leaving if each.kind == Kind.LINE})


def load_sites(sheet: Worksheet, line: Line, taps: Sequence[Tap], if_fed: str) -> dict[Tap, TapSite]:
    """For a method that takes these taps to end in transformers with no supply. Fails the card otherwise."""
    sites = {tap: survey(sheet, tap) for tap in taps}
    for tap, site in sites.items():
        of_tap = f"ответвления «{tap.name}»"
        if site.sources:
            advice = f"Его питают: {_listed(site.sources)}, а уставки выбраны без этой подпитки. {if_fed}"
            _fail(sheet, "tap_unfed", tap, f"Со стороны {of_tap} нет питания", advice)
        elif site.lines:
            advice = f"От них отходят: {_listed(site.lines)}. При КЗ там защита отключит свою линию."
            _fail(sheet, "tap_ends", tap, f"От шин {of_tap} не отходят другие линии", advice)
        if site.undescribed:
            advice = (
                f"Не учтены: {_listed(site.undescribed)}. Каждому нужны напряжение КЗ в реестре, "
                "а в модели АРМ СРЗА — привязка."
            )
            _fail(sheet, "tap_transformers", tap, f"Известны все трансформаторы {of_tap}", advice)
        if not site.transformers:
            raise CalculationError(f"У {of_tap} нужен трансформатор с известным напряжением КЗ.")
        names = ", ".join(f"«{item}»" for item in site.transformers)
        if site.transformers != tap.transformers:
            sheet.note.given(f"tap:{_key(tap)}:transformers", "Трансформаторы", text=names, owner=str(tap))
    check_unlisted_taps(sheet, line)
    return sites


def check_unlisted_taps(sheet: Worksheet, line: Line) -> None:
    """A workbook may show a tap that the register lacks."""
    network = sheet.network
    if not network or network.is_built_from_register or not network.knows(line):
        return
    taps, element = list(line.taps.all()), network.key(line)
    known = {network.relay(line, bus).node for bus in line.buses}
    known |= {network.tap_end(tap).node for tap in taps if is_modelled(network, tap)}
    scheme = network.switchgear.scheme
    spurs = (end.node for end in places.terminals_of(network.network, element))
    tapped = (
        node
        for node in places.tap_nodes(network.network, element)
        if any(scheme.element(e) != element and scheme.kind(e) != Kind.SHUNT for e in scheme.ends_at(node))
    )
    unlisted = sorted({*spurs, *tapped} - known)
    if len(unlisted) > sum(not is_modelled(network, tap) for tap in taps):
        nodes = ties.listed(network.network, unlisted)
        advice = f"В модели сети есть отпайки в узлах {nodes}. Внесите их в реестр и привяжите."
        name = f"Все ответвления линии «{line}» внесены в реестр"
        sheet.blank().require(
            f"taps_listed_{Post(str(line), line, None).key}", name, False, ref=PRACTICE, advice=advice
        )


def _key(tap: Tap) -> str:
    return Post(str(tap), tap, None).key


def _fail(sheet: Worksheet, kind: str, tap: Tap, name: str, advice: str) -> None:
    sheet.blank().require(f"{kind}_{_key(tap)}", name, False, ref=PRACTICE, advice=advice)


def _listed(names: Sequence[str]) -> str:
    names = list(dict.fromkeys(names))
    return ", ".join(f"«{name}»" for name in names[:MOST_NAMED]) + (" и другие" if names[MOST_NAMED:] else "")
