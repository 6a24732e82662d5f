"""A story as bars on an axis of time. Its moments stand evenly, since 20 ms matter as much as 5 s."""

import math
from dataclasses import dataclass, field

from apps.simulation.explain import Conduct, Span, Story


@dataclass
class Lane:
    owner: str
    title: str
    kind: str  # "fault", "relay", "wrong" or "breaker"
    bars: list[tuple[str, str]]  # the start and the width, in per cent
    marks: list[str] = field(default_factory=list)


class Timeline:
    def __init__(self, story: Story) -> None:
        times_s = {round(each.time_s, 6) for each in story.events}
        times_s |= {round(each.time_s, 6) for each in story.steps}
        self._shares = {time_s: 100 * number / len(times_s) for number, time_s in enumerate(sorted(times_s))}
        self.ticks = [(round(time_s, 3), self._at(time_s)) for time_s in self._shares]
        self.lanes = (
            [Lane("Место КЗ", "ток КЗ", "fault", self._bars(story.fed_spans))] if story.fed_spans else []
        )
        for protection, accounts in story.accounts.items():
            for each in (each for each in accounts if each.spans):
                kind = "wrong" if each.conduct == Conduct.WRONG else "relay"
                marks = list(map(self._at, each.trips_s))
                self.lanes.append(
                    Lane(protection.name, each.element.name, kind, self._bars(each.spans), marks)
                )
        for end, spans in story.open_spans.items():
            title = "отключён" if spans else "не отключился"
            self.lanes.append(Lane(story.plant.breaker_name(end), title, "breaker", self._bars(spans)))

    def _share(self, time_s: float) -> float:
        return 100 if math.isinf(time_s) else self._shares[round(time_s, 6)]

    def _at(self, time_s: float) -> str:
        """As text, which a template does not localise."""
        return f"{self._share(time_s):.2f}"

    def _bars(self, spans: list[Span]) -> list[tuple[str, str]]:
        return [(self._at(start), f"{self._share(end) - self._share(start):.2f}") for start, end in spans]
