"""Text as people save it: its encoding and, for CSV and pasted tables, its cells."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from apps.exchange.excel.common import MAX_CELL_CHARACTERS
from apps.exchange.workbooks import MAX_CELLS_PER_SHEET, MAX_ROWS, Sheet, WorkbookError

# Excel saves «CSV» in the first and «CSV (MS-DOS)» in the second. The others are only told apart from them.
CODE_PAGES = ("cp1251", "cp866", "koi8-r", "mac-cyrillic")
COMMON_LETTERS = "оеаинтсрвлкмдп"
DELIMITERS = "\t;,|"  # a comma is also a decimal mark, so it yields to the first two
SAMPLE_BYTES = 200_000
SAMPLE_ROWS = 200


def decode(content: bytes) -> str:
    """UTF-8, -16 and -32 reveal themselves. A Russian code page is taken only if it reads as Russian."""
    encoding = _unmarked_utf16(content) or json.detect_encoding(content)
    try:
        return content.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        start = error.start
    sample = content[max(0, start - SAMPLE_BYTES) : start + SAMPLE_BYTES]
    if encoding == "utf-8" and not re.search(rb"(?:[\xd0\xd1][\x80-\xbf]){3}", content):
        scores = {page: _russianness(sample.decode(page, "replace")) for page in CODE_PAGES}
        best = max(scores, key=lambda page: scores[page])
        if best in CODE_PAGES[:2] and scores[best] > 0:
            with suppress(UnicodeDecodeError):
                return content.decode(best)
    raise WorkbookError(f"Кодировка файла не распознана (байт {start + 1}). Сохраните его в UTF-8.")


def _unmarked_utf16(content: bytes) -> str:
    """The high byte of a Latin character is 0, and of a Cyrillic one 4."""
    head = content[:400]
    if len(head) > 4 and not head.startswith((b"\xff\xfe", b"\xfe\xff")) and b"\0\0\0" not in head:
        for encoding, high in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
            if high.count(0) + high.count(4) > 0.7 * len(high):
                return encoding
    return ""


def _russianness(text: str) -> int:
    """A wrong code page gives rare letters, capitals after small letters, symbols and mixed alphabets."""
    common = sum(2 * text.count(letter) + text.count(letter.upper()) for letter in COMMON_LETTERS)
    odd = re.findall(r"[^\x00-\x7fа-яА-ЯёЁ«»№°±·–—“”„…\xa0]|[а-я][А-Я]{3}|[a-z][а-яА-Я]|[а-яА-Я][a-z]", text)
    return common - 3 * len(odd)


def read_delimited(text: str) -> Sheet:
    """Rows are numbered as a spreadsheet would show them."""
    if re.search(r"[\x00-\x08]", text := text.rstrip("\x00\x1a")):
        raise WorkbookError(
            "В файле двоичные данные: это не таблица .xlsx, .xls или CSV либо она повреждена."
        )
    if re.match(r"\s*(<[?!a-zA-Z]|%PDF|\{\s*[\"\\])", text):
        raise WorkbookError(
            "Это не таблица, а HTML, XML, JSON или PDF, каким бы ни было расширение. "
            "Если файл открывается в Excel, сохраните его как .xlsx."
        )
    text = re.sub(r"(?<!\r)\r++\n|\r", "\n", text) if "\r" in text else text
    if declared := re.match(r'"?sep=([^\w\n"])"?[;,\t ]*\n', text, re.I):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = _delimiter(text[:SAMPLE_BYTES])
    if text.count(delimiter) > MAX_CELLS_PER_SHEET:
        raise WorkbookError(f"В таблице больше {MAX_CELLS_PER_SHEET // 10**6} млн ячеек. Разделите её.")
    rows = list(islice(_records(text, delimiter), MAX_ROWS + 1))
    if len(rows) > MAX_ROWS:
        raise WorkbookError(f"В таблице больше {MAX_ROWS} строк. Разделите её.")
    for number, row in enumerate(rows, 1):
        if max(map(len, map(str, row)), default=0) > MAX_CELL_CHARACTERS:
            raise WorkbookError(f"Строка {number}: ячейка длиннее {MAX_CELL_CHARACTERS} знаков.")
    return Sheet("", rows, delimiter=delimiter)


def _delimiter(sample: str) -> str:
    lines = re.sub(r'"[^"]*"', "", sample).split("\n")[:SAMPLE_ROWS]
    counts = {mark: sum(mark in line for line in lines) for mark in DELIMITERS}
    return next(mark for mark, count in counts.items() if 2 * count >= max(counts.values()))


def _records(text: str, delimiter: str) -> Iterator[list[object]]:
    """Unlike the csv module, keeps the quotes of «"Южная" ПС» and never lets a stray one swallow rows."""
    mark = re.escape(delimiter)
    cell_pattern = re.compile(rf'(?: *"((?:[^"]++|"")*+)" *|([^{mark}\n]*))({mark}|\n|\Z)')
    position = number = 0
    while position < len(text):
        number += 1
        end = text.find("\n", position)
        line = text[position:end] if end >= 0 else text[position:]
        if '"' not in line:
            position += len(line) + 1
            yield list(line.split(delimiter))
            continue
        cells: list[object] = []
        while match := cell_pattern.match(text, position):
            quoted, bare, after = match.groups()
            if quoted is None and bare.lstrip().startswith('"') and bare.count('"') % 2:
                raise WorkbookError(f"Строка {number}: не закрыта кавычка в «{bare[:40]}».")
            cells.append(bare if quoted is None else quoted.replace('""', '"'))
            position = match.end()
            if after != delimiter:
                break
        yield cells
