"""The case that the page for one fault shows: chosen in a form, or named by a finding's link."""

import json
import math
from typing import Any

from django import forms

from apps.cards.trying.links import DRAFTS, IN_FORCE
from apps.core.long_select import LongChoices
from apps.faults import places
from apps.faults.errors import MissingData, NetworkError
from apps.faults.fault import EARTH_KINDS, BranchEnd, Fault, FaultKind
from apps.network.fault_study import R_FAULT_LIMITS_OHM, FaultForm
from apps.network.model import NetworkModel
from apps.simulation.case_data import DAMAGED, case_from_json
from apps.simulation.cases import Case
from apps.simulation.protections import Plant

LINKED = "linked"  # the choice that keeps what the link has named
SETTINGS = [(IN_FORCE, "утверждённые"), (DRAFTS, "с учётом черновиков")]


def linked_case(plant: Plant, text: str, with_failures: bool) -> Case:
    try:
        data = json.loads(text)
        case = case_from_json(plant, data if with_failures else {**data, "failed": (), "stuck": ()})
    except (ValueError, TypeError, RecursionError):
        raise NetworkError(DAMAGED) from None
    if not (math.isfinite(case.rf_ohm) and R_FAULT_LIMITS_OHM[0] <= case.rf_ohm <= R_FAULT_LIMITS_OHM[1]):
        raise NetworkError(DAMAGED)
    return case


def expect_data_for(model: NetworkModel, case: Case) -> None:
    """The simulator would take a guess for what an earth fault needs and the register lacks."""
    if case.place and case.kind in EARTH_KINDS and model.network.gaps:
        try:
            model.solve(Fault(case.place, case.kind))
        except NetworkError as error:
            if isinstance(error, MissingData):
                raise


def _key(end: BranchEnd) -> str:
    return f"{end.branch}@{end.node}"


class CaseForm(FaultForm):
    failed = forms.ChoiceField(label="Отказ защиты", required=False, widget=LongChoices)
    stuck = forms.ChoiceField(label="Отказ выключателя", required=False, widget=LongChoices)
    settings = forms.ChoiceField(label="Уставки", required=False, choices=SETTINGS)

    def __init__(self, model: NetworkModel, plant: Plant, linked: Case | None, data: Any = None) -> None:
        super().__init__(model, data)
        self.plant, self.linked, areas = plant, linked, plant.areas
        bounds = dict.fromkeys(bound for area in areas.all() for bound in area.bounds)
        self._breakers = {
            _key(end): end for end in bounds if areas.has_breaker(end) and not plant.is_fuse(end)
        }
        fields: Any = self.fields
        fields["breakers"].choices = [pair for pair in fields["breakers"].choices if pair[0] != "pole"]
        fields["failed"].choices = [("", "нет"), *((name, name) for name in plant.by_name)]
        named = ((key, plant.breaker_name(end)) for key, end in self._breakers.items())
        fields["stuck"].choices = [("", "нет"), *sorted(named, key=lambda pair: pair[1])]
        if linked:
            self._offer(linked)

    def _offer(self, case: Case) -> None:
        """A finding's place and regime may be more than the lists can name."""
        fields: Any = self.fields
        place = places.describe_place(self.plant.network, case.place) if case.place else "КЗ нет"
        state = Case(None, regime=case.regime, opened=case.opened, closing=case.closing).words(self.plant)
        fields["place"].choices = [(LINKED, place), *fields["place"].choices]
        fields["regime"].choices = [(LINKED, state.partition("; ")[2]), *fields["regime"].choices]
        self.initial = {
            **dict.fromkeys(("place", "regime"), LINKED),
            "percent": None,
            "kind": case.kind.value,
            "r_fault_ohm": case.rf_ohm,
            "failed": next((each.name for each in case.failed), ""),
            "stuck": next(map(_key, case.stuck), ""),
        }

    def case(self) -> Case:
        """Of a valid form."""
        values, linked = self.cleaned_data, self.linked or Case(None)
        place, opened = linked.place, tuple[BranchEnd, ...]()
        if values["place"] != LINKED:
            fault = self.fault()
            place, opened = fault.place, tuple(fault.open_ends)
        is_kept = values["regime"] == LINKED
        return Case(
            place,
            FaultKind(values["kind"]),
            values["r_fault_ohm"] or 0.0,
            self.with_outages(linked.regime) if is_kept else self.chosen_regime(),
            tuple(self.plant.by_name.get(values["failed"], ())),
            (self._breakers[values["stuck"]],) if values["stuck"] else (),
            (*opened, *linked.opened) if is_kept else opened,
            linked.closing if is_kept else (),
        )
