"""For commands that work on a file alone: a database in memory, and nothing left on disk."""

import secrets

from config.base_settings import *  # noqa: F403

SECRET_KEY = secrets.token_urlsafe(50)
DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}}
CELERY_BROKER_URL = "memory://localhost/"
TRIES_CARDS = False  # `calc` turns it on
