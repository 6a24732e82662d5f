"""The faults that the МТЗ of a line must see, in whichever direction it looks."""

from collections.abc import Iterator
from typing import Any

from apps.calc.declarations import FaultQuantity
from apps.calc.errors import CalculationError
from apps.calc.formula import Expr, least
from apps.calc.result import PRACTICE
from apps.cards.worksheet import Worksheet
from apps.faults.errors import NetworkError
from apps.protection.common.distribution import quantities as q
from apps.protection.common.distribution.graded import GradedStage
from apps.protection.common.distribution.inputs import STAR_DELTA
from apps.protection.common.overcurrent import OPEN_STAR, two_phase_current
from apps.protection.common.tuning import Reach


def reaches_of(inputs: Any, graded: GradedStage, faults: q.LeastFaults) -> Iterator[Reach]:
    """`inputs` have a `ct_connection` and a `transformer_group`."""
    sheet, reach = graded.sheet, graded.reach
    far = two_phase_current(sheet.fault(faults.far, q.ROLE))
    yield reach("sensitivity", "в конце линии", far, q.MAIN_SENSITIVITY)
    reserve, behind = (optional_fault(sheet, each) for each in (faults.reserve, faults.behind))
    if reserve:
        yield reach(
            "reserve", "в конце следующего участка", two_phase_current(reserve), q.RESERVE_SENSITIVITY
        )
    if behind:
        yield reach(
            "behind", "за трансформатором", _behind_transformer(inputs, sheet, behind), q.RESERVE_SENSITIVITY
        )
    yield from _earth_fault_behind(inputs, graded, faults.behind_earth)
    if not (reserve or behind):
        graded.warn_of_no_reserve()


def optional_fault(sheet: Worksheet, quantity: FaultQuantity) -> Expr | None:
    return sheet.fault(quantity, q.ROLE) if sheet.has_fault(quantity, q.ROLE) else None


def _earth_fault_behind(inputs: Any, graded: GradedStage, quantity: FaultQuantity) -> Iterator[Reach]:
    sheet, zone = graded.sheet, "при однофазном КЗ за трансформатором"
    try:
        current = optional_fault(sheet, quantity)
    except (NetworkError, CalculationError) as error:
        name, row = f"Чувствительность МТЗ {zone} проверена", f"{graded.oc}_pickup"
        graded.blank.require("behind_earth", name, False, ref=PRACTICE, advice=str(error), row=row)
        return
    if not current:
        return
    # Behind Y/Yн one phase carries twice what the others do, and two relays may miss that phase.
    has_two_relays = sheet.read_choice(inputs, "ct_connection") == OPEN_STAR
    if has_two_relays and sheet.read_choice(inputs, "transformer_group") != STAR_DELTA:
        current = current / 2
    yield graded.reach("behind_earth", zone, current, q.RESERVE_SENSITIVITY)


def _behind_transformer(inputs: Any, sheet: Worksheet, three_phase: Expr) -> Expr:
    connection, group = (sheet.read_choice(inputs, name) for name in ("ct_connection", "transformer_group"))
    variants = [group == STAR_DELTA] if group else [False, True]
    return least(two_phase_current(three_phase, connection, each) for each in variants)
