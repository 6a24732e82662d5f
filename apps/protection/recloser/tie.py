"""The recloser at the normally open point: a directional МТЗ towards each feeder, and the transfer."""

from apps.calc.formula import Expr
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common.distribution.healthy_phase import healthy_phase_conditions, set_direction_angle
from apps.protection.common.distribution.quantities import ROLE
from apps.protection.common.working_current import working_current
from apps.protection.recloser import probes
from apps.protection.recloser import quantities as q
from apps.protection.recloser.back_fed import graded_stage, set_reverse_stage, set_stage
from apps.protection.recloser.models import TieInputs
from apps.protection.recloser.network_transfer import set_tie_transfer


def calculate(inputs: TieInputs, sheet: Worksheet) -> None:
    first, second = (bus.name for bus in inputs.buses)
    sheet.devices[ROLE].facts += [q.IN_PRIMARY, ("Прямое направление", f"от «{first}» к «{second}»")]
    forward = graded_stage(inputs, sheet, probes.forward_looks, q.TIE_NEAR_MAX)
    ahead = forward.ahead.zones if forward.ahead else []

    def forward_conditions() -> list[Condition]:
        behind = [sheet.network.zone(zone.start, into_bus=True) for zone in ahead] if sheet.network else []
        near = sheet.fault(q.REVERSE_NEAR_MAX, ROLE)
        return healthy_phase_conditions(sheet, behind, q.TIE_REVERSE_BEHIND_MAX, near, None)

    def reverse_conditions(own: Worksheet, load: Expr) -> list[Condition]:
        return healthy_phase_conditions(own, ahead, q.TIE_BEHIND_MAX, forward.through, None)

    load = working_current(sheet, inputs.coupler, inputs.bus, typed=inputs, into_bus=False)
    set_stage(forward, load, q.TIE, also=forward_conditions)
    reverse = set_reverse_stage(inputs, sheet, reverse_conditions)
    set_direction_angle(sheet)
    stages = [(forward, sheet.fault(q.TIE.far, ROLE)), (reverse, sheet.fault(q.REVERSE.far, ROLE))]
    set_tie_transfer(inputs, sheet, stages)
