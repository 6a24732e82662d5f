"""Directional earth fault protection of a feeder. Table 9 asks for it; its settings are practice."""

from apps.calc.errors import CalculationError
from apps.calc.formula import SQRT3, Expr
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.cards.worksheet import Worksheet
from apps.protection.common.distribution.automation import rated_volts
from apps.protection.common.distribution.graded import GradedStage
from apps.protection.common.switches import enable
from apps.protection.switchgear.models import FeederInputs
from apps.protection.switchgear.zero_voltage import set_zero_voltage, wire_open_delta

ISOLATED_DEG = 90  # by which 3I0 of the faulted line lags 3U0; that of a sound line leads by as much
ZONE_DEG = 45  # the angle may be this far off, and both currents stay well on their sides


def set_directed(
    inputs: FeederInputs, sheet: Worksheet, graded: GradedStage, through: Expr, unbalance: list[Condition]
) -> Expr | None:
    """Returns the accepted pickup, if the stage is directional. It may lie under the line's own current."""
    blank = sheet.blank()
    if not enable(blank, "earth_direction", inputs.earth_direction):
        return None
    if not inputs.terminal.wired_vt:
        raise CalculationError("Направленной защите от ОЗЗ нужен ТН: укажите его у терминала в реестре.")
    wire_open_delta(inputs, sheet)
    rated = rated_volts(sheet, graded.voltage)
    voltage = set_zero_voltage(sheet, "earth_voltage", rated)
    blank.choose(
        "earth_angle",
        at_least=[Condition("запас по углу", ISOLATED_DEG - ZONE_DEG, PRACTICE)],
        at_most=[Condition("запас по углу", ISOLATED_DEG + ZONE_DEG, PRACTICE)],
        prefer=Condition("ёмкостный ток сети с изолированной нейтралью", ISOLATED_DEG, PRACTICE),
    )
    # Through a resistance 3I0 and 3U0 fall together, so the two organs then pick up together.
    alike = Condition("равная чувствительность с органом 3U0", through * voltage / (SQRT3 * rated), PRACTICE)
    return blank.choose("earth_pickup", at_least=unbalance, prefer=alike)
