"""Puts into the note what is known of a line or a neighbour: typed, registered, or taken from the model."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from apps.calc.errors import CalculationError
from apps.calc.formula import Expr, atan, sqrt
from apps.calc.note import indexed, symbol_of
from apps.calc.result import PRACTICE
from apps.cards.around import Post
from apps.cards.fault_sheet import TYPED_ORIGIN, as_printed
from apps.cards.worksheet import Worksheet
from apps.core.records import label_of
from apps.faults.fault import BranchEnd
from apps.faults.search.measures import UNSEEN_OHM
from apps.faults.search.queries import Query, Sense
from apps.grid.models import Equipment, Line
from apps.protection.line_backup.ahead import SAME_PLACE_OHM, Span


def given(
    sheet: Worksheet, source: str, title: str, symbol: str, value: float, unit: str, owner: str
) -> Expr:
    return symbol_of(sheet.note.given(source, title, symbol=symbol, value=value, unit=unit, owner=owner))


def modelled_ohms(sheet: Worksheet, symbol: str, title: str, ohms: float, owner: str) -> Expr:
    return given(
        sheet, f"model:{symbol}", f"{title} по модели сети", symbol, as_printed(ohms, "Ом"), "Ом", owner
    )


def posts_at(sheet: Worksheet, ends: Sequence[BranchEnd], kind: type[Equipment]) -> list[Post]:
    """An element that is not in the register carries its number: a workbook's names may repeat."""
    network, posts = sheet.network, []
    assert network
    for end, post in zip(ends, sheet.around.posts(network, ends), strict=True):
        element = network.switchgear.scheme.element(end)
        if post.item is None and post.name != element:
            post = replace(post, name=f"{post.name} (элемент {element})")
        elif post.item and not isinstance(post.item, kind):  # a transformer written into a line's element
            post = Post(f"{post.name}, узел {end.node}", None, None)
        posts.append(post)
    return posts


@dataclass(frozen=True)
class Trunk:
    resistance: Expr
    impedance: Expr
    angle: Expr


def read_trunk(sheet: Worksheet, name: str, line: Line | None, span: Span | None, index: str = "") -> Trunk:
    """By the register's data of the line; by the model for what continues it, or is not registered."""
    rest_ohm = (span.added_ohm if line else span.ohms(span.end.way)) if span else 0j
    parts: list[tuple[Expr, Expr]] = []
    if line:
        r1, x1, length = (sheet.read(line, n, index) for n in ("r1_ohm_per_km", "x1_ohm_per_km", "length_km"))
        resistance, magnitude, slope = r1 * length, sqrt(r1**2 + x1**2) * length, x1 / r1
        parts.append((resistance, x1 * length))
    if not line or abs(rest_ohm) > SAME_PLACE_OHM:
        what, mark = ("продолжения линии", "прод") if line else ("линии", "мод")
        r, x = (
            modelled_ohms(
                sheet, indexed(f"{symbol}_{mark}", index), f"{kind} сопротивление {what}", ohms, name
            )
            for symbol, kind, ohms in (
                ("R", "Активное", max(rest_ohm.real, SAME_PLACE_OHM)),
                ("X", "Реактивное", max(rest_ohm.imag, SAME_PLACE_OHM)),
            )
        )
        resistance, reactance = (parts[0][0] + r, parts[0][1] + x) if parts else (r, x)
        magnitude, slope = sqrt(resistance**2 + reactance**2), reactance / resistance
    step = sheet.note.step
    return Trunk(
        resistance,
        step(indexed("Z_л", index), magnitude, f"Полное сопротивление линии «{name}»", unit="Ом"),
        step(indexed("φ_л", index), atan(slope), f"Угол линии «{name}»", unit="°"),
    )


@dataclass(frozen=True)
class Fork:
    """The way to a place off the trunk's end, as reactances."""

    name: str
    index: str
    stem: Expr
    spur: Expr

    @classmethod
    def modelled(cls, sheet: Worksheet, name: str, index: str, ohms: tuple[float, float]) -> "Fork":
        stem = modelled_ohms(sheet, indexed("X_маг", index), "Сопротивление до развилки", ohms[0], name)
        spur = modelled_ohms(sheet, indexed("X_ветв", index), "Сопротивление от развилки", ohms[1], name)
        return cls(f"«{name}»", index, stem, spur)

    def reactances(self, sheet: Worksheet, share_min: Expr | None = None) -> tuple[Expr, Expr]:
        """To that place, and what the relay measures when the far end feeds it too."""
        title = f"Сопротивление до {self.name}"
        path = sheet.note.step(indexed("X_отв", self.index), self.stem + self.spur, title, unit="Ом")
        if not share_min or share_min.value >= 1:
            return path, path
        symbol, title = indexed("X_отв.макс", self.index), f"{title} с учётом подпитки"
        return path, sheet.note.step(
            symbol, self.stem + self.spur / share_min, title, unit="Ом", ref=PRACTICE
        )


def is_answered(sheet: Worksheet, queries: Sequence[Query]) -> bool:
    """False where no regime sends current to these faults through the relay."""
    assert sheet.network
    extremes = [finding.extreme for finding in sheet.network.find(queries) if finding.extreme]
    return any(each.value or queries[0].sense == Sense.MIN for each in extremes)


def measured(
    sheet: Worksheet, row: Any, name: str, queries: Sequence[Query] | None, post: Post, index: str
) -> Expr | None:
    """A row's value as typed, or from the model. None if the relay never feeds such a fault.

    `queries` are None for a neighbour that the model does not hold ahead of the relay.
    """
    field = row._meta.get_field(name)
    details = {"symbol": indexed(field.symbol, index), "unit": field.unit, "owner": post.name}
    source, title = f"fault:{index}:{name}", label_of(field)
    if (value := getattr(row, name)) is not None:
        return symbol_of(sheet.note.given(source, title, "fault", value=value, text=TYPED_ORIGIN, **details))
    if queries is None:
        advice = "Заполните таблицу или выберите модель сети."
        if sheet.network:
            sheet.network.key(post.item)
            advice = "В модели сети этот объект отключён или не питается по линии: заполните таблицу."
        raise CalculationError(f"Для «{post.name}» не задано: {field.verbose_name}. {advice}")
    return sheet.measure(queries, source, title, **details) if is_answered(sheet, queries) else None


def measured_reactance(sheet: Worksheet, queries: Sequence[Query], index: str, owner: str) -> Expr | None:
    """The most that the relay measures for these faults. None if there are none, or it never feeds them."""
    if not (queries and sheet.network):
        return None
    cases = [finding.extreme for finding in sheet.network.find(queries) if finding.extreme]
    if not cases:
        return None
    worst = max(cases, key=lambda case: as_printed(case.value, "Ом"))
    text = f"{sheet.network.title}: {worst.fault.kind.label}, {worst.place_words}; {worst.regime_words}"
    is_seen = worst.value < UNSEEN_OHM
    entry = sheet.note.given(
        f"fault:{index or 'own'}:reactance_max",
        "Наибольший замер по оси X с учётом подпитки",
        "fault",
        symbol=indexed("X_зам", index),
        value=as_printed(worst.value, "Ом"),
        unit="Ом",
        text=text if is_seen else f"{text}; замер не направлен в линию, введено условное значение",
        owner=owner,
    )
    if is_seen and isinstance(relay := queries[0].at, BranchEnd):
        sheet.explain(symbol_of(entry), worst, relay, "Im(U_1 / I_1)")
    return symbol_of(entry)


def longest_time(sheet: Worksheet, post: Post, typed: Expr | None, found: list[Expr]) -> Expr | None:
    """A typed time may allow for more than the register knows, but not for less."""
    held = max(found, key=lambda time: time.value, default=None)
    if typed and held:
        sheet.blank().require(
            f"agrees_{post.key}",
            f"Заданное время защит «{post.name}» не меньше, чем в их расчёте или в реестре",
            typed.value >= held.value,
            ref=PRACTICE,
            advice="Принято большее время. Очистите поле в исходных данных.",
        )
    return max(filter(None, (typed, held)), key=lambda time: time.value, default=None)
