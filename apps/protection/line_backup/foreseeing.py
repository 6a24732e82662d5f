"""The sketch of a card, and the stages that follow from it and from those of its neighbours."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

from pydantic import TypeAdapter

from apps.cards.methods import Foresight, Published
from apps.grading.outline import Forecast, Outline, Stage
from apps.grid.models import Line
from apps.network.loading import model_around
from apps.protection.line_backup.rows import OFFER
from apps.protection.line_backup.stages import DISTANCE, EARTH, StageKind
from apps.protection.line_backup.surveying import survey_of


@dataclass(frozen=True)
class Sketch:
    """By the keys of the kinds of stage."""

    line_id: int
    settled: dict[str, list[list[Any]]]  # the offers of the stages that need no ladder
    outlines: dict[str, Outline]

    def to_text(self) -> str:
        return _adapter().dump_json(self).decode()


@cache
def _adapter() -> TypeAdapter[Sketch]:
    return TypeAdapter(Sketch)


def _known(published: Published, kind: StageKind, source: str) -> Sequence[Stage] | None:
    if source not in published:
        return None
    offered = published[source][OFFER][kind.key]
    return [Stage(numeral, pickup, time_s, bool(mark)) for numeral, pickup, time_s, *mark in offered]


def foresight_from(text: str, fault_source: str) -> Foresight:
    sketch = _adapter().validate_json(text)
    survey = survey_of(model_around(fault_source, Line(pk=sketch.line_id)))
    forecasts = {key: Forecast(outline, survey) for key, outline in sketch.outlines.items()}

    def offers(published: Published) -> dict[str, Any]:
        found = dict(sketch.settled)
        for kind in (each for each in (DISTANCE, EARTH) if each.key in forecasts):
            stages = forecasts[kind.key].stages(partial(_known, published, kind))
            found[kind.key] = [*found[kind.key], *(kind.offer(*each) for each in stages)]
        return {OFFER: found}

    return offers
