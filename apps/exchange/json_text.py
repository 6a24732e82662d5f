"""Turns the bytes of a file that somebody edited by hand into JSON values."""

import json
import unicodedata
from typing import Any

from apps.exchange.errors import BadFile
from apps.exchange.text_files import decode
from apps.exchange.workbooks import WorkbookError

LARGEST_FILE_MB = 50
BYTES_TO_READ = LARGEST_FILE_MB * 2**20 + 1  # enough for any reader to see that a file is too large


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for key, value in pairs:
        if key in values:
            raise BadFile(f"Ключ «{key}» повторяется в одном объекте: неясно, какое значение верно.")
        values[key] = value
    return values


def parse(content: bytes) -> Any:
    if len(content) > LARGEST_FILE_MB * 2**20:
        raise BadFile(f"Файл больше {LARGEST_FILE_MB} МБ.")
    try:
        text = unicodedata.normalize("NFC", decode(content))
    except WorkbookError as error:
        raise BadFile(str(error)) from None
    if not text.strip():
        raise BadFile("Файл пуст.")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        near = " ".join(text[max(0, error.pos - 30) : error.pos + 20].split())
        raise BadFile(
            f"Строка {error.lineno}, позиция {error.colno}: нарушен синтаксис JSON около «{near}». "
            "Проверьте запятые, кавычки и скобки; дробную часть числа отделяет точка. "
            "Комментарии и запятая после последнего элемента не допускаются."
        ) from None
    except (RecursionError, ValueError):
        raise BadFile("В файле слишком глубокая вложенность или слишком длинное число.") from None
