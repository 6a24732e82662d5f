"""Terminal types. A menu is read, shown as a list of changes, and stored only when that is accepted."""

from django.contrib import messages
from django.core import signing
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from apps.accounts.access import require, user_of
from apps.accounts.models import Role
from apps.archive.forms import MenuForm
from apps.calc.menu import MENUS, Menu
from apps.core import audit
from apps.core.errors import Refused
from apps.core.forms import posted
from apps.core.spreadsheet import download_workbook
from apps.exchange.errors import BadFile
from apps.exchange.menu_files import menu_sheet
from apps.grid.menu_services import current_menu, describe_menu, save_menu
from apps.grid.models.menus import MenuVersion, in_force, menu_of, terminal_types

SALT = "menu-preview"


def _current(key: str) -> Menu | None:
    menu = current_menu(key) if key else None
    if key and not menu:
        raise Http404
    return menu


def listing(request: HttpRequest) -> HttpResponse:
    versions = {each.key: each for each in MenuVersion.objects.defer("content").select_related("added_by")}
    types = [
        {
            "menu": (menu := menu_of(key)),
            "is_built_in": key in MENUS,
            "version": versions.get(key),
            "assumed": sum(row.assumed for row in menu.rows.values()),
        }
        for key, _ in terminal_types()
    ]
    return render(request, "archive/menus.html", {"types": types})


def sheet(request: HttpRequest, key: str = "") -> HttpResponse:
    return download_workbook([menu_sheet(_current(key))], f"меню-{key or 'шаблон'}.xlsx")


def upload(request: HttpRequest, key: str = "") -> HttpResponse:
    require(user_of(request), Role.ADMINISTRATOR)
    current, problems = _current(key), []
    form = MenuForm(posted(request), request.FILES or None, current=current)
    if form.is_valid():
        try:
            read = form.read()
        except BadFile as error:
            problems = error.problems
        else:
            sealed = {"menu": read.menu.model_dump(mode="json"), "over": current.version if current else None}
            context = {
                "read": read,
                "current": current,
                "changes": audit.differences(describe_menu(current), describe_menu(in_force(read.menu, 1))),
                "sealed": signing.dumps(sealed, salt=SALT, compress=True),
            }
            return render(request, "archive/menu_preview.html", context)
    return render(
        request, "archive/menu_upload.html", {"form": form, "current": current, "problems": problems}
    )


@require_POST
def accept(request: HttpRequest) -> HttpResponse:
    require(user_of(request), Role.ADMINISTRATOR)
    try:
        sealed = signing.loads(request.POST.get("sealed", ""), salt=SALT)
        menu = Menu.model_validate(sealed["menu"])
        if sealed["over"] != ((current := current_menu(menu.key)) and current.version):
            raise Refused("Пока вы смотрели изменения, меню изменилось. Загрузите файл ещё раз.")
        save_menu(user_of(request), menu)
        messages.success(request, f"Меню терминала «{menu.title}» сохранено.")
    except signing.BadSignature:
        messages.error(request, "Данные формы повреждены. Загрузите файл ещё раз.")
    except Refused as error:
        messages.error(request, str(error))
    return redirect("menus")
