"""What a second supply adds to a line's protection: direction, and swings."""

from collections.abc import Sequence
from functools import cached_property

from apps.calc.formula import Expr, as_expr
from apps.calc.note import symbol_of
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.fault_sheet import as_printed
from apps.cards.worksheet import Worksheet
from apps.faults.zones.zone import Zone
from apps.protection.common import overcurrent
from apps.protection.common.distribution import quantities as q
from apps.protection.common.distribution.healthy_phase import healthy_phase_conditions, set_direction_angle
from apps.protection.common.distribution.inputs import BY_DIRECTION, LineInputs
from apps.protection.common.probes import own_part
from apps.protection.common.rings import has_two_supplies, ties_beyond
from apps.protection.common.switches import enable
from apps.protection.common.two_sides import TwoSides


class TwoSupplies:
    """`back` is the greatest current that comes out of the line for a fault on its own bus.

    `back_fed` is the same after a transfer, where the terminal has stages for it.
    """

    def __init__(
        self,
        inputs: LineInputs,
        sheet: Worksheet,
        back: Expr | None,
        zone: Zone | None,
        load: Expr,
        back_fed: Expr | None,
    ) -> None:
        self.load = load
        self.inputs, self.sheet, self.note, self.blank = inputs, sheet, sheet.note, sheet.blank()
        self.back = back if back and back.value >= q.CURRENT_A[0] else None
        self.zone = own_part(sheet.network, zone) if sheet.network and zone else None
        self.is_lasting = bool(self.back)  # unlike the current of motors
        if sheet.network and zone and sheet.data.fault_value(q.BACK_MAX, q.ROLE) is None:
            self.is_lasting = has_two_supplies(sheet.network, zone.start)
        self.back = self.back or back_fed
        self.is_two_way = self._is_directional = inputs.reverse == BY_DIRECTION

    def _set_direction(self, stage: str, is_needed: bool) -> bool:
        """A department's menu, or the one sealed in an older card, may lack the row."""
        key, can = f"{stage}_direction", self.inputs.measures_voltage
        if key not in self.blank.lead.menu.rows:
            return False
        if not is_needed:
            why = "ток КЗ за спиной не влияет на уставку"
        else:
            why = "линия питает КЗ за спиной" if can else "у терминала нет цепей напряжения"
        if is_on := enable(self.blank, key, is_needed and can, why, PRACTICE):
            self._is_directional = True
            if not can:
                name, advice = "Орган направления получает напряжение", "Укажите у терминала в реестре ТН."
                self.blank.require(f"{key}_voltage", name, False, ref=PRACTICE, advice=advice, row=key)
        return is_on

    def set_fast_stage(self, stage: str, floors: Sequence[Condition]) -> list[Condition]:
        """A cut-off is directional only if that lowers its pickup. Otherwise returns one more condition."""
        behind = []
        if self.back:
            margin, title = self.sheet.coefficient(q.CUTOFF_MARGIN), "отстройка от КЗ на своих шинах"
            behind = [overcurrent.fault_condition(margin, self.back, PRACTICE, title)]
        highest = max([*floors, *behind], key=lambda each: as_expr(each.value).value)
        if self._set_direction(stage, (self.is_lasting or self.is_two_way) and highest in behind):
            return self._healthy_phase
        return behind

    @cached_property
    def _healthy_phase(self) -> list[Condition]:
        """Direction is no guard against a fault behind a star-delta transformer: the pickup has to be."""
        network, behind = self.sheet.network, None
        if network and self.zone:
            behind = [self.sheet.around.zone(network, self.zone.start, into_bus=True)]
        load = self.load if self.is_lasting else None
        return healthy_phase_conditions(self.sheet, behind, q.BACK_BEHIND_MAX, self.back, load)

    def overcurrent_conditions(self, margin: Expr) -> list[Condition]:
        """A pickup above all that comes back needs no direction, and may be the lower of the two."""
        if self.is_two_way:
            return self._healthy_phase
        if not (self.back and self.is_lasting and self.inputs.measures_voltage):
            return []
        undirected = Condition("отстройка от КЗ на своих шинах", margin * self.back, PRACTICE)
        return [
            min(each, undirected, key=lambda condition: as_expr(condition.value).value)
            for each in self._healthy_phase
        ]

    def fast_conditions(self, load: Expr) -> list[Condition]:
        """With two supplies the current of an outside fault is no longer the greatest that is no fault."""
        network, zone, sheet = self.sheet.network, self.zone, self.sheet
        if not self.is_lasting:
            return []
        margin = sheet.coefficient(q.CUTOFF_MARGIN)
        start = margin * sheet.read(self.inputs, "self_start") * load
        conditions = [Condition("отстройка от тока самозапуска", start, PRACTICE)]
        if not (network and zone):
            self.note.warn("За линией есть источник: отстройка отсечки от тока качаний не проверена.")
            return conditions
        sides = TwoSides(network, zone.start, [point.end.node for point in zone.far_points])
        if sides.are_both_fed:
            entry = self.note.given(
                "network:swing",
                "Наибольший ток качаний при расхождении ЭДС на 180°",
                symbol="I_кач",
                value=as_printed(sides.greatest_swing()[0], "А"),
                unit="А",
                owner="Модель сети",
            )
            conditions.append(Condition("отстройка от тока качаний", margin * symbol_of(entry), PRACTICE))
        return conditions

    def set_overcurrent(self, pickup: Expr, margin: Expr) -> None:
        is_started = bool(self.back and margin.value * self.back.value > pickup.value)
        if self._set_direction("oc", self.is_two_way or (is_started and self.is_lasting)) or not self.back:
            return
        network = self.sheet.network
        if self.is_lasting or self.is_two_way:
            self.blank.check(
                "back_feed",
                "Ненаправленная МТЗ отстроена от КЗ на своих шинах",
                pickup,
                "≥",
                margin * self.back,
                unit="А",
                ref=PRACTICE,
                advice="За линией есть источник, и МТЗ может отключить её при КЗ на соседней линии. Укажите "
                "у терминала ТН и введите направленность либо увеличьте ток срабатывания.",
                row="oc_pickup",
            )
        elif network and self.zone and ties_beyond(network, self.zone.start):
            if is_started and not self.inputs.reverse:
                self.note.warn(
                    "После сетевого АВР линия питает свои шины, и МТЗ действует в обратную сторону с теми же "
                    "уставками. Для этой схемы они не выбирались."
                )
        elif is_started and not self.inputs.reverse:
            self.note.warn("При КЗ на своих шинах МТЗ кратковременно пускается током подпитки от двигателей.")

    def set_angle(self) -> None:
        """Call once every stage has its direction."""
        if self._is_directional:
            set_direction_angle(self.sheet)
