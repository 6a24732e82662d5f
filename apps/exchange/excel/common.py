"""What the parsing process and its parent both know."""

import re
from dataclasses import dataclass, field

XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
MAX_ROWS = 200_000
MAX_CELLS_PER_SHEET = 5_000_000
MAX_CELL_CHARACTERS = 32_767  # Excel's own limit
UNREADABLE = (
    "Файл не удаётся прочитать как книгу Excel (.xls или .xlsx): "
    "он повреждён, защищён паролем или другого формата."
)
TOO_HEAVY = (
    "Файл повреждён или слишком велик: его не удалось прочитать в отведённых памяти и времени. "
    "Скопируйте таблицу в новую книгу или разделите её."
)
Place = tuple[int, int]  # row and column, from 0


class WorkbookError(ValueError):
    """The message is for the user."""


class Formula(str):
    """A formula that was saved without its result."""


class Labelled(float):
    """A number that its format shows with a text after it, as `0,00" кА"` does."""

    label: str


@dataclass
class Marks:
    """What a sheet says beyond the values that the fast parser gives."""

    errors: dict[Place, str] = field(default_factory=dict)
    formulas: dict[Place, str] = field(default_factory=dict)  # those that may lack a result
    suffixes: dict[Place, str] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    zero_is_no_result: bool = False


PERCENTAGE = "×%"  # not the plain sign, which a format may add in quotes without scaling the number


def suffix_of(number_format: str) -> str:
    """What a number format shows after the digits."""
    if "%" in re.sub(r'"[^"]*"|\\.', "", number_format):
        return PERCENTAGE
    found = re.search(r'(?:[0#?]|General)((?:"[^"]*"|\\.|[^\d#?"\\])+)$', number_format.split(";")[0][:100])
    return re.sub(r'_.|["\\]', "", found[1]).strip() if found else ""


def check_extent(rows: int, columns: int) -> None:
    if rows > MAX_ROWS or rows * columns > MAX_CELLS_PER_SHEET:
        raise WorkbookError(
            f"Лист книги слишком велик: строк {rows}, столбцов {columns}. "
            f"Допустимо до {MAX_ROWS} строк и {MAX_CELLS_PER_SHEET // 10**6} млн ячеек. "
            "Удалите ячейки за пределами таблицы или разделите её."
        )
