from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from apps.accounts.access import user_of
from apps.core.errors import Refused
from apps.core.filters import search_key
from apps.core.forms import PlainForm, posted
from apps.exchange import network_import
from apps.exchange.errors import BadFile
from apps.exchange.json_text import BYTES_TO_READ
from apps.faults.rows import from_rows
from apps.network.models import Workbook

MOST_LISTED = 100


class WorkbookForm(PlainForm):
    file = forms.FileField(
        label="Книга АРМ СРЗА (.xls или .xlsx)", widget=forms.FileInput({"accept": ".xls,.xlsx"})
    )


def _contents(workbook: Workbook, query: str) -> dict[str, Any]:
    """Nodes and elements, to tie equipment to."""
    network = from_rows(workbook.rows)
    elements = {branch.element: network.element_name(branch.element) for branch in network.branches}
    nodes = {node.key: network.node_name(node.key) for node in network.nodes}
    found = {
        title: [
            (key, name) for key, name in names.items() if search_key(query) in search_key(f"{key} {name}")
        ]
        for title, names in (("Узлы", nodes), ("Элементы", elements))
    }
    return {
        "query": query,
        "contents": [(title, len(rows), rows[:MOST_LISTED]) for title, rows in found.items()],
    }


def workbook(request: HttpRequest) -> HttpResponse:
    form = WorkbookForm(posted(request), request.FILES or None)
    if form.is_valid():
        file = form.cleaned_data["file"]
        try:
            uploaded = network_import.upload(user_of(request), file.name, file.read(BYTES_TO_READ))
            return redirect("workbook-preview", uploaded.pk)
        except BadFile as error:
            form.add_error("file", str(error))
    context: dict[str, Any] = {"form": form}
    if current := Workbook.current():
        context |= {"workbook": current, "preview": network_import.preview(current)}
        context |= _contents(current, request.GET.get("q", ""))
    return render(request, "network/workbook.html", context)


def workbook_preview(request: HttpRequest, pk: int) -> HttpResponse:
    uploaded = get_object_or_404(Workbook.objects.defer("content"), pk=pk)
    if request.method == "POST":
        try:
            network_import.accept(user_of(request), uploaded)
            messages.success(request, "Модель принята. Перепроверьте по ней утверждённые расчёты.")
        except Refused as error:
            messages.error(request, str(error))
        return redirect("workbook")
    context = {
        "workbook": uploaded,
        "preview": network_import.preview(uploaded),
        "replaces": Workbook.current(),
    }
    return render(request, "network/preview.html", context)
