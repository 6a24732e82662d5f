"""A revision's documents: rendered afresh until approval, served as stored after it."""

import re
from dataclasses import replace
from datetime import datetime

from django.http import HttpResponse
from django.utils import timezone

from apps.accounts.models import Organisation, User
from apps.cards.comparison import changed_rows
from apps.cards.models import Revision, RunState
from apps.core import spreadsheet
from apps.core.errors import Refused
from apps.core.views import download
from apps.documents.heading import Change, Heading, Signature
from apps.documents.markup import blank_html, note_html
from apps.documents.pdf import to_pdf
from apps.documents.sheets import blank_sheet

NOTE = ""  # in place of a role


def justifications_of(revision: Revision) -> dict[tuple[str, str], str]:
    return {(row.role, row.key): row.text for row in revision.justifications.all()}


def _signature(duty: str, user: User | None, at: datetime | None) -> Signature:
    if user is None or at is None:
        return Signature(duty)
    return Signature(duty, user.position, str(user), timezone.localtime(at).strftime("%d.%m.%Y"))


def heading_of(revision: Revision) -> Heading:
    organisation, previous = Organisation.current(), revision.previous()
    changes = (
        changed_rows(previous.result, revision.result)
        if previous and previous.result and revision.result
        else []
    )
    return Heading(
        organisation=organisation.name,
        department=organisation.department,
        number=revision.calculation.number,
        title=revision.calculation.title,
        revision=revision.number,
        basis=revision.basis,
        watermark=revision.get_status_display(),
        signatures=[
            _signature("Рассчитал", revision.submitted_by, revision.submitted_at),
            _signature("Проверил и утвердил", revision.approved_by, revision.approved_at),
        ],
        justifications=[(role, key, text) for (role, key), text in justifications_of(revision).items()],
        changes=[Change(change.role, change.name, change.before, change.after) for change in changes],
    )


def _html(revision: Revision, heading: Heading, role: str, raster: bool = False) -> str:
    result = revision.result
    assert result
    if role == NOTE:
        return note_html(result, heading, raster)
    card = result.card(role)
    assert card
    return blank_html(result, card, heading)


def render(revision: Revision, heading: Heading, role: str) -> bytes:
    return to_pdf(_html(revision, heading, role))


def printed_heading(revision: Revision) -> Heading:
    """Of an approved revision, the heading as it was sealed."""
    if not revision.is_frozen:
        return heading_of(revision)
    sealed = revision.snapshot.sealed.heading
    return replace(sealed, sha256=revision.snapshot.sha256)


def expect_printable(revision: Revision, role: str) -> None:
    if role != NOTE and not revision.cards.filter(role=role).exists():
        raise Refused("В расчёте нет такого терминала.")
    if revision.run_state != RunState.DONE:
        raise Refused("Документ можно получить, когда расчёт выполнен.")


def pdf_of(revision: Revision, role: str) -> bytes:
    expect_printable(revision, role)
    if revision.is_frozen:
        return bytes(revision.snapshot.documents.get(role=role).content)
    return render(revision, heading_of(revision), role)


def word_of(revision: Revision, role: str) -> bytes:
    from apps.documents.word import to_docx  # python-docx is slow to import and seldom needed

    expect_printable(revision, role)
    return to_docx(_html(revision, printed_heading(revision), role, raster=True))


def excel_of(revision: Revision, role: str) -> bytes:
    expect_printable(revision, role)
    card = revision.result.card(role) if revision.result else None
    if revision.result is None or card is None:
        raise Refused("В Excel выгружается только бланк.")
    return spreadsheet.workbook([blank_sheet(revision.result, card, printed_heading(revision))])


FORMATS = {
    "pdf": (pdf_of, "application/pdf"),
    "docx": (word_of, "application/vnd.openxmlformats-officedocument.wordprocessingml.document"),
    "xlsx": (excel_of, spreadsheet.CONTENT_TYPE),
}


def download_of(revision: Revision, role: str, extension: str) -> HttpResponse:
    write, content_type = FORMATS[extension]
    return download(write(revision, role), filename_of(revision, role, extension), content_type)


def filename_of(revision: Revision, role: str, extension: str = "pdf") -> str:
    kind = f"бланк-{role}" if role else "записка"
    number = re.sub(r"[^\w-]+", "-", revision.calculation.number).strip("-")
    return f"{number}-ред{revision.number}-{kind}.{extension}"
