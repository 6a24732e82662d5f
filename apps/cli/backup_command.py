import argparse
import os
import tempfile
from pathlib import Path

from apps.cli.main import BadInput
from apps.cli.startup import open_database


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="BACKUP.zip", help="куда записать копию")


def run(args: argparse.Namespace) -> int:
    open_database(migrate=False)  # a backup before an upgrade must leave the database as it is
    from apps.upkeep.backup import write_backup

    try:
        # Readable by its owner alone, and an earlier copy stays whole until this one is.
        with tempfile.TemporaryDirectory(dir=args.file.parent) as folder:
            unfinished = Path(folder, "backup")
            unfinished.touch(0o600)
            with unfinished.open("wb") as file:
                manifest = write_backup(file)
                file.flush()
                os.fsync(file.fileno())
            unfinished.replace(args.file)
    except OSError:
        raise BadInput(
            f"Не удаётся записать файл {args.file}: проверьте путь, права и место на диске."
        ) from None
    rows = sum(each["rows"] for each in manifest["tables"].values())
    print(f"Копия записана: {args.file}. Записей: {rows}.")
    return 0
