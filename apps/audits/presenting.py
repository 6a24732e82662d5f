"""A finished audit in words and rows, for its page, its PDF and its workbook alike."""

from dataclasses import dataclass
from itertools import groupby
from math import inf

from apps.audits.models import Audit
from apps.calc.numbers import format_number, format_quantity
from apps.cards.trying.links import DRAFTS, IN_FORCE, sequence_url
from apps.simulation.audit_report import Cause, Clearing, LineTimes, Unbacked

GROUPS = {"Междуфазные КЗ": ("3ph", "2ph"), "КЗ на землю": ("1ph", "2ph-g")}
NEVER = "не отключается"
WIDTH_PX, HEIGHT_PX, MARGIN_PX = 240, 46, 4


@dataclass(frozen=True)
class Row:
    number: int
    cause: Cause
    is_new: bool


def finding_rows(audit: Audit) -> list[Row]:
    """With no earlier audit, nothing is called new. One that no longer needs a failure is."""
    before = audit.previous.report.causes if audit.previous else audit.report.causes
    known = {each.key: each.has_failure for each in before.values()}
    return [
        Row(number, each, each.key not in known or known[each.key] > each.has_failure)
        for number, each in enumerate(audit.report.findings, 1)
    ]


def gone(audit: Audit) -> list[Cause]:
    before = audit.previous.report.causes if audit.previous else {}
    found = (each for key, each in before.items() if key not in audit.report.causes)
    return sorted(found, key=lambda each: each.rank)


def address(audit: Audit, found: Cause | Unbacked) -> str:
    settings, terminal = DRAFTS if audit.with_drafts else IN_FORCE, getattr(found, "terminal", "")
    return sequence_url(audit.source, found.site, found.case, settings, terminal)


def longest_s(point: Clearing, kinds: tuple[str, ...]) -> float | None:
    """Infinite if a fault stays on; None if no known protection answers for these kinds."""
    times = [point.times_s[kind] for kind in kinds if kind in point.times_s]
    return max((inf if each is None else round(each, 2) for each in times), default=None)


def time_words(time_s: float | None) -> str:
    return "" if time_s is None else NEVER if time_s == inf else format_quantity(time_s, "с")


@dataclass(frozen=True)
class Profile:
    """One group of faults along one line."""

    stretches: list[str]
    curve: str  # the points of an SVG polyline
    never: list[str]  # the abscissas of faults that stay on


def profiles(line: LineTimes) -> list[Profile]:
    """One for each of GROUPS, drawn to one scale."""
    main = [each for each in line.points if not each.is_on_tap]
    every = (longest_s(each, kinds) for each in main for kinds in GROUPS.values())
    top_s = max((each for each in every if each and each < inf), default=1)
    length = max((each.distance for each in main), default=0) or 1
    found = []
    for kinds in GROUPS.values():
        timed = [(each.distance, own) for each in main if (own := longest_s(each, kinds)) is not None]
        stretches = []
        for time_s, run in groupby(timed, key=lambda pair: pair[1]):
            marks = [format_number(round(distance, 1)) for distance, _ in run]
            span = "–".join(dict.fromkeys((marks[0], marks[-1])))
            stretches.append(f"{span} {line.unit}: {time_words(time_s)}")
        on_taps = [own for each in line.points if each.is_on_tap and (own := longest_s(each, kinds))]
        stretches += [f"отпайки: {time_words(max(on_taps))}"] if on_taps else []
        across = [(f"{MARGIN_PX + (WIDTH_PX - 2 * MARGIN_PX) * at / length:.1f}", own) for at, own in timed]
        rise = HEIGHT_PX - MARGIN_PX
        curve = " ".join(
            f"{x},{HEIGHT_PX - rise * min(own / top_s, 1):.1f}" for x, own in across if own < inf
        )
        found.append(Profile(stretches, curve, [x for x, own in across if own == inf]))
    return found


def worst_first(lines: list[LineTimes]) -> list[LineTimes]:
    def worst_s(line: LineTimes) -> float:
        return max(longest_s(each, tuple(each.times_s)) or 0 for each in line.points)

    return sorted(lines, key=worst_s, reverse=True)
