import argparse
import os

from apps.cli.main import BadInput
from apps.cli.startup import open_database


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--concurrency", type=int, default=2, help="число процессов (2)")


def run(args: argparse.Namespace) -> int:
    if not os.environ.get("REDIS_URL"):
        raise BadInput("Обработчику нужна переменная REDIS_URL. Без неё расчёты выполняет сам сервер.")
    open_database(migrate=False)
    from apps.core.jobs import celery

    celery.worker_main(["worker", "--loglevel=INFO", f"--concurrency={args.concurrency}", "--without-mingle"])
    return 0
