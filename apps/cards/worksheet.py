"""What a method works on: it reads data, writes the note and fills in the blanks here."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models

from apps.calc.blank import Blank, finish
from apps.calc.declarations import Coefficient
from apps.calc.device import Device, Override
from apps.calc.errors import CalculationError
from apps.calc.formula import Expr
from apps.calc.note import Note, indexed, symbol_of
from apps.calc.numbers import exact
from apps.calc.policy import OWN_VALUE, Policy
from apps.calc.result import PRACTICE, Result
from apps.calc.rounding import Rounding, with_harmless_rounding
from apps.calc.scale import Channel
from apps.cards import links
from apps.cards.around import Around
from apps.cards.breakers import breaker_time
from apps.cards.conductors import Conductors
from apps.cards.cts.checks import check_cts
from apps.cards.cts.circuits import CtCircuit
from apps.cards.data import InputData
from apps.cards.fault_sheet import FaultSheet
from apps.cards.limits.checks import check_time_limits
from apps.cards.links import reference
from apps.cards.methods import Role
from apps.cards.models import Calculation, InputRow, Placement, Stage
from apps.cards.placing import bay_of, may_serve
from apps.core.records import label_of, shown_value
from apps.faults.errors import NetworkError
from apps.grid.models import Bay, CurrentTransformer, Equipment, Line, Terminal
from apps.grid.models.lines import PER_KM
from apps.grid.models.policy import current_policy

Overrides = Mapping[str, dict[str, Override]]  # by role, then by row
INPUTS_OWNER = "Условия расчёта"


def current_channel(ct: CurrentTransformer) -> Channel:
    return Channel(exact(ct.primary_a) / ct.secondary_a, exact(ct.secondary_a))


class Worksheet(FaultSheet):
    def __init__(self, data: InputData, overrides: Overrides, below: Sequence[str], policy: Policy) -> None:
        super().__init__(data, Note())
        self.policy = policy
        self.sketch = ""
        self._below, self.around = below, Around(data, self.note, below)
        self.conductors = Conductors(self.note, self._read_stored)
        self.terminals = {role.key: terminal for role, terminal in data.method.placed(data.inputs)}
        self.cts: dict[str, list[CtCircuit]] = {role: [] for role in self.terminals}  # besides their own
        self.loads: dict[tuple[Any, Any], Expr] = {}  # the working currents found, by element and bus
        self.devices = {
            role.key: self._device(role, terminal, overrides.get(role.key, {}))
            for role, terminal in data.method.placed(data.inputs)
        }

    def _device(self, role: Role, terminal: Terminal, overrides: dict[str, Override]) -> Device:
        """The channels I, U and Z follow from the terminal's own CT and VT; a method may add others."""
        menu = self.data.sealed_menus.get(terminal.type) or terminal.menu
        device = Device(role.key, role.title, terminal.name, menu, terminal.substation.name)
        device.overrides, device.kept = overrides, self.data.kept.get(role.key, {})
        device.rounding = self.policy.rounding
        if ct := terminal.wired_ct:
            self.read(ct, "primary_a", role.key)
            self.read_choice(ct, "secondary_a")
            device.channels["I"] = current_channel(ct)
            device.facts.append(("Трансформатор тока", ct.description))
        if vt := terminal.wired_vt:
            self.read(vt, "primary_kv", role.key)
            self.read(vt, "secondary_v", role.key)
            device.channels["U"] = Channel(exact(vt.primary_kv) * 1000 / exact(vt.secondary_v))
            device.facts.append(("Трансформатор напряжения", f"{vt.name}: {vt.ratio_text}"))
        if ct and vt:
            current, voltage = device.channels["I"], device.channels["U"]
            device.channels["Z"] = Channel(voltage.ratio / current.ratio, current.rated_a)
        if terminal.serial_number:
            device.facts.append(("Заводской номер", terminal.serial_number))
        return device

    def blank(self, *roles: str) -> Blank:
        """One terminal's blank; with several roles or none, the rows that the terminals share."""
        return Blank(self.note, [self.devices[role] for role in roles or self.devices])

    def _given(self, item: models.Model, name: str, **details: Any) -> Any:
        field: Any = item._meta.get_field(name)
        if isinstance(item, Equipment):
            source, owner = reference(item), f"{str(item._meta.verbose_name).capitalize()} «{item}»"
        elif isinstance(item, InputRow):
            source = f"{item._meta.model_name}:{item.position}"
            owner = f"{str(item._meta.verbose_name).capitalize()} {item.position}"
        else:
            source, owner = "inputs", INPUTS_OWNER
        return self.note.given(f"{source}:{name}", label_of(field), owner=owner, **details)

    def read(self, item: models.Model, name: str, index: str = "") -> Expr:
        """A quantity of equipment or of the inputs. `index` tells like symbols apart: L_отв.2.

        A line's per-kilometre value is its mean over the whole route; `conductors` reads a part of it.
        """
        if isinstance(item, Line) and name in PER_KM:
            return self.conductors.mean(item, name, index)
        return self._read_stored(item, name, index)

    def _read_stored(self, item: models.Model, name: str, index: str) -> Expr:
        field: Any = item._meta.get_field(name)
        value = getattr(item, name)
        if value is None:
            place = f"у объекта «{item}» в реестре" if isinstance(item, Equipment) else "в исходных данных"
            raise CalculationError(f"Для расчёта нужно заполнить поле «{label_of(field)}» {place}.")
        symbol = indexed(field.symbol, index)
        return symbol_of(self._given(item, name, symbol=symbol, value=float(value), unit=field.unit))

    def read_choice(self, item: models.Model, name: str) -> Any:
        """A field that is not a quantity. Reading it here puts it in the note and under watch."""
        field: Any = item._meta.get_field(name)
        self._given(item, name, text=shown_value(item, field) or "нет")
        return getattr(item, name)

    @cached_property
    def bays(self) -> dict[str, Bay | None]:
        """Those on which the terminals stand, by role."""
        return {role: bay_of(seat) for role, seat in self.data.inputs.seats().items()}

    def breaker_time(self, role: str, name: str, assumed_s: float | None = None, index: str = "") -> Expr:
        """A time of the terminal's own breaker, by the name of its field in the bay."""
        typed = self.data.inputs.seats()[role].times.get(name, "")
        return breaker_time(self, [self.bays[role]], name, typed=typed, assumed_s=assumed_s, index=index)

    def check_seats(self) -> None:
        """A terminal that another calculation puts on another bay measures that bay's current."""
        for role, bay in self.bays.items():
            if bay is None or role not in self.terminals:
                continue
            self.around.watch(bay)
            others = Placement.objects.filter(
                revision__cards__terminal=self.terminals[role], revision__cards__role=models.F("role")
            ).exclude(revision__status=Stage.SUPERSEDED)
            others = others.exclude(bay=bay).exclude(revision__calculation=self.data.calculation)
            own = self.terminals[role].bay
            if other := next((each for each in others if not (own or may_serve(each.bay, bay))), None):
                self.data.found.add(links.protections_on(other.bay_id))
                advice = f"В расчёте {other.revision.calculation} он защищает «{other.bay.element}»."
                name = "Терминал стоит на одном присоединении"
                self.blank(role).require("one_bay", name, False, ref=PRACTICE, advice=advice)

    def coefficient(self, declared: Coefficient) -> Expr:
        if declared.key in self.data.coefficients:
            return self.note.coefficient(declared, self.data.coefficients[declared.key], OWN_VALUE)
        return self.note.coefficient(declared, *self.policy.coefficient(self.data.method.key, declared))

    def below(self, calculation: Calculation) -> Result:
        """A protection below. What is taken from its `offers` goes through `note.given`, to be watched."""
        revision = links.revision_below(calculation, self._below)
        if not revision.is_frozen:
            self.note.warn(links.taken_before_approval(calculation))
        return links.result_of(revision)


def evaluate(data: InputData, overrides: Overrides, below: Sequence[str] = links.FOR_DRAFT) -> Result:
    """Run the method. Equipment may have changed since the inputs were saved, so they are checked again."""
    try:
        data.validate_against_equipment()
    except ValidationError as error:
        raise CalculationError("Исправьте исходные данные. " + " ".join(data.in_words(error))) from None
    policy, runs = current_policy(), []

    def run(rounding: Rounding | None) -> Result:
        sheet = Worksheet(data, overrides, below, replace(policy, rounding=rounding))
        runs.append((_calculate(sheet), sheet))
        return runs[-1][0]

    result = with_harmless_rounding(run, policy.rounding)
    result.circuit = next(sheet for each, sheet in runs if each is result).circuit()
    return result


def sketch(data: InputData, overrides: Overrides) -> str:
    """Runs the method, with `data.foreseen`, only as far as it takes to tell what its card will offer."""
    sheet = Worksheet(data, overrides, links.FOR_DRAFT, current_policy())
    try:
        data.method.calculate(data.inputs, sheet)
    except NetworkError as error:
        raise CalculationError(str(error)) from None
    return sheet.sketch


def _calculate(sheet: Worksheet) -> Result:
    data, method = sheet.data, sheet.data.method
    try:
        method.calculate(data.inputs, sheet)
    except NetworkError as error:
        raise CalculationError(f"Модель сети: {error}") from None
    sheet.check_seats()
    cards = [finish(sheet.note, device) for device in sheet.devices.values()]
    check_cts(sheet, cards)
    check_time_limits(sheet, cards)
    return Result(
        method=method.key,
        method_title=method.title,
        method_version=method.version,
        source=method.source,
        subject=str(data.inputs.subject),
        entries=sheet.note.entries,
        cards=cards,
        plots=sheet.note.plots,
        verdicts=sheet.note.verdicts,
        warnings=sheet.note.warnings,
        offers=sheet.note.offers,
    )
