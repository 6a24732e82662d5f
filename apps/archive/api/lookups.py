from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import user_of
from apps.archive import lookups
from apps.archive.api.answers import FILE, LIST, cleaned
from apps.archive.forms import DayForm, PaperForm
from apps.archive.models import Bundle
from apps.archive.summary import download_summary
from apps.archive.tasks import start_bundle
from apps.archive.views.lookups import bundle_pdf
from apps.core.serializers import IdField, StrictSerializer, validated
from apps.grid.models import Substation


class BundleSerializer(StrictSerializer, serializers.ModelSerializer[Bundle]):
    substation = IdField(queryset=Substation.objects.all())

    class Meta:
        model = Bundle
        fields = ["id", "substation", "created_at", "total", "done", "is_ready", "error"]
        read_only_fields = fields[2:]


class BundleViewSet(mixins.CreateModelMixin, viewsets.ReadOnlyModelViewSet[Bundle]):
    """A substation's approved blanks as one PDF. Poll until `is_ready` or `error`."""

    queryset = Bundle.objects.defer("content")
    serializer_class = BundleSerializer

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = start_bundle(user_of(self.request), serializer.validated_data["substation"])

    @extend_schema(responses={(200, "application/pdf"): OpenApiTypes.BINARY})
    @action(detail=True)
    def file(self, request: Request, pk: str) -> HttpResponse:
        return bundle_pdf(request, self.get_object().pk)


class SearchQuery(StrictSerializer):
    text = serializers.CharField(max_length=lookups.LONGEST_SEARCH)


class InForceQuery(StrictSerializer):
    substation = IdField(queryset=Substation.objects.all())
    on = serializers.DateField(required=False, help_text="At the end of this day; now by default.")


class PaperQuery(StrictSerializer):
    number = serializers.CharField()
    sha256 = serializers.CharField(help_text="At least its first 8 characters.")


class LookupViewSet(viewsets.ViewSet):
    def _place(self) -> tuple[Substation, Any]:
        query = validated(InForceQuery, self.request.query_params)
        return query["substation"], cleaned(DayForm({"on": query.get("on")}))["on"]

    @extend_schema(parameters=[SearchQuery], responses=LIST)
    @action(detail=False)
    def search(self, request: Request) -> Response:
        """Over equipment and calculations: the first few of each kind."""
        found = lookups.search(validated(SearchQuery, request.query_params)["text"])
        return Response(
            [
                {
                    "type": item._meta.model_name,
                    "id": item.pk,
                    "name": str(item),
                    "url": item.get_absolute_url(),
                }
                for kind in found
                for item in kind.items
            ]
        )

    @extend_schema(parameters=[InForceQuery], responses=LIST)
    @action(detail=False, url_path="in-force")
    def in_force(self, request: Request) -> Response:
        return Response(
            [
                {
                    "terminal": each.card.terminal_id,
                    "revision": each.card.revision_id,
                    "role": each.card.role,
                    "installed": each.is_installed,
                }
                for each in lookups.in_force(*self._place())
            ]
        )

    @extend_schema(parameters=[InForceQuery], responses=FILE)
    @action(detail=False)
    def summary(self, request: Request) -> HttpResponse:
        """The substation's summary of settings, as .xlsx."""
        return download_summary(*self._place())

    @extend_schema(parameters=[PaperQuery], responses=OpenApiTypes.OBJECT)
    @action(detail=False)
    def paper(self, request: Request) -> Response:
        """`outcome` is `current`, `awaiting` (installation), `outdated`, `superseded` or `unknown`."""
        typed = cleaned(PaperForm(request.query_params))
        check = lookups.check_paper(typed["number"], typed["sha256"])
        ids = {"revision": check.revision and check.revision.pk, "newest": check.newest and check.newest.pk}
        return Response({"outcome": check.outcome, "message": check.words, **ids})
