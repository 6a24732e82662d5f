"""Files that users leave on a card: attachments, and what they read out of the terminal."""

import re
from hashlib import sha256
from typing import Any

from django.db import transaction
from django.http import HttpResponse

from apps.accounts.access import require
from apps.accounts.models import Role, User
from apps.archive.models import Attachment
from apps.cards.drafts import lock, record
from apps.cards.models import Card, Reading, Revision
from apps.core.errors import Refused
from apps.core.views import download
from apps.exchange.as_left import compare, with_identifiers_of
from apps.exchange.errors import BadFile
from apps.exchange.terminal_files import read_terminal_file

LARGEST_UPLOAD_MB = 30
MOST_ATTACHMENTS = 100


def content_of(upload: Any) -> bytes:
    if upload.size > LARGEST_UPLOAD_MB * 2**20:
        raise BadFile(f"Файл больше {LARGEST_UPLOAD_MB} МБ.")
    return bytes(upload.read())


def _stored(user: User, upload: Any) -> dict[str, Any]:
    content = content_of(upload)
    # Control and direction marks could make «exe» read as «pdf».
    name = re.sub("[\x00-\x1f\x7f\u202a-\u202e\u2066-\u2069]", "", upload.name) or "файл"
    return {"filename": name, "content": content, "sha256": sha256(content).hexdigest(), "uploaded_by": user}


def download_file(file: Attachment | Reading) -> HttpResponse:
    """Whatever the file is, the browser saves it and never shows it as our page."""
    return download(bytes(file.content), file.filename, "application/octet-stream")


@transaction.atomic
def attach(user: User, revision: Revision, upload: Any) -> Attachment:
    require(user, Role.ENGINEER)
    revision = lock(revision)
    if revision.attachments.count() >= MOST_ATTACHMENTS:
        raise Refused(f"К редакции можно приложить не больше {MOST_ATTACHMENTS} файлов.")
    attachment = revision.attachments.create(size_bytes=upload.size, **_stored(user, upload))
    record(user, revision, "Файл приложен", None, {attachment.filename: attachment.sha256})
    return attachment


def may_detach(user: User, attachment: Attachment) -> bool:
    return user.can_administer or (user.can_edit and attachment.revision.is_draft)


@transaction.atomic
def detach(user: User, attachment: Attachment) -> None:
    require(user, Role.ENGINEER)
    attachment.revision = lock(attachment.revision)
    if not may_detach(user, attachment):
        raise Refused("После отправки на проверку файл может удалить только администратор.")
    record(user, attachment.revision, "Файл удалён", {attachment.filename: attachment.sha256})
    attachment.delete()


def add_reading(user: User, card: Card, upload: Any, group: int | None = None) -> Reading:
    require(user, Role.ENGINEER)
    revision = card.revision
    blank = revision.result.card(card.role) if revision.is_frozen and revision.result else None
    if blank is None:
        raise Refused("С терминалом сверяют утверждённую редакцию.")
    stored = _stored(user, upload)
    report = compare(
        with_identifiers_of(card.terminal.menu, blank), read_terminal_file(stored["content"], group)
    )
    counts = {outcome: len(report[outcome]) for outcome in ("equal", "different", "missing")}
    with transaction.atomic():
        reading = Reading.objects.create(card=card, report=report, **counts, **stored)
        record(user, revision, "Сверка с терминалом", None, {f"{card.terminal}: {reading}": reading.verdict})
    return reading
