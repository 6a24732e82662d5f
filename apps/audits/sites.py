"""The networks that protections stand on: each connected part of the register, or the workbook."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.db.models import Q

from apps.cards.models import Card
from apps.cards.trying.stand import Held, Stand, placed_fund
from apps.exchange.arm_srza.fund import listed
from apps.faults.errors import NetworkError
from apps.grid.models import Bay, Bus
from apps.grid.models.base import LABEL_SEPARATOR
from apps.network.loading import model_around, register_islands
from apps.network.models import Fund, Source

BYPASSED = "Работу через обходной выключатель проверяет только испытание его расчётов"
NO_LOAD = "Рабочий ток не задан, и нагрузочный режим не проверен"


@dataclass(eq=False)
class Site:
    """Nothing is built until it is asked for; `stand` may raise NetworkError."""

    source: str
    stages: Sequence[str]
    anchor: Bus | None = None
    items: list[Any] = field(default_factory=list)  # of the register
    held: Held | None = None

    @cached_property
    def stand(self) -> Stand:
        return Stand(model_around(self.source, self.anchor), self.stages, held=self.held)

    @property
    def key(self) -> int:
        return self.anchor.pk if self.anchor else 0

    @property
    def title(self) -> str:
        return f"Сеть с шинами «{self.anchor.label}»" if self.anchor else "Модель АРМ СРЗА"

    @property
    def has_source(self) -> bool:
        return not self.anchor or any(each.slug in ("systems", "generators") for each in self.items)


def sites_of(source: str, stages: Sequence[str], held: Held | None = None) -> list[Site]:
    if source == Source.WORKBOOK:
        return [Site(source, stages, held=held)]
    islands = (each for each in register_islands() if each.of(Bus))
    return [
        Site(source, stages, min(each.of(Bus), key=lambda bus: bus.pk), each.items, held) for each in islands
    ]


def is_at(terminal: str, stations: Collection[str]) -> bool:
    """No stations mean all of them."""
    return not stations or any(terminal.startswith(f"{name}{LABEL_SEPARATOR}") for name in stations)


def standing(sites: Sequence[Site], stations: Collection[str] = ()) -> tuple[list[Site], set[str]]:
    """The sites that hold protections of these substations, and words on all that cannot be tried."""
    found, placed, untried = [], set[str](), set[str]()
    for site in (each for each in sites if each.has_source):
        if stations and site.anchor and not any(is_at(each.label, stations) for each in site.items):
            continue
        try:
            names = {name for name in site.stand.plant.by_name if is_at(name, stations)}
            if names:
                site.stand.plan()  # a protection that cannot be wired is refused here
                found.append(site)
                placed |= names | {card.terminal.label for card in site.stand.spare}
                untried.update(_gaps(site.stand, names))
        except NetworkError as error:
            untried.add(f"{site.title}: {error}")
    if sites and (absent := sorted(name for name in _described(sites[0]) - placed if is_at(name, stations))):
        untried.add(f"Не стоят в этой модели сети, или расчёт не выполнен: {listed(absent)}.")
    return found, untried


def _described(site: Site) -> set[str]:
    held = site.held or Held()
    usual = Q(revision__status__in=site.stages) & ~Q(revision__calculation__in=held.calculations)
    cards = Card.objects.filter(usual | Q(pk__in=held.cards)).select_related("terminal__substation")
    bays = Bay.objects.filter(Q(stages__isnull=False) | Q(fuse__isnull=False)).select_related("substation")
    return {*(card.terminal.label for card in cards), *(bay.label for bay in bays.distinct())}


def _gaps(stand: Stand, names: set[str]) -> Iterator[str]:
    lacking: dict[str, list[str]] = {}
    for protection, own in stand.cards.items():
        words = [f"Не моделируется: {each}" for each in own.declared.untried]
        words += ["Заданы не все уставки"] * bool(own.declared.unset)
        words += ["Не введено или не описано ни одной ступени"] * (not protection.elements)
        for each in words if protection.name in names else ():
            lacking.setdefault(each, []).append(protection.name)
    for protection in (*stand.cards, *stand.bays):
        if protection.name in names and protection.answers_for and not protection.load_a:
            lacking.setdefault(NO_LOAD, []).append(protection.name)
    if spare := [card.terminal.label for card in stand.spare]:
        lacking[BYPASSED] = spare
    yield from (f"{words} — {listed(sorted(set(terminals)))}." for words, terminals in lacking.items())
    if fund := None if stand.model.is_built_from_register else Fund.current():
        placed = placed_fund(stand.model)
        counts = {
            "не учтено блоков": len(fund.skipped) + len(placed.refused),
            "комплектов, конец для которых выбран по номеру": len(placed.by_number),
        }
        yield "Фонд защит даёт только ТЗНП: где других защит рядом нет, междуфазные КЗ не рассматривались."
        yield from (f"Фонд защит: {words} — {count}." for words, count in counts.items() if count)
        yield from (f"Фонд защит. {each}" for each in fund.remarks)
