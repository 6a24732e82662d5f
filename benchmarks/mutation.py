"""Spoils each tripping element of the examples in turn, and counts what the trial catches.

python -m benchmarks.mutation [PROJECT.json ...]
"""

import sys
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from apps.calc.elements import Element, Organ, Value
from apps.simulation.plan import Plan
from apps.simulation.protections import Plant, Protection
from apps.simulation.relays import SWIFT_S
from apps.simulation.simulator import Simulator
from apps.simulation.trial import try_protections

FAR = 10  # times
TARGET = 0.95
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


@dataclass(frozen=True)
class Mutant:
    method: str
    terminal: str
    element: str
    spoil: str
    is_caught: bool


def _causes(stand: Any, own: Protection, tried: Protection) -> set[tuple[object, ...]]:
    """Of the whole scheme: what one end's spoilt setting does may show at another."""
    others = [each for each in stand.plant.protections if each is not own]
    plant = Plant(stand.areas, [*others, tried], stand.plant.known_times)
    plan = Plan(Simulator(stand.model.ports, plant), stand.model.prepared, stand.model.scope)
    findings = try_protections(
        plan, [tried, *(each for each in others if each.scheme == own.scheme)]
    ).findings
    return {(each.protection.name, each.flaw, *each.cause[2:]) for each in findings}


def mutants(revision: Any) -> Iterator[Mutant]:
    """A spoil that changes nothing, as reversing a stage with no direction, is no mutant."""
    from apps.cards.trying.trial import tried

    stand = tried(revision, revision.result)[1]
    for own in [each for each, card in (stand.cards if stand else {}).items() if card.revision == revision]:
        usual = _causes(stand, own, own)
        for element in (each for each in own.elements if each.organ and each.trips):
            for spoil, apply in SPOILS.items():
                if (spoilt := apply(element)) != element:
                    elements = tuple(
                        filter(None, (spoilt if each is element else each for each in own.elements))
                    )
                    is_caught = bool(_causes(stand, own, replace(own, elements=elements)) - usual)
                    yield Mutant(revision.method.key, own.name, element.name, spoil, is_caught)


def of_project(path: Path) -> list[Mutant]:
    from apps.cards.models import Revision
    from apps.cli.startup import load_project

    load_project(path)
    return [mutant for revision in Revision.objects.order_by("pk") for mutant in mutants(revision)]


def _in_own_database(path: Path) -> list[Mutant]:
    from apps.cli.startup import open_scratch_database
    from apps.core.tuning import tune_process

    tune_process()
    open_scratch_database()
    return of_project(path)


def main() -> int:
    from multiprocessing import get_context

    on_a_model = (each for each in sorted(EXAMPLES.glob("*.json")) if '"register"' in each.read_text("utf-8"))
    with get_context("spawn").Pool(maxtasksperchild=1) as pool:
        paths = [Path(each) for each in sys.argv[1:]] or list(on_a_model)
        found = [mutant for each in pool.imap(_in_own_database, paths) for mutant in each]
    for each in sorted(found, key=lambda each: (each.spoil, each.method, each.element)):
        if not each.is_caught:
            print(f"survives: {each.spoil}: {each.method}, {each.element} ({each.terminal})")
    made, caught = (
        Counter(each.spoil for each in found),
        Counter(each.spoil for each in found if each.is_caught),
    )
    for spoil in SPOILS:
        print(f"{spoil}: {caught[spoil]} of {made[spoil]}")
    share = caught.total() / made.total()
    print(f"caught: {caught.total()} of {made.total()}, {share:.1%}; the target is {TARGET:.0%}")
    return int(share < TARGET)


if __name__ == "__main__":
    sys.exit(main())
