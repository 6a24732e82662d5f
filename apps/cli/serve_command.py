import argparse
import os
import sys
from importlib.util import find_spec
from typing import Any

from django.conf import settings

from apps.cli.main import BadInput
from apps.cli.startup import load_project, open_database

THREADS = 8


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--host", default="127.0.0.1", help="адрес (127.0.0.1)")
    parser.add_argument("--port", type=int, default=8000, help="порт (8000)")
    parser.add_argument("--no-examples", action="store_true", help="не загружать примеры в пустую базу")
    parser.add_argument(
        "--workers", type=int, default=2, help="число процессов gunicorn, если задан REDIS_URL (2)"
    )


def run(args: argparse.Namespace) -> int:
    open_database()
    from apps.core.jobs import drop_waiting_tasks

    if settings.CELERY_TASK_ALWAYS_EAGER or not find_spec("gunicorn"):
        # The port is taken before the first run, so that a failure cannot swallow the printed passwords.
        server = _waitress(args.host, args.port)
        _prepare(args)
        server.run()
        drop_waiting_tasks()
    else:
        _prepare(args)
        _become_gunicorn(args)
    return 0


def _become_gunicorn(args: argparse.Namespace) -> None:
    options = [f"--bind={args.host}:{args.port}", f"--workers={args.workers}", "--threads=4", "--timeout=120"]
    os.execv(sys.executable, [sys.executable, "-m", "gunicorn", *options, "config.wsgi"])


def _waitress(host: str, port: int) -> Any:
    from waitress import create_server

    from config.wsgi import application

    # Behind a proxy with TLS, Django learns of it from X-Forwarded-Proto, which waitress would drop.
    clears = not settings.SECURE_PROXY_SSL_HEADER
    try:
        return create_server(
            application, host=host, port=port, threads=THREADS, clear_untrusted_proxy_headers=clears
        )
    except (OSError, ValueError):
        raise BadInput(
            f"Не удаётся открыть {host}:{port}: порт занят или адрес неверен. Укажите другой --port."
        ) from None


def _prepare(args: argparse.Namespace) -> None:
    from django.db import transaction

    from apps.accounts.models import User
    from apps.accounts.services import create_first_accounts
    from apps.core.jobs import all_tasks, resume_all
    from apps.documents.pdf import PdfUnavailable, load_weasyprint
    from apps.grid.models import Substation
    from config.settings import DATA_DIR

    if settings.CELERY_TASK_ALWAYS_EAGER:
        resume_all()  # workers do this for themselves
    if not User.objects.exists():
        if not (args.no_examples or Substation.objects.exists()):
            print("Загружаются и рассчитываются примеры…", flush=True)
            # In order and to the end, so that the first page shows results and no card waits for another.
            with all_tasks(long=False), transaction.atomic():
                for path in sorted(settings.EXAMPLES_DIR.glob("*.json")):
                    load_project(path)
            print("Примеры загружены.")
        print("Созданы учётные записи. Пароли показаны один раз, запишите их:")
        for user, password in create_first_accounts():
            print(f"  {user.get_role_display():14} логин {user.username:9} пароль {password}")
    else:
        print("Забытый пароль заменяет команда: ustavka user ЛОГИН")
    try:
        load_weasyprint()
    except PdfUnavailable as error:
        print(error, file=sys.stderr)
    print(f"Данные: {DATA_DIR}\nУставка работает: http://{args.host}:{args.port}/", flush=True)
