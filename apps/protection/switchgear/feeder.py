"""An outgoing line: БЭ2502А01."""

from functools import partial

from apps.calc.formula import as_expr
from apps.calc.numbers import exact, format_in_full
from apps.calc.result import PRACTICE
from apps.calc.scale import Channel
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common import overcurrent
from apps.protection.common.distribution.automation import set_reclosing
from apps.protection.common.distribution.earth_fault import set_earth_fault
from apps.protection.common.distribution.graded import stage_of
from apps.protection.common.distribution.inputs import CORE
from apps.protection.common.distribution.line import LineProtection
from apps.protection.common.distribution.quantities import ROLE
from apps.protection.common.distribution.transferred import check_line
from apps.protection.common.switches import enable
from apps.protection.switchgear import arc
from apps.protection.switchgear import quantities as q
from apps.protection.switchgear.breaker import rules, set_breaker_failure
from apps.protection.switchgear.earth_direction import set_directed
from apps.protection.switchgear.models import FeederInputs


def calculate(inputs: FeederInputs, sheet: Worksheet) -> None:
    _wire_earth_input(inputs, sheet)
    line = LineProtection(inputs, sheet, rules("п. 4.2.2", "п. 4.2.3"))
    line.set_cutoff(inputs.cutoff)
    line.set_overcurrent()
    _set_delayed_cutoff(inputs, sheet, line)
    line.conclude()
    check_line(inputs, line.graded)
    earth_delay = set_earth_fault(inputs, sheet, line, partial(set_directed, inputs, sheet, line.graded))
    arc.set_on_feeder(inputs, sheet, line)
    set_breaker_failure(inputs, sheet, line.graded, "п. 4.2.4")
    set_reclosing(inputs, sheet, line, earth_delay)


def _wire_earth_input(inputs: FeederInputs, sheet: Worksheet) -> None:
    device = sheet.devices[ROLE]
    device.channels["I0"] = device.channels["I"]
    device.channels["U0"] = Channel(exact(1))  # until a directional stage wires it
    if inputs.earth_sensor == CORE:
        ratio = sheet.read(inputs, "core_ratio").value
        device.channels["I0"] = Channel(exact(ratio))
        device.facts.append(("Коэффициент трансформации ТТНП", format_in_full(ratio)))


def _set_delayed_cutoff(inputs: FeederInputs, sheet: Worksheet, line: LineProtection) -> None:
    """Covers the whole line, and reaches no farther than the fast stages of the protections below."""
    blank, graded = sheet.blank(), line.graded
    with sheet.note.section("Токовая отсечка с выдержкой времени"):
        if not enable(blank, "delayed", inputs.delayed_cutoff):
            return
        margin = sheet.coefficient(q.COORDINATION)
        conditions = [Condition("выше тока срабатывания МТЗ", margin * graded.pickup, PRACTICE)]
        for below in graded.grading.neighbours:
            if below.pickups[1:]:
                stages = below.protection.stages
                fastest = below.pickups[
                    stages.index(below.protection.fastest(max(s.pickup_a for s in stages)))
                ]
                factor = graded.grading.coordination_margin(below, margin)
                title = f"согласование с отсечкой {below.name}"
                conditions.append(overcurrent.coordination_condition(factor, fastest, PRACTICE, title))
        conditions += line.fast_conditions
        conditions += line.supplies.set_fast_stage("delayed", conditions)
        pickup = blank.choose("delayed_pickup", at_least=conditions)
        delay = blank.choose(
            "delayed_delay", at_least=graded.time_conditions(stage_of("ТОВВ", pickup, as_expr(0)))
        )
        graded.stages.append(stage_of("ТОВВ", pickup, delay))
        overcurrent.check_sensitivity(
            blank,
            "delayed_sensitivity",
            "Чувствительность ТОВВ в конце линии",
            current=overcurrent.two_phase_current(line.far_min),
            pickup=pickup,
            required=sheet.coefficient(q.DELAYED_SENSITIVITY),
            row="delayed_pickup",
            advice="Ступень не охватывает всю линию: выведите её или обоснуйте неполный охват.",
        )
        if delay.value >= graded.stage.time_s(pickup.value):
            sheet.note.warn("ТОВВ не быстрее МТЗ и отключения КЗ не ускоряет: её можно вывести.")
