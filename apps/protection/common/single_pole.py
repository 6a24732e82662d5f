"""What a card with single-pole reclosing tells the other terminals of its line."""

from apps.calc.result import Result

SINGLE_POLE = "single_pole_cycle_s"  # the key in `note.offers`
WITH_RECLOSING = "she2710-582"
# The scheme's reset outlasts the pause, the wait for the arc to go out, and the trip of three poles after it.
CYCLE_ROW = "start_reset"


def offered_cycle_s(result: Result) -> float | None:
    """None if no terminal of the calculation recloses a pole."""
    if SINGLE_POLE in result.offers:
        cycle_s: float | None = result.offers[SINGLE_POLE]
        return cycle_s
    rows = (row for card in result.cards for row in card.rows)  # a snapshot of the method's version 1
    return max((float(row.primary) for row in rows if row.key == CYCLE_ROW and row.primary), default=None)
