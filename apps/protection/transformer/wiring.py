"""Table 24: each side's instrument transformers, rated current and load."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

from apps.calc.errors import CalculationError
from apps.calc.formula import SQRT3, Expr, greatest
from apps.calc.numbers import exact, format_quantity
from apps.calc.result import PRACTICE, Origin
from apps.calc.scale import Channel
from apps.cards.breakers import breaker_time
from apps.cards.cts.circuits import CtCircuit
from apps.cards.worksheet import Worksheet, current_channel
from apps.faults.zones.scheme import Device
from apps.grid.models import Bay, Transformer
from apps.protection.common.autotransformers import is_autotransformer
from apps.protection.common.overcurrent import DELTA
from apps.protection.common.working_current import with_loads
from apps.protection.transformer import quantities as q
from apps.protection.transformer.cts import declare_ct
from apps.protection.transformer.models import TransformerInputs
from apps.protection.transformer.sides import HV, LV, MV, Side

BySide = dict[Side, Expr]
ASSUMED_OPENING_S = 0.06


def connect(inputs: TransformerInputs, sheet: Worksheet) -> None:
    """Give each side its channels. Those of an absent side only let its unused rows be shown."""
    device = sheet.devices[q.ROLE]
    device.facts[:] = [fact for fact in device.facts if not fact[0].startswith("Трансформатор")]
    sheet.read_choice(inputs.transformer, "vector_group")
    for side in (HV, MV, LV):
        current = voltage = Channel()
        sheet.around.watch(side.bus(inputs), side.bay(inputs), side.ct(inputs), side.vt(inputs))
        if ct := side.ct(inputs):
            sheet.read(ct, "primary_a", side.title)
            sheet.read_choice(ct, "secondary_a")
            current, scheme = current_channel(ct), "звезда"
            if side == HV and sheet.read_choice(inputs, "hv_ct_connection") == DELTA:
                current, scheme = replace(current, ratio=current.ratio / exact(math.sqrt(3))), "треугольник"
            device.facts.append(
                (
                    f"ТТ стороны {side.title}",
                    f"{ct.description}, {scheme}",
                )
            )
        if vt := side.vt(inputs):
            primary_kv, secondary_v = (
                sheet.read(vt, name, side.title) for name in ("primary_kv", "secondary_v")
            )
            voltage = Channel(exact(primary_kv.value) * 1000 / exact(secondary_v.value))
            device.facts.append((f"ТН стороны {side.title}", f"{vt.name}: {vt.ratio_text}"))
        device.channels |= {f"I_{side.key}": current, f"U_{side.key}": voltage}

    _state(sheet, "mv_side", MV in inputs.sides, "схема соединения обмоток")
    _state(sheet, "hv_cts", inputs.hv_ct_connection == DELTA, "схема ТТ стороны ВН")
    for side in (MV, LV):
        _state(sheet, f"vt_{side.key}", bool(side.vt(inputs)), f"ТН стороны {side.title}")
    if MV not in inputs.sides:
        for key in ("overcurrent_mv", "start_mv"):
            _state(sheet, key, False, "схема соединения обмоток")


def _state(sheet: Worksheet, key: str, is_present: bool, basis: str) -> None:
    """A switch that only repeats the wiring: the rest of the blank could not follow an override of it."""
    row = sheet.devices[q.ROLE].menu.rows[key]
    option = row.options[is_present]
    if sheet.blank().switch(key, option, f"по исходным данным ({basis})", Origin.EQUIPMENT) != option:
        raise CalculationError(f"«{row.name}» следует из исходных данных ({basis}) и вручную не задаётся.")
    sheet.devices[q.ROLE].rows[key].editable = False


def opening_time(inputs: TransformerInputs, sheet: Worksheet) -> Expr:
    """Of the slowest side's breaker. Where the register is silent of one, it is no faster than assumed."""
    bays = [side.bay(inputs) for side in inputs.sides]
    silent = [bay for bay in bays if bay is None or (bay.device == Device.BREAKER and not bay.opening_s)]
    slowest = breaker_time(sheet, bays, "opening_s", typed="opening_time_s", assumed_s=ASSUMED_OPENING_S)
    if silent and inputs.opening_time_s is None and slowest.value < ASSUMED_OPENING_S:
        return breaker_time(sheet, silent, "opening_s", assumed_s=ASSUMED_OPENING_S)
    return slowest


def high_opening_time(inputs: TransformerInputs, sheet: Worksheet) -> Expr:
    """A typed time is the greatest of all sides, so it is not held against the HV bay alone."""
    if inputs.opening_time_s is not None:
        return opening_time(inputs, sheet)
    return sheet.breaker_time(q.ROLE, "opening_s", ASSUMED_OPENING_S)


def _stated_load(inputs: Any, sheet: Worksheet, side: Side, name: str, bay: Bay | None) -> Expr | None:
    typed = None if getattr(inputs, name) is None else sheet.read(inputs, name)
    registered = sheet.read(bay, "max_load_a", side.title) if bay and bay.max_load_a else None
    if not (typed and registered):
        return typed or registered
    sheet.blank().require(
        f"register_{name}",
        f"Рабочий ток стороны {side.title} не меньше, чем в реестре",
        typed.value >= registered.value,
        ref=PRACTICE,
        advice=f"В исходных данных {format_quantity(typed.value, 'А')}, а у присоединения «{bay}» "
        f"{format_quantity(registered.value, 'А')}; принят больший. Очистите поле в исходных данных.",
    )
    return greatest([typed, registered])


def rated_current(item: Transformer, sheet: Worksheet, side: Side) -> Expr:
    """At the transformer's whole power, whatever the winding can carry."""
    current = 1000 * sheet.read(item, "power_mva") / (SQRT3 * sheet.read(item, f"u_{side.key}_kv"))
    title = f"Номинальный ток стороны {side.title}"
    return sheet.note.step(f"I_ном.{side.title}", current, title, unit="А", ref="табл. 24")


def permitted_current(item: Transformer, sheet: Worksheet, side: Side, rated: Expr) -> Expr:
    """An LV winding may be rated for less than the whole power, and an autotransformer's always is."""
    if side == LV and item.lv_power_mva:
        share = sheet.read(item, "lv_power_mva") / sheet.read(item, "power_mva")
    elif side == LV and is_autotransformer(item):
        share = 1 - sheet.read(item, "u_mv_kv") / sheet.read(item, "u_hv_kv")
        sheet.note.warn(
            "Мощность обмотки НН в реестре не задана: принята типовая мощность автотрансформатора."
        )
    else:
        return rated
    return sheet.note.step("I_обм.НН", share * rated, "Номинальный ток обмотки НН", unit="А", ref=PRACTICE)


def _overloaded(sheet: Worksheet, side: Side, rated: Expr) -> Expr:
    current = sheet.coefficient(q.PERMITTED_OVERLOAD) * rated
    title = f"Максимальный рабочий ток стороны {side.title}: не задан, принят по допустимой перегрузке"
    return sheet.note.step(f"I_раб.{side.title}", current, title, unit="А", ref=PRACTICE)


def _load(inputs: Any, sheet: Worksheet, side: Side, stated: Expr | None, rated: Expr) -> Expr:
    overloaded = partial(_overloaded, sheet, side, rated)
    if bus := side.bus(inputs):
        stated = with_loads(sheet, inputs.transformer, bus, stated, overloaded, side.title)
    return stated or overloaded()


def winding_currents(inputs: Any, sheet: Worksheet, bay: Bay | None) -> tuple[Expr, Expr]:
    """The rated and the working current, for the inputs of a terminal that is wired to one winding."""
    item, side = inputs.transformer, inputs.own_side
    rated = permitted_current(item, sheet, side, rated_current(item, sheet, side))
    load = _load(inputs, sheet, side, _stated_load(inputs, sheet, side, "max_load_a", bay), rated)
    sheet.cts[q.ROLE].append(CtCircuit(inputs.terminal.wired_ct, load=lambda: load))
    return rated, load


def load_currents(inputs: TransformerInputs, sheet: Worksheet, rated: BySide) -> BySide:
    loads = {}
    for side in inputs.sides:
        stated = _stated_load(inputs, sheet, side, f"load_{side.key}_a", side.bay(inputs))
        loads[side] = _load(inputs, sheet, side, stated, rated[side])
        declare_ct(inputs, sheet, side, loads[side])
    return loads
