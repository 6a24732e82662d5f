"""Finds what the protection is graded with, joins it with the typed rows, and reads it into the note."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Q

from apps.calc.formula import Expr, as_expr, sin
from apps.calc.note import indexed
from apps.calc.result import PRACTICE
from apps.cards.around import Post
from apps.cards.worksheet import Worksheet
from apps.faults.search.queries import Measure, Query
from apps.faults.zones.zone import Connection
from apps.grid.models import Coupler, Equipment, Line, Transformer
from apps.protection.line_backup import far_bus, probes
from apps.protection.line_backup.ahead import Ahead, Span
from apps.protection.line_backup.models import LineBackupInputs
from apps.protection.line_backup.reading import (
    Fork,
    is_answered,
    measured,
    measured_reactance,
    modelled_ohms,
    posts_at,
    read_trunk,
)
from apps.protection.line_backup.rows import OFFER, AdjacentLine, FarTransformer
from apps.protection.line_backup.stages import DISTANCE, EARTH, Stage, StageKind, StageReader
from apps.protection.line_backup.transformers import Beyond, TransformerReader

GRADE_TOGETHER = "Рассчитайте защиты кольца одним пакетом: кнопка «Рассчитать» на странице подстанции"


@dataclass(frozen=True)
class Adjacent:
    name: str
    index: str
    key: str  # ends the keys of its checks; empty for a listed line, whose checks are numbered
    impedance: Expr
    farthest: Expr  # along the same angle, to the end of its longest arm
    angle: Expr
    path: Expr | None  # the reactance to its breaker; None at the far bus
    fed_path: Expr | None  # the same as the relay measures it with infeed
    share_max: Expr | None  # None: the line never feeds a fault there
    earth_share_max: Expr | None
    share_min: Expr | None  # None here and below: it is not backed up
    i0_min: Expr | None
    measured: Expr | None = None  # the reactance at its ends by the model, where kток misses an infeed
    span: Span | None = None
    has_typed_earth_share: bool = False


@dataclass(frozen=True)
class Graded:
    """One protection of an adjacent line. It has no stages if they are unknown."""

    line: Adjacent
    index: str
    share_max: Expr
    stages: list[Stage]
    share_beyond: Expr | None = None  # for a fault past its far end, if that is greater

    def share_at(self, stage: Stage) -> Expr:
        return self.share_beyond if self.share_beyond and stage.numeral != "I" else self.share_max

    @property
    def name(self) -> str:
        return self.line.name


@dataclass(frozen=True)
class _Neighbour:
    post: Post
    row: Any  # an empty one, with no position, if the tables do not list it
    connection: Connection | None  # None: the model does not hold it ahead of the relay


class Surroundings:
    def __init__(self, inputs: LineBackupInputs, sheet: Worksheet) -> None:
        self.inputs, self.sheet = inputs, sheet
        self.ahead = inputs.ahead(sheet.network) if sheet.network else None
        self.is_in_ring = bool(self.ahead and self.ahead.is_in_ring)
        self.distance: list[Graded] = []
        self.earth: list[Graded] = []
        self.stops: list[tuple[str, Expr]] = []  # buses off the trunk's end, with the reactance to each
        self.arms: list[Expr] = []  # the greatest reactances measured at ends that have no transformer
        self.lines = [self._line(each, n) for n, each in enumerate(self._adjacent(), 1)]
        self.transformers = list(self._transformers())
        self.dividers = far_bus.dividers(sheet, self.ahead) if self.ahead else []
        self.is_unknown_ahead = False  # a system's network, whose distance stages nobody gave
        self.induced: Expr | None = None  # 3I0 for a fault on a coupled line of another network
        self.coupled_time: Expr | None = None
        if self.ahead:
            self._describe_zone(self.ahead)
            self._describe_coupling(self.ahead)
            for number, (post, each) in enumerate(far_bus.systems(sheet, self.ahead), 1):
                self._system(self.ahead, post, each, f"с{number}")
        if not (sheet.network and sheet.network.is_built_from_register):
            self._require_listed()

    def needs_ladder(self, is_second_sensitive: bool) -> bool:
        """Whether the stages are set as in a ring. A line fed from both ends may need that many too."""
        is_two_sided = bool(self.ahead and self.ahead.end.end in self.ahead.fed_ends)
        return self.is_in_ring or (is_two_sided and not is_second_sensitive)

    def _join(
        self, table: str, field: str, kind: type[Equipment], leaving: Sequence[Connection]
    ) -> list[_Neighbour]:
        """The typed rows in their order, then the rest by name."""
        inputs, around = self.inputs, self.sheet.around
        posts = posts_at(self.sheet, [each.end for each in leaving], kind) if leaving else []
        found = sorted(zip(posts, leaving, strict=True), key=lambda pair: pair[0].name)
        joined = []
        for row in inputs.rows[table]:
            item = getattr(row, field)
            if pair := next((pair for pair in found if pair[0].item == item), None):
                found.remove(pair)
                joined.append(_Neighbour(pair[0], row, pair[1]))
            else:
                joined.append(_Neighbour(around.post(item, inputs.facing_bus(item)), row, None))
        return joined + [_Neighbour(post, inputs.tables[table](), each) for post, each in found]

    def _adjacent(self) -> list[_Neighbour]:
        found = self._join("adjacent", "line", Line, list(self.ahead.lines) if self.ahead else [])
        self.sheet.around.expect(card.calculation for each in found for card in each.post.offering(OFFER))
        return found

    def _transformers(self) -> Iterator[Beyond]:
        inputs, sheet = self.inputs, self.sheet
        windings = {each.connection: each for each in self.ahead.transformers} if self.ahead else {}
        joined = self._join("transformers", "transformer", Transformer, list(windings))
        for item in (item for tap in inputs.taps for item in tap.transformers):
            if all(each.post.item != item for each in joined):
                joined.append(_Neighbour(sheet.around.post(item, item.bus_hv), FarTransformer(), None))
        # A listed neighbour's check is numbered among the listed ones that are backed up.
        place = sum(not row.no_reserve for row in inputs.rows["adjacent"])
        for number, each in enumerate(joined, 1):
            is_listed = number <= len(inputs.rows["transformers"])
            place += not each.row.no_reserve
            reader = TransformerReader(inputs, sheet, each.post, each.row, f"т{number}")
            winding = windings[each.connection] if each.connection else None
            yield reader.read(str(place) if is_listed else each.post.key, self.ahead, winding)
            self._remark_on_reserve(each)

    def _remark_on_reserve(self, each: _Neighbour) -> None:
        if each.row.no_reserve:
            self.sheet.note.warn(
                f"Дальнее резервирование «{each.post.name}» не проверялось: так задано в исходных данных."
            )

    def _line(self, each: _Neighbour, number: int) -> Adjacent:
        sheet, post, ahead, index = self.sheet, each.post, self.ahead, f"см{number}"
        row: AdjacentLine = each.row
        span = ahead.lines[each.connection] if ahead and each.connection else None
        backed_up = not (row.position and sheet.read_choice(row, "no_reserve"))

        def value(name: str, probe: Callable[[Ahead, Span], list[Query]]) -> Expr | None:
            found = measured(sheet, row, name, probe(ahead, span) if ahead and span else None, post, index)
            if found is None:
                sheet.note.warn(
                    f"По модели сети защита не питает часть КЗ на «{post.name}»: "
                    "согласование и резервирование для них не проверялись."
                )
            return found

        trunk = read_trunk(sheet, post.name, post.item, span, index)
        farthest, path, fed_path = trunk.impedance, None, None
        share_min = value("share_min", probes.line_share_min) if backed_up else None
        if ahead and span and each.connection:
            sheet.around.zone(ahead.network, span.start, breakers=span.breakers)
            if ohms := ahead.fork(each.connection.way):
                path, fed_path = Fork.modelled(sheet, post.name, index, ohms).reactances(sheet, share_min)
            longest_ohm = max(span.ohms(point.way).imag for point in span.points)
            if longest_ohm > span.ohms(span.end.way).imag:
                symbol, title = indexed("X_дал", index), "Сопротивление до самой дальней точки"
                farthest = modelled_ohms(sheet, symbol, title, longest_ohm, post.name) / sin(trunk.angle)
        is_modelled = share_min and row.share_min is None
        asked = probes.line_reactance_max(ahead, span) if ahead and span and is_modelled else []
        line = Adjacent(
            f"«{post.name}»",
            index,
            post.key if number > len(self.inputs.rows["adjacent"]) else "",
            trunk.impedance,
            farthest,
            trunk.angle,
            path,
            fed_path,
            value("share_max", probes.line_share_max),
            value("earth_share_max", probes.earth_share_max),
            share_min,
            value("i0_min_a", probes.earth_reserve_min) if backed_up else None,
            measured_reactance(sheet, asked, index, post.name),
            span,
            row.earth_share_max is not None,
        )
        reader = StageReader(
            sheet,
            post,
            index,
            row,
            lambda: f". {self.ring_through(span)} {GRADE_TOGETHER}".replace("  ", " "),
        )
        beyond, earth_beyond = (
            self._share_beyond(line, span, name) if getattr(row, name) is None else None
            for name in ("share_max", "earth_share_max")
        )
        self.distance += _graded(line, line.share_max, reader, DISTANCE, beyond)
        self.earth += [
            e for e in _graded(line, line.earth_share_max, reader, EARTH, earth_beyond) if e.stages
        ]
        self._remark_on_reserve(each)
        return line

    def _share_beyond(self, line: Adjacent, span: Span | None, name: str) -> Expr | None:
        within, is_earth = getattr(line, name), name == "earth_share_max"
        measure = Measure.I0_X3 if is_earth else Measure.I1
        queries = probes.share_beyond(measure, self.ahead, span) if self.ahead and span and within else []
        if not (queries and is_answered(self.sheet, queries)):
            return None
        share = self.sheet.measure(
            queries,
            f"fault:{line.index}:{name}_beyond",
            f"Наибольший kток{' по 3I0' if is_earth else ''} при КЗ за смежной линией",
            symbol=indexed("k_ток.0.за" if is_earth else "k_ток.за", line.index),
            unit="",
            owner=line.name.strip("«»"),
        )
        return share if share.value > within.value else None

    def _system(self, ahead: Ahead, post: Post, connection: Connection, index: str) -> None:
        """Its bay's stages stand for those of the lines that it replaces."""
        sheet, one, path = self.sheet, as_expr(1), None
        if ohms := ahead.fork(connection.way):
            path = Fork.modelled(sheet, post.name, index, ohms).reactances(sheet)[0]
        none, upright = as_expr(0), as_expr(90)
        line = Adjacent(
            f"«{post.name}»", index, post.key, none, none, upright, path, path, one, one, None, None
        )
        reader = StageReader(sheet, post, index, AdjacentLine(), str, far_bus.ASK_FOR_STAGES, "присоединения")
        feeds = [is_answered(sheet, probes.fed_at(m, ahead, connection)) for m in (Measure.I1, Measure.I0_X3)]
        zones, earth = (
            [each for each in _graded(line, one if is_fed else None, reader, kind) if each.stages]
            for kind, is_fed in zip((DISTANCE, EARTH), feeds, strict=True)
        )
        self.distance += zones
        self.earth += earth
        self.is_unknown_ahead |= feeds[0] and not zones
        sheet.note.warn(
            f"За линией стоит эквивалент «{post.name}»: резервирование в сети, которую он заменяет, не "
            "проверялось"
            + (", а с его защитами ступени согласованы при kток = 1." if zones or earth else ".")
        )

    def _describe_coupling(self, ahead: Ahead) -> None:
        queries = probes.earth_induced_max(ahead)
        if queries and is_answered(self.sheet, queries):
            self.coupled_time = far_bus.coupled_time(self.sheet, ahead)
            self.induced = self.sheet.measure(
                queries,
                "fault:own:i0_induced_max_a",
                "Наибольший ток 3I0 при КЗ на линии, связанной взаимоиндукцией",
                symbol="3I_0нав",
                unit="А",
                owner=str(self.inputs.line),
            )

    def ring_through(self, line: Span | None) -> str:
        ring = self.ahead.ring(line) if self.ahead and line else []
        names = " → ".join(f"«{line.network.network.element_name(key)}»" for key in ring) if line else ""
        return f"Кольцо: {names}." if names else ""

    def _describe_zone(self, ahead: Ahead) -> None:
        sheet, model, scheme = self.sheet, ahead.network.network, ahead.scheme
        zone = sheet.around.zone(ahead.network, ahead.start, breakers=ahead.breakers)
        if others := sorted(map(model.element_name, zone.elements[1:])):
            names = ", ".join(f"«{name}»" for name in others)
            sheet.note.verdict(f"В зону защиты входят линии без своего выключателя: {names}.", PRACTICE)
        for number, node in enumerate(sorted(ahead.stops, key=model.node_name), 1):
            name = model.node_name(node)
            symbol, ohms = indexed("X_шин", str(number)), ahead.ohms(ahead.stops[node]).imag
            self.stops.append((f"«{name}»", modelled_ohms(sheet, symbol, "Сопротивление до шин", ohms, name)))
        # A transformer that is backed up has the same measurement at its own terminals.
        covered = {scheme.bus_group(each.connection.end.node) for each in ahead.transformers}
        covered = covered if all(each.reserve for each in self.transformers) else set()
        points = [p for p in ahead.points if scheme.bus_group(p.end.node) not in covered]
        for number, point in enumerate(sorted(points, key=lambda p: model.node_name(p.end.node)), 1):
            if fork := ahead.fork(point.way):
                name, index, share = model.node_name(point.end.node), f"к{number}", None
                if is_answered(sheet, queries := probes.arm_share_min(ahead, point)):
                    details: dict[str, Any] = {
                        "symbol": indexed("k_ток.мин", index),
                        "unit": "",
                        "owner": name,
                    }
                    share = sheet.measure(queries, f"fault:{index}:share_min", "Наименьший kток", **details)
                self.arms.append(Fork.modelled(sheet, name, index, fork).reactances(sheet, share)[1])
        if reactance := measured_reactance(sheet, probes.own_reactance_max(ahead), "", str(self.inputs.line)):
            self.arms.append(reactance)
        if model.is_imported:
            sheet.note.warn(
                "Трансформаторы, обмоток которых нет в модели, учтены, только если есть в реестре."
            )

    def _require_listed(self) -> None:
        """What is registered at the far bus and no model holds can only be listed."""
        inputs, network, buses = self.inputs, self.sheet.network, [self.inputs.far_bus]
        cure = "привяжите к элементу модели" if network else "выберите модель сети"
        for bus in buses:
            for coupler in Coupler.objects.filter(Q(bus_a=bus) | Q(bus_b=bus), in_service=True):
                buses += [other for other in (coupler.bus_a, coupler.bus_b) if other not in buses]
        self.sheet.around.watch(*buses)
        connected = [
            *Line.objects.filter(Q(bus_from__in=buses) | Q(bus_to__in=buses), in_service=True),
            *Transformer.objects.filter(Q(bus_hv__in=buses) | Q(bus_mv__in=buses), in_service=True),
        ]
        for item in connected:
            if item not in (inputs.line, *inputs.listed) and not (network and network.knows(item)):
                self.sheet.blank().require(
                    f"listed_{Post(str(item), item, None).key}",
                    f"Защита согласована с присоединением «{item}»",
                    False,
                    ref=PRACTICE,
                    advice=f"Оно не внесено в таблицы. Внесите его или {cure}.",
                )


def _graded(
    line: Adjacent, share: Expr | None, reader: StageReader, kind: StageKind, beyond: Expr | None = None
) -> list[Graded]:
    if share is None:
        return []
    found = reader.read(kind) or [(line.index, [])]
    return [Graded(line, index, share, stages, beyond) for index, stages in found]
