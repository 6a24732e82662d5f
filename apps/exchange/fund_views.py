from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from apps.accounts.access import require, user_of
from apps.accounts.models import Role
from apps.core.errors import Refused
from apps.core.forms import PlainForm, posted
from apps.core.paging import PAGE_SIZE
from apps.exchange import fund_import
from apps.exchange.arm_srza.fund import DIRECTIONS
from apps.exchange.errors import BadFile
from apps.exchange.json_text import BYTES_TO_READ
from apps.network.models import Fund, Workbook


class FundForm(PlainForm):
    file = forms.FileField(
        label="Фонд защит АРМ СРЗА (.xls или .xlsx)", widget=forms.FileInput({"accept": ".xls,.xlsx"})
    )


def _reading(request: HttpRequest, fund: Fund) -> dict[str, Any]:
    preview = fund_import.preview(fund)
    return {
        "fund": fund,
        "preview": preview,
        "page": Paginator(preview.placed, PAGE_SIZE).get_page(request.GET.get("page")),
        "directions": {direction: words for words, direction in DIRECTIONS.items()},
    }


def fund(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        require(user_of(request), Role.ENGINEER)
    if "withdraw" in request.POST:
        fund_import.withdraw(user_of(request))
        return redirect("fund")
    form = FundForm(posted(request), request.FILES or None)
    if form.is_valid():
        file = form.cleaned_data["file"]
        try:
            uploaded = fund_import.upload(user_of(request), file.name, file.read(BYTES_TO_READ))
            return redirect("fund-preview", uploaded.pk)
        except BadFile as error:
            form.add_error("file", error.problems)
    current, context = Fund.current(), {"form": form, "workbook": Workbook.current()}
    return render(request, "network/fund.html", context | (_reading(request, current) if current else {}))


def fund_preview(request: HttpRequest, pk: int) -> HttpResponse:
    uploaded = get_object_or_404(Fund.objects.defer("content"), pk=pk)
    if request.method == "POST":
        try:
            fund_import.accept(user_of(request), uploaded)
            messages.success(request, "Фонд принят. Теперь можно выполнить аудит защит.")
        except Refused as error:
            messages.error(request, str(error))
        return redirect("fund")
    return render(
        request, "network/fund_preview.html", _reading(request, uploaded) | {"replaces": Fund.current()}
    )
