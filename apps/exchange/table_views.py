from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from apps.accounts.access import user_of
from apps.cards.filters import RevisionFilter
from apps.cards.models import Revision
from apps.cards.views.lists import listed_revisions
from apps.core.errors import Refused
from apps.core.filters import EventFilter
from apps.core.forms import PlainForm, posted
from apps.core.models import Event
from apps.core.paging import PAGE_SIZE
from apps.core.spreadsheet import download_workbook
from apps.exchange import table_export, table_import
from apps.exchange.errors import BadFile
from apps.exchange.models import TableImport
from apps.exchange.tables import MAX_FILE_BYTES
from apps.exchange.targets import all_targets, target_choices
from apps.exchange.workbooks import MAX_ROWS, MAX_UNPACKED_BYTES

MOST_EVENTS = 20_000
MOST_LINKED = 20
LIMITS = (
    f"До {MAX_FILE_BYTES // 2**20} МБ ({MAX_UNPACKED_BYTES // 2**20} МБ в распакованном виде) "
    f"и до {MAX_ROWS // 1000} тысяч строк на листе."
)


class TableForm(PlainForm):
    file = forms.FileField(
        label="Файл .xlsx, .xls или CSV",
        required=False,
        help_text=LIMITS,
        widget=forms.FileInput({"accept": ".xlsx,.xlsm,.xls,.csv,.tsv,.txt"}),
    )
    text = forms.CharField(
        label="Или ячейки, скопированные вместе с заголовками",
        required=False,
        strip=False,
        help_text="До 2 МБ текста; таблицу побольше загрузите файлом.",
        widget=forms.Textarea({"rows": 5, "wrap": "off"}),
    )
    target = forms.ChoiceField(label="Что в таблице", required=False, choices=target_choices)
    add_substations = forms.BooleanField(label="Создать подстанции, которых нет в реестре", required=False)

    def clean(self) -> None:
        if not self.errors and bool(self.cleaned_data["file"]) == bool(self.cleaned_data["text"].strip()):
            self.add_error(None, "Выберите файл или вставьте ячейки — что-то одно.")


def upload_from(user: Any, given: dict[str, Any]) -> TableImport:
    file = given.get("file")
    source = file.read(MAX_FILE_BYTES + 1) if file else given["text"]
    return table_import.upload(
        user, file.name if file else "", source, given["target"], given["add_substations"]
    )


def tables(request: HttpRequest) -> HttpResponse:
    form = TableForm(posted(request), request.FILES or None, initial={"target": request.GET.get("target")})
    problems = []
    if form.is_valid():
        try:
            return redirect(upload_from(user_of(request), form.cleaned_data))
        except BadFile as error:
            problems = error.problems
    context = {"form": form, "problems": problems, "targets": all_targets().values()}
    return render(request, "exchange/tables.html", context)


def preview(request: HttpRequest, pk: int) -> HttpResponse:
    pending, problems = get_object_or_404(TableImport.objects.defer("content"), pk=pk), []
    if request.method == "POST":
        try:
            table_import.accept(user_of(request), pending)
        except BadFile as error:
            problems = error.problems
        except Refused as error:
            messages.error(request, str(error))
        else:
            messages.success(request, f"Таблица загружена. {table_import.summary(pending.plan)}")
        if not problems:
            return redirect(pending)
    plan, totals = pending.plan, pending.plan["totals"]
    context = {
        "pending": pending,
        "plan": plan,
        "problems": problems,
        "page": Paginator(plan["objects"], PAGE_SIZE).get_page(request.GET.get("page")),
        "unlisted": sum(totals.values()) - totals["unchanged"] - len(plan["objects"]),
        "revisions": Revision.objects.for_lists().filter(
            pk__in=plan["revisions"][:MOST_LINKED] if pending.accepted_at else []
        ),
    }
    return render(request, "exchange/table_preview.html", context)


def export(request: HttpRequest, key: str, is_template: bool = False) -> HttpResponse:
    if key == "calculations":
        sheets = [table_export.revisions_sheet(RevisionFilter(request.GET, listed_revisions(request)).qs)]
    elif key == "trail":
        events = EventFilter(request.GET, Event.objects.select_related("user")).qs
        sheets = [table_export.events_sheet(events[:MOST_EVENTS].iterator(), events.count() - MOST_EVENTS)]
    elif not (sheets := table_export.sheets_of(key, request.GET, is_template)):
        raise Http404
    return download_workbook(sheets, f"ustavka-{key}{'-template' if is_template else ''}.xlsx")
