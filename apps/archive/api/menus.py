from django.http import Http404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers, status, viewsets
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import require, user_of
from apps.accounts.models import Role
from apps.archive.api.answers import LIST, cleaned, file_problems
from apps.archive.forms import MenuForm
from apps.grid.menu_services import current_menu, save_menu
from apps.grid.models.menus import menu_of, terminal_types


class MenuUpload(serializers.Serializer):
    """Describes `MenuForm` for the schema."""

    key = serializers.CharField(required=False, help_text="The type to replace; without it, a new one.")
    title = serializers.CharField()
    source = serializers.CharField()  # type: ignore[assignment]
    notice = serializers.CharField(required=False)
    default_rated_a = serializers.ChoiceField([1, 5], required=False)
    file = serializers.FileField()


class TerminalTypeViewSet(viewsets.ViewSet):
    """Menus as they are in force."""

    parser_classes = [MultiPartParser]

    @extend_schema(operation_id="terminal_types_list", responses=LIST)
    def list(self, request: Request) -> Response:
        return Response(
            [menu_of(key).model_dump(mode="json", exclude={"groups"}) for key, _ in terminal_types()]
        )

    @extend_schema(parameters=[OpenApiParameter("id", str, "path")], responses=OpenApiTypes.OBJECT)
    def retrieve(self, request: Request, pk: str) -> Response:
        if (menu := current_menu(pk)) is None:
            raise Http404
        return Response(menu.model_dump(mode="json"))

    @extend_schema(request=MenuUpload, responses={201: OpenApiTypes.OBJECT})
    def create(self, request: Request) -> Response:
        require(user_of(request), Role.ADMINISTRATOR)
        current = current_menu(key) if (key := request.data.get("key")) else None
        if key and not current:
            raise serializers.ValidationError({"key": "Нет такого типа терминала."})
        form = MenuForm(request.data, request.FILES, current=current)
        cleaned(form)
        with file_problems():
            read = form.read()
        save_menu(user_of(request), read.menu)
        saved = menu_of(read.menu.key).model_dump(mode="json")
        return Response(saved | {"remarks": read.remarks}, status.HTTP_201_CREATED)
