from typing import Any

from rest_framework import serializers

from apps.core.serializers import NumberField, StrictSerializer
from apps.exchange.filling.plan import Plan
from apps.grid.models.lines import X1_LIMITS
from apps.grid.models.stations import VOLTAGE_LIMITS_KV


class FillChoice(StrictSerializer):
    voltage_kv = NumberField(
        required=False,
        min_value=VOLTAGE_LIMITS_KV[0],
        max_value=VOLTAGE_LIMITS_KV[1],
        help_text="Only lines of this class.",
    )
    q = serializers.CharField(required=False, allow_blank=True, help_text="Words of a line's name.")
    elements = serializers.ListField(
        child=serializers.CharField(), required=False, help_text="Only the lines with these numbers."
    )
    x1_ohm_per_km = NumberField(
        required=False,
        min_value=X1_LIMITS[0],
        max_value=X1_LIMITS[1],
        help_text="Gives a length to branches that have none.",
    )


class FillRequest(FillChoice):
    digest = serializers.CharField(help_text="From the preview of the same choice.")


def plan_json(plan: Plan) -> dict[str, Any]:
    lines = [
        {
            "element": entry.element,
            "name": entry.name,
            "voltage_kv": entry.voltage_kv,
            "state": entry.state,
            "reason": entry.reason,
            "remarks": entry.remarks,
            "objects": [{"kind": item.slug, "id": item.pk, "label": item.label} for item in entry.objects],
        }
        for entry in plan.entries
    ]
    return {"digest": plan.digest, "counts": {m.slug: n for m, n in plan.counts.items()}, "lines": lines}
