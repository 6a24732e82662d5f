"""What a trial or an audit has found, grouped by cause."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from apps.calc.elements import Element
from apps.simulation.areas import Area
from apps.simulation.cases import Case
from apps.simulation.protections import Protection


class Flaw(StrEnum):
    """The gravest first."""

    UNCLEARED = "uncleared"
    UNSELECTIVE = "unselective"
    SLOW = "slow"
    INSENSITIVE = "insensitive"
    MARGIN = "margin"

    @property
    def label(self) -> str:
        return FLAW_LABELS[self]


FLAW_LABELS = {
    Flaw.UNCLEARED: "КЗ не отключается",
    Flaw.UNSELECTIVE: "излишнее срабатывание",
    Flaw.SLOW: "медленное отключение",
    Flaw.INSENSITIVE: "недостаточная чувствительность",
    Flaw.MARGIN: "малый запас",
}


@dataclass
class Finding:
    flaw: Flaw
    protection: Protection
    element: Element | None  # None: the protection as a whole
    area: Area | None  # of the fault; None with no fault
    case: Case
    what: str  # what happened, in a sentence
    badness: float = 0.0  # among cases of one cause, the greater is the worse
    outrun: tuple[Protection, ...] = ()  # those whose fault it was, and that were too slow for this one
    value: float | None = None  # of a sensitivity, with its limit
    limit: float | None = None
    count: int = 1  # of cases

    @property
    def has_failure(self) -> bool:
        """It takes a failed protection or a stuck breaker to happen."""
        return bool(self.case.failed or self.case.stuck)

    @property
    def cause(self) -> tuple[object, ...]:
        return self.flaw, self.protection, self.element and self.element.name, self.area

    @property
    def _telling(self) -> tuple[object, ...]:
        """Of a sensitivity the worst case is shown; of a wrong trip, the one that takes least to happen."""
        case = self.case
        rarity = len(case.regime.out + case.regime.earthed + case.regime.closed + case.opened) + bool(
            case.rf_ohm
        )
        order = (self.badness, -rarity) if self.value is not None else (-rarity, self.badness)
        return not self.has_failure, *order


def by_cause(findings: Iterable[Finding]) -> list[Finding]:
    """A margin is not reported beside the wrong trip that it has already become."""
    worst: dict[tuple[object, ...], Finding] = {}
    for finding in findings:
        known = worst.setdefault(finding.cause, finding)
        if known is not finding:
            kept = worst[finding.cause] = max(known, finding, key=lambda each: each._telling)
            kept.count, kept.outrun = (
                known.count + finding.count,
                kept.outrun or known.outrun or finding.outrun,
            )

    def is_outdone(finding: Finding) -> bool:
        graver = worst.get((Flaw.UNSELECTIVE, *finding.cause[1:]))
        return (
            finding.flaw == Flaw.MARGIN and graver is not None and graver.has_failure <= finding.has_failure
        )

    return [finding for finding in worst.values() if not is_outdone(finding)]
