"""What an audit has found, as plain data: parts from several processes are stored, and added together."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

from apps.simulation.findings import Flaw

_GRAVITY = {flaw: number for number, flaw in enumerate(Flaw)}


@dataclass(frozen=True)
class Cause:
    """One flaw of one element, wherever it shows, with its most telling case."""

    flaw: Flaw
    terminal: str
    element: str  # empty: the protection as a whole
    what: str
    case: dict[str, Any]  # as `case_json` gives it
    case_words: str
    has_failure: bool
    voltage_kv: float
    lost: tuple[str, ...] = ()  # buses that lose their supply needlessly
    areas: tuple[str, ...] = ()  # where the faults lie
    count: int = 1  # of cases
    badness: float = 0.0
    named_case: dict[str, Any] = field(default_factory=dict)  # added by whoever knows the register's names
    site: int = 0  # likewise: which of its networks

    @property
    def title(self) -> str:
        label = self.flaw.label
        return label[0].upper() + label[1:] + (" при отказе" if self.has_failure else "")

    @property
    def key(self) -> tuple[str, str, str]:
        return self.flaw.value, self.terminal, self.element

    @property
    def rank(self) -> tuple[Any, ...]:
        """The least is the gravest."""
        return self.has_failure, _GRAVITY[self.flaw], -len(self.lost), -round(self.voltage_kv), self.key

    def joined(self, other: "Cause") -> "Cause":
        shown = min(self, other, key=lambda each: (each.rank, -each.badness, each.case_words))
        return replace(
            shown, areas=tuple(sorted({*self.areas, *other.areas})), count=self.count + other.count
        )


@dataclass(frozen=True)
class Clearing:
    """The longest time to clear a bolted fault at one place in the intact network. None: never."""

    place: str
    distance: float  # from the line's start
    is_on_tap: bool
    times_s: dict[str, float | None]  # by kind of fault


@dataclass(frozen=True)
class LineTimes:
    line: str
    start: str
    finish: str
    unit: str  # of the distances: км, or % where a length is not known
    points: tuple[Clearing, ...]
    assumed: tuple[str, ...] = ()  # ends whose unknown protection was taken as instantaneous


@dataclass(frozen=True)
class Unbacked:
    """An area where one failure leaves a fault on."""

    area: str
    failure: str
    case: dict[str, Any]
    case_words: str
    count: int  # of the cases with this failure that are not cleared
    tried: int
    named_case: dict[str, Any] = field(default_factory=dict)  # as a cause's
    site: int = 0


@dataclass
class Report:
    protections: int = 0
    areas: int = 0
    cases: int = 0
    causes: dict[str, Cause] = field(default_factory=dict)
    times: list[LineTimes] = field(default_factory=list)
    unbacked: list[Unbacked] = field(default_factory=list)
    # Breakers, each with the kinds of fault against which nobody has described its protection.
    unknown: dict[str, set[str]] = field(default_factory=dict)
    untried: set[str] = field(default_factory=set)  # what could not be tried, and why

    @property
    def findings(self) -> list[Cause]:
        return sorted(self.causes.values(), key=lambda each: each.rank)

    @property
    def unknown_words(self) -> list[str]:
        earth_only = " (от замыканий на землю)"
        return [name + earth_only * (own == {"1ph"}) for name, own in sorted(self.unknown.items())]

    def note(self, causes: Iterable[Cause]) -> None:
        for cause in causes:
            known = self.causes.get(key := "\n".join(cause.key))
            self.causes[key] = known.joined(cause) if known else cause

    def add(self, other: "Report") -> None:
        """Of other areas."""
        self.protections += other.protections
        self.areas += other.areas
        self.cases += other.cases
        self.note(other.causes.values())
        self.times += other.times
        self.unbacked += other.unbacked
        for breaker, kinds in other.unknown.items():
            self.unknown.setdefault(breaker, set()).update(kinds)
        self.untried |= other.untried
