import argparse
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from apps.calc.result import Card
from apps.cli.main import BadInput
from apps.cli.startup import open_scratch_database, project_revisions, read_file, require_calculated

EXIT_DIFFERS = 1
HEADINGS = {"different": "Отличаются", "missing": "Нет в файле", "extra": "Нет в бланке"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", type=Path, metavar="PROJECT.json", help="файл проекта")
    parser.add_argument("file", type=Path, metavar="TERMINAL_FILE", help="XML терминала ЭКРА или таблица")
    parser.add_argument("--device", help="терминал: «наименование» или «подстанция / наименование»")
    parser.add_argument(
        "--group", type=int, choices=range(1, 17), metavar="N", help="группа уставок в XML (активная)"
    )
    parser.add_argument("--json", action="store_true", help="вывести результат в JSON")


def _chosen(cards: list[Card], device: str | None) -> Card:
    if device is None:
        return cards[0]
    labels = [f"{card.substation} / {card.device}" for card in cards]
    found = [
        card for card, label in zip(cards, labels, strict=True) if device in (card.device, label, card.role)
    ]
    if len(found) != 1:
        cause = "подходит к нескольким терминалам" if found else "не найдено"
        raise BadInput(f"«{device}» {cause}. В проекте есть: {'; '.join(labels)}.")
    return found[0]


def run(args: argparse.Namespace) -> int:
    open_scratch_database()
    from apps.exchange.as_left import compare
    from apps.exchange.errors import BadFile
    from apps.exchange.terminal_files import read_terminal_file

    content = read_file(args.file)
    revisions = require_calculated(project_revisions(args.project))
    card = _chosen([card for each in revisions for card in each.result.cards], args.device)
    try:
        report = compare(card, read_terminal_file(content, args.group))
    except BadFile as error:
        raise BadInput(f"Файл {args.file} не сверен.\n{error}") from None
    if args.json:
        print(
            json.dumps(
                {"device": card.device, "terminal": card.terminal, **report}, ensure_ascii=False, indent=2
            )
        )
    else:
        print("\n".join(_lines(card, report)))
    return EXIT_DIFFERS if report["different"] else 0


def _lines(card: Card, report: dict[str, Any]) -> Iterator[str]:
    yield f"{card.substation}, {card.device}, {card.terminal}"
    if report["group"]:
        yield f"Группа уставок: {report['group']}"
    yield from report["remarks"]
    yield f"Совпадают: {len(report['equal'])}"
    for outcome, heading in HEADINGS.items():
        yield f"{heading}: {len(report[outcome])}"
        for line in report[outcome]:
            values = {"в бланке": line.get("blank_secondary"), "в терминале": line["terminal"]}
            shown = ", ".join(f"{place} {text}" for place, text in values.items() if text)
            number = line.get("maker_id") or line["id"]
            yield f"  {number:8} {line['name']}: {shown}. {line.get('note', '')}".rstrip()
