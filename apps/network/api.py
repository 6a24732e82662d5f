from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core.errors import Refused
from apps.core.serializers import NumberField, StrictSerializer, validated
from apps.faults.errors import NetworkError
from apps.faults.fault import FaultKind
from apps.network.fault_study import FaultForm, model_choices, open_model


class FaultRequest(StrictSerializer):
    model = serializers.CharField(help_text="A key from GET /api/faults/.")
    place = serializers.CharField(help_text="One of that model's places.")
    percent = NumberField(required=False, help_text="For a fault on a line: how far along it.")
    kind = serializers.ChoiceField([kind.value for kind in FaultKind])
    r_fault_ohm = NumberField(required=False)
    regime = serializers.CharField(required=False, help_text="`max`, `min`, or a named regime's id.")
    out = serializers.CharField(required=False, help_text="One more element to switch out.")
    earthed = serializers.CharField(required=False, help_text="A line to switch out and earth.")
    breakers = serializers.ChoiceField(["start", "finish", "pole"], required=False)


def _describe(key: str, title: str) -> dict[str, Any]:
    try:
        fields: Any = FaultForm(open_model(key)).fields
    except NetworkError as error:
        return {"model": key, "title": title, "problem": str(error)}
    places = {place: name for _, group in fields["place"].choices for place, name in group}
    return {"model": key, "title": title, "places": places, "elements": dict(fields["out"].choices[1:])}


class FaultViewSet(viewsets.ViewSet):
    @extend_schema(responses={200: {"type": "array", "items": {"type": "object"}}})
    def list(self, request: Request) -> Response:
        """The network models, each with its fault places and elements."""
        return Response([_describe(*choice) for choice in model_choices()])

    @extend_schema(request=FaultRequest, responses=OpenApiTypes.OBJECT)
    def create(self, request: Request) -> Response:
        """Solves one fault and stores nothing. Magnitudes are in amperes and phase-to-earth volts."""
        asked = validated(FaultRequest, request.data)
        if asked["model"] not in dict(model_choices()):
            raise serializers.ValidationError({"model": "Нет такой модели сети."})
        try:
            form = FaultForm(open_model(asked["model"]), asked)
        except NetworkError as error:
            raise Refused(str(error)) from None
        study = form.study()
        if study is None:
            raise serializers.ValidationError(
                {name: [str(text) for text in texts] for name, texts in form.errors.items()}
            )
        points = [{"key": point.key, "title": point.title, **point.figures} for point in study.points]
        return Response({"place": study.place_words, "regime": study.regime_words, "points": points})


ROUTES = {"faults": FaultViewSet}
