"""What commit 42e1aae, the first release, wrote and promised. Every later version must open and keep it.

| File | Holds |
| --- | --- |
| `ustavka.sqlite3.xz` | A small installation, with a revision in every state |
| `backup.zip.xz` | `ustavka backup` of that installation |
| `projects.tar.xz` | The release's examples; the installation's export, workbook and terminal's XML |
| `promises.json.xz` | The release's routes, JSON keys and flags, and the keys of its methods and settings |

`make.py` made them, with this folder copied into a checkout of that commit:

    USTAVKA_DATA_DIR=$(mktemp -d) python manage.py shell -c "from tests.released.make import make; make()"

Never make them anew with later code: they are evidence. The accounts' password is `tests.support.PASSWORD`,
and the engineer's token is `TOKEN`; neither opens anything else.
"""

import json
import lzma
from functools import cache
from pathlib import Path

HERE = Path(__file__).parent
TOKEN = "0" * 40


def unpacked(name):
    return lzma.decompress((HERE / f"{name}.xz").read_bytes())


@cache
def promises():
    return json.loads(unpacked("promises.json"))
