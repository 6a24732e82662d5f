"""Whether a menu's elements can be simulated."""

from collections.abc import Iterator

from apps.calc.element_rules import ElementRule
from apps.calc.elements import ALL_FAULTS
from apps.simulation.organs import KINDS, organ_problem
from apps.simulation.protections import PLACES

MOST_ELEMENTS, MOST_ORGANS = 200, 60


def element_problems(rules: list[ElementRule]) -> Iterator[str]:
    if len(rules) > MOST_ELEMENTS:
        yield f"В меню может быть не больше {MOST_ELEMENTS} ступеней."
        return
    for rule in rules:
        yield from (f"Ступень «{rule.name}»: {problem}." for problem in _problems(rule))


def _problems(rule: ElementRule) -> Iterator[str]:
    if len(rule.organs) > MOST_ORGANS:
        yield f"больше {MOST_ORGANS} органов"
        return
    for organ in rule.organs:
        lengths = {len(value) for value in organ.values.values() if isinstance(value, list)}
        if problem := organ_problem(organ.kind, organ.of, organ.values, len(organ.parts)):
            yield problem
        elif lengths and not (lengths == {len(organ.at)} and KINDS[organ.kind].has_many_places):
            yield f"список уставок органа «{organ.kind}» должен иметь по значению на каждое место"
    places = [*(place for organ in rule.organs for place in organ.at), *(trip.place for trip in rule.trips)]
    if unknown := [place for place in places if place not in PLACES]:
        yield f"нет места «{unknown[0]}»; есть {', '.join(PLACES)}"
    if not set(rule.meant_for) <= set(ALL_FAULTS):
        yield f"виды КЗ бывают такими: {', '.join(ALL_FAULTS)}"
    if not 0 < rule.margin <= 10:
        yield "требуемая чувствительность должна быть больше 0 и не больше 10"
