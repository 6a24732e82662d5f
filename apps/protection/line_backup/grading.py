"""What the distance and the earth-fault stages share: the choice of adjacent stages, and the delays."""

from collections.abc import Callable, Sequence
from itertools import pairwise

from apps.calc.blank import Blank
from apps.calc.formula import Expr
from apps.calc.result import PRACTICE
from apps.calc.selection import Condition
from apps.protection.common.switches import enable
from apps.protection.line_backup.stages import DISTANCE, Stage, StageKind


def pick_stages(
    candidates: Sequence[Sequence[Stage]], is_sensitive: Callable[[int, Stage], bool]
) -> list[Stage]:
    """For each adjacent line, the fastest candidate that leaves this stage sensitive.

    If one line has none, waiting for the others gains nothing, and every line gives its fastest.
    """
    found = [next((s for s in own if is_sensitive(n, s)), None) for n, own in enumerate(candidates)]
    sensitive = [stage for stage in found if stage]
    return sensitive if len(sensitive) == len(found) else [own[0] for own in candidates]


def after(stage: Stage, name: str, step: Expr, ref: str) -> Condition:
    return Condition(f"селективность {stage.mentioned(name)}", stage.time + step, ref)


def after_instantaneous(step: Expr, ref: str) -> Condition:
    return Condition("селективность с быстродействующими защитами противоположной подстанции", step, ref)


def require_order(blank: Blank, kind: StageKind, stages: Sequence[Stage]) -> None:
    """The neighbours take a later stage to reach no less far, and to be no faster."""
    sign = 1 if kind == DISTANCE else -1
    for one, later in pairwise(stages):
        if sign * later.pickup.value < sign * one.pickup.value or later.time.value < one.time.value:
            blank.require(
                f"{kind.key}_order_{later.numeral}",
                f"{later.numeral} ступень {kind.title} не грубее и не быстрее {one.numeral} ступени",
                False,
                ref=PRACTICE,
                advice="Поменяйте ступени местами или выведите лишнюю.",
            )


def set_no_delay(blank: Blank, key: str) -> Expr:
    return blank.choose(key, at_least=[Condition("ступень без выдержки времени", 0, PRACTICE)])


def switch_on(blank: Blank, key: str) -> bool:
    return enable(blank, key, True, "входит в состав защит линии")


def switch_on_if_settable(blank: Blank, key: str, pickup_key: str, title: str) -> bool:
    """A first stage that the terminal cannot make short enough would overreach: it is proposed off."""
    if not blank.is_in_conflict(pickup_key):
        return switch_on(blank, key)
    why = "селективная уставка лежит вне диапазона терминала"
    if not (is_on := enable(blank, key, False, why)):
        blank.note.verdict(f"{title} выведена: {why}.", PRACTICE)
    return is_on
