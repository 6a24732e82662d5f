"""A CT's burden, and the multiple of its rated current up to which its error stays within 10 %."""

from typing import TYPE_CHECKING

from apps.calc.formula import Expr, as_expr, least, sqrt
from apps.calc.note import indexed
from apps.calc.result import PRACTICE
from apps.cards.cts.circuits import Capability, CtCircuit
from apps.grid.models import CurrentTransformer

if TYPE_CHECKING:
    from apps.cards.worksheet import Worksheet

COPPER_OHM_MM2_PER_M = 0.0175
CONTACTS_OHM = 0.1
RATED_COS, RATED_SIN = 0.8, 0.6


def lacking(ct: CurrentTransformer) -> str:
    """What the register does not say, in words; empty if it says enough."""
    absent = {
        "предельной кратности": ct.accuracy_limit_factor is None,
        "вторичной нагрузки": ct.burden_ohm is None and ct.cable_length_m is None,
    }
    return " и ".join(words for words, is_absent in absent.items() if is_absent)


def capability(sheet: "Worksheet", circuit: CtCircuit) -> Capability:
    """Written to the note once, whether the method or the common check asks first."""
    circuit.capability = circuit.capability or _capability(sheet, circuit)
    return circuit.capability


def _capability(sheet: "Worksheet", circuit: CtCircuit) -> Capability:
    ct, index, note = circuit.ct, circuit.index, sheet.note

    def read(name: str) -> Expr:
        return sheet.read(ct, name, index)

    def step(symbol: str, formula: Expr | float, title: str, unit: str = "Ом") -> Expr:
        return note.step(indexed(symbol, index), formula, title, unit=unit, ref=PRACTICE)

    if ct.burden_ohm is not None:
        burden = read("burden_ohm")
    else:
        core = COPPER_OHM_MM2_PER_M * read("cable_length_m") / read("cable_section_mm2")
        core, devices = step("R_каб", core, "Сопротивление медной жилы"), read("devices_ohm")
        loop = circuit.loop
        cores, devices = (n * z if n > 1 else z for n, z in ((loop.cores, core), (loop.devices, devices)))
        title = f"Нагрузка {circuit.name} с контактами: {loop.title}"
        burden = step("Z_нагр", cores + devices + CONTACTS_OHM, title)
    rated = step(
        "Z_ном",
        read("rated_burden_va") / as_expr(ct.secondary_a) ** 2,
        f"Номинальная нагрузка {circuit.name}",
    )
    title = f"Предельная кратность {circuit.name} при его нагрузке"
    if ct.winding_ohm is None:
        # The unknown winding lies in both loops, and draws their ratio towards one.
        share = least([1, rated / burden])
        title += "; сопротивление обмотки не задано, поэтому не выше номинальной"
    else:
        winding = read("winding_ohm")
        share = sqrt((winding + RATED_COS * rated) ** 2 + (RATED_SIN * rated) ** 2) / (winding + burden)
    return Capability(burden, step("K_пр", read("accuracy_limit_factor") * share, title, ""))
