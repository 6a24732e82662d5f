"""What a method works on: it reads data, writes the note and fills in the blanks here."""

from collections.abc import Mapping, Sequence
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
from apps.calc.result import Result
from apps.calc.scale import Channel
from apps.cards import links
from apps.cards.data import InputData
from apps.cards.fault_sheet import FaultSheet
from apps.cards.methods import Role
from apps.cards.models import Calculation, InputRow
from apps.core.records import label_of, shown_value
from apps.faults.errors import NetworkError
from apps.grid.models import CurrentTransformer, Equipment, Terminal

Overrides = Mapping[str, dict[str, Override]]  # by role, then by row
INPUTS_OWNER = "Условия расчёта"


def reference(item: models.Model) -> str:
    return f"{item._meta.label_lower}:{item.pk}"


def current_channel(ct: CurrentTransformer) -> Channel:
    return Channel(exact(ct.primary_a) / ct.secondary_a, exact(ct.secondary_a))


def taken_before_approval(below: Calculation) -> str:
    return f"Уставки нижестоящего расчёта {below} взяты до его утверждения."


class Worksheet(FaultSheet):
    def __init__(self, data: InputData, overrides: Overrides, below: Sequence[str]) -> None:
        super().__init__(data, Note())
        self._below = below
        self.terminals = {role.key: terminal for role, terminal in data.method.placed(data.inputs)}
        self.devices = {
            role.key: self._device(role, terminal, overrides.get(role.key, {}))
            for role, terminal in data.method.placed(data.inputs)
        }

    def _device(self, role: Role, terminal: Terminal, overrides: dict[str, Override]) -> Device:
        """The channels I, U and Z follow from the terminal's own CT and VT; a method may add others."""
        menu = self.data.sealed_menus.get(terminal.type) or terminal.menu
        device = Device(role.key, role.title, terminal.name, menu, terminal.substation.name)
        device.overrides = overrides
        if ct := terminal.ct:
            self.read(ct, "primary_a", role.key)
            self.read_choice(ct, "secondary_a")
            device.channels["I"] = current_channel(ct)
            device.facts.append(("Трансформатор тока", ct.description))
        if vt := terminal.vt:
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
        """A quantity of equipment or of the inputs. `index` tells like symbols apart: L_отв.2."""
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

    def coefficient(self, declared: Coefficient) -> Expr:
        return self.note.coefficient(declared, self.data.coefficients.get(declared.key, declared.default))

    def below(self, calculation: Calculation) -> Result:
        """A protection below. What is taken from its `offers` goes through `note.given`, to be watched."""
        revision = links.revision_below(calculation, self._below)
        if not revision.is_frozen:
            self.note.warn(taken_before_approval(calculation))
        return links.result_of(revision)


def evaluate(data: InputData, overrides: Overrides, below: Sequence[str] = links.FOR_DRAFT) -> Result:
    """Run the method. Equipment may have changed since the inputs were saved, so they are checked again."""
    try:
        data.validate_against_equipment()
    except ValidationError as error:
        raise CalculationError("Исправьте исходные данные. " + " ".join(data.in_words(error))) from None
    method, sheet = data.method, Worksheet(data, overrides, below)
    try:
        method.calculate(data.inputs, sheet)
    except NetworkError as error:
        raise CalculationError(f"Модель сети: {error}") from None
    cards = [finish(sheet.note, device) for device in sheet.devices.values()]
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
