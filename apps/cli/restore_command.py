import argparse
from pathlib import Path

from apps.cli import verify_command
from apps.cli.main import BadInput
from apps.cli.startup import open_database


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="BACKUP.zip", help="копия, сделанная командой backup")


def run(args: argparse.Namespace) -> int:
    open_database(migrate=False)
    from apps.upkeep.backup import restore

    try:
        with args.file.open("rb") as file:
            manifest = restore(file)
    except OSError:
        raise BadInput(f"Не удаётся прочитать файл {args.file}.") from None
    print(f"Восстановлена копия от {manifest['made_at'][:16].replace('T', ' ')} UTC.")
    return verify_command.run(args)
