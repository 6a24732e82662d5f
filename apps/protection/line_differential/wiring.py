"""Tables 4–6: the terminal's analogue inputs and the line's data."""

from apps.calc.numbers import exact
from apps.calc.result import PRACTICE, Origin
from apps.calc.scale import Channel
from apps.calc.selection import Condition
from apps.cards.cts.circuits import CtCircuit
from apps.cards.worksheet import Worksheet
from apps.grid.models import CurrentTransformer
from apps.protection.common.coupling import strongest_coupling
from apps.protection.line_differential.models import LineDifferentialInputs

USED, NOT_USED = "используется", "не используется"


def describe_wiring(inputs: LineDifferentialInputs, sheet: Worksheet, role: str) -> None:
    _current_inputs(inputs, sheet, role)
    _voltage_inputs(inputs, sheet, role)
    _line_data(inputs, sheet, role)


def _current_inputs(inputs: LineDifferentialInputs, sheet: Worksheet, role: str) -> None:
    blank, own_ct = sheet.blank(role), sheet.terminals[role].wired_ct
    assert own_ct

    def take(prefix: str, ct: CurrentTransformer) -> None:
        blank.take(f"{prefix}_primary", sheet.read(ct, "primary_a", role), locked=True)
        blank.take(f"{prefix}_secondary", sheet.read_choice(ct, "secondary_a"), locked=True)

    second, parallel = inputs.second_ct(role), inputs.parallel_ct(role)
    take("ia_b1", own_ct)
    take("ia_b2", second or own_ct)  # as the source's example does for an idle input
    if second:
        sheet.cts[role].append(CtCircuit(second, "b2", "выключателя В2", "В2"))
    if parallel:
        take("i0_parallel", parallel)
    for key, title, ct in (
        ("b2_circuit", "ТТ выключателя В2", second),
        ("parallel_circuit", "ТТ параллельной линии", parallel),
    ):
        blank.switch(
            key, USED if ct else NOT_USED, f"{title} {'указан' if ct else 'не указан'}", Origin.EQUIPMENT
        )
        if ct:
            sheet.devices[role].facts.append((title, ct.description))
        elif sheet.devices[role].rows[key].secondary == USED:
            sheet.note.warn(
                f"{sheet.devices[role].title}: цепь введена вручную, но {title} не указан в исходных данных."
            )


def _voltage_inputs(inputs: LineDifferentialInputs, sheet: Worksheet, role: str) -> None:
    blank, device, vt = sheet.blank(role), sheet.devices[role], sheet.terminals[role].wired_vt
    assert vt
    primary_v = sheet.read(vt, "primary_kv", role) * 1000
    blank.take("ua_primary", primary_v, locked=True)
    blank.take("ua_secondary", sheet.read(vt, "secondary_v", role), locked=True)
    blank.take("open_delta_primary", primary_v, locked=True)
    if vt.open_delta_v:
        blank.take("open_delta_secondary", sheet.read(vt, "open_delta_v", role), locked=True)
    else:
        blank.enter("open_delta_secondary")
        blank.annotate("open_delta_secondary", "В реестре у ТН это напряжение не задано.")
    device.channels["U0"] = device.channels["U"]
    if inputs.u0_from_open_delta:
        device.channels["U0"] = Channel(exact(primary_v.value) / exact(vt.open_delta_v))


def _line_data(inputs: LineDifferentialInputs, sheet: Worksheet, role: str) -> None:
    blank, line = sheet.blank(role), inputs.line
    length = sheet.read(line, "length_km")
    blank.take("length", length)
    for key in ("r1", "x1", "r0", "x0"):
        blank.take(key, sheet.read(line, f"{key}_ohm_per_km"))

    strongest = strongest_coupling(sheet.note, line)
    if not strongest:
        if inputs.parallel_ct(role):
            sheet.note.warn(
                "Ток параллельной линии заведён в терминал, но взаимоиндукции линий в реестре нет."
            )
        for key in ("r0m", "x0m"):
            blank.choose(
                key, prefer=Condition("взаимоиндукция не задана — наименьшее значение", blank.lowest(key))
            )
        return
    share = sheet.read(strongest, "length_km") / length
    for key, symbol in (("r0m", "r_0М.ср"), ("x0m", "x_0М.ср")):
        title = "Взаимное сопротивление, отнесённое ко всей длине линии"
        mean = sheet.note.step(
            symbol, sheet.read(strongest, f"{key}_ohm_per_km") * share, title, unit="Ом/км", ref=PRACTICE
        )
        blank.take(key, mean if mean.value >= blank.lowest(key) else blank.lowest(key))
