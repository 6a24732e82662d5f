"""The coefficients in which the standard differs from the method of the switchgear bays."""

from apps.calc.declarations import Coefficient
from apps.protection.common.distribution.quantities import RESET
from apps.protection.common.limits import MARGIN

LOAD_MARGIN = Coefficient("load_margin", "k_н", "Коэффициент надёжности МТЗ", 1.1, "(5.1)", MARGIN)
RESET_RATIO = Coefficient("reset_ratio", "k_в", "Коэффициент возврата МТЗ", 0.94, "(5.1)", RESET)
COORDINATION = Coefficient(
    "coordination", "k_н.с", "Коэффициент надёжности согласования", 1.1, "(5.2)", MARGIN, (1.1, 1.4)
)
