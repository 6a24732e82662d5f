from pathlib import Path

from apps.calc.declarations import Coefficient, FaultQuantity
from apps.calc.formula import greatest
from apps.calc.menu import load_menu
from apps.cards.cts.faults import AT_CT
from apps.cards.methods import Method, Role, declared, register
from apps.cards.worksheet import Worksheet
from apps.protection.common.autotransformers import OUTWARD
from apps.protection.common.offers import OVERCURRENT
from apps.protection.transformer import auxiliary, earth, proposal, wiring
from apps.protection.transformer import quantities as q
from apps.protection.transformer.busbar import calculation as busbar
from apps.protection.transformer.busbar import quantities as busbar_quantities
from apps.protection.transformer.busbar.inputs import BusbarInputs
from apps.protection.transformer.differential import set_differential
from apps.protection.transformer.models import TransformerInputs
from apps.protection.transformer.outward import calculation as outward
from apps.protection.transformer.outward import quantities as outward_quantities
from apps.protection.transformer.outward.inputs import OutwardInputs
from apps.protection.transformer.overcurrent import Overcurrent
from apps.protection.transformer.regulator import calculation as regulator
from apps.protection.transformer.regulator import quantities as regulator_quantities
from apps.protection.transformer.regulator.inputs import RegulatorInputs
from apps.protection.transformer.sides import HV

MENUS = Path(__file__).parent / "menus"
TRANSFORMER_MENU = load_menu(MENUS / "she2607-155.yaml")
OUTWARD_MENU = load_menu(MENUS / "autotransformer-backup.yaml")
REGULATOR_MENU = load_menu(MENUS / "be2502a0501.yaml")
BUSBAR_MENU = load_menu(MENUS / "busbar-differential.yaml")


def calculate(inputs: TransformerInputs, sheet: Worksheet) -> None:
    note, item = sheet.note, inputs.transformer
    with note.section("Токи сторон трансформатора"):
        wiring.connect(inputs, sheet)
        rated = {side: wiring.rated_current(item, sheet, side) for side in inputs.sides}
        permitted = {side: wiring.permitted_current(item, sheet, side, rated[side]) for side in rated}
        loads = wiring.load_currents(inputs, sheet, permitted)
    set_differential(inputs, sheet, rated, loads)
    overcurrent = Overcurrent(inputs, sheet, loads)
    delays = overcurrent.settle()
    with note.section("ТЗНП стороны ВН"):
        earth.set_earth_stage(inputs, sheet, overcurrent.infeed, overcurrent.step)
    if inputs.is_auto:
        with note.section("Направленные резервные защиты"):
            earth.require_directional_backup(inputs, sheet)
    with note.section("Защита от перегрузки"):
        auxiliary.set_overload(sheet, permitted, delays, overcurrent.step)
    with note.section("УРОВ стороны ВН"):
        auxiliary.set_breaker_failure(inputs, sheet, rated[HV])
    with note.section("Газовая защита и защита РПН"):
        auxiliary.set_gas_protection(inputs, sheet)
    with note.section("Блокировка РПН и пуск охлаждения"):
        auxiliary.set_tap_blocking(inputs, sheet, greatest([rated[HV], loads[HV]]))
        auxiliary.set_cooling(sheet, rated[HV])


register(
    Method(
        key="transformer",
        title="Защиты трансформатора и автотрансформатора",
        short_title="Защиты",
        version=7,
        source="ВКР П-282.13.04.02.2020.244 ПЗ (ЮУрГУ)",
        inputs=TransformerInputs,
        roles=(Role(q.ROLE, "Комплект защит трансформатора", "terminal", (TRANSFORMER_MENU,)),),
        calculate=calculate,
        propose=proposal.transformer,
        asks=("self_start",),
        coefficients=(*q.ELEMENT, *declared(q, Coefficient), *outward_quantities.OF_EARTH_STAGE),
        faults=(*q.FAULTS, *outward_quantities.EARTH_FAULTS, AT_CT),
        offers=(OVERCURRENT,),
    )
)
register(
    Method(
        key="autotransformer-backup",
        title="Резервные защиты стороны автотрансформатора",
        short_title="Резервные защиты",
        version=3,
        source="Практика расчётов; отстройка от нагрузки — по ВКР П-282.13.04.02.2020.244 ПЗ (ЮУрГУ)",
        inputs=OutwardInputs,
        roles=(Role(q.ROLE, "Резервные защиты стороны", "terminal", (OUTWARD_MENU,), faces_bus=True),),
        calculate=outward.calculate,
        propose=proposal.outward,
        coefficients=(q.PERMITTED_OVERLOAD, *declared(outward_quantities, Coefficient), *q.OF_FAILURE_STAGE),
        faults=(*outward_quantities.FAULTS, AT_CT),
        offers=(OUTWARD,),
    )
)
register(
    Method(
        key="voltage-regulator",
        title="Автоматика регулирования напряжения (РПН)",
        short_title="Автоматика РПН",
        version=1,
        source="Практика расчётов; состав функций — по ВКР П-282.13.04.02.2020.244 ПЗ (ЮУрГУ)",
        inputs=RegulatorInputs,
        roles=(Role(q.ROLE, "Регулятор напряжения", "terminal", (REGULATOR_MENU,)),),
        calculate=regulator.calculate,
        propose=proposal.regulator,
        coefficients=(
            *declared(regulator_quantities, Coefficient),
            q.PERMITTED_OVERLOAD,
            q.OVERLOAD_MARGIN,
            q.RESET,
        ),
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
