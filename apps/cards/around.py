"""What stands around a calculation's terminals: zones, bays, and the protections on them.

A family asks here and nowhere else. Whatever it looks at is watched, so the card follows a change there.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from hashlib import blake2s
from typing import Any

from apps.calc.blank import Blank
from apps.calc.note import Note
from apps.calc.result import PRACTICE, Result
from apps.cards import links
from apps.cards.data import InputData
from apps.cards.methods import Role
from apps.cards.models import Calculation, Placement, Revision, RunState, Stage
from apps.core.records import fold
from apps.faults.fault import BranchEnd
from apps.faults.zones.zone import Zone
from apps.grid.models import Bay, Bus, Equipment, ProtectionStage
from apps.network import leads
from apps.network.model import NetworkModel


@dataclass(frozen=True)
class Standing:
    """A card on a bay."""

    calculation: Calculation
    role: Role
    is_two_way: bool = False  # it has a second set of stages, which look at the bus


@dataclass(frozen=True)
class Post:
    """A place where a protection may stand, with all that the register knows of it."""

    name: str
    item: Any  # the element in the register; None for one of a workbook that is not tied
    bay: Bay | None
    cards: tuple[Standing, ...] = ()  # of other calculations
    stages: tuple[ProtectionStage, ...] = ()

    @property
    def key(self) -> str:
        """For the keys of checks: the same in any installation, so a file can carry a justification."""
        return blake2s(self.name.encode(), digest_size=4).hexdigest()

    def offering(self, offer: str, *, faces_bus: bool = False) -> list[Standing]:
        """The cards whose method publishes this in `note.offers`, and which look this way."""
        return [
            card
            for card in self.cards
            if offer in card.calculation.method.offers and card.role.faces_bus == faces_bus
        ]

    def two_way(self, offer: str) -> list[Standing]:
        return [card for card in self.offering(offer) if card.is_two_way]

    def typed(self, *functions: str, faces_bus: bool = False) -> list[ProtectionStage]:
        """The typed stages that see a fault on the element's side or, with `faces_bus`, on the bus's."""
        blind = "forward" if faces_bus else "reverse"
        return [stage for stage in self.stages if stage.function in functions and stage.direction != blind]

    def is_called(self, name: str) -> bool:
        """Whether a name that was typed in a table is this one's."""
        names = [each.name for each in (self.item, self.bay) if each]
        return fold(name) in map(fold, [self.name, *names])


@dataclass(frozen=True)
class Settings:
    """A neighbour's result, or why there is none to grade with."""

    offers: dict[str, Any] | None  # much faster to read than the whole result
    why_not: str = ""
    is_looped: bool = False  # there is none because the two are drafts in one ring
    revision: Revision | None = None
    supposed: Result | None = None  # in place of any revision's

    @property
    def result(self) -> Result | None:
        return self.revision.result if self.revision else self.supposed


def _offers_of(revision: Revision) -> dict[str, Any] | None:
    if revision.run_state == RunState.FAILED:
        return None
    if revision.offers and not revision.is_frozen:
        return dict(revision.offers)
    return revision.result.offers if revision.result else None


class Around:
    def __init__(self, data: InputData, note: Note, stages: Sequence[str]) -> None:
        self._data, self._note, self._stages = data, note, stages
        self._settings = {pk: Settings(each.offers, supposed=each) for pk, each in data.supposed.items()}
        self._latest: dict[int, Revision | None] = {}
        self._fellows: set[int] = set()

    def watch(self, *items: Equipment | None) -> None:
        self._data.found.update(links.reference(item) for item in items if item)

    def zone(
        self,
        network: NetworkModel,
        start: BranchEnd,
        *,
        into_bus: bool = False,
        breakers: Collection[BranchEnd] = (),
        tie: str = "",
    ) -> Zone:
        """`network.zone`, watched: a new line or bay on any of its buses recalculates the card."""
        zone = network.zone(start, into_bus=into_bus, breakers=breakers, tie=tie)
        leaving = (each.element for each in (*zone.couplers, *zone.onward))
        keys = [start.node, *zone.nodes, *zone.elements, *leaving]
        self._data.found.update(network.switchgear.references(keys))
        return zone

    def posts(self, network: NetworkModel, ends: Sequence[BranchEnd]) -> list[Post]:
        """One for each end, in order."""
        switchgear = network.switchgear
        elements = [switchgear.scheme.element(end) for end in ends]
        items = switchgear.items(elements)
        self.watch(*items.values())
        wanted = [switchgear.bay_at[end] for end in ends if end in switchgear.bay_at]
        bays = self._furnished(Bay.objects.filter(pk__in=wanted).order_by()) if wanted else {}
        posts = []
        for end, element in zip(ends, elements, strict=True):
            item = items.get(element)
            bay, *held = bays.get(switchgear.bay_at.get(end, 0), (None,))
            item = bay.tap if bay and bay.tap_id else item  # a spur is part of its line's element
            posts.append(Post(str(item or network.network.element_name(element)), item, bay, *held))
        return posts

    def post(self, element: Equipment, bus: Bus | None) -> Post:
        """By the register alone, so it serves a calculation with typed fault currents too."""
        self.watch(element, bus)
        return Post(
            str(element), element, *next(iter(self._furnished(Bay.at(element, bus)).values()), (None,))
        )

    def posts_on(self, bus: Bus) -> list[Post]:
        """The bays that the register has on this bus."""
        self.watch(bus)
        found = self._furnished(Bay.objects.filter(bus=bus)).values()
        return [Post(str(bay.element or bay), bay.element, bay, *rest) for bay, *rest in found]

    def _furnished(self, query: Any) -> dict[int, Any]:
        """Each bay with its cards and its typed stages, by its key."""
        bays = list(query)
        if not bays:
            return {}
        cards, stages = self._cards_on(bays), dict[int, list[ProtectionStage]]()
        typed, by_key = ProtectionStage.objects.select_related(None), {bay.pk: bay for bay in bays}
        for stage in typed.filter(bay__in=by_key).order_by("function", "time_s", "name"):
            stage.bay = by_key[stage.bay_id]
            stages.setdefault(stage.bay_id, []).append(stage)
        for bay in bays:
            self.watch(bay, bay.fuse, bay.bypass)
            self._data.found.add(links.protections_on(bay.pk))
        return {bay.pk: (bay, cards.get(bay.pk, ()), tuple(stages.get(bay.pk, ()))) for bay in bays}

    def _cards_on(self, bays: Iterable[Bay]) -> dict[int, tuple[Standing, ...]]:
        placements = Placement.objects.filter(bay__in=bays).exclude(revision__status=Stage.SUPERSEDED)
        rows = set(placements.values_list("bay", "revision__calculation", "role"))
        calculations = Calculation.objects.in_bulk({calculation for _, calculation, _ in rows})
        cards: dict[int, tuple[Standing, ...]] = {}
        for bay, pk, role in sorted(rows, key=lambda row: (calculations[row[1]].title, row[2])):
            if (calculation := calculations[pk]) != self._data.calculation:
                own = next(each for each in calculation.method.roles if each.key == role)
                cards[bay] = (
                    *cards.get(bay, ()),
                    Standing(calculation, own, self._is_two_way(calculation, own)),
                )
        return cards

    def _is_two_way(self, calculation: Calculation, role: Role) -> bool:
        if not role.reverse_field:
            return False
        stored = calculation.method.inputs.objects.filter(
            revision__calculation=calculation, revision__status__in=self._stages
        )
        return bool(stored.order_by("-revision__number").values_list(role.reverse_field, flat=True).first())

    def settings(self, calculation: Calculation) -> Settings:
        """For grading. This calculation then rests on that one, and is approved after it.

        Where each would rest on the other, as in a ring, only a fellow member of its package is read as a
        draft. Of any other, the settings in force count.
        """
        if calculation.pk not in self._settings:
            self._settings[calculation.pk] = self._read(calculation)
        return self._settings[calculation.pk]

    def expect(self, calculations: Iterable[Calculation]) -> None:
        """Their `settings` are about to be asked for. Fetching them together saves two queries for each."""
        data = self._data
        new = [
            c.pk for c in calculations if c.pk not in self._latest and links.reference(c) not in data.foreseen
        ]
        if new:
            self._latest |= dict.fromkeys(new) | links.latest_of_each(new, self._stages)
            if data.calculation and Stage.DRAFT in self._stages:
                self._fellows |= links.fellows(data.calculation, new, data.among)

    def _read(self, calculation: Calculation) -> Settings:
        own = self._data.calculation
        if foreseen := self._data.foreseen.get(links.reference(calculation)):
            self._data.found.add(links.reference(calculation))
            return Settings(foreseen)
        self.expect([calculation])
        is_fellow, revision = calculation.pk in self._fellows, self._latest[calculation.pk]
        is_looped = own is not None and not is_fellow and links.depends_on(calculation, own)
        self._data.found.add(links.looped(calculation) if is_looped else links.reference(calculation))
        revision = links.latest(calculation, links.FOR_APPROVED, is_light=True) if is_looped else revision
        if revision is None:
            cause = (
                "сам согласуется с этим, а утверждённых уставок у него нет" if is_looped else "не утверждён"
            )
            return Settings(None, f"расчёт {calculation} {cause}", is_looped)
        not_done = f"расчёт {calculation} не выполнен"
        if (offers := _offers_of(revision)) is None:
            return Settings(None, not_done)
        if not (revision.is_frozen or is_fellow):
            self._note.warn(links.taken_before_approval(calculation))
        return Settings(offers, "" if revision.run_state == RunState.DONE else not_done, revision=revision)

    def peek(self, calculation: Calculation) -> Result | None:
        """For a comparison only. No setting may follow from it, or a ring would never settle."""
        revision = links.latest(calculation, self._stages)
        return revision.result if revision and revision.run_state != RunState.FAILED else None

    def peek_offers(self, calculation: Calculation) -> dict[str, Any] | None:
        """The same, of its offers alone."""
        revision = links.latest(calculation, self._stages, is_light=True)
        return _offers_of(revision) if revision else None

    def lacks(self, blank: Blank, post: Post, what: str, why: str = "", *, kind: str = "known") -> None:
        """Fails the card: `what` is a neighbour's protection in the genitive, such as «токовой защиты»."""
        if why:
            advice = f"{why[0].upper()}{why[1:]}."
        elif post.item is None:
            advice = f"{leads.TIE} к объекту реестра и опишите его защиту."
        else:
            where = leads.to_bay(post.bay) if post.bay else leads.NEW_BAY
            advice = (
                f"Создайте расчёт этой защиты или внесите её ступени либо предохранитель в {where}. "
                "Если защиты там нет, выберите в присоединении аппарат «нет»."
            )
        name = f"Известны уставки {what} присоединения «{post.name}»"
        blank.require(f"{kind}_{post.key}", name, False, ref=PRACTICE, advice=advice)
