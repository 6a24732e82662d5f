"""The generator's rated values and its own fault currents: where both methods begin."""

from dataclasses import dataclass

from apps.calc.declarations import FaultQuantity
from apps.calc.formula import SQRT3, Expr, sqrt
from apps.calc.result import PRACTICE
from apps.cards.worksheet import Worksheet, current_channel
from apps.protection.common.restraint import PER_UNIT
from apps.protection.generator import quantities as q
from apps.protection.generator.inputs import GeneratorInputs
from apps.protection.generator.site import Site, read_site

OFF = "выведена"


@dataclass(frozen=True)
class Machine:
    power_mva: Expr
    rated_a: Expr
    rated_v: Expr  # line to line
    terminal_max_a: Expr
    terminal_min_a: Expr
    sameness: Expr  # kодн of the differential arms
    site: Site | None  # None where the inputs alone tell what is around it


def known(sheet: Worksheet, quantity: FaultQuantity) -> Expr | None:
    return sheet.fault(quantity, q.ROLE) if sheet.has_fault(quantity, q.ROLE) else None


def subtransient_emf(inputs: GeneratorInputs, sheet: Worksheet) -> Expr:
    if inputs.emf_pu is not None:
        return sheet.read(inputs, "emf_pu")
    x, cos_phi = (sheet.read(inputs.generator, name) for name in ("xd_subtransient_pu", "cos_phi"))
    emf = sqrt((1 + x * sqrt(1 - cos_phi**2)) ** 2 + (x * cos_phi) ** 2)
    return sheet.note.step(
        "E″_q", emf, "Сверхпереходная ЭДС при номинальной нагрузке", unit=PER_UNIT, ref=PRACTICE
    )


def describe_machine(
    inputs: GeneratorInputs, sheet: Worksheet, power_ref: str = "", current_ref: str = ""
) -> Machine:
    note, generator, ct, device = sheet.note, inputs.generator, inputs.neutral_ct, sheet.devices[q.ROLE]
    sheet.read(ct, "primary_a", "н")
    sheet.read_choice(ct, "secondary_a")
    device.channels["In"] = current_channel(ct)
    device.facts.insert(1, ("ТТ нулевых выводов", ct.description))

    with note.section("Номинальные величины и токи КЗ генератора"):
        active, cos_phi, voltage = (
            sheet.read(generator, name) for name in ("power_mw", "cos_phi", "voltage_kv")
        )
        power = note.step("S_ном", active / cos_phi, "Полная мощность", unit="МВ·А", ref=power_ref)
        rated = note.step(
            "I_ном", 1000 * power / (SQRT3 * voltage), "Номинальный ток", unit="А", ref=current_ref
        )
        rated_v = note.step("U_г", 1000 * voltage, "Номинальное линейное напряжение", unit="В")
        same = sheet.read_choice(inputs, "same_type_cts")
        sameness = note.step("k_одн", 0.5 if same else 1, "Коэффициент однотипности ТТ")
        line = inputs.terminal.wired_ct
        if same and (line.ratio_text, line.accuracy_class) != (ct.ratio_text, ct.accuracy_class):
            note.warn(
                "ТТ плеч приняты однотипными (kодн = 0,5), хотя у них разные коэффициенты трансформации или "
                "классы точности. Если это ТТ разных типов, снимите отметку в исходных данных."
            )
        site = read_site(inputs, sheet)
        most = _greatest_current(inputs, sheet, rated)
        fewest = _least_current(inputs, sheet, rated, most)
    return Machine(power, rated, rated_v, most, fewest, sameness, site)


def _greatest_current(inputs: GeneratorInputs, sheet: Worksheet, rated: Expr) -> Expr:
    if inputs.fault_pu is not None:
        current = sheet.read(inputs, "fault_pu") * rated
    elif given := known(sheet, q.TERMINAL_MAX):
        return given
    else:
        current = subtransient_emf(inputs, sheet) / sheet.read(inputs.generator, "xd_subtransient_pu") * rated
    return sheet.note.step(q.TERMINAL_MAX.symbol, current, q.TERMINAL_MAX.title, unit="А", ref=PRACTICE)


def negative_sequence_loop(inputs: GeneratorInputs, sheet: Worksheet) -> Expr:
    """x″d + x2, per unit. Without x2 in the register it is taken equal to x″d."""
    x = sheet.read(inputs.generator, "xd_subtransient_pu")
    return x + sheet.read(inputs.generator, "x2_pu") if inputs.generator.x2_pu else 2 * x


def _least_current(inputs: GeneratorInputs, sheet: Worksheet, rated: Expr, most: Expr) -> Expr:
    if given := known(sheet, q.TERMINAL_MIN):
        return given
    current = SQRT3 / negative_sequence_loop(inputs, sheet) * rated
    title = f"{q.TERMINAL_MIN.title}, с холостого хода"
    if round(SQRT3.value / 2 * most.value / current.value, 9) < 1:
        current, title = SQRT3 / 2 * most, f"{q.TERMINAL_MIN.title}, по трёхфазному току"
    return sheet.note.step(q.TERMINAL_MIN.symbol, current, title, unit="А", ref=PRACTICE)
