from pathlib import Path

from apps.calc.declarations import Coefficient, FaultQuantity
from apps.calc.menu import load_menu
from apps.cards.cts.faults import AT_CT
from apps.cards.methods import Method, Role, declared, register
from apps.protection.generator import bmrz, proposal, quantities
from apps.protection.generator.ekra import calculation as ekra
from apps.protection.generator.ekra import quantities as ekra_quantities
from apps.protection.generator.ekra.inputs import EkraInputs
from apps.protection.generator.models import BmrzInputs

MENUS = Path(__file__).parent / "menus"
EKRA_MENU, BMRZ_MENU = load_menu(MENUS / "ekra-217-0101.yaml"), load_menu(MENUS / "bmrz-gr.yaml")

register(
    Method(
        key="generator-ekra-217",
        title="Защиты генератора до 12 МВт: ЭКРА 217(А) 0101",
        short_title="Защиты генератора",
        version=6,
        source="ЭКРА.656122.036/217 0101 РЭ",
        inputs=EkraInputs,
        roles=(Role(quantities.ROLE, "Терминал генератора", "terminal", (EKRA_MENU,)),),
        calculate=ekra.calculate,
        propose=proposal.ekra,
        asks=("slip_period_s",),
        coefficients=declared(quantities, Coefficient) + declared(ekra_quantities, Coefficient),
        faults=declared(quantities, FaultQuantity) + declared(ekra_quantities, FaultQuantity),
    )
)
register(
    Method(
        key="generator-bmrz",
        title="Защиты генератора: БМРЗ-ГР",
        short_title="Защиты генератора",
        version=6,
        source="ВКР П-282.13.04.02.2020.244 ПЗ (ЮУрГУ), раздел 4.6",
        inputs=BmrzInputs,
        roles=(Role(quantities.ROLE, "Терминал генератора", "terminal", (BMRZ_MENU,)),),
        calculate=bmrz.calculate,
        propose=proposal.bmrz,
        coefficients=declared(bmrz, Coefficient) + declared(quantities, Coefficient),
        faults=(*declared(quantities, FaultQuantity), AT_CT),
    )
)
