"""The VT bay: БЭ2502А0402. The source only lists its functions, so all here is practice but ЗМН-3."""

from functools import partial
from typing import NamedTuple

from apps.calc.declarations import Coefficient
from apps.calc.errors import CalculationError
from apps.calc.formula import Expr, as_expr, greatest
from apps.calc.note import indexed, symbol_of
from apps.calc.result import PRACTICE, Result
from apps.calc.selection import Condition
from apps.cards.around import Post
from apps.cards.links import reference
from apps.cards.models import Calculation
from apps.cards.worksheet import Worksheet
from apps.grid.models.stages import PHASE_CURRENT
from apps.protection.common.distribution import quantities as shared
from apps.protection.common.distribution.automation import (
    healthy_voltage_condition,
    rated_volts,
    set_supply_loss,
)
from apps.protection.common.distribution.graded import sag_current
from apps.protection.common.offers import OVERCURRENT, offered
from apps.protection.common.overcurrent import set_voltage_start
from apps.protection.common.switches import enable
from apps.protection.common.time_current import Protection
from apps.protection.switchgear import quantities as q
from apps.protection.switchgear.models import VoltageBayInputs
from apps.protection.switchgear.zero_voltage import set_zero_voltage, wire_open_delta

AFTER_FAULTS = "отстройка от КЗ, отключаемых МТЗ"


def _recommended(sheet: Worksheet, time: Coefficient) -> Condition:
    return Condition("рекомендуемое значение", sheet.coefficient(time), PRACTICE)


def calculate(inputs: VoltageBayInputs, sheet: Worksheet) -> None:
    note, blank = sheet.note, sheet.blank()
    with note.section("Защита минимального напряжения"):
        rated = rated_volts(sheet, sheet.read(inputs.bus, "voltage_kv"))
        incomer, step = IncomerTimes(inputs, sheet), sheet.coefficient(shared.STEP)
        _set_undervoltage(inputs, sheet, rated, incomer, step)
    with note.section("Защита от повышения напряжения"):
        if enable(blank, "over", inputs.overvoltage):
            highest = sheet.coefficient(q.OVER_SHARE) * rated
            blank.choose(
                "over_pickup", at_least=[Condition("отстройка от рабочего напряжения", highest, PRACTICE)]
            )
            blank.choose("over_delay", prefer=_recommended(sheet, q.OVER_TIME))
    with note.section("Сигнализация замыканий на землю"):
        wire_open_delta(inputs, sheet)
        if enable(blank, "zero", True, "контроль изоляции сети"):
            set_zero_voltage(sheet, "zero_pickup", rated)
            blank.choose("zero_delay", at_least=[Condition(AFTER_FAULTS, incomer.longest + step, PRACTICE)])


def _set_undervoltage(
    inputs: VoltageBayInputs, sheet: Worksheet, rated: Expr, incomer: "IncomerTimes", step: Expr
) -> None:
    blank, later = sheet.blank(), []

    def set_pickup(key: str, share: Coefficient) -> Expr:
        healthy = [healthy_voltage_condition(sheet, rated)]
        return set_voltage_start(
            blank, key, share=sheet.coefficient(share), rated=rated, ref=PRACTICE, at_most=healthy
        )

    if enable(blank, "first", inputs.motor_stages):
        set_pickup("first_pickup", q.FIRST_SHARE)
        blank.choose("first_delay", prefer=_recommended(sheet, q.FIRST_TIME))
    if enable(blank, "loss", inputs.transfer_start):
        start = set_supply_loss(inputs, sheet, rated, protection=partial(incomer.sag, "3"), step=step)
        blank.choose("presence_pickup", at_most=[healthy_voltage_condition(sheet, rated)])
        restored = start + sheet.coefficient(q.TRANSFER_TIME)
        later.append(Condition("ответственные двигатели дожидаются АВР", restored, PRACTICE))
    if enable(blank, "second", inputs.motor_stages):
        share = set_pickup("second_pickup", q.SECOND_SHARE) / rated
        later.append(Condition(AFTER_FAULTS, incomer.sag("2", share) + step, PRACTICE))
        blank.choose("second_delay", at_least=later, prefer=_recommended(sheet, q.SECOND_TIME))


class _Incomer(NamedTuple):
    protection: Protection
    source: str
    least_fault_a: float | None


class IncomerTimes:
    """How long the МТЗ of the section's incomers may take to clear a fault."""

    def __init__(self, inputs: VoltageBayInputs, sheet: Worksheet) -> None:
        self.sheet = sheet
        self.incomers: list[_Incomer] = []
        self.typed = [] if inputs.protection_s is None else [sheet.read(inputs, "protection_s")]
        if inputs.incomer:
            self._add(inputs, inputs.incomer, sheet.below(inputs.incomer))
        for post in sheet.around.posts_on(inputs.bus):
            self._look_at(inputs, post)
        if not (self.incomers or self.typed):
            raise CalculationError(
                "У секции не найдены защиты ввода с известными уставками: создайте их расчёт или задайте "
                "время МТЗ ввода."
            )
        self.longest = self._time("longest", "Наибольшее время МТЗ", "t_МТЗ", None)

    def _look_at(self, inputs: VoltageBayInputs, post: Post) -> None:
        sheet = self.sheet
        for card in post.offering(OVERCURRENT, faces_bus=True):
            if card.calculation != inputs.incomer:
                settings = sheet.around.settings(card.calculation)
                if settings.result:
                    self._add(inputs, card.calculation, settings.result)
                else:
                    sheet.around.lacks(sheet.blank(), post, "токовой защиты", settings.why_not)
        stages = [each.stage for each in post.typed(*PHASE_CURRENT, faces_bus=True)]
        if stages and post.bay and post.bay.transformer and post.bay.transformer.bus_hv != inputs.bus:
            protection = Protection(post.bay.name, inputs.bus.voltage_kv, tuple(stages))
            self.incomers.append(_Incomer(protection, reference(post.bay), None))

    def _add(self, inputs: VoltageBayInputs, calculation: Calculation, result: Result) -> None:
        protection, is_own = offered(result), result.subject == str(inputs.bus)
        if protection is None or not protection.stages:
            raise CalculationError(f"В расчёте {calculation} нет введённой токовой защиты.")
        if not is_own:
            self.sheet.note.warn(f"Время МТЗ взято из расчёта {calculation}, а это не ввод этой секции.")
        least_fault_a = result.offers.get(q.BUS_MIN.key) if is_own else None
        self.incomers.append(_Incomer(protection, reference(calculation), least_fault_a))

    def _time(self, key: str, title: str, symbol: str, share: Expr | None) -> Expr:
        times = list(self.typed)
        for number, (protection, source, least_fault_a) in enumerate(self.incomers, 1):
            current_a = sag_current(as_expr(least_fault_a), share).value if share and least_fault_a else 0
            entry = self.sheet.note.given(
                f"{source}:{key}",
                title,
                symbol=indexed(symbol, str(number) if self.incomers[1:] or self.typed else ""),
                value=round(protection.time_s(max(current_a, protection.pickup_a)), 6),
                unit="с",
                owner=f"Защита «{protection.name}»",
            )
            times.append(symbol_of(entry))
        return greatest(times) if times[1:] else times[0]

    def sag(self, stage: str, share: Expr) -> Expr:
        """For the weakest fault that pulls the voltage down to this share of the rated one."""
        stages = (s for each in self.incomers if each.least_fault_a for s in each.protection.stages)
        if all(each.is_definite for each in stages):
            return self.longest
        title = f"Время МТЗ при КЗ, снижающем напряжение до уставки ЗМН-{stage}"
        return self._time(f"sag_{stage}", title, f"t_МТЗ.U{stage}", share)
