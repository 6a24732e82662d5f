from pathlib import Path

from apps.calc.menu import load_menu
from apps.cards.methods import Method, Role, register
from apps.protection.common.distribution import quantities as shared
from apps.protection.common.offers import OVERCURRENT
from apps.protection.switchgear import bus_breakers, feeder, models, proposal, voltage_bay
from apps.protection.switchgear import quantities as q


def _terminal(title: str, menu: str, faces_bus: bool = False) -> tuple[Role]:
    menus = (load_menu(Path(__file__).parent / "menus" / f"{menu}.yaml"),)
    return (Role(shared.ROLE, title, "terminal", menus, faces_bus),)


register(
    Method(
        key="feeder",
        title="Защиты и автоматика отходящей линии 6–35 кВ",
        short_title="Защиты",
        version=6,
        source=shared.THESIS,
        inputs=models.FeederInputs,
        roles=_terminal("Отходящая линия", "be2502a01"),
        calculate=feeder.calculate,
        propose=proposal.feeder,
        asks=("self_start",),
        coefficients=(
            *q.BREAKER,
            *shared.GRADING,
            *shared.CUTOFF,
            shared.HEALTHY_PHASE_MARGIN,
            q.DELAYED_SENSITIVITY,
            q.ZERO_SHARE,
            q.ARC_SENSITIVITY,
            q.ARC_WITHSTAND,
            *shared.EARTH_FAULT,
            *shared.RECLOSING,
            *shared.RECLOSING_CHECK,
            *shared.HEALTHY_VOLTAGE,
        ),
        faults=shared.LINE_FAULTS,
        offers=(OVERCURRENT,),
    )
)
register(
    Method(
        key="section-breaker",
        title="Защиты и автоматика секционного выключателя 6–35 кВ",
        short_title="Защиты",
        version=4,
        source=shared.THESIS,
        inputs=models.SectionInputs,
        roles=_terminal("Секционный выключатель", "be2502a0201"),
        calculate=bus_breakers.calculate_section,
        propose=proposal.section,
        asks=("self_start",),
        coefficients=(
            *q.BREAKER,
            *shared.GRADING,
            *q.BUS,
            q.ARC_WITHSTAND,
            shared.DEIONISATION,
            shared.RECLOSING_MARGIN,
        ),
        faults=q.BUS_FAULTS,
        offers=(OVERCURRENT,),
    )
)
register(
    Method(
        key="incomer",
        title="Защиты ввода 6–35 кВ",
        short_title="Защиты ввода",
        version=5,
        source=shared.THESIS,
        inputs=models.IncomerInputs,
        roles=_terminal("Ввод", "be2502a03", faces_bus=True),
        calculate=bus_breakers.calculate_incomer,
        propose=proposal.incomer,
        asks=("self_start",),
        coefficients=(
            *q.BREAKER,
            *shared.GRADING,
            *q.BUS,
            *q.INCOMER,
            q.ARC_SENSITIVITY,
            q.ARC_WITHSTAND,
            *shared.HEALTHY_VOLTAGE,
            *shared.SUPPLY_LOSS,
        ),
        faults=(*q.BUS_FAULTS, q.RESIDUAL_MAX),
        offers=(OVERCURRENT,),
    )
)
register(
    Method(
        key="voltage-bay",
        title="Защиты ячейки трансформатора напряжения 6–35 кВ",
        short_title="Защиты ТН",
        version=3,
        source=shared.THESIS,
        inputs=models.VoltageBayInputs,
        roles=_terminal("Ячейка ТН", "be2502a0402"),
        calculate=voltage_bay.calculate,
        propose=proposal.voltage_bay,
        coefficients=(shared.STEP, *q.VOLTAGE_BAY, *shared.HEALTHY_VOLTAGE, *shared.SUPPLY_LOSS),
    )
)
