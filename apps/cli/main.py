"""The `ustavka` command. Anything it does not know goes to Django's own commands."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from apps.core.errors import BUSY, Refused, is_busy
from apps.core.tuning import tune_process

# Each name is a module here with add_arguments(parser) and run(args) -> exit status.
# Only the chosen one is imported, so a command pays for no library that it does not use.
COMMANDS = {
    "serve": "запустить веб-приложение",
    "calc": "рассчитать уставки по файлу проекта",
    "grade": "создать недостающие расчёты файла проекта и согласовать их",
    "study": "выполнить исследования из файла проекта",
    "compare": "сверить уставки проекта с файлом из терминала",
    "faults": "рассчитать КЗ по модели сети АРМ СРЗА",
    "sweep": "найти наименьшие и наибольшие токи КЗ всех линий модели",
    "simulate": "показать, какие защиты и когда отключат КЗ",
    "audit": "проверить все защиты проекта или фонда АРМ СРЗА",
    "import": "загрузить в базу файл проекта или таблицу",
    "export": "выгрузить базу в файл проекта или реестр в Excel",
    "user": "создать пользователя или выдать ему новый пароль",
    "backup": "записать резервную копию всех данных",
    "restore": "восстановить резервную копию в пустую базу",
    "verify": "проверить контрольные суммы утверждённых редакций и журнала",
    "worker": "запустить обработчик расчётов",
}
EXIT_BAD_INPUT = 2
EXIT_CLOSED_PIPE = 141  # what a shell reports of a program that SIGPIPE has ended


class BadInput(Exception):
    """Ends a command with its message on standard error and exit status 2."""


def usage() -> str:
    lines = [f"  {name:<8} {summary}" for name, summary in COMMANDS.items()]
    return "\n".join(
        [
            "Использование: ustavka КОМАНДА [параметры]",
            "",
            *lines,
            "",
            "Параметры команды: ustavka КОМАНДА --help. Команды Django: ustavka help.",
        ]
    )


def _print_in_utf8() -> None:
    """The encoding of a bare locale, or of a redirect on Windows, lacks signs that we print."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")


def main(argv: Sequence[str] | None = None) -> int:
    tune_process()
    _print_in_utf8()
    try:
        try:
            return _run(list(sys.argv[1:] if argv is None else argv))
        finally:
            if sys.stdout:  # there is none under pythonw
                sys.stdout.flush()
    except BrokenPipeError:
        # The reader has had enough, as `head` does. What is still buffered would fail again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return EXIT_CLOSED_PIPE


def _run(words: list[str]) -> int:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    if not words or words[0] in ("-h", "--help"):
        print(usage())
        return 0
    name = words[0]
    if name not in COMMANDS:
        from django.core.management import execute_from_command_line

        execute_from_command_line(["ustavka", *words])
        return 0
    command = import_module(f"apps.cli.{name}_command")
    parser = argparse.ArgumentParser(prog=f"ustavka {name}", description=COMMANDS[name])
    command.add_arguments(parser)
    try:
        return int(command.run(parser.parse_args(words[1:])))
    except (BadInput, Refused) as error:
        print(error, file=sys.stderr)
        return EXIT_BAD_INPUT
    except Exception as error:
        if not is_busy(error):
            raise
        print(BUSY, file=sys.stderr)
        return EXIT_BAD_INPUT
