import argparse
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError

from apps.calc.numbers import parse_number
from apps.cli.calc_command import result_lines, results_json
from apps.cli.main import BadInput
from apps.cli.results import EXIT_CHECK_FAILS
from apps.cli.startup import by_outcome, load_project, open_scratch_database, write_file


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("project", type=Path, metavar="PROJECT.json", help="файл проекта")
    for flag, metavar, what in (
        ("--substation", "NAME", "только эту подстанцию"),
        ("--bay", "'ПС / NAME'", "только это присоединение"),
        ("--set", "KEY=NUMBER", "величина для новых расчётов, которой нет в реестре"),
    ):
        parser.add_argument(
            flag, action="append", default=[], metavar=metavar, help=f"{what}; можно повторять"
        )
    parser.add_argument("--district", default="", metavar="NAME", help="только этот район")
    parser.add_argument("--out", type=Path, metavar="FILE", help="записать проект вместе с новыми расчётами")
    parser.add_argument("--json", action="store_true", help="вывести результат в JSON")


def _answers(pairs: list[str]) -> dict[str, float]:
    try:
        return {key: float(parse_number(text)) for key, _, text in (pair.partition("=") for pair in pairs)}
    except ValueError as error:
        raise BadInput(f"Параметр --set пишется как self_start=1,5. {error}") from None


def _scope(args: argparse.Namespace) -> Any:
    from apps.grid.models import Bay, Substation
    from apps.packages.scope.choice import Scope

    def ids(model: Any, labels: list[str], what: str) -> list[int]:
        known = {item.label: item.pk for item in model.objects.all()} if labels else {}
        if unknown := [label for label in labels if label not in known]:
            raise BadInput(f"В файле нет {what} «{unknown[0]}».")
        return [known[label] for label in labels]

    if args.district and not Substation.objects.filter(district=args.district).exists():
        raise BadInput(f"В файле нет района «{args.district}».")
    scope = Scope(
        ids(Substation, args.substation, "подстанции"), args.district, ids(Bay, args.bay, "присоединения")
    )
    return Scope(whole_network=True) if scope.is_empty else scope


def run(args: argparse.Namespace) -> int:
    answers = _answers(args.set)
    open_scratch_database()
    from apps.cards import settling
    from apps.cards.models import RunState
    from apps.exchange.project_export import export_all, to_bytes
    from apps.packages.scope import job
    from apps.packages.scope.presenting import summary
    from apps.packages.scope.state import report_of

    settings.TRIES_CARDS = True
    with settling.deferred():  # the file's own drafts wait for their new neighbours
        load_project(args.project)
    try:
        package = job.start(None, _scope(args), answers=answers)
    except ValidationError as error:
        raise BadInput(f"Параметр --set: {' '.join(error.messages)}") from None
    package.refresh_from_db()
    report = report_of(package)
    if package.run_state != RunState.DONE or report is None:
        raise BadInput(f"Расчёт не завершён. {package.run_error}")
    members = list(package.revisions.select_related("calculation").order_by("pk"))
    said = summary(package, report)
    done, said["failed"] = by_outcome(members)
    if not (members or said["missing"] or said["left"]):
        raise BadInput(f"Рассчитывать нечего: в файле {args.project} у выбранных объектов нет терминалов.")
    if args.out:
        write_file(args.out, to_bytes(export_all()))
    if args.json:
        own = {key: said[key] for key in ("created", "missing", "assumed", "failed", "left")}
        print(json.dumps(results_json(done) | own, ensure_ascii=False, indent=2))
    else:
        print("\n".join([*result_lines(done), *_report_lines(said, len(members))]))
    holds = all(each.result and each.result.holds for each in done)
    return 0 if holds and not (said["missing"] or said["failed"] or said["left"]) else EXIT_CHECK_FAILS


def _report_lines(said: dict[str, Any], count: int) -> Iterator[str]:
    yield f"\nРасчётов: {count}, из них новых: {said['created']}."
    yield from (f"{each['text']} Расчётов с этим допущением: {each['count']}." for each in said["assumed"])
    yield from (f"Не выполнен расчёт «{each['title']}». {each['error']}" for each in said["failed"])
    yield from (f"Не вошёл расчёт «{each['title']}»: {each['why']}." for each in said["left"])
    for each in said["missing"]:
        yield f"Не рассчитано. {each['place']}:"
        yield from (f"  {lack['text']}" for lack in each["lacks"])
