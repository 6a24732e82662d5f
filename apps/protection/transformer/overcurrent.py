"""4.5.2: the overcurrent protection of each side, graded from the far sides towards the HV side."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from apps.calc.curves import Stage
from apps.calc.formula import SQRT3, Expr, greatest
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common import overcurrent as common
from apps.protection.common.below import Ahead
from apps.protection.common.offers import Room, publish, publish_room
from apps.protection.common.selectivity import Grading
from apps.protection.common.switches import enable
from apps.protection.common.time_current import Margin, Protection, selectivity_chart
from apps.protection.common.tuning import Above, Reach, Rows, Tuning, stacked
from apps.protection.transformer import probes
from apps.protection.transformer import quantities as q
from apps.protection.transformer.infeed import Infeed
from apps.protection.transformer.models import TransformerInputs
from apps.protection.transformer.peers import Peers
from apps.protection.transformer.sides import HV, LV, MV, Side
from apps.protection.transformer.voltage import set_voltage_start
from apps.protection.transformer.wiring import BySide, opening_time

ON = "предусмотрен"


@dataclass(frozen=True)
class FarSide:
    """A settled MV or LV side, as the HV side has to coordinate with it."""

    side: Side
    grading: Grading
    coordination: list[Condition]  # with the protections below, in this side's amperes
    pickup: Expr
    delay: Expr
    protection: Protection | None  # None while this side's stage is switched off
    margins: list[Margin]


class Overcurrent:
    def __init__(self, inputs: TransformerInputs, sheet: Worksheet, loads: BySide) -> None:
        self.inputs, self.sheet, self.loads = inputs, sheet, loads
        self.note, self.blank, self.value = sheet.note, sheet.blank(), sheet.coefficient
        self.started_by_voltage: set[Side] = set()
        with self.note.section("Ступень селективности"):
            self.opening = opening_time(inputs, sheet)
            error, reset, margin = map(self.value, (q.TIMER_ERROR, q.RESET_TIME, q.TIME_MARGIN))
            self.after_opening = common.time_after_opening(reset=reset, timer_error=error, margin=margin)
            step = greatest([self.opening + self.after_opening, self.value(q.STEP)])
            self.step = self.note.step("Δt", step, "Ступень селективности", unit="с", ref=q.OVERCURRENT)
            self.infeed = Infeed(inputs, sheet, loads[HV])
            self.peers = Peers(inputs, sheet, self.infeed)
        self._in_order = sorted(inputs.far_sides, key=lambda side: side in self.infeed.found)

    def settle(self) -> list[Expr]:
        """Returns the delays of the stages in use."""
        if self.inputs.is_auto and ON not in (self.blank.fixed(f"overcurrent_{s.key}") for s in (HV, MV)):
            return self._settle_low_side()
        far: list[FarSide] = []
        for side in self._in_order:
            far.append(self._far_side(side, [each for each in far if each.protection]))
        with self.note.section("МТЗ стороны ВН"):
            delay = self._high_side(far)
            self.blank.require(
                "overcurrent_in_use",
                "Резервная защита стороны ВН введена",
                delay is not None or self.inputs.is_auto,
                ref="п. 3.1.2",
                advice="Без МТЗ ВН отказ ДЗТ и внешние КЗ этим терминалом не резервируются.",
            )
        with self.note.section("Пуск МТЗ по напряжению"):
            set_voltage_start(self.inputs, self.sheet, self.started_by_voltage)
        return [each.delay for each in far if each.protection] + ([delay] if delay else [])

    def _settle_low_side(self) -> list[Expr]:
        """An autotransformer's other sides have directional stages, so its neighbours wait for this one."""
        with self.note.section("МТЗ сторон ВН и СН"):
            for side in (HV, MV):
                self._switch(side)
        low = self._far_side(LV, [])
        with self.note.section("Пуск МТЗ по напряжению"):
            set_voltage_start(self.inputs, self.sheet, self.started_by_voltage)
        nearest = [low.protection] if low.protection else [n.protection for n in low.grading.neighbours]
        if nearest := [each for each in nearest if each.stages]:
            slowest = max(nearest, key=lambda each: each.time_s(each.pickup_a))
            self.note.plot(selectivity_chart(slowest, [], low.margins))
            publish(self.note, slowest.scaled(self._referral(LV)[0].value, HV.voltage_kv(self.inputs)))
        return [low.delay] if low.protection else []

    def _switch(self, side: Side) -> bool:
        key = f"overcurrent_{side.key}"
        if self.inputs.is_auto and side != LV:
            return enable(
                self.blank, key, False, "у автотрансформатора её заменяют направленные защиты", PRACTICE
            )
        return self.blank.switch(key) == ON

    def _name(self, side: Side) -> str:
        return f"МТЗ {side.title} {self.inputs.transformer.name}"

    def _pickup(
        self,
        side: Side,
        also: list[Condition],
        gradings: Sequence[tuple[Grading, float]],
        above: Callable[[], Sequence[Above]] = tuple,
    ) -> tuple[bool, Expr, list[Reach]]:
        """Whether the stage is in use, its pickup, and the faults that it must see."""
        is_on = self._switch(side)
        by_voltage = enable(
            self.blank, f"start_{side.key}", self.sheet.read_choice(self.inputs, "voltage_start")
        )
        if is_on and by_voltage:
            self.started_by_voltage.add(side)
        self_start = None if by_voltage else self.sheet.read(self.inputs, "self_start")
        margin, reset = self.value(q.LOAD_MARGIN), self.value(q.RESET)
        floors = [common.load_condition(margin, reset, self.loads[side], q.OVERCURRENT, self_start), *also]
        rows, reaches = Rows(f"pickup_{side.key}", f"delay_{side.key}"), self._reaches(side) if is_on else []
        through_a = self.sheet.fault(q.THROUGH[side], q.ROLE).value
        below = gradings if is_on else ()
        tuned = Tuning(self.blank, rows, below, floors, reaches, through_a, self.step.value, above).choose()
        pickup = self.blank.choose(
            rows.pickup,
            at_least=floors,
            at_most=tuned.at_most,
            prefer=tuned.prefer,
            advice="Проверьте ток нагрузки и коэффициент трансформации ТТ.",
        )
        return is_on, pickup, reaches

    def _delay(self, side: Side, pickup: Expr, conditions: list[Condition], *, is_on: bool) -> Expr:
        conditions = [*conditions, *self.infeed.after_network(side, pickup, self.step, is_on=is_on)]
        alone = Condition("отстройка от быстродействующих защит", self.step, PRACTICE)
        peers = self.peers.fed(side, pickup) if is_on else []
        conditions += self.peers.conditions(peers, self.step)
        delay = self.blank.choose(f"delay_{side.key}", at_least=conditions or [alone])
        self.peers.check(side, peers, delay.value - self.step.value)
        return delay

    def _ahead(self, side: Side) -> Ahead | None:
        if not (network := self.sheet.network):
            return None
        winding = probes.relay(side, self.inputs, network)
        return Ahead(winding, [self.sheet.around.zone(network, winding, into_bus=True)], own_bay_counts=True)

    def _report_nothing_below(self, side: Side, ahead: Ahead | None) -> None:
        if ahead is None:
            self.note.warn(f"Нижестоящие защиты стороны {side.title} не указаны: МТЗ с ними не согласованы.")
        elif not (ahead.zones[0].onward or ahead.zones[0].lines):
            self.blank.require(
                f"known_below_{side.key}",
                f"Известны нижестоящие защиты стороны {side.title}",
                False,
                ref=PRACTICE,
                advice="В модели сети за этой обмоткой ничего нет. Внесите отходящие присоединения в реестр "
                "или перечислите их защиты в таблице.",
            )

    def _far_side(self, side: Side, settled: list[FarSide]) -> FarSide:
        """A side with a source comes last: it feeds the faults of the one that is `settled`."""
        inputs, row = self.inputs, f"pickup_{side.key}"
        with self.note.section(f"МТЗ стороны {side.title}"):
            rows, through = inputs.below(side), self.sheet.fault(q.THROUGH[side], q.ROLE)
            ahead = self._ahead(side)
            grading = Grading(
                self.sheet,
                rows,
                voltage_kv=side.voltage_kv(inputs),
                step=self.step,
                through=through,
                ref=q.OVERCURRENT,
                after_opening=self.after_opening,
                ahead=ahead,
            )
            if not grading.neighbours:
                self._report_nothing_below(side, ahead)
            conditions = grading.pickup_conditions(
                self.value(q.COORDINATION), q.OVERCURRENT, self.loads[side]
            )
            is_on, pickup, reaches = self._pickup(side, conditions, [(grading, 1)], lambda: self._above(side))
            later = grading.time_conditions(Stage("МТЗ", pickup.value, 0))
            for other in settled if is_on else ():
                later += self.infeed.after_other_side(side, pickup, other.side, other.delay + self.step)
                self.infeed.check_faster_side(other.side, other.pickup, side)
            delay = self._delay(side, pickup, later, is_on=is_on)
            own = grading.protection(
                self._name(side), [Stage("МТЗ", pickup.value, delay.value)], max_fault_a=through.value
            )
            margins = grading.check_margins(self.blank, own, row, f"margin_{side.key}") if is_on else []
            self._check_sensitivity(side, reaches, pickup)
            if is_on:
                ceilings_a, load_a = [each.highest_a for each in reaches], self.loads[side].value
                publish_room(self.note, Room(own.name, own.voltage_kv, load_a, 0, ceilings_a))
        return FarSide(side, grading, conditions, pickup, delay, own if is_on else None, margins)

    def _high_room(self, side: Side) -> Room:
        """Of the HV stage, in the amperes of this side."""
        referral = self._referral(side)[0].value
        other_a = sum(self._high_load(each).value for each in self.inputs.far_sides if each != side)
        ceilings_a = [each.highest_a / referral for each in self._reaches(HV)]
        load_a = self.loads[side].value + other_a / referral
        return Room(self._name(HV), side.voltage_kv(self.inputs), load_a, 0, ceilings_a)

    def _above(self, side: Side) -> list[Above]:
        if self.inputs.is_auto and self.blank.fixed("overcurrent_hv") != ON:
            return []
        return stacked([self._high_room(side)], self.loads[side].value, self.value(q.COORDINATION).value)

    def _high_load(self, side: Side) -> Expr:
        item, read = self.inputs.transformer, self.sheet.read
        return self.loads[side] * read(item, f"u_{side.key}_kv") / read(item, "u_hv_kv")

    def _referral(self, side: Side) -> tuple[Expr, str]:
        """The most amperes in the HV relay for each ampere in a relay of this side, and its title."""
        item, read = self.inputs.transformer, self.sheet.read
        ratio = read(item, f"u_{side.key}_kv") / read(item, "u_hv_kv")
        if item.tap_range_percent:
            ratio /= 1 - read(item, "tap_range_percent") / 100
        if side == MV and self.inputs.mv_tap_range_percent:
            ratio *= 1 + read(self.inputs, "mv_tap_range_percent") / 100
        title = f"Приведение токов стороны {side.title} к стороне ВН при худшем ответвлении"
        if side.is_shifted(self.inputs) and self.inputs.hv_ct_connection == common.STAR:
            ratio, title = 2 / SQRT3 * ratio, f"{title} и двухфазном КЗ за Y/Δ"
        return ratio, title

    def _high_side(self, far: list[FarSide]) -> Expr | None:
        referrals = {
            each.side: self.note.step(f"k_прив.{each.side.title}", *self._referral(each.side), ref=PRACTICE)
            for each in far
        }
        above = [c for each in far for c in self._above_in_current(each, referrals[each.side])]
        direct = [(each.grading, referrals[each.side].value) for each in far if not each.protection]
        is_on, pickup, reaches = self._pickup(HV, above, direct)
        later = []
        for each in far:
            if each.protection:
                later.append(
                    Condition(
                        f"ступень селективности с МТЗ {each.side.title}",
                        each.delay + self.step,
                        q.OVERCURRENT,
                    )
                )
            else:
                later += each.grading.time_conditions(
                    Stage("МТЗ", pickup.value / referrals[each.side].value, 0)
                )
        delay = self._delay(HV, pickup, later, is_on=is_on)
        self.blank.switch("inrush_blocking")
        stage = Stage("МТЗ", pickup.value, delay.value)
        self._check_sensitivity(HV, reaches, pickup)
        for each in far if is_on else ():
            publish_room(self.note, self._high_room(each.side))
            if not each.protection:
                seen = each.grading.protection(self._name(HV), [stage.scaled(1 / referrals[each.side].value)])
                each.margins.extend(
                    each.grading.check_margins(self.blank, seen, "pickup_hv", f"margin_{each.side.key}")
                )
        self._conclude([stage] if is_on else [], far, referrals)
        return delay if is_on else None

    def _above_in_current(self, far: FarSide, referral: Expr) -> list[Condition]:
        """With the side's own stage or, where that is off, with the protections below it."""
        margin, other = self.value(q.COORDINATION), None
        if side := next((each for each in self.inputs.far_sides if each != far.side), None):
            load = self._high_load(side)
            title = f"Нагрузка стороны {side.title}, приведённая к стороне ВН"
            other = self.note.step(f"I_нагр.{side.title}", load, title, unit="А", ref=PRACTICE)
        if far.protection:
            title = f"согласование с МТЗ {far.side.title}"
            return [common.coordination_condition(margin, referral * far.pickup, q.OVERCURRENT, title, other)]
        return [
            replace(each, value=referral * each.value + margin * other if other else referral * each.value)
            for each in far.coordination
        ]

    def _reaches(self, relay: Side) -> list[Reach]:
        is_high, found = relay == HV, []
        zones = (
            ("main", "на шинах", q.HV_LEAST if is_high else q.OWN_LEAST, q.MAIN_SENSITIVITY),
            (
                "reserve",
                "в зоне резервирования",
                q.HV_RESERVE if is_high else q.OWN_RESERVE,
                q.RESERVE_SENSITIVITY,
            ),
        )
        for faulted in self._in_order if is_high else [relay]:
            for zone, place, quantities, required in zones:
                where = f"{relay.title} при КЗ {place} {faulted.title}"
                if not self.sheet.has_fault(quantities[faulted], q.ROLE):
                    self.note.warn(f"Чувствительность МТЗ {where} не проверена: ток КЗ не задан.")
                    continue
                current = common.two_phase_current(
                    self.sheet.fault(quantities[faulted], q.ROLE),
                    self.inputs.hv_ct_connection if is_high else common.STAR,
                    star_delta=is_high and faulted.is_shifted(self.inputs),
                )
                key = f"{zone}_{relay.key}_{faulted.key}"
                found.append(Reach(key, where, current, self.value(required), zone == "main"))
        return found

    def _check_sensitivity(self, relay: Side, reaches: list[Reach], pickup: Expr) -> None:
        for each in reaches:
            common.check_sensitivity(
                self.blank,
                each.key,
                f"Чувствительность МТЗ {each.zone}",
                current=each.current,
                pickup=pickup,
                required=each.required,
                ref=q.OVERCURRENT,
                row=f"pickup_{relay.key}",
            )

    def _conclude(self, stages: list[Stage], far: list[FarSide], referrals: BySide) -> None:
        """Draw the whole chain at the HV side's voltage and offer it to the calculations above."""
        voltage_kv = HV.voltage_kv(self.inputs)
        below: list[Protection] = []
        margins: list[Margin] = []
        for each in far:
            ratio = referrals[each.side].value
            nearest = (
                [each.protection] if each.protection else [n.protection for n in each.grading.neighbours]
            )
            below += [protection.scaled(ratio, voltage_kv) for protection in nearest]
            margins += [replace(margin, current_a=margin.current_a * ratio) for margin in each.margins]
        through = self.sheet.fault(q.THROUGH[HV], q.ROLE).value
        own = Protection(
            self._name(HV),
            voltage_kv,
            tuple(stages),
            through,
            self.loads[HV].value,
            tuple(below),
            opening_s=self.opening.value,
        )
        faults = [("Наибольшее внешнее КЗ", through)] + [
            (f"Наименьшее КЗ на шинах {side.title}", self.sheet.fault(q.HV_LEAST[side], q.ROLE).value)
            for side in self.inputs.far_sides
        ]
        if any(each.stages for each in own.chain()):
            chart = selectivity_chart(own, faults, margins)
            chart.caption += " Токи других сторон приведены с коэффициентами kприв."
            self.note.plot(chart)
        publish(self.note, own)
