from pathlib import Path

from apps.calc.declarations import Coefficient, FaultQuantity
from apps.calc.menu import load_menu
from apps.cards.cts.faults import AT_CT
from apps.cards.methods import Method, Role, declared, register
from apps.cards.worksheet import Worksheet
from apps.protection.common.offers import OVERCURRENT
from apps.protection.transformer import auxiliary, proposal, wiring
from apps.protection.transformer import quantities as q
from apps.protection.transformer.busbar import calculation as busbar
from apps.protection.transformer.busbar import quantities as busbar_quantities
from apps.protection.transformer.busbar.inputs import BusbarInputs
from apps.protection.transformer.differential import set_differential
from apps.protection.transformer.models import TransformerInputs
from apps.protection.transformer.overcurrent import Overcurrent
from apps.protection.transformer.sides import HV

MENUS = Path(__file__).parent / "menus"
TRANSFORMER_MENU = load_menu(MENUS / "she2607-155.yaml")
BUSBAR_MENU = load_menu(MENUS / "busbar-differential.yaml")


def calculate(inputs: TransformerInputs, sheet: Worksheet) -> None:
    note = sheet.note
    with note.section("Токи сторон трансформатора"):
        wiring.connect(inputs, sheet)
        rated = wiring.rated_currents(inputs, sheet)
        loads = wiring.load_currents(inputs, sheet, rated)
    set_differential(inputs, sheet, rated, loads)
    overcurrent = Overcurrent(inputs, sheet, loads)
    delays = overcurrent.settle()
    with note.section("Защита от перегрузки"):
        auxiliary.set_overload(sheet, rated, delays, overcurrent.step)
    with note.section("УРОВ стороны ВН"):
        auxiliary.set_breaker_failure(inputs, sheet, rated[HV])
    with note.section("Газовая защита и защита РПН"):
        auxiliary.set_gas_protection(inputs, sheet)


register(
    Method(
        key="transformer",
        title="Защиты двух- и трёхобмоточного трансформатора",
        short_title="Защиты",
        version=5,
        source="ВКР П-282.13.04.02.2020.244 ПЗ (ЮУрГУ)",
        inputs=TransformerInputs,
        roles=(Role(q.ROLE, "Комплект защит трансформатора", "terminal", (TRANSFORMER_MENU,)),),
        calculate=calculate,
        propose=proposal.transformer,
        asks=("self_start",),
        coefficients=(*q.ELEMENT, *declared(q, Coefficient)),
        faults=(*q.FAULTS, AT_CT),
        offers=(OVERCURRENT,),
    )
)
register(
    Method(
        key="busbar-differential",
        title="Дифференциальная защита шин 35–110 кВ",
        short_title="ДЗШ",
        version=3,
        source="Практика расчётов; торможение — по ВКР П-282.13.04.02.2020.244 ПЗ (ЮУрГУ)",
        inputs=BusbarInputs,
        roles=(Role(busbar_quantities.ROLE, "Терминал ДЗШ", "terminal", (BUSBAR_MENU,)),),
        calculate=busbar.calculate,
        propose=proposal.busbar,
        coefficients=(*busbar_quantities.ELEMENT, *declared(busbar_quantities, Coefficient)),
        faults=declared(busbar_quantities, FaultQuantity),
    )
)
