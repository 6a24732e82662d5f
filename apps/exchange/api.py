from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import user_of
from apps.accounts.api import EngineersWrite
from apps.cards.models import Revision
from apps.core.limits import ShallowJSONParser
from apps.core.serializers import StrictSerializer, validated
from apps.core.spreadsheet import CONTENT_TYPE
from apps.exchange import fund_import, network_import, table_import, table_views
from apps.exchange.errors import BadFile
from apps.exchange.filling import service as filling
from apps.exchange.filling.api import FillChoice, FillRequest, plan_json
from apps.exchange.json_text import BYTES_TO_READ
from apps.exchange.models import TableImport
from apps.exchange.project_export import export_all, export_revision
from apps.exchange.project_import import import_file
from apps.exchange.targets import all_targets
from apps.network.models import Fund, Workbook

TABLE_KEY = OpenApiParameter("key", str, OpenApiParameter.PATH)


class ExportQuery(StrictSerializer):
    revision = serializers.IntegerField(required=False, help_text="Only this revision and its equipment.")


class ImportQuery(StrictSerializer):
    update = serializers.BooleanField(default=False, help_text="Let the file change objects that exist.")  # type: ignore[assignment]


class ProjectViewSet(viewsets.ViewSet):
    """The project file, as the body of the request or the response."""

    permission_classes = [EngineersWrite]

    @extend_schema(parameters=[ExportQuery], responses=OpenApiTypes.OBJECT)
    def list(self, request: Request) -> Response:
        pk = validated(ExportQuery, request.query_params).get("revision")
        return Response(export_all() if pk is None else export_revision(get_object_or_404(Revision, pk=pk)))

    @extend_schema(parameters=[ImportQuery], request=OpenApiTypes.OBJECT, responses=OpenApiTypes.OBJECT)
    def create(self, request: Request) -> Response:
        update = validated(ImportQuery, request.query_params)["update"]
        content = request.stream.read(BYTES_TO_READ) if request.stream else b""
        try:
            report = import_file(user_of(request), content, update)
        except BadFile as error:
            return Response({"problems": error.problems}, status.HTTP_400_BAD_REQUEST)
        return Response({**vars(report), "revisions": [revision.pk for revision in report.revisions]})


class WorkbookSerializer(serializers.ModelSerializer[Workbook]):
    file = serializers.FileField(write_only=True)

    class Meta:
        model = Workbook
        fields = ["id", "file", "filename", "remarks", "uploaded_by", "uploaded_at", "accepted_at"]
        read_only_fields = fields[2:]


class WorkbookViewSet(mixins.CreateModelMixin, viewsets.ReadOnlyModelViewSet[Workbook]):
    """АРМ СРЗА workbooks. An upload changes nothing until it is accepted."""

    queryset = Workbook.objects.defer("content", "rows").order_by("-id")
    serializer_class = WorkbookSerializer
    parser_classes = [MultiPartParser]
    permission_classes = [EngineersWrite]

    def perform_create(self, serializer: Any) -> None:
        file = serializer.validated_data["file"]
        content = file.read(BYTES_TO_READ)
        try:
            serializer.instance = network_import.upload(user_of(self.request), file.name, content)
        except BadFile as error:
            raise serializers.ValidationError({"file": error.problems}) from None

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def accept(self, request: Request, pk: str) -> Response:
        network_import.accept(user_of(request), self.get_object())
        return Response(WorkbookSerializer(self.get_object()).data)

    @extend_schema(parameters=[FillChoice], responses=OpenApiTypes.OBJECT)
    @action(detail=True, parser_classes=[ShallowJSONParser])
    def fill(self, request: Request, pk: str) -> Response:
        """What the accepted workbook's lines would add to the register. Changes nothing."""
        choice = filling.Choice(**validated(FillChoice, request.query_params))
        return Response(plan_json(filling.preview(self.get_object(), choice)))

    @extend_schema(request=FillRequest, responses=OpenApiTypes.OBJECT)
    @fill.mapping.post
    def fill_as_previewed(self, request: Request, pk: str) -> Response:
        """Adds what the preview showed, whole or not at all."""
        asked = validated(FillRequest, request.data)
        digest = asked.pop("digest")
        try:
            plan = filling.fill(user_of(request), self.get_object(), filling.Choice(**asked), digest)
        except BadFile as error:
            return Response({"problems": error.problems}, status.HTTP_400_BAD_REQUEST)
        return Response(plan_json(plan))


class FundSerializer(serializers.ModelSerializer[Fund]):
    file = serializers.FileField(write_only=True)
    reading = serializers.SerializerMethodField(help_text="On the workbook in force.")

    class Meta:
        model = Fund
        fields = ["id", "file", "reading", "filename", "uploaded_by", "uploaded_at", "accepted_at"]
        read_only_fields = fields[3:]

    def get_reading(self, fund: Fund) -> dict[str, Any]:
        found = fund_import.preview(fund)
        return {"sets": len(found.placed), "skipped": found.skipped, "remarks": found.remarks}


class FundViewSet(mixins.CreateModelMixin, viewsets.ReadOnlyModelViewSet[Fund]):
    """АРМ СРЗА settings funds. An upload changes nothing until it is accepted, and then replaces the last."""

    queryset = Fund.objects.defer("content").order_by("-id")
    serializer_class = FundSerializer
    parser_classes = [MultiPartParser]
    permission_classes = [EngineersWrite]

    def perform_create(self, serializer: Any) -> None:
        file = serializer.validated_data["file"]
        try:
            serializer.instance = fund_import.upload(
                user_of(self.request), file.name, file.read(BYTES_TO_READ)
            )
        except BadFile as error:
            raise serializers.ValidationError({"file": error.problems}) from None

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def accept(self, request: Request, pk: str) -> Response:
        fund_import.accept(user_of(request), self.get_object())
        return Response(FundSerializer(self.get_object()).data)


class TableImportSerializer(serializers.ModelSerializer[TableImport]):
    file = serializers.FileField(write_only=True, required=False, help_text=".xlsx, .xls or CSV.")
    text = serializers.CharField(
        write_only=True, required=False, trim_whitespace=False, help_text="Or cells."
    )
    target = serializers.CharField(default="", allow_blank=True, help_text="A key from /api/tables/.")
    add_substations = serializers.BooleanField(default=False)

    class Meta:
        model = TableImport
        read_only_fields = ["filename", "plan", "uploaded_by", "uploaded_at", "accepted_at"]
        fields = ["id", "file", "text", "target", "add_substations", *read_only_fields]

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if ("file" in attrs) == ("text" in attrs):
            raise serializers.ValidationError("Нужно одно из двух: file или text.")
        if attrs["target"] not in ("", *all_targets()):
            raise serializers.ValidationError({"target": f"Допустимы: {', '.join(all_targets())}."})
        return attrs


class TableImportViewSet(
    mixins.CreateModelMixin, mixins.RetrieveModelMixin, viewsets.GenericViewSet[TableImport]
):
    """Tables of equipment and of fault currents. An upload changes nothing until it is accepted."""

    queryset = TableImport.objects.defer("content")
    serializer_class = TableImportSerializer
    parser_classes = [MultiPartParser, ShallowJSONParser]
    permission_classes = [EngineersWrite]

    def handle_exception(self, exc: Exception) -> Response:
        if isinstance(exc, BadFile):
            return Response({"problems": exc.problems}, status.HTTP_400_BAD_REQUEST)
        return super().handle_exception(exc)

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = table_views.upload_from(user_of(self.request), serializer.validated_data)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def accept(self, request: Request, pk: str) -> Response:
        table_import.accept(user_of(request), pending := self.get_object())
        return Response(TableImportSerializer(pending).data)


class TableViewSet(viewsets.ViewSet):
    """Lists as .xlsx, with the filters of their pages. Other keys: `register`, `calculations`, `trail`."""

    lookup_field = "key"

    @extend_schema(operation_id="tables_list", responses=OpenApiTypes.OBJECT)
    def list(self, request: Request) -> Response:
        """What can be loaded, and its columns."""
        return Response(
            {
                key: {"title": target.title, "columns": [column.heading for column in target.columns]}
                for key, target in all_targets().items()
            }
        )

    @extend_schema(parameters=[TABLE_KEY], responses={(200, CONTENT_TYPE): OpenApiTypes.BINARY})
    def retrieve(self, request: Request, key: str) -> HttpResponse:
        return table_views.export(request, key)

    @extend_schema(parameters=[TABLE_KEY], responses={(200, CONTENT_TYPE): OpenApiTypes.BINARY})
    @action(detail=True)
    def template(self, request: Request, key: str) -> HttpResponse:
        return table_views.export(request, key, is_template=True)


ROUTES = {
    "project": ProjectViewSet,
    "workbooks": WorkbookViewSet,
    "funds": FundViewSet,
    "table-imports": TableImportViewSet,
    "tables": TableViewSet,
}
