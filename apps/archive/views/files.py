"""A revision's two tabs of files."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from apps.accounts.access import user_of
from apps.archive import uploads
from apps.archive.forms import AttachmentForm, ReadingForm
from apps.archive.models import Attachment
from apps.cards.models import Reading
from apps.cards.views.context import get_revision, page_context
from apps.core.errors import Refused
from apps.core.forms import posted
from apps.exchange.errors import BadFile


def files(request: HttpRequest, pk: int) -> HttpResponse:
    revision, user = get_revision(pk), user_of(request)
    form = AttachmentForm(posted(request), request.FILES or None)
    if form.is_valid():
        try:
            uploads.attach(user, revision, form.cleaned_data["file"])
        except (BadFile, Refused) as error:
            form.add_error("file", str(error))
        else:
            messages.success(request, "Файл приложен.")
            return redirect(request.path)
    attached = (
        Attachment.objects.filter(revision__calculation=revision.calculation)
        .select_related("revision", "uploaded_by")
        .defer("content", "revision__stored_result")
    )
    context = {"form": form, "attachments": [(each, uploads.may_detach(user, each)) for each in attached]}
    return render(request, "archive/files.html", page_context(user, revision, "files") | context)


def attachment(request: HttpRequest, pk: int) -> HttpResponse:
    return uploads.download_file(get_object_or_404(Attachment, pk=pk))


@require_POST
def detach(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Attachment.objects.defer("content"), pk=pk)
    try:
        uploads.detach(user_of(request), found)
        messages.success(request, f"Файл «{found}» удалён.")
    except Refused as error:
        messages.error(request, str(error))
    return redirect("revision-files", found.revision_id)


def readings(request: HttpRequest, pk: int) -> HttpResponse:
    revision, user = get_revision(pk), user_of(request)
    context = page_context(user, revision, "readings")
    parts = []
    for card, title in context["tabs"]:
        is_sent = request.POST.get("role") == card.role
        form = ReadingForm(
            request.POST if is_sent else None, request.FILES if is_sent else None, auto_id=f"{card.role}-%s"
        )
        problems = []
        if form.is_valid():
            try:
                added = uploads.add_reading(
                    user, card, form.cleaned_data["file"], form.cleaned_data["group"] or None
                )
                return redirect("reading", added.pk)
            except (BadFile, Refused) as error:
                problems = str(error).splitlines()
        earlier = card.readings.defer("content", "report").select_related("uploaded_by")
        parts.append({"card": card, "title": title, "form": form, "problems": problems, "readings": earlier})
    return render(request, "archive/readings.html", context | {"parts": parts})


def reading(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Reading.objects.defer("content"), pk=pk)
    context = page_context(user_of(request), get_revision(found.card.revision_id), "readings")
    return render(request, "archive/reading.html", context | {"reading": found, "placed": found.card})


def reading_file(request: HttpRequest, pk: int) -> HttpResponse:
    return uploads.download_file(get_object_or_404(Reading, pk=pk))
