from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from apps.accounts.access import user_of
from apps.core.errors import Refused
from apps.core.filters import search_key, search_words
from apps.core.forms import PlainForm, posted
from apps.exchange import network_import
from apps.exchange.errors import BadFile
from apps.exchange.json_text import BYTES_TO_READ
from apps.network.from_workbook import workbook_network
from apps.network.models import Rereading, Workbook

MOST_LISTED = 100


class WorkbookForm(PlainForm):
    file = forms.FileField(
        label="Книга АРМ СРЗА (.xls или .xlsx)", widget=forms.FileInput({"accept": ".xls,.xlsx"})
    )


def _contents(workbook: Workbook, query: str) -> dict[str, Any]:
    """Nodes and elements, to tie equipment to."""
    network, words = workbook_network(workbook), search_words(query)
    elements = {branch.element: network.element_name(branch.element) for branch in network.branches}
    nodes = {node.key: node.name for node in network.nodes}

    def found(names: dict[str, str]) -> list[tuple[str, str]]:
        rows = (row for row in names.items() if all(word in search_key(" ".join(row)) for word in words))
        return sorted(rows, key=lambda row: (not row[1], " " in row[0], row[1]))

    tie_element, tie_node = reverse("workbook-tie"), reverse("equipment-new", args=["ties"])
    tables = (
        ("Элементы", found(elements), f"{tie_element}?element="),
        ("Узлы", found(nodes), f"{tie_node}?number="),
    )
    return {
        "query": query,
        "contents": [(title, len(rows), rows[:MOST_LISTED], address) for title, rows, address in tables],
    }


def _reading(workbook: Workbook) -> dict[str, Any]:
    rereading = Rereading.of(workbook)
    return {
        "workbook": workbook,
        "preview": network_import.preview(workbook),
        "rereading": rereading,
        "remarks": rereading.remarks if rereading and not rereading.refusal else workbook.remarks,
    }


def workbook(request: HttpRequest) -> HttpResponse:
    if "seen" in request.POST:
        network_import.acknowledge_rereading(user_of(request))
        return redirect("workbook")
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
        context |= _reading(current) | _contents(current, request.GET.get("q", ""))
    return render(request, "network/workbook.html", context)


def workbook_preview(request: HttpRequest, pk: int) -> HttpResponse:
    uploaded = get_object_or_404(Workbook.objects.defer("content"), pk=pk)
    if request.method == "POST":
        try:
            advice = " Перепроверьте по ней утверждённые расчёты." if Workbook.current() else ""
            network_import.accept(user_of(request), uploaded)
            messages.success(request, f"Модель принята.{advice}")
        except Refused as error:
            messages.error(request, str(error))
        return redirect("workbook")
    return render(request, "network/preview.html", _reading(uploaded) | {"replaces": Workbook.current()})
