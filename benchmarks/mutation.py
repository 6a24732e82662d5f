"""Spoils each tripping element of the examples in turn, and counts what the trial catches.

python -m benchmarks.mutation [--processes N] [--element WORDS] [PROJECT.json ...]
"""

import argparse
import math
import sys
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cache, partial
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from apps.calc.elements import Element, Organ, Value
from apps.core.tuning import tune_process
from apps.faults.fault import BranchEnd
from apps.simulation.audit import with_failures
from apps.simulation.cases import Case
from apps.simulation.judge import Judge
from apps.simulation.plan import Plan, in_each
from apps.simulation.programme import STEPS_TRIED, is_worth_faulting
from apps.simulation.protections import Plant, Protection
from apps.simulation.relays import SWIFT_S, Relay
from apps.simulation.simulator import Simulator
from apps.simulation.trial import try_protections

FAR = 10  # times
TARGET = 0.95
PLAIN: Any = {"depth": 0, "tap_extremes": False}
EXAMPLES = Path(__file__).parent.parent / "examples"
# The settings that make an organ harder to operate as they grow (1), or easier (−1).
COARSENESS = {"level": 1, "pickup": 1, "x_ohm": -1, "r_ohm": -1, "reach_ohm": -1, "behind_ohm": -1}


def _scaled(element: Element, times: float) -> Element | None:
    """Its main comparison, and each of several alternatives to it."""

    def scale(organ: Organ) -> Organ:
        if organ.parts:
            count = len(organ.parts) if organ.kind == "any" else 1
            return replace(organ, parts=(*map(scale, organ.parts[:count]), *organ.parts[count:]))
        sign = -1 if organ.kind == "under" else 1
        values = {
            name: value * times ** (sign * COARSENESS[name]) if name in COARSENESS else value  # type: ignore[operator]
            for name, value in organ.values.items()
        }
        return replace(organ, values=values)

    assert element.organ
    return replace(element, organ=scale(element.organ), curve=element.curve and element.curve.scaled(times))


def _reversed(element: Element) -> Element | None:
    def turn(organ: Organ) -> Organ:
        values: Mapping[str, Value] = organ.values
        if organ.kind in ("direction", "polygon", "circle"):
            values = {**values, "reverse": float(not values.get("reverse"))}
        return replace(organ, values=values, parts=tuple(map(turn, organ.parts)))

    assert element.organ
    return replace(element, organ=turn(element.organ))


SPOILS: dict[str, Callable[[Element], Element | None]] = {
    "pickup far up": lambda element: _scaled(element, FAR),
    "pickup far down": lambda element: _scaled(element, 1 / FAR),
    "no delay": lambda e: replace(e, delay_s=0.0, curve=None) if e.delay_s >= SWIFT_S else e,
    "reversed": _reversed,
    "switched off": lambda element: None,
}


class Fate(StrEnum):
    """A survivor is explained by the worst that it does in the audit's cases, in the plain regimes."""

    CAUGHT = "caught by the trial"
    UNBACKED = "after another's failure, leaves a fault on or opens more breakers"
    LATER = "clears some fault later"
    SOONER = "only clears some fault sooner"
    SAME = "changes no sequence"
    NO_BREAKER = "equivalent: this network has no breaker for it to trip"
    TWINNED = "equivalent: another stage has the same organ, and opens the same breakers no later"


EQUIVALENT = (Fate.NO_BREAKER, Fate.TWINNED)


@dataclass(frozen=True)
class Mutant:
    method: str
    terminal: str
    element: str
    spoil: str
    fate: Fate


class _Variant:
    """The plant with one protection's elements replaced, as an engineer's overrides would replace them."""

    def __init__(self, stand: Any, own: Protection, elements: tuple[Element, ...]) -> None:
        self.model, self.calculated, self.own = stand.model, own, replace(own, elements=elements)
        protections = [self.own if each is own else each for each in stand.plant.protections]
        self.simulator = Simulator(
            stand.model.ports, Plant(stand.areas, protections, stand.plant.known_times, stand.plant.limits)
        )
        self.causes = cache(self._causes)

    def _plan(self, is_whole: bool) -> Plan:
        scope = self.model.scope
        return Plan(self.simulator, self.model.prepared, scope if is_whole else replace(scope, **PLAIN))

    def _causes(self, is_whole: bool) -> set[tuple[object, ...]]:
        """Of the whole scheme: what one end's spoilt setting does may show at another."""
        scheme = [each for each in self.simulator.plant.protections if each.scheme == self.own.scheme]
        findings = try_protections(self._plan(is_whole), scheme, [self.calculated]).findings
        return {(each.protection.name, each.flaw, *each.cause[2:]) for each in findings}

    def cases(self) -> list[Case]:
        plan, judge, found = self._plan(False), Judge(self.simulator), list[Case]()
        zones, breaker = plan.plant.zones[self.own], plan.areas.breaker(self.own.end)
        settings = plan.settings(zones[0])
        for area in (each for each in plan.areas.within(zones, STEPS_TRIED) if is_worth_faulting(plan, each)):
            faults = plan.bolted([*plan.ends(area), *plan.along(area, 3)])
            own = list(in_each(faults, settings.usual, area))
            found += [*own, *(each for case in own for each in with_failures(judge, case))]
            found += (case._replace(closing=(breaker,)) for case in own if area in zones)
        return found

    def run(self, cases: list[Case]) -> list[tuple[float, frozenset[BranchEnd]]]:
        """When each fault is cleared, and by which breakers."""
        arbiter, by_name = Judge(self.simulator).arbiter, self.simulator.plant.by_name
        own = [
            each._replace(failed=tuple(by_name[each.failed[0].name])) if each.failed else each
            for each in cases
        ]
        outcomes = self.simulator.run(own, [arbiter.rights(case).exact for case in own])
        return [
            (math.inf if e.cleared_s is None else round(e.cleared_s, 3), e.steps[-1].opened) for e in outcomes
        ]


def _fate(usual: _Variant, spoilt: _Variant, cases: list[Case], before: list[Any]) -> Fate:
    # The plain regimes are a part of the whole trial, and catch most spoils in a tenth of its time.
    if spoilt.causes(False) - usual.causes(True) - usual.causes(False) or spoilt.causes(True) - usual.causes(
        True
    ):
        return Fate.CAUGHT
    found = set()
    for case, (was_s, were_open), (now_s, are_open) in zip(cases, before, spoilt.run(cases), strict=True):
        if (case.failed or case.stuck) and (now_s == math.inf != was_s or are_open > were_open):
            found.add(Fate.UNBACKED)
        elif now_s != was_s:
            found.add(Fate.LATER if now_s > was_s else Fate.SOONER)
    return next((each for each in Fate if each in found), Fate.SAME)


def _equivalence(usual: _Variant, element: Element, spoil: str) -> Fate | None:
    """From the settings alone: why no fault at all could tell this mutant from the sound card."""
    relays = usual.simulator.relays.all
    own = next(each for each in relays if each.protection is usual.own and each.element is element)
    others = [each for each in relays if each is not own]
    if not own.opens:
        return Fate.NO_BREAKER
    if spoil in ("switched off", "pickup far up") and any(_is_twin(each, own) for each in others):
        return Fate.TWINNED
    return None


def _is_twin(other: Relay, own: Relay) -> bool:
    first, second = other.element, own.element
    is_alike = (first.function, first.when, other.organ) == (second.function, second.when, own.organ)
    is_no_later = not (first.curve or second.curve) and first.delay_s <= second.delay_s
    return is_alike and is_no_later and set(own.opens) <= set(other.opens)


def mutants(revision: Any, words: str = "") -> Iterator[Mutant]:
    """A spoil that changes no setting, as reversing a stage with no direction, is no mutant."""
    from apps.cards.trying.trial import tried

    stand = tried(revision, revision.result)[1]
    for own in [each for each, card in (stand.cards if stand else {}).items() if card.revision == revision]:
        usual = _Variant(stand, own, own.elements)
        before = usual.run(cases := usual.cases())
        for element in (each for each in own.elements if each.organ and each.trips and words in each.name):
            for spoil, apply in SPOILS.items():
                if (spoilt := apply(element)) != element:
                    elements = filter(None, (spoilt if each is element else each for each in own.elements))
                    fate = _fate(usual, _Variant(stand, own, tuple(elements)), cases, before)
                    if fate == Fate.SAME:
                        fate = _equivalence(usual, element, spoil) or fate
                    yield Mutant(revision.method.key, own.name, element.name, spoil, fate)


def of_project(path: Path, words: str = "") -> list[Mutant]:
    from apps.cards.models import Revision
    from apps.cli.startup import load_project

    load_project(path)
    return [mutant for revision in Revision.objects.order_by("pk") for mutant in mutants(revision, words)]


def _in_own_database(words: str, path: Path) -> list[Mutant]:
    from apps.cli.startup import open_scratch_database

    open_scratch_database()
    return of_project(path, words)


def main() -> int:
    tune_process()  # the children inherit one thread for the linear algebra
    on_a_model = (each for each in sorted(EXAMPLES.glob("*.json")) if '"register"' in each.read_text("utf-8"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("projects", nargs="*", type=Path)
    parser.add_argument("--processes", type=int)
    parser.add_argument("--element", default="", help="only those whose names have these words")
    asked = parser.parse_args()
    paths, processes = asked.projects or list(on_a_model), asked.processes
    with get_context("spawn").Pool(processes, maxtasksperchild=1) as pool:
        by_project = pool.imap(partial(_in_own_database, asked.element), paths)
        found = [mutant for each in by_project for mutant in each]
    if not found:
        parser.error("no element to spoil")
    for each in sorted(found, key=lambda each: (each.fate, each.spoil, each.method, each.element)):
        if each.fate != Fate.CAUGHT:
            print(f"{each.fate}: {each.spoil}: {each.method}, {each.element} ({each.terminal})")
    for spoil in [*SPOILS, ""]:
        fates = Counter(each.fate for each in found if spoil in (each.spoil, ""))
        print(f"{spoil or 'all'}, {fates.total()}:", "; ".join(f"{fate} {fates[fate]}" for fate in Fate))
    share = fates[Fate.CAUGHT] / len(found)
    print(f"caught: {share:.1%}; the target is {TARGET:.0%}")
    distinct = len(found) - sum(fates[each] for each in EQUIVALENT)
    print(f"without the {len(found) - distinct} equivalent ones: {fates[Fate.CAUGHT] / distinct:.1%}")
    return int(share < TARGET)


if __name__ == "__main__":
    sys.exit(main())
