import argparse
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.conf import settings

from apps.calc.result import Card
from apps.cli.results import EXIT_CHECK_FAILS, check_line, heading_lines, write_pdf
from apps.cli.startup import by_outcome, open_scratch_database, project_revisions, refuse_failures


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", type=Path, metavar="PROJECT.json", help="файл проекта")
    parser.add_argument("--json", action="store_true", help="вывести результат в JSON")
    parser.add_argument("--pdf", type=Path, metavar="DIR", help="записать бланки и записки в эту папку")


def run(args: argparse.Namespace) -> int:
    open_scratch_database()
    settings.TRIES_CARDS = True
    revisions, failed = by_outcome(project_revisions(args.project))
    if args.pdf:
        _write_pdfs(revisions, args.pdf)
    if args.json:
        print(json.dumps(results_json(revisions) | {"failed": failed}, ensure_ascii=False, indent=2))
    elif revisions:
        print("\n".join(result_lines(revisions)))
    refuse_failures(failed)
    return 0 if all(revision.result.holds for revision in revisions) else EXIT_CHECK_FAILS


def results_json(revisions: list[Any]) -> dict[str, Any]:
    from apps.cards.report import result_json

    reports = [
        {"title": each.calculation.title, **result_json(each.result, each.menus)} for each in revisions
    ]
    cards = [{**card, "calculation": report["title"]} for report in reports for card in report.pop("cards")]
    return {"cards": cards, "calculations": reports}


def _write_pdfs(revisions: list[Any], folder: Path) -> None:
    from apps.cards import printing

    for revision in revisions:
        for role in [*(card.role for card in revision.cards.all()), printing.NOTE]:
            write_pdf(folder / printing.filename_of(revision, role), printing.pdf_of(revision, role))


def result_lines(revisions: list[Any]) -> Iterator[str]:
    for revision in revisions:
        yield from heading_lines(revision.calculation.title, revision.result)
        for card in revision.result.cards:
            yield from _card_lines(card)


def _card_lines(card: Card) -> Iterator[str]:
    from apps.documents.sheets import trial_summary

    yield f"\n{card.title}: {card.substation}, {card.device}, {card.terminal}"
    width = max(len(row.name) for row in card.rows)
    yield f"  {'':6}  {'':{width}}  {'Перв.':>12}  {'Втор.':>10}"
    for group in card.groups:
        yield f" {group.title}"
        for row in group.rows:
            values = f"{row.primary_text:>12}  {row.secondary_text if row.converts else '':>10}"
            state = "" if row.status == "ok" else f"[{row.status_label}]"
            yield f"  {row.maker_id:6}  {row.name:{width}}  {values}  {row.unit:6} {state}".rstrip()
            if row.message:
                yield f"{'':12}{row.message}"
    yield " Проверки"
    for check in card.checks:
        yield check_line(check)
        if check.is_of_trial and check.fails:
            yield f"    {check.advice} Ключ для обоснования: {check.key}"
    yield f" {trial_summary(card)}"
