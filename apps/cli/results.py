"""How `calc` and `study` give out a result."""

import sys
from collections.abc import Iterator
from pathlib import Path

from apps.calc.numbers import format_quantity
from apps.calc.result import Check, Result
from apps.cli.startup import write_file

EXIT_CHECK_FAILS = 1


def heading_lines(title: str, result: Result) -> Iterator[str]:
    yield f"{title} ({result.source})"
    yield from (f"  {text}" for text in result.verdicts)
    yield from (f"  Внимание: {text}" for text in result.warnings)


def check_line(check: Check) -> str:
    figures = ""
    if check.value is not None and check.limit is not None:
        value, limit = (format_quantity(number, check.unit) for number in (check.value, check.limit))
        figures = f": {value}, требуется {check.relation} {limit}"
    verdict = "выполняется" if check.passed else "НЕ ВЫПОЛНЯЕТСЯ"
    return f"  {check.name}{figures} — {verdict}{'' if check.active else ' (функция выведена)'}"


def write_pdf(path: Path, content: bytes) -> None:
    write_file(path, content)
    print(f"Записан {path}", file=sys.stderr)
