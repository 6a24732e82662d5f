"""The converter that finds the rotor's current from the stator's, by Potier's diagram (1.5.27)."""

from apps.calc.formula import Expr, sqrt
from apps.calc.result import PRACTICE
from apps.cards.worksheet import Worksheet
from apps.protection.generator.ekra import quantities as eq
from apps.protection.generator.ekra.inputs import EkraInputs
from apps.protection.generator.ekra.reactances import Reactances
from apps.protection.generator.ekra.settings import check_within, recommend

REF, ROW = "п. 1.5.27", "rotor_alarm"
MATCHING = (0.5, 1)
FROM_THE_MACHINE = "по данным генератора"


def set_converter(inputs: EkraInputs, sheet: Worksheet, x: Reactances, rated_share: Expr) -> None:
    name = "Номинальный ток генератора в долях тока преобразователя"
    check_within(sheet, "rotor_matching", name, rated_share, MATCHING, REF, ROW)
    for key, name, reactance in (
        ("rotor_xd", "Xd", x.synchronous),
        ("rotor_xd_transient", "X′d", x.transient),
    ):
        if reactance:
            ends, title = sheet.blank().grid(key)[:2], f"{name} для преобразователя тока ротора"
            recommend(sheet.blank(), key, reactance / x.base, REF, FROM_THE_MACHINE)
            check_within(sheet, key, title, reactance / x.base, ends, REF, ROW)
        elif sheet.blank().lead.is_used(ROW) and sheet.blank().fixed(key) is None:
            sheet.note.warn(f"Пригодность преобразователя тока ротора не проверена: не задано {name}.")
    if inputs.field_rated_a is not None:
        _set_characteristics(inputs, sheet, x)


def _set_characteristics(inputs: EkraInputs, sheet: Worksheet, x: Reactances) -> None:
    """Slopes are rated rotor currents per unit of the stator's voltage and current."""
    note, blank, rated = sheet.note, sheet.blank(), sheet.read(inputs, "field_rated_a")

    def settle(key: str, value: Expr) -> Expr:
        row = blank.lead.menu.rows[key]
        check_within(
            sheet, key, f"{row.name}, в пределах диапазона", value, blank.grid(key)[:2], "табл. 66", ROW
        )
        return recommend(blank, key, value, PRACTICE, FROM_THE_MACHINE)

    if inputs.potier_pu is not None:
        potier = sheet.read(inputs, "potier_pu")
    else:
        assert x.transient
        potier = sheet.coefficient(eq.POTIER_SHARE) * x.transient / x.base
    potier = settle("rotor_potier", potier)
    recommend(blank, "rotor_linear_end", sheet.read(inputs, "linear_end_pu"), PRACTICE, FROM_THE_MACHINE)
    slope = settle("rotor_linear_slope", sheet.read(inputs, "field_air_gap_a") / rated)
    # From accepted values, so that their coarse steps leave the short-circuit point where it is.
    reaction = sheet.read(inputs, "field_short_circuit_a") / rated - slope * potier
    reaction = settle("rotor_short_circuit_slope", reaction)

    cos_phi = sheet.read(inputs.generator, "cos_phi")
    title = "Ток ротора на единицу тока статора по принятым уставкам"
    drop = note.step("k_к", reaction + slope * potier, title, ref=PRACTICE)
    blank.check(
        "rotor_reading",
        "Показание преобразователя при номинальной нагрузке, без учёта насыщения",
        sqrt((slope + drop * sqrt(1 - cos_phi**2)) ** 2 + (drop * cos_phi) ** 2),
        "≤",
        blank.accepted("rotor_alarm") * blank.accepted("rotor_alarm_reset"),
        unit="о.е.",
        ref=PRACTICE,
        advice="Сигнал перегрузки не вернётся при номинальной нагрузке. Проверьте токи ротора и наклоны.",
        row=ROW,
    )
    if blank.lead.is_used(ROW):
        note.warn(
            "Наклоны характеристик преобразователя приняты в долях номинального тока ротора: руководство "
            "их не определяет. При наладке сверьте показание Iр с током ротора и подберите коэффициент "
            "аппроксимации."
        )
