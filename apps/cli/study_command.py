import argparse
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from apps.cli.main import BadInput
from apps.cli.results import EXIT_CHECK_FAILS, check_line, heading_lines, write_pdf
from apps.cli.startup import load_project, open_scratch_database


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", type=Path, metavar="PROJECT.json", help="файл проекта")
    parser.add_argument("--json", action="store_true", help="вывести результат в JSON")
    parser.add_argument("--pdf", type=Path, metavar="DIR", help="записать записки в эту папку")


def run(args: argparse.Namespace) -> int:
    open_scratch_database()
    from apps.studies import printing, tasks
    from apps.studies.catalogue import TYPES

    load_project(args.project)
    runs: list[Any] = [
        tasks.start(None, study) for each in TYPES.values() for study in each.kind.objects().order_by("pk")
    ]
    if not runs:
        sections = ", ".join(slug.replace("-", "_") for slug in TYPES)
        raise BadInput(f"В файле {args.project} нет исследований (разделы {sections}).")
    if failed := [each for each in runs if each.outcome is None]:
        raise BadInput("\n".join(f"{each.study}: {each.error}" for each in failed))
    if args.pdf:
        for each in runs:
            write_pdf(args.pdf / printing.filename_of(each), printing.pdf_of(each))
    if args.json:
        studies = [{"type": r.type, "name": r.study.name, **printing.outcome_json(r.outcome)} for r in runs]
        results: dict[str, Any] = {}
        for study in studies:  # where two studies give one key, the first keeps it
            results |= study["results"] | results
        print(json.dumps({"results": results, "studies": studies}, ensure_ascii=False, indent=2))
    else:
        print("\n\n".join("\n".join(_lines(each.outcome)) for each in runs))
    return 0 if all(each.holds for each in runs) else EXIT_CHECK_FAILS


def _lines(outcome: Any) -> Iterator[str]:
    result = outcome.result
    yield from heading_lines(result.subject, result)
    for entry in (result.entries[number] for number in outcome.summary):
        yield f" {entry.title}"
        widths = [max(map(len, column)) for column in zip(*entry.table, strict=True)]
        for row in entry.table:
            yield "  " + "  ".join(map(str.ljust, row, widths)).rstrip()
    if outcome.checks:
        yield " Проверки"
        yield from map(check_line, outcome.checks)
