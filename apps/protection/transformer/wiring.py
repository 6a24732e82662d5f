"""Table 24: each side's instrument transformers, rated current and load."""

import math
from dataclasses import replace

from apps.calc.errors import CalculationError
from apps.calc.formula import SQRT3, Expr
from apps.calc.numbers import exact
from apps.calc.result import PRACTICE, Origin
from apps.calc.scale import Channel
from apps.cards.worksheet import Worksheet, current_channel
from apps.protection.common.overcurrent import DELTA
from apps.protection.transformer import quantities as q
from apps.protection.transformer.models import TransformerInputs
from apps.protection.transformer.sides import HV, LV, MV, Side

BySide = dict[Side, Expr]


def connect(inputs: TransformerInputs, sheet: Worksheet) -> None:
    """Give each side its channels. Those of an absent side only let its unused rows be shown."""
    device = sheet.devices[q.ROLE]
    device.facts[:] = [fact for fact in device.facts if not fact[0].startswith("Трансформатор")]
    sheet.read_choice(inputs.transformer, "vector_group")
    for side in (HV, MV, LV):
        current = voltage = Channel()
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


def rated_currents(inputs: TransformerInputs, sheet: Worksheet) -> BySide:
    item, rated = inputs.transformer, {}
    for side in inputs.sides:
        current = 1000 * sheet.read(item, "power_mva") / (SQRT3 * sheet.read(item, f"u_{side.key}_kv"))
        title = f"Номинальный ток стороны {side.title}"
        rated[side] = sheet.note.step(f"I_ном.{side.title}", current, title, unit="А", ref="табл. 24")
    return rated


def load_currents(inputs: TransformerInputs, sheet: Worksheet, rated: BySide) -> BySide:
    loads = {}
    for side in inputs.sides:
        name = f"load_{side.key}_a"
        if getattr(inputs, name) is not None:
            loads[side] = sheet.read(inputs, name)
        else:
            current = sheet.coefficient(q.PERMITTED_OVERLOAD) * rated[side]
            title = (
                f"Максимальный рабочий ток стороны {side.title}: не задан, принят по допустимой перегрузке"
            )
            loads[side] = sheet.note.step(f"I_раб.{side.title}", current, title, unit="А", ref=PRACTICE)
        sheet.blank().check(
            f"ct_{side.key}",
            f"ТТ стороны {side.title} рассчитан на рабочий ток",
            sheet.read(side.ct(inputs), "primary_a", side.title),
            "≥",
            loads[side],
            unit="А",
            ref=q.DIFFERENTIAL,
            advice="Проверьте, тот ли ТТ указан для этой стороны, и уточните рабочий ток.",
        )
    return loads
