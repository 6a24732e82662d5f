"""The API validates with these too."""

from datetime import date
from typing import Any

from django import forms

from apps.archive import lookups
from apps.archive.uploads import LARGEST_UPLOAD_MB, content_of
from apps.calc.menu import MENUS, Menu
from apps.core.forms import PlainForm
from apps.exchange.ekra_xml import GROUPS
from apps.exchange.menu_files import ReadMenu, read_menu
from apps.grid.menu_services import current_menu, key_for

TERMINAL_FILES = {"accept": ".xml,.xlsx,.xls,.csv,.txt"}


class AttachmentForm(PlainForm):
    file = forms.FileField(label=f"Любой файл до {LARGEST_UPLOAD_MB} МБ", max_length=255)


class ReadingForm(PlainForm):
    file = forms.FileField(label="Файл из терминала", max_length=255, widget=forms.FileInput(TERMINAL_FILES))
    group = forms.TypedChoiceField(
        label="Группа уставок",
        choices=[("", "активная"), *((n, n) for n in GROUPS)],
        coerce=int,
        required=False,
    )


class DayForm(PlainForm):
    on = forms.DateField(
        label="На дату", required=False, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d")
    )

    def clean_on(self) -> date | None:
        day: date | None = self.cleaned_data["on"]
        if day and not 1970 <= day.year <= 2200:
            raise forms.ValidationError("Проверьте год.")
        return day


class PaperForm(PlainForm):
    number = forms.CharField(label="Номер бланка", max_length=80, help_text="Например, 12/A.")
    sha256 = forms.CharField(
        label="Контрольная сумма SHA-256",
        max_length=200,
        help_text=f"Напечатана внизу каждого листа. Достаточно первых {lookups.SHORTEST_CHECKSUM} знаков.",
    )

    def clean_sha256(self) -> str:
        try:
            return lookups.checksum_prefix(self.cleaned_data["sha256"])
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


class MenuForm(PlainForm):
    title = forms.CharField(label="Наименование типа терминала", max_length=150)
    source = forms.CharField(
        label="Откуда взято меню", max_length=200, help_text="Руководство и его версия. Печатается в бланке."
    )
    notice = forms.CharField(
        label="Примечание в бланке",
        max_length=1000,
        required=False,
        widget=forms.Textarea({"rows": 3}),
        help_text="Например, какую часть меню терминала охватывает бланк.",
    )
    default_rated_a = forms.TypedChoiceField(
        label="Значения по умолчанию даны для тока",
        choices=[(5, "5 А"), (1, "1 А")],
        coerce=int,
        required=False,
    )
    file = forms.FileField(
        label="Меню",
        help_text="Таблица по шаблону или XML терминала ЭКРА.",
        widget=forms.FileInput(TERMINAL_FILES),
    )

    def __init__(self, data: Any, files: Any, current: Menu | None) -> None:
        kept = current.model_dump(include={"title", "notice", "default_rated_a"}) if current else {}
        super().__init__(data, files, initial=kept)
        self.current = current
        if current and current.key in MENUS:
            del self.fields["default_rated_a"]

    def read(self) -> ReadMenu:
        heading = {name: value for name, value in self.cleaned_data.items() if value}
        key = stem = self.current.key if self.current else key_for(heading["title"])
        number = 1
        while not self.current and current_menu(key):
            number += 1
            key = f"{stem[:45]}-{number}"
        return read_menu(content_of(heading.pop("file")), self.current, key=key, **heading)
