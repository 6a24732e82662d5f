from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from apps.accounts.access import user_of
from apps.archive import lookups
from apps.archive.forms import DayForm, PaperForm
from apps.archive.models import Bundle
from apps.archive.summary import download_summary
from apps.archive.tasks import start_bundle
from apps.core.errors import Refused
from apps.core.views import download
from apps.grid.models import Substation


def search(request: HttpRequest) -> HttpResponse:
    text = request.GET.get("text", "").replace("\0", "")[: lookups.LONGEST_SEARCH]
    return render(request, "archive/search.html", {"searched": text, "found": lookups.search(text)})


def check_paper(request: HttpRequest) -> HttpResponse:
    form = PaperForm(request.GET or None)
    check = form.is_valid() and lookups.check_paper(form.cleaned_data["number"], form.cleaned_data["sha256"])
    return render(request, "archive/paper.html", {"form": form, "check": check})


def in_force(request: HttpRequest, pk: int) -> HttpResponse:
    substation, form = get_object_or_404(Substation, pk=pk), DayForm(request.GET)
    if form.is_valid() and "excel" in request.GET:
        return download_summary(substation, form.cleaned_data["on"])
    cards = lookups.in_force(substation, form.cleaned_data["on"]) if form.is_valid() else []
    return render(request, "archive/in_force.html", {"substation": substation, "form": form, "cards": cards})


@require_POST
def new_bundle(request: HttpRequest, pk: int) -> HttpResponse:
    try:
        return redirect(start_bundle(user_of(request), get_object_or_404(Substation, pk=pk)))
    except Refused as error:
        messages.error(request, str(error))
        return redirect("in-force", pk)


def bundle(request: HttpRequest, pk: int) -> HttpResponse:
    return render(
        request, "archive/bundle.html", {"bundle": get_object_or_404(Bundle.objects.defer("content"), pk=pk)}
    )


def bundle_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(Bundle, pk=pk)
    if not found.is_ready:
        raise Http404
    return download(bytes(found.content), f"бланки-{found.substation_id}.pdf", "application/pdf")
