"""Simulates named cases as the protections are set: no errors, and nothing in place of an unknown one."""

from collections.abc import Sequence
from typing import Any

from apps.audits.case_reading import CaseReader
from apps.audits.sites import Site
from apps.exchange.errors import BadFile
from apps.faults.errors import MissingData, NetworkError
from apps.faults.fault import EARTH_KINDS, Fault
from apps.simulation.cases import Case, Outcome, Trip
from apps.simulation.rights import Arbiter


def simulate(sites: Sequence[Site], data: Any) -> list[dict[str, Any]]:
    """In the order of the cases. Raises BadFile."""
    by_site: dict[Site, dict[int, Case]] = {}
    for number, (site, case) in enumerate(CaseReader(sites).read_all(data), 1):
        by_site.setdefault(site, {})[number] = case
    found: dict[int, dict[str, Any]] = {}
    for site, cases in by_site.items():
        try:
            simulator = site.stand.simulator
            _require_zero_sequence(site, cases)
            arbiter = Arbiter(simulator.relays, assumes=False)
            outcomes = simulator.run(list(cases.values()), closes=True)
        except NetworkError as error:
            raise BadFile(f"{site.title}: {error}") from None
        found |= {number: _outcome_json(arbiter, each) for number, each in zip(cases, outcomes, strict=True)}
    return [found[number] for number in sorted(found)]


def _require_zero_sequence(site: Site, cases: dict[int, Case]) -> None:
    """The simulator would use the guesses that fill a gap in the register."""
    model = site.stand.model
    for number, case in cases.items() if model.network.gaps else ():
        try:
            if case.place and case.kind in EARTH_KINDS:
                model.solve(Fault(case.place, case.kind), case.regime)
        except MissingData as error:
            raise BadFile(f"Случай {number}, поле kind: {error}") from None
        except NetworkError:  # a place with no supply
            continue


def _outcome_json(arbiter: Arbiter, outcome: Outcome) -> dict[str, Any]:
    plant, first = arbiter.plant, outcome.first_trips
    wrong = {id(trip) for trip in arbiter.wrongful(outcome.trips, outcome)}

    def trip_json(trip: Trip) -> dict[str, Any]:
        return {
            "terminal": trip.protection.name,
            "element": trip.element.name,
            "time_s": round(trip.time_s, 6),
            "function": trip.element.function.value,
            "selective": id(trip) not in wrong,
        }

    return {
        "trips": list(map(trip_json, first)),
        "cleared": outcome.case.place is None or outcome.cleared_s is not None,
        "selective": not any(id(trip) in wrong for trip in first),
        "cleared_s": None if outcome.cleared_s is None else round(outcome.cleared_s, 6),
        "dead": outcome.is_dead,
        "later_trips": list(map(trip_json, outcome.trips[len(first) :])),
        "switchings": [
            {
                "breaker": plant.breaker_name(each.breaker),
                "closes": each.closes,
                "time_s": round(each.time_s, 6),
            }
            for each in outcome.switchings
        ],
        "words": outcome.case.words(plant),
    }
