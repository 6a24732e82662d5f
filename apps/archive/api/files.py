from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request

from apps.accounts.access import user_of
from apps.accounts.api import EngineersWrite
from apps.archive import uploads
from apps.archive.api.answers import FILE, file_problems
from apps.archive.models import Attachment
from apps.cards.models import Reading, Revision
from apps.core.serializers import IdField
from apps.exchange.ekra_xml import GROUPS

UPLOADED = ["filename", "sha256", "uploaded_by", "uploaded_at"]


class _Uploads(mixins.CreateModelMixin, viewsets.ReadOnlyModelViewSet[Any]):
    parser_classes = [MultiPartParser]
    permission_classes = [EngineersWrite]

    @extend_schema(responses=FILE)
    @action(detail=True)
    def file(self, request: Request, pk: str) -> HttpResponse:
        return uploads.download_file(self.get_object())


class AttachmentSerializer(serializers.ModelSerializer[Attachment]):
    revision = IdField(queryset=Revision.objects.all())
    file = serializers.FileField(write_only=True, max_length=255)

    class Meta:
        model = Attachment
        fields = ["id", "revision", "file", "size_bytes", *UPLOADED]
        read_only_fields = fields[3:]


class AttachmentViewSet(mixins.DestroyModelMixin, _Uploads):
    queryset = Attachment.objects.defer("content")
    serializer_class = AttachmentSerializer
    filterset_fields = ["revision"]

    def perform_create(self, serializer: Any) -> None:
        sent = serializer.validated_data
        with file_problems():
            serializer.instance = uploads.attach(user_of(self.request), sent["revision"], sent["file"])

    def perform_destroy(self, instance: Attachment) -> None:
        uploads.detach(user_of(self.request), instance)


class ReadingSerializer(serializers.ModelSerializer[Reading]):
    revision = IdField(source="card.revision", queryset=Revision.objects.all())
    role = serializers.CharField(source="card.role", max_length=20)
    file = serializers.FileField(write_only=True, max_length=255)
    group = serializers.ChoiceField(
        GROUPS, required=False, write_only=True, help_text="Of an XML. Without it, the active one."
    )
    confirms = serializers.BooleanField(read_only=True, help_text="No row differs and none is missing.")

    class Meta:
        model = Reading
        fields = ["id", "revision", "role", "file", "group", "confirms", "report", *UPLOADED]
        read_only_fields = fields[6:]


class ReadingViewSet(_Uploads):
    """Comparisons of an approved card with a file from its terminal."""

    queryset = Reading.objects.select_related("card").defer("content")
    serializer_class = ReadingSerializer
    filterset_fields = ["card__revision"]

    def perform_create(self, serializer: Any) -> None:
        sent = serializer.validated_data
        card = sent["card"]["revision"].cards.filter(role=sent["card"]["role"]).first()
        if card is None:
            raise serializers.ValidationError({"role": "В расчёте нет такого терминала."})
        with file_problems():
            serializer.instance = uploads.add_reading(
                user_of(self.request), card, sent["file"], sent.get("group")
            )
