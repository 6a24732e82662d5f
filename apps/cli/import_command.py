import argparse
from pathlib import Path

from django.conf import settings

from apps.cli.main import BadInput
from apps.cli.startup import load_project, open_database, read_file

TABLE_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".csv", ".tsv", ".txt")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="файл проекта или таблица: .xlsx, .xls, .csv")
    parser.add_argument("--update", action="store_true", help="разрешить обновление существующих объектов")
    parser.add_argument("--preview", action="store_true", help="для таблицы: только показать изменения")
    parser.add_argument(
        "--kind", default="", help="что в таблице, если это не ясно из заголовков: lines, buses…"
    )
    parser.add_argument(
        "--add-substations", action="store_true", help="создать подстанции, названные в таблице"
    )


def run(args: argparse.Namespace) -> int:
    is_table = args.file.suffix.lower() in TABLE_SUFFIXES
    if not is_table and (args.preview or args.kind or args.add_substations):
        raise BadInput("Ключи --preview, --kind и --add-substations действуют только для таблиц.")
    open_database()
    settings.LONG_TASKS_IN_THREAD = False  # that thread takes no more work once the command has ended
    print(_load_table(args) if is_table else load_project(args.file, args.update))
    return 0


def _load_table(args: argparse.Namespace) -> str:
    from apps.core.errors import Refused
    from apps.exchange import table_import
    from apps.exchange.errors import BadFile
    from apps.exchange.targets import all_targets

    if args.kind not in ("", *all_targets()):
        raise BadInput(f"Допустимые значения --kind: {', '.join(all_targets())}.")
    content = read_file(args.file)
    try:
        pending = table_import.upload(None, args.file.name, content, args.kind, args.add_substations)
        plan = pending.plan
        if not args.preview:
            if not args.update and (plan["totals"]["updated"] or plan["totals"]["revised"]):
                raise Refused("Он меняет существующие объекты: посмотрите --preview и добавьте --update.")
            table_import.accept(None, pending)
    except (BadFile, Refused) as error:
        raise BadInput(f"Файл {args.file} не загружен.\n{error}") from None
    lines = list(plan["remarks"])
    for each in plan["objects"] if args.preview else ():
        lines.append(f"{each['kind']}: {each['label']}")
        lines += [f"  {c['what']}: {c['before'] or '—'} → {c['after'] or '—'}" for c in each["changes"]]
    return "\n".join([*lines, "Предпросмотр, база не изменена. " * args.preview + table_import.summary(plan)])
