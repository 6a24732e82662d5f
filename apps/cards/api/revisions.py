from dataclasses import asdict
from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins, status, viewsets
from rest_framework.decorators import action
from rest_framework.exceptions import NotFound
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response

from apps.accounts.access import user_of
from apps.accounts.api import EngineersWrite
from apps.calc.result import Result
from apps.cards import drafts, printing, report, workflow
from apps.cards.api import serializers as s
from apps.cards.comparison import changed_inputs, changed_rows
from apps.cards.data import InputData
from apps.cards.filters import RevisionApiFilter
from apps.cards.models import Revision, RunState
from apps.cards.payloads import read_data, read_override, write_data
from apps.core.errors import Refused
from apps.core.serializers import validated

ADDRESS = r"(?P<role>[^/]+)/(?P<key>[^/]+)"
ROLE, KEY = (OpenApiParameter(name, str, "path") for name in ("role", "key"))
PDF = {(200, content_type): OpenApiTypes.BINARY for _, content_type in printing.FORMATS.values()}


class AcceptsPdf(JSONRenderer):
    """Lets `Accept: application/pdf` through; only an error is ever rendered here."""

    media_type = "application/pdf"
    format = "pdf"

    def render(self, data: Any, accepted_media_type: Any = None, renderer_context: Any = None) -> Any:
        renderer_context["response"]["Content-Type"] = "application/json"
        return super().render(data)


def changes(request: Any, *parameters: OpenApiParameter) -> Any:
    return extend_schema(request=request, responses=s.RevisionDetailSerializer, parameters=list(parameters))


def _current_result(revision: Revision) -> Result:
    if revision.run_state != RunState.DONE or revision.result is None:
        raise Refused(
            revision.run_error if revision.run_state == RunState.FAILED else "Расчёт ещё выполняется."
        )
    return revision.result


class RevisionViewSet(mixins.DestroyModelMixin, viewsets.ReadOnlyModelViewSet[Revision]):
    """A change starts a calculation; poll until `run_state` is `done` or `failed` and no trial is due."""

    queryset = Revision.objects.for_lists().prefetch_related("cards")
    filterset_class = RevisionApiFilter
    permission_classes = [EngineersWrite]

    def get_serializer_class(self) -> type[Any]:
        return s.RevisionSerializer if self.action == "list" else s.RevisionDetailSerializer

    def perform_destroy(self, instance: Revision) -> None:
        drafts.discard(user_of(self.request), instance)

    def _do(self, service: Any, *args: Any) -> Response:
        revision = self.get_object()
        service(user_of(self.request), revision, *args)
        return Response(s.RevisionDetailSerializer(Revision.objects.get(pk=revision.pk)).data)

    def _seen_version(self) -> int | None:
        return validated(s.Versioned, self.request.data).get("version")

    @extend_schema(responses=s.DataSerializer)
    @action(detail=True)
    def data(self, request: Request, pk: str) -> Response:
        revision = self.get_object()
        return Response({"version": revision.version, **write_data(InputData.of(revision))})

    @changes(s.DataSerializer)
    @data.mapping.put
    def replace_data(self, request: Request, pk: str) -> Response:
        payload = validated(s.DataSerializer, request.data)
        revision = self.get_object()
        payload["title"] = payload["title"] or revision.calculation.title
        return self._do(drafts.save_data, read_data(revision.method, payload), payload.get("version"))

    @extend_schema(responses=s.ResultSerializer)
    @action(detail=True)
    def result(self, request: Request, pk: str) -> Response:
        revision = self.get_object()
        return Response(report.result_json(_current_result(revision), revision.menus))

    @extend_schema(parameters=[ROLE, KEY], responses=s.SettingDetailSerializer)
    @action(detail=True, url_path=f"rows/{ADDRESS}")
    def row(self, request: Request, pk: str, role: str, key: str) -> Response:
        result = _current_result(self.get_object())
        row = card.row(key) if (card := result.card(role)) else None
        if row is None:
            raise NotFound
        derivation = [report.entry_json(entry) for entry in result.derivation([row.entry])]
        return Response({**report.row_json(row), "derivation": derivation})

    @changes(s.OverrideSerializer, ROLE, KEY)
    @row.mapping.put
    def set_row(self, request: Request, pk: str, role: str, key: str) -> Response:
        payload = validated(s.OverrideSerializer, request.data)
        return self._do(drafts.set_override, role, key, read_override(payload), payload.get("version"))

    @changes(None, ROLE, KEY)
    @row.mapping.delete
    def clear_row(self, request: Request, pk: str, role: str, key: str) -> Response:
        return self._do(drafts.clear_override, role, key)

    @changes(s.TextSerializer, ROLE, KEY)
    @action(detail=True, methods=["put"], url_path=f"justifications/{ADDRESS}")
    def justify(self, request: Request, pk: str, role: str, key: str) -> Response:
        payload = validated(s.TextSerializer, request.data)
        return self._do(drafts.justify, role, key, payload["text"], payload.get("version"))

    @extend_schema(responses=s.CommentSerializer(many=True))
    @action(detail=True, filterset_class=None)
    def comments(self, request: Request, pk: str) -> Response:
        comments: Any = self.get_object().comments.select_related("author")
        page = self.paginate_queryset(comments)
        return self.get_paginated_response(s.CommentSerializer(page, many=True).data)

    @extend_schema(request=s.CommentSerializer, responses={201: s.CommentSerializer})
    @comments.mapping.post
    def add_comment(self, request: Request, pk: str) -> Response:
        comment = workflow.add_comment(
            user_of(request), self.get_object(), **validated(s.CommentSerializer, request.data)
        )
        return Response(s.CommentSerializer(comment).data, status.HTTP_201_CREATED)

    @changes(None)
    @action(detail=True, methods=["post"])
    def recalculate(self, request: Request, pk: str) -> Response:
        return self._do(drafts.recalculate)

    @changes(s.Versioned)
    @action(detail=True, methods=["post"])
    def submit(self, request: Request, pk: str) -> Response:
        return self._do(workflow.submit, self._seen_version())

    @changes(s.Versioned)
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, pk: str) -> Response:
        return self._do(workflow.withdraw, self._seen_version())

    @changes(s.TextSerializer)
    @action(detail=True, methods=["post"], url_path="return")
    def send_back(self, request: Request, pk: str) -> Response:
        payload = validated(s.TextSerializer, request.data)
        return self._do(workflow.send_back, payload["text"], payload.get("version"))

    @changes(s.Versioned)
    @action(detail=True, methods=["post"])
    def approve(self, request: Request, pk: str) -> Response:
        return self._do(workflow.approve, self._seen_version())

    @changes(s.InstallSerializer)
    @action(detail=True, methods=["post"])
    def install(self, request: Request, pk: str) -> Response:
        return self._do(workflow.mark_installed, validated(s.InstallSerializer, request.data)["role"])

    @extend_schema(request=None, responses={201: s.RevisionDetailSerializer})
    @action(detail=True, methods=["post"])
    def revise(self, request: Request, pk: str) -> Response:
        created = drafts.revise(user_of(request), self.get_object())
        return Response(
            s.RevisionDetailSerializer(Revision.objects.get(pk=created.pk)).data, status.HTTP_201_CREATED
        )

    @extend_schema(request=None, responses=s.RevisionSerializer(many=True))
    @action(detail=True, methods=["post"], pagination_class=None, filterset_class=None)
    def chain(self, request: Request, pk: str) -> Response:
        """Recalculates the chain of protections bottom-up and answers with its open revisions."""
        opened = drafts.recalculate_chain(user_of(request), self.get_object())
        return Response(
            s.RevisionSerializer([Revision.objects.get(pk=each.pk) for each in opened], many=True).data
        )

    @extend_schema(responses=s.DifferenceSerializer)
    @action(detail=True)
    def difference(self, request: Request, pk: str) -> Response:
        """Against the previous revision."""
        revision = self.get_object()
        previous = revision.previous()
        if previous is None:
            raise NotFound("Это первая редакция.")
        pair = _current_result(previous), _current_result(revision)
        settings = [asdict(change) for change in changed_rows(*pair)]
        return Response({"against": previous.pk, "settings": settings, "inputs": changed_inputs(*pair)})

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def snapshot(self, request: Request, pk: str) -> HttpResponse:
        """The exact bytes whose SHA-256 the blank prints."""
        revision = self.get_object()
        if not revision.is_frozen:
            raise NotFound("Редакция ещё не утверждена.")
        return HttpResponse(revision.snapshot.content, content_type="application/json")

    @extend_schema(parameters=[ROLE, s.DocumentQuery], responses=PDF)
    @action(detail=True, url_path=r"blank/(?P<role>[^/]+)", renderer_classes=[JSONRenderer, AcceptsPdf])
    def blank(self, request: Request, pk: str, role: str) -> HttpResponse:
        return self._document(role)

    @extend_schema(parameters=[s.DocumentQuery], responses=PDF)
    @action(detail=True, renderer_classes=[JSONRenderer, AcceptsPdf])
    def note(self, request: Request, pk: str) -> HttpResponse:
        return self._document(printing.NOTE)

    def _document(self, role: str) -> HttpResponse:
        kind = validated(s.DocumentQuery, self.request.query_params)["kind"]
        return printing.download_of(self.get_object(), role, kind)
