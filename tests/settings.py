"""The installation's settings, with its data kept out of the user's own folder."""

import atexit
import os
import shutil
import tempfile

from apps.core.tuning import tune_process

tune_process()
_data_dir = tempfile.mkdtemp(prefix="ustavka-tests-")
atexit.register(shutil.rmtree, _data_dir, ignore_errors=True)
os.environ["USTAVKA_DATA_DIR"] = _data_dir
os.environ.pop("REDIS_URL", None)

from config.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
LONG_TASKS_IN_THREAD = False
TRIES_CARDS = False  # the `trials` fixture turns it on
WHITENOISE_AUTOREFRESH = True  # or each test client would scan all static files
