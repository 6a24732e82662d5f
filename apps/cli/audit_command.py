"""`ustavka audit`: every protection of a project or a fund, with one failure at a time."""

import argparse
import json
from collections.abc import Iterator

from apps.cli.protected import add_source, open_sites
from apps.cli.results import EXIT_CHECK_FAILS
from apps.simulation.audit_report import Report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)


def run(args: argparse.Namespace) -> int:
    sites, remarks = open_sites(args)
    from apps.audits.auditing import audit_sites, report_json

    report = audit_sites(sites)
    if args.json:
        print(json.dumps(report_json(report) | {"remarks": remarks}, ensure_ascii=False))
    else:
        print("\n".join(_lines(report)))
    return EXIT_CHECK_FAILS if report.causes else 0


def _lines(report: Report) -> Iterator[str]:
    yield f"Защит: {report.protections}. Случаев: {report.cases}. Замечаний: {len(report.causes)}."
    for number, cause in enumerate(report.findings, 1):
        yield f"\n{number}. {cause.title}: {', '.join(filter(None, (cause.terminal, cause.element)))}"
        yield f"   {cause.what}. Случай: {cause.case_words}."
        if cause.lost:
            yield f"   Излишне теряют питание: {'; '.join(cause.lost)}."
    sections = {
        "Нет резервирования": [f"{each.area}: {each.failure}" for each in report.unbacked],
        f"Выключатели, защиты которых неизвестны ({len(report.unknown)})": report.unknown_words,
        "Не проверено": sorted(report.untried),
    }
    for title, lines in sections.items():
        yield from [f"\n{title}:", *(f"  {line}" for line in lines)] if lines else ()
