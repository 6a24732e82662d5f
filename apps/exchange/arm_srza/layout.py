"""The workbook's sheets, columns and branch types, and how it names nodes and branches."""

from apps.core.letters import without_zero_fraction
from apps.exchange.workbooks import text
from apps.faults.network import EARTH

NODES, ELEMENTS = "Наим.узлов", "Наим.элементов"
BRANCHES, GROUPS = "Таблица ветвей", "Индуктивные группы"
IDENTITY_COLUMNS = ("тип", "параллель", "узел 1", "узел 2", "элемент")
COLUMNS = (*IDENTITY_COLUMNS, "R1", "X1", "E/K/B1", "Ф/L", "R0", "X0", "K/B0", "R2", "X2")
IMPEDANCE, CLOSED_BREAKER, TRANSFORMER, SOURCE, LINE, OPEN_BREAKER = TYPES = (0, 1, 3, 4, 5, 101)
NEUTRAL_SWITCH_OHM = 9999 + 9999j  # as a breaker's Z1, it marks the earthing switch of a neutral

Identity = tuple[int, str, str]  # of a branch: its parallel number and two nodes


def branch_key(parallel: int, first: str, second: str) -> str:
    return f"{parallel} {first or 0}-{second or 0}"


def node_key(cell: object) -> str:
    spelled = without_zero_fraction(text(cell))
    return EARTH if spelled == "0" else spelled
