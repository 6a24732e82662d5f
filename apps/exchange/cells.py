"""What a cell means. A function here gives the one possible reading, or raises ValueError with the cause."""

import re
import unicodedata
from collections.abc import Iterable
from datetime import date, time, timedelta
from decimal import Decimal
from functools import lru_cache

from apps.calc.numbers import parse_number
from apps.core.letters import LOOK_ALIKES
from apps.core.letters import alike as alike
from apps.exchange import workbooks
from apps.exchange.excel.common import Labelled

_MONTH = (
    "(?:янв|фев|мар|апр|ма[йя]|июн|июл|авг|сен|окт|ноя|дек|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
)
_DATE = re.compile(
    rf"\d\d?[-. ]{_MONTH}\.?(?:[-. ]\d{{2,4}})?|{_MONTH}[-.]\d\d"
    r"|(?:\d\d?([./])\d\d?\1(?:19|20)\d\d|(?:19|20)\d\d-\d\d-\d\d)(?:[ T]\d\d?:\d\d(?::\d\d)?)?",
    re.I,
)
_BROKEN = re.compile(r"#(?:[A-ZА-Я/0]+[!?]|N/A|Н/Д|#+)")
_ROUNDED_OFF = re.compile(r"\d[.,]\d+E\+\d\d")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?:(,)\d{3}(?:,\d{3})*\.\d+|(\.)\d{3}(?:\.\d{3})*,\d+)")
_NUMBER_AND_UNIT = re.compile(r"(.*[\d.,]) ?([^\d.,\s].*)?")
_MADE_A_DATE = (
    "В ячейке дата ({}): так Excel искажает записи вроде 10/5, 1-2 и 1.5. "
    "Задайте столбцу текстовый формат и введите значение заново."
)
NO_RESULT = "Формула сохранена без результата. Пересохраните книгу в Excel или замените формулу значением."
_LONGEST_HEADING = 300
YES = ("да", "д", "yes", "y", "true", "истина", "1", "+", "вкл", "есть")
NO = ("нет", "н", "no", "n", "false", "ложь", "0", "откл", "выкл")
DASHES = ("-", "–", "—", "−")
# Spellings of a unit: the quantity, and the power of ten.
_UNITS = {
    "ток": {"А амперы амперах": 0, "кА kA килоамперы килоамперах": 3, "мА": -3},
    "напряжение": {"В V вольты вольтах": 0, "кВ kV киловольты киловольтах": 3},
    "длина": {"м метры метрах": 0, "км километры километрах": 3, "мм": -3},
    "полная мощность": {"ВА VA": 0, "кВА kVA": 3, "МВА MVA": 6},
    "активная мощность": {"Вт W": 0, "кВт kW": 3, "МВт MW": 6},
    "реактивная мощность": {"квар": 3, "Мвар": 6},
    "время": {"с сек s": 0, "мс ms": -3},
    "сопротивление": {"Ом Ohm Ω": 0},
    "удельное сопротивление": {"Ом/км Ohm/km": 0},
    "удельная проводимость": {"мкСм/км": -6, "См/км": 0},
    "угол": {"° град": 0},
    "проценты": {"%": 0},
    "доли": {"о.е. pu": 0},
}


@lru_cache(maxsize=4096)
def plain(spelled: str) -> str:
    """The form in which headers and options are compared: no case, spacing, punctuation or alphabet."""
    folded = unicodedata.normalize("NFKC", spelled).casefold().translate(LOOK_ALIKES)
    # «1,25» is not «12,5», nor is «1 10» «110». A group like «091» is no number of its own.
    apart = re.sub(r"(?<=\d)(?![ -]0\d)[^\w%°'\"]+(?=\d)", "\0", folded)
    return re.sub(r"[^\w%°'\0]|_", "", apart.replace('"', "''"))


UNITS = {
    plain(spelling): (quantity, power)
    for quantity, units in _UNITS.items()
    for spellings, power in units.items()
    for spelling in spellings.split()
}


# Units that no column takes. In a heading they must be refused, not passed over as any other word.
_UNCONVERTED = {plain(each) for each in ("кОм", "мОм", "Ом/м", "мОм/м", "мВ", "мкс", "минуты", "минутах")}


def shift_between(written: str, wanted: str) -> int:
    """The power of ten that turns a value in the written unit into the wanted one."""
    if plain(written) == plain(wanted or "о.е."):
        return 0
    one, other = UNITS.get(plain(written)), UNITS.get(plain(wanted))
    if not one or not other or one[0] != other[0]:
        needed = f"нужна «{wanted}»" if wanted else "величина безразмерная"
        raise ValueError(f"Единица измерения «{written}» не подходит: {needed}.")
    return one[1] - other[1]


def converts(written: str, wanted: str) -> bool:
    try:
        shift_between(written, wanted)
    except ValueError:
        return False
    return True


def units_named(heading: str, wanted: str = "") -> list[str]:
    """In a free text such as «Токи КЗ, кА» or «Все токи в кА». «ВЛ 110 кВ» and «Конец А» name none."""
    found = []
    for index, part in enumerate(re.split(r"[,;:()\[\]]| и | [-–—] ", heading[:_LONGEST_HEADING])):
        words = part.strip("* ").split()
        for at, word in enumerate(words):
            before, is_last = words[at - 1].casefold() if at else "", at == len(words) - 1
            is_set_apart = is_last and (before == "в" or (index > 0 and not before))
            if re.search(r"(?:^|[\W\d])\d$", before) or (word.endswith(".") and not is_last):
                continue  # a rating, as in «ВЛ-110 кВ», or a shortened word, as in «Вт. величины»
            if before.startswith("тыс"):
                found.append(f"{before} {word}")
            elif len(word) == 1 and word.isalpha():  # more often a phase, an end or a preposition
                found += [word] if is_set_apart and _is_unit(word) else []
            elif _is_unit(word) or (is_set_apart and plain(word) == "мин" and converts(wanted, "с")):
                found.append(word)
            elif all(map(_is_unit, word.split("/"))):  # «кА/кВ»
                found += word.split("/")
    return found


def _is_unit(word: str) -> bool:
    return plain(word) in UNITS or plain(word) in _UNCONVERTED


def text(cell: object) -> str:
    """Refuses what a spreadsheet has put in place of the typed text."""
    spelled = workbooks.text(cell)
    if isinstance(cell, date | time | timedelta):
        raise ValueError(_MADE_A_DATE.format(f"{cell:%d.%m.%Y}" if isinstance(cell, date) else "время"))
    if _BROKEN.fullmatch(spelled):
        raise ValueError(f"В ячейке ошибка Excel «{spelled}», а не значение.")
    if isinstance(cell, workbooks.Formula):
        raise ValueError(NO_RESULT)
    if re.search(r"[\x00-\x1f\x7f]", spelled):
        raise ValueError("В ячейке есть невидимый управляющий знак. Введите значение заново.")
    if wrapped := re.fullmatch(r'="([^"]*)"', spelled):  # how exports keep Excel from converting a value
        return wrapped[1]
    return spelled


def name(cell: object) -> str:
    """Also refuses the spelling of such a replacement, which is all that a CSV keeps of it."""
    spelled = text(cell)
    if _DATE.fullmatch(spelled):
        raise ValueError(_MADE_A_DATE.format(spelled))
    if "\ufffd" in spelled or "??" in spelled:
        raise ValueError(f"В «{spelled[:40]}» потеряны буквы: файл сохраняли не в той кодировке.")
    if _ROUNDED_OFF.fullmatch(spelled):
        raise ValueError(
            f"Excel округлил длинный номер до «{spelled}». "
            "Задайте столбцу текстовый формат и введите его заново."
        )
    return spelled


def decimal_marks(cells: Iterable[object]) -> set[str]:
    """The marks that these cells prove to be decimal: «0,42» does, «1,030» does not."""
    marks = set()
    for cell in cells:
        if isinstance(cell, str) and ("," in cell or "." in cell):
            digits = re.fullmatch(r"[-+−]?[\d ,.]*([.,])\d+", spelled := workbooks.text(cell))
            is_number = digits and spelled.count(digits[1]) == 1
            if digits and is_number and not workbooks.MAYBE_THOUSANDS.fullmatch(spelled):
                marks.add(digits[1])
    return marks


def number(cell: object, unit: str = "", header_unit: str = "", decimal_mark: str = "") -> Decimal | None:
    """In `unit`, from the unit that the cell or else its header names. An empty cell or a dash is None."""
    written = header_unit
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        value = Decimal(int(cell)) if float(cell).is_integer() and abs(cell) < 1e15 else Decimal(repr(cell))
        if not value.is_finite():
            raise ValueError("Нужно конечное число.")
        if isinstance(cell, Labelled) and _is_unit(cell.label):
            written = cell.label
    else:
        spelled = text(cell).removeprefix("'")
        if _DATE.fullmatch(spelled):
            raise ValueError(_MADE_A_DATE.format(spelled))
        if not spelled or spelled in DASHES:
            return None
        parts = _NUMBER_AND_UNIT.fullmatch(spelled[:80])
        if parts and parts[2] and plain(parts[2]) and (plain(parts[2]) in UNITS or parts[2] == unit):
            spelled, written = parts[1], parts[2]
        value = _digits(spelled, decimal_mark)
    return value.scaleb(shift_between(written, unit)) if written else value


def _digits(spelled: str, decimal_mark: str) -> Decimal:
    if grouped := _GROUPED.fullmatch(spelled):
        spelled = spelled.replace(grouped[1] or grouped[2], "")
    elif workbooks.MAYBE_THOUSANDS.fullmatch(spelled) and spelled[-4] != decimal_mark:
        raise ValueError(
            f"Число «{spelled}» неоднозначно: знак «{spelled[-4]}» может отделять и тысячи, и дробную часть. "
            f"Запишите {spelled[:-4]}{spelled[-3:]} или {spelled}0."
        )
    return parse_number(spelled)


def flag(cell: object) -> bool | None:
    spelled = text(cell).casefold().rstrip(".")
    if spelled and spelled not in (*YES, *NO):
        raise ValueError(f"Нужно «да» или «нет», а не «{spelled[:40]}».")
    return spelled in YES if spelled else None
