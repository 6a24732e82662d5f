"""Sources behind the MV and LV windings: what they send through the МТЗ, and who must wait."""

from apps.calc.formula import Expr, greatest
from apps.calc.numbers import format_quantity
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common.back_feed import (
    NETWORK_DELAY,
    BackupTimes,
)
from apps.protection.transformer import probes
from apps.protection.transformer import quantities as q
from apps.protection.transformer.models import TransformerInputs
from apps.protection.transformer.sides import HV, LV, Side

SOURCES_NAMED = 4  # behind a winding of a meshed network stands the whole grid
ASK_FOR_DELAY = (
    "источник за трансформатором питает КЗ в сети ВН через МТЗ. Создайте расчёт этих защит, внесите их "
    "ступени в присоединение или задайте выдержку резервных защит сети ВН в исходных данных"
)


class Infeed:
    def __init__(self, inputs: TransformerInputs, sheet: Worksheet, high_load: Expr) -> None:
        self.inputs, self.sheet, self.high_load = inputs, sheet, high_load
        self.found: list[Side] = []
        self._times: list[Expr] | None = None
        for side in inputs.far_sides if (network := sheet.network) else ():
            assert network
            if sources := probes.sources(side, inputs, network):
                self.found.append(side)
                names = sorted(f"«{network.network.element_name(each)}»" for each in sources)
                names[SOURCES_NAMED:] = ["другие источники"] if names[SOURCES_NAMED:] else []
                sheet.note.verdict(f"По модели сети сторону {side.title} питают: {', '.join(names)}.")
        is_typed = inputs.hv_network_delay_s is not None
        self.typed = sheet.read(inputs, "hv_network_delay_s") if is_typed else None
        if inputs.fed_from_lv and LV not in self.found and not is_typed:
            sheet.blank().require(
                "network_delay",
                "Известна выдержка резервных защит сети ВН",
                False,
                ref=PRACTICE,
                advice="На стороне НН есть источник, а МТЗ ненаправленные и могут сработать при КЗ в сети ВН "
                "раньше её защит. Задайте выдержку резервных защит сети ВН.",
            )

    def _picks_up(self, relay: Side, faulted: Side, pickup: Expr) -> bool:
        """Whether the sources behind the windings may start this side's МТЗ for a fault on another's bus."""
        sheet = self.sheet
        if not (sheet.network and (self.found if relay == HV else relay in self.found)):
            return False
        current = sheet.measure(
            probes.fed_back(relay, faulted, self.inputs, sheet.network),
            f"infeed:{relay.key}:{faulted.key}",
            f"Наибольший ток стороны {relay.title} при КЗ на шинах {faulted.title}",
            symbol=f"I_{relay.title}.подп{faulted.title}",
            unit="А",
            owner="Источники за трансформатором",
            may_be_zero=True,
        )
        starts = sheet.coefficient(q.COORDINATION).value * current.value > pickup.value
        sheet.note.remark(
            f"При КЗ на шинах {faulted.title} через сторону {relay.title} течёт до "
            f"{format_quantity(round(current.value), 'А')}: МТЗ {relay.title} "
            f"{'может пуститься' if starts else 'отстроена от этого тока с запасом kн.с'}."
        )
        return starts

    def after_network(self, side: Side, pickup: Expr, step: Expr, *, is_on: bool) -> list[Condition]:
        """A typed time binds the HV and LV stages whatever the model says."""
        starts = is_on and self._picks_up(side, HV, pickup)
        times = [self.typed] if self.typed and (starts or side in (HV, LV)) else []
        times += self._network_times() if starts else []
        if not times:
            return []
        longest = greatest(times)
        self.sheet.note.offers[NETWORK_DELAY] = longest.value
        return [Condition("ступень селективности с защитами сети ВН", longest + step, PRACTICE)]

    def _network_times(self) -> list[Expr]:
        if self._times is None:
            assert self.sheet.network
            backup = BackupTimes(self.sheet, self.typed, ASK_FOR_DELAY, opens_ring=True)
            backup.add_network(probes.relay(HV, self.inputs, self.sheet.network), self.high_load.value)
            self._times = backup.times
        return self._times

    def after_other_side(self, side: Side, pickup: Expr, other: Side, later: Expr) -> list[Condition]:
        """`later` is a step above the МТЗ of the third winding, whose faults this side's source feeds."""
        title = f"ступень селективности с МТЗ {other.title}"
        return [Condition(title, later, PRACTICE)] if self._picks_up(side, other, pickup) else []

    def check_faster_side(self, side: Side, pickup: Expr, slower: Side) -> None:
        if side in self.found:
            self.sheet.blank().require(
                f"infeed_{side.key}_{slower.key}",
                f"МТЗ {side.title} не опережает МТЗ {slower.title} при КЗ на стороне {slower.title}",
                not self._picks_up(side, slower, pickup),
                ref=PRACTICE,
                advice="Источники есть за обеими обмотками, и ненаправленные МТЗ не согласовать по времени. "
                "Увеличьте ток срабатывания или примените направленную защиту.",
                row=f"pickup_{side.key}",
            )
