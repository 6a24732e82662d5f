"""The network transfer: a recloser parts a dead feeder from its source, and then the tie feeds it backwards.

Each waits for the last shot of every device between it and the head of the feeder, and the tie waits for the
parting recloser too.
"""

from collections.abc import Callable, Iterator

from apps.calc.formula import Expr, greatest
from apps.calc.note import indexed, symbol_of
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.around import Post
from apps.cards.links import reference
from apps.cards.worksheet import Worksheet
from apps.faults.zones.transfers import devices_above
from apps.grid.models import Bus
from apps.protection.common.distribution import automation
from apps.protection.common.distribution.graded import GradedStage
from apps.protection.common.distribution.inputs import SupplyInputs
from apps.protection.common.offers import CLEARING, OVERCURRENT
from apps.protection.common.switches import enable, has_rows
from apps.protection.recloser.models import RecloserInputs, TieInputs

SPLIT_OFFER = "split_s"  # a key in `note.offers`
SIDES = ("в обе стороны", "в обратном направлении", "в прямом направлении")
_TIMES = {
    CLEARING: ("Время МТЗ при наименьшем КЗ на своём участке", "t_защ.пит"),
    automation.PAUSE_OFFER: ("Пауза первого цикла АПВ", "t_АПВ1.пит"),
    automation.SECOND_PAUSE_OFFER: ("Пауза второго цикла АПВ", "t_АПВ2.пит"),
    SPLIT_OFFER: ("Время делительной автоматики", "t_ДА.пит"),
}


class Upstream:
    """The conditions that the cards between some buses and the heads of their feeders put on a delay."""

    def __init__(self, inputs: SupplyInputs, sheet: Worksheet, step: Expr) -> None:
        self.inputs, self.sheet, self.step = inputs, sheet, step
        self.conditions: list[Condition] = []
        self._count = 0

    def wait_for(self, bus: Bus, *, with_split: bool) -> bool:
        """Returns whether a device on that way opens when the voltage is lost."""
        if not (network := self.sheet.network):
            return False
        is_split = False
        ends = devices_above(network.switchgear.scheme, network.key(bus))
        for post in self.sheet.around.posts(network, ends) if ends else ():
            for times in self._times(post):
                pauses = [
                    times[key]
                    for key in (automation.PAUSE_OFFER, automation.SECOND_PAUSE_OFFER)
                    if key in times
                ]
                if pauses:  # a lasting fault may hold the voltage down through every shot
                    trips = (len(pauses) + 1) * times[CLEARING]
                    self.conditions += automation.after_reclosing(
                        self.sheet, trips, pauses, f"АПВ «{post.name}»"
                    )
                else:
                    title = f"отстройка от КЗ на «{post.name}»"
                    self.conditions.append(Condition(title, times[CLEARING] + self.step, PRACTICE))
                if with_split and SPLIT_OFFER in times:
                    is_split, what = True, f"делительной автоматики «{post.name}»"
                    self.conditions += automation.after_transfer(self.sheet, times[SPLIT_OFFER], what)
        return is_split

    def _times(self, post: Post) -> Iterator[dict[str, Expr]]:
        around, blank, what = self.sheet.around, self.sheet.blank(), "защиты и АПВ"
        cards = post.offering(OVERCURRENT)
        if not cards and self.inputs.upstream_protection_s is None:
            why = "у него нет расчёта: задайте времена защиты и АПВ питающей линии в исходных данных"
            around.lacks(blank, post, what, why, kind="upstream")
        for card in cards:
            settings = around.settings(card.calculation)
            if not settings.offers or CLEARING not in settings.offers:
                why = settings.why_not or f"в расчёте {card.calculation} нет введённой токовой защиты"
                around.lacks(blank, post, what, why, kind="upstream")
                continue
            self._count += 1
            yield {
                key: symbol_of(
                    self.sheet.note.given(
                        f"{reference(card.calculation)}:{key}",
                        title,
                        symbol=indexed(symbol, str(self._count)),
                        value=round(settings.offers[key], 6),
                        unit="с",
                        owner=f"Вышестоящая защита «{post.name}»",
                    )
                )
                for key, (title, symbol) in _TIMES.items()
                if key in settings.offers
            }


def _sag_time(stages: list[tuple[GradedStage, Expr]]) -> Callable[[Expr], Expr]:
    def longest(share: Expr) -> Expr:
        times = [graded.sag_time(least_fault, share) for graded, least_fault in stages]
        return greatest(times) if times[1:] else times[0]

    return longest


def set_split(inputs: RecloserInputs, sheet: Worksheet, stages: list[tuple[GradedStage, Expr]]) -> None:
    """`stages` are the МТЗ of each direction, with the least current of a fault in its zone."""
    blank, graded = sheet.blank(), stages[0][0]
    with sheet.note.section("Делительная автоматика"):
        if not (has_rows(blank, "split", wanted=inputs.split) and enable(blank, "split", inputs.split)):
            return
        upstream = Upstream(inputs, sheet, graded.step)
        upstream.wait_for(inputs.bus, with_split=False)
        if upstream.conditions and inputs.upstream_transfer_s is None and inputs.upstream_reclosing_s is None:
            sheet.note.warn(
                "Делительная автоматика согласована только со своей линией: времена АВР и АПВ на питающей "
                "подстанции не заданы."
            )
        delay = automation.set_supply_loss(
            inputs,
            sheet,
            automation.rated_volts(sheet, graded.voltage),
            protection=_sag_time(stages),
            step=graded.step,
            rows="split",
            found=upstream.conditions,
        )
        sheet.note.offers[SPLIT_OFFER] = delay.value


def set_tie_transfer(inputs: TieInputs, sheet: Worksheet, stages: list[tuple[GradedStage, Expr]]) -> None:
    blank, graded = sheet.blank(), stages[0][0]
    with sheet.note.section("Сетевое АВР"):
        if not enable(blank, "loss", inputs.transfer):
            return
        side = SIDES[inputs.buses.index(inputs.restores) + 1 if inputs.restores else 0]
        blank.follow("loss_side", side, "задано в исходных данных")
        upstream = Upstream(inputs, sheet, graded.step)
        # The same field holds a substation's own АВР, which parts no feeder: a model must show the device.
        is_typed = not sheet.network and inputs.upstream_transfer_s is not None
        for bus in [inputs.restores] if inputs.restores else inputs.buses:
            blank.require(
                f"split_{inputs.buses.index(bus) + 1}",
                f"Линия со стороны «{bus.name}» отделяется от своего источника до АВР",
                upstream.wait_for(bus, with_split=True) or is_typed,
                ref=PRACTICE,
                advice="Иначе АВР подаст напряжение на шины погашенной подстанции. Введите делительную "
                "автоматику в расчёте реклоузера этой линии или оставьте АВР только в другую сторону. Если "
                "линию отделяет устройство без расчёта, задайте его время как время пуска вышестоящего АВР"
                + (" и назовите это устройство в обосновании." if sheet.network else "."),
                row="loss_delay",
            )
        rated = automation.rated_volts(sheet, graded.voltage)
        protection = _sag_time(stages)
        automation.set_supply_loss(
            inputs, sheet, rated, protection=protection, step=graded.step, found=upstream.conditions
        )
        blank.choose("presence_pickup", at_most=[automation.healthy_voltage_condition(sheet, rated)])
