from functools import partial
from pathlib import Path

from apps.calc.declarations import Coefficient
from apps.calc.menu import load_menu
from apps.cards.methods import Method, Role, declared, register
from apps.cards.worksheet import Worksheet
from apps.protection.common.distribution import automation
from apps.protection.common.distribution import quantities as shared
from apps.protection.common.distribution.earth_fault import set_earth_fault
from apps.protection.common.distribution.graded import Rules
from apps.protection.common.distribution.line import LineProtection
from apps.protection.common.offers import OVERCURRENT
from apps.protection.common.protection_below import STANDARD
from apps.protection.common.switches import enable
from apps.protection.recloser import proposal
from apps.protection.recloser import quantities as q
from apps.protection.recloser.models import RecloserInputs

MENU = load_menu(Path(__file__).parent / "menus" / "recloser.yaml")
RULES = Rules(q.LOAD_MARGIN, q.RESET_RATIO, q.COORDINATION, "(5.1)", "(5.2)", "(5.4)", "(5.3)")


def calculate(inputs: RecloserInputs, sheet: Worksheet) -> None:
    for device in sheet.devices.values():
        device.facts.append(("Токи и напряжения", "в первичных величинах"))
    distribution = sheet.read(inputs, "distribution") if inputs.distribution else None
    line, blank = LineProtection(inputs, sheet, RULES, distribution), sheet.blank()
    line.set_cutoff(inputs.cutoff)
    line.set_overcurrent()
    line.conclude()
    earth_delay = set_earth_fault(inputs, sheet, line)
    automation.set_reclosing(inputs, sheet, line, earth_delay)
    with sheet.note.section("Автоматическое включение резерва"):
        if enable(blank, "loss", inputs.transfer):
            graded = line.graded
            rated = automation.rated_volts(sheet, graded.voltage)
            automation.set_supply_loss(
                inputs, sheet, rated, protection=partial(graded.sag_time, line.far_min), step=graded.step
            )
            blank.choose("presence_pickup", at_most=[automation.healthy_voltage_condition(sheet, rated)])


register(
    Method(
        key="recloser",
        title="Защиты и автоматика реклоузера",
        short_title="Реклоузер",
        version=4,
        source=STANDARD,
        inputs=RecloserInputs,
        roles=(Role(shared.ROLE, "Реклоузер", "terminal", (MENU,)),),
        calculate=calculate,
        propose=proposal.recloser,
        asks=("self_start",),
        coefficients=(
            *declared(q, Coefficient),
            *shared.GRADING,
            *shared.CUTOFF,
            shared.HEALTHY_PHASE_MARGIN,
            *shared.EARTH_FAULT,
            *shared.RECLOSING,
            *shared.SUPPLY_LOSS,
            *shared.HEALTHY_VOLTAGE,
        ),
        faults=shared.LINE_FAULTS,
        offers=(OVERCURRENT,),
    )
)
